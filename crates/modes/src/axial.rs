//! The axial forces of a sum of cases, from a stream's results.

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;
use spandrel_frame::axes::{Axes, Vector, minus};
use spandrel_frame::displacements::Displacements;
use spandrel_frame::loads::LoadCase;
use spandrel_frame::member::{Axial, SAME_POINT, SpanLoad, resultant_before};
use spandrel_frame::results::{ForceCase, Forces};
use spandrel_frame::state::{Arm, AxialForces};
use spandrel_frame::stiffness::Stiffness;
use spandrel_frame::values::{PerFreedom, dot, is_zero, zeros};
use spandrel_frame::{Axis, Effect, History, Model};
use spandrel_stream::records::Stream;
use spandrel_units::Dimension;
use spandrel_units::suggest::listed;

use crate::Sum;

/// An axial force under this share of its case's largest force is rounding error, and would seem to buckle.
const NOISE: f64 = 1e-9;
const MOST_NAMED: usize = 8;

/// At the end of the phase at a position in the `whole` model.
pub fn axial_forces(
    stream: &Stream,
    (whole, phase): (&Model, usize),
    sum: &Sum,
) -> Result<AxialForces> {
    let model = whole.structures()[phase];
    ensure!(
        model.structure.carries(Effect::N),
        "a {} has no axial forces; make the model a space frame",
        model.structure.name()
    );
    let mut records = Vec::new();
    for set in
        stream.required_sets::<Forces>()?.iter().filter(|set| set.header.phase == model.phase)
    {
        for (index, record) in set.items().enumerate() {
            let record = record?;
            record.check().with_context(|| set.place(index))?;
            records.push(record);
        }
    }
    let mut total =
        AxialForces { members: vec![Axial::default(); model.members.len()], arms: Vec::new() };
    for (case, factor) in &sum.terms {
        let own: Vec<_> = records.iter().filter(|own| own.name == case.name).collect();
        let mut add = || {
            ensure!(
                !own.is_empty(),
                "it has no forces{}; run `displace` and `forces` after `loads`",
                model.when()
            );
            let digest = case.digest();
            ensure!(
                own.iter().flat_map(|own| &own.digest).all(|own| *own == digest),
                "its forces are of other loads than the stream's; run `displace` and `forces` again"
            );
            let noise = NOISE * largest_force(model, case, &own);
            add_members(&mut total.members, model, (case, *factor), &own, noise)?;
            let arms =
                [link_arms(model, &own)?, offset_arms(stream, (whole, phase), case)?].concat();
            total.arms.extend(
                arms.into_iter()
                    .filter(|own| own.pull.abs() > noise)
                    .map(|own| Arm { pull: factor * own.pull, ..own }),
            );
            anyhow::Ok(())
        };
        add().with_context(|| format!("case `{}`", case.name))?;
    }
    Ok(total)
}

/// A warning, if members are pushed that cannot show their own buckling.
pub fn doubt_of_bars(model: &Model, forces: &AxialForces) -> Option<String> {
    let is_unseen = |&member: &usize| {
        let element = model.element(member);
        let mut planes = [element.section].into_iter().chain(element.section.lateral());
        planes.any(|own| own.rigidities(0.5)[1] == 0.0)
            && forces.members[member].at(element.length / 2.0) < 0.0
    };
    let ids =
        Vec::from_iter(model.present_members().filter(is_unseen).map(|own| &model.members[own].id));
    (!ids.is_empty()).then(|| {
        format!("the buckling factors leave out the bars that are pushed but have no `EI`, and so cannot bow: {}", listed(&ids, MOST_NAMED))
    })
}

fn largest_force(model: &Model, case: &LoadCase, records: &[&ForceCase]) -> f64 {
    let results = records.iter().flat_map(|own| &own.members).flat_map(|own| &own.effects);
    let found = results.filter(|own| own.0.dimension() == Dimension::FORCE).flat_map(|own| own.1);
    let given = case
        .members
        .iter()
        .flat_map(|own| &own.fixed_end)
        .chain(case.joints.iter().map(|own| &own.values));
    found
        .chain(given.flat_map(|own| &own[..model.structure.dimensions()]))
        .fold(0.0, |most, own| own.abs().max(most))
}

fn add_members(
    totals: &mut [Axial],
    model: &Model,
    (case, factor): (&LoadCase, f64),
    records: &[&ForceCase],
    noise: f64,
) -> Result<()> {
    let results = records.iter().flat_map(|own| &own.members);
    let known: HashMap<_, _> = results
        .filter_map(|own| {
            Some((&own.member, (*own.at.first()?, *own.effects.get(&Effect::N)?.first()?)))
        })
        .collect();
    let loaded: HashMap<_, _> =
        case.members.iter().map(|own| (own.member, &own.loads[..])).collect();
    for member in model.present_members() {
        let (id, loads, length) = (
            &model.members[member].id,
            loaded.get(&member).copied().unwrap_or_default(),
            model.element(member).length,
        );
        let &(at, force) = known.get(id).with_context(|| {
            format!("there is no N of member `{id}`; run `forces` without narrowing it")
        })?;
        ensure!(
            !loads.iter().any(
                |own| matches!(own, SpanLoad::FixedEnd { forces } if forces[0] + forces[3] != 0.0)
            ),
            "its `fixed-end` load along member `{id}` does not say where N changes"
        );
        let reach = length * (at + if at == 1.0 { -SAME_POINT } else { SAME_POINT });
        let start = force + resultant_before(loads, reach, at * length).along;
        totals[member].start += if start.abs() > noise { factor * start } else { 0.0 };
        totals[member].loads.extend(loads.iter().filter_map(|own| along(own, factor)));
    }
    Ok(())
}

/// The part of a load that acts along its member, times a factor.
fn along(load: &SpanLoad, factor: f64) -> Option<SpanLoad> {
    match *load {
        SpanLoad::Point { x, along, .. } if along != 0.0 => {
            Some(SpanLoad::Point { x, along: factor * along, across: 0.0 })
        }
        SpanLoad::Distributed { start, end, ref along, .. } if !is_zero(along) => {
            Some(SpanLoad::Distributed {
                start,
                end,
                along: along.iter().map(|own| factor * own).collect(),
                across: Vec::new(),
            })
        }
        _ => None,
    }
}

/// `forces` are what its tip puts on whatever it holds, in global axes.
fn arm(model: &Model, node: usize, arm: Vector, forces: &[f64]) -> Option<Arm> {
    let force = [Axis::X, Axis::Y, Axis::Z]
        .map(|axis| model.structure.shift_along(axis).map_or(0.0, |slot| forces[slot]));
    (!is_zero(&arm)).then(|| Arm { node, arm, pull: -dot(&force, &arm) / dot(&arm, &arm).sqrt() })
}

fn link_arms(model: &Model, records: &[&ForceCase]) -> Result<Vec<Arm>> {
    let results = records.iter().flat_map(|own| &own.links);
    let known: HashMap<_, _> = results
        .flat_map(|own| {
            own.effects.iter().map(move |(&effect, &value)| ((&own.member, effect), value))
        })
        .collect();
    let (structure, mut arms) = (model.structure, Vec::new());
    for (_, link) in model.present_links() {
        let mut forces: PerFreedom = zeros(structure.size());
        for (slot, effect) in link
            .bearing
            .held()
            .map(|slot| (slot, structure.joint_forces()[slot]))
            .filter(|own| !own.1.is_moment())
        {
            forces[slot] = *known.get(&(&link.id, effect)).with_context(|| {
                format!(
                    "there is no {effect} of link `{}`; run `forces` without narrowing it",
                    link.id
                )
            })?;
        }
        let [from, to] = link.nodes.map(|node| model.nodes[node].place());
        arms.extend(arm(
            model,
            link.nodes[0],
            minus(to, from),
            &Axes::turned(link.bearing.angle).to_global(structure, [0.0; 3], &forces),
        ));
    }
    Ok(arms)
}

/// An offset may lie across its member, so its force takes the whole solution.
fn offset_arms(
    stream: &Stream,
    (whole, phase): (&Model, usize),
    case: &LoadCase,
) -> Result<Vec<Arm>> {
    let model = whole.structures()[phase];
    let members: Vec<_> = model
        .present_members()
        .filter(|&own| !is_zero(model.element(own).arms.as_flattened()))
        .collect();
    if members.is_empty() {
        return Ok(Vec::new());
    }
    let (sets, stiffness) =
        (stream.required_sets::<Displacements>()?, Stiffness::with_model(stream)?.2);
    let mut solved = sets.iter().filter(|set| !set.is_working_data()).flat_map(|set| set.items());
    let solved = solved.find(|own| own.as_ref().map_or(true, |own| own.name == case.name));
    let history = History::recover(
        (whole, &stiffness),
        case,
        solved.context("it has no displacements, which offsets need")??,
        phase,
    )?;
    let mut arms = Vec::new();
    for (part, &member) in
        history.parts.iter().flat_map(|part| members.iter().map(move |own| (part, own)))
    {
        let element = model.element(member);
        let ends = model.members[member]
            .nodes
            .into_iter()
            .zip(element.arms)
            .zip(element.ends_to_global(&part.end_forces[member]));
        arms.extend(ends.filter_map(|((node, own), forces)| arm(model, node, own, &forces)));
    }
    Ok(arms)
}
