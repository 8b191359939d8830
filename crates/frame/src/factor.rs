//! The sparse Cholesky factor of a structure's matrix, in an order that keeps it small.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, amd};
use faer::sparse::{SparseColMat, SymbolicSparseColMat, Triplet};
use faer::{Conj, MatMut, Par, Side};

use crate::stiffness::{Stiffness, free};

/// Dense blocks pay on a grid sooner than faer's default expects, yet still not on a frame.
const DENSE_BLOCKS_FROM: SupernodalThreshold = SupernodalThreshold(0.5);

/// A row and a column of the lower triangle, from 0, and a value to add there.
pub type Term = (u32, u32, f64);

/// A symmetric matrix in the equations of a structure, and the pattern of its factor.
pub struct Ordered {
    matrix: SparseColMat<u32, f64>,
    pattern: SymbolicCholesky<u32>,
}

pub struct Factor {
    pattern: SymbolicCholesky<u32>,
    values: Vec<f64>,
}

fn by_columns(size: usize, terms: &[Term]) -> Option<SparseColMat<u32, f64>> {
    if !terms.is_sorted_by(|one, next| (one.1, one.0) < (next.1, next.0)) {
        let triplets: Vec<_> =
            terms.iter().map(|&(row, column, value)| Triplet::new(row, column, value)).collect();
        return SparseColMat::try_new_from_triplets(size, size, &triplets).ok();
    }
    let mut starts = vec![0; size + 1];
    terms.iter().for_each(|own| starts[own.1 as usize + 1] += 1);
    (0..size).for_each(|column| starts[column + 1] += starts[column]);
    let pattern = SymbolicSparseColMat::new_checked(
        size,
        size,
        starts,
        None,
        terms.iter().map(|own| own.0).collect(),
    );
    Some(SparseColMat::new(pattern, terms.iter().map(|own| own.2).collect()))
}

/// The equations, node by node in an order of least degree. Ordering the nodes takes a fraction of the equations' time.
fn order(stiffness: &Stiffness, matrix: &SparseColMat<u32, f64>) -> Option<Vec<u32>> {
    let of_node = |node: usize| stiffness.equations[node].into_iter().filter_map(free);
    let (count, mut owners) = (stiffness.equations.len(), vec![0; stiffness.size]);
    (0..count).for_each(|node| of_node(node).for_each(|own| owners[own] = node));
    let (mut starts, mut rows, mut last_met) = (vec![0], Vec::new(), vec![usize::MAX; count]);
    for node in 0..count {
        let joined =
            of_node(node).flat_map(|own| matrix.row_idx_of_col(own)).map(|own| owners[own]);
        rows.extend(
            joined
                .filter(|&own| std::mem::replace(&mut last_met[own], node) != node)
                .map(|own| own as u32),
        );
        starts.push(rows.len() as u32);
    }
    let mut scratch = MemBuffer::new(amd::order_maybe_unsorted_scratch::<u32>(count, rows.len()));
    let graph = SymbolicSparseColMat::new_unsorted_checked(count, count, starts, None, rows);
    let (mut nodes, mut inverse) = (vec![0u32; count], vec![0; count]);
    amd::order_maybe_unsorted(
        &mut nodes,
        &mut inverse,
        graph.as_ref(),
        Default::default(),
        MemStack::new(&mut scratch),
    )
    .ok()?;
    Some(nodes.into_iter().flat_map(|node| of_node(node as usize)).map(|own| own as u32).collect())
}

impl Ordered {
    /// The `stiffness` must have some equations.
    pub fn new(stiffness: &Stiffness, terms: &[Term]) -> Option<Ordered> {
        let matrix = by_columns(stiffness.size, terms)?;
        let (order, mut inverse) = (order(stiffness, &matrix)?, vec![0; stiffness.size]);
        (0..).zip(&order).for_each(|(place, &own)| inverse[own as usize] = place);
        let ordering =
            SymmetricOrdering::Custom(PermRef::new_checked(&order, &inverse, stiffness.size));
        let settings = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: DENSE_BLOCKS_FROM,
            ..Default::default()
        };
        let pattern =
            factorize_symbolic_cholesky(matrix.symbolic(), Side::Lower, ordering, settings).ok()?;
        Some(Ordered { matrix, pattern })
    }

    /// There is none unless the matrix is positive definite.
    pub fn factor(self) -> Option<Factor> {
        let Ordered { matrix, pattern } = self;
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

    /// As many as the matrix has negative eigenvalues. There is no count if a pivot is zero.
    #[inline]
    pub fn negative_pivots(&self) -> Option<usize> {
        let Ordered { matrix, pattern } = self;
        let mut values = vec![0.0; pattern.len_val()];
        let mut scratch = MemBuffer::new(
            pattern.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default()),
        );
        let stack = MemStack::new(&mut scratch);
        pattern
            .factorize_numeric_ldlt(
                &mut values,
                matrix.as_ref(),
                Side::Lower,
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .ok()?;
        Some(match pattern.raw() {
            SymbolicCholeskyRaw::Simplicial(own) => own.col_ptr()[..own.nrows()]
                .iter()
                .filter(|&&start| values[start as usize] < 0.0)
                .count(),
            SymbolicCholeskyRaw::Supernodal(own) => {
                let blocks = (0..own.n_supernodes())
                    .map(|block| SupernodalLdltRef::new(own, &values).supernode(block).val());
                blocks
                    .map(|block| (0..block.ncols()).filter(|&own| block[(own, own)] < 0.0).count())
                    .sum()
            }
        })
    }
}

impl Factor {
    /// Raises the diagonal by the share `shift` first. There is none unless that is positive definite.
    pub(crate) fn new(stiffness: &Stiffness, shift: f64) -> Option<Factor> {
        let raised = |(row, column, value): Term| {
            (row, column, if row == column { value * (1.0 + shift) } else { value })
        };
        Ordered::new(stiffness, &Vec::from_iter(stiffness.terms().map(raised)))?.factor()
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
