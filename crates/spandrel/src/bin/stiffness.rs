//! `stiffness`: member matrices and the assembled matrix.

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use ndarray::Array2;
use spandrel::tool::{self, Tool};
use spandrel::{Format, OutputArgs, StreamArgs};
use spandrel_frame::loads::Loads;
use spandrel_frame::state::Factored;
use spandrel_frame::stiffness::{Flexibility, Stiffness};
use spandrel_frame::{Model, Solver};
use spandrel_modes::{doubt_of_bars, softened};
use spandrel_stream::Output;
use spandrel_stream::records::{Stamp, Stream};
use spandrel_stream::table::{Csv, Table};

/// Assemble a model's stiffness matrix.
///
/// Reads a `model` record. Adds a `stiffness` record: the member matrices, the equation numbers and
/// the sparse assembled matrix.
#[derive(Parser)]
#[command(
    name = "stiffness",
    after_help = "Example:\n  props arch.json | stiffness --format mtx -o arch.mtx"
)]
struct StiffnessTool {
    #[command(flatten)]
    input: StreamArgs,
    /// Add the dense inverse, for up to 2,000 equations; other formats then show it instead
    #[arg(long)]
    flexibility: bool,
    /// Hold the axial forces of these cases' sum, as NAME or NAME=FACTOR, so that all later results are of the
    /// second order. It needs their `forces`, and drops the earlier results
    #[arg(long, value_name = "CASES", value_delimiter = ',', allow_negative_numbers = true)]
    second_order: Vec<Factored>,
    /// The one phase to show [default: the last for --flexibility and mtx, and else all]
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    phase: Option<String>,
    #[command(flatten)]
    output: OutputArgs<MatrixFormat>,
}

#[derive(Clone, Copy, ValueEnum)]
enum MatrixFormat {
    /// Records, for the next tool
    Json,
    /// The matrix, a row a term
    Csv,
    /// The same, aligned and rounded
    Table,
    /// Matrix Market
    #[value(alias = "matrix-market")]
    Mtx,
}

impl From<Format> for MatrixFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Json => MatrixFormat::Json,
            Format::Csv => MatrixFormat::Csv,
            Format::Table => MatrixFormat::Table,
        }
    }
}

impl Tool for StiffnessTool {
    fn run(self) -> Result<()> {
        let stream = self.input.read()?;
        let (mut model, fingerprint) = Model::of_stream(&stream)?;
        if self.second_order.is_empty() {
            ensure!(
                stream.state().is_none(),
                "{}: its records are of the second order; give `--second-order` again, or start afresh from `props`",
                stream.name()
            );
        } else {
            model = softened(&stream, model, &self.second_order)
                .with_context(|| format!("{}: `--second-order`", stream.name()))?;
        }
        model
            .state
            .iter()
            .filter_map(|own| doubt_of_bars(&model, &own.record.forces))
            .for_each(tool::warn);
        let state = model.state.as_ref().map(|own| own.record.digest());
        let stamp = Stamp { state, ..Stamp::new(Some(&fingerprint), String::new()) };
        let (assembled, converter) =
            (Stiffness::assemble(&model), self.output.converter(model.units, model.structure));
        let stiffness = &*converter.of(&assembled)?;
        let (format, chosen) =
            (self.output.format(), model.phase_index(self.phase.as_deref()).context("`--phase`")?);
        let shows_one =
            self.phase.is_some() || self.flexibility || matches!(format, MatrixFormat::Mtx);
        let mut shown: Vec<_> = stiffness.phases().collect();
        if shows_one {
            shown = vec![shown[chosen]];
        }
        let inverse = self
            .flexibility
            .then(|| invert(shown[0]))
            .transpose()
            .with_context(|| stream.name())?;
        let terms = |own: &Stiffness| -> Vec<Term> {
            match &inverse {
                Some(inverse) => inverse
                    .indexed_iter()
                    .map(|((row, column), &value)| (row + 1, column + 1, value))
                    .collect(),
                None => own
                    .matrix
                    .iter()
                    .map(|(row, column, value)| (row as usize, column as usize, value))
                    .collect(),
            }
        };
        let mut output = if model.state.is_some() {
            self.output.open()?
        } else {
            self.output.open_after(&stream)?
        };
        let name = if self.flexibility { "Flexibility" } else { "Stiffness" };
        let title = |own: &Stiffness| {
            let phase = own
                .phase
                .as_ref()
                .map(|phase| format!(" of phase {}", phase.replace(char::is_control, " ")));
            let phase = phase.or(own
                .second_order
                .as_ref()
                .map(|own| format!(" {}", own.to_string().replace(char::is_control, " "))));
            let (force, length) = (converter.to.force(), converter.to.length());
            format!("{name} matrix{}, in {force}, {length} and rad", phase.unwrap_or_default())
        };
        match format {
            MatrixFormat::Json => {
                if model.state.is_some() {
                    output.start_stream(None, true)?;
                    if !self.output.only {
                        pass_on(&stream, &model, &stamp, &mut output)?;
                    }
                }
                output.write(&stamp.alone(stiffness)?)?;
                if let Some(inverse) = &inverse {
                    let matrix = inverse.rows().into_iter().map(|row| row.to_vec()).collect();
                    output.write(
                        &stamp.alone(&Flexibility { matrix, phase: shown[0].phase.clone() })?,
                    )?;
                }
            }
            MatrixFormat::Csv => {
                let mut csv = Csv::with_header(
                    COLUMNS.into_iter().chain(stiffness.phase.as_ref().map(|_| "phase")),
                );
                shown.iter().for_each(|own| add_rows(&mut csv, own, &terms(own)));
                output.write(&csv.finish()?)?
            }
            MatrixFormat::Table => shown
                .iter()
                .try_for_each(|own| output.write(text(own, &terms(own), title(own))?.as_bytes()))?,
            MatrixFormat::Mtx => output.write(
                matrix_market(shown[0].size, terms(shown[0]), &title(shown[0])).as_bytes(),
            )?,
        }
        output.finish()
    }
}

/// The model and other programs' records as they came, and the load cases with their new fixed-end forces.
fn pass_on(stream: &Stream, model: &Model, stamp: &Stamp, output: &mut Output) -> Result<()> {
    stream.replay_stateless(|record| output.write(record))?;
    for set in stream.sets::<Loads>()? {
        let mut own = Stamp {
            fingerprint: stamp.fingerprint.clone(),
            state: stamp.state.clone(),
            ..set.own_stamp()
        };
        let mut bytes = Vec::new();
        for (index, case) in set.items().enumerate() {
            let case = case?;
            case.check(model).with_context(|| set.place(index))?;
            if let Some(doubt) =
                case.doubt_of_fixed_ends(model).filter(|doubt| !own.warnings.contains(doubt))
            {
                tool::warn(&doubt);
                own.warnings.push(doubt);
            }
            own.item(index, &case.on(model), &mut bytes)?;
        }
        output.write(&own.header(&Loads {}, set.len())?)?;
        output.write(&bytes)?;
    }
    Ok(())
}

/// A row and a column, from 1, and the value there.
type Term = (usize, usize, f64);

fn invert(stiffness: &Stiffness) -> Result<Array2<f64>> {
    let dense = stiffness.dense().context("`--flexibility`")?;
    // LAPACK would not say which node of a mechanism moves, nor see one that rounding hides.
    Solver::new(stiffness)?.warning().inspect(|warning| tool::warn(warning));
    spandrel_dense::invert_positive_definite(&dense)
}

const COLUMNS: [&str; 7] =
    ["row", "column", "row_node", "row_freedom", "column_node", "column_freedom", "value"];

fn add_rows(csv: &mut Csv, stiffness: &Stiffness, terms: &[Term]) {
    let names = stiffness.equation_names();
    for &(row, column, value) in terms {
        csv.number(row as f64).number(column as f64);
        for (node, freedom) in [names[row - 1], names[column - 1]] {
            csv.text(node).text(freedom.name());
        }
        csv.number(value);
        stiffness.phase.iter().for_each(|phase| _ = csv.text(phase));
        csv.end_row();
    }
}

fn text(stiffness: &Stiffness, terms: &[Term], title: String) -> Result<String> {
    let (names, mut table) = (
        stiffness.equation_names(),
        Table::new(title, ["row", "freedom", "column", "freedom", "value"]),
    );
    let name =
        |equation: usize| format!("{} {}", names[equation - 1].0, names[equation - 1].1).into();
    for &(row, column, value) in terms {
        table.row([
            (row as f64).into(),
            name(row),
            (column as f64).into(),
            name(column),
            format!("{value:>11.4e}").into(),
        ]);
    }
    table.render()
}

fn matrix_market(size: usize, mut terms: Vec<Term>, title: &str) -> String {
    terms.retain(|(row, column, _)| row >= column);
    let opening = format!(
        "%%MatrixMarket matrix coordinate real symmetric\n% {title}\n{size} {size} {}\n",
        terms.len()
    );
    [opening]
        .into_iter()
        .chain(terms.iter().map(|(row, column, value)| format!("{row} {column} {value:e}\n")))
        .collect()
}

fn main() -> ExitCode {
    tool::main::<StiffnessTool>()
}
