//! One effect's influence surface: its lines at any place across the deck, and where it is adverse.

use std::borrow::Cow;

use spandrel_frame::Interval;
use spandrel_search::line::{Line, SAME_VALUE};
use spandrel_search::{Extreme, Extremes};

use super::placement::Area;
use crate::live::Wheels;
use crate::plan::Plan;

/// The bands between two girders, in the table by which lanes are placed.
const BANDS: usize = 10;
/// A pressure is laid in bands, which are halved until they lose under half this share of its effect.
const LOSS: f64 = 6e-4;
const MOST_HALVINGS: usize = 10;

#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub plan: &'a Plan,
    /// Along each of the deck's carriers.
    pub paths: &'a [Line],
    pub tolerance: f64,
}

/// How the surface folds along a girder, for one extreme: the area and the peak of the fall in its slope across the deck.
#[derive(Clone, Copy)]
pub struct Fold {
    pub y: f64,
    pub area: f64,
    pub peak: f64,
}

/// What a unit pressure does, on the adverse part of the surface. Each row has a y, the effect per width there, and that up to there.
pub struct Adverse<'a> {
    surface: Surface<'a>,
    rows: Vec<(f64, Extremes, Extremes)>,
}

impl<'a> Surface<'a> {
    pub fn axle_line(&self, y: f64, wheels: Wheels) -> Cow<'a, Line> {
        self.plan.axle_line(self.paths, y, wheels, self.tolerance / 100.0)
    }

    pub fn strip_line(&self, strip: Interval) -> Cow<'a, Line> {
        self.plan.band_line(self.paths, strip, self.tolerance / 100.0)
    }

    fn line_at(&self, y: f64) -> Cow<'a, Line> {
        self.strip_line(Interval::about(y, 0.0))
    }

    /// Their peaks matter only to a load that `has_points`.
    pub fn folds(&self, has_points: bool) -> Extremes<Vec<Fold>> {
        let mut folds = Extremes::both(Vec::new());
        for three in self.plan.girders.windows(3) {
            let [near, far] = [0, 1].map(|bay| 1.0 / (three[bay + 1].0 - three[bay].0));
            let shares =
                Vec::from_iter(three.iter().map(|own| own.1).zip([-near, near + far, -far]));
            let line =
                self.plan.shared_line(self.paths, three[1].0, &shares, self.tolerance / 100.0);
            let (areas, peaks) = (line.signed_areas(), has_points.then(|| line.peaks()));
            for extreme in Extreme::BOTH {
                folds[extreme].push(Fold {
                    y: three[1].0,
                    area: areas[extreme].abs(),
                    peak: peaks.map_or(0.0, |own| own[extreme].value.abs()),
                });
            }
        }
        folds
    }

    /// The parts of a band that lie between girders.
    fn bays(&self, band: Interval) -> Vec<Interval> {
        let slack = 1e-9 * band.length();
        let inside = self
            .plan
            .girders
            .iter()
            .map(|own| own.0)
            .filter(|&y| band.start + slack < y && y < band.end - slack);
        let edges: Vec<f64> = [band.start].into_iter().chain(inside).chain([band.end]).collect();
        edges.windows(2).map(|pair| Interval::new(pair[0], pair[1])).collect()
    }

    pub fn adverse(self, over: Interval) -> Adverse<'a> {
        let parts = if self.plan.is_line() {
            1
        } else {
            BANDS * if self.plan.has_floor_beams() { 5 } else { 1 }
        };
        let steps = |bay: Interval| {
            (1..=parts).map(move |part| bay.start + bay.length() * part as f64 / parts as f64)
        };
        let mut rows: Vec<(f64, Extremes, Extremes)> = Vec::new();
        for y in [over.start].into_iter().chain(self.bays(over).into_iter().flat_map(steps)) {
            let own = self.line_at(y).signed_areas().map(f64::abs);
            let total = |&(from, before, total): &(f64, Extremes, Extremes)| {
                Extremes::from_fn(|extreme| {
                    total[extreme] + (y - from) * (before[extreme] + own[extreme]) / 2.0
                })
            };
            rows.push((y, own, rows.last().map(total).unwrap_or_default()));
        }
        Adverse { surface: self, rows }
    }
}

impl Adverse<'_> {
    fn up_to(&self, y: f64, extreme: Extreme) -> f64 {
        let next = self.rows.partition_point(|row| row.0 <= y).clamp(1, self.rows.len() - 1);
        let ((from, first, total), (to, last, _)) = (self.rows[next - 1], self.rows[next]);
        total[extreme]
            + (y - from)
                * (first[extreme]
                    + (last[extreme] - first[extreme]) * (y - from) / (to - from) / 2.0)
    }

    /// As a positive number.
    pub fn within(&self, band: Interval, extreme: Extreme) -> f64 {
        self.up_to(band.end, extreme) - self.up_to(band.start, extreme)
    }

    /// A `pressure` on the adverse part of a band.
    ///
    /// Between two girders the effect per width is convex in y. So it lies between its value at a band's middle,
    /// which is what the band gives, and its mean at the band's edges.
    pub fn areas(&self, band: Interval, extreme: Extreme, pressure: f64) -> Vec<Area> {
        let (first, last) = (self.rows[0], self.rows[self.rows.len() - 1]);
        let overall = (0.1 * last.2[extreme]).max(SAME_VALUE * last.2.size()) / (last.0 - first.0);
        let allowed = LOSS * overall.max(self.within(band, extreme) / band.length());
        let height = |line: &Line| line.signed_areas()[extreme].abs();
        let edges = |bay: Interval| (bay, bay.ends().map(|y| height(&self.surface.line_at(y))), 0);
        let (mut left, mut areas): (Vec<_>, _) =
            (self.surface.bays(band).into_iter().rev().map(edges).collect(), Vec::new());
        while let Some((y, [near, far], halvings)) = left.pop() {
            let line = self.surface.line_at(y.middle());
            let middle = height(&line);
            if ((near + far) / 2.0 - middle).abs() > allowed && halvings < MOST_HALVINGS {
                left.push((Interval::new(y.middle(), y.end), [middle, far], halvings + 1));
                left.push((Interval::new(y.start, y.middle()), [near, middle], halvings + 1));
            } else if middle > 0.0 {
                areas.push(Area { y, pressure, loaded: line.lengths_of_sign(extreme.sign()) });
            }
        }
        areas
    }
}
