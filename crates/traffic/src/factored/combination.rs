//! Load combinations.

use anyhow::{Context, Result, bail, ensure};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spandrel_frame::{Effect, Place};
use spandrel_stream::input::Source;
use spandrel_stream::record_set;
use spandrel_stream::units::{Number, Units};
use spandrel_stream::{Id, Named, OneOrMany, suggest};

use super::Results;

/// Each built-in combination's name and file.
pub static BUILT_IN: [(&str, &str); 8] = data_files!("combinations":"strength-1" "strength-2" "legal" "service-1" "service-2" "service-3" "lfr-inventory" "lfr-operating");

pub fn built_in(name: &str) -> Result<Source> {
    let Some((name, text)) = BUILT_IN.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)) else {
        bail!(
            "there is no combination or file `{name}`{}",
            suggest::hint(name, BUILT_IN.iter().map(|(name, _)| *name))
        );
    };
    Ok(Source::from_text(name, *text))
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a combination")]
#[schemars(title = "Spandrel load combination")]
pub struct CombinationFile {
    name: Id,
    pub title: Option<String>,
    /// Factors have no units, so these change nothing.
    #[serde(rename = "units")]
    _units: Option<Units>,
    /// For each case's name or class, and for `live`: a factor, or a pair of which the worse is taken.
    factors: Named<OneOrMany<Number>>,
}

#[derive(Debug, Serialize)]
pub struct Combination {
    pub name: Id,
    /// A pair for each of the results' cases.
    cases: Vec<[f64; 2]>,
    pub live: f64,
}

/// The header of a set of `Combined`.
#[derive(Serialize, Deserialize)]
pub struct Combinations {
    pub units: Units,
}

/// The factored extremes of one effect at one place.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Combined {
    pub combo: Id,
    pub place: Place,
    pub effect: Effect,
    pub max: f64,
    pub min: f64,
    /// The live load that governs, if any adds to the extreme.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_live: Option<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_live: Option<Id>,
}

record_set!(Combinations = "combinations", Combined = "combination");

impl Combination {
    /// A built-in combination or a file, with a factor found for each of the results' cases.
    pub fn read(name_or_path: &str, results: &Results) -> Result<Combination> {
        let source = crate::live::find(name_or_path, built_in)?;
        let file: CombinationFile = source.json()?;
        file.resolve(results).with_context(|| source.name.clone())
    }

    /// The rows of the results that this combines, and a warning if others are left out.
    pub fn rows(&self, results: &Results) -> Result<(Vec<usize>, Option<String>)> {
        results.matched_rows(self.live > 0.0, |case| self.cases[case] != [0.0; 2])
    }

    /// The greatest and the least factored dead effect.
    pub fn dead(&self, results: &Results, row: usize) -> [f64; 2] {
        results.cases.iter().zip(&self.cases).fold([0.0; 2], |[most, least], (case, factors)| {
            let [one, other] = factors.map(|factor| factor * case.get(row).unwrap_or(0.0));
            [most + one.max(other), least + one.min(other)]
        })
    }

    pub fn combine(&self, results: &Results, row: usize) -> Combined {
        let dead = self.dead(results, row);
        let [(max, max_live), (min, min_live)] = [(0, 1.0), (1, -1.0)].map(|(extreme, sign)| {
            let effects = results
                .lives
                .iter()
                .filter_map(|live| Some((self.live * live.get(row)?[extreme], &live.name)));
            let worst = effects
                .filter(|(effect, _)| sign * effect > 0.0)
                .reduce(|worst, next| if sign * next.0 > sign * worst.0 { next } else { worst });
            (dead[extreme] + worst.map_or(0.0, |worst| worst.0), worst.map(|worst| worst.1.clone()))
        });
        let (place, effect) = results.rows[row].clone();
        Combined { combo: self.name.clone(), place, effect, max, min, max_live, min_live }
    }
}

impl CombinationFile {
    fn resolve(self, results: &Results) -> Result<Combination> {
        let scale = results.units.scale();
        let pair = |(key, factors): &(Id, OneOrMany<Number>)| match *factors.as_slice() {
            [only] => Ok((key.clone(), [scale.of(only); 2])),
            [one, other] => Ok((key.clone(), [scale.of(one), scale.of(other)])),
            _ => bail!("`factors`: `{key}` takes a factor or a pair of them"),
        };
        let factors = self.factors.0.iter().map(pair).collect::<Result<Vec<_>>>()?;
        let factor_of =
            |name: &str| factors.iter().find(|(key, _)| **key == *name).map(|(_, pair)| *pair);
        let mut cases = Vec::new();
        for case in &results.cases {
            let name = &case.name;
            ensure!(
                &**name != "live" && case.class.as_deref() != Some("live"),
                "case `{name}`: `live` stands for the envelopes; give the case another name or class"
            );
            let class = case
                .class
                .as_ref()
                .map_or("no `class`".to_owned(), |class| format!("the class `{class}`"));
            let found = factor_of(name).or_else(|| factor_of(case.class.as_ref()?));
            cases.push(found.with_context(|| format!("case `{name}`, with {class}, has no factor in `{}`; to leave it out, give it 0", self.name))?);
        }
        let live = factor_of("live");
        ensure!(
            live.is_some() || results.lives.is_empty(),
            "the envelopes have no factor in `{}`; to leave them out, give `live` 0",
            self.name
        );
        let live = live.map_or(0.0, |[one, other]| {
            if one < 0.0 {
                one
            } else if other < 0.0 {
                other
            } else {
                one.max(other)
            }
        });
        ensure!(live >= 0.0, "`factors`: `live` may not be negative");
        ensure!(
            live == 0.0 || !results.lives.is_empty(),
            "there is no `envelopes` record for `live`; run `envelope` earlier in the pipeline"
        );
        let wants_dead = factors.iter().any(|(key, pair)| &**key != "live" && *pair != [0.0; 2]);
        ensure!(
            !wants_dead || !results.cases.is_empty(),
            "there is no `forces` record of dead load; run `loads --cases`, `displace` and `forces` earlier in the pipeline"
        );
        Ok(Combination { name: self.name, cases, live })
    }
}
