//! A model's deck, as the codes' rules see it.

use anyhow::Result;
use foldhash::HashMap;
use spandrel_frame::loads::CaseBuilder;
use spandrel_frame::model::{DeckPath, Link, Support};
use spandrel_frame::{Analysis, Effect, Interval, Model, Place};
use spandrel_input::Id;

use crate::bearings::{Bearings, Group};
use crate::deck::{Deck, DeckLink, Path, PathMember, PathNode, Substructure};
use crate::plan::Plan;

/// The end of a deck member that is not hinged.
#[derive(Clone, Copy)]
struct RigidEnd {
    path: usize,
    step: usize,
    member: usize,
    at: f64,
}

impl Deck {
    /// Its shape alone, which needs no analysis.
    pub fn outline(model: &Model) -> Deck {
        Deck::with_bearings(model, &Bearings::of(model))
    }

    /// Where the deck hogs is found by `analysis`, or else by one of its own.
    pub fn of(model: &Model, analysis: Option<&Analysis>) -> Deck {
        let bearings = Bearings::of(model);
        let deck = Deck::with_bearings(model, &bearings);
        if !Bearings::are_followed(model) {
            return deck;
        }
        let ends = rigid_ends(model);
        let ends_of = |group: &Group| -> Vec<RigidEnd> {
            let joints = if restrains(model, group) { &group.joints[..] } else { &[] };
            joints.iter().filter_map(|joint| ends.get(joint)).flatten().copied().collect()
        };
        let all_ends: Vec<_> = bearings.groups.iter().map(ends_of).collect();
        // Where the structure cannot be solved here, the rule for hogging is the safer one.
        let hogs = deck.hogs(model, analysis, &all_ends).unwrap_or(vec![true; all_ends.len()]);
        let parts = bearings.groups.iter().zip(&all_ends).zip(hogs);
        let substructure =
            parts.map(|((group, ends), hogs)| substructure(model, group, ends, hogs));
        Deck { substructure: Some(substructure.collect()), ..deck }
    }

    fn with_bearings(model: &Model, bearings: &Bearings) -> Deck {
        let paths: Vec<Path> =
            model.deck.iter().map(|own| path(model, own, &bearings.bears)).collect();
        let is_line = !model.structure.has_surface();
        let mut piers = Vec::new();
        for path in model.deck.iter().filter(|_| is_line && Bearings::are_followed(model)) {
            let meeting = model.members_at_nodes();
            for (pair, &node) in path.members.windows(2).zip(&path.nodes[1..]) {
                let others = meeting[node].iter().filter(|(member, _)| !pair.contains(member));
                piers.extend(others.map(|&(member, _)| model.members[member].id.clone()));
            }
        }
        let stations: Vec<_> = paths.iter().map(|path| path.stations(model.floor.radius)).collect();
        let is_interior = |&node: &usize| {
            let distance = |own: &&Vec<[f64; 2]>| (own[0][1] - model.station(node, 0.0)[1]).abs();
            let nearest =
                stations.iter().min_by(|one, other| distance(one).total_cmp(&distance(other)));
            nearest.is_some_and(|own| lies_between(model, node, [own[0], own[own.len() - 1]]))
        };
        let id = |node: usize| model.nodes[node].id.clone();
        let interior_supports =
            model.supports.iter().map(|own| own.node).filter(is_interior).map(id).collect();
        let is_on_deck = |node: &usize| model.deck.iter().any(|path| path.nodes.contains(node));
        let link = |(_, link): (usize, &Link)| DeckLink {
            id: link.id.clone(),
            joint: link.nodes.into_iter().rfind(is_on_deck).map(id),
            interior: is_interior(&link.nodes[1]),
        };
        let rows = model.floor_beams().unwrap_or_default();
        let (tracks, footways) = (model.tracks.clone(), model.footways.clone());
        Deck {
            paths,
            roadway: model.roadway,
            tracks,
            footways,
            radius: model.floor.radius,
            support_lines: model
                .floor
                .support_lines
                .iter()
                .map(|line| line.iter().copied().map(id).collect())
                .collect(),
            stringers: model.floor.has_stringers,
            floor_beams: rows.iter().map(|own| path(model, own, &bearings.bears)).collect(),
            links: model.present_links().map(link).collect(),
            interior_supports,
            piers,
            substructure: None,
        }
    }

    /// Each path's share of a uniform load on the whole deck.
    pub(crate) fn shares(&self) -> Vec<f64> {
        let Some((kerbs, plan)) = self.roadway.and_then(|own| Some((own, Plan::of(self).ok()?)))
        else {
            return vec![1.0; self.paths.len()];
        };
        let mut shares = vec![0.0; self.paths.len()];
        plan.strip_shares(kerbs).into_iter().for_each(|(path, share)| shares[path] = share);
        shares
    }

    /// For each list of ends, whether a uniform load on the whole deck hogs any of them.
    fn hogs(
        &self,
        model: &Model,
        analysis: Option<&Analysis>,
        ends: &[Vec<RigidEnd>],
    ) -> Result<Vec<bool>> {
        if ends.iter().all(Vec::is_empty) {
            return Ok(vec![false; ends.len()]);
        }
        let own;
        let analysis = match analysis {
            Some(given) => given,
            None => {
                own = Analysis::new(model)?;
                &own
            }
        };
        let mut case = CaseBuilder::new(model);
        for (path, share) in model.deck.iter().zip(self.shares()) {
            for (&member, ends) in path.members.iter().zip(path.positions.windows(2)) {
                let length = model.element(member).length;
                let load = -share * (ends[1] - ends[0]) / length;
                case.vertical_distributed(member, Interval::new(0.0, length), &[load])?;
            }
        }
        let case = case.finish("uniform")?;
        let solution = analysis.solve(&case)?;
        let hogs = |end: &RigidEnd| {
            let path = &self.paths[end.path];
            let rounding = 1e-9 * path.span_of(end.step).length().powi(2);
            let moment = solution.at(end.member, Effect::M, end.at);
            path.hogging(model.structure, end.step).sign() * moment > rounding
        };
        Ok(ends.iter().map(|ends| ends.iter().any(hogs)).collect())
    }
}

/// By their nodes.
fn rigid_ends(model: &Model) -> HashMap<usize, Vec<RigidEnd>> {
    let mut ends: HashMap<usize, Vec<RigidEnd>> = HashMap::default();
    for (path, own) in model.deck.iter().enumerate() {
        for (step, &member) in own.members.iter().enumerate() {
            let own = &model.members[member];
            for end in (0..2).filter(|&end| !model.element(member).is_hinged(end)) {
                let at = end as f64;
                ends.entry(own.nodes[end]).or_default().push(RigidEnd { path, step, member, at });
            }
        }
    }
    ends
}

/// Between girders that have bearings of their own, a grid's cross members carry none of them.
fn carries(model: &Model, group: &Group) -> bool {
    group.nodes.len() > group.joints.len()
        || group.joints.iter().any(|&joint| model.support(joint).is_none())
}

/// Whether the deck's moment can pass into it.
fn restrains(model: &Model, group: &Group) -> bool {
    let clamps = |support: &Support| {
        let mut reactions = model.structure.joint_forces().iter().enumerate();
        reactions.any(|(slot, reaction)| reaction.is_moment() && support.holds(slot))
    };
    carries(model, group)
        || group.joints.iter().filter_map(|&joint| model.support(joint)).any(clamps)
}

fn substructure(model: &Model, group: &Group, ends: &[RigidEnd], hogs: bool) -> Substructure {
    let nodes = |nodes: &[usize]| nodes.iter().map(|&node| model.nodes[node].id.clone()).collect();
    let member = |&member: &usize| -> Id { model.members[member].id.clone() };
    let is_level = |member: &&usize| model.element(**member).upward().along == 0.0;
    let carries = carries(model, group);
    let knee = match (ends, &group.joints[..]) {
        ([end], [_]) => {
            let x = end.at * model.element(end.member).length;
            Some(Place::Section { member: member(&end.member), at: end.at, x })
        }
        _ => None,
    };
    Substructure {
        joints: nodes(&group.joints),
        members: group.members.iter().map(member).collect(),
        level: group.members.iter().filter(|_| carries).filter(is_level).map(member).collect(),
        nodes: nodes(&group.nodes),
        hogs,
        knee,
    }
}

fn path(model: &Model, path: &DeckPath, bears: &[bool]) -> Path {
    let members = path.members.iter().enumerate().map(|(step, &member)| PathMember {
        id: model.members[member].id.clone(),
        length: model.element(member).length,
        reversed: path.is_reversed(model, step),
        rolled_over: model.structure.has_surface() && model.element(member).upward().across < 0.0,
    });
    let nodes = path.nodes.iter().zip(&path.positions).map(|(&node, &position)| {
        let node = &model.nodes[node];
        PathNode { id: node.id.clone(), position, x: node.x, y: node.y }
    });
    let last = path.members.len();
    let bounds = (0..=last).filter(|&step| step == 0 || step == last || bears[path.nodes[step]]);
    Path {
        members: members.collect(),
        nodes: nodes.collect(),
        spans: bounds.map(|step| path.positions[step]).collect(),
        free_ends: [0, last].map(|step| !bears[path.nodes[step]]),
    }
}

/// Whether a node lies between two points, each a station and an offset.
fn lies_between(model: &Model, node: usize, [first, last]: [[f64; 2]; 2]) -> bool {
    let [station, offset] = model.station(node, (first[0] + last[0]) / 2.0);
    let (along, across) =
        (last[0] - first[0], if model.structure.has_surface() { last[1] - first[1] } else { 0.0 });
    let share = ((station - first[0]) * along + (offset - first[1]) * across)
        / (along * along + across * across);
    share > 1e-9 && share < 1.0 - 1e-9
}
