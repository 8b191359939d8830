//! The extremes of live loads at each place, and the placements that cause them.

mod along;
mod cases;
mod distribution;
mod lanes;
mod layout;
mod placement;
mod roadway;
mod role;
mod runner;
mod trace;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use spandrel_frame::{Effect, Place, Structure};
use spandrel_stream::Id;
use spandrel_stream::record_set;
use spandrel_stream::units::Units;

pub use distribution::{BeamLine, WholeDeck};
pub use placement::{Placement, PointLoad};
pub use role::aashto_impact;
pub use runner::{Bridge, Runner, Travel};
pub use trace::{Trace, Traces};

use crate::deck::Deck;

/// The header of a set of envelopes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Envelopes {
    #[serde(rename = "type")]
    pub structure: Structure,
    pub units: Units,
    pub deck: Deck,
    pub loads: Vec<LoadSummary>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LoadSummary {
    pub name: Id,
    pub gauge: f64,
    pub strip: f64,
}

/// One live load's extremes of one effect at one place.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Envelope {
    pub live: Id,
    pub place: Place,
    pub effect: Effect,
    pub max: f64,
    pub min: f64,
    #[serde(default)]
    pub at_max: Cause,
    #[serde(default)]
    pub at_min: Cause,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distribution: Option<Distribution>,
}

/// What gives an extreme.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Cause {
    /// One for each loaded lane; none if the extreme is zero.
    pub lanes: Vec<Placement>,
    /// The forces at the same place under the same placement.
    pub concurrent: BTreeMap<Effect, f64>,
}

/// A girder beside the whole deck, taken as one beam under one lane.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Distribution {
    pub beam_max: f64,
    pub beam_min: f64,
    /// Left out where the beam's extreme is zero.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor_max: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor_min: Option<f64>,
}

impl Envelope {
    /// The name, value and cause of the two extremes.
    pub fn extremes(&self) -> [(&'static str, f64, &Cause); 2] {
        [("max", self.max, &self.at_max), ("min", self.min, &self.at_min)]
    }
}

record_set!(Envelopes = "envelopes", Envelope = "envelope");

/// The signs of the greatest and the least extreme, in the order that pairs of them take.
const SIGNS: [f64; 2] = [1.0, -1.0];
