//! The extremes of each effect over several cases, live loads or combinations.

use std::collections::BTreeMap;
use std::rc::Rc;

use spandrel_draw::{Canvas, DOWN, Label, UP};
use spandrel_frame::{Effect, Place};
use spandrel_stream::row;
use spandrel_stream::table::{Cell, Table};

use super::subject::Subject;
use crate::document::{Document, Part};
use crate::structure::{Extreme, Field, Fields, Outline, Stage, Trail, reading_order};
use crate::text;

const MARGIN: f64 = 34.0;

/// Whether it is off the deck, and the effect with its place in the order of reading.
type Key = (bool, usize, Effect);

/// With the position of the source of each, and the side of its record.
#[derive(Default)]
pub struct Governing(BTreeMap<Key, [(usize, Extreme, usize); 2]>);

/// Whether a member of the deck has the signs of an effect reversed, for being drawn against the rest.
fn is_reversed(outline: &Outline, trail: &Trail, effect: Effect) -> bool {
    outline
        .tracks
        .iter()
        .any(|track| track.ends(&trail.member).is_some_and(|ends| track.reverses(effect, ends)))
}

impl Governing {
    pub fn add(&mut self, outline: &Outline, source: usize, fields: &Fields) {
        for (&effect, field) in &fields.by_effect {
            let (deck, rest): (Vec<_>, Vec<_>) =
                field.trails.iter().cloned().partition(|own| outline.is_on_deck(&own.member));
            let (against, along) = deck
                .into_iter()
                .partition(|own| effect.is_moment() && is_reversed(outline, own, effect));
            let parts = [(false, along, false), (false, against, true), (true, rest, false)];
            for (is_off_deck, trails, is_turned) in parts {
                let spots = if is_off_deck { field.spots.clone() } else { Vec::new() };
                let Some(extremes) = (Field { trails, spots }).extremes() else { continue };
                let found = [0, 1].map(|side| match is_turned {
                    true => (
                        source,
                        Extreme { value: -extremes[1 - side].value, ..extremes[1 - side].clone() },
                        1 - side,
                    ),
                    false => (source, extremes[side].clone(), side),
                });
                let known = self
                    .0
                    .entry((is_off_deck, reading_order(effect), effect))
                    .or_insert_with(|| found.clone());
                for (side, own) in found.into_iter().enumerate() {
                    if own.1.beats(&known[side].1, side) {
                        known[side] = own;
                    }
                }
            }
        }
    }

    pub fn includes(&self, source: usize) -> bool {
        self.0.values().flatten().any(|(own, extreme, _)| *own == source && extreme.value != 0.0)
    }

    /// The source of the deck's largest moment.
    pub fn of_largest_moment(&self) -> Option<usize> {
        let moments = self.0.get(&(false, reading_order(Effect::M), Effect::M))?;
        moments
            .iter()
            .max_by(|one, other| one.1.value.abs().total_cmp(&other.1.value.abs()))
            .map(|own| own.0)
    }

    /// Each that is not zero: what it is of, its name, and where it came from.
    fn each(&self) -> impl Iterator<Item = (Key, &'static str, &(usize, Extreme, usize))> {
        let all = self.0.iter().flat_map(|(&key, extremes)| {
            extremes.iter().enumerate().map(move |(side, own)| (key, side, own))
        });
        all.filter(|(_, _, own)| own.1.value != 0.0).filter_map(
            |(key @ (is_off_deck, _, effect), side, own)| {
                if is_off_deck || effect != Effect::M {
                    return Some((key, ["greatest", "least"][side], own));
                }
                ((own.1.value > 0.0) == (side == 0)).then_some((
                    key,
                    ["sagging", "hogging"][side],
                    own,
                ))
            },
        )
    }

    /// They open the page, unless a rating does. `cause` names what gives an extreme, from its source, its record and its side.
    pub fn show(
        &self,
        document: &mut Document,
        subject: &Rc<Subject>,
        title: &str,
        cause: impl Fn(usize, &Extreme, usize) -> String,
    ) {
        let tables = self.tables(title, &subject.outline, cause);
        if document.findings.is_empty() {
            // Live loads come before the cases, and combinations before both.
            document.governing.splice(0..0, tables);
            self.feature(document, subject, &title.to_lowercase());
        } else if document.is_full {
            document.open(Part::Results, format!("{title}: extremes"));
            tables.into_iter().for_each(|table| document.table(table));
        } else {
            document.omit_details();
        }
    }

    /// One for the deck, and one for the rest.
    fn tables(
        &self,
        title: &str,
        outline: &Outline,
        cause: impl Fn(usize, &Extreme, usize) -> String,
    ) -> [Table; 2] {
        let rest = if outline.deck.paths.is_empty() { "" } else { ": other members, and supports" };
        [(false, ": the deck"), (true, rest)].map(|(is_off_deck, part)| {
            let rows = self.each().filter(|(key, ..)| key.0 == is_off_deck).map(
                |((.., effect), name, (source, extreme, side))| {
                    let (heading, place) =
                        (effect.heading(outline.units), text::place(&extreme.place));
                    row![
                        heading,
                        name,
                        Cell::mixed(extreme.value),
                        place,
                        cause(*source, extreme, *side)
                    ]
                },
            );
            Table::excerpt(format!("{title}{part}"), ["effect", "", "value", "where", "under"], "")
                .with(rows)
        })
    }

    /// Marks where the deck sags and hogs most, in place of any earlier such drawing.
    fn feature(&self, document: &mut Document, subject: &Rc<Subject>, title: &str) {
        let moments = self.each().filter(|(key, ..)| !key.0 && key.2 == Effect::M);
        let unit = Effect::M.unit(subject.outline.units);
        let marks: Vec<_> = moments
            .map(|(_, name, own)| {
                (own.1.place.clone(), format!("{name} {} {unit}", text::number(own.1.value)))
            })
            .collect();
        if !marks.is_empty() {
            document.featured.clear();
            mark(
                document,
                subject,
                (
                    &["governing", title.rsplit(' ').next().unwrap_or(title)],
                    format!("The deck's greatest moments under the {title}"),
                ),
                marks,
            );
        }
    }
}

/// Features the structure, with a ring and some words at each of the `marks`.
pub fn mark(
    document: &mut Document,
    subject: &Rc<Subject>,
    (words, title): (&[&str], String),
    marks: Vec<(Place, String)>,
) {
    let subject = Rc::clone(subject);
    if subject.outline.members.is_empty() {
        return;
    }
    document.feature(words, move || {
        let mut canvas = Canvas::new(&title);
        let outline = subject.outline.in_full_view();
        let stage = Stage::new(&mut canvas, outline, outline.extent(), MARGIN);
        stage.axes(&mut canvas, MARGIN - 2.0);
        stage.backdrop(&mut canvas, "member");
        for ((place, words), side) in marks.iter().zip([UP, DOWN].into_iter().cycle()) {
            if let Some(point) = stage.mark(&mut canvas, place) {
                canvas.label(Label::needed(point, side, words).dotted());
            }
        }
        Ok(canvas)
    });
}
