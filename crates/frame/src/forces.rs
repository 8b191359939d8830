//! End forces and reactions from displacements, and the check of equilibrium.

use anyhow::{Context, Result, ensure};
use spandrel_units::number::brief;

use crate::loads::{LoadCase, Loading};
use crate::member::SpanLoad;
use crate::stiffness::{Spring, Stiffness};
use crate::ties::Ties;
use crate::values::{Ends, PerFreedom, add, dot, is_zero, zeros};
use crate::{Effect, Model, Weights, displacements};

/// The most that a joint or member may be out of balance, as a share of the case's largest force.
const EQUILIBRIUM_TOLERANCE: f64 = 1e-5;

/// A solved load case.
pub struct Solution<'a> {
    pub model: &'a Model,
    loads: Vec<&'a [SpanLoad]>,
    pub displacements: Vec<PerFreedom>,
    /// What the joints put on each member, in its axes.
    pub end_forces: Vec<Ends>,
    /// For each node, in its support's axes; 0 where nothing holds it.
    pub reactions: Vec<PerFreedom>,
    /// What each link puts on its second node, in its own axes.
    pub link_forces: Vec<PerFreedom>,
    /// The worst lack of balance, as a share of the largest force.
    pub residual: f64,
    /// That force.
    pub largest: f64,
}

#[derive(Clone, Copy)]
enum Where {
    Joint { node: usize, slot: usize },
    Member(usize),
}

/// Compares forces and moments, the second divided by the size of the model.
struct Balance {
    extent: f64,
    largest: f64,
    worst: f64,
    place: Where,
}

impl Balance {
    /// What makes each of these comparable to a force.
    fn scales(&self, forces: &[Effect]) -> PerFreedom {
        forces.iter().map(|force| if force.is_moment() { 1.0 / self.extent } else { 1.0 }).collect()
    }

    fn note(&mut self, error: f64, place: Where) {
        if error > self.worst || error.is_nan() {
            (self.worst, self.place) = (error, place);
        }
    }
}

/// The largest of one or more ends' forces, scaled.
fn largest(forces: &[f64], scales: &[f64]) -> f64 {
    forces
        .iter()
        .zip(scales.iter().cycle())
        .fold(0.0, |most, (force, scale)| most.max(force.abs() * scale))
}

impl<'a> Solution<'a> {
    /// Fails if the displacements do not put the structure in equilibrium under the case.
    pub fn recover(
        model: &'a Model,
        stiffness: &Stiffness,
        case: &'a LoadCase,
        displacements: Vec<PerFreedom>,
    ) -> Result<Self> {
        Solution::recover_beside(
            model,
            stiffness,
            &case.loading(case.phase.as_ref()),
            displacements,
            0.0,
        )
    }

    /// For a part of a larger structure, whose balance is judged against that one's `largest` force too.
    pub fn recover_beside(
        model: &'a Model,
        stiffness: &Stiffness,
        case: &Loading<'a>,
        displacements: Vec<PerFreedom>,
        largest: f64,
    ) -> Result<Self> {
        let (name, size) = (case.name, model.structure.size());
        displacements::check(&displacements, model).with_context(|| format!("case `{name}`"))?;
        let mut solution = Solution {
            model,
            loads: vec![&[]; model.members.len()],
            displacements,
            end_forces: vec![zeros(2 * size); model.members.len()],
            reactions: vec![zeros(size); model.nodes.len()],
            link_forces: vec![zeros(size); model.links.len()],
            residual: 0.0,
            largest,
        };
        for loaded in case.members {
            solution.loads[loaded.member] = &loaded.loads;
            solution.end_forces[loaded.member] = model
                .element(loaded.member)
                .forces_to_local(loaded.fixed_end.each_ref().map(|end| &end[..]));
        }
        let mut settled = solution.reactions.clone();
        for settlement in case.settlements {
            add(&mut settled[settlement.node], &settlement.values, 1.0);
        }
        solution.check_supports(case, &settled)?;
        let mut balance =
            Balance { extent: model.extent(), largest, worst: 0.0, place: Where::Member(0) };
        solution.add_members(stiffness, &settled, &mut balance);
        solution.balance_joints(stiffness, case, &mut balance)?;
        ensure!(
            balance.worst.is_finite() && balance.largest.is_finite(),
            "case `{name}`: the forces overflow"
        );
        solution.largest = balance.largest;
        if balance.worst > 0.0 {
            solution.residual = balance.worst / balance.largest.max(balance.worst);
        }
        let place = || match balance.place {
            Where::Joint { node, slot } => {
                format!(
                    "node `{}` in `{}`",
                    model.nodes[node].id,
                    model.structure.joint_forces()[slot]
                )
            }
            Where::Member(member) => format!("member `{}`", model.members[member].id),
        };
        ensure!(
            solution.residual <= EQUILIBRIUM_TOLERANCE,
            "case `{name}` is out of equilibrium{} at {}, by {} of its largest force; an earlier stage is \
             wrong, or the stiffnesses differ too vastly to solve",
            model.when(),
            place(),
            brief(solution.residual)
        );
        Ok(solution)
    }

    /// Equilibrium cannot show that a support has moved when it should not, or the reverse.
    fn check_supports(&self, case: &Loading, settled: &[PerFreedom]) -> Result<()> {
        for support in &self.model.supports {
            for slot in (0..support.fixed.len()).filter(|&slot| support.fixed[slot]) {
                let moved =
                    self.model.in_support_axes(support.node, self.displacements[support.node]);
                let (found, given) = (moved[slot], settled[support.node][slot]);
                let size = support.axes().map_or(given.abs(), |_| dot(&moved, &moved).sqrt());
                ensure!(
                    (found - given).abs() <= 1e-9 * size + 1e-14,
                    "case `{}`: node `{}` is held at {given} in `{}`, but its displacement is {found}",
                    case.name,
                    self.model.nodes[support.node].id,
                    self.model.structure.freedoms()[slot]
                );
            }
        }
        for (_, link) in self.model.present_links() {
            for slot in (0..link.bearing.fixed.len()).filter(|&slot| link.bearing.fixed[slot]) {
                let ends = link
                    .on_nodes(self.model, slot)
                    .map(|(node, own)| (own, &self.displacements[node]));
                let size: f64 = ends
                    .iter()
                    .map(|(own, moved)| (dot(own, own) * dot(moved, moved)).sqrt())
                    .sum();
                let slip: f64 = ends.iter().map(|(own, moved)| dot(own, moved)).sum();
                let freedom = self.model.structure.freedoms()[slot];
                ensure!(
                    slip.abs() <= 1e-8 * size + 1e-14,
                    "case `{}`: link `{}` is tied in `{freedom}`, but slips by {slip}",
                    case.name,
                    link.id
                );
            }
        }
        Ok(())
    }

    fn add_members(
        &mut self,
        stiffness: &Stiffness,
        settled: &[PerFreedom],
        balance: &mut Balance,
    ) {
        let (model, scales) = (self.model, balance.scales(self.model.structure.section_forces()));
        let is_carried = !model.links.is_empty() && settled.iter().any(|own| !is_zero(own));
        for (index, member) in model.members.iter().enumerate() {
            let element = model.element(index);
            let local = |displacements: &[PerFreedom]| {
                element.ends_to_local(member.nodes.map(|node| &displacements[node][..]))
            };
            let caused_by = |ends: &Ends| -> Ends {
                stiffness.member_matrix(index).iter().map(|row| dot(row, ends)).collect()
            };
            let ends = local(&self.displacements);
            let forces = &mut self.end_forces[index];
            balance.largest = balance.largest.max(largest(forces, &scales));
            add(forces, &caused_by(&ends), 1.0);
            balance.largest = balance.largest.max(largest(forces, &scales));
            // A settlement may move the structure without straining it, and leave only rounding error.
            if member.nodes.iter().any(|&node| !is_zero(&settled[node])) {
                balance.largest =
                    balance.largest.max(1e-3 * largest(&caused_by(&local(settled)), &scales));
            }
            // So may one that comes through a link.
            if is_carried {
                let alone =
                    caused_by(&element.ends_to_local([&self.displacements[member.nodes[0]], &[]]));
                balance.largest = balance.largest.max(1e-3 * largest(&alone, &scales));
            }
            for (node, global) in member.nodes.into_iter().zip(element.ends_to_global(forces)) {
                add(&mut self.reactions[node], &global, 1.0);
            }
            if self.is_known_inside(index) {
                let errors = element.imbalance(&ends, &self.end_forces[index], self.loads[index]);
                balance.note(largest(&errors, &scales), Where::Member(index));
            }
        }
    }

    /// What the members leave unbalanced at a joint is its reaction, if it is held, and else an error.
    fn balance_joints(
        &mut self,
        stiffness: &Stiffness,
        case: &Loading,
        balance: &mut Balance,
    ) -> Result<()> {
        let scales = balance.scales(self.model.structure.joint_forces());
        for joint in &case.joints {
            add(&mut self.reactions[joint.node], &joint.values, -1.0);
            balance.largest = balance.largest.max(largest(&joint.values, &scales));
        }
        let model = self.model;
        for Spring { node, matrix } in model.arm_springs() {
            let couples: PerFreedom =
                matrix.iter().map(|row| dot(row, &self.displacements[*node])).collect();
            add(&mut self.reactions[*node], &couples, 1.0);
        }
        for (index, link) in model.present_links() {
            for (slot, spring) in
                link.bearing.springs.into_iter().enumerate().filter(|own| own.1 > 0.0)
            {
                let ends = link.on_nodes(model, slot);
                let force = -spring
                    * ends
                        .iter()
                        .map(|(node, own)| dot(own, &self.displacements[*node]))
                        .sum::<f64>();
                ends.iter().for_each(|(node, own)| add(&mut self.reactions[*node], own, -force));
                self.link_forces[index][slot] = force;
            }
        }
        for node in model.supports.iter().filter(|own| own.axes().is_some()).map(|own| own.node) {
            self.reactions[node] = model.in_support_axes(node, self.reactions[node]);
        }
        let add_springs = |reactions: &mut [PerFreedom], factor: f64| {
            for Spring { node, matrix } in &stiffness.springs {
                let forces =
                    matrix.iter().map(|row| dot(row, &self.displacements[*node])).collect();
                add(&mut reactions[*node], &model.in_support_axes(*node, forces), factor);
            }
        };
        let mut errors = self.reactions.clone();
        add_springs(&mut errors, 1.0);
        if !model.links.is_empty() {
            for ((link, slot), force) in Ties::of(model)?.forces(&mut errors) {
                self.link_forces[link][slot] = force;
            }
            self.reactions.clone_from(&errors);
            add_springs(&mut self.reactions, -1.0);
        }
        for (node, held) in model.held_freedoms().into_iter().enumerate() {
            for slot in (0..held.len()).filter(|&slot| stiffness.equations[node][slot] >= 0) {
                balance.note(errors[node][slot].abs() * scales[slot], Where::Joint { node, slot });
                if !held[slot] {
                    self.reactions[node][slot] = 0.0;
                }
            }
        }
        Ok(())
    }

    /// False under a `fixed-end` load, which leaves only the ends known.
    pub fn is_known_inside(&self, member: usize) -> bool {
        !self.loads[member].iter().any(|load| matches!(load, SpanLoad::FixedEnd { .. }))
    }

    pub fn loads(&self, member: usize) -> &'a [SpanLoad] {
        self.loads[member]
    }

    /// Each of the `effects` at the rising `fractions` of a member.
    pub fn values(&self, member: usize, effects: &[Effect], fractions: &[f64]) -> Vec<Vec<f64>> {
        if self.model.members[member].is_absent {
            return vec![vec![0.0; fractions.len()]; effects.len()];
        }
        let (element, loads) = (self.model.element(member), self.loads[member]);
        let ends = || {
            element.ends_to_local(
                self.model.members[member].nodes.map(|node| &self.displacements[node][..]),
            )
        };
        let deflections = if effects.contains(&Effect::Deflection) {
            element.deflections(&ends(), loads, fractions)
        } else {
            Vec::new()
        };
        let bowing = element.thrust.map(|_| element.bowing_forces(&ends(), loads, fractions));
        let has_imposed = loads.iter().any(SpanLoad::is_imposed);
        let mut values: Vec<_> =
            effects.iter().map(|_| Vec::with_capacity(fractions.len())).collect();
        for (station, &at) in fractions.iter().enumerate() {
            let mut forces = element.section_forces(&self.end_forces[member], loads, at);
            bowing.iter().for_each(|own| add(&mut forces, &own[station], 1.0));
            let deflection = deflections.get(station).copied().unwrap_or(0.0);
            for (values, &effect) in values.iter_mut().zip(effects) {
                let sum = Weights::at(&element, effect, at).sum(&forces, deflection);
                let takes_imposed = has_imposed && effect.is_on_request();
                values.push(if takes_imposed {
                    element.plane(0).with_imposed(effect, loads, at, sum)
                } else {
                    sum
                });
            }
        }
        values
    }

    /// One effect at the rising `fractions` of a member.
    pub fn along(&self, member: usize, effect: Effect, fractions: &[f64]) -> Vec<f64> {
        self.values(member, &[effect], fractions).swap_remove(0)
    }

    pub fn at(&self, member: usize, effect: Effect, at: f64) -> f64 {
        self.along(member, effect, &[at])[0]
    }
}
