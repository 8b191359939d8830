//! `influence`: influence lines and surfaces.

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::InUnits;
use spandrel::tool::{self, Tool};
use spandrel::{Chunk, Format, OutputArgs, SelectionArgs, StreamArgs, Tabular, write_set};
use spandrel_frame::displacements::Displacements;
use spandrel_frame::results::UnitForces;
use spandrel_frame::selection::Sites;
use spandrel_frame::stiffness::Stiffness;
use spandrel_frame::{Analysis, Model, Place};
use spandrel_parallel as parallel;
use spandrel_search::line::Side;
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::{Record, Set, Stamp};
use spandrel_stream::table::{Cell, Csv, Table, heading};
use spandrel_traffic::influence::{
    Batch, Influence, InfluenceLine, Responses, Tracer, UnitResponses,
};

const LARGE_BYTES: usize = 200_000_000;
const MOST_PIECE_BYTES: usize = 150;
const SAMPLES: usize = 12;

/// Find influence lines along the deck, or surfaces over a grid.
///
/// Reads the `model` record and the forces of the unit cases; without those, the `stiffness` record
/// (Müller-Breslau). Adds an `influence` header and an `influence-line` record for each place and
/// effect, and does not pass the unit cases on.
#[derive(Parser)]
#[command(
    name = "influence",
    after_help = "Example:\n  props arch.json | stiffness | influence --member 2 --at 0.5 --effect M"
)]
struct InfluenceTool {
    #[command(flatten)]
    input: StreamArgs,
    #[command(flatten)]
    selection: SelectionArgs,
    /// The phase whose structure carries the load [default: the last]
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    phase: Option<String>,
    /// Write only what the lines are made from: `envelope` and `report` then trace them from the model and
    /// stiffness, which are passed on even with --only. It is far quicker on a whole deck
    #[arg(long)]
    compact: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for InfluenceTool {
    fn run(self) -> Result<()> {
        let stream = self.input.read()?;
        // The unit cases are of the last phase.
        let mut unit_forces =
            if self.phase.is_some() { Vec::new() } else { stream.sets::<UnitForces>()? };
        let is_compact = self.compact && self.output.format() == Format::Json;
        if is_compact && !std::mem::take(&mut unit_forces).is_empty() {
            tool::warn(
                "`--compact` lines come of the stiffness, so the unit cases are not used; leave out `loads --influence`",
            );
        }
        let (whole, fingerprint, stiffness) = if unit_forces.is_empty() {
            Stiffness::with_model(&stream)
                .map(|(model, fingerprint, stiffness)| (model, fingerprint, Some(stiffness)))?
        } else {
            Model::of_stream(&stream).map(|(model, fingerprint)| (model, fingerprint, None))?
        };
        let phase = whole.phase_index(self.phase.as_deref()).context("`--phase`")?;
        let (model, selection) = (whole.structures()[phase], self.selection.selection()?);
        model.check_for_traffic().with_context(|| stream.name())?;
        let sites = selection.find(model)?;
        selection.doubt(model, &sites).inspect(|doubt| tool::warn(doubt));
        let analyse = |stiffness: Stiffness| Analysis::checked(model, stiffness.into_phase(phase));
        let analysis = stiffness.map(analyse).transpose().with_context(|| stream.name())?;
        let warnings: Vec<String>;
        let responses = if let Some(analysis) = &analysis {
            warnings = Vec::from_iter(analysis.solver.warning());
            warnings.iter().for_each(tool::warn);
            Responses::muller_breslau(analysis)
        } else {
            // The unit cases stop here, but a doubt about their displacements holds for the lines.
            let of_solver = stream.warnings().filter(|(kind, _)| *kind == Displacements::KIND);
            warnings = of_solver.map(|(_, warning)| warning.to_owned()).take(1).collect();
            unit_responses(model, &sites, &unit_forces)?
        };
        let tracer = Tracer::new(model, responses).with_context(|| stream.name())?;
        let batches = Batch::all(model, &sites);
        let (firsts, header) = (Batch::firsts(&batches), Influence::of(model, analysis.as_ref()));
        let count = firsts[batches.len()];
        let mut digest = Digest::default();
        digest.json(&selection).count(unit_forces.len());
        model.phase.iter().for_each(|phase| _ = digest.text(phase));
        is_compact.then(|| digest.text("compact"));
        let stamp = Stamp { fingerprint: Some(fingerprint), ..stream.stamp(digest.finish()) };
        let stamp = Stamp { warnings, ..stamp }.made_from(&unit_forces);
        if is_compact {
            let mut output = self.output.open_after_results(&stream)?;
            if self.output.only {
                stream
                    .replay_kinds(&[Model::KIND, Stiffness::KIND], |record| output.write(record))?;
            }
            return output
                .finish_with(stamp.header(&Influence { compact: Some(selection), ..header }, 0)?);
        }
        if self.output.format() == Format::Json {
            doubt_of_size(&tracer, &batches, model, &stamp)?.inspect(|doubt| tool::warn(doubt));
        }
        let converter = self.output.converter(model.units, model.structure);
        let converted = converter.of(&header)?;
        let output = self.output.open_after_results(&stream)?;
        write_set(
            &InUnits(Shown::new(&converted), converter),
            (self.output.format(), &stamp),
            output,
            (&header, count),
            batches.len(),
            |batch| Ok(Chunk { first: firsts[batch], items: tracer.lines(batches[batch]) }),
        )
    }
}

/// A warning, if the records will be large. A few batches stand for all.
fn doubt_of_size(
    tracer: &Tracer,
    batches: &[Batch],
    model: &Model,
    stamp: &Stamp,
) -> Result<Option<String>> {
    let (count, mut bytes, mut sampled) = (Batch::firsts(batches)[batches.len()], Vec::new(), 0);
    if count * (tracer.pieces() + model.nodes.len() + 4) * MOST_PIECE_BYTES < LARGE_BYTES {
        return Ok(None);
    }
    for line in batches
        .iter()
        .step_by(batches.len().div_ceil(SAMPLES) | 1)
        .flat_map(|&own| tracer.lines(own))
    {
        stamp.item(sampled, &line, &mut bytes)?;
        sampled += 1;
    }
    let size = bytes.len() * count / sampled;
    Ok((size > LARGE_BYTES).then(|| {
        format!("these {count} lines take about {} MB; with `--compact`, `envelope` and `report` get the same from far less, and sooner", size / 1_000_000)
    }))
}

fn unit_responses<'a>(
    model: &Model,
    sites: &Sites,
    sets: &[Set<UnitForces>],
) -> Result<Responses<'a>> {
    let mut responses = UnitResponses::new(model, sites)?;
    for set in sets {
        let read = |index| Ok((index, set.get(index)?));
        parallel::for_each("unit cases", set.len(), read, |(index, case)| {
            responses.add(model, &case).with_context(|| set.place(index))
        })?;
    }
    responses.finish(model)
}

/// A line at the tenth points of the deck's members; a surface at every node.
struct Shown<'a> {
    header: &'a Influence,
    positions: Vec<f64>,
}

impl<'a> Shown<'a> {
    fn new(header: &'a Influence) -> Self {
        let mut positions = Vec::new();
        for path in header.deck.paths.iter().filter(|_| !header.structure.has_surface()) {
            for pair in path.nodes.windows(2) {
                positions.extend((0..10).map(|tenth| {
                    pair[0].position
                        + (pair[1].position - pair[0].position) * f64::from(tenth) / 10.0
                }));
            }
            positions.push(path.length());
        }
        Shown { header, positions }
    }

    fn values(&self, line: &InfluenceLine) -> Vec<f64> {
        if self.header.structure.has_surface() {
            return line.surface.clone();
        }
        // Just beyond the deck's last joint there is no deck, so that one sample stands on it.
        let side =
            |sample: usize| if sample + 1 == self.positions.len() { Side::On } else { Side::After };
        self.positions
            .iter()
            .enumerate()
            .map(|(sample, &position)| line.paths[0].value(position, side(sample)))
            .collect()
    }
}

impl Tabular for Shown<'_> {
    type Item = InfluenceLine;

    fn columns(&self) -> Vec<String> {
        let load = if self.header.structure.has_surface() { "load_node" } else { "position" };
        Place::COLUMNS.into_iter().chain(["effect", load, "value"]).map(String::from).collect()
    }

    fn rows(&self, line: &InfluenceLine, csv: &mut Csv) {
        for (sample, value) in self.values(line).into_iter().enumerate() {
            let row = line.place.write(csv).text(line.effect.name());
            match self.header.nodes.get(sample) {
                Some(node) => row.text(node),
                None => row.number(self.positions[sample]),
            }
            .number(value)
            .end_row();
        }
    }

    fn text(&self, lines: &[InfluenceLine]) -> Result<String> {
        let (units, nodes) = (self.header.units, &self.header.nodes);
        let table = |lines: &[InfluenceLine]| {
            let load = if nodes.is_empty() {
                heading("position", units.length())
            } else {
                "load on node".to_owned()
            };
            let title = format!("At {}, under 1 {} downward", lines[0].place, units.force());
            let mut table = Table::new(
                title,
                [load].into_iter().chain(lines.iter().map(|line| line.effect.heading(units))),
            );
            let readable = |line: &InfluenceLine| -> Vec<f64> {
                self.values(line)
                    .into_iter()
                    .map(|value| line.effect.readable(value, units))
                    .collect()
            };
            let columns: Vec<_> = lines.iter().map(readable).collect();
            for sample in 0..columns[0].len() {
                let load = nodes
                    .get(sample)
                    .map_or_else(|| self.positions[sample].into(), |node| Cell::from(&**node));
                table.row(
                    [load].into_iter().chain(columns.iter().map(|values| values[sample].into())),
                );
            }
            table.render()
        };
        lines.chunk_by(|one, other| one.place == other.place).map(table).collect()
    }
}

fn main() -> ExitCode {
    tool::main::<InfluenceTool>()
}
