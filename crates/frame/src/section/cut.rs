//! A section at one point of its member.

use super::figure::{Figure, Geometry, Patch};
use super::makeup::{Makeup, SlabAt};
use super::outline::Outline;
use super::profile::value;
use super::properties::Properties;
use super::shape::Shape;
use super::sizes::Measured;
use super::slab::{Cracked, Slab};
use crate::{Effect, Interval, Structure};

/// How slabs act in a phase.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Action {
    #[default]
    None,
    ShortTerm,
    /// With their E divided by this.
    LongTerm(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Cut<'a> {
    pub properties: &'a Properties,
    /// The fraction at which those are read.
    pub t: f64,
    pub structure: Structure,
    pub action: Action,
}

impl<'a> Cut<'a> {
    /// The girder without its plate: as given, else from the shape, else 0.
    fn bare(&self) -> Measured {
        let (given, t) = (self.properties, self.t);
        let of_shape = given.shape.map(|shape| shape.measured(given, t));
        let Measured { geometry: shape, centroid, depth } = of_shape.unwrap_or_else(|| {
            let [above, below] =
                [&given.y_top, &given.y_bottom].map(|own| value(own, t).unwrap_or(0.0));
            Measured { centroid: below, depth: above + below, ..Measured::default() }
        });
        let geometry = Geometry {
            area: value(&given.area, t).unwrap_or(shape.area),
            inertia: value(&given.inertia, t).unwrap_or(shape.inertia),
            torsion_constant: value(&given.torsion_constant, t).unwrap_or(shape.torsion_constant),
            shear_area: value(&given.shear_area, t).unwrap_or(shape.shear_area),
        };
        Measured { geometry, centroid, depth }
    }

    /// The width and thickness of the plate, or zeros.
    pub fn plate(&self) -> (f64, f64) {
        let plate = self.properties.plate.as_ref();
        plate.map_or((0.0, 0.0), |own| (own.width.at(self.t), own.thickness.at(self.t)))
    }

    fn girder(&self) -> Measured {
        let (bare, (width, thickness)) = (self.bare(), self.plate());
        if thickness == 0.0 {
            return bare;
        }
        let Geometry { area, inertia, .. } = bare.geometry;
        let Figure { area, centroid, inertia } =
            Figure { area, centroid: thickness + bare.centroid, inertia }.with(Patch::rectangle(
                width,
                thickness,
                thickness / 2.0,
            ));
        Measured {
            geometry: Geometry { area, inertia, ..bare.geometry },
            centroid,
            depth: thickness + bare.depth,
        }
    }

    /// Of the girder with its plate.
    pub fn geometry(&self) -> Geometry {
        self.girder().geometry
    }

    /// Of the girder's shape and plate, from its underside up. It is empty if there are neither.
    pub fn outline(&self) -> Outline {
        let (width, thickness) = self.plate();
        let shape = self.properties.shape.map(|shape| shape.outline(self.properties, self.t));
        let plate =
            (thickness > 0.0).then(|| Outline::rectangle(width, Interval::new(0.0, thickness)));
        shape.unwrap_or_default().raised(thickness).with(plate.unwrap_or_default())
    }

    /// What gives the stiffness, if the section has its sizes.
    pub fn makeup(&self) -> Option<Makeup<'a>> {
        let (given, t) = (self.properties, self.t);
        let (is_alone, own) = (given.is_slab_alone(), value(&given.modulus, t));
        let of_slab =
            |slab: &Slab| value(&slab.modulus, t).or_else(|| Some(own? / value(&slab.ratio, t)?));
        let modulus = if is_alone {
            of_slab(given.slab.as_ref()?)
        } else {
            own.filter(|_| given.has_sizes())
        }?;
        let Measured { geometry: Geometry { area, inertia, .. }, centroid, depth } = self.girder();
        let acting = given.slab.as_ref().filter(|_| is_alone || self.action != Action::None);
        let slab = acting.map(|slab| {
            let underside = depth + value(&slab.haunch, t).unwrap_or(0.0);
            let creep = if let Action::LongTerm(creep) = self.action { creep } else { 1.0 };
            SlabAt {
                given: slab,
                t,
                width: slab.width.at(t),
                heights: Interval::new(underside, underside + slab.thickness.at(t)),
                ratio: of_slab(slab).unwrap_or(0.0) / creep / modulus,
                is_cracked: slab.cracked == Some(Cracked::Full),
            }
        });
        let girder = (!is_alone).then_some(Figure { area, centroid, inertia });
        Some(Makeup { modulus, girder, depth, slab })
    }

    /// The same, with any slab acting.
    pub fn whole(&self) -> Option<Makeup<'a>> {
        Cut { action: Action::ShortTerm, ..*self }.makeup()
    }

    /// EA or GJ, EI and GAs; 0 for those that it lacks.
    pub fn rigidities(&self) -> [f64; 3] {
        let [axial, torsional, bending, shear] = self.in_first_plane();
        [if self.structure.carries(Effect::N) { axial } else { torsional }, bending, shear]
    }

    /// E and G, or zeros.
    fn moduli(&self) -> (f64, f64) {
        let (given, t) = (self.properties, self.t);
        let e = value(&given.modulus, t).unwrap_or(0.0);
        let from_poisson = || value(&given.poisson, t).map_or(0.0, |nu| e / (2.0 + 2.0 * nu));
        (e, value(&given.shear_modulus, t).unwrap_or_else(from_poisson))
    }

    /// GJ, EIh and GAsh.
    pub fn lateral_rigidities(&self) -> [f64; 3] {
        let (given, t, (e, g)) = (self.properties, self.t, self.moduli());
        let (inertia, shear_area) = given.shape.map_or((0.0, 0.0), |own| own.lateral(given, t));
        let about_axis = |width: f64, thickness: f64| thickness * width.powi(3) / 12.0;
        let girder = value(&given.lateral_rigidity, t)
            .unwrap_or(e * value(&given.lateral_inertia, t).unwrap_or(inertia));
        let slab = given.slab.as_ref().and_then(|_| self.makeup()).and_then(|own| {
            own.concrete().map(|slab| {
                own.modulus * slab.ratio * about_axis(slab.width, slab.heights.length())
            })
        });
        let bending = girder + e * about_axis(self.plate().0, self.plate().1) + slab.unwrap_or(0.0);
        let shear = value(&given.lateral_shear_rigidity, t)
            .unwrap_or(g * value(&given.lateral_shear_area, t).unwrap_or(shear_area));
        [self.in_first_plane()[1], bending, if given.shear == Some(false) { 0.0 } else { shear }]
    }

    /// EA, GJ, EI and GAs.
    fn in_first_plane(&self) -> [f64; 4] {
        let (given, t, geometry, (e, g)) =
            (self.properties, self.t, self.geometry(), self.moduli());
        let mut axial = value(&given.axial_rigidity, t).unwrap_or(e * geometry.area);
        let mut torsional =
            value(&given.torsional_rigidity, t).unwrap_or(g * geometry.torsion_constant);
        let mut bending = value(&given.bending_rigidity, t).unwrap_or(e * geometry.inertia);
        if let Some(makeup) = given.slab.as_ref().and_then(|_| self.makeup()) {
            let figure = makeup.figure();
            (axial, bending) = (makeup.modulus * figure.area, makeup.modulus * figure.inertia);
            torsional += makeup.slab_torsion();
        }
        let shear = value(&given.shear_rigidity, t).unwrap_or(g * geometry.shear_area);
        [axial, torsional, bending, if given.shear == Some(false) { 0.0 } else { shear }]
    }

    /// The girder's weight per length, if it has any.
    pub fn weight(&self) -> Option<f64> {
        let (given, bare, (width, thickness)) =
            (self.properties, self.bare().geometry.area, self.plate());
        let listed = match given.shape {
            Some(Shape::Rolled(own)) => Some(own.weight),
            Some(Shape::Precast(own)) => Some(own.density * bare),
            _ => None,
        };
        let of_density = value(&given.density, self.t).map(|density| density * bare);
        let weight = value(&given.weight, self.t).or(of_density).or(listed)?;
        Some(if thickness > 0.0 { weight * (1.0 + width * thickness / bare) } else { weight })
    }

    /// The slab's and its haunch's, if it has any.
    pub fn slab_weight(&self) -> Option<f64> {
        let (slab, t) = (self.properties.slab.as_ref()?, self.t);
        value(&slab.weight, t).or_else(|| {
            let shape = self.properties.shape.filter(|shape| *shape != Shape::Circle);
            let outline = shape.map(|shape| shape.outline(self.properties, t)).unwrap_or_default();
            let haunch = value(&slab.haunch, t).unwrap_or(0.0) * outline.width_under(outline.top());
            Some(slab.density? * (slab.width.at(t) * slab.thickness.at(t) + haunch))
        })
    }

    /// The girder's thermal expansion, or that of a slab alone.
    pub fn alpha(&self) -> Option<f64> {
        let own = value(&self.properties.alpha, self.t);
        if self.properties.is_slab_alone() { self.slab_alpha() } else { own }
    }

    pub fn slab_alpha(&self) -> Option<f64> {
        value(&self.properties.slab.as_ref()?.alpha, self.t)
            .or(value(&self.properties.alpha, self.t))
    }
}
