//! The effect on one quantity of a unit load on each joint freedom, by either route.

use anyhow::{Result, bail};
use foldhash::HashMap;
use spandrel_frame::loads::unit_cases;
use spandrel_frame::results::UnitForceCase;
use spandrel_frame::selection::Sites;
use spandrel_frame::values::zeros;
use spandrel_frame::{Analysis, Model};
use spandrel_input::limits;

use super::reciprocal::Reciprocal;
use super::target::{Field, Probe, probes_of};

pub enum Responses<'a> {
    MullerBreslau(Reciprocal<'a>),
    UnitCases(UnitResponses),
}

/// What is needed of the unit cases' forces.
pub struct UnitResponses {
    /// The node and freedom of each case, and whether it has come.
    cases: Vec<((usize, usize), bool)>,
    values: HashMap<Probe, Vec<f64>>,
    support_of: HashMap<usize, usize>,
}

impl UnitResponses {
    pub fn new(model: &Model, sites: &Sites) -> Result<Self> {
        let cases: Vec<_> =
            unit_cases(model)?.iter().filter_map(|case| Some((case.unit_load()?, false))).collect();
        let probes = probes_of(model, sites);
        limits::check(
            "results of unit cases",
            probes.len().saturating_mul(cases.len()),
            5 * limits::RECORD_VALUES,
        )
        .map_err(|error| {
            error.context(
                "too much to hold; leave out `loads --influence`, and run `stiffness | influence`",
            )
        })?;
        let values = probes.into_iter().map(|probe| (probe, vec![0.0; cases.len()])).collect();
        let support_of = model
            .supports
            .iter()
            .enumerate()
            .map(|(index, support)| (support.node, index))
            .collect();
        Ok(UnitResponses { cases, values, support_of })
    }

    pub fn add(&mut self, model: &Model, case: &UnitForceCase) -> Result<()> {
        case.check(model)?;
        let Ok(index) = self.cases.binary_search_by_key(&(case.node, case.freedom), |case| case.0)
        else {
            return Ok(());
        };
        self.cases[index].1 = true;
        for (probe, values) in &mut self.values {
            values[index] = match *probe {
                Probe::EndForce(member, force) => case.end_forces[member][force],
                Probe::Displacement(node, slot) => case.displacements[node][slot],
                Probe::LinkForce(link, slot) => case.links[link][slot],
                Probe::Reaction(node, slot) => case.reactions[self.support_of[&node]][slot],
            };
        }
        Ok(())
    }

    pub fn finish<'a>(self, model: &Model) -> Result<Responses<'a>> {
        if let Some(((node, slot), _)) = self.cases.iter().find(|(_, has_come)| !has_come) {
            bail!(
                "the unit case of `{}` at node `{}` is missing",
                model.structure.joint_forces()[*slot],
                model.nodes[*node].id
            );
        }
        Ok(Responses::UnitCases(self))
    }
}

impl<'a> Responses<'a> {
    pub fn muller_breslau(analysis: &'a Analysis<'a>) -> Self {
        Responses::MullerBreslau(Reciprocal::new(analysis))
    }

    pub(super) fn fields(&self, model: &Model, probes: &[Probe]) -> Vec<Field> {
        match self {
            Responses::MullerBreslau(own) => own.fields(probes),
            Responses::UnitCases(unit) => {
                probes.iter().map(|probe| unit.field(model, *probe)).collect()
            }
        }
    }
}

impl UnitResponses {
    fn field(&self, model: &Model, probe: Probe) -> Field {
        let mut field: Field = vec![zeros(model.structure.size()); model.nodes.len()];
        // A load on a fixed freedom has no unit case: it goes straight into its support.
        if let Probe::Reaction(node, slot) = probe {
            field[node][slot] = -1.0;
        }
        for (((node, slot), _), &value) in self.cases.iter().zip(&self.values[&probe]) {
            field[*node][*slot] = value;
        }
        field
    }
}
