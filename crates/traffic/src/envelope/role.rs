//! What the codes' rules ask about an effect: is it hogging, is it at a pier, and over what length.
//!
//! The rules follow the load's path, so forces that statics makes equal take the same one.

use foldhash::{HashMap, HashSet};
use spandrel_frame::{Effect, Interval, Place};
use spandrel_search::line::Line;
use spandrel_search::{Extreme, Extremes};
use spandrel_units::{Dimension, Units};

use crate::deck::{Path, Substructure};
use crate::influence::{Influence, InfluenceLine};
use crate::live::{Alternative, Impact};

/// The impact fraction of the AASHTO Standard Specifications for a loaded length.
pub fn aashto_impact(length: f64, units: Units) -> f64 {
    (50.0 / (length * units.factor_to(Units::FT_KIP, Dimension::LENGTH) + 125.0)).min(0.3)
}

/// What multiplies an alternative's loads.
#[derive(Clone, Copy)]
pub struct Factors {
    pub concentrated: f64,
    pub uniform: f64,
}

/// How the rules treat one extreme of an effect.
#[derive(Clone, Copy, PartialEq)]
pub struct Rule<'a> {
    /// The ends of the spans, if it hogs the deck.
    pub hogging: Option<&'a [f64]>,
    at_pier: bool,
    /// L for impact.
    length: f64,
}

impl Rule<'_> {
    pub fn hogs_at_pier(&self) -> bool {
        self.hogging.is_some() && self.at_pier
    }

    fn over(length: f64, at_pier: bool) -> Self {
        Rule { hogging: None, at_pier, length }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Role<'a> {
    /// A force, rather than a moment or a displacement.
    pub is_force: bool,
    pub rules: Extremes<Rule<'a>>,
    aashto_impact: Extremes,
}

impl Role<'_> {
    /// There are none for an alternative that does not apply.
    pub fn factors(&self, alternative: &Alternative, extreme: Extreme) -> Option<Factors> {
        let (impact, is_on_lane) = match alternative.impact {
            Impact::Fraction(impact) => (impact, alternative.lane_takes_impact),
            Impact::Aashto => (self.aashto_impact[extreme], true),
        };
        let concentrated = (1.0 + impact) * alternative.factor;
        let uniform = if is_on_lane { concentrated } else { alternative.factor };
        (self.rules[extreme].at_pier || !alternative.piers_only)
            .then_some(Factors { concentrated, uniform })
    }
}

/// A place's id, and whether that is a node's.
type Owner<'a> = (&'a str, bool);

fn owner(place: &Place) -> Owner<'_> {
    match place {
        Place::Section { member, .. } | Place::Link { member } => (member, false),
        Place::Node { node } => (node, true),
    }
}

/// Finds places on the deck and under it.
pub struct Roles<'a> {
    header: &'a Influence,
    /// The path and step of each deck member and node.
    steps: HashMap<Owner<'a>, (usize, usize)>,
    parts: HashMap<Owner<'a>, &'a Substructure>,
    /// What is taken to be under a pier when the header tells nothing of the substructure.
    between_ends: HashSet<Owner<'a>>,
    /// Each path's share of a uniform load on the whole deck.
    shares: Vec<f64>,
}

impl<'a> Roles<'a> {
    pub fn new(header: &'a Influence) -> Self {
        let (deck, mut steps, mut parts) = (&header.deck, HashMap::default(), HashMap::default());
        for (index, path) in deck.paths.iter().enumerate() {
            let members = path.members.iter().map(|member| (&*member.id, false)).enumerate();
            let nodes = path.nodes.iter().map(|node| (&*node.id, true)).enumerate();
            steps.extend(members.chain(nodes).map(|(step, owner)| (owner, (index, step))));
        }
        let owners = |members: &'a [spandrel_input::Id], nodes: &'a [spandrel_input::Id]| {
            members.iter().map(|id| (&**id, false)).chain(nodes.iter().map(|id| (&**id, true)))
        };
        for part in deck.substructure.iter().flatten() {
            parts.extend(owners(&part.members, &part.nodes).map(|owner| (owner, part)));
        }
        let between_ends = owners(&deck.piers, &deck.interior_supports);
        let between_ends = between_ends.filter(|_| deck.substructure.is_none()).collect();
        Roles { header, steps, parts, between_ends, shares: deck.shares() }
    }

    /// The path that a place is on, and its member's or node's number along it.
    pub fn step(&self, place: &Place) -> Option<(&'a Path, usize)> {
        self.step_of(owner(place))
    }

    /// The offset of a place that is on a floor beam.
    pub fn offset_on_floor(&self, place: &Place) -> Option<f64> {
        let Place::Section { member, at, .. } = place else { return None };
        let on_row = |row: &Path| {
            Some(row.position(row.members.iter().position(|own| own.id == *member)?, *at))
        };
        self.header.deck.floor_beams.iter().find_map(on_row)
    }

    fn step_of(&self, owner: Owner) -> Option<(&'a Path, usize)> {
        let &(path, step) = self.steps.get(&owner)?;
        Some((&self.header.deck.paths[path], step))
    }

    /// L takes some finding off the deck, and so is left out unless it `is_needed`.
    pub fn of(&self, line: &InfluenceLine, is_needed: bool) -> Role<'a> {
        let (place, effect) = (&line.place, line.effect);
        let part = self.parts.get(&owner(place)).copied();
        let rules = match (place, self.step(place), part) {
            (Place::Section { at, .. }, Some((path, step)), _) => {
                self.on_deck(path, step, *at, (effect, line.sign_of_moment()), |extreme| {
                    self.uniform_load_gives(&line.paths, extreme)
                })
            }
            (Place::Link { member }, ..) => {
                let link = self.header.deck.links.iter().find(|own| own.id == *member);
                let at_pier = effect == self.header.structure.vertical_force()
                    && link.is_some_and(|own| own.interior);
                let joint = link.and_then(|own| self.step_of((own.joint.as_ref()?, true)));
                let length = joint.map(|(path, step)| path.length_at(path.nodes[step].position));
                Extremes::from_fn(|extreme| {
                    Rule::over(
                        length.unwrap_or_else(|| loaded_length(&line.paths, extreme)),
                        at_pier,
                    )
                })
            }
            (_, _, Some(part)) if effect.is_moment() || effect.is_stress() => {
                self.moment_under_deck(part, line)
            }
            (_, Some((path, step)), _) => {
                let position = path.nodes[step].position;
                let at_pier = effect == self.header.structure.vertical_force()
                    && (path.is_pier(position) || self.between_ends.contains(&owner(place)));
                Extremes::both(Rule::over(path.length_at(position), at_pier))
            }
            (_, None, Some(part)) => {
                let is_level = || part.level.iter().any(|member| **member == *owner(place).0);
                let bears = self.is_bearing_force(effect) || (effect == Effect::V && is_level());
                let at_pier =
                    bears && self.joints(part).any(|(path, position)| path.is_pier(position));
                Extremes::both(Rule::over(self.length_at(part), at_pier))
            }
            (_, None, None) => Extremes::from_fn(|extreme| {
                let at_pier =
                    self.is_bearing_force(effect) && self.between_ends.contains(&owner(place));
                Rule::over(
                    if is_needed { loaded_length(&line.paths, extreme) } else { 0.0 },
                    at_pier,
                )
            }),
        };
        let aashto_impact = rules.map(|rule| aashto_impact(rule.length, self.header.units));
        Role { is_force: effect.dimension() == Dimension::FORCE, rules, aashto_impact }
    }

    fn is_bearing_force(&self, effect: Effect) -> bool {
        effect == Effect::N || effect == self.header.structure.vertical_force()
    }

    /// `uniform_load_gives` says whether a uniform load on the whole deck tends to an extreme.
    fn on_deck(
        &self,
        path: &'a Path,
        step: usize,
        at: f64,
        (effect, sign_of_moment): (Effect, Option<f64>),
        uniform_load_gives: impl Fn(Extreme) -> bool,
    ) -> Extremes<Rule<'a>> {
        let (structure, span, position) =
            (self.header.structure, path.span_of(step), path.position(step, at));
        let mut rules = Extremes::both(Rule::over(span.length(), false));
        if effect == Effect::V && !span.is_overhang {
            let lengths = Extremes { max: span.end - position, min: position - span.start };
            let is_opposite =
                structure.anatomy().reversible == effect && path.members[step].reversed;
            let is_as_drawn = (structure.has_surface() || path.runs_left_to_right()) != is_opposite;
            let lengths = if is_as_drawn { lengths } else { lengths.swapped() };
            rules = lengths.map(|length| Rule::over(length, false));
        } else if let Some(sign) = sign_of_moment {
            let extreme = Extreme::of_sign(sign * path.hogging(structure, step).sign());
            let length =
                if span.is_overhang { span.length() } else { path.hogging_length(span, position) };
            rules[extreme] =
                Rule { hogging: Some(&path.spans), at_pier: uniform_load_gives(extreme), length };
        }
        rules
    }

    fn moment_under_deck(
        &self,
        part: &'a Substructure,
        line: &InfluenceLine,
    ) -> Extremes<Rule<'a>> {
        let knee = part.knee.as_ref().and_then(|place| Some((place, self.step(place)?)));
        let Some((Place::Section { at, .. }, (path, step))) = knee else {
            return Extremes::both(Rule::over(self.length_at(part), part.hogs));
        };
        let rules = self.on_deck(path, step, *at, (Effect::M, Some(1.0)), |_| part.hogs);
        // A load on the knee's own span hogs it, which shows the sign that goes with hogging here.
        let (span, mut paths) =
            (path.span_of(step), self.header.deck.paths.iter().zip(&line.paths));
        let own = paths.find(|(other, _)| std::ptr::eq(*other, path));
        let area = own.map_or(0.0, |(_, line)| line.area(span.start, span.end));
        let is_same_sign = Extreme::of_sign(area) == path.hogging(self.header.structure, step);
        if is_same_sign { rules } else { rules.swapped() }
    }

    /// The path and position of each of its joints.
    fn joints(&self, part: &'a Substructure) -> impl Iterator<Item = (&'a Path, f64)> {
        let found = part.joints.iter().filter_map(|joint| self.step_of((joint, true)));
        found.map(|(path, step)| (path, path.nodes[step].position))
    }

    /// Of its joints' lengths, the one that gives most impact.
    fn length_at(&self, part: &'a Substructure) -> f64 {
        let lengths = self.joints(part).map(|(path, position)| path.length_at(position));
        lengths.reduce(f64::min).unwrap_or(0.0)
    }

    /// Whether a uniform load on the whole deck causes an effect of this sign, beyond rounding.
    fn uniform_load_gives(&self, paths: &[Line], extreme: Extreme) -> bool {
        let (mut net, mut gross) = (0.0, 0.0);
        for (line, share) in paths.iter().zip(&self.shares) {
            for area in line.pieces().map(|(_, width, cubic)| share * cubic.area(width)) {
                (net, gross) = (net + area, gross + area.abs());
            }
        }
        extreme.sign() * net > 1e-9 * gross
    }
}

/// The length over which a line has the sign sought: on a grid, along the path that does most.
fn loaded_length(paths: &[Line], extreme: Extreme) -> f64 {
    let area = |line: &&Line| line.signed_areas()[extreme].abs();
    let worst = paths.iter().max_by(|one, other| area(one).total_cmp(&area(other)));
    let lengths = worst.into_iter().flat_map(|line| line.lengths_of_sign(extreme.sign()));
    lengths.map(Interval::length).sum()
}
