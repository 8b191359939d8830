//! What results there are.

use std::fmt;
use std::str::FromStr;

use anyhow::{Result, anyhow};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spandrel_stream::records::second_if;
use spandrel_stream::table::heading;
use spandrel_units::{Dimension, Readable, Stress, Units, suggest};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
pub enum Effect {
    N,
    T,
    V,
    M,
    Vh,
    Mh,
    #[serde(rename = "deflection")]
    Deflection,
    #[serde(rename = "f_top")]
    TopStress,
    #[serde(rename = "f_bottom")]
    BottomStress,
    #[serde(rename = "f_slab")]
    SlabStress,
    #[serde(rename = "f_bars")]
    BarStress,
    #[serde(rename = "N_primary")]
    PrimaryN,
    #[serde(rename = "V_primary")]
    PrimaryV,
    #[serde(rename = "M_primary")]
    PrimaryM,
    #[serde(rename = "M_total")]
    TotalM,
    Fx,
    Fy,
    Fz,
    Mx,
    My,
    Mz,
    #[serde(rename = "ux")]
    Ux,
    #[serde(rename = "uy")]
    Uy,
    #[serde(rename = "uz")]
    Uz,
    #[serde(rename = "rx")]
    Rx,
    #[serde(rename = "ry")]
    Ry,
    #[serde(rename = "rz")]
    Rz,
}

impl Effect {
    /// In the order of their declaration.
    const NAMED: [(Effect, &str); 27] = {
        use Effect::*;
        [
            (N, "N"),
            (T, "T"),
            (V, "V"),
            (M, "M"),
            (Vh, "Vh"),
            (Mh, "Mh"),
            (Deflection, "deflection"),
            (TopStress, "f_top"),
            (BottomStress, "f_bottom"),
            (SlabStress, "f_slab"),
            (BarStress, "f_bars"),
            (PrimaryN, "N_primary"),
            (PrimaryV, "V_primary"),
            (PrimaryM, "M_primary"),
            (TotalM, "M_total"),
            (Fx, "Fx"),
            (Fy, "Fy"),
            (Fz, "Fz"),
            (Mx, "Mx"),
            (My, "My"),
            (Mz, "Mz"),
            (Ux, "ux"),
            (Uy, "uy"),
            (Uz, "uz"),
            (Rx, "rx"),
            (Ry, "ry"),
            (Rz, "rz"),
        ]
    };

    /// The effects on a member that are given only when they are asked for by name.
    pub const ON_REQUEST: [Effect; 8] = {
        use Effect::*;
        [TopStress, BottomStress, SlabStress, BarStress, PrimaryN, PrimaryV, PrimaryM, TotalM]
    };

    pub fn name(self) -> &'static str {
        Effect::NAMED[self as usize].1
    }

    /// What a joint's force or displacement is along or about.
    pub const fn axis(self) -> Option<Axis> {
        use Effect::*;
        match self {
            Fx | Mx | Ux | Rx => Some(Axis::X),
            Fy | My | Uy | Ry => Some(Axis::Y),
            Fz | Mz | Uz | Rz => Some(Axis::Z),
            _ => None,
        }
    }

    pub const fn is_rotation(self) -> bool {
        matches!(self, Effect::Rx | Effect::Ry | Effect::Rz)
    }

    pub fn dimension(self) -> Dimension {
        use Effect::*;
        match self {
            N | V | Vh | PrimaryN | PrimaryV | Fx | Fy | Fz => Dimension::FORCE,
            T | M | Mh | PrimaryM | TotalM | Mx | My | Mz => Dimension::MOMENT,
            TopStress | BottomStress | SlabStress | BarStress => Stress::DIMENSION,
            Deflection | Ux | Uy | Uz => Dimension::LENGTH,
            Rx | Ry | Rz => Dimension::ANGLE,
        }
    }

    /// Whether it is a section force or a reaction.
    pub fn is_force(self) -> bool {
        self.dimension().force == 1 && !self.is_on_request()
    }

    pub fn is_moment(self) -> bool {
        self.dimension() == Dimension::MOMENT
    }

    pub fn is_stress(self) -> bool {
        self.dimension() == Stress::DIMENSION
    }

    pub fn is_on_request(self) -> bool {
        (Effect::TopStress..=Effect::TotalM).contains(&self)
    }

    /// The section force that a primary or total force is a kind of; any other effect is its own.
    pub fn counterpart(self) -> Effect {
        match self {
            Effect::PrimaryN => Effect::N,
            Effect::PrimaryV => Effect::V,
            Effect::PrimaryM | Effect::TotalM => Effect::M,
            other => other,
        }
    }

    /// That of a record which names it.
    pub fn version(self) -> u64 {
        second_if(self.is_on_request() || matches!(self, Effect::Vh | Effect::Mh))
    }

    /// A value as people read it: a stress in ksi or MPa, a displacement in inches or mm, and any other as it is.
    pub fn readable(self, value: f64, units: Units) -> f64 {
        match self.dimension() {
            Stress::DIMENSION => Readable::new(units).stress(value),
            Dimension::LENGTH => Readable::new(units).size(value),
            _ => value,
        }
    }

    /// The unit of a `readable` value.
    pub fn unit(self, units: Units) -> String {
        Readable::new(units).of(1.0, self.dimension()).1
    }

    /// Such as `M (kip·ft)`, over `readable` values.
    pub fn heading(self, units: Units) -> String {
        heading(self.name(), &self.unit(units))
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Effect {
    type Err = anyhow::Error;

    fn from_str(name: &str) -> Result<Effect> {
        let found = Effect::NAMED.iter().find(|(_, own)| own.eq_ignore_ascii_case(name.trim()));
        found.map(|(effect, _)| *effect).ok_or_else(|| {
            anyhow!(
                "there is no effect `{name}`{}",
                suggest::hint(name, Effect::NAMED.map(|(_, own)| own))
            )
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    pub fn name(self) -> &'static str {
        ["x", "y", "z"][self as usize]
    }
}
