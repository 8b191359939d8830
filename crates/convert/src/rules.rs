//! The dimension of every number in each kind of record.

use spandrel_units::{Dimension, Stress};

#[derive(Clone, Copy)]
pub enum Rule {
    Of(Dimension),
    /// Nothing within it has units.
    Keep,
    /// That of the record's `effect`; and that per unit load, times these lengths in turn.
    Effect,
    Ordinates(&'static [Option<i8>]),
    /// An object whose keys name effects, or the values of a check.
    ByName,
    /// Lists whose places have these dimensions.
    Tuple(&'static [Dimension]),
    /// Lists for the freedoms of a node, or of a member's two ends.
    Forces,
    Freedoms,
    Ends,
    Model,
    /// Objects with a `value` and its `unit`.
    Labelled,
}

/// Each rule, with the ends of the paths that it is for. The longest that fits counts, and holds for all within.
pub type Rules = &'static [(Rule, &'static str)];

const NONE: Dimension = Dimension::NONE;
const LENGTH: Rule = Rule::Of(Dimension::LENGTH);
const AREA: Rule = Rule::Of(Dimension::of(2, 0));
const INERTIA: Rule = Rule::Of(Dimension::of(4, 0));
const FORCE: Rule = Rule::Of(Dimension::FORCE);
const MOMENT: Rule = Rule::Of(Dimension::MOMENT);
const LINE_LOAD: Rule = Rule::Of(Dimension::of(-1, 1));
const STRESS: Rule = Rule::Of(Stress::DIMENSION);
const DENSITY: Rule = Rule::Of(Dimension::of(-3, 1));

/// For every kind.
pub const COMMON: Rules =
    &[(Rule::Keep, "version index count typed sources at residual"), (LENGTH, "x")];

const LOADS: Rules = &[
    (Rule::Keep, "node nodes member change strain.strain self_weight"),
    (Rule::Forces, "joints.values fixed_end"),
    (Rule::Freedoms, "settlements.values displacements"),
    (Rule::Ends, "fixed-end.forces"),
    (MOMENT, "lateral.point.along"),
    (FORCE, "lateral.distributed.along"),
    (LENGTH, "start end"),
    (FORCE, "point force"),
    (MOMENT, "moment"),
    (LINE_LOAD, "distributed"),
    (Rule::Of(Dimension::of(-1, 0)), "gradient"),
    (Rule::Tuple(&[Dimension::LENGTH, NONE]), "profile"),
    (Rule::Tuple(&[Dimension::LENGTH, NONE, Dimension::of(-1, 0)]), "height"),
];

/// The headers of traffic, and of all that is made from it.
const HEADERS: Rules = &[
    (Rule::Keep, "impacts impact factor factors M V parameters wheels compact"),
    (LENGTH, "deck gauge strip clear length range L"),
    (INERTIA, "Kg"),
    (FORCE, "weight"),
];

const RESULTS: Rules = &[
    (Rule::Keep, "factor_max factor_min in_traffic rf live_factor tons posting number"),
    (Rule::Effect, "max min beam_max beam_min resistance capacity dead live_effect"),
    (Rule::ByName, "effects concurrent values"),
    (Rule::Tuple(&[Dimension::LENGTH, Dimension::FORCE]), "axles points"),
    (Rule::Tuple(&[Dimension::LENGTH, Dimension::LENGTH, Dimension::of(-1, 1)]), "patches"),
    (STRESS, "pressure"),
    (LENGTH, "length y loaded strip"),
    (LINE_LOAD, "lane"),
];

/// A shape is scaled to a translation of 1.
const MODE: Rules = &[
    (Rule::Keep, "mode frequency period mass_x mass_y mass_z factor ux uy uz"),
    (Rule::Of(Dimension::of(-1, 0)), "rx ry rz"),
    (LENGTH, "length"),
];

/// The `second_order` of a `stiffness` record.
pub const SECOND_ORDER: Rules = &[
    (Rule::Keep, "factor buckling_factor node"),
    (LENGTH, "start end arm"),
    (FORCE, "N point"),
    (LINE_LOAD, "distributed"),
];

const LINE: Rules = &[
    (LENGTH, "breaks"),
    (Rule::Ordinates(&[Some(0), Some(-1), Some(-2), Some(-3)]), "cubics"),
    (Rule::Ordinates(&[None, Some(0)]), "on"),
    (Rule::Ordinates(&[Some(0)]), "surface"),
    (Rule::Of(Dimension::of(-3, 0)), "per_moment"),
];

const GIRDER: Rules = &[
    (
        Rule::Keep,
        "span support layer ratio increase deflections.point n n_sustained wheel_lines pier_increase",
    ),
    (
        LENGTH,
        "input.spans splices plate_extension depth width thickness haunch start end left right",
    ),
    (LENGTH, "position positions zero_left zero_right pitch deflections"),
    (AREA, "A"),
    (INERTIA, "I"),
    (FORCE, "lane_point connector shear_max shear_min reaction_max reaction_min uplift"),
    (MOMENT, "moment moment_max moment_min connector_factor"),
    (LINE_LOAD, "beams.dead_steel beams.dead_composite future_surface lane_uniform"),
    (STRESS, "E limits stress stress_top diagram.sagging diagram.hogging"),
];

const BENT: Rules = &[
    (Rule::Keep, "lanes skew beams k Cm degree continuity size bars faces min_ratio max_ratio"),
    (
        LENGTH,
        "length beam_spacing beam_depth bearing_offset width thickness haunch height bearings depth",
    ),
    (LENGTH, "spacing fixity_depth deflection diameter cover min_spacing speed radius"),
    (FORCE, "lane_point"),
    (LINE_LOAD, "beam_weight weight"),
    (STRESS, "fc E fy Es"),
    (DENSITY, "concrete_weight"),
    (Rule::Labelled, "worksheet"),
];

const COLUMN: Rules = &[
    (Rule::Keep, "ratio governing checks phi moment_angle"),
    // A load set may carry any columns of the user's own.
    (Rule::Of(NONE), "loads loads.x pattern reinforcement"),
    (
        LENGTH,
        "section positions reinforcement.cover reinforcement.min_spacing pattern.bar_diameter pattern.clear_spacing",
    ),
    (AREA, "pattern.area"),
    (FORCE, "P points.Pn"),
    (MOMENT, "M_in M_out points.M points.Mn"),
    (STRESS, "section.fc section.E reinforcement.fy reinforcement.Es"),
];

const PLATES: Rules = &[
    (Rule::Keep, "nu across harmonics"),
    (LENGTH, "span y z thickness girders stations extra_stations"),
    (AREA, "A As"),
    (INERTIA, "I"),
    (STRESS, "E"),
    (DENSITY, "weight"),
    (Rule::Model, "bents.frame"),
];

const PLATES_CASE: Rules = &[
    (Rule::Keep, "share rx"),
    (LENGTH, "start end length ux uy uz u v plates.w"),
    (FORCE, "N V Fx Fy Fz plates.Mx My Mxy"),
    (MOMENT, "M Mx"),
    (LINE_LOAD, "loads.w Nx Ny Nxy Qx Qy"),
    (STRESS, "p"),
    (Rule::ByName, "effects"),
];

const PRESTRESS: Rules = &[
    (Rule::Keep, "member haunch lanes cells loss hb_units max_cables stations.cables I_ratio"),
    (
        LENGTH,
        "spans end_parabolas roadway section cover deck_width web_spacing top_flange bottom_flange web",
    ),
    (
        LENGTH,
        "depth pier_depth position width centroid eccentricity thrust zone_low zone_high track_y girders strip",
    ),
    (AREA, "A"),
    (Rule::Of(Dimension::of(3, 0)), "Z_top Z_bottom"),
    (INERTIA, "I"),
    (FORCE, "force weight"),
    (
        MOMENT,
        "steel steel_bound M_dead M_surfacing_max M_surfacing_min M_ha_max M_ha_min M_hb_max M_hb_min",
    ),
    (MOMENT, "M_max M_min M_secondary"),
    (LINE_LOAD, "dead_load"),
    (
        STRESS,
        "E G limits surfacing extra_dead transfer_compression transfer_tension working_compression working_tension",
    ),
    (DENSITY, "density"),
];

/// There are none for a kind that is never shown.
pub fn of(kind: &str) -> Option<Rules> {
    Some(match kind {
        "load-case" | "displacement-case" => LOADS,
        "forces" | "influence" | "envelopes" | "traces" | "combinations" | "resistances"
        | "ratings" | "modes" => HEADERS,
        "mode" => MODE,
        "force-case" | "envelope" | "combination" | "resistance" | "rating" => RESULTS,
        "influence-line" => LINE,
        "trace" => &[(LENGTH, "positions"), (Rule::Effect, "values")],
        "girder" => GIRDER,
        "bent" => BENT,
        "column" | "reinforcement" => COLUMN,
        "plates" => PLATES,
        "plates-case" => PLATES_CASE,
        "prestress" => PRESTRESS,
        _ => return None,
    })
}

/// Whether records that state no units are in those of this kind.
pub fn lends_units(kind: &str) -> bool {
    [
        "model",
        "stiffness",
        "forces",
        "modes",
        "influence",
        "envelopes",
        "traces",
        "combinations",
        "resistances",
        "ratings",
        "plates",
    ]
    .contains(&kind)
}
