//! Refining the members until they serve the modes that are found, and what those modes come to.

use std::f64::consts::TAU;

use anyhow::{Result, bail};
use spandrel_frame::Analysis;
use spandrel_frame::values::{add, dot};
use spandrel_units::number::digits;

use crate::lanczos::{Eigenpair, lowest};
use crate::member::{Demand, Problem};
use crate::pencil::{AXES, Kinds, Pencil};
use crate::record::Mode;

/// Frequencies or factors within this share of each other are repeated.
const REPEATED: f64 = 1e-6;
/// Up to so many members, their inner modes are in from the start: the joints alone may have too few.
const FEW_MEMBERS: usize = 60;
const MOST_PIECES: usize = 256;
/// A mode that is still past a member's shear limit with so many pieces stays there, and finer ones take minutes.
const PIECES_FOR_SHEAR: usize = 32;
/// A mode within this share of that limit cannot be told from it.
const NEAR_SHEAR: f64 = 0.01;
/// A share of the mass under this is none.
const NO_MASS: f64 = 1e-12;

pub struct Spectrum<'a> {
    pub(crate) pencil: Pencil<'a>,
    pub(crate) kinds: Kinds,
    problem: Problem<'a>,
    /// In vibration, each vector has a mass of 1.
    pub(crate) pairs: Vec<Eigenpair>,
}

impl<'a> Spectrum<'a> {
    /// The lowest `count` modes, with any that repeat the last; or all, if there are fewer.
    pub fn find(analysis: &'a Analysis<'a>, problem: Problem<'a>, count: usize) -> Result<Self> {
        let kinds = Kinds::of(analysis, problem);
        let mut demand =
            Demand { level: 0.0, most: 2, is_short: kinds.members.len() <= FEW_MEMBERS };
        loop {
            let pencil = Pencil::new(analysis, problem, &kinds, demand)?;
            let pairs = lowest(&pencil, count)?;
            // Not those just above it: buckling loads crowd without end under a member's shear rigidity.
            let level = pairs.iter().take(count).next_back().map_or(0.0, |own| own.value);
            demand = Demand { level, most: 2 * demand.most, is_short: pairs.len() < count };
            let Some(member) = pencil.unserved(&kinds, Demand { most: 2 * MOST_PIECES, ..demand })
            else {
                return Ok(Spectrum { pencil, kinds, problem, pairs }.settled(count));
            };
            if demand.most > PIECES_FOR_SHEAR
                && let Some((member, limit)) = pencil.shear_limit(&kinds)
                && limit < level
            {
                let clear = pairs.iter().filter(|own| own.value < limit * (1.0 - NEAR_SHEAR));
                bail!(
                    "the axial force in member `{}` reaches its shear rigidity at a factor of about {}, and no mode can be followed past that; ask for at most {}, or look at its `GAs`",
                    analysis.model.members[member].id,
                    digits(limit, 3),
                    clear.count().max(1)
                );
            }
            if demand.most > MOST_PIECES {
                bail!(
                    "the waves in member `{}` are too short to follow, as when its axial force nears its shear rigidity; ask for fewer modes",
                    analysis.model.members[member].id
                );
            }
        }
    }

    fn settled(mut self, count: usize) -> Self {
        let is_vibration = matches!(self.problem, Problem::Vibration(_));
        let apart = 1.0 + REPEATED * if is_vibration { 2.0 } else { 1.0 };
        let (mut pairs, mut kept) = (std::mem::take(&mut self.pairs), 0);
        for repeated in pairs.chunk_by_mut(|one, next| next.value <= one.value * apart) {
            if kept >= count {
                break;
            }
            kept += repeated.len();
            if let Problem::Vibration(masses) = self.problem {
                self.mix(repeated, masses.whole());
            }
        }
        pairs.truncate(kept);
        Spectrum { pairs, ..self }
    }

    /// Turns repeated modes so that the first has all their share along x, the next all that is left along y, and so on.
    fn mix(&self, repeated: &mut [Eigenpair], mass: f64) {
        for Eigenpair { vector, .. } in repeated.iter_mut() {
            let size = dot(vector, &self.pencil.weigh(vector)).sqrt();
            vector.iter_mut().for_each(|own| *own /= size);
        }
        let mut done = 0;
        for moved in &self.pencil.moved {
            let Some((first, rest)) = repeated[done..].split_first_mut() else { return };
            if rest.iter().chain([&*first]).map(|own| dot(&own.vector, moved).powi(2)).sum::<f64>()
                <= NO_MASS * mass
            {
                continue;
            }
            for other in rest {
                let (sin, cos) =
                    dot(&other.vector, moved).atan2(dot(&first.vector, moved)).sin_cos();
                let before = first.vector.clone();
                first.vector.iter_mut().for_each(|own| *own *= cos);
                add(&mut first.vector, &other.vector, sin);
                other.vector.iter_mut().for_each(|own| *own *= cos);
                add(&mut other.vector, &before, -sin);
            }
            done += 1;
        }
    }

    /// The squares of the frequencies, in radians a second; or the buckling factors.
    pub fn eigenvalues(&self) -> impl ExactSizeIterator<Item = f64> {
        self.pairs.iter().map(|own| own.value)
    }

    /// Without its shape.
    pub fn mode(&self, index: usize) -> Mode {
        let (Eigenpair { value, vector }, plain) =
            (&self.pairs[index], Mode { mode: index + 1, ..Mode::default() });
        let Problem::Vibration(masses) = self.problem else {
            return Mode { factor: Some(*value), ..plain };
        };
        let (frequency, whole) = (value.sqrt() / TAU, masses.whole());
        let [mass_x, mass_y, mass_z] = AXES.map(|axis| {
            self.pencil.analysis.model.structure.shift_along(axis)?;
            let share = dot(vector, &self.pencil.moved[axis as usize]).powi(2) / whole;
            Some(if share > NO_MASS { share } else { 0.0 })
        });
        Mode {
            frequency: Some(frequency),
            period: Some(1.0 / frequency),
            mass_x,
            mass_y,
            mass_z,
            ..plain
        }
    }
}
