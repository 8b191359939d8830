//! A train under a ceiling of its line: the most that it can do, and an exact search of only where it might.

use spandrel_frame::Interval;

use super::chain::Chain;
use super::{Direction, Stand, Train, keep_better};
use crate::Ceiling;
use crate::line::Line;

/// The first search is wherever the ceiling comes within this share of its top, which nearly always holds the answer.
const FIRST_LEVEL: f64 = 0.95;

/// A train's ceilings in one direction.
struct Heading {
    direction: Direction,
    /// Of its whole effect, against the position of its axle that is farthest along.
    whole: Ceiling,
    /// Of the last group alone, against its own position, if it has two.
    last: Option<Ceiling>,
}

impl Train {
    fn heading(&self, line: &Ceiling, direction: Direction, keeps_last: bool) -> Option<Heading> {
        let (groups, mut behind, mut last) =
            (&self.groups[direction as usize], None::<(Ceiling, f64)>, None);
        for group in groups.iter().rev() {
            let axles = group.links().map(|(distance, link)| (line, distance, link.weight));
            let rest = behind.as_ref().map(|(own, gap)| (own, group.length() + gap, 1.0));
            let (own, gap) = (Ceiling::sum(axles.chain(rest))?, group.gap());
            last = last.or_else(|| (keeps_last && groups.len() == 2).then(|| own.positive()));
            behind = Some((own.swept(gap.most - gap.least, self.least_length), gap.least));
        }
        Some(Heading { direction, whole: behind?.0, last })
    }

    fn headings(
        &self,
        line: &Ceiling,
        directions: &[Direction],
        keeps_last: bool,
    ) -> impl Iterator<Item = Heading> {
        let positive = self.drops_relieving.then(|| line.positive());
        self.distinct(directions).iter().filter_map(move |&own| {
            self.heading(positive.as_ref().unwrap_or(line), own, keeps_last)
        })
    }

    /// Whether ceilings serve it: none of its axles lifts, and it is not far longer than the deck.
    pub fn is_bounded(&self, deck_length: f64) -> bool {
        self.axles.iter().all(|&own| own >= 0.0)
            && self.axles.len() <= 64
            && self.least_length < 8.0 * deck_length
    }

    pub fn weight(&self) -> f64 {
        self.axles.iter().sum()
    }

    /// The most that it can do, on a line that is under a ceiling.
    pub fn most(&self, line: &Ceiling, directions: &[Direction]) -> f64 {
        self.headings(line, directions, false).map(|own| own.whole.highest()).fold(0.0, f64::max)
    }

    /// Like `extreme`, given a `ceiling` of `sign` times the line. If it cannot do `enough`, what is given does no more than that.
    pub fn extreme_under(
        &self,
        (line, ceiling): (&Line, &Ceiling),
        sign: f64,
        directions: &[Direction],
        enough: f64,
    ) -> Option<Stand> {
        let top = ceiling.highest();
        (self.weight() * top > enough).then_some(())?;
        let headings = Vec::from_iter(self.headings(ceiling, directions, self.drops_relieving));
        let most = headings.iter().map(|own| own.whole.highest()).fold(0.0, f64::max);
        (most > enough).then_some(())?;
        if self.groups[0].len() > 1 && !self.drops_relieving {
            return self.extreme(line, sign, directions);
        }
        let level = enough.max(FIRST_LEVEL * most);
        let first = self.extreme_reaching((line, top), sign, &headings, level);
        let known = enough.max(first.as_ref().map_or(0.0, |own| own.value.abs()));
        if known >= level {
            first
        } else {
            self.extreme_reaching((line, top), sign, &headings, known * (1.0 - 1e-9))
        }
    }

    /// It is the extreme if it reaches the `level`, and else no more than that. `top` bounds the line.
    ///
    /// Each group counts for nothing outside the stretches where it can be part of so much. Behind a gap that varies,
    /// that is sound only where relieving axles are dropped.
    fn extreme_reaching(
        &self,
        (line, top): (&Line, f64),
        sign: f64,
        headings: &[Heading],
        level: f64,
    ) -> Option<Stand> {
        let (tolerance, mut best) = (line.tolerance(self.least_length), None);
        let reached = Vec::from_iter(
            headings
                .iter()
                .map(|own| (own, own.whole.reaching(level)))
                .filter(|own| !own.1.is_empty()),
        );
        let (starts, ends) = (
            reached.iter().map(|own| own.1[0].start),
            reached.iter().map(|own| own.1[own.1.len() - 1].end),
        );
        let longest: f64 = self.gaps.iter().map(|own| own.most).sum();
        let under = Interval::new(starts.reduce(f64::min)? - longest, ends.reduce(f64::max)?);
        let adverse = self.drops_relieving.then(|| line.pieces_meeting(under).part_of_sign(sign));
        let (lines, factor) = adverse.as_ref().map_or(([line], sign), |own| ([own], 1.0));
        for (Heading { direction, last, .. }, stretches) in reached {
            let groups = &self.groups[*direction as usize];
            let effect = groups[0].effect_within(lines[0], factor, &stretches, tolerance);
            let mut chain = Chain::starting(&lines, &groups[0], effect, tolerance);
            let mut room = Interval::new(stretches[0].start, stretches[stretches.len() - 1].end);
            for pair in groups.windows(2) {
                let gap = pair[1].gap();
                room = Interval::new(
                    (room.start - pair[0].length() - gap.most)
                        .max(line.extent().start - 1e3 * tolerance),
                    room.end - pair[0].length() - gap.least,
                );
                let needed = level - pair[0].weight() * top;
                let own = last
                    .as_ref()
                    .filter(|_| needed > 0.0)
                    .map_or_else(|| vec![room], |own| own.reaching(needed));
                let own = own
                    .into_iter()
                    .map(|own| Interval::new(own.start.max(room.start), own.end.min(room.end)));
                let own = Vec::from_iter(own.filter(|own| own.length() > 0.0));
                chain.join(&pair[1], &pair[1].effect_within(lines[0], factor, &own, tolerance));
            }
            let peak = chain.best.peaks().max;
            keep_better(&mut best, sign * peak.value, *direction, || chain.positions(peak));
        }
        best
    }
}
