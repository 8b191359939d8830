//! Models: from a file, from a template or from a builder, and to a record.

mod builder;
mod cross_section;
mod deck;
mod doubts;
mod file;
mod fingerprint;
mod grillage;
mod items;
mod joints;
mod line_girder;
mod lists;
mod overrides;
mod parts;
mod phase_file;
mod phases;
mod record;
mod resolve;
mod runs;
mod tables;
mod templates;
mod truss;

pub use builder::ModelBuilder;
pub use cross_section::CrossSection;
pub use deck::{in_plan, station};
pub use file::ModelFile;
pub use line_girder::{LineGirder, Span, brace_stations, braces};
pub use parts::{Changes, DeckPath, Fittings, Floor, Link, Member, Model, Node, Phase, Support};
pub use runs::Stretch;
