//! Running a live load, with its formulas worked out, over influence lines.

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use spandrel_frame::Effect;
use spandrel_search::line::{Line, SAME_VALUE};
use spandrel_search::{Extreme, Extremes};

use super::across::Search;
use super::along::Lane;
use super::arrangement::States;
use super::bridge::Bridge;
use super::layout::{Creased, Layout};
use super::lone::Lone;
use super::placement::{PathLoads, Placement, Spread};
use super::record::{Cause, Envelope};
use super::role::Role;
use super::strip::Strip;
use super::surface::Surface;
use crate::influence::InfluenceLine;
use crate::live::{Impact, LiveLoad, Way};
use crate::plan::PathLoad;

/// Of a vehicle that repeats, on the whole deck.
const MOST_COPIES: f64 = 20_000.0;

pub struct Run<'a> {
    pub(super) bridge: &'a Bridge<'a>,
    pub(super) load: Arc<LiveLoad>,
    /// Without it, lane 1 alone is loaded.
    pub(super) layout: Option<(Layout, States)>,
    /// How near a load must be to a jump to stand at it. Wider than the search's own, which builds up.
    pub(super) tolerance: f64,
}

impl Bridge<'_> {
    /// `section` is the offset of the place sought, if that is on a floor beam.
    fn layout(&self, load: &LiveLoad, section: Option<f64>) -> Result<Option<(Layout, States)>> {
        let creased = Creased::new(&self.plan, section);
        let (deck, is_grid, name) =
            (&self.header.deck, self.header.structure.has_surface(), &load.name);
        if let Some(reason) = load.across.frames_only.as_ref().filter(|_| is_grid) {
            bail!("live load `{name}` cannot be run on a grid: {reason}");
        }
        ensure!(
            self.girder.is_none() || load.across.on == Way::Roadway,
            "`--girder` shares out lanes of the roadway, which `{name}` is not on"
        );
        let layout = match (load.across.on, self.kerbs(), is_grid) {
            (Way::Roadway, Some(kerbs), _) => Layout::on_roadway(&creased, load, kerbs),
            (Way::Roadway | Way::Tracks, _, false) => return Ok(None),
            (Way::Roadway, None, true) => {
                bail!("the model has no `roadway` for `{name}`: give the y of its two kerbs")
            }
            (Way::Tracks, _, true) => {
                ensure!(
                    !deck.tracks.is_empty(),
                    "the model has no `tracks` for `{name}`: give the y of each centre line"
                );
                Layout::on_tracks(&creased, load, &deck.tracks)
            }
            (Way::Footways, _, true) => {
                ensure!(
                    !deck.footways.is_empty(),
                    "the model has no `footways` for `{name}`: give the y of each one's edges"
                );
                Layout::on_footways(load, &deck.footways)
            }
            (Way::Footways, Some(footway), false) => Layout::on_footways(load, &[footway]),
            (Way::Footways, None, false) => {
                bail!("`{name}` is on footways: give theirs with `--set width=`")
            }
        };
        let layout = layout?.shared(&self.plan, load.across.wheels);
        self.plan.check_band(layout.extent())?;
        let states = States::new(&layout, load.lanes.len())?;
        Ok(Some((layout, states)))
    }
}

impl<'a> Run<'a> {
    pub(super) fn new(bridge: &'a Bridge<'a>, mut load: LiveLoad) -> Result<Self> {
        let (length, name) = (bridge.header.deck.length(), &load.name);
        let longest = load.vehicles().map(|own| own.least_length()).fold(0.0, f64::max);
        let clear = load.special.as_ref().map_or(0.0, |own| own.clear);
        ensure!(
            longest + clear <= 1e4 * length,
            "live load `{name}` is over 10,000 times as long as the deck; look at its units"
        );
        ensure!(
            load.vehicles()
                .filter_map(|own| own.least_pitch())
                .all(|own| (1e-4 * own..MOST_COPIES * own).contains(&length)),
            "live load `{name}`: its `repeat` is out of all proportion to the deck; look at its units"
        );
        let layout = bridge.layout(&load, None).with_context(|| format!("live load `{name}`"))?;
        if let Some((own, _)) = layout.as_ref().filter(|_| load.across.on == Way::Footways) {
            load.across.strip = own.kinds[0].strips.iter().map(|own| own.1).fold(0.0, f64::max);
        }
        Ok(Run { bridge, load: Arc::new(load), layout, tolerance: 2e-11 * (length + longest) })
    }

    /// Its lane 1, on a frame.
    pub fn on<'b>(&self, frame: &'b Bridge<'b>) -> Run<'b> {
        Run { bridge: frame, load: Arc::clone(&self.load), layout: None, tolerance: self.tolerance }
    }

    /// The envelope of each line. The lines of one place must stand together: their forces are each
    /// other's concurrent forces.
    pub(super) fn envelopes(&self, lines: &[InfluenceLine]) -> Result<Vec<Envelope>> {
        let travelled = Vec::from_iter(lines.iter().map(|line| self.bridge.travelled(line)));
        let lone = Lone::on_each(self, &travelled);
        if let Some(lone) =
            lone.as_ref().filter(|own| !self.bridge.tells_causes && own.is_axles_alone())
        {
            let envelope = |(index, line)| {
                let share = self.share(line, self.is_alone());
                let values = lone.values(index, &self.role(line));
                let values =
                    Extremes::from_fn(|own| values[own] * share.map_or(1.0, |share| share[own]));
                self.record(line, values.map(|own| (own, Cause::left_out())), share)
            };
            return Ok(lines.iter().enumerate().map(envelope).collect());
        }
        let mut envelopes: Vec<Envelope> = Vec::with_capacity(lines.len());
        let (mut previous, mut loads) = (0..0, Extremes::default());
        for place in lines.chunk_by(|one, other| one.place == other.place) {
            let own = previous.end..previous.end + place.len();
            let all = place.iter().zip(&travelled[own.clone()]);
            for (index, (line, paths)) in own.clone().zip(all.clone()) {
                // Along a member that traffic does not run on, only the moment and the deflection change.
                let twin =
                    previous.clone().find(|&earlier| self.is_same_search(&lines[earlier], line));
                let worst = match twin.map(|twin| &envelopes[twin]) {
                    Some(twin) => Extremes::from_fn(|extreme| twin.cause(extreme).lanes.clone()),
                    None => self
                        .worst(line, paths, lone.as_ref().map(|own| (own, index)))
                        .with_context(|| format!("{} at {}", line.effect, line.place))?,
                };
                let forces = all.clone().filter(|(other, _)| other.effect.is_force());
                envelopes.push(self.envelope(
                    line,
                    paths,
                    worst,
                    forces.map(|(other, paths)| (other.effect, &paths[..])),
                    &mut loads,
                ));
            }
            previous = own;
        }
        Ok(envelopes)
    }

    fn is_same_search(&self, one: &InfluenceLine, other: &InfluenceLine) -> bool {
        self.bridge.girder.is_none()
            && one.effect == other.effect
            && one.paths == other.paths
            && one.floor_beams == other.floor_beams
            && self.role(one) == self.role(other)
    }

    fn role(&self, line: &InfluenceLine) -> Role<'_> {
        let mut alternatives = self.load.alternatives();
        self.bridge.roles.of(line, alternatives.any(|own| own.impact == Impact::Aashto))
    }

    fn is_one_lane(&self) -> bool {
        self.bridge.girder.is_some_and(|own| own.choice.one_lane)
    }

    fn is_alone(&self) -> bool {
        self.is_one_lane() || self.load.standing.is_for_fatigue()
    }

    /// The distribution factors of a line's extremes, for a load that `is_alone` on the bridge or is not.
    fn share(&self, line: &InfluenceLine, is_alone: bool) -> Option<Extremes> {
        let girder = self.bridge.girder?;
        Some(
            self.role(line)
                .rules
                .map(|rule| girder.factor(&line.place, line.effect, rule.hogs_at_pier(), is_alone)),
        )
    }

    /// Works out what the `worst` placements do to a line, and to the `forces` at its place. `loads` is room to work in.
    fn envelope<'b>(
        &self,
        line: &InfluenceLine,
        paths: &[Line],
        mut worst: Extremes<Vec<Placement>>,
        forces: impl Iterator<Item = (Effect, &'b [Line])> + Clone,
        loads: &mut Extremes<PathLoads>,
    ) -> Envelope {
        let share = self.share(line, self.is_alone());
        if let Some(share) = share {
            for extreme in Extreme::BOTH {
                worst[extreme].iter_mut().for_each(|lane| lane.scale(share[extreme]));
            }
        }
        let values = Extremes::from_fn(|extreme| {
            self.spread().fill(&mut loads[extreme], &worst[extreme]);
            self.effect_of(&loads[extreme], paths)
        });
        let noise = SAME_VALUE * (values.max - values.min);
        let extremes = Extremes::from_fn(|extreme| {
            let (value, lanes, loads) = if extreme.sign() * values[extreme] <= noise.abs() {
                Default::default()
            } else {
                (values[extreme], std::mem::take(&mut worst[extreme]), &loads[extreme][..])
            };
            let force = |(effect, paths)| {
                (effect, if effect == line.effect { value } else { self.effect_of(loads, paths) })
            };
            let concurrent = forces.clone().map(force).collect();
            (value, Cause { lanes, concurrent, is_left_out: false })
        });
        self.record(line, extremes, share)
    }

    fn record(
        &self,
        line: &InfluenceLine,
        extremes: Extremes<(f64, Cause)>,
        share: Option<Extremes>,
    ) -> Envelope {
        let Extremes { max: (max, at_max), min: (min, at_min) } = extremes;
        let (live, place, effect) = (self.load.name.clone(), line.place.clone(), line.effect);
        Envelope {
            live,
            place,
            effect,
            max,
            min,
            at_max,
            at_min,
            distribution: None,
            factor_max: share.map(|own| own.max),
            factor_min: share.map(|own| own.min),
            in_traffic: self.is_one_lane().then(|| self.share(line, false)).flatten(),
            peak: None,
        }
    }

    /// A `lone` train comes with the line's number among those that it was run on.
    fn worst(
        &self,
        line: &InfluenceLine,
        paths: &[Line],
        lone: Option<(&Lone, usize)>,
    ) -> Result<Extremes<Vec<Placement>>> {
        if paths.iter().all(|path| path.knots().is_empty()) {
            return Ok(Extremes::default());
        }
        let (role, directions, tolerance) =
            (&self.role(line), &self.bridge.directions[..], self.tolerance);
        let section = self.bridge.roles.offset_on_floor(&line.place);
        let own =
            section.map(|own| self.bridge.layout(&self.load, Some(own))).transpose()?.flatten();
        if let Some(layout) = own.as_ref().or(self.layout.as_ref()) {
            let surface = Surface { plan: &self.bridge.plan, paths, tolerance };
            return Search::new(surface, layout, &self.load, role, directions).worst();
        }
        let (load, line) = (&*self.load, || Cow::Borrowed(&paths[0]));
        let special = load.special.as_ref();
        let strip =
            Strip::new(line(), special.map_or(load.across.strip, |own| own.strip), None, role);
        let lane = Lane {
            axle_line: line(),
            strip,
            special: special.map(|own| (own, line())),
            role,
            directions,
            tolerance,
        };
        let choices = match lone {
            Some((lone, index)) => lane.with_stands(lone.alternative, lone.stands(index))?,
            None => lane.both(&load.lanes[0])?,
        };
        let number = (load.lanes.len() > 1).then_some(1);
        Ok(Extremes::from_fn(|extreme| {
            choices[extreme]
                .iter()
                .map(|own| Placement { number, ..lane.placement(own, extreme) })
                .collect()
        }))
    }

    pub(super) fn spread(&self) -> Spread<'_> {
        let (across, special) = (&self.load.across, &self.load.special);
        let special_wheels = special.as_ref().map_or(across.wheels, |own| own.wheels);
        Spread {
            plan: &self.bridge.plan,
            wheels: across.wheels,
            special_wheels,
            strip: across.strip,
        }
    }

    /// Given the influence line along each path.
    pub(super) fn effect(&self, lanes: &[Placement], spread: Spread, paths: &[Line]) -> f64 {
        let mut loads = PathLoads::new();
        spread.fill(&mut loads, lanes);
        self.effect_of(&loads, paths)
    }

    fn effect_of(&self, loads: &[(usize, PathLoad)], paths: &[Line]) -> f64 {
        loads
            .iter()
            .fold(0.0, |total, (path, load)| total + load.effect(&paths[*path], self.tolerance))
    }
}
