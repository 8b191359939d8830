//! `combos`: factored combinations of dead and live results.

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::InUnits;
use spandrel::tool::{self, Example, Tool};
use spandrel::{
    ByPlace, Chunk, OutputArgs, StreamArgs, Tabular, example, tell_of_built_in, write_set,
};
use spandrel_frame::Place;
use spandrel_input::IdIndex;
use spandrel_input::formula::{Assignment, Assignments};
use spandrel_rating::provenance::{self, Purpose};
use spandrel_rating::{
    BUILT_IN, Basis, Combination, CombinationFile, Combinations, Combined, Results,
};
use spandrel_search::Extremes;
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::Stamp;
use spandrel_stream::table::Csv;
use spandrel_units::Units;

/// Combine load cases and live-load envelopes into factored extremes.
///
/// Reads the `forces` and `envelopes` records. Adds a `combinations` header and a `combination` record
/// for each combination, place and effect.
#[derive(Parser)]
#[command(
    name = "combos",
    after_help = "Example:\n  props beam.json | stiffness | loads --cases dead.json | displace | forces | influence |\n    envelope --live hl93 | combos --combo strength-1"
)]
struct Combos {
    #[command(flatten)]
    input: StreamArgs,
    /// A built-in combination or a JSON file; repeatable
    #[arg(long, value_name = "NAME_OR_FILE", required_unless_present_any = ["list", "show"])]
    combo: Vec<String>,
    /// Replace a parameter of the combination; repeatable
    #[arg(long, value_name = "NAME=NUMBER")]
    set: Vec<Assignment>,
    /// Name the built-in combinations
    #[arg(long, conflicts_with_all = ["combo", "show"])]
    list: bool,
    /// Print a built-in combination's file
    #[arg(long, value_name = "NAME", conflicts_with = "combo")]
    show: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for Combos {
    const EXAMPLES: &[Example] = &[example!("combination", "rating/combination.json")];
    const SCHEMA: Option<fn() -> schemars::Schema> =
        Some(|| schemars::schema_for!(CombinationFile));

    fn run(self) -> Result<()> {
        if tell_of_built_in(&BUILT_IN, self.list, self.show.as_deref(), &self.output)? {
            return Ok(());
        }
        let stream = self.input.read()?;
        provenance::check(&stream, Purpose::Combining)?;
        let (results, set) = (Results::of_stream(&stream)?, Assignments::new(&self.set)?);
        let combinations = self
            .combo
            .iter()
            .map(|name| Combination::read(name, &set, &results))
            .collect::<Result<Vec<_>>>()?;
        IdIndex::new("combination", combinations.iter().map(|own| &own.name))?;
        set.check(combinations.iter().flat_map(|own| own.parameters.names()))?;
        let (mut jobs, mut warnings) = (Vec::new(), Vec::new());
        for combination in &combinations {
            let (rows, warning) = combination.rows(&results).with_context(|| stream.name())?;
            jobs.extend(rows.into_iter().map(|row| (combination, row)));
            warnings.extend(combination.warnings.iter().cloned().chain(warning));
        }
        warnings.dedup();
        warnings.iter().for_each(tool::warn);
        let factors = combinations.iter().flat_map(Combination::factors).cloned().collect();
        let header = Combinations {
            units: results.units,
            basis: Some(Basis { factors, ..results.basis.clone() }),
        };
        let set = Digest::default().json(&(&header, &results.sources)).finish();
        let stamp = Stamp {
            warnings,
            sources: results.sources.clone(),
            typed: combinations.iter().flat_map(|own| own.typed.clone()).collect(),
            ..stream.stamp(set)
        };
        let converter = self.output.converter(results.units, Default::default());
        let output = self.output.open_after(&stream)?;
        write_set(
            &InUnits(Shown(converter.to), converter),
            (self.output.format(), &stamp),
            output,
            (&header, jobs.len()),
            jobs.len(),
            |index| Chunk::one(index, jobs[index].0.combine(&results, jobs[index].1)),
        )
    }
}

struct Shown(Units);

impl Tabular for Shown {
    type Item = Combined;

    fn columns(&self) -> Vec<String> {
        ["combo"]
            .into_iter()
            .chain(Place::COLUMNS)
            .chain([
                "effect",
                "max",
                "min",
                "max_live",
                "min_live",
                "max_alternative",
                "min_alternative",
                "range",
            ])
            .map(String::from)
            .collect()
    }

    fn rows(&self, combined: &Combined, csv: &mut Csv) {
        combined
            .place
            .write(csv.text(&combined.combo))
            .text(combined.effect.name())
            .number(combined.max)
            .number(combined.min);
        for name in [
            &combined.max_live,
            &combined.min_live,
            &combined.max_alternative,
            &combined.min_alternative,
        ] {
            csv.text(name.as_deref().unwrap_or_default());
        }
        csv.number(combined.max - combined.min).end_row();
    }

    fn text(&self, all: &[Combined]) -> Result<String> {
        let tables = |own: &[Combined]| {
            let mut table = ByPlace::new(self.0);
            own.iter().for_each(|combined| {
                table.extremes(
                    &combined.place,
                    combined.effect,
                    Extremes { max: combined.max, min: combined.min },
                )
            });
            table.render(&format!("Combination {}", own[0].combo))
        };
        all.chunk_by(|one, other| one.combo == other.combo).map(tables).collect()
    }
}

fn main() -> ExitCode {
    tool::main::<Combos>()
}
