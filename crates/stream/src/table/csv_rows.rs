//! CSV that reads back exactly, and that a spreadsheet opens without running anything.

use anyhow::{Result, ensure};
use spandrel_units::number::{shortest, tidy};

use super::OVERFLOW;

/// Rows of CSV, built a cell at a time.
pub struct Csv {
    writer: csv::Writer<Vec<u8>>,
    cell: Vec<u8>,
    overflowed: bool,
}

impl Default for Csv {
    fn default() -> Csv {
        let writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
        Csv { writer, cell: Vec::new(), overflowed: false }
    }
}

impl Csv {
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
        if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
            self.cell.push(b'\'');
        }
        self.cell.extend_from_slice(text.as_bytes());
        self.end_cell()
    }

    pub fn empty(&mut self) -> &mut Self {
        self.end_cell()
    }

    /// A number, to fifteen significant digits.
    pub fn number(&mut self, value: f64) -> &mut Self {
        self.push_number(value);
        self.end_cell()
    }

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
        for list in lists {
            for value in list {
                self.push_number(value);
                self.cell.push(b' ');
            }
            self.cell.extend_from_slice(b"| ");
        }
        self.cell.truncate(self.cell.len().saturating_sub(3));
        if self.cell.iter().all(|byte| matches!(byte, b'|' | b' ')) {
            self.cell.clear();
        } else if self.cell.starts_with(b"-") && self.cell.contains(&b' ') {
            // A spreadsheet would take `-4 10` for a formula.
            self.cell.insert(0, b' ');
        }
        self.end_cell()
    }

    fn push_number(&mut self, value: f64) {
        if value.is_finite() {
            self.cell.extend_from_slice(shortest(tidy(value), &mut zmij::Buffer::new()).as_bytes());
        } else {
            self.overflowed = true;
        }
    }

    fn end_cell(&mut self) -> &mut Self {
        // Writing rows of any length to memory cannot fail.
        self.writer.write_field(&self.cell).ok();
        self.cell.clear();
        self
    }

    pub fn end_row(&mut self) {
        self.writer.write_record(None::<&[u8]>).ok();
    }

    /// The text, unless a number in it was NaN or infinite.
    pub fn finish(self) -> Result<Vec<u8>> {
        ensure!(!self.overflowed, OVERFLOW);
        Ok(self.writer.into_inner().map_err(|error| error.into_error())?)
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
