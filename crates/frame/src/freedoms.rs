//! Motions of a joint that nothing resists and nothing depends on, such as the turn of a joint where
//! every member is hinged. They are left out of the equations, and a load on one is refused.

use crate::member::dot;
use crate::{Model, Structure};

/// Members within this angle, in radians, are in line.
const IN_LINE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Idle {
    /// Whole freedoms.
    pub freedoms: [bool; 3],
    /// A grid joint's turn about an axis that is neither x nor y, as a unit vector of its freedoms.
    pub oblique: Option<[f64; 3]>,
}

impl Idle {
    /// Whether some of `load` would act on an idle motion.
    pub fn is_loaded_by(&self, load: [f64; 3]) -> bool {
        (0..3).any(|slot| self.freedoms[slot] && load[slot] != 0.0)
            || self
                .oblique
                .is_some_and(|axis| dot(&axis, &load).abs() > IN_LINE * load[1].hypot(load[2]))
    }
}

/// The idle motions of each node.
pub fn idle_motions(model: &Model) -> Vec<Idle> {
    // The sum of a aᵀ over the axes a about which something resists a node's turning: xx, xy, yy.
    let mut resisted = vec![[0.0; 3]; model.nodes.len()];
    let mut resist = |node: usize, [x, y]: [f64; 2]| {
        resisted[node] = crate::member::sum(resisted[node], [x * x, x * y, y * y]);
    };
    let is_grid = model.structure == Structure::Grid;
    for (index, member) in model.members.iter().enumerate() {
        let element = model.element(index);
        for (node, hinged) in member.nodes.into_iter().zip(member.hinges) {
            if !hinged {
                resist(node, if is_grid { [element.sin, -element.cos] } else { [0.0, 1.0] });
            }
            if is_grid && element.section.is_stiff_along() {
                resist(node, [element.cos, element.sin]);
            }
        }
    }
    let held = model.held_freedoms();
    for (node, held) in held.iter().enumerate() {
        if is_grid && held[1] {
            resist(node, [1.0, 0.0]);
        }
        if held[2] {
            resist(node, [0.0, 1.0]);
        }
    }
    let has_no_area = model.member_without_area().is_some();
    let idle = |([xx, xy, yy], held): ([f64; 3], &[bool; 3])| {
        if !is_grid {
            return Idle { freedoms: [has_no_area && !held[0], false, yy == 0.0], oblique: None };
        }
        let total = xx + yy;
        let freedoms = [false, xx <= IN_LINE * IN_LINE * total, yy <= IN_LINE * IN_LINE * total];
        let one_axis_only =
            freedoms == [false; 3] && xx * yy - xy * xy <= (IN_LINE * total).powi(2);
        let size = xx.hypot(xy);
        Idle { freedoms, oblique: one_axis_only.then(|| [0.0, -xy / size, xx / size]) }
    };
    resisted.into_iter().zip(&held).map(idle).collect()
}
