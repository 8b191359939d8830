//! Where the nodes and members are: all of them from a model, or the deck's from a header.

use std::collections::HashMap;

use anyhow::{Context, Result};
use spandrel_draw::{Point, Window, between, bounds, step};
use spandrel_frame::axes::Vector;
use spandrel_frame::model::{Link, Member, Node, Support};
use spandrel_frame::{Model, Place, Structure};
use spandrel_input::Id;
use spandrel_stream::table::heading;
use spandrel_traffic::deck::{Deck, Path};
use spandrel_traffic::plan::Plan;
use spandrel_units::Units;

use super::Track;
use super::projection::{OBLIQUE, Projection, SPACE_IN_ELEVATION};

#[derive(Clone)]
pub struct Outline {
    pub structure: Structure,
    pub projection: &'static Projection,
    pub units: Units,
    pub nodes: Vec<Node>,
    pub members: Vec<Member>,
    pub supports: Vec<Support>,
    pub links: Vec<Link>,
    pub deck: Deck,
    /// None, if lanes cannot run on the deck.
    pub plan: Option<Plan>,
    /// One for each path of the deck.
    pub tracks: Vec<Track>,
    /// For each member, where its local z points. Known only in space.
    ups: Vec<Vector>,
    /// A space frame seen obliquely.
    oblique: Option<Box<Outline>>,
    /// What the coordinates are called.
    pub axes: [&'static str; 3],
    node_of: HashMap<Id, usize>,
    member_of: HashMap<Id, usize>,
}

impl Outline {
    pub fn new(
        (structure, units): (Structure, Units),
        nodes: Vec<Node>,
        members: Vec<Member>,
        deck: Deck,
    ) -> Outline {
        Outline {
            structure,
            projection: Projection::of(structure),
            units,
            node_of: nodes.iter().map(|node| node.id.clone()).zip(0..).collect(),
            member_of: members.iter().map(|member| member.id.clone()).zip(0..).collect(),
            tracks: deck.paths.iter().map(|path| Track::of(path, structure)).collect(),
            axes: ["x", "y", "z"],
            supports: Vec::new(),
            links: Vec::new(),
            ups: Vec::new(),
            oblique: None,
            plan: Plan::of(&deck).ok().filter(|_| structure.has_surface()),
            nodes,
            members,
            deck,
        }
    }

    pub fn of_model(model: &Model) -> Outline {
        let member = |(index, own): (usize, &Member)| Member {
            hinges: [0, 1].map(|end| model.element(index).is_hinged(end)),
            ..own.clone()
        };
        let (nodes, members) =
            (model.nodes.clone(), model.members.iter().enumerate().map(member).collect());
        let outline =
            Outline::new((model.structure, model.units), nodes, members, Deck::outline(model));
        let mut outline =
            Outline { supports: model.supports.clone(), links: model.links.clone(), ..outline };
        if model.structure.is_spatial() {
            outline.ups =
                (0..model.members.len()).map(|own| model.element(own).axes.0[2]).collect();
            outline.oblique = Some(Box::new(Outline { projection: &OBLIQUE, ..outline.clone() }));
        }
        outline
    }

    /// As it is seen so that no member hides another.
    pub fn in_full_view(&self) -> &Outline {
        self.oblique.as_deref().unwrap_or(self)
    }

    /// A space frame seen along y.
    pub fn in_elevation(&self) -> Option<Outline> {
        Some(Outline {
            projection: &SPACE_IN_ELEVATION,
            axes: ["x", "z", "y"],
            ..*self.oblique.clone()?
        })
    }

    /// Where a member's local z points on the page, in space.
    pub fn up(&self, member: usize) -> Option<Point> {
        self.ups.get(member).map(|&own| self.projection.point(own))
    }

    pub fn link(&self, id: &Id) -> Option<usize> {
        self.links.iter().position(|own| own.id == *id)
    }

    pub fn present_members(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&member| !self.members[member].is_absent)
    }

    pub fn of_deck(structure: Structure, units: Units, deck: Deck) -> Result<Outline> {
        deck.check()?;
        let (mut nodes, mut members) = (Vec::new(), Vec::new());
        for path in &deck.paths {
            for (from, member) in (nodes.len()..).zip(&path.members) {
                let nodes = if member.reversed { [from + 1, from] } else { [from, from + 1] };
                members.push(Member {
                    id: member.id.clone(),
                    nodes,
                    section: 0,
                    hinges: [false; 2],
                    is_absent: false,
                    fittings: None,
                });
            }
            let own = path.nodes.iter();
            nodes.extend(own.map(|node| Node {
                id: node.id.clone(),
                x: node.x,
                y: node.y,
                z: 0.0,
            }));
        }
        Ok(Outline::new((structure, units), nodes, members, deck))
    }

    /// Whether its deck is one line, which can be drawn in elevation over a chart.
    pub fn has_line_deck(&self) -> bool {
        !self.structure.has_surface()
    }

    pub fn node(&self, id: &Id) -> Option<usize> {
        self.node_of.get(id).copied()
    }

    pub fn member(&self, id: &Id) -> Option<usize> {
        self.member_of.get(id).copied()
    }

    pub fn point(&self, node: usize) -> Point {
        self.projection.point(self.nodes[node].place())
    }

    pub fn ends(&self, member: usize) -> [Point; 2] {
        let Member { nodes, fittings, .. } = &self.members[member];
        let arms = fittings.as_ref().map_or(Default::default(), |own| own.offsets);
        [0, 1].map(|end| step(self.point(nodes[end]), self.projection.point(arms[end]), 1.0))
    }

    pub fn locate(&self, place: &Place) -> Result<Point> {
        let point = match place {
            Place::Node { node } => self.node(node).map(|node| self.point(node)),
            Place::Link { member } => {
                self.link(member).map(|own| self.point(self.links[own].nodes[1]))
            }
            Place::Section { member, at, .. } => {
                let ends = self.member(member).filter(|_| (0.0..=1.0).contains(at));
                ends.map(|member| self.ends(member)).map(|[from, to]| between(from, to, *at))
            }
        };
        point.with_context(|| format!("there is a result at {place}, which the model lacks"))
    }

    /// The ranges of x and of y.
    pub fn extent(&self) -> Window {
        let tips = (0..self.members.len())
            .filter(|&own| self.members[own].fittings.is_some())
            .flat_map(|own| self.ends(own));
        let points = (0..self.nodes.len()).map(|node| self.point(node)).chain(tips);
        [0, 1].map(|axis| bounds(points.clone().map(|point| point[axis])))
    }

    pub fn is_on_deck(&self, member: &Id) -> bool {
        self.tracks.iter().any(|track| track.ends(member).is_some())
    }

    /// A heading with the unit of length.
    pub fn length(&self, name: &str) -> String {
        heading(name, self.units.length())
    }
}

/// The point in plan, or in elevation, at a deck position. Beyond an end, it is that end.
pub fn on_path(path: &Path, position: f64) -> Point {
    let next =
        path.nodes.partition_point(|node| node.position <= position).clamp(1, path.nodes.len() - 1);
    let [from, to] = [&path.nodes[next - 1], &path.nodes[next]];
    let share = (position - from.position) / (to.position - from.position);
    between([from.x, from.y], [to.x, to.y], share.clamp(0.0, 1.0))
}
