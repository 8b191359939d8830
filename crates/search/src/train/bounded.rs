//! A train under a ceiling of its line: the most that it can do, and an exact search of only where it might.

use spandrel_frame::Interval;

use super::chain::Group;
use super::{Direction, Stand, Train, keep_better};
use crate::Ceiling;
use crate::line::Line;

/// The first search is wherever the ceiling comes within this share of its top, which nearly always holds the answer.
const FIRST_LEVEL: f64 = 0.9;

impl Train {
    /// That of its effect, against the position of its axle that is farthest along.
    fn ceiling(&self, line: &Ceiling, direction: Direction) -> Option<Ceiling> {
        let mut behind: Option<(Ceiling, f64)> = None;
        for group in self.groups[direction as usize].iter().rev() {
            let axles = group.links().map(|(distance, link)| (line, distance, link.weight));
            let rest = behind.as_ref().map(|(own, gap)| (own, group.length() + gap, 1.0));
            let (own, gap) = (Ceiling::sum(axles.chain(rest))?, group.gap());
            behind = Some((own.swept(gap.most - gap.least, self.least_length), gap.least));
        }
        behind.map(|own| own.0)
    }

    fn ceilings(&self, line: &Ceiling, directions: &[Direction]) -> Vec<(Direction, Ceiling)> {
        let positive = self.drops_relieving.then(|| line.positive());
        let of = |&direction: &Direction| Some((direction, self.ceiling(positive.as_ref().unwrap_or(line), direction)?));
        self.distinct(directions).iter().filter_map(of).collect()
    }

    /// Whether ceilings serve it: none of its axles lifts, and it is not far longer than the deck.
    pub fn is_bounded(&self, deck_length: f64) -> bool {
        self.axles.iter().all(|&own| own >= 0.0) && self.axles.len() <= 64 && self.least_length < 8.0 * deck_length
    }

    /// The most that it can do, on a line that is under a ceiling.
    pub fn most(&self, line: &Ceiling, directions: &[Direction]) -> f64 {
        self.ceilings(line, directions).iter().map(|own| own.1.highest()).fold(0.0, f64::max)
    }

    /// Like `extreme`, given a `ceiling` of `sign` times the line. There may be none if it cannot do `enough`.
    pub fn extreme_under(&self, (line, ceiling): (&Line, &Ceiling), sign: f64, directions: &[Direction], enough: f64) -> Option<Stand> {
        let ceilings = self.ceilings(ceiling, directions);
        let mut level = FIRST_LEVEL * ceilings.iter().map(|own| own.1.highest()).fold(0.0, f64::max);
        if level <= FIRST_LEVEL * enough {
            return None;
        }
        level = level.max(enough);
        let first = self.extreme_reaching(line, sign, &ceilings, level);
        let known = enough.max(first.as_ref().map_or(0.0, |own| own.value.abs()));
        if known >= level { first } else { self.extreme_reaching(line, sign, &ceilings, known * (1.0 - 1e-9)) }
    }

    /// It is the extreme if it reaches the `level`, and else no more than that.
    fn extreme_reaching(&self, line: &Line, sign: f64, ceilings: &[(Direction, Ceiling)], level: f64) -> Option<Stand> {
        let (tolerance, mut best) = (line.tolerance(self.least_length), None);
        let reached = ceilings.iter().map(|(direction, own)| (*direction, own.reaching(level))).filter(|own| !own.1.is_empty());
        if self.groups[0].len() == 1 && !self.drops_relieving {
            for (direction, stretches) in reached {
                let group: &Group = &self.groups[direction as usize][0];
                let peak = group.effect_within(line, sign, &stretches, tolerance).peaks().max;
                keep_better(&mut best, sign * peak.value, direction, || group.positions(peak).collect());
            }
            return best;
        }
        let (directions, stretches): (Vec<_>, Vec<_>) = reached.unzip();
        let (starts, ends) = (stretches.iter().map(|own| own[0].start), stretches.iter().map(|own| own[own.len() - 1].end));
        let longest: f64 = self.gaps.iter().map(|own| own.most).sum();
        let under = Interval::new(starts.reduce(f64::min)? - longest, ends.reduce(f64::max)?);
        // Where relieving axles are dropped, no stand gains by the rest of the line being left out.
        match self.drops_relieving {
            true => self.extreme(&line.pieces_meeting(under), sign, &directions),
            false => self.extreme(line, sign, &directions),
        }
    }
}
