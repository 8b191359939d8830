//! Arguments that several tools take.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use spandrel_frame::Effect;
use spandrel_frame::selection::{Selection, stations};
use spandrel_stream::Id;
use spandrel_stream::records::Stream;
use spandrel_stream::table::{Csv, TextTable};
use spandrel_stream::units::Number;

#[derive(Args, Debug)]
pub struct StreamArgs {
    /// Files of records [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl StreamArgs {
    pub fn read(&self) -> Result<Stream> {
        Stream::read(&self.files)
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
    /// These effects: N, T, V, M, deflection, reactions such as Fy, displacements such as uy
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    effect: Vec<String>,
    /// Stations at these fractions of each member, such as 0,0.4,2/3
    #[arg(long, value_name = "FRACTIONS", value_delimiter = ',', allow_negative_numbers = true)]
    at: Vec<Number>,
    /// Stations that cut each member into N equal parts [default: 10]
    #[arg(long, value_name = "N", conflicts_with = "at", value_parser = clap::value_parser!(u64).range(1..))]
    stations: Option<u64>,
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
        })
    }
}

/// The names and titles of built-in files, for `--list`.
pub fn built_in_list(files: &[(&str, &str)], as_csv: bool) -> Result<Vec<u8>> {
    let (mut csv, mut table) =
        (Csv::with_header(["name", "title"]), TextTable::new("", ["name", "title"]));
    for &(name, text) in files {
        let file: serde_json::Value = serde_json::from_str(text)?;
        let title = file["title"].as_str().unwrap_or_default();
        csv.text(name).text(title).end_row();
        table.row([name.into(), title.into()]);
    }
    if as_csv {
        return csv.finish();
    }
    // Without its heading, each line starts with a name.
    Ok(table
        .render()?
        .trim_end()
        .lines()
        .skip(1)
        .flat_map(|line| [line, "\n"])
        .collect::<String>()
        .into_bytes())
}
