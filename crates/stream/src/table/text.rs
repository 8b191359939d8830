//! A table on a terminal: aligned and rounded.

use std::iter::repeat_n;

use anyhow::{Result, ensure};

use super::cells::{Cell, Column, Table, to_decimals};
use super::{OVERFLOW, width};

/// A column with nothing larger than this holds only rounding error.
const NOISE: f64 = 1e-12;
/// Past this many characters, units go on a line of their own under the headings.
const WIDE: usize = 100;
const GAP: &str = "  ";
/// A column of text is not wrapped to less than this.
const NARROWEST_TEXT: usize = 22;
/// A table of more rows has scrolled away, and so ends with each column's extremes.
const SCREENFUL: usize = 24;
/// The headings that say where a row is. Each block of a split table repeats those that it opens with.
const KEYS: [&str; 12] = [
    "member",
    "node",
    "at",
    "x",
    "position",
    "set",
    "col",
    "wind_angle",
    "joint",
    "phase",
    "level",
    "sign",
];

/// A column, spelled out.
struct Laid {
    heading: Vec<String>,
    cells: Vec<String>,
    has_numbers: bool,
    width: usize,
}

impl Laid {
    /// `summary` gives the cells that follow the column's own, if it is no column of results.
    fn new(column: &Column, is_tall: bool, summary: Option<[&str; 2]>) -> Laid {
        let decimals = decimals(column);
        let round = |value: f64| match decimals {
            Some(decimals) => to_decimals(value, decimals),
            None if value == 0.0 => "0".to_owned(),
            None => format!("{value:.3e}"),
        };
        let extremes = [f64::max, f64::min]
            .map(|pick| column.numbers().reduce(pick).map(round).unwrap_or_default());
        let last = summary.map_or(extremes, |own| own.map(String::from));
        let cells: Vec<_> =
            column.cells.iter().map(|cell| printable(cell.words(round))).chain(last).collect();
        let (name, unit) =
            column.heading.split_at(column.heading.find(" (").unwrap_or(column.heading.len()));
        let heading = if is_tall { vec![name, unit.trim_start()] } else { vec![column.heading] };
        let has_numbers =
            column.cells.iter().any(|cell| matches!(cell, Cell::Number(_) | Cell::Spelled(_)));
        Laid { heading: heading.into_iter().map(printable).collect(), cells, has_numbers, width: 0 }
    }
}

fn total(columns: &[&Laid]) -> usize {
    columns.iter().map(|own| own.width + GAP.len()).sum::<usize>().saturating_sub(GAP.len())
}

/// Adds the lines of one row, given its text in each column.
fn push_row<'a>(page: &mut String, columns: &[&'a Laid], text: impl Fn(&'a Laid) -> &'a str) {
    if columns.iter().all(|own| width::of(text(own)) <= own.width) {
        return push_line(page, columns.iter().map(|&own| (own, text(own))));
    }
    let wrapped: Vec<_> = columns.iter().map(|own| width::wrapped(text(own), own.width)).collect();
    for line in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
        let cells = wrapped.iter().map(|own| own.get(line).map_or("", String::as_str));
        push_line(page, columns.iter().copied().zip(cells));
    }
}

fn push_line<'a>(page: &mut String, cells: impl Iterator<Item = (&'a Laid, &'a str)>) {
    let start = page.len();
    for (column, text) in cells {
        let blanks = column.width.saturating_sub(width::of(text));
        let ahead = if column.has_numbers { blanks } else { 0 };
        page.extend(repeat_n(' ', ahead));
        page.push_str(text);
        page.extend(repeat_n(' ', blanks - ahead + GAP.len()));
    }
    page.truncate(start + page[start..].trim_end().len());
    page.push('\n');
}

impl Table {
    /// The table and a blank line. A table without rows is nothing.
    pub fn render(&self) -> Result<String> {
        self.render_within(width::of_terminal())
    }

    fn render_within(&self, limit: usize) -> Result<String> {
        let columns = self.columns();
        if columns.is_empty() {
            return Ok(String::new());
        }
        ensure!(columns.iter().flat_map(Column::numbers).all(f64::is_finite), OVERFLOW);
        let is_key =
            |own: &&Column| KEYS.contains(&own.heading.split(" (").next().unwrap_or_default());
        let keys = 1 + columns[1..].iter().take_while(is_key).count();
        let has_summary = self.rows.len() > SCREENFUL
            && columns[keys..].iter().any(|own| own.numbers().next().is_some());
        let is_tall = columns.iter().map(|own| width::of(own.heading).max(6) + 2).sum::<usize>()
            > WIDE.min(limit)
            && columns.iter().any(|own| own.heading.contains(" ("));
        let lay = |(index, column)| {
            let mut own = Laid::new(
                column,
                is_tall,
                (index < keys).then_some(if index == 0 { ["greatest", "least"] } else { [""; 2] }),
            );
            own.cells.truncate(self.rows.len() + if has_summary { 2 } else { 0 });
            own.width =
                own.heading.iter().chain(&own.cells).map(|text| width::of(text)).max().unwrap_or(0);
            own
        };
        let mut laid: Vec<Laid> = columns.iter().enumerate().map(lay).collect();
        narrow_text(&mut laid, limit);
        let mut text =
            if self.title.is_empty() { String::new() } else { printable(&self.title) + "\n" };
        for block in blocks(&laid, keys, limit) {
            (0..=usize::from(is_tall))
                .for_each(|line| push_row(&mut text, &block, |own| &own.heading[line]));
            (0..block[0].cells.len())
                .for_each(|row| push_row(&mut text, &block, |own| &own.cells[row]));
            text += "\n";
        }
        Ok(text)
    }
}

/// Wraps the widest columns of text, as far as that helps.
fn narrow_text(columns: &mut [Laid], limit: usize) {
    let mut excess = total(&Vec::from_iter(columns.iter())).saturating_sub(limit);
    while let Some(widest) =
        columns.iter_mut().filter(|own| !own.has_numbers).max_by_key(|own| own.width)
    {
        if excess == 0 || widest.width <= NARROWEST_TEXT {
            break;
        }
        let cut = (excess / 2).clamp(1, widest.width - NARROWEST_TEXT);
        (widest.width, excess) = (widest.width - cut, excess - cut);
    }
}

/// Whole columns, as many to a block as fit. Each block opens with the `keys`, if those leave room.
fn blocks(columns: &[Laid], keys: usize, limit: usize) -> Vec<Vec<&Laid>> {
    let mut keys: Vec<&Laid> = columns[..keys].iter().collect();
    let widest = columns.iter().map(|own| own.width + GAP.len()).max().unwrap_or(0);
    while keys.len() > 1 && total(&keys) + widest > limit {
        keys.pop();
    }
    let mut blocks = vec![keys.clone()];
    for column in &columns[keys.len()..] {
        match blocks.last_mut() {
            Some(last)
                if last.len() == keys.len() || total(last) + GAP.len() + column.width <= limit =>
            {
                last.push(column)
            }
            _ => blocks.push([&keys[..], &[column]].concat()),
        }
    }
    blocks
}

/// Control characters in a name would break the layout, or steer the terminal.
fn printable(text: impl Into<String>) -> String {
    let text = text.into();
    if text.contains(char::is_control) { text.replace(char::is_control, " ") } else { text }
}

/// None, if the column needs exponents.
fn decimals(column: &Column) -> Option<usize> {
    let largest = column.largest();
    if largest < NOISE {
        return Some(0);
    }
    let smallest =
        column.numbers().map(f64::abs).filter(|&value| value > 0.0).fold(largest, f64::min);
    let fits = (1e-5..1e12).contains(&largest) && (largest < 1e9 || smallest >= largest * 1e-6);
    fits.then(|| column.decimals())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_aligned_and_rounded() {
        let mut table = Table::new("Title", ["id", "at", "unused", "M (kip·ft)"]);
        table.row(["long".into(), 0.5.into(), Cell::Empty, 1234.5678.into()]);
        table.row(["b".into(), 1.0.into(), Cell::Empty, (-1e-9).into()]);
        let expected =
            "Title\nid     at  M (kip·ft)\nlong  0.5      1234.6\nb     1.0         0.0\n\n";
        assert_eq!(table.render_within(80).unwrap(), expected);
    }

    #[test]
    fn a_wide_table_splits_into_blocks_that_repeat_its_keys() {
        let mut table = Table::new("", ["member", "at", "first", "second"]);
        table.row(["g".into(), 0.5.into(), 12345.0.into(), (-54321.0).into()]);
        let expected = "member   at  first\ng       0.5  12345\n\nmember   at  second\ng       0.5  -54321\n\n";
        assert_eq!(table.render_within(20).unwrap(), expected);
    }

    #[test]
    fn text_breaks_between_words_and_between_numbers() {
        assert_eq!(
            width::wrapped("- add `--at 0.125,0.25,0.5`", 12),
            ["- add `--at", "  0.125,", "  0.25,0.5`"]
        );
    }
}
