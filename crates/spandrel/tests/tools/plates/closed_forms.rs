//! Loads and supports that the reference figures leave out, against beam theory and symmetry.

use serde_json::{Value, json};

use super::{assert_within, plate, strip, table};
use crate::shell::assert_near;

const EI: f64 = 20_000.0;

/// The strip under 1 kN/m, tied at midspan to `frame`.
fn on_a_bent(frame: Value, ties: Value) -> Value {
    let mut model = strip(json!([{"type": "surface", "plate": ["AB", "BC"], "p": -1}]));
    model["bents"] =
        json!([{"id": "pier", "x": 10, "thickness": 0.2, "frame": frame, "ties": ties}]);
    model
}

/// The force in a spring of this flexibility under the middle of that strip.
fn reaction(flexibility: f64) -> f64 {
    5.0 * 20f64.powi(4) / (384.0 * EI) / (20f64.powi(3) / (48.0 * EI) + flexibility)
}

fn column(section: Value, height: f64, hinges: Value) -> Value {
    json!({
        "sections": {"s": section},
        "nodes": [{"id": "foot", "x": 0, "y": -height}, {"id": "head", "x": 0, "y": 0}],
        "members": [{"id": "column", "from": "foot", "to": "head", "section": "s", "hinges": hinges}],
        "supports": [{"node": "foot", "fix": ["ux", "uy", "rz"]}]
    })
}

#[test]
fn a_knife_edge_bends_a_strip_as_a_point_load_does_a_beam() {
    let model = strip(json!([{"type": "knife-edge", "plate": ["AB", "BC"], "x": 6, "w": -3}]));
    let deflection = -3.0 * 6f64.powi(2) * 14f64.powi(2) / (3.0 * EI * 20.0);
    assert_near(table(&model, "joints").value("joint=A x=6 effect=uz"), deflection, 1e-8);
    assert_near(table(&model, "girders").value("x=14 effect=M"), 3.0 * 6.0 * 6.0 / 20.0, 1e-3);
}

#[test]
fn a_normal_pressure_turns_with_its_plate() {
    let mut model =
        strip(json!([{"type": "surface", "plate": ["AB", "BC"], "p": 1, "direction": "normal"}]));
    model["joints"] = json!([{"id": "A", "y": 0, "z": 0}, {"id": "B", "y": 0.3, "z": 0.4}, {"id": "C", "y": 0.6, "z": 0.8}]);
    let (joints, deflection) = (table(&model, "joints"), 5.0 * 20f64.powi(4) / (384.0 * EI));
    assert_near(joints.value("joint=B x=10 effect=uy"), -0.8 * deflection, 1e-7);
    assert_near(joints.value("joint=B x=10 effect=uz"), 0.6 * deflection, 1e-7);
}

#[test]
fn a_tendon_compresses_only_the_length_between_its_anchors() {
    let mut model =
        strip(json!([{"type": "prestress", "joint": "B", "P": 100, "start": 4, "end": 12}]));
    model["girders"] = json!({"axis": 0.5});
    model["harmonics"] = json!(4000);
    let girders = table(&model, "girders");
    assert_near(girders.value("x=8 effect=N"), -100.0, 0.1);
    assert_near(girders.value("x=8 effect=M"), -50.0, 0.05);
    assert_near(girders.value("x=16 effect=N"), 0.0, 0.1);
}

#[test]
fn a_tapered_column_is_a_spring_of_its_integrated_flexibility_in_any_units() {
    // The area runs from 0.01 to 0.04 m², so the mean area would be 13% too stiff.
    let flexibility = 5.0 * 4f64.ln() / (3e4 * 0.03);
    let in_metres = json!({"shape": "rectangle", "E": 3e4, "width": 0.1, "depth": [0.1, 0.4]});
    let in_millimetres = json!({"shape": "rectangle", "E": 30, "width": 100, "depth": [100, 400]});
    let mut other_units = column(in_millimetres, 5000.0, json!([]));
    other_units["units"] = json!({"length": "mm", "force": "N"});
    for frame in [column(in_metres, 5.0, json!([])), other_units] {
        let model = on_a_bent(frame, json!([{"node": "head", "joints": ["A", "B", "C"]}]));
        let (bents, force) = (table(&model, "bents"), reaction(flexibility));
        assert_near(bents.value("node=foot effect=Fy"), force, 1e-3);
        assert_near(bents.value("member=column x=2.5 effect=N"), -force, 1e-3);
        assert_near(bents.value("node=head effect=uy"), -force * flexibility, 1e-5);
    }
}

#[test]
fn a_column_hinged_at_both_ends_takes_no_torque() {
    let frame = column(json!({"EA": 1e3, "EI": 1e3}), 5.0, json!(["from", "to"]));
    let mut model = on_a_bent(frame, json!([{"node": "head", "joints": ["A", "C"]}]));
    let twist = json!({"name": "twist", "loads": [{"type": "line", "joint": "B", "m": 1}]});
    model["cases"].as_array_mut().unwrap().push(twist);
    let bents = table(&model, "bents");
    assert_near(bents.value("case=a node=foot effect=Fy"), reaction(5e-3), 1e-3);
    assert_near(table(&model, "interaction").value("case=twist joint=total effect=Mx"), 0.0, 1e-9);
    // St Venant, with GJ = G b t³/3; restraint of warping takes a little off.
    let turn = 20f64.powi(2) / 8.0 / (1.5e7 * 0.2f64.powi(3) / 3.0);
    assert_near(bents.value("case=twist node=head effect=rz"), turn, 0.003 * turn);
}

#[test]
fn a_cross_beam_without_area_carries_vertical_ties() {
    let frame = json!({
        "sections": {"s": {"EI": 4}},
        "beam": {"spans": [0.5, 0.5], "section": "s"},
        "overrides": {"supports": [{"node": 2, "fix": []}]}
    });
    let mut model = on_a_bent(frame, json!([{"node": 2, "joints": "B"}]));
    model["joints"] = json!([{"id": "A", "y": 0, "z": 0}, {"id": "B", "y": 0.5, "z": 0}, {"id": "C", "y": 1, "z": 0}]);
    model["bents"][0]["tie"] = json!(["uz"]);
    let force = reaction(1.0 / (48.0 * 4.0));
    assert_near(table(&model, "bents").value("member=1 at=1 effect=M"), force / 4.0, 1e-3);
    super::records::read_back(&model);
}

#[test]
fn half_a_box_on_its_plane_of_symmetry_moves_as_the_whole() {
    let joint = |id: &str, y: f64, z: f64| json!({"id": id, "y": y, "z": z});
    let section = |sides: &[(&str, f64)]| {
        let (mut joints, mut plates) =
            (vec![joint("T", 0.0, 1.5), joint("B", 0.0, 0.0)], Vec::new());
        let mut loaded = Vec::new();
        for &(side, sign) in sides {
            let [top, bottom] = ["T", "B"].map(|level| format!("{level}{side}"));
            joints.extend([joint(&top, 2.0 * sign, 1.5), joint(&bottom, 1.5 * sign, 0.0)]);
            plates.extend([
                plate(&top, "T", &top),
                plate(&bottom, "B", &bottom),
                plate(side, &bottom, &top),
            ]);
            loaded.push(top);
        }
        let mut model = strip(json!([{"type": "surface", "plate": loaded, "p": -5, "end": 9}]));
        (model["joints"], model["plates"]) = (json!(joints), json!(plates));
        model["diaphragms"] = json!([
            {"id": "rigid", "x": 4, "thickness": 0.3},
            {"id": "flexible", "x": 8, "thickness": 0.4, "beam": {"material": "c", "depth": 0.3}},
            {"id": "pier", "x": 13, "thickness": 1, "supported": true}
        ]);
        model
    };
    let mut half = section(&[("R", 1.0)]);
    half["restraints"] = json!([{"joint": ["T", "B"], "fix": ["uy", "rx"]}]);
    let whole = section(&[("L", -1.0), ("R", 1.0)]);
    assert_within(&table(&half, "joints"), &table(&whole, "joints"), 1e-8);
    let on_the_plane = table(&half, "interaction");
    let effects: Vec<_> =
        on_the_plane.rows("id=rigid joint=T").iter().map(|row| row.text("effect")).collect();
    assert_eq!(effects, ["Fz"]);
}

#[test]
fn a_plate_clamped_along_both_edges_spans_between_them() {
    let mut model = strip(json!([{"type": "surface", "plate": "AC", "p": -12}]));
    model["joints"].as_array_mut().unwrap().remove(1);
    model["plates"] = json!([plate("AC", "A", "C")]);
    model["restraints"] = json!([{"joint": ["A", "C"], "fix": ["ux", "uy", "uz", "rx"]}]);
    let plates = table(&model, "plates");
    assert_near(plates.value("x=10 at=0 effect=My"), -1.0, 1e-4);
    assert_near(plates.value("x=10 at=0.5 effect=My"), 0.5, 1e-4);
}

#[test]
fn the_middle_of_thirty_spans_is_a_beam_with_fixed_ends() {
    let mut model = strip(json!([{"type": "surface", "plate": ["AB", "BC"], "p": -1}]));
    let pier = |pier: u32| json!({"id": pier, "x": 5 * pier, "thickness": 0.1, "supported": true});
    model["span"] = json!(150);
    model["diaphragms"] = (1..30).map(pier).collect();
    (model["stations"], model["harmonics"]) = (json!([77.5]), json!(1500));
    assert_near(table(&model, "girders").value("effect=M"), 25.0 / 24.0, 1e-3);
}
