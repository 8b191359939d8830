//! What was saved in each format version still opens whole, and means what it meant.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;
use spandrel_bent::{column, design, loads};
use spandrel_frame::Model;
use spandrel_frame::displacements::{DisplacementCase, Displacements};
use spandrel_frame::loads::{LoadCase, Loads};
use spandrel_frame::results::{ForceCase, Forces, UnitForceCase, UnitForces};
use spandrel_frame::stiffness::{Flexibility, Stiffness};
use spandrel_girder::record::Girder;
use spandrel_modes::{Mode, Modes};
use spandrel_plates::records::{Plates, PlatesCase};
use spandrel_prestress::record::Prestress;
use spandrel_rating::{Combinations, Combined, Rating, Ratings, Resistance, Resistances};
use spandrel_stream::records::Record;
use spandrel_traffic::envelope::{Envelope, Envelopes, Trace, Traces};
use spandrel_traffic::influence::{Influence, InfluenceLine};

use crate::shell::{Shell, assert_near, testdata};

/// These place a record in its stream, or tell how it came about, and are no part of what it says.
const LABELS: [&str; 11] = [
    "state",
    "warnings",
    "sources",
    "typed",
    "kind",
    "version",
    "fingerprint",
    "set",
    "count",
    "index",
    "working",
];

fn version_1() -> Shell {
    let shell = Shell::new();
    shell.output("cp $TESTDATA/formats/1/* .");
    shell
}

fn saved(stream: &str) -> String {
    fs::read_to_string(testdata(&format!("formats/1/{stream}.stream"))).unwrap()
}

/// Asserts that `found` has all that `saved` has. It may have more keys.
#[track_caller]
fn assert_keeps(found: &Value, saved: &Value, tolerance: f64, path: &str) {
    match (found, saved) {
        (Value::Object(_), Value::Object(keys)) => {
            for (key, saved) in keys {
                assert_keeps(&found[key], saved, tolerance, &format!("{path}.{key}"));
            }
        }
        (Value::Array(found), Value::Array(saved)) => {
            assert_eq!(found.len(), saved.len(), "{path}");
            for (index, (found, saved)) in found.iter().zip(saved).enumerate() {
                assert_keeps(found, saved, tolerance, &format!("{path}[{index}]"));
            }
        }
        (Value::Number(found), Value::Number(saved)) => {
            let [found, saved] = [found, saved].map(|own| own.as_f64().unwrap());
            let is_same = (found - saved).abs() <= tolerance * (saved.abs() + 1e-3);
            assert!(is_same, "{path} is {found}, and was {saved}");
        }
        _ => assert_eq!(found, saved, "{path}"),
    }
}

fn contents(record: &str) -> (String, Value) {
    let mut value: Value = serde_json::from_str(record).unwrap();
    let kind = value["kind"].as_str().unwrap().to_owned();
    value.as_object_mut().unwrap().retain(|key, _| !LABELS.contains(&key.as_str()));
    (kind, value)
}

/// Reads each saved record of a type, and writes it again.
fn assert_whole<T: Record + serde::Serialize>(records: &[&str]) -> &'static str {
    for record in records {
        let (kind, saved) = contents(record);
        if kind == T::KIND {
            let again = serde_json::to_value(T::parse(record).unwrap()).unwrap();
            assert_keeps(&again, &saved, 0.0, &kind);
        }
    }
    T::KIND
}

#[test]
fn no_value_of_a_record_of_version_1_is_lost_in_reading_it() {
    let streams = ["bent", "frame", "girder", "grid", "plates", "prestress", "rated", "unit"];
    let text = streams.map(saved).concat();
    let records: Vec<_> = text.lines().collect();
    macro_rules! each {
        ($($type:ty),*) => { BTreeSet::from([$(assert_whole::<$type>(&records).to_owned()),*]) };
    }
    let read = each! {
        Model, Stiffness, Flexibility, Loads, LoadCase, Displacements, DisplacementCase, Forces,
        ForceCase, UnitForces, UnitForceCase, Influence, InfluenceLine, Envelopes, Envelope, Traces,
        Trace, Combinations, Combined, Ratings, Rating, Girder, loads::Worksheet, column::Column,
        design::Design, Plates, PlatesCase, Prestress
    };
    assert_eq!(read, records.iter().map(|record| contents(record).0).collect());
}

#[test]
fn the_inputs_of_version_1_give_the_records_that_its_release_gave() {
    let shell = version_1();
    for (stream, pipeline) in [
        (
            "frame",
            "props portal.json | stiffness --flexibility | loads --cases cases.json | displace |
                forces --member 2 --at 0.5 --effect V,M",
        ),
        ("bent", "bent bent.json --method approximate | reinforce"),
        ("girder", "girder girder.json --stations 2"),
        ("prestress", "prestress prestress.json"),
    ] {
        let fresh: Vec<_> = shell.output(pipeline).lines().map(contents).collect();
        let saved: Vec<_> = saved(stream).lines().map(contents).collect();
        assert!(!fresh.is_empty() && fresh.len() <= saved.len(), "{pipeline}");
        for ((_, fresh), (kind, saved)) in fresh.iter().zip(&saved) {
            assert_keeps(fresh, saved, 1e-7, kind);
        }
    }
}

#[test]
fn the_models_of_version_1_rest_their_weight_on_their_supports() {
    let shell = version_1();
    shell.write("own.json", r#"{"cases": [{"name": "own", "loads": [{"type": "self-weight"}]}]}"#);
    let rib = [[40.0, 25.0], [35.0, 15.0], [35.0, 4.0]].map(|[x, y]| f64::hypot(x, y));
    // The webs' depth between the flanges, of which a parabolic haunch adds a third of its 1.5 m.
    let webs = 110.0 * 1.0 + (21.0 + 50.0 + 21.0) * 0.5;
    let across = 32.0 / 30f64.to_radians().cos();
    for (model, effect, weight) in [
        ("arch", "Fy", 260.0 * 0.194 + 126.0 * 0.099 + 2.0 * rib.iter().sum::<f64>() * 0.257),
        ("haunched", "Fy", 25.0 * (110.0 * 2.0 * 6.0 * 0.25 + 2.0 * 0.35 * webs)),
        ("grillage", "Fz", 140.0 * (3.0 * 1.1 + 2.0 * 1.3) + 3.0 * across * 0.3),
    ] {
        let table = shell.table(&format!(
            "props {model}.json | stiffness | loads --cases own.json | displace | forces --effect {effect}"
        ));
        assert_near(table.0.iter().map(|row| row.number("value")).sum(), weight, 1e-7 * weight);
    }
}

#[test]
fn the_loads_and_capacities_of_version_1_rate_a_span_as_statics_does() {
    let shell = version_1();
    shell.output(
        "props beam.json | stiffness | loads --cases cases.csv | displace |
            forces --at 0.5 --effect M | influence --at 0.5 --effect M |
            envelope --live permit.json --live fleet.csv --live alternatives.json -o all.json",
    );
    // At midspan of 60 ft, the line is 15 less half the distance.
    let moment = |axles: &[(f64, f64)]| -> f64 {
        axles.iter().map(|(load, distance)| load * (15.0 - distance / 2.0)).sum()
    };
    let hl93 = 1.33 * moment(&[(8.0, 14.0), (32.0, 0.0), (32.0, 14.0)]) + 0.64 * 450.0;
    let rig = moment(&[(30.0, 12.5), (38.0, 4.5), (38.0, 0.0), (38.0, 4.5), (38.0, 9.0)]);
    let dead = (1.25 * 1.4 + 1.5 * 0.25) * 450.0;
    for capacity in ["capacity.csv", "capacity.json"] {
        let table = shell.table(&format!("rate all.json --capacity {capacity}"));
        for (live, moment) in [("hl93", hl93), ("rig", rig)] {
            let rf = table.row(&format!("live={live}")).number("rf");
            assert_near(rf, (2900.0 - dead) / (1.75 * moment), 1e-9);
        }
    }
    let combined = shell.table("combos all.json --combo combination.json");
    assert_near(combined.row("at=0.5").number("min"), 0.9 * 1.4 * 450.0, 1e-9);
}

#[test]
fn the_other_design_files_of_version_1() {
    let shell = version_1();
    let [deck, file] = ["bent.dat", "bent.json"].map(|own| shell.table(&format!("bent {own}")));
    assert_eq!(deck.0.len(), file.0.len());
    assert_near(deck.0[0].number("P"), file.0[0].number("P"), 1e-6);
    let checks = shell.table("reinforce column.json --loads column-loads.csv");
    assert_eq!(checks.row("set=uplift").number("P"), -90.0);
    let fresh = shell.output("plates plates.json --harmonics 400");
    let [fresh, saved] =
        [fresh, saved("plates")].map(|own| contents(own.lines().next().unwrap()).1);
    for key in ["span", "materials", "joints", "plates"] {
        assert_keeps(&fresh[key], &saved[key], 1e-12, key);
    }
}

#[test]
fn the_streams_of_version_1_go_on_through_the_later_stages() {
    let shell = version_1();
    // A 60 ft span under 1.65 kip/ft has 742.5 kip·ft at its middle, and HS20 adds 800.
    for stages in
        ["influence unit.stream --at 0.5 --effect M | envelope --live hs20", "cat rated.stream"]
    {
        let table = shell.table(&format!("{stages} | combos --combo service-2"));
        assert_near(table.row("at=0.5").number("max"), 742.5 + 1.3 * 800.0, 1e-9);
    }
    // A saved stream and a fresh one are of the same model.
    let wind = shell.table("props portal.json | cat - frame.stream | forces --effect Fx");
    let pushed: f64 = wind.rows("case=wind").iter().map(|row| row.number("value")).sum();
    assert_near(pushed, -(5.0 + 0.3 * 20.0), 1e-9);
    let bars = shell.table("reinforce bent.stream --summary");
    assert_eq!(bars, shell.table("bent bent.json --method approximate | reinforce --summary"));
    let shares = shell.table("envelope grid.stream --live hl93 --distribution");
    let pier = shares.row("member=G1-1 at=1 min_alternative=two-trucks");
    assert_near(pier.number("factor_min") * pier.number("beam_min"), pier.number("min_M"), 1e-6);
}

#[test]
fn the_report_shows_each_stream_of_version_1() {
    let shell = version_1();
    for (stream, shown) in [
        ("frame", "Portal with a tapered rafter"),
        ("rated", "742.5"),
        ("unit", "112.5"),
        ("grid", "G1-2"),
        ("bent", "Example 1"),
        ("girder", "interior"),
        ("plates", "Two-span three-cell box girder"),
        ("prestress", "under HA alone"),
    ] {
        let page = shell.output(&format!("report {stream}.stream --full"));
        assert!(page.contains(shown) && page.contains("<svg"), "{stream}");
    }
}

#[test]
fn no_value_of_a_record_of_version_2_is_lost_in_reading_it() {
    let text = ["phased", "second-order", "rated", "curved", "tendon"]
        .map(|own| fs::read_to_string(testdata(&format!("formats/2/{own}.stream"))).unwrap())
        .concat();
    let records: Vec<_> = text.lines().collect();
    macro_rules! each {
        ($($type:ty),*) => { BTreeSet::from([$(assert_whole::<$type>(&records).to_owned()),*]) };
    }
    let read = each! {
        Model, Stiffness, Loads, LoadCase, Displacements, DisplacementCase, Forces, ForceCase, Modes, Mode,
        Influence, InfluenceLine, Envelopes, Envelope, Resistances, Resistance, Ratings, Rating,
        Flexibility, UnitForces, UnitForceCase, Traces, Trace, Combinations, Combined
    };
    assert_eq!(read, records.iter().map(|record| contents(record).0).collect());
}

#[test]
fn the_files_and_streams_of_version_2_go_on_through_the_later_stages() {
    let shell = Shell::new();
    shell.output("cp $TESTDATA/formats/2/* .");
    // A simple span of 10 m with an EI of 5e4, pushed by 1000, under 19.6133 kN/m; and under an axle of 100.
    let (wave, stream) = (f64::sqrt(1000.0 / 5e4), "props post.json | cat - second-order.stream");
    let moment = shell.table(&format!("{stream} | forces --at 0.5 --effect M")).value("case=own");
    let (dead, traffic) = (
        19.6133 / wave.powi(2) * (1.0 / (5.0 * wave).cos() - 1.0),
        50.0 * (5.0 * wave).tan() / wave,
    );
    assert_near(moment, dead, 1e-4);
    shell.write(
        "axle.json",
        r#"{"units": {"length": "m", "force": "kN"}, "name": "axle", "axles": [100]}"#,
    );
    let live = shell.table(&format!("{stream} | envelope --live axle.json"));
    assert_near(live.row("member=AB").number("max"), traffic, 1e-3);
    shell.write("capacity.csv", "member,at,effect,min,max\nAB,,M,-900,900\n");
    let rf = shell.table("rate rated.stream --capacity capacity.csv").row("member=AB").number("rf");
    assert_near(rf, (900.0 - 1.25 * dead) / (1.75 * traffic), 1e-5);
    shell.output(
        "report rated.stream; report second-order.stream; report phased.stream; envelope phased.stream --live lm1.json",
    );
    let fresh = "props stringer.json | stiffness | loads --cases stringer-cases.json | displace | forces --at 0,0.5,1 |
        influence --at 0,0.5,1 | envelope --live hl93 --live su7 --girder interior | resist";
    let [fresh, saved] = [fresh, "cat phased.stream"]
        .map(|own| shell.table(&format!("{own} | rate --adtt 1000 --summary")));
    assert_near(saved.row("live=su7").number("rf"), fresh.row("live=su7").number("rf"), 1e-9);
}

#[test]
fn the_tendons_and_curved_decks_of_version_2_mean_what_they_meant() {
    let shell = Shell::new();
    shell.output("cp $TESTDATA/formats/2/* .");
    let (area, modulus, rigidity, moment) = (0.6, 0.12, 30e6 * 0.072, 3000.0 * 0.4);
    let fresh = "props beam.json | stiffness | loads --cases beam-cases.json | displace";
    for stream in [fresh, "cat tendon.stream"] {
        let table =
            shell.table(&format!("{stream} | forces --at 0.5 --effect f_bottom,deflection"));
        for (row, expected) in [
            ("case=tendon effect=f_bottom", -3000.0 / area - moment / modulus),
            ("case=tendon effect=deflection", 5.0 * moment * 400.0 / (48.0 * rigidity)),
            ("case=free effect=deflection", 1e-5 * 20.0 / 1.2 * 400.0 / 8.0),
        ] {
            assert_near(table.value(row), expected, 1e-9 * expected.abs());
        }
    }
    let fresh = "props curved.json | stiffness | influence --member G1-1,X1-1 --at 0.5 --effect M";
    let [fresh, saved] = [fresh, "cat curved.stream"].map(|own| {
        shell.table(&format!("{own} | envelope --live convoy.json --live sw0 --live footway"))
    });
    assert_eq!((fresh.0.len(), saved.0.len()), (6, 6));
    for (fresh, saved) in fresh.0.iter().zip(&saved.0) {
        assert_near(saved.number("max"), fresh.number("max"), 1e-6);
    }
    assert!(shell.output("report curved.stream").contains("special"));
}
