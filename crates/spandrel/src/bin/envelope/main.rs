//! `envelope`: the exact extremes of moving loads.

mod lines;
mod regions;
mod table;
mod work;

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use spandrel::tool::{self, Example, Tool};
use spandrel::{Format, OutputArgs, StreamArgs, example, tell_of_built_in};
use spandrel_frame::{Effect, Model, Place};
use spandrel_input::Typed;
use spandrel_input::formula::{Assignment, Assignments};
use spandrel_search::train::Direction;
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::{Record, Stamp, Stream};
use spandrel_traffic::envelope::{Bridge, Envelopes, Runner, Settings, WholeDeck};
use spandrel_traffic::girder::{Choice, GirderShares, Position};
use spandrel_traffic::live::{BUILT_IN, Definition, Impact, LiveFile};
use spandrel_units::{Length, Units, plausible};

use lines::Lines;
use table::EnvelopeTable;
use work::Work;

/// A fleet in the wrong units would otherwise draw a warning for every truck.
const MOST_DOUBTS: usize = 5;

/// Find the exact extremes of live loads, and the placement that causes each.
///
/// Reads the `influence` records. Adds an `envelopes` header and an `envelope` record for each live
/// load, place and effect. On a frame the results are for one lane, or with --girder for one girder, or with
/// --set width for the whole roadway. On a grid, lanes are placed across the roadway, its tracks or its footways.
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
    /// Replace a parameter of the loads, or give `span`, or a frame's `width`; repeatable
    #[arg(long, value_name = "NAME=NUMBER")]
    set: Vec<Assignment>,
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
    /// Add a row where each member of a frame's deck has its greatest and least M, between the stations
    #[arg(long, conflicts_with_all = ["trace", "distribution"])]
    peaks: bool,
    /// Give each effect against the vehicle's position instead
    #[arg(long, conflicts_with_all = ["as_cases", "distribution"])]
    trace: bool,
    /// Write the placements instead, as a file for `loads --cases`
    #[arg(long, conflicts_with = "distribution")]
    as_cases: bool,
    /// Give the extremes alone, without their placements and concurrent forces; it suits a fleet that goes on to `rate`
    #[arg(long, conflicts_with_all = ["trace", "as_cases"])]
    no_placements: bool,
    /// Take one girder's share of each load, by the AASHTO LRFD distribution factors of the model's `cross_section`
    #[arg(long, value_enum)]
    girder: Option<GirderArg>,
    /// With --girder, take the factors of a vehicle that is alone, as special permits need
    #[arg(long, requires = "girder")]
    one_lane: bool,
    /// With --girder, use the formulas outside their range, with a warning
    #[arg(long, requires = "girder")]
    extrapolate: bool,
    /// On a grid, add each girder's extremes over those of the whole deck under one lane; with --girder, show its factors instead
    #[arg(long)]
    distribution: bool,
    /// Name the built-in loads by their codes, with what each leaves out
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

#[derive(Clone, Copy, ValueEnum)]
enum GirderArg {
    Interior,
    Exterior,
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
        if tell_of_built_in(&BUILT_IN, self.list, self.show.as_deref(), &self.output)? {
            return Ok(());
        }
        let stream = self.input.read()?;
        let model = Model::if_in(&stream)?;
        let lines = Lines::of(&stream, model.as_ref())?;
        let (header, settings) = (&lines.header, self.settings(lines.header.units)?);
        let Loads { loads, typed, mut digest } = self.loads(&settings.parameters)?;
        digest.json(&(&settings, self.distribution, self.peaks, lines.set_ids()));
        self.no_placements.then(|| digest.text("no placements"));
        let girder = settings
            .girder
            .map(|choice| girder_shares(&stream, model.as_ref(), choice))
            .transpose()?;
        let mut bridge = Bridge::new(header, &settings)
            .with_context(|| stream.name())?
            .of_girder(girder.as_ref());
        bridge.tells_causes = !self.no_placements;
        let spans = bridge.spans(lines.places());
        let runners = loads
            .iter()
            .map(|(_, load)| Runner::new(&bridge, load, &spans))
            .collect::<Result<Vec<_>>>()?;
        let mut warnings = self.doubts(&loads, &runners);
        warnings.extend(girder.iter().flat_map(|own| own.warnings.clone()));
        warnings.extend(plausible::DECK_LENGTH.doubt(
            "the deck's length",
            header.deck.length(),
            header.units,
        ));
        warnings.extend(runners.iter().find_map(Runner::doubt_of_width));
        warnings.extend(runners.iter().flat_map(Runner::warnings));
        warnings.iter().for_each(tool::warn);
        let stamp = Stamp { warnings, typed, ..stream.stamp(digest.finish()) };
        let stamp = stamp.made_from(lines.sets.iter().map(|own| &own.records));
        let converter = self.output.converter(header.units, header.structure);
        let mut work = Work::new(&lines, &runners, converter);
        work.keeps_placements = !self.no_placements;
        if self.peaks {
            check_for_peaks(&stream, &lines)
                .and_then(|()| work.find_peaks())
                .with_context(|| stream.name())?;
        }
        if self.as_cases {
            return work.write_cases(self.output.open_as("json")?);
        }
        let target = (self.output.format(), &stamp);
        if self.trace {
            return work.write_traces(target, self.output.open_after(&stream)?);
        }
        let own = Envelopes {
            structure: header.structure,
            units: header.units,
            deck: header.deck.clone(),
            loads: runners.iter().map(Runner::summary).collect(),
            settings: Some(settings.clone()),
            phase: header.phase.clone(),
            regions: girder.as_ref().map(GirderShares::regions).unwrap_or_default(),
        };
        let own = converter.of(&own)?;
        if self.distribution && girder.is_some() && self.output.format() != Format::Json {
            return self
                .output
                .open_after(&stream)?
                .finish_with(regions::written(&own, self.output.format())?);
        }
        let is_compared = self.distribution && girder.is_none();
        let table =
            EnvelopeTable { header: &own, has_distribution: is_compared, has_peaks: self.peaks };
        if !is_compared {
            return work.write_envelopes(&table, None, target, self.output.open_after(&stream)?);
        }
        let model = model.ok_or_else(|| stream.missing(Model::KIND))?;
        let whole = model
            .in_phase(header.phase.as_deref())
            .and_then(WholeDeck::of)
            .with_context(|| stream.name())?;
        let beam = Bridge::new(&whole.header, &settings)?;
        let beam_lines = whole.lines(&bridge, &lines.results())?;
        work.write_envelopes(
            &table,
            Some((&beam, &beam_lines)),
            target,
            self.output.open_after(&stream)?,
        )
    }
}

/// All that `--live` names.
#[derive(Default)]
struct Loads {
    /// Each with the position of its `--live`.
    loads: Vec<(usize, Definition)>,
    typed: Vec<Typed>,
    digest: Digest,
}

impl EnvelopeTool {
    fn loads(&self, set: &Assignments) -> Result<Loads> {
        let (mut all, mut files) = (Loads::default(), foldhash::HashMap::default());
        for (position, name) in self.live.iter().enumerate() {
            let source = BUILT_IN.or_file(name)?;
            all.digest.text(&source.text);
            for load in Definition::read(&source, set)? {
                let first = *files.entry(load.name.clone()).or_insert(position);
                ensure!(
                    first == position,
                    "{name}: there are two live loads named `{}`; the first is from {}",
                    load.name,
                    self.live[first]
                );
                all.digest.text(&load.name);
                all.loads.push((position, load));
            }
            all.typed.extend(source.typed());
        }
        set.check(all.loads.iter().flat_map(|own| own.1.parameters()).chain(["span", "width"]))?;
        Ok(all)
    }

    /// Warnings of values that look like slips.
    fn doubts(&self, loads: &[(usize, Definition)], runners: &[Runner]) -> Vec<String> {
        let mut warnings = Vec::new();
        for (position, name) in self.live.iter().enumerate() {
            let own = loads.iter().zip(runners).filter(|(load, _)| load.0 == position);
            let doubts: Vec<_> = own.flat_map(|(_, runner)| runner.doubts()).collect();
            warnings
                .extend(doubts.iter().take(MOST_DOUBTS).map(|doubt| format!("{name}: {doubt}")));
            if doubts.len() > MOST_DOUBTS {
                warnings.push(format!(
                    "{name}: there are {} more such values",
                    doubts.len() - MOST_DOUBTS
                ));
            }
        }
        warnings.extend(
            self.impact.and_then(Impact::doubt).map(|doubt| format!("`--impact`: {doubt}")),
        );
        warnings
    }

    fn settings(&self, units: Units) -> Result<Settings> {
        let direction = match self.direction {
            Heading::Forward => Some(Direction::Forward),
            Heading::Backward => Some(Direction::Backward),
            Heading::Both => None,
        };
        let range = self.range.map(|ends| ends.map(|end| units.scale().of(end)).into());
        let girder = self.girder.map(|girder| Choice {
            position: match girder {
                GirderArg::Interior => Position::Interior,
                GirderArg::Exterior => Position::Exterior,
            },
            one_lane: self.one_lane,
            extrapolate: self.extrapolate,
        });
        let parameters = Assignments::new(&self.set)?;
        Ok(Settings {
            factor: self.factor,
            impact: self.impact,
            range,
            direction,
            girder,
            parameters,
        })
    }
}

fn girder_shares(stream: &Stream, model: Option<&Model>, choice: Choice) -> Result<GirderShares> {
    let model = model.ok_or_else(|| stream.missing(Model::KIND))?;
    GirderShares::of(model, choice).with_context(|| format!("{}: `--girder`", stream.name()))
}

fn check_for_peaks(stream: &Stream, lines: &Lines) -> Result<()> {
    ensure!(
        stream.state().is_none(),
        "`--peaks` rests on first-order statics; on second-order lines, give `influence` more `--stations`"
    );
    ensure!(
        !lines.header.structure.has_surface(),
        "`--peaks` needs a frame; on a grid, give `influence` more `--stations`"
    );
    let members = lines.deck_members();
    let is_on_deck = |place: &Place| matches!(place, Place::Section { member, .. } if members.iter().any(|(own, _)| *own == member));
    ensure!(
        lines.results().iter().any(|(place, effect)| *effect == Effect::M && is_on_deck(place)),
        "`--peaks` needs the lines of M on a member of the deck"
    );
    Ok(())
}

fn main() -> ExitCode {
    tool::main::<EnvelopeTool>()
}
