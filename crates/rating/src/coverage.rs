//! What a rating leaves out.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use spandrel_frame::model::Member;
use spandrel_frame::{Effect, Interval, Model};
use spandrel_input::Id;
use spandrel_units::number::brief;
use spandrel_units::suggest::listed;

use crate::basis::{Basis, LiveBasis};
use crate::capacity::Capacities;
use crate::results::{Owner, Results};

const MOST_NAMED: usize = 24;
/// A slab's E is under this share of its girder's only if that is of steel.
const ON_STEEL: f64 = 0.25;
/// The sine of a slope that no member under the wheels has.
const STEEP: f64 = 0.2;

/// Each is a clause.
#[derive(Default)]
pub struct Coverage {
    /// What a user would take to be covered, and is not.
    pub warnings: Vec<String>,
    /// Those too, and all else that is not checked.
    pub not_checked: Vec<String>,
}

/// How many of one effect's places on a member or node are rated.
#[derive(Clone, Copy, Default)]
struct Tally {
    places: usize,
    rated: usize,
    is_loaded: bool,
}

impl Coverage {
    pub fn of(results: &Results, capacities: &Capacities, model: Option<&Model>) -> Coverage {
        let (mut coverage, tallies) = (Coverage::default(), tallies(results, capacities, model));
        let gaps = |is_node: bool, is_partly: bool| {
            let is_gap = move |(owner, tally): &&(Owner, Tally)| {
                owner.is_node == is_node
                    && tally.is_loaded
                    && tally.rated < tally.places
                    && (tally.rated > 0) == is_partly
            };
            by_effect(
                tallies.iter().filter(is_gap).map(|(owner, _)| owner),
                if is_node { "node" } else { "member" },
            )
        };
        gaps(false, false).for_each(|gap| coverage.warn(format!("{gap}: not rated")));
        gaps(false, true).for_each(|gap| {
            coverage.warn(format!("{gap}: not rated but at the stations that have a capacity"))
        });
        // Bearings are seldom rated, so only a start that was not finished is a surprise.
        let rates_reactions = tallies.iter().any(|(owner, tally)| owner.is_node && tally.rated > 0);
        if rates_reactions {
            gaps(true, false).for_each(|gap| coverage.warn(format!("{gap}: not rated")));
        } else {
            coverage.not_checked.push("the reactions, and so the bearings and foundations".into());
        }
        coverage.add_cross_members(results, &tallies, model);
        coverage.add_floor(results);
        coverage.add_stability(results, model);
        coverage.add_phases(&results.basis, model);
        coverage.add_cracking(&tallies, model);
        coverage.add_traffic(&results.basis.lives);
        coverage.not_checked.push(
            "any limit state, connection or detail that the capacities do not stand for".into(),
        );
        coverage
    }

    pub fn warn(&mut self, warning: String) {
        self.not_checked.push(warning.clone());
        self.warnings.push(warning);
    }

    fn add_cross_members(
        &mut self,
        results: &Results,
        tallies: &[(Owner, Tally)],
        model: Option<&Model>,
    ) {
        let Some(header) = results.traffic.as_ref().filter(|own| own.structure.has_surface())
        else {
            return;
        };
        let deck = &header.deck;
        let mut seen: HashSet<&Id> = deck
            .paths
            .iter()
            .chain(&deck.floor_beams)
            .flat_map(|path| &path.members)
            .map(|own| &own.id)
            .collect();
        // In space most members off the deck are nowhere near the wheels.
        let joints: HashSet<&Id> =
            deck.paths.iter().flat_map(|path| &path.nodes).map(|own| &own.id).collect();
        if let Some(model) = model.filter(|own| own.structure.is_spatial()) {
            let is_clear = |member: &&Member| {
                !member.nodes.iter().any(|&node| joints.contains(&model.nodes[node].id))
            };
            let is_steep = |own: &usize| model.element(*own).upward().along.abs() > STEEP;
            let steep = (0..model.members.len()).filter(is_steep).map(|own| &model.members[own]);
            seen.extend(model.members.iter().filter(is_clear).chain(steep).map(|own| &own.id));
        }
        seen.extend(deck.links.iter().map(|own| &own.id));
        let rated = tallies.iter().filter(|(owner, tally)| !owner.is_node && tally.rated > 0);
        let cross: Vec<_> =
            rated.map(|(owner, _)| &owner.id).filter(|id| seen.insert(id)).collect();
        if !cross.is_empty() {
            self.warn(format!(
                "{}: rated without the wheels that stand there, which go straight to the girders",
                named("member", &cross)
            ));
        }
    }

    fn add_floor(&mut self, results: &Results) {
        let Some(deck) = results.traffic.as_ref().map(|own| &own.deck) else { return };
        if deck.stringers || !deck.floor_beams.is_empty() {
            self.not_checked.push("the stringers or slab that carry traffic to the joints, which are not in the model".into());
        }
        if deck.radius.is_some() {
            self.not_checked.push("centrifugal force, braking and superelevation, unless they are load cases; and flanges' lateral bending".into());
        }
    }

    /// A line of girders alone has no axial force to speak of.
    fn add_stability(&mut self, results: &Results, model: Option<&Model>) {
        let is_framed = |model: &Model| {
            let on_deck: usize = model.deck.iter().map(|path| path.members.len()).sum();
            model.structure.carries(Effect::N)
                && (0..model.members.len()).any(|own| {
                    on_deck < model.members.len() || model.element(own).upward().along != 0.0
                })
        };
        if results.is_second_order {
            self.not_checked.push("any softening by traffic or by load factors, beyond that of the second-order case; and imperfections".into());
        } else if model.is_some_and(is_framed) {
            self.not_checked.push("buckling of the structure, and second-order forces".into());
        }
    }

    pub fn add_phases(&mut self, basis: &Basis, model: Option<&Model>) {
        let Some(phase) = &basis.phase else { return };
        self.not_checked
            .push(format!("the structure as it is built, before the end of phase `{phase}`"));
        let is_last =
            model.map_or(basis.later.is_empty(), |own| own.last().phase.as_ref() == Some(phase));
        if !is_last {
            self.warn(format!(
                "the finished structure: not rated, for these results stop at phase `{phase}`"
            ));
        }
    }

    /// A slab in tension spares the steel a stress that it takes once the slab cracks.
    fn add_cracking(&mut self, tallies: &[(Owner, Tally)], model: Option<&Model>) {
        let Some(model) = model.map(Model::last).filter(|own| own.has_slabs()) else { return };
        let rated =
            tallies.iter().filter(|(owner, tally)| owner.effect.is_stress() && tally.rated > 0);
        let (rated, held): (HashSet<&Id>, _) =
            (rated.map(|(owner, _)| &owner.id).collect(), model.bearing_nodes());
        let mut members = Vec::new();
        for path in &model.deck {
            for (pair, &node) in path.members.windows(2).zip(&path.nodes[1..]) {
                let is_continuous = |&index: &usize| {
                    !model
                        .element(index)
                        .is_hinged(usize::from(model.members[index].nodes[1] == node))
                };
                let is_whole = |&&index: &&usize| {
                    let (section, end) =
                        (model.element(index).section, model.members[index].nodes[1] == node);
                    let makeup = section.cut(section.beside(end.into())).makeup();
                    makeup
                        .and_then(|own| own.for_stress().concrete())
                        .is_some_and(|slab| slab.ratio < ON_STEEL)
                };
                if held[node] && pair.iter().all(is_continuous) {
                    members.extend(
                        pair.iter()
                            .filter(is_whole)
                            .map(|&own| &model.members[own].id)
                            .filter(|id| rated.contains(id)),
                    );
                }
            }
        }
        members.dedup();
        if !members.is_empty() {
            self.warn(format!(
                "{}: rated with the slab whole in tension over a pier; a run whose slab is `cracked` leaves it out",
                named("member", &members)
            ));
        }
    }

    pub fn add_traffic(&mut self, lives: &[LiveBasis]) {
        let mut names: Vec<_> =
            lives.iter().filter(|own| own.lacks_impact()).map(|own| &own.load.name).collect();
        names.dedup();
        if !names.is_empty() {
            self.warn(format!(
                "{}: rated without impact; give `envelope` an `--impact`, or `--impact 0` if none is due",
                named("live load", &names)
            ));
        }
        for settings in lives.iter().map(|own| own.settings.as_ref()) {
            let range = settings.and_then(|own| own.range);
            let limits = [
                settings.is_none().then(|| "the factor and the dynamic allowance of the envelopes, which do not record them".into()),
                range.map(|Interval { start, end }| format!("traffic outside the range {} to {}", brief(start), brief(end))),
                settings.and_then(|own| own.direction).map(|own| format!("vehicles that do not run {}", own.name())),
            ];
            for limit in limits.into_iter().flatten() {
                if !self.not_checked.contains(&limit) {
                    self.not_checked.push(limit);
                }
            }
        }
    }
}

/// Every force of every member and support, whether or not the results have it, and their stresses.
fn tallies(
    results: &Results,
    capacities: &Capacities,
    model: Option<&Model>,
) -> Vec<(Owner, Tally)> {
    let length =
        results.traffic.as_ref().map_or(1.0, |own| own.deck.length().max(f64::MIN_POSITIVE));
    let rows = |is: fn(Effect) -> bool| {
        (0..results.rows.len()).filter(move |&row| is(results.rows[row].1))
    };
    let size =
        |row: usize| results.size(row) / if results.rows[row].1.is_moment() { length } else { 1.0 };
    let noise = [Effect::is_force, Effect::is_stress]
        .map(|is| 1e-9 * rows(is).map(size).fold(0.0, f64::max));
    let (mut tallies, mut positions) = (Vec::<(Owner, Tally)>::new(), HashMap::default());
    for row in rows(|effect| effect.is_force() || effect.is_stress()) {
        let position = *positions.entry(results.owner(row)).or_insert(tallies.len());
        tallies.extend((position == tallies.len()).then(|| (results.owner(row), Tally::default())));
        let tally = &mut tallies[position].1;
        tally.places += 1;
        tally.rated += usize::from(capacities.0[row].resistance().is_some());
        tally.is_loaded |= size(row) > noise[usize::from(results.rows[row].1.is_stress())];
    }
    let left_out =
        expected(results, model).into_iter().filter(|owner| !positions.contains_key(owner));
    tallies.extend(left_out.map(|owner| (owner, Tally { places: 1, rated: 0, is_loaded: true })));
    // The stresses at both faces stand for the forces that cause them.
    let rated: HashSet<_> = tallies
        .iter()
        .filter(|(_, own)| own.rated == own.places)
        .map(|(owner, _)| owner.clone())
        .collect();
    tallies.retain(|(owner, tally)| {
        let is_rated = |effect| rated.contains(&Owner { effect, ..owner.clone() });
        let is_stood_for = matches!(owner.effect, Effect::N | Effect::M)
            && is_rated(Effect::TopStress)
            && is_rated(Effect::BottomStress);
        tally.rated > 0 || !is_stood_for
    });
    tallies
}

/// The forces that members are likely to carry: those of the model, or else of the deck.
fn expected(results: &Results, model: Option<&Model>) -> Vec<Owner> {
    let owners = |id: &Id, effects: &[Effect]| -> Vec<Owner> {
        effects.iter().map(|&effect| Owner { id: id.clone(), is_node: false, effect }).collect()
    };
    let Some(model) = model else {
        let members =
            results.traffic.iter().flat_map(|own| &own.deck.paths).flat_map(|path| &path.members);
        return members.flat_map(|member| owners(&member.id, &[Effect::V, Effect::M])).collect();
    };
    let is_line =
        model.nodes.iter().all(|node| (node.y, node.z) == (model.nodes[0].y, model.nodes[0].z));
    let of_member = |member: usize| {
        let (element, id) = (model.last().element(member), &model.members[member].id);
        let is_truss = model.members[member].fittings.as_ref().is_some_and(|own| own.is_truss);
        let is_loaded = !is_truss
            || (!model.floor.loads_nodes()
                && model.deck.iter().any(|path| path.members.contains(&member)));
        let mut effects: Vec<_> = element
            .passed_forces()
            .filter(|&own| !is_line || matches!(own, Effect::V | Effect::M))
            .collect();
        effects.extend([Effect::V, Effect::M].into_iter().filter(|_| is_loaded));
        effects.sort_unstable();
        effects.dedup();
        owners(id, &effects)
    };
    (0..model.members.len()).flat_map(of_member).collect()
}

/// Such as "V and M of members 1, 2", for each set of ids that some effects share.
fn by_effect<'a>(
    owners: impl Iterator<Item = &'a Owner>,
    noun: &str,
) -> impl Iterator<Item = String> {
    let mut ids: BTreeMap<Effect, Vec<&Id>> = BTreeMap::new();
    owners.for_each(|owner| ids.entry(owner.effect).or_default().push(&owner.id));
    let mut groups: Vec<(Vec<&str>, Vec<&Id>)> = Vec::new();
    for (effect, own) in ids {
        match groups.iter_mut().find(|(_, ids)| *ids == own) {
            Some((effects, _)) => effects.push(effect.name()),
            None => groups.push((vec![effect.name()], own)),
        }
    }
    groups
        .into_iter()
        .map(move |(effects, ids)| format!("{} of {}", effects.join(" and "), named(noun, &ids)))
}

pub fn named(noun: &str, ids: &[&Id]) -> String {
    format!("{noun}{} {}", if ids.len() == 1 { "" } else { "s" }, listed(ids, MOST_NAMED))
}
