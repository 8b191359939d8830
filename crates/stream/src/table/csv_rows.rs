//! CSV that reads back exactly, and that a spreadsheet opens without running anything.

use anyhow::{Result, ensure};
use spandrel_units::spelling::push_tidy;

use super::OVERFLOW;

/// Rows of CSV, built a cell at a time. Numbers need no quotes, and so go straight in.
#[derive(Default)]
pub struct Csv {
    /// Each cell of the last row has a comma after it.
    bytes: Vec<u8>,
    overflowed: bool,
}

impl Csv {
    /// Goes on from whole rows.
    pub fn after(bytes: Vec<u8>) -> Csv {
        Csv { bytes, overflowed: false }
    }

    /// Starts with a header row.
    pub fn with_header<'a>(columns: impl IntoIterator<Item = &'a str>) -> Csv {
        let mut csv = Csv::default();
        for column in columns {
            csv.text(column);
        }
        csv.end_row();
        csv
    }

    /// A name or other text. One that a spreadsheet would take for a formula gets an apostrophe first.
    pub fn text(&mut self, text: &str) -> &mut Self {
        let needs_quotes = text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\r' | b'\n'));
        if needs_quotes {
            self.bytes.push(b'"');
        }
        if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
            self.bytes.push(b'\'');
        }
        if needs_quotes {
            self.bytes.extend_from_slice(text.replace('"', "\"\"").as_bytes());
            self.bytes.push(b'"');
        } else {
            self.bytes.extend_from_slice(text.as_bytes());
        }
        self.empty()
    }

    #[inline]
    pub fn empty(&mut self) -> &mut Self {
        self.bytes.push(b',');
        self
    }

    /// A number, to fifteen significant digits.
    pub fn number(&mut self, value: f64) -> &mut Self {
        self.push_number(value);
        self.empty()
    }

    #[inline]
    pub fn optional(&mut self, value: Option<f64>) -> &mut Self {
        match value {
            Some(value) => self.number(value),
            None => self.empty(),
        }
    }

    /// Several numbers in one cell, parted by blanks.
    pub fn numbers(&mut self, values: impl IntoIterator<Item = f64>) -> &mut Self {
        self.lists([values])
    }

    /// Several such lists in one cell, parted by `|`.
    pub fn lists(
        &mut self,
        lists: impl IntoIterator<Item = impl IntoIterator<Item = f64>>,
    ) -> &mut Self {
        let (start, mut end, mut count) = (self.bytes.len(), None, 0);
        for list in lists {
            if end.is_some() {
                self.bytes.extend_from_slice(b"| ");
            }
            for value in list {
                self.push_number(value);
                self.bytes.push(b' ');
                count += 1;
            }
            end = Some(self.bytes.len().saturating_sub(1));
        }
        self.bytes.truncate(end.filter(|_| count > 0).unwrap_or(start));
        if self.bytes[start..].starts_with(b"-") && self.bytes[start..].contains(&b' ') {
            // A spreadsheet would take `-4 10` for a formula.
            self.bytes.insert(start, b' ');
        }
        self.empty()
    }

    #[inline]
    fn push_number(&mut self, value: f64) {
        if value.is_finite() {
            push_tidy(value, &mut self.bytes);
        } else {
            self.overflowed = true;
        }
    }

    pub fn end_row(&mut self) {
        self.bytes.pop_if(|last| *last == b',');
        self.bytes.push(b'\n');
    }

    /// The text, unless a number in it was NaN or infinite.
    pub fn finish(self) -> Result<Vec<u8>> {
        ensure!(!self.overflowed, OVERFLOW);
        Ok(self.bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_numbers_stay_numbers() {
        let mut csv = Csv::default();
        csv.text("=A1")
            .text("-1")
            .text("a,\"b\"")
            .number(-0.1 - 0.2)
            .numbers([-4.0, 10.0])
            .empty()
            .end_row();
        assert_eq!(csv.finish().unwrap(), b"'=A1,'-1,\"a,\"\"b\"\"\",-0.3, -4 10,\n");
    }

    #[test]
    fn an_overflow_is_an_error() {
        let mut csv = Csv::default();
        csv.number(f64::INFINITY).end_row();
        assert!(csv.finish().is_err());
    }
}
