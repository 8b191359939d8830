//! The records of `modes`.

use serde::{Deserialize, Serialize};
use spandrel_frame::Structure;
use spandrel_frame::results::{MemberResults, NodeResults};
use spandrel_frame::state::Factored;
use spandrel_input::Id;
use spandrel_stream::record_set;
use spandrel_stream::table::Table;
use spandrel_units::Units;

#[derive(Serialize, Deserialize)]
pub struct Modes {
    #[serde(rename = "type")]
    pub structure: Structure,
    pub units: Units,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phase: Option<Id>,
    /// The cases that buckle it. With none, it vibrates.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub buckling: Vec<Factored>,
    /// The cases that add to its mass.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mass: Vec<Factored>,
    /// Of all that mass, and the sections' own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Mode {
    /// From 1.
    pub mode: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mass_x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mass_y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mass_z: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor: Option<f64>,
    pub members: Vec<MemberResults>,
    pub nodes: Vec<NodeResults>,
}

record_set!(Modes = "modes", Mode = "mode");

impl Modes {
    pub fn title(&self) -> String {
        let when = self.phase.as_ref().map(|own| format!(", in phase {own}")).unwrap_or_default();
        match (&self.buckling[..], &self.mass[..]) {
            ([], []) => format!("Vibration, with the mass of the sections alone{when}"),
            ([], mass) => format!(
                "Vibration, with the mass of the sections and of {}{when}",
                Factored::sum_in_words(mass)
            ),
            (cases, _) => format!("Buckling under {}{when}", Factored::sum_in_words(cases)),
        }
    }

    /// Those after the mode's number.
    pub fn columns(&self) -> &'static [&'static str] {
        if self.buckling.is_empty() {
            &["frequency", "period", "mass_x", "mass_y", "mass_z"]
        } else {
            &["factor"]
        }
    }

    pub fn values(&self, mode: &Mode) -> Vec<Option<f64>> {
        let Mode { frequency, period, mass_x, mass_y, mass_z, factor, .. } = *mode;
        if self.buckling.is_empty() {
            vec![frequency, period, mass_x, mass_y, mass_z]
        } else {
            vec![factor]
        }
    }

    /// For people.
    pub fn table(&self, modes: &[Mode]) -> Table {
        let is_given = |column: usize| modes.iter().any(|own| self.values(own)[column].is_some());
        let shown: Vec<_> = (0..self.columns().len()).filter(|&own| is_given(own)).collect();
        let heading = |&column: &usize| match self.columns()[column] {
            "frequency" => "frequency (Hz)".to_owned(),
            "period" => "period (s)".to_owned(),
            other => other.replace("mass_", "share of mass in "),
        };
        let mut table = Table::new(
            self.title(),
            ["mode".to_owned()].into_iter().chain(shown.iter().map(heading)),
        );
        for mode in modes {
            let values = self.values(mode);
            table.row(
                [mode.mode.to_string().into()]
                    .into_iter()
                    .chain(shown.iter().map(|&own| values[own].into())),
            );
        }
        table
    }
}
