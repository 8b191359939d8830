//! A load of one rigid train in one lane, as each truck of a fleet is. It is run on many lines at once.

use std::borrow::Cow;

use spandrel_search::Extremes;
use spandrel_search::line::{Line, SAME_VALUE};
use spandrel_search::train::{Found, Rigid, Stand};

use super::role::Role;
use super::run::Run;
use crate::live::Alternative;

pub struct Lone<'a> {
    pub alternative: &'a Alternative,
    train: Rigid<'a>,
    /// For each line.
    found: Vec<Found>,
}

impl<'a> Lone<'a> {
    /// There is none for a load of any other kind.
    pub fn on_each(run: &'a Run, lines: &[Cow<[Line]>]) -> Option<Self> {
        let ([alternative], None, None) = (&run.load.lanes[0][..], &run.load.special, &run.layout)
        else {
            return None;
        };
        let train = alternative.vehicle.as_ref()?.as_train()?.as_rigid()?;
        let lines: Vec<&Line> = lines.iter().map(|own| own.first()).collect::<Option<_>>()?;
        Some(Lone { alternative, train, found: train.on_each(&lines, &run.bridge.directions) })
    }

    pub fn is_axles_alone(&self) -> bool {
        !self.alternative.is_spread()
    }

    pub fn stands(&self, line: usize) -> Extremes<Option<Stand>> {
        self.found[line].map(|own| self.train.stand(own))
    }

    /// What its axles do, with their factors.
    pub fn values(&self, line: usize, role: &Role) -> Extremes {
        let values = Extremes::from_fn(|extreme| {
            let factors = role.factors(self.alternative, extreme);
            factors.map_or(0.0, |own| own.concentrated * self.found[line][extreme].0.value)
        });
        values.map(|own| if own.abs() > SAME_VALUE * (values.max - values.min) { own } else { 0.0 })
    }
}
