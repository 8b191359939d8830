//! Writing bulk results in whichever format was asked for, as they are computed.

use anyhow::Result;
use spandrel_convert::{Converted, Converter};
use spandrel_parallel as parallel;
use spandrel_stream::Output;
use spandrel_stream::records::{Header, Record, Stamp};
use spandrel_stream::table::Csv;

use crate::Format;

/// A first guess at the text of one record.
const ITEM_BYTES: usize = 512;

/// How a tool shows its bulk records.
pub trait Tabular: Sync {
    type Item: Record + Send;

    fn columns(&self) -> Vec<String>;
    fn rows(&self, item: &Self::Item, csv: &mut Csv);
    /// The tables for people.
    fn text(&self, items: &[Self::Item]) -> Result<String>;

    /// What comes before the rows: in CSV, the header.
    fn begin(&self, format: Format, output: &mut Output) -> Result<()> {
        match format {
            Format::Csv => {
                output.write(&Csv::with_header(self.columns().iter().map(String::as_str)).finish()?)
            }
            _ => Ok(()),
        }
    }

    /// Runs `jobs` on every core and writes what they give, in order.
    fn write_items(
        &self,
        (format, stamp): (Format, &Stamp),
        output: &mut Output,
        jobs: usize,
        job: impl Fn(usize) -> Result<Chunk<Self::Item>> + Sync,
    ) -> Result<()> {
        if format == Format::Table {
            let chunks = parallel::map("steps", jobs, job)?;
            let mut items = Vec::with_capacity(chunks.iter().map(|own| own.items.len()).sum());
            chunks.into_iter().for_each(|own| items.extend(own.items));
            // The tool ends soon, and freeing what other threads made takes as long as the table.
            return output.write(self.text(items.leak())?.as_bytes());
        }
        let encode = |index, bytes: &mut Vec<u8>| {
            let Chunk { first, items } = job(index)?;
            bytes.reserve(ITEM_BYTES * items.len());
            if format == Format::Csv {
                let mut csv = Csv::after(std::mem::take(bytes));
                items.iter().for_each(|item| self.rows(item, &mut csv));
                return csv.finish().map(|all| *bytes = all);
            }
            (first..).zip(&items).try_for_each(|(index, item)| stamp.item(index, item, bytes))
        };
        parallel::write_each("steps", jobs, encode, |bytes| output.write(bytes))
    }
}

/// A table whose records are converted before they are shown. Its headings must be in the new units already.
pub struct InUnits<T>(pub T, pub Converter);

impl<T: Tabular> Tabular for InUnits<T> {
    type Item = T::Item;

    fn columns(&self) -> Vec<String> {
        self.0.columns()
    }

    fn rows(&self, item: &Self::Item, csv: &mut Csv) {
        self.0.rows(item, csv)
    }

    fn text(&self, items: &[Self::Item]) -> Result<String> {
        self.0.text(items)
    }

    fn write_items(
        &self,
        target: (Format, &Stamp),
        output: &mut Output,
        jobs: usize,
        job: impl Fn(usize) -> Result<Chunk<Self::Item>> + Sync,
    ) -> Result<()> {
        self.0.write_items(target, output, jobs, |index| {
            let mut chunk = job(index)?;
            for item in &mut chunk.items {
                if let Converted::New(new) = self.1.of(item)? {
                    *item = new;
                }
            }
            Ok(chunk)
        })
    }
}

/// Some of a set's records, and the index of the first.
pub struct Chunk<T> {
    pub first: usize,
    pub items: Vec<T>,
}

impl<T> Chunk<T> {
    pub fn one(index: usize, item: T) -> Result<Self> {
        Ok(Chunk { first: index, items: vec![item] })
    }
}

/// Writes one whole set: its header with `count`, then what `jobs` jobs give.
pub fn write_set<H: Header>(
    tabular: &impl Tabular<Item = H::Item>,
    (format, stamp): (Format, &Stamp),
    mut output: Output,
    (header, count): (&H, usize),
    jobs: usize,
    job: impl Fn(usize) -> Result<Chunk<H::Item>> + Sync,
) -> Result<()> {
    if format == Format::Json {
        output.write(&stamp.header(header, count)?)?;
    }
    tabular.begin(format, &mut output)?;
    tabular.write_items((format, stamp), &mut output, jobs, job)?;
    output.finish()
}
