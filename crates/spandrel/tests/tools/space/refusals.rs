//! What is refused, by name.

use serde_json::{Value, json};

use super::{ALL, FORCES, cantilever, example};
use crate::refusals::{changed, grillage, one_case, propped, refuses_models};
use crate::shell::Shell;

const TRAFFIC: &str =
    "props m.json | stiffness | influence --at 0.5 --effect M | envelope --live hl93";

fn link(keys: Value) -> Value {
    json!([crate::phases::with(json!({"id": "pad", "from": "A", "to": "B"}), keys)])
}

#[test]
fn members_and_sections_that_cannot_be() {
    refuses_models(
        cantilever,
        vec![
            ("/sections/s/EIh", json!(null), &["`s`", "`EIh`"]),
            ("/sections/s/GJ", json!(null), &["`s`", "`GJ`"]),
            ("/sections/s/EA", json!(null), &["`s`", "`EA`"]),
            (
                "/members/0/releases",
                json!({"from": ["ux"], "to": ["ux"]}),
                &["`AB`", "move in `ux`"],
            ),
            (
                "/members/0/releases",
                json!({"from": ["uz"], "to": ["uz"]}),
                &["`AB`", "move in `uz`"],
            ),
            (
                "/members/0/releases",
                json!({"from": ["uy", "rz"], "to": ["rz"]}),
                &["`AB`", "move in `uy`"],
            ),
            ("/members/0/offsets", json!({"from": [0, 1]}), &["`AB`", "3 lengths"]),
            ("/members/0/offsets", json!({"from": [5, 0, 0]}), &["`AB`", "zero length"]),
            ("/supports/0/angle", json!([1, 2, 3]), &["`angle`"]),
        ],
    );
    refuses_models(
        propped,
        vec![
            ("/nodes/1/z", json!(2), &["`B`", "`z` has no place in a frame"]),
            ("/members/0/roll", json!(30), &["`AB`", "`roll`"]),
            ("/members/0/releases", json!({"to": ["rx"]}), &["`AB`", "no `rx`"]),
            (
                "/members/0/offsets",
                json!({"to": [0.5, 0]}),
                &["`AB`", "`offsets` must be vertical"],
            ),
            ("/supports/1/angle", json!([10, 5]), &["`angle`", "space frame"]),
            ("/radius", json!(100), &["`radius` has no place"]),
            ("/floor_beams", json!(true), &["`floor_beams` has no place"]),
        ],
    );
    refuses_models(
        grillage,
        vec![(
            "/overrides",
            json!({"members": [{"id": "X1-1", "truss": true}]}),
            &["`X1-1`", "`truss`"],
        )],
    );
}

#[test]
fn links_that_cannot_be() {
    let held = || {
        changed(
            cantilever(),
            "/supports",
            json!([{"node": "A", "fix": ALL}, {"node": "B", "fix": ["uz"]}]),
        )
    };
    let twice =
        json!([link(json!({"fix": ["uy"]}))[0], link(json!({"id": "again", "fix": ["uy"]}))[0]]);
    refuses_models(
        held,
        vec![
            ("/links", link(json!({"fix": ["uz"]})), &["`pad`", "already fix its `uz`"]),
            ("/links", twice, &["`again`", "already fix its `uy`"]),
            ("/links", link(json!({})), &["`pad`", "needs `fix`"]),
            ("/links", link(json!({"to": "A", "rigid": true})), &["`pad`", "to itself"]),
            ("/links", link(json!({"to": "Z", "rigid": true})), &["`pad`", "`Z`"]),
            ("/links", link(json!({"rigid": true, "fix": ["ux"]})), &["`pad`", "`rigid`"]),
            (
                "/links",
                link(json!({"fix": ["ux"], "springs": {"ux": 5}})),
                &["`pad`", "both fixed"],
            ),
            ("/links", link(json!({"id": "AB", "fix": ["ux"]})), &["`AB`"]),
        ],
    );
}

#[test]
fn templates_that_cannot_be() {
    refuses_models(
        || example("curved"),
        vec![
            ("/grillage/radius", json!(13.5), &["girder 4", "centre of the curve"]),
            ("/grillage/radius", json!(0), &["`radius` may not be 0"]),
            ("/grillage/skew", json!([0, 85, 0]), &["girder 3", "misses it"]),
            ("/grillage/skew", json!([0, 20]), &["`skew`", "support lines"]),
            ("/radius", json!(300), &["in the `grillage`"]),
            ("/type", json!("space"), &["grillage"]),
        ],
    );
    refuses_models(
        grillage,
        vec![("/grillage/skew", json!([70, -70]), &["cross before they reach girder 3"])],
    );
    refuses_models(
        || example("truss"),
        vec![
            ("/truss/panels", json!(1), &["2 `panels`"]),
            ("/truss/panels", json!(4.5), &["count"]),
            ("/truss/panels", json!([20, 20]), &["without one"]),
            ("/truss/depth", json!([20, 25]), &["`depth`", "7"]),
            ("/truss/depth", json!(-3), &["depth"]),
            ("/truss/sections/vertical", json!(null), &["`vertical`"]),
            ("/truss/web", json!("prat"), &["pratt"]),
            ("/truss/joints", json!("rigid"), &["`EI`"]),
        ],
    );
    let coarse = changed(example("curved"), "/grillage/divisions", json!(3));
    Shell::new().write("m.json", coarse).warns("props m.json", &["chord", "5°"]);
}

#[test]
fn floors_that_cannot_be() {
    refuses_models(
        || example("tied-arch"),
        vec![
            ("/deck/1", json!(["N-tie1", "N-tie2"]), &["equally many nodes"]),
            ("/members/37/to", json!("N4"), &["`floor_beams`", "`S3`", "`N3`"]),
            ("/deck/1", json!(["N-hanger1"]), &["`N-hanger1` is vertical"]),
            ("/support_lines", json!([["N3", "S3"]]), &["line 1", "order of the `deck`"]),
        ],
    );
    refuses_models(cantilever, vec![("/stringers", json!(true), &["need a `deck`"])]);
}

#[test]
fn loads_that_cannot_be() {
    let pinned =
        || changed(cantilever(), "/members/0/releases", json!({"from": ["rx"], "to": ["rx"]}));
    let torque = json!({"type": "moment", "member": "AB", "x": 2, "M": 1, "direction": "local-x"});
    for (model, load, words) in [
        (pinned(), torque.clone(), &["`AB`", "torque"][..]),
        (pinned(), json!({"type": "joint", "node": "B", "Mx": 1}), &["`B`"]),
        (
            cantilever(),
            json!({"type": "fixed-end", "member": "AB", "from": [0, 1, 2], "to": [0, 1, 2]}),
            &["`from`"],
        ),
        (cantilever(), json!({"type": "settlement", "node": "B", "uz": 1}), &["`B`", "`uz`"]),
        (propped(), torque, &["`direction`", "space frame"]),
        (
            propped(),
            json!({"type": "point", "member": "AB", "x": 2, "P": 1, "direction": "local-z"}),
            &["local-z"],
        ),
        (
            propped(),
            json!({"type": "temperature", "member": "AB", "gradient_h": 1}),
            &["`gradient_h`"],
        ),
    ] {
        Shell::new()
            .write("m.json", model)
            .write("c.json", one_case(json!([load])))
            .refuses(FORCES, &[words, &["c.json"]].concat());
    }
}

#[test]
fn traffic_that_cannot_run() {
    let fanned = || changed(grillage(), "/grillage/skew", json!([30, -30]));
    let arch = || changed(example("tied-arch"), "/floor_beams", json!(null));
    for (model, flags, words) in [
        (changed(fanned(), "/roadway", json!([-2, 60])), "", &["cross where traffic runs"][..]),
        (changed(example("curved"), "/roadway", json!([-15, 300])), "", &["centre of the curve"]),
        (changed(arch(), "/radius", json!(500)), "", &["one offset", "`S1`"]),
        (
            changed(arch(), "/support_lines", json!([["S2", "N4"], ["S3", "N3"]])),
            "",
            &["meet or cross", "`N3`"],
        ),
        (example("curved"), "--distribution", &["`--distribution`", "straight deck"]),
        (fanned(), "--distribution", &["`--distribution`", "parallel"]),
        (arch(), "--distribution", &["`--distribution`", "space frame"]),
        (example("truss"), "--girder interior", &["line girder"]),
    ] {
        Shell::new().write("m.json", model).refuses(&format!("{TRAFFIC} {flags}"), words);
    }
}
