//! Motions of a joint that nothing resists and nothing depends on, such as the turn of a joint where
//! every member is hinged. They are left out of the equations, and a load on one is refused.

use crate::values::{PerFreedom, add, dot, unit};
use crate::{Axis, Model};

/// Members within this angle, in radians, are in line.
const IN_LINE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Idle {
    /// Whole freedoms.
    pub freedoms: PerFreedom<bool>,
    /// Turns about axes that are none of the global ones, as unit vectors of the joint's freedoms.
    pub oblique: Vec<PerFreedom>,
}

impl Idle {
    /// Whether some of a load's `moments` would act on an idle turn.
    pub fn is_loaded_by(&self, moments: &[f64]) -> bool {
        self.freedoms.iter().zip(moments).any(|(&is_idle, &moment)| is_idle && moment != 0.0)
            || self
                .oblique
                .iter()
                .any(|axis| dot(axis, moments).abs() > IN_LINE * dot(moments, moments).sqrt())
    }
}

/// Unit vectors at right angles to each other, which span the turns of a node that are resisted.
#[derive(Clone, Default)]
struct Resisted(tinyvec::ArrayVec<[PerFreedom; 3]>);

impl Resisted {
    /// Adds the part of a unit `turn` that is new, and gives that part if there is any.
    fn widen(&mut self, mut turn: PerFreedom) -> Option<PerFreedom> {
        for known in &self.0 {
            let along = dot(known, &turn);
            add(&mut turn, known, -along);
        }
        let size = dot(&turn, &turn).sqrt();
        let new = (size > 2.0 * IN_LINE).then(|| turn.iter().map(|term| term / size).collect())?;
        self.0.try_push(new).is_none().then_some(new)
    }
}

/// The idle motions of each node.
pub fn idle_motions(model: &Model) -> Vec<Idle> {
    let (freedoms, size) = (model.structure.freedoms(), model.structure.size());
    let turns = || (0..size).filter(|&slot| freedoms[slot].is_rotation());
    let (mut resisted, count) = (vec![Resisted::default(); model.nodes.len()], turns().count());
    let extent = model.extent();
    let resist = |own: &mut Resisted, forces: PerFreedom| {
        let moment: PerFreedom = (0..size)
            .map(|slot| if freedoms[slot].is_rotation() { forces[slot] } else { 0.0 })
            .collect();
        let (length, is_couple) = (dot(&moment, &moment).sqrt(), moment == forces);
        if is_couple || length > 1e-12 * extent {
            own.widen(moment.iter().map(|term| term / length).collect());
        }
    };
    for index in model.present_members() {
        for (end, &node) in model.members[index].nodes.iter().enumerate() {
            if resisted[node].0.len() < count {
                model
                    .element(index)
                    .forces_on_node(end)
                    .for_each(|forces| resist(&mut resisted[node], forces));
            }
        }
    }
    for (_, link) in model.present_links() {
        let forces = link.bearing.held().flat_map(|slot| link.on_nodes(model, slot));
        forces.for_each(|(node, forces)| resist(&mut resisted[node], forces));
    }
    // A beam without area has nothing to hold it along its length.
    let slides = model.member_without_area().and(model.structure.shift_along(Axis::X));
    let idle = |(node, ((mut resisted, held), is_present)): (
        usize,
        ((Resisted, PerFreedom<bool>), bool),
    )| {
        let mut freedoms: PerFreedom<bool> =
            (0..size).map(|slot| !is_present || (Some(slot) == slides && !held[slot])).collect();
        if resisted.0.len() == count {
            return Idle { freedoms, oblique: Vec::new() };
        }
        turns()
            .filter(|&slot| held[slot])
            .for_each(|slot| _ = resisted.widen(model.out_of_support_axes(node, unit(size, slot))));
        // The equations of a turned support are in its own axes, so a spring holds each of its idle turns.
        for slot in turns().filter(|_| model.support(node).is_none_or(|own| own.axes().is_none())) {
            freedoms[slot] = resisted.0.iter().all(|known| known[slot].abs() <= IN_LINE);
        }
        turns()
            .filter(|&slot| freedoms[slot])
            .for_each(|slot| _ = resisted.widen(unit(size, slot)));
        Idle {
            freedoms,
            oblique: turns().filter_map(|slot| resisted.widen(unit(size, slot))).collect(),
        }
    };
    resisted
        .into_iter()
        .zip(model.held_freedoms())
        .zip(model.present_nodes())
        .enumerate()
        .map(idle)
        .collect()
}
