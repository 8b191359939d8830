//! The eigenvalues of symmetric matrices, rising, with their vectors as columns.

use anyhow::Result;
use ndarray::{Array1, Array2, ArrayView2, ShapeBuilder};
use ndarray_linalg::{EighInto, UPLO};

pub type Eigen = (Array1<f64>, Array2<f64>);

/// As LAPACK holds a matrix.
fn by_columns(matrix: ArrayView2<f64>) -> Array2<f64> {
    Array2::from_shape_fn(matrix.dim().f(), |place| matrix[place])
}

pub fn eigen(matrix: ArrayView2<f64>) -> Result<Eigen> {
    if matrix.is_empty() {
        return Ok(Eigen::default());
    }
    Ok(by_columns(matrix).eigh_into(UPLO::Lower)?)
}

/// The λ of `matrix`·v = λ·`metric`·v. The second must be positive definite, and the vectors are orthonormal in it.
pub fn eigen_against(matrix: ArrayView2<f64>, metric: ArrayView2<f64>) -> Result<Eigen> {
    if matrix.is_empty() {
        return Ok(Eigen::default());
    }
    let (values, (vectors, _)) = (by_columns(matrix), by_columns(metric)).eigh_into(UPLO::Lower)?;
    Ok((values, vectors))
}
