//! A line laid along another measure of position.

use super::{Knot, Line, Polynomial};

/// A rising map of positions, straight between pairs of a position and its image, and on beyond the ends.
pub struct Stretch(pub Vec<(f64, f64)>);

impl Stretch {
    /// The pairs on either side of a position.
    fn around(&self, x: f64) -> [(f64, f64); 2] {
        let next = self.0.partition_point(|own| own.0 <= x).clamp(1, self.0.len() - 1);
        [self.0[next - 1], self.0[next]]
    }

    pub fn image(&self, x: f64) -> f64 {
        let [(start, first), (end, last)] = self.around(x);
        first + (last - first) * (x - start) / (end - start)
    }

    pub fn inverse(&self) -> Stretch {
        Stretch(self.0.iter().map(|&(x, image)| (image, x)).collect())
    }
}

impl Line {
    /// The line whose value at each position's image is this one's at that position.
    pub fn stretched(&self, stretch: &Stretch) -> Line {
        let (tolerance, mut knots) =
            (100.0 * self.tolerance(0.0), Vec::with_capacity(self.knots.len()));
        let mut push = |x: f64, on: f64, Polynomial([a, b, c, d]): Polynomial<4>| {
            let [(start, first), (end, last)] = stretch.around(x + tolerance);
            let pace = (end - start) / (last - first);
            let curve = Polynomial([a, b * pace, c * pace * pace, d * pace * pace * pace]);
            knots.push(Knot { x: first + (x - start) / pace, on, curve });
        };
        for (index, knot) in self.knots.iter().enumerate() {
            push(knot.x, knot.on, knot.curve);
            let end = self.knots.get(index + 1).map_or(knot.x, |next| next.x);
            let later = &stretch.0[stretch.0.partition_point(|own| own.0 <= knot.x + tolerance)..];
            for &(bend, _) in later.iter().take_while(|own| own.0 < end - tolerance) {
                let curve = knot.curve.from(bend - knot.x);
                push(bend, curve.0[0], curve);
            }
        }
        Line { knots }
    }

    /// Straight from each position and value to the next.
    pub fn through(points: &[(f64, f64)]) -> Line {
        let knot = |(index, &(x, on)): (usize, &(f64, f64))| {
            let straight =
                |&(end, last): &(f64, f64)| Polynomial([on, (last - on) / (end - x), 0.0, 0.0]);
            Knot { x, on, curve: points.get(index + 1).map_or(Polynomial::ZERO, straight) }
        };
        Line { knots: points.iter().enumerate().map(knot).collect() }
    }
}
