//! A short, stable digest of values, which tells one model or set of results from another.

use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

/// Saved streams hold digests, so what goes into one, and how, must not change.
#[derive(Default)]
pub struct Digest(Vec<u8>);

impl Digest {
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.count(text.len());
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    pub fn count(&mut self, count: usize) -> &mut Self {
        self.0.extend_from_slice(&(count as u64).to_le_bytes());
        self
    }

    /// Takes about eleven digits, so that one value converted by two routes counts as the same.
    pub fn number(&mut self, value: f64) -> &mut Self {
        let bits = (value + 0.0).to_bits();
        self.0.extend_from_slice(&(bits.wrapping_add(1 << 15) >> 16).to_le_bytes());
        self
    }

    /// Takes anything that can be written as JSON, with all its digits.
    pub fn json(&mut self, value: &impl Serialize) -> &mut Self {
        // Writing plain data to memory cannot fail.
        serde_json::to_writer(&mut self.0, value).ok();
        self
    }

    pub fn finish(&self) -> String {
        format!("{:016x}", xxh3_64(&self.0))
    }
}
