//! Files that are compiled into the tools, and are asked for by name.

use std::path::Path;

use anyhow::{Result, anyhow};
use spandrel_units::suggest;

use crate::Source;

/// The files of one kind, such as the live loads.
pub struct BuiltIn {
    /// What errors call one.
    pub noun: &'static str,
    /// The command that names them all.
    pub listed_by: &'static str,
    /// Each one's name and text.
    pub files: &'static [(&'static str, &'static str)],
}

/// The name and text of each of these JSON files in a folder under the crate's `data/`.
#[macro_export]
macro_rules! data_files {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/data/", $folder, "/", $name, ".json"))),)*]
    };
}

impl BuiltIn {
    /// `HL-93` finds `hl93`.
    fn find(&self, name: &str) -> Option<Source> {
        let plain = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
        let found = self.files.iter().find(|(own, _)| plain(own) == plain(name));
        found.map(|(name, text)| Source::from_text(name, *text))
    }

    pub fn get(&self, name: &str) -> Result<Source> {
        self.find(name).ok_or_else(|| {
            let hint = suggest::hint(name, self.files.iter().map(|(name, _)| *name));
            let BuiltIn { noun, listed_by, .. } = self;
            anyhow!(
                "there is no {noun} or file `{name}`{hint} (`{listed_by}` names the built-in ones)"
            )
        })
    }

    /// A built-in file by its name, or a user's by its path. A built-in name means the same in any folder.
    pub fn or_file(&self, name_or_path: &str) -> Result<Source> {
        let path = Path::new(name_or_path);
        let is_path = name_or_path.contains(['/', '.']) || name_or_path == "-" || path.exists();
        if is_path && self.find(name_or_path).is_none() {
            Source::read(path)
        } else {
            self.get(name_or_path)
        }
    }
}
