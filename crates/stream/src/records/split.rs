//! Cutting a sequence of JSON objects into records without parsing them, so passing one on is cheap.

use std::io::{ErrorKind, Read};

use anyhow::{Context, Result, bail, ensure};
use memchr::{memchr, memchr_iter, memchr2, memchr3};
use spandrel_input::limits;

use super::spool::{LARGE_BYTES, MEMORY_BYTES};

const FIRST_BUFFER: usize = 1 << 16;
const BLOCK: usize = 16;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub struct Splitter<R> {
    reader: R,
    buffer: Vec<u8>,
    /// The unread part of `buffer`.
    start: usize,
    end: usize,
    line: usize,
    one_line: Vec<u8>,
}

impl<R: Read> Splitter<R> {
    pub fn new(reader: R) -> Self {
        Splitter {
            reader,
            buffer: vec![0; FIRST_BUFFER],
            start: 0,
            end: 0,
            line: 1,
            one_line: Vec::new(),
        }
    }

    /// The next record, on one line, and the line of the input that it starts on.
    pub fn next_record(&mut self) -> Result<Option<(usize, &[u8])>> {
        if !self.skip_to_record()? {
            return Ok(None);
        }
        let line = self.line;
        let mut scan = Scan::default();
        while !scan.advance(&self.buffer[self.start..self.end]) {
            if !self.fill()? {
                let opening = &self.buffer[self.start..self.end.min(self.start + 40)];
                let opening = String::from_utf8_lossy(opening).replace('\n', " ");
                bail!("line {line}: the stream is cut short inside the record `{opening}…`");
            }
        }
        let record = &self.buffer[self.start..self.start + scan.at];
        self.start += scan.at;
        if memchr(b'\n', record).is_none() {
            return Ok(Some((line, record)));
        }
        self.line += memchr_iter(b'\n', record).count();
        self.one_line.clear();
        // No JSON string holds a line break, so the blanks around one are never data.
        for piece in record.split(|&byte| byte == b'\n') {
            self.one_line.extend_from_slice(piece.trim_ascii());
        }
        Ok(Some((line, &self.one_line)))
    }

    fn skip_to_record(&mut self) -> Result<bool> {
        while self.start < self.end || self.fill()? {
            match self.buffer[self.start] {
                b'{' => return Ok(true),
                b'\n' => self.line += 1,
                // `cat` leaves the byte-order marks of saved streams between records.
                byte if byte.is_ascii_whitespace() || BYTE_ORDER_MARK.contains(&byte) => {}
                _ => {
                    let text = String::from_utf8_lossy(
                        &self.buffer[self.start..self.end.min(self.start + 40)],
                    );
                    bail!(
                        "line {}: expected a JSON record, found `{}`; only the last stage of a pipeline \
                         may print CSV or a table",
                        self.line,
                        text.lines().next().unwrap_or_default().escape_debug()
                    );
                }
            }
            self.start += 1;
        }
        Ok(false)
    }

    /// Reads more, and says whether there was any.
    fn fill(&mut self) -> Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            let limit = limits::RECORD_BYTES;
            ensure!(
                self.end < limit,
                "line {}: the record is past the limit of {} MB",
                self.line,
                limit >> 20
            );
            self.buffer.reserve(if self.end >= LARGE_BYTES {
                MEMORY_BYTES.saturating_sub(self.end)
            } else {
                0
            });
            self.buffer.resize(self.end + self.end.min(LARGE_BYTES), 0);
        }
        loop {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => {
                    let count = result.context("cannot read it")?;
                    self.end += count;
                    return Ok(count > 0);
                }
            }
        }
    }
}

/// How far the search for an object's closing brace has come.
#[derive(Default)]
struct Scan {
    at: usize,
    depth: usize,
    in_string: bool,
}

#[inline]
fn is_mark(byte: u8) -> bool {
    (byte == b'{') | (byte == b'}') | (byte == b'[') | (byte == b'\\')
}

/// Whether only its quotes matter. With no early exit, the test is a few vector instructions.
#[inline]
fn is_plain(block: &[u8; BLOCK]) -> bool {
    !block.iter().fold(false, |any, &byte| any | is_mark(byte))
}

impl Scan {
    /// Goes on through `text`, and says whether the object ended, just before `at`.
    fn advance(&mut self, text: &[u8]) -> bool {
        self.leap(text);
        while self.at < text.len() {
            if let Some(block) = text[self.at..].first_chunk::<BLOCK>().filter(|own| is_plain(own))
            {
                self.in_string ^= block.iter().fold(false, |is_odd, &byte| is_odd ^ (byte == b'"'));
                self.at += BLOCK;
                continue;
            }
            while let Some(&byte) = text.get(self.at) {
                self.at += 1;
                match (self.in_string, byte) {
                    (_, b'"') => self.in_string = !self.in_string,
                    (true, b'\\') => self.at += 1,
                    (false, b'{') => self.depth += 1,
                    (false, b'}') if self.depth == 1 => return true,
                    (false, b'}') => self.depth -= 1,
                    (_, b'[') => self.leap(text),
                    _ => {}
                }
                if is_mark(byte) {
                    break;
                }
            }
        }
        false
    }

    /// To the next byte that matters. Lists hold the bulk, and are mostly numbers.
    fn leap(&mut self, text: &[u8]) {
        let rest = text.get(self.at..).unwrap_or_default();
        let next = if self.in_string {
            memchr2(b'"', b'\\', rest)
        } else {
            memchr3(b'"', b'{', b'}', rest)
        };
        self.at += next.unwrap_or(rest.len());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Hands over one byte at a time, as a slow pipe might.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    #[test]
    fn records_are_found_however_they_are_laid_out() {
        let text = b"{\"a\":\"}\\\"[{\"}{\"b\":[1,{}]}\r\n\n{\n  \"c\": \" x \"\n}";
        let mut splitter = Splitter::new(Trickle(text));
        let mut found = Vec::new();
        while let Some((line, record)) = splitter.next_record().unwrap() {
            found.push((line, String::from_utf8(record.to_vec()).unwrap()));
        }
        let expected = [(1, r#"{"a":"}\"[{"}"#), (1, r#"{"b":[1,{}]}"#), (3, r#"{"c": " x "}"#)];
        assert_eq!(found, expected.map(|(line, record)| (line, record.to_owned())));
    }

    #[test]
    fn quotes_and_braces_count_at_any_place_in_a_block() {
        for blanks in (0..3 * BLOCK).map(|own| " ".repeat(own)) {
            let record = format!(
                r#"{{"a"{blanks}:"{blanks}}}\"{blanks}\\",{blanks}"b":{{"c":["{blanks}{{"]}}{blanks}}}"#
            );
            let text = record.repeat(2);
            let mut splitter = Splitter::new(text.as_bytes());
            assert_eq!(splitter.next_record().unwrap(), Some((1, record.as_bytes())));
        }
    }
}
