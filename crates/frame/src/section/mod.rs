//! A member's cross-section, which may vary along it, and integrals over its length.

mod check;
mod cut;
mod figure;
mod listed;
mod listing;
mod makeup;
mod outline;
mod profile;
mod properties;
mod quadrature;
mod run;
mod shape;
mod sizes;
mod slab;
mod strength;

use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use spandrel_input::Id;
use spandrel_units::number::brief;

use crate::{Interval, Structure};
use quadrature::Panel;

pub(crate) use check::SIZES;
pub use cut::{Action, Cut};
pub use figure::{Figure, Geometry, Patch, cell_torsion};
pub use listing::Listed;
pub use makeup::{Fibre, Makeup, Material, SlabAt};
pub use outline::Outline;
pub use profile::Profile;
pub use properties::{Properties, SectionFile};
pub use quadrature::Compliance;
pub use run::{ON_A_STEP, Run};
pub use shape::Shape;
pub use sizes::Flanged;
pub use slab::{Bars, Cracked, Plate, Slab};
pub(crate) use strength::check_each;
pub use strength::{Condition, Loss, Relaxation, Row, Stirrups, Strands};

/// Samples of each stretch between stations, in the check that a shape's parts fit.
const FIT_SAMPLES: usize = 32;

/// Integrals of the compliances over a member of unit length.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct UnitFlexibility {
    pub along: f64,
    /// Of (1 − t)², t(1 − t) and t², over EI.
    pub bending: [f64; 3],
    pub shear: f64,
}

/// Integration is prepared once a section, whatever the number and lengths of its members.
#[derive(Clone, Debug)]
pub struct Section {
    /// End to end. A named section is one.
    runs: Vec<Run>,
    structure: Structure,
    action: Action,
    knots: Vec<f64>,
    steps: Vec<f64>,
    panels: Vec<Panel>,
    flexibility: UnitFlexibility,
    is_lateral: bool,
    /// In a space frame, the same section in its second plane of bending.
    lateral: Option<Box<Section>>,
}

impl Section {
    pub fn new(name: Id, properties: Properties, structure: Structure) -> Result<Section> {
        properties.check(structure)?;
        let whole = Interval::new(0.0, 1.0);
        let run = Run { name, properties: Arc::new(properties), extent: whole, over: whole };
        check_fit(&run)?;
        Section::of_runs(vec![run], structure, Action::None)
    }

    /// The same in a phase whose slabs act so.
    pub fn acting(&self, action: Action) -> Result<Section> {
        match self.has_slab() {
            true => Section::of_runs(self.runs.clone(), self.structure, action),
            false => Ok(self.clone()),
        }
    }

    pub(crate) fn of_runs(runs: Vec<Run>, structure: Structure, action: Action) -> Result<Section> {
        let lateral = structure
            .is_spatial()
            .then(|| Section::in_plane(runs.clone(), structure, action, true));
        Ok(Section {
            lateral: lateral.transpose()?.map(Box::new),
            ..Section::in_plane(runs, structure, action, false)?
        })
    }

    fn in_plane(
        runs: Vec<Run>,
        structure: Structure,
        action: Action,
        is_lateral: bool,
    ) -> Result<Section> {
        let mut section = Section {
            is_lateral,
            lateral: None,
            knots: run::knots(&runs),
            steps: run::steps(&runs),
            runs,
            structure,
            action,
            panels: Vec::new(),
            flexibility: Default::default(),
        };
        section.panels = quadrature::panels(&section.knots, &|t| section.compliance(t))?;
        let mut sums = UnitFlexibility::default();
        section.integrate(0.0, 1.0, |t, weight, compliance| {
            sums.along += weight * compliance.along;
            sums.shear += weight * compliance.shear;
            for (sum, shape) in
                sums.bending.iter_mut().zip([(1.0 - t) * (1.0 - t), t * (1.0 - t), t * t])
            {
                *sum += weight * compliance.bending * shape;
            }
        });
        let in_range = ((1e-100..1e100).contains(&sums.bending[1]) || sums.bending[1] == 0.0)
            && sums.along < 1e100
            && sums.shear < 1e100;
        ensure!(in_range, "its rigidity is too large or too small to compute with");
        Ok(Section { flexibility: sums, ..section })
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// Those of a named section, or of the first run.
    pub fn properties(&self) -> &Properties {
        &self.runs[0].properties
    }

    pub fn has_slab(&self) -> bool {
        self.runs.iter().any(|run| run.properties.slab.is_some())
    }

    /// The fractions between its ends at which a run ends or a property jumps.
    pub fn steps(&self) -> &[f64] {
        &self.steps
    }

    /// The fractions, 0 and 1 among them, between which every property is smooth.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// Whether the rigidities are constant between knots, so that influence lines are exact cubics.
    pub fn is_stepped(&self) -> bool {
        self.panels.iter().all(Panel::is_uniform) && self.lateral().is_none_or(Section::is_stepped)
    }

    /// Its rigidities, if they are the same all along.
    pub(crate) fn uniform_rigidities(&self) -> Option<[f64; 3]> {
        matches!(&self.panels[..], [only] if only.is_uniform()).then(|| self.rigidities(0.5))
    }

    /// The run that holds fraction `t`; at the end of one, the next.
    pub fn run_at(&self, t: f64) -> &Run {
        &self.runs[self.runs.partition_point(|run| run.extent.end <= t).min(self.runs.len() - 1)]
    }

    pub fn cut(&self, t: f64) -> Cut<'_> {
        let run = self.run_at(t);
        Cut {
            properties: &run.properties,
            t: run.own(t),
            structure: self.structure,
            action: self.action,
        }
    }

    /// The fraction whose section a station has: just beyond a step, and just inside an end.
    pub fn beside(&self, station: f64) -> f64 {
        let step = self.steps.iter().rfind(|&&step| (step - station).abs() <= ON_A_STEP);
        step.map_or(station, |step| step + 1e-12).clamp(2.0 * ON_A_STEP, 1.0 - 2.0 * ON_A_STEP)
    }

    /// EA or GJ, EI and GAs at fraction `t`; 0 for those that it lacks.
    pub fn rigidities(&self, t: f64) -> [f64; 3] {
        if self.is_lateral { self.cut(t).lateral_rigidities() } else { self.cut(t).rigidities() }
    }

    pub fn lateral(&self) -> Option<&Section> {
        self.lateral.as_deref()
    }

    pub(crate) fn is_lateral(&self) -> bool {
        self.is_lateral
    }

    /// Whether it has no bending rigidity, as only a `truss` member may. It then stays straight.
    pub(crate) fn is_limp(&self) -> bool {
        self.flexibility.bending[1] == 0.0
    }

    /// The fractions between which a low polynomial follows its compliance.
    pub(crate) fn panel_ends(&self) -> impl Iterator<Item = f64> {
        self.panels.iter().map(|own| own.end)
    }

    pub fn compliance(&self, t: f64) -> Compliance {
        let [along, bending, shear] =
            self.rigidities(t).map(|rigidity| if rigidity > 0.0 { 1.0 / rigidity } else { 0.0 });
        Compliance { along, bending, shear }
    }

    /// Whether it resists stretch, in a frame, or twist, in a grid.
    pub fn is_stiff_along(&self) -> bool {
        self.flexibility.along > 0.0
    }

    pub(crate) fn flexibility(&self) -> UnitFlexibility {
        self.flexibility
    }

    /// Calls `add` with the points and weights that integrate a polynomial over a rigidity, from
    /// fraction `start` to `end`.
    #[inline]
    pub fn integrate(&self, start: f64, end: f64, mut add: impl FnMut(f64, f64, Compliance)) {
        let first = self.panels.partition_point(|panel| panel.end <= start);
        for panel in self.panels[first..].iter().take_while(|panel| panel.start < end) {
            panel.integrate(
                &|t| self.compliance(t),
                start.max(panel.start),
                end.min(panel.end),
                &mut add,
            );
        }
    }
}

fn check_fit(run: &Run) -> Result<()> {
    let given = &*run.properties;
    let samples = if given.is_prismatic() { 1 } else { FIT_SAMPLES };
    for pair in run::knots(std::slice::from_ref(run)).windows(2) {
        for sample in 0..=samples {
            let t = (pair[0] + (pair[1] - pair[0]) * sample as f64 / samples as f64)
                .min(pair[1].next_down());
            let of_shape = given.shape.and_then(|shape| shape.fault(given, t)).map(String::from);
            if let Some(fault) = of_shape.or_else(|| given.slab.as_ref()?.fault(t)) {
                bail!("{fault}, at fraction {}", brief(t));
            }
        }
    }
    Ok(())
}
