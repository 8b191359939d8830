//! The peaks of many axles on a line of few pieces, from one running cubic that changes as each axle meets a knot.

use super::{Cubic, Line, Peak, SAME_VALUE, Side};
use crate::Extremes;

const MOST: usize = 16;
/// Rounding in the cubic term grows with the cube of the distance run. It may come to so many times the line's own.
const MOST_GROWTH: f64 = 1e5;

/// What changes at a knot, for a unit load.
#[derive(Clone, Copy)]
struct Step {
    x: f64,
    change: Cubic,
    /// The value on it, less that just after.
    apart: f64,
}

/// The first of those that are nearest.
#[inline]
fn nearest(places: &[f64]) -> (usize, f64) {
    places.iter().enumerate().fold((0, f64::INFINITY), |best, (index, &own)| {
        if own < best.1 { (index, own) } else { best }
    })
}

impl Line {
    /// The `peaks` of its `sum` under `axles`, each a shift and a weight. There are none unless this way suits.
    pub fn peaks_under(
        &self,
        axles: impl Iterator<Item = (f64, f64)> + Clone,
        tolerance: f64,
    ) -> Option<Extremes<Peak>> {
        let (count, reach) =
            axles.clone().fold((0, 0.0), |(count, _), (shift, _)| (count + 1, shift));
        let cube = self.knots.iter().fold(0.0, |most: f64, own| most.max(own.curve.0[3].abs()));
        let suits = (5..=MOST).contains(&count) && (2..MOST).contains(&self.knots.len());
        (suits && cube * (self.extent().length() + reach).powi(3) <= MOST_GROWTH * self.size())
            .then_some(())?;
        let mut steps = [Step { x: f64::INFINITY, change: Cubic::ZERO, apart: 0.0 }; MOST];
        for (index, knot) in self.knots.iter().enumerate() {
            let before = index
                .checked_sub(1)
                .map_or(Cubic::ZERO, |own| self.knots[own].curve.from(knot.x - self.knots[own].x));
            steps[index] = Step {
                x: knot.x,
                change: knot.curve + before * -1.0,
                apart: knot.on - knot.curve.0[0],
            };
        }
        let (mut loads, mut next, mut met) = ([(0.0, 0.0); MOST], [0.0; MOST], [0; MOST]);
        axles
            .clone()
            .enumerate()
            .for_each(|(axle, own)| (loads[axle], next[axle]) = (own, steps[0].x + own.0));
        let none = Peak { value: 0.0, x: f64::NAN, side: Side::On };
        let [mut high, mut low, mut high_turn, mut low_turn] = [none; 4];
        let (mut curve, (mut axle, mut x)) = (Cubic::ZERO, nearest(&next[..count]));
        loop {
            let (before, mut apart, mut ahead) = (curve.0[0], 0.0, x);
            while ahead <= x + tolerance {
                let ((shift, weight), step) = (loads[axle], &steps[met[axle]]);
                (curve, apart, met[axle]) =
                    (curve + step.change * weight, apart + step.apart * weight, met[axle] + 1);
                next[axle] = steps[met[axle]].x + shift;
                (axle, ahead) = nearest(&next[..count]);
            }
            let values = [before, curve.0[0] + apart, curve.0[0]];
            if values
                .iter()
                .fold(false, |beats, &own| beats | (own > high.value) | (-own > low.value))
            {
                high.raise_at(x, values);
                low.raise_at(x, values.map(|own| -own));
            }
            if !ahead.is_finite() {
                break;
            }
            let (width, moved) = (ahead - x, curve.from(ahead - x));
            // It can turn only if its slope or its curvature changes sign.
            if (curve.0[1] * moved.0[1] <= 0.0) | (curve.0[2] * moved.0[2] < 0.0) {
                for turn in curve.monotone_runs(width).filter(|&own| own < width) {
                    high_turn.raise(curve.at(turn), x + turn, Side::On);
                    low_turn.raise(-curve.at(turn), x + turn, Side::On);
                }
            }
            (curve, x) = (moved, ahead);
        }
        high.raise(high_turn.value, high_turn.x, Side::On);
        low.raise(low_turn.value, low_turn.x, Side::On);
        // Each value is found afresh, so that no rounding of the run is in it.
        let floor = SAME_VALUE * high.value.max(low.value);
        let afresh = |peak: Peak, sign: f64| {
            let effect = |(shift, weight): (f64, f64)| {
                weight * self.values_near(peak.x - shift, 2.0 * tolerance)[peak.side as usize]
            };
            let found = (peak.value > floor)
                .then(|| Peak { value: axles.clone().map(effect).sum(), ..peak });
            found.filter(|own| sign * own.value > floor).unwrap_or(none)
        };
        Some(Extremes { max: afresh(high, 1.0), min: afresh(low, -1.0) })
    }
}
