//! Tables for people: aligned, rounded, with units in the headings.

use anyhow::{Result, ensure};

use super::OVERFLOW;

/// Significant digits of a column's largest value; the others get as many decimals.
const DIGITS: i32 = 5;
/// A column with nothing larger than this holds only rounding error.
const NOISE: f64 = 1e-12;
/// Past this many characters, units go on a line of their own under the headings.
const WIDE: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    Number(f64),
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Cell::Number(value)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Cell::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Cell::Text(text)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Cell::Empty, Into::into)
    }
}

/// A heading such as `M (kip·ft)`.
pub fn heading(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}

#[derive(Clone, Debug)]
pub struct TextTable {
    title: String,
    headings: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl TextTable {
    pub fn new(
        title: impl Into<String>,
        headings: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        TextTable {
            title: title.into(),
            headings: headings.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
        }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut cells: Vec<_> = cells.into_iter().collect();
        cells.resize(self.headings.len(), Cell::Empty);
        self.rows.push(cells);
    }

    fn numbers(&self, column: usize) -> impl Iterator<Item = f64> {
        self.rows.iter().filter_map(move |row| match row[column] {
            Cell::Number(value) => Some(value),
            _ => None,
        })
    }

    /// The table and a blank line. Empty columns are left out, and a table without rows is nothing.
    pub fn render(&self) -> Result<String> {
        if self.rows.is_empty() {
            return Ok(String::new());
        }
        let all_numbers = || (0..self.headings.len()).flat_map(|column| self.numbers(column));
        ensure!(all_numbers().all(f64::is_finite), OVERFLOW);
        let filled: Vec<usize> = (0..self.headings.len())
            .filter(|&column| self.rows.iter().any(|row| row[column] != Cell::Empty))
            .collect();
        let is_wide = filled
            .iter()
            .map(|&column| self.headings[column].chars().count().max(6) + 2)
            .sum::<usize>()
            > WIDE;
        let mut lines = vec![String::new(); self.rows.len() + 1 + usize::from(is_wide)];
        for column in filled {
            let numbers: Vec<f64> = self.numbers(column).collect();
            let style = Style::fitting(&numbers);
            let cells = self.rows.iter().map(|row| match &row[column] {
                Cell::Empty => String::new(),
                Cell::Text(text) => printable(text),
                Cell::Number(value) => style.format(*value),
            });
            let heading = &self.headings[column];
            let (name, unit) = heading.split_at(heading.find(" (").unwrap_or(heading.len()));
            let heading = if is_wide { vec![name, unit.trim_start()] } else { vec![&heading[..]] };
            let texts: Vec<String> = heading.into_iter().map(printable).chain(cells).collect();
            let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
            for (line, text) in lines.iter_mut().zip(&texts) {
                let padding = " ".repeat(width - text.chars().count());
                line.extend(if numbers.is_empty() {
                    [text.as_str(), &padding, "  "]
                } else {
                    [padding.as_str(), text, "  "]
                });
            }
        }
        let title = (!self.title.is_empty()).then(|| printable(&self.title));
        Ok(title
            .iter()
            .chain(&lines)
            .flat_map(|line| [line.trim_end(), "\n"])
            .chain(["\n"])
            .collect())
    }
}

/// Control characters in a name would break the layout, or steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

enum Style {
    Decimals(usize),
    Exponent,
}

impl Style {
    fn fitting(numbers: &[f64]) -> Style {
        let largest = numbers.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        if largest < NOISE {
            return Style::Decimals(0);
        }
        let smallest = numbers
            .iter()
            .map(|value| value.abs())
            .filter(|&value| value > 0.0)
            .fold(largest, f64::min);
        let exponent = largest.log10().floor() as i32;
        if exponent < -5 || (exponent > 8 && smallest < largest * 1e-6) || exponent > 11 {
            return Style::Exponent;
        }
        let most = (DIGITS - 1 - exponent).max(0);
        let needs_no_more = |decimals: &i32| {
            let power = 10f64.powi(*decimals);
            numbers
                .iter()
                .all(|value| ((value * power).round() / power - value).abs() < 1e-9 * largest)
        };
        Style::Decimals((0..most).find(needs_no_more).unwrap_or(most) as usize)
    }

    fn format(&self, value: f64) -> String {
        let text = match self {
            Style::Decimals(decimals) => format!("{value:.decimals$}"),
            Style::Exponent if value == 0.0 => "0".to_owned(),
            Style::Exponent => format!("{value:.3e}"),
        };
        let is_zero = text.bytes().all(|byte| matches!(byte, b'-' | b'0' | b'.'));
        if is_zero { text.replace('-', "") } else { text }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_aligned_and_rounded() {
        let mut table = TextTable::new("Title", ["id", "at", "unused", "M (kip·ft)"]);
        table.row(["long".into(), 0.5.into(), Cell::Empty, 1234.5678.into()]);
        table.row(["b".into(), 1.0.into(), Cell::Empty, (-1e-9).into()]);
        let expected =
            "Title\nid     at  M (kip·ft)\nlong  0.5      1234.6\nb     1.0         0.0\n\n";
        assert_eq!(table.render().unwrap(), expected);
    }
}
