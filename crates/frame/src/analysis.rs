//! The stages of the chain in one call, for tools that build a model of their own.

use anyhow::Result;

use crate::displacements::DisplacementCase;
use crate::forces::Solution;
use crate::loads::LoadCase;
use crate::stiffness::Stiffness;
use crate::{Model, Solver};

/// A model, assembled and factored.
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

    pub fn solve<'b>(&'b self, case: &'b LoadCase) -> Result<Solution<'b>> {
        let displacements =
            DisplacementCase::solve(&self.stiffness, &self.solver, case).displacements;
        Solution::recover(self.model, &self.stiffness, case, displacements)
    }
}
