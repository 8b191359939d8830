//! A deck member's shape functions as cubics: the joint loads that stand for a unit load along it.

use spandrel_frame::member::{Element, SpanLoad};
use spandrel_frame::values::{Ends, Interval, unit};
use spandrel_search::line::Cubic;

/// The error allowed in a shape, as a share of its peak: well under the 1e-7 allowed in a
/// line, which may be smaller than the shapes that it is made of.
const TOLERANCE: f64 = 2e-9;
/// The same under N₀, where a line is allowed 1e-5 and the shapes themselves are not exact.
const UNDER_THRUST: f64 = 1e-7;
const NARROWEST: f64 = 1e-6;
/// The most of a wave that a cubic follows to that.
const RADIANS: f64 = 0.12;
const MOST_PARTS: f64 = 4000.0;

/// A member as its path meets it. Fractions run along the path, which may be against the member.
#[derive(Clone, Copy)]
pub struct Crossing<'a> {
    pub element: Element<'a>,
    pub reversed: bool,
    /// Its length in deck position.
    pub run: f64,
}

pub struct Shapes {
    /// The fractions, from 0 to 1, between which cubics serve.
    pub cuts: Vec<f64>,
    /// For each piece, the load on each end freedom.
    pub cubics: Vec<Vec<Cubic>>,
}

impl Crossing<'_> {
    /// Turns a fraction along the member into one along the path, or back.
    pub fn flip(&self, fraction: f64) -> f64 {
        if self.reversed { 1.0 - fraction } else { fraction }
    }

    /// What a function of the member's rising fractions gives at those of the path.
    fn along(&self, function: impl Fn(&[f64]) -> Vec<f64>, fractions: &[f64]) -> Vec<f64> {
        if !self.reversed {
            return function(fractions);
        }
        let own: Vec<f64> = fractions.iter().rev().map(|fraction| 1.0 - fraction).collect();
        function(&own).into_iter().rev().collect()
    }

    /// The upward displacement under end displacements and loads, as a cubic between each two `cuts`.
    pub fn fit(&self, ends: &[f64], loads: &[SpanLoad], cuts: &[f64]) -> Vec<Cubic> {
        self.fit_to(|own| self.element.deflections(ends, loads, own), cuts)
    }

    pub fn fit_to(&self, function: impl Fn(&[f64]) -> Vec<f64>, cuts: &[f64]) -> Vec<Cubic> {
        let values = self.along(function, &samples(cuts, Cubic::SAMPLES));
        let piece = |(pair, values): (&[f64], &[f64; 4])| {
            Cubic::through(*values, (pair[1] - pair[0]) * self.run)
        };
        cuts.windows(2).zip(values.as_chunks().0).map(piece).collect()
    }

    /// A unit displacement of each end freedom in turn.
    fn unit_motions(&self) -> impl Iterator<Item = Ends> {
        let count = 2 * self.element.structure.size();
        (0..count).map(move |freedom| unit(count, freedom))
    }

    pub fn shapes(&self) -> Shapes {
        let Element { section, length, thrust, .. } = self.element;
        let jumps = thrust
            .iter()
            .flat_map(|own| &own.axial.loads)
            .filter_map(SpanLoad::extent)
            .flat_map(Interval::ends);
        let knots = section.knots().iter().copied().chain(jumps.map(|own| (own / length).min(1.0)));
        let mut cuts: Vec<f64> = knots.map(|knot| self.flip(knot)).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| *later - *earlier < NARROWEST / 100.0);
        cuts.pop();
        cuts.push(1.0);
        // Under N₀ a section's own response bends sharply beside it, wherever that is.
        let parts = (self.element.bowing_rate() * length / RADIANS).min(MOST_PARTS);
        let divide = |pair: &[f64]| {
            let (start, width) = (pair[0], pair[1] - pair[0]);
            let count = (parts * width).ceil().max(1.0);
            (0..count as usize).map(move |own| start + width * own as f64 / count)
        };
        cuts = cuts.windows(2).flat_map(divide).chain([1.0]).collect();
        // Without releases, the shapes bend every part of the member, as a load on it does.
        let clamped = Crossing { element: self.element.without_releases(), ..*self };
        while !section.is_stepped() || thrust.is_some() {
            let more = clamped
                .further_cuts(&cuts, if thrust.is_some() { UNDER_THRUST } else { TOLERANCE });
            if more.is_empty() {
                break;
            }
            cuts.extend(more);
            cuts.sort_by(f64::total_cmp);
        }
        let fits: Vec<_> = self.unit_motions().map(|ends| self.fit(&ends, &[], &cuts)).collect();
        // By reciprocity, a downward load's share on a freedom is minus that freedom's shape.
        let cubics = (0..cuts.len() - 1)
            .map(|piece| fits.iter().map(|fit| fit[piece] * -1.0).collect())
            .collect();
        Shapes { cuts, cubics }
    }

    /// Cuts that divide each piece whose cubics miss, as finely as a fourth-order error asks.
    fn further_cuts(&self, cuts: &[f64], tolerance: f64) -> Vec<f64> {
        const CHECKS: [f64; 3] = [0.11, 0.5, 0.89];
        let mut errors = vec![0.0f64; cuts.len() - 1];
        for ends in self.unit_motions() {
            let (fit, exact) = (
                self.fit(&ends, &[], cuts),
                self.along(|own| self.element.deflections(&ends, &[], own), &samples(cuts, CHECKS)),
            );
            let peak = exact.iter().fold(f64::MIN_POSITIVE, |peak, value| peak.max(value.abs()));
            for (piece, values) in exact.as_chunks::<3>().0.iter().enumerate() {
                let width = (cuts[piece + 1] - cuts[piece]) * self.run;
                for (check, value) in CHECKS.iter().zip(values) {
                    errors[piece] =
                        errors[piece].max((fit[piece].at(check * width) - value).abs() / peak);
                }
            }
        }
        let divide = |(pair, error): (&[f64], f64)| {
            let (start, width) = (pair[0], pair[1] - pair[0]);
            let parts = if width < NARROWEST {
                1
            } else {
                (error / tolerance).powf(0.25).ceil().min(4.0) as usize
            };
            (1..parts).map(move |part| start + width * part as f64 / parts as f64)
        };
        cuts.windows(2).zip(errors).flat_map(divide).collect()
    }
}

fn samples<const N: usize>(cuts: &[f64], shares: [f64; N]) -> Vec<f64> {
    cuts.windows(2)
        .flat_map(|pair| shares.map(|share| pair[0] * (1.0 - share) + pair[1] * share))
        .collect()
}
