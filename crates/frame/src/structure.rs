//! The types of structure, each a table of its freedoms and forces.

use anyhow::{Result, anyhow};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spandrel_stream::records::second_if;
use spandrel_units::suggest;

use crate::effect::Axis;
use crate::effect::Effect::{self, *};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Structure {
    /// In the x-y plane, with y up, and loaded in that plane.
    #[default]
    Frame,
    /// In the x-y plane, with z up, and loaded across that plane.
    Grid,
    /// With x and y in plan and z up, and loaded in any direction.
    Space,
}

pub struct Anatomy {
    pub name: &'static str,
    /// A node's displacements, and the force that goes with each.
    pub freedoms: &'static [Effect],
    pub joint_forces: &'static [Effect],
    /// Those of a member's end, as motions in its own axes, each with its sign. Each three are of one plane of
    /// bending: along, across and turning.
    pub member_freedoms: &'static [(Effect, f64)],
    /// The section force that goes with each of those.
    pub section_forces: &'static [Effect],
    /// The one whose sign changes when a member is drawn the other way.
    pub reversible: Effect,
    pub up: Axis,
    /// Whether traffic runs on a surface of several paths, rather than on one line.
    pub has_surface: bool,
}

static FRAME: Anatomy = Anatomy {
    name: "frame",
    freedoms: &[Ux, Uy, Rz],
    joint_forces: &[Fx, Fy, Mz],
    member_freedoms: &[(Ux, 1.0), (Uy, 1.0), (Rz, 1.0)],
    section_forces: &[N, V, M],
    reversible: M,
    up: Axis::Y,
    has_surface: false,
};

static GRID: Anatomy = Anatomy {
    name: "grid",
    freedoms: &[Uz, Rx, Ry],
    joint_forces: &[Fz, Mx, My],
    // The last is the slope dz/dx.
    member_freedoms: &[(Rx, 1.0), (Uz, 1.0), (Ry, -1.0)],
    section_forces: &[T, V, M],
    reversible: V,
    up: Axis::Z,
    has_surface: true,
};

static SPACE: Anatomy = Anatomy {
    name: "space frame",
    freedoms: &[Ux, Uy, Uz, Rx, Ry, Rz],
    joint_forces: &[Fx, Fy, Fz, Mx, My, Mz],
    member_freedoms: &[(Ux, 1.0), (Uz, 1.0), (Ry, -1.0), (Rx, 1.0), (Uy, 1.0), (Rz, 1.0)],
    section_forces: &[N, V, M, T, Vh, Mh],
    reversible: V,
    up: Axis::Z,
    has_surface: true,
};

impl Structure {
    /// Whether its nodes have a z, and its members bend in two planes.
    pub fn is_spatial(self) -> bool {
        self.size() > 3
    }

    /// How many coordinates a node has.
    pub fn dimensions(self) -> usize {
        2 + usize::from(self.is_spatial())
    }

    /// That of a record which is of such a structure.
    pub fn version(self) -> u64 {
        second_if(self.is_spatial())
    }

    #[inline]
    pub fn anatomy(self) -> &'static Anatomy {
        match self {
            Structure::Frame => &FRAME,
            Structure::Grid => &GRID,
            Structure::Space => &SPACE,
        }
    }

    pub fn name(self) -> &'static str {
        self.anatomy().name
    }

    #[inline]
    pub fn freedoms(self) -> &'static [Effect] {
        self.anatomy().freedoms
    }

    #[inline]
    pub fn joint_forces(self) -> &'static [Effect] {
        self.anatomy().joint_forces
    }

    #[inline]
    pub fn section_forces(self) -> &'static [Effect] {
        self.anatomy().section_forces
    }

    /// How many freedoms a node has.
    #[inline]
    pub fn size(self) -> usize {
        self.freedoms().len()
    }

    pub fn has_surface(self) -> bool {
        self.anatomy().has_surface
    }

    /// Whether its members carry this section force.
    pub fn carries(self, force: Effect) -> bool {
        self.section_forces().contains(&force)
    }

    /// Which of `freedoms` is a shift along `axis`, if any.
    pub fn shift_along(self, axis: Axis) -> Option<usize> {
        self.freedoms().iter().position(|own| !own.is_rotation() && own.axis() == Some(axis))
    }

    /// Which of `freedoms` points up.
    pub fn vertical(self) -> usize {
        self.shift_along(self.anatomy().up).unwrap_or_default()
    }

    pub fn vertical_force(self) -> Effect {
        self.joint_forces()[self.vertical()]
    }

    pub fn member_effects(self) -> impl Iterator<Item = Effect> + Clone {
        self.section_forces().iter().copied().chain([Deflection])
    }

    pub fn effects(self) -> impl Iterator<Item = Effect> {
        self.member_effects().chain(self.joint_forces().iter().chain(self.freedoms()).copied())
    }

    /// Where `effect` stands `among` some of this structure's; one of another's is refused.
    pub fn slot(self, effect: Effect, among: &[Effect]) -> Result<usize> {
        among.iter().position(|&own| own == effect).ok_or_else(|| {
            anyhow!("a {} has no `{effect}`; it has {}", self.name(), suggest::quoted(among, "and"))
        })
    }
}
