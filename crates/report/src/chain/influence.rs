//! Choosing among a stream's influence lines and surfaces, and finding one again by its place.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use spandrel_draw::{Canvas, Limits, bounds};
use spandrel_frame::{Effect, Place};
use spandrel_input::Id;
use spandrel_parallel as parallel;
use spandrel_stream::records::Stream;
use spandrel_stream::row;
use spandrel_stream::table::{Cell, Table};
use spandrel_traffic::influence::{Influence, InfluenceLine, LineSet};

use super::diagrams::noun;
use super::subject::Subject;
use super::{lines, surface};
use crate::choice::Picker;
use crate::document::{Document, Part};
use crate::text;

/// If there are no more than this, all are on the page.
const ROOM: usize = 24;

/// A place, as `Place::key` gives it, and an effect.
type Key = ((Id, Option<i64>), Effect);

/// The lines of a stream, which are read again when they are drawn.
pub struct Lines<'a> {
    sets: Vec<LineSet<'a>>,
    addresses: HashMap<Key, (usize, usize)>,
}

impl Lines<'_> {
    pub fn get(&self, place: &Place, effect: Effect) -> Result<Option<InfluenceLine>> {
        let address = self.addresses.get(&(place.key(), effect));
        address
            .map(|&(set, index)| Ok(readable(&self.sets[set], &[index])?.swap_remove(0)))
            .transpose()
    }
}

/// Some lines of a set, each in the unit that people read its effect in.
fn readable(set: &LineSet, indexes: &[usize]) -> Result<Vec<InfluenceLine>> {
    let mut lines = set.get(indexes, true)?;
    for line in &mut lines {
        let factor = line.effect.readable(1.0, set.records.header.units);
        if factor != 1.0 {
            line.paths
                .iter_mut()
                .chain(&mut line.floor_beams)
                .for_each(|path| *path = path.times(factor));
            line.surface.iter_mut().for_each(|value| *value *= factor);
        }
    }
    Ok(lines)
}

struct Summary {
    place: Place,
    effect: Effect,
    /// The least and the greatest ordinate.
    range: Limits,
}

fn summarise(subject: &Subject, header: &Influence, line: InfluenceLine) -> Result<Summary> {
    ensure!(
        line.surface.len() == header.nodes.len(),
        "a `surface` needs a value for each of its header's `nodes`"
    );
    subject.model.iter().try_for_each(|_| subject.outline.locate(&line.place).map(drop))?;
    let peaks = line
        .paths
        .iter()
        .chain(&line.floor_beams)
        .flat_map(|path| path.peaks().each())
        .map(|peak| peak.value);
    let range = bounds(peaks.chain(line.surface.iter().copied()).chain([0.0]));
    Ok(Summary { place: line.place, effect: line.effect, range })
}

/// The words that name a place in a figure's name.
pub fn words(place: &Place) -> Vec<String> {
    match place {
        Place::Section { member, at, .. } => vec![member.to_string(), text::digits(*at, 6)],
        Place::Node { node: id } | Place::Link { member: id } => vec![id.to_string()],
    }
}

pub fn add<'a>(
    document: &mut Document<'a>,
    stream: &'a Stream,
    subject: &Rc<Subject>,
    picker: &mut Picker,
) -> Result<Rc<Lines<'a>>> {
    let (sets, mut addresses, mut wanted) = (LineSet::all(stream)?, HashMap::new(), Vec::new());
    let (own, mut all) = (&**subject, Vec::new());
    for (position, set) in sets.iter().enumerate() {
        let runs = set.runs();
        let summaries = |run: usize| {
            let lines = readable(set, &Vec::from_iter(runs[run].clone()))?.into_iter();
            let all = lines
                .map(|line| summarise(own, &set.records.header, line))
                .collect::<Result<Vec<_>>>();
            all.with_context(|| set.place(runs[run].start))
        };
        for (index, summary) in
            parallel::map("lines", runs.len(), summaries)?.into_iter().flatten().enumerate()
        {
            if addresses.insert((summary.place.key(), summary.effect), (position, index)).is_none()
            {
                wanted.extend(
                    picker
                        .wants_result(&summary.place, summary.effect)
                        .then_some((all.len(), position)),
                );
                all.push(summary);
            }
        }
    }
    let kind = if subject.outline.has_line_deck() { "line" } else { "surface" };
    if document.governing.iter().all(Table::is_empty) && !stream.has("envelopes") {
        document.governing.push(largest_table(subject, &all, kind));
    }
    let shown: BTreeSet<usize> = match wanted.len() {
        // Envelopes show the lines that matter, under their loads.
        1.. if stream.has("envelopes") && !document.is_full && !picker.picks_any() => {
            document.omit_details();
            BTreeSet::new()
        }
        few if few <= ROOM => wanted.iter().map(|&(index, _)| index).collect(),
        many => {
            let largest = largest(wanted.iter().map(|&(index, _)| (index, &all[index])));
            let shown: BTreeSet<_> = largest.into_values().collect();
            document.omit(format!(
                "Of {many} influence {kind}s, the page draws {}: the largest of each effect. `--member`, `--node`, \
                 `--effect` and `--at` pick others, up to {ROOM} at a time.",
                shown.len()
            ));
            shown
        }
    };
    let found = Rc::new(Lines { sets, addresses });
    document.open(Part::Results, format!("Influence {kind}s"));
    for (index, set) in wanted {
        let Summary { place, effect, .. } = &all[index];
        let words = words(place);
        let words: Vec<&str> = ["influence", effect.name()]
            .into_iter()
            .chain(words.iter().map(String::as_str))
            .collect();
        let (found, subject, place, effect) =
            (Rc::clone(&found), Rc::clone(subject), place.clone(), *effect);
        document.figure(&words, shown.contains(&index), move || {
            let line = found.get(&place, effect)?.context("its line is gone")?;
            let mut canvas = Canvas::new(format!(
                "Influence {kind} of {} at {}",
                noun(effect),
                text::place(&place)
            ));
            match subject.outline.has_line_deck() {
                false => surface::draw(
                    &mut canvas,
                    &subject.outline,
                    &found.sets[set].records.header.nodes,
                    &line,
                ),
                true => lines::draw(&mut canvas, &subject.outline, &line, &[]),
            }
            Ok(canvas)
        });
    }
    Ok(found)
}

/// For each effect, the first of the lines that reach furthest from zero.
fn largest<'s>(all: impl Iterator<Item = (usize, &'s Summary)>) -> BTreeMap<Effect, usize> {
    let mut best: BTreeMap<Effect, (usize, f64)> = BTreeMap::new();
    for (index, Summary { effect, range, .. }) in all {
        let size = range[1].max(-range[0]);
        if size > best.get(effect).map_or(0.0, |known| known.1 * (1.0 + 1e-9)) {
            best.insert(*effect, (index, size));
        }
    }
    best.into_iter().map(|(effect, (index, _))| (effect, index)).collect()
}

fn largest_table(subject: &Subject, all: &[Summary], kind: &str) -> Table {
    let row = |index: usize| {
        let Summary { place, effect, range } = &all[index];
        row![
            lines::heading(*effect, subject.outline.units),
            text::place(place),
            Cell::mixed(range[1]),
            Cell::mixed(range[0])
        ]
    };
    let title = format!("The largest influence {kind} of each effect");
    Table::excerpt(title, ["effect", "where", "greatest", "least"], "")
        .with(largest(all.iter().enumerate()).into_values().map(row))
}
