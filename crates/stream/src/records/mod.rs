//! The stream: one JSON record a line, each with its `kind` and `version`.

mod kinds;
mod label;
mod split;
mod spool;
mod stream;
mod text;
mod write;

pub(crate) use kinds::Failure;
pub use kinds::{Header, Record, second_if};
pub use stream::{Needed, Set, Stream};
pub use text::{Labels, Sources, VERSION, parse, parse_large};
pub use write::{Stamp, encode, encode_with_input};
