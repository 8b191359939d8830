//! Reading a whole stream, and checking that it is complete and of one model.

use std::collections::hash_map::Entry::{Occupied, Vacant};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;
use foldhash::HashMap;
use serde_json::Value;
use xxhash_rust::xxh3::xxh3_128;

use super::label::Label;
use super::split::Splitter;
use super::spool::Spool;
use super::{Header, Record, Stamp, chain_kind};
use crate::input;

/// One record, unparsed.
struct Entry {
    bytes: Range<usize>,
    file: usize,
    line: usize,
    group: usize,
}

/// The records of one kind and set: a header with its bulk records, or records that stand alone.
struct Group {
    kind: String,
    set: String,
    heads: Vec<usize>,
    count: Option<usize>,
    working: bool,
    /// The stated index of each bulk record, and its entry.
    items: Vec<(Option<usize>, usize)>,
}

/// What makes two records the same one.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Head,
    Index(usize),
    Content(u128),
}

/// The records that a tool was given, each once.
#[derive(Default)]
pub struct Stream {
    spool: Spool,
    files: Vec<String>,
    entries: Vec<Entry>,
    groups: Vec<Group>,
    group_of: HashMap<(String, String), usize>,
    seen: HashMap<(usize, Identity), usize>,
    /// The model's fingerprint, and where it was first met.
    fingerprint: Option<(String, String)>,
}

/// A header and its bulk records, which are parsed on demand.
pub struct Set<'a, H> {
    pub header: H,
    stream: &'a Stream,
    group: &'a Group,
}

impl Stream {
    /// Reads the files, or standard input if there are none.
    pub fn read(paths: &[PathBuf]) -> Result<Stream> {
        let mut stream = Stream::default();
        let standard_input = paths.is_empty().then_some(Path::new("-"));
        for path in paths.iter().map(PathBuf::as_path).chain(standard_input) {
            let (name, reader) = input::open(path)?;
            stream.take(&name, reader).with_context(|| name.clone())?;
        }
        stream.finish()
    }

    pub fn from_reader(name: &str, reader: impl Read) -> Result<Stream> {
        let mut stream = Stream::default();
        stream.take(name, reader).with_context(|| name.to_owned())?;
        stream.finish()
    }

    fn take(&mut self, name: &str, reader: impl Read) -> Result<()> {
        self.files.push(name.to_owned());
        // Some shells save a redirected stream as UTF-16.
        let decoded =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(reader);
        let mut splitter = Splitter::new(decoded);
        while let Some((line, record)) = splitter.next_record()? {
            self.add(line, record).with_context(|| format!("line {line}"))?;
        }
        Ok(())
    }

    fn add(&mut self, line: usize, record: &[u8]) -> Result<()> {
        let label = Label::of(record)?;
        let file = self.files.len() - 1;
        self.check_fingerprint(&label, file, line)?;
        let known = chain_kind(&label.kind);
        let is_bulk = known.is_some_and(|(_, is_bulk)| is_bulk);
        let group = self.group(
            known.map_or(&label.kind, |(kind, _)| kind.name),
            label.set.as_deref().unwrap_or(""),
        );
        let identity = match label.index {
            Some(index) if is_bulk => Identity::Index(index),
            _ if known.is_some() && !is_bulk => Identity::Head,
            _ => Identity::Content(xxh3_128(record)),
        };
        let entry = self.entries.len();
        match self.seen.entry((group, identity)) {
            Vacant(vacant) => vacant.insert(entry),
            Occupied(first) => {
                let first = *first.get();
                return self.check_repeat(first, record, &label.kind);
            }
        };
        self.entries.push(Entry { bytes: self.spool.push(record)?, file, line, group });
        let group = &mut self.groups[group];
        if is_bulk {
            group.items.push((label.index, entry));
        } else {
            group.heads.push(entry);
            (group.count, group.working) = (label.count, label.working);
        }
        Ok(())
    }

    fn group(&mut self, kind: &str, set: &str) -> usize {
        let latest = self.entries.last().map(|entry| entry.group);
        if let Some(latest) =
            latest.filter(|&at| self.groups[at].kind == kind && self.groups[at].set == set)
        {
            return latest;
        }
        *self.group_of.entry((kind.to_owned(), set.to_owned())).or_insert_with_key(|(kind, set)| {
            let (kind, set) = (kind.clone(), set.clone());
            self.groups.push(Group {
                kind,
                set,
                heads: Vec::new(),
                count: None,
                working: false,
                items: Vec::new(),
            });
            self.groups.len() - 1
        })
    }

    fn check_fingerprint(&mut self, label: &Label, file: usize, line: usize) -> Result<()> {
        match (&self.fingerprint, label.fingerprint.as_deref()) {
            (Some((first, place)), Some(own)) if first != own => bail!(
                "records of two different models are mixed: this `{}` record has the fingerprint {own}, \
                 but {place} has {first}",
                label.kind
            ),
            (None, Some(own)) => {
                let place =
                    format!("the `{}` record on line {line} of {}", label.kind, self.files[file]);
                self.fingerprint = Some((own.to_owned(), place));
            }
            _ => {}
        }
        Ok(())
    }

    /// A record met twice counts once, however it is spelled; two that differ cannot both be right.
    fn check_repeat(&self, first: usize, record: &[u8], kind: &str) -> Result<()> {
        let earlier = self.spool.get(self.entries[first].bytes.clone())?;
        if earlier.trim_ascii_end() == record {
            return Ok(());
        }
        let (one, other): (Value, Value) =
            (serde_json::from_slice(&earlier)?, serde_json::from_slice(record)?);
        let same_model = kind == "model"
            && one["fingerprint"].is_string()
            && one["fingerprint"] == other["fingerprint"];
        ensure!(
            same_model || same_value(&one, &other),
            "this `{kind}` record contradicts the one at {}; two models or two runs are mixed",
            self.place(first)
        );
        Ok(())
    }

    fn finish(mut self) -> Result<Stream> {
        let files = self.files.join(", ");
        for group in &mut self.groups {
            let Some((kind, _)) = chain_kind(&group.kind) else { continue };
            let (Some(item), header, found) = (kind.item, kind.name, group.items.len()) else {
                continue;
            };
            ensure!(
                !group.heads.is_empty(),
                "{files}: there are `{item}` records without their `{header}` header"
            );
            let count = group
                .count
                .with_context(|| format!("{files}: the `{header}` record has no `count`"))?;
            let announced = format!(
                "the `{header}` record announces {count} `{item}` records, and {found} came"
            );
            ensure!(found >= count, "{files}: the stream is cut short: {announced}");
            ensure!(found == count, "{files}: {announced}");
            group.items.sort_unstable();
        }
        self.seen = HashMap::default();
        Ok(self)
    }

    fn place(&self, entry: usize) -> String {
        let Entry { file, line, .. } = self.entries[entry];
        format!("{}: line {line}", self.files[file])
    }

    fn parse<T: Record>(&self, entry: usize) -> Result<T> {
        let bytes = self.spool.get(self.entries[entry].bytes.clone())?;
        let failed =
            |cause: String| anyhow!("{}: the `{}` record: {cause}", self.place(entry), T::KIND);
        let text = std::str::from_utf8(&bytes).map_err(|_| failed("it is not UTF-8".to_owned()))?;
        serde_json::from_str(text).map_err(|error| {
            // Tracking the path is slow, so it is done only now that it is needed.
            let traced = serde_path_to_error::deserialize::<_, T>(
                &mut serde_json::Deserializer::from_str(text),
            );
            let path =
                traced.err().map(|error| error.path().to_string()).filter(|path| path != ".");
            failed(
                path.map(|path| path + ": ").unwrap_or_default()
                    + &input::explain(&error.to_string()),
            )
        })
    }

    /// The names of the files read, for an error about the stream as a whole.
    pub fn name(&self) -> String {
        self.files.join(", ")
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether parsing it takes long enough to be worth a second thread.
    pub fn is_large(&self) -> bool {
        self.entries.last().is_some_and(|last| last.bytes.end > 1 << 19)
    }

    pub fn fingerprint(&self) -> Option<&str> {
        self.fingerprint.as_ref().map(|(fingerprint, _)| fingerprint.as_str())
    }

    /// The kinds of the headers and lone records, in the order met, with repeats.
    pub fn kinds(&self) -> impl Iterator<Item = &str> {
        self.groups.iter().map(|group| group.kind.as_str())
    }

    /// The error for a stream that lacks what an earlier stage should have added.
    pub fn missing(&self, kind: &str) -> anyhow::Error {
        let stage = chain_kind(kind).map_or(kind, |(kind, _)| kind.stage);
        let found = if self.is_empty() { "it is empty, with no" } else { "there is no" };
        anyhow!("{}: {found} `{kind}` record; run `{stage}` earlier in the pipeline", self.name())
    }

    /// Every record of a kind that stands alone.
    pub fn all<T: Record>(&self) -> Result<Vec<T>> {
        let entries =
            self.groups.iter().filter(|group| group.kind == T::KIND).flat_map(|group| &group.heads);
        let parse = |&entry: &usize| {
            let bytes = self.spool.get(self.entries[entry].bytes.clone())?;
            Label::of(&bytes)?.check_version().with_context(|| self.place(entry))?;
            self.parse(entry)
        };
        entries.map(parse).collect()
    }

    /// The one record of a kind, which must be there.
    pub fn one<T: Record>(&self) -> Result<T> {
        let mut all = self.all()?;
        ensure!(
            all.len() <= 1,
            "{}: there are {} different `{}` records",
            self.name(),
            all.len(),
            T::KIND
        );
        all.pop().ok_or_else(|| self.missing(T::KIND))
    }

    /// Every header of a kind with its bulk records, in the order met.
    pub fn sets<H: Header>(&self) -> Result<Vec<Set<'_, H>>> {
        let groups = self.groups.iter().filter(|group| group.kind == H::KIND);
        groups
            .map(|group| Ok(Set { header: self.parse(group.heads[0])?, stream: self, group }))
            .collect()
    }

    /// Like `sets`, but there must be one.
    pub fn required_sets<H: Header>(&self) -> Result<Vec<Set<'_, H>>> {
        let sets = self.sets()?;
        if sets.is_empty() { Err(self.missing(H::KIND)) } else { Ok(sets) }
    }

    /// Hands over each record with its line end, as it came.
    pub(crate) fn replay(
        &self,
        with_working_data: bool,
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let kept = self
            .entries
            .iter()
            .filter(|entry| with_working_data || !self.groups[entry.group].working);
        kept.into_iter().try_for_each(|entry| sink(&self.spool.get(entry.bytes.clone())?))
    }
}

impl<H: Header> Set<'_, H> {
    /// What tells this set from others of its kind. Empty if its writer gave none.
    pub fn id(&self) -> &str {
        &self.group.set
    }

    /// The stamp for results that follow from this set's, record for record.
    pub fn stamp(&self) -> Stamp {
        Stamp {
            working: self.group.working,
            ..Stamp::new(self.stream.fingerprint(), self.group.set.clone())
        }
    }

    pub fn is_working_data(&self) -> bool {
        self.group.working
    }

    pub fn len(&self) -> usize {
        self.group.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.group.items.is_empty()
    }

    pub fn get(&self, index: usize) -> Result<H::Item> {
        self.stream.parse(self.group.items[index].1)
    }

    /// Reads only some keys of a bulk record, as a `T` of the same kind.
    pub fn peek<T: Record>(&self, index: usize) -> Result<T> {
        self.stream.parse(self.group.items[index].1)
    }

    pub fn items(&self) -> impl Iterator<Item = Result<H::Item>> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The size of a bulk record as text, a measure of the work in it.
    pub fn bytes(&self, index: usize) -> usize {
        self.stream.entries[self.group.items[index].1].bytes.len()
    }

    /// The file and line of a bulk record.
    pub fn place(&self, index: usize) -> String {
        self.stream.place(self.group.items[index].1)
    }
}

/// Equality in which `1` and `1.0` are the same.
fn same_value(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Number(one), Value::Number(other)) => one.as_f64() == other.as_f64(),
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len()
                && one.iter().zip(other).all(|(one, other)| same_value(one, other))
        }
        (Value::Object(one), Value::Object(other)) => {
            one.len() == other.len()
                && one
                    .iter()
                    .all(|(key, one)| other.get(key).is_some_and(|other| same_value(one, other)))
        }
        _ => one == other,
    }
}
