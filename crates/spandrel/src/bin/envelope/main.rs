//! `envelope`: the exact extremes of moving loads.

mod lines;
mod table;
mod work;

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use spandrel::{StreamArgs, built_in_list, example};
use spandrel_frame::Model;
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::Stamp;
use spandrel_stream::tool::{self, Example, Tool};
use spandrel_stream::units::{Length, Units};
use spandrel_stream::{Format, OutputArgs};
use spandrel_traffic::envelope::{Bridge, Envelopes, LoadSummary, Travel, WholeDeck};
use spandrel_traffic::live::{self, Impact, LiveFile, LiveLoad};
use spandrel_traffic::search::Direction;

use lines::Lines;
use table::EnvelopeTable;
use work::Work;

/// Find the exact extremes of live loads, and the placement that causes each.
///
/// Reads the `influence` records. Adds an `envelopes` header and an `envelope` record for each live
/// load, place and effect. On a frame the results are for one lane; on a grid, lanes are placed across
/// the roadway.
#[derive(Parser)]
#[command(
    name = "envelope",
    after_help = "Example:\n  props arch.json | stiffness | influence | envelope --live hs20 --live permit.json"
)]
struct EnvelopeTool {
    #[command(flatten)]
    input: StreamArgs,
    /// A built-in load, a JSON file, or a CSV fleet; repeatable
    #[arg(long, value_name = "NAME_OR_FILE", required_unless_present_any = ["list", "show"])]
    live: Vec<String>,
    /// Which way vehicles run; forward is first axle leading, towards greater deck position
    #[arg(long, value_enum, default_value = "both")]
    direction: Heading,
    /// Multiply the whole load, by a distribution factor say
    #[arg(long, value_name = "X", value_parser = positive, allow_negative_numbers = true)]
    factor: Option<f64>,
    /// Replace each load's own impact: a fraction, or `aashto`
    #[arg(long, value_name = "FRACTION", allow_negative_numbers = true)]
    impact: Option<Impact>,
    /// Load only the deck between these positions
    #[arg(long, value_name = "FROM,TO", value_parser = range, allow_hyphen_values = true)]
    range: Option<[Length; 2]>,
    /// Give each effect against the vehicle's position instead
    #[arg(long, conflicts_with_all = ["as_cases", "distribution"])]
    trace: bool,
    /// Write the placements instead, as a file for `loads --cases`
    #[arg(long, conflicts_with = "distribution")]
    as_cases: bool,
    /// On a grid, add each girder's extremes over those of the whole deck under one lane
    #[arg(long)]
    distribution: bool,
    /// Name the built-in loads
    #[arg(long, conflicts_with_all = ["live", "show"])]
    list: bool,
    /// Print a built-in load's file
    #[arg(long, value_name = "NAME", conflicts_with = "live")]
    show: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Heading {
    Forward,
    Backward,
    Both,
}

fn positive(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|factor| (1e-50..1e50).contains(factor))
        .context("a factor is a positive number")
}

fn range(text: &str) -> Result<[Length; 2]> {
    let (start, end) = [",", ":", ".."]
        .iter()
        .find_map(|mark| text.split_once(mark))
        .context("a range is two positions, such as 0,60")?;
    Ok([start.parse()?, end.parse()?])
}

impl Tool for EnvelopeTool {
    const EXAMPLES: &[Example] =
        &[example!("permit", "live/permit.json"), example!("fleet", "live/fleet.csv")];
    const SCHEMA: Option<fn() -> schemars::Schema> = Some(|| schemars::schema_for!(LiveFile));

    fn run(self) -> Result<()> {
        if self.list {
            return self.output.open()?.finish_with(built_in_list(
                &live::BUILT_IN,
                self.output.format == Some(Format::Csv),
            )?);
        }
        if let Some(name) = &self.show {
            return self.output.open()?.finish_with(live::built_in(name)?.text);
        }
        let stream = self.input.read()?;
        let lines = Lines::of(&stream)?;
        let (header, mut digest) = (lines.header(), Digest::default());
        let loads = self.loads(header.units, &mut digest)?;
        let travel = self.travel(header.units);
        digest.json(&(&travel, self.factor, self.impact, self.distribution, lines.set_ids()));
        let bridge = Bridge::new(header, travel.clone()).with_context(|| stream.name())?;
        let runners = loads.iter().map(|load| bridge.runner(load)).collect::<Result<Vec<_>>>()?;
        let stamp = Stamp::new(stream.fingerprint(), digest.finish());
        let work = Work { lines: &lines, runners: &runners };
        if self.as_cases {
            return work.write_cases(self.output.open()?);
        }
        let target = (self.output.format(), &stamp);
        if self.trace {
            return work.write_traces(target, self.output.open_after(&stream)?);
        }
        let summary = |load: &LiveLoad| LoadSummary {
            name: load.name.clone(),
            gauge: load.across.gauge,
            strip: load.across.strip,
        };
        let own = Envelopes {
            structure: header.structure,
            units: header.units,
            deck: header.deck.clone(),
            loads: loads.iter().map(summary).collect(),
        };
        let table = EnvelopeTable { header: &own, has_distribution: self.distribution };
        if !self.distribution {
            return work.write_envelopes(&table, None, target, self.output.open_after(&stream)?);
        }
        let whole = WholeDeck::of(&Model::of_stream(&stream)?.0).with_context(|| stream.name())?;
        let (beam, beam_lines) =
            (Bridge::new(&whole.header, travel)?, whole.lines(&bridge, &lines.results())?);
        work.write_envelopes(
            &table,
            Some((&beam, &beam_lines)),
            target,
            self.output.open_after(&stream)?,
        )
    }
}

impl EnvelopeTool {
    fn loads(&self, units: Units, digest: &mut Digest) -> Result<Vec<LiveLoad>> {
        let (mut loads, mut files) = (Vec::new(), foldhash::HashMap::default());
        for (position, name) in self.live.iter().enumerate() {
            let source = live::source(name)?;
            digest.text(&source.text);
            for mut load in LiveLoad::read(&source, units)? {
                let first = *files.entry(load.name.clone()).or_insert(position);
                ensure!(
                    first == position,
                    "{name}: there are two live loads named `{}`; the first is from {}",
                    load.name,
                    self.live[first]
                );
                digest.text(&load.name);
                self.factor.inspect(|&factor| load.scale(factor));
                self.impact.inspect(|&impact| load.replace_impact(impact));
                loads.push(load);
            }
        }
        Ok(loads)
    }

    fn travel(&self, units: Units) -> Travel {
        let directions = match self.direction {
            Heading::Forward => vec![Direction::Forward],
            Heading::Backward => vec![Direction::Backward],
            Heading::Both => Direction::BOTH.to_vec(),
        };
        Travel { directions, range: self.range.map(|ends| ends.map(|end| units.scale().of(end))) }
    }
}

fn main() -> ExitCode {
    tool::main::<EnvelopeTool>()
}
