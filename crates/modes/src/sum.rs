//! A sum of a stream's load cases, each with its factor.

use anyhow::{Context, Result, ensure};
use spandrel_frame::Model;
use spandrel_frame::loads::{LoadCase, Loads};
use spandrel_frame::state::Factored;
use spandrel_input::IdIndex;
use spandrel_stream::records::{Set, Stream};

#[derive(Default)]
pub struct Sum<'a> {
    pub(crate) terms: Vec<(LoadCase, f64)>,
    /// Those that hold the cases.
    pub sets: Vec<Set<'a, Loads>>,
}

impl<'a> Sum<'a> {
    /// `whole` is the model with all its phases.
    pub fn of(stream: &'a Stream, whole: &Model, wanted: &[Factored]) -> Result<Sum<'a>> {
        if wanted.is_empty() {
            return Ok(Sum::default());
        }
        let (mut sets, mut cases) = (stream.required_sets::<Loads>()?, Vec::new());
        sets.retain(|set| !set.is_working_data());
        for set in &sets {
            for (index, case) in set.items().enumerate() {
                cases.push((case?, set.place(index)));
            }
        }
        let (names, mut terms) =
            (IdIndex::new("case", cases.iter().map(|own| &own.0.name))?, Vec::new());
        for (position, Factored { name, factor }) in wanted.iter().enumerate() {
            ensure!(
                wanted[..position].iter().all(|own| own.name != *name),
                "case `{name}` is listed twice"
            );
            let (case, place) = &cases[names.find(name)?];
            case.check(whole).with_context(|| place.clone())?;
            terms.push((case.clone(), *factor));
        }
        Ok(Sum { terms, sets })
    }
}
