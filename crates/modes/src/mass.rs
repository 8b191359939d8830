//! The mass of a structure, and of the loads that move with it.

use anyhow::{Context, Result, bail, ensure};
use spandrel_frame::Model;
use spandrel_frame::loads::{LoadCase, section_weights, sections_by_weight};
use spandrel_frame::member::{SpanLoad, resultant_before};
use spandrel_frame::values::{add, dot, polynomial};
use spandrel_units::{Dimension, Units, suggest};

use crate::Sum;

/// In m/s².
const GRAVITY: f64 = 9.80665;
/// A downward part this small beside its load is what rounding leaves of a level one.
const LEVEL: f64 = 1e-9;

pub struct Masses {
    pub(crate) joints: Vec<f64>,
    /// For each member, as the `across` of point and distributed loads.
    pub(crate) members: Vec<Vec<SpanLoad>>,
    gravity: f64,
}

/// The mass per length at `x`.
pub(crate) fn density(masses: &[SpanLoad], x: f64) -> f64 {
    let of = |own: &SpanLoad| match own {
        SpanLoad::Distributed { start, end, across, .. } if (start..end).contains(&&x) => {
            polynomial(across, (x - start) / (end - start))
        }
        _ => 0.0,
    };
    masses.iter().map(of).sum()
}

impl Masses {
    /// The sections' weights, and the downward loads of the `sum`.
    pub fn of(model: &Model, sum: &Sum) -> Result<Masses> {
        let mut masses = Masses {
            joints: vec![0.0; model.nodes.len()],
            members: vec![Vec::new(); model.members.len()],
            gravity: GRAVITY * Units::M_KN.factor_to(model.units, Dimension::LENGTH),
        };
        for (member, loads) in section_weights(model)? {
            masses.add_on_member(model, member, loads.iter(), 1.0)?;
        }
        for (case, factor) in &sum.terms {
            masses
                .add_case(model, case, *factor)
                .with_context(|| format!("`--mass`: case `{}`", case.name))?;
        }
        ensure!(
            masses.whole() > 0.0,
            "the model has no mass: give its sections a `weight`, or name downward loads with `--mass`"
        );
        Ok(masses)
    }

    fn add_case(&mut self, model: &Model, case: &LoadCase, factor: f64) -> Result<()> {
        let (present, structure) = (model.present_nodes(), model.structure);
        for joint in &case.joints {
            let (id, weight) =
                (&model.nodes[joint.node].id, -factor * joint.values[structure.vertical()]);
            let forces = &joint.values[..structure.dimensions()];
            ensure!(present[joint.node], "node `{id}` is absent{}", model.when());
            ensure!(
                weight >= -LEVEL * factor.abs() * dot(forces, forces).sqrt(),
                "its load on node `{id}` is upward, and no mass is"
            );
            self.joints[joint.node] += weight.max(0.0) / self.gravity;
        }
        let is_spread = |own: &SpanLoad| matches!(own, SpanLoad::Distributed { .. });
        ensure!(
            case.self_weight.is_some()
                || !case.members.iter().flat_map(|own| &own.loads).any(is_spread),
            "its record has no `self_weight` to say which loads are the sections' own, so they might count twice; run `loads` again"
        );
        let own_weight: foldhash::HashSet<_> = case.self_weight.iter().flatten().collect();
        for loaded in &case.members {
            let loads = loaded
                .loads
                .iter()
                .enumerate()
                .filter(|(index, _)| !own_weight.contains(&[loaded.member, *index]));
            self.add_on_member(model, loaded.member, loads.map(|own| own.1), factor)?;
        }
        Ok(())
    }

    fn add_on_member<'a>(
        &mut self,
        model: &Model,
        member: usize,
        loads: impl Iterator<Item = &'a SpanLoad>,
        factor: f64,
    ) -> Result<()> {
        let (id, upward, scale) =
            (&model.members[member].id, model.element(member).upward(), -factor / self.gravity);
        // A load in space is held as its part in each plane, so those on one length are judged together.
        let mut places: Vec<([f64; 2], Vec<f64>, f64)> = Vec::new();
        for load in loads {
            let shares = if load.lateral().is_some() {
                [0.0, upward.lateral]
            } else {
                [upward.along, upward.across]
            };
            let (place, parts) = match load.lateral().unwrap_or(load) {
                SpanLoad::Point { x, along, across } => {
                    ([*x; 2], [along, across].map(std::slice::from_ref))
                }
                SpanLoad::Distributed { start, end, along, across } => {
                    ([*start, *end], [&along[..], across])
                }
                SpanLoad::FixedEnd { .. } => {
                    bail!("its `fixed-end` load on member `{id}` does not say where its mass is")
                }
                _ => continue,
            };
            let position = places.iter().position(|own| own.0 == place).unwrap_or(places.len());
            places.extend((position == places.len()).then_some((place, Vec::new(), 0.0)));
            let (_, terms, size) = &mut places[position];
            for (part, share) in parts.into_iter().zip(shares) {
                terms.resize(terms.len().max(part.len()), 0.0);
                add(terms, part, share * scale);
                *size += dot(part, part).sqrt() * scale.abs();
            }
        }
        for ([start, end], terms, size) in places {
            let values = [0.0, 0.5, 1.0].map(|u| polynomial(&terms, u));
            ensure!(
                values.iter().all(|&own| own >= -LEVEL * size),
                "its load on member `{id}` is upward, and no mass is"
            );
            if values.iter().any(|&own| own > LEVEL * size) {
                ensure!(
                    !model.members[member].is_absent,
                    "member `{id}` is absent{}",
                    model.when()
                );
                self.members[member].push(match start == end {
                    true => SpanLoad::Point { x: start, along: 0.0, across: values[0] },
                    false => SpanLoad::Distributed { start, end, along: Vec::new(), across: terms },
                });
            }
        }
        Ok(())
    }

    /// With that which stands on supports.
    pub(crate) fn whole(&self) -> f64 {
        let of_member = |own: &Vec<SpanLoad>| resultant_before(own, f64::MAX, f64::MAX).across;
        self.joints.iter().sum::<f64>() + self.members.iter().map(of_member).sum::<f64>()
    }

    /// Sections that weigh nothing, in a model where others do.
    pub fn doubts(model: &Model) -> Option<String> {
        let (weighed, weightless) = sections_by_weight(model);
        (!weighed.is_empty() && !weightless.is_empty()).then(|| {
            format!(
                "for want of a `weight`, no mass comes of section {}",
                suggest::quoted(&weightless, "or")
            )
        })
    }

    pub fn weight(&self) -> f64 {
        self.whole() * self.gravity
    }
}
