//! Numbers and users' words as the page and the drawings show them.

use std::fmt::Display;

pub use spandrel_draw::{escape, shorten};
use spandrel_frame::Place;
pub use spandrel_units::number::{digits, factor, label as number};
use spandrel_units::suggest;

/// The most characters of an id in a drawing.
const ID_CHARACTERS: usize = 24;
const MOST_LISTED: usize = 8;

pub fn id(id: &str) -> String {
    shorten(id, ID_CHARACTERS)
}

pub fn place(place: &Place) -> String {
    match place {
        Place::Section { member, at, .. } => format!("member {} at {}", id(member), digits(*at, 3)),
        Place::Link { member } => format!("link {}", id(member)),
        Place::Node { node } => format!("node {}", id(node)),
    }
}

pub fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The first few of some names, and a count of the rest.
pub fn listed(names: impl IntoIterator<Item = impl Display>) -> String {
    suggest::listed(names.into_iter().map(|name| id(&name.to_string())), MOST_LISTED)
}
