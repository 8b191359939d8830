//! What a standing axial force N₀ adds to a member's bending: it acts on the slope of the axis as a shear N₀·w′.

use std::sync::OnceLock;

use faer::linalg::solvers::{Llt, Solve};
use faer::{Mat, MatMut, Side};
use ndarray::{Array1, Array2, s};
use serde::{Deserialize, Serialize};

use super::element::{Element, loads_in};
use super::interior::{Bent, END_SHAPES, Interior, products};
use super::mesh::{Curve, Grain, Mesh, Rates};
use super::plane::{Plane, Six, six};
use super::span_load::{SpanLoad, resultant_before};
use super::statics::SAME_POINT;
use crate::Weights;
use crate::values::PerFreedom;

/// Strains are then within about 2e-7 of their peak.
const GRAIN: Grain = Grain { radians: 2.0, most: 64 };

/// The axial force along a member. Tension is positive.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Axial {
    /// At `from`, before any load.
    #[serde(rename = "N")]
    pub start: f64,
    /// Those that act along it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub loads: Vec<SpanLoad>,
}

impl Axial {
    pub fn at(&self, x: f64) -> f64 {
        self.start - resultant_before(&self.loads, x, x).along
    }

    pub fn is_nothing(&self) -> bool {
        self.start == 0.0 && self.loads.is_empty()
    }
}

/// A member's N₀.
#[derive(Debug)]
pub struct Thrust {
    pub axial: Axial,
    /// For each plane, while no load has a kink within it.
    plain: [OnceLock<Box<Pressed>>; 2],
}

impl From<Axial> for Thrust {
    fn from(axial: Axial) -> Thrust {
        Thrust { axial, plain: Default::default() }
    }
}

/// A plane's shapes, with their stiffness under N₀.
#[derive(Debug)]
struct Pressed {
    released: [bool; 6],
    kinks: usize,
    interior: Interior,
    /// Of each shape, at each point.
    slopes: Array2<f64>,
    /// Of the inner shapes. There is none if the member has buckled.
    factor: Option<Llt<f64>>,
}

/// What N₀ adds in one plane.
pub(super) struct Bowing {
    first: Bent,
    pub added: Bent,
    /// The integral of N₀·w′.
    couple: Curve,
    /// On the member's ends.
    pub forces: Six,
}

impl Pressed {
    fn new(plane: &Plane, axial: &Axial, kinks: &[f64]) -> Pressed {
        let mesh = plane.mesh(kinks, GRAIN, |x, own| Rates::of_bending(own, axial.at(x), 0.0));
        let (points, interior) = (mesh.points(), plane.interior(mesh, false));
        let slopes = interior.sampled(|own| &own.slope, &points);
        let weights: Vec<f64> = points.iter().map(|&(x, weight)| weight * axial.at(x)).collect();
        let (all, size) = (products(&slopes, &weights), slopes.nrows() - END_SHAPES);
        let term = |row: usize, column: usize| {
            all[[END_SHAPES + row, END_SHAPES + column]] + f64::from(row == column)
        };
        let factor = Mat::from_fn(size, size, term).llt(Side::Lower).ok();
        Pressed { released: plane.released, kinks: kinks.len(), interior, slopes, factor }
    }

    /// From the `first`-order shape, with a `further` slope for N₀ to act on.
    fn bowing(&self, axial: &Axial, first: &[f64], further: impl Fn(f64) -> f64) -> Bowing {
        let mesh: &Mesh = &self.interior.mesh;
        let (points, first, inner) =
            (mesh.points(), mesh.bent(first), self.slopes.slice(s![END_SHAPES.., ..]));
        let [pulls, weights, slopes] = [
            points.iter().map(|own| axial.at(own.0)).collect::<Array1<f64>>(),
            points.iter().map(|own| own.1).collect(),
            points.iter().map(|own| first.slope.at(own.0) + further(own.0)).collect(),
        ];
        let mut amounts = (-inner.dot(&(&pulls * &slopes * &weights))).to_vec();
        match &self.factor {
            Some(factor) => factor.solve_in_place(MatMut::from_column_major_slice_mut(
                &mut amounts,
                inner.nrows(),
                1,
            )),
            None => amounts.fill(f64::NAN),
        }
        let shears = pulls * (slopes + inner.t().dot(&Array1::from(amounts.clone())));
        Bowing {
            first,
            added: mesh.bent(&self.interior.sum(&[&[0.0; END_SHAPES], &amounts[..]].concat())),
            couple: mesh.curve(&shears.to_vec()).integral(0.0),
            forces: six(&self.slopes.slice(s![..END_SHAPES, ..]).dot(&(shears * weights)).to_vec()),
        }
    }
}

impl Bowing {
    /// What the moment at fraction `at` has beyond the blend of the end moments and the simple span's.
    fn moment(&self, at: f64, length: f64) -> f64 {
        self.couple.at(at * length) - at * self.couple.at(length)
    }

    pub fn whole_couple(&self, length: f64) -> f64 {
        self.couple.at(length)
    }
}

/// What N₀ adds to a weighted sum of section forces, as multiples of each plane's turn and bowing moment there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bowed {
    turn: [f64; 2],
    moment: [f64; 2],
}

impl Element<'_> {
    /// `further` may jump only where a load stands.
    fn bowing_with(
        &self,
        plane: usize,
        ends: Six,
        loads: &[SpanLoad],
        further: impl Fn(f64) -> f64,
    ) -> Option<Bowing> {
        let (Thrust { axial, plain }, own, loads) =
            (self.thrust?, self.plane(plane), loads_in(plane, loads));
        let kinks =
            own.kinks(loads.iter().filter(|own| own.lateral().is_none()).chain(&axial.loads));
        let kept = plain[plane]
            .get_or_init(|| Box::new(Pressed::new(&own, axial, &own.kinks(&axial.loads))));
        let fresh = ((kept.released, kept.kinks) != (own.released, kinks.len()))
            .then(|| Pressed::new(&own, axial, &kinks));
        let pressed = fresh.as_ref().unwrap_or(kept);
        Some(pressed.bowing(
            axial,
            &own.shape(&pressed.interior.mesh, false, ends, &loads),
            further,
        ))
    }

    /// There is none without N₀.
    #[inline]
    pub(super) fn bowing(&self, plane: usize, ends: Six, loads: &[SpanLoad]) -> Option<Bowing> {
        self.thrust.and_then(|_| self.bowing_with(plane, ends, loads, |_| 0.0))
    }

    /// The distance of a station's own side of anything that stands on it.
    fn beside(&self, at: f64) -> f64 {
        self.length * (at + if at == 1.0 { -SAME_POINT } else { SAME_POINT })
    }

    /// What N₀ adds to the section forces at some `fractions`. There are none without it.
    pub fn bowing_forces(
        &self,
        ends: &[f64],
        loads: &[SpanLoad],
        fractions: &[f64],
    ) -> Vec<PerFreedom> {
        let Some(Thrust { axial, .. }) = self.thrust else { return Vec::new() };
        let bowings: Vec<_> = self
            .planes()
            .filter_map(|own| self.bowing(own, self.in_plane(own, ends), loads))
            .collect();
        let forces = |&at: &f64| {
            let x = self.beside(at);
            let of_plane = |own: &Bowing| {
                [
                    0.0,
                    axial.at(x) * (own.first.slope.at(x) + own.added.slope.at(x)),
                    own.moment(at, self.length),
                ]
            };
            bowings.iter().flat_map(of_plane).collect()
        };
        fractions.iter().map(forces).collect()
    }

    /// The most radians a length by which its bending varies on account of N₀.
    pub fn bowing_rate(&self) -> f64 {
        let Some(Thrust { axial, .. }) = self.thrust else { return 0.0 };
        let of_plane = |plane: Plane| {
            let points = Mesh { cuts: plane.kinks(&axial.loads).into() }.points();
            let rates = |own: (f64, f64)| {
                Rates::of_bending(
                    plane.section.compliance(own.0 / self.length),
                    axial.at(own.0),
                    0.0,
                )
            };
            points.into_iter().map(rates).map(|own| own.wave.max(own.decay)).fold(0.0, f64::max)
        };
        self.planes().map(|own| of_plane(self.plane(own))).fold(0.0, f64::max)
    }

    /// Parts `weights` into those of the forces that statics gives, and the rest. The slope in N₀·w′ is the section's
    /// turn less its shear strain, and the second of those goes with the shear itself.
    pub fn bowed(&self, mut weights: Weights, at: f64) -> (Weights, Bowed) {
        let mut bowed = Bowed::default();
        let Some(pull) = self.thrust.map(|own| own.axial.at(self.beside(at))) else {
            return (weights, bowed);
        };
        for plane in self.planes() {
            let section = self.plane(plane).section;
            weights.forces[3 * plane + 1] /=
                1.0 + pull * section.compliance(section.beside(at)).shear;
            (bowed.turn[plane], bowed.moment[plane]) =
                (pull * weights.forces[3 * plane + 1], weights.forces[3 * plane + 2]);
        }
        (weights, bowed)
    }

    /// That rest, when its ends are moved.
    pub fn bowed_by(&self, bowed: Bowed, at: f64, ends: &[f64]) -> f64 {
        let of_plane = |plane: usize| {
            let (own, x) = (self.bowing(plane, self.in_plane(plane, ends), &[])?, at * self.length);
            Some(
                bowed.turn[plane] * (own.first.turn.at(x) + own.added.turn.at(x))
                    + bowed.moment[plane] * own.moment(at, self.length),
            )
        };
        self.planes().filter_map(of_plane).sum()
    }

    /// That rest with its ends held, under a unit downward load at each of the rising `fractions`. By reciprocity it is the
    /// deflection under a couple at the section, and under N₀ acting on a kink there.
    pub fn bowed_under_load(&self, bowed: Bowed, at: f64, fractions: &[f64]) -> Vec<f64> {
        let (x, upward) = (at * self.length, self.upward());
        let mut values = vec![0.0; fractions.len()];
        for (plane, share) in
            self.planes().zip([upward.across, upward.lateral]).filter(|own| own.1 != 0.0)
        {
            let couple = SpanLoad::Moment { x, moment: -bowed.turn[plane] };
            let first =
                self.plane(plane).displacements([0.0; 6], std::slice::from_ref(&couple), fractions);
            let loads = [if plane == 0 { couple } else { couple.sideways() }];
            let kink = |own: f64| bowed.moment[plane] * (f64::from(own < x) - at);
            let Some(Bowing { added, .. }) = self.bowing_with(plane, [0.0; 6], &loads, kink) else {
                continue;
            };
            for ((value, first), t) in values.iter_mut().zip(first).zip(fractions) {
                *value += share * (first.across + added.rise.at(t * self.length));
            }
        }
        values
    }
}
