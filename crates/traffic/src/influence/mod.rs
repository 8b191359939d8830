//! Influence lines and surfaces: the effect at one place of a unit downward load anywhere.
//!
//! Both routes find the effect of a unit load on each joint freedom: from the forces of the unit cases,
//! or by one solution against the stiffness (Müller-Breslau). A load between joints reaches them through
//! its member's shape functions, and adds the clamped member's own response if the section is on it.

mod reciprocal;
mod record;
mod responses;
mod set;
mod shapes;
mod target;
mod tracer;

pub use record::{Influence, InfluenceLine};
pub use responses::{Responses, UnitResponses};
pub use set::{LineSet, Subject};
pub use target::Batch;
pub use tracer::Tracer;
