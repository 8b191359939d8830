//! What the codes' rules ask about an effect: is it hogging, is it at a pier, and over what span.

use foldhash::{HashMap, HashSet};
use spandrel_frame::{Effect, Place, Structure};
use spandrel_stream::units::{Dimension, Units};

use crate::deck::Path;
use crate::influence::{Influence, InfluenceLine};
use crate::line::Line;
use crate::live::{Alternative, Impact};

/// The impact fraction of the AASHTO Standard Specifications for a loaded length.
pub fn aashto_impact(length: f64, units: Units) -> f64 {
    (50.0 / (length * units.factor_to(Units::FT_KIP, Dimension::LENGTH) + 125.0)).min(0.3)
}

/// Pairs are for the greatest and the least extreme.
#[derive(Clone, Copy, PartialEq)]
pub struct Role<'a> {
    /// A force, rather than a moment or a displacement.
    pub is_force: bool,
    /// The ends of the spans, for an extreme that hogs the deck.
    pub hogging: [Option<&'a [f64]>; 2],
    at_pier: [bool; 2],
    aashto_impact: [f64; 2],
}

impl Role<'_> {
    /// What multiplies an alternative's concentrated and its uniform loads, if it applies at all.
    pub fn factors(&self, alternative: &Alternative, extreme: usize) -> Option<[f64; 2]> {
        let raised = match alternative.impact {
            Impact::Fraction(impact) => [1.0 + impact, 1.0],
            Impact::Aashto => [1.0 + self.aashto_impact[extreme]; 2],
        };
        (self.at_pier[extreme] || !alternative.piers_only)
            .then(|| raised.map(|factor| factor * alternative.factor))
    }
}

/// Finds places on the deck.
pub struct Roles<'a> {
    header: &'a Influence,
    /// The path and step of each deck member and node.
    members: HashMap<&'a str, (usize, usize)>,
    nodes: HashMap<&'a str, (usize, usize)>,
    interior_supports: HashSet<&'a str>,
    piers: HashSet<&'a str>,
    /// Each path's share of a uniform load on the whole deck.
    shares: Vec<f64>,
}

impl<'a> Roles<'a> {
    pub fn new(header: &'a Influence, shares: Vec<f64>) -> Self {
        let (mut members, mut nodes) = (HashMap::default(), HashMap::default());
        for (index, path) in header.deck.paths.iter().enumerate() {
            members.extend(
                path.members.iter().enumerate().map(|(step, member)| (&*member.id, (index, step))),
            );
            nodes.extend(
                path.nodes.iter().enumerate().map(|(step, node)| (&*node.id, (index, step))),
            );
        }
        let set = |ids: &'a [spandrel_stream::Id]| ids.iter().map(|id| &**id).collect();
        Roles {
            header,
            members,
            nodes,
            interior_supports: set(&header.deck.interior_supports),
            piers: set(&header.deck.piers),
            shares,
        }
    }

    /// The path that a place is on, and its member's or node's number along it.
    pub fn step(&self, place: &Place) -> Option<(&'a Path, usize)> {
        let &(path, step) = match place {
            Place::Section { member, .. } => self.members.get(&**member),
            Place::Node { node } => self.nodes.get(&**node),
        }?;
        Some((&self.header.deck.paths[path], step))
    }

    pub fn of(&self, line: &InfluenceLine) -> Role<'a> {
        let (structure, effect) = (self.header.structure, line.effect);
        let mut hogging = [None; 2];
        let mut at_pier = [match &line.place {
            Place::Node { node } => {
                effect == structure.joint_forces()[structure.vertical()]
                    && self.interior_supports.contains(&**node)
            }
            Place::Section { member, .. } => effect == Effect::N && self.piers.contains(&**member),
        }; 2];
        let lengths = match (&line.place, self.step(&line.place)) {
            (_, None) => [self.header.deck.length(); 2],
            (Place::Node { .. }, Some((path, step))) => {
                [mean_span_at(path, path.nodes[step].position); 2]
            }
            (Place::Section { at, .. }, Some((path, step))) => {
                let span = path
                    .spans
                    .partition_point(|&end| end <= path.position(step, 0.5))
                    .clamp(1, path.spans.len() - 1);
                let (position, mut ends) =
                    (path.position(step, *at), [path.spans[span - 1], path.spans[span]]);
                let is_frame = structure == Structure::Frame;
                if !path.runs_left_to_right() {
                    ends.reverse();
                }
                let mut lengths = [(ends[1] - ends[0]).abs(); 2];
                if effect == Effect::V {
                    lengths = [(ends[1] - position).abs(), (position - ends[0]).abs()];
                    // In a grid, reversing a member changes the sign of V, since that of M stays.
                    if !is_frame && path.members[step].reversed {
                        lengths.reverse();
                    }
                } else if effect == Effect::M {
                    let is_upside_down =
                        is_frame && path.members[step].reversed == path.runs_left_to_right();
                    let extreme = usize::from(!is_upside_down);
                    hogging[extreme] = Some(&path.spans[..]);
                    at_pier[extreme] = self.uniform_load_gives(&line.paths, super::SIGNS[extreme]);
                    lengths[extreme] = nearer_pier(path, ends, position)
                        .map_or(lengths[extreme], |pier| mean_span_at(path, pier));
                }
                lengths
            }
        };
        let aashto_impact = lengths.map(|length| aashto_impact(length, self.header.units));
        Role { is_force: effect.dimension() == Dimension::FORCE, hogging, at_pier, aashto_impact }
    }

    /// Whether a uniform load on the whole deck causes an effect of this sign, beyond rounding.
    fn uniform_load_gives(&self, paths: &[Line], sign: f64) -> bool {
        let (mut net, mut gross) = (0.0, 0.0);
        for (line, share) in paths.iter().zip(&self.shares) {
            for area in line.pieces().map(|(_, width, cubic)| share * cubic.area(width)) {
                (net, gross) = (net + area, gross + area.abs());
            }
        }
        sign * net > 1e-9 * gross
    }
}

/// The mean of the spans that meet at a position, or the span that holds it.
fn mean_span_at(path: &Path, position: f64) -> f64 {
    let touching = path.spans.windows(2).filter(|ends| ends[0] <= position && position <= ends[1]);
    let (total, count) =
        touching.fold((0.0, 0.0), |(total, count), ends| (total + ends[1] - ends[0], count + 1.0));
    total / count
}

/// Of a span's left and right end, the nearer that is no end of the deck; the left on a tie.
fn nearer_pier(path: &Path, [left, right]: [f64; 2], position: f64) -> Option<f64> {
    let is_nearer_right = (right - position).abs() < (position - left).abs() * (1.0 - 1e-9);
    let by_distance = if is_nearer_right { [right, left] } else { [left, right] };
    by_distance.into_iter().find(|&end| end > 0.0 && end < path.length())
}
