//! `displace`: joint displacements.

use std::process::ExitCode;
use std::sync::OnceLock;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::InUnits;
use spandrel::tool::{self, Tool};
use spandrel::{Chunk, Format, OutputArgs, StreamArgs, Tabular, check_case_names};
use spandrel_frame::displacements::{DisplacementCase, Displacements, Solvers};
use spandrel_frame::loads::Loads;
use spandrel_frame::stiffness::Stiffness;
use spandrel_frame::{Effect, Model};
use spandrel_input::Id;
use spandrel_parallel as parallel;
use spandrel_stream::records::{Needed, Stamp};
use spandrel_stream::table::{Cell, Csv, Table};
use spandrel_units::Units;

/// Solve for the joint displacements of every load case.
///
/// Reads the `stiffness` and `loads` records. Adds a `displacements` header and a `displacement-case`
/// record for each case. The matrix, or each phase's, is factored once for all; a mechanism is refused.
#[derive(Parser)]
#[command(
    name = "displace",
    after_help = "Example:\n  props arch.json | stiffness | loads --cases dead.json | displace --format csv"
)]
struct Displace {
    #[command(flatten)]
    input: StreamArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for Displace {
    fn run(self) -> Result<()> {
        let stream = self.input.read_for(&[Needed::of::<Model>()])?;
        // The model is read only to refuse one that was edited after its matrix was made.
        let parsed = OnceLock::new();
        let factor = || {
            let stiffness = Stiffness::of_stream(&stream)?;
            let stiffness = parsed.get_or_init(|| stiffness);
            anyhow::Ok((Solvers::new(stiffness).with_context(|| stream.name())?, stiffness))
        };
        // A large stream is passed on meanwhile, so that the next stage can start on it.
        let pass_on = || {
            Model::if_in(&stream)?;
            stream.is_large().then(|| self.output.open_after(&stream)).transpose()
        };
        let (passed, factored) = parallel::join(stream.is_large(), pass_on, factor);
        let (passed, (solvers, stiffness)) = (passed?, factored?);
        let warnings = solvers.warnings();
        warnings.iter().for_each(tool::warn);
        let format = self.output.format();
        let mut sets = stream.required_sets::<Loads>()?;
        check_case_names(&sets)?;
        sets.retain(|set| format == Format::Json || !set.is_working_data());
        let mut output = passed.map_or_else(|| self.output.open_after(&stream), Ok)?;
        let stamps: Vec<Stamp> =
            sets.iter().map(|set| Stamp { warnings: warnings.clone(), ..set.stamp() }).collect();
        for (set, stamp) in sets.iter().zip(&stamps).filter(|_| format == Format::Json) {
            output.write(&stamp.header(&Displacements {}, set.len())?)?;
        }
        let converter = self.output.converter(stiffness.units, stiffness.structure);
        let table = InUnits(Shown(stiffness, converter.to), converter);
        table.begin(format, &mut output)?;
        for (set, stamp) in sets.iter().zip(&stamps) {
            table.write_items((format, stamp), &mut output, set.len(), |index| {
                Chunk::one(
                    index,
                    solvers.solve(&set.get(index)?).with_context(|| set.place(index))?,
                )
            })?;
        }
        output.finish()
    }
}

struct Shown<'a>(&'a Stiffness, Units);

impl Shown<'_> {
    /// Each node's displacements. A turn that is left out of the equations has no value.
    fn nodes<'a>(
        &'a self,
        case: &'a DisplacementCase,
    ) -> impl Iterator<Item = (&'a Id, impl Iterator<Item = (Effect, Option<f64>)>)> {
        let (stiffness, freedoms) = (self.0, self.0.structure.freedoms());
        let nodes = stiffness.nodes.iter().zip(&case.displacements).enumerate();
        // Only a node that is absent has no freedom at all.
        let nodes = nodes
            .filter(move |own| (0..freedoms.len()).any(|slot| stiffness.determines(own.0, slot)));
        nodes.map(move |(index, (node, values))| {
            let shown = move |(slot, (&freedom, &value)): (usize, (&Effect, &f64))| {
                (
                    freedom,
                    (stiffness.determines(index, slot) || !freedom.is_rotation()).then_some(value),
                )
            };
            (node, freedoms.iter().zip(values).enumerate().map(shown))
        })
    }
}

impl Tabular for Shown<'_> {
    type Item = DisplacementCase;

    fn columns(&self) -> Vec<String> {
        ["case", "node", "effect", "value"].map(String::from).into()
    }

    fn rows(&self, case: &DisplacementCase, csv: &mut Csv) {
        for (node, values) in self.nodes(case) {
            for (freedom, value) in values.filter(|(_, value)| value.is_some()) {
                csv.text(&case.name).text(node).text(freedom.name()).optional(value).end_row();
            }
        }
    }

    fn text(&self, cases: &[DisplacementCase]) -> Result<String> {
        let table = |case: &DisplacementCase| {
            let freedoms =
                self.0.structure.freedoms().iter().map(|freedom| freedom.heading(self.1));
            let mut table = Table::new(
                format!("Case {}: displacements", case.name),
                ["node".to_owned()].into_iter().chain(freedoms),
            );
            for (node, values) in self.nodes(case) {
                table.row([Cell::from(&**node)].into_iter().chain(values.map(
                    |(freedom, value)| value.map(|own| freedom.readable(own, self.1)).into(),
                )));
            }
            table.render()
        };
        cases.iter().map(table).collect()
    }
}

spandrel::allocate_for_large_models!();

fn main() -> ExitCode {
    tool::main::<Displace>()
}
