//! Single changes to what a template made.

use anyhow::{Context, Result, bail};
use schemars::JsonSchema;
use serde::Deserialize;
use spandrel_input::{Id, IdIndex};
use spandrel_units::Length;

use super::items::{AtEnds, End, MemberFile, NodeFile, SectionChoice, SupportFile};
use super::lists::Layout;
use crate::Effect;

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "overrides")]
pub struct Overrides {
    pub nodes: Option<Vec<NodeChange>>,
    pub members: Option<Vec<MemberChange>>,
    pub supports: Option<Vec<SupportFile>>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a node")]
pub struct NodeChange {
    pub id: Id,
    pub x: Option<Length>,
    pub y: Option<Length>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a member")]
pub struct MemberChange {
    pub id: Id,
    pub from: Option<Id>,
    pub to: Option<Id>,
    pub section: Option<SectionChoice>,
    pub hinges: Option<Vec<End>>,
    pub releases: Option<AtEnds<Vec<Effect>>>,
    pub offsets: Option<AtEnds<Vec<Length>>>,
    pub truss: Option<bool>,
}

impl Overrides {
    /// Each key given replaces the template's; an item that the template lacks is added.
    pub(super) fn apply(self, layout: &mut Layout) -> Result<()> {
        let (nodes, members) = (self.nodes.unwrap_or_default(), self.members.unwrap_or_default());
        let supports = self.supports.unwrap_or_default();
        IdIndex::new("node", nodes.iter().map(|node| &node.id))?;
        IdIndex::new("member", members.iter().map(|member| &member.id))?;
        IdIndex::new("the support of node", supports.iter().map(|support| &support.node))?;
        for change in nodes {
            match (layout.nodes.iter_mut().find(|node| node.id == change.id), change.x, change.y) {
                (Some(node), x, y) => (node.x, node.y) = (x.unwrap_or(node.x), y.unwrap_or(node.y)),
                (None, Some(x), Some(y)) => {
                    layout.nodes.push(NodeFile { id: change.id, x, y, z: None })
                }
                _ => {
                    bail!("there is no node `{}` to change; a new one needs `x` and `y`", change.id)
                }
            }
        }
        for change in members {
            let old = layout.members.iter().position(|member| member.id == change.id);
            let known = old.map(|index| &layout.members[index]);
            let missing = || {
                format!(
                    "there is no member `{}` to change; a new one needs `from`, `to` and `section`",
                    change.id
                )
            };
            let member = MemberFile {
                from: change.from.or(known.map(|own| own.from.clone())).with_context(missing)?,
                to: change.to.or(known.map(|own| own.to.clone())).with_context(missing)?,
                section: change
                    .section
                    .or(known.map(|own| own.section.clone()))
                    .with_context(missing)?,
                hinges: change.hinges.unwrap_or_default(),
                releases: change.releases,
                offsets: change.offsets,
                roll: None,
                truss: change.truss.or(known.and_then(|own| own.truss)),
                id: change.id,
            };
            match old {
                Some(index) => layout.members[index] = member,
                None => layout.members.push(member),
            }
        }
        for change in supports {
            let Some(support) =
                layout.supports.iter_mut().find(|support| support.node == change.node)
            else {
                layout.supports.push(change);
                continue;
            };
            // A spring takes the place of the template's fixity in its freedom.
            let springs = change.springs.clone().unwrap_or_default();
            let unsprung = |freedom: &Effect| springs.given().all(|sprung| sprung != *freedom);
            let kept = support.fix.iter().flatten().copied().filter(unsprung).collect();
            *support = SupportFile { fix: change.fix.or(Some(kept)), ..change };
        }
        Ok(())
    }
}
