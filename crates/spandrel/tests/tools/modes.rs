//! Vibration and buckling, against closed forms.

mod properties;
mod refusals;
mod second_order;

use std::f64::consts::{PI, TAU};

use serde_json::{Value, json};

use crate::refusals::{changed, one_case};
use crate::shell::{Shell, Table, assert_near};

const FIRST: &str = "props m.json | stiffness | loads --cases c.json | displace | forces";
/// Of `strut`, in kN and m.
const LENGTH: f64 = 10.0;
const RIGIDITY: f64 = 5e4;
const MASS: f64 = 2.0;
const EULER: f64 = PI * PI * RIGIDITY / (LENGTH * LENGTH);

/// A simple beam, free to slide at B.
fn strut() -> Value {
    json!({
        "units": {"length": "m", "force": "kN"},
        "sections": {"s": {"EI": RIGIDITY, "EA": 1e10, "weight": MASS * 9.80665, "alpha": 1e-5}},
        "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": LENGTH, "y": 0}],
        "members": [{"id": "AB", "from": "A", "to": "B", "section": "s"}],
        "supports": [{"node": "A", "fix": ["ux", "uy"]}, {"node": "B", "fix": ["uy"]}],
        "deck": ["AB"]
    })
}

/// Case `a` pushes it by 1 kN.
fn pushed(model: Value) -> Shell {
    let shell = Shell::new();
    shell
        .write("m.json", model)
        .write("c.json", one_case(json!([{"type": "joint", "node": "B", "Fx": -1}])));
    shell
}

fn simple_frequency(waves: f64) -> f64 {
    (waves * PI / LENGTH).powi(2) * (RIGIDITY / MASS).sqrt() / TAU
}

fn column(table: &Table, name: &str) -> Vec<f64> {
    table.0.iter().map(|row| row.number(name)).collect()
}

#[track_caller]
fn assert_all_near(found: &[f64], expected: &[f64], share: f64) {
    assert_eq!(found.len(), expected.len(), "{found:?} against {expected:?}");
    found
        .iter()
        .zip(expected)
        .for_each(|(&found, &expected)| assert_near(found, expected, share * expected.abs()));
}

#[test]
fn one_member_has_all_the_modes_of_a_simple_beam_in_any_units() {
    let shell = pushed(strut());
    for props in ["props m.json", "props m.json --units in,lb"] {
        let table = shell.table(&format!("{props} | modes --count 12"));
        assert_all_near(
            &column(&table, "frequency"),
            &Vec::from_iter((1..=12).map(|own| simple_frequency(own.into()))),
            1e-6,
        );
        assert_near(table.0[0].number("period"), 1.0 / simple_frequency(1.0), 1e-7);
        assert_near(table.0[2].number("mass_y"), 8.0 / (9.0 * PI * PI), 1e-6);
        assert_eq!(table.0[0].text("mass_z"), "");
    }
}

#[test]
fn a_shape_peaks_at_one_between_its_stations_and_its_turns_are_per_length() {
    let shell = pushed(strut());
    let table = shell.table("props m.json | modes --count 2 --shapes --at 0.1,0.6 --units mm,N");
    assert_near(table.value("mode=2 at=0.1 effect=uy"), (0.2 * PI).sin(), 1e-3);
    assert_near(table.value("mode=2 at=0.6 effect=uy"), (1.2 * PI).sin(), 1e-3);
    assert_near(table.value("mode=1 node=A effect=rz"), PI / 10_000.0, 1e-7);
    assert_eq!(
        shell.table("props m.json | modes --count 1 --shapes --node B --effect rz").0.len(),
        1
    );
}

#[test]
fn self_weight_counts_once_and_level_loads_are_no_mass() {
    let shell = pushed(strut());
    shell.write("c.json", one_case(json!([
        {"type": "self-weight"}, {"type": "uniform", "member": "AB", "w": -MASS * 9.80665},
        {"type": "uniform", "member": "AB", "w": 50, "direction": "x"}, {"type": "moment", "member": "AB", "x": 3, "M": 9},
        {"type": "temperature", "member": "AB", "change": 20}
    ])));
    let table = shell.table("props m.json | loads --cases c.json | modes --mass a=3 --count 1");
    assert_all_near(&column(&table, "frequency"), &[simple_frequency(1.0) / 2.0], 1e-6);
}

#[test]
fn a_lone_mass_has_two_modes_and_the_tool_says_so() {
    let shell = pushed(changed(strut(), "/sections/s/weight", json!(null)));
    shell.write(
        "c.json",
        one_case(json!([{"type": "point", "member": "AB", "x": 3, "P": -9.80665}])),
    );
    let table =
        Table::parse(&shell.warns(
            "props m.json | loads --cases c.json | modes --mass a --format csv",
            &["only 2"],
        ));
    let springs = [3.0 * RIGIDITY * LENGTH / (9.0 * 49.0), 1e10 / 3.0];
    assert_all_near(&column(&table, "frequency"), &springs.map(|own| own.sqrt() / TAU), 1e-6);
}

/// Each span is clamped, so no joint moves, and every mode is there seventy times.
#[test]
fn no_repeated_mode_is_skipped() {
    let clamps = Vec::from_iter((1..=71).map(|node| json!({"node": node, "fix": ["uy", "rz"]})));
    let model = json!({
        "units": {"length": "m", "force": "kN"}, "sections": {"s": {"EI": RIGIDITY, "weight": MASS * 9.80665}},
        "beam": {"spans": vec![LENGTH; 70], "section": "s"}, "overrides": {"supports": clamps}
    });
    let table = Shell::new().write("m.json", model).table("props m.json | modes --count 2");
    assert_all_near(
        &column(&table, "frequency"),
        &[simple_frequency(4.730_040_745 / PI); 70],
        1e-6,
    );
    assert!(
        table.0[0].number("mass_y") > 0.69
            && table.0[1..].iter().all(|own| own.number("mass_y") == 0.0)
    );
}

/// Miles (1956): the modes of N equal spans have cos(jπ/N) = (sinh λ cos λ − cosh λ sin λ) / (sin λ − sinh λ).
#[test]
fn the_crowded_modes_of_a_viaduct_are_told_apart() {
    let model = json!({
        "units": {"length": "m", "force": "kN"}, "sections": {"s": {"EI": RIGIDITY, "weight": MASS * 9.80665}},
        "beam": {"spans": vec![LENGTH; 300], "section": "s"}
    });
    let table = Shell::new().write("m.json", model).table("props m.json | modes --count 6");
    assert_eq!(table.0.len(), 6);
    for (index, frequency) in column(&table, "frequency").into_iter().enumerate() {
        let waves = PI * (frequency / simple_frequency(1.0)).sqrt();
        let cosine = (waves.sinh() * waves.cos() - waves.cosh() * waves.sin())
            / (waves.sin() - waves.sinh());
        assert_near(cosine, (index as f64 * PI / 300.0).cos(), 5e-6);
    }
}

#[test]
fn struts_buckle_at_the_loads_of_euler_engesser_and_greenhill() {
    let factors = |shell: &Shell, count| {
        column(&shell.table(&format!("{FIRST} | modes --buckling a --count {count}")), "factor")
    };
    assert_all_near(&factors(&pushed(strut()), 3), &[EULER, 4.0 * EULER, 9.0 * EULER], 1e-6);
    // The second is so weak in shear that all its higher loads lie within 0.1% of the fifth.
    for shear in [2e4, 100.0] {
        assert_all_near(
            &factors(&pushed(changed(strut(), "/sections/s/GAs", json!(shear))), 5),
            &[1.0, 4.0, 9.0, 16.0, 25.0].map(|own| 1.0 / (1.0 / (own * EULER) + 1.0 / shear)),
            1e-6,
        );
    }
    let heavy =
        pushed(changed(strut(), "/supports", json!([{"node": "A", "fix": ["ux", "uy", "rz"]}])));
    heavy.write(
        "c.json",
        one_case(json!([{"type": "uniform", "member": "AB", "w": -1, "direction": "x"}])),
    );
    assert_all_near(&factors(&heavy, 1), &[7.837_347_439 * RIGIDITY / LENGTH.powi(3)], 1e-6);
}

/// A cantilever with a rigid cap of length a buckles at kL·tan kL = L/a.
#[test]
fn the_arm_of_an_offset_or_a_link_swings_under_its_force() {
    let held = changed(
        changed(strut(), "/deck", json!(null)),
        "/supports",
        json!([{"node": "A", "fix": ["ux", "uy", "rz"]}]),
    );
    let cap = LENGTH * 4.0 / PI;
    let mut offset = changed(held.clone(), "/nodes/1/x", json!(LENGTH + cap));
    offset["members"][0]["offsets"] = json!({"to": [-cap, 0]});
    let mut linked = changed(changed(held, "/nodes/1/id", json!("T")), "/members/0/to", json!("T"));
    linked["nodes"].as_array_mut().unwrap().push(json!({"id": "B", "x": LENGTH + cap, "y": 0}));
    linked["links"] = json!([{"id": "cap", "from": "T", "to": "B", "rigid": true}]);
    for model in [offset, linked] {
        let table = pushed(model).table(&format!("{FIRST} | modes --buckling a --count 1"));
        assert_all_near(&column(&table, "factor"), &[EULER / 16.0], 1e-6);
    }
}

#[test]
fn tension_and_rounding_error_buckle_nothing() {
    let shell = pushed(strut());
    let rows = |case: &str| {
        shell.warns(&format!("{FIRST} | modes --buckling {case} --format csv"), &["no multiple"])
    };
    assert_eq!(rows("a=-1"), "mode,factor\n");
    shell.write(
        "c.json",
        one_case(json!([{"type": "temperature", "member": "AB", "change": 31.7}])),
    );
    assert_eq!(rows("a"), "mode,factor\n");
}

#[test]
fn a_phase_has_its_own_modes() {
    let clamps = ["A", "B"].map(|node| json!({"node": node, "fix": ["ux", "uy", "rz"]}));
    let shell = pushed(changed(
        strut(),
        "/phases",
        json!([{"name": "simple"}, {"name": "clamped", "supports": clamps}]),
    ));
    let lowest = |flags: &str| {
        column(&shell.table(&format!("props m.json | modes --count 1 {flags}")), "frequency")
    };
    assert_all_near(&lowest("--phase simple"), &[simple_frequency(1.0)], 1e-6);
    assert_all_near(&lowest(""), &[simple_frequency(4.730_040_745 / PI)], 1e-6);
}

#[test]
fn the_report_draws_shapes_and_names_the_buckling_factor_beside_envelopes() {
    let shell = pushed(strut());
    shell.output(&format!(
        "{FIRST} | stiffness --second-order a=1000 | displace | forces | modes --count 2 | modes --buckling a --count 1 | \
         influence --effect M | envelope --live hs20 -o all.json"
    ));
    let names = shell.quietly("report all.json --list");
    assert!(
        ["vibration-1", "vibration-2", "buckling-1"]
            .iter()
            .all(|own| names.lines().any(|name| name == *own)),
        "{names}"
    );
    let page = shell.quietly("report all.json --units in,lb");
    let is_named = |line: &&str| {
        line.contains("<h")
            && line.contains("hs20")
            && line.contains("1000 × a, whose buckling factor is 4.9348")
    };
    assert!(page.split("</h").any(|own| is_named(&own.rsplit('\n').next().unwrap())), "{page}");
}

#[test]
fn pushed_bars_that_cannot_bow_are_named() {
    let first = "props --example truss | props | stiffness | loads --cases $TESTDATA/loads/dead.json | displace | forces";
    for tool in ["modes --buckling", "stiffness --second-order"] {
        Shell::new().warns(&format!("{first} | {tool} structure"), &["no `EI`", "U1-U2"]);
    }
}
