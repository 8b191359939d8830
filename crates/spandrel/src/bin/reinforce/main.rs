//! `reinforce`: the bars of a concrete column under thrust and biaxial bending.

mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::tool::{self, Example, Tool};
use spandrel::{Format, OutputArgs, example};
use spandrel_bent::column::{Bars, ColumnFile};
use spandrel_bent::{Column, Edition, design};
use spandrel_input::{Source, Typed};
use spandrel_stream::records::{Stream, encode_with_input};

/// Check the bars of a round or rectangular concrete column, or choose the lightest that serve.
///
/// Reads the `column` record of `bent`, or a column file. Adds a `reinforcement` record: the bars, each
/// load set's ratio of strength to load, and the interaction diagram. One count and size is checked,
/// and a ratio under 1 or a broken limit is then a result, not an error.
#[derive(Parser)]
#[command(
    name = "reinforce",
    after_help = "Examples:\n  bent bent.json | reinforce --summary\n  reinforce column.json --loads sets.csv --bars 12 --size 9"
)]
struct Reinforce {
    /// A column file, or files of records [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Load sets as CSV (P,M_in,M_out), in place of the column's own
    #[arg(long, value_name = "FILE")]
    loads: Option<PathBuf>,
    /// The count of bars, or a range such as 8..14, in place of the column's own
    #[arg(long, value_name = "N", value_parser = counts, allow_negative_numbers = true)]
    bars: Option<(f64, Option<f64>)>,
    /// Bar numbers or diameters, such as 9,10 or "25 mm", in place of the column's own
    #[arg(long, value_name = "SIZES", value_delimiter = ',')]
    size: Vec<String>,
    /// Accept a ratio of 0.98, as PCA2 did; not for design
    #[arg(long)]
    as_published: bool,
    /// Make the table one row: the bars, and the least ratio with its set
    #[arg(long)]
    summary: bool,
    /// Make the table the interaction diagram of the bars
    #[arg(long, conflicts_with = "summary")]
    diagram: bool,
    #[command(flatten)]
    output: OutputArgs,
}

fn counts(text: &str) -> Result<(f64, Option<f64>), &'static str> {
    let count =
        |text: &str| text.trim().parse().or(Err("expected a count, or a range such as 8..14"));
    match text.split_once("..") {
        Some((fewest, most)) => Ok((count(fewest)?, Some(count(most)?))),
        None => Ok((count(text)?, None)),
    }
}

impl Tool for Reinforce {
    const EXAMPLES: &[Example] = &[
        example!("round", "bent/round.json"),
        example!("rectangular", "bent/rectangular.json"),
        example!("loads", "bent/loads.csv"),
    ];
    const SCHEMA: Option<fn() -> schemars::Schema> = Some(|| schemars::schema_for!(ColumnFile));

    fn run(self) -> Result<()> {
        let bars = self
            .bars
            .map(|(fewest, most)| Bars::new(fewest, most))
            .transpose()
            .context("`--bars`")?;
        let sizes =
            self.size.iter().map(|size| size.parse()).collect::<Result<_>>().context("`--size`")?;
        let Input { name, stream, mut column, typed } = self.read()?;
        if let Some(steel) = &mut column.reinforcement {
            steel.override_with(bars, sizes);
        }
        let edition = if self.as_published { Edition::AsPublished } else { Edition::Corrected };
        let design = design(&column, edition).with_context(|| name.clone())?;
        let weakness = design.weakness().map(|clause| format!("with {}, {clause}", design.pattern));
        let caveats = design.caveats.iter().map(|caveat| format!("`ok` leaves this out: {caveat}"));
        for warning in design.warnings.iter().cloned().chain(weakness).chain(caveats) {
            tool::warn(format!("{name}: {warning}"));
        }
        let mut output = self.output.open_after(&stream)?;
        let view = match (self.summary, self.diagram) {
            (true, _) => table::View::Summary,
            (_, true) => table::View::Diagram,
            _ => table::View::Sets,
        };
        match self.output.format() {
            Format::Json => {
                output.write(&encode_with_input(&design, None, &typed).context(name)?)?
            }
            Format::Csv => output.write(
                &table::csv(&*self.output.shown(&design, design.units)?, view).context(name)?,
            )?,
            Format::Table => output.write(
                table::text(&*self.output.shown(&design, design.units)?, view)
                    .context(name)?
                    .as_bytes(),
            )?,
        }
        output.finish()
    }
}

struct Input {
    /// What errors call it.
    name: String,
    /// The records to pass on.
    stream: Stream,
    column: Column,
    /// The column file, if there is one, and then any file of loads.
    typed: Vec<Typed>,
}

impl Reinforce {
    fn read(&self) -> Result<Input> {
        let loads = self.loads.as_deref().map(Source::read).transpose()?;
        let typed_loads = || loads.iter().flat_map(Source::typed).collect::<Vec<_>>();
        let stream = if self.files.len() > 1 {
            Stream::read(&self.files, &[])?
        } else {
            let source = Source::read(self.files.first().map_or(Path::new("-"), PathBuf::as_path))?;
            if !source.opens_with_a_record() {
                let column = Column::read(&source, loads.as_ref())?;
                let typed = [source.typed(), typed_loads()].concat();
                return Ok(Input { name: source.name, stream: Stream::default(), column, typed });
            }
            Stream::from_reader(&source.name, source.text.as_bytes())?
        };
        let column = Column::of_stream(&stream, loads.as_ref())?;
        Ok(Input { name: stream.name(), stream, column, typed: typed_loads() })
    }
}

fn main() -> ExitCode {
    tool::main::<Reinforce>()
}
