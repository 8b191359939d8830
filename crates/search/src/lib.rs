//! Influence lines as piecewise cubics, and the exact extremes of vehicles on them.
//!
//! Most of a moving load's time is spent here. It is a crate of its own so that it can be optimised as
//! a whole, which the rest is too large for.
//!
//! This crate is a part of the tools, not a library with a stable interface.

mod abreast;
mod ceiling;
mod extremes;
pub mod line;
pub mod train;

pub use ceiling::{Ceiling, Cells};
pub use extremes::{Extreme, Extremes};
