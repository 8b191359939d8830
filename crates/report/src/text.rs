//! Numbers and users' words as the page and the drawings show them.

use std::fmt::Display;

use spandrel_frame::Place;

/// The most characters of an id in a drawing.
const ID_CHARACTERS: usize = 24;
const MOST_LISTED: usize = 8;

/// Text that stays text in an element or an attribute, of HTML and of XML alike.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            // XML forbids the first two, and the others would reverse the numbers that follow.
            '\u{fffe}' | '\u{ffff}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                escaped.push(' ')
            }
            control if control.is_control() => escaped.push(' '),
            other => escaped.push(other),
        }
    }
    escaped
}

/// Cuts out the middle, since long ids tend to differ at their ends.
pub fn shorten(text: &str, most: usize) -> String {
    let count = text.chars().count();
    if count <= most {
        return text.to_owned();
    }
    let (head, tail) = (text.chars().take(most / 2), text.chars().skip(count - (most - 1) / 2));
    head.chain(['…']).chain(tail).collect()
}

pub fn id(id: &str) -> String {
    shorten(id, ID_CHARACTERS)
}

pub fn place(place: &Place) -> String {
    match place {
        Place::Section { member, at, .. } => format!("member {} at {}", id(member), digits(*at, 3)),
        Place::Node { node } => format!("node {}", id(node)),
    }
}

pub fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The first few of some names, and a count of the rest.
pub fn listed(names: impl IntoIterator<Item = impl Display>) -> String {
    let mut names = names.into_iter();
    let first: Vec<_> =
        names.by_ref().take(MOST_LISTED).map(|name| id(&name.to_string())).collect();
    match names.count() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

/// To `count` significant digits, but never coarser than whole numbers unless it has an exponent.
pub fn digits(value: f64, count: usize) -> String {
    if !value.is_finite() {
        return "too large".to_owned();
    }
    if value == 0.0 {
        return "0".to_owned();
    }
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    let scientific = format!("{value:.*e}", count - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    match exponent.parse::<i32>().unwrap_or(0) {
        exponent @ -4..=6 => {
            trimmed(&format!("{value:.*}", (count as i32 - 1 - exponent).max(0) as usize))
        }
        exponent => format!("{}e{exponent}", trimmed(mantissa)),
    }
}

/// A value on a drawing.
pub fn number(value: f64) -> String {
    digits(value, 4)
}

/// A factor to three decimals, or more if that would round it to its limit of 1.
pub fn factor(value: f64) -> String {
    match (value - 1.0).abs() {
        near if near < 5e-4 && near > 1e-9 => digits(value, 10),
        _ if value.abs() < 1e4 => format!("{value:.3}"),
        _ => number(value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits_and_their_size() {
        let cases = [(1234.56, "1235"), (-0.012345678, "-0.01235"), (99.999, "100"), (-0.0, "0")];
        for (value, text) in cases.into_iter().chain([(123456.7, "123457"), (2.5e9, "2.5e9")]) {
            assert_eq!(number(value), text);
        }
    }

    #[test]
    fn a_factor_that_fails_is_not_rounded_to_one() {
        assert_eq!([0.9999, 1.0, 1.23456].map(factor), ["0.9999", "1.000", "1.235"]);
    }
}
