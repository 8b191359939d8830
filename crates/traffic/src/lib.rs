//! Traffic on a bridge: influence lines, live loads, their exact extremes, combinations and rating.
//!
//! This crate is a part of the tools, not a library with a stable interface.

/// The name and text of each of these files in a folder under `data/`.
macro_rules! data_files {
    ($folder:literal: $($name:literal)*) => {
        [$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/data/", $folder, "/", $name, ".json"))),)*]
    };
}

pub mod deck;
pub mod envelope;
pub mod factored;
pub mod influence;
pub mod line;
pub mod live;
pub mod search;
