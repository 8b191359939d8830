//! A record's contents to and from their text.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use anyhow::{Result, anyhow};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::ser::Formatter;
use spandrel_input::{Typed, explain};
use spandrel_units::number;

use super::second_if;

/// The newest version of any record that this release reads.
pub const VERSION: u64 = 2;

/// The ids of the sets that a set was made from, directly or not, by their headers' kinds.
pub type Sources = BTreeMap<String, BTreeSet<String>>;

/// The keys that every record opens with. `Label` relies on their order for speed.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Labels<'a> {
    pub(super) kind: &'static str,
    pub(super) version: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fingerprint: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) state: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) set: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) index: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) count: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) working: bool,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(super) warnings: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) sources: Option<&'a Sources>,
    /// It goes last, out of a reader's way.
    #[serde(skip)]
    pub(super) typed: &'a [Typed],
}

impl<'a> Labels<'a> {
    pub(super) fn new(
        kind: &'static str,
        fingerprint: Option<&'a str>,
        set: Option<&'a str>,
    ) -> Self {
        Labels { kind, version: 1, fingerprint, set, ..Labels::default() }
    }

    /// A record has the least version whose readers would read it rightly.
    pub fn of_version(&self, version: u64) -> Self {
        Labels { version: version.max(second_if(self.state.is_some())), ..*self }
    }

    /// Appends a record, as a line.
    pub fn write<T: Serialize>(&self, contents: &T, bytes: &mut Vec<u8>) -> Result<()> {
        #[derive(Serialize)]
        struct Whole<'a, T> {
            #[serde(flatten)]
            labels: &'a Labels<'a>,
            #[serde(flatten)]
            contents: &'a T,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            typed: &'a [Typed],
        }
        Whole { labels: self, contents, typed: self.typed }
            .serialize(&mut serde_json::Serializer::with_formatter(&mut *bytes, FiniteNumbers))
            .map_err(|error| anyhow!("in the `{}` record: {error}", self.kind))?;
        bytes.push(b'\n');
        Ok(())
    }
}

/// An error gives the path of keys to the fault.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let record = serde_path_to_error::deserialize(&mut deserializer).map_err(at_path)?;
    deserializer.end().map_err(|error| anyhow!(explain(&error.to_string())))?;
    Ok(record)
}

/// Tracks the path, which is slow, only after a failure. It costs the build a second reader.
pub fn parse_large<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).or_else(|_| parse(text))
}

fn at_path(error: serde_path_to_error::Error<serde_json::Error>) -> anyhow::Error {
    let (path, cause) = (error.path().to_string(), explain(&error.inner().to_string()));
    anyhow!(if path == "." { cause } else { format!("{path}: {cause}") })
}

/// Prints numbers briefly, and fails where serde would write NaN or infinity as `null`. So a record
/// must leave out an optional key rather than make it null.
struct FiniteNumbers;

impl Formatter for FiniteNumbers {
    fn write_null<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        Err(io::Error::other(crate::table::OVERFLOW))
    }

    #[inline]
    fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        writer.write_all(number::shortest(value, &mut zmij::Buffer::new()).as_bytes())
    }
}
