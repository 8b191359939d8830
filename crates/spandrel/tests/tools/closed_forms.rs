//! Members, sections and supports against textbook formulas.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::refusals::{changed, grillage, one_case, propped};
use crate::shell::{Shell, Table, assert_near};

fn solved(model: Value, loads: Value, last_stages: &str) -> Table {
    let shell = Shell::new();
    shell
        .write("m.json", model)
        .write("c.json", one_case(loads))
        .table(&format!("props m.json | stiffness | loads --cases c.json | {last_stages}"))
}

fn cantilever(section: Value) -> Value {
    json!({
        "units": {"length": "m", "force": "kN"}, "sections": {"s": section},
        "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 1, "y": 0}],
        "members": [{"id": "AB", "from": "A", "to": "B", "section": "s"}],
        "supports": [{"node": "A", "fix": ["ux", "uy", "rz"]}]
    })
}

#[test]
fn a_hundredfold_taper_is_integrated_within_1e_8() {
    let taper = json!([100, 1]);
    let table = solved(
        cantilever(json!({"EI": taper, "EA": taper, "GAs": taper})),
        json!([{"type": "joint", "node": "B", "Fx": 1, "Fy": 1}]),
        "displace",
    );
    // With u from the tip, each rigidity is 1 + 99u.
    let plain = 100f64.ln() / 99.0;
    let first = (1.0 - plain) / 99.0;
    let second = (0.5 - first) / 99.0;
    for (effect, expected) in [("ux", plain), ("rz", first), ("uy", second + plain)] {
        assert_near(table.value(&format!("node=B effect={effect}")), expected, 1e-8 * expected);
    }
}

#[test]
fn an_influence_line_on_a_taper_is_within_1e_7_of_its_peak() {
    let mut model = cantilever(json!({"EI": [100, 1], "EA": 1}));
    model["deck"] = json!(["AB"]);
    let table = Shell::new()
        .write("m.json", model)
        .table("props m.json | stiffness | influence --node B --effect rz");
    // The tip turns by the integral of (a − x)/(100 − 99x) up to the load at a.
    let turn = |a: f64| a / 99.0 + (100.0 - 99.0 * a) / 99f64.powi(2) * (1.0 - 0.99 * a).ln();
    for row in &table.0 {
        assert_near(row.number("value"), -turn(row.number("position")), 1e-7 * turn(1.0));
    }
}

#[test]
fn a_deflection_line_on_a_taper_hinged_at_both_ends_is_within_1e_7() {
    let mut model = changed(
        cantilever(json!({"EI": [100, 1], "EA": 1})),
        "/members/0/hinges",
        json!(["from", "to"]),
    );
    model["supports"] = json!([{"node": "A", "fix": ["ux", "uy"]}, {"node": "B", "fix": ["uy"]}]);
    model["deck"] = json!(["AB"]);
    let line = Shell::new()
        .write("m.json", &model)
        .table("props m.json | stiffness | influence --at 0.65 --effect deflection");
    let shape = solved(
        model,
        json!([{"type": "point", "member": "AB", "x": 0.65, "P": -1}]),
        "displace | forces --effect deflection",
    );
    for (ordinate, deflection) in line.0.iter().zip(&shape.0) {
        assert_near(
            ordinate.number("value"),
            deflection.number("value"),
            -1e-7 * shape.value("at=0.7"),
        );
    }
}

#[test]
fn shapes_give_their_textbook_properties() {
    let flanged = |shape| json!({"shape": shape, "depth": 10, "width": 6, "web": 1, "flange": 2});
    let shapes = [
        // Timoshenko's coefficient for sides of 2 to 1 is 0.229.
        (
            json!({"shape": "rectangle", "width": 3, "depth": 6}),
            [18.0, 54.0, 15.0],
            (0.229 * 6.0 * 27.0, 0.1),
        ),
        (json!({"shape": "circle", "diameter": 2}), [PI, PI / 4.0, 0.9 * PI], (PI / 2.0, 1e-12)),
        // Rectangles of 3, 6 and 8 to 1 have 0.263, 0.298 and 0.307.
        (
            flanged("I"),
            [30.0, (6000.0 - 5.0 * 216.0) / 12.0, 10.0],
            (2.0 * 0.263 * 48.0 + 0.298 * 6.0, 0.05),
        ),
        (
            flanged("tee"),
            [20.0, 4.0 + 12.0 * 4.0 + 512.0 / 12.0 + 8.0 * 9.0, 10.0],
            (0.263 * 48.0 + 0.307 * 8.0, 0.05),
        ),
        (
            flanged("box"),
            [36.0, (6000.0 - 4.0 * 216.0) / 12.0, 20.0],
            (4.0 * 1600.0 / (5.0 + 16.0), 1e-9),
        ),
    ];
    for (mut section, [area, inertia, shear_area], (torsion, tolerance)) in shapes {
        (section["E"], section["density"]) = (json!(1), json!(25));
        let table = Shell::new().write("m.json", cantilever(section)).table("props m.json");
        for (property, expected) in
            [("A", area), ("I", inertia), ("As", shear_area), ("weight", 25.0 * area)]
        {
            assert_near(table.value(&format!("property={property}")), expected, 1e-9);
        }
        assert_near(table.value("property=J"), torsion, tolerance);
    }
}

#[test]
fn a_parabolic_haunch_weighs_what_its_volume_does() {
    let section =
        json!({"shape": "circle", "diameter": {"parabolic": [3, 1]}, "E": 1e6, "density": 4});
    let table = solved(cantilever(section), json!([{"type": "self-weight"}]), "displace | forces");
    assert_near(table.value("effect=Fy"), PI * (1.0 + 4.0 / 3.0 + 4.0 / 5.0), 1e-10);
}

#[test]
fn a_lone_girder_without_torsion_is_a_beam_at_any_angle() {
    for (cos, sin) in [(1.0, 0.0), (0.6, 0.8)] {
        let model = json!({
            "units": {"length": "m", "force": "kN"}, "type": "grid", "sections": {"s": {"EI": 1000, "GJ": 0}},
            "nodes": ([0.0, 5.0, 10.0].map(|s| json!({"id": s, "x": s * cos, "y": s * sin}))),
            "members": [{"id": 1, "from": 0, "to": 5, "section": "s"}, {"id": 2, "from": 5, "to": 10, "section": "s"}],
            "supports": [{"node": 0, "fix": ["uz"]}, {"node": 10, "fix": ["uz"]}]
        });
        let table = solved(
            model.clone(),
            json!([{"type": "joint", "node": 5, "Fz": -48}]),
            "displace | forces",
        );
        assert_near(table.value("member=1 at=1 effect=M"), 120.0, 1e-9);
        assert_near(table.value("member=1 at=1 effect=deflection"), -1.0, 1e-12);
        let shell = Shell::new();
        shell
            .write("m.json", model)
            .write("c.json", one_case(json!([{"type": "joint", "node": 5, "Mx": cos, "My": sin}])));
        shell.refuses("props m.json | loads --cases c.json", &["node `5` cannot take the moment"]);
    }
}

#[test]
fn a_grids_settlement_springs_and_gradient() {
    let mut model = changed(grillage(), "/grillage/girders", json!([0]));
    model["sections"]["g"] = json!({"EI": 1e5, "GJ": 0, "alpha": 1e-5});
    model["overrides"] = json!({"supports": [{"node": "G1-0", "fix": ["uz", "ry"]}, {"node": "G1-4", "springs": {"uz": 5}}]});
    let flexibility = 60f64.powi(3) / 3e5 + 1.0 / 5.0;
    let reaction = |load| {
        solved(model.clone(), json!([load]), "displace | forces").value("node=G1-4 effect=Fz")
    };
    assert_near(
        reaction(json!({"type": "settlement", "node": "G1-0", "uz": -0.1})),
        0.1 / flexibility,
        1e-10,
    );
    assert_near(
        reaction(json!({"type": "temperature", "member": "deck", "gradient": 4})),
        4e-5 * 1800.0 / flexibility,
        1e-10,
    );
}

#[test]
fn given_fixed_end_forces_are_released_at_a_hinge_and_leave_only_the_ends() {
    let mut model =
        changed(cantilever(json!({"EI": 1, "EA": 1})), "/members/0/hinges", json!(["to"]));
    model["supports"] =
        json!([{"node": "A", "fix": ["ux", "uy", "rz"]}, {"node": "B", "fix": ["uy", "rz"]}]);
    let table = solved(
        model,
        json!([{"type": "fixed-end", "member": "AB", "from": [0, 8, 2], "to": [0, 8, -2]}]),
        "displace | forces",
    );
    assert_near(table.value("node=A effect=Mz"), 3.0, 1e-12);
    assert_near(table.value("node=B effect=Fy"), 5.0, 1e-12);
    assert_eq!(table.rows("member=AB effect=M").len(), 2);
}

#[test]
fn a_station_under_a_point_load_has_the_value_just_beyond() {
    let table = solved(
        cantilever(json!({"EI": 1, "EA": 1})),
        json!([{"type": "point", "member": "AB", "x": 0.3, "P": -1}]),
        "displace | forces",
    );
    assert_near(table.value("at=0.2 effect=V"), 1.0, 1e-12);
    assert_near(table.value("at=0.3 effect=V"), 0.0, 1e-12);
}

#[test]
fn a_cantilever_of_five_hundred_members_is_no_mechanism() {
    let model = json!({
        "units": {"length": "mm", "force": "N"}, "sections": {"s": {"EI": 1e12}}, "beam": {"spans": vec![20; 500], "section": "s"},
        "overrides": {"supports": (1..=501).map(|node| json!({"node": node, "fix": if node == 1 { vec!["ux", "uy", "rz"] } else { vec![] }})).collect::<Vec<_>>()}
    });
    let table = solved(
        model,
        json!([{"type": "joint", "node": 501, "Fy": 3}]),
        "displace | forces --member 500",
    );
    assert_near(table.value("at=1 effect=deflection"), 1.0, 1e-4);
}

#[test]
fn the_flexibility_matrix_and_matrix_market() {
    let shell = Shell::new();
    shell.write("m.json", changed(propped(), "/supports/1/fix", json!([])));
    let table = shell.table("props m.json | stiffness --flexibility");
    assert_near(
        table.value("row_node=C row_freedom=uy column_node=C column_freedom=uy"),
        1000.0 / (3.0 * 4e4),
        1e-14,
    );
    let market = shell
        .write("m.json", cantilever(json!({"EI": 2, "EA": 7})))
        .output("props m.json | stiffness --format mtx");
    let lines: Vec<_> = market.lines().filter(|line| !line.starts_with("% ")).collect();
    assert_eq!(lines[..3], ["%%MatrixMarket matrix coordinate real symmetric", "3 3 4", "1 1 7e0"]);
    for (line, expected) in lines[3..].iter().zip([24.0, -12.0, 8.0]) {
        assert_near(line.rsplit(' ').next().unwrap().parse().unwrap(), expected, 1e-12);
    }
    shell.write("m.json", changed(grillage(), "/grillage/divisions", json!(300)));
    shell.refuses("props m.json | stiffness --flexibility", &["past the limit of 2000"]);
}
