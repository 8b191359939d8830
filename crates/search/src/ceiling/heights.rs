//! A row of heights with zeros on either side, worked in whole blocks so that no loop has a remainder.

use std::cell::RefCell;

use pulp::{Arch, Simd, WithSimd};

use crate::abreast::Abreast;

/// Four vector registers' worth.
pub const BLOCK: usize = 32;

pub type Block = [f32; BLOCK];

const ZEROS: Block = [0.0; BLOCK];

#[derive(Debug)]
pub struct Heights {
    /// One of zeros, those of the heights, and one of zeros. Any more are left from an earlier row.
    blocks: Vec<Block>,
    /// Past so many, all are zero.
    pub count: usize,
    /// The greatest, which is never under zero.
    pub top: f32,
}

/// Some heights, moved forward by whole cells. The default is all zeros.
#[derive(Clone, Copy, Default)]
pub struct Moved<'a> {
    padded: &'a [f32],
    first: usize,
}

thread_local! {
    /// The room of rows that are done with. A search makes hundreds, each too large for the allocator's own cache.
    static SPARE: RefCell<Vec<Vec<Block>>> = const { RefCell::new(Vec::new()) };
}

impl Drop for Heights {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|own| own.push(std::mem::take(&mut self.blocks)));
    }
}

/// One part of a sum.
pub struct Term<'a> {
    pub heights: Moved<'a>,
    /// Moved by part of a cell, each height reaches into two.
    pub is_between: bool,
    pub factor: f32,
}

/// What a row is made from.
pub trait Source {
    /// The block that starts at a `cell`.
    fn block<S: Simd>(&self, cell: usize, simd: S) -> Abreast<S, f32, BLOCK>;
}

/// Their sum.
impl Source for Vec<Term<'_>> {
    #[inline(always)]
    fn block<S: Simd>(&self, cell: usize, simd: S) -> Abreast<S, f32, BLOCK> {
        let mut total = Abreast(ZEROS, simd);
        for &Term { heights, is_between, factor } in self {
            let mut own = Abreast(*heights.block(cell), simd);
            if is_between {
                own = own.greater(Abreast(*heights.block(cell.wrapping_sub(1)), simd));
            }
            total = total + own * Abreast::all(factor, simd);
        }
        total
    }
}

/// The greatest of them.
impl<const N: usize> Source for [Moved<'_>; N] {
    #[inline(always)]
    fn block<S: Simd>(&self, cell: usize, simd: S) -> Abreast<S, f32, BLOCK> {
        let mut most = Abreast(*self[0].block(cell), simd);
        for own in &self[1..] {
            most = most.greater(Abreast(*own.block(cell), simd));
        }
        most
    }
}

/// Fills blocks, and gives the greatest height.
struct Filling<'a, T>(&'a mut [Block], &'a T);

impl<T: Source> WithSimd for Filling<'_, T> {
    type Output = f32;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f32 {
        let (Filling(blocks, source), mut tops) = (self, Abreast(ZEROS, simd));
        for (index, block) in blocks.iter_mut().enumerate() {
            let own = source.block(index * BLOCK, simd);
            (*block, tops) = (own.0, tops.greater(own));
        }
        tops.greatest()
    }
}

/// Adds up the positive heights.
struct Totalling<'a>(&'a [Block]);

impl WithSimd for Totalling<'_> {
    type Output = Block;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Block {
        let [zeros, mut totals] = [Abreast(ZEROS, simd); 2];
        for &own in self.0 {
            totals = totals + Abreast(own, simd).greater(zeros);
        }
        totals.0
    }
}

impl Heights {
    pub fn new(count: usize, source: &impl Source) -> Heights {
        let mut blocks = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        let end = count.div_ceil(BLOCK) + 1;
        // No row writes its first block, and all the others are overwritten.
        blocks.resize(blocks.len().max(end + 1), ZEROS);
        blocks[end] = ZEROS;
        let top = Arch::new().dispatch(Filling(&mut blocks[1..end], source));
        Heights { blocks, count, top }
    }

    /// From plain `heights`, which go on with zeros to the end of a block.
    pub fn of(count: usize, heights: &[f32]) -> Heights {
        Heights::new(count, &[Moved { padded: heights, first: 0 }])
    }

    pub fn positive_total(&self) -> f32 {
        Arch::new().dispatch(Totalling(self.blocks())).iter().sum()
    }

    #[inline(always)]
    pub fn blocks(&self) -> &[Block] {
        &self.blocks[1..=self.count.div_ceil(BLOCK)]
    }

    #[inline(always)]
    pub fn moved(&self, cells: isize) -> Moved<'_> {
        let padded = self.blocks[..self.count.div_ceil(BLOCK) + 2].as_flattened();
        Moved { padded, first: BLOCK.wrapping_add_signed(-cells) }
    }
}

impl<'a> Moved<'a> {
    /// The block that starts at a `cell`, which may be one before the first.
    #[inline(always)]
    fn block(self, cell: usize) -> &'a Block {
        let rest = self.padded.get(self.first.wrapping_add(cell)..);
        rest.and_then(<[f32]>::first_chunk).unwrap_or(&ZEROS)
    }
}
