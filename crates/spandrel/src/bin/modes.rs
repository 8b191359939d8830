//! `modes`: frequencies and buckling factors, with their shapes.

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::tool::{self, Tool};
use spandrel::{
    ByPlace, Chunk, Format, InUnits, OutputArgs, SelectionArgs, StreamArgs, Tabular, write_set,
};
use spandrel_frame::results::{Forces, for_each_value};
use spandrel_frame::state::Factored;
use spandrel_frame::{Analysis, Model, Place};
use spandrel_modes::{
    Masses, Mode, Modes, Problem, Shown, Spectrum, Sum, axial_forces, doubt_of_bars,
};
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::Stamp;
use spandrel_stream::table::{Csv, heading};

/// Find the lowest frequencies, or buckling factors, and their shapes.
///
/// Reads the `model` record; for --mass, the `loads` too; and for --buckling, their `forces` as well. Adds a
/// `modes` header and a `mode` record for each. The results do not depend on how many members are drawn,
/// and a count shows that no mode is skipped.
#[derive(Parser)]
#[command(
    name = "modes",
    after_help = "Example:\n  props arch.json | loads --cases dead.json | modes --mass structure,paving"
)]
struct ModesTool {
    #[command(flatten)]
    input: StreamArgs,
    /// Add these cases' downward loads to the sections' own mass, as NAME or NAME=FACTOR
    #[arg(
        long,
        value_name = "CASES",
        value_delimiter = ',',
        conflicts_with = "buckling",
        allow_negative_numbers = true
    )]
    mass: Vec<Factored>,
    /// Find the multiples of these cases' sum at which the structure buckles
    #[arg(long, value_name = "CASES", value_delimiter = ',', allow_negative_numbers = true)]
    buckling: Vec<Factored>,
    /// How many modes; any that repeat the last are added
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..=500))]
    count: u16,
    /// Give the shapes in the CSV or table; the records always have them
    #[arg(long)]
    shapes: bool,
    /// The phase whose structure is meant [default: the last]
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    phase: Option<String>,
    #[command(flatten)]
    selection: SelectionArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for ModesTool {
    fn run(self) -> Result<()> {
        let stream = self.input.read()?;
        let (whole, fingerprint) = Model::of_stream(&stream)?;
        let phase = whole.phase_index(self.phase.as_deref()).context("`--phase`")?;
        let (model, selection, count) =
            (whole.structures()[phase], self.selection.selection()?, usize::from(self.count));
        let (shown, format) = (Shown::of(model, &selection)?, self.output.format());
        let sum = Sum::of(&stream, &whole, &[&self.mass[..], &self.buckling].concat())?;
        let analysis = Analysis::new(model).with_context(|| stream.name())?;
        let (masses, forces);
        let (problem, weight) = if self.buckling.is_empty() {
            masses = Masses::of(model, &sum).with_context(|| stream.name())?;
            (Problem::Vibration(&masses), Some(masses.weight()))
        } else {
            forces = axial_forces(&stream, (&whole, phase), &sum)
                .with_context(|| format!("{}: `--buckling`", stream.name()))?;
            (Problem::Buckling(&forces), None)
        };
        let spectrum = Spectrum::find(&analysis, problem, count).with_context(|| stream.name())?;
        let found = spectrum.eigenvalues().len();
        let mut warnings = Vec::from_iter(analysis.solver.warning());
        warnings.extend(match problem {
            Problem::Vibration(_) => Masses::doubts(model),
            Problem::Buckling(forces) => doubt_of_bars(model, forces),
        });
        warnings.extend((found < count).then(|| match (found, weight) {
            (0, None) => "no multiple of the case buckles the structure".to_owned(),
            (0, _) => "there are no modes: all the mass stands on supports".to_owned(),
            _ => format!("{count} modes were asked for, but the structure has only {found}"),
        }));
        warnings.iter().for_each(tool::warn);
        let (structure, units, phase) = (model.structure, model.units, model.phase.clone());
        let header =
            Modes { structure, units, phase, buckling: self.buckling, mass: self.mass, weight };
        let stamp =
            Stamp { fingerprint: Some(fingerprint), warnings, ..stream.stamp(String::new()) }
                .made_from(&sum.sets);
        let stamp = stamp.made_from(stream.sets::<Forces>()?.iter().filter(|_| weight.is_none()));
        let set =
            Digest::default().json(&(&header, &selection, &stamp.sources)).count(count).finish();
        let converter = self.output.converter(units, structure);
        let converted = converter.of(&header)?;
        let mode = |index| match self.shapes || format == Format::Json {
            true => spectrum.mode_with_shape(index, &shown),
            false => spectrum.mode(index),
        };
        write_set(
            &InUnits(ModeTable { header: &converted, has_shapes: self.shapes }, converter),
            (format, &Stamp { set, ..stamp }),
            self.output.open_after(&stream)?,
            (&header, found),
            found,
            |index| Chunk::one(index, mode(index)),
        )
    }
}

struct ModeTable<'a> {
    header: &'a Modes,
    has_shapes: bool,
}

impl Tabular for ModeTable<'_> {
    type Item = Mode;

    fn columns(&self) -> Vec<String> {
        let of_shapes = [&Place::COLUMNS[..], &["effect", "value"]].concat();
        ["mode"]
            .iter()
            .chain(if self.has_shapes { &of_shapes } else { self.header.columns() })
            .map(|&own| own.into())
            .collect()
    }

    fn rows(&self, mode: &Mode, csv: &mut Csv) {
        let number = mode.mode as f64;
        if self.has_shapes {
            return for_each_value((&mode.members, &[], &mode.nodes), |place, effect, value| {
                place.write(csv.number(number)).text(effect.name()).number(value).end_row()
            });
        }
        self.header
            .values(mode)
            .into_iter()
            .fold(csv.number(number), |csv, own| csv.optional(own))
            .end_row();
    }

    fn text(&self, modes: &[Mode]) -> Result<String> {
        let mut text = self.header.table(modes).render()?;
        for mode in modes.iter().filter(|_| self.has_shapes) {
            let mut table = ByPlace::new(self.header.units);
            for_each_value((&mode.members, &[], &mode.nodes), |place, effect, value| {
                let per_length = format!("1/{}", self.header.units.length());
                table.set(
                    place,
                    (effect, 0),
                    || heading(effect.name(), if effect.is_rotation() { &per_length } else { "" }),
                    value,
                )
            });
            text += &table.render(&format!("Mode {}", mode.mode))?;
        }
        Ok(text)
    }
}

spandrel::allocate_for_large_models!();

fn main() -> ExitCode {
    tool::main::<ModesTool>()
}
