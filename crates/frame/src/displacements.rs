//! Joint displacements under a load case.

use anyhow::{Result, ensure};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use spandrel_input::Id;
use spandrel_stream::record_set;
use spandrel_stream::records::second_if;

use crate::loads::{LoadCase, Loading};
use crate::stiffness::{Spring, Stiffness};
use crate::values::{PerFreedom, add, dot, zeros};
use crate::{Model, Solver};

/// The header of the displacements of a set of load cases, whose `set` it shares.
#[derive(Serialize, Deserialize)]
pub struct Displacements {}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DisplacementCase {
    pub name: Id,
    /// For each node; 0 in a freedom that is left out.
    pub displacements: Vec<PerFreedom>,
    /// What each phase adds to that, unless all comes in the case's own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<DisplacementPart>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DisplacementPart {
    pub phase: Id,
    pub displacements: Vec<PerFreedom>,
}

record_set!(
    Displacements = "displacements", DisplacementCase = "displacement-case";
    |_| 1, |own| second_if(!own.parts.is_empty() || own.displacements.first().is_some_and(|own| own.len() > 3))
);

/// A factor of each phase's matrix.
pub struct Solvers<'a>(Vec<(&'a Stiffness, Solver)>);

impl<'a> Solvers<'a> {
    pub fn new(stiffness: &'a Stiffness) -> Result<Self> {
        Ok(Solvers(
            stiffness.phases().map(|own| Ok((own, Solver::new(own)?))).collect::<Result<_>>()?,
        ))
    }

    pub fn warnings(&self) -> Vec<String> {
        self.0.iter().filter_map(|(_, solver)| solver.warning()).collect()
    }

    /// In its own phase, and in each later one that loads it or frees a support.
    pub fn solve(&self, case: &LoadCase) -> Result<DisplacementCase> {
        let first = case.first_phase(self.0.iter().map(|(own, _)| &own.phase))?;
        let (phases, own) = (&self.0[first..], self.0[first].0);
        case.check_nodes(own.structure, own.nodes.len())?;
        let frees = phases[1..].iter().any(|(own, _)| !own.freed.is_empty());
        if !frees && case.later.is_empty() {
            let displacements = solve(own, &phases[0].1, &case.loading(case.phase.as_ref()));
            return Ok(DisplacementCase {
                name: case.name.clone(),
                displacements,
                parts: Vec::new(),
            });
        }
        let mut total: Vec<PerFreedom> = vec![zeros(own.structure.size()); own.nodes.len()];
        let (mut reactions, mut parts) = (total.clone(), Vec::new());
        for (index, (stiffness, solver)) in phases.iter().enumerate() {
            let mut loading = case.loading(stiffness.phase.as_ref());
            if let Some((before, _)) = index.checked_sub(1).map(|own| &phases[own]) {
                loading.release(&stiffness.freed, &mut reactions, |node, own| {
                    before.in_global_axes(node, own)
                });
            }
            if index == 0 || !loading.is_empty() {
                let displacements = solve(stiffness, solver, &loading);
                add_reactions(&mut reactions, stiffness, &loading, &displacements);
                total.iter_mut().zip(&displacements).for_each(|(total, own)| add(total, own, 1.0));
                parts.push(DisplacementPart {
                    phase: stiffness.phase.clone().unwrap_or_default(),
                    displacements,
                });
            }
        }
        Ok(DisplacementCase { name: case.name.clone(), displacements: total, parts })
    }
}

/// Adds what the supports give under a loading, from the matrices alone.
fn add_reactions(
    reactions: &mut [PerFreedom],
    stiffness: &Stiffness,
    loading: &Loading,
    displacements: &[PerFreedom],
) {
    let numbered = stiffness.equations.iter().flatten().copied();
    let moved: HashMap<i32, f64> = numbered
        .zip(
            displacements
                .iter()
                .enumerate()
                .flat_map(|(node, own)| stiffness.in_own_axes(node, own)),
        )
        .collect();
    let mut forces: HashMap<i32, f64> = HashMap::default();
    for (row, column, term) in stiffness.coupling.iter().chain(stiffness.held.iter()) {
        let mirrored = (row != column).then_some((column, row));
        for (own, other) in [(row, column)].into_iter().chain(mirrored) {
            *forces.entry(own).or_default() += term * moved.get(&other).unwrap_or(&0.0);
        }
    }
    for (node, values, factor) in joint_loads(loading) {
        stiffness.share_out(node, values, |equation, value| {
            *forces.entry(equation).or_default() -= factor * value
        });
    }
    for (own, equations) in reactions.iter_mut().zip(&stiffness.equations) {
        let fixed = own.iter_mut().zip(equations).filter(|(_, equation)| **equation < 0);
        fixed.for_each(|(reaction, equation)| *reaction += forces.get(equation).unwrap_or(&0.0));
    }
    for Spring { node, matrix } in &stiffness.springs {
        let forces: PerFreedom = matrix.iter().map(|row| dot(row, &displacements[*node])).collect();
        add(&mut reactions[*node], &stiffness.in_own_axes(*node, &forces), -1.0);
    }
}

/// Each node that is loaded, its values, and what they are multiplied by.
fn joint_loads<'a>(loading: &'a Loading) -> impl Iterator<Item = (usize, &'a PerFreedom, f64)> {
    let ends = loading.members.iter().flat_map(|own| own.nodes.iter().zip(&own.fixed_end));
    let given = loading.joints.iter().map(|joint| (joint.node, &joint.values, 1.0));
    given.chain(ends.map(|(&node, forces)| (node, forces, -1.0)))
}

/// On the structure of one phase.
pub fn solve(stiffness: &Stiffness, solver: &Solver, case: &Loading) -> Vec<PerFreedom> {
    let mut unknowns = vec![0.0; stiffness.size];
    for (node, values, factor) in joint_loads(case) {
        stiffness.load(&mut unknowns, node, values, factor);
    }
    let mut settled: HashMap<i32, f64> = HashMap::default();
    for settlement in case.settlements {
        for (equation, value) in
            stiffness.equations[settlement.node].into_iter().zip(settlement.values)
        {
            if equation < 0 {
                *settled.entry(equation).or_default() += value;
            }
        }
    }
    let settlement = |equation: i32| settled.get(&equation).copied().unwrap_or(0.0);
    for (row, column, value) in stiffness.coupling.iter().take_while(|_| !settled.is_empty()) {
        unknowns[row as usize - 1] -= value * settlement(column);
    }
    solver.solve(&mut unknowns);
    stiffness.by_node(&unknowns, settlement)
}

/// Refuses displacements that are not those of `model`.
pub fn check(displacements: &[PerFreedom], model: &Model) -> Result<()> {
    let (nodes, size) = (model.nodes.len(), model.structure.size());
    ensure!(
        displacements.len() == nodes,
        "it has displacements of {} nodes, but the model has {nodes}",
        displacements.len()
    );
    ensure!(
        displacements.iter().all(|own| own.len() == size),
        "each node needs {size} displacements"
    );
    Ok(())
}
