//! A member's bending in one plane, by the flexibility method: exact for any section, releases and load.
//!
//! Each end has three freedoms: along, across and turning. The structure's table says which motions those
//! are, so "along" stretches in a frame and twists in a grid.

use super::span_load::{SpanLoad, resultant_before};
use crate::Structure;
use crate::section::Section;
use crate::values::{dot, sum, unit};

/// A value for each freedom at `from`, and then at `to`.
pub type Six = [f64; 6];
/// The forces that fix all others in a member: the pull or torque at `to`, and the two sagging end moments.
pub(super) type Basic = [f64; 3];

#[derive(Clone, Copy, Debug)]
pub struct Plane<'a> {
    pub structure: Structure,
    pub section: &'a Section,
    pub length: f64,
    pub released: [bool; 6],
}

#[inline]
pub(super) fn six(ends: &[f64]) -> Six {
    std::array::from_fn(|freedom| ends[freedom])
}

impl Plane<'_> {
    /// The turns of the ends against the chord under unit end moments.
    fn end_flexibility(&self) -> [f64; 3] {
        let unit = self.section.flexibility();
        let ([aa, ab, bb], shear) =
            (unit.bending.map(|term| term * self.length), unit.shear / self.length);
        [aa + shear, ab - shear, bb + shear]
    }

    /// The basic forces that cause this stretch and these end turns. A hinged end turns for nothing.
    pub(super) fn basic_forces(&self, [stretch, turn_from, turn_to]: [f64; 3]) -> Basic {
        let along = self.section.flexibility().along * self.length;
        let pull = if along > 0.0 { stretch / along } else { 0.0 };
        let [aa, ab, bb] = self.end_flexibility();
        match [self.released[2], self.released[5]] {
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
    pub(super) fn deformation_of(&self, displacements: Six) -> [f64; 3] {
        let [u1, v1, turn1, u2, v2, turn2] = displacements;
        let chord = (v2 - v1) / self.length;
        [u2 - u1, chord - turn1, turn2 - chord]
    }

    fn end_forces_of(&self, [pull, moment_from, moment_to]: Basic) -> Six {
        let shear = (moment_to - moment_from) / self.length;
        [-pull, shear, -moment_from, pull, -shear, moment_to]
    }

    /// With its hinges, but as if nothing else were released.
    fn held_stiffness(&self) -> [Six; 6] {
        let columns: [Six; 6] = std::array::from_fn(|freedom| {
            self.end_forces_of(
                self.basic_forces(self.deformation_of(six(&unit::<Six>(6, freedom)))),
            )
        });
        std::array::from_fn(|row| {
            std::array::from_fn(|column| columns[row.min(column)][row.max(column)])
        })
    }

    /// The freedoms along and across it that are released, each with the forces of a unit slip there.
    fn slips(&self) -> impl Iterator<Item = (usize, Six)> {
        let first = |pair: [usize; 2]| pair.into_iter().find(|&freedom| self.released[freedom]);
        let slips = [[0, 3], [1, 4]].into_iter().filter_map(first);
        slips
            .map(|freedom| (freedom, self.held_stiffness()[freedom]))
            .filter(|(freedom, forces)| forces[*freedom] > 0.0)
    }

    /// What end forces become when those slips are let happen.
    fn slipped(&self, forces: Six) -> Six {
        self.slips().fold(forces, |forces, (freedom, slip)| {
            let left = |own: usize| forces[own] - slip[own] * forces[freedom] / slip[freedom];
            std::array::from_fn(|own| {
                Some(left(own)).filter(|left| left.abs() > 1e-13 * forces[own].abs()).unwrap_or(0.0)
            })
        })
    }

    /// The displacements of its own ends, given those of the joints.
    pub(super) fn after_slips(&self, mut ends: Six, loads: &[SpanLoad]) -> Six {
        for (freedom, slip) in self.slips() {
            ends[freedom] -= (dot(&slip, &ends) + self.held_forces(loads)[freedom]) / slip[freedom];
        }
        ends
    }

    /// The closed form of a plain member. Round sizes then give round terms, which shortens a large model's record by a third.
    fn prismatic_stiffness(&self) -> Option<[Six; 6]> {
        let [along, bending, shear] = self.section.uniform_rigidities()?;
        (shear == 0.0 && !self.released.contains(&true)).then_some(())?;
        let (length, pull) = (self.length, along / self.length);
        let [push, sway, far] = [(12.0, 3), (6.0, 2), (2.0, 1)]
            .map(|(times, power)| times * bending / length.powi(power));
        Some([
            [pull, 0.0, 0.0, -pull, 0.0, 0.0],
            [0.0, push, sway, 0.0, -push, sway],
            [0.0, sway, 2.0 * far, 0.0, -sway, far],
            [-pull, 0.0, 0.0, pull, 0.0, 0.0],
            [0.0, -push, -sway, 0.0, push, -sway],
            [0.0, sway, far, 0.0, -sway, 2.0 * far],
        ])
    }

    pub fn stiffness(&self) -> [Six; 6] {
        if let Some(rows) = self.prismatic_stiffness() {
            return rows;
        }
        let rows = self.held_stiffness().map(|row| self.slipped(row));
        std::array::from_fn(|row| {
            std::array::from_fn(|column| rows[row.min(column)][row.max(column)])
        })
    }

    pub fn fixed_end_forces(&self, loads: &[SpanLoad]) -> Six {
        self.slipped(self.held_forces(loads))
    }

    /// The forces that the joints put on the member's ends under `loads`, when the joints are held still.
    fn held_forces(&self, loads: &[SpanLoad]) -> Six {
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
            SpanLoad::FixedEnd { forces } => Some(self.released(six(forces))),
            _ => None,
        });
        given.fold(sum(self.end_forces_of(held), simple), sum)
    }

    /// What the forces of two clamps become when the member's hinges are let turn.
    fn released(&self, clamped: Six) -> Six {
        let [from, to] = [-clamped[2], clamped[5]];
        let [aa, ab, bb] = self.end_flexibility();
        let [_, kept_from, kept_to] =
            self.basic_forces([0.0, aa * from + ab * to, ab * from + bb * to]);
        sum(clamped, self.end_forces_of([0.0, kept_from - from, kept_to - to]))
    }
}
