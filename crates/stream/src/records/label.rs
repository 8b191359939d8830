//! The keys that say what a record is, read without parsing the rest where that is safe.

use std::borrow::Cow;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;
use spandrel_input::explain;

use super::kinds::chain_kind;
use super::{Sources, VERSION};

/// Our own labels take fewer.
const OPENING_BYTES: usize = 192;

#[derive(Debug, Default, Deserialize)]
pub struct Label<'a> {
    #[serde(skip)]
    pub kind: Cow<'a, str>,
    pub version: Option<u64>,
    pub fingerprint: Option<Cow<'a, str>>,
    /// The digest of the axial forces of a second-order analysis.
    pub state: Option<Cow<'a, str>>,
    /// Which header a bulk record belongs to.
    pub set: Option<Cow<'a, str>>,
    pub index: Option<usize>,
    pub count: Option<usize>,
    /// Marks the unit cases of `loads --influence`, and what comes of them.
    #[serde(default)]
    pub working: bool,
    #[serde(default)]
    pub warnings: Vec<String>,
    #[serde(default)]
    pub sources: Sources,
    /// How many bytes a bulk record opens with that are labels alone, if that is known.
    #[serde(skip)]
    pub length: usize,
}

/// What a bulk record opens with, up to its index. Another that opens so has the same labels.
pub struct SharedOpening(Vec<u8>);

impl SharedOpening {
    /// Past version 1 there is none, since a `state` may come later in the record.
    pub fn of(label: &Label, record: &[u8]) -> Option<SharedOpening> {
        let labels = &record[..label.length];
        let end = labels.iter().rposition(|&byte| byte == b':')?;
        (label.version == Some(1)).then(|| SharedOpening(labels[..=end].to_vec()))
    }

    /// The index of a record that opens so, and the length of its labels.
    pub fn index_of(&self, record: &[u8]) -> Option<(usize, usize)> {
        let rest = record.strip_prefix(&self.0[..])?;
        let digits = &rest[..rest.iter().position(|&byte| byte == b',')?];
        Some((str::from_utf8(digits).ok()?.parse().ok()?, self.0.len() + digits.len() + 1))
    }
}

/// Takes an `opening` off the `text`, and then a word or a whole number, which must end as that kind of value does.
#[inline(always)]
fn value_after<'a>(text: &mut &'a str, opening: &str) -> Option<&'a str> {
    let after = text.strip_prefix(opening)?;
    let length = after.bytes().position(|byte| matches!(byte, b'"' | b',' | b'}' | b'\\'))?;
    let (value, rest) = after.split_at(length);
    let is_whole =
        if opening.ends_with('"') { rest.starts_with('"') } else { rest.starts_with([',', '}']) };
    is_whole.then(|| *text = rest).map(|()| value)
}

impl<'a> Label<'a> {
    pub fn of(record: &'a [u8]) -> Result<Label<'a>> {
        let label = Label::from_our_opening(record).map_or_else(|| Label::parse(record), Ok)?;
        if chain_kind(&label.kind).is_some() {
            label.check_version()?;
        }
        Ok(label)
    }

    pub fn check_version(&self) -> Result<()> {
        let kind = &self.kind;
        let version = self.version.filter(|&version| version > 0);
        let version = version.with_context(|| format!("the `{kind}` record has no `version`"))?;
        // The design tools' records have had one version.
        let is_of_chain = chain_kind(kind).is_some_and(|(own, _)| own.name != "plates");
        let newest = if is_of_chain { VERSION } else { 1 };
        ensure!(
            version <= newest,
            "the `{kind}` record is of version {version}, newer than this release reads ({newest}); \
             upgrade Spandrel"
        );
        Ok(())
    }

    /// Our own large records open with all their labels, in a fixed order.
    fn from_our_opening(record: &'a [u8]) -> Option<Label<'a>> {
        let opening = &record[..record.len().min(OPENING_BYTES)];
        let opening = str::from_utf8(opening)
            .or_else(|fault| str::from_utf8(&opening[..fault.valid_up_to()]))
            .ok()?;
        let mut rest = opening;
        let kind = value_after(&mut rest, "{\"kind\":\"")?;
        let version = value_after(&mut rest, "\",\"version\":")?.parse().ok()?;
        let fingerprint = value_after(&mut rest, ",\"fingerprint\":\"")?;
        let mut label = Label {
            kind: kind.into(),
            version: Some(version),
            fingerprint: Some(fingerprint.into()),
            ..Label::default()
        };
        label.state = value_after(&mut rest, "\",\"state\":\"").map(Cow::from);
        (!rest.starts_with("\",\"state\"")).then_some(())?;
        let (entry, is_bulk) = chain_kind(kind)?;
        if is_bulk {
            label.set = Some(value_after(&mut rest, "\",\"set\":\"")?.into());
            label.index = Some(value_after(&mut rest, "\",\"index\":")?.parse().ok()?);
            label.length = opening.len() - rest.strip_prefix(',')?.len();
        }
        // Another program may have put a `state` later, and then the version is not 1.
        let is_whole = version == 1
            || label.state.is_some()
            || !entry.has_state()
            || memchr::memmem::find(record, b"\"state\"").is_none();
        ((is_bulk || entry.item.is_none()) && is_whole).then_some(label)
    }

    fn parse(record: &[u8]) -> Result<Label<'a>> {
        #[derive(Deserialize)]
        struct Opening {
            kind: Option<String>,
            version: Option<serde_json::Value>,
            units: Option<IgnoredAny>,
        }
        let broken = |error: serde_json::Error| {
            anyhow!("not a valid record: {}", explain(&error.to_string()))
        };
        let opening: Opening = serde_json::from_slice(record).map_err(broken)?;
        let kind = match (opening.kind, opening.units) {
            (Some(kind), _) => kind,
            (None, Some(_)) => {
                bail!("this is an input file, not a record; a model goes through `props` first")
            }
            (None, None) => bail!("a record needs a `kind`"),
        };
        // Other programs' records may use our keys for anything.
        let label = match chain_kind(&kind) {
            Some(_) => serde_json::from_slice(record).map_err(broken)?,
            None => Label {
                version: opening.version.and_then(|value| value.as_u64()),
                ..Label::default()
            },
        };
        Ok(Label { kind: kind.into(), ..label })
    }
}
