//! The `box` template and the `axle` load, against the same things written out.

use std::fs;

use serde_json::{Value, json};

use super::records::read_back;
use super::{assert_within, example, table};
use crate::shell::{assert_near, testdata};

#[test]
fn the_template_makes_the_box_of_the_reference_figures() {
    let text = fs::read_to_string(testdata("reference/plates/box.json")).unwrap();
    let mut written: Value = serde_json::from_str(&text).unwrap();
    written["harmonics"] = json!(100);
    written["cases"] = json!([{"name": "a", "loads": [
        {"type": "self-weight"}, {"type": "joint", "joint": "T3", "x": 140, "length": 4, "Fz": -40, "Fy": 9}
    ]}]);
    let mut short = written.clone();
    for key in ["joints", "plates", "girders"] {
        short.as_object_mut().unwrap().remove(key);
    }
    for diaphragm in short["diaphragms"].as_array_mut().unwrap() {
        diaphragm.as_object_mut().unwrap().remove("joints");
    }
    // The slabs' middles are 6 ft apart.
    short["box"] = json!({
        "cells": 2, "spacing": 12, "depth": "79.5 in", "slope": "1/2", "overhang": 4,
        "thickness": {"top": "9 in", "bottom": "6 in", "web": "12 in"}
    });
    assert_within(&table(&short, "girders"), &table(&written, "girders"), 1e-9);
}

#[test]
fn the_template_takes_a_size_for_each_cell_web_and_side() {
    let mut model = example("box");
    model["materials"]["deck"] = model["materials"]["concrete"].clone();
    model["box"] = json!({
        "cells": 2, "spacing": [8, 12], "depth": 5, "overhang": [0, 3], "material": "concrete",
        "top_material": "deck", "thickness": {"top": 1, "bottom": 0.5, "web": [2, 3, 4], "overhang": 0.75}
    });
    model["cases"] = json!([{"name": "a", "loads": []}]);
    let (header, _) = read_back(&model);
    let joints: Vec<_> = header.joints.iter().map(|joint| (&*joint.id, joint.y, joint.z)).collect();
    let top = [("T1", -10.0, 4.5), ("T2", -2.0, 4.5), ("T3", 10.0, 4.5), ("right", 13.0, 4.5)];
    let bottom = [("B1", -10.0, 0.25), ("B2", -2.0, 0.25), ("B3", 10.0, 0.25)];
    assert_eq!(joints, [&top[..], &bottom].concat());
    let plates: Vec<_> =
        header.plates.iter().map(|plate| (&*plate.id, plate.thickness, &*plate.material)).collect();
    assert_eq!(
        plates[1..5],
        [
            ("top2", 1.0, "deck"),
            ("right", 0.75, "deck"),
            ("web1", 2.0, "concrete"),
            ("web2", 3.0, "concrete")
        ]
    );
    assert_eq!(header.girders.cuts, [-6.0, 4.0]);
}

#[test]
fn an_axle_goes_to_the_top_joints_by_the_lever_rule() {
    let mut model = example("box");
    // The wheels are at y = 12, between webs at 5 and 15, and at 18, on an overhang that ends at 19.
    model["cases"] = json!([{"name": "a", "loads": [{"type": "axle", "x": [30, 44], "weight": [8, 32], "y": 15}]}]);
    let by_axles = table(&model, "joints");
    let shares = [("T3", 0.3), ("T4", 0.7 + 0.25), ("right", 0.75)];
    let loads = [(30, 4.0), (44, 16.0)].into_iter().flat_map(|(x, wheel)| {
        shares.map(|(joint, share)| {
            json!({"type": "joint", "joint": joint, "x": x, "length": "10 in", "Fz": -wheel * share})
        })
    });
    model["cases"][0]["loads"] = loads.collect();
    assert_within(&by_axles, &table(&model, "joints"), 1e-10);
}

#[test]
fn a_wheel_over_a_joint_goes_wholly_to_the_highest() {
    let mut model = example("roof");
    let axle = json!({"type": "axle", "x": 9, "weight": 10, "y": -3.5, "gauge": 3});
    model["cases"] = json!([{"name": "a", "loads": [axle]}]);
    let (_, cases) = read_back(&model);
    let loads = serde_json::to_value(&cases[0].loads).unwrap();
    // The wheels stand right on the joints: B at the eaves, and not A below it.
    let joints: Vec<_> = loads.as_array().unwrap().iter().map(|load| &load["joint"]).collect();
    assert_eq!(joints, ["B", "C"]);
    assert_near(loads[0]["Fz"].as_f64().unwrap(), -5.0, 1e-12);
    assert_near(loads[0]["length"].as_f64().unwrap(), 0.254, 1e-12);
}
