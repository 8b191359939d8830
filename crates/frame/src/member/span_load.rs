//! Loads between a member's ends, in its own axes, and their statics.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::tendon::TendonPiece;
use crate::values::{Ends, Interval, Parts};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SpanLoad {
    Point {
        x: f64,
        along: f64,
        across: f64,
    },
    /// Anticlockwise.
    Moment {
        x: f64,
        moment: f64,
    },
    /// Per length, as coefficients of 1, u, u², ..., where u runs from 0 at `start` to 1 at `end`.
    Distributed {
        start: f64,
        end: f64,
        along: Vec<f64>,
        across: Vec<f64>,
    },
    Temperature {
        change: f64,
        gradient: f64,
    },
    /// Degrees at depths from the top: straight between, and the last held below.
    TemperatureProfile {
        profile: Vec<[f64; 2]>,
    },
    Strain {
        strain: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        part: Option<Part>,
    },
    Tendon(TendonPiece),
    /// The forces of two clamps, under a load that is otherwise unknown.
    FixedEnd {
        forces: Ends,
    },
    /// In a space frame, any of those in the second plane of bending: along local y, and with a torque for `along`.
    Lateral(Box<SpanLoad>),
}

/// Of a composite section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Girder,
    Slab,
}

impl Part {
    pub const BOTH: [Part; 2] = [Part::Girder, Part::Slab];

    pub fn name(self) -> &'static str {
        ["girder", "slab"][self as usize]
    }
}

impl SpanLoad {
    /// A force in member axes, as a load in each plane that it has a part in.
    pub fn point(
        x: f64,
        Parts { along, across, lateral }: Parts,
    ) -> impl Iterator<Item = SpanLoad> {
        let beside =
            (lateral != 0.0).then(|| SpanLoad::Point { x, along: 0.0, across: lateral }.sideways());
        [SpanLoad::Point { x, along, across }].into_iter().chain(beside)
    }

    /// What each end of a simple span takes of its force along, and of its force across.
    pub(crate) fn by_lever_rule(&self, length: f64) -> [[f64; 2]; 2] {
        let mut turned = self.clone();
        match &mut turned {
            SpanLoad::Point { along, across, .. } => std::mem::swap(along, across),
            SpanLoad::Distributed { along, across, .. } => std::mem::swap(along, across),
            _ => {}
        }
        [&turned, self].map(|own| {
            let total = resultant_before(std::slice::from_ref(own), f64::INFINITY, length);
            [total.moment / length, total.across - total.moment / length]
        })
    }

    pub fn sideways(self) -> SpanLoad {
        SpanLoad::Lateral(Box::new(self))
    }

    pub fn lateral(&self) -> Option<&SpanLoad> {
        if let SpanLoad::Lateral(own) = self { Some(own) } else { None }
    }

    /// Whether it strains its member, rather than pushes it.
    pub fn is_imposed(&self) -> bool {
        matches!(self, SpanLoad::Temperature { .. }) || self.is_new()
    }

    /// Whether version 1 of the formats lacks it.
    pub(crate) fn is_new(&self) -> bool {
        matches!(
            self,
            SpanLoad::TemperatureProfile { .. } | SpanLoad::Strain { .. } | SpanLoad::Tendon(_)
        )
    }

    /// Whether it stretches or twists its member. A strain does neither to one that does not `stretch`.
    pub(crate) fn acts_along(&self, stretches: bool) -> bool {
        match self {
            SpanLoad::Point { along, .. } => *along != 0.0,
            SpanLoad::Distributed { along, .. } => along.iter().any(|&term| term != 0.0),
            SpanLoad::Temperature { change, .. } => stretches && *change != 0.0,
            SpanLoad::TemperatureProfile { .. } | SpanLoad::Strain { .. } | SpanLoad::Tendon(_) => {
                stretches
            }
            SpanLoad::FixedEnd { forces } => forces[0] != 0.0 || forces[forces.len() / 2] != 0.0,
            SpanLoad::Moment { .. } | SpanLoad::Lateral(_) => false,
        }
    }

    /// Where it starts and stops.
    pub fn extent(&self) -> Option<Interval> {
        match *self {
            SpanLoad::Point { x, .. } | SpanLoad::Moment { x, .. } => Some(Interval::new(x, x)),
            SpanLoad::Distributed { start, end, .. } => Some(Interval { start, end }),
            SpanLoad::Tendon(TendonPiece { start, end, .. }) => Some(Interval { start, end }),
            SpanLoad::Lateral(ref own) => own.extent(),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Resultant {
    pub along: f64,
    pub across: f64,
    /// Sagging, about the cut.
    pub moment: f64,
}

/// The loads on the member up to a cut at `cut`. Concentrated ones count if they stand before `reach`,
/// which settles the side of one that stands on the cut.
#[inline]
pub fn resultant_before(loads: &[SpanLoad], reach: f64, cut: f64) -> Resultant {
    let mut total = Resultant::default();
    for load in loads {
        match *load {
            SpanLoad::Point { x, along, across } if x <= reach => {
                total.along += along;
                total.across += across;
                total.moment += across * (cut - x);
            }
            SpanLoad::Moment { x, moment } if x <= reach => total.moment -= moment,
            SpanLoad::Distributed { start, end, ref along, ref across } if start < cut => {
                let (width, u) = (end - start, ((cut - start) / (end - start)).min(1.0));
                let force = width * integral(across, u, 0);
                total.along += width * integral(along, u, 0);
                total.across += force;
                total.moment += force * (cut - start) - width * width * integral(across, u, 1);
            }
            _ => {}
        }
    }
    total
}

/// The integral from 0 to `u` of a polynomial times u to the power `lever`.
#[inline]
fn integral(coefficients: &[f64], u: f64, lever: usize) -> f64 {
    let terms = coefficients.iter().enumerate().rev();
    let reduced = terms
        .fold(0.0, |sum, (power, coefficient)| sum * u + coefficient / (power + lever + 1) as f64);
    reduced * if lever == 0 { u } else { u * u }
}
