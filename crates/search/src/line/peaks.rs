//! A line's extremes: at its knots, or at a quadratic's roots between them.

use spandrel_frame::Interval;

use super::{Line, SAME_VALUE, Side};
use crate::Extremes;

/// A value of a line, and where it is reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peak {
    pub value: f64,
    pub x: f64,
    pub side: Side,
}

impl Peak {
    /// That of a sign which the line does not take.
    pub const NONE: Peak = Peak { value: 0.0, x: f64::NAN, side: Side::On };

    /// Takes the other's place if that is greater by more than rounding, so the first of equals stays.
    #[inline]
    pub(super) fn raise(&mut self, value: f64, x: f64, side: Side) {
        if value > self.value + SAME_VALUE * self.value.abs() {
            *self = Peak { value, x, side };
        }
    }

    /// Offers a knot's three values, the one on it first.
    #[inline]
    pub(super) fn raise_at(&mut self, x: f64, [before, on, after]: [f64; 3]) {
        self.raise(on, x, Side::On);
        self.raise(before, x, Side::Before);
        self.raise(after, x, Side::After);
    }
}

impl<const N: usize> Line<N> {
    /// The greatest and the least value. Each is 0, at no position, if there is none of its sign.
    pub fn peaks(&self) -> Extremes<Peak> {
        let (mut high, mut low) = (Peak::NONE, Peak::NONE);
        let mut before = 0.0;
        for (index, knot) in self.knots.iter().enumerate() {
            let values = [before, knot.on, knot.curve.0[0]];
            before = self.knots.get(index + 1).map_or(0.0, |next| knot.curve.at(next.x - knot.x));
            // One test that seldom passes is quicker than six.
            if values
                .iter()
                .fold(false, |beats, &value| beats | (value > high.value) | (-value > low.value))
            {
                high.raise_at(knot.x, values);
                low.raise_at(knot.x, values.map(|value| -value));
            }
        }
        for (start, width, curve) in self.pieces() {
            let Extremes { max: most, min: least } = curve.bounds(width);
            if most > high.value || -least > low.value {
                for turn in curve.monotone_runs(width).filter(|&turn| turn < width) {
                    high.raise(curve.at(turn), start + turn, Side::On);
                    low.raise(-curve.at(turn), start + turn, Side::On);
                }
            }
        }
        Extremes { max: high, min: Peak { value: -low.value, ..low } }
    }

    /// The greatest value from `start` to `end`, the whole range being taken on this `side`.
    pub fn highest_between(
        &self,
        Interval { start, end }: Interval,
        side: Side,
        tolerance: f64,
    ) -> Peak {
        let mut best = Peak { value: f64::MIN, x: start, side: Side::On };
        let (at_start, at_end) =
            (self.values_near(start, tolerance), self.values_near(end, tolerance));
        for own in [Side::On, Side::Before, Side::After] {
            if own as usize >= side as usize {
                best.raise(at_start[own as usize], start, own);
            }
            if own as usize <= side as usize {
                best.raise(at_end[own as usize], end, own);
            }
        }
        let inside = start + tolerance..end - tolerance;
        let first = self.knots.partition_point(|knot| knot.x <= start).saturating_sub(1);
        for (index, knot) in
            self.knots.iter().enumerate().skip(first).take_while(|(_, knot)| knot.x < end)
        {
            if inside.contains(&knot.x) {
                best.raise_at(knot.x, self.around(index));
            }
            let width = self.knots.get(index + 1).map_or(0.0, |next| next.x - knot.x);
            for turn in knot
                .curve
                .monotone_runs(width)
                .filter(|&turn| turn < width && inside.contains(&(knot.x + turn)))
            {
                best.raise(knot.curve.at(turn), knot.x + turn, Side::On);
            }
        }
        best
    }
}

impl Line {
    /// Whether it surely never rises after it has fallen, within a stretch. Steps under `noise` do not count.
    pub fn is_one_hill(&self, Interval { start, end }: Interval, noise: f64) -> bool {
        let (mut last, mut has_fallen, mut rises_again) = (0.0, false, false);
        let mut step = |to: f64| {
            rises_again |= has_fallen & (to > last + noise);
            has_fallen |= to < last - noise;
            last = to;
        };
        // A cubic turns no more often than its control points do.
        for pair in self.knots.windows(2).filter(|pair| pair[1].x >= start && pair[0].x <= end) {
            step(pair[0].on);
            pair[0].curve.control_points(pair[1].x - pair[0].x).into_iter().for_each(&mut step);
        }
        self.knots.last().filter(|own| own.x <= end).inspect(|own| step(own.on));
        !rises_again
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::Cubic;

    #[test]
    fn a_dip_inside_a_piece_or_at_a_jump_makes_two_hills() {
        let is_one = |middle: Cubic, end: f64| {
            let pieces = [Cubic::straight(0.0, 1.0), middle, Cubic::straight(1.0, -1.0)];
            let line = Line::from_pieces([0.0, 1.0, 2.0].into_iter().zip(pieces), 3.0);
            line.is_one_hill(Interval::new(0.0, end), 1e-12)
        };
        assert!(is_one(Cubic::starting_with(&[1.0, 1.0, -1.0]), 3.0));
        assert!(!is_one(Cubic::starting_with(&[1.0, -1.0, 1.0]), 3.0));
        assert!(!is_one(Cubic::straight(0.5, 0.0), 3.0));
        assert!(is_one(Cubic::straight(0.5, 0.0), 1.5));
    }
}
