//! Numbering the equations, and adding members and springs into the sparse matrix.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;
use ndarray::{Array3, ArrayViewMut2, Axis};

use super::{Entries, Spring, Stiffness, Tie};
use crate::Model;
use crate::freedoms::{Idle, idle_motions};
use crate::member::Matrix;
use crate::ties::{Terms, Ties};
use crate::values::{PerFreedom, unit, zeros};

/// A member is most often like one of the last few, whose matrices in global axes are kept.
const RECENT: usize = 8;

/// The assembled matrix in square blocks: each node's own, and one for each pair that members join.
struct Blocks {
    own: Array3<f64>,
    /// The earlier and the later node, rising.
    pairs: Vec<[usize; 2]>,
    /// Its rows are the later node's.
    between: Array3<f64>,
}

impl Stiffness {
    /// Of the model's last phase, with those before it.
    pub fn assemble(model: &Model) -> Stiffness {
        let mut last = Stiffness::of_structure(model.structures()[0]);
        for pair in model.structures().windows(2) {
            let next = Stiffness {
                freed: pair[1].freed_since(pair[0]),
                ..Stiffness::of_structure(pair[1])
            };
            let mut earlier = std::mem::take(&mut last.earlier);
            earlier.push(last);
            last = Stiffness { earlier, ..next };
        }
        last
    }

    fn of_structure(model: &Model) -> Stiffness {
        let idle = idle_motions(model);
        // A model whose ties repeat each other is refused when it is made.
        let (dependents, count) =
            (Ties::of(model).unwrap_or_default().dependents(), model.structure.size());
        let (equations, size) = number_equations(model, &idle, &dependents);
        let tie = |(own, terms): (&usize, &Terms)| Tie {
            node: own / count,
            freedom: own % count,
            terms: terms
                .iter()
                .map(|(own, &share)| (equations[own / count][own % count], share))
                .collect(),
        };
        let turned = model.supports.iter().filter(|own| own.axes().is_some()).map(|own| Spring {
            node: own.node,
            matrix: (0..count)
                .map(|slot| model.out_of_support_axes(own.node, unit(count, slot)))
                .collect(),
        });
        let mut stiffness = Stiffness {
            structure: model.structure,
            units: model.units,
            nodes: model.nodes.iter().map(|node| node.id.clone()).collect(),
            ties: dependents.iter().map(tie).collect(),
            turned: turned.collect(),
            equations,
            size,
            matrices: Vec::new(),
            members: Vec::new(),
            springs: Vec::new(),
            matrix: Entries::default(),
            coupling: Entries::default(),
            phase: model.phase.clone(),
            held: Entries::default(),
            freed: Vec::new(),
            earlier: Vec::new(),
            second_order: model.state.as_ref().map(|own| own.record.clone()),
        };
        let mut blocks = stiffness.add_members(model);
        stiffness.springs = springs(model, &idle, &blocks);
        for Spring { node, matrix } in stiffness.springs.iter().chain(model.arm_springs()) {
            add(blocks.own.index_axis_mut(Axis(0), *node), |row, column| matrix[row][column]);
        }
        match stiffness.is_direct() {
            true => stiffness.list_entries(&blocks),
            false => stiffness.gather_entries(&blocks),
        }
        stiffness
    }

    fn add_members(&mut self, model: &Model) -> Blocks {
        let in_order = |[from, to]: [usize; 2]| [from.min(to), from.max(to)];
        let joined = model
            .members
            .iter()
            .map(|own| own.nodes)
            .chain(model.links.iter().map(|own| own.nodes));
        let mut pairs: Vec<_> = joined.map(in_order).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let size = model.structure.size();
        let [mut own, mut between] =
            [model.nodes.len(), pairs.len()].map(|count| Array3::zeros((count, size, size)));
        let (mut distinct, mut turned) = (HashMap::default(), VecDeque::new());
        for (index, member) in model.members.iter().enumerate() {
            let element = model.element(index);
            let key = (
                member.section,
                element.length.to_bits(),
                element.released,
                element.thrust.map(|_| index),
            );
            let position =
                *distinct.entry((!member.is_absent).then_some(key)).or_insert_with(|| {
                    let nothing = || vec![zeros(2 * size); 2 * size];
                    self.matrices.push(if member.is_absent {
                        nothing()
                    } else {
                        element.stiffness()
                    });
                    self.matrices.len() - 1
                });
            self.members.push(position);
            let likeness = (position, element.axes, element.arms);
            let known = turned.iter().position(|(own, _)| *own == likeness).unwrap_or_else(|| {
                turned.truncate(RECENT - 1);
                turned.push_front((likeness, element.matrix_to_global(&self.matrices[position])));
                0
            });
            let global: &Matrix = &turned[known].1;
            let part = |rows: usize, columns: usize| {
                move |row: usize, column: usize| global[size * columns + column][size * rows + row]
            };
            for (end, &node) in member.nodes.iter().enumerate() {
                add(own.index_axis_mut(Axis(0), node), part(end, end));
            }
            let (pair, earlier) =
                (in_order(member.nodes), usize::from(member.nodes[1] < member.nodes[0]));
            let block = pairs.partition_point(|other| *other < pair);
            add(between.index_axis_mut(Axis(0), block), part(1 - earlier, earlier));
        }
        for (_, link) in model.present_links() {
            for (slot, &spring) in
                link.bearing.springs.iter().enumerate().filter(|own| *own.1 > 0.0)
            {
                let mut ends = link.on_nodes(model, slot);
                ends.sort_by_key(|end| end.0);
                let part = |rows: usize, columns: usize| {
                    move |row: usize, column: usize| {
                        spring * ends[rows].1[row] * ends[columns].1[column]
                    }
                };
                (0..2)
                    .for_each(|end| add(own.index_axis_mut(Axis(0), ends[end].0), part(end, end)));
                add(
                    between.index_axis_mut(
                        Axis(0),
                        pairs.partition_point(|other| *other < in_order(link.nodes)),
                    ),
                    part(1, 0),
                );
            }
        }
        Blocks { own, pairs, between }
    }

    /// Lists the terms column by column.
    fn list_entries(&mut self, Blocks { own, pairs, between }: &Blocks) {
        let (size, mut first) = (self.structure.size(), 0);
        for (node, equations) in self.equations.iter().enumerate() {
            let joined =
                first..first + pairs[first..].iter().take_while(|pair| pair[0] == node).count();
            first = joined.end;
            for (slot, &column) in equations.iter().enumerate() {
                let within = (slot..size).map(|row| (equations[row], own[[node, row, slot]]));
                let below = joined.clone().flat_map(|block| {
                    let rows = self.equations[pairs[block][1]].into_iter().enumerate();
                    rows.map(move |(row, equation)| (equation, between[[block, row, slot]]))
                });
                for (row, value) in within.chain(below).filter(|(_, value)| *value != 0.0) {
                    let entries = match (row, column) {
                        (1.., 1..) => &mut self.matrix,
                        (1.., ..=-1) | (..=-1, 1..) => &mut self.coupling,
                        (..=-1, ..=-1) if self.phase.is_some() => &mut self.held,
                        _ => continue,
                    };
                    let [row, column] =
                        if row < 0 && column > 0 { [column, row] } else { [row, column] };
                    entries.push(row, column, value);
                }
            }
        }
    }

    /// The same where a freedom may bear on several equations, whose terms are then summed.
    fn gather_entries(&mut self, Blocks { own, pairs, between }: &Blocks) {
        let size = self.structure.size();
        let shares = |node: usize, slot: usize| {
            let mut all = Vec::new();
            self.share_out(node, &unit::<[f64; 6]>(size, slot), |equation, share| {
                all.extend((equation != 0 && share != 0.0).then_some((equation, share)))
            });
            all
        };
        let of_node: Vec<Vec<_>> = (0..self.nodes.len())
            .map(|node| (0..size).map(|slot| shares(node, slot)).collect())
            .collect();
        let blocks = own.outer_iter().enumerate().map(|(node, block)| ([node; 2], block));
        let mut terms: Vec<((i32, i32), f64)> = Vec::new();
        for ([earlier, later], block) in
            blocks.chain(pairs.iter().copied().zip(between.outer_iter()))
        {
            for ((row, column), value) in block.indexed_iter().filter(|own| *own.1 != 0.0) {
                for (&(one, first), &(other, second)) in of_node[later][row]
                    .iter()
                    .flat_map(|one| of_node[earlier][column].iter().map(move |other| (one, other)))
                {
                    // A block between two nodes stands for its mirror too.
                    let times = if earlier == later {
                        f64::from(one >= other)
                    } else {
                        1.0 + f64::from(one == other)
                    };
                    terms.extend((times > 0.0).then_some((
                        (one.min(other), one.max(other)),
                        times * value * first * second,
                    )));
                }
            }
        }
        terms.sort_by_key(|term| term.0);
        for same in terms.chunk_by(|one, other| one.0 == other.0) {
            let ((column, row), value) = (same[0].0, same.iter().map(|term| term.1).sum::<f64>());
            // What is left when terms cancel would pass for a stiffness.
            if value.abs() > 1e-14 * same.iter().map(|term| term.1.abs()).sum::<f64>() {
                match (row, column) {
                    (_, 1..) => self.matrix.push(row, column, value),
                    (1.., _) => self.coupling.push(row, column, value),
                    _ if self.phase.is_some() => self.held.push(row, column, value),
                    _ => {}
                }
            }
        }
    }
}

/// Each node's equation numbers, and how many are free.
fn number_equations(
    model: &Model,
    idle: &[Idle],
    tied: &BTreeMap<usize, Terms>,
) -> (Vec<PerFreedom<i32>>, usize) {
    let (count, mut left_out): (_, Vec<_>) =
        (model.structure.size(), idle.iter().map(|own| own.freedoms).collect());
    tied.keys().for_each(|own| left_out[own / count][own % count] = true);
    let mut fixed = vec![zeros(model.structure.size()); model.nodes.len()];
    model.supports.iter().for_each(|support| fixed[support.node] = support.fixed);
    let (mut size, mut held) = (0, 0);
    let mut number = |(is_fixed, is_idle): (bool, bool)| {
        size += i32::from(!is_fixed && !is_idle);
        held -= i32::from(is_fixed);
        match (is_fixed, is_idle) {
            (true, _) => held,
            (false, true) => 0,
            (false, false) => size,
        }
    };
    let numbered = fixed
        .iter()
        .zip(left_out)
        .map(|(fixed, left_out)| fixed.iter().copied().zip(left_out).map(&mut number).collect());
    (numbered.collect(), size as usize)
}

fn springs(model: &Model, idle: &[Idle], blocks: &Blocks) -> Vec<Spring> {
    let (freedoms, size) = (model.structure.freedoms(), model.structure.size());
    let spring = |node: usize, term: &dyn Fn(usize, usize) -> f64| Spring {
        node,
        matrix: (0..size).map(|row| (0..size).map(|column| term(row, column)).collect()).collect(),
    };
    let sprung =
        model.supports.iter().filter(|support| support.springs.iter().any(|&own| own > 0.0));
    let mut springs: Vec<_> = sprung
        .map(|own| {
            let axes: Vec<_> = (0..size)
                .map(|slot| model.out_of_support_axes(own.node, unit(size, slot)))
                .collect();
            spring(own.node, &|row, column| {
                axes.iter()
                    .zip(own.springs)
                    .fold(0.0, |sum, (axis, own)| sum + own * axis[row] * axis[column])
            })
        })
        .collect();
    // An idle turn that is no single freedom cannot be left out. A spring holds it, and carries nothing.
    for (node, axis) in idle
        .iter()
        .enumerate()
        .flat_map(|(node, idle)| idle.oblique.iter().map(move |axis| (node, axis)))
    {
        let turns = (0..size).filter(|&slot| freedoms[slot].is_rotation());
        let scale: f64 = turns.map(|slot| blocks.own[[node, slot, slot]]).sum();
        let scale = if scale > 0.0 { scale } else { 1.0 };
        springs.push(spring(node, &|row, column| scale * axis[row] * axis[column]));
    }
    springs
}

#[inline]
fn add(mut block: ArrayViewMut2<f64>, term: impl Fn(usize, usize) -> f64) {
    for row in 0..block.nrows() {
        (0..block.ncols()).for_each(|column| block[[row, column]] += term(row, column));
    }
}
