//! Taking a whole stream in, and checking that it is complete and of one model.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;
use foldhash::HashMap;
use serde_json::Value;
use spandrel_input as input;
use spandrel_input::messages;
use xxhash_rust::xxh3::xxh3_128;

use super::{Entry, Group, Identity, Needed, Stream};
use crate::records::kinds::chain_kind;
use crate::records::label::{Label, SharedOpening};
use crate::records::split::Splitter;
use crate::records::{Failure, Record, Sources};

impl Stream {
    /// Reads the files, or standard input if there are none.
    pub fn read(paths: &[PathBuf], needed: &[Needed]) -> Result<Stream> {
        let mut stream = Stream::default();
        stream.ahead.needed = needed.to_vec();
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
        let mut is_empty = true;
        while let Some((line, record)) = splitter.next_record()? {
            self.add(line, record).with_context(|| format!("line {line}"))?;
            is_empty = false;
        }
        self.empty_files.extend(is_empty.then(|| name.to_owned()));
        Ok(())
    }

    fn add(&mut self, line: usize, record: &[u8]) -> Result<()> {
        if let Some((opening, kind, group)) = &self.opening
            && let Some((index, length)) = opening.index_of(record)
        {
            let label =
                Label { kind: (*kind).into(), index: Some(index), length, ..Label::default() };
            return self.keep(line, record, label, (*group, true));
        }
        let label = Label::of(record)?;
        if label.kind == Failure::KIND {
            let Failure { tool } = serde_json::from_slice(record)?;
            bail!("the stream is cut short where `{tool}` failed; its own message says why");
        }
        let file = self.files.len() - 1;
        self.check_fingerprint(&label, file, line)?;
        let known = chain_kind(&label.kind);
        if known.is_some_and(|own| own.0.has_state()) {
            self.check_state(&label, file, line)?;
        }
        let is_bulk = known.is_some_and(|(_, is_bulk)| is_bulk);
        let group = self.group(
            known.map_or(&label.kind, |(kind, _)| kind.name),
            label.set.as_deref().unwrap_or(""),
        );
        if let Some(kind) = known.and_then(|own| own.0.item).filter(|_| is_bulk) {
            self.opening = SharedOpening::of(&label, record).map(|own| (own, kind, group));
        }
        self.keep(line, record, label, (group, is_bulk))
    }

    /// Puts a record whose labels have been checked in its `group`, unless it is there already.
    fn keep(
        &mut self,
        line: usize,
        record: &[u8],
        label: Label,
        (group, is_bulk): (usize, bool),
    ) -> Result<()> {
        let identity = match label.index {
            Some(index) if is_bulk => Identity::Index(index),
            _ if !is_bulk && chain_kind(&label.kind).is_some() => Identity::Head,
            _ => Identity::Content(xxh3_128(record)),
        };
        let (entry, file) = (self.entries.len(), self.files.len() - 1);
        if let Some(first) = self.first_of(group, identity, entry) {
            return self.check_repeat(first, record, &label.kind);
        }
        self.ahead.offer(entry, &label.kind, record);
        let bytes = self.spool.push(record)?;
        self.entries.push(Entry { bytes, labels: label.length, file, line, group });
        let group = &mut self.groups[group];
        if is_bulk {
            group.items.push((label.index, entry));
        } else {
            group.heads.push(entry);
            (group.count, group.working, group.warnings, group.sources) =
                (label.count, label.working, label.warnings, label.sources);
        }
        Ok(())
    }

    /// The earlier entry that a new one repeats. Bulk records that come in order are known by their positions.
    fn first_of(&mut self, group: usize, identity: Identity, entry: usize) -> Option<usize> {
        let items = &self.groups[group].items;
        if let Identity::Index(index) = identity {
            match items.get(index) {
                Some(&(own, first)) if own == Some(index) => return Some(first),
                None if index == items.len() => return self.seen.get(&(group, identity)).copied(),
                _ => {}
            }
        }
        Some(*self.seen.entry((group, identity)).or_insert(entry)).filter(|&first| first != entry)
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
                warnings: Vec::new(),
                sources: Sources::new(),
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

    fn check_state(&mut self, label: &Label, file: usize, line: usize) -> Result<()> {
        let (own, kind) = (label.state.as_deref(), &label.kind);
        let (first, place) = self.state.get_or_insert_with(|| {
            (
                own.map(String::from),
                format!("the `{kind}` record on line {line} of {}", self.files[file]),
            )
        });
        match (first.as_deref(), own) {
            (first, own) if first == own => Ok(()),
            (Some(first), Some(own)) => bail!(
                "second-order records of two different states are mixed: this `{kind}` record has the state {own}, but {place} has {first}"
            ),
            (first, _) => bail!(
                "first-order and second-order records are mixed: this `{kind}` record has {} `state`, but {place} has {}",
                if first.is_some() { "no" } else { "a" },
                if first.is_some() { "one" } else { "none" }
            ),
        }
    }

    /// A record met twice counts once, however it is spelled; two that differ cannot both be right.
    fn check_repeat(&self, first: usize, record: &[u8], kind: &str) -> Result<()> {
        let earlier = self.spool.get(self.entries[first].bytes.clone())?;
        if earlier.trim_ascii_end() == record {
            return Ok(());
        }
        let (one, other) = (substance(&earlier)?, substance(record)?);
        let same_model = kind == "model"
            && one["fingerprint"].is_string()
            && one["fingerprint"] == other["fingerprint"];
        ensure!(
            same_model || agree(&one, &other),
            "this `{kind}` record contradicts the one at {}; two models or two runs are mixed",
            self.place(first)
        );
        Ok(())
    }

    fn finish(mut self) -> Result<Stream> {
        let files = self.files.join(", ");
        for name in self.empty_files.iter().filter(|_| !self.is_empty()) {
            messages::warn(format!("{name} is empty, as when the stage that wrote it fails"));
        }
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
}

/// A record without what only tells how it came about.
fn substance(record: &[u8]) -> Result<Value> {
    let mut keys: serde_json::Map<String, Value> = serde_json::from_slice(record)?;
    keys.retain(|key, _| !["typed", "warnings", "sources"].contains(&key.as_str()));
    Ok(keys.into())
}

/// Whether one says all that the other does, as a later release's record says all of an earlier one's.
fn agree(one: &Value, other: &Value) -> bool {
    includes(one, other) || includes(other, one)
}

/// `1` and `1.0` are the same here.
fn includes(whole: &Value, part: &Value) -> bool {
    match (whole, part) {
        (Value::Number(whole), Value::Number(part)) => whole.as_f64() == part.as_f64(),
        (Value::Array(whole), Value::Array(part)) => {
            whole.len() == part.len()
                && whole.iter().zip(part).all(|(whole, part)| includes(whole, part))
        }
        (Value::Object(whole), Value::Object(part)) => {
            part.iter().all(|(key, part)| whole.get(key).is_some_and(|whole| includes(whole, part)))
        }
        _ => whole == part,
    }
}
