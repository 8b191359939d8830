//! Common bridges from a few numbers.

use anyhow::{Context, Result, ensure};
use schemars::JsonSchema;
use serde::Deserialize;
use spandrel_input::{Id, NameOr, OneOrMany};
use spandrel_units::number::{positive, tidy};
use spandrel_units::{Length, Scale};

use super::items::{MemberFile, NodeFile, SectionChoice, SupportFile};
use super::lists::Layout;
use super::runs::{RunFile, Stretch, stretches};
use crate::Effect::{self, Rz, Ux, Uy};
use crate::Interval;

/// A continuous beam, pinned at its first support and on rollers at the rest.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a beam")]
pub struct Beam {
    spans: Vec<Length>,
    /// One name, one a span, or runs.
    section: OneOrMany<NameOr<RunFile>>,
}

/// A deck on end rollers, rigidly joined to columns that stand on a fixed arch of straight chords.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an arch")]
pub struct Arch {
    spans: Vec<Length>,
    /// Their heights.
    columns: Vec<Length>,
    left: Option<Springing>,
    right: Option<Springing>,
    sections: ArchSections,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a springing")]
struct Springing {
    /// Outside the outer column.
    offset: Length,
    /// Below the deck.
    depth: Length,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "the sections of the deck, columns and rib")]
struct ArchSections {
    deck: OneOrMany<Id>,
    columns: OneOrMany<Id>,
    rib: OneOrMany<Id>,
}

/// The distance of each support from the first.
pub(super) fn support_positions(spans: &[Length], scale: Scale) -> Result<Vec<f64>> {
    ensure!(!spans.is_empty(), "`spans` is empty");
    let mut positions = vec![0.0];
    for (index, &span) in spans.iter().enumerate() {
        positions.push(tidy(positions[index] + positive("spans", scale.of(span))?));
    }
    Ok(positions)
}

impl Layout {
    pub(super) fn node(&mut self, id: Id, x: f64, y: f64) {
        self.nodes.push(NodeFile { id, x: Length::bare(x), y: Length::bare(y), z: None });
    }

    pub(super) fn member(&mut self, id: Id, from: Id, to: Id, section: SectionChoice) {
        self.members.push(MemberFile::plain(id, [from, to], section));
    }

    pub(super) fn support(&mut self, node: Id, fix: &[Effect]) {
        self.supports.push(SupportFile {
            node,
            fix: Some(fix.to_vec()),
            springs: None,
            angle: None,
        });
    }

    /// Adds a node with the next number, and gives that number.
    fn numbered_node(&mut self, x: f64, y: f64) -> usize {
        self.node((self.nodes.len() + 1).into(), x, y);
        self.nodes.len()
    }

    fn numbered_member(&mut self, from: usize, to: usize, section: SectionChoice) {
        self.member((self.members.len() + 1).into(), from.into(), to.into(), section);
    }

    /// A level deck, numbered from 1, with a node at each of `positions`.
    fn level_deck(positions: &[f64], sections: Vec<SectionChoice>) -> Layout {
        let mut layout = Layout::default();
        for &x in positions {
            layout.numbered_node(x, 0.0);
        }
        for (span, section) in sections.into_iter().enumerate() {
            layout.numbered_member(span + 1, span + 2, section);
        }
        layout.deck = vec![layout.members.iter().map(|member| member.id.clone()).collect()];
        layout
    }
}

/// The sections along one girder.
#[derive(Clone)]
pub(super) enum Along {
    One(Id),
    Runs(Vec<Stretch<Id>>),
}

impl Along {
    pub(super) fn within(&self, start: f64, end: f64) -> SectionChoice {
        match self {
            Along::One(name) => named(name),
            Along::Runs(all) => NameOr::Other(RunFile::within(all, Interval::new(start, end))),
        }
    }
}

pub(super) fn named(name: &Id) -> SectionChoice {
    NameOr::Name(name.clone())
}

pub(super) const MIXED: &str = "a list holds names alone, or runs alone";

impl Beam {
    /// For each span.
    fn sections(&self, supports: &[f64], scale: Scale) -> Result<Vec<SectionChoice>> {
        let (mut names, mut runs) = (Vec::new(), Vec::new());
        for entry in self.section.as_slice() {
            match entry {
                NameOr::Name(name) => names.push(named(name)),
                NameOr::Other(run) => runs.push(run.clone()),
            }
        }
        if runs.is_empty() {
            let count = self.section.each(self.spans.len(), "spans")?.len();
            return Ok(names.into_iter().cycle().take(count).collect());
        }
        ensure!(names.is_empty(), MIXED);
        let along = Along::Runs(stretches(&runs, supports[self.spans.len()], scale)?);
        Ok(supports.windows(2).map(|ends| along.within(ends[0], ends[1])).collect())
    }

    pub(super) fn expand(&self, scale: Scale) -> Result<Layout> {
        let positions = support_positions(&self.spans, scale)?;
        let sections = self.sections(&positions, scale).context("`section`")?;
        let mut layout = Layout::level_deck(&positions, sections);
        layout.support(1.into(), &[Ux, Uy]);
        for node in 2..=positions.len() {
            layout.support(node.into(), &[Uy]);
        }
        Ok(layout)
    }
}

impl Arch {
    pub(super) fn expand(&self, scale: Scale) -> Result<Layout> {
        let positions = support_positions(&self.spans, scale)?;
        let (spans, columns) = (self.spans.len(), self.columns.len());
        ensure!(spans >= 2, "`spans`: an arch needs two or more");
        ensure!(
            columns == spans - 1,
            "`columns`: {spans} spans stand on {} columns, not {columns}",
            spans - 1
        );
        let deck_sections = self.sections.deck.each(spans, "spans").context("`sections.deck`")?;
        let mut layout =
            Layout::level_deck(&positions, deck_sections.into_iter().map(named).collect());
        let springing =
            |layout: &mut Layout, springing: &Option<Springing>, column: usize, outward: f64| {
                let Some(Springing { offset, depth }) = *springing else { return anyhow::Ok(()) };
                let x = tidy(positions[column] + outward * positive("offset", scale.of(offset))?);
                layout.numbered_node(x, -positive("depth", scale.of(depth))?);
                Ok(())
            };
        springing(&mut layout, &self.left, 1, -1.0).context("`left`")?;
        let sections =
            self.sections.columns.each(columns, "columns").context("`sections.columns`")?;
        for (index, (&height, section)) in self.columns.iter().zip(sections).enumerate() {
            let foot =
                layout.numbered_node(positions[index + 1], -positive("columns", scale.of(height))?);
            layout.numbered_member(index + 2, foot, named(section));
        }
        springing(&mut layout, &self.right, columns, 1.0).context("`right`")?;
        let (first, last) = (spans + 2, layout.nodes.len());
        let sections = self.sections.rib.each(last - first, "chords").context("`sections.rib`")?;
        for (from, section) in (first..).zip(sections) {
            layout.numbered_member(from, from + 1, named(section));
        }
        layout.support(1.into(), &[Uy]);
        layout.support((spans + 1).into(), &[Uy]);
        layout.support(first.into(), &[Ux, Uy, Rz]);
        if last > first {
            layout.support(last.into(), &[Ux, Uy, Rz]);
        }
        Ok(layout)
    }
}
