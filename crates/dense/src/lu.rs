//! The pivoted LU factor, for equations that are not symmetric or not definite.

use anyhow::{Context, Result, ensure};
use ndarray::{Array1, Array2, OwnedRepr};
use ndarray_linalg::{FactorizeInto, LUFactorized, ReciprocalConditionNum, Solve};

pub struct Lu {
    factor: LUFactorized<OwnedRepr<f64>>,
    scales: Array1<f64>,
    reciprocal_condition: f64,
}

impl Lu {
    /// Factors a square matrix after multiplying each row and column by its term of `scales`. Scales
    /// that make the terms pure numbers near 1 keep units out of the pivots and the condition.
    pub fn new(mut matrix: Array2<f64>, scales: Vec<f64>) -> Result<Lu> {
        let size = scales.len();
        ensure!(size > 0 && matrix.dim() == (size, size), "the matrix does not fit its scales");
        for ((row, column), term) in matrix.indexed_iter_mut() {
            *term = *term * scales[row] * scales[column];
        }
        // LAPACK may end the process when it is given a NaN.
        ensure!(matrix.iter().all(|term| term.is_finite()), "a term of the matrix overflows");
        let factor = matrix.factorize_into().ok().context("the matrix is singular")?;
        let reciprocal_condition = factor.rcond().ok().context("the matrix is singular")?;
        Ok(Lu { factor, scales: scales.into(), reciprocal_condition })
    }

    /// An estimate for the scaled matrix. A solution loses about as many digits as this has zeros.
    pub fn reciprocal_condition(&self) -> f64 {
        self.reciprocal_condition
    }

    pub fn solve(&self, known: Vec<f64>) -> Result<Vec<f64>> {
        ensure!(known.len() == self.scales.len(), "the right-hand side does not fit the matrix");
        let scaled = self.factor.solve_into(Array1::from(known) * &self.scales)?;
        Ok((scaled * &self.scales).to_vec())
    }
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn an_unsymmetric_matrix_with_a_zero_on_its_diagonal_is_solved() {
        let matrix = array![[0.0, 2.0, 1.0], [1.0, 1.0, 0.0], [4.0, -1.0, 3.0]];
        let factor = Lu::new(matrix, vec![1.0, 0.5, 8.0]).unwrap();
        let found = factor.solve(vec![7.0, 3.0, 11.0]).unwrap();
        assert!(found.iter().zip([1.0, 2.0, 3.0]).all(|(one, other)| (one - other).abs() < 1e-13));
    }

    #[test]
    fn the_condition_is_that_of_the_scaled_matrix() {
        let condition = |scales| {
            Lu::new(array![[1.0, 0.0], [0.0, 1e-20]], scales).unwrap().reciprocal_condition
        };
        assert!(condition(vec![1.0, 1.0]) < 1e-19);
        assert!(condition(vec![1.0, 1e10]) > 0.99);
    }

    #[test]
    fn a_singular_or_overflowing_matrix_is_refused() {
        assert!(Lu::new(array![[1.0, 2.0], [2.0, 4.0]], vec![1.0; 2]).is_err());
        assert!(Lu::new(array![[f64::NAN]], vec![1.0]).is_err());
    }
}
