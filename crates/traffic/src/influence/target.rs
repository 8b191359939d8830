//! The results sought, each as a sum of end forces, displacements and reactions.

use std::collections::BTreeSet;

use spandrel_frame::member::{Bowed, Element};
use spandrel_frame::selection::Sites;
use spandrel_frame::values::{Ends, PerFreedom, unit};
use spandrel_frame::{Effect, Model, Place, Weights};

/// About how many node values the lines of one batch may hold.
const BATCH_VALUES: usize = 200_000;

/// A quantity that every result is a sum of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Probe {
    /// A member and one of its end forces.
    EndForce(usize, usize),
    /// A node and a freedom.
    Displacement(usize, usize),
    Reaction(usize, usize),
    /// A link and a freedom.
    LinkForce(usize, usize),
}

/// For each node's freedoms, a probe's value under a unit load there.
pub type Field = Vec<PerFreedom>;

/// Lines that share their solutions.
#[derive(Clone, Copy, Debug)]
pub enum Batch<'a> {
    Member { member: usize, at: &'a [f64], effects: &'a [Effect] },
    Node { node: usize, effects: &'a [Effect] },
    Link { link: usize, effects: &'a [Effect] },
}

impl<'a> Batch<'a> {
    pub fn all(model: &Model, sites: &'a Sites) -> Vec<Batch<'a>> {
        let effects = &sites.member_effects[..];
        let reach = if model.structure.has_surface() { model.nodes.len() } else { 100 };
        let stations = (BATCH_VALUES / (reach * effects.len().max(1))).max(1);
        let members = sites.members.iter().flat_map(|&member| {
            sites.stations(member).chunks(stations).map(move |at| Batch::Member {
                member,
                at,
                effects,
            })
        });
        members
            .chain(sites.links.iter().map(|(link, effects)| Batch::Link { link: *link, effects }))
            .chain(sites.nodes.iter().map(|(node, effects)| Batch::Node { node: *node, effects }))
            .collect()
    }

    pub fn line_count(&self) -> usize {
        match self {
            Batch::Member { at, effects, .. } => at.len() * effects.len(),
            Batch::Node { effects, .. } | Batch::Link { effects, .. } => effects.len(),
        }
    }

    /// The index of each one's first line, and then the count of all.
    pub fn firsts(batches: &[Batch]) -> Vec<usize> {
        let mut firsts = vec![0];
        batches
            .iter()
            .enumerate()
            .for_each(|(index, own)| firsts.push(firsts[index] + own.line_count()));
        firsts
    }

    /// Its lines go station by station, and at each in the order of the effects.
    pub(super) fn subject(&self, model: &Model, line: usize) -> (Place, Effect) {
        match *self {
            Batch::Member { member, at, effects } => {
                (section(model, member, at[line / effects.len()]), effects[line % effects.len()])
            }
            Batch::Link { link, effects } => {
                (Place::Link { member: model.links[link].id.clone() }, effects[line])
            }
            Batch::Node { node, effects } => {
                (Place::Node { node: model.nodes[node].id.clone() }, effects[line])
            }
        }
    }

    pub(super) fn target(&self, model: &Model, line: usize) -> Target {
        match *self {
            Batch::Member { member, at, effects } => {
                let (at, effect) = (at[line / effects.len()], effects[line % effects.len()]);
                Target::section(
                    model,
                    member,
                    at,
                    effect,
                    Weights::at(&model.element(member), effect, at),
                )
            }
            Batch::Link { link, effects } => Target::link(model, link, effects[line]),
            Batch::Node { node, effects } => Target::node(model, node, effects[line]),
        }
    }
}

fn section(model: &Model, member: usize, at: f64) -> Place {
    Place::Section {
        member: model.members[member].id.clone(),
        at,
        x: at * model.element(member).length,
    }
}

/// One result, as a sum of probes.
pub(super) struct Target {
    pub place: Place,
    pub effect: Effect,
    pub terms: Vec<(Probe, f64)>,
    pub section: Option<Section>,
}

#[derive(Clone, Copy)]
pub(super) struct Section {
    pub member: usize,
    pub at: f64,
    pub weights: Weights,
    pub bowed: Bowed,
}

impl Section {
    /// Whether traffic on its member acts on it other than through the ends. It does not on a torque, say.
    pub fn feels_loads(&self, element: &Element) -> bool {
        let direct = [true, false].map(|is_before| {
            element.load_share(&self.weights, self.at, element.upward(), is_before)
        });
        direct.iter().any(|own| own.at_start != 0.0 || own.slope != 0.0)
            || self.weights.deflection != 0.0
            || self.bowed != Bowed::default()
    }
}

impl Target {
    pub fn section(
        model: &Model,
        member: usize,
        at: f64,
        effect: Effect,
        weights: Weights,
    ) -> Target {
        let element = model.element(member);
        let (weights, bowed) = element.bowed(weights, at);
        let shares = element.end_force_shares(&weights, at);
        let mut terms: Vec<_> = shares
            .iter()
            .enumerate()
            .map(|(force, &share)| (Probe::EndForce(member, force), share))
            .collect();
        if weights.deflection != 0.0 || bowed != Bowed::default() {
            let shape = |freedom| {
                let ends: Ends = unit(shares.len(), freedom);
                weights.deflection * element.deflections(&ends, &[], &[at])[0]
                    + element.bowed_by(bowed, at, &ends)
            };
            let shapes: Ends = (0..shares.len()).map(shape).collect();
            for (node, shares) in
                model.members[member].nodes.into_iter().zip(element.ends_to_global(&shapes))
            {
                terms.extend(
                    shares
                        .iter()
                        .enumerate()
                        .map(|(slot, &share)| (Probe::Displacement(node, slot), share)),
                );
            }
        }
        terms.retain(|(_, weight)| *weight != 0.0);
        let place = section(model, member, at);
        Target { place, effect, terms, section: Some(Section { member, at, weights, bowed }) }
    }

    fn link(model: &Model, link: usize, effect: Effect) -> Target {
        let slot = model.structure.joint_forces().iter().position(|&own| own == effect);
        let terms = Vec::from_iter(slot.map(|slot| (Probe::LinkForce(link, slot), 1.0)));
        Target {
            place: Place::Link { member: model.links[link].id.clone() },
            effect,
            terms,
            section: None,
        }
    }

    fn node(model: &Model, node: usize, effect: Effect) -> Target {
        let slot_in = |among: &[Effect]| among.iter().position(|&own| own == effect);
        let reaction =
            slot_in(model.structure.joint_forces()).map(|slot| Probe::Reaction(node, slot));
        let probe = reaction
            .or(slot_in(model.structure.freedoms()).map(|slot| Probe::Displacement(node, slot)));
        let terms = probe.map(|probe| (probe, 1.0)).into_iter().collect();
        Target {
            place: Place::Node { node: model.nodes[node].id.clone() },
            effect,
            terms,
            section: None,
        }
    }
}

pub(super) fn distinct_probes(targets: &[Target]) -> Vec<Probe> {
    let probes: BTreeSet<_> =
        targets.iter().flat_map(|target| &target.terms).map(|(probe, _)| *probe).collect();
    probes.into_iter().collect()
}

pub(super) fn probes_of(model: &Model, sites: &Sites) -> BTreeSet<Probe> {
    Batch::all(model, sites)
        .iter()
        .flat_map(|batch| {
            distinct_probes(&Vec::from_iter(
                (0..batch.line_count()).map(|line| batch.target(model, line)),
            ))
        })
        .collect()
}
