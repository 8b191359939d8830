//! Live loads: users' own, fleets, and the built-in ones, all in one format.

mod file;
mod resolve;

use std::path::Path;

use anyhow::{Context, Result, bail};
use spandrel_stream::input::{Sheet, Source};
use spandrel_stream::units::Units;
use spandrel_stream::{Id, suggest};

pub use file::{Impact, LiveFile};

use crate::search::Train;

/// Each built-in load's name and file.
pub static BUILT_IN: [(&str, &str); 21] = data_files!("live":
    "hs20" "hs20-truck" "hs20-lane" "hs25" "h20" "military" "hl93" "hl93-fatigue" "type3" "type3s2" "type3-3"
    "su4" "su5" "su6" "su7" "nrl" "ev2" "ev3" "lm1" "hb45" "cl625"
);

/// A live load in a model's units.
#[derive(Clone, Debug)]
pub struct LiveLoad {
    pub name: Id,
    /// The worst counts.
    pub alternatives: Vec<Alternative>,
    pub across: Across,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub name: Id,
    pub train: Option<Train>,
    /// Per length, wherever it adds to the effect.
    pub lane: f64,
    pub point: Option<LanePoint>,
    pub impact: Impact,
    pub factor: f64,
    /// For hogging near piers, and the forces in piers, alone.
    pub piers_only: bool,
}

/// The point load that goes with a lane load, on the peak.
#[derive(Clone, Copy, Debug)]
pub struct LanePoint {
    pub for_moments: f64,
    pub for_forces: f64,
    /// How many spans carry one when the deck hogs.
    pub hogging_spans: usize,
}

/// How a load stands across a grid.
#[derive(Clone, Debug)]
pub struct Across {
    pub gauge: f64,
    pub strip: f64,
    /// The width of a lane, and the factors for 1, 2, ... loaded ones. Without them it is one vehicle.
    pub lanes: Option<(f64, Vec<f64>)>,
    /// Why it cannot be run on a grid, if it cannot.
    pub frames_only: Option<String>,
}

/// The file of a built-in load. `HL-93` finds `hl93`.
pub fn built_in(name: &str) -> Result<Source> {
    let plain = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
    let Some((name, text)) = BUILT_IN.iter().find(|(own, _)| plain(own) == plain(name)) else {
        let hint = suggest::hint(name, BUILT_IN.iter().map(|(name, _)| *name));
        bail!(
            "there is no live load or file `{name}`{hint} (`envelope --list` names the built-in loads)"
        );
    };
    Ok(Source::from_text(name, *text))
}

/// A built-in file by its name, or a user's by its path. A built-in name means the same in any folder.
pub(crate) fn find(
    name_or_path: &str,
    built_in: impl Fn(&str) -> Result<Source>,
) -> Result<Source> {
    let path = Path::new(name_or_path);
    let is_path = name_or_path.contains(['/', '.']) || name_or_path == "-";
    built_in(name_or_path)
        .or_else(|unknown| if is_path || path.exists() { Source::read(path) } else { Err(unknown) })
}

/// The file that `--live` names.
pub fn source(name_or_path: &str) -> Result<Source> {
    find(name_or_path, built_in)
}

impl LiveLoad {
    /// The load of a JSON file, or those of a fleet's CSV.
    pub fn read(source: &Source, units: Units) -> Result<Vec<LiveLoad>> {
        if source.is_json() {
            let stem = Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy();
            return Ok(vec![
                source
                    .json::<LiveFile>()?
                    .resolve(Some(&stem), units)
                    .with_context(|| source.name.clone())?,
            ]);
        }
        let mut lines = foldhash::HashMap::default();
        let load = |(line, row): (usize, LiveFile)| {
            let place = || format!("{}: line {line}", source.name);
            let load = row.resolve(None, units).with_context(place)?;
            match lines.insert(load.name.clone(), line) {
                Some(first) => bail!(
                    "{}: there are two live loads named `{}`; the first is on line {first}",
                    place(),
                    load.name
                ),
                None => Ok(load),
            }
        };
        let fleet = Sheet::parse(source)?.into_iter().map(load).collect::<Result<Vec<_>>>()?;
        anyhow::ensure!(!fleet.is_empty(), "{}: the fleet has no vehicles", source.name);
        Ok(fleet)
    }

    /// Multiplies the whole load.
    pub fn scale(&mut self, factor: f64) {
        self.alternatives.iter_mut().for_each(|alternative| alternative.factor *= factor);
    }

    pub fn replace_impact(&mut self, impact: Impact) {
        self.alternatives.iter_mut().for_each(|alternative| alternative.impact = impact);
    }
}
