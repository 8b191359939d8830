//! The forces within a member, from those at its ends and the loads between.

use super::plane::{Plane, Six};
use super::span_load::{Resultant, SpanLoad, resultant_before};

/// A load within this fraction of the length from a station is on it.
pub const SAME_POINT: f64 = 1e-10;

/// A function of the distance x along a member.
#[derive(Clone, Copy, Debug)]
pub struct Straight {
    pub at_start: f64,
    pub slope: f64,
}

impl Plane<'_> {
    pub fn section_forces(&self, end_forces: &Six, loads: &[SpanLoad], at: f64) -> [f64; 3] {
        let (x, near) = (at * self.length, SAME_POINT * self.length);
        let total = || resultant_before(loads, f64::INFINITY, self.length);
        if at == 1.0 {
            let (all, before) = (total(), resultant_before(loads, x - near, x));
            return [
                end_forces[3] + (all.along - before.along),
                -end_forces[4] - (all.across - before.across),
                end_forces[5] - (all.moment - before.moment),
            ];
        }
        let Resultant { along, across, moment } = resultant_before(loads, x + near, x);
        let simple = moment - at * total().moment;
        [
            -end_forces[0] - along,
            end_forces[1] + across,
            simple - end_forces[2] * (1.0 - at) + end_forces[5] * at,
        ]
    }

    pub(crate) fn imbalance(&self, end_forces: &Six, loads: &[SpanLoad]) -> [f64; 3] {
        let load = resultant_before(loads, f64::INFINITY, self.length);
        [
            end_forces[0] + end_forces[3] + load.along,
            end_forces[1] + end_forces[4] + load.across,
            end_forces[1] * self.length + load.moment - end_forces[2] - end_forces[5],
        ]
    }
}
