//! An effect against a vehicle's position.

use serde::{Deserialize, Serialize};
use spandrel_frame::{Effect, Interval, Place};
use spandrel_input::Id;
use spandrel_search::Extreme;
use spandrel_search::line::{Line, Side};
use spandrel_search::train::Direction;
use spandrel_stream::record_set;

use super::placement::{Moving, Patch, Placement, Spread};
use super::record::Envelope;
use super::run::Run;
use super::surface::Surface;
use crate::influence::InfluenceLine;
use crate::plan::PointLoad;

/// Even steps of the crossing, to which the places where an axle meets a breakpoint are added.
const STEPS: usize = 100;

/// The header of a set of traces.
#[derive(Serialize, Deserialize)]
pub struct Traces {
    pub units: spandrel_units::Units,
}

/// The load of one extreme, moved across the deck with its gaps kept and its lane load left in place.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trace {
    pub live: Id,
    pub place: Place,
    pub effect: Effect,
    /// `max` or `min`.
    pub extreme: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alternative: Option<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Direction>,
    /// Of the first axle, or else the first point load or patch.
    pub positions: Vec<f64>,
    pub values: Vec<f64>,
}

record_set!(Traces = "traces", Trace = "trace"; |_| 1, |own| own.effect.version().max(own.place.version()));

impl Run<'_> {
    /// The traces through an envelope's two extremes. One that is zero, or that nothing moves in, has no points.
    pub fn traces(&self, line: &InfluenceLine, envelope: &Envelope) -> [Trace; 2] {
        let paths = self.bridge.travelled(line);
        Extreme::BOTH.map(|extreme| {
            let cause = envelope.cause(extreme);
            let vehicles = || cause.lanes.iter().flat_map(Placement::with_special);
            let moving = || {
                let points = vehicles().flat_map(|lane| lane.axles.iter().chain(&lane.points));
                let patches = vehicles().flat_map(|lane| {
                    let is_backward = lane.direction == Some(Direction::Backward);
                    lane.patches.iter().flat_map(move |own| {
                        if is_backward { [own.0, own.1] } else { [own.1, own.0] }
                    })
                });
                points.map(|load| load.0).chain(patches)
            };
            let lead = moving().next().unwrap_or(0.0);
            let surface =
                Surface { plan: &self.bridge.plan, paths: &paths, tolerance: self.tolerance };
            let lane =
                cause.lanes.first().and_then(|own| own.y).filter(|_| !surface.plan.is_even());
            let own = lane.map(|y| [surface.axle_line(y, self.spread().wheels).into_owned()]);
            let shifts =
                self.shifts(&moving().collect::<Vec<_>>(), own.as_ref().map_or(&paths, |own| own));
            let value = |&shift: &f64| {
                cause
                    .lanes
                    .iter()
                    .map(|lane| self.moved(lane, self.spread(), shift, extreme.sign(), &paths))
                    .sum::<f64>()
                    + 0.0
            };
            Trace {
                live: envelope.live.clone(),
                place: envelope.place.clone(),
                effect: envelope.effect,
                extreme: extreme.name().to_owned(),
                alternative: cause.lanes.first().map(|lane| lane.alternative.clone()),
                direction: cause.lanes.first().and_then(|lane| lane.direction),
                positions: shifts
                    .iter()
                    .map(
                        |shift| {
                            if (lead + shift).abs() <= self.tolerance { 0.0 } else { lead + shift }
                        },
                    )
                    .collect(),
                values: shifts.iter().map(value).collect(),
            }
        })
    }

    /// The moves that take loads at these positions from just off one end of the deck to just off the other.
    fn shifts(&self, positions: &[f64], paths: &[Line]) -> Vec<f64> {
        let (Some(last), Some(first)) = (
            positions.iter().copied().reduce(f64::min),
            positions.iter().copied().reduce(f64::max),
        ) else {
            return Vec::new();
        };
        let Interval { start, end } = self.bridge.settings.range.unwrap_or(Interval::new(
            0.0,
            paths
                .iter()
                .map(|own| own.extent().end)
                .fold(self.bridge.header.deck.length(), f64::max),
        ));
        let (from, to) = (start - first, end - last);
        let mut shifts: Vec<f64> =
            (0..=STEPS).map(|step| from + (to - from) * step as f64 / STEPS as f64).collect();
        for knot in paths.iter().flat_map(Line::knots) {
            shifts.extend(positions.iter().map(|position| knot.x - position));
        }
        shifts.retain(|shift| shift.abs() > self.tolerance);
        shifts.push(0.0);
        shifts.sort_by(f64::total_cmp);
        shifts.dedup_by(|later, earlier| *later - *earlier <= self.tolerance);
        shifts
    }

    /// A lane's effect with its vehicles and point loads moved. What relieves is judged anew.
    fn moved(
        &self,
        lane: &Placement,
        spread: Spread,
        shift: f64,
        sign: f64,
        paths: &[Line],
    ) -> f64 {
        let moved = |load: &PointLoad| {
            PointLoad(load.0 + shift, load.1, if shift == 0.0 { load.2 } else { Side::On })
        };
        let (axles, patches) = match &lane.before_dropping {
            Some(Moving { axles, patches }) => (axles, patches),
            None => (&lane.axles, &lane.patches),
        };
        let surface = Surface { plan: spread.plan, paths, tolerance: self.tolerance };
        let line = surface.axle_line(lane.y.unwrap_or(0.0), spread.wheels);
        let line =
            if lane.before_dropping.is_some() { line.part_of_sign(sign) } else { line.times(sign) };
        let axles = axles.iter().map(moved).map(|PointLoad(x, load, side)| {
            load * line.values_near(x, self.tolerance)[side as usize]
        });
        let patches = patches
            .iter()
            .map(|Patch(start, end, load)| load * line.area(start + shift, end + shift));
        let rest = Placement {
            axles: Vec::new(),
            patches: Vec::new(),
            special: None,
            points: lane.points.iter().map(moved).collect(),
            ..lane.clone()
        };
        let special = lane
            .special
            .as_ref()
            .map_or(0.0, |own| self.moved(own, spread.of_special(), shift, sign, paths));
        sign * axles.chain(patches).sum::<f64>() + self.effect(&[rest], spread, paths) + special
    }
}
