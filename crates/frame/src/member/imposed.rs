//! What strains and tendons do at a section: they deform it, and stress it beyond its N and M.

use anyhow::{Result, bail, ensure};

use super::plane::Plane;
use super::span_load::SpanLoad;
use super::statics::SAME_POINT;
use super::strain::{FreeStrain, is_plain, plain_strain};
use super::tendon::Datum;
use crate::Effect;
use crate::section::{Compliance, Makeup, SIZES};

/// A stress under this share of the terms that make it is rounding error.
const NOISE: f64 = 1e-8;

/// The stretch, curvature and shear strain that a section takes on where nothing restrains it.
#[derive(Clone, Copy, Default)]
pub(super) struct Deformation {
    pub stretch: f64,
    pub curvature: f64,
    pub shear: f64,
}

/// What tendons put on the section that they pass through.
#[derive(Clone, Copy, Default)]
struct Primary {
    axial: f64,
    shear: f64,
    moment: f64,
}

/// Of the tendons that pass `probe`, at `x`, about the centroid of `makeup`.
fn primary(loads: &[SpanLoad], x: f64, probe: f64, makeup: Option<Makeup>) -> Primary {
    let mut total = Primary::default();
    let centroid = makeup.map_or(0.0, |own| own.figure().centroid);
    for load in loads {
        if let SpanLoad::Tendon(piece) = load
            && (piece.start..piece.end).contains(&probe)
        {
            let (force, datum) =
                (piece.force_at(x), makeup.map_or(0.0, |own| piece.datum.level(&own)));
            total.axial -= force;
            total.shear += force * piece.slope_at(x);
            total.moment += force * (piece.height_at(x) + (datum - centroid));
        }
    }
    total
}

impl Plane<'_> {
    /// At fraction `t`, where the section gives by `compliance`.
    pub(super) fn imposed_deformation(
        &self,
        loads: &[SpanLoad],
        t: f64,
        compliance: Compliance,
    ) -> Deformation {
        let (cut, x) = (self.section.cut(t), t * self.length);
        let makeup = cut.makeup();
        let (stretch, curvature) = match makeup.filter(|own| !is_plain(own, loads)) {
            Some(makeup) => FreeStrain::new(cut, makeup, loads).plane(&makeup),
            None => plain_strain(&cut, loads),
        };
        let tendons = primary(loads, x, x, makeup);
        // Where members do not carry N, they stretch freely and that moves nothing.
        let stretches = self.structure.carries(Effect::N) && !self.section.is_lateral();
        Deformation {
            stretch: if stretches { stretch + tendons.axial * compliance.along } else { 0.0 },
            curvature: curvature + tendons.moment * compliance.bending,
            shear: tendons.shear * compliance.shear,
        }
    }

    /// What they add to an effect at station `at`, beside the `of_forces` that its weights give.
    pub(crate) fn with_imposed(
        &self,
        effect: Effect,
        loads: &[SpanLoad],
        at: f64,
        of_forces: f64,
    ) -> f64 {
        let (cut, x) = (self.section.cut(self.section.beside(at)), at * self.length);
        let probe = x + self.length * if at == 1.0 { -SAME_POINT } else { SAME_POINT };
        let (makeup, tendons) = (cut.makeup(), |makeup| primary(loads, x, probe, makeup));
        match effect {
            Effect::PrimaryN => return tendons(makeup).axial,
            Effect::PrimaryV => return tendons(makeup).shear,
            Effect::PrimaryM | Effect::TotalM => return of_forces + tendons(makeup).moment,
            _ => {}
        }
        let Some((makeup, fibre)) =
            makeup.and_then(|own| Some((own, own.for_stress().fibre(effect)?)))
        else {
            return of_forces;
        };
        let taken = makeup.for_stress();
        let (figure, tendons) = (taken.figure(), tendons(Some(taken)));
        let lever = fibre.height - figure.centroid;
        let mut terms =
            [tendons.axial / figure.area, -tendons.moment * lever / figure.inertia, 0.0, 0.0, 0.0];
        if !is_plain(&makeup, loads) {
            let strain = FreeStrain::new(cut, makeup, loads);
            let (stretch, curvature) = strain.plane(&taken);
            terms[2..].copy_from_slice(
                &[stretch, -curvature * lever, -strain.of(fibre)].map(|own| makeup.modulus * own),
            );
        }
        let (sum, size) =
            (terms.iter().sum::<f64>(), terms.iter().map(|own| own.abs()).sum::<f64>());
        of_forces + if sum.abs() > NOISE * size { fibre.ratio * sum } else { 0.0 }
    }

    /// Refuses an imposed load that needs something of the section which that lacks.
    pub(crate) fn check_imposed(&self, load: &SpanLoad) -> Result<()> {
        let knots = self.section.knots().windows(2);
        for t in knots
            .flat_map(|ends| [1e-6, 0.5, 1.0 - 1e-6].map(|u| ends[0] + u * (ends[1] - ends[0])))
        {
            let (cut, name) = (self.section.cut(t), &self.section.run_at(t).name);
            let is_heat =
                matches!(load, SpanLoad::Temperature { .. } | SpanLoad::TemperatureProfile { .. });
            ensure!(!is_heat || cut.alpha().is_some(), "section `{name}` has no `alpha`");
            match (load, cut.makeup()) {
                (SpanLoad::TemperatureProfile { .. }, None) => {
                    bail!("for a `profile`, section `{name}` needs {SIZES}")
                }
                (SpanLoad::TemperatureProfile { .. }, Some(makeup)) => ensure!(
                    cut.properties.is_as_outlined()
                        || FreeStrain::new(cut, makeup, std::slice::from_ref(load))
                            .is_straight_through_girder(),
                    "the `profile` must be straight through the girder of section `{name}`, which is not known by \
                     its outline; on steel, end the list at the slab's underside"
                ),
                (SpanLoad::Tendon(piece), None) => ensure!(
                    piece.datum == Datum::Centroid,
                    "for that `datum`, section `{name}` needs {SIZES}"
                ),
                _ => {}
            }
        }
        Ok(())
    }
}
