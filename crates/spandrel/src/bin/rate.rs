//! `rate`: rating factors.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use spandrel::{ByPlace, Chunk, StreamArgs, Tabular, example, write_set};
use spandrel_frame::{Model, Place};
use spandrel_stream::fingerprint::Digest;
use spandrel_stream::input::Source;
use spandrel_stream::records::Stamp;
use spandrel_stream::table::{Csv, TextTable};
use spandrel_stream::tool::{self, Example, Tool};
use spandrel_stream::{OutputArgs, parallel};
use spandrel_traffic::factored::{Capacities, CapacityFile, Combination, Rating, Ratings, Results};

/// Rate a bridge for each live load: (resistance - factored dead) / factored live.
///
/// Reads the `forces` and `envelopes` records, and the resistances of --capacity. Adds a `ratings` header
/// and a `rating` record for each live load, place and effect. A factor under 1 is a result, not an error.
#[derive(Parser)]
#[command(
    name = "rate",
    after_help = "Example:\n  props beam.json | stiffness | loads --cases dead.json | displace | forces | influence |\n    envelope --live fleet.csv | rate --capacity capacity.csv --combo legal --summary"
)]
struct Rate {
    #[command(flatten)]
    input: StreamArgs,
    /// Factored resistances, as CSV (member,at,effect,min,max) or JSON
    #[arg(long, value_name = "FILE")]
    capacity: PathBuf,
    /// The load factors: a built-in combination or a JSON file
    #[arg(long, value_name = "NAME_OR_FILE", default_value = "strength-1")]
    combo: String,
    /// Keep only each live load's least factor, with its place
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for Rate {
    const EXAMPLES: &[Example] =
        &[example!("capacity", "rating/capacity.csv"), example!("json", "rating/capacity.json")];
    const SCHEMA: Option<fn() -> schemars::Schema> = Some(|| schemars::schema_for!(CapacityFile));

    fn run(self) -> Result<()> {
        let stream = self.input.read()?;
        let results = Results::of_stream(&stream)?;
        let combination = Combination::read(&self.combo, &results)?;
        ensure!(combination.live > 0.0, "{}: a rating needs a `live` factor above 0", self.combo);
        // Dead results without an envelope matter only if they have a capacity, and that is refused.
        let (rows, _) = combination.rows(&results).with_context(|| stream.name())?;
        let source = Source::read(&self.capacity)?;
        let capacities = Capacities::read(&source, &results, &rows, || stream.one::<Model>().ok())?;
        let by_load = parallel::map("live loads", results.lives.len(), |live| {
            let ratings = capacities.rate(&results, &combination, live);
            Ok(if self.summary { least(&ratings).cloned().into_iter().collect() } else { ratings })
        })?;
        for (live, _) in
            results.lives.iter().zip(&by_load).filter(|(_, ratings)| ratings.is_empty())
        {
            tool::warn(format!(
                "live load `{}` has no effect at any place that has a capacity, and so no rating",
                live.name
            ));
        }
        let ratings = by_load.concat();
        let set = Digest::default()
            .json(&(&combination, &capacities, self.summary, &results.set_ids))
            .finish();
        let header =
            Ratings { units: results.units, combo: combination.name, summary: self.summary };
        let (stamp, output) =
            (Stamp::new(stream.fingerprint(), set), self.output.open_after(&stream)?);
        write_set(
            &Table(&header),
            (self.output.format(), &stamp),
            output,
            (&header, ratings.len()),
            ratings.len(),
            |index| Chunk::one(index, ratings[index].clone()),
        )
    }
}

/// The first of those that are least but for rounding, so that units do not choose the place.
fn least(ratings: &[Rating]) -> Option<&Rating> {
    ratings.iter().reduce(
        |least, next| if next.rf < least.rf - 1e-10 * least.rf.abs() { next } else { least },
    )
}

struct Table<'a>(&'a Ratings);

impl Tabular for Table<'_> {
    type Item = Rating;

    fn columns(&self) -> Vec<String> {
        ["live"]
            .into_iter()
            .chain(Place::COLUMNS)
            .chain(["effect", "rf", "resistance", "dead", "live_effect"])
            .map(String::from)
            .collect()
    }

    fn rows(&self, rating: &Rating, csv: &mut Csv) {
        rating.place.write(csv.text(&rating.live)).text(rating.effect.name()).number(rating.rf);
        csv.number(rating.resistance).number(rating.dead).number(rating.live_effect).end_row();
    }

    fn text(&self, ratings: &[Rating]) -> Result<String> {
        let Ratings { units, combo, summary } = self.0;
        let title = format!("Least rating factors under {combo}");
        let mut screen = TextTable::new(
            title,
            ["live load", "RF", "passes", "place", "effect", "resistance", "dead", "live"],
        );
        let mut text = String::new();
        for own in ratings.chunk_by(|one, other| one.live == other.live) {
            let mut table = ByPlace::new(*units);
            for rating in own.iter().filter(|_| !summary) {
                table.set(
                    &rating.place,
                    (rating.effect, 0),
                    || format!("RF for {}", rating.effect),
                    rating.rf,
                );
            }
            text += &table.render(&format!("Live load {}", own[0].live))?;
            if let Some(Rating { live, place, effect, rf, resistance, dead, live_effect }) =
                least(own)
            {
                let passes = if *rf >= 1.0 { "yes" } else { "no" };
                let first = [
                    (&**live).into(),
                    (*rf).into(),
                    passes.into(),
                    place.to_string().into(),
                    effect.heading(*units).into(),
                ];
                screen.row(
                    first.into_iter().chain([*resistance, *dead, *live_effect].map(Into::into)),
                );
            }
        }
        Ok(text + &screen.render()?)
    }
}

fn main() -> ExitCode {
    tool::main::<Rate>()
}
