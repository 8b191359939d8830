//! `loads`: load cases as joint loads and fixed-end forces.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::InUnits;
use spandrel::tool::{self, Example, Tool};
use spandrel::{Chunk, Format, OutputArgs, StreamArgs, Tabular, example};
use spandrel_frame::loads::{
    CasesFile, LoadCase, Loads, check_weighing, doubts, read_cases, unit_cases,
};
use spandrel_frame::values::PerFreedom;
use spandrel_frame::{Effect, Model};
use spandrel_input::{Id, IdIndex, Source};
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::{Needed, Stamp};
use spandrel_stream::table::{Cell, Csv, Table};
use spandrel_units::Units;

/// Turn load cases into joint loads and fixed-end forces.
///
/// Reads a `model` record, and the cases of each --cases file. Adds a `loads` header and a
/// `load-case` record for each case.
#[derive(Parser)]
#[command(
    name = "loads",
    after_help = "Example:\n  props arch.json | stiffness | loads --cases dead.json | displace | forces"
)]
struct LoadsTool {
    #[command(flatten)]
    input: StreamArgs,
    /// Load cases, as JSON or CSV; repeatable
    #[arg(long, value_name = "FILE", required_unless_present = "influence")]
    cases: Vec<PathBuf>,
    /// Add the unit cases from which `influence` builds its lines
    #[arg(long)]
    influence: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for LoadsTool {
    const EXAMPLES: &[Example] = &[
        example!("dead", "loads/dead.json"),
        example!("portal", "loads/portal.json"),
        example!("composite", "loads/composite.json"),
        example!("post-tensioned", "loads/post-tensioned.json"),
        example!("stringer", "loads/stringer.json"),
        example!("eurocode", "loads/eurocode.json"),
        example!("csv", "loads/dead.csv"),
    ];
    const SCHEMA: Option<fn() -> schemars::Schema> = Some(|| schemars::schema_for!(CasesFile));

    fn run(self) -> Result<()> {
        let stream = self.input.read_for(&[Needed::of::<Model>()])?;
        let (model, fingerprint) = Model::of_stream(&stream)?;
        let (mut cases, mut warnings, mut typed) = (Vec::new(), Vec::new(), Vec::new());
        let mut weighed = Vec::new();
        for path in &self.cases {
            let source = Source::read(path)?;
            let mut read = read_cases(&source, &model)?;
            read.warnings.extend(doubts(&read.cases, &model));
            read.warnings
                .extend(read.cases.iter().filter_map(|own| own.doubt_of_fixed_ends(&model)));
            typed.extend(source.typed());
            read.warnings
                .iter()
                .for_each(|warning| tool::warn(format!("{}: {warning}", source.name)));
            warnings.extend(read.warnings);
            cases.extend(read.cases);
            IdIndex::new("case", cases.iter().map(|case: &LoadCase| &case.name))
                .with_context(|| source.name.clone())?;
            weighed.extend(read.weighed);
            check_weighing(&model, &weighed).context(source.name)?;
        }
        let unweighed = check_weighing(&model, &weighed)?;
        unweighed.iter().for_each(tool::warn);
        warnings.extend(unweighed);
        let format = self.output.format();
        let mut sets = Vec::new();
        let stamp = |set| Stamp { fingerprint: Some(fingerprint.clone()), ..stream.stamp(set) };
        if !cases.is_empty() {
            let set = Digest::default()
                .json(&(Vec::from_iter(cases.iter().map(unmarked)), &warnings))
                .finish();
            sets.push((Stamp { warnings, typed, ..stamp(set) }, cases));
        }
        if self.influence {
            let stamp = Stamp { working: true, ..stamp("unit".to_owned()) };
            sets.push((stamp, unit_cases(model.last()).with_context(|| stream.name())?));
        }
        sets.retain(|(stamp, _)| format == Format::Json || !stamp.working);
        let mut output = self.output.open_after(&stream)?;
        // Every header goes first, so that a stream cut between two sets is seen to be short.
        for (stamp, cases) in sets.iter().filter(|_| format == Format::Json) {
            output.write(&stamp.header(&Loads {}, cases.len())?)?;
        }
        let converter = self.output.converter(model.units, model.structure);
        let table = InUnits(Shown(&model, converter.to), converter);
        table.begin(format, &mut output)?;
        for (stamp, cases) in &sets {
            table.write_items((format, stamp), &mut output, cases.len(), |index| {
                Chunk::one(index, cases[index].clone())
            })?;
        }
        output.finish()
    }
}

/// As streams that were saved without `self_weight` have it, so that the same loads make the same set.
fn unmarked(case: &LoadCase) -> LoadCase {
    LoadCase { self_weight: None, later: case.later.iter().map(unmarked).collect(), ..case.clone() }
}

struct Shown<'a>(&'a Model, Units);

impl Shown<'_> {
    /// Each joint load, settlement and end of a loaded member: its member, node, effects and values.
    fn entries<'a>(
        &'a self,
        case: &'a LoadCase,
    ) -> impl Iterator<Item = (Option<&'a Id>, &'a Id, &'a [Effect], PerFreedom)> {
        let (model, forces) = (self.0, self.0.structure.joint_forces());
        let joints = case
            .joints
            .iter()
            .map(move |joint| (None, &model.nodes[joint.node].id, forces, joint.values));
        let settlements = case.settlements.iter().map(|joint| {
            (None, &model.nodes[joint.node].id, model.structure.freedoms(), joint.values)
        });
        let ends = case.members.iter().flat_map(move |loaded| {
            [0, 1].map(|end| {
                (
                    Some(&model.members[loaded.member].id),
                    &model.nodes[loaded.nodes[end]].id,
                    forces,
                    loaded.fixed_end[end],
                )
            })
        });
        joints.chain(settlements).chain(ends)
    }
}

impl Tabular for Shown<'_> {
    type Item = LoadCase;

    fn columns(&self) -> Vec<String> {
        let phase = (!self.0.phases.is_empty()).then_some("phase");
        ["case", "member", "node", "effect", "value"]
            .into_iter()
            .chain(phase)
            .map(String::from)
            .collect()
    }

    fn rows(&self, case: &LoadCase, csv: &mut Csv) {
        for part in case.parts() {
            for (member, node, effects, values) in self.entries(part) {
                for (effect, value) in effects.iter().zip(values) {
                    csv.text(&case.name)
                        .text(member.map_or("", |id| id))
                        .text(node)
                        .text(effect.name())
                        .number(value);
                    part.phase.iter().for_each(|phase| _ = csv.text(phase));
                    csv.end_row();
                }
            }
        }
    }

    fn text(&self, cases: &[LoadCase]) -> Result<String> {
        let structure = self.0.structure;
        let table = |case: &LoadCase| {
            let effects = structure
                .joint_forces()
                .iter()
                .chain(structure.freedoms())
                .map(|effect| effect.heading(self.1));
            let title = format!(
                "Case {}{}: joint loads, settlements, and members' fixed-end forces",
                case.name,
                case.phase.as_ref().map(|phase| format!(", in phase {phase}")).unwrap_or_default()
            );
            let mut table = Table::new(
                title,
                ["member".to_owned(), "node".to_owned()].into_iter().chain(effects),
            );
            for (member, node, effects, values) in self.entries(case) {
                let skipped =
                    vec![Cell::Empty; if effects[0].is_force() { 0 } else { effects.len() }];
                table.row(
                    [member.map(|id| &**id).into(), (&**node).into()]
                        .into_iter()
                        .chain(skipped)
                        .chain(
                            effects
                                .iter()
                                .zip(values)
                                .map(|(effect, own)| effect.readable(own, self.1).into()),
                        ),
                );
            }
            table.render()
        };
        cases.iter().flat_map(LoadCase::parts).map(table).collect()
    }
}

spandrel::allocate_for_large_models!();

fn main() -> ExitCode {
    tool::main::<LoadsTool>()
}
