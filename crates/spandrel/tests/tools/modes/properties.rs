//! What theory demands of any structure's modes, and of its second-order results.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{FIRST, assert_all_near, column};
use crate::random::{Spelling, frames, seeded};
use crate::refusals::{changed, one_case};
use crate::shell::{Shell, Table, assert_near};
use crate::space::random::{SpaceFrame, space_frames};

/// Two legs and a beam in space, with a point load on the beam.
#[derive(Clone, Debug)]
struct Portal {
    /// Of the corners.
    places: [[f64; 3]; 2],
    taper: f64,
    shear: Option<f64>,
    load_at: f64,
}

fn portals() -> impl Strategy<Value = Portal> {
    let corner = |x: f64| [x - 1.0..x + 1.0, -1.0..1.0, 4.0..8.0];
    ([corner(0.0), corner(12.0)], 1.0..3.0, prop::option::of(4e5..4e6), 0.1..0.9)
        .prop_map(|(places, taper, shear, load_at)| Portal { places, taper, shear, load_at })
}

impl Portal {
    /// Each member is drawn in parts that end at the `cuts`.
    fn written(&self, cuts: &[f64]) -> Shell {
        let corners = [[0.0; 3], self.places[0], self.places[1], [12.0, 0.0, 0.0]];
        let (mut nodes, mut members, mut sections) =
            (vec![json!({"id": 0, "x": 0, "y": 0})], Vec::new(), json!({}));
        let mut loads = vec![json!({"type": "self-weight"})];
        for (side, ends) in corners.windows(2).enumerate() {
            let length =
                (0..3).map(|axis| (ends[1][axis] - ends[0][axis]).powi(2)).sum::<f64>().sqrt();
            for part in [&[0.0], cuts, &[1.0]].concat().windows(2) {
                let (id, [x, y, z]) = (
                    nodes.len(),
                    [0, 1, 2].map(|axis| ends[0][axis] + part[1] * (ends[1][axis] - ends[0][axis])),
                );
                let rigidity = [part[0], part[1]].map(|own| 1e5 * (1.0 + own * (self.taper - 1.0)));
                sections[format!("s{id}")] =
                    json!({"EA": 4e6, "EI": rigidity, "EIh": 6e4, "GJ": 4e4, "weight": 20});
                self.shear.inspect(|own| sections[format!("s{id}")]["GAs"] = json!(own));
                nodes.push(json!({"id": id, "x": x, "y": y, "z": z}));
                members
                    .push(json!({"id": id, "from": id - 1, "to": id, "section": format!("s{id}")}));
                if side == 1 && (part[0]..part[1]).contains(&self.load_at) {
                    loads.push(json!({"type": "point", "member": id, "x": (self.load_at - part[0]) * length, "P": -300}));
                }
            }
        }
        let supports = [0, members.len()]
            .map(|node| json!({"node": node, "fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}));
        let model = json!({
            "units": {"length": "m", "force": "kN"}, "type": "space",
            "sections": sections, "nodes": nodes, "members": members, "supports": supports
        });
        let shell = Shell::new();
        shell
            .write("m.json", model)
            .write("c.json", json!({"cases": [{"name": "a", "loads": loads}]}));
        shell.output(&format!("{FIRST} -o first.json"));
        shell
    }
}

fn buckling_factor(shell: &Shell, case: &str) -> Option<f64> {
    column(&shell.table(&format!("modes first.json --buckling {case} --count 1")), "factor")
        .first()
        .copied()
}

/// Writes `second.json`, at a share of the buckling load of case `forces`.
fn softened(frame: &SpaceFrame, spelling: Spelling, share: f64) -> Shell {
    let shell = Shell::new();
    shell.write("m.json", frame.model(spelling, 0.0)).write("c.json", frame.cases(spelling, 0.0));
    shell.output(&format!("{FIRST} -o first.json"));
    let reversed = buckling_factor(&shell, "forces=-1").unwrap_or(1e4);
    let factor = share * buckling_factor(&shell, "forces").unwrap_or(1e4).min(reversed);
    shell.output(&format!("stiffness first.json --second-order forces={factor} -o second.json"));
    shell
}

/// Row for row, within a share of each effect's largest.
#[track_caller]
fn assert_alike(one: &Table, other: &Table, share: f64) {
    assert_eq!(one.0.len(), other.0.len());
    let size = |is_small: bool| {
        one.0
            .iter()
            .filter(|own| (own.text("effect") == "deflection") == is_small)
            .map(|own| own.number("value").abs())
            .fold(1e-9, f64::max)
    };
    let sizes = [size(false), size(true)];
    for (row, other) in one.0.iter().zip(&other.0) {
        assert_near(
            other.number("value"),
            row.number("value"),
            share * sizes[usize::from(row.text("effect") == "deflection")],
        );
    }
}

proptest! {
    #![proptest_config(seeded(5))]

    #[test]
    fn cutting_members_changes_no_frequency_factor_or_reaction(portal in portals(), cut in 0.05..0.45) {
        let [whole, parts] = [portal.written(&[]), portal.written(&[cut, 0.5, 0.93])];
        for (flags, name) in [("--mass a", "frequency"), ("--buckling a --count 4", "factor")] {
            let [one, other] = [&whole, &parts].map(|own| column(&own.table(&format!("modes first.json {flags}")), name));
            assert_all_near(&one, &other, 2e-6);
        }
        let factor = 0.7 * buckling_factor(&whole, "a").unwrap();
        let [one, other] = [whole, parts].map(|own| own.table(&format!("stiffness first.json --second-order a={factor} | displace | forces --node 0")));
        assert_alike(&one, &other, 1e-6);
    }

    /// The square of the lowest frequency is concave in the load, so near buckling it falls in proportion to what is left.
    #[test]
    fn a_frequency_falls_to_zero_as_its_case_nears_buckling(portal in portals()) {
        let shell = portal.written(&[]);
        let factor = buckling_factor(&shell, "a").unwrap();
        let [free, near, nearer] = [1.0, 1e-3, 1e-5].map(|left| {
            shell.table(&format!("stiffness first.json --second-order a={} | modes --count 1", factor * (1.0 - left))).0[0].number("frequency")
        });
        assert!(near < 0.2 * free);
        assert_near(nearer / near, 0.1, 2e-3);
        shell.refuses(&format!("stiffness first.json --second-order a={}", factor * 1.001), &["buckling factor is 0.999"]);
    }

    #[test]
    fn shapes_are_orthogonal_in_mass(portal in portals()) {
        let stream = portal.written(&[]).output("props m.json | modes --count 6 --stations 200 --only");
        let weighted = |line: &str| {
            let (mode, mut values): (Value, _) = (serde_json::from_str(line).unwrap(), Vec::new());
            for (member, effect) in mode["members"].as_array().unwrap().iter().flat_map(|own| ["ux", "uy", "uz"].map(|effect| (own, effect))) {
                let simpson = |station: usize| if station.is_multiple_of(200) { 1.0 } else { 2.0 + 2.0 * (station % 2) as f64 };
                let own = member["effects"][effect].as_array().unwrap().iter().enumerate();
                values.extend(own.map(|(station, value)| value.as_f64().unwrap() * (simpson(station) * member["length"].as_f64().unwrap()).sqrt()));
            }
            values
        };
        let shapes: Vec<Vec<f64>> = stream.lines().skip(1).map(weighted).collect();
        let product = |one: usize, other: usize| shapes[one].iter().zip(&shapes[other]).map(|(a, b)| a * b).sum::<f64>();
        for (one, other) in (0..6).flat_map(|one| (0..one).map(move |other| (one, other))) {
            assert_near(product(one, other) / (product(one, one) * product(other, other)).sqrt(), 0.0, 1e-6);
        }
    }

    #[test]
    fn next_to_no_axial_force_gives_first_order_results(frame in space_frames(), share in prop_oneof![Just(0.0), Just(1e-10)]) {
        let shell = softened(&frame, Spelling::default(), share);
        assert_alike(&shell.table(FIRST), &shell.table("displace second.json | forces"), 1e-8);
        assert_alike(&shell.table("influence first.json --at 0.3"), &shell.table("influence second.json --at 0.3"), 1e-7);
    }

    #[test]
    fn modes_do_not_depend_on_units_numbering_or_direction(frame in space_frames()) {
        let spellings = [Spelling::default(), Spelling { inches_and_pounds: true, lists_backward: true, members_turned: true }];
        let [one, other] = spellings.map(|own| column(&softened(&frame, own, 0.8).table("modes second.json --count 4"), "frequency"));
        assert_all_near(&one, &other, 2e-6);
    }

    #[test]
    fn second_order_placements_give_their_extremes(frame in frames(), members_turned in any::<bool>()) {
        let model = frame.model(Spelling { members_turned, ..Spelling::default() });
        let (member, node) = (model["deck"][0].as_str().unwrap().to_owned(), &model["members"][0]["to"]);
        let loads = json!([
            {"type": "uniform", "member": "deck", "w": -3, "direction": "x"}, {"type": "joint", "node": node, "Fy": -9},
            {"type": "point", "member": member, "x": 1.1, "P": -20, "direction": "x"}
        ]);
        let shell = Shell::new();
        shell.write("m.json", &model).write("c.json", one_case(loads));
        assert_placements_give_extremes(&shell, &member);
    }
}

#[test]
fn second_order_placements_in_space_give_their_extremes() {
    let mut arch = changed(crate::space::example("tied-arch"), "/floor_beams", json!(false));
    let tie = arch["members"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .find(|own| own["id"] == "S-tie2")
        .unwrap();
    tie["roll"] = json!(20);
    let section = tie["section"].as_str().unwrap().to_owned();
    (arch["sections"][&section]["GAs"], arch["sections"][&section]["GAsh"]) =
        (json!("90000 kip"), json!("70000 kip"));
    let shell = Shell::new();
    shell.write("m.json", arch).write("c.json", one_case(json!([{"type": "self-weight"}])));
    assert_placements_give_extremes(&shell, "S-tie2");
}

/// The lines come by reciprocity, and the forces of their placements from the loads themselves.
fn assert_placements_give_extremes(shell: &Shell, member: &str) {
    shell.output(&format!("{FIRST} -o first.json"));
    let factor = 0.8 * buckling_factor(shell, "a").unwrap_or(1e3);
    shell.output(&format!(
        "stiffness first.json --second-order a={factor} | grep -v '\"kind\":\"load' > bare.json"
    ));
    let places = format!("--member {member} --at 0,0.37,1");
    let envelope = format!("influence bare.json {places} | envelope --live hl93");
    shell.output(&format!("{envelope} --as-cases -o placed.json"));
    let statics =
        shell.table(&format!("loads bare.json --cases placed.json | displace | forces {places}"));
    for row in &shell.table(&envelope).0 {
        let (at, effect) = (row.text("at"), row.text("effect"));
        for extreme in ["max", "min"] {
            let case = format!("hl93: {extreme} {effect} at member {member} at {at}");
            let found = statics.0.iter().find(|own| {
                [own.text("case"), own.text("at"), own.text("effect")] == [&case, at, effect]
            });
            let size = row.number("max") - row.number("min")
                + if effect == "deflection" { 1e-4 } else { 1.0 };
            assert_near(found.unwrap().number("value"), row.number(extreme), 1e-5 * size);
        }
    }
}
