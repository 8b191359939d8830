//! What a report holds, before it is laid out as a page.

use std::collections::HashMap;

use anyhow::{Context, Result};
use spandrel_draw::Canvas;
use spandrel_frame::Effect;
use spandrel_stream::table::Table;

/// The most characters of one id in a figure's name.
const NAME_CHARACTERS: usize = 40;
/// A table of results with more rows waits for `--full`.
pub const SHORT_TABLE: usize = 12;

#[derive(Default)]
pub struct Document<'a> {
    pub titles: Vec<String>,
    /// Whether the long tables are wanted, and all the drawings that there is room for.
    pub is_full: bool,
    /// If the results are of the second order, words that say so and name the case.
    pub second_order: Option<String>,
    /// What the verdict comes to, a sentence each.
    pub findings: Vec<String>,
    pub governing: Vec<Table>,
    /// The figures that go with the verdict.
    pub featured: Vec<usize>,
    /// Tables of what the verdict does not cover.
    pub gaps: Vec<Table>,
    pub warnings: Vec<String>,
    /// What is left out and how to get it, a sentence each. Backquotes mark a flag.
    pub omissions: Vec<String>,
    /// The version, the fingerprint and the like.
    pub facts: Vec<(&'static str, String)>,
    pub sections: Vec<Section>,
    pub figures: Vec<Figure<'a>>,
    /// How often each name has been asked for.
    names: HashMap<String, usize>,
}

/// In the order of the page, after the verdict.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Basis,
    Worked,
    Results,
    Input,
}

pub struct Section {
    pub part: Part,
    pub title: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Text(String),
    Table(Table),
    /// A position in the document's figures.
    Figure(usize),
}

pub struct Figure<'a> {
    pub name: String,
    /// Its turn in the list of names.
    turn: (usize, Option<Effect>),
    /// What it must say of its theory when it has no heading over it.
    order: Option<String>,
    draw: Box<dyn Fn() -> Result<Canvas> + 'a>,
}

impl Figure<'_> {
    /// For the page, or to stand `alone` with the title of its structure.
    pub fn svg(&self, alone: Option<&str>) -> Result<String> {
        let svg = (self.draw)().and_then(|mut canvas| {
            self.order
                .iter()
                .filter(|_| alone.is_some())
                .for_each(|own| canvas.note(format!("Of the {own}.")));
            canvas.finish(alone)
        });
        svg.with_context(|| format!("figure `{}`", self.name))
    }
}

impl<'a> Document<'a> {
    pub fn title(&mut self, title: &str) {
        if !title.trim().is_empty() && !self.titles.iter().any(|own| own == title) {
            self.titles.push(title.to_owned());
        }
    }

    pub fn omit(&mut self, omission: String) {
        if !self.omissions.contains(&omission) {
            self.omissions.push(omission);
        }
    }

    /// A tool's warnings, which are clauses, as sentences under its name.
    pub fn warn(&mut self, tool: &str, warnings: &[String]) {
        self.warnings.extend(warnings.iter().map(|warning| format!("{tool}: {warning}.")));
    }

    pub fn fact(&mut self, name: &'static str, value: String) {
        self.facts.push((name, value));
    }

    /// Starts the section that takes what is added next. One that stays empty is not shown.
    pub fn open(&mut self, part: Part, title: impl Into<String>) {
        self.sections.push(Section { part, title: title.into(), blocks: Vec::new() });
    }

    fn push(&mut self, block: Block) {
        if let Some(section) = self.sections.last_mut() {
            section.blocks.push(block);
        }
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.push(Block::Text(text.into()));
    }

    pub fn table(&mut self, table: Table) {
        if !table.is_empty() {
            self.push(Block::Table(table));
        }
    }

    /// A table whose every row is in a drawing or a CSV file too.
    pub fn detail(&mut self, table: Table) {
        match self.is_full || table.rows.len() <= SHORT_TABLE {
            true => self.table(table),
            false => self.omit_details(),
        }
    }

    pub fn omit_details(&mut self) {
        self.omit("Long tables, and further drawings: `--full` adds them.".into());
    }

    /// A figure that goes with the verdict, rather than in a section.
    pub fn feature(&mut self, words: &[&str], draw: impl Fn() -> Result<Canvas> + 'a) {
        self.featured.push(self.figures.len());
        self.figure(words, false, draw);
    }

    /// Names a figure by joining `words`, and puts it on the page if it is `shown`.
    pub fn figure(&mut self, words: &[&str], shown: bool, draw: impl Fn() -> Result<Canvas> + 'a) {
        let plain = |c: char| if c.is_alphanumeric() || ".-".contains(c) { c } else { '_' };
        let word = |word: &&str| word.chars().take(NAME_CHARACTERS).map(plain).collect::<String>();
        let stem = words.iter().map(word).collect::<Vec<_>>().join("-");
        // No word has a `+`, so this can be no other figure's name.
        let name =
            match *self.names.entry(stem.clone()).and_modify(|count| *count += 1).or_insert(1) {
                1 => stem,
                count => format!("{stem}+{count}"),
            };
        let is_result = self.sections.last().is_none_or(|own| own.part != Part::Input);
        let order = self.second_order.clone().filter(|_| is_result);
        if shown {
            self.push(Block::Figure(self.figures.len()));
        }
        self.figures.push(Figure {
            name,
            turn: (self.figures.len(), None),
            order,
            draw: Box::new(draw),
        });
    }

    /// Says that the figures from position `group` on, where not yet claimed, are of this effect. The page
    /// puts moments first, but scripts have the names in the effects' own order.
    pub fn claim(&mut self, group: usize, effect: Effect) {
        let unclaimed = self.figures[group..].iter_mut().filter(|own| own.turn.1.is_none());
        unclaimed.for_each(|own| own.turn = (group, Some(effect)));
    }

    pub fn figure_names(&self) -> impl Iterator<Item = &str> {
        let mut figures = Vec::from_iter(&self.figures);
        figures.sort_by_key(|own| own.turn);
        figures.into_iter().map(|own| own.name.as_str())
    }
}
