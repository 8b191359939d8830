//! Traffic on a bridge: influence lines, live loads, their exact extremes, combinations and rating.
//!
//! This crate is a part of the tools, not a library with a stable interface.

pub mod deck;
pub mod envelope;
pub mod factored;
pub mod influence;
pub mod line;
pub mod live;
pub mod search;
