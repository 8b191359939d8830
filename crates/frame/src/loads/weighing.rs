//! What `self-weight` weighs, so that nothing is weighed twice or forgotten.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail};
use foldhash::HashMap;
use spandrel_input::Id;
use spandrel_units::suggest::listed;

use super::builder::{CaseBuilder, weight_of};
use crate::Model;
use crate::member::{Part, SpanLoad};

const MOST_NAMED: usize = 12;

/// A part of a member, and the case that weighs it.
pub struct Weighed {
    pub member: usize,
    pub part: Part,
    pub case: Id,
}

/// The parts of each member that have their own weight to give.
pub(super) fn parts_by_member(model: &Model) -> Vec<Vec<Part>> {
    // The girders of a grid carry all its slab between them, and the cross members would weigh it again.
    let mut carries_slab =
        vec![!model.structure.has_surface() || model.deck.is_empty(); model.members.len()];
    model
        .deck
        .iter()
        .flat_map(|path| &path.members)
        .for_each(|&member| carries_slab[member] = true);
    let parts = |(member, carries_slab): (usize, bool)| {
        let section = model.element(member).section;
        let has = [!section.properties().is_slab_alone(), carries_slab && section.has_slab()];
        Part::BOTH.into_iter().filter(|&part| has[part as usize]).collect()
    };
    carries_slab.into_iter().enumerate().map(parts).collect()
}

/// The sections of a member in which a part is there, and whether it has a weight in each.
pub(super) fn weights(
    model: &Model,
    member: usize,
    part: Part,
) -> impl Iterator<Item = (&Id, bool)> {
    let section = model.element(member).section;
    let runs = section
        .runs()
        .iter()
        .filter(move |run| part == Part::Girder || run.properties.slab.is_some());
    runs.map(move |run| {
        (
            &run.name,
            weight_of(part, section.cut((run.extent.start + run.extent.end) / 2.0)).is_some(),
        )
    })
}

/// The loads that `self-weight` would put on each member that is present.
pub fn section_weights(model: &Model) -> Result<BTreeMap<usize, Vec<SpanLoad>>> {
    let (parts, mut case) = (parts_by_member(model), CaseBuilder::new(model));
    model.present_members().try_for_each(|member| case.self_weight(member, &parts[member]))?;
    Ok(case.members)
}

/// The sections in use that have all their weight, and those that lack some.
pub fn sections_by_weight(model: &Model) -> (Vec<&Id>, Vec<&Id>) {
    let parts = parts_by_member(model);
    let all = model
        .present_members()
        .flat_map(|own| parts[own].iter().flat_map(move |&part| weights(model, own, part)));
    let all: BTreeSet<_> = all.collect();
    [true, false]
        .map(|wanted| all.iter().filter(|own| own.1 == wanted).map(|own| own.0).collect())
        .into()
}

/// On a model with phases, refuses a part that is weighed twice, and warns of those that are left.
pub fn check_weighing(model: &Model, all: &[Weighed]) -> Result<Vec<String>> {
    if model.phases.is_empty() || all.is_empty() {
        return Ok(Vec::new());
    }
    let mut cases = HashMap::default();
    for Weighed { member, part, case } in all {
        if let Some(first) = cases.insert((*member, *part), case) {
            bail!(
                "case `{case}`: the {} of member `{}` is weighed twice, first in case `{first}`; \
                 `self-weight` takes a `part` and a `member`",
                part.name(),
                model.members[*member].id
            );
        }
    }
    let parts = parts_by_member(model);
    let warning = |part: Part| {
        let is_left = |&member: &usize| {
            parts[member].contains(&part)
                && !cases.contains_key(&(member, part))
                && weights(model, member, part).any(|(_, has_weight)| has_weight)
        };
        let left: Vec<_> = model
            .last()
            .present_members()
            .filter(is_left)
            .map(|own| &model.members[own].id)
            .collect();
        let noun = if left.len() == 1 { "member" } else { "members" };
        (!left.is_empty()).then(|| {
            format!(
                "no `self-weight` weighs the {} of {noun} {}",
                part.name(),
                listed(&left, MOST_NAMED)
            )
        })
    };
    Ok(Part::BOTH.into_iter().filter_map(warning).collect())
}
