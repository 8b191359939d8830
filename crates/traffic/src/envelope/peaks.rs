//! The greatest and the least moment anywhere along a member of a frame's deck.
//!
//! By statics, a section's line is a straight blend of those at any two stations, plus that of the member
//! as a simple span. So the stream's own lines give every other, and no step size enters here either.

use anyhow::{Context, Result};
use spandrel_frame::{Effect, Place};
use spandrel_search::line::{Cubic, Knot, Line, SAME_VALUE, Term};
use spandrel_search::{Extreme, Extremes};

use super::record::Envelope;
use super::runner::Runner;
use crate::deck::Path;
use crate::influence::InfluenceLine;

/// The equal parts in which a member is first looked at.
const PARTS: usize = 32;
/// How much more sharply than between those the envelope is taken to curve, at most.
const SAFETY: f64 = 4.0;
/// The parts that are halved again in each round, at most. More are left only where the envelope is flat.
const MOST_PARTS: usize = 24;
const ROUNDS: usize = 26;
/// A peak this near a station, as a fraction of the member, is that station's.
const ON_A_STATION: f64 = 1e-6;

/// Makes the lines at any fraction of one deck member.
struct Blend<'a> {
    path: &'a Path,
    step: usize,
    /// 1 if a positive M sags it, and otherwise −1.
    sagging: f64,
    /// The first and the last station of M, each with its line less the simple span's.
    ends: [(f64, Line); 2],
    axial: Option<(f64, &'a Line)>,
    has_shear: bool,
}

impl Runner<'_> {
    /// Given the lines of one member, the envelope of M at each of its peaks that lies between its stations.
    /// Under stringers there are none: M is straight from end to end.
    pub fn peaks(&self, lines: &[&InfluenceLine]) -> Result<Vec<Envelope>> {
        let stations = |effect: Effect| {
            lines.iter().filter(move |line| line.effect == effect).filter_map(|line| {
                match line.place {
                    Place::Section { at, .. } => Some((at, &line.paths[0])),
                    _ => None,
                }
            })
        };
        let moments: Vec<_> = stations(Effect::M).collect();
        let on_deck = lines.first().and_then(|line| self.bridge.roles.step(&line.place));
        let Some((path, step)) =
            on_deck.filter(|_| !moments.is_empty() && !self.bridge.header.deck.stringers)
        else {
            return Ok(Vec::new());
        };
        let blend =
            Blend::new(path, step, path.hogging(self.bridge.header.structure, step), &moments)
                .with_context(|| {
                    format!(
                        "`--peaks` needs the lines of M at two stations of member `{}`",
                        path.members[step].id
                    )
                })?;
        let blend = Blend {
            axial: stations(Effect::N).next(),
            has_shear: stations(Effect::V).next().is_some(),
            ..blend
        };
        let moment_at = |at: f64| {
            let envelope = self.envelopes(&[blend.line(at, Effect::M)])?.swap_remove(0);
            anyhow::Ok(Extremes { max: envelope.max, min: envelope.min })
        };
        let at_stations: Vec<_> =
            moments.iter().map(|&(at, _)| Ok((at, moment_at(at)?))).collect::<Result<_>>()?;
        let samples: Vec<_> =
            (0..=PARTS).map(|part| moment_at(part as f64 / PARTS as f64)).collect::<Result<_>>()?;
        let noise = SAME_VALUE * samples.iter().map(|own| own.size()).fold(0.0, f64::max);
        let mut peaks: Vec<Envelope> = Vec::new();
        for extreme in Extreme::BOTH {
            let height = |own: &Extremes| extreme.sign() * own[extreme];
            let (at, most) =
                highest(samples.iter().map(height).collect(), |at| Ok(height(&moment_at(at)?)))?;
            let is_known = |(station, own): &(f64, Extremes)| {
                (station - at).abs() < ON_A_STATION || height(own) >= most - noise
            };
            let place = blend.line(at, Effect::M).place;
            if !at_stations.iter().any(is_known) && peaks.iter().all(|own| own.place != place) {
                let envelope = self.envelopes(&blend.lines(at))?.pop();
                peaks.extend(envelope.map(|own| Envelope { peak: Some(extreme), ..own }));
            }
        }
        Ok(peaks)
    }
}

/// Where from 0 to 1 `height` is greatest, and that height, given its `samples` at equal steps.
///
/// An envelope is the upper bound of smooth curves, so its kinks point down and it cannot rise above a
/// chord by more than its curvature allows. Each part that might hold the peak is halved until none might.
fn highest(samples: Vec<f64>, height: impl Fn(f64) -> Result<f64>) -> Result<(f64, f64)> {
    let bend =
        samples.windows(3).map(|three| 2.0 * three[1] - three[0] - three[2]).fold(0.0, f64::max);
    let (mut width, mut bulge) = (1.0 / PARTS as f64, SAFETY * bend / 8.0);
    let mut best = (0.0, samples[0]);
    let offer = |best: &mut (f64, f64), at: f64, value: f64| {
        if value > best.1 + 1e-14 * best.1.abs() {
            *best = (at, value);
        }
    };
    let mut parts = Vec::new();
    for (part, ends) in samples.windows(2).enumerate() {
        offer(&mut best, (part + 1) as f64 * width, ends[1]);
        parts.push((part as f64 * width, ends[0], ends[1]));
    }
    for _ in 0..ROUNDS {
        parts.retain(|&(_, first, last)| bulge > 0.0 && first.max(last) + bulge >= best.1);
        parts.sort_by(|one, other| other.1.max(other.2).total_cmp(&one.1.max(one.2)));
        parts.truncate(MOST_PARTS);
        parts.sort_by(|one, other| one.0.total_cmp(&other.0));
        (width, bulge) = (width / 2.0, bulge / 4.0);
        let halve = |&(start, first, last): &(f64, f64, f64)| {
            let middle = height(start + width)?;
            offer(&mut best, start + width, middle);
            Ok([(start, first, middle), (start + width, middle, last)])
        };
        parts = parts.iter().map(halve).collect::<Result<Vec<_>>>()?.concat();
    }
    // Nine decimals tell places apart in records. At a jump of the rules, rounding may take the wrong side.
    let rounded = (best.0 * 1e9).round() / 1e9;
    Ok(if height(rounded)? >= best.1 * (1.0 - 1e-9) { (rounded, best.1) } else { best })
}

impl<'a> Blend<'a> {
    fn new(
        path: &'a Path,
        step: usize,
        hogging: Extreme,
        moments: &[(f64, &Line)],
    ) -> Option<Self> {
        let by_station = |one: &&(f64, &Line), other: &&(f64, &Line)| one.0.total_cmp(&other.0);
        let (first, last) =
            (moments.iter().min_by(by_station)?, moments.iter().max_by(by_station)?);
        let sagging = hogging.opposite().sign();
        let blend =
            Blend { path, step, sagging, ends: Default::default(), axial: None, has_shear: false };
        let ends = [first, last]
            .map(|&(at, line)| (at, blend.sum(&[(line, 1.0), (&blend.simple_moment(at), -1.0)])));
        (last.0 - first.0 > ON_A_STATION).then_some(Blend { ends, ..blend })
    }

    /// The lines at a fraction, of the forces that the stream has; M is the last.
    fn lines(&self, at: f64) -> Vec<InfluenceLine> {
        let effects =
            [(Effect::N, self.axial.is_some()), (Effect::V, self.has_shear), (Effect::M, true)];
        effects
            .into_iter()
            .filter(|(_, has)| *has)
            .map(|(effect, _)| self.line(at, effect))
            .collect()
    }

    fn line(&self, at: f64, effect: Effect) -> InfluenceLine {
        let ([(first, near), (last, far)], member) = (&self.ends, &self.path.members[self.step]);
        let (share, slope) =
            ((at - first) / (last - first), 1.0 / ((last - first) * member.length));
        let mut line = match (effect, self.axial) {
            (Effect::V, _) => {
                self.sum(&[(near, -slope), (far, slope), (&self.simple_shear(at), 1.0)])
            }
            (Effect::N, Some((station, line))) => {
                let [from, to] = [self.step, self.step + 1].map(|node| &self.path.nodes[node]);
                let rise = (to.y - from.y) / (to.x - from.x);
                self.sum(&[
                    (line, 1.0),
                    (&self.simple_shear(at), -rise),
                    (&self.simple_shear(station), rise),
                ])
            }
            _ => self.sum(&[(near, 1.0 - share), (far, share), (&self.simple_moment(at), 1.0)]),
        };
        line.drop_under(1e-12 * if effect == Effect::M { member.length } else { 1.0 });
        let place = Place::Section { member: member.id.clone(), at, x: at * member.length };
        InfluenceLine {
            place,
            effect,
            paths: vec![line],
            surface: Vec::new(),
            floor_beams: Vec::new(),
            per_moment: None,
        }
    }

    fn sum(&self, lines: &[(&Line, f64)]) -> Line {
        let terms: Vec<_> =
            lines.iter().map(|&(line, weight)| Term { line, shift: 0.0, weight }).collect();
        Line::sum(&terms, 1e-12 * self.path.length())
    }

    /// The deck positions of the member's start, of a fraction of it, and of its end.
    fn positions(&self, at: f64) -> [f64; 3] {
        let nodes = &self.path.nodes[self.step..];
        [nodes[0].position, self.path.position(self.step, at), nodes[1].position]
    }

    /// Straight pieces from the member's start to a section and on to its end, and zero on its joints.
    fn two_pieces(&self, at: f64, [before, after]: [Cubic; 2], on_section: f64) -> Line {
        let [start, section, end] = self.positions(at);
        let first = Knot { x: start, on: 0.0, curve: if section > start { before } else { after } };
        let middle = Some(Knot { x: section, on: on_section, curve: after })
            .filter(|_| start < section && section < end);
        let last = Knot { x: end, on: 0.0, curve: Cubic::ZERO };
        Line { knots: [first].into_iter().chain(middle).chain([last]).collect() }
    }

    fn simple_moment(&self, at: f64) -> Line {
        let [start, section, end] = self.positions(at);
        let [rise, fall] =
            [end - section, start - section].map(|own| self.sagging * own / (end - start));
        let peak = rise * (section - start);
        self.two_pieces(at, [Cubic::straight(0.0, rise), Cubic::straight(peak, fall)], peak)
    }

    fn simple_shear(&self, at: f64) -> Line {
        let ([start, section, end], member) = (self.positions(at), &self.path.members[self.step]);
        let slope = self.sagging / member.length * if member.reversed { 1.0 } else { -1.0 };
        let [before, after] = [section - start, section - end].map(|lever| slope * lever);
        // A section lies just beyond a load that stands on it, along its member.
        let on_section = if member.reversed { after } else { before };
        self.two_pieces(
            at,
            [Cubic::straight(0.0, slope), Cubic::straight(after, slope)],
            on_section,
        )
    }
}
