//! Whether a member that passes at its stations may fail between them.
//!
//! Only the stations' values are known, so what lies between is bounded from how those curve. The bounds
//! are generous, and close in as stations are added.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;
use spandrel_frame::section::ON_A_STEP;
use spandrel_frame::selection::BEFORE_A_STEP;
use spandrel_frame::{Effect, Place};
use spandrel_input::Id;
use spandrel_search::{Extreme, Extremes};
use spandrel_units::Dimension;
use spandrel_units::number::{brief, round_to_digits};
use spandrel_units::suggest::listed;

use crate::capacity::{Capacities, Given};
use crate::coverage::named;
use crate::results::{Owner, Results};

/// The points of a stretch at which the bounds are held against the resistance.
const SAMPLES: usize = 32;
/// Stations closer than this, as on two sides of a step, tell nothing of a curve.
const SAME_STATION: f64 = 1e-4;

#[derive(Clone, Copy)]
pub struct Station {
    pub at: f64,
    pub row: usize,
    given: Given,
}

/// One effect along a member that has some resistance for it.
#[derive(Clone)]
pub struct Course {
    pub member: Id,
    pub effect: Effect,
    /// Rising.
    pub stations: Vec<Station>,
    length: f64,
    /// The extremes that traffic on the member itself can raise above a straight line.
    bowed_by_traffic: Extremes<bool>,
    /// Whether an axial force may bow it, with or without a load on it.
    is_second_order: bool,
    /// The rows of V at its two ends, if the results have them.
    end_shears: Option<(usize, usize)>,
    /// The fractions at which it jumps, so that the stations on one side tell nothing of the other.
    pub jumps: Vec<f64>,
}

/// The factored effects on each row of the results.
pub struct Demand<'a> {
    pub dead: &'a [Extremes],
    pub live: &'a dyn Fn(usize) -> Extremes,
}

impl Course {
    /// `rows` are those of the results that have envelopes.
    pub fn all(results: &Results, rows: &[usize], capacities: &Capacities) -> Vec<Course> {
        let mut hogging = HashMap::default();
        for (header, path) in results.traffic.iter().flat_map(|own| {
            own.deck.paths.iter().chain(&own.deck.floor_beams).map(move |path| (own, path))
        }) {
            let steps =
                path.members.iter().enumerate().filter(|_| path.nodes.len() > path.members.len());
            hogging.extend(
                steps.map(|(step, member)| (&member.id, path.hogging(header.structure, step))),
            );
        }
        let (mut courses, mut positions) = (Vec::<Course>::new(), HashMap::default());
        for &row in rows {
            let (Place::Section { member, at, x }, effect) = &results.rows[row] else { continue };
            let position = *positions.entry(results.owner(row)).or_insert_with(|| {
                let bows = |extreme| {
                    hogging
                        .get(member)
                        .is_some_and(|&hogging| *effect != Effect::M || hogging != extreme)
                };
                let (member, bowed_by_traffic) = (member.clone(), Extremes::from_fn(bows));
                courses.push(Course {
                    member,
                    effect: *effect,
                    stations: Vec::new(),
                    length: 0.0,
                    bowed_by_traffic,
                    is_second_order: results.is_second_order,
                    end_shears: None,
                    jumps: Vec::new(),
                });
                courses.len() - 1
            });
            courses[position].stations.push(Station { at: *at, row, given: capacities.0[row] });
            courses[position].length = courses[position].length.max(*x);
        }
        courses
            .iter_mut()
            .for_each(|own| own.stations.sort_by(|one, other| one.at.total_cmp(&other.at)));
        for position in 0..courses.len() {
            let shear =
                Owner { id: courses[position].member.clone(), is_node: false, effect: Effect::V };
            courses[position].end_shears =
                positions.get(&shear).and_then(|&own| courses[own].end_rows());
        }
        courses
            .retain(|own| own.stations.iter().any(|station| station.given.resistance().is_some()));
        courses
    }

    fn end_rows(&self) -> Option<(usize, usize)> {
        let (first, last) = (self.stations.first()?, self.stations.last()?);
        (first.at == 0.0 && last.at == 1.0).then_some((first.row, last.row))
    }

    /// The resistance at a `share` of the way between two stations. Where both have their own, it runs
    /// straight from one to the other; a station's own reaches no further than that station otherwise.
    pub fn resistance(&self, [first, last]: [&Station; 2], share: f64) -> Option<Extremes> {
        let blend = |(one, other): (Extremes, Extremes)| {
            Extremes::from_fn(|own| between(one[own], other[own], share))
        };
        first.given.own.zip(last.given.own).map(blend).or(first.given.whole)
    }

    /// The stretches, as fractions of the member, in which the factor may be under 1.
    pub fn doubts(&self, demand: &Demand, noise: f64) -> Vec<Range<f64>> {
        let (first, last) = (&self.stations[0], &self.stations[self.stations.len() - 1]);
        // Nothing is known beyond the outer stations.
        let outside =
            [0.0..first.at, last.at..1.0].into_iter().filter(|_| first.given.whole.is_some());
        let mut doubts: Vec<_> = outside.filter(|own| own.end - own.start > SAME_STATION).collect();
        let is_parted = |[one, next]: [&Station; 2]| self.jump_between(one.at, next.at).is_some();
        for pair in self.stations.windows(2).filter(|pair| is_parted([&pair[0], &pair[1]])) {
            let is_rated = self.resistance([&pair[0], &pair[1]], 0.5).is_some();
            doubts.extend(
                (is_rated && pair[1].at - pair[0].at > SAME_STATION)
                    .then_some(pair[0].at..pair[1].at),
            );
        }
        for side in self.stations.chunk_by(|one, next| !is_parted([one, next])) {
            doubts.extend(self.doubts_among(side, demand, noise));
        }
        doubts
    }

    /// The first jump that lies beyond one station, and up to another.
    pub fn jump_between(&self, start: f64, end: f64) -> Option<f64> {
        self.jumps
            .iter()
            .copied()
            .find(|jump| start + ON_A_STEP < *jump && *jump <= end + ON_A_STEP)
    }

    /// For stations with no jump between them.
    fn doubts_among(&self, stations: &[Station], demand: &Demand, noise: f64) -> Vec<Range<f64>> {
        let groups = || stations.chunk_by(|one, next| next.at - one.at < SAME_STATION);
        // Beyond a step, the resistance is that of its further side.
        let (distinct, beyond): (Vec<Station>, Vec<Station>) =
            groups().map(|own| (own[0], own[own.len() - 1])).unzip();
        let mut doubts = Vec::new();
        for extreme in Extreme::BOTH {
            let sign = extreme.sign();
            let dead: Vec<_> =
                distinct.iter().map(|own| sign * demand.dead[own.row][extreme]).collect();
            let live: Vec<_> =
                distinct.iter().map(|own| sign * (demand.live)(own.row)[extreme]).collect();
            let bow = self.bow(&distinct, extreme, [&dead, &live], demand);
            for (index, pair) in distinct.windows(2).enumerate() {
                let width = pair[1].at - pair[0].at;
                let excess = |share: f64| {
                    let resistance = self.resistance([&beyond[index], &pair[1]], share)?;
                    let chord = between(
                        dead[index] + live[index],
                        dead[index + 1] + live[index + 1],
                        share,
                    );
                    Some(
                        chord + bow.height(index, width, share)
                            - sign * resistance[extreme]
                            - noise,
                    )
                };
                // It is concave, so it stays under each half's chord, run on.
                let [Some(first), Some(middle), Some(last)] = [0.0, 0.5, 1.0].map(excess) else {
                    continue;
                };
                if middle <= 0.0 && 2.0 * middle <= first.min(last) {
                    continue;
                }
                let is_past = |share: f64| excess(share).is_some_and(|own| own > 0.0);
                if (0..=SAMPLES).any(|sample| is_past(sample as f64 / SAMPLES as f64)) {
                    doubts.push(pair[0].at..pair[1].at);
                }
            }
        }
        doubts
    }

    fn bow(
        &self,
        stations: &[Station],
        extreme: Extreme,
        [dead, live]: [&[f64]; 2],
        demand: &Demand,
    ) -> Bow {
        // Under loads that all act one way, N, T and V only rise or only fall along a member.
        let bows = self.is_second_order && ![Effect::N, Effect::T].contains(&self.effect);
        if !bows && (self.effect.dimension() == Dimension::FORCE || self.effect == Effect::T) {
            return Bow::Parabola(0.0);
        }
        if stations.len() > 2 {
            let widths = stations.windows(3).map(|three| (three[2].at - three[0].at) / 2.0);
            let curvatures = kinks(stations, live).zip(widths).map(|(kink, width)| kink / width);
            let curvature =
                curvatures.filter(|_| bows || self.bowed_by_traffic[extreme]).fold(0.0, f64::max);
            return Bow::Kinked { dead: kinks(stations, dead).collect(), live: curvature };
        }
        let Some((start, end)) = self.end_shears.filter(|_| !bows && self.effect == Effect::M)
        else {
            return Bow::Unknown;
        };
        // V falls along a member by the load on it, and that load does most as one point load.
        let fall = |of: &dyn Fn(usize) -> Extremes| {
            extreme.sign() * (of(start)[extreme] - of(end)[extreme.opposite()])
        };
        let live = if self.bowed_by_traffic[extreme] { fall(demand.live) } else { 0.0 };
        Bow::Parabola((fall(&|row| demand.dead[row]) + live).max(0.0) * self.length)
    }
}

/// The most by which an effect rises above its chord between two stations.
enum Bow {
    Unknown,
    /// This times t(1 − t), at a share t of the way.
    Parabola(f64),
    /// Dead load lies under its neighbouring chords, run on, whose slopes differ by `dead` at each inner
    /// station. An envelope is taken to curve at most twice as sharply as it is seen to anywhere, by `live`.
    Kinked {
        dead: Vec<f64>,
        live: f64,
    },
}

impl Bow {
    fn height(&self, stretch: usize, width: f64, share: f64) -> f64 {
        let arch = share * (1.0 - share);
        match self {
            Bow::Unknown => f64::INFINITY,
            Bow::Parabola(size) => size * arch,
            Bow::Kinked { dead, live } => {
                let ends = [(stretch.checked_sub(1), share), (Some(stretch), 1.0 - share)];
                let ends = ends
                    .into_iter()
                    .filter_map(|(station, lever)| Some((*dead.get(station?)?, lever)));
                let is_bowed = ends.clone().any(|(kink, _)| kink > 0.0);
                let rise =
                    ends.map(|(kink, lever)| kink.abs() * lever).fold(f64::INFINITY, f64::min);
                live * width * width * arch + if is_bowed { rise * width } else { 0.0 }
            }
        }
    }
}

/// By how much the slope falls at each inner station.
fn kinks<'a>(stations: &'a [Station], values: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    let slope = |first: usize| {
        (values[first + 1] - values[first]) / (stations[first + 1].at - stations[first].at)
    };
    (1..stations.len() - 1).map(move |station| slope(station - 1) - slope(station))
}

pub fn between(first: f64, last: f64, share: f64) -> f64 {
    first + (last - first) * share
}

/// A warning that names the stations to add, if there are `lives` with `doubts`.
pub fn ask_for_stations<'a>(
    lives: &[&Id],
    doubts: impl Iterator<Item = (&'a Course, &'a Range<f64>)>,
) -> Option<String> {
    let (mut stretches, mut stations) = (BTreeMap::new(), Vec::new());
    for (course, Range { start, end }) in doubts {
        let (_, whole) = stretches.entry(course.stations[0].row).or_insert_with(|| {
            stations.extend(course.stations.iter().map(|own| own.at));
            (course, *start..*end)
        });
        *whole = whole.start.min(*start)..whole.end.max(*end);
        let jumps = course.jumps.iter().filter(|jump| (start..=end).contains(jump));
        stations.extend(jumps.flat_map(|jump| [(jump - BEFORE_A_STEP).max(0.0), *jump]));
        let parts = if end - start > 0.5 { 10 } else { 4 };
        stations.extend(
            (0..=parts).map(|part| start + (end - start) * f64::from(part) / f64::from(parts)),
        );
    }
    let mut stations: Vec<f64> = stations.into_iter().map(|at| round_to_digits(at, 11)).collect();
    stations.sort_by(f64::total_cmp);
    stations.dedup();
    let stations: Vec<_> = stations.iter().map(f64::to_string).collect();
    let places = stretches.values().map(|(Course { member, effect, .. }, Range { start, end })| {
        format!("{effect} of member {member} from {} to {}", brief(*start), brief(*end))
    });
    (!lives.is_empty()).then(|| {
        format!(
            "{}: the RF may be under 1 between the stations, for {}; add stations by giving `forces` and \
             `influence` `--at {}`",
            named("live load", lives),
            listed(places, 6),
            stations.join(",")
        )
    })
}
