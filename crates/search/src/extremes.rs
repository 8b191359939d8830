//! The greatest and the least of an effect, and whatever goes with each.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Extreme {
    Max,
    Min,
}

impl Extreme {
    pub const BOTH: [Extreme; 2] = [Extreme::Max, Extreme::Min];

    /// The one that values of this sign tend to.
    pub fn of_sign(value: f64) -> Extreme {
        if value < 0.0 { Extreme::Min } else { Extreme::Max }
    }

    pub fn sign(self) -> f64 {
        match self {
            Extreme::Max => 1.0,
            Extreme::Min => -1.0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Extreme::Max => "max",
            Extreme::Min => "min",
        }
    }

    pub fn opposite(self) -> Extreme {
        Extreme::of_sign(-self.sign())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Extremes<T = f64> {
    pub max: T,
    pub min: T,
}

impl<T> Extremes<T> {
    #[inline]
    pub fn from_fn(mut value: impl FnMut(Extreme) -> T) -> Self {
        Extremes { max: value(Extreme::Max), min: value(Extreme::Min) }
    }

    pub fn both(value: T) -> Self
    where
        T: Clone,
    {
        Extremes { max: value.clone(), min: value }
    }

    #[inline]
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> Extremes<U> {
        Extremes { max: change(self.max), min: change(self.min) }
    }

    pub fn each(self) -> [T; 2] {
        [self.max, self.min]
    }

    /// For an effect of the opposite sign.
    pub fn swapped(self) -> Self {
        Extremes { max: self.min, min: self.max }
    }
}

impl Extremes {
    /// The size of the one that is farther from zero.
    pub fn size(self) -> f64 {
        let (one, other) = (self.max.abs(), self.min.abs());
        if one > other { one } else { other }
    }
}

impl<T> Index<Extreme> for Extremes<T> {
    type Output = T;

    #[inline]
    fn index(&self, extreme: Extreme) -> &T {
        match extreme {
            Extreme::Max => &self.max,
            Extreme::Min => &self.min,
        }
    }
}

impl<T> IndexMut<Extreme> for Extremes<T> {
    #[inline]
    fn index_mut(&mut self, extreme: Extreme) -> &mut T {
        match extreme {
            Extreme::Max => &mut self.max,
            Extreme::Min => &mut self.min,
        }
    }
}
