//! The stress limits at transfer and at work, and what they leave for the prestress.

use crate::design::Design;
use crate::record::{Moments, Section};

#[derive(Clone, Copy)]
pub struct State {
    pub name: &'static str,
    /// The share of the force at transfer that acts.
    pub kept: f64,
    pub compression: f64,
    pub tension: f64,
}

pub fn states(design: &Design) -> [State; 2] {
    let limits = design.limits;
    [
        State {
            name: "transfer",
            kept: 1.0,
            compression: limits.transfer_compression,
            tension: limits.transfer_tension,
        },
        State {
            name: "working",
            kept: 1.0 - design.cables.loss,
            compression: limits.working_compression,
            tension: limits.working_tension,
        },
    ]
}

impl State {
    /// The least and most compression that the prestress, as at transfer, may put on a `face` of
    /// `Section::faces`.
    pub fn allowed(&self, face: f64, moments: &Moments) -> [f64; 2] {
        let [one, other] = [moments.max, moments.min].map(|moment| moment * face);
        [-self.tension - one.min(other), self.compression - one.max(other)]
            .map(|stress| stress / self.kept)
    }
}

/// What both states allow.
pub fn allowed(design: &Design, face: f64, moments: &Moments) -> [f64; 2] {
    overlap(states(design).map(|state| state.allowed(face, moments)))
}

/// The range common to all, whose ends are the wrong way round if there is none.
pub fn overlap(ranges: impl IntoIterator<Item = [f64; 2]>) -> [f64; 2] {
    let common = |[low, high]: [f64; 2], own: [f64; 2]| [low.max(own[0]), high.min(own[1])];
    ranges.into_iter().fold([f64::MIN, f64::MAX], common)
}

/// The heights above the centroid between which this force must act.
pub fn limiting_zone(
    design: &Design,
    section: &Section,
    moments: &Moments,
    force: f64,
) -> [f64; 2] {
    overlap(section.faces().map(|face| {
        let heights = allowed(design, face, moments)
            .map(|stress| (stress - force / section.area) / (face * force));
        if face > 0.0 { heights } else { [heights[1], heights[0]] }
    }))
}

/// The size of the stresses in play, against which to judge rounding. A limit may be far beyond it.
pub fn stress_scale(design: &Design, sections: &[Section], moments: &[Moments]) -> f64 {
    let stress = |(section, moments): (&Section, &Moments)| {
        let bending =
            moments.max.max(-moments.min) / section.modulus_top.min(section.modulus_bottom);
        bending.max(design.cables.force / section.area)
    };
    let greatest = sections.iter().zip(moments).map(stress).fold(0.0, f64::max);
    states(design).iter().fold(greatest, |least, state| least.min(state.compression))
}
