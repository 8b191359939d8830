//! Arguments that several tools take.

use std::io::{self, IsTerminal};
use std::iter::repeat;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use spandrel_frame::Effect;
use spandrel_frame::selection::{Selection, stations};
use spandrel_input::{BuiltIn, Id};
use spandrel_stream::records::{Needed, Stream};
use spandrel_stream::table::{Csv, terminal_width, wrapped};
use spandrel_units::Number;

use crate::{Format, OutputArgs};

#[derive(Args, Debug)]
pub struct StreamArgs {
    /// Files of records [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl StreamArgs {
    pub fn read(&self) -> Result<Stream> {
        self.read_for(&[])
    }

    /// Starts on the records that are `needed` as soon as they come.
    pub fn read_for(&self, needed: &[Needed]) -> Result<Stream> {
        Stream::read(&self.files, needed)
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Narrowing the results")]
pub struct SelectionArgs {
    /// These members, or `deck`; alone, it leaves nodes out
    #[arg(long, value_name = "IDS", value_delimiter = ',', allow_negative_numbers = true)]
    member: Vec<String>,
    /// These nodes; alone, it leaves members out
    #[arg(long, value_name = "IDS", value_delimiter = ',', allow_negative_numbers = true)]
    node: Vec<String>,
    /// These effects: N, T, V, M, Vh, Mh, deflection, reactions such as Fy, displacements such as uy, the
    /// stresses f_top, f_bottom, f_slab and f_bars, and N_primary, V_primary, M_primary and M_total
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    effect: Vec<String>,
    /// Stations at these fractions of each member, such as 0,0.4,2/3
    #[arg(long, value_name = "FRACTIONS", value_delimiter = ',', allow_negative_numbers = true)]
    at: Vec<Number>,
    /// Stations that cut each member into N equal parts [default: 10]
    #[arg(long, value_name = "N", conflicts_with = "at", value_parser = clap::value_parser!(u64).range(1..))]
    stations: Option<u64>,
    /// Add a station on each side of every step of section, and at each brace
    #[arg(long)]
    steps: bool,
}

/// The names of a comma list, without any blanks after its commas.
pub fn ids(given: &[String]) -> Vec<Id> {
    given.iter().map(|id| Id::from(id.trim())).collect()
}

impl SelectionArgs {
    pub fn selection(&self) -> Result<Selection> {
        Ok(Selection {
            members: ids(&self.member),
            nodes: ids(&self.node),
            effects: self
                .effect
                .iter()
                .map(|name| name.parse::<Effect>())
                .collect::<Result<_>>()?,
            at: match self.stations {
                Some(divisions) => stations(divisions as usize)?,
                None => self.at.iter().map(|&at| at.value()).collect(),
            },
            steps: self.steps,
        })
    }
}

/// Serves `--list` and `--show`, and says whether either was given.
pub fn tell_of_built_in(
    built_in: &BuiltIn,
    list: bool,
    show: Option<&str>,
    output: &OutputArgs,
) -> Result<bool> {
    let as_csv = output.format == Some(Format::Csv);
    match show {
        Some(name) => output.open_as("json")?.finish_with(built_in.get(name)?.text)?,
        None if list => output
            .open_as(if as_csv { "csv" } else { "table" })?
            .finish_with(built_in_list(built_in, as_csv)?)?,
        None => return Ok(false),
    }
    Ok(true)
}

/// What a built-in file says of itself.
#[derive(serde::Deserialize, Default)]
#[serde(default)]
struct About {
    title: String,
    code: String,
    leaves_out: String,
    unconfirmed: String,
}

fn built_in_list(built_in: &BuiltIn, as_csv: bool) -> Result<Vec<u8>> {
    let mut csv = Csv::with_header(["name", "title", "code", "leaves_out", "unconfirmed"]);
    let (mut text, mut last_code) = (String::new(), String::new());
    let width = built_in.files.iter().map(|own| own.0.len()).max().unwrap_or(0);
    for &(name, file) in built_in.files {
        let About { title, code, leaves_out, unconfirmed } = serde_json::from_str(file)?;
        csv.text(name).text(&title).text(&code).text(&leaves_out).text(&unconfirmed).end_row();
        let gap =
            if leaves_out.is_empty() { leaves_out } else { format!(". Leaves out: {leaves_out}") };
        let about = format!("{title}{gap}{}", if unconfirmed.is_empty() { "" } else { " †" });
        // For a script, each line starts with a name.
        if !io::stdout().is_terminal() {
            text += &format!("{name:width$}  {about}\n");
            continue;
        }
        if code != last_code {
            text += &format!("{}{code}\n", if text.is_empty() { "" } else { "\n" });
            last_code = code;
        }
        let lines = wrapped(&about, terminal_width().saturating_sub(width + 4));
        text.extend(
            [name]
                .into_iter()
                .chain(repeat(""))
                .zip(lines)
                .map(|(name, line)| format!("  {name:width$}  {line}\n")),
        );
    }
    if io::stdout().is_terminal() {
        text += "\n† Some of its figures were confirmed by no source. `--show NAME` says which.\n";
    }
    if as_csv { csv.finish() } else { Ok(text.into_bytes()) }
}
