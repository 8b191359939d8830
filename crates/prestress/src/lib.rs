//! Design of a continuous prestressed box-girder deck under BS 153 loads, after Willcock (1966).
//!
//! This crate is a part of the tools, not a library with a stable interface.

pub mod design;
pub mod record;

pub use design::Design;
pub use record::Prestress;
