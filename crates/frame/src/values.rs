//! Short lists that have a value for each freedom, and pairs that have a meaning.

use serde::{Deserialize, Serialize};
use tinyvec::{Array, ArrayVec};

/// A value for each of a node's freedoms, of which there are at most six.
pub type PerFreedom<T = f64> = ArrayVec<[T; 6]>;
/// A value for each of a member's freedoms: those at `from`, then those at `to`.
pub type Ends = ArrayVec<[f64; 12]>;

#[inline]
pub fn zeros<A: Array>(count: usize) -> ArrayVec<A> {
    let mut values = ArrayVec::new();
    values.set_len(count);
    values
}

/// One in `freedom`, and zero in the rest.
pub fn unit<A: Array<Item = f64>>(count: usize, freedom: usize) -> ArrayVec<A> {
    let mut values = zeros(count);
    values[freedom] = 1.0;
    values
}

/// Adds `factor` times `more` to `total`.
#[inline]
pub fn add(total: &mut [f64], more: &[f64], factor: f64) {
    total.iter_mut().zip(more).for_each(|(total, more)| *total += factor * more);
}

#[inline]
pub fn sum<const N: usize>(one: [f64; N], other: [f64; N]) -> [f64; N] {
    std::array::from_fn(|index| one[index] + other[index])
}

#[inline]
pub fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

/// Given the coefficients of 1, u, u² and so on.
#[inline]
pub fn polynomial(terms: &[f64], u: f64) -> f64 {
    terms.iter().rev().fold(0.0, |sum, term| sum * u + term)
}

pub fn is_zero(values: &[f64]) -> bool {
    values.iter().all(|&value| value == 0.0)
}

/// A stretch of a member, a deck or a roadway. In JSON it is a list of the two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub struct Interval {
    pub start: f64,
    pub end: f64,
}

impl Interval {
    pub fn new(start: f64, end: f64) -> Interval {
        Interval { start, end }
    }

    pub fn about(middle: f64, length: f64) -> Interval {
        Interval::new(middle - length / 2.0, middle + length / 2.0)
    }

    pub fn middle(self) -> f64 {
        (self.start + self.end) / 2.0
    }

    pub fn length(self) -> f64 {
        self.end - self.start
    }

    pub fn ends(self) -> [f64; 2] {
        [self.start, self.end]
    }
}

impl From<[f64; 2]> for Interval {
    fn from([start, end]: [f64; 2]) -> Interval {
        Interval { start, end }
    }
}

impl From<Interval> for [f64; 2] {
    fn from(interval: Interval) -> [f64; 2] {
        interval.ends()
    }
}

/// A force or a displacement in a member's own axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Parts {
    pub along: f64,
    pub across: f64,
    /// Across it in its second plane of bending, if it has one.
    pub lateral: f64,
}

impl Parts {
    pub fn plus(self, other: Parts) -> Parts {
        Parts {
            along: self.along + other.along,
            across: self.across + other.across,
            lateral: self.lateral + other.lateral,
        }
    }

    pub fn times(self, factor: f64) -> Parts {
        Parts {
            along: self.along * factor,
            across: self.across * factor,
            lateral: self.lateral * factor,
        }
    }

    #[inline]
    pub fn dot(self, other: Parts) -> f64 {
        self.along * other.along + self.across * other.across + self.lateral * other.lateral
    }
}
