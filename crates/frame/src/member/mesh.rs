//! A member cut into pieces, on each of which its strains are polynomials through Gauss's points.

use std::sync::{Arc, LazyLock};

use super::plane::Plane;
use super::span_load::SpanLoad;
use super::statics::SAME_POINT;
use crate::Interval;
use crate::gauss::EIGHT_POINTS;
use crate::section::Compliance;
use crate::values::{add, polynomial};

const POINTS: usize = 8;
/// Enough for a strain's second integral.
const TERMS: usize = POINTS + 2;

/// For each point between −1 and 1, the coefficients of the polynomial that is 1 there and 0 at the rest.
static LAGRANGE: LazyLock<Vec<[f64; TERMS]>> = LazyLock::new(|| {
    let points = Mesh { cuts: [-1.0, 1.0].into() }.points();
    let through = |&(own, _): &(f64, f64)| {
        let others = points.iter().map(|point| point.0).filter(|&other| other != own);
        others.fold(
            std::array::from_fn(|power| f64::from(power == 0)),
            |terms: [f64; TERMS], root| {
                let lower = |power: usize| power.checked_sub(1).map_or(0.0, |own| terms[own]);
                std::array::from_fn(|power| (lower(power) - root * terms[power]) / (own - root))
            },
        )
    };
    points.iter().map(through).collect()
});

#[derive(Clone, Debug)]
pub struct Mesh {
    /// Rising distances, from 0 to the length.
    pub cuts: Arc<[f64]>,
}

/// How fast a displacement may change, in radians a length: as a wave, and as it dies away from a disturbance.
#[derive(Clone, Copy, Default)]
pub struct Rates {
    pub wave: f64,
    pub decay: f64,
}

impl Rates {
    /// In bending, under a `pull` and an `inertia`, which is the mass per length times the square of the frequency.
    pub fn of_bending(compliance: Compliance, pull: f64, inertia: f64) -> Rates {
        let Compliance { bending, shear, .. } = compliance;
        let (quartic, square) = (1.0 + shear * pull, pull * bending - inertia * shear);
        if quartic <= 0.0 {
            return Rates { wave: f64::INFINITY, decay: 0.0 };
        }
        let root = (square * square + 4.0 * quartic * inertia * bending).sqrt();
        let [wave, decay] =
            [root - square, root + square].map(|own| (own / (2.0 * quartic)).max(0.0).sqrt());
        Rates { wave, decay }
    }
}

/// How finely a member is cut.
#[derive(Clone, Copy)]
pub struct Grain {
    /// The most that a piece holds of a wave.
    pub radians: f64,
    /// The most equal pieces between two kinks.
    pub most: usize,
}

impl Plane<'_> {
    /// The ends of the lengths on which the section and the `loads` are smooth.
    pub fn kinks<'b>(&self, loads: impl IntoIterator<Item = &'b SpanLoad>) -> Vec<f64> {
        let extents = loads.into_iter().filter_map(SpanLoad::extent).flat_map(Interval::ends);
        let near = SAME_POINT * self.length / 2.0;
        let mut kinks: Vec<f64> =
            self.section.panel_ends().map(|t| t * self.length).chain(extents).collect();
        kinks.retain(|&x| near < x && x < self.length - near);
        kinks.extend([0.0, self.length]);
        kinks.sort_by(f64::total_cmp);
        kinks.dedup_by(|later, earlier| *later - *earlier <= near);
        kinks
    }

    /// Equal pieces follow a wave, and those at the kinks are halved until they follow what decays.
    pub fn mesh(
        &self,
        kinks: &[f64],
        grain: Grain,
        rates: impl Fn(f64, Compliance) -> Rates,
    ) -> Mesh {
        let mut cuts = vec![0.0];
        for pair in kinks.windows(2) {
            let (start, length) = (pair[0], pair[1] - pair[0]);
            let sampled = [1e-3, 0.5, 0.999].map(|share| start + share * length);
            let sampled = sampled.map(|x| rates(x, self.section.compliance(x / self.length)));
            let pieces = |rate: fn(&Rates) -> f64| {
                sampled.iter().map(rate).fold(0.0, f64::max) * length / grain.radians
            };
            let finest = pieces(|own| own.decay).min((grain.most as f64).powi(3));
            let count =
                pieces(|own| own.wave).max(finest.min(2.0)).ceil().clamp(1.0, grain.most as f64);
            let halvings = (finest / count).log2().ceil().max(0.0) as i32;
            let graded = (1..=halvings).map(|own| length / count * 0.5f64.powi(own));
            cuts.extend(graded.clone().rev().map(|own| start + own));
            cuts.extend((1..count as usize).map(|piece| start + length * piece as f64 / count));
            cuts.extend(graded.map(|own| pair[1] - own).chain([pair[1]]));
        }
        cuts.dedup_by(|later, earlier| *later <= *earlier);
        Mesh { cuts: cuts.into() }
    }
}

impl Mesh {
    /// Each with its weight.
    pub fn points(&self) -> Vec<(f64, f64)> {
        let mut points = Vec::with_capacity(self.size());
        for pair in self.cuts.windows(2) {
            EIGHT_POINTS.apply(pair[0], pair[1], |x, weight| points.push((x, weight)));
        }
        points
    }

    /// How many points it has.
    pub fn size(&self) -> usize {
        POINTS * (self.cuts.len() - 1)
    }

    pub fn length(&self) -> f64 {
        self.cuts[self.cuts.len() - 1]
    }

    /// The one that has these values at the points.
    pub fn curve(&self, values: &[f64]) -> Curve {
        let piece = |values: &[f64]| {
            let mut terms = [0.0; TERMS];
            for (own, &value) in LAGRANGE.iter().zip(values).filter(|own| *own.1 != 0.0) {
                add(&mut terms, own, value);
            }
            terms
        };
        Curve { mesh: self.clone(), pieces: values.chunks(POINTS).map(piece).collect() }
    }
}

/// A polynomial on each piece, in a measure that runs from −1 to 1 across it.
pub struct Curve {
    mesh: Mesh,
    pieces: Vec<[f64; TERMS]>,
}

impl Curve {
    pub fn at(&self, x: f64) -> f64 {
        let cuts = &self.mesh.cuts;
        let piece = cuts[1..self.pieces.len()].partition_point(|&cut| cut <= x);
        polynomial(
            &self.pieces[piece],
            2.0 * (x - cuts[piece]) / (cuts[piece + 1] - cuts[piece]) - 1.0,
        )
    }

    pub(super) fn integral(&self, mut start: f64) -> Curve {
        let piece = |(own, cuts): (&[f64; TERMS], &[f64])| {
            let half = (cuts[1] - cuts[0]) / 2.0;
            let mut terms: [f64; TERMS] = std::array::from_fn(|power| {
                if power == 0 { 0.0 } else { own[power - 1] * half / power as f64 }
            });
            terms[0] = start - polynomial(&terms, -1.0);
            start = polynomial(&terms, 1.0);
            terms
        };
        Curve {
            mesh: self.mesh.clone(),
            pieces: self.pieces.iter().zip(self.mesh.cuts.windows(2)).map(piece).collect(),
        }
    }

    pub(super) fn taken_from(mut self, other: &Curve) -> Curve {
        for (own, other) in self.pieces.iter_mut().zip(&other.pieces) {
            *own = std::array::from_fn(|power| other[power] - own[power]);
        }
        self
    }
}
