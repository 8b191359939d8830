//! Which keys of a section go together, and what values they may have.

use anyhow::{Result, bail, ensure};
use spandrel_units::GREATEST_MAGNITUDE;

use super::profile::Profile;
use super::properties::Properties;
use super::shape::Shape;
use crate::{Effect, Structure};

pub(crate) const SIZES: &str = "`E`, with a `shape` or else with `A`, `I`, `y_top` and `y_bottom`";

const BENDING: &str = "it needs `EI`, or `E` with `I` or a `shape`";

impl Properties {
    /// Refuses values out of range, and keys that are missing, redundant or for the other structure.
    pub(super) fn check(&self, structure: Structure) -> Result<()> {
        self.profiles().try_for_each(|(key, profile)| check_range(key, profile))?;
        self.slab.iter().try_for_each(|slab| slab.check())?;
        self.check_strengths()?;
        if self.is_slab_alone() {
            return self.check_slab_alone();
        }
        self.check_sizes(structure)?;
        self.check_parts()?;
        self.check_rigidities()
    }

    fn bends(&self) -> bool {
        self.has("EI") || self.has("I") || (self.shape.is_some() && self.has("E"))
    }

    fn shape_shears(&self) -> bool {
        self.shape.is_some_and(|own| own != Shape::Polygon) && (self.has("G") || self.has("nu"))
    }

    /// Refuses what only a `truss` member can do without.
    pub(crate) fn check_for_bending(&self, structure: Structure) -> Result<()> {
        if self.is_slab_alone() {
            return Ok(());
        }
        ensure!(self.bends(), BENDING);
        ensure!(
            self.has("GJ") || self.has("J") || self.shape_shears() || !structure.carries(Effect::T),
            "in a {} it needs `GJ`, or `G` with `J` or a `shape` that is no polygon; 0 is allowed",
            structure.name()
        );
        ensure!(
            self.has("EIh")
                || self.has("Ih")
                || (self.shape.is_some() && self.has("E"))
                || !structure.carries(Effect::Mh),
            "in a {} it needs `EIh`, or `E` with `Ih` or a `shape`",
            structure.name()
        );
        Ok(())
    }

    fn check_slab_alone(&self) -> Result<()> {
        if let Some(key) = self.keys().find(|key| !["slab", "E", "alpha"].contains(key)) {
            bail!("`{key}` has no place in a slab alone; a girder under it needs {SIZES}");
        }
        let Some(slab) = &self.slab else { return Ok(()) };
        ensure!(slab.cracked.is_none(), "a slab alone cannot be `cracked`");
        ensure!(slab.ratio.is_none() || self.has("E"), "a slab alone needs its own `E`, not `n`");
        ensure!(
            slab.haunch.is_none(),
            "a slab alone has no `haunch`; a girder under it needs {SIZES}"
        );
        Ok(())
    }

    fn check_parts(&self) -> Result<()> {
        for key in ["y_top", "y_bottom"].into_iter().filter(|key| self.has(key)) {
            ensure!(self.shape.is_none(), "`{key}` is for a section without a `shape`");
        }
        for key in ["plate", "slab"].into_iter().filter(|key| self.has(key)) {
            ensure!(self.has_sizes(), "its `{key}` needs {SIZES}");
            ensure!(
                !self.has("EI") && !self.has("EA"),
                "its `{key}` changes its rigidities, so give `A` and `I` in place of `EA` and `EI`"
            );
        }
        let is_polygon = self.shape == Some(Shape::Polygon);
        for key in ["points", "holes"].into_iter().filter(|key| self.has(key)) {
            ensure!(is_polygon, "`{key}` needs the `shape` `polygon`");
        }
        if is_polygon {
            ensure!(self.has("points"), "this shape needs `points`");
            Shape::Polygon.outline(self, 0.0).check()?;
        }
        Ok(())
    }

    fn check_sizes(&self, structure: Structure) -> Result<()> {
        let keys = [(Effect::N, ["A", "EA"]), (Effect::T, ["J", "GJ"])];
        let foreign: Vec<_> = keys
            .iter()
            .filter(|(force, _)| !structure.carries(*force))
            .flat_map(|(_, keys)| *keys)
            // An area places the centroid of a composite section, and spreads a tendon's force.
            .filter(|key| *key != "A" || !(self.has_sizes() && self.is_new()))
            .collect();
        let (needed, optional) = self.shape.map_or((&[][..], &[][..]), Shape::sizes);
        for (key, _) in self.given() {
            ensure!(!foreign.contains(&key), "`{key}` has no place in a {}", structure.name());
            let fits_shape = !Shape::ALL_SIZES.contains(&key)
                || needed.contains(&key)
                || optional.contains(&key);
            ensure!(fits_shape || self.shape.is_some(), "`{key}` needs a `shape`");
            ensure!(
                fits_shape,
                "`{key}` is no size of this shape, which takes {}",
                if needed.is_empty() {
                    "none".to_owned()
                } else {
                    [needed, optional].concat().join(", ")
                }
            );
        }
        if let Some(key) = needed.iter().find(|key| !self.has(key)) {
            bail!("this shape needs `{key}`");
        }
        Ok(())
    }

    fn check_rigidities(&self) -> Result<()> {
        for (one, other) in [
            ("EI", "I"),
            ("EA", "A"),
            ("GJ", "J"),
            ("GAs", "As"),
            ("EIh", "Ih"),
            ("GAsh", "Ash"),
            ("G", "nu"),
            ("weight", "density"),
        ] {
            ensure!(!(self.has(one) && self.has(other)), "give `{one}` or `{other}`, not both");
        }
        let (has_shape, has_g) = (self.shape.is_some(), self.has("G") || self.has("nu"));
        for key in ["I", "Ih", "A", "nu"] {
            ensure!(!self.has(key) || self.has("E"), "`{key}` needs `E` beside it");
        }
        for key in ["J", "As", "Ash"] {
            ensure!(!self.has(key) || has_g, "`{key}` needs `G` beside it");
        }
        ensure!(self.bends() || self.has("EA") || self.has("A"), BENDING);
        let shape_shears = self.shape_shears();
        ensure!(
            !self.has("density") || has_shape || self.has("A"),
            "`density` needs `A` or a `shape`"
        );
        let shears = ["GAs", "As", "GAsh", "Ash"].iter().any(|key| self.has(key)) || shape_shears;
        ensure!(
            self.shear != Some(true) || shears,
            "`shear` needs `GAs`, or `G` with `As` or a `shape`"
        );
        Ok(())
    }
}

fn check_range(key: &str, profile: &Profile) -> Result<()> {
    let least = profile.least();
    ensure!(profile.is_within(GREATEST_MAGNITUDE), "`{key}` is too large: the limit is 1e50");
    match key {
        "nu" | "density" if profile.constant().is_none() => {
            bail!("`{key}` may not vary along a member")
        }
        "nu" => ensure!((0.0..=0.5).contains(&least), "`nu` must be from 0 to 0.5, not {least}"),
        "alpha" | "slab.alpha" | "slab.haunch" => {}
        "weight" | "density" | "slab.weight" | "slab.J" | "slab.bars.area" | "bars.area" => {
            ensure!(least >= 0.0, "`{key}` may not be negative, but is {least}")
        }
        "J" | "GJ" if profile.constant() == Some(0.0) => {}
        _ if profile.constant().is_some() => {
            ensure!(least > 0.0, "`{key}` must be positive, not {least}")
        }
        _ => ensure!(
            least > 0.0,
            "`{key}` must be positive all along the member, but reaches {least}"
        ),
    }
    Ok(())
}
