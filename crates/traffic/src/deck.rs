//! What traffic needs to know of a structure, so that `envelope` can do without the model.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use spandrel_frame::model::DeckPath;
use spandrel_frame::{Model, Structure};
use spandrel_stream::Id;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Deck {
    pub paths: Vec<Path>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub roadway: Option<[f64; 2]>,
    /// Supported nodes between the deck's ends.
    pub interior_supports: Vec<Id>,
    /// Members of a frame that meet the deck between its ends.
    pub piers: Vec<Id>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Path {
    pub members: Vec<PathMember>,
    pub nodes: Vec<PathNode>,
    /// The positions at which spans start and end.
    pub spans: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PathMember {
    pub id: Id,
    pub length: f64,
    /// Drawn against the path.
    pub reversed: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PathNode {
    pub id: Id,
    pub position: f64,
    pub x: f64,
    pub y: f64,
}

impl Deck {
    pub fn of(model: &Model) -> Deck {
        let (held, meeting) = (model.held_freedoms(), model.members_at_nodes());
        let is_frame = model.structure == Structure::Frame;
        // In a grid, cross members meet a girder all along it, so only supports end its spans.
        let ends_a_span = |node: usize| {
            held[node][model.structure.vertical()] || (is_frame && meeting[node].len() > 2)
        };
        let paths: Vec<Path> =
            model.deck.iter().map(|path| Path::of(model, path, ends_a_span)).collect();
        let mut piers = Vec::new();
        for path in model.deck.iter().filter(|_| is_frame) {
            for (pair, &node) in path.members.windows(2).zip(&path.nodes[1..]) {
                let others = meeting[node].iter().filter(|(member, _)| !pair.contains(member));
                piers.extend(others.map(|&(member, _)| model.members[member].id.clone()));
            }
        }
        let is_interior = |node: &&spandrel_frame::model::Node| {
            let nearest = paths.iter().min_by(|a, b| {
                (a.nodes[0].y - node.y).abs().total_cmp(&(b.nodes[0].y - node.y).abs())
            });
            nearest.is_some_and(|path| path.lies_between_ends(node.x, node.y, is_frame))
        };
        let supported = model.supports.iter().map(|support| &model.nodes[support.node]);
        let interior_supports = supported.filter(is_interior).map(|node| node.id.clone()).collect();
        Deck { paths, roadway: model.roadway, interior_supports, piers }
    }

    /// Refuses a record whose lists do not fit together.
    pub fn check(&self) -> Result<()> {
        for path in &self.paths {
            let fits = !path.members.is_empty() && path.nodes.len() == path.members.len() + 1;
            let rises = path.nodes.is_sorted_by(|a, b| a.position < b.position)
                && path.spans.is_sorted_by(|a, b| a < b);
            ensure!(
                fits && rises && path.spans.len() >= 2,
                "a path of the `deck` has lists that do not fit together"
            );
        }
        Ok(())
    }

    /// The length of the longest path.
    pub fn length(&self) -> f64 {
        self.paths.iter().map(Path::length).fold(0.0, f64::max)
    }
}

impl Path {
    fn of(model: &Model, path: &DeckPath, ends_a_span: impl Fn(usize) -> bool) -> Path {
        let members = path.members.iter().enumerate().map(|(step, &member)| PathMember {
            id: model.members[member].id.clone(),
            length: model.element(member).length,
            reversed: path.is_reversed(model, step),
        });
        let nodes = path.nodes.iter().zip(&path.positions).map(|(&node, &position)| {
            let node = &model.nodes[node];
            PathNode { id: node.id.clone(), position, x: node.x, y: node.y }
        });
        let last = path.members.len();
        let bounds =
            (0..=last).filter(|&step| step == 0 || step == last || ends_a_span(path.nodes[step]));
        Path {
            members: members.collect(),
            nodes: nodes.collect(),
            spans: bounds.map(|step| path.positions[step]).collect(),
        }
    }

    fn lies_between_ends(&self, x: f64, y: f64, is_frame: bool) -> bool {
        let (first, last) = (&self.nodes[0], &self.nodes[self.members.len()]);
        let (dx, dy) = (last.x - first.x, if is_frame { 0.0 } else { last.y - first.y });
        let share = ((x - first.x) * dx + (y - first.y) * dy) / (dx * dx + dy * dy);
        share > 1e-9 && share < 1.0 - 1e-9
    }

    pub fn length(&self) -> f64 {
        self.nodes[self.members.len()].position
    }

    pub fn runs_left_to_right(&self) -> bool {
        self.nodes[self.members.len()].x > self.nodes[0].x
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
