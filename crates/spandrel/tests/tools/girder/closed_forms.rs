//! Beams simple enough to have formulas.

use serde_json::json;

use super::{KSI, MODES, design, plates, results};
use crate::shell::assert_near;

const L: f64 = 60.0;
/// The wheel lines of `design`.
const G: f64 = 1.5;
/// So little that it moves nothing.
const TRACE: f64 = 1e-9;
/// The moment that puts 1 ksi on the rolled beam, in kip·ft.
const PER_KSI: f64 = 400.0 / 12.0;

/// The inertia of the composite section in in⁴, and its centroid above the beam's, at a modular ratio.
fn composite(ratio: f64) -> (f64, f64) {
    let slab = 80.0 * 8.0 / ratio;
    let centroid = slab * 22.0 / (slab + 40.0);
    let inertia =
        7200.0 + 40.0 * centroid.powi(2) + slab * (64.0 / 12.0 + (22.0 - centroid).powi(2));
    (inertia, centroid)
}

#[test]
fn the_military_tandem_on_a_simple_span() {
    let wheel = 12.0 * G;
    // The tandem is the same in the lightest class, and governs there.
    let changes = [("/live", json!("h15")), ("/beams/0/dead_steel", json!(TRACE))];
    for mode in MODES {
        let table = results(&design(&[L], &changes), mode);
        let peak = table.row("quantity=moment live=military part=live");
        assert_near(peak.number("value"), 2.0 * wheel * (L / 2.0 - 1.0).powi(2) / L, 1e-4);
        assert_near(peak.number("x"), L / 2.0 - 1.0, L / 1000.0);
        for support in [1, 2] {
            let query = format!("support={support} quantity=reaction_max live=military part=live");
            assert_near(table.value(&query), wheel * (2.0 - 4.0 / L), 1e-9);
        }
        for (quantity, sign) in [("shear_max", 1.0), ("shear_min", -1.0)] {
            let shear = table.value(&format!("at=0.5 quantity={quantity} part=live"));
            assert_near(shear, sign * wheel * (1.0 - 4.0 / L), 1e-9);
        }
    }
}

#[test]
fn the_military_tandem_on_two_spans() {
    let (wheel, two_spans) = (12.0 * G, design(&[L, L], &[]));
    // Of a unit load `a` from an abutment.
    let pier_moment = |a: f64| -a * (L * L - a * a) / (4.0 * L * L);
    let pier_reaction = |a: f64| a * (3.0 * L * L - a * a) / (2.0 * L.powi(3));
    let (exact, published) = (results(&two_spans, "exact"), results(&two_spans, "published"));
    let middle = ((L * L - 12.0) / 3.0).sqrt();
    let moment = wheel * (pier_moment(middle - 2.0) + pier_moment(middle + 2.0));
    assert_near(exact.value("support=2 quantity=moment live=military part=live"), moment, 1e-8);
    let reaction = "support=2 quantity=reaction_max live=military part=live";
    assert_near(exact.value(reaction), 2.0 * wheel * pier_reaction(L - 2.0), 1e-9);
    assert_near(published.value(reaction), wheel * (1.0 + pier_reaction(L - 4.0)), 1e-9);
}

#[test]
fn every_class_on_a_simple_span() {
    for (class, number) in
        [("h15", 15.0), ("h20", 20.0), ("hs15", 15.0), ("hs20", 20.0), ("hs25", 25.0)]
    {
        let changes = [("/live", json!(class)), ("/beams/0/dead_steel", json!(TRACE))];
        let (table, share) = (results(&design(&[L], &changes), "exact"), G * number / 20.0);
        let moment = |load: &str| table.value(&format!("quantity=moment live={load} part=live"));
        assert_near(moment("lane"), share * (0.32 * L * L / 8.0 + 9.0 * L / 4.0), 1e-4);
        assert_near(moment("h"), share * 20.0 * (L / 2.0 - 1.4).powi(2) / L, 1e-4);
        if class.starts_with("hs") {
            let truck = 36.0 * (L / 2.0 - 7.0 / 3.0).powi(2) / L - 56.0;
            assert_near(moment("hs"), share * truck, 1e-4);
        } else {
            assert!(table.rows("live=hs").is_empty());
        }
    }
}

#[test]
fn stresses_connectors_and_deflections_of_a_simple_span() {
    let changes = [
        ("/beams/0/dead_composite", json!(0.5)),
        ("/beams/0/future_surface", json!(0.2)),
        ("/beams/0/connector", json!(30)),
    ];
    let (live, sustained) = (composite(8.0), composite(24.0));
    let traffic = G * (0.32 * L * L / 8.0 + 9.0 * L / 4.0) * (1.0 + 50.0 / (L + 125.0));
    let sag =
        |load: f64, inertia: f64| -5.0 * load * L.powi(4) / (384.0 * 29000.0 * inertia / 144.0);
    for (mode, long_term) in MODES.into_iter().zip([sustained, live]) {
        let table = results(&design(&[L], &changes), mode);
        let stages = [(450.0, (7200.0, 0.0)), (225.0, long_term), (traffic, live)];
        for (quantity, height) in [("stress", -18.0), ("stress_top", 18.0)] {
            let parts = stages
                .map(|(moment, (inertia, centroid))| 12.0 * moment * (centroid - height) / inertia);
            let found = table.value(&format!("quantity={quantity} live=lane"));
            assert_near(found / KSI, parts.iter().sum(), 1e-9);
        }
        let factor = 30.0 * live.0 / (80.0 * (22.0 - live.1)) / 12.0;
        let shear = 15.0 + G * (36.0 - 336.0 / L) * (1.0 + 50.0 / (L + 125.0));
        assert_near(table.value("at=0 quantity=pitch"), factor / shear, 1e-9);
        let deflection = table.value("item=2 quantity=deflection part=total");
        assert_near(deflection, sag(1.0, 7200.0) + sag(0.3, long_term.0), 1e-10);
    }
}

#[test]
fn a_span_plate_ends_where_the_parabola_meets_the_limit() {
    let layers = plates(&[json!({"span": 1}), json!({"span": 1})]);
    let changes =
        [layers, ("/beams/0/wheel_lines", json!(TRACE)), ("/limits/span_cutoff", json!("12 ksi"))];
    let start = L / 2.0 - (L * L / 4.0 - 2.0 * 12.0 * PER_KSI).sqrt();
    for mode in MODES {
        let table = results(&design(&[L], &changes), mode);
        let layer =
            |number: u8, quantity| table.value(&format!("item={number} quantity={quantity}"));
        assert_near(layer(1, "cutoff_start"), start, L / 10_000.0);
        assert_near(layer(1, "plate_end"), L - start + 1.0, L / 10_000.0);
        // The first layer is enough, so the second is only its extensions.
        assert_eq!([layer(2, "cutoff_start"), layer(2, "plate_length")], [L / 2.0, 2.0]);
    }
    let long = [&changes[..], &[("/plate_extension", json!(25))]].concat();
    let table = results(&design(&[L], &long), "exact");
    assert_eq!(table.value("item=1 quantity=plate_length"), L);
}

#[test]
fn a_pier_plate_and_the_splice_point_follow_the_increased_moment() {
    let changes = [
        plates(&[json!({"support": 2})]),
        ("/beams/0/wheel_lines", json!(TRACE)),
        ("/limits/pier_cutoff", json!("6 ksi")),
        ("/pier_increase", json!(0.2)),
    ];
    let table = results(&design(&[L, L], &changes), "published");
    // At x from the abutment, M = Rx - x²/2.
    let reaction = L / 2.0 - 1.2 * L / 8.0;
    let cutoff = L - reaction - (reaction * reaction + 2.0 * 6.0 * PER_KSI).sqrt();
    assert_near(table.value("quantity=cutoff_left"), cutoff, L / 10_000.0);
    assert_near(table.value("quantity=cutoff_right"), cutoff, L / 10_000.0);
    assert_near(table.value("span=1 quantity=zero_right"), L - 2.0 * reaction, 1e-9);
}

#[test]
fn a_cutoff_stops_at_a_splice_to_a_heavier_piece() {
    let steel =
        |inertia: f64| json!({"A": "400 in^2", "depth": "36 in", "I": format!("{inertia} in^4")});
    let changes = [
        plates(&[json!({"span": 1})]),
        ("/splices", json!([28])),
        ("/beams/0/steel", json!([steel(7200.0), steel(72000.0)])),
        ("/beams/0/wheel_lines", json!(TRACE)),
        ("/limits/span_cutoff", json!("12 ksi")),
    ];
    let table = results(&design(&[L], &changes), "exact");
    assert_near(table.value("quantity=cutoff_end"), 28.0, 1e-9);
    assert_near(table.row("quantity=stress live=governing").number("x"), 28.0, 1e-9);
}

#[test]
fn a_span_that_never_sags_has_no_splice_point() {
    let table = results(&design(&[L, 10.0, L], &[]), "exact");
    let spans =
        |quantity| -> Vec<_> { table.rows(quantity).iter().map(|row| row.text("span")).collect() };
    assert_eq!([spans("quantity=zero_left"), spans("quantity=zero_right")], [["3"], ["1"]]);
}
