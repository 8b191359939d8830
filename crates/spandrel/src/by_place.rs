//! Tidy results turned sideways for people: a row a place, a column an effect.

use std::collections::BTreeMap;

use anyhow::Result;
use foldhash::HashMap;
use spandrel_frame::{Effect, Place};
use spandrel_input::Id;
use spandrel_search::Extremes;
use spandrel_stream::table::{Cell, Table, heading};
use spandrel_units::Units;

/// An effect, and the order of the column among that effect's.
type Column = (Effect, usize);

pub struct ByPlace {
    units: Units,
    headings: BTreeMap<Column, String>,
    rows: Vec<(Place, BTreeMap<Column, f64>)>,
    positions: HashMap<(Id, Option<i64>), usize>,
}

impl ByPlace {
    pub fn new(units: Units) -> Self {
        ByPlace {
            units,
            headings: BTreeMap::new(),
            rows: Vec::new(),
            positions: HashMap::default(),
        }
    }

    /// A value in the effect's own unit.
    pub fn value(&mut self, place: &Place, effect: Effect, value: f64) {
        let units = self.units;
        self.set(place, (effect, 0), || effect.heading(units), effect.readable(value, units));
    }

    pub fn extremes(&mut self, place: &Place, effect: Effect, Extremes { max, min }: Extremes) {
        let units = self.units;
        for (order, extreme, value) in [(0, "max", max), (1, "min", min)] {
            let named = || heading(&format!("{effect} {extreme}"), &effect.unit(units));
            self.set(place, (effect, order), named, effect.readable(value, units));
        }
    }

    pub fn set(
        &mut self,
        place: &Place,
        column: Column,
        heading: impl FnOnce() -> String,
        value: f64,
    ) {
        self.headings.entry(column).or_insert_with(heading);
        let row = *self.positions.entry(place.key()).or_insert(self.rows.len());
        if row == self.rows.len() {
            self.rows.push((place.clone(), BTreeMap::new()));
        }
        self.rows[row].1.insert(column, value);
    }

    /// Tables of members, links and nodes.
    pub fn render(&self, title: &str) -> Result<String> {
        let x = heading("x", self.units.length());
        let table = |noun: &str, keys: &[&str]| {
            let values = self.headings.values().map(String::as_str);
            Table::new(format!("{title}: {noun}"), keys.iter().copied().chain(values))
        };
        let (mut members, mut links, mut nodes) = (
            table("members", &["member", "at", &x]),
            table("links", &["link"]),
            table("nodes", &["node"]),
        );
        for (place, values) in &self.rows {
            let values = self.headings.keys().map(|column| Cell::from(values.get(column).copied()));
            match place {
                Place::Section { member, at, x } => members
                    .row([(&**member).into(), (*at).into(), (*x).into()].into_iter().chain(values)),
                Place::Link { member } => links.row([(&**member).into()].into_iter().chain(values)),
                Place::Node { node } => nodes.row([(&**node).into()].into_iter().chain(values)),
            }
        }
        Ok(members.render()? + &links.render()? + &nodes.render()?)
    }
}

/// What a verdict leaves out, from its clauses.
pub fn not_checked_table(clauses: &[String]) -> Table {
    Table::new("", ["Not checked:"]).with(clauses.iter().map(|gap| vec![format!("- {gap}").into()]))
}
