//! A bound from above on a line, in equal cells. It is quick to add and to move, and shows where no search is needed.

mod cells;
mod heights;

use spandrel_frame::Interval;

pub use cells::Cells;
use heights::{BLOCK, Heights, Moved, Term};

/// What single precision may lose in a sum, as a share of its weights times the largest value.
const ROUNDING: f64 = 2e-5;

/// A window is made at most so many times wider at each pass.
const WIDENING: usize = 5;
/// Stretches with fewer cells than this between them are one.
const APART: usize = 8;

#[derive(Debug)]
pub struct Ceiling {
    cells: Cells,
    heights: Heights,
    /// The sum of the weights that have gone into it.
    weight: f64,
}

/// Each height, or the greatest of those up to `reach` cells before it, by steps.
fn widened(own: &Heights, step: usize, reach: usize) -> Heights {
    let rows: [Moved; WIDENING] =
        std::array::from_fn(|index| own.moved((index * step).min(reach) as isize));
    Heights::new(own.count + reach, &rows)
}

impl Ceiling {
    /// That of a sum of lines, each moved forward by a distance and times a weight that is not negative.
    /// What is moved before the first cell is lost.
    pub fn sum<'a>(lines: impl Iterator<Item = (&'a Ceiling, f64, f64)>) -> Option<Ceiling> {
        let (mut terms, mut cells) = (Vec::with_capacity(8), None);
        let (mut count, mut weight) = (0, 0.0);
        for (own, shift, factor) in lines {
            cells = Some(own.cells);
            let distance = own.cells.across(shift);
            let whole = distance as isize - isize::from(distance < (distance as isize) as f64);
            let (heights, is_between) = (own.heights.moved(whole), distance != whole as f64);
            terms.push(Term { heights, is_between, factor: factor as f32 });
            count = count.max(own.heights.count.saturating_add_signed(whole + 1));
            weight += factor * own.weight;
        }
        Some(Ceiling { cells: cells?, heights: Heights::new(count, &terms), weight })
    }

    /// That of the line's positive part.
    pub fn positive(&self) -> Ceiling {
        let rows = [self.heights.moved(0), Moved::default()];
        Ceiling { heights: Heights::new(self.heights.count, &rows), ..*self }
    }

    /// That of the greatest value within a distance behind each position, as far as `reach` past the cells.
    pub fn swept(&self, distance: f64, reach: f64) -> Ceiling {
        let (count, beyond) =
            (self.cells.across(distance).ceil() as usize, (reach / self.cells.width) as usize);
        if count > self.cells.count + beyond {
            let mut row = self.heights.blocks().as_flattened().to_vec();
            row.resize(row.len().max(self.cells.count + beyond + 2).next_multiple_of(BLOCK), 0.0);
            row.iter_mut().fold(0.0, |most, own| {
                *own = if *own > most { *own } else { most };
                *own
            });
            return Ceiling { heights: Heights::of(row.len(), &row), ..*self };
        }
        let mut covered = count.min(WIDENING - 1);
        let mut heights = widened(&self.heights, 1, covered);
        while covered < count {
            let more = ((WIDENING - 1) * (covered + 1)).min(count - covered);
            (heights, covered) = (widened(&heights, covered + 1, more), covered + more);
        }
        Ceiling { heights, ..*self }
    }

    /// That of its cells together.
    pub fn length(&self) -> f64 {
        self.cells.count as f64 * self.cells.width
    }

    fn bound(&self, height: f32) -> f64 {
        (f64::from(height) + ROUNDING * self.weight) * self.cells.unit
    }

    /// It is never under zero.
    pub fn highest(&self) -> f64 {
        self.bound(self.heights.top)
    }

    /// Of the line's positive part.
    pub fn area(&self) -> f64 {
        let total = f64::from(self.heights.positive_total()) * (1.0 + 10.0 * ROUNDING);
        (total * self.cells.unit + self.bound(0.0) * self.heights.count as f64) * self.cells.width
    }

    /// The stretches, rising, outside which the line is under a positive `level`.
    pub fn reaching(&self, level: f64) -> Vec<Interval> {
        let (Cells { start, width, unit, .. }, mut stretches) =
            (self.cells, Vec::<Interval>::new());
        let height = (level / unit - ROUNDING * self.weight) as f32;
        let reaches = |own: &f32| *own >= height;
        let edge = |cell: usize| start + cell as f64 * width;
        for (block, own) in self.heights.blocks().iter().enumerate() {
            if !own.iter().fold(false, |any, own| any | reaches(own)) {
                continue;
            }
            for (from, own) in (block * BLOCK..).step_by(APART).zip(own.as_chunks::<APART>().0) {
                let Some((first, last)) =
                    own.iter().position(reaches).zip(own.iter().rposition(reaches))
                else {
                    continue;
                };
                let own = Interval::new(edge(from + first), edge(from + last + 1));
                match stretches.last_mut() {
                    Some(last) if own.start - last.end < APART as f64 * width => last.end = own.end,
                    _ => stretches.push(own),
                }
            }
        }
        stretches
    }
}
