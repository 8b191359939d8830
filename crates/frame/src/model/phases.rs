//! The structure of each phase, from the model and what each changes.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use spandrel_input::{IdIndex, limits};

use super::parts::{Changes, Model, Phase, Support};
use crate::section::Action;

pub const USUAL_CREEP: f64 = 3.0;
const MOST_PHASES: usize = 1_000;

impl Changes {
    /// An unpropped pour, then sustained load, then traffic.
    pub fn usual(creep: f64) -> Vec<Changes> {
        let phases = [
            ("girder", Action::None),
            ("sustained", Action::LongTerm(creep)),
            ("service", Action::ShortTerm),
        ];
        phases
            .map(|(name, action)| Changes {
                name: name.into(),
                action: Some(action),
                ..Changes::default()
            })
            .into()
    }

    fn has_slabs_acting(&self) -> bool {
        self.action.is_some_and(|action| action != Action::None)
    }
}

impl Model {
    pub fn has_slabs(&self) -> bool {
        self.members.iter().any(|member| self.sections[member.section].1.has_slab())
    }

    /// This model, built in those phases.
    pub fn in_phases(self, all: Vec<Changes>) -> Result<Model> {
        limits::check("phases", all.len(), MOST_PHASES)?;
        limits::check(
            "members in all phases",
            all.len() * self.members.len(),
            3 * limits::MEMBERS,
        )?;
        IdIndex::new("phase", all.iter().map(|own| &own.name))?;
        let arrivals = self.arrivals(&all)?;
        let mut supports: BTreeMap<_, _> =
            self.supports.iter().map(|own| (own.node, own.clone())).collect();
        let mut phases: Vec<Phase> = Vec::new();
        for changes in all {
            supports.extend(changes.supports.iter().map(|own| (own.node, own.clone())));
            let structure = self.next_structure(&phases, &changes, &arrivals, &supports);
            let structure = structure.with_context(|| format!("phase `{}`", changes.name))?;
            phases.push(Phase { changes, structure });
        }
        Ok(Model { phases, ..self })
    }

    /// The first phase of each member.
    fn arrivals(&self, all: &[Changes]) -> Result<Vec<usize>> {
        let mut added: Vec<Option<usize>> = vec![None; self.members.len()];
        for (phase, changes) in all.iter().enumerate() {
            for &member in &changes.added {
                if let Some(first) = added[member].replace(phase) {
                    bail!(
                        "phase `{}`: member `{}` is added twice, first in phase `{}`",
                        changes.name,
                        self.members[member].id,
                        all[first].name
                    );
                }
            }
        }
        let slabs_act = all.iter().position(Changes::has_slabs_acting).unwrap_or(all.len());
        let arrival = |(member, added): (usize, Option<usize>)| {
            let is_slab = self.element(member).section.properties().is_slab_alone();
            added.unwrap_or(0).max(if is_slab { slabs_act } else { 0 })
        };
        Ok(added.into_iter().enumerate().map(arrival).collect())
    }

    fn next_structure(
        &self,
        earlier: &[Phase],
        changes: &Changes,
        arrivals: &[usize],
        supports: &BTreeMap<usize, Support>,
    ) -> Result<Model> {
        ensure!(
            changes.action.is_some() || !self.has_slabs(),
            "the model has slabs, so it needs `slab`: `none`, `short-term` or `long-term`"
        );
        if let Some(first) = earlier.iter().find(|own| own.changes.has_slabs_acting()) {
            ensure!(
                changes.action != Some(Action::None),
                "`slab` is `none`, but slabs have acted since phase `{}`",
                first.changes.name
            );
        }
        let mut members =
            earlier.last().map_or(&self.members, |own| &own.structure.members).clone();
        for &(index, hinges) in &changes.hinges {
            let member = &mut members[index];
            let is_new = (0..2).any(|end| hinges[end] && !member.hinges[end]);
            ensure!(
                !is_new || arrivals[index] >= earlier.len(),
                "member `{}` stood before it, and so cannot gain a hinge: its moment there is locked in",
                member.id
            );
            member.hinges = hinges;
        }
        members
            .iter_mut()
            .zip(arrivals)
            .for_each(|(own, &arrival)| own.is_absent = arrival > earlier.len());
        ensure!(members.iter().any(|member| !member.is_absent), "no member is there yet");
        let action = changes.action.unwrap_or_default();
        let sections = self.sections.iter().map(|(name, section)| {
            Ok((name.clone(), section.acting(action).with_context(|| format!("section `{name}`"))?))
        });
        let sections = sections.collect::<Result<_>>()?;
        let mut structure =
            Model { members, sections, phase: Some(changes.name.clone()), ..self.clone() };
        let present = structure.present_nodes();
        let standing =
            supports.values().filter(|own| present[own.node] && own.held().next().is_some());
        structure.supports = standing.cloned().collect();
        super::builder::check_joints(&structure)?;
        ensure!(
            structure.member_without_area().is_none()
                || structure.supports.iter().all(|own| own.axes().is_none()),
            "a beam without area cannot stand on a turned support"
        );
        Ok(structure)
    }
}
