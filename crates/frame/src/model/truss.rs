//! The `truss` template: Pratt, Howe and Warren trusses, loaded at their panel points.

use anyhow::{Context, Result, bail, ensure};
use schemars::JsonSchema;
use serde::Deserialize;
use spandrel_input::{Id, OneOrMany, limits};
use spandrel_units::number::positive;
use spandrel_units::{Length, Scale};

use super::lists::Layout;
use super::templates::{named, support_positions};
use crate::Effect::{Ux, Uy};

/// A plane truss, pinned at its left end and on a roller at its right.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a truss")]
pub struct Truss {
    web: Web,
    form: Option<Form>,
    span: Option<Length>,
    /// Their count, with a `span`; or their lengths.
    panels: OneOrMany<Length>,
    /// One, or one for each node of the chord that traffic does not run on.
    depth: OneOrMany<Length>,
    joints: Option<Joints>,
    sections: TrussSections,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Web {
    Pratt,
    Howe,
    Warren,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Form {
    /// Traffic runs on the bottom chord. This is the default.
    Through,
    Deck,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Joints {
    Pinned,
    Rigid,
}

/// Each is one name, or a list from left to right.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "the sections of the chords and the web")]
struct TrussSections {
    top: Option<OneOrMany<Id>>,
    bottom: Option<OneOrMany<Id>>,
    diagonal: Option<OneOrMany<Id>>,
    vertical: Option<OneOrMany<Id>>,
}

impl Truss {
    fn panel_points(&self, scale: Scale) -> Result<Vec<f64>> {
        let points = match (&self.panels, self.span) {
            (OneOrMany::Many(lengths), None) => {
                support_positions(lengths, scale).context("`panels`")?
            }
            (&OneOrMany::One(count), Some(span)) => {
                let (count, span) = (scale.of(count), positive("span", scale.of(span))?);
                ensure!(count.fract() == 0.0, "beside `span`, `panels` is a count, not {count}");
                limits::check("`panels`", count as usize, limits::DIVISIONS)?;
                (0..=count as usize).map(|panel| span * panel as f64 / count).collect()
            }
            _ => bail!("`panels` is a count with a `span`, or a list of lengths without one"),
        };
        ensure!(points.len() > 2, "it needs 2 `panels` or more");
        Ok(points)
    }

    pub(super) fn expand(&self, scale: Scale) -> Result<Layout> {
        let (points, is_through, is_warren) =
            (self.panel_points(scale)?, self.form != Some(Form::Deck), self.web == Web::Warren);
        let (count, letters) = (points.len() - 1, if is_through { ["L", "U"] } else { ["U", "L"] });
        let [loaded, other] =
            letters.map(|letter| move |number: usize| Id::from(format!("{letter}{number}")));
        let mut layout = Layout { has_stringers: true, ..Layout::default() };
        points.iter().enumerate().for_each(|(number, &x)| layout.node(loaded(number), x, 0.0));
        let others = if is_warren { count } else { count - 1 };
        for (number, &depth) in
            (1..).zip(self.depth.each(others, "nodes of the other chord").context("`depth`")?)
        {
            let x = if is_warren {
                (points[number - 1] + points[number]) / 2.0
            } else {
                points[number]
            };
            layout.node(
                other(number),
                x,
                positive("depth", scale.of(depth))? * if is_through { 1.0 } else { -1.0 },
            );
        }
        let diagonals = |panel: usize| {
            let falls = (panel <= count.div_ceil(2)) == (self.web == Web::Pratt);
            match panel {
                _ if is_warren => {
                    vec![[loaded(panel - 1), other(panel)], [other(panel), loaded(panel)]]
                }
                _ if panel == count || (panel > 1 && falls == is_through) => {
                    vec![[other(panel - 1), loaded(panel)]]
                }
                _ => vec![[loaded(panel - 1), other(panel)]],
            }
        };
        let upward = |number| {
            if is_through {
                [loaded(number), other(number)]
            } else {
                [other(number), loaded(number)]
            }
        };
        let TrussSections { top, bottom, diagonal, vertical } = &self.sections;
        let [near, far] = if is_through {
            [("bottom", bottom), ("top", top)]
        } else {
            [("top", top), ("bottom", bottom)]
        };
        let groups: [(_, Vec<[Id; 2]>); 4] = [
            (near, (0..count).map(|own| [loaded(own), loaded(own + 1)]).collect()),
            (far, (1..others).map(|own| [other(own), other(own + 1)]).collect()),
            (("diagonal", diagonal), (1..=count).flat_map(diagonals).collect()),
            (("vertical", vertical), (1..count).filter(|_| !is_warren).map(upward).collect()),
        ];
        for ((key, given), members) in groups.into_iter().filter(|own| !own.1.is_empty()) {
            let given =
                given.as_ref().with_context(|| format!("`sections`: missing key `{key}`"))?;
            let sections = given
                .each(members.len(), "members")
                .with_context(|| format!("`sections.{key}`"))?;
            for ([from, to], section) in members.into_iter().zip(sections) {
                layout.member(Id::from(format!("{from}-{to}")), from, to, named(section));
            }
        }
        layout
            .members
            .iter_mut()
            .for_each(|own| own.truss = Some(self.joints != Some(Joints::Rigid)));
        layout.deck.push(layout.members[..count].iter().map(|own| own.id.clone()).collect());
        layout.support(loaded(0), &[Ux, Uy]);
        layout.support(loaded(count), &[Uy]);
        Ok(layout)
    }
}
