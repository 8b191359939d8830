//! The digits of a `tidy` number, found without a search for the shortest. A large table spends most of its time here.

use crate::number::{shortest, tidy};

/// From 1e-4 to 1e18.
const POWERS: [f64; 23] = [
    1e-4, 1e-3, 1e-2, 1e-1, 1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12,
    1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
];
const ZEROS: u128 = u128::from_le_bytes([b'0'; 16]);

fn power(exponent: i32) -> f64 {
    POWERS[(exponent + 4) as usize]
}

/// The eight digits of a number, a byte each, from the lowest byte up. Each step halves every group at once.
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 5243) >> 19) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

/// Appends the `shortest` text of the finite `value`, made `tidy`.
pub fn push_tidy(value: f64, bytes: &mut Vec<u8>) {
    let size = value.abs();
    let mut in_general =
        || bytes.extend_from_slice(shortest(tidy(value), &mut zmij::Buffer::new()).as_bytes());
    if !(1.25e-4..1e14).contains(&size) {
        return in_general();
    }
    // 1233/4096 is log10(2), so this is the decimal exponent or one less.
    let estimate = (((size.to_bits() >> 52) as i32 - 1023) * 1233) >> 12;
    let exponent = estimate + i32::from(size >= power(estimate + 1));
    let whole = 10 * (size * power(14 - exponent) + 0.5) as i64 as u64;
    if whole >= 10u64.pow(16) {
        return in_general();
    }
    let digits = u128::from(eight_digits(whole / 100_000_000))
        | (u128::from(eight_digits(whole % 100_000_000)) << 64);
    let (count, start, sign) =
        (16 - digits.leading_zeros() as usize / 8, bytes.len(), usize::from(value < 0.0));
    bytes.extend_from_slice(b"-0000000000000000000000000000000");
    let text = &mut bytes[start + sign..];
    let length = if exponent >= 0 {
        let point = exponent as usize + 1;
        text[..16].copy_from_slice(&(digits | ZEROS).to_le_bytes());
        text[point] = b'.';
        text[point + 1..][..16].copy_from_slice(&((digits >> (8 * point)) | ZEROS).to_le_bytes());
        if count > point { count + 1 } else { point }
    } else {
        let first = (1 - exponent) as usize;
        text[..2].copy_from_slice(b"0.");
        text[first..][..16].copy_from_slice(&(digits | ZEROS).to_le_bytes());
        first + count
    };
    bytes.truncate(start + sign + length);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_size_is_spelled_as_the_general_routine_does() {
        let edges = [
            1.0,
            1.0 - f64::EPSILON,
            1.0 + f64::EPSILON,
            1.0 - 4e-16,
            1.0 - 6e-16,
            1.25,
            0.1 + 0.2,
            0.0,
        ];
        let scattered = (1..2000).map(|own| (f64::from(own) * 0.618_033_988_749_894_9).fract());
        let leading =
            edges.into_iter().chain(scattered.flat_map(|own| [own, (own * 1e4).round() / 1e3]));
        for value in
            leading.flat_map(|own| (-7..18).map(move |exponent| own * 10f64.powi(exponent)))
        {
            for value in [value, -value] {
                let mut bytes = b"x".to_vec();
                push_tidy(value, &mut bytes);
                assert_eq!(
                    str::from_utf8(&bytes[1..]),
                    Ok(shortest(tidy(value), &mut zmij::Buffer::new())),
                    "{value:e}"
                );
            }
        }
    }
}
