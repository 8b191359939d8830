//! The flags that say what a tool writes, and where.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use spandrel_convert::{Converted, Converter};
use spandrel_frame::Structure;
use spandrel_frame::state::SecondOrder;
use spandrel_stream::Output;
use spandrel_stream::records::{Record, Stream};
use spandrel_units::Units;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Records, for the next tool
    Json,
    /// This tool's results, a row a value
    Csv,
    /// This tool's results, aligned and rounded
    Table,
}

/// The flags of every tool. One with further formats has its own enum for `F`.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs<F: ValueEnum + Clone + Send + Sync + 'static = Format> {
    /// What to write [default: table on a terminal, json otherwise]
    #[arg(long, value_enum)]
    pub format: Option<F>,
    /// Give the CSV or table in these units, such as m,kN; records stay in the model's
    #[arg(long, value_name = "LENGTH,FORCE")]
    pub units: Option<Units>,
    /// Write this tool's own records, without those that it read
    #[arg(long)]
    pub only: bool,
    /// Write to FILE, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl<F: ValueEnum + Clone + Send + Sync + From<Format>> OutputArgs<F> {
    pub fn format(&self) -> F {
        let on_terminal = self.output.is_none() && io::stdout().is_terminal();
        self.format
            .clone()
            .unwrap_or_else(|| if on_terminal { Format::Table } else { Format::Json }.into())
    }

    fn format_name(&self) -> String {
        self.format().to_possible_value().map(|own| own.get_name().to_owned()).unwrap_or_default()
    }

    /// Call this after reading the inputs, so that it can refuse to overwrite one.
    pub fn open(&self) -> Result<Output> {
        let mut output = self.open_as(&self.format_name())?;
        (self.format_name() == "table").then(|| output.fit_to_terminal());
        Ok(output)
    }

    /// From the units of the results to those that are written.
    pub fn converter(&self, from: Units, structure: Structure) -> Converter {
        let to = self.units.filter(|_| self.format_name() != "json").unwrap_or(from);
        Converter { from, to, structure }
    }

    /// A record that stands alone, in the units that are written.
    pub fn shown<'a, T: Record>(&self, record: &'a T, units: Units) -> Result<Converted<'a, T>> {
        self.converter(units, Structure::default()).of(record)
    }

    /// Like `open`, for what is written in this `format` whatever the flags say.
    pub fn open_as(&self, format: &str) -> Result<Output> {
        Output::open(self.output.as_deref(), format)
    }

    /// Opens the output and, if it is records, passes the input on.
    pub fn open_after(&self, stream: &Stream) -> Result<Output> {
        self.open_passing(stream, true)
    }

    /// Like `open_after`, but the unit cases of `loads --influence` stop here.
    pub fn open_after_results(&self, stream: &Stream) -> Result<Output> {
        self.open_passing(stream, false)
    }

    fn open_passing(&self, stream: &Stream, with_working_data: bool) -> Result<Output> {
        let mut output = self.open()?;
        if self.format_name() == "json" {
            output.start_stream((!self.only).then_some(stream), with_working_data)?;
        } else if self.format_name() == "table" && stream.state().is_some() {
            let under = SecondOrder::of_stream(stream)?.map(|own| format!(", {own}"));
            output.write(
                format!("Second-order results{}\n\n", under.unwrap_or_default()).as_bytes(),
            )?;
        }
        Ok(output)
    }
}
