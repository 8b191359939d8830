//! Rating factors: the least of each live load, and all of them along the deck.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use anyhow::{Context, Result};
use spandrel_draw::{Canvas, DOWN, Label, bounds, clip, distance};
use spandrel_frame::{Effect, Place};
use spandrel_input::Id;
use spandrel_rating::sheet::Level;
use spandrel_rating::{Rating, Ratings, Verdict};
use spandrel_stream::records::Stream;
use spandrel_stream::row;
use spandrel_stream::table::{Cell, Table};
use spandrel_units::Units;
use spandrel_units::number::round_to_digits;

use super::diagrams::noun;
use super::governing;
use super::subject::Subject;
use super::worked::Decisive;
use crate::choice::{By, Picker};
use crate::document::{Document, Part};
use crate::structure::along::{self, Series};
use crate::structure::{Field, Fields, Outline, Sample};
use crate::text;

const ROOM: usize = 6;
const SOURCE: &str = "rate --format csv";
const LINES: [&str; 4] = ["max", "min", "third", "fourth"];
/// The rows of a live load's table.
const LEAST_ROWS: usize = 10;

/// The ratings of one live load under one combination.
struct Rated {
    combo: Id,
    live: Id,
    fields: Fields,
    /// From the least.
    ratings: Vec<Rating>,
}

fn read(stream: &Stream, subject: &Subject) -> Result<Vec<Rated>> {
    let (mut all, mut positions) = (Vec::<Rated>::new(), HashMap::new());
    for set in stream.sets::<Ratings>()? {
        for rating in set.items() {
            let rating = rating?;
            let level = rating.level().map(|own| own.name().into());
            let key = (level.unwrap_or(set.header.combo.clone()), rating.live.clone());
            let own = *positions.entry(key).or_insert_with_key(|(combo, live)| {
                all.push(Rated {
                    combo: combo.clone(),
                    live: live.clone(),
                    fields: Fields::default(),
                    ratings: Vec::new(),
                });
                all.len() - 1
            });
            all[own].ratings.push(rating);
        }
    }
    // Rounded, so that the first of equals governs, as it does in `rate`.
    let size = |rating: &Rating| round_to_digits(rating.rf, 10);
    for rated in &mut all {
        rated.ratings.sort_by(|one, other| size(one).total_cmp(&size(other)));
        // Of a place's limits, the least is drawn.
        let mut drawn = HashSet::new();
        for rating in rated
            .ratings
            .iter()
            .filter(|own| own.check.is_none() || drawn.insert((own.place.key(), own.effect)))
        {
            let added = rated.fields.add(&rating.place, rating.effect, [rating.rf; 2], 0);
            added
                .with_context(|| format!("{}: the rating for `{}`", stream.name(), rating.live))?;
        }
        subject.check(&rated.fields).with_context(|| stream.name())?;
    }
    all.sort_by(|one, other| size(&one.ratings[0]).total_cmp(&size(&other.ratings[0])));
    Ok(all)
}

fn table<'r>(
    title: String,
    units: Units,
    ratings: impl Iterator<Item = (Option<&'r Rated>, &'r Rating)>,
) -> Table {
    let headings = [
        "live load",
        "factors",
        "RF",
        "check",
        "where",
        "effect",
        "resistance",
        "dead",
        "live",
        "limit",
        "tons",
        "posting",
    ];
    let row = |(rated, rating): (Option<&Rated>, &Rating)| {
        let [live, combo] =
            [rated.map(|own| text::id(&own.live)), rated.map(|own| text::id(&own.combo))];
        let check = match rating.verdict() {
            Verdict::Unproven => Cell::Unproven,
            verdict => Cell::Check(verdict == Verdict::Passes),
        };
        let effect = rating.effect.heading(units);
        let mut cells =
            row![live, combo, Cell::factor(rating.rf), check, text::place(&rating.place), effect];
        // Beside levels there is no room for these, and the check that governs is worked in full.
        let is_shown = rated.is_none() || rating.check.is_none();
        let values = [rating.resistance, rating.dead, rating.live_effect];
        cells.extend(values.map(|value| {
            is_shown.then(|| Cell::mixed(rating.effect.readable(value, units))).into()
        }));
        if let Some(check) = &rating.check {
            cells.extend(row![
                format!("{}, {}", check.limit.name(), check.clause),
                check.tons.map(Cell::down_to_a_tenth),
                rating.posting()
            ]);
        }
        cells
    };
    Table::excerpt(title, headings, SOURCE).with(ratings.map(row))
}

fn not_checked(stream: &Stream) -> Result<Table> {
    let mut table = Table::excerpt("Not checked by the rating", ["subject"], "rate --format table");
    for Ratings { basis, not_checked, .. } in stream.all()? {
        let unknown =
            basis.is_none().then(|| "unknown: its record does not say what it covers".to_owned());
        for row in not_checked.into_iter().chain(unknown).map(|gap| row![gap]) {
            (!table.rows.contains(&row)).then(|| table.row(row));
        }
    }
    Ok(table)
}

/// The least rating; and the least legal one, if that is another.
fn decisive(all: &[Rated], summaries: &[Rating]) -> Vec<Decisive> {
    let legal = summaries
        .iter()
        .position(|own| own.level() == Some(Level::Legal))
        .filter(|&index| index > 0);
    let chosen = (!all.is_empty()).then_some(0).into_iter().chain(legal);
    chosen
        .map(|index| Decisive { combo: all[index].combo.clone(), rating: summaries[index].clone() })
        .collect()
}

/// In words, and on a drawing.
fn state(
    document: &mut Document,
    subject: &Rc<Subject>,
    decisive: &[Decisive],
    summaries: &[Rating],
) {
    let mut marks: Vec<(Place, String)> = Vec::new();
    for (Decisive { combo, rating }, which) in decisive.iter().zip(["", " of a legal load"]) {
        let (rf, place) = (text::factor(rating.rf), text::place(&rating.place));
        let (live, effect) = (text::id(&rating.live), noun(rating.effect));
        document.findings.push(format!(
            "The least rating factor{which} is {rf}: {live} ({}), in {effect} at {place}.",
            text::id(combo)
        ));
        let words = format!("{live}: RF {rf}");
        match marks.iter_mut().find(|own| own.0 == rating.place) {
            Some((_, known)) => *known += &format!("; {words}"),
            None => marks.push((rating.place.clone(), words)),
        }
    }
    let posted = summaries
        .iter()
        .filter(|own| own.rf < 1.0)
        .filter_map(|own| Some((&own.live, own.check.as_ref()?.posting?)));
    let posted: Vec<_> = posted
        .map(|(live, tons)| format!("{} at {} tons", text::id(live), (tons + 1e-9).floor()))
        .collect();
    document.findings.extend(
        (!posted.is_empty()).then(|| format!("It needs posting: {}.", text::joined(posted))),
    );
    if !marks.is_empty() {
        governing::mark(
            document,
            subject,
            (&["governing", "rating"], "Where the rating is least".into()),
            marks,
        );
    }
}

/// Gives the ratings that are to be worked in full.
pub fn add(
    document: &mut Document,
    stream: &Stream,
    subject: &Rc<Subject>,
    picker: &mut Picker,
) -> Result<Vec<Decisive>> {
    let (all, units) = (read(stream, subject)?, subject.outline.units);
    let summaries: Vec<_> =
        all.iter().filter_map(|rated| Rating::summary(&rated.ratings)).collect();
    let least = all.iter().map(Some).zip(&summaries);
    document.gaps.push(not_checked(stream)?);
    document.governing.push(table("Least rating factors, from the lowest".into(), units, least));
    let decisive = decisive(&all, &summaries);
    state(document, subject, &decisive, &summaries);
    let mut wanted = all;
    wanted.retain(|rated| {
        picker.wants(By::Combo, &rated.combo) & picker.wants(By::Live, &rated.live)
    });
    let room = match (picker.is_given(By::Live), document.is_full) {
        (true, _) => usize::MAX,
        (false, true) => ROOM,
        (false, false) => 1,
    };
    if wanted.len() > room && wanted.iter().any(|rated| rated.ratings.len() > 1) {
        let count = wanted.len();
        document.omit(format!(
            "Of {count} ratings, the page draws the lowest {room}. `--live` and `--combo` pick others."
        ));
    }
    document.open(Part::Results, "Rating factors");
    for (index, Rated { combo, live, fields, ratings }) in wanted.into_iter().enumerate() {
        let (fields, subject) = (fields.narrowed(picker), Rc::clone(subject));
        let title =
            format!("Live load {}: rating factors under {}", text::id(&live), text::id(&combo));
        let own = ratings
            .iter()
            .filter(|own| picker.wants_result(&own.place, own.effect))
            .take(LEAST_ROWS);
        let least = table(format!("{title}, from the lowest"), units, own.map(|own| (None, own)));
        if fields.by_effect.values().any(|field| !field.trails.is_empty()) {
            let is_curve = ratings.len() > 1;
            document.figure(&["rating", &combo, &live], index < room && is_curve, move || {
                let mut canvas = Canvas::new(&title);
                draw(&mut canvas, &subject.outline, &fields);
                Ok(canvas)
            });
        }
        if index < room && ratings.len() > 1 && (document.is_full || picker.picks_any()) {
            document.table(least);
        }
    }
    Ok(decisive)
}

fn draw(canvas: &mut Canvas, outline: &Outline, fields: &Fields) {
    let on_members = fields.by_effect.iter().filter(|(_, field)| !field.trails.is_empty());
    let (effects, own): (Vec<Effect>, Vec<&Field>) =
        on_members.map(|(effect, field)| (*effect, field)).unzip();
    let tracks =
        along::tracks(canvas, outline, &own, |series| -series.values().fold(f64::MAX, f64::min));
    let series: Vec<Vec<Series>> = tracks
        .iter()
        .map(|(_, track)| own.iter().map(|field| Series::new(track, field, None)).collect())
        .collect();
    // A factor grows without bound where the live load does little, so the chart has a ceiling.
    let lowest = |own: &Vec<Series>| own.iter().flat_map(Series::values).fold(f64::MAX, f64::min);
    let [least, highest_least] = bounds(series.iter().map(lowest));
    let ceiling = (3.0 * least).max(1.5 * highest_least).max(3.0);
    for (index, ((name, track), series)) in tracks.iter().zip(&series).enumerate() {
        let window = track.window(series.iter().flat_map(Series::samples).map(|own| own.at));
        let (values, title) = ([least.min(0.0), ceiling], format!("RF{name}"));
        let chart = along::chart(canvas, outline, track, (window, values), [170.0, 90.0], &title);
        chart.divide(canvas, &track.spans);
        chart.limit(canvas, 1.0, "RF = 1".into());
        for ((effect, own), class) in effects.iter().zip(series).zip(LINES.iter().cycle()) {
            let point = |sample: &Sample| [sample.at, sample.values[0]];
            let mut lines: Vec<Vec<_>> = Vec::new();
            for pair in own.runs.iter().flat_map(|run| run.windows(2)) {
                let Some(ends) =
                    clip([point(&pair[0]), point(&pair[1])], [window, [f64::MIN, ceiling]])
                else {
                    continue;
                };
                let [from, to] = ends.map(|end| chart.view.at(end));
                match lines.last_mut() {
                    Some(line) if distance(line[line.len() - 1], from) < 0.01 => line.push(to),
                    _ => lines.push(vec![from, to]),
                }
            }
            canvas.lines(class, lines);
            for dot in own.dots.iter().filter(|dot| dot.values[0] <= ceiling).take(2000) {
                canvas.circle(
                    if *class == "max" { "max-dot" } else { "min-dot" },
                    chart.view.at(point(dot)),
                    2.4,
                );
            }
            let low = own.samples().map(point).min_by(|one, other| one[1].total_cmp(&other[1]));
            if let Some(low) = low.filter(|low| low[1] <= ceiling) {
                canvas.label(
                    Label::needed(
                        chart.view.at(low),
                        DOWN,
                        format!("{effect}: {}", text::factor(low[1])),
                    )
                    .dotted(),
                );
            }
        }
        (index + 1 == tracks.len()).then(|| along::axis(canvas, &chart, outline, track));
    }
    let legend = effects
        .iter()
        .zip(LINES.iter().cycle())
        .map(|(effect, class)| (*class, format!("for {effect}")));
    canvas.legend(&legend.collect::<Vec<_>>());
    canvas.note(format!("Factors over {} are not drawn.", text::digits(ceiling, 3)));
    let is_drawn = |member| tracks.iter().any(|(_, track)| track.ends(member).is_some());
    if fields
        .by_effect
        .values()
        .any(|own| !own.spots.is_empty() || !own.trails.iter().all(|own| is_drawn(&own.member)))
    {
        canvas.note("Other members or reactions are rated too, and may govern: see the table.");
    }
}
