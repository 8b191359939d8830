//! The worst that one lane can do, along the deck.

use std::borrow::Cow;

use anyhow::Result;
use spandrel_frame::Interval;
use spandrel_search::line::{Line, SAME_VALUE};
use spandrel_search::train::{Direction, Placed, Running, Stand};
use spandrel_search::{Ceiling, Extreme, Extremes};

use super::placement::{Moving, Patch, Placement};
use super::role::{Factors, Role};
use super::strip::{Loading, Strip};
use crate::live::{Alternative, Special};
use crate::plan::PointLoad;

/// One lane, at one place across the deck. On a frame all its lines are the same.
pub struct Lane<'a> {
    pub axle_line: Cow<'a, Line>,
    pub strip: Strip<'a>,
    /// The special vehicle, if it is in this lane, and its own line.
    pub special: Option<(&'a Special, Cow<'a, Line>)>,
    pub role: &'a Role<'a>,
    pub directions: &'a [Direction],
    pub tolerance: f64,
}

/// The worst of a lane's alternatives, for one extreme.
pub struct Choice<'a> {
    /// As a positive number.
    pub value: f64,
    alternative: &'a Alternative,
    factors: Factors,
    stand: Option<Stand>,
    loading: Loading,
    special: Option<Box<SpecialChoice<'a>>>,
}

struct SpecialChoice<'a> {
    alternative: &'a Alternative,
    factor: f64,
    stand: Stand,
    cleared: Interval,
}

impl Choice<'_> {
    /// With its factors.
    pub fn pressure(&self) -> f64 {
        self.factors.uniform * self.alternative.pressure
    }
}

/// The first of equals stays.
fn beats(value: f64, best: &Option<Choice>) -> bool {
    value > best.as_ref().map_or(0.0, |own| own.value * (1.0 + SAME_VALUE))
}

fn size(stand: &Option<Stand>) -> f64 {
    stand.as_ref().map_or(0.0, |own| own.value.abs())
}

impl<'a> Lane<'a> {
    /// For both extremes. There is none where the lane can do nothing.
    pub fn both(&self, alternatives: &'a [Alternative]) -> Result<Extremes<Option<Choice<'a>>>> {
        // A lone vehicle can be searched for both signs at once.
        let ([alternative @ Alternative { vehicle: Some(vehicle), piers_only: false, .. }], None) =
            (alternatives, &self.special)
        else {
            return Ok(Extremes {
                max: self.worst(alternatives, Extreme::Max, None)?,
                min: self.worst(alternatives, Extreme::Min, None)?,
            });
        };
        self.with_stands(alternative, vehicle.extremes(&self.axle_line, self.directions))
    }

    /// The same for one alternative, whose vehicle has been searched.
    pub fn with_stands(
        &self,
        alternative: &'a Alternative,
        mut stands: Extremes<Option<Stand>>,
    ) -> Result<Extremes<Option<Choice<'a>>>> {
        let mut best = Extremes::from_fn(|_| None);
        for extreme in Extreme::BOTH {
            if let Some(factors) = self.role.factors(alternative, extreme) {
                self.offer(
                    (alternative, factors),
                    stands[extreme].take(),
                    extreme,
                    &mut best[extreme],
                )?;
            }
        }
        Ok(best)
    }

    /// A `ceiling` of the axles' line, times the sign sought, spares most of the search.
    pub fn worst(
        &self,
        alternatives: &'a [Alternative],
        extreme: Extreme,
        ceiling: Option<&Ceiling>,
    ) -> Result<Option<Choice<'a>>> {
        let mut best = None;
        for alternative in alternatives {
            let Some(factors) = self.role.factors(alternative, extreme) else { continue };
            if let Some((train, ceiling)) =
                alternative.vehicle.as_ref().and_then(|own| own.as_train()).zip(ceiling)
            {
                let loading = self.loading((alternative, factors), extreme)?;
                let enough = (best.as_ref().map_or(0.0, |own: &Choice| own.value) - loading.value)
                    .max(0.0)
                    / factors.concentrated;
                let stand = train.extreme_under(
                    (&self.axle_line, ceiling),
                    extreme.sign(),
                    self.directions,
                    enough,
                );
                self.offer((alternative, factors), stand, extreme, &mut best)?;
                continue;
            }
            let stand = self.stand(alternative, &self.axle_line, extreme);
            match &self.special {
                None => self.offer((alternative, factors), stand, extreme, &mut best)?,
                Some((special, line)) => self.offer_special(
                    (alternative, factors),
                    size(&stand),
                    (special, line),
                    extreme,
                    &mut best,
                )?,
            }
        }
        Ok(best)
    }

    fn stand(&self, alternative: &Alternative, line: &Line, extreme: Extreme) -> Option<Stand> {
        alternative.vehicle.as_ref()?.extreme(line, extreme.sign(), self.directions)
    }

    /// The worst of an alternative's loads that are spread across the strip.
    fn loading(&self, own: (&Alternative, Factors), extreme: Extreme) -> Result<Loading> {
        let mut loading = Loading::default();
        if own.0.is_spread() {
            self.strip.for_each_loading(own, extreme, true, |next| {
                if next.value > loading.value * (1.0 + SAME_VALUE) {
                    loading = next;
                }
            })?;
        }
        Ok(loading)
    }

    fn offer(
        &self,
        own: (&'a Alternative, Factors),
        stand: Option<Stand>,
        extreme: Extreme,
        best: &mut Option<Choice<'a>>,
    ) -> Result<()> {
        let ((alternative, factors), loading) = (own, self.loading(own, extreme)?);
        let value = factors.concentrated * size(&stand) + loading.value;
        if beats(value, best) {
            *best = Some(Choice { value, alternative, factors, stand, loading, special: None });
        }
        Ok(())
    }

    /// `alone` is what the lane's own vehicle does by itself.
    fn offer_special(
        &self,
        own: (&'a Alternative, Factors),
        alone: f64,
        (special, line): (&'a Special, &Line),
        extreme: Extreme,
        best: &mut Option<Choice<'a>>,
    ) -> Result<()> {
        let ((alternative, factors), mut loadings) = (own, Vec::new());
        self.strip.for_each_loading(own, extreme, false, |loading| loadings.push(loading))?;
        loadings.sort_by(|one, other| other.value.total_cmp(&one.value));
        let other = alternative.vehicle.as_ref().map(|vehicle| Running {
            vehicle,
            line: &self.axle_line,
            factor: factors.concentrated,
        });
        for heavy in &special.alternatives {
            let Some((vehicle, own)) =
                heavy.vehicle.as_ref().zip(self.role.factors(heavy, extreme))
            else {
                continue;
            };
            let factor = own.concentrated;
            // Neither vehicle does more for having the other in its way.
            let most =
                factor * size(&self.stand(heavy, line, extreme)) + factors.concentrated * alone;
            for &loading in &loadings {
                if !beats(loading.value + most, best) {
                    break;
                }
                let lane = (&self.strip.lane_line(extreme, loading), special.clear);
                let found = Running { vehicle, line, factor }.escorted(
                    other,
                    lane,
                    extreme.sign(),
                    self.directions,
                );
                let value = loading.value + found.as_ref().map_or(0.0, |own| own.stand.value.abs());
                if beats(value, best) {
                    let stand = found.as_ref().and_then(|own| own.other.clone());
                    let special = found.map(|own| {
                        Box::new(SpecialChoice {
                            alternative: heavy,
                            factor,
                            stand: own.stand,
                            cleared: own.cleared,
                        })
                    });
                    *best = Some(Choice { value, alternative, factors, stand, loading, special });
                }
            }
        }
        Ok(())
    }

    /// All of it but its pressure on a surface.
    pub fn placement(&self, choice: &Choice, extreme: Extreme) -> Placement {
        let Choice { alternative, factors, stand, loading, special, .. } = choice;
        let points = self.strip.points(alternative, extreme, *loading);
        let mut placement = Placement {
            points: points.iter().map(|peak| PointLoad(peak.x, loading.point, peak.side)).collect(),
            lane: loading.lane,
            loaded: self.strip.loaded(extreme, *loading),
            ..self.standing(
                (alternative, factors.concentrated),
                stand.as_ref(),
                &self.axle_line,
                extreme,
            )
        };
        if let Some((own, (_, line))) = special.as_ref().zip(self.special.as_ref()) {
            let outside = [
                Interval::new(f64::MIN, own.cleared.start),
                Interval::new(own.cleared.end, f64::MAX),
            ];
            placement.loaded = self.overlaps(&placement.loaded, &outside);
            placement.special = Some(Box::new(self.standing(
                (own.alternative, own.factor),
                Some(&own.stand),
                line,
                extreme,
            )));
        }
        placement
    }

    fn overlaps(&self, some: &[Interval], others: &[Interval]) -> Vec<Interval> {
        let pairs = some.iter().flat_map(|one| others.iter().map(move |other| (one, other)));
        let shared = pairs
            .map(|(one, other)| Interval::new(one.start.max(other.start), one.end.min(other.end)));
        shared.filter(|own| own.length() > self.tolerance).collect()
    }

    /// An alternative's vehicle alone.
    fn standing(
        &self,
        (alternative, factor): (&Alternative, f64),
        stand: Option<&Stand>,
        line: &Line,
        extreme: Extreme,
    ) -> Placement {
        let mut placement =
            Placement { alternative: alternative.name.clone(), ..Placement::default() };
        let Some((stand, vehicle)) = stand.zip(alternative.vehicle.as_ref()) else {
            return placement;
        };
        placement.direction = Some(stand.direction);
        placement.axles.reserve_exact(stand.axles.len());
        for placed in vehicle.placed(stand) {
            match placed {
                // Adding and taking away gaps leaves an axle on the deck's start a hair off it.
                Placed::Axle(x, load, side) => placement.axles.push(PointLoad(
                    if x.abs() <= self.tolerance { 0.0 } else { x },
                    factor * load,
                    side,
                )),
                Placed::Patch(own, load) if own.length() > self.tolerance => {
                    placement.patches.push(Patch(own.start, own.end, factor * load))
                }
                Placed::Patch(..) => {}
            }
        }
        if vehicle.drops_relieving {
            let whole = Moving {
                axles: placement.axles.clone(),
                patches: std::mem::take(&mut placement.patches),
            };
            for PointLoad(x, load, side) in &mut placement.axles {
                if extreme.sign() * line.values_near(*x, self.tolerance)[*side as usize] < 0.0 {
                    *load = 0.0;
                }
            }
            for &Patch(start, end, load) in &whole.patches {
                let adverse = self
                    .overlaps(&line.lengths_of_sign(extreme.sign()), &[Interval::new(start, end)]);
                placement.patches.extend(adverse.iter().map(|own| Patch(own.start, own.end, load)));
            }
            placement.before_dropping = Some(whole);
        }
        placement
    }
}
