//! Sizes past which input is refused, which the manual lists, and the test of any limit.

pub const COLUMNS: usize = 100;
pub const BEAMS: usize = 1_000;
pub const RAILS: usize = 100;
pub const BARS: usize = 500;
pub const SIZES: usize = 20;
pub const LOAD_SETS: usize = 100_000;
pub const LOAD_COLUMNS: usize = 100;

/// Whether `value` passes `limit` by more than rounding, so that units do not decide a check.
pub fn exceeds(value: f64, limit: f64) -> bool {
    value > limit + 1e-9 * limit.abs()
}
