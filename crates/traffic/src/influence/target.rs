//! The results sought, each as a sum of end forces, displacements and reactions.

use std::collections::BTreeSet;

use spandrel_frame::member::unit;
use spandrel_frame::selection::Sites;
use spandrel_frame::{Effect, Model, Place, Structure};

use super::responses::Probe;

/// About how many node values the lines of one batch may hold.
const BATCH_VALUES: usize = 200_000;

/// Lines that share their solutions.
#[derive(Clone, Copy, Debug)]
pub enum Batch<'a> {
    Member { member: usize, at: &'a [f64], effects: &'a [Effect] },
    Node { node: usize, effects: &'a [Effect] },
}

impl<'a> Batch<'a> {
    pub fn all(model: &Model, sites: &'a Sites) -> Vec<Batch<'a>> {
        let effects = &sites.member_effects[..];
        let reach = if model.structure == Structure::Grid { model.nodes.len() } else { 100 };
        let stations = (BATCH_VALUES / (reach * effects.len().max(1))).max(1);
        let members = sites.members.iter().flat_map(|&member| {
            sites.at.chunks(stations).map(move |at| Batch::Member { member, at, effects })
        });
        members
            .chain(sites.nodes.iter().map(|(node, effects)| Batch::Node { node: *node, effects }))
            .collect()
    }

    pub fn line_count(&self) -> usize {
        match self {
            Batch::Member { at, effects, .. } => at.len() * effects.len(),
            Batch::Node { effects, .. } => effects.len(),
        }
    }

    pub(super) fn targets(&self, model: &Model) -> Vec<Target> {
        match *self {
            Batch::Member { member, at, effects } => at
                .iter()
                .flat_map(|&at| {
                    effects.iter().map(move |&effect| Target::section(model, member, at, effect))
                })
                .collect(),
            Batch::Node { node, effects } => {
                effects.iter().map(|&effect| Target::node(model, node, effect)).collect()
            }
        }
    }
}

/// One result, as a sum of probes.
pub(super) struct Target {
    pub place: Place,
    pub effect: Effect,
    pub terms: Vec<(Probe, f64)>,
    /// The member and fraction, if it is a section's.
    pub section: Option<(usize, f64)>,
}

impl Target {
    fn section(model: &Model, member: usize, at: f64, effect: Effect) -> Target {
        let element = model.element(member);
        let force = |index| Probe::EndForce(member, index);
        let mut terms = match effect {
            Effect::V => vec![(force(1), 1.0)],
            Effect::M => vec![(force(2), at - 1.0), (force(5), at)],
            Effect::Deflection => {
                let shapes = std::array::from_fn(|freedom| {
                    element.deflections(unit(freedom), &[], &[at])[0]
                });
                let ends =
                    model.members[member].nodes.into_iter().zip(element.ends_to_global(shapes));
                ends.flat_map(|(node, weights)| {
                    [0, 1, 2].map(|slot| (Probe::Displacement(node, slot), weights[slot]))
                })
                .collect()
            }
            _ => vec![(force(0), -1.0)],
        };
        terms.retain(|(_, weight)| *weight != 0.0);
        let place =
            Place::Section { member: model.members[member].id.clone(), at, x: at * element.length };
        Target { place, effect, terms, section: Some((member, at)) }
    }

    fn node(model: &Model, node: usize, effect: Effect) -> Target {
        let slot_in = |three: [Effect; 3]| three.iter().position(|&own| own == effect);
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
        .flat_map(|batch| distinct_probes(&batch.targets(model)))
        .collect()
}
