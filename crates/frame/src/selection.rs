//! Which results are wanted: members, nodes, effects and stations.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use spandrel_input::{Id, IdIndex, limits};
use spandrel_units::number::tidy;

use crate::model::brace_stations;
use crate::model::{DeckPath, Link};
use crate::section::{ON_A_STEP, SIZES};
use crate::{Effect, Model};

/// An empty list means all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    pub members: Vec<Id>,
    pub nodes: Vec<Id>,
    pub effects: Vec<Effect>,
    /// Fractions of a member's length; by default, its tenth points.
    pub at: Vec<f64>,
    /// Whether there are stations too on both sides of each step of section, and at each brace.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub steps: bool,
}

/// The fraction of a member by which a station stands before a step.
pub const BEFORE_A_STEP: f64 = 1e-5;

/// A selection, found in a model.
#[derive(Clone, Debug)]
pub struct Sites {
    pub members: Vec<usize>,
    pub member_effects: Vec<Effect>,
    at: Vec<f64>,
    /// All the stations of each member that has some beside `at`.
    own_stations: Arc<HashMap<usize, Vec<f64>>>,
    pub nodes: Vec<(usize, Vec<Effect>)>,
    pub links: Vec<(usize, Vec<Effect>)>,
}

impl Sites {
    /// Rising.
    pub fn stations(&self, member: usize) -> &[f64] {
        self.own_stations.get(&member).unwrap_or(&self.at)
    }

    /// The same sites in the same order, at most `members` members at a time.
    pub fn parts(&self, members: usize) -> Vec<Sites> {
        let part = |members: &[usize], nodes: &[(usize, Vec<Effect>)]| Sites {
            members: members.to_vec(),
            member_effects: self.member_effects.clone(),
            at: self.at.clone(),
            own_stations: Arc::clone(&self.own_stations),
            nodes: nodes.to_vec(),
            links: if members.is_empty() { self.links.clone() } else { Vec::new() },
        };
        self.members
            .chunks(members)
            .map(|members| part(members, &[]))
            .chain([part(&[], &self.nodes)])
            .collect()
    }
}

/// The fractions that cut a member into equal parts.
pub fn stations(divisions: usize) -> Result<Vec<f64>> {
    limits::check("stations", divisions, limits::STATIONS)?;
    Ok((0..=divisions).map(|station| station as f64 / divisions as f64).collect())
}

/// The members that `ids` name, in the model's order.
pub(crate) fn find_members(model: &Model, index: &IdIndex, ids: &[Id]) -> Result<Vec<usize>> {
    let mut members = in_order(model, index, ids)?;
    members.sort_unstable();
    if let Some(pair) = members.windows(2).find(|pair| pair[0] == pair[1]) {
        bail!("member `{}` is listed twice", model.members[pair[0]].id);
    }
    Ok(members)
}

/// The members that `ids` name as one path, or each path of the `deck`.
pub(crate) fn find_paths(model: &Model, index: &IdIndex, ids: &[Id]) -> Result<Vec<Vec<usize>>> {
    find_members(model, index, ids)?;
    if !matches!(ids, [only] if **only == *"deck" && index.get(only).is_none()) {
        return Ok(vec![in_order(model, index, ids)?]);
    }
    let present = |path: &DeckPath| -> Vec<usize> {
        path.members.iter().copied().filter(|&own| !model.members[own].is_absent).collect()
    };
    Ok(model.deck.iter().map(present).filter(|path| !path.is_empty()).collect())
}

/// `deck` stands for all of the deck's that are present.
fn in_order(model: &Model, index: &IdIndex, ids: &[Id]) -> Result<Vec<usize>> {
    ensure!(!ids.is_empty(), "the list of members is empty");
    let mut members = Vec::new();
    let deck = || model.deck.iter().flat_map(|path| path.members.iter().copied());
    for id in ids {
        match (&**id, index.get(id)) {
            ("deck", None) if model.deck.is_empty() => bail!("the model has no `deck`"),
            ("deck", None) => members.extend(deck().filter(|&own| !model.members[own].is_absent)),
            ("deck", Some(member)) if deck().any(|other| other != member) => {
                bail!(
                    "`deck` is ambiguous: it is both a member and the whole deck; rename the member"
                )
            }
            _ => {
                let member = index.find(id)?;
                ensure!(
                    !model.members[member].is_absent,
                    "member `{id}` is absent{}",
                    model.when()
                );
                members.push(member);
            }
        }
    }
    ensure!(!members.is_empty(), "the whole `deck` is absent{}", model.when());
    Ok(members)
}

/// Both sides of each step of a member's section.
pub fn beside_steps(model: &Model, member: usize) -> impl Iterator<Item = f64> {
    let steps = model.element(member).section.steps().iter();
    steps.flat_map(|&step| [tidy(step - BEFORE_A_STEP), step]).filter(|&at| at >= 0.0)
}

/// Whether one of the rising `stations` is `at`, but for rounding.
pub fn is_among(stations: &[f64], at: f64) -> bool {
    let next = stations.partition_point(|&own| own < at - ON_A_STEP);
    stations.get(next).is_some_and(|&own| own <= at + ON_A_STEP)
}

/// The rising stations `at`, and any `further` ones that are not among them.
fn joined(at: &[f64], further: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut all = at.to_vec();
    for station in further {
        if !is_among(&all, station) {
            all.insert(all.partition_point(|&own| own < station), station);
        }
    }
    all
}

impl Selection {
    pub fn find(&self, model: &Model) -> Result<Sites> {
        let structure = model.structure;
        let known = || structure.effects().chain(Effect::ON_REQUEST);
        if let Some(effect) = self.effects.iter().find(|&&effect| !known().any(|own| own == effect))
        {
            let known: Vec<_> = known().map(Effect::name).collect();
            bail!("a {} has no effect `{effect}`; it has {}", structure.name(), known.join(", "));
        }
        if let Some(at) = self.at.iter().find(|at| !(0.0..=1.0).contains(*at)) {
            bail!("a station is a fraction from 0 to 1, not {at}");
        }
        let mut at = if self.at.is_empty() { stations(10)? } else { self.at.clone() };
        at.sort_by(f64::total_cmp);
        at.dedup();
        let asked_for = Effect::ON_REQUEST.into_iter().filter(|own| self.effects.contains(own));
        let member_effects: Vec<_> = structure
            .member_effects()
            .filter(|&effect| self.wants(effect))
            .chain(asked_for)
            .collect();
        let links = self.find_links(model)?;
        let mut ids = self.members.clone();
        ids.retain(|id| model.links.iter().all(|link| link.id != *id));
        let members = match (&ids[..], &self.nodes[..]) {
            ([], []) if !member_effects.is_empty() && self.members.is_empty() => {
                model.present_members().collect()
            }
            ([], _) => Vec::new(),
            (ids, _) => {
                ensure!(!member_effects.is_empty(), "none of the effects asked for is a member's");
                find_members(model, &model.member_index()?, ids)?
            }
        };
        limits::check(
            "results of one case",
            members.len() * at.len() * member_effects.len(),
            limits::RECORD_VALUES,
        )?;
        let nodes = self.find_nodes(model)?;
        ensure!(
            !(members.is_empty() && nodes.is_empty() && links.is_empty()),
            "no support has the reactions asked for"
        );
        self.check_sizes(model, &members)?;
        let own = members.iter().filter(|_| self.steps).map(|&own| {
            (own, joined(&at, beside_steps(model, own).chain(brace_stations(model, own))))
        });
        let own_stations = Arc::new(own.filter(|(_, all)| all.len() > at.len()).collect());
        Ok(Sites { members, member_effects, at, own_stations, nodes, links })
    }

    fn check_sizes(&self, model: &Model, members: &[usize]) -> Result<()> {
        let Some(stress) = self.effects.iter().find(|own| own.is_stress()) else { return Ok(()) };
        for &member in members {
            if let Some(run) =
                model.element(member).section.runs().iter().find(|own| !own.properties.has_sizes())
            {
                bail!(
                    "for `{stress}`, section `{}` of member `{}` needs {SIZES}; `--member` can leave it out",
                    run.name,
                    model.members[member].id
                );
            }
        }
        Ok(())
    }

    /// A warning, if these are the usual stations and they miss where stresses are likely to peak.
    pub fn doubt(&self, model: &Model, sites: &Sites) -> Option<String> {
        let is_usual =
            !self.steps && self.at.is_empty() && self.effects.iter().any(|own| own.is_stress());
        let mut members = sites.members.iter().filter(|_| is_usual);
        let member = members.find(|&&own| !model.element(own).section.steps().is_empty())?;
        Some(format!(
            "stresses peak beside steps of section, as in member `{}`, and these stations miss them; add `--steps`",
            model.members[*member].id
        ))
    }

    fn wants(&self, effect: Effect) -> bool {
        self.effects.is_empty() || self.effects.contains(&effect)
    }

    fn find_links(&self, model: &Model) -> Result<Vec<(usize, Vec<Effect>)>> {
        let effects = |link: &Link| {
            link.bearing
                .held()
                .map(|slot| model.structure.joint_forces()[slot])
                .filter(|&own| self.wants(own))
                .collect()
        };
        let is_wanted = |link: &Link| {
            self.members.contains(&link.id) || (self.members.is_empty() && self.nodes.is_empty())
        };
        let mut links: Vec<(usize, Vec<Effect>)> = model
            .present_links()
            .filter(|own| is_wanted(own.1))
            .map(|(index, link)| (index, effects(link)))
            .collect();
        links.retain(|own| !own.1.is_empty());
        for (index, link) in
            model.links.iter().enumerate().filter(|own| self.members.contains(&own.1.id))
        {
            ensure!(
                links.iter().any(|own| own.0 == index),
                "link `{}` has none of the effects asked for{}",
                link.id,
                model.when()
            );
        }
        Ok(links)
    }

    /// Reactions; and displacements, if they are asked for or a node that is named has no reactions.
    fn find_nodes(&self, model: &Model) -> Result<Vec<(usize, Vec<Effect>)>> {
        let (structure, held, present) =
            (model.structure, model.held_freedoms(), model.present_nodes());
        let effects = |node: usize, is_named: bool| {
            let reactions = structure
                .joint_forces()
                .iter()
                .copied()
                .zip(held[node])
                .filter(|&(effect, held)| held && self.wants(effect));
            let by_default = is_named && self.effects.is_empty() && !held[node].contains(&true);
            let displacements = structure
                .freedoms()
                .iter()
                .copied()
                .filter(|freedom| by_default || self.effects.contains(freedom));
            (node, reactions.map(|(effect, _)| effect).chain(displacements).collect::<Vec<_>>())
        };
        if self.nodes.is_empty() {
            let all =
                (0..model.nodes.len()).filter(|&node| present[node] && self.members.is_empty());
            return Ok(all
                .map(|node| effects(node, false))
                .filter(|(_, effects)| !effects.is_empty())
                .collect());
        }
        let index = model.node_index()?;
        let mut nodes = self
            .nodes
            .iter()
            .map(|id| Ok(effects(index.find(id)?, true)))
            .collect::<Result<Vec<_>>>()?;
        for (node, effects) in &nodes {
            let (id, when) = (&model.nodes[*node].id, model.when());
            ensure!(present[*node], "node `{id}` is absent{when}");
            ensure!(!effects.is_empty(), "node `{id}` has none of the effects asked for{when}");
        }
        nodes.sort();
        nodes.dedup();
        Ok(nodes)
    }
}
