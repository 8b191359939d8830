//! A member between its joints: its axes, its rigid arms, and one plane of bending or two.

use std::borrow::Cow;

use super::bowing::Thrust;
use super::plane::{Plane, Six, six};
use super::span_load::SpanLoad;
use super::statics::Straight;
use crate::axes::{Axes, Vector};
use crate::section::Section;
use crate::values::{Ends, Parts, PerFreedom, sum, unit, zeros};
use crate::{Axis, Effect, Structure, Weights};

/// A row for each of a member's freedoms.
pub type Matrix = Vec<Ends>;

#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    pub structure: Structure,
    pub section: &'a Section,
    pub length: f64,
    pub axes: Axes,
    /// From each node to that end.
    pub arms: [Vector; 2],
    /// For each end, in the order of its freedoms.
    pub released: [[bool; 6]; 2],
    /// In a second-order analysis, its N₀ if it has any.
    pub thrust: Option<&'a Thrust>,
}

impl<'a> Element<'a> {
    /// Bent by its ends wherever it can bend.
    pub fn without_releases(self) -> Self {
        let is_limp = |freedom: usize| self.plane(freedom / 3).section.is_limp();
        let kept = |end: [bool; 6]| std::array::from_fn(|freedom| end[freedom] && is_limp(freedom));
        Element { released: self.released.map(kept), ..self }
    }

    pub(super) fn planes(&self) -> std::ops::Range<usize> {
        0..self.structure.size() / 3
    }

    #[inline]
    pub fn plane(&self, plane: usize) -> Plane<'a> {
        let released = std::array::from_fn(|own| self.released[own / 3][3 * plane + own % 3]);
        let section = self.section.lateral().filter(|_| plane > 0).unwrap_or(self.section);
        Plane { structure: self.structure, section, length: self.length, released }
    }

    /// Where one of a plane's six stands among the member's.
    #[inline]
    fn slot(&self, plane: usize, own: usize) -> usize {
        own / 3 * self.structure.size() + 3 * plane + own % 3
    }

    #[inline]
    pub fn in_plane(&self, plane: usize, ends: &[f64]) -> Six {
        std::array::from_fn(|own| ends[self.slot(plane, own)])
    }

    #[inline]
    fn of_planes(&self, mut of_plane: impl FnMut(usize) -> Six) -> Ends {
        let mut ends: Ends = zeros(2 * self.structure.size());
        for plane in self.planes() {
            of_plane(plane)
                .into_iter()
                .enumerate()
                .for_each(|(own, value)| ends[self.slot(plane, own)] = value);
        }
        ends
    }

    fn freedoms(&self) -> impl Iterator<Item = (Effect, f64)> + use<> {
        self.structure.anatomy().member_freedoms.iter().copied()
    }

    /// The displacements of its ends, from those of its nodes.
    #[inline]
    pub fn ends_to_local(&self, nodes: [&[f64]; 2]) -> Ends {
        let mut ends = Ends::new();
        (0..2).for_each(|end| {
            ends.extend(self.axes.motion(
                self.structure,
                self.arms[end],
                nodes[end],
                self.freedoms(),
            ))
        });
        ends
    }

    /// The forces on its nodes, from those on its ends.
    #[inline]
    pub fn ends_to_global(&self, ends: &[f64]) -> [PerFreedom; 2] {
        [0, 1].map(|end| {
            self.axes.forces(
                self.structure,
                self.arms[end],
                &ends[end * self.structure.size()..],
                self.freedoms(),
            )
        })
    }

    /// The reverse of that.
    pub fn forces_to_local(&self, nodes: [&[f64]; 2]) -> Ends {
        let (structure, global) = (self.structure, Axes::turned([0.0; 2]));
        let [from, to] = [0, 1]
            .map(|end| global.to_global(structure, self.arms[end].map(|own| -own), nodes[end]));
        Element { arms: Default::default(), ..*self }.ends_to_local([&from, &to])
    }

    /// Values in its axes, as a node without an arm has them.
    pub fn to_global(&self, values: &[f64]) -> PerFreedom {
        self.axes.forces(self.structure, [0.0; 3], values, self.freedoms())
    }

    /// A matrix of the member's, in global axes and by columns.
    pub fn matrix_to_global(&self, local: &Matrix) -> Matrix {
        let turned =
            |ends: &[f64]| -> Ends { self.ends_to_global(ends).into_iter().flatten().collect() };
        let half: Vec<Ends> = local.iter().map(|row| turned(row)).collect();
        (0..local.len())
            .map(|column| turned(&half.iter().map(|row| row[column]).collect::<Ends>()))
            .collect()
    }

    /// A unit force along a global axis, if the structure has that freedom.
    pub fn parts(&self, axis: Axis) -> Option<Parts> {
        self.structure.shift_along(axis)?;
        let part = |slot: usize| {
            let own = self
                .structure
                .anatomy()
                .member_freedoms
                .get(slot)
                .filter(|own| !own.0.is_rotation());
            own.and_then(|own| own.0.axis())
                .map_or(0.0, |own| self.axes.0[own as usize][axis as usize])
        };
        Some(Parts { along: part(0), across: part(1), lateral: part(4) })
    }

    pub fn upward(&self) -> Parts {
        self.parts(self.structure.anatomy().up).unwrap_or_default()
    }

    /// The node's values for a force, or a displacement, in member axes.
    pub fn parts_to_global(&self, parts: Parts) -> PerFreedom {
        self.to_global(&[parts.along, parts.across, 0.0, 0.0, parts.lateral])
    }

    /// Whether a force can pass through one freedom of an `end`.
    pub(crate) fn passes(&self, end: usize, freedom: usize) -> bool {
        let plane = self.plane(freedom / 3);
        let [along, across, turning] =
            [0, 1, 2].map(|own| [plane.released[own], plane.released[own + 3]]);
        let slips = across.contains(&true);
        match freedom % 3 {
            0 => plane.section.is_stiff_along() && !along.contains(&true),
            1 => !slips && turning.contains(&false),
            _ => !(turning[end] || (slips && turning[1 - end])),
        }
    }

    /// Whether `M` is freed at an `end`.
    pub fn is_hinged(&self, end: usize) -> bool {
        self.released[end][2]
    }

    /// The section forces that loads on the rest of the structure can put in it.
    pub fn passed_forces(&self) -> impl Iterator<Item = Effect> {
        let forces = self.structure.section_forces().iter().enumerate();
        forces
            .filter(|&(own, _)| self.passes(0, own) || self.passes(1, own))
            .map(|(_, &force)| force)
    }

    /// Whether it can take a load along one of its planes: a pull, or a torque.
    pub(crate) fn takes_along(&self, plane: usize) -> bool {
        let plane = self.plane(plane);
        plane.section.is_stiff_along() && !(plane.released[0] && plane.released[3])
    }

    /// What each force that it can pass puts on the node at one `end`.
    pub(crate) fn forces_on_node(&self, end: usize) -> impl Iterator<Item = PerFreedom> {
        let size = self.structure.size();
        let passed = (0..size).rev().filter(move |&freedom| self.passes(end, freedom));
        passed.map(move |own| {
            self.axes.forces(
                self.structure,
                self.arms[end],
                &unit::<[f64; 6]>(size, own),
                self.freedoms(),
            )
        })
    }

    pub fn stiffness(&self) -> Matrix {
        let mut matrix = vec![zeros(2 * self.structure.size()); 2 * self.structure.size()];
        for plane in self.planes() {
            let mut rows = self.plane(plane).stiffness();
            if self.thrust.is_some() {
                let added: [Six; 6] = std::array::from_fn(|own| {
                    self.with_bowing(plane, [0.0; 6], six(&unit::<Six>(6, own)), &[])
                });
                rows = std::array::from_fn(|row| {
                    sum(rows[row], std::array::from_fn(|own| added[row.min(own)][row.max(own)]))
                });
            }
            for (row, terms) in rows.into_iter().enumerate() {
                matrix[self.slot(plane, row)] =
                    self.of_planes(|own| if own == plane { terms } else { [0.0; 6] });
            }
        }
        matrix
    }

    /// The forces that the joints put on the member's ends under `loads`, when the joints are held still.
    pub fn fixed_end_forces(&self, loads: &[SpanLoad]) -> Ends {
        self.of_planes(|plane| {
            self.with_bowing(
                plane,
                self.plane(plane).fixed_end_forces(&loads_in(plane, loads)),
                [0.0; 6],
                loads,
            )
        })
    }

    /// A plane's first-order end `forces`, with what N₀ adds.
    fn with_bowing(&self, plane: usize, forces: Six, ends: Six, loads: &[SpanLoad]) -> Six {
        self.bowing(plane, ends, loads).map_or(forces, |own| sum(forces, own.forces))
    }

    /// The displacements in its axes at the rising `fractions`.
    pub fn displacements(&self, ends: &[f64], loads: &[SpanLoad], fractions: &[f64]) -> Vec<Parts> {
        let of_plane = |plane| {
            let ends = self.in_plane(plane, ends);
            let mut all = self.plane(plane).displacements(ends, &loads_in(plane, loads), fractions);
            if let Some(bowing) = self.bowing(plane, ends, loads) {
                let inside =
                    all.iter_mut().zip(fractions).filter(|own| 0.0 < *own.1 && *own.1 < 1.0);
                inside.for_each(|(own, at)| own.across += bowing.added.rise.at(at * self.length));
            }
            all
        };
        let mut all = of_plane(0);
        for plane in self.planes().skip(1) {
            all.iter_mut().zip(of_plane(plane)).for_each(|(all, own)| all.lateral = own.across);
        }
        all
    }

    /// The upward displacements at the rising `fractions`.
    pub fn deflections(&self, ends: &[f64], loads: &[SpanLoad], fractions: &[f64]) -> Vec<f64> {
        let upward = self.upward();
        self.displacements(ends, loads, fractions).iter().map(|local| local.dot(upward)).collect()
    }

    /// The section forces at fraction `at`, by first-order statics from the end forces. The end stations lie just inside
    /// the member; any other lies just beyond a load that stands on it.
    pub fn section_forces(&self, end_forces: &[f64], loads: &[SpanLoad], at: f64) -> PerFreedom {
        let of_plane = |plane| {
            self.plane(plane).section_forces(
                &self.in_plane(plane, end_forces),
                &loads_in(plane, loads),
                at,
            )
        };
        self.planes().flat_map(of_plane).collect()
    }

    /// What each end force adds to the weighted sum of the section forces at fraction `at`.
    pub fn end_force_shares(&self, weights: &Weights, at: f64) -> Ends {
        self.of_planes(|plane| {
            let [along, shear, moment] = [0, 1, 2].map(|force| weights.forces[3 * plane + force]);
            [-along, shear, moment * (at - 1.0), 0.0, 0.0, moment * at]
        })
    }

    /// What a point `load` adds to that sum itself, against its place, on one side of the section.
    pub fn load_share(&self, weights: &Weights, at: f64, load: Parts, is_before: bool) -> Straight {
        let of_planes = |force: usize| -> f64 {
            self.planes()
                .zip([load.across, load.lateral])
                .map(|(plane, own)| weights.forces[3 * plane + force] * own)
                .sum()
        };
        let (shear, moment) = (of_planes(1), of_planes(2));
        match is_before {
            true => Straight {
                at_start: shear - weights.forces[0] * load.along,
                slope: moment * (at - 1.0),
            },
            false => Straight { at_start: -moment * at * self.length, slope: moment * at },
        }
    }

    /// By how much the end forces fail to balance the loads, and N₀'s couple between its displaced `ends`.
    pub(crate) fn imbalance(
        &self,
        ends: &[f64],
        end_forces: &[f64],
        loads: &[SpanLoad],
    ) -> PerFreedom {
        let of_plane = |plane| {
            let couple = self
                .bowing(plane, self.in_plane(plane, ends), loads)
                .map_or(0.0, |own| own.whole_couple(self.length));
            sum(
                self.plane(plane)
                    .imbalance(&self.in_plane(plane, end_forces), &loads_in(plane, loads)),
                [0.0, 0.0, couple],
            )
        };
        self.planes().flat_map(of_plane).collect()
    }
}

/// The first plane passes over the loads of the second.
#[inline]
pub(super) fn loads_in(plane: usize, loads: &[SpanLoad]) -> Cow<'_, [SpanLoad]> {
    if plane == 0 {
        Cow::Borrowed(loads)
    } else {
        loads.iter().filter_map(SpanLoad::lateral).cloned().collect()
    }
}
