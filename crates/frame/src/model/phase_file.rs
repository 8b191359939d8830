//! A phase as a file gives it.

use anyhow::{Context, Result, ensure};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spandrel_input::{Id, IdIndex, OneOrMany};
use spandrel_units::{Number, Scale};

use super::items::{End, SupportFile};
use super::parts::{Changes, Model, Support};
use super::phases::USUAL_CREEP;
use crate::section::Action;
use crate::values::zeros;

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a phase")]
pub struct PhaseFile {
    name: Id,
    slab: Option<SlabAction>,
    /// What divides the slab's E in a `long-term` phase; by default 3.
    creep: Option<Number>,
    #[serde(default)]
    members: Vec<HingesFile>,
    #[serde(default)]
    supports: Vec<SupportFile>,
    /// The members that are absent before this phase.
    add: Option<OneOrMany<Id>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum SlabAction {
    None,
    ShortTerm,
    LongTerm,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a member's `id` and `hinges`")]
pub struct HingesFile {
    pub id: Id,
    pub hinges: Vec<End>,
}

impl Model {
    /// In the phases given or, with none, in those that its slabs need.
    pub(super) fn with_phases(self, given: Option<Vec<PhaseFile>>, scale: Scale) -> Result<Model> {
        let Some(given) = given else {
            return if self.has_slabs() {
                self.in_phases(Changes::usual(USUAL_CREEP))
            } else {
                Ok(self)
            };
        };
        ensure!(!given.is_empty(), "`phases` is empty");
        let mut reader = Reader {
            model: &self,
            scale,
            nodes: self.node_index()?,
            members: self.member_index()?,
            supports: self.supports.clone(),
        };
        let all = given
            .iter()
            .map(|own| reader.changes(own).with_context(|| format!("phase `{}`", own.name)));
        let all = all.collect::<Result<_>>()?;
        self.in_phases(all)
    }
}

struct Reader<'a> {
    model: &'a Model,
    scale: Scale,
    nodes: IdIndex<'a>,
    members: IdIndex<'a>,
    /// Each as it has been given so far; the last for a node counts.
    supports: Vec<Support>,
}

impl Reader<'_> {
    fn changes(&mut self, given: &PhaseFile) -> Result<Changes> {
        let creep = given.creep.map_or(USUAL_CREEP, Number::value);
        ensure!(
            given.creep.is_none() || given.slab == Some(SlabAction::LongTerm),
            "`creep` needs a `slab` that is `long-term`"
        );
        ensure!(creep >= 1.0, "`creep` divides the slab's E, so it must be 1 or more, not {creep}");
        IdIndex::new("member", given.members.iter().map(|own| &own.id))?;
        IdIndex::new("the support of node", given.supports.iter().map(|own| &own.node))?;
        let hinges = given
            .members
            .iter()
            .map(|own| Ok((self.members.find(&own.id)?, End::flags(&own.hinges))));
        let added = given.add.iter().flat_map(OneOrMany::as_slice).map(|id| self.members.find(id));
        let supports = given.supports.iter().map(|own| {
            self.support(own).with_context(|| format!("the support of node `{}`", own.node))
        });
        let changes = Changes {
            name: given.name.clone(),
            action: given.slab.map(|slab| match slab {
                SlabAction::None => Action::None,
                SlabAction::ShortTerm => Action::ShortTerm,
                SlabAction::LongTerm => Action::LongTerm(creep),
            }),
            hinges: hinges.collect::<Result<_>>()?,
            supports: supports.collect::<Result<_>>()?,
            added: added.collect::<Result<_>>().context("`add`")?,
        };
        self.supports.extend(changes.supports.iter().cloned());
        Ok(changes)
    }

    /// A key that is given replaces the old one whole, and takes its freedoms from the other.
    fn support(&self, given: &SupportFile) -> Result<Support> {
        let (node, structure) = (self.nodes.find(&given.node)?, self.model.structure);
        let mut support = given.resolve(node, structure, self.scale)?;
        let Some(old) = self.supports.iter().rfind(|own| own.node == node) else {
            return Ok(support);
        };
        ensure!(given.angle.is_none() || support.angle == old.angle, "its `angle` cannot change");
        support.angle = old.angle;
        let kept_fixed = if given.fix.is_none() { old.fixed } else { zeros(structure.size()) };
        let kept_springs =
            if given.springs.is_none() { old.springs } else { zeros(structure.size()) };
        for slot in 0..structure.size() {
            if !support.holds(slot) {
                (support.fixed[slot], support.springs[slot]) =
                    (kept_fixed[slot], kept_springs[slot]);
            }
        }
        Ok(support)
    }
}
