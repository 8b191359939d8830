//! Load cases as their file gives them.

use schemars::JsonSchema;
use serde::Deserialize;
use spandrel_stream::units::{
    Angle, AnyQuantity, Force, Length, LineLoad, Moment, Number, PerLength, Units,
};
use spandrel_stream::{Id, OneOrMany};

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `cases`")]
#[schemars(title = "Spandrel load cases")]
pub struct CasesFile {
    #[serde(rename = "title")]
    pub(super) _title: Option<String>,
    /// By default, the model's.
    pub(super) units: Option<Units>,
    pub(super) cases: Vec<CaseFile>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a load case")]
pub struct CaseFile {
    pub name: Id,
    /// Such as `DC` or `DW`, for combinations.
    pub class: Option<Id>,
    pub loads: Vec<LoadFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LoadType {
    SelfWeight,
    Joint,
    Uniform,
    Point,
    Moment,
    FixedEnd,
    Settlement,
    Temperature,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    X,
    Y,
    Z,
    LocalX,
    LocalY,
}

spandrel_stream::typed_keys! {
    /// One load. Its `type` decides which keys it may have.
    LoadFile: LoadType, "a load";
    /// Only in CSV.
    case "case": Id,
    /// Only in CSV.
    class "class": Id,
    node "node": Id,
    /// One, a list, or `deck`.
    member "member": OneOrMany<Id>,
    fx "Fx": Force,
    fy "Fy": Force,
    fz "Fz": Force,
    mx "Mx": Moment,
    my "My": Moment,
    mz "Mz": Moment,
    w "w": LineLoad,
    w_end "w_end": LineLoad,
    start "start": Length,
    end "end": Length,
    direction "direction": Direction,
    projected "projected": bool,
    x "x": Length,
    force "P": Force,
    moment "M": Moment,
    /// Along, across and moment.
    from "from": [AnyQuantity; 3],
    to "to": [AnyQuantity; 3],
    ux "ux": Length,
    uy "uy": Length,
    uz "uz": Length,
    rx "rx": Angle,
    ry "ry": Angle,
    rz "rz": Angle,
    change "change": Number,
    /// Degrees per length, towards local +y.
    gradient "gradient": PerLength,
}

impl LoadType {
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            LoadType::SelfWeight => &["member"],
            LoadType::Joint => &["node", "Fx", "Fy", "Fz", "Mx", "My", "Mz"],
            LoadType::Uniform => {
                &["member", "w", "w_end", "start", "end", "direction", "projected"]
            }
            LoadType::Point => &["member", "x", "P", "direction"],
            LoadType::Moment => &["member", "x", "M"],
            LoadType::FixedEnd => &["member", "from", "to"],
            LoadType::Settlement => &["node", "ux", "uy", "uz", "rx", "ry", "rz"],
            LoadType::Temperature => &["member", "change", "gradient"],
        }
    }
}
