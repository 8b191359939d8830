//! The records of `forces`: results at stations for people's cases, and whole solutions for unit cases.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use spandrel_input::Id;
use spandrel_stream::record_set;
use spandrel_stream::records::second_if;
use spandrel_units::Units;

use crate::forces::Solution;
use crate::loads::LoadCase;
use crate::selection::Sites;
use crate::values::{Ends, PerFreedom};
use crate::{Effect, History, Model, Place, Structure};

/// The header of a set of `ForceCase`s.
#[derive(Serialize, Deserialize)]
pub struct Forces {
    #[serde(rename = "type")]
    pub structure: Structure,
    pub units: Units,
    /// On a model with phases, the one at whose end these are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phase: Option<Id>,
    /// The load cases of the phases after that, which are left out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later: Vec<Id>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ForceCase {
    pub name: Id,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<Id>,
    /// Of the loads that it was solved for. Unknown if the record's writer gave none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digest: Option<String>,
    pub residual: f64,
    pub members: Vec<MemberResults>,
    pub nodes: Vec<NodeResults>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<LinkResults>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LinkResults {
    pub member: Id,
    pub effects: BTreeMap<Effect, f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MemberResults {
    pub member: Id,
    pub length: f64,
    pub at: Vec<f64>,
    /// A value for each of `at`.
    pub effects: BTreeMap<Effect, Vec<f64>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NodeResults {
    pub node: Id,
    pub effects: BTreeMap<Effect, f64>,
}

/// The header of a set of `UnitForceCase`s.
#[derive(Serialize, Deserialize)]
pub struct UnitForces {}

/// All that a unit load on one freedom causes.
#[derive(Serialize, Deserialize)]
pub struct UnitForceCase {
    pub node: usize,
    pub freedom: usize,
    pub residual: f64,
    pub end_forces: Vec<Ends>,
    /// For each of the model's supports.
    pub reactions: Vec<PerFreedom>,
    pub displacements: Vec<PerFreedom>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<PerFreedom>,
}

record_set!(Forces = "forces", ForceCase = "force-case"; |own| second_if(own.phase.is_some()).max(own.structure.version()), ForceCase::version);

record_set!(UnitForces = "unit-forces", UnitForceCase = "unit-force-case");

impl MemberResults {
    fn new(history: &History, sites: &Sites, member: usize) -> MemberResults {
        let is_known = |at: &f64| *at == 0.0 || *at == 1.0 || history.is_known_inside(member);
        let at: Vec<f64> = sites.stations(member).iter().copied().filter(is_known).collect();
        let values = history.values(member, &sites.member_effects, &at);
        MemberResults {
            member: history.model.members[member].id.clone(),
            length: history.model.element(member).length,
            at,
            effects: sites.member_effects.iter().copied().zip(values).collect(),
        }
    }
}

impl ForceCase {
    fn version(&self) -> u64 {
        self.members
            .iter()
            .flat_map(|own| own.effects.keys())
            .map(|own| own.version())
            .fold(second_if(!self.links.is_empty()), u64::max)
    }

    pub fn new(case: &LoadCase, history: &History, sites: &Sites) -> ForceCase {
        let (model, structure) = (history.model, history.model.structure);
        let at_node = |(node, effects): &(usize, Vec<Effect>)| {
            let reactions = structure.joint_forces().iter().copied().zip(history.reaction(*node));
            let all = reactions
                .chain(structure.freedoms().iter().copied().zip(history.displacement(*node)));
            NodeResults {
                node: model.nodes[*node].id.clone(),
                effects: all.filter(|(effect, _)| effects.contains(effect)).collect(),
            }
        };
        let of_link = |(link, effects): &(usize, Vec<Effect>)| {
            let all = structure.joint_forces().iter().copied().zip(history.link_forces(*link));
            LinkResults {
                member: model.links[*link].id.clone(),
                effects: all.filter(|own| effects.contains(&own.0)).collect(),
            }
        };
        ForceCase {
            links: sites.links.iter().map(of_link).collect(),
            name: case.name.clone(),
            class: case.class.clone(),
            digest: None,
            residual: history.residual(),
            members: sites
                .members
                .iter()
                .map(|&member| MemberResults::new(history, sites, member))
                .collect(),
            nodes: sites.nodes.iter().map(at_node).collect(),
        }
    }

    /// Refuses a record whose lists do not match its stations.
    pub fn check(&self) -> Result<()> {
        for results in &self.members {
            let fits = results.effects.values().all(|values| values.len() == results.at.len());
            ensure!(
                fits,
                "case `{}`: member `{}` needs a value for each of its stations",
                self.name,
                results.member
            );
        }
        Ok(())
    }

    /// Visits every value, in the order of the table.
    pub fn for_each_value(&self, visit: impl FnMut(&Place, Effect, f64)) {
        for_each_value((&self.members, &self.links, &self.nodes), visit)
    }
}

pub fn for_each_value(
    (members, links, nodes): (&[MemberResults], &[LinkResults], &[NodeResults]),
    mut visit: impl FnMut(&Place, Effect, f64),
) {
    for results in members {
        for (station, &at) in results.at.iter().enumerate() {
            let place =
                Place::Section { member: results.member.clone(), at, x: at * results.length };
            for (&effect, values) in &results.effects {
                values.get(station).inspect(|&&value| visit(&place, effect, value));
            }
        }
    }
    for results in links {
        let place = Place::Link { member: results.member.clone() };
        results.effects.iter().for_each(|(&effect, &value)| visit(&place, effect, value));
    }
    for results in nodes {
        let place = Place::Node { node: results.node.clone() };
        results.effects.iter().for_each(|(&effect, &value)| visit(&place, effect, value));
    }
}

impl UnitForceCase {
    pub fn new(
        model: &Model,
        (node, freedom): (usize, usize),
        solution: Solution,
    ) -> UnitForceCase {
        let reactions =
            model.supports.iter().map(|support| solution.reactions[support.node]).collect();
        let Solution { residual, end_forces, displacements, link_forces: links, .. } = solution;
        UnitForceCase { node, freedom, residual, end_forces, reactions, displacements, links }
    }

    pub fn check(&self, model: &Model) -> Result<()> {
        let sizes = (self.end_forces.len(), self.reactions.len(), self.displacements.len());
        let size = model.structure.size();
        let fits = sizes == (model.members.len(), model.supports.len(), model.nodes.len())
            && self.end_forces.iter().all(|own| own.len() == 2 * size)
            && self.links.len() == model.links.len()
            && self
                .reactions
                .iter()
                .chain(&self.displacements)
                .chain(&self.links)
                .all(|own| own.len() == size);
        ensure!(
            fits && self.node < model.nodes.len() && self.freedom < size,
            "this unit case is of another model: its lists do not fit"
        );
        Ok(())
    }
}
