//! Member matrices, equation numbers and the assembled sparse matrix.

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;
use ndarray::Array2;
use serde::{Deserialize, Serialize};
use spandrel_stream::records::{Record, Stream};
use spandrel_stream::units::Units;
use spandrel_stream::{Id, limits, parallel};

use crate::freedoms::idle_motions;
use crate::member::{Element, Matrix, sum};
use crate::{Effect, Model, Structure};

type Block = [[f64; 3]; 3];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stiffness {
    #[serde(rename = "type")]
    pub structure: Structure,
    pub units: Units,
    pub nodes: Vec<Id>,
    /// For each node's freedoms: an equation from 1, a fixed freedom from −1 down, or 0 if left out.
    pub equations: Vec<[i32; 3]>,
    /// The number of equations.
    pub size: usize,
    /// The distinct member matrices, in member axes.
    pub matrices: Vec<Matrix>,
    /// Each member's position in `matrices`.
    pub members: Vec<usize>,
    pub springs: Vec<Spring>,
    /// The lower triangle of the assembled matrix.
    pub matrix: Entries,
    /// The terms that join an equation (`row`) to a fixed freedom (`column`, which is negative).
    pub coupling: Entries,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spring {
    pub node: usize,
    pub matrix: Block,
}

/// The terms of a sparse matrix, by equation numbers.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Entries {
    pub row: Vec<i32>,
    pub column: Vec<i32>,
    pub value: Vec<f64>,
}

/// The dense inverse of the assembled matrix.
#[derive(Serialize, Deserialize)]
pub struct Flexibility {
    pub matrix: Vec<Vec<f64>>,
}

impl Record for Stiffness {
    const KIND: &'static str = "stiffness";
}

impl Record for Flexibility {
    const KIND: &'static str = "flexibility";
}

impl Entries {
    pub fn iter(&self) -> impl Iterator<Item = (i32, i32, f64)> {
        self.row
            .iter()
            .zip(&self.column)
            .zip(&self.value)
            .map(|((&row, &column), &value)| (row, column, value))
    }

    fn push(&mut self, row: i32, column: i32, value: f64) {
        self.row.push(row);
        self.column.push(column);
        self.value.push(value);
    }
}

/// The position, from 0, of an equation number that is neither fixed nor left out.
#[inline]
pub fn free(equation: i32) -> Option<usize> {
    (equation > 0).then(|| equation as usize - 1)
}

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

    /// The stream's stiffness, its shapes checked against each other.
    pub fn of_stream(stream: &Stream) -> Result<Stiffness> {
        let stiffness: Stiffness = stream.one()?;
        stiffness.check().with_context(|| format!("{}: the `stiffness` record", stream.name()))?;
        Ok(stiffness)
    }

    /// The stream's model with its fingerprint, and its stiffness, checked against that model.
    pub fn with_model(stream: &Stream) -> Result<(Model, String, Stiffness)> {
        let (stiffness, model) = parallel::join(
            stream.is_large(),
            || Stiffness::of_stream(stream),
            || Model::of_stream(stream),
        );
        let ((model, fingerprint), stiffness) = (model?, stiffness?);
        stiffness
            .check_against(&model)
            .with_context(|| format!("{}: the `stiffness` record", stream.name()))?;
        Ok((model, fingerprint, stiffness))
    }

    fn check(&self) -> Result<()> {
        let nodes = self.nodes.len();
        ensure!(
            self.equations.len() == nodes,
            "`equations` has {} rows for {nodes} nodes",
            self.equations.len()
        );
        let mut numbers: Vec<i32> =
            self.equations.iter().flatten().copied().filter(|&number| number > 0).collect();
        numbers.sort_unstable();
        ensure!(
            numbers.len() == self.size && numbers.into_iter().eq(1..=self.size as i32),
            "`equations` must number 1 to `size`, once each"
        );
        let in_range = |equation: i32| free(equation).is_some_and(|position| position < self.size);
        for (name, entries) in [("matrix", &self.matrix), ("coupling", &self.coupling)] {
            let count = entries.value.len();
            ensure!(
                entries.row.len() == count && entries.column.len() == count,
                "the lists of `{name}` differ in length"
            );
        }
        let in_triangle = |(row, column, _)| in_range(row) && in_range(column) && row >= column;
        ensure!(
            self.matrix.iter().all(in_triangle),
            "`matrix` has a term outside the lower triangle of {} equations",
            self.size
        );
        ensure!(
            self.coupling.iter().all(|(row, column, _)| in_range(row) && column < 0),
            "`coupling` has a term out of range"
        );
        ensure!(
            self.members.iter().all(|&position| position < self.matrices.len()),
            "`members` names a matrix that is not there"
        );
        ensure!(
            self.springs.iter().all(|spring| spring.node < nodes),
            "`springs` names a node that is not there"
        );
        Ok(())
    }

    fn check_against(&self, model: &Model) -> Result<()> {
        let same_nodes = self.nodes.iter().eq(model.nodes.iter().map(|node| &node.id));
        let same_kind = self.structure == model.structure && self.units == model.units;
        ensure!(
            same_nodes && same_kind && self.members.len() == model.members.len(),
            "its nodes, members or units are those of another model"
        );
        Ok(())
    }

    pub fn member_matrix(&self, member: usize) -> &Matrix {
        &self.matrices[self.members[member]]
    }

    /// The node and freedom of each equation, in order.
    pub fn equation_names(&self) -> Vec<(&Id, Effect)> {
        let freedoms = self.nodes.iter().zip(&self.equations).flat_map(|(node, equations)| {
            equations
                .iter()
                .zip(self.structure.freedoms())
                .map(move |(&equation, freedom)| (equation, node, freedom))
        });
        let mut names: Vec<_> = freedoms.filter(|(equation, ..)| *equation > 0).collect();
        names.sort_by_key(|(equation, ..)| *equation);
        names.into_iter().map(|(_, node, freedom)| (node, freedom)).collect()
    }

    pub fn dense(&self) -> Result<Array2<f64>> {
        limits::check("equations in a dense matrix", self.size, limits::DENSE_EQUATIONS)?;
        let mut dense = Array2::zeros((self.size, self.size));
        for (row, column, value) in self.matrix.iter() {
            let (row, column) = (row as usize - 1, column as usize - 1);
            dense[[row, column]] += value;
            dense[[column, row]] = dense[[row, column]];
        }
        Ok(dense)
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
