//! What must hold of any bridge: neither its units nor the end it is seen from change its results.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{MODES, design, plates, results};
use crate::random::seeded;
use crate::refusals::changed;
use crate::shell::assert_near;

/// Spans in feet, with a splice at `splice` of the whole and a plate to be found at every pier and span.
/// `inertias` are those of the two pieces.
fn bridge(spans: &[f64], splice: f64, inertias: [f64; 2]) -> Value {
    let feet = |length: f64| json!(format!("{length} ft"));
    let steel =
        inertias.map(|own| json!({"A": "40 in^2", "depth": "36 in", "I": format!("{own} in^4")}));
    let numbers: Vec<_> = (1..=spans.len()).collect();
    let changes = [
        ("/spans", spans.iter().copied().map(feet).collect()),
        ("/splices", json!([feet(splice * spans.iter().sum::<f64>())])),
        ("/beams/0/steel", json!(steel)),
        ("/beams/0/dead_steel", json!("1 kip/ft")),
        ("/beams/0/dead_composite", json!("0.3 kip/ft")),
        ("/beams/0/connector", json!("30 kip")),
        ("/limits/pier_cutoff", json!("18 ksi")),
        plates(&[json!({"support": numbers[1..]}), json!({"span": numbers})]),
    ];
    design(spans, &changes)
}

fn spans() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(50.0..70.0, 2..5)
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn units_do_not_matter(spans in spans(), splice in 0.1..0.9, inertia in 6000.0..9000.0) {
        const FOOT: f64 = 304.8;
        const KIP: f64 = 4448.2216152605;
        let imperial = bridge(&spans, splice, [7200.0, inertia]);
        let metric = changed(imperial.clone(), "/units", json!({"length": "mm", "force": "N"}));
        for mode in MODES {
            let (one, other) = (results(&imperial, mode), results(&metric, mode));
            assert_eq!(one.0.len(), other.0.len());
            for (one, other) in one.0.iter().zip(&other.0) {
                let factor = match one.text("quantity").split('_').next().unwrap() {
                    "moment" | "connector" => KIP * FOOT,
                    "shear" | "reaction" => KIP,
                    "stress" => KIP / (FOOT * FOOT),
                    "ratio" | "increase" => 1.0,
                    _ => FOOT,
                };
                assert_near(other.number("value") / factor, one.number("value"), 1e-6);
            }
        }
    }

    #[test]
    fn a_mirrored_bridge_has_mirrored_results(spans in spans(), splice in 0.1..0.9, inertia in 6000.0..9000.0) {
        let reversed: Vec<f64> = spans.iter().rev().copied().collect();
        let one = results(&bridge(&spans, splice, [7200.0, inertia]), "exact");
        let other = results(&bridge(&reversed, 1.0 - splice, [inertia, 7200.0]), "exact");
        let values = |table: &crate::shell::Table, query: &str| -> Vec<f64> {
            table.rows(query).iter().map(|row| row.number("value")).collect()
        };
        for (query, mirror, sign) in [
            ("span= quantity=stress live=governing", None, 1.0),
            ("support= quantity=stress live=governing", None, 1.0),
            ("quantity=reaction_min live=governing part=total", None, 1.0),
            ("support= quantity=cutoff_length", None, 1.0),
            ("quantity=deflection part=total", None, 1.0),
            ("quantity=cutoff_left", Some("quantity=cutoff_right"), 1.0),
            ("quantity=zero_left", Some("quantity=zero_right"), 1.0),
            ("quantity=shear_max part=total", Some("quantity=shear_min part=total"), -1.0),
        ] {
            let (own, mirrored) = (values(&one, query), values(&other, mirror.unwrap_or(query)));
            assert!(!own.is_empty() && own.len() == mirrored.len(), "{query}");
            own.iter().zip(mirrored.iter().rev()).for_each(|(own, mirrored)| assert_near(*own, sign * mirrored, 1e-6));
        }
    }
}
