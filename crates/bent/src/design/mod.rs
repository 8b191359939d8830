//! Checking a pattern of bars against load sets, or choosing the lightest that carries them.

mod concrete;
mod diagram;
mod pattern;
mod root;
mod search;
mod strength;

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use spandrel_stream::parallel;
use spandrel_stream::records::Record;
use spandrel_stream::units::Units;

pub use diagram::{Curve, Point};
pub use pattern::Pattern;
use strength::Strength;

use crate::column::{Label, LoadSet, LoadTable, Reinforcement, Section};
use crate::{Column, Edition, exceeds};

/// The `reinforcement` record.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Design {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    pub units: Units,
    pub as_published: bool,
    pub section: Section,
    /// With the count and sizes that were tried.
    pub reinforcement: Reinforcement,
    /// Whether the pattern was chosen from several, rather than given.
    pub chosen: bool,
    pub pattern: Pattern,
    /// Where the bars stand from the column's centre: along the cap, and across it.
    pub positions: Vec<[f64; 2]>,
    /// The least ratio, which is that of the set `governing`.
    pub ratio: f64,
    pub ok: bool,
    pub governing: Label,
    #[serde(flatten)]
    pub table: LoadTable,
    /// One for each load set, in order.
    pub checks: Vec<Check>,
    pub diagram: Vec<Curve>,
    /// What the strength rests on, and what is not checked, a sentence each.
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
}

impl Record for Design {
    const KIND: &'static str = "reinforcement";
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Check {
    pub set: Label,
    pub phi: f64,
    /// The design strength over the load, with P and the moments kept in proportion.
    pub ratio: f64,
    pub ok: bool,
}

/// A column whose input is complete, and the ratio that it must reach.
struct Problem<'a> {
    units: Units,
    section: &'a Section,
    steel: &'a Reinforcement,
    sets: &'a [LoadSet],
    least_ratio: f64,
}

impl Problem<'_> {
    fn strength(&self, pattern: &Pattern) -> Strength {
        Strength::new(self.section, self.steel, pattern)
    }

    fn check(&self, strength: &Strength, index: usize) -> Result<Check> {
        let set = &self.sets[index];
        let (phi, ratio) =
            strength.ratio(set.forces()).with_context(|| format!("set `{}`", set.set))?;
        Ok(Check { set: set.set.clone(), phi, ratio, ok: !exceeds(self.least_ratio, ratio) })
    }

    fn check_all(&self, strength: &Strength) -> Result<Vec<Check>> {
        parallel::map("load sets", self.sets.len(), |index| self.check(strength, index))
    }
}

/// The first of the checks whose ratio is least but for rounding, so that units do not choose it.
fn weakest(checks: &[Check]) -> usize {
    let weaker = |least: usize, next: usize| {
        if exceeds(checks[least].ratio, checks[next].ratio) { next } else { least }
    };
    (1..checks.len()).fold(0, weaker)
}

/// A single count and size is checked, and may fail. From several, the lightest that serves is chosen.
pub fn design(column: &Column, edition: Edition) -> Result<Design> {
    let Column { units, section, table, .. } = column;
    let steel = column.reinforcement.as_ref().context("there is no `reinforcement`")?;
    steel.check_complete()?;
    ensure!(!table.loads.is_empty(), "there are no load sets: give `loads`, or `--loads FILE`");
    let least_ratio = edition.least_ratio();
    let problem = Problem { units: *units, section, steel, sets: &table.loads, least_ratio };
    let mut warnings: Vec<String> =
        section.warnings(*units).chain(steel.warnings(*units)).collect();
    let mut patterns = Pattern::candidates(section.shape, steel, *units)?;
    let chosen =
        steel.sizes.len() > 1 || steel.bars.is_some_and(|bars| bars.bounds()[0] < bars.bounds()[1]);
    let (pattern, checks) = if chosen {
        // A stress in the wrong units is the likeliest reason that nothing serves.
        search::lightest(&problem, patterns).map_err(|error| match warnings.first() {
            Some(warning) => anyhow::anyhow!("{error:#}; note that {warning}"),
            None => error,
        })?
    } else {
        let pattern = patterns.swap_remove(0);
        pattern.check_fit(*units)?;
        let breaches = pattern.breaches(steel, *units);
        warnings.extend(breaches.iter().map(|breach| format!("with {pattern}, {breach}")));
        let checks = problem.check_all(&problem.strength(&pattern))?;
        (pattern, checks)
    };
    let mut names = HashSet::new();
    if let Some(again) = table.loads.iter().find(|set| !names.insert(set.set.to_string())) {
        warnings.push(format!("more than one load set is called `{}`", again.set));
    }
    let governing = weakest(&checks);
    Ok(Design {
        title: column.title.clone(),
        units: *units,
        as_published: edition == Edition::AsPublished,
        section: *section,
        reinforcement: steel.clone(),
        chosen,
        positions: pattern.positions(section.shape, steel.cover, 0.0),
        ratio: checks[governing].ratio,
        ok: checks.iter().all(|check| check.ok),
        governing: checks[governing].set.clone(),
        table: table.clone(),
        diagram: diagram::curves(&problem.strength(&pattern), &table.loads[governing])?,
        checks,
        pattern,
        assumptions: ASSUMPTIONS.map(String::from).into(),
        warnings,
    })
}

const ASSUMPTIONS: [&str; 3] = [
    "The loads are taken as factored and magnified already.",
    "The column is tied: phi is 0.7 in compression, and Pn is capped at 0.8 of the squash load.",
    "Shear, ties, splices and anchorage are not checked.",
];
