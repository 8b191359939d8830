//! Equal cells along a deck, and the most that a line reaches in each.

use pulp::{Arch, Simd, WithSimd};
use spandrel_frame::Interval;

use super::Ceiling;
use super::heights::{BLOCK, Heights};
use crate::Extremes;
use crate::abreast::Abreast;
use crate::line::{Cubic, Line};

/// A value this near the edge of a cell, as a share of its width, counts on both sides.
const ON_AN_EDGE: f64 = 1e-5;
/// So much less than that, that no sum of moves adds up to it.
const WHOLE: f64 = 1e-9;
/// What single precision may lose in a cubic, as a share of the sum of its terms.
const IN_A_CUBIC: f64 = 2e-6;
/// Cells that are raised at once, which is most often all that a piece has.
const RUN: usize = 16;

type Run<S> = Abreast<S, f32, RUN>;

/// Outside its cells a ceiling is zero.
#[derive(Clone, Copy, Debug)]
pub struct Cells {
    pub(super) start: f64,
    pub(super) width: f64,
    pub(super) count: usize,
    /// What a height of 1 stands for.
    pub(super) unit: f64,
}

impl Cells {
    /// About `count` over an `extent`, for lines no larger than `size`. A move by whole cells loses nothing, so
    /// their width divides as many of the `gaps` as it can.
    pub fn over(
        extent: Interval,
        count: usize,
        size: f64,
        gaps: impl Iterator<Item = f64>,
    ) -> Cells {
        let wanted = extent.length() / count as f64;
        let pitch =
            gaps.filter(|own| (wanted..extent.length()).contains(own)).fold(0.0, |pitch, gap| {
                Some(common_measure(gap, pitch, ON_AN_EDGE * wanted))
                    .filter(|&own| own >= wanted)
                    .unwrap_or(pitch)
            });
        let width = if pitch > 0.0 { pitch / (pitch / wanted).round() } else { wanted };
        let count = (extent.length() / width) as usize + 4;
        // No round position falls on an edge.
        Cells { start: extent.start - 1.381_966 * width, width, count, unit: size }
    }

    /// A distance in cells, which is whole if only rounding kept it from that.
    #[inline(always)]
    pub(super) fn across(&self, distance: f64) -> f64 {
        let cells = distance / self.width;
        let whole = (cells + 0.5f64.copysign(cells)) as i64 as f64;
        if (cells - whole).abs() < WHOLE { whole } else { cells }
    }

    /// Those of a line, and of its negative.
    pub fn ceilings(self, line: &Line) -> Extremes<Ceiling> {
        let room = self.count.next_multiple_of(BLOCK) + RUN;
        let mut both = vec![0.0; 2 * room];
        let (high, low) = both.split_at_mut(room);
        Arch::new().dispatch(Raising { cells: self, line, high, low });
        let of = |own| Ceiling { cells: self, heights: Heights::of(self.count, own), weight: 1.0 };
        Extremes { max: of(high), min: of(low) }
    }
}

/// Raises two rows of zeros to a line, and to its negative.
struct Raising<'a> {
    cells: Cells,
    line: &'a Line,
    high: &'a mut [f32],
    low: &'a mut [f32],
}

impl WithSimd for Raising<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Raising { cells, line, high, low } = self;
        let (per_width, per_unit) = (1.0 / cells.width, 1.0 / cells.unit);
        let place = |x: f64| (x - cells.start) * per_width;
        let cell = |place: f64| (place as u32 as usize).min(cells.count - 1);
        let near = |x: f64| [cell(place(x) - ON_AN_EDGE), cell(place(x) + ON_AN_EDGE)];
        let (mut start, end) = (near(line.extent().start), near(line.extent().end));
        for own in [&mut *high, &mut *low] {
            own.get_mut(start[1] + 1..end[0]).into_iter().for_each(|inside| inside.fill(f32::MIN));
        }
        for (index, knot) in line.knots.iter().enumerate() {
            let height = (knot.on * per_unit) as f32;
            for own in start {
                (high[own], low[own]) = (high[own].max(height), low[own].max(-height));
            }
            let Some(next) = line.knots.get(index + 1) else { break };
            let (piece, end) =
                (Piece::new(knot.curve * per_unit, next.x - knot.x, cells.width), near(next.x));
            let mut first = start[0];
            while first <= end[1] {
                let runs = high[first..].first_chunk_mut().zip(low[first..].first_chunk_mut());
                let runs = runs.expect("the rows have room for a run past their end");
                piece.raise(runs, (first as f64 - place(knot.x)) as f32, end[1] - first, simd);
                first += RUN;
            }
            start = end;
        }
    }
}

/// A line's cubic against the share of its own width, in single precision.
struct Piece {
    terms: [f32; 4],
    per_cell: f32,
    /// The most that it leaves its chord within a cell.
    bow: f32,
}

impl Piece {
    #[inline(always)]
    fn new(curve: Cubic, width: f64, cell: f64) -> Piece {
        let [a, b, c, d] = curve.0;
        let (b, c, d) = (b * width, c * width * width, d * width * width * width);
        // The cap keeps a piece of next to no width finite.
        let per_cell = (cell / width).min(1e30);
        let bow = c.abs().max((c + 3.0 * d).abs()) * per_cell.min(1.0).powi(2) / 4.0
            + IN_A_CUBIC * (a.abs() + b.abs() + c.abs() + d.abs());
        Piece {
            terms: [a, b, c, d].map(|own| own as f32),
            per_cell: per_cell as f32,
            bow: bow as f32,
        }
    }

    /// So many cells from its start, or at the nearer end.
    #[inline(always)]
    fn at<S: Simd>(&self, cells: Run<S>) -> Run<S> {
        let all = |value: f32| Abreast::all(value, cells.1);
        let ([a, b, c, d], share) =
            (self.terms, (cells * all(self.per_cell)).greater(all(0.0)).lesser(all(1.0)));
        all(a) + share * (all(b) + share * (all(c) + share * all(d)))
    }

    /// Raises a run of cells, up to the `last`. It starts so many cells `ahead` of the piece.
    #[inline(always)]
    fn raise<S: Simd>(
        &self,
        (high, low): (&mut [f32; RUN], &mut [f32; RUN]),
        ahead: f32,
        last: usize,
        simd: S,
    ) {
        let (all, slack) = (|value: f32| Abreast::all(value, simd), ON_AN_EDGE as f32);
        let numbers = Abreast(std::array::from_fn(|own| own as f32), simd);
        let (before, after) =
            (self.at(numbers + all(ahead - slack)), self.at(numbers + all(ahead + 1.0 + slack)));
        // Past the last cell, this is so far under zero that nothing is raised.
        let bow = all(self.bow).lesser((all(last as i32 as f32 + 0.5) - numbers) * all(1e30));
        *high = Abreast(*high, simd).greater(before.greater(after) + bow).0;
        *low = Abreast(*low, simd).greater(bow - before.lesser(after)).0;
    }
}

/// Euclid's, to within a `slack`.
fn common_measure(one: f64, other: f64, slack: f64) -> f64 {
    if other <= slack {
        one
    } else {
        common_measure(other, (one - other * (one / other).round()).abs(), slack)
    }
}
