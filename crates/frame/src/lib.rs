//! Linear analysis of structures of members, by the stiffness method.
//!
//! A type of structure is a table in `structure` and an element in `member`. All else works on lists that
//! are as long as the table says.
//!
//! This crate is a part of the tools, not a library with a stable interface.

mod analysis;
pub mod axes;
pub mod displacements;
mod effect;
pub mod factor;
pub mod forces;
mod freedoms;
pub mod gauss;
mod history;
pub mod loads;
pub mod member;
pub mod model;
mod place;
pub mod results;
pub mod section;
pub mod selection;
mod solver;
pub mod state;
pub mod stiffness;
mod structure;
pub mod ties;
pub mod values;
mod weights;

pub use analysis::Analysis;
pub use effect::{Axis, Effect};
pub use history::History;
pub use model::{Model, ModelBuilder};
pub use place::Place;
pub use solver::Solver;
pub use structure::Structure;
pub use values::Interval;
pub use weights::Weights;
