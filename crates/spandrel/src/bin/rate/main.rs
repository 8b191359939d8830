//! `rate`: rating factors.

mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use spandrel::InUnits;
use spandrel::tool::{self, Example, Tool};
use spandrel::{Chunk, OutputArgs, StreamArgs, example, write_set};
use spandrel_frame::Model;
use spandrel_input::formula::{Assignment, Assignments};
use spandrel_input::{Id, Source, Typed};
use spandrel_rating::provenance::{self, Purpose};
use spandrel_rating::sheet::{Level, Options, Sheet};
use spandrel_rating::{
    Basis, Capacities, CapacityFile, Combination, Factors, Rated, Rater, Ratings, Resistances,
    Results,
};
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::{Record, Stamp, Stream};

use table::Shown;

/// Rate a bridge for each live load: (resistance - factored dead) / factored live.
///
/// Reads the `forces` and `envelopes` records, and the `resistances` of `resist` or else those of --capacity. Adds a
/// `ratings` header and a `rating` record for each live load, place and effect. A factor under 1 is a result, not an
/// error. What the verdict leaves out is named beside it.
#[derive(Parser)]
#[command(
    name = "rate",
    after_help = "Examples:\n  props stringer.json | stiffness | loads --cases dead.json | displace | forces --steps | influence --steps |\n    envelope --live hl93 --live type3 --girder interior | resist | rate --summary\n  props beam.json | stiffness | loads --cases dead.json | displace | forces | influence |\n    envelope --live fleet.csv --impact 0.33 | rate --capacity capacity.csv --combo legal --summary"
)]
struct Rate {
    #[command(flatten)]
    input: StreamArgs,
    /// The level of loads that have none of their own: inventory, operating, legal, emergency, or for permits
    /// routine, multiple, single or escorted
    #[arg(long, value_delimiter = ',', conflicts_with = "capacity")]
    level: Vec<Level>,
    /// Trucks a day in one direction, which sets the factors of legal loads and routine permits
    #[arg(long, value_name = "N", default_value = "5000", value_parser = trucks, allow_negative_numbers = true, conflicts_with = "capacity")]
    adtt: f64,
    /// Replace each level's live-load factor for strength
    #[arg(long, value_name = "X", value_parser = factor, allow_negative_numbers = true, conflicts_with = "capacity")]
    live_factor: Option<f64>,
    /// Factored resistances of your own, as CSV (member,at,effect,min,max) or JSON, in place of those of `resist`
    #[arg(long, value_name = "FILE")]
    capacity: Option<PathBuf>,
    /// With --capacity, the load factors: a built-in combination or a JSON file [default: strength-1]
    #[arg(long, value_name = "NAME_OR_FILE")]
    combo: Option<String>,
    /// Replace a parameter of the combination; repeatable
    #[arg(long, value_name = "NAME=NUMBER", requires = "capacity")]
    set: Vec<Assignment>,
    /// Keep only each live load's least factor at each level, with its place
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    output: OutputArgs,
}

fn trucks(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|own| (0.0..1e9).contains(own))
        .context("it is a number of trucks, 0 or more")
}

fn factor(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|own| (1e-6..1e6).contains(own))
        .context("a factor is a positive number")
}

/// Ratings, and what they were made from.
struct Outcome {
    rated: Rated,
    combo: Id,
    factors: Vec<Factors>,
    /// With all but its `set`.
    stamp: Stamp,
    digest: Digest,
}

impl Tool for Rate {
    const EXAMPLES: &[Example] =
        &[example!("capacity", "rating/capacity.csv"), example!("json", "rating/capacity.json")];
    const SCHEMA: Option<fn() -> schemars::Schema> = Some(|| schemars::schema_for!(CapacityFile));

    fn run(self) -> Result<()> {
        let stream = self.input.read()?;
        let model = provenance::check(&stream, Purpose::Combining)?.model;
        let results = Results::of_stream(&stream)?;
        let stamp = Stamp { sources: results.sources.clone(), ..stream.stamp(String::new()) };
        let Outcome {
            rated: Rated { ratings, warnings, not_checked },
            combo,
            factors,
            stamp,
            mut digest,
        } = match &self.capacity {
            Some(path) => {
                self.against_capacities(path, &stream, (model.as_ref(), &results), stamp)?
            }
            None => self.against_resistances(&stream, (model.as_ref(), &results), stamp)?,
        };
        warnings.iter().for_each(tool::warn);
        let basis = Some(Basis { factors, ..results.basis.clone() });
        let header =
            Ratings { units: results.units, combo, summary: self.summary, basis, not_checked };
        let stamp =
            Stamp { warnings, set: digest.json(&(&header, &stamp.sources)).finish(), ..stamp };
        let converter = self.output.converter(results.units, Default::default());
        let (converted, output) = (converter.of(&header)?, self.output.open_after(&stream)?);
        let shown =
            InUnits(Shown { header: &converted, has_levels: self.capacity.is_none() }, converter);
        write_set(
            &shown,
            (self.output.format(), &stamp),
            output,
            (&header, ratings.len()),
            ratings.len(),
            |index| Chunk::one(index, ratings[index].clone()),
        )
    }
}

impl Rate {
    fn against_capacities(
        &self,
        path: &Path,
        stream: &Stream,
        (model, results): (Option<&Model>, &Results),
        stamp: Stamp,
    ) -> Result<Outcome> {
        let name = self.combo.as_deref().unwrap_or("strength-1");
        let set = Assignments::new(&self.set)?;
        let combination = Combination::read(name, &set, results)?;
        set.check(combination.parameters.names())?;
        ensure!(combination.has_traffic(), "{name}: a rating needs a `live` factor above 0");
        // Dead results without an envelope are named with all else that is not rated.
        let (rows, _) = combination.rows(results).with_context(|| stream.name())?;
        let source = Source::read(path)?;
        let capacities = Capacities::read(&source, results, &rows, model)?;
        let mut rated = Rater::new(stream, model, (results, &rows), &combination, &capacities)?
            .rate(self.summary)?;
        rated.warnings.splice(0..0, combination.warnings.clone());
        let (typed, mut digest): (Vec<Typed>, _) =
            ([source.typed(), combination.typed.clone()].concat(), Digest::default());
        digest.text(&source.text);
        Ok(Outcome {
            rated,
            combo: combination.name.clone(),
            factors: combination.factors().cloned().collect(),
            stamp: Stamp { typed, ..stamp },
            digest,
        })
    }

    fn against_resistances(
        &self,
        stream: &Stream,
        (model, results): (Option<&Model>, &Results),
        stamp: Stamp,
    ) -> Result<Outcome> {
        if !stream.has(Resistances::KIND) {
            bail!(
                "{}: there are no resistances; run `resist` first, or give `--capacity`",
                stream.name()
            );
        }
        ensure!(
            self.combo.is_none(),
            "`--combo` goes with `--capacity`; after `resist`, the factors come from `--level` and `--live-factor`"
        );
        provenance::check_resistances(stream)?;
        let (sets, mut levels) = (stream.sets::<Resistances>()?, self.level.clone());
        levels.sort();
        levels.dedup();
        let options = Options {
            levels,
            adtt: self.adtt,
            live_factor: self.live_factor,
            summary: self.summary,
        };
        let sheet = Sheet::new(results, model, &sets, &options).with_context(|| stream.name())?;
        let rated = sheet.rate().with_context(|| stream.name())?;
        Ok(Outcome {
            rated,
            combo: "lrfr".into(),
            factors: sheet.factors(),
            stamp: stamp.made_from(&sets),
            digest: Digest::default(),
        })
    }
}

fn main() -> ExitCode {
    tool::main::<Rate>()
}
