//! Load cases as joint loads and fixed-end forces.

mod builder;
mod case;
mod doubts;
mod file;
mod resolve;
mod rows;
mod tendon;
mod unit;
mod weighing;

pub use builder::CaseBuilder;
pub use case::{AtNode, LoadCase, LoadedMember, Loading, Loads};
pub use doubts::doubts;
pub use file::CasesFile;
pub use resolve::{ReadCases, read_cases};
pub use unit::unit_cases;
pub use weighing::{Weighed, check_weighing, section_weights, sections_by_weight};
