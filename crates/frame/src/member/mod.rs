//! One member, and the loads between its ends.

mod deformation;
mod element;
mod imposed;
mod plane;
mod span_load;
mod statics;
mod strain;
mod tendon;

pub use element::{Element, Matrix};
pub use span_load::{Part, SpanLoad};
pub use statics::{SAME_POINT, Straight};
pub use tendon::{Datum, TendonPiece};
