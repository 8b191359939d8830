//! Numbering the equations, and adding members and springs into the sparse matrix.

use foldhash::HashMap;

use super::{Block, Entries, Spring, Stiffness};
use crate::Model;
use crate::freedoms::idle_motions;
use crate::member::{Element, Matrix, sum};

impl Stiffness {
    pub fn assemble(model: &Model) -> Stiffness {
        let idle = idle_motions(model);
        let mut fixed = vec![[false; 3]; model.nodes.len()];
        for support in &model.supports {
            fixed[support.node] = support.fixed;
        }
        let (mut size, mut held) = (0, 0);
        let mut number = |fixed: bool, idle: bool| {
            size += i32::from(!fixed && !idle);
            held -= i32::from(fixed);
            if fixed {
                held
            } else if idle {
                0
            } else {
                size
            }
        };
        let numbered = fixed
            .iter()
            .zip(&idle)
            .map(|(fixed, idle)| [0, 1, 2].map(|slot| number(fixed[slot], idle.freedoms[slot])));
        let equations = numbered.collect();
        let mut stiffness = Stiffness {
            structure: model.structure,
            units: model.units,
            nodes: model.nodes.iter().map(|node| node.id.clone()).collect(),
            equations,
            size: size as usize,
            matrices: Vec::new(),
            members: Vec::new(),
            springs: Vec::new(),
            matrix: Entries::default(),
            coupling: Entries::default(),
        };
        let (mut own, between) = stiffness.add_members(model);
        for support in model.supports.iter().filter(|support| support.springs != [0.0; 3]) {
            let matrix =
                block(|row, column| if row == column { support.springs[row] } else { 0.0 });
            stiffness.springs.push(Spring { node: support.node, matrix });
        }
        // An idle turn that is no single freedom cannot be left out. A spring holds it, and carries nothing.
        for (node, axis) in
            idle.iter().enumerate().filter_map(|(node, idle)| Some((node, idle.oblique?)))
        {
            let scale = own[node][1][1] + own[node][2][2];
            stiffness.springs.push(Spring {
                node,
                matrix: block(|row, column| scale * axis[row] * axis[column]),
            });
        }
        for spring in &stiffness.springs {
            add(&mut own[spring.node], spring.matrix);
        }
        stiffness.list_entries(&own, &between);
        stiffness
    }

    /// Gives each node's own block, and the block of each joined pair by its earlier and later node.
    fn add_members(&mut self, model: &Model) -> (Vec<Block>, Vec<([usize; 2], Block)>) {
        let mut distinct = HashMap::default();
        let mut own = vec![Block::default(); model.nodes.len()];
        let mut between = Vec::with_capacity(model.members.len());
        for (index, member) in model.members.iter().enumerate() {
            let element = model.element(index);
            let position = *distinct
                .entry((member.section, element.length.to_bits(), member.hinges))
                .or_insert_with(|| {
                    self.matrices.push(element.stiffness());
                    self.matrices.len() - 1
                });
            self.members.push(position);
            let global =
                |rows, columns| global_block(&element, &self.matrices[position], rows, columns);
            add(&mut own[member.nodes[0]], global(0, 0));
            add(&mut own[member.nodes[1]], global(1, 1));
            let earlier = usize::from(member.nodes[1] < member.nodes[0]);
            between.push((
                [member.nodes[earlier], member.nodes[1 - earlier]],
                global(1 - earlier, earlier),
            ));
        }
        between.sort_by_cached_key(|(nodes, _)| *nodes);
        between.dedup_by(|repeat, first| {
            let same = repeat.0 == first.0;
            if same {
                add(&mut first.1, repeat.1);
            }
            same
        });
        (own, between)
    }

    /// Lists the terms column by column.
    fn list_entries(&mut self, own: &[Block], mut between: &[([usize; 2], Block)]) {
        for (node, own) in own.iter().enumerate() {
            let (joined, rest) =
                between.split_at(between.iter().take_while(|(nodes, _)| nodes[0] == node).count());
            between = rest;
            for slot in 0..3 {
                let column = self.equations[node][slot];
                let within = (slot..3).map(|row| (self.equations[node][row], own[row][slot]));
                let below = joined.iter().flat_map(|(nodes, block)| {
                    self.equations[nodes[1]].into_iter().zip(block.map(|row| row[slot]))
                });
                for (row, value) in within.chain(below).filter(|(_, value)| *value != 0.0) {
                    match (row, column) {
                        (1.., 1..) => self.matrix.push(row, column, value),
                        (1.., ..=-1) | (..=-1, 1..) => {
                            self.coupling.push(row.max(column), row.min(column), value)
                        }
                        _ => {}
                    }
                }
            }
        }
    }
}

fn block(term: impl Fn(usize, usize) -> f64) -> Block {
    std::array::from_fn(|row| std::array::from_fn(|column| term(row, column)))
}

fn add(total: &mut Block, more: Block) {
    *total = std::array::from_fn(|row| sum(total[row], more[row]));
}

/// The part of a member's matrix that joins the end `rows` to the end `columns`, in global axes.
fn global_block(element: &Element, local: &Matrix, rows: usize, columns: usize) -> Block {
    let half_turned = block(|row, column| local[3 * rows + row][3 * columns + column])
        .map(|row| element.to_global(row));
    let turned = [0, 1, 2].map(|column| element.to_global(half_turned.map(|row| row[column])));
    block(|row, column| turned[column][row])
}
