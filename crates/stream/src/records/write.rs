//! Writing records.

use anyhow::Result;
use spandrel_input::Typed;

use super::{Header, Labels, Record, Sources};

/// A record that stands alone, as a line.
pub fn encode<T: Record>(record: &T, fingerprint: Option<&str>) -> Result<Vec<u8>> {
    encode_with_input(record, fingerprint, &[])
}

/// Like `encode`, for a record that is made from a user's files.
pub fn encode_with_input<T: Record>(
    record: &T,
    fingerprint: Option<&str>,
    typed: &[Typed],
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    record.write(&Labels { typed, ..Labels::new(T::KIND, fingerprint, None) }, &mut bytes)?;
    Ok(bytes)
}

/// What ties a header and its bulk records to each other and to their model.
#[derive(Clone, Debug)]
pub struct Stamp {
    pub fingerprint: Option<String>,
    /// The digest of the axial forces, if the records are of the second order.
    pub state: Option<String>,
    pub set: String,
    /// Whether the records are the unit cases of `loads --influence`, or come of them.
    pub working: bool,
    /// What the header keeps of its stage's warnings, for the report.
    pub warnings: Vec<String>,
    pub sources: Sources,
    /// The user's files that the stage read.
    pub typed: Vec<Typed>,
}

impl Stamp {
    pub fn new(fingerprint: Option<&str>, set: String) -> Stamp {
        Stamp {
            fingerprint: fingerprint.map(str::to_owned),
            state: None,
            set,
            working: false,
            warnings: Vec::new(),
            sources: Sources::new(),
            typed: Vec::new(),
        }
    }

    fn labels(&self, kind: &'static str) -> Labels<'_> {
        Labels {
            state: self.state.as_deref(),
            ..Labels::new(kind, self.fingerprint.as_deref(), Some(&self.set))
        }
    }

    /// A record that is of no set.
    pub fn alone<T: Record>(&self, record: &T) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        record.write(&Labels { set: None, ..self.labels(T::KIND) }, &mut bytes)?;
        Ok(bytes)
    }

    pub fn header<H: Header>(&self, header: &H, count: usize) -> Result<Vec<u8>> {
        let labels = Labels {
            count: Some(count),
            working: self.working,
            warnings: &self.warnings,
            sources: Some(&self.sources).filter(|sources| !sources.is_empty()),
            typed: &self.typed,
            ..self.labels(H::KIND)
        };
        let mut bytes = Vec::new();
        header.write(&labels, &mut bytes)?;
        Ok(bytes)
    }

    pub fn item<T: Record>(&self, index: usize, item: &T, bytes: &mut Vec<u8>) -> Result<()> {
        item.write(&Labels { index: Some(index), ..self.labels(T::KIND) }, bytes)
    }
}
