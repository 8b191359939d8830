//! `resist`: the resistances of a line girder.

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::InUnits;
use spandrel::tool::{self, Tool};
use spandrel::{Chunk, OutputArgs, StreamArgs, Tabular, not_checked_table, write_set};
use spandrel_frame::{Model, Place};
use spandrel_input::Id;
use spandrel_rating::provenance::{self, Purpose};
use spandrel_rating::{Resistance, Resistances, Results};
use spandrel_resist::{Options, Survey};
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::records::{Record, Stamp};
use spandrel_stream::row;
use spandrel_stream::table::{Csv, Table, heading};

/// The records that one job writes.
const CHUNK: usize = 64;

/// Find the resistances of a steel, reinforced or pretensioned girder, by AASHTO LRFD.
///
/// Reads the `model`, the load cases with their `forces`, and the `envelopes`. Adds a `resistances` header and
/// a `resistance` record for each check, with its clause and the values that a checker needs.
#[derive(Parser)]
#[command(
    name = "resist",
    after_help = "Example:\n  props stringer.json | stiffness | loads --cases dead.json | displace | forces --steps | influence --steps |\n    envelope --live hl93 --live type3 --girder interior | resist | rate --summary"
)]
struct Resist {
    #[command(flatten)]
    input: StreamArgs,
    /// Find concrete's shear by the general procedure, even where the simplified one is allowed
    #[arg(long)]
    general_shear: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for Resist {
    fn run(self) -> Result<()> {
        let stream = self.input.read()?;
        let model = provenance::check(&stream, Purpose::Combining)?.model;
        let model = model.ok_or_else(|| stream.missing(Model::KIND))?;
        let results = Results::with_envelopes(&stream)?;
        let options = Options { general_shear: self.general_shear };
        let Survey { header, resistances, warnings } =
            Survey::of(&stream, &model, &results, &options).with_context(|| stream.name())?;
        warnings.iter().for_each(tool::warn);
        let set = Digest::default().json(&(&header, &results.sources, self.general_shear)).finish();
        let stamp = Stamp { warnings, sources: results.sources.clone(), ..stream.stamp(set) };
        let (converter, lives) = (
            self.output.converter(model.units, model.structure),
            results.lives.iter().map(|live| &live.name),
        );
        let converted = converter.of(&header)?;
        let shown = InUnits(Shown { header: &converted, lives: lives.collect() }, converter);
        let (output, chunks): (_, Vec<_>) =
            (self.output.open_after(&stream)?, resistances.chunks(CHUNK).collect());
        write_set(
            &shown,
            (self.output.format(), &stamp),
            output,
            (&header, resistances.len()),
            chunks.len(),
            |job| Ok(Chunk { first: CHUNK * job, items: chunks[job].to_vec() }),
        )
    }
}

struct Shown<'a> {
    header: &'a Resistances,
    lives: Vec<&'a Id>,
}

impl Tabular for Shown<'_> {
    type Item = Resistance;

    fn columns(&self) -> Vec<String> {
        ["live", "member", "at", "x", "effect", "sign", "limit", "clause", "quantity", "value"]
            .map(String::from)
            .into()
    }

    fn rows(&self, check: &Resistance, csv: &mut Csv) {
        let Place::Section { member, at, x } = &check.place else { return };
        for live in
            self.lives.iter().filter(|&&live| check.live.as_ref().is_none_or(|own| own == live))
        {
            let values = check.values.0.iter().map(|(name, value)| (&**name, *value));
            for (name, value) in [("resistance", check.resistance), ("capacity", check.capacity)]
                .into_iter()
                .chain(values)
            {
                csv.text(live)
                    .text(member)
                    .number(*at)
                    .number(*x)
                    .text(check.effect.name())
                    .text(check.sign.name());
                csv.text(check.limit.name()).text(&check.clause).text(name).number(value).end_row();
            }
        }
    }

    fn text(&self, checks: &[Resistance]) -> Result<String> {
        let (units, mut text) = (self.header.units, String::new());
        let mut effects: Vec<_> = checks.iter().map(|own| own.effect).collect();
        effects.sort();
        effects.dedup();
        for effect in effects.into_iter().rev() {
            let x = heading("x", units.length());
            let headings = [
                "member",
                "at",
                &x,
                "sign",
                "limit",
                "clause",
                "live load",
                "resistance",
                "capacity",
            ];
            let mut table =
                Table::new(format!("Resistances to {}", effect.heading(units)), headings);
            for own in checks.iter().filter(|own| own.effect == effect) {
                let Place::Section { member, at, x } = &own.place else { continue };
                let live = own.live.as_deref().unwrap_or("any");
                table.row(row![
                    member,
                    *at,
                    *x,
                    own.sign.name(),
                    own.limit.name(),
                    &*own.clause,
                    live,
                    own.resistance,
                    own.capacity
                ]);
            }
            text += &table.render()?;
        }
        Ok(text + &not_checked_table(&self.header.not_checked).render()?)
    }
}

fn main() -> ExitCode {
    tool::main::<Resist>()
}
