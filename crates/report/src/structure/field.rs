//! One effect over a structure: a case's values, or the greatest and least of an envelope.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Result, ensure};
use spandrel_frame::{Effect, Place};
use spandrel_input::Id;

use crate::choice::{By, Picker};

/// A value under this share of its effect's largest is rounding error.
const NOISE: f64 = 1e-10;

/// The greatest and the least; the same for a case.
type Bounds = [f64; 2];

#[derive(Clone, Copy)]
pub struct Sample {
    pub at: f64,
    pub values: Bounds,
    /// Which record it came from, as its reader counts them.
    pub record: usize,
}

/// The samples along one member, by rising `at`.
#[derive(Clone)]
pub struct Trail {
    pub member: Id,
    pub samples: Vec<Sample>,
}

impl Trail {
    /// Whether its samples are close enough for lines between them to mean something.
    pub fn is_joined(&self) -> bool {
        self.samples.len() >= 3
            && self.samples.windows(2).all(|pair| pair[1].at - pair[0].at <= 0.5)
    }

    pub fn size(&self) -> f64 {
        self.samples
            .iter()
            .flat_map(|sample| sample.values)
            .fold(0.0, |most, own| own.abs().max(most))
    }
}

#[derive(Clone, Default)]
pub struct Field {
    pub trails: Vec<Trail>,
    /// At nodes and links.
    pub spots: Vec<(Place, Sample)>,
}

#[derive(Clone)]
pub struct Extreme {
    pub value: f64,
    /// Its `x` is not kept.
    pub place: Place,
    pub record: usize,
}

impl Extreme {
    /// Whether it is beyond `other` on a side, 0 for the greatest, by more than rounding.
    pub fn beats(&self, other: &Extreme, side: usize) -> bool {
        beats(self.value, other.value, side)
    }
}

fn beats(value: f64, other: f64, side: usize) -> bool {
    [1.0, -1.0][side] * (value - other) > 1e-9 * other.abs()
}

impl Field {
    pub fn size(&self) -> f64 {
        let at_nodes = self.spots.iter().flat_map(|(_, sample)| sample.values.map(f64::abs));
        self.trails.iter().map(Trail::size).chain(at_nodes).fold(0.0, f64::max)
    }

    pub fn at(&self, place: &Place) -> Option<&Sample> {
        match place {
            Place::Node { .. } | Place::Link { .. } => {
                self.spots.iter().find(|own| own.0 == *place).map(|own| &own.1)
            }
            Place::Section { member, at, .. } => self
                .trails
                .iter()
                .find(|own| own.member == *member)?
                .samples
                .iter()
                .find(|own| (own.at - at).abs() <= 1e-9),
        }
    }

    /// Whether it has a greatest and a least that differ.
    pub fn is_envelope(&self) -> bool {
        self.trails
            .iter()
            .flat_map(|trail| &trail.samples)
            .any(|own| own.values[0] != own.values[1])
    }

    /// The greatest and the least: of equals, the first.
    pub fn extremes(&self) -> Option<[Extreme; 2]> {
        let [greatest, least] = [0, 1].map(|side| {
            let on_members = self.trails.iter().flat_map(|trail| {
                trail.samples.iter().map(move |sample| (Ok(&trail.member), sample))
            });
            let all =
                on_members.chain(self.spots.iter().map(|(place, sample)| (Err(place), sample)));
            let (owner, sample) = all.reduce(|best, next| {
                if beats(next.1.values[side], best.1.values[side], side) { next } else { best }
            })?;
            let place = owner.map_or_else(Place::clone, |id| Place::Section {
                member: id.clone(),
                at: sample.at,
                x: 0.0,
            });
            Some(Extreme { value: sample.values[side], place, record: sample.record })
        });
        Some([greatest?, least?])
    }

    pub fn change(&mut self, change: impl Fn(f64) -> f64) {
        let on_members = self.trails.iter_mut().flat_map(|trail| &mut trail.samples);
        for sample in on_members.chain(self.spots.iter_mut().map(|(_, sample)| sample)) {
            sample.values = sample.values.map(&change);
        }
    }

    pub fn zero_under(&mut self, floor: f64) {
        self.change(|value| if value.abs() <= floor { 0.0 } else { value });
    }

    /// Just the stations of `--at`.
    pub fn at_stations(&self, picker: &mut Picker) -> Field {
        let mut field = self.clone();
        for trail in &mut field.trails {
            trail.samples.retain(|sample| picker.wants_number(By::At, sample.at));
        }
        field
    }
}

/// Where an effect comes on a page: bending first, as a checker looks for it.
pub fn reading_order(effect: Effect) -> usize {
    let order = [Effect::M, Effect::V, Effect::N, Effect::T, Effect::Mh, Effect::Vh];
    order.iter().position(|&own| own == effect).unwrap_or(order.len())
}

/// Each effect of one case, live load or combination.
#[derive(Clone, Default)]
pub struct Fields {
    pub by_effect: BTreeMap<Effect, Field>,
    /// By effect and id, and whether that is a member's or a link's: its position in the field.
    positions: HashMap<(Effect, Id, bool), usize>,
}

impl Fields {
    pub fn add(
        &mut self,
        place: &Place,
        effect: Effect,
        values: Bounds,
        record: usize,
    ) -> Result<()> {
        let field = self.by_effect.entry(effect).or_default();
        let mut position = |id: &Id, is_member, next| {
            *self.positions.entry((effect, id.clone(), is_member)).or_insert(next)
        };
        let earlier = match place {
            Place::Section { member, at, .. } => {
                ensure!((0.0..=1.0).contains(at), "{place} is off its member");
                let index = position(member, true, field.trails.len());
                if index == field.trails.len() {
                    field.trails.push(Trail { member: member.clone(), samples: Vec::new() });
                }
                let samples = &mut field.trails[index].samples;
                let slot = samples.partition_point(|sample| sample.at < at - 1e-9);
                if samples.get(slot).is_none_or(|sample| sample.at > at + 1e-9) {
                    samples.insert(slot, Sample { at: *at, values, record });
                }
                samples[slot].values
            }
            Place::Node { node: id } | Place::Link { member: id } => {
                let index = position(id, matches!(place, Place::Link { .. }), field.spots.len());
                if index == field.spots.len() {
                    field.spots.push((place.clone(), Sample { at: 0.0, values, record }));
                }
                field.spots[index].1.values
            }
        };
        let agrees =
            |side: usize| (earlier[side] - values[side]).abs() <= 1e-9 * (1.0 + values[side].abs());
        ensure!(agrees(0) && agrees(1), "there are two different values of {effect} at {place}");
        Ok(())
    }

    pub fn in_order(&self) -> impl Iterator<Item = (&Effect, &Field)> {
        let mut all: Vec<_> = self.by_effect.iter().collect();
        all.sort_by_key(|(effect, _)| reading_order(**effect));
        all.into_iter()
    }

    /// Whether `add` has been given an effect on a member.
    pub fn has(&self, effect: Effect, member: &Id) -> bool {
        self.positions.contains_key(&(effect, member.clone(), true))
    }

    /// Makes zero what is only rounding error, lest it be drawn to a scale of its own. Forces are
    /// measured against the largest force, or `force` if that is more, and moments likewise over `extent`.
    pub fn drop_noise(&mut self, force: f64, extent: f64) {
        let extent = if extent > 0.0 { extent } else { 1.0 };
        let lever = |effect: &Effect| extent.powi(effect.dimension().length.into());
        let kind = |effect: &Effect| (effect.dimension().force, effect.is_stress());
        let mut largest = HashMap::from([(kind(&Effect::N), force)]);
        for (effect, field) in &self.by_effect {
            let known = largest.entry(kind(effect)).or_default();
            *known = known.max(field.size() / lever(effect));
        }
        for (effect, field) in &mut self.by_effect {
            field.zero_under(NOISE * lever(effect) * largest[&kind(effect)]);
        }
    }

    /// Just the effects, members and nodes that are wanted.
    pub fn narrowed(mut self, picker: &mut Picker) -> Fields {
        self.by_effect.retain(|effect, field| {
            field.trails.retain(|trail| picker.wants_member(&trail.member));
            field.spots.retain(|(place, _)| picker.wants_spot(place));
            picker.wants(By::Effect, effect.name()) && field.trails.len() + field.spots.len() > 0
        });
        Fields { by_effect: self.by_effect, positions: HashMap::new() }
    }
}
