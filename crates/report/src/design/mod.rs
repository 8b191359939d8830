//! The records of the design tools.

mod bent;
mod column;
mod girder;
mod plates;

use anyhow::Result;
use spandrel_stream::records::Stream;

use crate::choice::Picker;
use crate::document::Document;

pub const KINDS: [&str; 5] = ["girder", "bent", "column", "reinforcement", "plates"];

pub fn add<'a>(document: &mut Document<'a>, stream: &'a Stream, picker: &mut Picker) -> Result<()> {
    for record in stream.all()? {
        girder::add(document, record, picker)?;
    }
    for record in stream.all()? {
        bent::add(document, record)?;
    }
    column::add(document, stream.all()?, stream.all()?)?;
    stream.sets()?.into_iter().try_for_each(|set| plates::add(document, set, picker))
}

/// A tool's warnings, which are clauses, as sentences under its name.
fn warn(document: &mut Document, tool: &str, warnings: &[String]) {
    warnings.iter().for_each(|warning| document.warn(format!("{tool}: {warning}.")));
}
