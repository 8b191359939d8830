//! The sparse Cholesky factor of the assembled matrix, in an order that keeps it small.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LltRef, SymbolicCholesky, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMat, Triplet};
use faer::{Conj, MatMut, Par, Side};

use crate::stiffness::Stiffness;

/// Dense blocks pay on a grid sooner than faer's default expects, yet still not on a frame.
const DENSE_BLOCKS_FROM: SupernodalThreshold = SupernodalThreshold(0.5);

pub struct Factor {
    pattern: SymbolicCholesky<u32>,
    values: Vec<f64>,
}

impl Factor {
    /// Raises the diagonal by the share `shift` first. There is none unless that is positive definite.
    pub fn new(stiffness: &Stiffness, shift: f64) -> Option<Factor> {
        let triplet = |(row, column, value): (i32, i32, f64)| {
            Triplet::new(
                row as u32 - 1,
                column as u32 - 1,
                if row == column { value * (1.0 + shift) } else { value },
            )
        };
        let triplets: Vec<_> = stiffness.matrix.iter().map(triplet).collect();
        let matrix =
            SparseColMat::try_new_from_triplets(stiffness.size, stiffness.size, &triplets).ok()?;
        let settings = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: DENSE_BLOCKS_FROM,
            ..Default::default()
        };
        let pattern = factorize_symbolic_cholesky(
            matrix.symbolic(),
            Side::Lower,
            SymmetricOrdering::Amd,
            settings,
        )
        .ok()?;
        let mut values = vec![0.0; pattern.len_val()];
        let mut scratch = MemBuffer::new(
            pattern.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()),
        );
        let stack = MemStack::new(&mut scratch);
        pattern
            .factorize_numeric_llt(
                &mut values,
                matrix.as_ref(),
                Side::Lower,
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .ok()?;
        Some(Factor { pattern, values })
    }

    /// Replaces columns of loads, laid end to end, by displacements.
    pub fn solve(&self, columns: &mut [f64]) {
        let (size, count) = (self.pattern.nrows(), columns.len() / self.pattern.nrows());
        let mut scratch =
            MemBuffer::new(self.pattern.solve_in_place_scratch::<f64>(count, Par::Seq));
        let columns = MatMut::from_column_major_slice_mut(columns, size, count);
        LltRef::new(&self.pattern, &self.values).solve_in_place_with_conj(
            Conj::No,
            columns,
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }
}
