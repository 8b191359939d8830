//! How a member bends and stretches between its ends: strains integrated along it.

use super::imposed::Deformation;
use super::plane::{Basic, Plane, Six};
use super::span_load::{Resultant, SpanLoad, resultant_before};
use crate::section::Compliance;
use crate::values::{Interval, Parts};

/// Integrals from the member's start.
#[derive(Clone, Copy, Default)]
struct Strains {
    stretch: f64,
    curvature: f64,
    /// Of curvature times x, plus the shear strain: the two always act together.
    lever: f64,
}

impl Strains {
    /// The rise at `x` above the tangent at the start.
    fn rise(&self, x: f64) -> f64 {
        x * self.curvature - self.lever
    }
}

impl Plane<'_> {
    /// At fraction `t`, given the basic forces and the `total` of the loads.
    #[inline]
    pub(super) fn strain_at(
        &self,
        (basic, total): (Basic, Resultant),
        loads: &[SpanLoad],
        t: f64,
        compliance: Compliance,
    ) -> Deformation {
        let ([pull, moment_from, moment_to], x) = (basic, t * self.length);
        let (start_shear, before) =
            ((moment_to - moment_from - total.moment) / self.length, resultant_before(loads, x, x));
        let free = match loads.iter().any(SpanLoad::is_imposed) {
            true => self.imposed_deformation(loads, t, compliance),
            false => Deformation::default(),
        };
        Deformation {
            stretch: (pull + total.along - before.along) * compliance.along + free.stretch,
            curvature: (moment_from + start_shear * x + before.moment) * compliance.bending
                + free.curvature,
            shear: (start_shear + before.across) * compliance.shear + free.shear,
        }
    }

    /// When its own ends are at these displacements.
    pub(super) fn basic_under(&self, ends: Six, loads: &[SpanLoad]) -> Basic {
        let (imposed, free) = (self.deformation_of(ends), self.free_deformation(loads));
        self.basic_forces(std::array::from_fn(|index| imposed[index] - free[index]))
    }

    /// Gives `visit` the integrals up to each of the rising `fractions`, and returns those to the end.
    fn strains(
        &self,
        basic: Basic,
        loads: &[SpanLoad],
        fractions: &[f64],
        mut visit: impl FnMut(Strains),
    ) -> Strains {
        let length = self.length;

        let total = resultant_before(loads, f64::INFINITY, length);

        let extents = loads.iter().filter_map(SpanLoad::extent).flat_map(Interval::ends);
        let mut kinks: Vec<f64> =
            extents.map(|x| x / length).filter(|&t| t > 0.0 && t < 1.0).collect();
        kinks.sort_by(f64::total_cmp);
        let mut kinks = kinks.into_iter().peekable();
        let (mut sums, mut reached) = (Strains::default(), 0.0);
        let mut advance = |target: f64| {
            while reached < target {
                let stop = kinks.next_if(|&kink| kink < target).unwrap_or(target);
                self.section.integrate(reached, stop, |t, weight, compliance| {
                    let (x, dx) = (t * length, weight * length);
                    let Deformation { stretch, curvature, shear } =
                        self.strain_at((basic, total), loads, t, compliance);
                    sums.stretch += dx * stretch;
                    sums.curvature += dx * curvature;
                    sums.lever += dx * (curvature * x + shear);
                });
                reached = stop;
            }
            sums
        };
        for &fraction in fractions {
            visit(advance(fraction));
        }
        advance(1.0)
    }

    /// The stretch and end turns under `loads` alone, the member being simply supported.
    pub(super) fn free_deformation(&self, loads: &[SpanLoad]) -> [f64; 3] {
        if loads.is_empty() {
            return [0.0; 3];
        }
        let whole = self.strains([0.0; 3], loads, &[], |_| {});
        [whole.stretch, whole.rise(self.length) / self.length, whole.lever / self.length]
    }

    /// The displacements along and across the member at the rising `fractions`.
    pub fn displacements(&self, ends: Six, loads: &[SpanLoad], fractions: &[f64]) -> Vec<Parts> {
        let ends = self.after_slips(ends, loads);
        if fractions.iter().all(|&t| t == 0.0 || t == 1.0) {
            let at_end = |&t: &f64| if t == 0.0 { &ends[..] } else { &ends[3..] };
            return fractions
                .iter()
                .map(at_end)
                .map(|end| Parts { along: end[0], across: end[1], lateral: 0.0 })
                .collect();
        }
        let basic = self.basic_under(ends, loads);
        let mut stations = Vec::with_capacity(fractions.len());
        let whole = self.strains(basic, loads, fractions, |strains| stations.push(strains));
        let off_chord = |(&t, strains): (&f64, Strains)| {
            let chord = |first: usize| ends[first] * (1.0 - t) + ends[first + 3] * t;
            let across = strains.rise(t * self.length) - t * whole.rise(self.length);
            Parts {
                along: chord(0) + (strains.stretch - t * whole.stretch),
                across: chord(1) + across,
                lateral: 0.0,
            }
        };
        fractions.iter().zip(stations).map(off_chord).collect()
    }
}
