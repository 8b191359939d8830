//! Influence lines as their records have them.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use spandrel_frame::selection::Selection;
use spandrel_frame::{Analysis, Effect, Model, Place, Structure};
use spandrel_input::Id;
use spandrel_search::line::Line;
use spandrel_stream::record_set;
use spandrel_stream::records::second_if;
use spandrel_units::Units;

use crate::deck::Deck;

/// The header of a set of influence lines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Influence {
    #[serde(rename = "type")]
    pub structure: Structure,
    pub units: Units,
    pub deck: Deck,
    /// In a grid, the nodes that a `surface` has values for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nodes: Vec<Id>,
    /// The phase whose structure carries the load, if the model has phases.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phase: Option<Id>,
    /// The lines that it stands for, if it has no records: a reader traces them from the model and its stiffness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compact: Option<Selection>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InfluenceLine {
    pub place: Place,
    pub effect: Effect,
    /// Along each path of the deck.
    pub paths: Vec<Line>,
    /// Along each row of floor beams.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub floor_beams: Vec<Line>,
    /// In a grid, for a load on each node.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub surface: Vec<f64>,
    /// For a stress, what a unit M makes of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub per_moment: Option<f64>,
}

record_set!(Influence = "influence", InfluenceLine = "influence-line"; |own| second_if(own.phase.is_some() || own.compact.is_some()).max(own.structure.version()).max(own.deck.version()), |own| own.effect.version().max(own.place.version()));

impl InfluenceLine {
    /// If the codes' rules take its effect for a moment: 1 where it has the sign of M, and else −1.
    pub fn sign_of_moment(&self) -> Option<f64> {
        let usual = if self.effect == Effect::BottomStress { 1.0 } else { -1.0 };
        match self.effect {
            Effect::M | Effect::TotalM => Some(1.0),
            stress if stress.is_stress() => Some(self.per_moment.unwrap_or(usual).signum()),
            _ => None,
        }
    }
}

/// The nodes that a surface has values for.
pub(super) fn surface_nodes(model: &Model) -> Vec<usize> {
    let present = if model.structure.has_surface() { model.present_nodes() } else { Vec::new() };
    (0..present.len()).filter(|&node| present[node]).collect()
}

impl Influence {
    pub fn of(model: &Model, analysis: Option<&Analysis>) -> Influence {
        Influence {
            structure: model.structure,
            units: model.units,
            deck: Deck::of(model, analysis),
            nodes: surface_nodes(model)
                .into_iter()
                .map(|node| model.nodes[node].id.clone())
                .collect(),
            phase: model.phase.clone(),
            compact: None,
        }
    }

    /// Whether lines under one header fit the other too.
    pub fn is_of_same_deck(&self, other: &Influence) -> bool {
        (self.structure, self.units) == (other.structure, other.units)
            && self.deck.is_same(&other.deck)
    }

    /// Refuses a line that does not fit this header.
    pub fn check(&self, line: &InfluenceLine) -> Result<()> {
        let on_deck = |(line, path): (&Line, &crate::deck::Path)| {
            line.extent().start >= 0.0 && line.extent().end <= path.length() * (1.0 + 1e-9)
        };
        let fits = line.paths.len() == self.deck.paths.len()
            && line.floor_beams.len() == self.deck.floor_beams.len()
            && line.paths.iter().zip(&self.deck.paths).all(on_deck);
        ensure!(
            fits,
            "the influence line of {} at {} does not fit the deck of its header",
            line.effect,
            line.place
        );
        Ok(())
    }
}
