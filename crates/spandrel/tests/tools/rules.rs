//! The codes' rules follow the load's path: forces that statics makes equal have one envelope.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::random::seeded;
use crate::shell::{Row, Shell, Table, assert_near};

const LOADS: &str = "--live hl93 --live hs20 --impact aashto";

#[derive(Clone, Copy, PartialEq)]
enum Bearing {
    Direct,
    /// Hinged to a rigid column of two members.
    OnColumn,
    /// Rigidly joined to a flexible one.
    Framed,
}

/// A level deck whose bay k is member `dk` or, if it is `cut`, `dk` and `ek`. An overhang is a bay too.
fn bridge(bays: &[f64], overhangs: [bool; 2], bearing: Bearing, cut: bool) -> Value {
    let (mut nodes, mut members, mut supports, mut deck) = (vec![], vec![], vec![], vec![]);
    let member = |id: &str, from: &str, to: &str, section: &str| json!({"id": id, "from": from, "to": to, "section": section});
    for joint in 0..=bays.len() {
        let x: f64 = bays[..joint].iter().sum();
        let [top, middle, foot, half, next] = [("n", 0), ("m", 0), ("f", 0), ("h", 0), ("n", 1)]
            .map(|(name, more)| format!("{name}{}", joint + more));
        nodes.push(json!({"id": top, "x": x, "y": 0}));
        if let Some(bay) = bays.get(joint) {
            let [first, second] = ["d", "e"].map(|name| format!("{name}{joint}"));
            members.push(member(&first, &top, if cut { &half } else { &next }, "deck"));
            deck.push(first);
            if cut {
                nodes.push(json!({"id": half, "x": x + bay / 2.0, "y": 0}));
                members.push(member(&second, &half, &next, "deck"));
                deck.push(second);
            }
        }
        if (joint == 0 && overhangs[0]) || (joint == bays.len() && overhangs[1]) {
            continue;
        }
        if bearing == Bearing::Direct {
            supports.push(json!({"node": top, "fix": ["ux", "uy"]}));
            continue;
        }
        let section = if bearing == Bearing::Framed { "deck" } else { "rigid" };
        nodes.extend([
            json!({"id": middle, "x": x, "y": -10}),
            json!({"id": foot, "x": x, "y": -20}),
        ]);
        let mut upper = member(&format!("u{joint}"), &middle, &top, section);
        upper["hinges"] = json!(if bearing == Bearing::Framed { vec![] } else { vec!["to"] });
        members.extend([upper, member(&format!("l{joint}"), &foot, &middle, section)]);
        supports.push(json!({"node": foot, "fix": ["ux", "uy", "rz"]}));
    }
    json!({
        "units": {"length": "ft", "force": "kip"},
        "sections": {"deck": {"EI": 1e7, "EA": 1e7}, "rigid": {"EI": 1e9, "EA": 1e15}},
        "nodes": nodes, "members": members, "supports": supports, "deck": deck,
    })
}

fn envelopes(model: Value, stations: &str, loads: &str) -> Table {
    let pipeline = format!(
        "props m.json | stiffness | influence --effect N,V,M,Fy --at {stations} | envelope {loads}"
    );
    Shell::new().write("m.json", model).table(&pipeline)
}

/// Asserts that one row's extremes are `sign` times another's.
#[track_caller]
fn assert_same(one: &Row, other: &Row, sign: f64) {
    let extremes = if sign > 0.0 { ["max", "min"] } else { ["min", "max"] };
    for (own, theirs) in ["max", "min"].into_iter().zip(extremes) {
        let error = one.number(own) - sign * other.number(theirs);
        assert!(error.abs() < 0.01, "{one:?}\n{other:?}");
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn cutting_members_or_raising_bearings_on_columns_changes_no_envelope(
        bays in prop::collection::vec(20.0..220.0, 3..5),
        overhangs in any::<[bool; 2]>(),
    ) {
        for loads in ["--live hl93", LOADS] {
            let plain = envelopes(bridge(&bays, overhangs, Bearing::Direct, false), "0,0.25,0.75,1", loads);
            let raised = envelopes(bridge(&bays, overhangs, Bearing::OnColumn, true), "0,0.5,1", loads);
            for row in plain.0.iter().filter(|row| row.text("effect") != "N") {
                let twin = |place: String| raised.row(&format!("live={} {place}", row.text("live")));
                if let Some(joint) = row.text("node").strip_prefix('n') {
                    assert_same(row, twin(format!("node=f{joint} effect=Fy")), 1.0);
                    for column in ["u", "l"] {
                        assert_same(row, twin(format!("member={column}{joint} at=0.5 effect=N")), -1.0);
                    }
                    continue;
                }
                let (at, bay) = (2.0 * row.number("at"), &row.text("member")[1..]);
                let (half, at) = if at < 1.0 { ("d", at) } else { ("e", at - 1.0) };
                assert_same(row, twin(format!("member={half}{bay} at={at} effect={}", row.text("effect"))), 1.0);
            }
        }
    }

    #[test]
    fn a_leg_shares_the_moment_of_the_deck_at_a_knee(bays in prop::collection::vec(20.0..260.0, 1..4)) {
        for loads in ["--live hl93", LOADS] {
            let table = envelopes(bridge(&bays, [false; 2], Bearing::Framed, false), "0,1", loads);
            let last = bays.len();
            for (deck, leg, sign) in [("d0 at=0".to_owned(), 0, 1.0), (format!("d{} at=1", last - 1), last, -1.0)] {
                for row in table.rows(&format!("member={deck} effect=M")) {
                    let query = format!("live={} member=u{leg} at=1 effect=M", row.text("live"));
                    assert_same(row, table.row(&query), sign);
                }
            }
        }
    }
}

/// Between two long spans, a uniform load sags the deck over the middle of three columns.
#[test]
fn a_column_takes_two_trucks_only_where_the_deck_hogs() {
    let shell = Shell::new();
    let mut model = bridge(&[200.0, 30.0, 30.0, 200.0], [false; 2], Bearing::Framed, false);
    model["sections"]["deck"]["EA"] = json!(1e12);
    let lines = shell
        .write("m.json", model)
        .output("props m.json | stiffness | influence --member u2 --only");
    let header: Value = serde_json::from_str(lines.lines().next().unwrap()).unwrap();
    let hogs: Vec<_> =
        header["deck"]["substructure"].as_array().unwrap().iter().map(|own| &own["hogs"]).collect();
    assert_eq!(hogs, [true, true, false, true, true]);
}

/// The post of a 100 ft king-post span takes a whole axle, and nothing from the 300 ft span beyond.
#[test]
fn off_the_deck_impact_takes_the_length_of_the_sign_sought() {
    let node = |id, x, y| json!({"id": id, "x": x, "y": y});
    let bar = |id, from, to| json!({"id": id, "from": from, "to": to, "section": "s", "hinges": ["from", "to"]});
    let model = json!({
        "units": {"length": "ft", "force": "kip"}, "sections": {"s": {"EI": 1e7, "EA": 1e7}},
        "nodes": [node("A", 0, 0), node("B", 50, 0), node("C", 100, 0), node("D", 400, 0), node("K", 50, -25)],
        "members": [bar("1", "A", "B"), bar("2", "B", "C"), bar("3", "C", "D"),
            bar("post", "B", "K"), bar("left", "A", "K"), bar("right", "K", "C")],
        "supports": [{"node": "A", "fix": ["ux", "uy"]}, {"node": "C", "fix": ["uy"]}, {"node": "D", "fix": ["uy"]}],
        "deck": ["1", "2", "3"],
    });
    let shell = Shell::new();
    shell.write("m.json", model).write("axle.json", json!({"axles": [10]}));
    let table = shell.table("props m.json | stiffness | influence --member post --effect N --at 0 | envelope --live axle.json --impact aashto");
    assert_near(table.0[0].number("min"), -10.0 * (1.0 + 50.0 / 225.0), 1e-9);
}
