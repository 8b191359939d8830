//! Numbers as people write them, and as we print them.

use anyhow::{Result, bail, ensure};

const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// What a file is known to part whole numbers from fractions with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
    /// JSON or comma-separated text: a point is decimal, but a comma may be either.
    LikelyPoint,
    Unknown,
}

/// Replaces the look-alikes that word processors put in place of signs, blanks and quotes.
pub fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.trim().to_owned();
    }
    let ascii = |c| match c {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        '\u{2032}' | '\u{2019}' => '\'',
        '\u{2033}' | '\u{201d}' => '"',
        other => other,
    };
    // Unlike a plain blank, which may part a list, these can only part thousands.
    let parts_thousands = |at: usize, c: char| {
        matches!(c, '\u{a0}' | '\u{2009}' | '\u{202f}')
            && text[..at].ends_with(|c: char| c.is_ascii_digit())
            && text[at + c.len_utf8()..].bytes().take_while(u8::is_ascii_digit).count() == 3
    };
    let kept = text.char_indices().filter(|&(at, c)| !parts_thousands(at, c));
    kept.map(|(_, c)| ascii(c)).collect::<String>().trim().to_owned()
}

/// Splits plain text into the number that it starts with, which may be empty, and the rest.
pub fn split_leading(text: &str) -> (&str, &str) {
    let bytes = text.as_bytes();
    let digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let signed = |at: usize| usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let mut end = signed(0);
    while digit(end) || matches!(bytes.get(end), Some(b'.' | b',')) {
        end += 1;
    }
    if !bytes[..end].iter().any(u8::is_ascii_digit) {
        return ("", text);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) && digit(end + 1 + signed(end + 1)) {
        end += 1 + signed(end + 1);
        while digit(end) {
            end += 1;
        }
    }
    text.split_at(end)
}

/// Whether `whole` is digits in groups of three, parted by `separator`.
pub fn is_grouped(whole: &str, separator: char) -> bool {
    if whole.len() < "1,000".len() {
        return false;
    }
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.trim_start_matches(['+', '-']).split(separator);
    let first = groups.next().unwrap_or_default();
    whole.contains(separator)
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// The value of `text` if `decimal` is the decimal mark and `thousands` parts the groups.
fn reading(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let has = |text: &str, mark: char| text.bytes().any(|byte| char::from(byte) == mark);
    if !has(text, ',') && !has(text, thousands) {
        return text.parse().ok();
    }
    let (whole, fraction) = text
        .split_at(text.bytes().position(|byte| char::from(byte) == decimal).unwrap_or(text.len()));
    let fits =
        !has(fraction, thousands) && (!has(whole, thousands) || is_grouped(whole, thousands));
    fits.then(|| (whole.replace(thousands, "") + &fraction.replace(decimal, ".")).parse().ok())?
}

/// The mark that the number `text` proves its file to use, if it can be read one way only.
pub fn mark_shown(text: &str) -> Option<DecimalMark> {
    match (reading(text, '.', ','), reading(text, ',', '.')) {
        (Some(_), None) => Some(DecimalMark::Point),
        (None, Some(_)) => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// Reads what `split_leading` found, refusing to guess between two readings.
pub fn parse(text: &str, mark: DecimalMark) -> Result<f64> {
    let is_point = matches!(mark, DecimalMark::Point | DecimalMark::LikelyPoint);
    let point = reading(text, '.', ',');
    // Where a point is likely decimal, a number with no comma has that reading alone.
    let is_settled = is_point && point.is_some() && !text.contains(',');
    let comma = if is_settled { None } else { reading(text, ',', '.') };
    let value = match (point, comma, mark) {
        (None, None, _) => bail!("`{text}` is not a number"),
        (Some(value), None, _) | (None, Some(value), _) => value,
        (Some(point), Some(comma), _) if point == comma => point,
        (Some(point), _, DecimalMark::Point) => point,
        (_, Some(comma), DecimalMark::Comma) if text.contains(',') => comma,
        (Some(point), Some(comma), _) => bail!(
            "`{text}` is ambiguous: it may be {point} or {comma}; leave out the thousands \
             separator, or add a zero to the decimals"
        ),
    };
    ensure!(value.is_finite(), "`{text}` is too large a number");
    Ok(value)
}

/// Refuses the value of `key` unless it is positive, and large enough to divide by.
pub fn positive(key: &str, value: f64) -> Result<f64> {
    ensure!(value > 0.0, "`{key}` must be positive, not {}", brief(value));
    ensure!(value >= 1e-50, "`{key}` is too small: the limit is 1e-50");
    Ok(value)
}

pub fn not_negative(key: &str, value: f64) -> Result<f64> {
    ensure!(value >= 0.0, "`{key}` may not be negative, but is {}", brief(value));
    Ok(value)
}

/// Rounds to `digits` significant digits, or leaves a value too far from 1 to round exactly.
#[inline]
pub fn round_to_digits(value: f64, digits: i32) -> f64 {
    let binary_exponent = ((value.to_bits() >> 52) & 0x7ff) as i32 - 1023;
    // 1233/4096 is log10(2), so this is the decimal exponent or one less.
    let exponent = (binary_exponent * 1233) >> 12;
    let rounded = |shift: i32| {
        let power = *POWERS_OF_TEN.get(shift.unsigned_abs() as usize)?;
        let scaled = if shift >= 0 { value * power } else { value / power };
        let whole = (scaled + 0.5f64.copysign(scaled)) as i64 as f64;
        let fits = whole.abs() <= POWERS_OF_TEN[digits as usize];
        fits.then_some(if shift >= 0 { whole / power } else { whole * power })
    };
    rounded(digits - 1 - exponent).or_else(|| rounded(digits - 2 - exponent)).unwrap_or(value)
}

/// Drops the last bits, so that `0.1 + 0.2` is `0.3`.
#[inline]
pub fn tidy(value: f64) -> f64 {
    round_to_digits(value, 15)
}

/// The shortest text that reads back as the finite `value`.
#[inline]
pub fn shortest(value: f64, buffer: &mut zmij::Buffer) -> &str {
    if value == 0.0 {
        return "0";
    }
    let text = buffer.format_finite(value);
    text.strip_suffix(".0").unwrap_or(text)
}

/// A value to six significant digits, for a message or a label.
pub fn brief(value: f64) -> String {
    match format!("{value:.5e}").parse::<f64>() {
        Ok(rounded) if rounded.is_finite() => {
            shortest(rounded, &mut zmij::Buffer::new()).to_owned()
        }
        _ => "a number too large to hold".to_owned(),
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
pub fn label(value: f64) -> String {
    digits(value, 4)
}

/// A factor to three decimals, or more if that would round it to its limit of 1.
pub fn factor(value: f64) -> String {
    match (value - 1.0).abs() {
        near if near < 5e-4 && near > 1e-9 => digits(value, 10),
        _ if value.abs() < 1e4 => format!("{value:.3}"),
        _ => label(value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_with_one_reading_is_read_in_any_file() {
        for (text, value) in
            [("1,5", 1.5), ("1,250,000", 1.25e6), ("1.250,5", 1250.5), ("0,250", 0.25)]
        {
            assert_eq!(parse(text, DecimalMark::Unknown).unwrap(), value, "{text}");
        }
    }

    #[test]
    fn a_number_with_two_readings_needs_the_file_to_tell() {
        assert!(parse("1,250", DecimalMark::LikelyPoint).is_err());
        assert!(parse("1.250", DecimalMark::Unknown).is_err());
        assert!(parse("1.250", DecimalMark::Comma).is_err());
        assert_eq!(parse("1,250", DecimalMark::Comma).unwrap(), 1.25);
        assert_eq!(parse("1,250", DecimalMark::Point).unwrap(), 1250.0);
        assert_eq!(parse("1.250", DecimalMark::LikelyPoint).unwrap(), 1.25);
    }

    #[test]
    fn rounding_keeps_the_digits_asked_for() {
        assert_eq!(tidy(0.1 + 0.2), 0.3);
        assert_eq!(round_to_digits(-123456.0, 3), -123000.0);
        assert_eq!(round_to_digits(0.00099996, 4), 0.001);
        assert_eq!(tidy(1.5e-300), 1.5e-300);
    }

    #[test]
    fn numbers_keep_their_digits_and_their_size() {
        let cases = [(1234.56, "1235"), (-0.012345678, "-0.01235"), (99.999, "100"), (-0.0, "0")];
        for (value, text) in cases.into_iter().chain([(123456.7, "123457"), (2.5e9, "2.5e9")]) {
            assert_eq!(label(value), text);
        }
    }

    #[test]
    fn a_factor_that_fails_is_not_rounded_to_one() {
        assert_eq!([0.9999, 1.0, 1.23456].map(factor), ["0.9999", "1.000", "1.235"]);
    }
}
