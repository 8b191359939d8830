//! The properties and outlines of shapes, from their sizes.

use super::figure::{Figure, Geometry, Patch, cell_torsion, rectangle_torsion};
use super::listed::Rolled;
use super::outline::Outline;
use super::profile::value;
use super::properties::Properties;
use super::shape::Shape;
use crate::Interval;

/// The sizes of a flanged shape at one point. A tee has no bottom flange.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flanged {
    pub depth: f64,
    /// Of one web.
    pub web: f64,
    webs: f64,
    /// Width and thickness.
    pub top: (f64, f64),
    pub bottom: (f64, f64),
}

/// A shape's properties at one point, with the heights of its centroid and of its top.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Measured {
    pub geometry: Geometry,
    pub centroid: f64,
    pub depth: f64,
}

impl Shape {
    pub fn flanged(self, properties: &Properties, t: f64) -> Flanged {
        if let Shape::Rolled(own) = self {
            let flange = (own.width, own.flange);
            return Flanged {
                depth: own.depth,
                web: own.web,
                webs: 1.0,
                top: flange,
                bottom: flange,
            };
        }
        let size = |profile, default| value(profile, t).unwrap_or(default);
        let top = (size(&properties.width, 0.0), size(&properties.flange, 0.0));
        let bottom_flange =
            if self == Shape::Tee { 0.0 } else { size(&properties.bottom_flange, top.1) };
        Flanged {
            depth: size(&properties.depth, 0.0),
            web: size(&properties.web, 0.0),
            webs: if self == Shape::Box { 2.0 } else { 1.0 },
            top,
            bottom: (size(&properties.bottom_width, top.0), bottom_flange),
        }
    }

    /// Why the parts do not fit together at fraction `t`, if they do not.
    pub(super) fn fault(self, properties: &Properties, t: f64) -> Option<&'static str> {
        let Flanged { depth, web, webs, top, bottom } = self.flanged(properties, t);
        match self {
            Shape::Rectangle | Shape::Circle | Shape::Polygon | Shape::Precast(_) => None,
            _ if top.1 + bottom.1 >= depth => Some("the flanges leave no `depth` for the web"),
            _ if webs * web > top.0.min(bottom.0) => Some("the `web` is wider than a flange"),
            _ => None,
        }
    }

    pub(super) fn measured(self, properties: &Properties, t: f64) -> Measured {
        let (sizes, diameter) =
            (self.flanged(properties, t), value(&properties.diameter, t).unwrap_or(0.0));
        let symmetric = |geometry, depth: f64| Measured { geometry, centroid: depth / 2.0, depth };
        let outlined = |torsion_constant: f64, web: f64| {
            let outline = self.outline(properties, t);
            let (Figure { area, centroid, inertia }, depth) = (outline.figure(), outline.top());
            let geometry = Geometry { area, inertia, torsion_constant, shear_area: web * depth };
            Measured { geometry, centroid, depth }
        };
        match self {
            Shape::Rectangle => {
                symmetric(Geometry::rectangle(sizes.top.0, sizes.depth), sizes.depth)
            }
            Shape::Circle => symmetric(Geometry::circle(diameter), diameter),
            Shape::I | Shape::Tee | Shape::Box => sizes.measured(),
            Shape::Polygon => outlined(0.0, 0.0),
            Shape::Precast(own) => outlined(own.torsion_constant, own.web),
            Shape::Rolled(Rolled { area, inertia, torsion_constant, depth, web, .. }) => symmetric(
                Geometry { area, inertia, torsion_constant, shear_area: depth * web },
                depth,
            ),
        }
    }

    /// Its underside is at height 0. That of a rolled shape has no fillets.
    /// Its inertia about its axis of symmetry, and its shear area across that.
    pub(super) fn lateral(self, properties: &Properties, t: f64) -> (f64, f64) {
        let (own, inertia) = (self.measured(properties, t).geometry, || {
            self.outline(properties, t).lateral_inertia()
        });
        let flanges = || {
            let Flanged { top, bottom, .. } = self.flanged(properties, t);
            top.0 * top.1 + bottom.0 * bottom.1
        };
        match self {
            Shape::Circle => (own.inertia, own.shear_area),
            Shape::Rectangle => (inertia(), own.shear_area),
            Shape::Box => (inertia(), flanges()),
            Shape::I | Shape::Tee | Shape::Rolled(_) => (inertia(), flanges() / 1.2),
            Shape::Polygon | Shape::Precast(_) => (inertia(), 0.0),
        }
    }

    pub(super) fn outline(self, properties: &Properties, t: f64) -> Outline {
        let Flanged { depth, web, top, bottom, .. } = self.flanged(properties, t);
        let (whole, clear) = (Interval::new(0.0, depth), Interval::new(bottom.1, depth - top.1));
        let [stem, upper, lower] = [web, top.0, bottom.0].map(|width| width / 2.0);
        let corners = [
            [lower, 0.0],
            [lower, clear.start],
            [stem, clear.start],
            [stem, clear.end],
            [upper, clear.end],
            [upper, depth],
        ];
        match self {
            Shape::Rectangle => Outline::rectangle(top.0, whole),
            Shape::Circle => Outline::circle(value(&properties.diameter, t).unwrap_or(0.0)),
            Shape::I | Shape::Rolled(_) => Outline::symmetric(&corners),
            Shape::Tee => Outline::symmetric(&corners[2..]),
            Shape::Box => Outline::rectangle(top.0, whole)
                .without(Outline::rectangle(top.0 - 2.0 * web, clear)),
            Shape::Precast(own) => Outline::symmetric(&own.corners),
            Shape::Polygon => Outline::polygon(
                properties.points.as_deref().unwrap_or_default(),
                properties.holes.as_deref().unwrap_or_default(),
            ),
        }
    }
}

impl Flanged {
    fn measured(&self) -> Measured {
        let Flanged { depth, web, webs, top, bottom } = *self;
        let clear = depth - top.1 - bottom.1;
        // Width, height, and height of the centre above the soffit.
        let parts = [
            (bottom.0, bottom.1, bottom.1 / 2.0),
            (webs * web, clear, bottom.1 + clear / 2.0),
            (top.0, top.1, depth - top.1 / 2.0),
        ];
        let Figure { area, centroid, inertia } =
            Figure::of(&parts.map(|(b, h, y)| Patch::rectangle(b, h, y)));
        let torsion_constant = if webs > 1.0 {
            cell_torsion(top.0 - web, depth - (top.1 + bottom.1) / 2.0, top.1, bottom.1, web)
        } else {
            parts.iter().map(|&(b, h, _)| rectangle_torsion(b, h)).sum()
        };
        let geometry = Geometry { area, inertia, torsion_constant, shear_area: webs * web * depth };
        Measured { geometry, centroid, depth }
    }
}
