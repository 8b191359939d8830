//! Functions of position that are joined by gaps, and the greatest of their sum.
//!
//! Links at fixed gaps form a group, whose effect against its position is again a piecewise polynomial.
//! A variable gap turns the best of all that is ahead of it into a sliding maximum, which is one too. So
//! a chain is searched by sums and sliding maxima, with no step size and no product over its gaps.

use spandrel_frame::Interval;

use super::window::sliding_maximum;
use crate::line::{Line, Peak, Side, Term};

/// A distance that may vary. The most may be infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Gap {
    pub least: f64,
    pub most: f64,
}

impl Gap {
    pub fn fixed(length: f64) -> Gap {
        Gap { least: length, most: length }
    }

    /// A range as narrow as rounding is a fixed gap.
    fn is_fixed(self) -> bool {
        self.most - self.least <= 1e-7 * self.least
    }
}

/// A multiple of one of the chain's lines, a `gap` behind the link ahead.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub gap: Gap,
    pub line: usize,
    pub weight: f64,
}

/// Links at fixed gaps.
#[derive(Clone, Debug)]
pub struct Group {
    /// Each with its distance behind the first.
    links: Vec<(f64, Link)>,
}

impl Group {
    /// For links from the greatest position to the least.
    pub fn all(links: impl IntoIterator<Item = Link>) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        for link in links {
            match groups.last_mut() {
                Some(group) if link.gap.is_fixed() => {
                    group.links.push((group.length() + link.gap.least, link))
                }
                _ => groups.push(Group { links: vec![(0.0, link)] }),
            }
        }
        groups
    }

    /// Each with its distance behind the first.
    pub fn links(&self) -> impl Iterator<Item = (f64, Link)> + Clone {
        self.links.iter().copied()
    }

    /// The one ahead of it.
    pub fn gap(&self) -> Gap {
        self.links[0].1.gap
    }

    pub fn length(&self) -> f64 {
        self.links.last().map_or(0.0, |link| link.0)
    }

    pub fn weight(&self) -> f64 {
        self.links.iter().map(|(_, link)| link.weight).sum()
    }

    /// Its effect against the position of its first link.
    pub fn effect<const N: usize>(&self, lines: &[&Line<N>], tolerance: f64) -> Line<N> {
        let term = |&(shift, Link { line, weight, .. }): &(f64, Link)| Term {
            line: lines[line],
            shift,
            weight,
        };
        Line::sum(&self.links.iter().map(term).collect::<Vec<_>>(), tolerance)
    }

    /// That times a `sign`, on one line, within some rising `stretches`; and zero between them.
    pub fn effect_within(
        &self,
        line: &Line,
        sign: f64,
        stretches: &[Interval],
        tolerance: f64,
    ) -> Line {
        let terms = self.links.iter().map(|&(shift, link)| Term {
            line,
            shift,
            weight: sign * link.weight,
        });
        Line::sum_within(terms, stretches, tolerance)
    }

    /// Where each link stands, given where the first does.
    pub fn positions(&self, first: Peak) -> impl DoubleEndedIterator<Item = (f64, Side)> {
        self.links.iter().map(move |(behind, _)| (first.x - behind, first.side))
    }
}

pub struct Chain<'a, const N: usize> {
    lines: &'a [&'a Line<N>],
    tolerance: f64,
    /// Past this, a wider gap only keeps one side off the lines.
    reach: f64,
    /// For each earlier group: the best of it and all ahead, against its position; and the next one's window on that.
    stages: Vec<(&'a Group, Line<N>, Interval)>,
    last: &'a Group,
    /// The best of all the groups so far, against the position of the last.
    pub best: Line<N>,
}

impl<'a, const N: usize> Chain<'a, N> {
    pub fn new(lines: &'a [&'a Line<N>], first: &'a Group, tolerance: f64) -> Self {
        Chain::starting(lines, first, first.effect(lines, tolerance), tolerance)
    }

    /// With the `effect` of the first group, or as much of it as matters.
    pub fn starting(
        lines: &'a [&'a Line<N>],
        first: &'a Group,
        effect: Line<N>,
        tolerance: f64,
    ) -> Self {
        let reach = 1.5 * extent(lines).length() + 1e6 * tolerance;
        Chain { lines, tolerance, reach, stages: Vec::new(), last: first, best: effect }
    }

    pub fn add(&mut self, group: &'a Group) {
        self.join(group, &group.effect(self.lines, self.tolerance))
    }

    /// Adds a group whose `own` effect is given.
    pub fn join(&mut self, group: &'a Group, own: &Line<N>) {
        let gap @ Gap { least, most } = group.links[0].1.gap;
        let most = if gap.is_fixed() { least } else { most.min(least + self.reach) };
        let window = Interval::from([least, most].map(|gap| gap + self.last.length()));
        let slid = (!gap.is_fixed()).then(|| sliding_maximum(&self.best, window, self.tolerance));
        let moved = Term { line: &self.best, shift: -window.start, weight: 1.0 };
        let total = Line::sum(
            &[slid.as_ref().map_or(moved, Term::whole), Term::whole(own)],
            self.tolerance,
        );
        let ahead = std::mem::replace(&mut self.best, total);
        self.stages.push((std::mem::replace(&mut self.last, group), ahead, window));
    }

    /// Where every link stands, if the last group is at this `peak`.
    pub fn positions(&self, mut peak: Peak) -> Vec<(f64, Side)> {
        let earlier: usize = self.stages.iter().map(|own| own.0.links.len()).sum();
        let mut positions = Vec::with_capacity(earlier + self.last.links.len());
        positions.extend(self.last.positions(peak).rev());
        for (group, ahead, Interval { start, end }) in self.stages.iter().rev() {
            let window = Interval::new(peak.x + start, peak.x + end);
            peak = match start == end {
                true => Peak { x: window.start, ..peak },
                false => ahead.highest_between(window, peak.side, 2.0 * self.tolerance),
            };
            positions.extend(group.positions(peak).rev());
        }
        positions.reverse();
        positions
    }
}

/// From the start of the first to the end of the last.
pub fn extent<const N: usize>(lines: &[&Line<N>]) -> Interval {
    let extents = lines.iter().filter(|line| !line.knots.is_empty()).map(|line| line.extent());
    let both = |one: Interval, other: Interval| {
        Interval::new(one.start.min(other.start), one.end.max(other.end))
    };
    extents.reduce(both).unwrap_or_default()
}
