//! What is drawn, against closed forms and the dimensions of the input.

use serde_json::{Value, json};

use super::drawing::{Drawing, Point};
use crate::shell::{Shell, assert_near};

const SOLVE: &str = "props model.json | stiffness | loads --cases cases.json | displace | forces";
const LINES: &str = "props model.json | stiffness | influence";

pub fn beam(spans: &[f64]) -> Value {
    json!({
        "units": {"length": "ft", "force": "kip"},
        "beam": {"spans": spans, "section": "s"},
        "sections": {"s": {"EI": 1e5}}
    })
}

/// Nodes `0`, `1`, ... at `points`, with the freedoms that are fixed at the first and at the last.
fn frame(points: &[Point], members: &[[usize; 2]], first: &[&str], last: &[&str]) -> Value {
    let nodes = (0..).zip(points).map(|(id, [x, y])| json!({"id": id, "x": x, "y": y}));
    let ends = (1..)
        .zip(members)
        .map(|(id, [from, to])| json!({"id": id, "from": from, "to": to, "section": "s"}));
    let supports =
        [(0, first), (points.len() - 1, last)].into_iter().filter(|(_, fix)| !fix.is_empty());
    json!({
        "units": {"length": "ft", "force": "kip"},
        "nodes": nodes.collect::<Vec<_>>(),
        "members": ends.collect::<Vec<_>>(),
        "supports": supports.map(|(node, fix)| json!({"node": node, "fix": fix})).collect::<Vec<_>>(),
        "sections": {"s": {"EI": 1e5, "EA": 1e12}}
    })
}

fn loaded(model: Value, loads: Value) -> Shell {
    let shell = Shell::new();
    shell
        .write("model.json", model)
        .write("cases.json", json!({"cases": [{"name": "c", "loads": loads}]}));
    shell
}

fn draw(shell: &Shell, pipeline: &str, figure: &str) -> Drawing {
    Drawing(shell.output(&format!("{pipeline} | report --format svg --figure {figure}")))
}

#[test]
fn two_equal_spans_have_their_peak_between_the_stations() {
    let shell =
        loaded(beam(&[40.0, 40.0]), json!([{"type": "uniform", "member": "deck", "w": -2}]));
    let drawing = draw(&shell, SOLVE, "case-c-M");
    let moment = |x: f64| 30.0 * x - x * x;
    drawing.assert_follows(&drawing.shapes("max")[0], |x| moment(x.min(80.0 - x)));
    // 9wL²/128 at 3L/8, and -wL²/8.
    assert_eq!(drawing.texts("value"), ["225", "-400"]);
}

#[test]
fn shear_jumps_under_a_point_load() {
    let shell = loaded(beam(&[30.0]), json!([{"type": "point", "member": "1", "x": 10, "P": -9}]));
    let drawing = draw(&shell, SOLVE, "case-c-V");
    for corner in [[0.0, 6.0], [10.0, 6.0], [10.0, -3.0], [30.0, -3.0]] {
        drawing.assert_has(&drawing.shapes("max")[0], corner);
    }
    let arrow = &draw(&shell, SOLVE, "case-c-loads").pixels("load")[0];
    assert!(arrow[0][0] == arrow[1][0] && arrow[0][1] < arrow[1][1], "it points down: {arrow:?}");
}

#[test]
fn the_results_of_a_swapped_stage_are_drawn_as_they_came() {
    let shell = loaded(beam(&[30.0]), json!([{"type": "point", "member": "1", "x": 15, "P": -4}]));
    let doubled = shell
        .output(SOLVE)
        .lines()
        .map(|line| {
            let mut record: Value = serde_json::from_str(line).unwrap();
            if let Some(moments) =
                record.pointer_mut("/members/0/effects/M").and_then(Value::as_array_mut)
            {
                moments.iter_mut().for_each(|own| *own = json!(2.0 * own.as_f64().unwrap()));
            }
            format!("{record}\n")
        })
        .collect::<String>();
    assert_eq!(
        draw(shell.write("all.json", doubled), "cat all.json", "case-c-M").texts("value"),
        ["60"]
    );
}

#[test]
fn a_cantilever_column_bends_away_from_its_load_and_has_its_moment_on_the_compressed_face() {
    let model = frame(
        &[[0.0, 0.0], [0.0, 20.0], [20.0, 20.0]],
        &[[0, 1], [1, 2]],
        &["ux", "uy", "rz"],
        &[],
    );
    let shell = loaded(model, json!([{"type": "joint", "node": "1", "Fx": 3}]));
    let drawing = draw(&shell, SOLVE, "case-c-shape");
    let times: f64 =
        drawing.0.split("are drawn ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    let shapes = drawing.shapes("max");
    let column = shapes.iter().find(|own| drawing.is_near(own[0], [0.0, 0.0])).unwrap();
    let turned: Vec<Point> = column.iter().map(|&[x, y]| [y, x]).collect();
    drawing.assert_follows(&turned, |y| times * 3.0 * y * y * (60.0 - y) / 6e5);
    let drawing = draw(&shell, SOLVE, "case-c-M");
    let (foot, _) = drawing.circles("dot")[0];
    assert!(drawing.read(foot)[0] > 1.0 && drawing.read(foot)[1].abs() < 0.1);
    assert_eq!(drawing.texts("value"), ["-60"]);
}

#[test]
fn an_influence_line_of_shear_has_its_jump() {
    let drawing = draw(&loaded(beam(&[50.0]), json!([])), LINES, "influence-V-1-0.3");
    let line = &drawing.shapes("max")[0];
    drawing.assert_has(line, [15.0, -0.3]);
    drawing.assert_has(line, [15.0, 0.7]);
    let apart: Vec<Point> =
        line.iter().copied().filter(|own| (own[0] - 15.0).abs() > 0.1).collect();
    drawing.assert_follows(&apart, |x| f64::from(x > 15.0) - x / 50.0);
}

/// At the middle of 60 ft, 32 × 15 + (32 + 8) × 8, with the middle axle on the section.
#[test]
fn the_truck_stands_where_it_governs() {
    let pipeline = format!("{LINES} | envelope --live hs20-truck");
    let drawing = draw(&loaded(beam(&[60.0]), json!([])), &pipeline, "envelope-hs20-truck-M");
    drawing.assert_has(&drawing.shapes("max")[0], [30.0, 800.0]);
    assert_eq!(drawing.texts("value"), ["800"]);
    let mut wheels: Vec<f64> =
        drawing.circles("wheel").iter().map(|own| drawing.read(own.0)[0]).collect();
    wheels.sort_by(f64::total_cmp);
    assert_eq!(wheels.len(), 3);
    wheels.iter().zip([16.0, 30.0, 44.0]).for_each(|(found, at)| assert_near(*found, at, 0.05));
}

/// One axle of 10 on a span of 40 gives 10 x (40 − x) / 40, and stands in the middle for the greatest.
#[test]
fn members_and_decks_that_run_backward_are_drawn_sagging_and_in_place() {
    let mut model =
        frame(&[[0.0, 0.0], [8.0, 0.0], [40.0, 0.0]], &[[0, 1], [2, 1]], &["ux", "uy"], &["uy"]);
    model["deck"] = json!(["2", "1"]);
    let shell = loaded(model, json!([]));
    let pipeline = format!("{LINES} --stations 8 | envelope --live axle.csv");
    let drawing =
        draw(shell.write("axle.csv", "name,axles\naxle,10\n"), &pipeline, "envelope-axle-M");
    drawing
        .assert_follows(&drawing.shapes("max")[0], |position| position * (40.0 - position) / 4.0);
    assert_near(drawing.read(drawing.circles("wheel")[0].0)[0], 20.0, 0.05);
    assert!(drawing.texts("note").join(" ").contains("signs changed"));
    let deck = drawing.shapes("deck");
    // Member 1 is at the left, where positions are greatest.
    assert!(drawing.read([0.0; 2])[0] > 40.0);
    assert_near(deck[0][0][0], 40.0, 0.05);
    assert_near(deck[0][1][0], 32.0, 0.05);
}

/// Two girders on a skew, joined so weakly that each is a simple beam.
fn twin_girders() -> Value {
    json!({
        "units": {"length": "ft", "force": "kip"},
        "grillage": {"spans": [60], "girders": [0, 10], "skew": 45, "divisions": 4, "sections": {"girder": "g", "cross": "c"}},
        "roadway": [-1, 11],
        "sections": {"g": {"EI": 1e6, "GJ": 1e-2}, "c": {"EI": 1e-2, "GJ": 1e-2}}
    })
}

#[test]
fn contours_lie_on_their_levels() {
    let drawing = draw(&loaded(twin_girders(), json!([])), LINES, "influence-M-G1-2-1");
    let contours = drawing.elements("path", "above");
    assert!(contours.len() >= 7);
    for contour in contours {
        let level: f64 = contour
            .split("data-level=\"")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        for [x, y] in Drawing::runs(contour).concat().into_iter().map(|own| drawing.read(own)) {
            // The lever rule across, times the simple beam's triangle along.
            assert_near((1.0 - y / 10.0) * (x - y).min(60.0 - x + y) / 2.0, level, 0.1);
        }
    }
    assert_eq!(drawing.texts("value")[0], "15");
}

#[test]
fn wheels_in_plan_give_the_value_that_is_printed() {
    let pipeline = format!("{LINES} --member G2-2 --at 1 --effect M | envelope --live hs20-truck");
    let drawing = draw(&loaded(twin_girders(), json!([])), &pipeline, "placement-hs20-truck-M-max");
    let centre = |wheel: &Vec<Point>| [0, 1].map(|axis| (wheel[0][axis] + wheel[2][axis]) / 2.0);
    let wheels: Vec<Point> = drawing.shapes("wheel").iter().map(centre).collect();
    assert_eq!(wheels.len(), 6);
    let effect = |(&[x, y], load): (&Point, f64)| load * y / 10.0 * (x - y).min(60.0 - x + y) / 2.0;
    let total: f64 = wheels.iter().zip([4.0, 4.0, 16.0, 16.0, 16.0, 16.0]).map(effect).sum();
    let printed: f64 =
        drawing.0.split("moment M, ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    assert_near(total, printed, 0.005 * printed);
}

#[test]
fn a_haunch_has_its_depths() {
    let drawing = draw(&Shell::new(), "props $TESTDATA/models/haunched.json", "model");
    let (centre, scale) = (
        &drawing.pixels("solid")[1],
        50.0 / drawing.pixels("deck")[1]
            .iter()
            .map(|end| end[0])
            .reduce(|from, to| to - from)
            .unwrap(),
    );
    let depth = |index: usize| (centre[centre.len() - 1 - index][1] - centre[index][1]) * scale;
    assert_near(depth(0), 3.0, 0.03);
    assert_near((0..centre.len() / 2).map(depth).fold(9.0, f64::min), 1.5, 0.03);
}

#[test]
fn a_girder_has_its_splices_and_its_limit_where_the_input_puts_them() {
    let (shell, girder) = (Shell::new(), "girder $TESTDATA/girder/three-span.json");
    let drawing = draw(&shell, girder, "girder-interior-stress");
    drawing.assert_has(&drawing.shapes("limit")[0], [202.0, 20.0]);
    // The two drawings share their level axis.
    let splices = draw(&shell, girder, "girder-interior-elevation").pixels("symbol splice");
    assert_eq!(splices.len(), 4);
    for (splice, position) in splices.iter().zip([40.0, 76.0, 119.0, 157.0]) {
        assert_near(drawing.read([(splice[0][0] + splice[1][0]) / 2.0, 0.0])[0], position, 0.1);
    }
}

#[test]
fn a_column_has_its_bars_and_its_squash_load() {
    let column = json!({
        "units": {"length": "in", "force": "kip"},
        "section": {"diameter": 30, "fc": 4},
        "reinforcement": {"fy": 60, "cover": 2, "bars": 12, "size": 9},
        "loads": [{"P": 500, "M_in": 3000, "M_out": 4000}, {"P": 2500, "M_in": 0, "M_out": 1000}]
    });
    let shell = Shell::new();
    let drawing = draw(shell.write("column.json", column), "reinforce column.json", "column-bars");
    let ((centre, radius), bars) = (drawing.circles("solid")[0], drawing.circles("bar"));
    assert_eq!(bars.len(), 12);
    for ([x, y], _) in bars {
        assert_near((x - centre[0]).hypot(y - centre[1]) / radius * 15.0, 13.0 - 1.128 / 2.0, 0.02);
    }
    let drawing = draw(&shell, "reinforce column.json", "column-interaction");
    let squash = 0.85 * 4.0 * (std::f64::consts::PI * 225.0 - 12.0) + 60.0 * 12.0;
    drawing.assert_has(&drawing.shapes("max")[0], [0.0, 0.7 * 0.8 * squash]);
    drawing.assert_has(&[drawing.read(drawing.circles("symbol set")[0].0)], [5000.0, 500.0]);
    let cross = &drawing.shapes("fails")[0];
    drawing.assert_has(
        &[[0, 1].map(|axis| (cross[0][axis] + cross[1][axis]) / 2.0)],
        [1000.0, 2500.0],
    );
}

#[test]
fn the_whole_section_of_plates_carries_the_static_moment() {
    let plates = json!({
        "units": {"length": "m", "force": "kN"},
        "span": 40,
        "materials": {"concrete": {"E": 3e7, "nu": 0.2}},
        "box": {"cells": 1, "spacing": 4, "depth": 2, "thickness": {"top": 0.2, "bottom": 0.2, "web": 0.3}},
        "cases": [{"name": "c", "loads": [{"type": "line", "joint": ["T1", "T2"], "w": -5}]}]
    });
    let shell = Shell::new();
    let drawing = draw(shell.write("box.json", plates), "plates box.json", "plates-c-M");
    drawing.assert_follows(&drawing.shapes("max")[0], |x| 5.0 * x * (40.0 - x));
    let drawing = draw(&shell, "plates box.json", "plates-c-shape-20");
    assert!(drawing.shapes("max").concat().iter().all(|point| point[1] < 1.8), "it sinks");
}

#[test]
fn a_cable_keeps_to_the_concrete_and_its_thrust_keeps_to_the_zone() {
    let drawing =
        draw(&Shell::new(), "prestress $TESTDATA/prestress/two-span.json", "prestress-cable");
    let [cable, thrust, body, zone] =
        ["max", "min", "solid", "lane zone"].map(|class| drawing.shapes(class).remove(0));
    let slack = 0.5 * drawing.pixel()[1];
    for (points, outline) in [(&cable, &body), (&thrust, &zone)] {
        assert!(points.len() > 40);
        for &[x, y] in points {
            let edges = || outline.iter().filter(|edge| edge[0] == x).map(|edge| edge[1]);
            assert!(
                edges().any(|edge| edge <= y + slack) && edges().any(|edge| edge >= y - slack),
                "at {x}"
            );
        }
    }
}
