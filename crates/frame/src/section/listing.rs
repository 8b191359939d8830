//! A section's properties as tables list them.

use spandrel_units::Dimension;

use super::Section;
use super::cut::{Action, Cut};
use crate::Effect;

const AREA: Dimension = Dimension::of(2, 0);
const INERTIA: Dimension = Dimension::of(4, 0);
const RIGIDITY: Dimension = Dimension::of(2, 1);
const WEIGHT: Dimension = Dimension::of(-1, 1);

#[derive(Clone, Copy)]
pub struct Listed {
    pub name: &'static str,
    pub dimension: Dimension,
    /// If the section has it.
    pub value: Option<f64>,
}

fn listed(name: &'static str, dimension: Dimension, value: Option<f64>) -> Listed {
    Listed { name, dimension, value }
}

fn positive(name: &'static str, dimension: Dimension, value: f64) -> Listed {
    listed(name, dimension, (value > 0.0).then_some(value))
}

impl Section {
    /// Where it is listed: once if it is prismatic, else at its stations.
    pub fn listed_at(&self) -> Vec<Option<f64>> {
        if self.properties().is_prismatic() {
            vec![None]
        } else {
            self.knots().iter().copied().map(Some).collect()
        }
    }
}

impl Cut<'_> {
    fn rigidity_along(&self, value: f64) -> Listed {
        match self.structure.carries(Effect::N) {
            true => positive("EA", Dimension::FORCE, value),
            false => positive("GJ", RIGIDITY, value),
        }
    }

    /// The distances from the centroid that takes the stresses to the girder's faces.
    pub fn list_faces(&self) -> [Listed; 2] {
        let makeup = self.makeup().filter(|own| own.girder.is_some());
        let below = makeup.map(|own| own.for_stress().figure().centroid);
        let above = makeup.zip(below).map(|(own, below)| own.depth - below);
        [listed("y_top", Dimension::LENGTH, above), listed("y_bottom", Dimension::LENGTH, below)]
    }

    /// The girder alone, and what its slab weighs.
    pub fn list_girder(&self) -> [Listed; 9] {
        let rigidities = if self.properties.is_slab_alone() { [0.0; 3] } else { self.rigidities() };
        let (geometry, [along, bending, shear]) = (self.geometry(), rigidities);
        [
            positive("A", AREA, geometry.area),
            positive("I", INERTIA, geometry.inertia),
            positive("J", INERTIA, geometry.torsion_constant),
            positive("As", AREA, geometry.shear_area),
            self.rigidity_along(along),
            positive("EI", RIGIDITY, bending),
            positive("GAs", Dimension::FORCE, shear),
            positive("weight", WEIGHT, self.weight().unwrap_or(0.0)),
            positive("slab_weight", WEIGHT, self.slab_weight().unwrap_or(0.0)),
        ]
    }

    /// What a space frame has of it beside those.
    pub fn list_lateral(&self) -> Vec<Listed> {
        let [torsion, bending, shear] = self.lateral_rigidities();
        let all = [
            positive("GJ", RIGIDITY, torsion),
            positive("EIh", RIGIDITY, bending),
            positive("GAsh", Dimension::FORCE, shear),
        ];
        all.into_iter().filter(|_| self.structure.is_spatial()).collect()
    }

    /// In a phase: what takes the stresses, transformed to the girder's E, and then the rigidities.
    pub fn list_acting(&self) -> Vec<Listed> {
        let (figure, geometry) =
            (self.makeup().map(|own| own.for_stress().figure()), self.geometry());
        let ([above, below], [along, bending, _]) = (self.list_faces(), self.rigidities());
        let all = [
            positive("A", AREA, figure.map_or(geometry.area, |own| own.area)),
            positive("I", INERTIA, figure.map_or(geometry.inertia, |own| own.inertia)),
            above,
            below,
            positive("EI", RIGIDITY, bending),
            self.rigidity_along(along),
        ];
        let is_absent = self.properties.is_slab_alone() && self.action == Action::None;
        all.into_iter()
            .chain(self.list_lateral())
            .map(|own| Listed { value: own.value.filter(|_| !is_absent), ..own })
            .collect()
    }
}
