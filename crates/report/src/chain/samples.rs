//! Sampling a solved case finely enough to draw: both sides of each jump, and each peak.

use std::collections::HashMap;

use anyhow::Result;
use spandrel_frame::History;
use spandrel_frame::loads::{LoadCase, LoadedMember};
use spandrel_frame::member::SpanLoad;
use spandrel_frame::stiffness::Stiffness;
use spandrel_frame::values::{Parts, PerFreedom};
use spandrel_frame::{Effect, Interval, Model, Place};

use super::subject::Subject;
use crate::structure::shape::Bent;
use crate::structure::{Field, Fields, Projection, Sample, Trail};

/// The share of a member by which a sample stands off a jump.
const BESIDE: f64 = 1e-8;

/// A settlement may strain nothing, and then its forces are rounding errors of about this.
pub fn settling_force(stiffness: &Stiffness, case: &LoadCase) -> f64 {
    let largest = |values: &mut dyn Iterator<Item = f64>| values.map(f64::abs).fold(0.0, f64::max);
    largest(&mut case.parts().flat_map(|part| &part.settlements).flat_map(|own| own.values))
        * largest(&mut stiffness.coupling.value.iter().copied())
        * 1e-3
}

/// Even steps, and both sides of each place where the section steps or a load starts or stops.
fn fractions<'l>(
    model: &Model,
    member: usize,
    loads: impl Iterator<Item = &'l SpanLoad>,
) -> Vec<f64> {
    let (divisions, element) =
        (if model.members.len() <= 100 { 40 } else { 10 }, model.element(member));
    let of_loads =
        loads.filter_map(SpanLoad::extent).flat_map(Interval::ends).map(|x| x / element.length);
    let breaks = of_loads.chain(element.section.steps().iter().copied());
    let beside =
        breaks.filter(|at| (BESIDE..=1.0 - BESIDE).contains(at)).flat_map(|at| [at - BESIDE, at]);
    sorted(
        (0..=divisions).map(|step| f64::from(step) / f64::from(divisions)).chain(beside).collect(),
    )
}

fn sorted(mut fractions: Vec<f64>) -> Vec<f64> {
    fractions.sort_by(f64::total_cmp);
    fractions.dedup_by(|next, one| *next - *one < BESIDE / 10.0);
    fractions
}

/// Adds the vertex of the parabola through each peak of the `curves` and its neighbours.
fn with_peaks(at: Vec<f64>, curves: impl Fn(&[f64]) -> Vec<Vec<f64>>) -> Vec<f64> {
    let mut all = at.clone();
    for values in curves(&at) {
        let mut points: Vec<(f64, f64)> = at.iter().copied().zip(values).collect();
        points.dedup_by(|next, one| next.0 - one.0 < 2.0 * BESIDE);
        for (index, three) in points.windows(3).enumerate() {
            let slope = |first: usize| {
                (three[first + 1].1 - three[first].1) / (three[first + 1].0 - three[first].0)
            };
            let [before, after] = [0, 1].map(|first| (three[first].0 + three[first + 1].0) / 2.0);
            let vertex = before + (after - before) * slope(0) / (slope(0) - slope(1));
            let start = if index == 0 { 0.0 } else { before };
            let end = if index + 3 == points.len() { 1.0 } else { after };
            all.extend((start < vertex && vertex < end).then_some(vertex));
        }
    }
    sorted(all)
}

/// The usual effects on every member, and the others on the members where they are `recorded`.
pub fn of_history(history: &History, recorded: &Fields) -> Result<Fields> {
    let (model, mut fields) = (history.model, Fields::default());
    for index in model.present_members() {
        let id = &model.members[index].id;
        let on_request = Effect::ON_REQUEST.into_iter().filter(|&effect| recorded.has(effect, id));
        let effects: Vec<_> = model.structure.member_effects().chain(on_request).collect();
        let curves = |at: &[f64]| history.values(index, &effects, at);
        let loads = history.parts.iter().flat_map(|part| part.loads(index));
        let at = match history.is_known_inside(index) {
            true => with_peaks(fractions(model, index, loads), curves),
            false => vec![0.0, 1.0],
        };
        for (&effect, values) in effects.iter().zip(curves(&at)) {
            let sample = |(&at, value): (&f64, f64)| Sample { at, values: [value; 2], record: 0 };
            let samples = at.iter().zip(values).map(sample).collect();
            let field: &mut Field = fields.by_effect.entry(effect).or_default();
            field.trails.push(Trail { member: id.clone(), samples });
        }
    }
    for support in &model.supports {
        let place = Place::Node { node: model.nodes[support.node].id.clone() };
        for slot in support.held() {
            let reaction = history.reaction(support.node)[slot];
            fields.add(&place, model.structure.joint_forces()[slot], [reaction; 2], 0)?;
        }
    }
    for (index, link) in model.present_links() {
        let (place, forces) = (Place::Link { member: link.id.clone() }, history.link_forces(index));
        for slot in link.bearing.held() {
            fields.add(&place, model.structure.joint_forces()[slot], [forces[slot]; 2], 0)?;
        }
    }
    Ok(fields)
}

/// Whether the recorded results are the history's. Those of a swapped stage may not be, and then they rule.
pub fn agrees(subject: &Subject, history: &History, recorded: &Fields) -> bool {
    let outline = &subject.outline;
    recorded.by_effect.iter().all(|(effect, field)| {
        let slack = 1e-6 * field.size() + 1e-9;
        let is_near = |sample: &Sample, value: f64| (sample.values[0] - value).abs() <= slack;
        let is_of_members =
            effect.is_on_request() || outline.structure.member_effects().any(|own| own == *effect);
        let on_member = |trail: &Trail| {
            let Some(member) = outline.member(&trail.member).filter(|_| is_of_members) else {
                return false;
            };
            let at: Vec<f64> = trail.samples.iter().map(|sample| sample.at).collect();
            let values = history.values(member, &[*effect], &at).swap_remove(0);
            trail.samples.iter().zip(values).all(|(sample, value)| is_near(sample, value))
        };
        let reaction = outline.structure.joint_forces().iter().position(|own| own == effect);
        let at_spot = |(place, sample): &(Place, Sample)| {
            let forces = match place {
                Place::Node { node } => outline.node(node).map(|own| history.reaction(own)),
                _ => outline.link(&place.key().0).map(|own| history.link_forces(own)),
            };
            forces.zip(reaction).is_none_or(|(forces, slot)| is_near(sample, forces[slot]))
        };
        field.trails.iter().all(on_member) && field.spots.iter().all(at_spot)
    })
}

/// What a case does in one phase: the structure, its joints' displacements, and its loads if they are known.
pub struct Movement<'a> {
    pub model: &'a Model,
    pub joints: &'a [PerFreedom],
    pub loads: Option<&'a [LoadedMember]>,
}

/// Each member's displacements under all the `parts`, and whether any is left straight for want of its loads.
pub fn shape(model: &Model, parts: &[Movement]) -> (Vec<Bent>, bool) {
    let by_member: Vec<Option<HashMap<_, _>>> = parts
        .iter()
        .map(|part| Some(part.loads?.iter().map(|own| (own.member, &own.loads[..])).collect()))
        .collect();
    let (mut members, mut any_straight) = (Vec::new(), false);
    for index in model.present_members() {
        let is_known =
            |own: &&[SpanLoad]| !own.iter().any(|load| matches!(load, SpanLoad::FixedEnd { .. }));
        let of_part = |all: &Option<HashMap<_, _>>| {
            Some(all.as_ref()?.get(&index).copied().unwrap_or_default()).filter(is_known)
        };
        let known: Option<Vec<&[SpanLoad]>> = by_member.iter().map(of_part).collect();
        any_straight |= known.is_none();
        let moved = |at: &[f64]| {
            let mut total = vec![Parts::default(); at.len()];
            for (position, part) in
                parts.iter().enumerate().filter(|(_, own)| !own.model.members[index].is_absent)
            {
                let element = part.model.element(index);
                let ends = element
                    .ends_to_local(model.members[index].nodes.map(|node| &part.joints[node][..]));
                let loads = known.as_ref().map_or(&[][..], |all| all[position]);
                for (total, own) in total.iter_mut().zip(element.displacements(&ends, loads, at)) {
                    *total = total.plus(own);
                }
            }
            total
        };
        let element = model.element(index);
        let at = match &known {
            Some(loads) => {
                with_peaks(fractions(model, index, loads.iter().copied().flatten()), |at| {
                    vec![moved(at).iter().map(|own| own.dot(element.upward())).collect()]
                })
            }
            None => vec![0.0, 1.0],
        };
        let on_page =
            |parts| Projection::of(model.structure).vector(&element.parts_to_global(parts));
        members
            .push((index, at.iter().copied().zip(moved(&at).into_iter().map(on_page)).collect()));
    }
    (members, any_straight)
}
