//! Traffic on curved and uneven decks, on stringers and on floor beams.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{FORCES, example};
use crate::frame_properties::assert_placements_give_extremes;
use crate::grid_properties::grillages;
use crate::random::seeded;
use crate::refusals::changed;
use crate::shell::{Shell, assert_near};

/// A skew for each support line; and perhaps a radius, and stringers or floor beams.
fn uneven_decks() -> impl Strategy<Value = Value> {
    let radius = prop::option::weighted(0.7, prop_oneof![400.0..900.0, -900.0..-400.0]);
    let floor = prop::sample::select(vec![None, None, Some("stringers"), Some("floor_beams")]);
    (grillages(), prop::array::uniform3(-18.0..18.0), radius, floor).prop_map(
        |(mut grid, skews, radius, floor)| {
            let lines = grid["grillage"]["spans"].as_array().unwrap().len() + 1;
            (grid["grillage"]["skew"], grid["grillage"]["radius"]) =
                (json!(skews[..lines]), json!(radius));
            floor.into_iter().for_each(|key| grid[key] = json!(true));
            grid
        },
    )
}

fn load(keys: Value) -> Value {
    crate::phases::with(
        json!({"name": "v", "units": {"length": "ft", "force": "kip"}, "impact": 0}),
        keys,
    )
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn every_placement_gives_its_extreme(deck in uneven_decks(), is_limited: bool) {
        let flags = format!("--live hl93 --live hs20 --live lm1 {}", if is_limited { "--range 4,25" } else { "" });
        let narrowing = "--member G1-2,G2-3,X1-1 --node G1-0 --at 0,0.4 --effect T,V,M,Fz";
        assert_placements_give_extremes(Shell::new().write("m.json", deck), narrowing, &flags);
    }

    /// An axle with no gauge is on the deck whole, or not at all.
    #[test]
    fn no_wheel_s_load_is_lost(deck in uneven_decks()) {
        let shell = Shell::new();
        shell.write("m.json", deck).write("v.json", load(json!({"axles": [10], "gauge": 0, "strip": 1})));
        shell.output("props m.json | stiffness | influence --at 0,1 --effect V,Fz | envelope --live v.json --as-cases -o c.json");
        let (table, mut totals) = (shell.table(&format!("{FORCES} --effect Fz")), std::collections::BTreeMap::new());
        table.0.iter().for_each(|row| *totals.entry(row.text("case")).or_insert(0.0) += row.number("value"));
        totals.retain(|_, total: &mut f64| *total != 0.0);
        prop_assert!(totals.len() > 20);
        totals.into_values().for_each(|total| assert_near(total, 10.0, 1e-7));
    }

    /// A roadway no wider than the strip holds the vehicle at one offset.
    #[test]
    fn no_offset_beats_the_search_across_the_deck(deck in uneven_decks(), shares in prop::array::uniform6(0.0..1.0)) {
        let chain = "props m.json | stiffness | influence --member G1-2,G2-3,X1-1 --at 0.4 --effect V,M | envelope --live v.json";
        let shell = Shell::new();
        let whole = shell.write("m.json", &deck).write("v.json", load(json!({"axles": [8, 20], "gaps": [11], "lane": 0.3}))).table(chain);
        for share in shares {
            let start = -2.0 + share * (deck["roadway"][1].as_f64().unwrap() - 8.0);
            let held = shell.write("m.json", changed(deck.clone(), "/roadway", json!([start, start + 10.0]))).table(chain);
            for (own, best) in held.0.iter().zip(&whole.0) {
                let slack = 1e-3 * (best.number("max") - best.number("min"));
                prop_assert!(own.number("max") <= best.number("max") + slack && own.number("min") >= best.number("min") - slack);
            }
        }
    }
}

/// A lane at an offset of 10 on a radius of 100 is 0.9 times as long as the reference line.
#[test]
fn a_lane_load_is_per_length_of_its_own_circle() {
    let deck = json!({
        "units": {"length": "ft", "force": "kip"}, "type": "grid", "sections": {"g": {"EI": 6e6, "GJ": 1e6}}, "roadway": [5, 15],
        "grillage": {"spans": [40], "girders": [0], "radius": 100, "divisions": 8, "sections": {"girder": "g"}},
        "overrides": {"supports": [{"node": "G1-0", "fix": ["uz", "rx", "ry"]}, {"node": "G1-8", "fix": []}]}
    });
    let shell = Shell::new();
    shell.write("m.json", deck).write("v.json", load(json!({"lane": 2})));
    let table =
        shell.table("props m.json | stiffness | influence --effect Fz | envelope --live v.json");
    assert_near(table.row("node=G1-0").number("max"), 2.0 * 36.0, 1e-8);
}

/// Each floor beam is a simple span of 20 ft, and takes a whole axle that stands on it.
#[test]
fn a_floor_beam_carries_its_wheels() {
    let deck = json!({
        "units": {"length": "ft", "force": "kip"}, "type": "grid", "roadway": [0, 20], "floor_beams": true,
        "sections": {"g": {"EI": 6e6, "GJ": 0}, "x": {"EI": 2e5, "GJ": 0}},
        "grillage": {"spans": [60], "girders": [0, 20], "divisions": 4, "sections": {"girder": "g", "cross": "x"}}
    });
    let shell = Shell::new();
    shell.write("m.json", deck).write("v.json", load(json!({"axles": [20, 20], "gaps": [5]})));
    let table = shell.table("props m.json | stiffness | influence --member X2-1 --at 0.37 --effect V,M | envelope --live v.json");
    let wheel = 10.0 * (1.0 + 10.0 / 15.0);
    assert_near(table.row("effect=M").number("max"), wheel * 7.4 * (12.6 + 6.6) / 20.0, 2e-3);
    assert_near(table.row("effect=V").number("max"), wheel * (12.6 + 6.6) / 20.0, 2e-4);
}

/// The diagonal of the third panel of eight: its line crosses zero 2/7 of the way through that panel.
#[test]
fn a_truss_s_lines_are_straight_between_panel_points() {
    let shell = Shell::new();
    shell.write("m.json", example("truss")).write("v.json", load(json!({"lane": 1})));
    let table = shell.table("props m.json | stiffness | influence --member U2-L3 --at 0 --effect N | envelope --live v.json");
    let (slant, zero) = (20f64.hypot(25.0) / 25.0, 40.0 + 40.0 / 7.0);
    assert_near(table.0[0].number("max"), slant * 0.625 * (160.0 - zero) / 2.0, 1e-8);
    assert_near(table.0[0].number("min"), -slant * 0.25 * zero / 2.0, 1e-8);
    assert_placements_give_extremes(&shell, "--at 0.5", "--live hl93 --live hs20");
}

#[test]
fn placements_in_space_give_their_extremes_in_members_and_links() {
    let narrowing = "--member floor3,S-rib2,S-tie2,N-pad,S-hanger2 --node S6 --at 0,0.3";
    for floor_beams in [true, false] {
        let mut arch = changed(example("tied-arch"), "/floor_beams", json!(floor_beams));
        arch["nodes"][2]["z"] = json!(0.6);
        arch["members"][1]["roll"] = json!(20);
        assert_placements_give_extremes(
            Shell::new().write("m.json", arch),
            narrowing,
            "--live hl93",
        );
    }
}

/// Two spans of 150 ft, whose middle bearing is a link: it must take what a support there would.
#[test]
fn a_bearing_at_a_pier_takes_two_trucks() {
    let beam = json!({"units": {"length": "ft", "force": "kip"}, "sections": {"s": {"EI": 6e6, "EA": 1e6}}, "beam": {"spans": [150, 150], "section": "s"}});
    let mut linked = beam.clone();
    linked["overrides"] = json!({"nodes": [{"id": "F", "x": 150, "y": -2}], "supports": [{"node": 2, "fix": []}, {"node": "F", "fix": ["ux", "uy", "rz"]}]});
    linked["links"] = json!([{"id": "pad", "from": "F", "to": 2, "fix": ["uy"]}]);
    let chain =
        "props m.json | stiffness | influence --effect Fy | envelope --live hl93 --live hs20";
    let [plain, table] =
        [beam, linked].map(|model| Shell::new().write("m.json", model).table(chain));
    assert_eq!(table.row("live=hl93 member=pad").text("max_alternative"), "two-trucks");
    for (live, own) in
        ["hl93", "hs20"].into_iter().flat_map(|live| [(live, "member=pad"), (live, "node=F")])
    {
        assert_near(
            table.row(&format!("live={live} {own}")).number("max"),
            plain.row(&format!("live={live} node=2")).number("max"),
            1e-7,
        );
    }
}
