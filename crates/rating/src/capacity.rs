//! Factored resistances, and the places that they are given for.

use anyhow::{Context, Result, anyhow, bail, ensure};
use foldhash::HashMap;
use schemars::JsonSchema;
use serde::Deserialize;
use spandrel_frame::{Effect, Model, Place};
use spandrel_input::{Id, Sheet, Source};
use spandrel_search::Extremes;
use spandrel_units::{AnyQuantity, Number, Scale, Units};

use crate::results::{Owner, Results};

/// Factored resistances as JSON. As CSV, the file is the rows alone.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `capacities`")]
#[schemars(title = "Spandrel capacities")]
pub struct CapacityFile {
    units: Option<Units>,
    capacities: Vec<CapacityRow>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a capacity")]
struct CapacityRow {
    member: Option<Id>,
    /// In place of `member`, for a reaction.
    node: Option<Id>,
    /// A station, which then differs from the rest of its member; by default, the whole member.
    at: Option<Number>,
    effect: Effect,
    min: AnyQuantity,
    max: AnyQuantity,
}

/// What one row of the results is given: for its whole member or node, and for its own station.
#[derive(Clone, Copy, Default)]
pub(crate) struct Given {
    pub whole: Option<Extremes>,
    pub own: Option<Extremes>,
}

impl Given {
    pub fn resistance(self) -> Option<Extremes> {
        self.own.or(self.whole)
    }
}

/// What each row of the results is given.
pub struct Capacities(pub(crate) Vec<Given>);

impl Capacities {
    /// `rows` are those of the results that have envelopes. The model, if known, makes errors plainer.
    pub fn read(
        source: &Source,
        results: &Results,
        rows: &[usize],
        model: Option<&Model>,
    ) -> Result<Capacities> {
        let (units, given): (_, Vec<_>) = if source.is_json() {
            let file: CapacityFile = source.json()?;
            (
                file.units,
                (1..)
                    .zip(file.capacities)
                    .map(|(number, row)| (format!("capacity {number}"), row))
                    .collect(),
            )
        } else {
            (
                None,
                Sheet::parse::<CapacityRow>(source)?
                    .into_iter()
                    .map(|(line, row)| (format!("line {line}"), row))
                    .collect(),
            )
        };
        ensure!(!given.is_empty(), "{}: there are no capacities", source.name);
        let mut by_owner: HashMap<_, Vec<usize>> = HashMap::default();
        for &row in rows {
            by_owner.entry(results.owner(row)).or_default().push(row);
        }
        let scale = Scale::of_side_file(units, results.units);
        // For each row: what its whole member is given, and what its own station is.
        let mut found = vec![[None; 2]; results.rows.len()];
        for (place, capacity) in &given {
            let mut apply = || {
                let limits = capacity.limits(scale)?;
                for row in capacity.rows(results, &by_owner, scale, model)? {
                    if let Some((first, _)) =
                        found[row][usize::from(capacity.at.is_some())].replace((place, limits))
                    {
                        bail!("this capacity is given twice, first at {first}");
                    }
                }
                Ok(())
            };
            apply().with_context(|| format!("{}: {place}", source.name))?;
        }
        let given = |limits: [Option<(_, Extremes)>; 2]| {
            let [whole, own] = limits.map(|found| found.map(|(_, limits)| limits));
            Given { whole, own }
        };
        Ok(Capacities(found.into_iter().map(given).collect()))
    }
}

impl CapacityRow {
    fn limits(&self, scale: Scale) -> Result<Extremes> {
        let max = scale.of_any(&self.max, self.effect.dimension()).context("`max`")?;
        let min = scale.of_any(&self.min, self.effect.dimension()).context("`min`")?;
        ensure!(
            min <= 0.0 && 0.0 <= max && min < max,
            "resistances carry their signs, so `min` ≤ 0 ≤ `max`; these are {min} and {max}"
        );
        Ok(Extremes { max, min })
    }

    fn rows(
        &self,
        results: &Results,
        by_owner: &HashMap<Owner, Vec<usize>>,
        scale: Scale,
        model: Option<&Model>,
    ) -> Result<Vec<usize>> {
        let (noun, id) = match (&self.member, &self.node, self.at) {
            (Some(member), None, _) => ("member", member),
            (None, Some(node), None) => ("node", node),
            _ => bail!("a capacity needs a `member`, with or without `at`, or else a `node`"),
        };
        let effect = self.effect;
        let Some(rows) =
            by_owner.get(&Owner { id: id.clone(), is_node: self.node.is_some(), effect })
        else {
            if let Some(model) = model.filter(|own| own.links.iter().all(|link| link.id != *id)) {
                if self.node.is_some() { model.node_index() } else { model.member_index() }?
                    .find(id)?;
            }
            bail!("{noun} `{id}` has no envelope of {effect}; `influence` must give its lines");
        };
        let Some(at) = self.at.map(|at| scale.of(at)) else { return Ok(rows.clone()) };
        let is_there = |&row: &usize| matches!(results.rows[row].0, Place::Section { at: own, .. } if (own - at).abs() < 1e-6);
        let row = rows.iter().copied().find(is_there);
        row.map(|row| vec![row]).ok_or_else(|| {
            anyhow!(
                "member `{id}` has no envelope at {at}; `--at` or `--stations` gives other stations"
            )
        })
    }
}
