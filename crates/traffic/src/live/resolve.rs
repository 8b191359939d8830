//! From a live load's file to the load, refusing what cannot be.

use anyhow::{Context, Result, ensure};
use spandrel_input::{Id, limits};
use spandrel_units::number::{not_negative, positive};

use super::alternatives::{Gathering, Impacts, Nested};
use super::file::{LiveFile, Way};
use super::load::{Across, Alternative, Lanes, LiveLoad, Special, Standing, Wheels};
use super::scope::Scope;

/// An American vehicle's gauge, its wheels' distance from a kerb, and a lane's width, in ft.
const GAUGE: f64 = 6.0;
const CLEARANCE: f64 = 2.0;
const LANE_WIDTH: f64 = 12.0;
/// The search across a deck doubles with each.
const MOST_LANE_LOADS: usize = 8;
const MOST_WHEELS: usize = 64;

impl LiveFile {
    /// `factor` multiplies all of it.
    pub(super) fn resolve(
        &self,
        name: &Id,
        scope: Scope,
        factor: f64,
        impacts: Impacts,
    ) -> Result<LiveLoad> {
        ensure!(self.clear.is_none(), "`clear` goes in `special`");
        let (whole, mut warnings) = (factor * scope.factor(&self.factor)?, Vec::new());
        let mut gather = |file: &LiveFile, name: &Id, factor: f64, is_special: bool| -> Result<_> {
            let mut gathering = Gathering {
                impacts,
                is_special,
                // An alternative is large, and each load of a fleet has one.
                found: Vec::with_capacity(1),
                warnings: Vec::new(),
            };
            let nested = Nested { file, scope: scope.with_units(file.units), outer: None };
            gathering.add(&nested, file.name.as_ref().unwrap_or(name).clone(), factor)?;
            warnings.append(&mut gathering.warnings);
            Ok(gathering.found)
        };
        let entries = self.lanes.as_deref().unwrap_or_default();
        limits::check("`lanes`", entries.len(), MOST_LANE_LOADS)?;
        ensure!(self.lanes.is_none() || !entries.is_empty(), "`lanes` is empty");
        let mut lanes = Vec::new();
        for (number, entry) in (1..).zip(entries) {
            let own = entry
                .check_is_along(&[])
                .and_then(|()| gather(&self.with_lane(entry), name, whole, false));
            lanes.push(own.with_context(|| format!("`lanes`, entry {number}"))?);
        }
        if lanes.is_empty() {
            lanes.push(gather(self, name, factor, false)?);
        }
        let special = self.special.as_ref().map(|file| {
            file.check_is_special(&["units", "gauge", "wheels", "strip", "lane_width", "clear"])?;
            file.special(
                scope.with_units(file.units),
                gather(file, &"special".into(), whole, true)?,
            )
        });
        let (special, across) =
            (special.transpose().context("`special`")?, self.across(scope, &lanes)?);
        let remaining =
            whole * scope.optional("remaining", &self.remaining, not_negative)?.unwrap_or(0.0);
        let mut load = LiveLoad {
            name: name.clone(),
            lanes,
            special,
            remaining,
            across,
            standing: Standing::default(),
            warnings,
        };
        load.standing = self.standing(&load, scope)?;
        if let Some(special) = &load.special {
            ensure!(
                load.vehicles().all(|own| own.repeat.is_none()),
                "`repeat` does not go with `special`"
            );
            ensure!(
                special.lane_width.is_none() || !matches!(load.across.lanes, Lanes::Fixed(_)),
                "`special` has a `lane_width`, but the lanes are fixed; give the whole load one too"
            );
        }
        Ok(load)
    }

    /// With a lane's keys in place of its own. A lane's vehicle replaces the load's, however that is given.
    fn with_lane(&self, entry: &LiveFile) -> LiveFile {
        let mut whole = LiveFile { factor: None, lanes: None, ..self.clone() };
        if entry.alternatives.is_some() || entry.axles.as_ref().is_some_and(Vec::is_empty) {
            (whole.axles, whole.gaps, whole.repeat) = (None, None, None);
        }
        if entry.axles.is_some() {
            whole.alternatives = None;
        }
        entry.over(&whole)
    }

    fn standing(&self, load: &LiveLoad, scope: Scope) -> Result<Standing> {
        let is_one = self.alternatives.is_none() && self.lanes.is_none() && self.special.is_none();
        let train = load.vehicles().next().and_then(|own| own.as_train()).filter(|_| is_one);
        Ok(Standing {
            class: self.class.clone(),
            level: self.level,
            weight: scope
                .optional("weight", &self.weight, positive)?
                .or(train.map(|own| own.axles.iter().sum())),
            length: train
                .map(|own| own.gaps.iter().fold(0.0, |sum, gap| sum + gap.most))
                .filter(|own: &f64| own.is_finite()),
            has_lane: load.alternatives().any(Alternative::has_lane),
        })
    }

    /// Its wheels, and its strip.
    fn stance(&self, scope: Scope, has_vehicle: bool) -> Result<(Wheels, f64)> {
        let given = scope.optional("gauge", &self.gauge, not_negative)?;
        let gauge = given.unwrap_or(scope.feet(GAUGE));
        let strip = scope
            .optional("strip", &self.strip, positive)?
            .unwrap_or(gauge + 2.0 * scope.feet(CLEARANCE));
        ensure!(
            gauge <= strip || !(has_vehicle || given.is_some()),
            "the `gauge`, {gauge}, is wider than the `strip`, {strip}"
        );
        let count = scope.count("wheels", &self.wheels)?.unwrap_or(2);
        limits::check("`wheels`", count, MOST_WHEELS)?;
        Ok((Wheels { gauge: gauge.min(strip), count }, strip))
    }

    fn special(&self, scope: Scope, alternatives: Vec<Alternative>) -> Result<Special> {
        let (wheels, strip) = self.stance(scope, true)?;
        let lane_width = scope.optional("lane_width", &self.lane_width, positive)?;
        let clear = scope.optional("clear", &self.clear, not_negative)?.unwrap_or(0.0);
        Ok(Special { alternatives, wheels, strip, lane_width, clear })
    }

    fn across(&self, scope: Scope, lanes: &[Vec<Alternative>]) -> Result<Across> {
        let (wheels, strip) =
            self.stance(scope, lanes.iter().flatten().any(|own| own.vehicle.is_some()))?;
        let on = self.on.unwrap_or_default();
        let of_roadway =
            self.keys().find(|key| ["margin", "remaining"].contains(key) && on != Way::Roadway);
        ensure!(
            of_roadway.is_none(),
            "`{}` is for loads on the roadway",
            of_roadway.unwrap_or_default()
        );
        let lane_count = scope.count("lane_count", &self.lane_count)?;
        limits::check("lanes", lane_count.unwrap_or(0), limits::LANES)?;
        let lanes = match (scope.optional("lane_width", &self.lane_width, positive)?, lane_count) {
            (Some(width), _) => {
                ensure!(
                    strip <= width * (1.0 + 1e-9),
                    "the `strip`, {strip}, is wider than the `lane_width`, {width}"
                );
                Lanes::OfWidth(width)
            }
            _ if on != Way::Roadway => Lanes::OfWidth(strip),
            (None, Some(count)) => Lanes::Fixed(count),
            _ if self.presence.is_some() || self.lanes.is_some() => {
                Lanes::OfWidth(strip.max(scope.feet(LANE_WIDTH)))
            }
            _ => Lanes::None,
        };
        let factors =
            |all: &Vec<_>| all.iter().map(|own| scope.checked("presence", own, positive)).collect();
        let presence: Vec<f64> = self.presence.as_ref().map_or(Ok(vec![1.0]), factors)?;
        ensure!(!presence.is_empty(), "`presence` is empty");
        let margin = scope.optional("margin", &self.margin, |_, value| Ok(value))?.unwrap_or(0.0);
        Ok(Across {
            on,
            wheels,
            strip,
            lanes,
            lane_count,
            margin,
            presence,
            frames_only: self.frames_only.clone(),
        })
    }
}
