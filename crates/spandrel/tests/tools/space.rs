//! Space frames, members' ends, bearings, curved decks and trusses, against closed forms.

mod properties;
pub mod random;
mod refusals;
mod traffic;

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::refusals::{changed, one_case};
use crate::shell::{Shell, Table, assert_near};

const FORCES: &str = "props m.json | stiffness | loads --cases c.json | displace | forces";
pub const ALL: [&str; 6] = ["ux", "uy", "uz", "rx", "ry", "rz"];

fn forces(model: Value, loads: Value) -> Table {
    Shell::new().write("m.json", model).write("c.json", one_case(loads)).table(FORCES)
}

/// 5 m along x, clamped at A.
fn cantilever() -> Value {
    json!({
        "units": {"length": "m", "force": "kN"}, "type": "space",
        "sections": {"s": {"EA": 1e6, "EI": 2e4, "EIh": 5e3, "GJ": 3e3, "alpha": 1e-5}},
        "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 5, "y": 0}],
        "members": [{"id": "AB", "from": "A", "to": "B", "section": "s"}],
        "supports": [{"node": "A", "fix": ALL}]
    })
}

pub fn example(name: &str) -> Value {
    serde_json::from_str(&Shell::new().output(&format!("props --example {name}"))).unwrap()
}

#[test]
fn a_cantilever_bends_twists_and_stretches_by_its_own_rigidities() {
    let load = json!([{"type": "joint", "node": "B", "Fx": 7, "Fy": 2, "Fz": -3, "Mx": 4}]);
    let shell = Shell::new();
    shell.write("m.json", cantilever()).write("c.json", one_case(load));
    let table = shell.table(&format!("{FORCES} --effect N,T,V,M,Vh,Mh,ux,uy,uz,rx"));
    for (effect, value) in
        [("ux", 35.0 / 1e6), ("uy", 250.0 / 1.5e4), ("uz", -375.0 / 6e4), ("rx", 20.0 / 3e3)]
    {
        assert_near(table.value(&format!("node=B effect={effect}")), value, 1e-13);
    }
    for (effect, value) in
        [("N", 7.0), ("T", 4.0), ("V", 3.0), ("M", -15.0), ("Vh", -2.0), ("Mh", 10.0)]
    {
        assert_near(table.value(&format!("member=AB at=0 effect={effect}")), value, 1e-10);
    }
}

#[test]
fn a_quarter_roll_puts_the_weak_axis_under_gravity() {
    let table = forces(
        changed(cantilever(), "/members/0/roll", json!(90)),
        json!([{"type": "uniform", "member": "AB", "w": -2}]),
    );
    assert_near(table.value("member=AB at=1 effect=deflection"), -2.0 * 625.0 / 4e4, 1e-12);
    assert_near(table.value("member=AB at=0 effect=Mh"), -25.0, 1e-10);
    assert_near(table.value("member=AB at=0 effect=M"), 0.0, 1e-10);
}

#[test]
fn a_gradient_across_a_clamped_member_gives_its_rigidity_times_the_curvature() {
    let clamped = changed(
        cantilever(),
        "/supports",
        json!([{"node": "A", "fix": ALL}, {"node": "B", "fix": ALL}]),
    );
    let table = forces(
        clamped,
        json!([{"type": "temperature", "member": "AB", "gradient": 10, "gradient_h": 30}]),
    );
    assert_near(table.value("member=AB at=0.3 effect=M"), 2e4 * 1e-4, 1e-10);
    assert_near(table.value("member=AB at=0.3 effect=Mh"), 5e3 * 3e-4, 1e-10);
}

/// A load P at the tip of a quarter circle sinks it by P R³ (π/4EI + (3π/4 − 2)/GJ) (Castigliano).
#[test]
fn a_curved_cantilever_tends_to_the_arc() {
    let model = json!({
        "units": {"length": "m", "force": "kN"}, "type": "grid", "sections": {"g": {"EI": 2e4, "GJ": 5e3}},
        "grillage": {"spans": [5.0 * PI], "girders": [0], "radius": 10, "divisions": 200, "sections": {"girder": "g"}},
        "overrides": {"supports": [{"node": "G1-0", "fix": ["uz", "rx", "ry"]}, {"node": "G1-200", "fix": []}]}
    });
    let table = forces(model, json!([{"type": "joint", "node": "G1-200", "Fz": -1}]));
    let exact = -1e3 * (PI / 8e4 + (0.75 * PI - 2.0) / 5e3);
    assert_near(table.value("member=G1-200 at=1 effect=deflection"), exact, 1e-4 * exact.abs());
}

#[test]
fn a_roller_on_a_slope_pushes_square_to_its_seat() {
    let model = json!({
        "units": {"length": "m", "force": "kN"}, "sections": {"s": {"EA": 1e6, "EI": 2e4}},
        "beam": {"spans": [8], "section": "s"}, "overrides": {"supports": [{"node": 2, "angle": 30}]}
    });
    let table = forces(model, json!([{"type": "uniform", "member": 1, "w": -3}]));
    assert_near(table.value("node=2 effect=Fy"), 12.0 / 30f64.to_radians().cos(), 1e-9);
    assert_near(table.value("member=1 at=0.5 effect=N"), -12.0 * 30f64.to_radians().tan(), 1e-9);
}

#[test]
fn a_shear_release_makes_a_clamp_slide() {
    let model = changed(
        cantilever(),
        "/supports",
        json!([{"node": "A", "fix": ALL}, {"node": "B", "fix": ALL}]),
    );
    let model = changed(model, "/members/0/releases", json!({"to": ["uz"]}));
    let table = forces(model, json!([{"type": "uniform", "member": "AB", "w": -6}]));
    for (at, effect, value) in
        [(0, "M", -50.0), (1, "M", 25.0), (1, "V", 0.0), (1, "deflection", -6.0 * 625.0 / 48e4)]
    {
        assert_near(table.value(&format!("member=AB at={at} effect={effect}")), value, 1e-9);
    }
}

/// By sections. Each of the seven inner panel points takes 20 kip, so a support gives 70 to the truss.
#[test]
fn a_pratt_truss_has_the_forces_of_statics() {
    let table = forces(example("truss"), json!([{"type": "uniform", "member": "deck", "w": -1}]));
    let slant = 20f64.hypot(25.0) / 25.0;
    for (member, force) in [
        ("U3-U4", -3200.0 / 25.0),
        ("L3-L4", 3000.0 / 25.0),
        ("L0-U1", -70.0 * slant),
        ("U1-L2", 50.0 * slant),
        ("L1-U1", 20.0),
        ("L2-U2", -30.0),
    ] {
        assert_near(table.value(&format!("member={member} at=0.5 effect=N")), force, 1e-8);
    }
    assert_near(table.value("member=L3-L4 at=0.5 effect=M"), 0.0, 0.0);
    assert_near(table.value("node=L0 effect=Fy"), 80.0, 1e-9);
}

/// Two spans on a prop that is a link to a footing. The prop takes 5wL/4, and loses it when the footing is freed.
#[test]
fn a_link_gives_up_its_force_with_its_support_in_any_solver() {
    let model = json!({
        "units": {"length": "m", "force": "kN"}, "sections": {"s": {"EA": 1e6, "EI": 2e4}},
        "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 4, "y": 0}, {"id": "C", "x": 8, "y": 0}, {"id": "F", "x": 4, "y": -1}],
        "members": [{"id": 1, "from": "A", "to": "B", "section": "s"}, {"id": 2, "from": "B", "to": "C", "section": "s"}],
        "links": [{"id": "prop", "from": "F", "to": "B", "fix": ["uy"]}],
        "supports": [{"node": "A", "fix": ["ux", "uy"]}, {"node": "C", "fix": ["ux"], "angle": 90}, {"node": "F", "fix": ["ux", "uy", "rz"]}],
        "phases": [{"name": "propped"}, {"name": "struck", "supports": [{"node": "F", "fix": ["ux", "rz"]}]}]
    });
    let case = json!({"cases": [{"name": "a", "phase": "propped", "loads": [{"type": "uniform", "member": [1, 2], "w": -3}]}]});
    let shell = Shell::new();
    shell.write("m.json", model).write("c.json", case);
    for chain in [FORCES.to_owned(), FORCES.replace("displace", "python3 $SCRIPTS/displace.py")] {
        assert_near(
            shell.table(&format!("{chain} --phase propped")).value("member=prop effect=Fy"),
            15.0,
            1e-9,
        );
        let struck = shell.table(&chain);
        assert_near(struck.value("member=prop effect=Fy"), 0.0, 1e-9);
        assert_near(struck.value("member=1 at=1 effect=M"), 24.0, 1e-9);
        assert_near(struck.value("node=C effect=Fx"), 12.0, 1e-9);
    }
}

#[test]
fn stresses_and_tendons_work_in_space_as_in_a_frame() {
    let section = json!({"shape": "rectangle", "width": 0.5, "depth": 1, "E": 3e7, "nu": 0.2});
    let model = changed(
        changed(cantilever(), "/sections/s", section),
        "/nodes/1",
        json!({"id": "B", "x": 3, "y": 4}),
    );
    let shell = Shell::new();
    let tendon = json!({"type": "tendon", "member": "AB", "force": 1000, "profile": [{"x": 0, "y": 0.2}, {"x": 5, "y": 0.2}]});
    shell.write("m.json", model).write("c.json", one_case(json!([tendon])));
    let table = shell.table(&format!("{FORCES} --effect f_top,f_bottom --at 0.5"));
    assert_near(table.value("effect=f_top"), -2000.0 - 2400.0, 1e-7);
    assert_near(table.value("effect=f_bottom"), -2000.0 + 2400.0, 1e-7);
}

#[test]
fn a_rating_names_the_lateral_forces_and_bearings_that_it_leaves_out() {
    let shell = Shell::new();
    shell
        .write("m.json", example("tied-arch"))
        .write("r.csv", "member,effect,max,min\nfloor3,M,9000,-9000\n");
    let chain = "props m.json | stiffness | loads --cases $TESTDATA/loads/dead.json | displace | forces --at 0.5 | \
 influence --member floor3,S-pad --effect M,Fz --at 0.5 | envelope --live hl93 | rate --capacity r.csv --format table";
    let run = shell.run(chain);
    assert!(run.stderr.contains("Mh") && run.stderr.contains("S-pad"), "{}", run.stderr);
    assert!(!run.stderr.contains("without the wheels"), "{}", run.stderr);
    assert!(run.stdout.contains("stringers or slab"), "{}", run.stdout);
}

#[test]
fn the_report_draws_each_example_in_any_units() {
    let shell = Shell::new();
    for (name, member) in [("curved", "G1-3"), ("truss", "L3-L4"), ("tied-arch", "floor3,S-pad")] {
        shell.output(&format!(
            "props --example {name} | props | stiffness | loads --cases $TESTDATA/loads/dead.json | displace | forces | \
             influence --member {member} --at 0.5 | envelope --live hl93 -o all.json"
        ));
        let page = shell.quietly("report all.json --full --units in,lb");
        assert_eq!(page.contains("seen obliquely</"), name == "tied-arch");
        assert_eq!(page.contains("unrolled"), name == "curved");
    }
}

#[test]
fn displace_lists_a_node_that_is_wholly_tied() {
    let mut model = cantilever();
    let mut tip = model["nodes"][1].clone();
    (tip["id"], tip["z"]) = (json!("C"), json!(1));
    model["nodes"].as_array_mut().unwrap().push(tip);
    model["links"] = json!([{"id": "arm", "from": "B", "to": "C", "rigid": true}]);
    let shell = Shell::new();
    shell
        .write("m.json", model)
        .write("c.json", one_case(json!([{"type": "joint", "node": "C", "Fz": -1}])));
    let table = shell.table("props m.json | stiffness | loads --cases c.json | displace");
    let turn = table.value("node=B effect=ry");
    assert!(turn > 0.0);
    assert_near(table.value("node=C effect=ry"), turn, 1e-12);
    assert_near(table.value("node=C effect=ux"), turn, 1e-12);
}
