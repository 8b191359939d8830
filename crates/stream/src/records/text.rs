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
#[derive(Clone, Copy, Default)]
pub struct Labels<'a> {
    pub(super) kind: &'static str,
    pub(super) version: u64,
    pub(super) fingerprint: Option<&'a str>,
    pub(super) state: Option<&'a str>,
    pub(super) set: Option<&'a str>,
    pub(super) index: Option<usize>,
    pub(super) count: Option<usize>,
    pub(super) working: bool,
    pub(super) warnings: &'a [String],
    pub(super) sources: Option<&'a Sources>,
    /// It goes last, out of a reader's way.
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
        self.open(bytes)
            .and_then(|()| push_keys_of(contents, bytes))
            .and_then(|()| self.close(bytes))
            .map_err(|error| anyhow!("in the `{}` record: {error}", self.kind))
    }

    fn open(&self, bytes: &mut Vec<u8>) -> serde_json::Result<()> {
        push_word(r#"{"kind":"#, Some(self.kind), bytes)?;
        push_entry(r#","version":"#, Some(self.version), bytes)?;
        push_word(r#","fingerprint":"#, self.fingerprint, bytes)?;
        push_word(r#","state":"#, self.state, bytes)?;
        push_word(r#","set":"#, self.set, bytes)?;
        push_entry(r#","index":"#, self.index, bytes)?;
        push_entry(r#","count":"#, self.count, bytes)?;
        push_entry(r#","working":"#, self.working.then_some(true), bytes)?;
        push_entry(r#","warnings":"#, Some(self.warnings).filter(|own| !own.is_empty()), bytes)?;
        push_entry(r#","sources":"#, self.sources, bytes)
    }

    fn close(&self, bytes: &mut Vec<u8>) -> serde_json::Result<()> {
        push_entry(r#","typed":"#, Some(self.typed).filter(|own| !own.is_empty()), bytes)?;
        bytes.extend_from_slice(b"}\n");
        Ok(())
    }
}

fn push(value: &impl Serialize, bytes: &mut Vec<u8>) -> serde_json::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(bytes, FiniteNumbers))
}

/// The `key` comes with its punctuation.
#[inline(always)]
fn push_entry(
    key: &str,
    value: Option<impl Serialize>,
    bytes: &mut Vec<u8>,
) -> serde_json::Result<()> {
    let Some(value) = value else { return Ok(()) };
    bytes.extend_from_slice(key.as_bytes());
    push(&value, bytes)
}

/// The same for text that seldom needs an escape. A fleet repeats it on millions of records.
#[inline(always)]
fn push_word(key: &str, word: Option<&str>, bytes: &mut Vec<u8>) -> serde_json::Result<()> {
    let is_plain = |own: &&str| {
        own.bytes().fold(true, |all, byte| all & (byte >= b' ') & (byte != b'"') & (byte != b'\\'))
    };
    let Some(word) = word.filter(is_plain) else { return push_entry(key, word, bytes) };
    bytes.extend_from_slice(key.as_bytes());
    bytes.push(b'"');
    bytes.extend_from_slice(word.as_bytes());
    bytes.push(b'"');
    Ok(())
}

/// Adds the keys of an `object` to the one that is open.
fn push_keys_of(object: &impl Serialize, bytes: &mut Vec<u8>) -> serde_json::Result<()> {
    let start = bytes.len();
    push(object, bytes)?;
    bytes[start] = b',';
    bytes.truncate(if bytes.len() > start + "{}".len() { bytes.len() - 1 } else { start });
    Ok(())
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

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn labels_of_any_text_and_contents_of_any_size_make_one_object() {
        for (word, contents) in [("a1", json!({})), ("\"\\\né", json!({"x": [1.5], "y": {}}))] {
            let (labels, mut bytes) = (Labels::new("own", Some(word), Some(word)), Vec::new());
            labels.write(&contents, &mut bytes).unwrap();
            let mut expected =
                json!({"kind": "own", "version": 1, "fingerprint": word, "set": word});
            expected.as_object_mut().unwrap().extend(contents.as_object().unwrap().clone());
            assert_eq!(serde_json::from_slice::<Value>(&bytes).unwrap(), expected);
        }
    }
}
