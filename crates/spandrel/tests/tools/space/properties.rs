//! What theory demands of any space frame.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::random::{SpaceFrame, Vector, space_frames, turned};
use super::{ALL, FORCES, cantilever, forces};
use crate::grid_properties::grillages;
use crate::random::{Spelling, frames, seeded};
use crate::refusals::changed;
use crate::shell::{Row, Shell, Table, assert_near};

const JOINT_FORCES: [&str; 6] = ["Fx", "Fy", "Fz", "Mx", "My", "Mz"];

fn written(frame: &SpaceFrame, spelling: Spelling, turn: f64) -> Shell {
    let shell = Shell::new();
    shell.write("m.json", frame.model(spelling, turn)).write("c.json", frame.cases(spelling, turn));
    shell
}

fn expanded(model: &Value) -> Value {
    let mut record: Value =
        serde_json::from_str(&Shell::new().write("m.json", model).output("props m.json")).unwrap();
    record
        .as_object_mut()
        .unwrap()
        .retain(|key, _| !["kind", "version", "fingerprint", "typed"].contains(&&**key));
    record
}

fn query(row: &Row, effect: &str) -> String {
    let keys = ["case", "live", "member", "node", "at", "load_node"]
        .into_iter()
        .filter_map(|key| Some(format!("{key}={}", row.0.get(key)?)));
    format!("{} effect={effect}", keys.collect::<Vec<_>>().join(" "))
}

/// Each row of `one`, by the effect and sign that `other` has for it, if any.
#[track_caller]
fn assert_same(
    one: &Table,
    other: &Table,
    column: &str,
    share: f64,
    counterpart: impl Fn(&Row) -> Option<(&str, f64)>,
) {
    let size = |row: &Row| {
        let is_small = |own: &Row| own.text("effect") == "deflection";
        one.0
            .iter()
            .filter(|own| is_small(own) == is_small(row))
            .map(|own| own.number(column).abs())
            .fold(1e-6, f64::max)
    };
    let pairs: Vec<_> = one.0.iter().filter_map(|row| Some((row, counterpart(row)?))).collect();
    assert!(!pairs.is_empty());
    for (row, (effect, sign)) in pairs {
        assert_near(
            sign * other.row(&query(row, effect)).number(column),
            row.number(column),
            share * size(row),
        );
    }
}

fn itself(row: &Row) -> Option<(&str, f64)> {
    Some((row.text("effect"), 1.0))
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn reactions_balance_the_loads(frame in space_frames()) {
        let (table, model) = (written(&frame, Spelling::default(), 0.0).table(FORCES), expanded(&frame.model(Spelling::default(), 0.0)));
        let mut all = frame.applied();
        for support in model["supports"].as_array().unwrap() {
            let node = model["nodes"].as_array().unwrap().iter().find(|own| own["id"] == support["node"]).unwrap();
            let own = JOINT_FORCES.map(|effect| table.rows(&format!("case=forces node={} effect={effect}", node["id"].as_str().unwrap())).first().map_or(0.0, |row| row.number("value")));
            let [plan, slope] = [0, 1].map(|own| support["angle"][own].as_f64().or(support["angle"].as_f64().filter(|_| own == 0)).unwrap_or(0.0));
            let (sin, cos) = slope.to_radians().sin_cos();
            let global = |own: &[f64]| turned([cos * own[0] - sin * own[2], own[1], sin * own[0] + cos * own[2]], plan);
            all.push([["x", "y", "z"].map(|axis| node[axis].as_f64().unwrap_or(0.0)), global(&own[..3]), global(&own[3..])]);
        }
        for (axis, next, last) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let turning = |[place, force, moment]: &[Vector; 3]| moment[axis] + place[next] * force[last] - place[last] * force[next];
            assert_near(all.iter().map(|own| own[1][axis]).sum(), 0.0, 1e-6);
            assert_near(all.iter().map(turning).sum(), 0.0, 1e-5);
        }
    }

    #[test]
    fn displacements_are_reciprocal(frame in space_frames(), one in 0..6usize, other in 0..6usize) {
        let case = |name: &str, node: &str, slot: usize| json!({"name": name, "loads": [{"type": "joint", "node": node, JOINT_FORCES[slot]: 1}]});
        let shell = written(&frame, Spelling::default(), 0.0);
        shell.write("c.json", json!({"cases": [case("a", "n1", one), case("b", "n2", other)]}));
        let table = shell.table("props m.json | stiffness | loads --cases c.json | displace");
        let moved = |case: &str, node: &str, slot: usize| table.value(&format!("case={case} node={node} effect={}", ALL[slot]));
        assert_near(moved("a", "n2", other), moved("b", "n1", one), 1e-12);
    }

    #[test]
    fn units_numbering_a_turn_and_the_solver_change_nothing(frame in space_frames(), turn in -180.0..180.0) {
        let narrowed = format!("{FORCES} --at 0,0.6 --units m,kN");
        let plain = written(&frame, Spelling::default(), 0.0).table(&narrowed);
        let respelled = Spelling { inches_and_pounds: true, lists_backward: true, members_turned: false };
        assert_same(&plain, &written(&frame, respelled, 0.0).table(&narrowed), "value", 1e-8, itself);
        let shell = written(&frame, Spelling::default(), turn);
        assert_same(&plain, &shell.table(&narrowed), "value", 1e-8, itself);
        assert_same(&plain, &shell.table(&narrowed.replace("displace", "python3 $SCRIPTS/displace.py")), "value", 1e-8, itself);
    }

    #[test]
    fn a_member_drawn_the_other_way_changes_only_signs(frame in space_frames()) {
        let [one, other] = [false, true].map(|members_turned| written(&frame, Spelling { members_turned, ..Spelling::default() }, 0.0).table(&format!("{FORCES} --at 0.5")));
        assert_same(&one, &other, "value", 1e-8, |row| Some((row.text("effect"), if ["V", "Mh"].contains(&row.text("effect")) { -1.0 } else { 1.0 })));
    }

    #[test]
    fn a_surface_is_the_same_by_both_routes_and_by_loads_on_the_nodes(frame in space_frames()) {
        let shell = written(&frame, Spelling::default(), 25.0);
        let direct = shell.table("props m.json | stiffness | influence --at 0.3");
        let classic = shell.table("props m.json | stiffness | loads --influence | displace | forces | influence --at 0.3");
        let on_n2 = Table(direct.rows("load_node=n2").into_iter().cloned().collect());
        assert_same(&on_n2, &classic, "value", 1e-8, itself);
        shell.write("c.json", json!({"cases": [{"name": "a", "loads": [{"type": "joint", "node": "n2", "Fz": -1}]}]}));
        let mut statics = shell.table(&format!("{FORCES} --at 0.3"));
        statics.0.iter_mut().for_each(|row| _ = row.0.remove("case"));
        assert_same(&statics, &on_n2, "value", 1e-8, itself);
    }

    #[test]
    fn an_upright_model_is_its_frame(frame in frames()) {
        let (plane, cases) = (frame.model(Spelling::default()), frame.cases(Spelling::default()));
        let mut space = changed(expanded(&plane), "/type", json!("space"));
        for node in space["nodes"].as_array_mut().unwrap() {
            (node["z"], node["y"]) = (node["y"].clone(), json!(0));
        }
        for section in space["sections"].as_object_mut().unwrap().values_mut() {
            (section["EIh"], section["GJ"]) = (json!(1e5), json!(1e5));
        }
        for member in space["members"].as_array_mut().unwrap() {
            let hinges = member.as_object_mut().unwrap().remove("hinges").unwrap_or(json!([]));
            hinges.as_array().unwrap().iter().for_each(|end| member["releases"][end.as_str().unwrap()] = json!(["ry"]));
        }
        let rename = |own: &Value| own.to_string().replace("\"uy\"", "\"uz\"").replace("\"rz\"", "\"uy\",\"rx\",\"ry\",\"rz\"");
        space["supports"] = serde_json::from_str(&rename(&space["supports"])).unwrap();
        space["deck"] = json!([space["deck"]]);
        let weight = cases["cases"][2]["loads"].clone();
        let is_backward = |id: &str| {
            let member = space["members"].as_array().unwrap().iter().find(|own| own["id"] == id).unwrap();
            let [from, to] = ["from", "to"].map(|end| space["nodes"].as_array().unwrap().iter().find(|own| own["id"] == member[end]).unwrap());
            let [run, rise] = ["x", "z"].map(|axis| to[axis].as_f64().unwrap() - from[axis].as_f64().unwrap());
            run < -1e-3 * rise.abs()
        };
        assert_same(&forces(plane, weight.clone()), &forces(space.clone(), weight), "value", 1e-8, |row| match row.text("effect") {
            "Fy" => Some(("Fz", 1.0)),
            "Mz" => Some(("My", -1.0)),
            own @ ("V" | "M") if is_backward(row.text("member")) => Some((own, -1.0)),
            own => Some((own, 1.0)),
        });
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn a_level_model_is_its_grid(grid in grillages()) {
        let mut space = changed(expanded(&grid), "/type", json!("space"));
        for section in space["sections"].as_object_mut().unwrap().values_mut() {
            (section["EIh"], section["EA"]) = (json!(1e5), json!(1e6));
        }
        space["supports"][0]["fix"] = json!(["ux", "uy", "uz", "rz"]);
        let chain = "props m.json | stiffness | influence --member G1-2,G2-3,X1-1 --node G1-3 --at 0.4,1 | envelope --live hl93 --live hs20";
        let [one, other] = [grid, space].map(|model| Shell::new().write("m.json", model).table(chain));
        ["max", "min"].into_iter().for_each(|column| assert_same(&one, &other, column, 1e-7, itself));
    }

    #[test]
    fn an_offset_is_a_very_stiff_arm_and_a_rigid_link(arm in prop::array::uniform3(0.2..1.0)) {
        let base = changed(cantilever(), "/supports", json!([{"node": "A", "fix": ALL}, {"node": "B", "fix": ["uy", "uz", "rx"]}]));
        let offset = changed(base.clone(), "/members/0/offsets", json!({"to": arm}));
        let mut linked = changed(base, "/members/0/to", json!("tip"));
        linked["nodes"].as_array_mut().unwrap().push(json!({"id": "tip", "x": 5.0 + arm[0], "y": arm[1], "z": arm[2]}));
        let mut stiff = changed(linked.clone(), "/sections/arm", json!({"EA": 1e12, "EI": 1e11, "EIh": 1e11, "GJ": 1e11}));
        stiff["members"].as_array_mut().unwrap().push(json!({"id": "arm", "from": "B", "to": "tip", "section": "arm"}));
        linked["links"] = json!([{"id": "arm", "from": "B", "to": "tip", "rigid": true}]);
        let loads = || json!([{"type": "uniform", "member": "AB", "w": -3}, {"type": "joint", "node": "B", "Fx": 9, "Mz": 4}]);
        let exact = forces(offset, loads());
        assert_same(&exact, &forces(linked, loads()), "value", 1e-9, itself);
        assert_same(&exact, &forces(stiff, loads()), "value", 1e-5, itself);
    }

    #[test]
    fn a_huge_radius_is_a_straight_deck(grid in grillages(), is_left: bool) {
        let curved = changed(grid.clone(), "/grillage/radius", json!(if is_left { 1e9 } else { -1e9 }));
        let chain = "props m.json | stiffness | influence --member G1-2,G2-3 --node G1-3 --at 0.4,1 --effect M,V,Fz | envelope --live hl93 --live lm1 --range 3,28";
        let [one, other] = [grid, curved].map(|model| Shell::new().write("m.json", model).table(chain));
        ["max", "min"].into_iter().for_each(|column| assert_same(&one, &other, column, 1e-4, itself));
    }
}
