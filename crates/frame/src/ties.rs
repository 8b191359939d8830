//! Links' exact ties, each of which makes one freedom depend on the rest.
//!
//! A *coordinate* is a node's freedom in the axes of its support, numbered through the model. The ties are
//! reduced in turn, as in Gauss's elimination. Running that backward gives displacements, and forward their forces.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use foldhash::HashMap;

use crate::Model;
use crate::axes::{Axes, minus};
use crate::model::Link;
use crate::values::{PerFreedom, unit};

/// A term this small beside its tie's largest has cancelled.
const CANCELLED: f64 = 1e-10;

pub type Terms = BTreeMap<usize, f64>;

#[derive(Default)]
pub struct Ties {
    rows: Vec<Row>,
}

struct Row {
    /// Its link and freedom.
    tie: (usize, usize),
    /// The coordinate that it fixes.
    pivot: usize,
    /// Without the pivots of earlier rows.
    terms: Terms,
    /// The multiples of those rows that were taken from it.
    taken: Vec<(usize, f64)>,
}

impl Link {
    /// What a unit force in one of its freedoms puts on each node. Its slip there is these times their displacements.
    pub fn on_nodes(&self, model: &Model, slot: usize) -> [(usize, PerFreedom); 2] {
        let (structure, [from, to]) = (model.structure, self.nodes);
        let (axes, force): (_, PerFreedom) =
            (Axes::turned(self.bearing.angle), unit(structure.size(), slot));
        let arm = minus(model.nodes[to].place(), model.nodes[from].place());
        let opposite = axes.to_global(structure, arm, &force).iter().map(|own| -own).collect();
        [(from, opposite), (to, axes.to_global(structure, [0.0; 3], &force))]
    }
}

impl Ties {
    /// Refuses a tie that repeats others, since its force would be unknown.
    pub fn of(model: &Model) -> Result<Ties> {
        let (mut rows, mut by_pivot) = (Vec::<Row>::new(), HashMap::<usize, usize>::default());
        let (freedoms, size) = (model.structure.freedoms(), model.structure.size());
        let extent = if model.links.is_empty() { 1.0 } else { model.extent() };
        let weight = |(own, term): (&usize, &f64)| {
            term.abs() / if freedoms[own % size].is_rotation() { extent } else { 1.0 }
        };
        for (index, link) in model.present_links() {
            for slot in (0..size).filter(|&slot| link.bearing.fixed[slot]) {
                let of_node =
                    |(node, values)| (node * size..).zip(model.in_support_axes(node, values));
                let mut terms: Terms =
                    link.on_nodes(model, slot).into_iter().flat_map(of_node).collect();
                let (floor, mut taken) =
                    (CANCELLED * terms.iter().map(weight).fold(0.0, f64::max), Vec::new());
                terms.retain(|own, term| weight((own, term)) > floor);
                while let Some(&earlier) = terms.keys().filter_map(|own| by_pivot.get(own)).min() {
                    let row = &rows[earlier];
                    let multiple = terms[&row.pivot] / row.terms[&row.pivot];
                    row.terms
                        .iter()
                        .for_each(|(&own, term)| *terms.entry(own).or_default() -= multiple * term);
                    terms.retain(|own, term| *own != row.pivot && weight((own, term)) > floor);
                    taken.push((earlier, multiple));
                }
                let is_free = |own: &(&usize, &f64)| {
                    model.support(own.0 / size).is_none_or(|support| !support.fixed[own.0 % size])
                };
                // That of `to` is preferred, which keeps a chain of links short.
                let merit = |own: &(&usize, &f64)| {
                    weight(*own) * if own.0 / size == link.nodes[1] { 2.0 } else { 1.0 }
                };
                let best = terms
                    .iter()
                    .filter(is_free)
                    .max_by(|one, other| merit(one).total_cmp(&merit(other)));
                let pivot = *best.with_context(|| {
                    format!(
                        "link `{}`: other ties and supports already fix its `{}`, so its force there would be unknown",
                        link.id, freedoms[slot]
                    )
                })?.0;
                by_pivot.insert(pivot, rows.len());
                rows.push(Row { tie: (index, slot), pivot, terms, taken });
            }
        }
        Ok(Ties { rows })
    }

    /// Each coordinate that depends on others, as a sum of those that do not.
    pub(crate) fn dependents(&self) -> BTreeMap<usize, Terms> {
        let mut all = BTreeMap::<usize, Terms>::new();
        for Row { pivot, terms, .. } in self.rows.iter().rev() {
            let mut sum = Terms::new();
            for (&own, term) in terms.iter().filter(|own| own.0 != pivot) {
                for (&last, share) in all.get(&own).unwrap_or(&Terms::from([(own, 1.0)])) {
                    *sum.entry(last).or_default() -= term * share / terms[pivot];
                }
            }
            all.insert(*pivot, sum);
        }
        all
    }

    /// Takes the ties' forces off what is `unbalanced` at each node, and gives each with its link and freedom.
    pub(crate) fn forces(&self, unbalanced: &mut [PerFreedom]) -> Vec<((usize, usize), f64)> {
        let (size, mut forces) = (unbalanced[0].len(), Vec::with_capacity(self.rows.len()));
        for Row { tie, pivot, terms, .. } in &self.rows {
            let force = unbalanced[pivot / size][pivot % size] / terms[pivot];
            terms.iter().for_each(|(own, term)| unbalanced[own / size][own % size] -= force * term);
            forces.push((*tie, force));
        }
        for (index, row) in self.rows.iter().enumerate().rev() {
            row.taken
                .iter()
                .for_each(|&(earlier, multiple)| forces[earlier].1 -= multiple * forces[index].1);
        }
        forces
    }

    /// The coordinates that move when one tie slips by 1, if any does, and those that are `given` move so.
    pub fn motion(&self, slipping: Option<(usize, usize)>, mut given: Terms) -> Terms {
        let mut slips: Vec<f64> = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            let taken: f64 =
                row.taken.iter().map(|&(earlier, multiple)| multiple * slips[earlier]).sum();
            slips.push(f64::from(slipping == Some(row.tie)) - taken);
        }
        for (Row { pivot, terms, .. }, slip) in self.rows.iter().zip(slips).rev() {
            let rest: f64 =
                terms.iter().filter_map(|(own, term)| Some(given.get(own)? * term)).sum();
            given.extend((slip != rest).then(|| (*pivot, (slip - rest) / terms[pivot])));
        }
        given
    }
}
