//! Rating factors: how many times a live load a place can carry, over its dead load.

use anyhow::{Context, Result, anyhow, bail, ensure};
use foldhash::HashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spandrel_frame::{Effect, Model, Place};
use spandrel_stream::Id;
use spandrel_stream::input::{Sheet, Source};
use spandrel_stream::record_set;
use spandrel_stream::units::{AnyQuantity, Number, Scale, Units};

use super::{Combination, Results};

/// A live effect under this share of that effect's largest is nothing, and has no rating.
const NOTHING: f64 = 1e-9;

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

/// The header of a set of `Rating`s.
#[derive(Serialize, Deserialize)]
pub struct Ratings {
    pub units: Units,
    pub combo: Id,
    /// Whether each live load has only its least.
    pub summary: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rating {
    pub live: Id,
    pub place: Place,
    pub effect: Effect,
    pub rf: f64,
    /// For the sign that governs, each factored.
    pub resistance: f64,
    pub dead: f64,
    pub live_effect: f64,
}

record_set!(Ratings = "ratings", Rating = "rating");

/// The rows of the results that have a resistance, with its greatest and least.
#[derive(Serialize)]
pub struct Capacities(Vec<(usize, [f64; 2])>);

impl Capacities {
    /// `rows` are those of the results that have envelopes. The model, if known, makes errors plainer.
    pub fn read(
        source: &Source,
        results: &Results,
        rows: &[usize],
        model: impl Fn() -> Option<Model>,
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
            let (place, effect) = &results.rows[row];
            by_owner
                .entry((place.key().0, matches!(place, Place::Node { .. }), *effect))
                .or_default()
                .push(row);
        }
        let scale = Scale::of_side_file(units, results.units);
        // For each row: what its whole member is given, and what its own station is.
        let mut found = vec![[None; 2]; results.rows.len()];
        for (place, capacity) in &given {
            let mut apply = || {
                let limits = capacity.limits(scale)?;
                for row in capacity.rows(results, &by_owner, scale, &model)? {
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
        Ok(Capacities(
            found
                .iter()
                .enumerate()
                .filter_map(|(row, [whole, own])| Some((row, own.or(*whole)?.1)))
                .collect(),
        ))
    }

    /// The ratings of the results' live load number `live`, in the order of its envelopes.
    pub fn rate(&self, results: &Results, combination: &Combination, live: usize) -> Vec<Rating> {
        let live = &results.lives[live];
        let mut largest: HashMap<Effect, f64> = HashMap::default();
        for (row, (_, effect)) in results.rows.iter().enumerate() {
            let ([max, min], most) =
                (live.get(row).unwrap_or_default(), largest.entry(*effect).or_default());
            *most = most.max(max).max(-min);
        }
        let rating = |&(row, resistance): &(usize, [f64; 2])| {
            let ((place, effect), effects, dead) =
                (&results.rows[row], live.get(row)?, combination.dead(results, row));
            let factor =
                |sign: usize| (resistance[sign] - dead[sign]) / (combination.live * effects[sign]);
            let signs = (0..2).filter(|&sign| effects[sign].abs() > NOTHING * largest[effect]);
            let sign = signs.min_by(|&one, &other| factor(one).total_cmp(&factor(other)))?;
            Some(Rating {
                live: live.name.clone(),
                place: place.clone(),
                effect: *effect,
                rf: factor(sign),
                resistance: resistance[sign],
                dead: dead[sign],
                live_effect: combination.live * effects[sign],
            })
        };
        self.0.iter().filter_map(rating).collect()
    }
}

impl CapacityRow {
    fn limits(&self, scale: Scale) -> Result<[f64; 2]> {
        let max = scale.of_any(&self.max, self.effect.dimension()).context("`max`")?;
        let min = scale.of_any(&self.min, self.effect.dimension()).context("`min`")?;
        ensure!(
            min <= 0.0 && 0.0 <= max && min < max,
            "resistances carry their signs, so `min` ≤ 0 ≤ `max`; these are {min} and {max}"
        );
        Ok([max, min])
    }

    fn rows(
        &self,
        results: &Results,
        by_owner: &HashMap<(Id, bool, Effect), Vec<usize>>,
        scale: Scale,
        model: impl Fn() -> Option<Model>,
    ) -> Result<Vec<usize>> {
        let (noun, id) = match (&self.member, &self.node, self.at) {
            (Some(member), None, _) => ("member", member),
            (None, Some(node), None) => ("node", node),
            _ => bail!("a capacity needs a `member`, with or without `at`, or else a `node`"),
        };
        let effect = self.effect;
        let Some(rows) = by_owner.get(&(id.clone(), self.node.is_some(), effect)) else {
            if let Some(model) = model() {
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
