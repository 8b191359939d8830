//! The kinds of record.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::text::Labels;

/// The contents of a kind of record, apart from the keys that every record has.
pub trait Record: Sized {
    const KIND: &'static str;

    fn parse(text: &str) -> Result<Self>;
    fn write(&self, labels: &Labels, bytes: &mut Vec<u8>) -> Result<()>;
}

/// A record that announces a count of bulk records.
pub trait Header: Record {
    type Item: Record;
}

/// Names the kind of a record, and after a semicolon what gives its version. Its reader and writer are
/// compiled here, rather than in each tool.
#[macro_export]
macro_rules! record {
    ($type:ty = $kind:expr) => {
        $crate::record!($type = $kind, parse);
    };
    ($type:ty = $kind:expr, $parse:ident) => {
        $crate::record!($type = $kind, $parse; |_| 1);
    };
    ($type:ty = $kind:expr, $parse:ident; $version:expr) => {
        impl $crate::records::Record for $type {
            const KIND: &'static str = $kind;

            #[inline(never)]
            fn parse(text: &str) -> anyhow::Result<Self> {
                $crate::records::$parse(text)
            }

            #[inline(never)]
            fn write(
                &self,
                labels: &$crate::records::Labels,
                bytes: &mut Vec<u8>,
            ) -> anyhow::Result<()> {
                let version: fn(&Self) -> u64 = $version;
                labels.of_version(version(self)).write(self, bytes)
            }
        }
    };
}

/// Names the kinds of a header and of its bulk records, and then what gives the version of each.
#[macro_export]
macro_rules! record_set {
    ($header:ty = $header_kind:literal, $item:ty = $item_kind:literal) => {
        $crate::record_set!($header = $header_kind, $item = $item_kind; |_| 1, |_| 1);
    };
    (
        $header:ty = $header_kind:literal, $item:ty = $item_kind:literal;
        $header_version:expr, $item_version:expr
    ) => {
        $crate::record!($header = $header_kind, parse; $header_version);
        $crate::record!($item = $item_kind, parse_large; $item_version);
        impl $crate::records::Header for $header {
            type Item = $item;
        }
    };
}

/// The version of a record that `is_new` to the first release, or else 1.
pub fn second_if(is_new: bool) -> u64 {
    1 + u64::from(is_new)
}

/// Ends the stream of a stage that failed after it had begun to write.
#[derive(Serialize, Deserialize)]
pub(crate) struct Failure {
    pub tool: String,
}

record!(Failure = "stage-failure");

/// A kind of record of the chain.
pub(super) struct Kind {
    pub name: &'static str,
    /// The kind of its bulk records, if it is a header.
    pub item: Option<&'static str>,
    /// The command that writes it.
    pub stage: &'static str,
}

const fn kind(name: &'static str, item: Option<&'static str>, stage: &'static str) -> Kind {
    Kind { name, item, stage }
}

/// Every reader checks the counts and fingerprints of these, whether or not it uses them.
static CHAIN: [Kind; 15] = [
    kind("model", None, "props"),
    kind("stiffness", None, "stiffness"),
    kind("flexibility", None, "stiffness --flexibility"),
    kind("loads", Some("load-case"), "loads"),
    kind("displacements", Some("displacement-case"), "displace"),
    kind("forces", Some("force-case"), "forces"),
    kind("unit-forces", Some("unit-force-case"), "forces"),
    kind("modes", Some("mode"), "modes"),
    kind("influence", Some("influence-line"), "influence"),
    kind("envelopes", Some("envelope"), "envelope"),
    kind("traces", Some("trace"), "envelope --trace"),
    kind("combinations", Some("combination"), "combos"),
    kind("resistances", Some("resistance"), "resist"),
    kind("ratings", Some("rating"), "rate"),
    kind("plates", Some("plates-case"), "plates"),
];

impl Kind {
    /// Whether its records are of the first order or of the second.
    pub fn has_state(&self) -> bool {
        !["model", "plates"].contains(&self.name)
    }
}

/// The entry for a kind of record, or for its header, and whether the kind is a bulk record.
pub(super) fn chain_kind(name: &str) -> Option<(&'static Kind, bool)> {
    let kind = CHAIN.iter().find(|kind| kind.name == name || kind.item == Some(name))?;
    Some((kind, kind.name != name))
}
