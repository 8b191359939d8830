//! How a type of structure lies on the page. Every drawing goes through this, and none asks for the type.

use spandrel_draw::{Canvas, Point, UP, step, towards, turned};
use spandrel_frame::axes::Vector;
use spandrel_frame::model::Support;
use spandrel_frame::values::dot;
use spandrel_frame::{Axis, Effect, Structure};

use super::symbols::{self, Setting};

/// How far to the right, and how far up, a unit of y takes a point in an oblique view.
const AWAY: Point = [0.55, 0.4];
const X_AND_Y: [Vector; 2] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];

pub struct Projection {
    /// What a point's coordinates are multiplied by, to give how far to the right and how far up it lies.
    sight: [Vector; 2],
    pub is_oblique: bool,
    /// Whether x and y are in plan, so that results rise out of the drawing.
    pub is_plan: bool,
    pub title: &'static str,
    pub signs: &'static str,
    /// The classes of line for the members off the deck, and on it.
    pub lines: [&'static str; 2],
    /// What an ordinate of M means, where that is not simply sagging.
    pub moment_note: Option<&'static str>,
    pub support: fn(&mut Canvas, &Support, Setting),
    pub support_note: Option<&'static str>,
    /// More would run together.
    pub most_supports: usize,
    structure: Structure,
}

static ELEVATION: Projection = Projection {
    sight: X_AND_Y,
    is_oblique: false,
    is_plan: false,
    title: "The model",
    signs: "x is to the right and y is up. N is positive in tension. M is positive when it stretches the \
            local -y face: sagging, in a member drawn left to right. V is dM/dx. Reactions act on the \
            structure, and moments on it are anticlockwise.",
    lines: ["member", "deck"],
    moment_note: Some("M is drawn on the compressed face; it is positive towards local +y."),
    support: symbols::in_elevation,
    support_note: None,
    most_supports: 50,
    structure: Structure::Frame,
};

static PLAN: Projection = Projection {
    sight: X_AND_Y,
    is_oblique: false,
    is_plan: true,
    title: "The model, in plan",
    signs: "x and y are in plan, and z is up. M is positive when sagging, and V is dM/dx. T is positive when \
            it points out of the cut face. Reactions act on the structure, and are right-handed.",
    lines: ["thin", "member"],
    moment_note: None,
    support: symbols::in_plan,
    support_note: Some(
        "A triangle holds uz, by a spring if it is open; a square holds a rotation.",
    ),
    most_supports: 200,
    structure: Structure::Grid,
};

static SPACE_IN_PLAN: Projection = Projection {
    title: "The model, in plan, in elevation and seen obliquely",
    signs: "x and y are in plan, and z is up. N is positive in tension, and T when it points out of the cut face. M \
            stretches the local -z face and Mh the local -y face; V and Vh are their slopes. Reactions act on the \
            structure, in their support's axes, and are right-handed; a link's forces act on its second node.",
    moment_note: Some(
        "Ordinates are square to their members on the page, and positive towards local +z.",
    ),
    structure: Structure::Space,
    ..PLAN
};

pub static SPACE_IN_ELEVATION: Projection =
    Projection { sight: [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]], is_plan: false, ..SPACE_IN_PLAN };

pub static OBLIQUE: Projection = Projection {
    sight: [[1.0, AWAY[0], 0.0], [0.0, AWAY[1], 1.0]],
    is_oblique: true,
    ..SPACE_IN_ELEVATION
};

impl Projection {
    pub fn of(structure: Structure) -> &'static Projection {
        match structure {
            Structure::Frame => &ELEVATION,
            Structure::Grid => &PLAN,
            Structure::Space => &SPACE_IN_PLAN,
        }
    }

    pub fn point(&self, place: Vector) -> Point {
        self.sight.map(|own| dot(&own, &place))
    }

    /// The axes that point to the right, upward and away in a drawing of loads or results.
    pub fn directions(&self) -> [Axis; 3] {
        let up = self.structure.anatomy().up;
        [Axis::X, up, if up == Axis::Y { Axis::Z } else { Axis::Y }]
    }

    /// A node's forces or displacements, as their parts along `directions`.
    pub fn vector(&self, values: &[f64]) -> Vector {
        self.directions()
            .map(|axis| self.structure.shift_along(axis).map_or(0.0, |slot| values[slot]))
    }

    /// How far such a vector goes to the right and upward on the page.
    pub fn flattened([right, up, away]: Vector) -> Point {
        step([right, up], AWAY, away)
    }

    /// The way in which the results of a member between these points are drawn.
    pub fn across(&self, [from, to]: [Point; 2]) -> Point {
        if self.is_plan { UP } else { turned(towards(from, to)) }
    }

    /// Which of a node's freedoms turns within the page, if any.
    pub fn turn_in_page(&self) -> Option<usize> {
        let turn = self.structure.freedoms().iter().position(|own| *own == Effect::Rz);
        turn.filter(|_| !self.structure.has_surface())
    }
}
