//! The axial forces N₀ that a second-order analysis holds.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use spandrel_input::Id;
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::record;
use spandrel_stream::records::{Record, Stream};
use spandrel_units::Number;
use spandrel_units::number::brief;

use crate::axes::Vector;
use crate::member::{Axial, Thrust};
use crate::stiffness::{Spring, Stiffness};
use crate::values::dot;
use crate::{Effect, Model, Structure};

/// A load case in a sum of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Factored {
    pub name: Id,
    pub factor: f64,
}

impl FromStr for Factored {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Factored> {
        let (name, factor) = text.rsplit_once('=').unwrap_or((text, "1"));
        let factor = factor.parse::<Number>().context("a case is NAME or NAME=FACTOR")?.value();
        ensure!(factor.abs() < 1e30, "its factor is too large");
        ensure!(!name.trim().is_empty(), "a case needs its name");
        Ok(Factored { name: name.trim().into(), factor })
    }
}

impl Factored {
    pub fn sum_in_words(cases: &[Factored]) -> String {
        let term = |own: &Factored| match own.factor {
            1.0 => own.name.to_string(),
            factor => format!("{} × {}", brief(factor), own.name),
        };
        cases.iter().map(term).collect::<Vec<_>>().join(" + ")
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct AxialForces {
    /// One for each of the model's.
    pub members: Vec<Axial>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub arms: Vec<Arm>,
}

/// The rigid arm of an offset or a link.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Arm {
    pub node: usize,
    /// From the node.
    pub arm: Vector,
    #[serde(rename = "N")]
    pub pull: f64,
}

impl Arm {
    /// What it adds to its node's stiffness against the turns that swing it.
    pub fn spring(&self, structure: Structure) -> Spring {
        let square = dot(&self.arm, &self.arm);
        let axis = |own: &Effect| own.axis().filter(|_| own.is_rotation()).map(|own| own as usize);
        let term = |row: &Effect, column: &Effect| {
            let (row, column) = axis(row).zip(axis(column))?;
            Some(
                self.pull
                    * square.sqrt()
                    * (f64::from(row == column) - self.arm[row] * self.arm[column] / square),
            )
        };
        let row =
            |row| structure.freedoms().iter().map(|own| term(row, own).unwrap_or(0.0)).collect();
        Spring { node: self.node, matrix: structure.freedoms().iter().map(row).collect() }
    }
}

/// As the `stiffness` record has it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SecondOrder {
    pub cases: Vec<Factored>,
    /// The least, if the structure can buckle under them at all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buckling_factor: Option<f64>,
    #[serde(flatten)]
    pub forces: AxialForces,
}

impl fmt::Display for SecondOrder {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "under the axial forces of {}, ", Factored::sum_in_words(&self.cases))?;
        match self.buckling_factor {
            Some(factor) => write!(out, "whose buckling factor is {}", brief(factor)),
            None => write!(out, "which cannot buckle it"),
        }
    }
}

impl SecondOrder {
    /// That of a stream's `stiffness` record, if the stream is of the second order and has one.
    pub fn of_stream(stream: &Stream) -> Result<Option<SecondOrder>> {
        #[derive(Serialize, Deserialize)]
        struct Stated {
            second_order: SecondOrder,
        }
        record!(Stated = Stiffness::KIND);
        let is_there = stream.state().is_some() && stream.has(Stiffness::KIND);
        is_there.then(|| Ok(stream.one::<Stated>()?.second_order)).transpose()
    }

    /// What the records that follow from it carry as their `state`.
    pub fn digest(&self) -> String {
        Digest::default().json(&self.forces).finish()
    }
}

#[derive(Debug)]
pub struct State {
    pub record: SecondOrder,
    pub(crate) thrusts: Vec<Option<Thrust>>,
    pub(crate) arms: Vec<Spring>,
}

impl Model {
    /// The same structure, softened or stiffened by other forces or by none.
    pub fn in_state(self, record: Option<SecondOrder>) -> Result<Model> {
        let Some(record) = record else { return Ok(Model { state: None, ..self }) };
        let AxialForces { members, arms } = &record.forces;
        ensure!(
            members.len() == self.members.len()
                && self.phases.is_empty()
                && self.structure.carries(Effect::N)
                && arms.iter().all(|own| own.node < self.nodes.len() && own.arm != [0.0; 3]),
            "its `second_order` does not fit the model"
        );
        let thrusts =
            members.iter().map(|own| (!own.is_nothing()).then(|| own.clone().into())).collect();
        let arms = arms.iter().map(|own| own.spring(self.structure)).collect();
        Ok(Model { state: Some(Arc::new(State { record, thrusts, arms })), ..self })
    }

    /// What N₀ in rigid arms adds to their nodes' stiffness.
    pub fn arm_springs(&self) -> &[Spring] {
        self.state.as_ref().map_or(&[], |own| &own.arms)
    }
}
