//! A model's nodes, members and supports as a file gives them.

use anyhow::{Context, Result, bail, ensure};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spandrel_input::{Id, IdIndex, NameOr, OneOrMany};
use spandrel_units::{Angle, Length, LineLoad, MomentPerAngle, Scale, Units};

use super::parts::{Fittings, Link, Support};
use super::runs::RunFile;
use crate::{Effect, Structure};

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a node")]
pub struct NodeFile {
    pub id: Id,
    pub x: Length,
    pub y: Length,
    /// In a space frame; by default, 0.
    pub z: Option<Length>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum End {
    From,
    To,
}

impl End {
    /// Whether `from`, and `to`, is among them.
    pub(super) fn flags(ends: &[End]) -> [bool; 2] {
        [End::From, End::To].map(|end| ends.contains(&end))
    }

    pub(super) fn flagged(flags: [bool; 2]) -> Vec<End> {
        [End::From, End::To].into_iter().filter(|&end| flags[end as usize]).collect()
    }
}

/// A section's name, or runs of several.
pub type SectionChoice = NameOr<Vec<RunFile>>;

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a member")]
pub struct MemberFile {
    pub id: Id,
    pub from: Id,
    pub to: Id,
    pub section: SectionChoice,
    /// The ends at which bending is released.
    #[serde(default)]
    pub hinges: Vec<End>,
    /// The freedoms, in the member's axes, that pass no force.
    pub releases: Option<AtEnds<Vec<Effect>>>,
    /// Rigid arms from the nodes, in global axes.
    pub offsets: Option<AtEnds<Vec<Length>>>,
    /// In a space frame, the turn of its y and z about its x.
    pub roll: Option<Angle>,
    /// Releases every rotation at both ends.
    pub truss: Option<bool>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "lists for `from` and `to`")]
pub struct AtEnds<T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<T>,
}

impl MemberFile {
    pub(super) fn plain(id: Id, [from, to]: [Id; 2], section: SectionChoice) -> MemberFile {
        MemberFile {
            id,
            from,
            to,
            section,
            hinges: Vec::new(),
            releases: None,
            offsets: None,
            roll: None,
            truss: None,
        }
    }

    pub(super) fn fittings(&self, structure: Structure, scale: Scale) -> Result<Fittings> {
        let (name, mut fittings) = (structure.name(), Fittings::default());
        for (end, given) in self.releases.iter().flat_map(|own| [&own.from, &own.to]).enumerate() {
            let mut own = given.clone().unwrap_or_default();
            own.iter()
                .try_for_each(|&freedom| structure.slot(freedom, structure.freedoms()).map(drop))
                .context("`releases`")?;
            own.sort();
            own.dedup();
            fittings.releases[end] = own;
        }
        let count = if structure.is_spatial() { 3 } else { 2 };
        for (arm, given) in fittings
            .offsets
            .iter_mut()
            .zip(self.offsets.iter().flat_map(|own| [&own.from, &own.to]))
        {
            ensure!(
                given.as_ref().is_none_or(|own| own.len() == count),
                "`offsets`: in a {name} each has {count} lengths"
            );
            arm.iter_mut().zip(given.iter().flatten()).for_each(|(arm, &own)| *arm = scale.of(own));
        }
        (fittings.roll, fittings.is_truss) =
            (self.roll.map_or(0.0, Angle::degrees), self.truss == Some(true));
        ensure!(fittings.roll == 0.0 || structure.is_spatial(), "`roll` has no place in a {name}");
        ensure!(
            !fittings.is_truss || structure.carries(Effect::N),
            "`truss` has no place in a {name}"
        );
        Ok(fittings)
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a link")]
pub struct LinkFile {
    pub id: Id,
    pub from: Id,
    pub to: Id,
    /// The freedoms that are tied.
    pub fix: Option<Vec<Effect>>,
    pub springs: Option<Springs>,
    pub angle: Option<OneOrMany<Angle>>,
    /// Ties them all.
    pub rigid: Option<bool>,
}

impl LinkFile {
    pub(super) fn resolve(
        &self,
        nodes: &IdIndex,
        structure: Structure,
        scale: Scale,
    ) -> Result<Link> {
        let (ends, is_rigid) =
            ([nodes.find(&self.from)?, nodes.find(&self.to)?], self.rigid == Some(true));
        ensure!(ends[0] != ends[1], "it joins node `{}` to itself", self.from);
        ensure!(
            !is_rigid || (self.fix.is_none() && self.springs.is_none()),
            "`rigid` ties every freedom, so it takes no `fix` or `springs`"
        );
        let fix = if is_rigid {
            structure.freedoms().to_vec()
        } else {
            self.fix.clone().unwrap_or_default()
        };
        let given = SupportFile {
            node: self.to.clone(),
            fix: Some(fix),
            springs: self.springs.clone(),
            angle: self.angle.clone(),
        };
        let bearing = given.resolve(ends[1], structure, scale)?;
        ensure!(bearing.held().next().is_some(), "it needs `fix`, `springs` or `rigid`");
        Ok(Link { id: self.id.clone(), nodes: ends, bearing })
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a support")]
pub struct SupportFile {
    pub node: Id,
    pub fix: Option<Vec<Effect>>,
    pub springs: Option<Springs>,
    /// Turns its axes about z. In a space frame it may be `[plan, slope]`.
    pub angle: Option<OneOrMany<Angle>>,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "springs, such as {\"uy\": 500}")]
pub struct Springs {
    pub ux: Option<LineLoad>,
    pub uy: Option<LineLoad>,
    pub uz: Option<LineLoad>,
    pub rx: Option<MomentPerAngle>,
    pub ry: Option<MomentPerAngle>,
    pub rz: Option<MomentPerAngle>,
}

impl SupportFile {
    pub(super) fn resolve(
        &self,
        node: usize,
        structure: Structure,
        scale: Scale,
    ) -> Result<Support> {
        ensure!(self.fix.is_some() || self.springs.is_some(), "it needs `fix` or `springs`");
        let springs: Vec<_> =
            self.springs.iter().flat_map(|springs| springs.values(scale)).collect();
        let angle = match *self.angle.as_ref().map_or(&[][..], OneOrMany::as_slice) {
            [] => [0.0; 2],
            [plan] => [plan.degrees(), 0.0],
            [plan, slope] if structure.is_spatial() => [plan.degrees(), slope.degrees()],
            _ => bail!("`angle` is one angle or, in a space frame, `[plan, slope]`"),
        };
        Ok(Support {
            angle,
            ..Support::new(node, structure, self.fix.as_deref().unwrap_or_default(), &springs)?
        })
    }
}

impl Springs {
    pub(super) fn values(&self, scale: Scale) -> impl Iterator<Item = (Effect, f64)> {
        let linear = [(Effect::Ux, self.ux), (Effect::Uy, self.uy), (Effect::Uz, self.uz)];
        let rotary = [(Effect::Rx, self.rx), (Effect::Ry, self.ry), (Effect::Rz, self.rz)];
        let linear = linear
            .into_iter()
            .filter_map(move |(freedom, spring)| Some((freedom, scale.of(spring?))));
        linear.chain(
            rotary
                .into_iter()
                .filter_map(move |(freedom, spring)| Some((freedom, scale.of(spring?)))),
        )
    }

    /// The freedoms that have a spring.
    pub(super) fn given(&self) -> impl Iterator<Item = Effect> {
        self.values(Units::M_KN.scale()).map(|(freedom, _)| freedom)
    }
}
