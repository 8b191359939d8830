//! A model that is one girder of a bridge: a level row of spans.

use anyhow::{Result, bail, ensure};
use spandrel_input::limits;
use spandrel_units::number::tidy;

use super::parts::Model;
use crate::Effect;
use crate::section::{Action, ON_A_STEP};

const NEEDED: &str = "it needs a line girder, as `beam` makes";

pub struct LineGirder<'a> {
    pub model: &'a Model,
    /// From left to right.
    pub spans: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub member: usize,
    /// From the girder's left end.
    pub start: f64,
    pub length: f64,
    /// Whether the finished girder carries moment through each end.
    pub is_continuous: [bool; 2],
}

impl<'a> LineGirder<'a> {
    pub fn of(model: &'a Model) -> Result<Self> {
        check_phases(model)?;
        let last = model.last();
        let ([path], false) = (&last.deck[..], model.structure.has_surface()) else {
            bail!("{NEEDED}: a frame with a `deck`");
        };
        ensure!(
            model.is_plain(),
            "{NEEDED}, without `links`, `stringers`, turned supports, `releases` or `offsets`"
        );
        if let Some(other) = (0..last.members.len()).find(|own| !path.members.contains(own)) {
            bail!("{NEEDED}, but member `{}` is not of the `deck`", last.members[other].id);
        }
        let (held, structure) = (last.held_freedoms(), last.structure);
        if let Some(&node) = path.nodes.iter().find(|&&node| !held[node][structure.vertical()]) {
            bail!(
                "{NEEDED}, each member a span, but node `{}` has no support; runs change the section within a span",
                last.nodes[node].id
            );
        }
        let mut members = path.members.clone();
        members.sort_by(|&one, &other| left_end(last, one).total_cmp(&left_end(last, other)));
        let turning = structure.slot(Effect::Rz, structure.freedoms())?;
        let mut spans = Vec::new();
        for (index, &member) in members.iter().enumerate() {
            let (own, length) = (&last.members[member], last.element(member).length);
            let [from, to] = own.nodes.map(|node| &last.nodes[node]);
            let is_level = (to.y - from.y).abs() <= ON_A_STEP * length;
            ensure!(
                is_level && from.x < to.x,
                "{NEEDED}, but member `{}` is not level and drawn left to right",
                own.id
            );
            let neighbours = [index.checked_sub(1), Some(index + 1)].map(|own| members.get(own?));
            let is_continuous = [0, 1].map(|end| {
                let is_joined =
                    neighbours[end].is_some_and(|&other| !last.members[other].hinges[1 - end]);
                !own.hinges[end] && (is_joined || held[own.nodes[end]][turning])
            });
            spans.push(Span {
                member,
                start: from.x - left_end(last, members[0]),
                length,
                is_continuous,
            });
        }
        Ok(LineGirder { model, spans })
    }

    pub fn is_continuous(&self) -> bool {
        self.spans.iter().any(|span| span.is_continuous.contains(&true))
    }
}

fn left_end(model: &Model, member: usize) -> f64 {
    model.nodes[model.members[member].nodes[0]].x
}

/// Each case must then be wholly on the section of its own phase.
fn check_phases(model: &Model) -> Result<()> {
    for changes in model.phases.iter().map(|phase| &phase.changes) {
        ensure!(changes.added.is_empty(), "{NEEDED}, but phase `{}` has `add`", changes.name);
        ensure!(
            changes.supports.is_empty(),
            "{NEEDED}, but phase `{}` changes `supports`",
            changes.name
        );
    }
    if let Some(last) = model.phases.last().filter(|_| model.has_slabs()) {
        let is_short = last.changes.action == Some(Action::ShortTerm);
        ensure!(
            is_short,
            "traffic runs on the last phase, `{}`, so its `slab` must be `short-term`",
            last.changes.name
        );
    }
    Ok(())
}

/// The fractions of a member at which its braces stand, counted from one `end`, which comes first. They stop at
/// the other end, or at a section without `bracing`.
pub fn braces(model: &Model, member: usize, end: usize) -> impl Iterator<Item = f64> {
    let (element, way) = (model.element(member), [1.0, -1.0][end]);
    let next = move |&last: &f64| {
        let ahead = Some(last + 2.0 * way * ON_A_STEP).filter(|own| (0.0..1.0).contains(own))?;
        let spacing = element.section.cut(ahead).properties.bracing? / element.length;
        Some((last + way * spacing).clamp(0.0, 1.0))
    };
    std::iter::successors(Some(end as f64), next).take(limits::STATIONS)
}

/// Each brace in the half of the span that it is counted from.
pub fn brace_stations(model: &Model, member: usize) -> impl Iterator<Item = f64> {
    [0, 1].into_iter().flat_map(move |end| {
        let is_near = move |at: &f64| (at - end as f64).abs() <= 0.5 + ON_A_STEP;
        braces(model, member, end).skip(1).take_while(is_near).map(tidy)
    })
}
