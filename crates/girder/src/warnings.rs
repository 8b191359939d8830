//! What a designer must be told of a beam whose results are nonetheless sound.

use spandrel_stream::number::{brief, round_to_digits};
use spandrel_stream::units::Readable;

use crate::bridge::Bridge;
use crate::design::{Beam, Place};
use crate::plates::describe;
use crate::record::{BeamResults, DiagramPoint};

/// Cut-offs are found to this share of a span, so a plate that is short by less is not known to be.
const CUTOFF_PRECISION: f64 = 1e-4;
/// A point of the diagram is news only if it passes its pier's or its span's stress by this factor.
const NEWS: f64 = 1.001;

pub fn of_beam(bridge: &Bridge, beam: &Beam, results: &BeamResults) -> Vec<String> {
    let warnings = [
        impossible_sections(beam),
        overstress(bridge, results),
        overstress_elsewhere(bridge, results),
        short_plates(bridge, beam, results),
        uplift(bridge, results),
    ];
    warnings.concat().iter().map(|warning| format!("beam `{}`: {warning}", beam.name)).collect()
}

/// An inertia that all the area could not give, even at the faces, is a slip in its units.
fn impossible_sections(beam: &Beam) -> Vec<String> {
    let first =
        beam.steel.iter().position(|steel| steel.inertia > steel.area * steel.depth.powi(2) / 4.0);
    let warning = |piece: usize| {
        format!(
            "`steel`, piece {}: `I` is more than any section of that `A` and `depth` has; check their units",
            piece + 1
        )
    };
    first.map(warning).into_iter().collect()
}

/// The warning for a stress whose size is past the allowable.
fn over(bridge: &Bridge, place: &str, name: &str, stress: f64) -> Option<String> {
    let (allowable, readable) =
        (bridge.design.limits.allowable, Readable::new(bridge.design.units));
    let shown = |value: f64| {
        format!("{} {}", brief(round_to_digits(readable.stress(value), 5)), readable.stress_unit())
    };
    (stress > allowable).then(|| {
        format!(
            "{place} is overstressed: the {name} of {} is over the `allowable` {}",
            shown(stress),
            shown(allowable)
        )
    })
}

fn overstress(bridge: &Bridge, results: &BeamResults) -> Vec<String> {
    let mut warnings = Vec::new();
    for support in &results.supports {
        let Some(hogging) = &support.hogging else { continue };
        let place = Place::Support(support.support).to_string();
        warnings.extend(over(bridge, &place, "hogging stress", hogging.governing.stress));
    }
    for span in &results.spans {
        let (place, sagging) = (Place::Span(span.span).to_string(), &span.sagging);
        let top = sagging.each.iter().map(|peak| -peak.stress_top).fold(0.0, f64::max);
        warnings.extend(over(bridge, &place, "sagging stress", sagging.governing.bending.stress));
        warnings.extend(over(bridge, &place, "top flange's compression", top));
    }
    warnings
}

/// Past the end of a plate, or a splice to a lighter piece, the stress may be worse than at pier or peak.
fn overstress_elsewhere(bridge: &Bridge, results: &BeamResults) -> Vec<String> {
    let mut warnings = Vec::new();
    let by_span = results.diagram.chunk_by(|one, other| one.span == other.span);
    for (span, points) in by_span.enumerate() {
        let x = |point: &DiagramPoint| point.position - bridge.supports[span];
        let at_pier = |point: &DiagramPoint| {
            let pier = bridge.nearer_pier(span, x(point) / bridge.spans[span])?;
            Some(results.supports[pier].hogging.as_ref()?.governing.stress)
        };
        let at_peak = results.spans[span].sagging.governing.bending.stress;
        let sagging = points.iter().map(|point| (point, point.sagging, at_peak));
        let hogging =
            points.iter().map(|point| (point, point.hogging, at_pier(point).unwrap_or(0.0)));
        for (name, stresses) in
            [("sagging stress", sagging.collect::<Vec<_>>()), ("hogging stress", hogging.collect())]
        {
            let news = stresses.into_iter().filter(|(_, stress, known)| *stress > NEWS * known);
            if let Some((point, stress, _)) = news.max_by(|one, other| one.1.total_cmp(&other.1)) {
                let unit = bridge.design.units.length();
                let place = format!("span {} at x = {} {unit}", span + 1, brief(x(point)));
                warnings.extend(over(bridge, &place, name, stress));
            }
        }
    }
    warnings
}

fn short_plates(bridge: &Bridge, beam: &Beam, results: &BeamResults) -> Vec<String> {
    let mut warnings = Vec::new();
    // Cut-offs with no length between them mean that the plate is not needed, wherever it is.
    let needed = results.plates.iter().enumerate().filter(|(_, plate)| plate.cutoff.length() > 0.0);
    for (index, plate) in needed {
        let (cutoff, unit) =
            (bridge.positions(plate.place, plate.cutoff), bridge.design.units.length());
        let shortfalls = [plate.positions[0] - cutoff[0], cutoff[1] - plate.positions[1]];
        let spans = match plate.place {
            Place::Support(number) => [number - 2, number - 1],
            Place::Span(number) => [number - 1; 2],
        };
        for end in
            (0..2).filter(|&end| shortfalls[end] > CUTOFF_PRECISION * bridge.spans[spans[end]])
        {
            let ((key, given), (_, needed)) = (plate.extent.ends()[end], plate.cutoff.ends()[end]);
            warnings.push(format!(
                "{} is short of its cut-off: `{key}` is {} {unit}, and the cut-off is at {} {unit}",
                describe(beam, index),
                brief(given),
                brief(needed)
            ));
        }
    }
    warnings
}

/// The analysis holds the beam down at every support, which a plain bearing does not.
fn uplift(bridge: &Bridge, results: &BeamResults) -> Vec<String> {
    let warnings = results.supports.iter().filter_map(|support| {
        let least = support.reaction_min.as_ref()?.governing.total;
        (least < 0.0).then(|| {
            let (number, unit) = (support.support, bridge.design.units.force());
            format!(
                "support {number} lifts unless held down: its least reaction is {} {unit}",
                brief(least)
            )
        })
    });
    warnings.collect()
}
