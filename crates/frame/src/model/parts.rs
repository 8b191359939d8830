//! A structure: expanded, checked and in one system of units.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use spandrel_input::{Id, IdIndex};
use spandrel_units::Units;

use super::cross_section::CrossSection;
use crate::axes::{Axes, Vector, minus};
use crate::member::Element;
use crate::section::{Action, Section};
use crate::state::State;
use crate::values::{Interval, PerFreedom, dot, unit, zeros};
use crate::{Effect, Structure};

#[derive(Clone, Debug)]
pub struct Model {
    pub title: Option<String>,
    pub units: Units,
    pub structure: Structure,
    /// Those that have names, and then those that members make of runs.
    pub sections: Vec<(Id, Section)>,
    /// How many of `sections` have names.
    pub named: usize,
    pub nodes: Vec<Node>,
    pub members: Vec<Member>,
    pub supports: Vec<Support>,
    pub links: Vec<Link>,
    /// One path on a frame; one a girder on a grid.
    pub deck: Vec<DeckPath>,
    /// The y of a grid's kerbs.
    pub roadway: Option<Interval>,
    /// The y of each track's centre line, and of each footway's edges. Both rise.
    pub tracks: Vec<f64>,
    pub footways: Vec<Interval>,
    pub floor: Floor,
    pub cross_section: Option<CrossSection>,
    /// In the order of building. With none, the model is its own structure.
    pub phases: Vec<Phase>,
    /// The phase whose structure this is, if it is one's.
    pub phase: Option<Id>,
    /// The axial forces that soften it, in a second-order analysis.
    pub state: Option<Arc<State>>,
}

#[derive(Clone, Debug)]
pub struct Phase {
    pub changes: Changes,
    /// It has every node and member, in the model's order, so that results of phases add up.
    pub structure: Model,
}

/// What a phase does to the structure before it.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    pub name: Id,
    /// Left out only if the model has no slabs.
    pub action: Option<Action>,
    /// Members, with all their hinges from now on.
    pub hinges: Vec<(usize, [bool; 2])>,
    /// Each as it is from now on, which may be loose.
    pub supports: Vec<Support>,
    pub added: Vec<usize>,
}

#[derive(Clone, Debug, serde::Serialize)]
pub struct Node {
    pub id: Id,
    pub x: f64,
    pub y: f64,
    #[serde(skip_serializing_if = "is_nothing")]
    pub z: f64,
}

fn is_nothing(value: &f64) -> bool {
    *value == 0.0
}

impl Node {
    pub fn place(&self) -> Vector {
        [self.x, self.y, self.z]
    }
}

#[derive(Clone, Debug)]
pub struct Member {
    pub id: Id,
    /// `from` and `to`, as positions in the model's nodes.
    pub nodes: [usize; 2],
    pub section: usize,
    pub hinges: [bool; 2],
    /// In a phase before it is added.
    pub is_absent: bool,
    /// None, if it has no more than hinges.
    pub fittings: Option<Box<Fittings>>,
}

#[derive(Clone, Debug)]
pub struct Support {
    pub node: usize,
    pub fixed: PerFreedom<bool>,
    /// 0 where there is none.
    pub springs: PerFreedom,
    /// Of its axes, in degrees: in plan, and of slope.
    pub angle: [f64; 2],
}

#[derive(Clone, Debug)]
pub struct DeckPath {
    pub members: Vec<usize>,
    /// One more than the members, in the order met.
    pub nodes: Vec<usize>,
    /// Each node's horizontal distance from the first.
    pub positions: Vec<f64>,
}

impl Support {
    /// One that holds nothing yet.
    pub fn loose(node: usize, structure: Structure) -> Support {
        Support {
            node,
            fixed: zeros(structure.size()),
            springs: zeros(structure.size()),
            angle: [0.0; 2],
        }
    }

    /// One that is fixed in these freedoms, and on springs in others.
    pub fn new(
        node: usize,
        structure: Structure,
        fixed: &[Effect],
        springs: &[(Effect, f64)],
    ) -> Result<Support> {
        let mut support = Support::loose(node, structure);
        for &freedom in fixed {
            support.fixed[structure.slot(freedom, structure.freedoms())?] = true;
        }
        for &(freedom, stiffness) in springs {
            let slot = structure.slot(freedom, structure.freedoms())?;
            ensure!(stiffness > 0.0, "the spring in `{freedom}` must be positive, not {stiffness}");
            ensure!(!support.fixed[slot], "`{freedom}` is both fixed and on a spring");
            support.springs[slot] = stiffness;
        }
        Ok(support)
    }

    /// If they are not the global ones.
    pub fn axes(&self) -> Option<Axes> {
        (self.angle != [0.0; 2]).then(|| Axes::turned(self.angle))
    }

    /// Whether it holds its node up: whether a shift that it holds is within 60° of plumb.
    pub fn bears(&self, structure: Structure) -> bool {
        let up = Axes::turned(self.angle)
            .to_own(structure, &unit::<[f64; 6]>(structure.size(), structure.vertical()));
        self.held().map(|slot| up[slot] * up[slot]).sum::<f64>() > 0.25
    }

    /// The freedoms in which it has a reaction.
    pub fn held(&self) -> impl Iterator<Item = usize> {
        (0..self.fixed.len()).filter(|&freedom| self.holds(freedom))
    }

    /// Whether it has a reaction in this freedom.
    pub fn holds(&self, freedom: usize) -> bool {
        self.fixed[freedom] || self.springs[freedom] > 0.0
    }
}

impl Model {
    #[inline]
    pub fn element(&self, member: usize) -> Element<'_> {
        let thrust = self.state.as_ref().and_then(|own| own.thrusts[member].as_ref());
        let (member, structure) = (&self.members[member], self.structure);
        let (arms, roll) =
            member.fittings.as_ref().map_or(Default::default(), |own| (own.offsets, own.roll));
        let chord = self.chord(member.nodes, arms);
        let length = dot(&chord, &chord).sqrt();
        let axes = Axes::along(chord.map(|own| own / length), roll);
        Element {
            structure,
            section: &self.sections[member.section].1,
            length,
            axes,
            arms,
            released: member.released(structure),
            thrust,
        }
    }

    /// From end to end of what bends, between rigid `arms` on two nodes.
    pub(super) fn chord(&self, nodes: [usize; 2], arms: [Vector; 2]) -> Vector {
        let [from, to] = nodes.map(|node| self.nodes[node].place());
        minus(minus(to, from), minus(arms[0], arms[1]))
    }

    /// The support of a node, if it has one.
    pub fn support(&self, node: usize) -> Option<&Support> {
        self.supports
            .binary_search_by_key(&node, |own| own.node)
            .ok()
            .map(|own| &self.supports[own])
    }

    /// A node's forces or displacements, in the axes of its support.
    pub fn in_support_axes(&self, node: usize, values: PerFreedom) -> PerFreedom {
        self.support(node)
            .and_then(Support::axes)
            .map_or(values, |axes| axes.to_own(self.structure, &values))
    }

    pub fn out_of_support_axes(&self, node: usize, values: PerFreedom) -> PerFreedom {
        self.support(node)
            .and_then(Support::axes)
            .map_or(values, |axes| axes.to_global(self.structure, [0.0; 3], &values))
    }

    /// Whether it has only members with hinges, on supports in the global axes, under traffic that runs on its deck.
    pub fn is_plain(&self) -> bool {
        let supports = self.structures().into_iter().flat_map(|own| &own.supports);
        !self.structure.is_spatial()
            && self.links.is_empty()
            && self.floor == Floor::default()
            && self.members.iter().all(|own| own.fittings.is_none())
            && supports.chain(&self.supports).all(|own| own.angle == [0.0; 2])
    }

    /// In a phase, a link waits for the members of its nodes.
    pub fn present_links(&self) -> impl Iterator<Item = (usize, &Link)> {
        let mut waits = vec![false; if self.links.is_empty() { 0 } else { self.nodes.len() }];
        for is_absent in [true, false].into_iter().filter(|_| !self.links.is_empty()) {
            let members = self.members.iter().filter(|own| own.is_absent == is_absent);
            members.flat_map(|own| own.nodes).for_each(|node| waits[node] = is_absent);
        }
        self.links
            .iter()
            .enumerate()
            .filter(move |(_, link)| link.nodes.iter().all(|&node| !waits[node]))
    }

    pub fn named_sections(&self) -> &[(Id, Section)] {
        &self.sections[..self.named]
    }

    /// The structure of each phase, or else just this one.
    pub fn structures(&self) -> Vec<&Model> {
        if self.phases.is_empty() {
            vec![self]
        } else {
            self.phases.iter().map(|own| &own.structure).collect()
        }
    }

    /// The finished structure.
    pub fn last(&self) -> &Model {
        self.phases.last().map_or(self, |phase| &phase.structure)
    }

    /// Where a phase stands among `structures`; by default, the last.
    pub fn phase_index(&self, name: Option<&str>) -> Result<usize> {
        let Some(name) = name else { return Ok(self.phases.len().saturating_sub(1)) };
        ensure!(!self.phases.is_empty(), "the model has no phases, and so no phase `{name}`");
        IdIndex::new("phase", self.phases.iter().map(|own| &own.changes.name))?.find(name)
    }

    /// The structure of a phase; by default, of the last.
    pub fn in_phase(&self, name: Option<&str>) -> Result<&Model> {
        Ok(self.structures()[self.phase_index(name)?])
    }

    /// Words that follow "absent", or the like, to say when.
    pub fn when(&self) -> String {
        self.phase.as_ref().map(|name| format!(" in phase `{name}`")).unwrap_or_default()
    }

    pub fn present_members(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.members.len()).filter(|&member| !self.members[member].is_absent)
    }

    /// For each node, whether a member or link that is present meets it.
    pub fn present_nodes(&self) -> Vec<bool> {
        let mut present = vec![false; self.nodes.len()];
        self.present_members()
            .flat_map(|own| self.members[own].nodes)
            .chain(self.present_links().flat_map(|own| own.1.nodes))
            .for_each(|node| present[node] = true);
        present
    }

    /// The nodes and freedoms that are held in the structure `before`, and not in this one.
    pub fn freed_since(&self, before: &Model) -> Vec<(usize, usize)> {
        let held = self.held_freedoms();
        let were_held =
            before.supports.iter().flat_map(|own| own.held().map(|slot| (own.node, slot)));
        were_held.filter(|&(node, slot)| !held[node][slot]).collect()
    }

    pub fn node_index(&self) -> Result<IdIndex<'_>> {
        IdIndex::new("node", self.nodes.iter().map(|node| &node.id))
    }

    pub fn member_index(&self) -> Result<IdIndex<'_>> {
        IdIndex::new("member", self.members.iter().map(|member| &member.id))
    }

    /// For each node, the freedoms that have a reaction.
    pub fn held_freedoms(&self) -> Vec<PerFreedom<bool>> {
        let mut held: Vec<PerFreedom<bool>> = vec![zeros(self.structure.size()); self.nodes.len()];
        for support in &self.supports {
            support.held().for_each(|freedom| held[support.node][freedom] = true);
        }
        held
    }

    /// For each node, whether a support or a link holds it up.
    pub fn bearing_nodes(&self) -> Vec<bool> {
        let mut bears = vec![false; self.nodes.len()];
        let supports =
            self.supports.iter().filter(|own| own.bears(self.structure)).map(|own| own.node);
        let links = self.present_links().filter(|own| own.1.bearing.bears(self.structure));
        supports.chain(links.flat_map(|own| own.1.nodes)).for_each(|node| bears[node] = true);
        bears
    }

    /// For each node, the members that meet there and by which end.
    pub fn members_at_nodes(&self) -> Vec<Vec<(usize, usize)>> {
        let mut meeting = vec![Vec::new(); self.nodes.len()];
        for index in self.present_members() {
            for (end, &node) in self.members[index].nodes.iter().enumerate() {
                meeting[node].push((index, end));
            }
        }
        meeting
    }

    /// A member of a beam whose section has no area. Such a beam takes no load along x.
    pub fn member_without_area(&self) -> Option<&Member> {
        let lacks_area = |member: &&Member| !self.sections[member.section].1.is_stiff_along();
        self.structure.carries(Effect::N).then(|| self.members.iter().find(lacks_area))?
    }

    /// Refuses a model that no load can be moved on. A surface has its nodes, at least.
    pub fn check_for_traffic(&self) -> Result<()> {
        ensure!(
            self.structure.has_surface() || !self.deck.is_empty(),
            "the model has no `deck`: list the members that traffic runs on"
        );
        let mut deck =
            self.deck.iter().flat_map(|path| &path.members).map(|&own| &self.members[own]);
        if let Some(member) = deck.find(|member| member.is_absent) {
            bail!(
                "traffic needs a whole deck, but member `{}` is absent{}",
                member.id,
                self.when()
            );
        }
        Ok(())
    }

    /// The diagonal of the box around the nodes: the length that makes moments comparable to forces.
    pub fn extent(&self) -> f64 {
        let range = |coordinate: fn(&Node) -> f64| {
            let values = || self.nodes.iter().map(coordinate);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        range(|node| node.x).hypot(range(|node| node.y)).hypot(range(|node| node.z))
    }
}

/// How a member's ends are joined, beyond its hinges.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
pub struct Fittings {
    /// At each end, the freedoms in the member's axes that pass no force.
    pub releases: [Vec<Effect>; 2],
    /// Rigid arms from its nodes.
    pub offsets: [Vector; 2],
    /// In degrees.
    pub roll: f64,
    pub is_truss: bool,
}

impl Member {
    /// For each end, in the order of its freedoms.
    #[inline]
    fn released(&self, structure: Structure) -> [[bool; 6]; 2] {
        let mut released = self.hinges.map(|own| [false, false, own, false, false, own]);
        if let Some(fittings) = &self.fittings {
            for (flags, given) in released.iter_mut().zip(&fittings.releases) {
                for (flag, (freedom, _)) in
                    flags.iter_mut().zip(structure.anatomy().member_freedoms)
                {
                    *flag |=
                        given.contains(freedom) || (fittings.is_truss && freedom.is_rotation());
                }
            }
        }
        released
    }
}

/// A rigid arm from one node to the place of another, with a bearing there.
#[derive(Clone, Debug)]
pub struct Link {
    pub id: Id,
    pub nodes: [usize; 2],
    /// What is tied and sprung across it, as if it supported its second node.
    pub bearing: Support,
}

/// How traffic reaches the deck's members.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
pub struct Floor {
    /// Of the reference line, which curves to the left if it is positive.
    pub radius: Option<f64>,
    /// Each has a node of every path.
    pub support_lines: Vec<Vec<usize>>,
    pub has_stringers: bool,
    pub has_floor_beams: bool,
}

impl Floor {
    /// Whether loads on the deck reach its paths at their nodes alone.
    pub fn loads_nodes(&self) -> bool {
        self.has_stringers || self.has_floor_beams
    }
}
