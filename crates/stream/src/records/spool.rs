//! Holding the records read: in memory at first, then in a nameless temporary file.
//!
//! Records may come in any order, so a stage must see them all before it starts. The file keeps its
//! memory bounded all the same.

use std::borrow::Cow;
use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::os::unix::fs::FileExt;

use anyhow::{Context, Result};

pub(super) const MEMORY_BYTES: usize = 48 << 20;
pub(super) const LARGE_BYTES: usize = 1 << 20;
const NO_ROOM: &str =
    "cannot keep the stream in a temporary file; set TMPDIR to a folder with room";

#[derive(Default)]
pub struct Spool {
    file: Option<File>,
    bytes_in_file: usize,
    /// What follows the file's contents.
    memory: Vec<u8>,
}

impl Spool {
    /// Keeps a record and its line end, and says where.
    pub fn push(&mut self, record: &[u8]) -> Result<Range<usize>> {
        if self.memory.len() >= MEMORY_BYTES {
            let file = match &mut self.file {
                Some(file) => file,
                none => none.insert(tempfile::tempfile().context(NO_ROOM)?),
            };
            file.write_all(&self.memory).context(NO_ROOM)?;
            self.bytes_in_file += self.memory.len();
            self.memory.clear();
        }
        let start = self.bytes_in_file + self.memory.len();
        // Growing by steps would copy a large stream again and again, and room that is never touched costs nothing.
        let room = if record.len() > LARGE_BYTES {
            MEMORY_BYTES.saturating_sub(self.memory.len())
        } else {
            0
        };
        self.memory.reserve(room.max(record.len() + 1));
        self.memory.extend_from_slice(record);
        self.memory.push(b'\n');
        Ok(start..start + record.len() + 1)
    }

    pub fn get(&self, range: Range<usize>) -> Result<Cow<'_, [u8]>> {
        match &self.file {
            Some(file) if range.start < self.bytes_in_file => {
                let mut bytes = vec![0; range.len()];
                file.read_exact_at(&mut bytes, range.start as u64).context(NO_ROOM)?;
                Ok(bytes.into())
            }
            _ => Ok(self.memory[range.start - self.bytes_in_file..][..range.len()].into()),
        }
    }
}
