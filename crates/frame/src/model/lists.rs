//! A model's lists, which may each stand in a CSV file of their own.

use anyhow::{Context, Result, bail};
use serde::de::DeserializeOwned;
use spandrel_stream::Id;
use spandrel_stream::input::{InlineOrFile, Sheet, Source};

use super::file::{MemberFile, NodeFile, SupportFile};
use crate::section::SectionFile;

/// A list, from the model file or from the CSV file that it names.
pub fn rows<T: DeserializeOwned + Keyed>(
    given: InlineOrFile<Vec<T>>,
    source: &Source,
) -> Result<Vec<T>> {
    match given {
        InlineOrFile::Inline(items) => Ok(items),
        InlineOrFile::File(name) => {
            let sheet = source.beside(&name)?;
            let rows = Sheet::parse::<T>(&sheet)?;
            let mut lines = foldhash::HashMap::default();
            for (line, item) in &rows {
                let id = item.key().with_context(|| {
                    format!("{}: line {line}: the `name` is missing", sheet.name)
                })?;
                if let Some(first) = lines.insert(id, line) {
                    bail!(
                        "{}: line {line}: `{id}` is given twice, first on line {first}",
                        sheet.name
                    );
                }
            }
            Ok(rows.into_iter().map(|(_, item)| item).collect())
        }
    }
}

/// A row that no other may share its id with.
pub trait Keyed {
    fn key(&self) -> Option<&Id>;
}

impl Keyed for NodeFile {
    fn key(&self) -> Option<&Id> {
        Some(&self.id)
    }
}

impl Keyed for MemberFile {
    fn key(&self) -> Option<&Id> {
        Some(&self.id)
    }
}

impl Keyed for SupportFile {
    fn key(&self) -> Option<&Id> {
        Some(&self.node)
    }
}

impl Keyed for SectionFile {
    fn key(&self) -> Option<&Id> {
        self.name.as_ref()
    }
}
