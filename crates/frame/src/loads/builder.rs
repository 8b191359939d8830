//! Gathering loads into a case, and refusing those that the structure cannot take.

use std::collections::BTreeMap;
use std::ops::Add;

use anyhow::{Context, Result, bail, ensure};
use spandrel_input::Id;
use spandrel_units::number::tidy;

use super::{AtNode, LoadCase, LoadedMember};
use crate::freedoms::idle_motions;
use crate::member::{Part, SpanLoad};
use crate::section::Cut;
use crate::values::{Ends, Interval, Parts, PerFreedom, add, is_zero, zeros};
use crate::{Axis, Effect, Model};

/// A load this far past a member's end, as a fraction of its length, is on the end.
const ON_THE_END: f64 = 1e-9;

pub struct CaseBuilder<'a> {
    model: &'a Model,
    joints: BTreeMap<usize, PerFreedom>,
    settlements: BTreeMap<usize, PerFreedom>,
    pub(super) members: BTreeMap<usize, Vec<SpanLoad>>,
    self_weight: Vec<[usize; 2]>,
}

impl<'a> CaseBuilder<'a> {
    pub fn new(model: &'a Model) -> Self {
        CaseBuilder {
            model,
            joints: BTreeMap::new(),
            settlements: BTreeMap::new(),
            members: BTreeMap::new(),
            self_weight: Vec::new(),
        }
    }

    /// A force or a moment in global axes.
    pub fn joint(&mut self, node: usize, force: Effect, load: f64) -> Result<()> {
        let structure = self.model.structure;
        let slot = structure.slot(force, structure.joint_forces())?;
        self.joints.entry(node).or_insert(zeros(structure.size()))[slot] += load;
        Ok(())
    }

    pub fn settle(&mut self, node: usize, freedom: Effect, displacement: f64) -> Result<()> {
        let (id, structure) = (&self.model.nodes[node].id, self.model.structure);
        let slot = structure.slot(freedom, structure.freedoms())?;
        let is_fixed =
            self.model.supports.iter().any(|support| support.node == node && support.fixed[slot]);
        ensure!(
            is_fixed,
            "node `{id}` is not fixed in `{freedom}`{}, and only a fixed freedom can settle",
            self.model.when()
        );
        self.settlements.entry(node).or_insert(zeros(structure.size()))[slot] += displacement;
        Ok(())
    }

    /// A load in member axes.
    pub fn span(&mut self, member: usize, mut load: SpanLoad) -> Result<()> {
        let (element, id) = (self.model.element(member), &self.model.members[member].id);
        ensure!(
            !self.model.members[member].is_absent,
            "member `{id}` is absent{}",
            self.model.when()
        );
        let length = element.length;
        let on_member = |key: &str, x: &mut f64| {
            let is_on = (-ON_THE_END * length..=(1.0 + ON_THE_END) * length).contains(x);
            ensure!(
                is_on,
                "the load is off member `{id}`: `{key}` is {x}, and its length is {}",
                tidy(length)
            );
            *x = if *x > (1.0 - ON_THE_END / 100.0) * length { length } else { x.max(0.0) };
            Ok(())
        };
        let (plane, own) = match &mut load {
            SpanLoad::Lateral(own) => (element.plane(1), &mut **own),
            own => (element.plane(0), own),
        };
        match own {
            SpanLoad::Point { x, .. } | SpanLoad::Moment { x, .. } => on_member("x", x)?,
            SpanLoad::Distributed { start, end, .. } => {
                on_member("start", start)?;
                on_member("end", end)?;
                ensure!(
                    start < end,
                    "on member `{id}`, `start` ({start}) must be before `end` ({end})"
                );
            }
            SpanLoad::FixedEnd { .. } => {}
            imposed => plane.check_imposed(imposed).with_context(|| format!("member `{id}`"))?,
        }
        self.members.entry(member).or_default().push(load);
        Ok(())
    }

    /// An upward force.
    pub fn vertical_point(&mut self, member: usize, x: f64, force: f64) -> Result<()> {
        SpanLoad::point(x, self.model.element(member).upward().times(force))
            .try_for_each(|load| self.span(member, load))
    }

    /// Gives the loads on a member to a simply supported stringer over it, and so to its nodes.
    pub(super) fn through_stringer(&mut self, member: usize, loaded: CaseBuilder) {
        let (element, size) = (self.model.element(member), self.model.structure.size());
        let mut ends: Ends = zeros(2 * size);
        for load in loaded.members.into_values().flatten() {
            let (first, own) = load.lateral().map_or((0, &load), |own| (3, own));
            for (slot, shares) in
                [first, first + 1].into_iter().zip(own.by_lever_rule(element.length))
            {
                (0..2).for_each(|end| ends[end * size + slot] += shares[end]);
            }
        }
        for (end, node) in self.model.members[member].nodes.into_iter().enumerate() {
            add(
                self.joints.entry(node).or_insert(zeros(size)),
                &element.to_global(&ends[end * size..]),
                1.0,
            );
        }
    }

    /// An upward load per length of member, as a polynomial in the fraction of its `extent`.
    pub fn vertical_distributed(
        &mut self,
        member: usize,
        extent: Interval,
        polynomial: &[f64],
    ) -> Result<()> {
        self.distributed(member, extent, self.model.element(member).upward(), polynomial)
    }

    /// Like `vertical_distributed`, in a `direction` given along and across the member.
    pub fn distributed(
        &mut self,
        member: usize,
        Interval { start, end }: Interval,
        direction: Parts,
        polynomial: &[f64],
    ) -> Result<()> {
        let [along, across, lateral]: [Vec<f64>; 3] =
            [direction.along, direction.across, direction.lateral].map(|part| {
                polynomial.iter().filter(|_| part != 0.0).map(|term| term * part).collect()
            });
        if !lateral.is_empty() {
            self.span(
                member,
                SpanLoad::Distributed { start, end, along: Vec::new(), across: lateral }.sideways(),
            )?;
        }
        self.span(member, SpanLoad::Distributed { start, end, along, across })
    }

    /// The weight of some `parts` of a member. What has none weighs nothing.
    pub fn self_weight(&mut self, member: usize, parts: &[Part]) -> Result<()> {
        let element = self.model.element(member);
        let weight = |t: f64| {
            parts
                .iter()
                .filter_map(|&part| weight_of(part, element.section.cut(t)))
                .reduce(f64::add)
        };
        let count = |own: &Self| own.members.get(&member).map_or(0, Vec::len);
        let before = count(self);
        for run in element.section.knots().windows(2) {
            let Some(weight) = weight_polynomial(weight, run[0], run[1]) else { continue };
            let downward: Vec<f64> = weight.iter().map(|term| -term).collect();
            self.vertical_distributed(
                member,
                Interval::new(run[0] * element.length, run[1] * element.length),
                &downward,
            )?;
        }
        self.self_weight.extend((before..count(self)).map(|own| [member, own]));
        Ok(())
    }

    pub fn finish(self, name: impl Into<Id>) -> Result<LoadCase> {
        self.check_present()?;
        self.check_along()?;
        self.check_idle()?;
        let model = self.model;
        let at_nodes = |values: BTreeMap<_, _>| {
            values.into_iter().map(|(node, values)| AtNode { node, values }).collect()
        };
        let members =
            self.members.into_iter().map(|(member, loads)| LoadedMember::new(model, member, loads));
        let (joints, settlements) = (at_nodes(self.joints), at_nodes(self.settlements));
        Ok(LoadCase {
            name: name.into(),
            class: None,
            joints,
            settlements,
            members: members.collect(),
            phase: model.phase.clone(),
            later: Vec::new(),
            self_weight: Some(self.self_weight),
        })
    }

    fn check_present(&self) -> Result<()> {
        let present = self.model.phase.as_ref().map(|_| self.model.present_nodes());
        match self.joints.keys().find(|&&node| present.as_ref().is_some_and(|own| !own[node])) {
            Some(&node) => {
                bail!("node `{}` is absent{}", self.model.nodes[node].id, self.model.when())
            }
            None => Ok(()),
        }
    }

    /// Refuses what would stretch a beam without area, or twist a member without torsional stiffness.
    fn check_along(&self) -> Result<()> {
        let model = self.model;
        let loaded = self.members.iter().filter(|(_, loads)| {
            loads.iter().any(|own| own.acts_along(model.structure.carries(Effect::N)))
        });
        let mut loaded = loaded.map(|(&member, _)| member);
        if let Some(member) = model.member_without_area() {
            let along = model.structure.shift_along(Axis::X);
            let mut at_joints = self.joints.values().chain(self.settlements.values());
            ensure!(
                loaded.next().is_none()
                    && at_joints.all(|values| along.is_none_or(|slot| values[slot] == 0.0)),
                "a load acts along the beam, so section `{}` needs `EA`, or `E` with `A`",
                model.sections[member.section].0
            );
        }
        let twists = |loads: &[SpanLoad]| {
            loads.iter().filter_map(SpanLoad::lateral).any(|own| own.acts_along(false))
        };
        let twisted = self.members.iter().filter(|own| twists(own.1)).map(|own| (*own.0, 1));
        if let Some((member, _)) = loaded
            .map(|own| (own, 0))
            .chain(twisted)
            .find(|&(own, plane)| !model.element(own).takes_along(plane))
        {
            bail!(
                "member `{}` has no torsional stiffness, or is free to twist, so it cannot take a torque",
                model.members[member].id
            );
        }
        Ok(())
    }

    fn check_idle(&self) -> Result<()> {
        let (model, freedoms) = (self.model, self.model.structure.freedoms());
        let moments = |load: &PerFreedom| -> PerFreedom {
            load.iter()
                .zip(freedoms)
                .map(|(&own, freedom)| if freedom.is_rotation() { own } else { 0.0 })
                .collect()
        };
        if self.joints.values().all(|load| is_zero(&moments(load))) {
            return Ok(());
        }
        let idle = idle_motions(model);
        let Some((&node, _)) =
            self.joints.iter().find(|(node, load)| idle[**node].is_loaded_by(&moments(load)))
        else {
            return Ok(());
        };
        let why = match freedoms.iter().filter(|own| own.is_rotation()).collect::<Vec<_>>()[..] {
            [only] => format!("every member is hinged there, so nothing resists `{only}`"),
            _ => "its members are hinged or have no torsional stiffness, so nothing resists that turn".into(),
        };
        bail!("node `{}` cannot take the moment: {why}", model.nodes[node].id)
    }
}

/// Per length, if it has any.
pub(super) fn weight_of(part: Part, cut: Cut) -> Option<f64> {
    match part {
        Part::Girder => cut.weight(),
        Part::Slab => cut.slab_weight(),
    }
}

/// The weight between two knots, as a polynomial in the fraction of that run. Sizes are at most
/// parabolic, so an area is at most quartic and five samples give it exactly.
fn weight_polynomial(
    weight: impl Fn(f64) -> Option<f64>,
    start: f64,
    end: f64,
) -> Option<Vec<f64>> {
    const SAMPLES: [f64; 5] = [0.0625, 0.25, 0.5, 0.75, 0.9375];
    let sample = |u: &f64| weight(start + u * (end - start));
    let mut terms: Vec<f64> = SAMPLES.iter().map(sample).collect::<Option<_>>()?;
    let noise = 1e-12 * terms.iter().fold(0.0, |most: f64, term| most.max(*term));
    // Newton's divided differences, then his form multiplied out.
    for order in 1..5 {
        for index in (order..5).rev() {
            terms[index] =
                (terms[index] - terms[index - 1]) / (SAMPLES[index] - SAMPLES[index - order]);
        }
    }
    while terms.len() > 1 && terms.last().is_some_and(|term| term.abs() <= noise) {
        terms.pop();
    }
    for order in (0..terms.len() - 1).rev() {
        for index in order..terms.len() - 1 {
            terms[index] -= SAMPLES[order] * terms[index + 1];
        }
    }
    Some(terms)
}
