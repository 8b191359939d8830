//! The stages of the chain in one call, for tools that build a model of their own.

use anyhow::{Context, Result};

use crate::displacements;
use crate::forces::Solution;
use crate::loads::{AtNode, LoadCase};
use crate::stiffness::{Stiffness, free};
use crate::values::PerFreedom;
use crate::{Model, Solver};

/// The structure of a model without phases, or of one phase, assembled and factored.
pub struct Analysis<'a> {
    pub model: &'a Model,
    pub stiffness: Stiffness,
    pub solver: Solver,
}

impl<'a> Analysis<'a> {
    pub fn new(model: &'a Model) -> Result<Self> {
        Analysis::with_stiffness(model, Stiffness::assemble(model))
    }

    pub fn with_stiffness(model: &'a Model, stiffness: Stiffness) -> Result<Self> {
        Ok(Analysis { model, solver: Solver::new(&stiffness)?, stiffness })
    }

    /// For a `stiffness` that came in a stream.
    pub fn checked(model: &'a Model, stiffness: Stiffness) -> Result<Self> {
        let analysis = Analysis::with_stiffness(model, stiffness)?;
        analysis.check_stiffness().map(|()| analysis)
    }

    /// Refuses member matrices that are not in balance, or do not add up to the assembled matrix. It moves
    /// every freedom and loads it to match, so nothing is solved and no digits are lost.
    fn check_stiffness(&self) -> Result<()> {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let stiffness = &self.stiffness;
        let (mut motion, mut loads) = (vec![0.0; stiffness.size], vec![0.0; stiffness.size]);
        let terms = || {
            stiffness
                .matrix
                .iter()
                .map(|(row, column, term)| (row as usize - 1, column as usize - 1, term))
        };
        for (row, _, term) in terms().filter(|&(row, column, term)| row == column && term > 0.0) {
            motion[row] = (0.5 + (row as f64 * GOLDEN).fract()) / term.sqrt();
        }
        for (row, column, term) in terms() {
            loads[row] += term * motion[column];
            loads[column] += if row == column { 0.0 } else { term * motion[row] };
        }
        let on_node = |(node, equations): (usize, &PerFreedom<i32>)| {
            let own =
                equations.iter().map(|&own| free(own).map_or(0.0, |position| loads[position]));
            AtNode { node, values: stiffness.in_global_axes(node, own.collect()) }
        };
        let joints = stiffness.equations.iter().enumerate().map(on_node);
        let case =
            LoadCase { name: "trial".into(), joints: joints.collect(), ..LoadCase::default() };
        Solution::recover(self.model, stiffness, &case, stiffness.by_node(&motion, |_| 0.0))
            .map(drop)
            .context("the `stiffness` record does not fit the model")
    }

    pub fn solve<'b>(&'b self, case: &'b LoadCase) -> Result<Solution<'b>> {
        let displacements =
            displacements::solve(&self.stiffness, &self.solver, &case.loading(case.phase.as_ref()));
        Solution::recover(self.model, &self.stiffness, case, displacements)
    }
}
