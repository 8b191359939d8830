//! Bad input is refused, with the file, the place and the cause.

use serde_json::{Value, json};

use super::{example, plate, strip};
use crate::refusals::{changed, grillage};
use crate::shell::Shell;

type Faults<'a> = Vec<(&'a str, Value, &'a [&'a str])>;

#[track_caller]
fn refuses(model: &Value, words: &[&str]) {
    Shell::new()
        .write("p.json", format!("{model:#}"))
        .refuses("plates p.json", &[words, &["p.json"]].concat());
}

#[track_caller]
fn refuses_changes(model: Value, faults: Faults) {
    for (pointer, value, words) in faults {
        refuses(&changed(model.clone(), pointer, value), words);
    }
}

#[test]
fn a_bad_section() {
    let mut loose = example("roof")["joints"].clone();
    loose.as_array_mut().unwrap().push(json!({"id": "G", "y": 0, "z": 0}));
    refuses_changes(
        example("roof"),
        vec![
            ("/plates/1/thick", json!(1), &["line", "plates[1]", "nearest is `thickness`"]),
            ("/units", Value::Null, &["missing key `units`"]),
            ("/span", json!("18 kN"), &["span", "wrong dimension"]),
            ("/span", json!(0), &["`span` must be positive"]),
            ("/materials/concrete/E", json!(-1), &["material `concrete`", "`E` must be positive"]),
            ("/materials/concrete/nu", json!(0.5), &["material `concrete`", "`nu`"]),
            ("/materials/concrete/nu", json!(-0.1), &["`nu`"]),
            ("/materials/concrete/weight", json!(-1), &["`weight` may not be negative"]),
            ("/materials/concrete/weight", Value::Null, &["case `dead`, load 1", "no `weight`"]),
            ("/joints", Value::Null, &["missing key `joints`"]),
            ("/joints", loose, &["joint `G` is on no plate"]),
            ("/joints/1/id", json!("A"), &["joint `A` is given twice"]),
            ("/joints/1/id", json!("total"), &["joint may not be called `total`"]),
            ("/joints/1/z", json!(0), &["plate `AB`", "no width"]),
            ("/plates", json!([]), &["no `plates`"]),
            ("/plates/1/id", json!("AB"), &["plate `AB` is given twice"]),
            ("/plates/1/to", json!("X"), &["plate `BC`", "no joint `X`"]),
            ("/plates/1/to", json!("A"), &["`AB` and `BC` are on the same two joints"]),
            ("/plates/1/material", json!("steel"), &["plate `BC`", "no material `steel`"]),
            ("/plates/1/thickness", json!(0), &["plate `BC`", "`thickness` must be positive"]),
            (
                "/restraints",
                json!([{"joint": "X", "fix": ["uz"]}]),
                &["`restraints`", "no joint `X`"],
            ),
            ("/restraints", json!([{"joint": "A", "fix": ["rz"]}]), &["unknown value `rz`"]),
            ("/girders", json!({"cuts": [1, -1]}), &["`girders`", "out of order"]),
            ("/girders", json!({"cuts": [6]}), &["outside the section"]),
            ("/girders", json!({"cuts": [5]}), &["runs along plate `EF`"]),
        ],
    );
}

#[test]
fn a_bad_box() {
    refuses_changes(
        example("box"),
        vec![
            ("/joints", json!([]), &["`box` stands in place of"]),
            ("/box/cells", json!(0), &["`box`", "`cells`"]),
            ("/box/cells", json!(1_000_000_000), &["past the limit"]),
            ("/box/spacing", json!([10, 10]), &["`spacing`", "2 entries for 3 cells"]),
            ("/box/depth", json!(1), &["no `depth` for the webs"]),
            ("/box/slope", json!(4), &["no bottom slab"]),
            ("/box/slope", json!(-1), &["`slope` may not be negative"]),
            ("/box/overhang", json!([4, -1]), &["`overhang` may not be negative"]),
            ("/box/thickness/web", json!(0), &["`thickness.web` must be positive"]),
            ("/materials/steel", json!({"E": 1, "nu": 0}), &["missing key `material`"]),
        ],
    );
}

#[test]
fn a_bad_diaphragm() {
    let by_parts = |area: f64| json!({"material": "concrete", "A": 1, "I": 1, "As": area});
    refuses_changes(
        example("bent"),
        vec![
            ("/diaphragms/0/id", json!("pier"), &["`pier` is given twice"]),
            ("/diaphragms/0/id", json!("total"), &["may not be called `total`"]),
            (
                "/diaphragms/0/thickness",
                json!(0),
                &["diaphragm `D1`", "`thickness` must be positive"],
            ),
            ("/diaphragms/0/x", json!(0.1), &["diaphragm `D1`", "off the span"]),
            ("/diaphragms/0/x", json!(31.2), &["`D1` and `pier` overlap"]),
            ("/diaphragms/0/joints", json!([]), &["ties nothing"]),
            ("/diaphragms/0/joints", json!(["T1", "T1"]), &["`T1` is listed twice"]),
            ("/diaphragms/0/joints", json!(["T9"]), &["no joint `T9`"]),
            ("/diaphragms/0/tie", json!([]), &["ties nothing"]),
            ("/diaphragms/0/tie", json!(["ux"]), &["cannot have `ux`"]),
            ("/diaphragms/0/supported", json!(true), &["`beam` or `supported`, not both"]),
            ("/diaphragms/0/beam/depth", json!(0), &["`beam`", "`depth` must be positive"]),
            ("/diaphragms/0/beam/I", json!(1), &["`depth` alone"]),
            ("/diaphragms/0/beam", by_parts(0.0), &["`As` must be positive"]),
            ("/diaphragms/0/beam/material", json!("x"), &["no material `x`"]),
        ],
    );
}

#[test]
fn a_bad_bent() {
    let mut swinging = example("bent")["bents"][0]["frame"].clone();
    swinging["members"][2]["hinges"] = json!(["to"]);
    swinging["supports"] = json!([]);
    let without_area =
        json!({"sections": {"s": {"EI": 1}}, "beam": {"spans": [3], "section": "s"}});
    let without_area = json!({"id": "pier", "x": 32, "thickness": 1, "frame": without_area, "ties": [{"node": 1, "joints": "B2"}]});
    refuses_changes(
        example("bent"),
        vec![
            ("/bents/0/thickness", json!(-1), &["bent `pier`", "`thickness` must be positive"]),
            ("/bents/0/frame", grillage(), &["bent `pier`", "it is a grid"]),
            ("/bents/0/frame", json!("absent.json"), &["bent `pier`", "absent.json: cannot open"]),
            ("/bents/0/frame", swinging, &["bent `pier`", "ties held", "mechanism", "node `foot`"]),
            (
                "/bents/0/frame/members/0/to",
                json!("X"),
                &["bent `pier`", "member `cap1`", "no node `X`"],
            ),
            ("/bents/0/ties", json!([]), &["ties nothing"]),
            ("/bents/0/ties/0/node", json!("X"), &["`ties`", "no node `X`"]),
            ("/bents/0/ties/0/joints", json!(["T2"]), &["`T2` is listed twice"]),
            ("/bents/0/frame/nodes/0/y", json!(30), &["arm from node `L` to joint `T1`"]),
            ("/bents/0", without_area, &["`uy` is tied", "needs `EA`"]),
        ],
    );
}

#[test]
fn a_bad_load() {
    let faults: Vec<(Value, &str)> = vec![
        (json!({"type": "self-weight", "plate": "AB"}), "`plate` is no key"),
        (json!({"type": "surface", "plate": "AB", "w": 1}), "`w` is no key"),
        (json!({"type": "surface", "plate": "AB"}), "missing key `p`"),
        (json!({"type": "surface", "plate": "X", "p": 1}), "no plate `X`"),
        (json!({"type": "surface", "plate": [], "p": 1}), "the list is empty"),
        (
            json!({"type": "surface", "plate": "AB", "p": 1, "end": 21}),
            "`end` is at 21, off the span",
        ),
        (json!({"type": "surface", "plate": "AB", "p": 1, "start": 5, "end": 5}), "must be before"),
        (
            json!({"type": "surface", "plate": "AB", "p": 1, "direction": "normal", "projected": true}),
            "cannot be `projected`",
        ),
        (json!({"type": "knife-edge", "plate": "AB", "w": 1, "x": -1}), "off the span"),
        (json!({"type": "line", "joint": "A"}), "needs `w` or `m`"),
        (json!({"type": "line", "joint": ["A", "A"], "w": 1}), "`A` is listed twice"),
        (json!({"type": "line", "joint": "A", "w": 1, "direction": "normal"}), "no normal"),
        (json!({"type": "joint", "joint": "A", "x": 5}), "it needs `Fx`"),
        (json!({"type": "joint", "joint": "A", "x": [5, 6], "Fz": 1}), "`x` is one value"),
        (
            json!({"type": "joint", "joint": "A", "x": 5, "length": -1, "Fz": 1}),
            "may not be negative",
        ),
        (json!({"type": "joint", "joint": "A", "x": 19, "length": 4, "Fz": 1}), "its end is at 21"),
        (json!({"type": "axle", "x": 5, "y": 0, "weight": 1}), "off the deck"),
        (
            json!({"type": "axle", "x": 5, "y": 0, "gauge": -1, "weight": 1}),
            "`gauge` may not be negative",
        ),
        (
            json!({"type": "axle", "x": 5, "y": 0, "gauge": 1, "weight": -1}),
            "`weight` must be positive",
        ),
        (
            json!({"type": "axle", "x": [5, 6], "y": 0, "gauge": 1, "weight": [1]}),
            "1 entries for 2 axles",
        ),
    ];
    for (load, words) in faults {
        refuses(&strip(json!([load])), &["case `a`, load 1", words]);
    }
    let pull =
        |joint: &str, force: f64| json!({"type": "joint", "joint": joint, "x": 5, "Fx": force});
    refuses(
        &strip(json!([pull("A", 1.0), pull("B", -1.0)])),
        &["case `a`", "`Fx` on joint `A` sums to 1"],
    );
    refuses(
        &strip(json!([{"type": "point"}])),
        &["cases[0].loads[0].type", "unknown value `point`"],
    );
}

#[test]
fn bad_cases_stations_or_harmonics() {
    refuses_changes(
        example("bent"),
        vec![
            ("/cases", json!([]), &["no `cases`"]),
            ("/cases/1/name", json!("dead"), &["case `dead` is given twice"]),
            ("/stations", json!([65]), &["`stations`", "off the span"]),
            ("/stations", json!([]), &["`stations`", "empty"]),
            ("/across", json!(0), &["`across`"]),
            ("/harmonics", json!(0), &["`harmonics` must be at least 1"]),
            ("/harmonics", json!(2), &["too few to tell 3"]),
        ],
    );
    Shell::new()
        .refuses("plates --example | plates --harmonics 100001", &["past the limit of 100000"]);
}

#[test]
fn sizes_past_their_limits() {
    let diaphragms = |count: u32| -> Value {
        (1..=count)
            .map(|id| json!({"id": id, "x": f64::from(id) / 2.0, "thickness": 0.1}))
            .collect()
    };
    let cases = |count: u32| -> Value {
        (0..count).map(|name| json!({"name": name, "loads": [{"type": "self-weight"}]})).collect()
    };
    refuses_changes(
        example("box"),
        vec![
            ("/across", json!(u64::MAX), &["`across`", "past the limit"]),
            ("/across", json!(10_000), &["results of one case", "past the limit"]),
            ("/diaphragms", diaphragms(400), &["interaction equations", "past the limit"]),
            ("/cases", cases(10_001), &["cases are past the limit"]),
        ],
    );
    let wide = changed(example("box"), "/box/cells", json!(400));
    refuses(&wide, &["tied freedoms", "past the limit"]);
    refuses(&changed(wide, "/cases", cases(900)), &["loads on single joints", "past the limit"]);
}

#[test]
fn what_rounding_would_swamp() {
    let model = strip(json!([{"type": "self-weight"}]));
    refuses(&changed(model.clone(), "/span", json!(1e4)), &["too slender"]);
    refuses(&changed(model.clone(), "/span", json!(1e-200)), &["`span` is too small"]);
    let mut absurd = changed(model.clone(), "/span", json!(1e-50));
    absurd["materials"]["c"]["E"] = json!(1e50);
    absurd["plates"][0]["thickness"] = json!(1e50);
    refuses(&absurd, &["overflows"]);
    let pier = |id: u32| json!({"id": id, "x": 9.0 + f64::from(id) / 500.0, "thickness": 0.001, "supported": true});
    let crowded = changed(model.clone(), "/diaphragms", (0..8).map(pier).collect());
    refuses(&changed(crowded, "/harmonics", json!(8)), &["singular"]);
    // Every pivot passes, but the roundings of a thousand joints add up to a fifth of the deflection.
    let mut shredded = changed(model, "/span", json!(10));
    shredded["joints"] =
        (0..=1000).map(|id| json!({"id": id, "y": f64::from(id) / 1e3, "z": 0})).collect();
    let between = |id: u32| plate(&id.to_string(), &id.to_string(), &(id + 1).to_string());
    shredded["plates"] = (0..1000).map(between).collect();
    refuses(&shredded, &["rounding would swamp"]);
}
