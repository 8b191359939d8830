//! What is refused, by name.

use serde_json::json;

use super::{FIRST, pushed, strut};
use crate::refusals::{changed, grillage, one_case};

#[test]
fn a_mechanism_and_a_model_without_mass() {
    pushed(changed(strut(), "/supports/0/fix", json!(["uy"])))
        .refuses("props m.json | modes", &["mechanism", "`ux`"]);
    pushed(changed(strut(), "/sections/s/weight", json!(null)))
        .refuses("props m.json | modes", &["no mass", "`weight`"]);
}

#[test]
fn loads_that_are_no_mass() {
    let (shell, modes) = (pushed(strut()), "props m.json | loads --cases c.json | modes --mass");
    shell.refuses(&format!("{modes} b"), &["`b`"]);
    shell.refuses(&format!("{modes} a,a"), &["`a`", "twice"]);
    for (load, words) in [
        (json!({"type": "joint", "node": "B", "Fy": 1}), ["upward", "`B`"]),
        (json!({"type": "uniform", "member": "AB", "w": -1, "w_end": 1}), ["upward", "`AB`"]),
        (
            json!({"type": "fixed-end", "member": "AB", "from": [0, 5, 10], "to": [0, 5, -10]}),
            ["`fixed-end`", "`AB`"],
        ),
    ] {
        shell.write("c.json", one_case(json!([load]))).refuses(&format!("{modes} a"), &words);
    }
    shell.write("c.json", one_case(json!([{"type": "self-weight"}])));
    shell.refuses(
        "props m.json | loads --cases c.json | sed 's/self_weight/other/' | modes --mass a",
        &["twice", "`loads` again"],
    );
    for flags in ["--mass a --buckling a", "--mass a=x", "--count 0"] {
        assert_eq!(shell.run(&format!("modes {flags} </dev/null")).code, 2);
    }
}

#[test]
fn axial_forces_that_are_missing_or_past_buckling() {
    let shell = pushed(strut());
    for tool in ["modes --buckling", "stiffness --second-order"] {
        shell.refuses(&format!("props m.json | loads --cases c.json | {tool} a"), &["`forces`"]);
        shell.refuses(&format!("{FIRST} --effect M | {tool} a"), &["no N of member `AB`"]);
    }
    shell.refuses(&format!("{FIRST} | stiffness --second-order a=10000"), &["buckles", "0.49348"]);
    shell.refuses("props m.json | modes --effect M", &["no `M`", "`ux`"]);
    shell
        .write("m.json", grillage())
        .write("c.json", one_case(json!([{"type": "uniform", "member": "deck", "w": -1}])));
    shell.refuses(&format!("{FIRST} | stiffness --second-order a"), &["grid", "axial"]);
    shell.refuses(&format!("{FIRST} | modes --buckling a"), &["grid", "axial"]);
}

/// Under 1 kN, the thin end's shear rigidity is the factor at which it buckles in shear alone.
#[test]
fn buckling_modes_past_a_shear_rigidity() {
    let shell = pushed(changed(strut(), "/sections/s/GAs", json!([2e4, 4e4])));
    let script = format!("{FIRST} | modes --buckling a");
    let message = shell.refusal(&script, &["`AB`", "shear rigidity", "at most"]);
    let (_, rest) = message.split_once("a factor of about ").unwrap();
    let factor: f64 = rest.split(',').next().unwrap().parse().unwrap();
    assert!((factor / 2e4 - 1.0).abs() < 1e-3, "{message}");
}

#[test]
fn second_order_with_phases() {
    let shell = pushed(changed(strut(), "/phases", json!([{"name": "one"}, {"name": "two"}])));
    shell.write("c.json", json!({"cases": [{"name": "a", "phase": "one", "loads": [{"type": "joint", "node": "B", "Fx": -1}]}]}));
    shell.refuses(&format!("{FIRST} | stiffness --second-order a"), &["phases", "add up"]);
    shell.refuses(
        &format!("{FIRST} | modes --buckling a --phase one"),
        &["no forces in phase `one`"],
    );
}

#[test]
fn a_mix_of_orders_or_states() {
    let shell = pushed(strut());
    shell.output(&format!(
        "{FIRST} -o first.json; influence first.json | envelope --live hs20 --only -o live.json"
    ));
    shell.output("stiffness first.json --second-order a=9 | displace | forces -o nine.json");
    shell.output("stiffness first.json --second-order a=8 | influence --only -o eight.json");
    for tool in ["combos --combo strength-1", "report", "modes"] {
        shell.refuses(
            &format!("{tool} nine.json live.json"),
            &["first-order and second-order", "live.json"],
        );
    }
    shell.refuses("envelope nine.json eight.json --live hs20", &["two different states"]);
    shell.refuses("stiffness nine.json", &["second order", "`--second-order`"]);
    shell.refuses(
        "grep -v '\"kind\":\"stiffness' nine.json | modes",
        &["`stiffness`", "axial forces"],
    );
    shell.refuses(
        "influence nine.json | envelope --live hs20 --peaks",
        &["`--peaks`", "first-order"],
    );
}
