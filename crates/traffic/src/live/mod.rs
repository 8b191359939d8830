//! Live loads: users' own, fleets, and the built-in ones, all in one format.

mod alternatives;
mod doubts;
mod entry_file;
mod file;
mod impact;
mod load;
mod resolve;
mod scope;

use std::cell::Cell;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use spandrel_input::formula::{Assignments, Parameters};
use spandrel_input::{BuiltIn, Id, Sheet, Source, data_files};
use spandrel_units::Units;

pub use alternatives::Impacts;
pub use file::{LiveFile, OwnLevel, Way};
pub use impact::Impact;
pub use load::{
    Across, Alternative, Intensity, LanePoint, Lanes, LiveLoad, Special, Standing, Wheels,
};
use scope::{NAMES, Scope};

pub static BUILT_IN: BuiltIn =
    BuiltIn { noun: "live load", listed_by: "envelope --list", files: FILES };
const FILES: &[(&str, &str)] = data_files!("live":
    "hs20" "hs20-truck" "hs20-lane" "hs25" "h20" "military"
    "hl93" "hl93-tandems" "hl93-fatigue" "hl93-deflection" "pedestrian"
    "type3" "type3s2" "type3-3" "su4" "su5" "su6" "su7" "nrl" "legal-lane" "ev2" "ev3"
    "cooper" "cooper-train"
    "lm1" "lm1-frequent" "lm2" "flm3" "footway" "sv80" "sv100" "sv196" "lm71" "sw0" "sw2"
    "ha" "hb" "hb45" "ha-hb" "m1600" "s1600" "300la" "clw" "cl625" "irc-a" "irc-70r" "irc-70r-tracked"
);

/// A live load whose formulas wait for a deck.
pub struct Definition {
    pub name: Id,
    /// Its file, and its line there if that is a fleet.
    origin: String,
    /// It is large, and a fleet has thousands.
    file: Box<LiveFile>,
    parameters: Parameters,
}

/// What a load's file says about itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Description {
    /// A built-in load's names its code.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leaves_out: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unconfirmed: Option<String>,
}

/// What a load is run with.
#[derive(Clone, Copy)]
pub struct Conditions {
    pub units: Units,
    pub span: f64,
    pub width: f64,
    pub factor: f64,
    pub impacts: Impacts,
}

impl Definition {
    /// The load of a JSON file, or those of a fleet's CSV.
    pub fn read(source: &Source, set: &Assignments) -> Result<Vec<Definition>> {
        if source.is_json() {
            let stem = Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy();
            return Ok(vec![Definition::new(
                source.json()?,
                Some(&stem),
                source.name.clone(),
                set,
            )?]);
        }
        let mut lines = foldhash::HashMap::default();
        let load = |(line, row): (usize, Box<LiveFile>)| {
            let load = Definition::new(row, None, format!("{}: line {line}", source.name), set)?;
            match lines.insert(load.name.clone(), line) {
                Some(first) => bail!(
                    "{}: there are two live loads named `{}`; the first is on line {first}",
                    load.origin,
                    load.name
                ),
                None => Ok(load),
            }
        };
        let fleet = Sheet::parse(source)?.into_iter().map(load).collect::<Result<Vec<_>>>()?;
        ensure!(!fleet.is_empty(), "{}: the fleet has no vehicles", source.name);
        Ok(fleet)
    }

    fn new(
        file: Box<LiveFile>,
        default_name: Option<&str>,
        origin: String,
        set: &Assignments,
    ) -> Result<Definition> {
        let name = file.name.clone().or(default_name.map(Id::from));
        let name = name.with_context(|| {
            format!("{origin}: nothing is given for the required column `name`")
        })?;
        let parameters = Parameters::new(file.parameters.as_ref(), set, NAMES)
            .with_context(|| origin.clone())?;
        Ok(Definition { name, origin, file, parameters })
    }

    /// What errors call it.
    pub fn place(&self) -> String {
        format!("{}: live load `{}`", self.origin, self.name)
    }

    pub fn parameters(&self) -> impl Iterator<Item = &str> + Clone {
        self.parameters.names()
    }

    pub fn way(&self) -> Way {
        self.file.on.unwrap_or_default()
    }

    pub fn description(&self) -> Description {
        let LiveFile { title, leaves_out, unconfirmed, .. } = &*self.file;
        Description {
            title: title.clone(),
            leaves_out: leaves_out.clone(),
            unconfirmed: unconfirmed.clone(),
        }
    }

    /// The load, and whether it depends on the span.
    pub fn resolve(&self, conditions: Conditions) -> Result<(LiveLoad, bool)> {
        let (Conditions { units, span, width, factor, impacts }, uses_span) =
            (conditions, &Cell::new(false));
        let (parameters, own) = (&self.parameters, self.file.units);
        let scope =
            Scope { parameters, file_units: own, bare_units: own, units, span, width, uses_span };
        let load =
            self.file.resolve(&self.name, scope, factor, impacts).with_context(|| self.place())?;
        Ok((load, uses_span.get()))
    }
}
