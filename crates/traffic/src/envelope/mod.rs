//! The extremes of live loads at each place, and the placements that cause them.

mod across;
mod along;
mod arrangement;
mod bridge;
mod cases;
mod ceilings;
mod concurrent;
mod distribution;
mod layout;
mod lone;
mod peaks;
mod placement;
mod record;
mod role;
mod run;
mod runner;
mod strip;
mod surface;
mod trace;

pub use crate::plan::PointLoad;
pub use bridge::Bridge;
pub use concurrent::Concurrent;
pub use distribution::{BeamLine, WholeDeck};
pub use placement::{Area, Patch, Placement};
pub use record::{Cause, Distribution, Envelope, Envelopes, LoadSummary, Settings};
pub use role::aashto_impact;
pub use run::Run;
pub use runner::Runner;
pub use trace::{Trace, Traces};
