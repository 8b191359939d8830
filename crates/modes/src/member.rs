//! A member's part in the problem: the shapes of its ends, and its own modes with those held.

use anyhow::{Context, Result, ensure};
use ndarray::{Array1, Array2, s};
use spandrel_frame::Effect;
use spandrel_frame::member::{
    Axial, END_SHAPES, Element, Grain, Interior, Mesh, Plane, Rates, SpanLoad, products,
};
use spandrel_frame::state::AxialForces;
use spandrel_frame::values::Parts;

use crate::mass::{Masses, density};

/// An inner mode is left out if the eigenvalue sought is under this share of its own. That share bounds the error.
const NEGLIGIBLE: f64 = 2e-7;
/// The most of a wave that a piece is cut for, and the most that it will still serve for.
const CUT_FOR: f64 = 3.0;
const SERVES_FOR: f64 = 3.6;
const MOST_POINTS: usize = 2500;

#[derive(Clone, Copy)]
pub enum Problem<'a> {
    Vibration(&'a Masses),
    Buckling(&'a AxialForces),
}

/// What the members are made ready for.
#[derive(Clone, Copy)]
pub struct Demand {
    /// The greatest eigenvalue sought.
    pub level: f64,
    /// The most pieces between two kinks.
    pub most: usize,
    /// Whether too few modes are known, so that all there is room for are wanted.
    pub is_short: bool,
}

/// A direction in which a member moves.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Along,
    Across,
    Lateral,
}

impl Way {
    pub fn all(element: &Element) -> impl Iterator<Item = Way> + use<> {
        let has = [Effect::N, Effect::M, Effect::Mh].map(|own| element.structure.carries(own));
        [Way::Along, Way::Across, Way::Lateral].into_iter().filter(move |&own| has[own as usize])
    }

    pub fn plane(self) -> usize {
        usize::from(self == Way::Lateral)
    }

    pub fn of(self, parts: Parts) -> f64 {
        [parts.along, parts.across, parts.lateral][self as usize]
    }
}

/// One way of one member, and what acts on it.
pub struct Acted<'a> {
    way: Way,
    plane: Plane<'a>,
    standing: Option<&'a Axial>,
    masses: &'a [SpanLoad],
    buckling: Option<&'a Axial>,
}

pub struct Motion {
    pub way: Way,
    /// The ends' shapes, and then the inner modes that are kept, each with a stiffness of 1.
    pub interior: Interior,
    /// W among all of those. The inner part is diagonal.
    pub weight: Array2<f64>,
    /// Each one's integral against the mass.
    pub moved: Array1<f64>,
    /// The greatest W of an inner mode that is left out.
    dropped: f64,
}

impl<'a> Acted<'a> {
    pub fn new(problem: Problem<'a>, (member, element): (usize, &Element<'a>), way: Way) -> Self {
        let bends = way != Way::Along;
        let (masses, buckling) = match problem {
            Problem::Vibration(own) => (&own.members[member][..], None),
            Problem::Buckling(own) => {
                (&[][..], Some(&own.members[member]).filter(|own| bends && !own.is_nothing()))
            }
        };
        let standing = element.thrust.map(|own| &own.axial).filter(|_| bends);
        Acted { way, plane: element.plane(way.plane()), standing, masses, buckling }
    }

    /// All that tells it from another member of the same section, length and releases.
    pub fn likeness(&self) -> impl serde::Serialize {
        (self.standing, self.masses, self.buckling)
    }

    fn mesh(&self, demand: Demand, radians: f64) -> Mesh {
        let axial = self.standing.into_iter().chain(self.buckling).flat_map(|own| &own.loads);
        let force = |own: Option<&Axial>, x: f64| own.map_or(0.0, |own| own.at(x));
        self.plane.mesh(
            &self.plane.kinks(axial.chain(self.masses)),
            Grain { radians, most: demand.most },
            |x, compliance| {
                let (mass, pull) = (density(self.masses, x), force(self.buckling, x));
                let (rates, gives) = match self.way {
                    Way::Along => (
                        Rates { wave: (demand.level * mass * compliance.along).sqrt(), decay: 0.0 },
                        compliance.along,
                    ),
                    _ => (
                        Rates::of_bending(
                            compliance,
                            force(self.standing, x) + demand.level * pull,
                            demand.level * mass,
                        ),
                        compliance.bending,
                    ),
                };
                let has_waves = gives > 0.0 && (mass > 0.0 || pull < 0.0);
                Rates {
                    wave: if demand.is_short && has_waves { f64::INFINITY } else { rates.wave },
                    ..rates
                }
            },
        )
    }

    pub fn motion(&self, demand: Demand) -> Result<Motion> {
        let mesh = self.mesh(demand, CUT_FOR);
        ensure!(
            mesh.size() <= MOST_POINTS,
            "it would need over {MOST_POINTS} points to follow its loads and waves; ask for fewer modes, or cut it"
        );
        let (points, mut interior) =
            (mesh.points(), self.plane.interior(mesh, self.way == Way::Along));
        let softening = |axial: &Axial| {
            let weights: Vec<f64> =
                points.iter().map(|&(x, weight)| -weight * axial.at(x)).collect();
            products(&interior.sampled(|own| &own.slope, &points), &weights)
        };
        let lumps = self.masses.iter().filter_map(|own| match *own {
            SpanLoad::Point { x, across, .. } => Some((x, across)),
            _ => None,
        });
        let spread = points.iter().map(|&(x, weight)| (x, weight * density(self.masses, x)));
        let places: Vec<_> = spread.chain(lumps).filter(|own| own.1 != 0.0).collect();
        let (rises, masses) = (
            interior.sampled(|own| &own.rise, &places),
            Array1::from_iter(places.iter().map(|own| own.1)),
        );
        let weight = self.buckling.map_or_else(|| products(&rises, &masses.to_vec()), softening);
        let count = weight.nrows();
        let stiffness =
            self.standing.into_iter().fold(Array2::eye(count), |all, own| all - softening(own));
        let inner = s![END_SHAPES.., END_SHAPES..];
        let (values, modes) =
            spandrel_dense::eigen_against(weight.slice(inner), stiffness.slice(inner))
                .context("it has buckled")?;
        let floor = 1e-14 * values.iter().fold(0.0, |most, own| own.abs().max(most));
        let real = (0..values.len()).filter(|&own| values[own].abs() > floor);
        let (kept, dropped): (Vec<_>, Vec<_>) = real.partition(|&own| {
            demand.is_short || values[own].abs() * demand.level > NEGLIGIBLE / 2.0
        });
        // The ends' shapes take on what N₀ bends them by, and so again do no work on the inner ones.
        let mut change = Array2::zeros((END_SHAPES + kept.len(), count));
        change.slice_mut(s![..END_SHAPES, ..END_SHAPES]).assign(&Array2::eye(END_SHAPES));
        change
            .slice_mut(s![..END_SHAPES, END_SHAPES..])
            .assign(&-stiffness.slice(s![..END_SHAPES, END_SHAPES..]).dot(&modes).dot(&modes.t()));
        for (row, &mode) in (END_SHAPES..).zip(&kept) {
            change.slice_mut(s![row, END_SHAPES..]).assign(&modes.column(mode));
        }
        interior.shapes = change.dot(&interior.shapes);
        Ok(Motion {
            way: self.way,
            interior,
            weight: change.dot(&weight).dot(&change.t()),
            moved: change.dot(&rises.dot(&masses)),
            dropped: dropped.iter().map(|&own| values[own].abs()).fold(0.0, f64::max),
        })
    }

    /// The factor at which its axial force first reaches its shear rigidity, among the points of a `motion`.
    pub fn shear_limit(&self, motion: &Motion) -> f64 {
        let Some(buckling) = self.buckling else { return f64::INFINITY };
        let limit = |&(x, _): &(f64, f64)| {
            let shear = self.plane.section.compliance(x / self.plane.length).shear;
            let (left, push) =
                (1.0 + shear * self.standing.map_or(0.0, |own| own.at(x)), -shear * buckling.at(x));
            if push > 0.0 { left / push } else { f64::INFINITY }
        };
        motion.interior.mesh.points().iter().map(limit).fold(f64::INFINITY, f64::min)
    }

    /// Whether a `motion` of it is fine enough for a demand.
    pub fn is_served(&self, motion: &Motion, demand: Demand) -> bool {
        let negligible = if demand.is_short { 0.0 } else { NEGLIGIBLE / demand.level };
        motion.dropped <= negligible
            && self.mesh(demand, SERVES_FOR).size() <= motion.interior.mesh.size()
    }
}

impl Motion {
    pub fn inner_count(&self) -> usize {
        self.moved.len() - END_SHAPES
    }
}
