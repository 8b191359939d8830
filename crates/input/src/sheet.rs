//! CSV as spreadsheets save it: finding the separator, the header and the decimal mark.

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::de::DeserializeOwned;
use spandrel_units::number::{self, DecimalMark};
use spandrel_units::suggest;

use crate::cell::{self, Cell};
use crate::rows::{self, Row, declared_separator, split};
use crate::{Named, Source, workbook};

/// How far down a header is sought, past titles and blank rows.
const HEADER_SEARCH_ROWS: usize = 50;
/// Columns that are for people. Any other that names no key may be a misspelt one, and is refused.
const REMARKS: [&str; 7] =
    ["comment", "comments", "description", "note", "notes", "remark", "remarks"];
/// Each means "as above" to a person, and would be a name of its own to us.
const DITTO_MARKS: [&str; 8] = ["\"", "''", "“", "”", "„", "〃", "-\"-", "ditto"];

#[derive(Debug)]
struct Column {
    heading: String,
    /// The key that the heading names, and the key within that for a heading like `springs.uy`.
    key: Option<(&'static str, Option<String>)>,
    unit: Option<String>,
}

/// A CSV file whose columns are the keys of a type.
#[derive(Debug)]
pub struct Sheet {
    name: String,
    keys: &'static [&'static str],
    columns: Vec<Column>,
    rows: Vec<Row>,
    mark: DecimalMark,
}

impl Sheet {
    /// Every row of `source` as a `T`, with its line. A column that `T` lacks is refused.
    pub fn parse<T: DeserializeOwned>(source: &Source) -> Result<Vec<(usize, T)>> {
        Sheet::read_for::<T>(source)?.into_items()
    }

    /// Reads a sheet whose header has some of the keys of `T`, and perhaps other columns.
    pub fn read_for<T: DeserializeOwned>(source: &Source) -> Result<Sheet> {
        let (sheet, titles) = Sheet::read(source, cell::keys_of::<T>())?;
        let fewest_cells = sheet.rows.iter().map(|row| row.filled().count()).min().unwrap_or(0);
        for title in &titles {
            let numbers = title.filled().filter(|cell| is_number(cell)).count();
            let is_item =
                title.filled().count() >= fewest_cells.max(2) && sheet.item::<T>(title).is_ok();
            let (name, line) = (&sheet.name, title.line);
            ensure!(numbers < 2, "{name}: line {line}: a row of numbers above the header");
            ensure!(!is_item, "{name}: line {line}: a row of data above the header");
        }
        source.typed.keep(source.text.len(), || sheet.to_json());
        Ok(sheet)
    }

    /// The sheet, and the rows above its header.
    fn read(source: &Source, keys: &'static [&'static str]) -> Result<(Sheet, Vec<Row>)> {
        let name = &source.name;
        let (separators, text, skipped) = match source.dates {
            Some(_) => (vec![b','], source.text.as_str(), 0),
            None => declared_separator(&source.text),
        };
        let mut best: Option<(usize, u8, usize, Vec<Column>)> = None;
        for separator in separators {
            for (index, row) in split(text, separator, skipped).take(HEADER_SEARCH_ROWS).enumerate()
            {
                let columns: Vec<_> =
                    row.cells.iter().map(|cell| Column::new(cell, keys)).collect();
                let known = columns.iter().filter(|column| column.key.is_some()).count();
                if known > best.as_ref().map_or(0, |&(most, ..)| most) {
                    best = Some((known, separator, index, columns));
                }
            }
        }
        let (_, separator, header, columns) = best.with_context(|| {
            format!("{name}: no header row; the columns may be {}", keys.join(", "))
        })?;
        let mut titles = rows::all(text, separator, skipped).with_context(|| name.clone())?;
        let mut rows = titles.split_off(header);
        let header = rows.remove(0);
        // Files of the same columns may be joined as they are.
        rows.retain(|row| row.cells != header.cells);
        if let Some(other) = titles.iter().chain(&rows).find(|row| is_header(row, keys)) {
            bail!(
                "{name}: line {}: a second header, unlike that of line {}; give each table a file of \
                 its own, or both the same columns",
                other.line.max(header.line),
                other.line.min(header.line)
            );
        }
        let mut sheet =
            Sheet { name: name.clone(), keys, columns, rows, mark: DecimalMark::Unknown };
        sheet.check_shape(header.line)?;
        // A workbook's numbers are written here with a point, whatever its text may show.
        sheet.mark = if source.dates.is_some() {
            DecimalMark::LikelyPoint
        } else {
            sheet.decimal_mark(separator)
        };
        let is_read = |&&(row, column): &&(u32, u32)| {
            row as usize >= header.line
                && sheet.columns.get(column as usize).is_some_and(|own| own.key.is_some())
        };
        if let Some(&position) = source.dates.iter().flatten().find(is_read) {
            let heading = &sheet.columns[position.1 as usize].heading;
            bail!(
                "{name}: cell {} holds a date, where `{heading}` belongs; a spreadsheet turns the likes of 3/4 into one",
                workbook::cell_name(position)
            );
        }
        Ok((sheet, titles))
    }

    fn to_json(&self) -> Option<String> {
        let object = |row: &Row| {
            let cells = self.columns.iter().zip(&row.cells).filter(|(_, cell)| !cell.is_empty());
            Named(cells.map(|(column, cell)| (column.heading[..].into(), cell.clone())).collect())
        };
        serde_json::to_string(&self.rows.iter().map(object).collect::<Vec<_>>()).ok()
    }

    fn check_shape(&self, header_line: usize) -> Result<()> {
        let name = &self.name;
        for (index, column) in self.columns.iter().enumerate() {
            let same = |other: &Column| column.key.is_some() && other.key == column.key;
            let heading = &column.heading;
            ensure!(
                !self.columns[..index].iter().any(same),
                "{name}: line {header_line}: the column `{heading}` is given twice"
            );
        }
        for row in &self.rows {
            let line = row.line;
            for (index, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
                ensure!(
                    self.columns.get(index).is_some_and(|column| !column.heading.is_empty()),
                    "{name}: line {line}: `{cell}` stands in column {}, which has no heading; \
                     a cell that holds the separator needs quotes",
                    index + 1
                );
                ensure!(
                    self.columns[index].key.is_none() || !DITTO_MARKS.contains(&cell.as_str()),
                    "{name}: line {line}: `{cell}` is a ditto mark; write out what it stands for"
                );
            }
        }
        Ok(())
    }

    /// The mark that the numbers of the sheet agree on.
    fn decimal_mark(&self, separator: u8) -> DecimalMark {
        let is_name = |key: &str| {
            matches!(key, "id" | "name" | "case" | "node" | "member" | "from" | "to" | "section")
        };
        let (mut point, mut comma) = (false, false);
        for row in &self.rows {
            for (column, cell) in self.columns.iter().zip(&row.cells) {
                if column.key.as_ref().is_none_or(|(key, _)| is_name(key))
                    || !cell.contains(['.', ','])
                {
                    continue;
                }
                for word in number::plain(cell).split_whitespace() {
                    // A lone point can show nothing new.
                    if point && !word.contains(',') && word.matches('.').count() < 2 {
                        continue;
                    }
                    let shown = number::mark_shown(number::split_leading(word).0);
                    point |= shown == Some(DecimalMark::Point);
                    comma |= shown == Some(DecimalMark::Comma);
                }
            }
        }
        match (point, comma) {
            (true, false) if separator != b';' => DecimalMark::Point,
            (true, false) => DecimalMark::LikelyPoint,
            (false, true) => DecimalMark::Comma,
            (false, false) if separator == b',' => DecimalMark::LikelyPoint,
            _ => DecimalMark::Unknown,
        }
    }

    fn into_items<T: DeserializeOwned>(self) -> Result<Vec<(usize, T)>> {
        let is_remark =
            |heading: &&str| REMARKS.iter().any(|remark| remark.eq_ignore_ascii_case(heading));
        if let Some(unknown) = self.other_headings().find(|heading| !is_remark(heading)) {
            let nearest = suggest::nearest(unknown, self.keys.iter().copied()).unwrap_or_default();
            bail!("{}: unknown column `{unknown}`; the nearest is `{nearest}`", self.name);
        }
        self.rows.iter().map(|row| Ok((row.line, self.item(row)?))).collect()
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Every heading in order; one that names a key is spelled as that key.
    pub fn headings(&self) -> impl Iterator<Item = &str> {
        let named = self.columns.iter().filter(|column| !column.heading.is_empty());
        named.map(|column| column.key.as_ref().map_or(column.heading.as_str(), |(key, _)| key))
    }

    /// The headings that name no key.
    pub fn other_headings(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter(|column| column.is_other()).map(|column| column.heading.as_str())
    }

    /// The cells of `row` under `other_headings`.
    pub fn other_cells<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a str> {
        let others = self.columns.iter().enumerate().filter(|(_, column)| column.is_other());
        others.map(|(index, _)| row.cells.get(index).map_or("", String::as_str))
    }

    /// One row as a `T`. An empty cell is a key left out.
    pub fn item<T: DeserializeOwned>(&self, row: &Row) -> Result<T> {
        let filled = self.columns.iter().zip(&row.cells).filter(|(_, text)| !text.is_empty());
        let cells = filled.filter_map(|(column, text)| {
            let (key, inner) = column.key.as_ref()?;
            Some((
                *key,
                inner.as_deref(),
                Cell { text, unit: column.unit.as_deref(), mark: self.mark },
            ))
        });
        cell::row(cells).map_err(|cause| anyhow!("{}: line {}: {cause}", self.name, row.line))
    }
}

impl Column {
    fn new(heading: &str, keys: &'static [&'static str]) -> Column {
        let bracketed = [('(', ')'), ('[', ']')]
            .into_iter()
            .find_map(|(open, close)| heading.strip_suffix(close)?.split_once(open));
        let (name, unit) =
            bracketed.map_or((heading, ""), |(name, unit)| (name.trim(), unit.trim()));
        let (outer, inner) =
            name.split_once('.').map_or((name, None), |(outer, inner)| (outer, Some(inner)));
        let outer = outer.replace([' ', '-'], "_");
        let alike: Vec<_> = keys.iter().filter(|key| key.eq_ignore_ascii_case(&outer)).collect();
        let key = match alike[..] {
            [only] => Some(only),
            _ => keys.iter().find(|key| **key == outer),
        };
        Column {
            heading: heading.to_owned(),
            key: key.map(|key| (*key, inner.map(str::to_lowercase))),
            unit: (!matches!(unit, "" | "-")).then(|| unit.to_owned()),
        }
    }

    fn is_other(&self) -> bool {
        self.key.is_none() && !self.heading.is_empty()
    }
}

/// Whether most of a row's cells are keys, and none a number.
fn is_header(row: &Row, keys: &'static [&'static str]) -> bool {
    if row.filled().any(|cell| !number::split_leading(cell).0.is_empty()) {
        return false;
    }
    let known = row.filled().filter(|cell| Column::new(cell, keys).key.is_some()).count();
    known >= 2 && 2 * known > row.filled().count()
}

fn is_number(cell: &str) -> bool {
    !cell.is_empty() && number::split_leading(cell).1.is_empty()
}
