//! Systems of units, quantities whose dimension is checked as they are read, and numbers as people write them.
//!
//! This crate is a part of the tools, not a library with a stable interface.

mod dimension;
mod names;
pub mod number;
mod parse;
pub mod plausible;
mod quantity;
mod readable;
pub mod spelling;
pub mod suggest;
mod system;

pub use dimension::Dimension;
pub use quantity::*;
pub use readable::Readable;
pub use system::Units;
