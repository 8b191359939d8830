//! The `box` template: the joints, plates and girder cuts of a box girder, from its drawing's sizes.

use anyhow::{Context, Result, bail, ensure};
use schemars::JsonSchema;
use serde::Deserialize;
use spandrel_input::{Id, Named, OneOrMany};
use spandrel_units::number::{brief, not_negative, positive, tidy};
use spandrel_units::{Length, Number, Scale};

use super::names::Layout;
use crate::limits;
use crate::records::{Joint, Material, Plate};

/// y is 0 midway between the outer webs, and z is 0 on the underside.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a box girder")]
pub struct BoxFile {
    cells: usize,
    /// Between the webs' centres at the top slab: one value, or one a cell.
    spacing: OneOrMany<Length>,
    /// Overall, from the underside to the top of the top slab.
    depth: Length,
    /// How far the outer webs run inward for each unit that they fall; by default 0.
    slope: Option<Number>,
    /// From an outer web's centre to the deck's edge: one value, or left and right.
    overhang: Option<OneOrMany<Length>>,
    thickness: Thicknesses,
    /// By default, the only one.
    material: Option<Id>,
    /// Of the top slab and the overhangs; by default `material`.
    top_material: Option<Id>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "thicknesses: `top`, `bottom` and `web`")]
struct Thicknesses {
    top: Length,
    bottom: Length,
    /// One value, or one a web.
    web: OneOrMany<Length>,
    /// By default `top`.
    overhang: Option<Length>,
}

#[derive(Default)]
struct Overhangs {
    left: f64,
    right: f64,
}

impl BoxFile {
    pub fn expand(&self, scale: Scale, materials: &Named<Material>) -> Result<Layout> {
        let cells = self.cells;
        ensure!(cells > 0, "`cells` must be at least 1");
        limits::check("cells", cells, limits::CELLS)?;
        let size = |key: &str, given: Length| positive(key, scale.of(given));
        let sizes = |key: &str, given: &OneOrMany<Length>, count: usize, things: &str| {
            let each = given.each(count, things).with_context(|| format!("`{key}`"))?;
            each.into_iter().map(|&given| size(key, given)).collect::<Result<Vec<f64>>>()
        };
        let top = size("thickness.top", self.thickness.top)?;
        let bottom = size("thickness.bottom", self.thickness.bottom)?;
        let tip =
            self.thickness.overhang.map_or(Ok(top), |given| size("thickness.overhang", given))?;
        let webs = sizes("thickness.web", &self.thickness.web, cells + 1, "webs")?;
        let depth = size("depth", self.depth)?;
        ensure!(depth > top + bottom, "the slabs leave no `depth` for the webs");
        let (high, low) = (tidy(depth - top / 2.0), bottom / 2.0);
        let spacings = sizes("spacing", &self.spacing, cells, "cells")?;
        let (heads, feet) = self.web_ends(scale, &spacings, high - low)?;
        let material = match (&self.material, &materials.0[..]) {
            (Some(material), _) | (None, [(material, _)]) => material,
            _ => bail!("missing key `material`"),
        };
        let top_material = self.top_material.as_ref().unwrap_or(material);

        let name = |stem: &str, number: usize| Id::from(format!("{stem}{number}"));
        let row = |stem: &'static str, places: &[f64], z: f64| -> Vec<Joint> {
            (1..).zip(places).map(|(web, &y)| Joint { id: name(stem, web), y, z }).collect()
        };
        let mut joints = [row("T", &heads, high), row("B", &feet, low)].concat();
        let diaphragm_joints = joints.iter().map(|joint| joint.id.clone()).collect();
        let mut plates = Vec::new();
        let mut plate = |id: Id, [from, to]: [Id; 2], thickness: f64, material: &Id| {
            plates.push(Plate { id, from, to, thickness, material: material.clone() });
        };
        let Overhangs { left, right } = self.overhangs(scale)?;
        if left > 0.0 {
            joints.insert(0, Joint { id: "left".into(), y: tidy(heads[0] - left), z: high });
            plate("left".into(), ["left".into(), name("T", 1)], tip, top_material);
        }
        for cell in 1..=cells {
            plate(name("top", cell), [name("T", cell), name("T", cell + 1)], top, top_material);
        }
        if right > 0.0 {
            let edge = Joint { id: "right".into(), y: tidy(heads[cells] + right), z: high };
            joints.insert(joints.len() - feet.len(), edge);
            plate("right".into(), [name("T", cells + 1), "right".into()], tip, top_material);
        }
        for (web, &thickness) in (1..).zip(&webs) {
            plate(name("web", web), [name("B", web), name("T", web)], thickness, material);
        }
        for cell in 1..=cells {
            plate(name("bottom", cell), [name("B", cell), name("B", cell + 1)], bottom, material);
        }
        // Midway between the webs' feet, a cut is clear of them however they slope.
        let cuts = feet.windows(2).map(|pair| tidy((pair[0] + pair[1]) / 2.0)).collect();
        Ok(Layout { joints, plates, cuts, diaphragm_joints })
    }

    /// The y of each web at the top slab and at the bottom slab, which is `fall` below it.
    fn web_ends(&self, scale: Scale, spacings: &[f64], fall: f64) -> Result<(Vec<f64>, Vec<f64>)> {
        let before = |web: usize| spacings[..web].iter().sum::<f64>();
        let beyond = |web: usize| spacings[web..].iter().rev().sum::<f64>();
        let heads: Vec<f64> =
            (0..=self.cells).map(|web| tidy((before(web) - beyond(web)) / 2.0)).collect();
        let slope = not_negative("slope", self.slope.map_or(0.0, |slope| scale.of(slope)))?;
        let mut feet = heads.clone();
        feet[0] = tidy(heads[0] + slope * fall);
        feet[self.cells] = tidy(heads[self.cells] - slope * fall);
        ensure!(
            feet.windows(2).all(|pair| pair[0] < pair[1]),
            "a `slope` of {} leaves an outer cell no bottom slab; it is the run over the fall, such \
             as 0.25",
            brief(slope)
        );
        Ok((heads, feet))
    }

    fn overhangs(&self, scale: Scale) -> Result<Overhangs> {
        let Some(given) = &self.overhang else { return Ok(Overhangs::default()) };
        let each = given.each(2, "sides").context("`overhang`")?;
        let width = |side: usize| not_negative("overhang", scale.of(*each[side]));
        Ok(Overhangs { left: width(0)?, right: width(1)? })
    }
}
