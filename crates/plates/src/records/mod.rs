//! The records of `plates`: a header that describes the structure, and the results of each case.
//!
//! They hold all that a drawing needs. Every number is in the header's units.

mod case;
mod header;

use spandrel_stream::records::{Header, Record};

pub use case::*;
pub use header::*;

/// The name of the whole section among girders, and of the resultant among ties.
pub const TOTAL: &str = "total";

impl Record for Plates {
    const KIND: &'static str = "plates";
}

impl Header for Plates {
    type Item = PlatesCase;
}

impl Record for PlatesCase {
    const KIND: &'static str = "plates-case";
}
