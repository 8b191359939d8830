//! Where a result is.

use std::fmt;

use serde::{Deserialize, Serialize};
use spandrel_input::Id;
use spandrel_stream::records::second_if;
use spandrel_stream::table::Csv;
use spandrel_units::number::brief;

/// A section of a member, a node, or a link.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, try_from = "PlaceKeys")]
pub enum Place {
    Section { member: Id, at: f64, x: f64 },
    Node { node: Id },
    Link { member: Id },
}

#[derive(Deserialize)]
struct PlaceKeys {
    member: Option<Id>,
    node: Option<Id>,
    at: Option<f64>,
    x: Option<f64>,
}

impl TryFrom<PlaceKeys> for Place {
    type Error = &'static str;

    fn try_from(keys: PlaceKeys) -> Result<Place, Self::Error> {
        match (keys.member, keys.at, keys.x, keys.node) {
            (Some(member), Some(at), Some(x), None) => Ok(Place::Section { member, at, x }),
            (None, None, None, Some(node)) => Ok(Place::Node { node }),
            (Some(member), None, None, None) => Ok(Place::Link { member }),
            _ => {
                Err("a place has `member`, `at` and `x`; or `node`; or, for a link, `member` alone")
            }
        }
    }
}

impl Place {
    pub const COLUMNS: [&str; 4] = ["member", "node", "at", "x"];

    /// That of a record which has it.
    pub fn version(&self) -> u64 {
        second_if(matches!(self, Place::Link { .. }))
    }

    /// Writes the cells of `COLUMNS`.
    pub fn write<'a>(&self, csv: &'a mut Csv) -> &'a mut Csv {
        match self {
            Place::Section { member, at, x } => csv.text(member).empty().number(*at).number(*x),
            Place::Node { node } => csv.empty().text(node).empty().empty(),
            Place::Link { member } => csv.text(member).empty().empty().empty(),
        }
    }

    /// Equal for the same place, even if its fraction was rounded on the way.
    pub fn key(&self) -> (Id, Option<i64>) {
        match self {
            Place::Section { member, at, .. } => (member.clone(), Some((at * 1e9).round() as i64)),
            Place::Node { node } => (node.clone(), None),
            Place::Link { member } => (member.clone(), Some(-1)),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Place::Section { member, at, .. } => write!(f, "member {member} at {}", brief(*at)),
            Place::Node { node } => write!(f, "node {node}"),
            Place::Link { member } => write!(f, "link {member}"),
        }
    }
}
