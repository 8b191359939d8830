//! One member, and the loads between its ends.

mod bowing;
mod deformation;
mod element;
mod imposed;
mod interior;
mod mesh;
mod plane;
mod span_load;
mod statics;
mod strain;
mod tendon;

pub use bowing::{Axial, Bowed, Thrust};
pub use element::{Element, Matrix};
pub use interior::{END_SHAPES, Interior, products};
pub use mesh::{Curve, Grain, Mesh, Rates};
pub use plane::Plane;
pub use span_load::{Part, SpanLoad, resultant_before};
pub use statics::{SAME_POINT, Straight};
pub use tendon::{Datum, TendonPiece};
