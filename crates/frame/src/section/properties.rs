//! The keys of a section.

use anyhow::{Context, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spandrel_input::{Id, Resolve};
use spandrel_units::{Dimension, Length, Scale, Stress, Units};

use super::outline::Point;
use super::profile::{Profile, ProfileFile};
use super::shape::{Shape, ShapeName};
use super::slab::{BAR_MODULUS, Bars, BarsFile, Plate, PlateFile, Slab, SlabFile};
use super::strength::{Condition, Loss, LossFile, Stirrups, StirrupsFile, Strands, StrandsFile};

/// Declares each key once. One that may vary has its powers of length and force; any other its types, as
/// it is given and in bare numbers.
macro_rules! properties {
    (
        fixed { $($(#[$about:meta])* $part:ident $name:literal: $given:ty => $type:ty,)* }
        $($(#[$doc:meta])* $field:ident $key:literal ($length:literal, $force:literal),)*
    ) => {
        /// A section as a file gives it.
        #[derive(Clone, Debug, Deserialize, JsonSchema)]
        #[serde(deny_unknown_fields, expecting = "a section")]
        pub struct SectionFile {
            /// Only in a CSV file of sections.
            #[serde(alias = "id", alias = "section")]
            #[schemars(skip)]
            pub(crate) name: Option<Id>,
            $($(#[$about])* #[serde(rename = $name)] $part: Option<$given>,)*
            $($(#[$doc])* #[serde(rename = $key)] $field: Option<ProfileFile>,)*
        }

        /// A section's properties as given, in the model's units.
        #[derive(Clone, Debug, Default, PartialEq, Serialize)]
        pub struct Properties {
            $($(#[$about])* #[serde(rename = $name, skip_serializing_if = "Option::is_none")] pub $part: Option<$type>,)*
            $($(#[$doc])* #[serde(rename = $key, skip_serializing_if = "Option::is_none")] pub $field: Option<Profile>,)*
        }

        impl SectionFile {
            fn convert(&self, scale: Scale) -> Result<Properties> {
                Ok(Properties {
                    $($part: self.$part.as_ref()
                        .map(|given| given.resolve(scale).context(concat!("`", $name, "`")))
                        .transpose()?,)*
                    $($field: self.$field.as_ref()
                        .map(|given| given.resolve(scale, Dimension::of($length, $force)).context(concat!("`", $key, "`")))
                        .transpose()?,)*
                })
            }
        }

        impl Properties {
            /// Each property of the girder's own that is given and may vary, with its key.
            pub fn given(&self) -> impl Iterator<Item = (&'static str, &Profile)> {
                [$(($key, self.$field.as_ref()),)*].into_iter().filter_map(|(key, profile)| Some((key, profile?)))
            }

            /// Every key that is given.
            pub fn keys(&self) -> impl Iterator<Item = &'static str> {
                let fixed = [$(($name, self.$part.is_some()),)*].into_iter();
                fixed.filter_map(|(key, is_given)| is_given.then_some(key)).chain(self.given().map(|own| own.0))
            }
        }
    };
}

properties! {
    fixed {
        shape "shape": ShapeName => Shape,
        /// `false` leaves shear deformation out, though a shape and G would give it.
        shear "shear": bool => bool,
        /// A polygon's corners, as `[across, up]`.
        points "points": Vec<[Length; 2]> => Vec<Point>,
        holes "holes": Vec<Vec<[Length; 2]>> => Vec<Vec<Point>>,
        plate "plate": PlateFile => Plate,
        slab "slab": SlabFile => Slab,
        /// The yield stress, which makes it steel.
        steel_strength "Fy": Stress => f64,
        /// The spacing of cross-frames, counted from the supports.
        bracing "bracing": Length => f64,
        /// Whether the deck holds a top flange that is not composite.
        top_braced "top_braced": bool => bool,
        /// The spacing of transverse stiffeners.
        stiffeners "stiffeners": Length => f64,
        section_loss "section_loss": LossFile => Loss,
        /// The specified strength, which makes it concrete.
        concrete_strength "fc": Stress => f64,
        /// Those that are developed here.
        bars "bars": Vec<BarsFile> => Vec<Bars>,
        /// The yield stress of `bars`.
        bar_strength "fy": Stress => f64,
        stirrups "stirrups": StirrupsFile => Stirrups,
        strands "strands": StrandsFile => Strands,
        condition "condition": Condition => Condition,
    }
    modulus "E" (-2, 1),
    shear_modulus "G" (-2, 1),
    /// Poisson's ratio, which gives G from E.
    poisson "nu" (0, 0),
    area "A" (2, 0),
    inertia "I" (4, 0),
    torsion_constant "J" (4, 0),
    shear_area "As" (2, 0),
    axial_rigidity "EA" (0, 1),
    bending_rigidity "EI" (2, 1),
    torsional_rigidity "GJ" (2, 1),
    shear_rigidity "GAs" (0, 1),
    /// In a space frame, for bending and shear along local y.
    lateral_inertia "Ih" (4, 0),
    lateral_shear_area "Ash" (2, 0),
    lateral_rigidity "EIh" (2, 1),
    lateral_shear_rigidity "GAsh" (0, 1),
    /// Weight per length.
    weight "weight" (-1, 1),
    /// Weight per volume, which gives `weight` from the area.
    density "density" (-3, 1),
    /// Thermal expansion per degree.
    alpha "alpha" (0, 0),
    depth "depth" (1, 0),
    /// Of a rectangle, a box or the top flange.
    width "width" (1, 0),
    diameter "diameter" (1, 0),
    /// The thickness of each web.
    web "web" (1, 0),
    /// The thickness of the top flange.
    flange "flange" (1, 0),
    bottom_width "bottom_width" (1, 0),
    bottom_flange "bottom_flange" (1, 0),
    /// From the centroid of a section without a shape, up to its top.
    y_top "y_top" (1, 0),
    /// From that centroid, down to its underside.
    y_bottom "y_bottom" (1, 0),
}

impl SectionFile {
    pub(crate) fn resolve(&self, scale: Scale) -> Result<Properties> {
        let mut properties = self.convert(scale)?;
        for layer in properties.slab.iter_mut().flat_map(|slab| slab.bars.iter_mut().flatten()) {
            layer.modulus.get_or_insert(scale.of(Stress::in_units(BAR_MODULUS, Units::IN_KIP)));
        }
        Ok(properties)
    }
}

impl Properties {
    pub fn has(&self, key: &str) -> bool {
        self.keys().any(|given| given == key)
    }

    /// All that may vary, the plate's and the slab's too.
    pub fn profiles(&self) -> impl Iterator<Item = (&'static str, &Profile)> {
        let of_plate = self.plate.iter().flat_map(Plate::profiles);
        let bars = self.bars.iter().flatten();
        let of_bars = bars.flat_map(|own| [("bars.area", &own.area), ("bars.depth", &own.depth)]);
        self.given().chain(of_plate).chain(of_bars).chain(self.slab.iter().flat_map(Slab::profiles))
    }

    pub fn is_prismatic(&self) -> bool {
        self.profiles().all(|(_, profile)| profile.constant().is_some())
    }

    /// Whether it is a slab without a girder, as a grillage's cross strip is.
    pub fn is_slab_alone(&self) -> bool {
        self.slab.is_some()
            && self.shape.is_none()
            && self.inertia.is_none()
            && self.bending_rigidity.is_none()
    }

    /// Whether it has what stresses are found from.
    pub fn has_sizes(&self) -> bool {
        let is_given = [&self.area, &self.inertia, &self.y_top, &self.y_bottom]
            .iter()
            .all(|own| own.is_some());
        self.is_slab_alone() || (self.modulus.is_some() && (self.shape.is_some() || is_given))
    }

    /// Whether its area and inertia are those of its outline.
    pub fn is_as_outlined(&self) -> bool {
        self.shape.is_some_and(|shape| !matches!(shape, Shape::Rolled(_)))
            && self.area.is_none()
            && self.inertia.is_none()
    }

    /// Whether it has anything that version 1 of the formats lacks.
    pub fn is_new(&self) -> bool {
        let is_new =
            |key: &str| !["shape", "shear"].contains(&key) && self.given().all(|own| own.0 != key);
        matches!(self.shape, Some(Shape::Rolled(_) | Shape::Precast(_)))
            || self.keys().any(|key| {
                is_new(key) || key.starts_with("y_") || ["Ih", "Ash", "EIh", "GAsh"].contains(&key)
            })
    }
}
