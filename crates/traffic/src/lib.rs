//! Traffic on a bridge: influence lines, live loads, and their exact extremes.
//!
//! This crate is a part of the tools, not a library with a stable interface.

mod bearings;
pub mod deck;
pub mod envelope;
pub mod girder;
pub mod influence;
pub mod live;
mod load_path;
pub mod plan;
mod spans;
