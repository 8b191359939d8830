//! A function of position on the deck: cubic pieces, with jumps, and zero beyond its ends.

mod lobes;
mod peaks;
mod polynomial;
mod record;
mod signs;
mod stretch;
mod sum;
mod sweep;

use serde::{Deserialize, Serialize};
use spandrel_frame::Interval;

pub use lobes::Lobe;
pub use peaks::Peak;
pub use polynomial::{Cubic, Polynomial};
pub use stretch::Stretch;
pub use sum::Term;
pub use sweep::{ABREAST, Sweep};

/// Positions closer than this share of the distances in play are the same, spelled with rounding.
const SAME_POSITION: f64 = 1e-12;
/// Values closer than this share of their size are the same.
pub const SAME_VALUE: f64 = 1e-11;
/// So many are sooner counted than halved.
const FEW_KNOTS: usize = 6;

/// Which of a jump's three values is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Before,
    On,
    After,
}

/// A breakpoint, and the piece that starts there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knot<const N: usize = 4> {
    pub x: f64,
    /// The value exactly at `x`.
    pub on: f64,
    pub curve: Polynomial<N>,
}

/// Its knots rise, and the last one's curve is zero. That of an integral, whose `N` is 5, is a constant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line<const N: usize = 4> {
    pub knots: Vec<Knot<N>>,
}

impl Side {
    /// −1, 0 or 1.
    pub fn sign(self) -> f64 {
        f64::from(self as i8 - 1)
    }

    pub fn opposite(self) -> Side {
        [Side::After, Side::On, Side::Before][self as usize]
    }
}

impl<const N: usize> Line<N> {
    pub fn knots(&self) -> &[Knot<N>] {
        &self.knots
    }

    /// Each piece as its start, width and curve.
    #[inline]
    pub fn pieces(&self) -> impl Iterator<Item = (f64, f64, &Polynomial<N>)> {
        self.knots.windows(2).map(|pair| (pair[0].x, pair[1].x - pair[0].x, &pair[0].curve))
    }

    /// Where it starts and ends.
    pub fn extent(&self) -> Interval {
        [self.knots.first(), self.knots.last()].map(|knot| knot.map_or(0.0, |knot| knot.x)).into()
    }

    /// How near two positions must be to count as one, for a vehicle this long.
    pub fn tolerance(&self, vehicle_length: f64) -> f64 {
        let Interval { start, end } = self.extent();
        SAME_POSITION * (start.abs().max(end.abs()) + vehicle_length)
    }

    /// The values just before, on and just after knot number `index`.
    #[inline]
    pub fn around(&self, index: usize) -> [f64; 3] {
        let knot = &self.knots[index];
        let before = index
            .checked_sub(1)
            .map_or(0.0, |earlier| self.knots[earlier].curve.at(knot.x - self.knots[earlier].x));
        [before, knot.on, knot.curve.0[0]]
    }

    /// The values just before, on and just after `x`, which is on any knot within `tolerance`.
    #[inline]
    pub fn values_near(&self, x: f64, tolerance: f64) -> [f64; 3] {
        let is_passed = |knot: &Knot<N>| knot.x <= x + tolerance;
        let passed = match self.knots.len() {
            ..=FEW_KNOTS => self.knots.iter().filter(|own| is_passed(own)).count(),
            _ => self.knots.partition_point(is_passed),
        };
        let Some(index) = passed.checked_sub(1) else { return [0.0; 3] };
        let knot = &self.knots[index];
        if x - knot.x <= tolerance { self.around(index) } else { [knot.curve.at(x - knot.x); 3] }
    }

    pub fn value(&self, x: f64, side: Side) -> f64 {
        self.values_near(x, 100.0 * self.tolerance(0.0))[side as usize]
    }

    pub fn times(&self, factor: f64) -> Self {
        Line {
            knots: self
                .knots
                .iter()
                .map(|knot| Knot { x: knot.x, on: knot.on * factor, curve: knot.curve * factor })
                .collect(),
        }
    }
}

impl Line {
    /// Pieces as start and curve, up to `end`. The value on a jump is the one after it.
    pub fn from_pieces(pieces: impl IntoIterator<Item = (f64, Cubic)>, end: f64) -> Line {
        let mut knots: Vec<_> =
            pieces.into_iter().map(|(x, curve)| Knot { x, on: curve.0[0], curve }).collect();
        let on = knots.last().map_or(0.0, |last| last.curve.at(end - last.x));
        knots.push(Knot { x: end, on, curve: Polynomial::ZERO });
        Line { knots }
    }

    /// The integral from `start` to `end`.
    pub fn area(&self, start: f64, end: f64) -> f64 {
        let first = self.knots.partition_point(|knot| knot.x <= start).saturating_sub(1);
        let pieces = self.knots[first..].windows(2).take_while(|pair| pair[0].x < end);
        let before = self
            .knots
            .get(first)
            .filter(|own| own.x < start.min(end))
            .map_or(0.0, |own| own.curve.area(start - own.x));
        pieces.fold(-before, |total, pair| {
            total + pair[0].curve.area(if end < pair[1].x { end } else { pair[1].x } - pair[0].x)
        })
    }

    /// Its integral, from its start.
    pub fn integral(&self) -> Line<5> {
        let mut total = 0.0;
        let knot = |(index, own): (usize, &Knot)| {
            let knot = Knot { x: own.x, on: total, curve: own.curve.integral(total) };
            total = self.knots.get(index + 1).map_or(total, |next| knot.curve.at(next.x - own.x));
            knot
        };
        Line { knots: self.knots.iter().enumerate().map(knot).collect() }
    }

    /// The same line, in a form that can be added to an integral.
    pub fn widened(&self) -> Line<5> {
        let knot = |own: &Knot| Knot {
            x: own.x,
            on: own.on,
            curve: Polynomial::starting_with(&own.curve.0),
        };
        Line { knots: self.knots.iter().map(knot).collect() }
    }

    /// The line whose value at −x is this one's at x.
    pub fn mirrored(&self) -> Line {
        let knot = |(index, own): (usize, &Knot)| {
            let before = index.checked_sub(1).map(|earlier| &self.knots[earlier]);
            let [a, b, c, d] =
                before.map_or(Cubic::ZERO, |before| before.curve.from(own.x - before.x)).0;
            Knot { x: -own.x, on: own.on, curve: Polynomial([a, -b, c, -d]) }
        };
        Line { knots: self.knots.iter().enumerate().rev().map(knot).collect() }
    }

    /// The line from `start` to `end`, and zero elsewhere.
    pub fn clipped(&self, Interval { start, end }: Interval) -> Line {
        let tolerance = self.tolerance(0.0);
        let within = |knot: &&Knot| knot.x > start + tolerance && knot.x < end - tolerance;
        let holding_start = self.knots.iter().rfind(|knot| knot.x <= start + tolerance);
        let curve = holding_start.map_or(Polynomial::ZERO, |knot| knot.curve.from(start - knot.x));
        let first = Knot { x: start, on: self.value(start, Side::On), curve };
        let last = Knot { x: end, on: self.value(end, Side::On), curve: Polynomial::ZERO };
        Line {
            knots: [first]
                .into_iter()
                .chain(self.knots.iter().filter(within).copied())
                .chain([last])
                .collect(),
        }
    }

    /// Those of its pieces that meet a stretch.
    pub fn pieces_meeting(&self, Interval { start, end }: Interval) -> Line {
        let first = self.knots.partition_point(|knot| knot.x < start).saturating_sub(1);
        let last = (self.knots.partition_point(|knot| knot.x <= end) + 1).min(self.knots.len());
        let mut knots = self.knots[first..last].to_vec();
        knots.last_mut().into_iter().for_each(|own| own.curve = Polynomial::ZERO);
        Line { knots }
    }

    /// Drops the stretch at either end that stays under `floor`.
    pub fn trim_under(&mut self, floor: f64) {
        let reaches = |&index: &usize| {
            let knot = &self.knots[index];
            let width = self.knots.get(index + 1).map_or(0.0, |next| next.x - knot.x);
            knot.on >= floor || knot.curve.bounds(width).max >= floor
        };
        let mut reaching = (0..self.knots.len()).filter(reaches);
        let Some(first) = reaching.next() else { return self.knots.clear() };
        let last = reaching.next_back().unwrap_or(first);
        self.knots.truncate(last + 2);
        self.knots.drain(..first);
        self.knots.last_mut().into_iter().for_each(|end| end.curve = Polynomial::ZERO);
    }

    /// A bound on the size of its values, within a small factor.
    pub fn size(&self) -> f64 {
        let bounds = self.pieces().map(|(_, width, curve)| curve.bounds(width).size());
        let values = bounds.chain(self.knots.iter().map(|knot| knot.on.abs()));
        values.fold(0.0, |most, value| if value > most { value } else { most })
    }

    /// Makes zero all that is under `floor`, and drops what is then zero at either end.
    pub fn drop_under(&mut self, floor: f64) {
        for index in 0..self.knots.len() {
            let width = self.knots.get(index + 1).map_or(0.0, |next| next.x - self.knots[index].x);
            let knot = &mut self.knots[index];
            if knot.curve.0[0].abs() <= floor && knot.curve.bounds(width).size() <= floor {
                knot.curve = Polynomial::ZERO;
            }
            if knot.curve.0[0].abs() <= floor * 1e-3 {
                knot.curve.0[0] = 0.0;
            }
            if (knot.on - knot.curve.0[0]).abs() <= floor {
                knot.on = knot.curve.0[0];
            }
        }
        let mut follows_nothing = true;
        self.knots.retain(|knot| {
            let is_nothing = knot.curve == Polynomial::ZERO;
            !(std::mem::replace(&mut follows_nothing, is_nothing) && is_nothing && knot.on == 0.0)
        });
    }
}
