//! Tables of what causes a live load's extremes, for a checker to work them again.

use spandrel_stream::row;
use spandrel_stream::table::{Cell, Table};
use spandrel_traffic::envelope::{Envelope, Patch, Placement, PointLoad};
use spandrel_units::{Dimension, Units};

use crate::text::{self, digits, joined};

const SOURCE: &str = "envelope --format csv";

fn spelled(lane: &Placement, units: Units) -> String {
    let loads = |name: &str, loads: &[PointLoad]| {
        let each =
            loads.iter().map(|load| format!("{} at {}", digits(load.1, 5), digits(load.0, 5)));
        (!loads.is_empty()).then(|| format!("{name} {}", joined(each)))
    };
    let lengths =
        lane.loaded.iter().map(|own| format!("{} to {}", digits(own.start, 5), digits(own.end, 5)));
    let uniform = format!(
        "{} {} on {}",
        digits(lane.lane, 5),
        units.label(Dimension::of(-1, 1)),
        joined(lengths)
    );
    let patch = |own: &Patch| {
        format!(
            "{} {} on {} to {}",
            digits(own.2, 5),
            units.label(Dimension::of(-1, 1)),
            digits(own.0, 5),
            digits(own.1, 5)
        )
    };
    let parts = [
        Some(joined(
            [text::id(&lane.alternative)]
                .into_iter()
                .chain(lane.direction.map(|own| own.name().to_owned())),
        )),
        lane.number.map(|own| format!("lane {own}")),
        lane.y.map(|y| format!("y = {}", digits(y, 5))),
        loads("axles", &lane.axles),
        (!lane.patches.is_empty())
            .then(|| format!("patches {}", joined(lane.patches.iter().map(patch)))),
        lane.areas.first().map(|own| {
            format!(
                "{} {} where adverse",
                digits(own.pressure, 5),
                units.label(Dimension::of(-2, 1))
            )
        }),
        loads("point loads", &lane.points),
        (!lane.loaded.is_empty()).then_some(uniform),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

/// Each of `causes` is an envelope and a side of it. A row is a loaded lane.
pub fn table(causes: &[(Envelope, usize)], units: Units) -> Table {
    let loads = format!("loads ({}) at deck positions ({})", units.force(), units.length());
    let mut table = Table::excerpt(
        "Governing placements",
        ["extreme", "value", "where", &loads, "with it"],
        SOURCE,
    );
    for (envelope, side) in causes {
        let (name, value, cause) = envelope.extremes()[*side];
        let others = cause.concurrent.iter().filter(|(effect, _)| *effect != envelope.effect);
        let is_seen = |own: f64| if own.abs() > 1e-10 * value.abs() { own } else { 0.0 };
        let others =
            joined(others.map(|(effect, own)| {
                format!("{effect}\u{a0}=\u{a0}{}", text::number(is_seen(own)))
            }));
        let mut lanes =
            cause.lanes.iter().flat_map(Placement::with_special).map(|lane| spelled(lane, units));
        let extreme = format!("{name} {}", envelope.effect.heading(units));
        table.row(row![
            extreme,
            Cell::mixed(value),
            text::place(&envelope.place),
            lanes.next(),
            others
        ]);
        lanes.for_each(|lane| table.row(row!["", "", "", lane]));
    }
    table
}

pub fn distribution(causes: &[(Envelope, usize)], units: Units) -> Table {
    let row = |(envelope, side): &(Envelope, usize)| {
        let (own, (name, value, _)) = (envelope.distribution.as_ref()?, envelope.extremes()[*side]);
        let (beam, factor) =
            [(own.beam_max, own.factor_max), (own.beam_min, own.factor_min)][*side];
        let extreme = format!("{name} {}", envelope.effect.heading(units));
        Some(row![
            extreme,
            text::place(&envelope.place),
            Cell::mixed(value),
            Cell::mixed(beam),
            factor
        ])
    };
    let headings = ["extreme", "where", "girder", "whole deck, one lane", "factor"];
    Table::excerpt("Distribution factors at those places", headings, SOURCE)
        .with(causes.iter().filter_map(row))
}
