//! Member matrices, equation numbers and the assembled sparse matrix.

mod assemble;
mod coordinates;

use anyhow::{Context, Result, ensure};
use ndarray::Array2;
use serde::{Deserialize, Serialize};
use spandrel_input::{Id, limits};
use spandrel_parallel as parallel;
use spandrel_stream::record;
use spandrel_stream::records::{Stream, second_if};
use spandrel_units::Units;

use crate::factor::Term;
use crate::member::Matrix;
use crate::state::SecondOrder;
use crate::values::PerFreedom;
use crate::{Effect, Model, Structure};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stiffness {
    #[serde(rename = "type")]
    pub structure: Structure,
    pub units: Units,
    pub nodes: Vec<Id>,
    /// For each node's freedoms: an equation from 1, a fixed freedom from −1 down, or 0 if left out.
    pub equations: Vec<PerFreedom<i32>>,
    /// The number of equations.
    pub size: usize,
    /// The distinct member matrices, in member axes.
    pub matrices: Vec<Matrix>,
    /// Each member's position in `matrices`.
    pub members: Vec<usize>,
    pub springs: Vec<Spring>,
    /// For each node whose equations are in turned axes, rising: a row for each of those freedoms.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub turned: Vec<Spring>,
    /// The freedoms that links tie to others, rising. They have no equations.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ties: Vec<Tie>,
    /// The lower triangle of the assembled matrix.
    pub matrix: Entries,
    /// The terms that join an equation (`row`) to a fixed freedom (`column`, which is negative).
    pub coupling: Entries,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phase: Option<Id>,
    /// In a phase, the terms among fixed freedoms, each pair once. A reaction needs them.
    #[serde(default, skip_serializing_if = "Entries::is_empty")]
    pub held: Entries,
    /// The nodes and freedoms that the phase before held, and this one does not.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub freed: Vec<(usize, usize)>,
    /// In the last phase, those before it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Stiffness>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub second_order: Option<SecondOrder>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spring {
    pub node: usize,
    pub matrix: Vec<PerFreedom>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tie {
    pub node: usize,
    pub freedom: usize,
    /// Equation numbers, each with what multiplies its displacement.
    pub terms: Vec<(i32, f64)>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phase: Option<Id>,
}

record!(Stiffness = "stiffness", parse_large; |own| second_if(own.phase.is_some() || !own.is_direct()).max(own.structure.version()));

record!(Flexibility = "flexibility", parse; |own| second_if(own.phase.is_some()));

impl Entries {
    pub fn iter(&self) -> impl Iterator<Item = (i32, i32, f64)> {
        self.row
            .iter()
            .zip(&self.column)
            .zip(&self.value)
            .map(|((&row, &column), &value)| (row, column, value))
    }

    fn is_empty(&self) -> bool {
        self.value.is_empty()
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
    /// The stream's stiffness, its shapes checked against each other.
    pub fn of_stream(stream: &Stream) -> Result<Stiffness> {
        let stiffness: Stiffness = stream.one()?;
        let checked = stiffness.phases().try_for_each(|own| own.check(&stiffness));
        checked.with_context(|| format!("{}: the `stiffness` record", stream.name()))?;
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

    /// That of each phase in order, or else just this one.
    pub fn phases(&self) -> impl Iterator<Item = &Stiffness> + Clone {
        self.earlier.iter().chain([self])
    }

    /// The one at a position among `phases`, alone.
    pub fn into_phase(mut self, index: usize) -> Stiffness {
        std::mem::take(&mut self.earlier).into_iter().nth(index).unwrap_or(self)
    }

    fn check(&self, last: &Stiffness) -> Result<()> {
        let nodes = self.nodes.len();
        ensure!(
            (self.structure, self.units, &self.nodes) == (last.structure, last.units, &last.nodes)
                && self.members.len() == last.members.len()
                && (self.phase.is_some() || last.earlier.is_empty()),
            "each phase needs its name, and the same nodes and members"
        );
        ensure!(
            self.freed.iter().all(|&(node, slot)| node < nodes && slot < self.structure.size()),
            "`freed` names a freedom that is not there"
        );
        ensure!(
            self.equations.len() == nodes,
            "`equations` has {} rows for {nodes} nodes",
            self.equations.len()
        );
        let size = self.structure.size();
        ensure!(
            self.equations.iter().all(|own| own.len() == size)
                && self.matrices.iter().all(|own| is_square(own, 2 * size))
                && self.springs.iter().chain(&self.turned).all(|own| is_square(&own.matrix, size)),
            "its lists do not fit the {size} freedoms of a {}'s node",
            self.structure.name()
        );
        let mut numbers: Vec<i32> =
            self.equations.iter().flatten().copied().filter(|&number| number > 0).collect();
        numbers.sort_unstable();
        ensure!(
            numbers.len() == self.size && numbers.into_iter().eq(1..=self.size as i32),
            "`equations` must number 1 to `size`, once each"
        );
        let in_range = |equation: i32| free(equation).is_some_and(|position| position < self.size);
        for (name, entries) in
            [("matrix", &self.matrix), ("coupling", &self.coupling), ("held", &self.held)]
        {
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
        let is_sound = |tie: &Tie| {
            tie.node < nodes
                && tie.freedom < size
                && tie.terms.iter().all(|own| own.0 <= self.size as i32)
        };
        ensure!(
            self.ties.iter().all(is_sound)
                && self.ties.is_sorted_by_key(|own| (own.node, own.freedom))
                && self.turned.is_sorted_by_key(|own| own.node),
            "`ties` or `turned` is out of order, or names what is not there"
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
        ensure!(
            self.second_order.is_some() == model.state.is_some(),
            "with `second_order`, it needs a `state`"
        );
        let names = model.structures().into_iter().map(|own| &own.phase);
        ensure!(self.phases().map(|own| &own.phase).eq(names), "its phases are not the model's");
        Ok(())
    }

    /// Those of the assembled matrix.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.matrix.iter().map(|(row, column, value)| (row as u32 - 1, column as u32 - 1, value))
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
                .map(move |(&equation, &freedom)| (equation, node, freedom))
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

fn is_square(rows: &[impl AsRef<[f64]>], size: usize) -> bool {
    rows.len() == size && rows.iter().all(|row| row.as_ref().len() == size)
}
