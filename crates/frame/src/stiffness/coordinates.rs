//! Between nodes' values in global axes and the equations, through turned supports and ties.

use super::{Stiffness, free};
use crate::values::{PerFreedom, add, dot, zeros};

impl Stiffness {
    /// Whether each equation is simply a node's freedom.
    pub fn is_direct(&self) -> bool {
        self.turned.is_empty() && self.ties.is_empty()
    }

    fn axes(&self, node: usize) -> Option<&[PerFreedom]> {
        self.turned
            .binary_search_by_key(&node, |own| own.node)
            .ok()
            .map(|own| &self.turned[own].matrix[..])
    }

    /// Whether a node's global freedom has a displacement: it is solved for, fixed, or tied to one that is.
    pub fn determines(&self, node: usize, slot: usize) -> bool {
        let is_known = |slot: usize| {
            self.equations[node][slot] != 0
                || self
                    .ties
                    .binary_search_by_key(&(node, slot), |own| (own.node, own.freedom))
                    .is_ok()
        };
        match self.axes(node) {
            Some(rows) => {
                rows.iter().enumerate().any(|(own, row)| row[slot] != 0.0 && is_known(own))
            }
            None => is_known(slot),
        }
    }

    /// A node's values in the axes of its equations.
    pub fn in_own_axes(&self, node: usize, values: &[f64]) -> PerFreedom {
        self.axes(node).map_or_else(
            || values.iter().copied().collect(),
            |rows| rows.iter().map(|row| dot(row, values)).collect(),
        )
    }

    pub fn in_global_axes(&self, node: usize, values: PerFreedom) -> PerFreedom {
        let Some(rows) = self.axes(node) else { return values };
        let mut global: PerFreedom = zeros(values.len());
        rows.iter().zip(values).for_each(|(row, value)| add(&mut global, row, value));
        global
    }

    /// For each node's freedoms, its displacement, given a free equation's in `values` and any other's by `otherwise`.
    pub fn by_node(&self, values: &[f64], otherwise: impl Fn(i32) -> f64) -> Vec<PerFreedom> {
        let value = |&equation: &i32| {
            free(equation).map_or_else(|| otherwise(equation), |position| values[position])
        };
        let mut all: Vec<PerFreedom> =
            self.equations.iter().map(|equations| equations.iter().map(value).collect()).collect();
        for tie in &self.ties {
            all[tie.node][tie.freedom] =
                tie.terms.iter().map(|(equation, share)| share * value(equation)).sum();
        }
        for node in self.turned.iter().map(|own| own.node).filter(|&node| node < self.nodes.len()) {
            all[node] = self.in_global_axes(node, all[node]);
        }
        all
    }

    /// Gives `visit` each equation, free or fixed, that a node's `load` bears on, and its share.
    #[inline]
    pub fn share_out(&self, node: usize, load: &[f64], mut visit: impl FnMut(i32, f64)) {
        if self.is_direct() {
            return self.equations[node]
                .iter()
                .zip(load)
                .for_each(|(&equation, &value)| visit(equation, value));
        }
        let own = self.in_own_axes(node, load);
        self.equations[node].iter().zip(own).for_each(|(&equation, value)| visit(equation, value));
        for tie in self.ties[self.ties.partition_point(|tie| tie.node < node)..]
            .iter()
            .take_while(|tie| tie.node == node)
        {
            tie.terms
                .iter()
                .for_each(|&(equation, share)| visit(equation, share * own[tie.freedom]));
        }
    }

    /// Adds `factor` times a node's `load` to the free equations that it bears on.
    #[inline]
    pub fn load(&self, equations: &mut [f64], node: usize, load: &[f64], factor: f64) {
        self.share_out(node, load, |equation, value| {
            _ = free(equation).inspect(|&position| equations[position] += factor * value)
        });
    }
}
