//! Placing lanes across a grid's roadway.
//!
//! Between the places where a wheel crosses a girder, a vehicle's extreme is convex in y, being the
//! greatest of effects that are linear in it. So a chord bounds it from above, and it is searched only
//! where the best arrangement of lanes under those bounds stands. A lane load is smooth in y, and is
//! tried on a fine lattice.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use spandrel_stream::limits;
use spandrel_stream::number::{brief, tidy};

use super::along::{Lane, LanePart, stands};
use super::placement::Placement;
use super::roadway::Roadway;
use super::role::Role;
use crate::line::{Line, SAME_VALUE, Term};
use crate::live::LiveLoad;
use crate::search::{Direction, Stand};

/// Lattice steps in a strip's width and in a girder spacing. They keep a lane load within 0.05% of its extreme.
const STEPS_IN_STRIP: f64 = 40.0;
const STEPS_IN_SPACING: f64 = 24.0;
const MOST_STEPS: f64 = 5_000.0;

/// Where a load's lanes and strips may usefully stand. It does not depend on the effect.
pub struct Layout {
    /// Strip centres, rising.
    centres: Vec<f64>,
    /// The centres at which a wheel is on a girder, and the two outermost.
    corners: Vec<usize>,
    /// For each place of a lane, rising: the centres within it, and how many places lie wholly before it.
    places: Vec<(Range<usize>, usize)>,
    /// The factor for 1, 2, ... loaded lanes, as many as fit.
    presence: Vec<f64>,
}

fn sorted(mut values: Vec<f64>, tolerance: f64) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    values.dedup_by(|later, earlier| *later - *earlier <= tolerance);
    values
}

impl Layout {
    pub fn new(roadway: &Roadway, load: &LiveLoad) -> Result<Layout> {
        let (across, [left, right]) = (&load.across, roadway.kerbs);
        if let Some(reason) = &across.frames_only {
            bail!("live load `{}` cannot be run on a grid: {reason}", load.name);
        }
        let (width, strip) = (right - left, across.strip);
        let tolerance = 1e-9 * width;
        ensure!(
            width >= strip - tolerance,
            "the `roadway` is {} wide, too narrow for `{}`, which needs {}",
            brief(width),
            load.name,
            brief(strip)
        );
        let (count, lane) = match across.lanes {
            Some((lane, _)) if width + tolerance >= 2.0 * lane => {
                (((width + tolerance) / lane) as usize, lane)
            }
            Some(_) if width + tolerance >= 2.0 * strip => (2, width / 2.0),
            _ => (1, strip),
        };
        limits::check("lanes", count, limits::LANES)?;
        let factors = across.lanes.as_ref().map_or(&[1.0][..], |lanes| &lanes.1);
        let presence = (0..count).map(|loaded| factors[loaded.min(factors.len() - 1)]).collect();

        let (slack, ends) =
            (((lane - strip) / 2.0).max(0.0), [left + strip / 2.0, right - strip / 2.0]);
        let on_girders = roadway
            .girders
            .iter()
            .flat_map(|girder| [girder.0 - across.gauge / 2.0, girder.0 + across.gauge / 2.0]);
        let corners: Vec<f64> =
            on_girders.filter(|y| (ends[0]..ends[1]).contains(y)).chain(ends).collect();
        // A lane is held by its own strip's corner, or by a row of lanes that ends at one.
        let held = corners.iter().flat_map(|corner| [corner - slack, corner + slack]);
        let mut places: Vec<f64> = held
            .flat_map(|place| {
                (1 - count as i32..count as i32).map(move |lanes| place + lane * f64::from(lanes))
            })
            .collect();
        if load
            .alternatives
            .iter()
            .any(|alternative| alternative.lane > 0.0 || alternative.point.is_some())
        {
            let spacings =
                roadway.girders.windows(2).map(|pair| (pair[1].0 - pair[0].0) / STEPS_IN_SPACING);
            let step = spacings.fold(strip / STEPS_IN_STRIP, f64::min).max(width / MOST_STEPS);
            let step = lane / (lane / step - 1e-9).ceil();
            places.extend(
                (0..(width / step) as usize).map(|index| left + lane / 2.0 + step * index as f64),
            );
        }
        places.retain(|place| {
            (left - tolerance..=right - lane + tolerance).contains(&(place - lane / 2.0))
        });
        let places = sorted(places, tolerance);
        let centres = sorted(
            places
                .iter()
                .flat_map(|place| [place - slack, place + slack])
                .chain(corners.iter().copied())
                .collect(),
            tolerance,
        );
        let centres_before = |y: f64| centres.partition_point(|&centre| centre < y);
        let place = |&place: &f64| {
            let within = centres_before(place - slack - 2.0 * tolerance)
                ..centres_before(place + slack + 2.0 * tolerance);
            (within, places.partition_point(|&other| other <= place - lane + 4.0 * tolerance))
        };
        let mut corners: Vec<usize> = corners
            .iter()
            .map(|corner| centres_before(corner - 2.0 * tolerance))
            .chain([0, centres.len() - 1])
            .collect();
        corners.sort_unstable();
        corners.dedup();
        let places = places.iter().map(place).collect();
        Ok(Layout { centres: centres.into_iter().map(tidy).collect(), corners, places, presence })
    }

    /// The centres of the best arrangement when each centre is worth `worth`, and its presence factor.
    fn arrange(&self, worth: &[f64]) -> (Vec<usize>, f64) {
        let best_within = |within: &Range<usize>| {
            within
                .clone()
                .reduce(|best, centre| if worth[centre] > worth[best] { centre } else { best })
        };
        let picks: Vec<usize> =
            self.places.iter().map(|place| best_within(&place.0).unwrap_or(0)).collect();
        // For each count of lanes among the first so many places: their worth, and the place of the last.
        let mut rows = vec![vec![(0.0, 0); picks.len() + 1]];
        let (mut count, mut most) = (0, 0.0);
        for (fewer, presence) in self.presence.iter().enumerate() {
            let mut row = vec![(f64::NEG_INFINITY, 0)];
            for (index, place) in self.places.iter().enumerate() {
                let total = rows[fewer][place.1].0 + worth[picks[index]];
                row.push(if total > row[index].0 { (total, index) } else { row[index] });
            }
            if presence * row[picks.len()].0 > most * (1.0 + SAME_VALUE) {
                (count, most) = (fewer + 1, presence * row[picks.len()].0);
            }
            rows.push(row);
        }
        let (mut centres, mut places) = (Vec::new(), picks.len());
        for row in rows[1..=count].iter().rev() {
            centres.push(picks[row[places].1]);
            places = self.places[row[places].1].1;
        }
        centres.reverse();
        (centres, self.presence[count.saturating_sub(1)])
    }
}

/// The search across the deck for one effect.
pub struct Search<'a> {
    pub roadway: &'a Roadway,
    pub layout: &'a Layout,
    pub load: &'a LiveLoad,
    pub paths: &'a [Line],
    pub role: &'a Role<'a>,
    pub directions: &'a [Direction],
    pub tolerance: f64,
}

impl Search<'_> {
    fn axle_line(&self, centre: usize) -> Line {
        let shares = self.roadway.wheel_shares(self.layout.centres[centre], self.load.across.gauge);
        let terms: Vec<_> = shares
            .iter()
            .map(|&(path, weight, shift)| Term { line: &self.paths[path], shift, weight })
            .collect();
        Line::sum(&terms, self.tolerance / 100.0)
    }

    fn strip_line(&self, centre: usize) -> Line {
        let (y, half) = (self.layout.centres[centre], self.load.across.strip / 2.0);
        let shares = self.roadway.strip_shares([y - half, y + half]);
        let terms: Vec<_> = shares
            .iter()
            .map(|&(path, weight)| Term { line: &self.paths[path], shift: 0.0, weight })
            .collect();
        Line::sum(&terms, self.tolerance / 100.0)
    }

    /// The loaded lanes of the greatest and the least extreme.
    pub fn worst(&self) -> [Vec<Placement>; 2] {
        let alternatives = &self.load.alternatives[..];
        let has_lane = alternatives
            .iter()
            .any(|alternative| alternative.lane > 0.0 || alternative.point.is_some());
        let part = |centre| {
            if has_lane {
                LanePart::both(&self.strip_line(centre), self.role, alternatives)
            } else {
                Default::default()
            }
        };
        let parts: Vec<[LanePart; 2]> = (0..self.layout.centres.len()).map(part).collect();
        let at_corners: Vec<Line> =
            self.layout.corners.iter().map(|&corner| self.axle_line(corner)).collect();
        [0, 1].map(|extreme| self.worst_of(extreme, &parts, &at_corners))
    }

    fn worst_of(
        &self,
        extreme: usize,
        parts: &[[LanePart; 2]],
        at_corners: &[Line],
    ) -> Vec<Placement> {
        let (alternatives, role) = (&self.load.alternatives[..], self.role);
        let search = |line: &Line| stands(line, alternatives, role, extreme, self.directions);
        let mut searched: Vec<Option<Vec<Option<Stand>>>> = vec![None; parts.len()];
        for (&corner, line) in self.layout.corners.iter().zip(at_corners) {
            searched[corner] = Some(search(line));
        }
        let (centres, presence) = loop {
            let (centres, presence) = self.layout.arrange(&self.bounds(extreme, parts, &searched));
            let unsearched: Vec<usize> =
                centres.iter().copied().filter(|&centre| searched[centre].is_none()).collect();
            if unsearched.is_empty() {
                break (centres, presence);
            }
            for centre in unsearched {
                searched[centre] = Some(search(&self.axle_line(centre)));
            }
        };
        let placement = |centre: usize| {
            let lane = Lane {
                axle_line: &self.axle_line(centre),
                strip_line: &self.strip_line(centre),
                role,
                tolerance: self.tolerance,
            };
            let mut placement = lane.choose(
                alternatives,
                searched[centre].as_ref()?,
                &parts[centre][extreme],
                extreme,
            )?;
            placement.scale(presence);
            Some(Placement { y: Some(self.layout.centres[centre]), ..placement })
        };
        centres.into_iter().filter_map(placement).collect()
    }

    /// At each centre, the most that a lane can do: exact where its vehicles have been searched.
    fn bounds(
        &self,
        extreme: usize,
        parts: &[[LanePart; 2]],
        searched: &[Option<Vec<Option<Stand>>>],
    ) -> Vec<f64> {
        let ys = &self.layout.centres;
        let known: Vec<_> = searched
            .iter()
            .enumerate()
            .filter_map(|(centre, stands)| Some((centre, stands.as_ref()?)))
            .collect();
        let mut bounds = vec![0.0f64; ys.len()];
        for (index, alternative) in self.load.alternatives.iter().enumerate() {
            let Some(factors) = self.role.factors(alternative, extreme) else { continue };
            let train = |stands: &[Option<Stand>]| {
                factors[0] * stands[index].as_ref().map_or(0.0, |stand| stand.value.abs())
            };
            for (position, &(first, stands)) in known.iter().enumerate() {
                let next = known.get(position + 1);
                let slope = next.map_or(0.0, |&(last, others)| {
                    (train(others) - train(stands)) / (ys[last] - ys[first])
                });
                for centre in first..next.map_or(first + 1, |next| next.0) {
                    let lane = parts[centre][extreme].effect(alternative, self.role, factors);
                    bounds[centre] =
                        bounds[centre].max(train(stands) + slope * (ys[centre] - ys[first]) + lane);
                }
            }
        }
        bounds
    }
}
