//! Tables of the extremes of cases, live loads and combinations.

use std::collections::HashMap;

use spandrel_frame::Place;
use spandrel_input::Id;
use spandrel_stream::row;
use spandrel_stream::table::{Cell, Table};
use spandrel_units::Units;

use crate::document::Document;
use crate::structure::Fields;
use crate::text;

/// Adds the tables of one case, live load or combination. `source` is the command that has them in full.
pub fn add(document: &mut Document, fields: &Fields, units: Units, source: &'static str) {
    let zero = fields.in_order().filter(|(_, own)| !own.trails.is_empty() && own.size() == 0.0);
    match text::joined(zero.map(|(effect, _)| effect)) {
        none if none.is_empty() => {}
        effects => document.text(format!("Zero throughout: {effects}.")),
    }
    document.detail(by_node(fields, units, source));
    document.detail(by_member(fields, units, source));
}

/// A row for each member, with each effect's extremes along it.
fn by_member(fields: &Fields, units: Units, source: &'static str) -> Table {
    let mut rows = Rows::default();
    for (effect, field) in fields.in_order().filter(|(_, own)| own.size() > 0.0) {
        for (side, name, pick) in
            [(0, "max", f64::max as fn(f64, f64) -> f64), (1, "min", f64::min)]
        {
            let extremes = field.trails.iter().filter_map(|trail| {
                Some((
                    trail.member.clone(),
                    trail.samples.iter().map(|own| own.values[side]).reduce(pick)?,
                ))
            });
            rows.column(format!("{name} {}", effect.heading(units)), extremes);
        }
    }
    rows.table("Extremes on each member", "member", source)
}

/// A row for each node that has reactions or displacements.
fn by_node(fields: &Fields, units: Units, source: &'static str) -> Table {
    let mut rows = Rows::default();
    for (effect, field) in fields.in_order() {
        let side = |side: usize| {
            field.spots.iter().map(move |(place, own)| (spot(place), own.values[side]))
        };
        if side(0).eq(side(1)) {
            rows.column(effect.heading(units), side(0));
        } else {
            rows.column(format!("max {}", effect.heading(units)), side(0));
            rows.column(format!("min {}", effect.heading(units)), side(1));
        }
    }
    let has_reactions =
        fields.in_order().any(|(effect, own)| effect.is_force() && !own.spots.is_empty());
    rows.table(if has_reactions { "Reactions" } else { "Displacements" }, "node", source)
}

/// A node goes by its id alone.
fn spot(place: &Place) -> Id {
    if let Place::Node { node } = place { node.clone() } else { place.to_string().into() }
}

#[derive(Default)]
struct Rows {
    headings: Vec<String>,
    rows: Vec<Vec<Cell>>,
    row_of: HashMap<Id, usize>,
}

impl Rows {
    fn column(&mut self, heading: String, values: impl Iterator<Item = (Id, f64)>) {
        self.headings.push(heading);
        for (id, value) in values {
            let row = *self.row_of.entry(id).or_insert_with_key(|id| {
                self.rows.push(row![id]);
                self.rows.len() - 1
            });
            self.rows[row].resize(self.headings.len(), Cell::Empty);
            self.rows[row].push(value.into());
        }
    }

    fn table(self, title: &str, first: &str, source: &'static str) -> Table {
        Table::excerpt(title, [first.to_owned()].into_iter().chain(self.headings), source)
            .with(self.rows)
    }
}
