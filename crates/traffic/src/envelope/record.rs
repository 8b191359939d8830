//! Envelopes as their records have them.

use serde::{Deserialize, Serialize};
use spandrel_frame::{Effect, Interval, Place, Structure};
use spandrel_input::Id;
use spandrel_input::formula::Assignments;
use spandrel_search::train::Direction;
use spandrel_search::{Extreme, Extremes};
use spandrel_stream::record_set;
use spandrel_stream::records::second_if;
use spandrel_units::Units;

use super::concurrent::Concurrent;
use super::placement::Placement;
use crate::deck::Deck;
use crate::girder::{Choice, Region};
use crate::live::{Alternative, Definition, Description, Impact, LiveLoad, Standing, Way};

/// The header of a set of envelopes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Envelopes {
    #[serde(rename = "type")]
    pub structure: Structure,
    pub units: Units,
    pub deck: Deck,
    pub loads: Vec<LoadSummary>,
    /// Unknown if the record's writer gave none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub settings: Option<Settings>,
    /// That of the influence lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phase: Option<Id>,
    /// The distribution factors of `--girder`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<Region>,
}

/// The flags that the loads were run with. One that was not given is left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub impact: Option<Impact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<Interval>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Direction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub girder: Option<Choice>,
    /// What `--set` gave.
    #[serde(default, skip_serializing_if = "Assignments::is_empty")]
    pub parameters: Assignments,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LoadSummary {
    pub name: Id,
    pub gauge: f64,
    pub strip: f64,
    /// On each axle, if not two.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wheels: Option<usize>,
    /// If not the roadway.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on: Option<Way>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub special: Option<SpecialSummary>,
    #[serde(flatten)]
    pub description: Description,
    /// Each that was applied to some alternative. Empty if the record's writer gave none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub impacts: Vec<Impact>,
    #[serde(flatten)]
    pub standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpecialSummary {
    pub gauge: f64,
    pub wheels: usize,
    pub clear: f64,
}

impl LoadSummary {
    /// `loads` are what its formulas give for each span.
    pub(super) fn of(definition: &Definition, loads: &[&LiveLoad]) -> LoadSummary {
        let (load, all) = (loads[0], || loads.iter().flat_map(|own| own.alternatives()));
        // Beside one that has impact, a lane load alone need have none; nor need one whose file says so.
        let has_none = |own: &Alternative| own.impact == Impact::Fraction(0.0);
        let is_uniform = |own: &Alternative| own.vehicle.is_none() && own.point.is_none();
        let (all_are_uniform, none_has_any) = (all().all(is_uniform), all().all(has_none));
        let counts = |own: &&Alternative| {
            (all_are_uniform || !is_uniform(own))
                && (none_has_any || !(own.has_impact && has_none(own)))
        };
        let mut impacts = Vec::new();
        for alternative in all().filter(counts) {
            impacts.extend((!impacts.contains(&alternative.impact)).then_some(alternative.impact));
        }
        let (across, special) = (&load.across, load.special.as_ref());
        LoadSummary {
            name: load.name.clone(),
            gauge: across.wheels.gauge,
            strip: across.strip,
            wheels: Some(across.wheels.count).filter(|&own| own != 2),
            on: Some(across.on).filter(|&own| own != Way::Roadway),
            special: special.map(|own| SpecialSummary {
                gauge: own.wheels.gauge,
                wheels: own.wheels.count,
                clear: own.clear,
            }),
            description: definition.description(),
            impacts,
            standing: load.standing.clone(),
        }
    }
}

/// One live load's extremes of one effect at one place.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Envelope {
    pub live: Id,
    pub place: Place,
    pub effect: Effect,
    pub max: f64,
    pub min: f64,
    #[serde(default = "Cause::left_out", skip_serializing_if = "Cause::is_left_out")]
    pub at_max: Cause,
    #[serde(default = "Cause::left_out", skip_serializing_if = "Cause::is_left_out")]
    pub at_min: Cause,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distribution: Option<Distribution>,
    /// The distribution factors that are in it, if it is of one girder.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor_max: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor_min: Option<f64>,
    /// Under `--one-lane`, the factors that it would have had without.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub in_traffic: Option<Extremes>,
    /// The extreme that is its member's worst here, if the place is no station but was found by `--peaks`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak: Option<Extreme>,
}

/// What gives an extreme.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cause {
    /// One for each loaded lane; none if the extreme is zero.
    pub lanes: Vec<Placement>,
    /// The forces at the same place under the same placement.
    pub concurrent: Concurrent,
    #[serde(skip)]
    pub(super) is_left_out: bool,
}

impl Cause {
    pub fn left_out() -> Cause {
        Cause { lanes: Vec::new(), concurrent: Concurrent::default(), is_left_out: true }
    }

    fn is_left_out(&self) -> bool {
        self.is_left_out
    }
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
    pub fn value(&self, extreme: Extreme) -> f64 {
        self.extremes()[extreme as usize].1
    }

    pub fn cause(&self, extreme: Extreme) -> &Cause {
        self.extremes()[extreme as usize].2
    }

    /// The name, value and cause of the two extremes.
    pub fn extremes(&self) -> [(&'static str, f64, &Cause); 2] {
        [("max", self.max, &self.at_max), ("min", self.min, &self.at_min)]
    }
}

record_set!(Envelopes = "envelopes", Envelope = "envelope"; |own| second_if(own.phase.is_some()).max(own.structure.version()).max(own.deck.version()), |own| {
    let mut lanes = own.at_max.lanes.iter().chain(&own.at_min.lanes);
    own.effect.version().max(own.place.version()).max(second_if(lanes.any(Placement::has_more_than_axles)))
});
