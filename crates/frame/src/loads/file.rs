//! Load cases as their file gives them.

use schemars::{JsonSchema, Schema};
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::{Value, json};
use spandrel_input::{Id, OneOrMany, from_value};
use spandrel_units::{
    Angle, AnyQuantity, Area, Force, Length, LineLoad, Moment, Number, PerLength, Stress, Units,
};

use crate::member::{Datum, Part};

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
    /// The phase whose structure it acts on, if the model has phases.
    pub phase: Option<Id>,
    pub loads: Vec<LoadFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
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
    Strain,
    Tendon,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    X,
    Y,
    Z,
    LocalX,
    LocalY,
    LocalZ,
}

spandrel_input::typed_keys! {
    /// One load. Its `type` decides which keys it may have.
    #[schemars(transform = keys_by_type)]
    LoadFile: LoadType, "a load";
    /// Only in CSV.
    #[schemars(skip)]
    case "case": Id,
    /// Only in CSV.
    #[schemars(skip)]
    class "class": Id,
    /// Only in CSV.
    #[schemars(skip)]
    phase "phase": Id,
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
    from "from": Vec<AnyQuantity>,
    to "to": Vec<AnyQuantity>,
    ux "ux": Length,
    uy "uy": Length,
    uz "uz": Length,
    rx "rx": Angle,
    ry "ry": Angle,
    rz "rz": Angle,
    change "change": Number,
    /// Degrees per length, towards local +y.
    gradient "gradient": PerLength,
    /// In a space frame, degrees per length towards local +y.
    lateral_gradient "gradient_h": PerLength,
    /// Depths and degrees of a temperature, or the points of a tendon.
    profile "profile": Vec<ProfileEntry>,
    part "part": Part,
    /// Shrinkage is negative.
    strain "strain": Number,
    datum "datum": Datum,
    /// A tendon's, if it is constant.
    constant_force "force": Force,
    /// The length at each end over which `force` builds up.
    transfer "transfer": Length,
    jack "jack": Force,
    ends "ends": JackedEnds,
    friction "friction": Number,
    wobble "wobble": PerLength,
    /// The draw-in of the anchor.
    set "set": Length,
    area "area": Area,
    modulus "E": Stress,
    /// The fraction of the force that is lost in time.
    loss "loss": Number,
    loss_phase "loss_phase": Id,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum JackedEnds {
    #[default]
    Start,
    End,
    Both,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a point of a tendon")]
pub struct TendonPoint {
    pub x: Length,
    pub y: Length,
    /// The height halfway from the point before, on a parabola.
    pub mid: Option<Length>,
    /// Whether it is level here.
    #[serde(default)]
    pub flat: bool,
    /// Where two parabolas meet, between this flat point and the one before.
    pub inflection: Option<Length>,
}

#[derive(Clone, Copy, Debug, JsonSchema)]
#[schemars(untagged)]
pub enum ProfileEntry {
    Degrees((Length, Number)),
    Point(TendonPoint),
}

impl<'de> Deserialize<'de> for ProfileEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let entry = match Value::deserialize(deserializer)? {
            pair @ Value::Array(_) => from_value(&pair).map(ProfileEntry::Degrees),
            point => from_value(&point).map(ProfileEntry::Point),
        };
        entry.map_err(|error| de::Error::custom(format!("{error:#}")))
    }
}

/// Tells an editor which keys each type of load may have, and must.
fn keys_by_type(schema: &mut Schema) {
    use LoadType::*;
    let rule = |kind: LoadType| {
        let allowed = [&["type"], kind.keys()].concat();
        json!({
            "if": {"properties": {"type": {"const": kind}}},
            "then": {"propertyNames": {"enum": allowed}, "required": kind.required_keys()},
        })
    };
    let all = [
        SelfWeight,
        Joint,
        Uniform,
        Point,
        Moment,
        FixedEnd,
        Settlement,
        Temperature,
        Strain,
        Tendon,
    ];
    schema.insert("allOf".into(), all.map(rule).into_iter().collect());
}

impl LoadType {
    fn required_keys(self) -> &'static [&'static str] {
        let count = match self {
            LoadType::SelfWeight => 0,
            LoadType::Joint | LoadType::Settlement | LoadType::Temperature => 1,
            LoadType::Uniform | LoadType::Strain | LoadType::Tendon => 2,
            LoadType::Point | LoadType::Moment | LoadType::FixedEnd => 3,
        };
        &self.keys()[..count]
    }

    /// Those that are required come first.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            LoadType::SelfWeight => &["member", "part"],
            LoadType::Joint => &["node", "Fx", "Fy", "Fz", "Mx", "My", "Mz"],
            LoadType::Uniform => {
                &["member", "w", "w_end", "start", "end", "direction", "projected"]
            }
            LoadType::Point => &["member", "x", "P", "direction"],
            LoadType::Moment => &["member", "x", "M", "direction"],
            LoadType::FixedEnd => &["member", "from", "to"],
            LoadType::Settlement => &["node", "ux", "uy", "uz", "rx", "ry", "rz"],
            LoadType::Temperature => &["member", "change", "gradient", "gradient_h", "profile"],
            LoadType::Strain => &["member", "strain", "part"],
            LoadType::Tendon => &[
                "member",
                "profile",
                "datum",
                "force",
                "transfer",
                "jack",
                "ends",
                "friction",
                "wobble",
                "set",
                "area",
                "E",
                "loss",
                "loss_phase",
            ],
        }
    }
}
