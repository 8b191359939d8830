//! Which results are drawn: what the flags ask for, and what the page has room for.

use std::collections::{BTreeSet, HashSet};

use anyhow::{Result, bail};
use spandrel_frame::{Effect, Place};
use spandrel_input::Id;
use spandrel_units::number::brief;
use spandrel_units::suggest;

use crate::document::Document;
use crate::text;

/// An empty list means all.
#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub cases: Vec<Id>,
    pub lives: Vec<Id>,
    pub combos: Vec<Id>,
    /// Of `girder`.
    pub beams: Vec<Id>,
    pub members: Vec<Id>,
    pub nodes: Vec<Id>,
    pub effects: Vec<Effect>,
    /// Fractions of a member: the sections whose influence lines and vehicles are drawn.
    pub at: Vec<f64>,
    /// Stations of `plates`.
    pub x: Vec<f64>,
    /// Whether the page has the long tables too.
    pub is_full: bool,
}

/// What a flag picks, in the order of `FLAGS`.
#[derive(Clone, Copy, PartialEq)]
pub enum By {
    Case,
    Live,
    Combo,
    Beam,
    Member,
    Node,
    Effect,
    At,
    X,
}

/// Each flag, and what it names.
const FLAGS: [(&str, &str); 9] = [
    ("--case", "case"),
    ("--live", "live load"),
    ("--combo", "combination"),
    ("--beam", "beam"),
    ("--member", "member"),
    ("--node", "node"),
    ("--effect", "effect"),
    ("--at", "station"),
    ("--x", "station"),
];

impl Choice {
    /// Numbers are matched as they are printed, to six digits.
    fn names(&self) -> [Vec<String>; 9] {
        let ids = |ids: &[Id]| ids.iter().map(Id::to_string).collect();
        let numbers = |numbers: &[f64]| numbers.iter().copied().map(brief).collect();
        [
            ids(&self.cases),
            ids(&self.lives),
            ids(&self.combos),
            ids(&self.beams),
            ids(&self.members),
            ids(&self.nodes),
            self.effects.iter().map(Effect::to_string).collect(),
            numbers(&self.at),
            numbers(&self.x),
        ]
    }

    /// The flags as they were typed, if there are any.
    pub(crate) fn flags(&self) -> Option<String> {
        let given = FLAGS.iter().zip(self.names()).filter(|(_, names)| !names.is_empty());
        let flags: Vec<_> =
            given.map(|((flag, _), names)| format!("{flag} {}", names.join(","))).collect();
        (!flags.is_empty()).then(|| flags.join(" "))
    }
}

/// Answers whether a thing is wanted, and remembers being asked, so that a misspelt name is refused.
#[derive(Clone)]
pub struct Picker {
    wanted: [BTreeSet<String>; 9],
    met: [BTreeSet<String>; 9],
    /// What `--member deck` stands for.
    deck: HashSet<Id>,
}

impl Picker {
    pub fn new(choice: &Choice) -> Picker {
        let wanted = choice.names().map(BTreeSet::from_iter);
        Picker { wanted, met: Default::default(), deck: HashSet::new() }
    }

    pub fn set_deck<'a>(&mut self, members: impl Iterator<Item = &'a Id>) {
        if self.wanted[By::Member as usize].contains("deck") {
            self.deck = members.cloned().collect();
            self.met[By::Member as usize].extend(self.deck.iter().map(|_| "deck".to_owned()));
        }
    }

    pub fn is_given(&self, by: By) -> bool {
        !self.wanted[by as usize].is_empty()
    }

    pub fn picks_any(&self) -> bool {
        self.wanted.iter().any(|names| !names.is_empty())
    }

    pub fn wants(&mut self, by: By, name: &str) -> bool {
        if !self.is_given(by) {
            return true;
        }
        if !self.met[by as usize].contains(name) {
            self.met[by as usize].insert(name.to_owned());
        }
        self.wanted[by as usize].contains(name)
    }

    /// As in the other tools, `--node` alone leaves members out, and `--member` alone nodes.
    pub fn wants_member(&mut self, id: &Id) -> bool {
        (self.wants(By::Member, id) || self.deck.contains(id))
            && (self.is_given(By::Member) || !self.is_given(By::Node))
    }

    pub fn wants_node(&mut self, id: &Id) -> bool {
        self.wants(By::Node, id) && (self.is_given(By::Node) || !self.is_given(By::Member))
    }

    /// Whether a place's member, link or node is wanted.
    pub fn wants_spot(&mut self, place: &Place) -> bool {
        match place {
            Place::Section { member, .. } | Place::Link { member } => self.wants_member(member),
            Place::Node { node } => self.wants_node(node),
        }
    }

    pub fn wants_number(&mut self, by: By, number: f64) -> bool {
        !self.is_given(by) || self.wants(by, &brief(number))
    }

    pub fn wants_result(&mut self, place: &Place, effect: Effect) -> bool {
        let is_there = match place {
            Place::Section { member, at, .. } => {
                self.wants_member(member) & self.wants_number(By::At, *at)
            }
            _ => self.wants_spot(place),
        };
        is_there & self.wants(By::Effect, effect.name())
    }

    /// For each of `names`: none if it is not wanted, and else whether it goes on the page. Without the
    /// flag, `room` of them do, those that govern first.
    pub fn share_room(
        &mut self,
        document: &mut Document,
        (by, room): (By, usize),
        names: &[&Id],
        governs: impl Fn(usize) -> bool,
    ) -> Vec<Option<bool>> {
        if self.is_given(by) {
            return names.iter().map(|name| self.wants(by, name).then_some(true)).collect();
        }
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&index| !governs(index));
        let mut shown = vec![Some(false); names.len()];
        order.iter().take(room).for_each(|&index| shown[index] = Some(true));
        if names.len() > room {
            let ((flag, noun), count) = (FLAGS[by as usize], names.len());
            let left = text::listed(order[room..].iter().map(|&index| names[index]));
            let room = if room == 0 { "none".to_owned() } else { room.to_string() };
            document.omit(format!(
                "Of {count} {noun}s, the page draws {room}. `{flag}` picks from the others: {left}."
            ));
        }
        shown
    }

    pub fn check(&self) -> Result<()> {
        for (((flag, noun), wanted), met) in FLAGS.iter().zip(&self.wanted).zip(&self.met) {
            if let Some(name) = wanted.difference(met).next() {
                let hint = suggest::hint(name, met.iter().map(String::as_str));
                bail!("{flag}: these records have no {noun} `{name}` to draw{hint}");
            }
        }
        Ok(())
    }
}
