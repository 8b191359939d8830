//! Linear analysis of plane frames and grids by the stiffness method.
//!
//! A frame and a grid share everything but a member's first freedom, which stretches in one and twists
//! in the other, and its rotation to global axes.
//!
//! This crate is a part of the tools, not a library with a stable interface.

mod analysis;
pub mod displacements;
mod effect;
mod factor;
pub mod forces;
mod freedoms;
pub mod loads;
pub mod member;
pub mod model;
pub mod results;
pub mod section;
pub mod selection;
mod solver;
pub mod stiffness;

pub use analysis::Analysis;
pub use effect::{Effect, Place, Structure};
pub use model::Model;
pub use solver::Solver;
