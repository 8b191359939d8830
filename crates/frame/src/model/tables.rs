//! A model's sections, runs and phases as tables for people.

use spandrel_stream::row;
use spandrel_stream::table::{Cell, Table, heading};
use spandrel_units::Readable;
use spandrel_units::number::brief;
use spandrel_units::suggest::listed;

use super::items::End;
use super::parts::{Changes, Model, Support};
use crate::section::{Action, Cut, Listed};

const MOST_NAMED: usize = 12;

impl Model {
    /// A row for each named section and station, with what `list` gives there.
    pub fn section_table(&self, title: &str, list: impl Fn(Cut) -> Vec<Listed>) -> Table {
        let listed = list(self.sections[0].1.cut(0.0));
        let readable = Readable::new(self.units);
        let headings =
            listed.iter().map(|own| heading(own.name, &readable.of(1.0, own.dimension).1));
        let mut table = Table::new(
            title,
            ["section", "phase", "at"].map(String::from).into_iter().chain(headings),
        );
        for (id, section) in self.named_sections() {
            for at in section.listed_at() {
                let values = list(section.cut(at.unwrap_or(0.0))).into_iter().map(|own| {
                    Cell::from(own.value.map(|value| readable.of(value, own.dimension).0))
                });
                table.row(row![id, self.phase.as_ref(), at].into_iter().chain(values));
            }
        }
        table
    }

    /// Each section as it acts in each phase.
    pub fn acting_table(&self) -> Table {
        let title = "Sections in each phase: for stresses, at the girder's E, and for stiffness";
        let tables = self
            .phases
            .iter()
            .map(|own| own.structure.section_table(title, |cut| cut.list_acting()));
        tables.reduce(|all, next| all.with(next.rows)).unwrap_or(Table::new(title, [""; 0]))
    }

    pub fn run_table(&self) -> Table {
        let [from, to] = ["from", "to"].map(|name| heading(name, self.units.length()));
        let mut table =
            Table::new("Runs of section, along their members", ["member", &from, &to, "section"]);
        for member in (0..self.members.len()).filter(|&member| self.has_runs(member)) {
            let element = self.element(member);
            for run in element.section.runs() {
                let [start, end] = run.extent.ends().map(|at| at * element.length);
                table.row(row![&self.members[member].id, start, end, &run.name]);
            }
        }
        table
    }

    pub fn phase_table(&self) -> Table {
        let rows = self.phases.iter().enumerate().map(|(index, phase)| {
            let slab = phase.changes.action.map(|action| match action {
                Action::None => "none".to_owned(),
                Action::ShortTerm => "short-term".to_owned(),
                Action::LongTerm(creep) => format!("long-term, at E/{}", brief(creep)),
            });
            let before = index.checked_sub(1).map(|own| &self.phases[own].structure);
            let added = phase
                .structure
                .present_members()
                .filter(|&own| before.is_some_and(|model| model.members[own].is_absent));
            let added = listed(added.map(|own| &self.members[own].id), MOST_NAMED);
            row![
                &phase.changes.name,
                slab,
                added,
                self.hinges_in_words(&phase.changes),
                listed(phase.changes.supports.iter().map(|own| self.in_words(own)), MOST_NAMED)
            ]
        });
        Table::new("Phases", ["phase", "slab", "members added", "hinges", "supports"]).with(rows)
    }

    fn hinges_in_words(&self, changes: &Changes) -> String {
        let each = changes.hinges.iter().map(|&(member, hinges)| {
            let ends = match End::flagged(hinges)[..] {
                [] => "none",
                [End::From] => "at its start",
                [End::To] => "at its end",
                _ => "at both ends",
            };
            format!("{}: {ends}", self.members[member].id)
        });
        listed(each, MOST_NAMED)
    }

    fn in_words(&self, support: &Support) -> String {
        let held = support.held().map(|slot| {
            match (self.structure.freedoms()[slot], support.fixed[slot]) {
                (freedom, true) => freedom.to_string(),
                (freedom, false) => format!("{freedom}={}", brief(support.springs[slot])),
            }
        });
        let held = held.collect::<Vec<_>>().join(" ");
        format!("{}: {}", self.nodes[support.node].id, if held.is_empty() { "none" } else { &held })
    }
}
