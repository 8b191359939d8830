//! Beam-columns and ties, against the closed forms of Timoshenko and Gere.

use serde_json::{Value, json};

use super::{EULER, FIRST, LENGTH, RIGIDITY, pushed, strut};
use crate::refusals::changed;
use crate::shell::{Shell, assert_near};

/// Case `a` pushes by 1, and case `b` has the `loads`.
fn loaded(model: Value, loads: Value) -> Shell {
    let (shell, push) = (pushed(model), json!([{"type": "joint", "node": "B", "Fx": -1}]));
    shell.write("c.json", json!({"cases": [{"name": "a", "class": "DC", "loads": push}, {"name": "b", "class": "DC", "loads": loads}]}));
    shell
}

fn under(push: f64) -> String {
    format!("{FIRST} | stiffness --second-order a={push}")
}

#[test]
fn a_pushed_beam_bows_under_a_uniform_load_and_under_heat() {
    let (push, half) = (0.9 * EULER, (0.9 * EULER / RIGIDITY).sqrt() * LENGTH / 2.0);
    let (wave, solve) = (2.0 * half / LENGTH, format!("{} | displace | forces", under(push)));
    let table =
        loaded(strut(), json!([{"type": "uniform", "member": "AB", "w": -3}])).table(&solve);
    let moment = 3.0 / wave.powi(2) * (1.0 / half.cos() - 1.0);
    assert_near(table.value("case=b at=0.5 effect=M"), moment, 1e-6 * moment);
    assert_near(table.value("case=b at=0.5 effect=deflection"), -(moment - 37.5) / push, 1e-7);
    assert_near(table.value("case=b at=0 effect=V"), 3.0 / wave * half.tan(), 1e-4);
    assert_near(table.value("case=b node=A effect=Fy"), 15.0, 1e-9);
    assert_near(table.value("case=b at=0 effect=N"), 0.0, 1e-9);
    let table = loaded(strut(), json!([{"type": "temperature", "member": "AB", "gradient": -10}]))
        .table(&solve);
    assert_near(
        table.value("case=b at=0.5 effect=M"),
        RIGIDITY * 1e-4 * (1.0 / half.cos() - 1.0),
        1e-4,
    );
}

/// The second is all but a string: its moment dies away within 1/3000 of its length.
#[test]
fn a_tie_keeps_its_moment_under_a_point_load_however_taut() {
    for wave in [0.5, 300.0] {
        let shell = loaded(strut(), json!([{"type": "point", "member": "AB", "x": 5, "P": -8}]));
        let table = shell.table(&format!("{} | displace | forces", under(-wave * wave * RIGIDITY)));
        let moment = 4.0 * f64::tanh(5.0 * wave) / wave;
        assert_near(table.value("case=b at=0.5 effect=M"), moment, 1e-5 * moment);
        assert_near(table.value("case=b at=0.5 effect=V"), -4.0, 1e-4);
    }
}

#[test]
fn an_influence_line_is_a_product_of_sines_by_either_route() {
    let (shell, wave) = (pushed(strut()), (0.8 * EULER / RIGIDITY).sqrt());
    for route in ["", "loads --influence | displace | forces |"] {
        let table = shell
            .table(&format!("{} | {route} influence --at 0.35 --effect M,V", under(0.8 * EULER)));
        for row in &table.0 {
            let (x, whole) = (row.number("position"), (wave * LENGTH).sin());
            let expected = match (row.text("effect"), x < 3.5) {
                ("M", true) => (wave * x).sin() * (wave * 6.5).sin() / wave,
                ("M", false) => (wave * (LENGTH - x)).sin() * (wave * 3.5).sin() / wave,
                (_, true) => -(wave * x).sin() * (wave * 6.5).cos(),
                (_, false) => (wave * (LENGTH - x)).sin() * (wave * 3.5).cos(),
            };
            assert_near(row.number("value"), expected / whole, 1e-5);
        }
    }
}

#[test]
fn the_new_record_replaces_the_old_and_all_that_came_of_it() {
    let shell = pushed(strut());
    shell.write("note.json", json!({"kind": "note", "state": "Ohio"}));
    let stream = shell.quietly(&format!(
        "{FIRST} | modes | influence | cat - note.json | stiffness --second-order a"
    ));
    let records: Vec<Value> =
        stream.lines().map(|own| serde_json::from_str(own).unwrap()).collect();
    assert_eq!(
        Vec::from_iter(records.iter().map(|own| own["kind"].as_str().unwrap())),
        ["model", "note", "loads", "load-case", "stiffness"]
    );
    assert!(records[2..].iter().all(|own| own["version"] == 2
        && own["state"].is_string()
        && own["state"] == records[4]["state"]));
    assert_eq!(records[4]["second_order"]["cases"], json!([{"name": "a", "factor": 1}]));
    let table = shell
        .quietly(&format!("{} | python3 $SCRIPTS/displace.py | forces --format table", under(2.0)));
    assert!(table.starts_with("Second-order results, under the axial forces of 2 × a"), "{table}");
}

#[test]
fn forces_that_are_given_without_their_load_draw_a_warning() {
    let shell = loaded(
        strut(),
        json!([{"type": "fixed-end", "member": "AB", "from": [0, 5, 10], "to": [0, 5, -10]}]),
    );
    shell.warns(&under(100.0), &["case `b`", "`fixed-end`", "`AB`"]);
}

/// End moments of 100 are within the capacity of 120, but the strut bows to 225 between its only stations.
#[test]
fn a_rating_does_not_trust_a_straight_line_between_the_ends_of_a_bowed_member() {
    let mut model = changed(strut(), "/deck", json!(["CD"]));
    model["nodes"]
        .as_array_mut()
        .unwrap()
        .extend([json!({"id": "C", "x": 0, "y": 5}), json!({"id": "D", "x": 10, "y": 5})]);
    model["members"]
        .as_array_mut()
        .unwrap()
        .push(json!({"id": "CD", "from": "C", "to": "D", "section": "s"}));
    model["supports"]
        .as_array_mut()
        .unwrap()
        .extend(["C", "D"].map(|own| json!({"node": own, "fix": ["ux", "uy"]})));
    let shell = loaded(
        model,
        json!([{"type": "joint", "node": "A", "Mz": -80}, {"type": "joint", "node": "B", "Mz": 80}]),
    );
    shell.write("r.csv", "member,effect,max,min\nAB,M,120,-120\nCD,V,9000,-9000\n");
    let rate = "influence --at 0,1 | envelope --live hl93 | rate --capacity r.csv --format table";
    let run = shell.run(&format!("{} | displace | forces --at 0,1 | {rate}", under(EULER / 2.0)));
    assert!(
        run.stdout.contains("unproven") && run.stderr.contains("AB"),
        "{}{}",
        run.stdout,
        run.stderr
    );
    assert!(run.stdout.contains("softening"), "{}", run.stdout);
    assert!(
        shell
            .run(&format!("{FIRST} --at 0,1 | {rate}"))
            .stdout
            .contains("buckling of the structure")
    );
}
