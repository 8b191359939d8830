//! What the Spandrel tools share on the command line.
//!
//! Spandrel's interface is its tools, files and records. Nothing here is for other programs to call.
#![doc(hidden)]

mod args;
mod bulk;
mod by_place;
mod cases;
mod output_args;
pub mod tool;

pub use args::{SelectionArgs, StreamArgs, ids, tell_of_built_in};
pub use bulk::{Chunk, InUnits, Tabular, write_set};
pub use by_place::{ByPlace, not_checked_table};
pub use cases::{Solved, check_case_names};
pub use output_args::{Format, OutputArgs};

/// Gives a tool an allocator that is quicker on a large model. It slows every start, so the stages of the short route to
/// an envelope do without. Huge pages are off: clearing them cost as much as they saved.
#[macro_export]
macro_rules! allocate_for_large_models {
    () => {
        #[global_allocator]
        static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
    };
}

/// An `Example` from a file under `testdata/`.
#[macro_export]
macro_rules! example {
    ($name:literal, $path:literal) => {
        $crate::tool::Example {
            name: $name,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/", $path)),
        }
    };
}
