//! Live loads against closed forms, and their refusals.

use serde_json::{Value, json};

use crate::frame_properties::assert_placements_give_extremes;
use crate::refusals::{changed, grillage};
use crate::shell::{Shell, Table, assert_near};

pub fn beam(spans: &[f64]) -> Value {
    json!({"units": {"length": "ft", "force": "kip"}, "sections": {"g": {"EI": 4e6}}, "beam": {"spans": spans, "section": "g"}})
}

fn envelopes(model: Value, flags: &str) -> Table {
    Shell::new()
        .write("m.json", model)
        .table(&format!("props m.json | stiffness | influence | envelope {flags}"))
}

/// A beam of 14 ft members in a row, on supports at two of its nodes.
fn overhanging(members: usize, supports: [usize; 2]) -> Value {
    let mut model = beam(&vec![14.0; members]);
    let support = |node: usize| json!({"node": node, "fix": if supports.contains(&node) { vec!["uy"] } else { vec![] }});
    model["overrides"] = json!({"supports": (1..=members + 1).map(support).collect::<Vec<_>>()});
    model
}

#[test]
fn hl93_on_a_simple_span_and_the_hs20_lane_over_a_pier() {
    let simple = envelopes(beam(&[100.0]), "--live hl93");
    assert_near(simple.row("at=0.5 effect=M").number("max"), 2821.6, 1e-8);
    assert_near(simple.row("at=0 effect=V").number("max"), 118.8, 0.05);
    assert_near(
        envelopes(beam(&[100.0, 100.0]), "--live hs20-lane")
            .row("member=1 at=1 effect=M")
            .number("min"),
        -1146.4,
        0.05,
    );
}

/// The greatest midspan moment of a simple span has an axle at midspan.
pub fn midspan_moment(span: f64, axles: &[f64], gaps: &[f64]) -> f64 {
    let position = |axle: usize| gaps[..axle].iter().sum::<f64>();
    let with_centre_on = |centre| {
        (0..axles.len())
            .map(|axle| {
                axles[axle]
                    * (span / 4.0 - (position(axle) - position(centre)).abs() / 2.0).max(0.0)
            })
            .sum()
    };
    (0..axles.len()).map(with_centre_on).fold(0.0, f64::max)
}

#[test]
fn every_built_in_load_at_the_middle_of_a_short_and_a_long_span() {
    let listed = Shell::new().output("envelope --list");
    let names: Vec<_> = listed.lines().map(|line| line.split(' ').next().unwrap()).collect();
    for span in [24.0, 90.0, 300.0] {
        let moment = |axles: &[f64], gaps: &[f64]| midspan_moment(span, axles, gaps);
        let metric = |axles: &[f64], gaps: &[f64], lane: f64| {
            let span = span * 0.3048;
            (midspan_moment(span, axles, gaps) + lane * span * span / 8.0)
                / (4.448_221_615_260_5 * 0.3048)
        };
        let (truck, uniform) = (moment(&[8.0, 32.0, 32.0], &[14.0, 14.0]), 0.08 * span * span);
        let lane = uniform + 4.5 * span;
        let double = moment(&[12.0, 12.0, 12.0, 16.0, 14.0, 14.0], &[15.0, 4.0, 15.0, 16.0, 4.0]);
        let hauler = |axles: &[f64]| moment(axles, &[10.0, 4.0, 4.0, 4.0, 4.0, 4.0]);
        let canadian = |share: f64, lane| {
            metric(
                &[50.0, 125.0, 125.0, 175.0, 150.0].map(|axle| share * axle),
                &[3.6, 1.2, 6.6, 6.6],
                lane,
            )
        };
        let expected = [
            ("hs20", truck.max(lane)),
            ("hs20-truck", truck),
            ("hs20-lane", lane),
            ("hs25", 1.25 * truck.max(lane)),
            ("h20", moment(&[8.0, 32.0], &[14.0]).max(lane)),
            ("military", moment(&[24.0; 2], &[4.0])),
            ("hl93", 1.33 * truck.max(moment(&[25.0; 2], &[4.0])) + uniform),
            ("hl93-tandems", 1.33 * truck.max(moment(&[25.0; 2], &[4.0])) + uniform),
            ("hl93-fatigue", 1.15 * moment(&[8.0, 32.0, 32.0], &[14.0, 30.0])),
            ("hl93-deflection", (1.33 * truck).max(1.33 * truck / 4.0 + uniform)),
            ("type3", moment(&[16.0, 17.0, 17.0], &[15.0, 4.0])),
            ("type3s2", moment(&[10.0, 15.5, 15.5, 15.5, 15.5], &[11.0, 4.0, 22.0, 4.0])),
            ("type3-3", double),
            ("su4", hauler(&[12.0, 8.0, 17.0, 17.0])),
            ("su5", hauler(&[12.0, 8.0, 8.0, 17.0, 17.0])),
            ("su6", hauler(&[11.5, 8.0, 8.0, 17.0, 17.0, 8.0])),
            ("su7", hauler(&[11.5, 8.0, 8.0, 17.0, 17.0, 8.0, 8.0])),
            (
                "nrl",
                moment(
                    &[6.0, 8.0, 8.0, 17.0, 17.0, 8.0, 8.0, 8.0],
                    &[6.0, 4.0, 4.0, 4.0, 4.0, 4.0, 4.0],
                ),
            ),
            ("legal-lane", 0.75 * double + 0.025 * span * span),
            ("ev2", moment(&[24.0, 33.5], &[15.0])),
            ("ev3", moment(&[24.0, 31.0, 31.0], &[15.0, 4.0])),
            ("lm1", metric(&[300.0; 2], &[1.2], 27.0)),
            ("hb45", metric(&[450.0; 4], &[1.8, 6.0, 1.8], 0.0)),
            ("cl625", canadian(1.0, 0.0).max(canadian(0.8, 9.0))),
        ];
        let tested: Vec<_> = expected.iter().map(|own| own.0).chain(crate::world::LOADS).collect();
        assert!(names.iter().all(|name| tested.contains(name)), "{names:?}");
        let flags: String = expected.iter().map(|(name, _)| format!(" --live {name}")).collect();
        let table = envelopes(beam(&[span]), &flags);
        for (name, moment) in expected {
            assert_near(
                table.row(&format!("live={name} at=0.5 effect=M")).number("max"),
                moment,
                1e-9 * moment,
            );
        }
    }
}

#[test]
fn a_shown_load_is_the_built_in_one() {
    let shell = Shell::new();
    shell
        .write("m.json", beam(&[60.0, 80.0]))
        .output("envelope --show hl93 > own.json; props m.json | stiffness | influence -o i.json");
    assert_eq!(
        shell.table("envelope i.json --live own.json"),
        shell.table("envelope i.json --live hl93")
    );
}

#[test]
fn two_trucks_apply_at_piers_alone() {
    let table = envelopes(beam(&[150.0, 150.0]), "--live hl93");
    let governing =
        |query: &str, extreme: &str| table.row(query).text(&format!("{extreme}_alternative"));
    assert_eq!(governing("member=1 at=1 effect=M", "min"), "two-trucks");
    assert_eq!(governing("node=2 effect=Fy", "max"), "two-trucks");
    // A uniform load sags the span up to three quarters of its length.
    for (query, extreme) in [
        ("member=1 at=0.7 effect=M", "min"),
        ("member=1 at=1 effect=V", "min"),
        ("node=1 effect=Fy", "max"),
    ] {
        assert_eq!(governing(query, extreme), "truck");
    }
}

#[test]
fn axles_exactly_on_tips_supports_stations_and_hinges() {
    let shell = Shell::new();
    shell
        .write("pair.json", json!({"axles": [10, 10], "gaps": [14]}))
        .write("wide.json", json!({"axles": [10, 10], "gaps": [42]}));
    let run = |model| {
        shell.write("m.json", model).table(
            "props m.json | stiffness | influence | envelope --live pair.json --live wide.json",
        )
    };
    let table = run(overhanging(3, [2, 3]));
    // With one axle on the tip, the other is on the support, which lies outside the end station.
    assert_near(table.row("live=pair member=1 at=1 effect=V").number("min"), -10.0, 1e-9);
    assert_near(table.row("live=pair member=1 at=0 effect=V").number("min"), -10.0, 1e-9);
    assert_near(table.row("live=pair node=2 effect=Fy").number("max"), 30.0, 1e-9);
    // Only exactly on both tips do both axles count.
    assert_near(table.row("live=wide member=2 at=0.5 effect=M").number("min"), -140.0, 1e-9);
    assert_placements_give_extremes(&shell, "", "--live pair.json --live wide.json");

    let mut hinged = overhanging(3, [1, 2]);
    hinged["overrides"]["supports"][3]["fix"] = json!(["uy"]);
    hinged["overrides"]["members"] = json!([{"id": 2, "hinges": ["to"]}]);
    let table = run(hinged);
    assert_near(table.row("live=pair member=2 at=0 effect=M").number("min"), -140.0, 1e-9);
    assert_near(table.row("live=pair member=3 at=0.5 effect=V").number("max"), 5.0, 1e-9);
    assert_placements_give_extremes(&shell, "", "--live pair.json");
}

/// Their lines have the other sign only by rounding.
#[test]
fn an_overhang_and_a_cantilever_take_a_variable_gap_with_one_sign_alone() {
    let shell = Shell::new();
    shell.write(
        "fleet.csv",
        "name,axles,gaps\npair,19 15.8,22.54..102.54\ntrio,22.7 9.3 10.9,17.54 1.33..17.33\n",
    );
    let run = |spans: &[f64], overrides: Value| {
        let mut model = beam(spans);
        model["overrides"] = overrides;
        shell
            .write("m.json", model)
            .table("props m.json | stiffness | influence | envelope --live fleet.csv")
    };
    for spans in [[40.0, 28.0, 45.0], [40.0, 56.0, 70.0], [56.0, 140.0, 35.0]] {
        let table = run(&spans, json!({"supports": [{"node": 4, "fix": []}]}));
        assert_near(
            table.row("live=pair member=3 at=0.1 effect=V").number("max"),
            19.0 + 15.8,
            1e-9,
        );
        assert!(table.rows("member=3 effect=V").iter().all(|row| row.number("min") == 0.0));
        let table = run(&spans, json!({"members": [{"id": 2, "hinges": ["to"]}]}));
        assert!(table.0.iter().all(|row| row.number("max") >= 0.0 && row.number("min") <= 0.0));
    }
}

#[test]
fn direction_factor_impact_and_range() {
    let end_shear =
        |flags: &str| envelopes(beam(&[100.0]), flags).row("at=0 effect=V").number("max");
    let (rear_first, front_first) = (32.0 + 32.0 * 0.86 + 8.0 * 0.72, 32.0 + 32.0 * 0.86);
    assert_near(end_shear("--live hs20-truck --direction forward"), rear_first, 1e-9);
    assert_near(end_shear("--live hs20-truck --direction backward"), front_first, 1e-9);
    assert_near(
        end_shear("--live hs20-lane --factor 0.5 --impact 0.2"),
        0.5 * 1.2 * (32.0 + 26.0),
        1e-9,
    );
    assert_near(end_shear("--live hs20-lane --impact aashto"), 58.0 * (1.0 + 50.0 / 225.0), 1e-9);
    assert_near(end_shear("--live hs20-lane --range '600 in,80'"), 0.64 * 30.0 * 0.35 + 13.0, 1e-9);
    assert_placements_give_extremes(
        Shell::new().write("m.json", beam(&[60.0, 80.0])),
        "--at 0,0.4",
        "--live hl93 --range 24,95",
    );
}

#[test]
fn aashto_impact_takes_the_length_that_goes_with_each_effect() {
    let [plain, raised] = ["", "--impact aashto"]
        .map(|flag| envelopes(beam(&[100.0, 200.0, 60.0]), &format!("--live hs20 {flag}")));
    let lengths = [
        ("member=2 at=0.3 effect=M", 200.0, 150.0),
        ("member=2 at=0.7 effect=M", 200.0, 130.0),
        ("member=2 at=0.3 effect=V", 140.0, 60.0),
        ("node=2 effect=Fy", 150.0, 150.0),
    ];
    for (query, for_max, for_min) in lengths {
        for (extreme, length) in [("max", for_max), ("min", for_min)] {
            assert_near(
                raised.row(query).number(extreme) / plain.row(query).number(extreme),
                1.0 + 50.0 / (length + 125.0),
                1e-12,
            );
        }
    }
}

#[test]
fn a_trace_is_the_moment_under_each_position_and_reaches_the_extreme() {
    let shell = Shell::new();
    let table = shell.write("m.json", beam(&[100.0])).table("props m.json | stiffness | influence --at 0.5 --effect M | envelope --live hs20-truck --trace");
    for row in &table.0 {
        let ordinate =
            |behind: f64| (25.0 - (row.number("position") - behind - 50.0).abs() / 2.0).max(0.0);
        assert_near(
            row.number("value"),
            8.0 * ordinate(0.0) + 32.0 * (ordinate(14.0) + ordinate(28.0)),
            1e-9,
        );
    }
    assert_near(table.value("position=64"), 1520.0, 1e-9);
}

#[test]
fn distribution_factors_without_cross_stiffness_follow_the_lever_rule() {
    let model = changed(grillage(), "/sections/x", json!({"EI": 1e-3, "GJ": 0}));
    let shell = Shell::new();
    let table = shell.write("m.json", model).table(
        "props m.json | stiffness | influence --at 1 | envelope --live hs20-truck --distribution",
    );
    // The 20 ft roadway has two lanes, with wheels at 0, 6, 10 and 16 ft.
    for (query, share) in [
        ("member=G1-2 effect=M", 0.625),
        ("member=G2-2 effect=M", 0.75),
        ("node=G2-0 effect=Fz", 0.75),
    ] {
        assert_near(table.row(query).number("factor_max"), share, 1e-4);
    }
    assert_eq!(table.row("member=G2-2 effect=M").text("max_lanes"), "3 13");
    assert_near(
        table.row("member=G2-2 effect=M").number("beam_max"),
        32.0 * 23.0 + 8.0 * 8.0,
        1e-9,
    );
}

#[test]
fn a_bad_live_load_is_refused() {
    let shell = Shell::new();
    shell.write("m.json", beam(&[50.0])).output("props m.json | stiffness | influence -o i.json");
    let faults = [
        (json!({"axles": [8, 32], "gaps": [14, 14]}), "2 `axles` need 1 `gaps`, not 2"),
        (json!({"axles": [8, -32], "gaps": [14]}), "`axles` may not be negative"),
        (json!({"axles": [8, 32], "gaps": [-14]}), "`gaps` may not be negative"),
        (json!({"axles": [8, 32], "gaps": [[30, 14]]}), "is above the most"),
        (json!({"axles": [8, 32], "gaps": ["14 kip"]}), "wrong dimension"),
        (json!({"axles": vec![1; 1001], "gaps": vec![1; 1000]}), "past the limit"),
        (json!({"name": "empty"}), "it has no `axles`"),
        (json!({"name": "hs20", "axles": [1]}), "two live loads named `hs20`"),
    ];
    for (load, cause) in faults {
        shell
            .write("v.json", load)
            .refuses("envelope i.json --live hs20 --live v.json", &["v.json", cause]);
    }
    shell.refuses("envelope i.json --live hs02", &["no live load or file `hs02`", "`hs20`"]);
    shell.refuses("envelope i.json --live hs20 --range 10,60", &["leaves the deck"]);
    shell
        .write("f.csv", "name,axles,gaps\na,1 2,3\n\na,4,\n")
        .refuses("envelope i.json --live f.csv", &["f.csv: line 4", "two live loads named `a`"]);
}

#[test]
fn a_grid_that_cannot_take_lanes_is_refused() {
    let shell = Shell::new();
    let run = |live| {
        format!("props m.json | stiffness | influence --member G1-1 | envelope --live {live}")
    };
    shell
        .write("m.json", grillage())
        .refuses(&run("cl625"), &["`cl625` cannot be run on a grid", "`clw`"]);
    let record = serde_json::from_str(&shell.output("props m.json")).unwrap();
    shell
        .write("m.json", changed(record, "/deck", Value::Null))
        .refuses(&run("hs20"), &["no `deck`"]);
    shell
        .write("m.json", changed(grillage(), "/roadway", Value::Null))
        .refuses(&run("hs20"), &["no `roadway`"]);
    shell
        .write("m.json", changed(grillage(), "/roadway", json!([0, 9])))
        .refuses(&run("su4"), &["too narrow for `su4`"]);
}
