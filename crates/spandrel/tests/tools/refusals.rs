//! Bad models and loads are refused, with the file, the place and the cause.

use serde_json::{Value, json};

use crate::shell::Shell;

const SOLVE: &str = "props m.json | stiffness | loads --cases c.json | displace | forces";

pub fn propped() -> Value {
    json!({
        "units": {"length": "m", "force": "kN"},
        "sections": {"s": {"E": "200 GPa", "A": 0.01, "I": 2e-4}},
        "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 6, "y": 0}, {"id": "C", "x": 10, "y": 0}],
        "members": [{"id": "AB", "from": "A", "to": "B", "section": "s"}, {"id": "BC", "from": "B", "to": "C", "section": "s"}],
        "supports": [{"node": "A", "fix": ["ux", "uy", "rz"]}, {"node": "C", "fix": ["uy"]}],
        "deck": ["AB", "BC"]
    })
}

pub fn grillage() -> Value {
    json!({
        "units": {"length": "ft", "force": "kip"},
        "sections": {"g": {"EI": 6e6, "GJ": 1e5}, "x": {"EI": 2e5, "GJ": 1e5}},
        "grillage": {"spans": [60], "girders": [0, 8, 16], "divisions": 4, "sections": {"girder": "g", "cross": "x"}},
        "roadway": [-2, 18]
    })
}

/// `model` with the value at a JSON pointer replaced or added; `null` takes a key out.
pub fn changed(mut model: Value, pointer: &str, value: Value) -> Value {
    let (parent, last) = pointer.rsplit_once('/').unwrap();
    match model.pointer_mut(parent).unwrap() {
        Value::Array(items) => items[last.parse::<usize>().unwrap()] = value,
        Value::Object(keys) if value.is_null() => drop(keys.remove(last)),
        parent => parent[last] = value,
    }
    model
}

pub fn one_case(loads: Value) -> Value {
    json!({"cases": [{"name": "a", "loads": loads}]})
}

pub fn refuses_models(model: fn() -> Value, faults: Vec<(&str, Value, &[&str])>) {
    let shell = Shell::new();
    for (pointer, value, words) in faults {
        shell.write("m.json", format!("{:#}", changed(model(), pointer, value)));
        shell.refuses("props m.json", &[words, &["m.json"]].concat());
    }
}

#[test]
fn a_bad_frame() {
    refuses_models(
        propped,
        vec![
            (
                "/members/1/hinge",
                json!(["to"]),
                &["line", "members[1]", "unknown key `hinge`", "nearest is `hinges`"],
            ),
            (
                "/sections/s/E",
                json!("200 kN"),
                &["section `s`", "`E`", "wrong dimension", "200 kN"],
            ),
            ("/nodes/1/x", json!("6 kip"), &["nodes[1].x", "wrong dimension"]),
            ("/units/force", json!("ton"), &["units.force", "ambiguous"]),
            ("/units", Value::Null, &["missing key `units`"]),
            ("/members/1/to", json!("CC"), &["member `BC`", "no node `CC`", "did you mean"]),
            ("/members/0/section", json!("t"), &["member `AB`", "no section `t`"]),
            ("/nodes/2/id", json!("A"), &["node `A` is given twice"]),
            ("/members/1/id", json!("AB"), &["member `AB` is given twice"]),
            ("/supports/1/node", json!("A"), &["node `A` is given twice"]),
            ("/nodes/2/x", json!("6000 mm"), &["member `BC` has zero length"]),
            ("/sections/s/I", json!(0), &["section `s`", "`I` must be positive"]),
            ("/sections/s/A", Value::Null, &["section `s` needs `EA`"]),
            ("/sections/s/EI", json!(5), &["`EI` or `I`, not both"]),
            ("/sections/s/As", json!(0.1), &["`As` needs `G`"]),
            ("/supports/1/springs", json!({"rz": -5}), &["node `C`", "must be positive"]),
            ("/supports/1/springs", json!({"uy": 5}), &["both fixed and on a spring"]),
            ("/deck", json!(["AB", "BC", "AB"]), &["`deck`", "`AB` is given twice"]),
            ("/members/1/from", json!("A"), &["`deck`", "turns back"]),
            ("/nodes/2", json!({"id": "C", "x": 6, "y": 3}), &["`deck`", "`BC` is vertical"]),
            ("/nodes/1/x", json!(1e300), &["nodes[1].x", "too large"]),
        ],
    );
}

#[test]
fn a_broken_deck_path() {
    let beam = json!({"units": propped()["units"], "sections": propped()["sections"], "beam": {"spans": [5, 5, 5], "section": "s"}});
    let shell = Shell::new();
    let model: Value =
        serde_json::from_str(&shell.write("b.json", beam).output("props b.json")).unwrap();
    shell.write("m.json", changed(model, "/deck", json!([1, 3])));
    shell.refuses("props m.json", &["m.json", "the path is broken", "member `3`", "node `2`"]);
}

#[test]
fn a_bad_varying_section() {
    refuses_models(
        propped,
        vec![
            (
                "/sections/s/I",
                json!([[0, 1], [0.6, 2], [0.4, 2], [1, 1]]),
                &["section `s`", "`I`", "out of order"],
            ),
            ("/sections/s/I", json!([[0, 1], [0.9, 2]]), &["must span 0 to 1"]),
            ("/sections/s/I", json!([[0.1, 1], [1, 2]]), &["must span 0 to 1"]),
            ("/sections/s/I", json!([1, 0, 1]), &["`I`", "reaches 0"]),
            ("/sections/s/I", json!([1, [1, 2]]), &["pairs alone"]),
            (
                "/sections/s",
                json!({"shape": "tee", "E": 1, "depth": [1, 0.1], "width": 2, "web": 0.3, "flange": 0.2}),
                &["no `depth` for the web"],
            ),
            (
                "/sections/s",
                json!({"shape": "circle", "E": 1, "width": 2}),
                &["`width` is no size of this shape"],
            ),
        ],
    );
}

#[test]
fn the_keys_of_the_other_structure() {
    refuses_models(
        propped,
        vec![
            ("/sections/s/GJ", json!(1), &["`GJ` has no place in a frame"]),
            ("/supports/1/fix", json!(["uz"]), &["a frame has no `uz`"]),
            ("/roadway", json!([0, 10]), &["`roadway` has no place in a frame"]),
        ],
    );
    refuses_models(
        grillage,
        vec![
            ("/sections/g/EA", json!(1), &["`EA` has no place in a grid"]),
            (
                "/overrides",
                json!({"supports": [{"node": "G1-0", "fix": ["uy"]}]}),
                &["a grid has no `uy`"],
            ),
            ("/type", json!("frame"), &["`grillage` makes a grid"]),
        ],
    );
}

#[test]
fn a_bad_grillage() {
    refuses_models(
        grillage,
        vec![
            ("/grillage/skew", json!(90), &["`skew` must be under 90"]),
            ("/grillage/skew", json!("-1.6 rad"), &["`skew` must be under 90"]),
            ("/grillage/girders", json!([0, 16, 8]), &["`girders` are out of order"]),
            ("/grillage/divisions", json!(0), &["`divisions`"]),
            ("/grillage/divisions", json!(1_000_000_000), &["past the limit"]),
            ("/grillage/sections/girder", json!(["g", "g"]), &["2 entries for 3 girders"]),
            (
                "/overrides",
                json!({"members": [{"id": "G9-1", "section": "x"}]}),
                &["no member `G9-1` to change"],
            ),
        ],
    );
}

#[test]
fn a_bad_load() {
    let shell = Shell::new();
    shell.write("m.json", propped());
    let faults: [(Value, &[&str]); 9] = [
        (
            json!({"type": "point", "member": "BC", "x": 4.001, "P": -1}),
            &["off member `BC`", "length is 4"],
        ),
        (json!({"type": "uniform", "member": "deck", "w": -1, "start": -1}), &["off member `AB`"]),
        (
            json!({"type": "uniform", "member": "AB", "w": -1, "start": 3, "end": 2}),
            &["must be before"],
        ),
        (json!({"type": "uniform", "member": "AB", "P": -1}), &["`P` is no key of this type"]),
        (
            json!({"type": "settlement", "node": "B", "uy": -0.01}),
            &["node `B` is not fixed in `uy`"],
        ),
        (json!({"type": "joint", "node": "B", "Fz": 1}), &["a frame has no `Fz`"]),
        (json!({"type": "temperature", "member": "AB", "change": 1}), &["no `alpha`"]),
        (json!({"type": "point", "member": "XY", "x": 1, "P": 1}), &["no member `XY`"]),
        (json!({"type": "point", "member": "AB", "P": 1}), &["missing key `x`"]),
    ];
    for (load, words) in faults {
        shell
            .write("c.json", one_case(json!([load])))
            .refuses(SOLVE, &[words, &["c.json", "case `a`, load 1"]].concat());
    }
}

#[test]
fn a_moment_on_a_fully_hinged_joint() {
    let model =
        changed(changed(propped(), "/members/1/hinges", json!(["to"])), "/deck", Value::Null);
    let shell = Shell::new();
    shell
        .write("m.json", model)
        .write("c.json", one_case(json!([{"type": "joint", "node": "C", "Mz": 1}])));
    shell.refuses(SOLVE, &["c.json", "node `C` cannot take the moment"]);
}

#[test]
fn a_load_along_a_beam_without_area() {
    let shell = Shell::new();
    shell.write("c.json", one_case(json!([{"type": "joint", "node": 2, "Fx": 1}])));
    shell.refuses(
        "props $TESTDATA/models/beam.json | loads --cases c.json",
        &["section `girder` needs `EA`"],
    );
}

#[test]
fn a_mechanism_in_any_units() {
    let shell = Shell::new();
    shell.write("c.json", one_case(json!([{"type": "joint", "node": "B", "Fy": -1}])));
    for (length, force) in [("m", "MN"), ("mm", "N"), ("in", "kip")] {
        let mut model = changed(propped(), "/units", json!({"length": length, "force": force}));
        model["sections"]["s"] = json!({"E": "200 GPa", "A": "0.01 m^2", "I": "2e-4 m^4"});
        model["nodes"] = json!([{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": "6.3 m", "y": "2.1 m"}, {"id": "C", "x": "10.2 m", "y": "3.4 m"}]);
        shell.write("m.json", changed(model.clone(), "/supports/0/fix", json!(["uy", "rz"])));
        shell.refuses(SOLVE, &["mechanism", "can move in `ux`"]);
        // Three hinges in a line.
        model["supports"] =
            json!([{"node": "A", "fix": ["ux", "uy"]}, {"node": "C", "fix": ["ux", "uy"]}]);
        shell.write("m.json", changed(model, "/members/0/hinges", json!(["to"])));
        for script in [
            SOLVE,
            "props m.json | stiffness | influence",
            "props m.json | stiffness --flexibility",
        ] {
            shell.refuses(script, &["mechanism", "node `B` can move in `uy`"]);
        }
    }
}

#[test]
fn a_selection_that_is_not_there() {
    let shell = Shell::new();
    shell.write("m.json", propped());
    for (flags, word) in [
        ("--member X", "no member `X`"),
        ("--effect T", "no effect `T`"),
        ("--at 1.5", "from 0 to 1"),
        ("--stations 99999", "past the limit"),
    ] {
        shell.refuses(&format!("props m.json | stiffness | influence {flags}"), &[word]);
    }
}
