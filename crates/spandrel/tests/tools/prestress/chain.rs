//! The emitted models give the tool's own moments when the chain loads them.

use serde_json::{Value, json};

use super::{VIADUCT, design, designed};
use crate::refusals::one_case;
use crate::shell::{Shell, assert_near};

const SOLVE: &str = "props | stiffness | loads --cases c.json | displace | forces --effect M";

#[test]
fn the_models_weigh_their_dead_load() {
    let shell = Shell::new();
    shell.write("c.json", one_case(json!([{"type": "self-weight"}])));
    let girder = shell.table(&format!("{VIADUCT} --emit-model girder | {SOLVE} --stations 20"));
    let grillage = shell.table(&format!("{VIADUCT} --emit-model grillage | {SOLVE} --at 1"));
    for row in shell.table(VIADUCT).0 {
        let (member, at, moment) = (row.number("member"), row.number("at"), row.number("M_dead"));
        assert_near(girder.value(&format!("member={member} at={at}")), moment, 1e-5);
        let station = (20.0 * (member - 1.0 + at)).round();
        if station > 0.0 {
            assert_near(grillage.value(&format!("member=G2-{station}")), moment, 1e-3);
        }
    }
}

/// Every stop of 0.8 of 45 units on two spans of 40 ft, whose stations are 2 ft apart so that each axle is
/// always on one. `shares` are the wheels on each girder.
fn stops(shares: [f64; 3]) -> Value {
    let case = |first: i32| {
        let on_deck = [0, 3, 13, 16]
            .into_iter()
            .map(|axle| first + axle)
            .filter(|own| (0..=40).contains(own));
        let loads = on_deck.flat_map(|station| {
            (1..).zip(shares).map(move |(girder, share)| {
                let force = -share * 0.8 * 45.0 * 2.24 / 4.0;
                json!({"type": "joint", "node": format!("G{girder}-{station}"), "Fz": force})
            })
        });
        json!({"name": format!("stop{first}"), "loads": loads.collect::<Vec<_>>()})
    };
    json!({"cases": (-16..=40).map(case).collect::<Vec<_>>()})
}

#[test]
fn the_vehicle_on_the_grillage_gives_the_transverse_moments() {
    let shell = Shell::new();
    let bridge = design(&[
        ("/spans", json!([40, 40])),
        ("/haunch", json!(0.5)),
        ("/roadway/verges", json!([1, 5])),
        ("/section/cells", json!(3)),
        ("/loads/hb_units", json!(45)),
    ]);
    let own = shell.write("p.json", bridge).table("prestress p.json --table transverse");
    // The girders are at 5, 15 and 25 ft. The first wheels are at 2, 10.5 and 15 ft.
    for (track, y, shares) in [
        ("first_edge", 6.5, [3.4, 0.6, 0.0]),
        ("centre", 15.0, [0.6, 2.8, 0.6]),
        ("second_edge", 19.5, [0.0, 2.2, 1.8]),
    ] {
        let chain = shell.write("c.json", stops(shares)).table(&format!(
            "prestress p.json --emit-model grillage | {SOLVE} --at 0,1 --member X0-1,X0-2,X9-1,X9-2,X20-1,X20-2"
        ));
        for (station, strip) in [(0, 1.0), (9, 2.0), (20, 2.0)] {
            for (girder, ends) in
                [(1, &["1 at=0"][..]), (2, &["1 at=1", "2 at=0"]), (3, &["2 at=1"])]
            {
                let rows =
                    ends.iter().flat_map(|end| chain.rows(&format!("member=X{station}-{end}")));
                let moments: Vec<f64> = rows.map(|row| row.number("value")).collect();
                let at = f64::from(station) / 20.0;
                let row = own.row(&format!("track={track} member=1 at={at} girder={girder}"));
                assert_eq!((row.number("track_y"), row.number("strip")), (y, strip));
                assert_near(row.number("M_max"), moments.iter().copied().fold(0.0, f64::max), 1e-7);
                assert_near(row.number("M_min"), moments.iter().copied().fold(0.0, f64::min), 1e-7);
            }
        }
    }
}

#[test]
fn the_centre_track_stays_on_the_carriageway() {
    let deck = designed(&design(&[
        ("/roadway", json!({"lanes": 1, "lane_width": 12, "verges": [16, 2]})),
        ("/loads/hb_units", json!(20)),
    ]));
    assert_eq!(
        deck.transverse.iter().map(|own| own.track_y).collect::<Vec<_>>(),
        [21.5, 21.5, 22.5]
    );
}
