//! The ways in which a member can move in one direction: with its ends, and between them.
//!
//! A unit strain at one of the mesh's points, with the joints held, is a shape whose stiffness is 1 and which does
//! no work on any other, nor on those of the ends. So however short a piece is, no digits are lost to it.

use ndarray::{Array1, Array2, ArrayView1};

use super::mesh::{Curve, Mesh};
use super::plane::{Plane, Six, six};
use super::span_load::{SpanLoad, resultant_before};
use crate::values::{add, unit};

/// The first shapes are those of a plane's end freedoms.
pub const END_SHAPES: usize = 6;

#[derive(Clone, Debug)]
pub struct Interior {
    pub mesh: Mesh,
    /// A row for each: the curvatures at the points, the shear strains, and the turn and rise at the start.
    pub shapes: Array2<f64>,
}

/// A shape, along the member.
pub struct Bent {
    /// Of its sections.
    pub turn: Curve,
    /// Of its axis.
    pub slope: Curve,
    pub rise: Curve,
}

impl Mesh {
    pub fn bent(&self, shape: &[f64]) -> Bent {
        let size = self.size();
        let turn = self.curve(&shape[..size]).integral(shape[2 * size]);
        let slope = self.curve(&shape[size..2 * size]).taken_from(&turn);
        Bent { rise: slope.integral(shape[2 * size + 1]), turn, slope }
    }
}

impl Plane<'_> {
    /// By first-order theory. A stretch is held as a shear strain, whose rise is then the displacement along the member.
    pub(super) fn shape(
        &self,
        mesh: &Mesh,
        is_along: bool,
        ends: Six,
        loads: &[SpanLoad],
    ) -> Vec<f64> {
        let (ends, size) = (self.after_slips(ends, loads), mesh.size());
        let (basic, total) =
            (self.basic_under(ends, loads), resultant_before(loads, f64::INFINITY, self.length));
        let mut shape = vec![0.0; 2 * size + 2];
        for (index, (x, _)) in mesh.points().into_iter().enumerate() {
            let t = x / self.length;
            let own = self.strain_at((basic, total), loads, t, self.section.compliance(t));
            (shape[index], shape[size + index]) =
                if is_along { (0.0, -own.stretch) } else { (own.curvature, own.shear) };
        }
        let [from, to] = if is_along { [ends[0], ends[3]] } else { [ends[1], ends[4]] };
        shape[2 * size] = (to - from - mesh.bent(&shape).rise.at(self.length)) / self.length;
        shape[2 * size + 1] = from;
        shape
    }

    pub fn interior(&self, mesh: Mesh, is_along: bool) -> Interior {
        let of_end =
            |freedom| self.shape(&mesh, is_along, six(&unit::<Six>(END_SHAPES, freedom)), &[]);
        let (mut shapes, size): (Vec<_>, _) = ((0..END_SHAPES).map(of_end).collect(), mesh.size());
        for (index, (x, weight)) in mesh.points().into_iter().enumerate() {
            let own = self.section.compliance(x / self.length);
            let compliances = if is_along { [0.0, own.along] } else { [own.bending, own.shear] };
            for (slot, compliance) in
                [index, size + index].into_iter().zip(compliances).filter(|own| own.1 > 0.0)
            {
                let mut shape = vec![0.0; 2 * size + 2];
                shape[slot] = (compliance / weight).sqrt();
                let Bent { turn, rise, .. } = mesh.bent(&shape);
                add(&mut shape, &shapes[if is_along { 3 } else { 4 }], -rise.at(self.length));
                add(&mut shape, &shapes[5], -turn.at(self.length));
                shapes.push(shape);
            }
        }
        Interior {
            shapes: Array2::from_shape_fn((shapes.len(), 2 * size + 2), |(row, own)| {
                shapes[row][own]
            }),
            mesh,
        }
    }
}

impl Interior {
    /// So much of each shape.
    pub fn sum(&self, amounts: &[f64]) -> Vec<f64> {
        let mut total = Array1::zeros(self.shapes.ncols());
        self.shapes
            .outer_iter()
            .zip(amounts)
            .for_each(|(own, &amount)| total.scaled_add(amount, &own));
        total.to_vec()
    }

    /// One curve of each shape, at each of the `places`.
    pub fn sampled(&self, curve: fn(&Bent) -> &Curve, places: &[(f64, f64)]) -> Array2<f64> {
        let bent = |shape: ArrayView1<f64>| self.mesh.bent(&shape.to_vec());
        let mut values = Array2::zeros((self.shapes.nrows(), places.len()));
        for (mut row, bent) in values.outer_iter_mut().zip(self.shapes.outer_iter().map(bent)) {
            row.iter_mut().zip(places).for_each(|(value, place)| *value = curve(&bent).at(place.0));
        }
        values
    }
}

/// The weighted sums of the products of each two rows.
pub fn products(values: &Array2<f64>, weights: &[f64]) -> Array2<f64> {
    (values * &ArrayView1::from(weights)).dot(&values.t())
}
