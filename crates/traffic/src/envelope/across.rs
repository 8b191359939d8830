//! Placing lanes across a deck, for one effect.
//!
//! Between the places where a wheel crosses a girder, a vehicle's extreme is convex in y, being the
//! greatest of effects that are linear in it. A load that is spread over a strip bends the other way only
//! as much as the surface folds along the girders under it. So a chord, bowed by that, bounds a lane from
//! above, and lanes are searched only where the best arrangement under those bounds stands. Where it can, each chord
//! starts from `Ceilings` too, so that most lanes are never searched at all.

use std::borrow::Cow;
use std::cell::OnceCell;

use anyhow::Result;
use spandrel_frame::Interval;
use spandrel_frame::values::add;
use spandrel_search::train::{Direction, Train};
use spandrel_search::{Ceiling, Extreme, Extremes};

use super::along::{Choice, Lane};
use super::arrangement::{Arrangement, Pick, States};
use super::ceilings::Ceilings;
use super::layout::{Centres, Layout};
use super::placement::Placement;
use super::role::Role;
use super::strip::Strip;
use super::surface::{Adverse, Fold, Surface};
use crate::live::{Alternative, LanePoint, LiveLoad};

/// A load that depends on its length, or is on a deck that is not even, has no such bound. It is searched at least so often in a strip's width.
const SEARCHES_IN_STRIP: f64 = 16.0;

pub struct Search<'a> {
    surface: Surface<'a>,
    layout: &'a Layout,
    states: &'a States,
    load: &'a LiveLoad,
    role: &'a Role<'a>,
    directions: &'a [Direction],
    adverse: Option<Adverse<'a>>,
    ceilings: Option<Ceilings>,
    /// For each kind and centre, once it is needed.
    lanes: Vec<Vec<OnceCell<Box<Lane<'a>>>>>,
}

/// What is known of a lane at one centre.
enum Known<'a> {
    AtMost(f64),
    Searched(Option<Choice<'a>>),
}

impl Known<'_> {
    fn choice(&self) -> Option<&Choice<'_>> {
        if let Known::Searched(own) = self { own.as_ref() } else { None }
    }

    fn value(&self) -> f64 {
        if let Known::AtMost(own) = self {
            *own
        } else {
            self.choice().map_or(0.0, |own| own.value)
        }
    }
}

/// For one load and kind: the centres of which something is known, rising.
type Searched<'a> = Vec<(usize, Known<'a>)>;

impl<'a> Search<'a> {
    pub fn new(
        surface: Surface<'a>,
        (layout, states): &'a (Layout, States),
        load: &'a LiveLoad,
        role: &'a Role<'a>,
        directions: &'a [Direction],
    ) -> Self {
        let has_pressure =
            load.remaining > 0.0 || load.alternatives().any(|own| own.pressure > 0.0);
        let adverse = has_pressure.then(|| surface.adverse(layout.extent()));
        let lanes = layout
            .kinds
            .iter()
            .map(|own| own.strips.iter().map(|_| OnceCell::new()).collect())
            .collect();
        Search {
            surface,
            layout,
            states,
            load,
            role,
            directions,
            adverse,
            ceilings: Ceilings::of(surface, load),
            lanes,
        }
    }

    fn strip(&self, kind: usize, centre: usize) -> Interval {
        let (y, width) = self.layout.kinds[kind].strips[centre];
        Interval::about(y, width)
    }

    fn lane(&self, kind: usize, centre: usize) -> &Lane<'a> {
        self.lanes[kind][centre].get_or_init(|| {
            let ((y, width), band) =
                (self.layout.kinds[kind].strips[centre], self.strip(kind, centre));
            let has = |test: fn(&Alternative) -> bool| self.load.lanes.iter().flatten().any(test);
            let adverse =
                self.adverse.as_ref().filter(|_| kind == 0 && !self.surface.plan.is_line());
            let under_pressure =
                adverse.map(|own| Extremes::from_fn(|extreme| own.within(band, extreme)));
            let is_spread = match under_pressure {
                Some(_) => has(|own| own.lane.fixed() != Some(0.0) || own.point.is_some()),
                None => has(Alternative::is_spread),
            };
            let line = if is_spread { self.surface.strip_line(band) } else { Cow::default() };
            let special = self.load.special.as_ref().filter(|_| kind > 0);
            Box::new(Lane {
                axle_line: match has(|own| own.vehicle.is_some()) {
                    true => self.surface.axle_line(y, self.load.across.wheels),
                    false => Cow::default(),
                },
                strip: Strip::new(line, width, under_pressure, self.role),
                special: special.map(|own| (own, self.surface.axle_line(y, own.wheels))),
                role: self.role,
                directions: self.directions,
                tolerance: self.surface.tolerance,
            })
        })
    }

    /// The loaded lanes of the greatest and the least extreme.
    pub fn worst(&self) -> Result<Extremes<Vec<Placement>>> {
        let mut searched = Extremes::from_fn(|_| Vec::new());
        for alternatives in &self.load.lanes[..self.states.loads] {
            let mut of_load = Extremes::from_fn(|_| Vec::new());
            for kind in 0..self.layout.kinds.len() {
                let (mut high, mut low) = (Vec::new(), Vec::new());
                for centre in self.first_centres(kind, alternatives) {
                    let Extremes { max, min } = match &self.ceilings {
                        Some(own) => Extremes::from_fn(|extreme| {
                            Known::AtMost(self.at_most(own, centre, alternatives, extreme))
                        }),
                        None => self.lane(kind, centre).both(alternatives)?.map(Known::Searched),
                    };
                    high.push((centre, max));
                    low.push((centre, min));
                }
                of_load.max.push(high);
                of_load.min.push(low);
            }
            searched.max.push(of_load.max);
            searched.min.push(of_load.min);
        }
        let is_spread = self.load.alternatives().any(Alternative::is_spread);
        let folds = if is_spread && !self.surface.plan.has_floor_beams() {
            self.surface.folds(self.load.alternatives().any(|own| own.point.is_some()))
        } else {
            Extremes::default()
        };
        let [max, min] =
            Extreme::BOTH.map(|own| self.worst_of(own, &mut searched[own], &folds[own]));
        Ok(Extremes { max: max?, min: min? })
    }

    fn at_most(
        &self,
        ceilings: &Ceilings,
        centre: usize,
        alternatives: &[Alternative],
        extreme: Extreme,
    ) -> f64 {
        let (band, axle) = (self.strip(0, centre), self.axle_ceiling(centre, extreme));
        let strip = alternatives
            .iter()
            .any(Alternative::is_spread)
            .then(|| ceilings.of_strip(&self.layout.kinds[0].shares[centre], extreme))
            .flatten();
        let area = strip.as_ref().map_or(0.0, Ceiling::area);
        let (top, mut most) = (axle.as_ref().map_or(0.0, Ceiling::highest), 0.0f64);
        for (own, factors) in
            alternatives.iter().filter_map(|own| Some((own, self.role.factors(own, extreme)?)))
        {
            let of_points = own
                .point
                .as_ref()
                .zip(strip.as_ref())
                .map_or(0.0, |(own, strip)| heaviest_points(own, 0.0) * strip.highest());
            let pressed = self
                .adverse
                .as_ref()
                .filter(|_| own.pressure > 0.0)
                .map_or(0.0, |adverse| adverse.within(band, extreme));
            let spread = factors.concentrated * of_points
                + factors.uniform
                    * (own.lane.fixed().unwrap_or(0.0) * area + own.pressure * pressed);
            let train = own.vehicle.as_ref().and_then(|own| own.as_train()).zip(axle.as_ref());
            let may_govern = |(train, _): &(&Train, _)| {
                spread + factors.concentrated * train.weight() * top > most
            };
            most = most.max(
                spread
                    + train.filter(may_govern).map_or(0.0, |(train, axle)| {
                        factors.concentrated * train.most(axle, self.directions)
                    }),
            );
        }
        most
    }

    fn axle_ceiling(&self, centre: usize, extreme: Extreme) -> Option<Ceiling> {
        self.ceilings.as_ref()?.of_axle(&self.layout.kinds[0].shares[centre], extreme)
    }

    fn first_centres(&self, kind: usize, alternatives: &[Alternative]) -> Vec<usize> {
        let centres = &self.layout.kinds[kind];
        let (plan, is_by_length) =
            (self.surface.plan, alternatives.iter().any(Alternative::is_by_length));
        if plan.is_line() || (plan.is_even() && !is_by_length) {
            return centres.corners.clone();
        }
        let mut last = f64::MIN;
        let is_due = |&centre: &usize| {
            let (y, width) = centres.strips[centre];
            let is_due = (kind == 0 && is_by_length)
                || plan.has_floor_beams()
                || y - last >= width / SEARCHES_IN_STRIP
                || centres.corners.contains(&centre);
            last = if is_due { y } else { last };
            is_due
        };
        (0..centres.strips.len()).filter(is_due).collect()
    }

    fn worst_of(
        &self,
        extreme: Extreme,
        searched: &mut [Vec<Searched<'a>>],
        folds: &[Fold],
    ) -> Result<Vec<Placement>> {
        // A lane takes its strip from the remaining area.
        let taken = |(kind, own): (usize, &Centres)| -> Vec<f64> {
            (0..own.strips.len())
                .filter(|_| self.load.remaining > 0.0)
                .map(|centre| self.remaining(self.strip(kind, centre), extreme))
                .collect()
        };
        let taken = Vec::from_iter(self.layout.kinds.iter().enumerate().map(taken));
        let bounds = |load: usize, kind: usize, own: &Searched| {
            let mut bounds = self.bounds(extreme, (load, kind), own, folds);
            add(&mut bounds, &taken[kind], -1.0);
            bounds
        };
        let of_load = |(load, kinds): (usize, &Vec<Searched>)| {
            kinds.iter().enumerate().map(|(kind, own)| bounds(load, kind, own)).collect()
        };
        let mut worth: Vec<Vec<Vec<f64>>> = searched.iter().enumerate().map(of_load).collect();
        let base = self.layout.kerbs.map_or(0.0, |kerbs| self.remaining(kerbs, extreme));
        loop {
            let (arrangement, mut changed) =
                (self.states.best(&self.layout.slots, &worth, base), Vec::new());
            for &Pick { load, kind, centre } in &arrangement.picks {
                let own = &mut searched[load][kind];
                let place = own.binary_search_by_key(&centre, |own| own.0);
                if place.is_ok_and(|place| matches!(own[place].1, Known::Searched(_))) {
                    continue;
                }
                let ceiling = self.axle_ceiling(centre, extreme);
                let found = Known::Searched(self.lane(kind, centre).worst(
                    &self.load.lanes[load],
                    extreme,
                    ceiling.as_ref(),
                )?);
                match place {
                    Ok(place) => own[place].1 = found,
                    Err(place) => own.insert(place, (centre, found)),
                }
                changed.extend((!changed.contains(&(load, kind))).then_some((load, kind)));
            }
            if changed.is_empty() {
                return Ok(self.placements(&arrangement, searched, extreme));
            }
            for (load, kind) in changed {
                worth[load][kind] = bounds(load, kind, &searched[load][kind]);
            }
        }
    }

    /// What the remaining area's pressure does within a band.
    fn remaining(&self, band: Interval, extreme: Extreme) -> f64 {
        self.adverse.as_ref().map_or(0.0, |own| self.load.remaining * own.within(band, extreme))
    }

    /// At each centre, the most that a lane can add: exact where it has been searched.
    fn bounds(
        &self,
        extreme: Extreme,
        (load, kind): (usize, usize),
        searched: &Searched,
        folds: &[Fold],
    ) -> Vec<f64> {
        let strips = &self.layout.kinds[kind].strips;
        let (width, [lane, point]) = (strips[0].1, self.heaviest(load, strips[0].1, extreme));
        let value = |own: &(usize, Known)| own.1.value();
        let mut bounds = Vec::with_capacity(strips.len());
        for pair in searched.windows(2) {
            let (from, to) = (strips[pair[0].0].0, strips[pair[1].0].0);
            let under =
                folds.iter().filter(|own| from - width / 2.0 < own.y && own.y < to + width / 2.0);
            let bow =
                under.map(|own| lane * own.area + point * own.peak).sum::<f64>() / (2.0 * width);
            let (first, slope) =
                (value(&pair[0]), (value(&pair[1]) - value(&pair[0])) / (to - from));
            bounds.extend(
                strips[pair[0].0..pair[1].0]
                    .iter()
                    .map(|(y, _)| first + (y - from) * (slope + bow * (to - y))),
            );
        }
        bounds.extend(searched.last().map(value));
        bounds
    }

    /// The most that any of a lane's alternatives spreads across its strip: per length, and as points.
    fn heaviest(&self, load: usize, width: f64, extreme: Extreme) -> [f64; 2] {
        // Intensities fall with the length, and no lobe that matters is shorter than the strip is wide.
        let of = |own: &Alternative| {
            let factors = self.role.factors(own, extreme)?;
            let point = own.point.as_ref().map_or(0.0, |own| heaviest_points(own, width));
            Some([
                factors.uniform * (own.lane.at(width).unwrap_or(0.0) + own.pressure * width),
                factors.concentrated * point,
            ])
        };
        self.load.lanes[load]
            .iter()
            .filter_map(of)
            .fold([0.0; 2], |most, own| [most[0].max(own[0]), most[1].max(own[1])])
    }

    fn placements(
        &self,
        arrangement: &Arrangement,
        searched: &[Vec<Searched>],
        extreme: Extreme,
    ) -> Vec<Placement> {
        let (is_numbered, mut later) = (self.load.lanes.len() > 1, self.states.loads..);
        let mut placements = Vec::new();
        for &Pick { load, kind, centre } in &arrangement.picks {
            let choice = searched[load][kind]
                .iter()
                .find(|own| own.0 == centre)
                .and_then(|own| own.1.choice());
            let (lane, (y, width)) =
                (self.lane(kind, centre), self.layout.kinds[kind].strips[centre]);
            let mut placement = match choice {
                Some(choice) => lane.placement(choice, extreme),
                // An idle lane may still take a number from the others, or its width from the remaining area.
                None if is_numbered || self.load.remaining > 0.0 => {
                    Placement { alternative: self.load.name.clone(), ..Placement::default() }
                }
                None => continue,
            };
            let pressure = choice
                .filter(|_| lane.strip.under_pressure.is_some())
                .map_or(0.0, Choice::pressure);
            if let Some(adverse) = self.adverse.as_ref().filter(|_| pressure > 0.0) {
                placement.areas = adverse.areas(self.strip(kind, centre), extreme, pressure);
            }
            placement.number =
                if load + 1 == self.states.loads { later.next() } else { Some(load + 1) }
                    .filter(|_| is_numbered);
            (placement.y, placement.strip) =
                (Some(y), (width != self.load.across.strip).then_some(width));
            placement.special.iter_mut().for_each(|own| own.y = Some(y));
            placements.push(placement);
        }
        placements.extend(self.remaining_area(&arrangement.picks, extreme));
        placements.iter_mut().for_each(|own| own.scale(arrangement.presence));
        placements
    }

    fn remaining_area(&self, picks: &[Pick], extreme: Extreme) -> Option<Placement> {
        let (kerbs, adverse) =
            self.layout.kerbs.zip(self.adverse.as_ref()).filter(|_| self.load.remaining > 0.0)?;
        let strips: Vec<_> = picks.iter().map(|own| self.strip(own.kind, own.centre)).collect();
        let (mut placement, slack) = (
            Placement { alternative: "remaining".into(), ..Placement::default() },
            1e-7 * kerbs.length(),
        );
        if self.surface.plan.is_line() {
            let width = kerbs.length() - strips.iter().map(|own| own.length()).sum::<f64>();
            placement.lane = self.load.remaining * width;
            placement.loaded = self.surface.paths[0].lengths_of_sign(extreme.sign());
            return (width.abs() > slack && !placement.loaded.is_empty()).then_some(placement);
        }
        let mut edges: Vec<f64> =
            strips.iter().chain([&kerbs]).flat_map(|own| own.ends()).collect();
        edges.sort_by(f64::total_cmp);
        for band in edges
            .windows(2)
            .map(|pair| Interval::new(pair[0], pair[1]))
            .filter(|own| own.length() > slack)
        {
            let covers = |own: &Interval| f64::from((own.start..own.end).contains(&band.middle()));
            let times = covers(&kerbs) - strips.iter().map(covers).sum::<f64>();
            if times != 0.0 {
                placement.areas.extend(adverse.areas(band, extreme, times * self.load.remaining));
            }
        }
        (!placement.areas.is_empty()).then_some(placement)
    }
}

/// All of a lane's point loads together, for a loaded length.
fn heaviest_points(point: &LanePoint, length: f64) -> f64 {
    let [one, other] =
        [&point.for_moments, &point.for_forces].map(|own| own.at(length).unwrap_or(0.0));
    one.max(other) * point.hogging_spans as f64
}
