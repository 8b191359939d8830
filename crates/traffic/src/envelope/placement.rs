//! Where a live load stands, and what it puts on the deck's paths.

use serde::{Deserialize, Serialize};
use spandrel_frame::Interval;
use spandrel_input::Id;
use spandrel_search::train::Direction;

use crate::live::Wheels;
use crate::plan::{PathLoad, Plan, PointLoad};

/// The load in one lane, or on the remaining area. Every load has its impact and factors in it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Placement {
    pub alternative: Id,
    /// Where lanes are placed across a deck, the centre of its strip. Positions are then distances along that line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// Its lane's, if the load numbers its lanes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number: Option<usize>,
    /// The width of its strip, if that is not the load's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub strip: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Direction>,
    /// From front to back, those off the deck too. One that is dropped has no load.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub axles: Vec<PointLoad>,
    /// Without any parts that are dropped.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub patches: Vec<Patch>,
    /// The lane's point loads.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<PointLoad>,
    /// The lane load per length, and the lengths that carry it.
    #[serde(default)]
    pub lane: f64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub loaded: Vec<Interval>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub areas: Vec<Area>,
    /// The special vehicle, on the same centre line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub special: Option<Box<Placement>>,
    /// The whole of a vehicle whose relieving parts are dropped, which a trace judges anew.
    #[serde(skip)]
    pub(super) before_dropping: Option<Moving>,
}

/// A start, an end, and a downward load per length on the wheels' lines.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Patch(pub f64, pub f64, pub f64);

/// A downward pressure on some lengths of a band of the deck.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Area {
    pub y: Interval,
    pub pressure: f64,
    pub loaded: Vec<Interval>,
}

#[derive(Clone, Debug)]
pub(super) struct Moving {
    pub axles: Vec<PointLoad>,
    pub patches: Vec<Patch>,
}

/// Each with the number of its path.
pub(super) type PathLoads = Vec<(usize, PathLoad)>;

/// How a load reaches the paths.
#[derive(Clone, Copy)]
pub(super) struct Spread<'a> {
    pub plan: &'a Plan,
    pub wheels: Wheels,
    pub special_wheels: Wheels,
    pub strip: f64,
}

impl Spread<'_> {
    pub fn of_special(self) -> Self {
        Spread { wheels: self.special_wheels, ..self }
    }

    /// Replaces the `loads` with those that some `lanes` put on the paths.
    pub fn fill(self, loads: &mut PathLoads, lanes: &[Placement]) {
        loads.clear();
        for lane in lanes {
            lane.for_each_load(self, &mut |path, load| loads.push((path, load)));
        }
    }
}

impl Placement {
    /// Itself, and then any special vehicle.
    #[inline]
    pub fn with_special(&self) -> impl Iterator<Item = &Placement> + Clone {
        [self].into_iter().chain(self.special.as_deref())
    }

    /// Whether a reader that knows only axles and lane loads would miss some of it.
    pub fn has_more_than_axles(&self) -> bool {
        !self.patches.is_empty()
            || !self.areas.is_empty()
            || self.special.is_some()
            || self.strip.is_some()
    }

    pub(super) fn for_each_load(&self, spread: Spread, visit: &mut impl FnMut(usize, PathLoad)) {
        let y = self.y.unwrap_or(0.0);
        let axles = self.axles.iter().filter(|axle| axle.1 != 0.0).map(|&own| PathLoad::Point(own));
        let patches = self
            .patches
            .iter()
            .map(|&Patch(start, end, load)| PathLoad::Uniform(Interval { start, end }, load));
        spread.plan.pass_axles(y, spread.wheels, axles.chain(patches), visit);
        let mut across = |band: Interval, points: &[PointLoad], loaded: &[Interval], lane: f64| {
            let loads = points.iter().map(|&own| PathLoad::Point(own));
            spread.plan.pass_spread(
                band,
                loads.chain(loaded.iter().map(|&own| PathLoad::Uniform(own, lane))),
                visit,
            );
        };
        if !(self.points.is_empty() && self.loaded.is_empty()) {
            across(
                Interval::about(y, self.strip.unwrap_or(spread.strip)),
                &self.points,
                &self.loaded,
                self.lane,
            );
        }
        self.areas
            .iter()
            .for_each(|own| across(own.y, &[], &own.loaded, own.pressure * own.y.length()));
        self.special.iter().for_each(|own| own.for_each_load(spread.of_special(), visit));
    }

    pub(super) fn scale(&mut self, factor: f64) {
        let whole = self.before_dropping.iter_mut().map(|own| (&mut own.axles, &mut own.patches));
        for (axles, patches) in whole.chain([(&mut self.axles, &mut self.patches)]) {
            axles.iter_mut().for_each(|load| load.1 *= factor);
            patches.iter_mut().for_each(|patch| patch.2 *= factor);
        }
        self.points.iter_mut().for_each(|load| load.1 *= factor);
        self.areas.iter_mut().for_each(|area| area.pressure *= factor);
        self.special.iter_mut().for_each(|own| own.scale(factor));
        self.lane *= factor;
    }
}
