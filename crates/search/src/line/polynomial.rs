//! A cubic, or its integral, in the distance from the start of its piece.

use std::ops::{Add, Mul};

use crate::Extremes;

/// The `N` coefficients of 1, x, x² and so on. `N` is 4 or 5.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polynomial<const N: usize>(pub [f64; N]);

pub type Cubic = Polynomial<4>;

impl Cubic {
    /// Where `through` takes its values, as fractions: Chebyshev's points, which keep the error least.
    pub const SAMPLES: [f64; 4] = [0.0, 0.25, 0.75, 1.0];

    /// The cubic with these values at `SAMPLES` of `width`.
    pub fn through(values: [f64; 4], width: f64) -> Cubic {
        let [a, b, c] = [1, 2, 3].map(|index| values[index] - values[0]);
        Polynomial([
            values[0],
            (8.0 * a - 8.0 / 3.0 * b + c) / width,
            (40.0 * b - 56.0 * a - 16.0 * c) / (3.0 * width * width),
            (32.0 * (a - b) + 16.0 * c) / (3.0 * width * width * width),
        ])
    }

    /// The integral from 0 to `x`.
    #[inline]
    pub fn area(&self, x: f64) -> f64 {
        let [a, b, c, d] = self.0;
        x * (a + x * (b / 2.0 + x * (c * (1.0 / 3.0) + x * d / 4.0)))
    }

    /// The integral that is `start` at 0.
    pub fn integral(&self, start: f64) -> Polynomial<5> {
        let [a, b, c, d] = self.0;
        Polynomial([start, a, b / 2.0, c / 3.0, d / 4.0])
    }
}

impl<const N: usize> Polynomial<N> {
    pub const ZERO: Self = Polynomial([0.0; N]);

    /// From its first coefficients.
    #[inline]
    pub fn starting_with(terms: &[f64]) -> Self {
        Polynomial(std::array::from_fn(|power| terms.get(power).copied().unwrap_or(0.0)))
    }

    #[inline]
    pub fn straight(value: f64, slope: f64) -> Self {
        Self::starting_with(&[value, slope])
    }

    /// The coefficients, up to that of x⁴.
    #[inline]
    fn terms(&self) -> [f64; 5] {
        Polynomial::starting_with(&self.0).0
    }

    #[inline]
    pub fn at(&self, x: f64) -> f64 {
        let [a, b, c, d, e] = self.terms();
        a + x * (b + x * (c + x * if N == 4 { d } else { d + x * e }))
    }

    #[inline]
    fn slope(&self, x: f64) -> f64 {
        let [_, b, c, d, e] = self.terms();
        b + x * (2.0 * c + x * if N == 4 { 3.0 * d } else { 3.0 * d + 4.0 * e * x })
    }

    /// The same curve, measured from `x`.
    #[inline]
    pub fn from(&self, x: f64) -> Self {
        let ([_, _, c, d, e], value, slope) = (self.terms(), self.at(x), self.slope(x));
        match N {
            4 => Self::starting_with(&[value, slope, c + 3.0 * d * x, d]),
            _ => Self::starting_with(&[
                value,
                slope,
                c + x * (3.0 * d + 6.0 * e * x),
                d + 4.0 * e * x,
                e,
            ]),
        }
    }

    /// Bézier's first two and last two, between 0 and `width`. A cubic has no others.
    #[inline]
    pub fn control_points(&self, width: f64) -> [f64; 4] {
        let (start, end, reach) = (self.0[0], self.at(width), width * (1.0 / (N - 1) as f64));
        [start, start + reach * self.0[1], end - reach * self.slope(width), end]
    }

    /// Bounds on the values between 0 and `width`, from its control points.
    #[inline]
    pub fn bounds(&self, width: f64) -> Extremes {
        let [start, second, last_but_one, end] = self.control_points(width);
        let order = |a: f64, b: f64| if a < b { [a, b] } else { [b, a] };
        let ([low, high], [other_low, other_high]) =
            (order(start, end), order(second, last_but_one));
        let (max, min) = (order(high, other_high)[1], order(low, other_low)[0]);
        if N == 4 {
            return Extremes { max, min };
        }
        let middle = start + width * (self.0[1] / 2.0 + width * self.0[2] / 6.0);
        Extremes { max: order(max, middle)[1], min: order(min, middle)[0] }
    }

    /// The ends of the runs on which it only rises or only falls, after 0 and up to `width`.
    #[inline]
    pub fn monotone_runs(&self, width: f64) -> impl Iterator<Item = f64> + use<N> {
        // A turn this near an end is the end's own, seen through rounding.
        let inside = width * 1e-9..width * (1.0 - 1e-9);
        let (mut ends, mut count) = ([width; 4], 0);
        let mut offer = |turn: f64| {
            if inside.contains(&turn) {
                ends[count] = turn;
                count += 1;
            }
        };
        let [_, b, c, d, e] = self.terms();
        if N > 4 && e != 0.0 {
            let (slope, mut from): (Cubic, _) = (Polynomial([b, 2.0 * c, 3.0 * d, 4.0 * e]), 0.0);
            for to in slope.monotone_runs(width) {
                if (slope.at(from) > 0.0) != (slope.at(to) > 0.0) {
                    offer(slope.zero_between(from, to));
                }
                from = to;
            }
        } else if c * c > 3.0 * b * d {
            // This form of the roots loses no digits as the cubic term vanishes.
            let q = -(c + (c * c - 3.0 * b * d).sqrt().copysign(c));
            let (one, other) = (b / q, q / (3.0 * d));
            (if one < other { [one, other] } else { [other, one] }).into_iter().for_each(offer);
        }
        ends.into_iter().take(count + 1)
    }

    /// Its zero between `start` and `end`, where it is monotone and changes sign.
    pub fn zero_between(&self, mut start: f64, mut end: f64) -> f64 {
        let (first, last) = (self.at(start), self.at(end));
        let precision = 1e-13 * (end - start);
        let mut x = start + (end - start) * first / (first - last);
        for _ in 0..100 {
            let value = self.at(x);
            if (value > 0.0) == (first > 0.0) {
                start = x;
            } else {
                end = x;
            }
            let newton = x - value / self.slope(x);
            let next = if (start..=end).contains(&newton) { newton } else { (start + end) / 2.0 };
            if value == 0.0 || (next - x).abs() <= precision {
                break;
            }
            x = next;
        }
        x
    }
}

impl<const N: usize> Add for Polynomial<N> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Polynomial(std::array::from_fn(|power| self.0[power] + other.0[power]))
    }
}

impl<const N: usize> Mul<f64> for Polynomial<N> {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Polynomial(self.0.map(|term| term * factor))
    }
}
