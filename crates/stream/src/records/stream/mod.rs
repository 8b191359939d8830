//! The records that a tool was given, parsed only when asked for.

mod ahead;
mod intake;

use std::ops::Range;

use anyhow::{Context, Result, anyhow, ensure};
use foldhash::HashMap;
use serde::de::DeserializeOwned;
use spandrel_input::{Typed, explain};

use self::ahead::Ahead;
use super::kinds::chain_kind;
use super::label::{Label, SharedOpening};
use super::spool::Spool;
use super::{Header, Record, Sources, Stamp};

pub use ahead::Needed;

/// What makes two records the same one.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Head,
    Index(usize),
    Content(u128),
}

/// One record, unparsed.
struct Entry {
    bytes: Range<usize>,
    /// So many of them are known to be labels.
    labels: usize,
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
    warnings: Vec<String>,
    sources: Sources,
    /// The stated index of each bulk record, and its entry.
    items: Vec<(Option<usize>, usize)>,
}

/// The records that a tool was given, each once.
#[derive(Default)]
pub struct Stream {
    spool: Spool,
    ahead: Ahead,
    files: Vec<String>,
    empty_files: Vec<String>,
    entries: Vec<Entry>,
    groups: Vec<Group>,
    group_of: HashMap<(String, String), usize>,
    seen: HashMap<(usize, Identity), usize>,
    /// That of the last bulk record, with its kind and group.
    opening: Option<(SharedOpening, &'static str, usize)>,
    /// The model's fingerprint, and where it was first met.
    fingerprint: Option<(String, String)>,
    /// The same of its state, which first-order records have none of.
    state: Option<(Option<String>, String)>,
}

/// A header and its bulk records, which are parsed on demand.
pub struct Set<'a, H> {
    pub header: H,
    stream: &'a Stream,
    group: &'a Group,
}

impl Stream {
    fn place(&self, entry: usize) -> String {
        let Entry { file, line, .. } = self.entries[entry];
        format!("{}: line {line}", self.files[file])
    }

    fn parse<T>(&self, entry: usize, kind: &str, parse: fn(&str) -> Result<T>) -> Result<T> {
        let bytes = self.spool.get(self.entries[entry].bytes.clone())?;
        let parsed = std::str::from_utf8(&bytes).ok().context("it is not UTF-8").and_then(parse);
        parsed.map_err(|cause| anyhow!("{}: the `{kind}` record: {cause}", self.place(entry)))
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

    /// The digest of its axial forces, if it is of the second order.
    pub fn state(&self) -> Option<&str> {
        self.state.as_ref()?.0.as_deref()
    }

    /// For a set of records that follow from these.
    pub fn stamp(&self, set: String) -> Stamp {
        Stamp { state: self.state().map(String::from), ..Stamp::new(self.fingerprint(), set) }
    }

    /// The kinds of the headers and lone records, in the order met, with repeats.
    pub fn kinds(&self) -> impl Iterator<Item = &str> {
        self.groups.iter().map(|group| group.kind.as_str())
    }

    /// The warnings that headers keep, each after its header's kind.
    pub fn warnings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.groups
            .iter()
            .flat_map(|group| group.warnings.iter().map(|warning| (&group.kind[..], &warning[..])))
    }

    /// The error for a stream that lacks what an earlier stage should have added.
    pub fn missing(&self, kind: &str) -> anyhow::Error {
        let (name, stage) = (self.name(), chain_kind(kind).map_or(kind, |(kind, _)| kind.stage));
        if self.is_empty() {
            return anyhow!(
                "{name}: it is empty, and so has no `{kind}` record; if an earlier stage failed, its \
                 own message says why"
            );
        }
        anyhow!("{name}: there is no `{kind}` record; run `{stage}` earlier in the pipeline")
    }

    pub fn has(&self, kind: &str) -> bool {
        self.kinds().any(|own| own == kind)
    }

    /// The files behind each record that `all` gives of a kind, as they were typed. There are none
    /// for a record of another program.
    pub fn typed(&self, kind: &str) -> Vec<Vec<Typed>> {
        let groups = self.groups.iter().filter(|group| group.kind == kind);
        groups.flat_map(|group| &group.heads).map(|&entry| self.typed_of(entry)).collect()
    }

    fn typed_of(&self, entry: usize) -> Vec<Typed> {
        #[derive(serde::Deserialize)]
        struct Kept {
            typed: Vec<Typed>,
        }
        let bytes = self.spool.get(self.entries[entry].bytes.clone()).ok();
        let kept = bytes.and_then(|bytes| serde_json::from_slice::<Kept>(&bytes).ok());
        kept.map(|kept| kept.typed).unwrap_or_default()
    }

    /// Every record of a kind that stands alone.
    pub fn all<T: Record + 'static>(&self) -> Result<Vec<T>> {
        let entries =
            self.groups.iter().filter(|group| group.kind == T::KIND).flat_map(|group| &group.heads);
        let parse = |&entry: &usize| {
            let bytes = self.spool.get(self.entries[entry].bytes.clone())?;
            Label::of(&bytes)?.check_version().with_context(|| self.place(entry))?;
            self.ahead.take(entry).map_or_else(|| self.parse(entry, T::KIND, T::parse), Ok)
        };
        entries.map(parse).collect()
    }

    /// The one record of a kind, which must be there.
    pub fn one<T: Record + 'static>(&self) -> Result<T> {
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
            .map(|group| {
                Ok(Set {
                    header: self.parse(group.heads[0], H::KIND, H::parse)?,
                    stream: self,
                    group,
                })
            })
            .collect()
    }

    /// Like `sets`, but there must be one.
    pub fn required_sets<H: Header>(&self) -> Result<Vec<Set<'_, H>>> {
        let sets = self.sets()?;
        if sets.is_empty() { Err(self.missing(H::KIND)) } else { Ok(sets) }
    }

    /// Hands over each record with its line end, as it came.
    pub fn replay(
        &self,
        with_working_data: bool,
        sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        self.replay_if(|group| with_working_data || !group.working, sink)
    }

    /// Only those that hold in any state: the model, and the records of other programs.
    pub fn replay_stateless(&self, sink: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        self.replay_if(|group| chain_kind(&group.kind).is_none_or(|own| !own.0.has_state()), sink)
    }

    pub fn replay_kinds(
        &self,
        kinds: &[&str],
        sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        self.replay_if(|group| kinds.contains(&&*group.kind), sink)
    }

    fn replay_if(
        &self,
        is_kept: impl Fn(&Group) -> bool,
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut kept = self.entries.iter().filter(|entry| is_kept(&self.groups[entry.group]));
        kept.try_for_each(|entry| sink(&self.spool.get(entry.bytes.clone())?))
    }
}

impl<H: Header> Set<'_, H> {
    /// What tells this set from others of its kind. Empty if its writer gave none.
    pub fn id(&self) -> &str {
        &self.group.set
    }

    /// The stamp for results that follow from this set's, record for record.
    pub fn stamp(&self) -> Stamp {
        Stamp { working: self.group.working, ..self.stream.stamp(self.group.set.clone()) }
            .made_from([self])
    }

    /// The stamp that it has itself.
    pub fn own_stamp(&self) -> Stamp {
        let Group { working, warnings, sources, set, .. } = self.group;
        Stamp {
            working: *working,
            warnings: warnings.clone(),
            sources: sources.clone(),
            typed: self.typed(),
            ..self.stream.stamp(set.clone())
        }
    }

    /// Empty if its writer gave none.
    pub fn sources(&self) -> &Sources {
        &self.group.sources
    }

    pub fn typed(&self) -> Vec<Typed> {
        self.stream.typed_of(self.group.heads[0])
    }

    /// The file and line of its header.
    pub fn header_place(&self) -> String {
        self.stream.place(self.group.heads[0])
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
        self.stream.parse(self.group.items[index].1, H::Item::KIND, H::Item::parse)
    }

    /// Reads only those keys of a bulk record that a `T` has, which are none of its labels.
    pub fn peek<T: DeserializeOwned>(&self, index: usize) -> Result<T> {
        // The labels are half of a short record. An error is told of the whole.
        let Entry { bytes, labels, .. } = &self.stream.entries[self.group.items[index].1];
        if *labels > 0 {
            let contents =
                [b"{", &*self.stream.spool.get(bytes.start + labels..bytes.end)?].concat();
            if let Some(own) =
                str::from_utf8(&contents).ok().and_then(|own| serde_json::from_str(own).ok())
            {
                return Ok(own);
            }
        }
        let parse = |text: &str| {
            serde_json::from_str(text).map_err(|error| anyhow!(explain(&error.to_string())))
        };
        self.stream.parse(self.group.items[index].1, H::Item::KIND, parse)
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

impl Stamp {
    /// Notes that the records come of these sets, and so of all that they came of.
    pub fn made_from<'a, H: Header + 'a>(
        mut self,
        sets: impl IntoIterator<Item = &'a Set<'a, H>>,
    ) -> Stamp {
        for set in sets {
            self.sources.entry(H::KIND.to_owned()).or_default().insert(set.id().to_owned());
            for (kind, ids) in set.sources() {
                self.sources.entry(kind.clone()).or_default().extend(ids.iter().cloned());
            }
        }
        self
    }
}
