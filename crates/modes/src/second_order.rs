//! Putting a model under the axial forces of a case, if it can stand them.

use anyhow::{Result, bail, ensure};
use spandrel_frame::state::{Factored, SecondOrder};
use spandrel_frame::{Analysis, Model};
use spandrel_stream::records::Stream;
use spandrel_units::number::brief;

use crate::{Problem, Spectrum, Sum, axial_forces};

/// A factor this near 1 is 1, as far as it is known.
const AT_BUCKLING: f64 = 1.0 + 1e-6;

/// Any N₀ that the stream's `model` has is replaced.
pub fn softened(stream: &Stream, model: Model, cases: &[Factored]) -> Result<Model> {
    ensure!(
        model.phases.is_empty(),
        "the model has phases or slabs: each phase would need axial forces of its own, and the results of phases would no longer add up"
    );
    let forces = axial_forces(stream, (&model, 0), &Sum::of(stream, &model, cases)?)?;
    let model = model.in_state(None)?;
    let buckling_factor = Spectrum::find(&Analysis::new(&model)?, Problem::Buckling(&forces), 1)?
        .eigenvalues()
        .next();
    if let Some(factor) = buckling_factor.filter(|&own| own <= AT_BUCKLING) {
        bail!(
            "the structure buckles under {}: its buckling factor is {}, and must be over 1; `modes --buckling` shows how",
            Factored::sum_in_words(cases),
            brief(factor)
        );
    }
    model.in_state(Some(SecondOrder { cases: cases.to_vec(), buckling_factor, forces }))
}
