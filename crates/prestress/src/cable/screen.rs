//! Quick tests that a girder must pass to have a cable. They rule out most depths without a programme.

use super::Demand;
use crate::states::overlap;

/// False only if there is no cable.
pub fn passes(demand: Demand) -> bool {
    let layout = demand.beam.layout;
    let cables = layout.design.cables;
    let mut zones = vec![[cables.force, f64::MAX]; layout.zone_count()];
    let mut secondaries = Vec::with_capacity(layout.count());
    for (station, section) in demand.sections.iter().enumerate() {
        let [top, bottom] =
            section.faces().map(|face| demand.allowed_before_rounding(station, face));
        // The force, and its moment about the centroid, that give the two faces these stresses.
        let share = section.centroid / section.depth;
        let force = |top: f64, bottom: f64| section.area * (share * top + (1.0 - share) * bottom);
        let moment = |top: f64, bottom: f64| section.inertia * (top - bottom) / section.depth;
        let zone = &mut zones[layout.zone(station)];
        *zone = overlap([*zone, [force(top[0], bottom[0]), force(top[1], bottom[1])]]);
        // What of that moment a cable at either end of its room leaves to the secondary moment.
        let [when_low, when_high] = section.room(cables.cover).map(|eccentricity| {
            let corners = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(t, b)| (top[t], bottom[b]));
            corners.map(|(top, bottom)| moment(top, bottom) - force(top, bottom) * eccentricity)
        });
        let least = when_high.into_iter().fold(f64::MAX, f64::min);
        let mut secondary = [least, when_low.into_iter().fold(f64::MIN, f64::max)];
        if layout.is_abutment(station) {
            secondary = overlap([secondary, [0.0; 2]]);
        }
        if [top, bottom, *zone, secondary].iter().any(|[low, high]| low > high) {
            return false;
        }
        secondaries.push(secondary);
    }
    (0..layout.span_count()).all(|span| admit_a_line(&secondaries[layout.stations_of(span)]))
}

/// Whether a straight line can pass through these evenly spaced ranges. It can if it can through every three.
fn admit_a_line(ranges: &[[f64; 2]]) -> bool {
    let admit = |first: usize, middle: usize, last: usize| {
        let share = (middle - first) as f64 / (last - first) as f64;
        let chord = |end: usize| ranges[first][end] * (1.0 - share) + ranges[last][end] * share;
        chord(0) <= ranges[middle][1] && ranges[middle][0] <= chord(1)
    };
    (0..ranges.len())
        .all(|last| (0..last).all(|middle| (0..middle).all(|first| admit(first, middle, last))))
}
