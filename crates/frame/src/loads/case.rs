//! A load case, as its record has it.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use spandrel_input::Id;
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::record_set;
use spandrel_stream::records::second_if;

use crate::member::SpanLoad;
use crate::values::{Interval, PerFreedom, zeros};
use crate::{Model, Structure};

/// The header of a set of load cases.
#[derive(Serialize, Deserialize)]
pub struct Loads {}

/// Nodes and members are positions in the model's lists, from 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LoadCase {
    pub name: Id,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<Id>,
    #[serde(default)]
    pub joints: Vec<AtNode>,
    #[serde(default)]
    pub settlements: Vec<AtNode>,
    #[serde(default)]
    pub members: Vec<LoadedMember>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phase: Option<Id>,
    /// Its loads in later phases, such as a tendon's loss.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later: Vec<LoadCase>,
    /// Each load that `self-weight` made, as its member and its position among that one's. Unknown if the writer gave none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub self_weight: Option<Vec<[usize; 2]>>,
}

/// All that a case puts on the structure of one phase.
pub struct Loading<'a> {
    pub name: &'a Id,
    pub joints: Vec<AtNode>,
    pub settlements: &'a [AtNode],
    pub members: &'a [LoadedMember],
}

impl Loading<'_> {
    pub fn is_empty(&self) -> bool {
        self.joints.is_empty() && self.settlements.is_empty() && self.members.is_empty()
    }

    /// Reverses the `reactions` of the `freed` freedoms onto the structure, and leaves none there. They are
    /// in their supports' axes, which `to_global` takes a node's values out of.
    pub fn release(
        &mut self,
        freed: &[(usize, usize)],
        reactions: &mut [PerFreedom],
        to_global: impl Fn(usize, PerFreedom) -> PerFreedom,
    ) {
        for &(node, slot) in freed {
            let mut values: PerFreedom = zeros(reactions[node].len());
            values[slot] = -std::mem::take(&mut reactions[node][slot]);
            self.joints.push(AtNode { node, values: to_global(node, values) });
        }
    }
}

/// A value for each of a node's freedoms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AtNode {
    pub node: usize,
    pub values: PerFreedom,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LoadedMember {
    pub member: usize,
    pub nodes: [usize; 2],
    /// What each joint, held still, puts on the member, in global axes.
    pub fixed_end: [PerFreedom; 2],
    pub loads: Vec<SpanLoad>,
}

impl LoadedMember {
    pub(super) fn new(model: &Model, member: usize, loads: Vec<SpanLoad>) -> LoadedMember {
        let element = model.element(member);
        let fixed_end = element.ends_to_global(&element.fixed_end_forces(&loads));
        LoadedMember { member, nodes: model.members[member].nodes, fixed_end, loads }
    }
}

record_set!(Loads = "loads", LoadCase = "load-case"; |_| 1, LoadCase::version);

impl LoadCase {
    fn version(&self) -> u64 {
        let mut loads = self.members.iter().flat_map(|loaded| &loaded.loads);
        second_if(self.phase.is_some() || loads.any(|own| own.is_new() || own.lateral().is_some()))
    }

    /// Its own loads, and then those of later phases.
    pub fn parts(&self) -> impl Iterator<Item = &LoadCase> + Clone {
        [self].into_iter().chain(&self.later)
    }

    /// What it is given in a phase, which may be nothing.
    pub fn loading(&self, phase: Option<&Id>) -> Loading<'_> {
        let part = self.parts().find(|own| own.phase.as_ref() == phase);
        Loading {
            name: &self.name,
            joints: part.map(|own| own.joints.clone()).unwrap_or_default(),
            settlements: part.map_or(&[], |own| &own.settlements),
            members: part.map_or(&[], |own| &own.members),
        }
    }

    /// Where its own phase stands among these. It must have one if they are named, and its parts be in order.
    pub fn first_phase<'a>(
        &self,
        phases: impl Iterator<Item = &'a Option<Id>> + Clone,
    ) -> Result<usize> {
        let position = |part: &LoadCase| {
            phases.clone().position(|own| *own == part.phase).with_context(|| match &part.phase {
                Some(phase) => format!("case `{}`: the model has no phase `{phase}`", self.name),
                None => format!("case `{}` needs a `phase`, since the model has phases", self.name),
            })
        };
        let positions = self.parts().map(position).collect::<Result<Vec<_>>>()?;
        ensure!(
            positions.is_sorted_by(|one, next| one < next)
                && self.later.iter().all(|own| own.later.is_empty()),
            "case `{}`: its `later` parts must follow its own phase, in order",
            self.name
        );
        Ok(positions[0])
    }

    /// Refuses a node, or a freedom, that a `structure` of that many `nodes` lacks.
    pub fn check_nodes(&self, structure: Structure, nodes: usize) -> Result<()> {
        self.later.iter().try_for_each(|part| part.check_nodes(structure, nodes))?;
        let joints = self.joints.iter().chain(&self.settlements).map(|joint| joint.node);
        let mut named = joints.chain(self.members.iter().flat_map(|loaded| loaded.nodes));
        ensure!(
            named.all(|node| node < nodes),
            "case `{}` loads a node that this model lacks",
            self.name
        );
        let at_joints = self.joints.iter().chain(&self.settlements).map(|joint| &joint.values);
        let mut lists = at_joints.chain(self.members.iter().flat_map(|loaded| &loaded.fixed_end));
        let (size, mut loads) =
            (structure.size(), self.members.iter().flat_map(|loaded| &loaded.loads));
        ensure!(
            lists.all(|own| own.len() == size)
                && loads.all(|own| {
                    let fits = own.lateral().is_none_or(|own| structure.is_spatial() && !own.is_new() && own.lateral().is_none());
                    fits && !matches!(own.lateral().unwrap_or(own), SpanLoad::FixedEnd { forces } if forces.len() != 6)
                }),
            "case `{}` needs {size} values at each node",
            self.name
        );
        Ok(())
    }

    /// Refuses a case that was not made for `model`.
    pub fn check(&self, model: &Model) -> Result<()> {
        self.check_nodes(model.structure, model.nodes.len())?;
        self.first_phase(model.structures().into_iter().map(|own| &own.phase))?;
        self.parts().try_for_each(|part| part.check_members(model.in_phase(part.phase.as_deref())?))
    }

    fn check_members(&self, model: &Model) -> Result<()> {
        let name = &self.name;
        for loaded in &self.members {
            let member = model
                .members
                .get(loaded.member)
                .filter(|own| own.nodes == loaded.nodes && !own.is_absent);
            ensure!(
                member.is_some(),
                "case `{name}` loads a member that this model lacks{}",
                model.when()
            );
            let length = model.element(loaded.member).length * (1.0 + 1e-9);
            let fits = |Interval { start, end }| 0.0 <= start && start <= end && end <= length;
            let id = &model.members[loaded.member].id;
            ensure!(
                loaded.loads.iter().filter_map(SpanLoad::extent).all(fits),
                "case `{name}` has a load off member `{id}`"
            );
            for load in loaded.loads.iter().filter(|load| load.is_imposed()) {
                let checked = model.element(loaded.member).plane(0).check_imposed(load);
                checked.with_context(|| format!("case `{name}`, member `{id}`"))?;
            }
        }
        let mut members: Vec<usize> = self.members.iter().map(|loaded| loaded.member).collect();
        members.sort_unstable();
        ensure!(
            members.windows(2).all(|pair| pair[0] < pair[1]),
            "case `{name}` lists a member twice"
        );
        Ok(())
    }

    /// Tells these loads from any others, whatever the case's name and class.
    pub fn digest(&self) -> String {
        let mut digest = Digest::default();
        for part in self.parts() {
            digest.json(&(&part.joints, &part.settlements, &part.members));
            part.phase.iter().for_each(|phase| _ = digest.text(phase));
        }
        digest.finish()
    }

    /// With the fixed-end forces that its loads have on a `model` without phases, which depend on that one's N₀.
    pub fn on(mut self, model: &Model) -> LoadCase {
        self.members.iter_mut().for_each(|own| {
            *own = LoadedMember::new(model, own.member, std::mem::take(&mut own.loads))
        });
        self
    }

    /// A warning, if N₀ should change forces that were given without their load.
    pub fn doubt_of_fixed_ends(&self, model: &Model) -> Option<String> {
        let is_given = |own: &SpanLoad| matches!(own, SpanLoad::FixedEnd { .. });
        let loaded = self.members.iter().find(|own| {
            model.element(own.member).thrust.is_some() && own.loads.iter().any(is_given)
        })?;
        Some(format!(
            "case `{}`: the `fixed-end` load on member `{}` is taken as given, though the member's axial force would change it",
            self.name, model.members[loaded.member].id
        ))
    }

    /// The node and freedom of a unit case.
    pub fn unit_load(&self) -> Option<(usize, usize)> {
        let ([joint], [], []) = (&self.joints[..], &self.settlements[..], &self.members[..]) else {
            return None;
        };
        let slot = joint.values.iter().position(|&value| value == 1.0)?;
        (joint.values.iter().filter(|&&value| value != 0.0).count() == 1)
            .then_some((joint.node, slot))
    }
}
