//! A train under a ceiling of its line: the most that it can do, and an exact search of only where it might.

use spandrel_frame::Interval;

use super::chain::Chain;
use super::{Direction, Gap, Stand, Train, keep_better};
use crate::Ceiling;
use crate::line::{Line, SAME_VALUE};

/// The first search is wherever the ceiling comes within this share of its top, which nearly always holds the answer.
const FIRST_LEVEL: f64 = 0.95;
/// A level this far under a known value lets its equals be found.
const UNDER: f64 = 1.0 - 1e-9;

/// A train's ceilings in one direction.
struct Heading {
    direction: Direction,
    /// Of its whole effect, against the position of its axle that is farthest along.
    whole: Ceiling,
    /// Of the last group alone, against its own position, if it has two.
    last: Option<Ceiling>,
}

impl Train {
    fn heading(&self, line: &Ceiling, direction: Direction) -> Option<Heading> {
        let groups = &self.groups[direction as usize];
        // The ceiling of all the groups behind, and the gap ahead of them.
        let (mut behind, mut last) = (None::<(Ceiling, Gap)>, None);
        for group in groups.iter().rev() {
            let axles = group.links().map(|(distance, link)| (line, distance, link.weight));
            let rest = behind.as_ref().map(|(own, gap)| {
                (own.swept(gap.most - gap.least, self.least_length), group.length() + gap.least)
            });
            let own = Ceiling::sum(axles.chain(rest.iter().map(|own| (&own.0, own.1, 1.0))))?;
            last = behind.replace((own, group.gap())).filter(|_| groups.len() == 2);
        }
        behind.map(|(whole, _)| Heading { direction, whole, last: last.map(|own| own.0) })
    }

    fn headings(&self, line: &Ceiling, directions: &[Direction]) -> impl Iterator<Item = Heading> {
        let positive = self.drops_relieving.then(|| line.positive());
        let heading = move |&own: &Direction| self.heading(positive.as_ref().unwrap_or(line), own);
        self.distinct(directions).iter().filter_map(heading)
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
        self.most_with_a_trailer(line, directions).unwrap_or_else(|| {
            self.headings(line, directions).map(|own| own.whole.highest()).fold(0.0, f64::max)
        })
    }

    /// The same, if only its last gap varies, as a design truck's does. One sweep of that axle serves both directions.
    fn most_with_a_trailer(&self, line: &Ceiling, directions: &[Direction]) -> Option<f64> {
        let [front, rear] = &self.groups[Direction::Forward as usize][..] else { return None };
        let gap = rear.gap();
        (rear.length() == 0.0 && gap.most - gap.least <= line.length()).then_some(())?;
        let positive = self.drops_relieving.then(|| line.positive());
        let line = positive.as_ref().unwrap_or(line);
        let swept = line.swept(gap.most - gap.least, self.least_length);
        let most = |&direction: &Direction| {
            let axles = front.links().map(|(behind, link)| match direction {
                Direction::Forward => (line, behind, link.weight),
                Direction::Backward => (line, gap.most + front.length() - behind, link.weight),
            });
            let behind = match direction {
                Direction::Forward => front.length() + gap.least,
                Direction::Backward => 0.0,
            };
            Ceiling::sum(axles.chain([(&swept, behind, rear.weight())]))
                .map_or(0.0, |own| own.highest())
        };
        Some(self.distinct(directions).iter().map(most).fold(0.0, f64::max))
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
        let headings = Vec::from_iter(self.headings(ceiling, directions));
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
            self.extreme_reaching((line, top), sign, &headings, known * UNDER)
        }
    }

    /// It is the extreme if it reaches the `level`, and else no more than that. `top` bounds the line.
    fn extreme_reaching(
        &self,
        line: (&Line, f64),
        sign: f64,
        headings: &[Heading],
        mut level: f64,
    ) -> Option<Stand> {
        // What the likelier direction does, the other must match.
        let (mut found, mut order) = ([None, None], [0, 1]);
        if matches!(headings, [one, other] if other.whole.highest() > one.whole.highest()) {
            order.reverse();
        }
        for index in order {
            let Some(heading) = headings.get(index).filter(|own| own.whole.highest() >= level)
            else {
                continue;
            };
            found[index] = self.stand_reaching(line, sign, heading, level);
            level = level.max(found[index].as_ref().map_or(0.0, |own| own.value.abs() * UNDER));
        }
        let beats =
            |next: &Stand, best: &Stand| next.value.abs() > best.value.abs() * (1.0 + SAME_VALUE);
        found
            .into_iter()
            .flatten()
            .reduce(|best, next| if beats(&next, &best) { next } else { best })
    }

    /// The same in one direction.
    ///
    /// Each group counts for nothing outside the stretches where it can be part of so much. Behind a gap that varies,
    /// that is sound only where relieving axles are dropped.
    fn stand_reaching(
        &self,
        (line, top): (&Line, f64),
        sign: f64,
        heading: &Heading,
        level: f64,
    ) -> Option<Stand> {
        let (Heading { direction, whole, last }, tolerance) =
            (heading, line.tolerance(self.least_length));
        let stretches = whole.reaching(level);
        let mut room = Interval::new(stretches.first()?.start, stretches.last()?.end);
        let under =
            Interval::new(room.start - self.gaps.iter().map(|own| own.most).sum::<f64>(), room.end);
        let adverse = self.drops_relieving.then(|| line.pieces_meeting(under).part_of_sign(sign));
        let (lines, factor) = adverse.as_ref().map_or(([line], sign), |own| ([own], 1.0));
        // On a single hill, to close a gap brings the axles on one side of it nearer the top, and lowers none.
        let closed = self
            .closed
            .as_deref()
            .filter(|_| lines[0].is_one_hill(under, SAME_VALUE * top / 100.0));
        let groups = &closed.unwrap_or(self).groups[*direction as usize];
        let effect = groups[0].effect_within(lines[0], factor, &stretches, tolerance);
        let mut chain = Chain::starting(&lines, &groups[0], effect, tolerance);
        for pair in groups.windows(2) {
            let gap = pair[1].gap();
            room = Interval::new(
                (room.start - pair[0].length() - gap.most)
                    .max(line.extent().start - 1e3 * tolerance),
                room.end - pair[0].length() - gap.least,
            );
            let needed = level - pair[0].weight() * top;
            let mut own = last
                .as_ref()
                .filter(|_| needed > 0.0)
                .map_or_else(|| vec![room], |own| own.reaching(needed));
            own.retain_mut(|own| {
                *own = Interval::new(own.start.max(room.start), own.end.min(room.end));
                own.length() > 0.0
            });
            chain.join(&pair[1], &pair[1].effect_within(lines[0], factor, &own, tolerance));
        }
        let (peak, mut stand) = (chain.best.peaks().max, None);
        keep_better(&mut stand, sign * peak.value, *direction, || chain.positions(peak));
        stand
    }
}
