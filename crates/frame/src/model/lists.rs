//! A model's lists, which may each stand in a CSV file of their own.

use anyhow::{Context, Result, bail};
use serde::de::DeserializeOwned;
use spandrel_input::{Id, InlineOrFile, Sheet, Source};
use spandrel_units::Length;

use super::items::{LinkFile, MemberFile, NodeFile, SupportFile};
use crate::section::SectionFile;

/// Where the items of a list stand, if that is in a file of their own.
#[derive(Default)]
pub struct Origin(Option<(String, Vec<usize>)>);

impl Origin {
    /// Adds the file and line of item number `index` to an error.
    pub fn locate<T>(&self, index: usize, result: Result<T>) -> Result<T> {
        match &self.0 {
            Some((file, lines)) => result.with_context(|| format!("{file}: line {}", lines[index])),
            None => result,
        }
    }
}

/// A list, from the model file or from the CSV file that it names.
pub fn rows<T: DeserializeOwned + Keyed>(
    given: InlineOrFile<Vec<T>>,
    source: &Source,
) -> Result<(Vec<T>, Origin)> {
    let sheet = match given {
        InlineOrFile::Inline(items) => return Ok((items, Origin::default())),
        InlineOrFile::File(name) => source.beside(&name)?,
    };
    let rows = Sheet::parse::<T>(&sheet)?;
    let mut seen = foldhash::HashMap::default();
    for (line, item) in &rows {
        let id = item
            .key()
            .with_context(|| format!("{}: line {line}: the `name` is missing", sheet.name))?;
        if let Some(first) = seen.insert(id, line) {
            bail!("{}: line {line}: `{id}` is given twice, first on line {first}", sheet.name);
        }
    }
    let (lines, items) = rows.into_iter().unzip();
    Ok((items, Origin(Some((sheet.name, lines)))))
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

impl Keyed for LinkFile {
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

/// The lists of a model, whether written out or made by a template.
#[derive(Default)]
pub struct Layout {
    pub nodes: Vec<NodeFile>,
    pub members: Vec<MemberFile>,
    pub supports: Vec<SupportFile>,
    pub deck: Vec<Vec<Id>>,
    /// What a template adds to the keys of these names.
    pub radius: Option<Length>,
    pub support_lines: Option<Vec<Vec<Id>>>,
    pub has_stringers: bool,
    pub members_origin: Origin,
    pub supports_origin: Origin,
}
