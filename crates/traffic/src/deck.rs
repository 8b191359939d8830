//! What traffic needs to know of a structure, so that `envelope` can do without the model.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use spandrel_frame::model::station;
use spandrel_frame::{Effect, Interval, Place, Structure};
use spandrel_input::{Id, limits};
use spandrel_search::Extreme;
use spandrel_stream::records::second_if;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Deck {
    pub paths: Vec<Path>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub roadway: Option<Interval>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tracks: Vec<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub footways: Vec<Interval>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius: Option<f64>,
    /// Each has a node of every path.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub support_lines: Vec<Vec<Id>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stringers: bool,
    /// Each row, as a path across the deck whose positions are offsets.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub floor_beams: Vec<Path>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<DeckLink>,
    /// Supported nodes between the deck's ends.
    pub interior_supports: Vec<Id>,
    /// Members of a frame that meet the deck between its ends.
    pub piers: Vec<Id>,
    /// None in space, under a frame's stringers, and if the record's writer gave none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub substructure: Option<Vec<Substructure>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DeckLink {
    pub id: Id,
    /// Its node on the deck, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub joint: Option<Id>,
    /// Whether it stands between the deck's ends.
    pub interior: bool,
}

/// What belongs to one joint of the deck, or to one line of them: a column, a cap, or a clamp.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Substructure {
    pub joints: Vec<Id>,
    pub members: Vec<Id>,
    /// Those of `members` whose shear is a vertical force.
    pub level: Vec<Id>,
    /// The joints too.
    pub nodes: Vec<Id>,
    /// Whether a uniform load on the whole deck hogs it here.
    pub hogs: bool,
    /// The end of the one deck member that is rigidly joined to it, and so shares its moment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub knee: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Path {
    pub members: Vec<PathMember>,
    pub nodes: Vec<PathNode>,
    /// The positions at which spans and overhangs start and end.
    pub spans: Vec<f64>,
    /// Whether its start, and its end, is the tip of an overhang.
    #[serde(default)]
    pub free_ends: [bool; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PathMember {
    pub id: Id,
    pub length: f64,
    /// Drawn against the path.
    pub reversed: bool,
    /// Rolled so that its top faces down.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub rolled_over: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PathNode {
    pub id: Id,
    pub position: f64,
    pub x: f64,
    pub y: f64,
}

impl Deck {
    /// Refuses a record whose lists do not fit together.
    pub fn check(&self) -> Result<()> {
        for path in self.paths.iter().chain(&self.floor_beams) {
            let fits = !path.members.is_empty() && path.nodes.len() == path.members.len() + 1;
            let rises = path.nodes.is_sorted_by(|a, b| a.position < b.position)
                && path.spans.is_sorted_by(|a, b| a < b);
            ensure!(
                fits && rises && path.spans.len() >= 2,
                "a path of the `deck` has lists that do not fit together"
            );
        }
        let has_each_path = |nodes: usize| nodes == self.paths.len();
        let has_each_row =
            |path: &Path| self.floor_beams.is_empty() || path.nodes.len() == self.floor_beams.len();
        ensure!(
            self.support_lines.iter().all(|line| has_each_path(line.len()))
                && self.floor_beams.iter().all(|row| has_each_path(row.nodes.len()))
                && self.paths.iter().all(has_each_row)
                && self.radius != Some(0.0),
            "the deck's `radius`, `support_lines` or `floor_beams` do not fit its paths"
        );
        let are_sound = self.roadway.iter().chain(&self.footways).all(|own| own.start < own.end);
        let are_in_order =
            self.tracks.is_sorted() && self.footways.is_sorted_by(|a, b| a.end <= b.start);
        ensure!(
            are_sound && are_in_order,
            "the deck's `roadway`, `tracks` or `footways` are out of order"
        );
        limits::check(
            "tracks and footways",
            self.tracks.len().max(self.footways.len()),
            limits::LANES,
        )
    }

    /// Whether the two have the same roadway, and the same members at the same places but for rounding.
    pub fn is_same(&self, other: &Deck) -> bool {
        let is_near = |one: f64, other: f64| (one - other).abs() <= 1e-6 * self.length();
        let is_same_path = |(one, other): (&Path, &Path)| {
            let mut nodes = one.nodes.iter().zip(&other.nodes);
            one.members.iter().map(|own| &own.id).eq(other.members.iter().map(|own| &own.id))
                && nodes.all(|(one, other)| is_near(one.position, other.position))
        };
        let mut kerbs = self.roadway.iter().zip(&other.roadway);
        self.paths.len() == other.paths.len()
            && self.paths.iter().zip(&other.paths).all(is_same_path)
            && kerbs
                .all(|(one, other)| is_near(one.start, other.start) && is_near(one.end, other.end))
    }

    /// That of a record which has it.
    pub fn version(&self) -> u64 {
        let has_lists = !(self.support_lines.is_empty() && self.floor_beams.is_empty());
        second_if(has_lists || self.stringers || self.radius.is_some())
    }

    /// What traffic stands on: the rows of floor beams, or else the paths.
    pub fn carriers(&self) -> &[Path] {
        if self.floor_beams.is_empty() { &self.paths } else { &self.floor_beams }
    }

    /// The length of the longest path.
    pub fn length(&self) -> f64 {
        self.paths.iter().map(Path::length).fold(0.0, f64::max)
    }
}

impl Path {
    /// Each node's station and offset.
    pub fn stations(&self, radius: Option<f64>) -> Vec<[f64; 2]> {
        let next = |last: &mut f64, node: &PathNode| {
            let own = station(radius, [node.x, node.y], *last);
            *last = own[0];
            Some(own)
        };
        self.nodes.iter().scan(0.0, next).collect()
    }

    pub fn length(&self) -> f64 {
        self.nodes.last().map_or(0.0, |node| node.position)
    }

    pub fn runs_left_to_right(&self) -> bool {
        self.nodes[self.members.len()].x > self.nodes[0].x
    }

    /// The extreme of M that hogs the path's member number `step`.
    pub fn hogging(&self, structure: Structure, step: usize) -> Extreme {
        let PathMember { reversed, rolled_over, .. } = self.members[step];
        let is_upside_down = rolled_over
            || (structure.anatomy().reversible == Effect::M
                && reversed == self.runs_left_to_right());
        if is_upside_down { Extreme::Max } else { Extreme::Min }
    }

    /// The deck position of fraction `at` of the path's member number `step`.
    pub fn position(&self, step: usize, at: f64) -> f64 {
        let (start, end) = (self.nodes[step].position, self.nodes[step + 1].position);
        let along = if self.members[step].reversed { 1.0 - at } else { at };
        if along == 1.0 { end } else { start + (end - start) * along }
    }

    /// The distance from the `from` end of member number `step` to a deck position.
    pub fn distance_along(&self, step: usize, position: f64) -> f64 {
        let (start, end, member) =
            (self.nodes[step].position, self.nodes[step + 1].position, &self.members[step]);
        member.length / (end - start)
            * if member.reversed { end - position } else { position - start }
    }
}
