//! Dead and live results together: factored combinations, and rating factors.

mod combination;
mod rating;
mod results;

pub use combination::{BUILT_IN, Combination, CombinationFile, Combinations, Combined, built_in};
pub use rating::{Capacities, CapacityFile, Rating, Ratings};
pub use results::Results;
