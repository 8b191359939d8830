//! `forces`: section forces, deflections and reactions.

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::InUnits;
use spandrel::tool::{self, Tool};
use spandrel::{
    ByPlace, Chunk, Format, OutputArgs, SelectionArgs, Solved, StreamArgs, Tabular,
    check_case_names,
};
use spandrel_frame::loads::{LoadCase, Loads};
use spandrel_frame::results::{ForceCase, Forces, UnitForceCase, UnitForces};
use spandrel_frame::stiffness::Stiffness;
use spandrel_frame::{History, Model, Place};
use spandrel_input::Id;
use spandrel_parallel as parallel;
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::{Needed, Set, Stamp};
use spandrel_stream::table::Csv;
use spandrel_units::Units;

/// A larger model's rows are worked out in parts, so that even one case uses every core.
const MEMBERS_IN_A_PART: usize = 500;

/// Find section forces, deflections and reactions, and check equilibrium.
///
/// Reads the `model`, `stiffness`, `loads` and `displacements` records. Adds a `forces` header and a
/// `force-case` record for each case, and `unit-forces` for the unit cases. A case that is out of
/// equilibrium fails the run.
#[derive(Parser)]
#[command(
    name = "forces",
    after_help = "Example:\n  props arch.json | stiffness | loads --cases dead.json | displace | forces --effect M"
)]
struct ForcesTool {
    #[command(flatten)]
    input: StreamArgs,
    #[command(flatten)]
    selection: SelectionArgs,
    /// The results at the end of this phase, without those of later ones [default: the last]
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    phase: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for ForcesTool {
    fn run(self) -> Result<()> {
        let stream = self.input.read_for(&[Needed::of::<Model>(), Needed::of::<Stiffness>()])?;
        let (model, fingerprint, stiffness) = Stiffness::with_model(&stream)?;
        let mut sets = stream.required_sets::<Loads>()?;
        check_case_names(&sets)?;
        let until = model.phase_index(self.phase.as_deref()).context("`--phase`")?;
        let (structure, selection) = (model.structures()[until], self.selection.selection()?);
        let recovery =
            Recovery { model: &model, stiffness: &stiffness, solved: Solved::of(&stream)?, until };
        let sites = selection.find(structure)?;
        selection.doubt(structure, &sites).inspect(|doubt| tool::warn(doubt));
        let format = self.output.format();
        sets.retain(|set| format == Format::Json || !set.is_working_data());
        let stamp = |set: &Set<Loads>| match set.is_working_data() {
            true => Stamp { fingerprint: Some(fingerprint.clone()), ..set.stamp() },
            false => {
                let mut digest = Digest::default();
                digest.text(set.id()).json(&selection);
                structure.phase.iter().for_each(|phase| _ = digest.text(phase));
                Stamp { fingerprint: Some(fingerprint.clone()), ..stream.stamp(digest.finish()) }
                    .made_from([set])
            }
        };
        let due = sets.iter().map(|set| recovery.due(set)).collect::<Result<Vec<_>>>()?;
        if due.iter().any(|own| !own.later.is_empty()) && due.iter().all(|own| own.cases.is_empty())
        {
            tool::warn(format!(
                "no case acts by the end of phase `{}`",
                self.phase.unwrap_or_default()
            ));
        }
        let mut output = self.output.open_after(&stream)?;
        for (set, due) in sets.iter().zip(&due).filter(|_| format == Format::Json) {
            let (phase, later) = (structure.phase.clone(), due.later.clone());
            let header = Forces { structure: model.structure, units: model.units, phase, later };
            output.write(&match set.is_working_data() {
                true => stamp(set).header(&UnitForces {}, set.len())?,
                false => stamp(set).header(&header, due.cases.len())?,
            })?;
        }
        let converter = self.output.converter(model.units, model.structure);
        let table = InUnits(Shown(structure, converter.to), converter);
        table.begin(format, &mut output)?;
        for (set, Due { cases, .. }) in sets.iter().zip(&due) {
            let stamp = stamp(set);
            if set.is_working_data() {
                let encode = |index| {
                    let (case, mut bytes) = (set.get(index)?, Vec::new());
                    let load = case.unit_load().with_context(|| {
                        format!("{}: a unit case is one unit load on one joint", set.place(index))
                    })?;
                    let solution = recovery.history(set, index, &case)?.parts.swap_remove(0);
                    stamp.item(
                        index,
                        &UnitForceCase::new(model.last(), load, solution),
                        &mut bytes,
                    )?;
                    Ok(bytes)
                };
                parallel::for_each("unit cases", set.len(), encode, |bytes| output.write(&bytes))?;
            } else if format == Format::Csv && sites.members.len() > MEMBERS_IN_A_PART {
                for &index in cases {
                    let case = set.get(index)?;
                    let (history, parts) =
                        (recovery.history(set, index, &case)?, sites.parts(MEMBERS_IN_A_PART));
                    table.write_items((format, &stamp), &mut output, parts.len(), |part| {
                        Chunk::one(index, ForceCase::new(&case, &history, &parts[part]))
                    })?;
                }
            } else {
                table.write_items((format, &stamp), &mut output, cases.len(), |position| {
                    let case = set.get(cases[position])?;
                    let history = recovery.history(set, cases[position], &case)?;
                    let digest = (format == Format::Json).then(|| case.digest());
                    Chunk::one(
                        position,
                        ForceCase { digest, ..ForceCase::new(&case, &history, &sites) },
                    )
                })?;
            }
        }
        output.finish()
    }
}

struct Recovery<'a> {
    model: &'a Model,
    stiffness: &'a Stiffness,
    solved: Solved<'a>,
    /// The position of the phase whose results are wanted.
    until: usize,
}

/// The indexes of a set's cases that act by that phase, and the names of the rest.
#[derive(Default)]
struct Due {
    cases: Vec<usize>,
    later: Vec<Id>,
}

impl<'a> Recovery<'a> {
    fn due(&self, set: &Set<Loads>) -> Result<Due> {
        let mut due = Due::default();
        if set.is_working_data() || self.until + 1 >= self.model.phases.len() {
            return Ok(Due { cases: (0..set.len()).collect(), ..due });
        }
        for (index, case) in set.items().enumerate() {
            let (case, phases) = (case?, self.stiffness.phases().map(|own| &own.phase));
            match case.first_phase(phases).with_context(|| set.place(index))? <= self.until {
                true => due.cases.push(index),
                false => due.later.push(case.name),
            }
        }
        Ok(due)
    }

    fn history(&self, set: &Set<Loads>, index: usize, case: &'a LoadCase) -> Result<History<'a>> {
        case.check(self.model).with_context(|| set.place(index))?;
        let solved = self.solved.displacements(set, &case.name)?;
        History::recover((self.model, self.stiffness), case, solved, self.until)
            .with_context(|| set.place(index))
    }
}

struct Shown<'a>(&'a Model, Units);

impl Tabular for Shown<'_> {
    type Item = ForceCase;

    fn columns(&self) -> Vec<String> {
        ["case"]
            .into_iter()
            .chain(Place::COLUMNS)
            .chain(["effect", "value"])
            .map(String::from)
            .collect()
    }

    fn rows(&self, case: &ForceCase, csv: &mut Csv) {
        case.for_each_value(|place, effect, value| {
            place.write(csv.text(&case.name)).text(effect.name()).number(value).end_row()
        });
    }

    fn text(&self, cases: &[ForceCase]) -> Result<String> {
        let tables = |case: &ForceCase| {
            let mut table = ByPlace::new(self.1);
            case.for_each_value(|place, effect, value| table.value(place, effect, value));
            let balance =
                format!("In equilibrium to {:.0e} of the largest force.\n\n", case.residual);
            let when = self.0.phase.as_ref().map(|phase| format!(", after phase {phase}"));
            Ok(table.render(&format!("Case {}{}", case.name, when.unwrap_or_default()))? + &balance)
        };
        cases.iter().map(tables).collect()
    }
}

spandrel::allocate_for_large_models!();

fn main() -> ExitCode {
    tool::main::<ForcesTool>()
}
