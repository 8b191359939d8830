//! Axes of a member, a support or a link, and rigid arms from a node to them.

use crate::values::{PerFreedom, dot};
use crate::{Effect, Structure};

/// A direction cosine this small is rounding error, and would pass for a stiffness.
const ON_AXIS: f64 = 1e-12;
/// A member within this angle of plumb is vertical.
const PLUMB: f64 = 1e-3;

pub type Vector = [f64; 3];

/// Unit vectors along x, y and z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axes(pub [Vector; 3]);

#[inline]
pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
fn snapped(vector: Vector) -> Vector {
    vector.map(|own| if own.abs() < ON_AXIS { 0.0 } else { own })
}

fn normal(vector: Vector) -> Vector {
    vector.map(|own| own / dot(&vector, &vector).sqrt())
}

/// A shift and a turn, or a force and a moment.
type Pair = [Vector; 2];

#[inline]
fn place(freedom: Effect) -> (usize, usize) {
    let index = freedom as usize - Effect::Ux as usize;
    (index / 3, index % 3)
}

impl Axes {
    /// Along a unit vector, with y level and then turned by `roll`, in degrees.
    #[inline]
    pub fn along(x: Vector, roll: f64) -> Axes {
        let x = snapped(x);
        if x[2] == 0.0 && roll == 0.0 {
            return Axes([x, [-x[1], x[0], 0.0], [0.0, 0.0, 1.0]]);
        }
        let y = normal(match x[0].hypot(x[1]) <= PLUMB * x[2].abs() {
            true => minus([0.0, 1.0, 0.0], x.map(|own| own * x[1])),
            false => [-x[1], x[0], 0.0],
        });
        let (z, (sin, cos)) = (cross(x, y), roll.to_radians().sin_cos());
        let y = std::array::from_fn(|axis| cos * y[axis] + sin * z[axis]);
        Axes([x, y, cross(x, y)].map(snapped))
    }

    /// Turned in plan, and then with x lifted. Both are in degrees.
    pub fn turned([plan, slope]: [f64; 2]) -> Axes {
        let ((sin, cos), (rise, level)) =
            (plan.to_radians().sin_cos(), slope.to_radians().sin_cos());
        let (x, y) = ([cos * level, sin * level, rise], [-sin, cos, 0.0]);
        Axes([x, y, cross(x, y)].map(snapped))
    }

    /// What a node's displacements are at the tip of an `arm`, in these of its own `freedoms`.
    #[inline]
    pub fn motion(
        &self,
        structure: Structure,
        arm: Vector,
        values: &[f64],
        freedoms: impl Iterator<Item = (Effect, f64)>,
    ) -> PerFreedom {
        let mut pair: Pair = Default::default();
        for ((kind, axis), value) in structure.freedoms().iter().map(|&own| place(own)).zip(values)
        {
            pair[kind][axis] = *value;
        }
        pair[0] = minus(pair[0], cross(arm, pair[1]));
        freedoms
            .map(|(own, sign)| (place(own), sign))
            .map(|((kind, axis), sign)| sign * dot(&self.0[axis], &pair[kind]))
            .collect()
    }

    /// What forces in those `freedoms`, at the tip of an `arm`, put on its node.
    #[inline]
    pub fn forces(
        &self,
        structure: Structure,
        arm: Vector,
        values: &[f64],
        freedoms: impl Iterator<Item = (Effect, f64)>,
    ) -> PerFreedom {
        let mut pair: Pair = Default::default();
        for ((own, sign), value) in freedoms.zip(values) {
            let (kind, axis) = place(own);
            (0..3).for_each(|global| pair[kind][global] += sign * value * self.0[axis][global]);
        }
        pair[1] = minus(pair[1], cross(pair[0], arm));
        structure
            .freedoms()
            .iter()
            .map(|&own| place(own))
            .map(|(kind, axis)| pair[kind][axis])
            .collect()
    }

    /// A node's values in these axes.
    pub fn to_own(&self, structure: Structure, values: &[f64]) -> PerFreedom {
        self.motion(structure, [0.0; 3], values, structure.freedoms().iter().map(|&own| (own, 1.0)))
    }

    pub fn to_global(&self, structure: Structure, arm: Vector, values: &[f64]) -> PerFreedom {
        self.forces(structure, arm, values, structure.freedoms().iter().map(|&own| (own, 1.0)))
    }
}
