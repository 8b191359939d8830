//! Dense factors and eigenvalues by LAPACK, and the one place that links it.
//!
//! This crate is a part of the tools, not a library with a stable interface.

mod eigen;
mod lu;

use anyhow::{Context, Result};
use ndarray::Array2;
use ndarray_linalg::InverseC;

pub use eigen::{eigen, eigen_against};
pub use lu::Lu;

/// The inverse of a symmetric positive definite matrix.
pub fn invert_positive_definite(matrix: &Array2<f64>) -> Result<Array2<f64>> {
    if matrix.is_empty() {
        return Ok(matrix.clone());
    }
    matrix.invc().context("the matrix is not positive definite")
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn a_cantilever_stiffness_inverts_to_its_flexibility() {
        let inverse = invert_positive_definite(&array![[12.0, -6.0], [-6.0, 4.0]]).unwrap();
        let error = inverse - array![[1.0 / 3.0, 0.5], [0.5, 1.0]];
        assert!(error.iter().all(|term| term.abs() < 1e-14));
    }
}
