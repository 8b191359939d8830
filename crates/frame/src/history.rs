//! A solved case as the sum of its parts, each on the structure of one phase.

use anyhow::{Result, bail};

use crate::displacements::DisplacementCase;
use crate::forces::Solution;
use crate::loads::LoadCase;
use crate::stiffness::Stiffness;
use crate::values::{PerFreedom, add, zeros};
use crate::{Effect, Model};

pub struct History<'a> {
    /// The structure at its end.
    pub model: &'a Model,
    /// At least one. In a freedom that its phase frees, a part's reaction undoes those before it.
    pub parts: Vec<Solution<'a>>,
}

impl<'a> From<Solution<'a>> for History<'a> {
    fn from(solution: Solution<'a>) -> Self {
        History { model: solution.model, parts: vec![solution] }
    }
}

impl<'a> History<'a> {
    /// Up to the end of the phase at position `until`, or of the case's own if that is later. Fails unless
    /// every part is in equilibrium, with what the supports that are freed let go.
    pub fn recover(
        (model, stiffness): (&'a Model, &Stiffness),
        case: &'a LoadCase,
        solved: DisplacementCase,
        until: usize,
    ) -> Result<Self> {
        let structures = model.structures();
        let first = case.first_phase(structures.iter().map(|own| &own.phase))?;
        let mut given: Vec<_> =
            solved.parts.into_iter().map(|own| (Some(own.phase), own.displacements)).collect();
        given.extend(given.is_empty().then(|| (case.phase.clone(), solved.displacements)));
        let is_due =
            |(phase, _): &&(_, _)| structures[first..].iter().any(|own| own.phase == *phase);
        if let Some((phase, _)) = given.iter().find(|part| !is_due(part)) {
            bail!(
                "case `{}` has displacements in phase `{}`, where it does not act",
                case.name,
                phase.clone().unwrap_or_default()
            );
        }
        let mut history = History { model: structures[until.max(first)], parts: Vec::new() };
        let nothing = || vec![zeros(model.structure.size()); model.nodes.len()];
        for (index, stiffness) in
            stiffness.phases().enumerate().take(until.max(first) + 1).skip(first)
        {
            let (structure, mut loading) =
                (structures[index], case.loading(stiffness.phase.as_ref()));
            let freed = if index > first {
                structure.freed_since(structures[index - 1])
            } else {
                Vec::new()
            };
            if !freed.is_empty() {
                let mut reactions: Vec<_> =
                    (0..model.nodes.len()).map(|node| history.reaction(node)).collect();
                loading.release(&freed, &mut reactions, |node, own| {
                    structures[index - 1].out_of_support_axes(node, own)
                });
            }
            let own = given.iter().position(|(phase, _)| *phase == structure.phase);
            if index > first && own.is_none() && loading.is_empty() {
                continue;
            }
            let displacements = own.map_or_else(nothing, |own| given.swap_remove(own).1);
            let largest = history.parts.iter().map(|own| own.largest).fold(0.0, f64::max);
            let mut part =
                Solution::recover_beside(structure, stiffness, &loading, displacements, largest)?;
            freed.iter().for_each(|&(node, slot)| {
                part.reactions[node][slot] = -history.reaction(node)[slot]
            });
            history.parts.push(part);
        }
        Ok(history)
    }

    fn total(&self, of_part: impl Fn(&Solution) -> PerFreedom) -> PerFreedom {
        let mut total = of_part(&self.parts[0]);
        self.parts[1..].iter().for_each(|part| add(&mut total, &of_part(part), 1.0));
        total
    }

    pub fn reaction(&self, node: usize) -> PerFreedom {
        self.total(|part| part.reactions[node])
    }

    pub fn link_forces(&self, link: usize) -> PerFreedom {
        self.total(|part| part.link_forces[link])
    }

    pub fn displacement(&self, node: usize) -> PerFreedom {
        self.total(|part| part.displacements[node])
    }

    /// The worst lack of balance in any part.
    pub fn residual(&self) -> f64 {
        self.parts.iter().map(|part| part.residual).fold(0.0, f64::max)
    }

    pub fn is_known_inside(&self, member: usize) -> bool {
        self.parts.iter().all(|part| part.is_known_inside(member))
    }

    /// Each of the `effects` at the rising `fractions` of a member.
    pub fn values(&self, member: usize, effects: &[Effect], fractions: &[f64]) -> Vec<Vec<f64>> {
        let mut totals = self.parts[0].values(member, effects, fractions);
        for part in &self.parts[1..] {
            let own = part.values(member, effects, fractions);
            totals.iter_mut().zip(own).for_each(|(total, own)| add(total, &own, 1.0));
        }
        totals
    }
}
