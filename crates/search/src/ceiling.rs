//! A bound from above on a line, in equal cells. It is quick to add and to move, and shows where no search is needed.

use std::cell::RefCell;

use pulp::Arch;
use spandrel_frame::Interval;

use crate::Extremes;
use crate::line::Line;

/// A value this near the edge of a cell, as a share of its width, counts on both sides.
const ON_AN_EDGE: f64 = 1e-5;
/// What single precision may lose in a sum, as a share of its weights times the largest value.
const ROUNDING: f64 = 2e-5;

/// Outside its cells a ceiling is zero.
#[derive(Clone, Copy, Debug)]
pub struct Cells {
    start: f64,
    width: f64,
    count: usize,
    /// What a height of 1 stands for.
    unit: f64,
}

#[derive(Debug)]
pub struct Ceiling {
    cells: Cells,
    heights: Vec<f32>,
    /// The sum of the weights that have gone into it.
    weight: f64,
}

thread_local! {
    /// The heights of ceilings that are done with. A search makes hundreds, each too large for the allocator's own cache.
    static SPARE: RefCell<Vec<Vec<f32>>> = const { RefCell::new(Vec::new()) };
}

#[inline]
fn filled(count: usize, height: f32) -> Vec<f32> {
    let mut heights = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
    heights.clear();
    heights.resize(count, height);
    heights
}

impl Drop for Ceiling {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|own| own.push(std::mem::take(&mut self.heights)));
    }
}

impl Cells {
    /// About `count` over an `extent`, for lines no larger than `size`.
    pub fn over(extent: Interval, count: usize, size: f64) -> Cells {
        let width = extent.length() / count as f64;
        // No round position falls on an edge.
        Cells { start: extent.start - 1.381_966 * width, width, count: count + 3, unit: size }
    }

    /// Those of a line, and of its negative.
    pub fn ceilings(self, line: &Line) -> Extremes<Ceiling> {
        let (mut high, mut low) = (filled(self.count, f32::MIN), filled(self.count, f32::MIN));
        let (per_width, per_unit) = (1.0 / self.width, 1.0 / self.unit);
        let cell = |x: f64, slack: f64| {
            (((x - self.start) * per_width + slack) as usize).min(self.count - 1)
        };
        let mut raise = |cell: usize, most: f64, least: f64| {
            high[cell] = greater(high[cell], (most * per_unit) as f32);
            low[cell] = greater(low[cell], (-least * per_unit) as f32);
        };
        let Interval { start, end } = line.extent();
        (0..=cell(start, ON_AN_EDGE))
            .chain(cell(end, -ON_AN_EDGE)..self.count)
            .for_each(|own| raise(own, 0.0, 0.0));
        for (index, knot) in line.knots.iter().enumerate() {
            let (first, end) = (
                cell(knot.x, -ON_AN_EDGE),
                line.knots.get(index + 1).map_or(knot.x, |next| next.x),
            );
            (first..=cell(knot.x, ON_AN_EDGE)).for_each(|own| raise(own, knot.on, knot.on));
            let ([_, _, square, cube], width) = (knot.curve.0, end - knot.x);
            let bow = square.abs().max((square + 3.0 * cube * width).abs())
                * self.width.min(width).powi(2)
                / 4.0;
            let mut before = knot.curve.0[0];
            for own in first..=cell(end, ON_AN_EDGE) {
                let edge = self.start + (own + 1) as f64 * self.width - knot.x;
                let after = knot.curve.at(if edge < width { edge } else { width });
                let (most, least) = if after > before { (after, before) } else { (before, after) };
                raise(own, most + bow, least - bow);
                before = after;
            }
        }
        Extremes { max: high, min: low }.map(|heights| Ceiling {
            cells: self,
            heights,
            weight: 1.0,
        })
    }
}

/// Unlike `f32::max`, this is one vector instruction.
#[inline(always)]
fn greater(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

/// Each height, or the greatest of the `count` before it. The window doubles at each pass.
#[inline(always)]
fn widened(own: &[f32], count: usize) -> Vec<f32> {
    let (length, mut covered) = (own.len() + count, 0);
    let [mut heights, mut next] = [0; 2].map(|_| filled(length + count, 0.0));
    heights[count..length].copy_from_slice(own);
    while covered < count {
        let step = (covered + 1).min(count - covered);
        for ((next, &own), &earlier) in
            next[count..].iter_mut().zip(&heights[count..]).zip(&heights[count - step..])
        {
            *next = greater(own, earlier);
        }
        std::mem::swap(&mut heights, &mut next);
        covered += step;
    }
    SPARE.with_borrow_mut(|own| own.push(next));
    heights.drain(..count);
    heights
}

impl Ceiling {
    /// That of a sum of lines, each moved forward by a distance and times a weight that is not negative.
    /// What is moved before the first cell is lost.
    pub fn sum<'a>(
        terms: impl Iterator<Item = (&'a Ceiling, f64, f64)> + Clone,
    ) -> Option<Ceiling> {
        let cells = terms.clone().next()?.0.cells;
        let ends = terms
            .clone()
            .map(|(own, shift, _)| own.heights.len() + (shift / cells.width) as usize + 1);
        let (mut heights, mut weight) = (filled(ends.max()?, 0.0), 0.0);
        Arch::new().dispatch(
            #[inline(always)]
            || {
                for (own, shift, factor) in terms {
                    weight += factor * own.weight;
                    own.add_to(&mut heights, shift / cells.width, factor as f32);
                }
            },
        );
        Some(Ceiling { cells, heights, weight })
    }

    /// Moved by part of a cell, each height reaches into two.
    #[inline(always)]
    fn add_to(&self, totals: &mut [f32], cells: f64, factor: f32) {
        let whole = cells as isize - isize::from(cells < (cells as isize) as f64);
        let (totals, own) =
            (&mut totals[whole.max(0) as usize..], &self.heights[(-whole).max(0) as usize..]);
        if cells == whole as f64 {
            return totals.iter_mut().zip(own).for_each(|(total, own)| *total += factor * own);
        }
        totals[0] += factor * greater(own[0], 0.0);
        totals[own.len()] += factor * greater(own[own.len() - 1], 0.0);
        for ((total, &earlier), &later) in totals[1..].iter_mut().zip(own).zip(&own[1..]) {
            *total += factor * greater(earlier, later);
        }
    }

    /// That of the line's positive part.
    pub fn positive(&self) -> Ceiling {
        let mut heights = filled(0, 0.0);
        heights.extend(self.heights.iter().map(|&own| greater(own, 0.0)));
        Ceiling { heights, ..*self }
    }

    /// That of the greatest value within a distance behind each position, as far as `reach` past the cells.
    pub fn swept(mut self, distance: f64, reach: f64) -> Ceiling {
        let [count, beyond] = [distance, reach].map(|own| (own / self.cells.width) as usize);
        if distance == 0.0 {
            return self;
        }
        if count < self.cells.count + beyond {
            let heights = Arch::new().dispatch(
                #[inline(always)]
                || widened(&self.heights, count + 1),
            );
            return Ceiling { heights, cells: self.cells, weight: self.weight };
        }
        self.heights.resize(self.heights.len().max(self.cells.count + beyond + 2), 0.0);
        self.heights.iter_mut().fold(0.0, |most, own| {
            *own = greater(*own, most);
            *own
        });
        self
    }

    /// Folds the heights, many abreast.
    #[inline(always)]
    fn fold(&self, step: impl Fn(f32, f32) -> f32) -> f32 {
        let (chunks, rest) = self.heights.as_chunks::<16>();
        let mut abreast = [0.0; 16];
        for chunk in chunks {
            abreast.iter_mut().zip(chunk).for_each(|(all, &own)| *all = step(*all, own));
        }
        abreast.iter().chain(rest).fold(0.0, |all, &own| step(all, own))
    }

    fn bound(&self, height: f32) -> f64 {
        (f64::from(height) + ROUNDING * self.weight) * self.cells.unit
    }

    /// It is never under zero.
    pub fn highest(&self) -> f64 {
        self.bound(self.fold(greater))
    }

    /// Of the line's positive part.
    pub fn area(&self) -> f64 {
        let total =
            f64::from(self.fold(|all, own| all + greater(own, 0.0))) * (1.0 + 10.0 * ROUNDING);
        (total * self.cells.unit + self.bound(0.0) * self.heights.len() as f64) * self.cells.width
    }

    /// The stretches, rising, outside which the line is under a positive `level`.
    pub fn reaching(&self, level: f64) -> Vec<Interval> {
        let (Cells { start, width, unit, .. }, mut stretches) =
            (self.cells, Vec::<Interval>::new());
        let height = (level / unit - ROUNDING * self.weight) as f32;
        let chunks = self
            .heights
            .chunks(16)
            .enumerate()
            .filter(|own| own.1.iter().fold(false, |any, &own| any | (own >= height)));
        for (cell, _) in
            chunks.flat_map(|(chunk, own)| (16 * chunk..).zip(own)).filter(|own| *own.1 >= height)
        {
            let own = Interval::new(start + cell as f64 * width, start + (cell + 1) as f64 * width);
            match stretches.last_mut() {
                Some(last) if own.start - last.end < 8.0 * width => last.end = own.end,
                _ => stretches.push(own),
            }
        }
        stretches
    }
}
