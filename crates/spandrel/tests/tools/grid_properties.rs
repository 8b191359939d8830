//! What theory demands of varying members and of grids.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::frame_properties::assert_placements_give_extremes;
use crate::random::seeded;
use crate::refusals::{changed, one_case};
use crate::shell::{Shell, Table, assert_near};

const FORCES: &str = "props m.json | stiffness | loads --cases c.json | displace | forces";

fn forces(model: Value, loads: Value) -> Table {
    Shell::new().write("m.json", model).write("c.json", one_case(loads)).table(FORCES)
}

/// A 10 m beam of these sections end to end, clamped at the left and propped at the right.
fn propped(sections: Vec<Value>) -> Value {
    let count = sections.len();
    let nodes: Vec<_> = (0..=count)
        .map(|node| json!({"id": node, "x": 10.0 * node as f64 / count as f64, "y": 0}))
        .collect();
    let members: Vec<_> = (0..count)
        .map(|member| json!({"id": member, "from": member, "to": member + 1, "section": member}))
        .collect();
    json!({
        "units": {"length": "m", "force": "kN"},
        "sections": sections.into_iter().enumerate().map(|(name, section)| (name.to_string(), section)).collect::<serde_json::Map<_, _>>(),
        "nodes": nodes, "members": members, "deck": (0..count).collect::<Vec<_>>(),
        "supports": [{"node": 0, "fix": ["ux", "uy", "rz"]}, {"node": count, "fix": ["ux", "uy"]}]
    })
}

pub fn grillages() -> impl Strategy<Value = Value> {
    (prop::collection::vec(30.0..80.0, 1..3), prop::collection::vec(5.0..11.0, 2..5), -45.0..45.0, 2e4..2e6).prop_map(|(spans, spacings, skew, cross)| {
        let girders: Vec<f64> = (0..=spacings.len()).map(|girder| spacings[..girder].iter().sum()).collect();
        json!({
            "units": {"length": "ft", "force": "kip"},
            "sections": {"g": {"EI": 6e6, "GJ": 1e5}, "x": {"EI": cross, "GJ": 5e4}},
            "roadway": [-2.0, girders[spacings.len()] + 1.0],
            "grillage": {"spans": spans, "girders": girders, "skew": skew, "divisions": 3, "sections": {"girder": "g", "cross": "x"}}
        })
    })
}

/// The best of one to three lanes whose strips' centres are on a half-foot lattice, given what each centre is worth.
fn best_lanes(worth: &[f64], presence: &[f64]) -> f64 {
    // A 10 ft strip in a 12 ft lane: the least distance between centres is 10 ft, and 22 ft over three.
    let mut best: f64 = 0.0;
    for first in 0..worth.len() {
        best = best.max(presence[0] * worth[first]);
        for second in ((first + 20).max(24)..worth.len())
            .filter(|_| first + 24 < worth.len() && presence.len() > 1)
        {
            best = best.max(presence[1] * (worth[first] + worth[second]));
            let leaves_room =
                first + 48 < worth.len() && second + 24 < worth.len() && presence.len() > 2;
            for third in
                ((second + 20).max(first + 44).max(48)..worth.len()).filter(|_| leaves_room)
            {
                best = best.max(presence[2] * (worth[first] + worth[second] + worth[third]));
            }
        }
    }
    best
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_varying_member_is_the_limit_of_many_prismatic_ones(deep in 0.6..2.0f64, shallow in 0.4..0.6f64) {
        let section = |depth: Value| json!({"shape": "rectangle", "width": 0.4, "depth": depth, "E": 3e7, "nu": 0.2, "density": 25, "alpha": 1e-5});
        let loads = || json!([{"type": "self-weight"}, {"type": "temperature", "member": "deck", "change": 5, "gradient": 2}]);
        let results = |table: Table, middle: &str| {
            ["node=0 effect=Mz".to_owned(), "node=0 effect=Fx".to_owned(), format!("{middle} effect=deflection")].map(|query| table.value(&query))
        };
        let stepped = |count: usize| {
            let depth = |step: usize| shallow + (deep - shallow) * (1.0 - (step as f64 + 0.5) / count as f64).powi(2);
            results(forces(propped((0..count).map(|step| section(depth(step).into())).collect()), loads()), &format!("member={} at=0", count / 2))
        };
        let varying = results(forces(propped(vec![section(json!({"parabolic": [deep, shallow]}))]), loads()), "member=0 at=0.5");
        // The steps' error goes as their length squared, so Richardson's rule takes it out.
        for ((exact, coarse), fine) in varying.into_iter().zip(stepped(40)).zip(stepped(80)) {
            assert_near(exact, (4.0 * fine - coarse) / 3.0, 1e-5 * exact.abs());
        }
    }

    #[test]
    fn a_constant_list_is_the_prismatic_member(rigidity in 1e3..1e6f64, stations in 2..9usize) {
        let loads = || json!([{"type": "uniform", "member": 0, "w": -1, "w_end": -4, "start": 2}]);
        let table = |given: Value| forces(propped(vec![json!({"EI": given, "EA": 1e6})]), loads());
        prop_assert_eq!(table(vec![rigidity; stations].into()), table(rigidity.into()));
    }

    #[test]
    fn a_right_grids_girder_moments_sum_to_the_beams(grid in grillages(), x in 1.0..9.0) {
        let mut grid = changed(grid, "/grillage/skew", json!(0));
        // Twist in the cross members would carry a part of the moment.
        grid["sections"]["x"]["GJ"] = json!(0);
        let beam = json!({"units": grid["units"], "sections": {"g": {"EI": 1e6}}, "beam": {"spans": grid["grillage"]["spans"], "section": "g"}});
        let whole = forces(beam, json!([{"type": "point", "member": 1, "x": x, "P": -10}]));
        let girders = forces(grid, json!([{"type": "point", "member": "G1-1", "x": x, "P": -10}]));
        let rows = girders.rows("at=0.5 effect=M").into_iter().filter(|row| row.text("member").starts_with('G') && row.text("member").ends_with("-2"));
        assert_near(rows.map(|row| row.number("value")).sum(), whole.value("member=1 at=0.5 effect=M"), 1e-7);
    }

    #[test]
    fn a_surface_is_unit_loads_node_by_node(grid in grillages()) {
        let shell = Shell::new();
        let narrowing = "--member G2-2,X1-1 --at 0.4 --node G1-0 --effect T,V,M,deflection,Fz,rx";
        let surfaces = shell.write("m.json", grid).table(&format!("props m.json | stiffness | influence {narrowing}"));
        let long = shell.table(&format!("props m.json | stiffness | loads --influence | displace | forces | influence {narrowing}"));
        let nodes = surfaces.rows("effect=Fz").into_iter().map(|row| row.text("load_node"));
        let cases: Vec<_> = nodes.map(|node| json!({"name": node, "loads": [{"type": "joint", "node": node, "Fz": -1}]})).collect();
        let statics = shell.write("c.json", json!({"cases": cases})).table(&format!("{FORCES} {narrowing}"));
        prop_assert_eq!(surfaces.0.len(), statics.0.len());
        for (row, twin) in surfaces.0.iter().zip(&long.0) {
            let expected = statics.value(&format!("case={} member={} effect={}", row.text("load_node"), row.text("member"), row.text("effect")));
            [row, twin].into_iter().for_each(|row| assert_near(row.number("value"), expected, 1e-12 + 1e-8 * expected.abs()));
        }
    }

    #[test]
    fn a_thousandth_of_a_degree_of_skew_is_next_to_none(grid in grillages()) {
        let table = |skew: f64| forces(changed(grid.clone(), "/grillage/skew", json!(skew)), json!([{"type": "uniform", "member": "G1-2", "w": -1}]));
        for (skewed, right) in table(0.001).0.iter().zip(&table(0.0).0) {
            assert_near(skewed.number("value"), right.number("value"), 2e-3);
        }
    }

    #[test]
    fn lanes_as_static_cases_give_their_extremes(grid in grillages()) {
        assert_placements_give_extremes(Shell::new().write("m.json", grid), "--member G1-2,G2-3,X1-1 --at 0.5,1 --node G2-3", "--live hl93 --live hs20");
    }

    /// A roadway as narrow as one strip pins a lane, so the brute force needs no lane rules of ours.
    #[test]
    fn no_stepped_arrangement_of_lanes_beats_the_search(grid in grillages(), width in prop::sample::select(vec![14, 25, 31, 38])) {
        let shell = Shell::new();
        let extremes = |kerbs: [f64; 2]| {
            shell.write("m.json", changed(grid.clone(), "/roadway", json!(kerbs)));
            let table = shell.table("props m.json | stiffness | influence --member G2-2 --at 0.5 --effect V,M | envelope --live hs20");
            ["M", "V"].map(|effect| ["max", "min"].map(|extreme| table.row(&format!("effect={effect}")).number(extreme).abs())).concat()
        };
        let pinned: Vec<_> = (0..=2 * (width - 10)).map(|step| extremes([-2.0, 8.0].map(|y| y + f64::from(step) / 2.0))).collect();
        let searched = extremes([-2.0, f64::from(width - 2)]);
        for (index, found) in searched.iter().enumerate() {
            let worth: Vec<f64> = pinned.iter().map(|extremes| extremes[index]).collect();
            let stepped = best_lanes(&worth, &[1.0, 1.0, 0.9][..width as usize / 12]);
            let step_error = worth.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max) * f64::from(width / 12);
            prop_assert!(stepped <= found * 1.0005 && *found <= stepped + step_error + 1e-9, "{stepped} stepped, {found} found");
        }
    }
}
