//! The unit cases, from which the classic route builds influence lines.

use anyhow::Result;

use super::case::{AtNode, LoadCase};
use crate::Model;
use crate::freedoms::idle_motions;
use crate::values::{Ends, Parts, PerFreedom, unit};

/// For each node, the freedoms that a downward load on the deck, or on any node of a surface, can bear on.
fn freedoms_under_traffic(model: &Model) -> Vec<PerFreedom<bool>> {
    let structure = model.structure;
    let on_any_node =
        (0..structure.size()).map(|slot| structure.has_surface() && slot == structure.vertical());
    let mut loaded = vec![on_any_node.collect::<PerFreedom<bool>>(); model.nodes.len()];
    let floor = model.floor_beams().unwrap_or_default();
    for &member in model.deck.iter().chain(&floor).flat_map(|path| &path.members) {
        let (element, size) = (model.element(member), structure.size());
        // It reaches a joint as a force and a couple in each plane that it has a part in, and as a pull if the member slopes.
        let Parts { along, across, lateral } = element.upward();
        for (freedom, _) in [along, across, across, 0.0, lateral, lateral]
            .into_iter()
            .enumerate()
            .filter(|own| own.1 != 0.0)
        {
            let both: Ends = (0..2 * size).map(|own| f64::from(own % size == freedom)).collect();
            for (node, forces) in
                model.members[member].nodes.into_iter().zip(element.ends_to_global(&both))
            {
                loaded[node]
                    .iter_mut()
                    .zip(forces)
                    .for_each(|(is_loaded, force)| *is_loaded |= force != 0.0);
            }
        }
    }
    loaded
}

/// A unit load on each freedom that traffic can move. Any load on a deck member reaches the rest of the
/// structure as a sum of these, weighted by the member's shape functions.
pub fn unit_cases(model: &Model) -> Result<Vec<LoadCase>> {
    model.check_for_traffic()?;
    let (mut loaded, size) = (freedoms_under_traffic(model), model.structure.size());
    for support in model.supports.iter().filter(|own| own.axes().is_none()) {
        loaded[support.node]
            .iter_mut()
            .zip(support.fixed)
            .for_each(|(is_loaded, is_fixed)| *is_loaded &= !is_fixed);
    }
    let mut cases = Vec::new();
    for (node, (loaded, idle)) in loaded.into_iter().zip(idle_motions(model)).enumerate() {
        for slot in (0..size).filter(|&slot| loaded[slot] && !idle.freedoms[slot]) {
            let name = format!(
                "unit {} at {}",
                model.structure.joint_forces()[slot],
                model.nodes[node].id
            );
            let joints = vec![AtNode { node, values: unit(size, slot) }];
            cases.push(LoadCase {
                name: name.into(),
                joints,
                phase: model.phase.clone(),
                ..LoadCase::default()
            });
        }
    }
    Ok(cases)
}
