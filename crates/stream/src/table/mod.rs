//! Tables: CSV for programs, aligned text for people.

mod csv_rows;
mod text;

pub use csv_rows::Csv;
pub use text::{Cell, TextTable, heading};

pub(crate) const OVERFLOW: &str = "a result overflows, or is no number; look in the input for a value that is far too large or too small";
