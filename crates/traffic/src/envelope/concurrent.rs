//! The forces at one place under one placement.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize, Serializer};
use spandrel_frame::Effect;

/// Each effect stands once, in their order. There are so few that a list is quicker than a map.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "BTreeMap<Effect, f64>")]
pub struct Concurrent(Vec<(Effect, f64)>);

impl Concurrent {
    #[inline]
    pub fn get(&self, effect: Effect) -> Option<f64> {
        self.0.iter().find(|own| own.0 == effect).map(|own| own.1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Effect, f64)> {
        self.0.iter().copied()
    }
}

impl FromIterator<(Effect, f64)> for Concurrent {
    fn from_iter<I: IntoIterator<Item = (Effect, f64)>>(forces: I) -> Self {
        let mut forces = Vec::from_iter(forces);
        forces.sort_unstable_by_key(|own| own.0);
        Concurrent(forces)
    }
}

impl From<BTreeMap<Effect, f64>> for Concurrent {
    fn from(forces: BTreeMap<Effect, f64>) -> Self {
        forces.into_iter().collect()
    }
}

impl Serialize for Concurrent {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
