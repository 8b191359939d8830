//! One member, by the flexibility method: exact for any section, hinges and load.
//!
//! End displacements and forces are in member axes: along, across and turning at `from`, then the same at
//! `to`. In a grid "along" is twist, "across" is z, and "turning" is the slope dz/dx.

mod deformation;
mod span_load;

pub use span_load::SpanLoad;
pub(crate) use span_load::{Resultant, resultant_before};

use crate::Structure;
use crate::section::Section;

/// A value for each of a member's six end freedoms.
pub type Ends = [f64; 6];
pub type Matrix = [Ends; 6];

/// A direction cosine this small is rounding error, and would pass for a stiffness.
const ON_AXIS: f64 = 1e-12;
/// A load within this fraction of the length from a station is on it.
pub const SAME_POINT: f64 = 1e-10;

#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    pub structure: Structure,
    pub section: &'a Section,
    pub length: f64,
    pub cos: f64,
    pub sin: f64,
    hinges: [bool; 2],
}

/// The forces that fix all others in a member: the pull or torque at `to`, and the two sagging end moments.
type Basic = [f64; 3];

impl<'a> Element<'a> {
    pub(crate) fn new(
        structure: Structure,
        section: &'a Section,
        [dx, dy]: [f64; 2],
        hinges: [bool; 2],
    ) -> Self {
        let length = (dx * dx + dy * dy).sqrt();
        let [cos, sin] = [dx / length, dy / length]
            .map(|cosine| if cosine.abs() < ON_AXIS { 0.0 } else { cosine });
        Element { structure, section, length, cos, sin, hinges }
    }

    pub fn without_hinges(self) -> Self {
        Element { hinges: [false; 2], ..self }
    }

    /// Takes a node's three global values into member axes.
    #[inline]
    pub fn to_local(&self, [a, b, c]: [f64; 3]) -> [f64; 3] {
        let (cos, sin) = (self.cos, self.sin);
        match self.structure {
            Structure::Frame => [cos * a + sin * b, cos * b - sin * a, c],
            Structure::Grid => [cos * b + sin * c, a, sin * b - cos * c],
        }
    }

    #[inline]
    pub fn to_global(&self, [along, across, turning]: [f64; 3]) -> [f64; 3] {
        let (cos, sin) = (self.cos, self.sin);
        match self.structure {
            Structure::Frame => [cos * along - sin * across, sin * along + cos * across, turning],
            Structure::Grid => [across, cos * along + sin * turning, sin * along - cos * turning],
        }
    }

    #[inline]
    pub fn ends_to_local(&self, [from, to]: [[f64; 3]; 2]) -> Ends {
        let ([a, b, c], [d, e, f]) = (self.to_local(from), self.to_local(to));
        [a, b, c, d, e, f]
    }

    #[inline]
    pub fn ends_to_global(&self, [a, b, c, d, e, f]: Ends) -> [[f64; 3]; 2] {
        [self.to_global([a, b, c]), self.to_global([d, e, f])]
    }

    /// The parts along and across the member of a unit upward force.
    #[inline]
    pub fn upward(&self) -> [f64; 2] {
        match self.structure {
            Structure::Frame => [self.sin, self.cos],
            Structure::Grid => [0.0, 1.0],
        }
    }

    /// The turns of the ends against the chord under unit end moments.
    fn end_flexibility(&self) -> [f64; 3] {
        let unit = self.section.flexibility();
        let ([aa, ab, bb], shear) =
            (unit.bending.map(|term| term * self.length), unit.shear / self.length);
        [aa + shear, ab - shear, bb + shear]
    }

    /// The basic forces that cause this stretch and these end turns. A hinged end turns for nothing.
    fn basic_forces(&self, [stretch, turn_from, turn_to]: [f64; 3]) -> Basic {
        let along = self.section.flexibility().along * self.length;
        let pull = if along > 0.0 { stretch / along } else { 0.0 };
        let [aa, ab, bb] = self.end_flexibility();
        match self.hinges {
            [true, true] => [pull, 0.0, 0.0],
            [true, false] => [pull, 0.0, turn_to / bb],
            [false, true] => [pull, turn_from / aa, 0.0],
            [false, false] => {
                let determinant = aa * bb - ab * ab;
                [
                    pull,
                    (bb * turn_from - ab * turn_to) / determinant,
                    (aa * turn_to - ab * turn_from) / determinant,
                ]
            }
        }
    }

    /// The stretch and the end turns against the chord.
    fn deformation_of(&self, displacements: Ends) -> [f64; 3] {
        let [u1, v1, turn1, u2, v2, turn2] = displacements;
        let chord = (v2 - v1) / self.length;
        [u2 - u1, chord - turn1, turn2 - chord]
    }

    fn end_forces_of(&self, [pull, moment_from, moment_to]: Basic) -> Ends {
        let shear = (moment_to - moment_from) / self.length;
        [-pull, shear, -moment_from, pull, -shear, moment_to]
    }

    pub fn stiffness(&self) -> Matrix {
        let columns: Matrix = std::array::from_fn(|freedom| {
            self.end_forces_of(self.basic_forces(self.deformation_of(unit(freedom))))
        });
        std::array::from_fn(|row| {
            std::array::from_fn(|column| columns[row.min(column)][row.max(column)])
        })
    }

    /// The forces that the joints put on the member's ends under `loads`, when the joints are held still.
    pub fn fixed_end_forces(&self, loads: &[SpanLoad]) -> Ends {
        let held = self.basic_forces(self.free_deformation(loads).map(|term| -term));
        let total = resultant_before(loads, f64::INFINITY, self.length);
        let simple = [
            -total.along,
            -total.moment / self.length,
            0.0,
            0.0,
            total.moment / self.length - total.across,
            0.0,
        ];
        let given = loads.iter().filter_map(|load| match load {
            SpanLoad::FixedEnd { forces } => Some(self.released(*forces)),
            _ => None,
        });
        given.fold(sum(self.end_forces_of(held), simple), sum)
    }

    /// What the forces of two clamps become when the member's hinges are let turn.
    fn released(&self, clamped: Ends) -> Ends {
        let [from, to] = [-clamped[2], clamped[5]];
        let [aa, ab, bb] = self.end_flexibility();
        let [_, kept_from, kept_to] =
            self.basic_forces([0.0, aa * from + ab * to, ab * from + bb * to]);
        sum(clamped, self.end_forces_of([0.0, kept_from - from, kept_to - to]))
    }

    /// N or T, V and M at fraction `at`, by statics from the end forces. The end stations lie just inside
    /// the member; any other lies just beyond a load that stands on it.
    pub fn section_forces(&self, end_forces: &Ends, loads: &[SpanLoad], at: f64) -> [f64; 3] {
        let (x, near) = (at * self.length, SAME_POINT * self.length);
        let total = || resultant_before(loads, f64::INFINITY, self.length);
        if at == 1.0 {
            let (all, before) = (total(), resultant_before(loads, x - near, x));
            return [
                end_forces[3] + (all.along - before.along),
                -end_forces[4] - (all.across - before.across),
                end_forces[5] - (all.moment - before.moment),
            ];
        }
        let Resultant { along, across, moment } = resultant_before(loads, x + near, x);
        let simple = moment - at * total().moment;
        [
            -end_forces[0] - along,
            end_forces[1] + across,
            simple - end_forces[2] * (1.0 - at) + end_forces[5] * at,
        ]
    }
}

/// One in `freedom`, and zero in the rest.
pub fn unit<const N: usize>(freedom: usize) -> [f64; N] {
    std::array::from_fn(|index| if index == freedom { 1.0 } else { 0.0 })
}

#[inline]
pub fn sum<const N: usize>(one: [f64; N], other: [f64; N]) -> [f64; N] {
    std::array::from_fn(|index| one[index] + other[index])
}

#[inline]
pub fn dot<const N: usize>(one: &[f64; N], other: &[f64; N]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}
