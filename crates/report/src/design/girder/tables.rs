//! The tables of one beam of a `girder` record.

use spandrel_girder::Girder;
use spandrel_girder::design::Place;
use spandrel_girder::record::{BeamResults, Bending, Stepped};
use spandrel_stream::table::heading;
use spandrel_stream::units::{Dimension, Readable, Units};

use super::SOURCE;
use crate::table::{Cell, Table, row};

/// Each span and pier in order, with its governing stress, and where in a span that is.
pub fn checks(beam: &BeamResults) -> Vec<(Place, Option<f64>, Bending)> {
    let mut checks = Vec::new();
    for (support, span) in beam.supports.iter().zip(&beam.spans) {
        checks.extend(
            support
                .hogging
                .as_ref()
                .map(|own| (Place::Support(support.support), None, own.governing)),
        );
        checks.push((
            Place::Span(span.span),
            Some(span.sagging.governing.x),
            span.sagging.governing.bending,
        ));
    }
    checks
}

pub fn stresses(
    title: &str,
    girder: &Girder,
    rows: impl Iterator<Item = (Option<String>, (Place, Option<f64>, Bending))>,
) -> Table {
    let (units, readable) = (girder.units, Readable::new(girder.units));
    let [stress, allowable] =
        ["stress", "allowable"].map(|name| heading(name, readable.stress_unit()));
    let (x, moment) =
        (heading("x", units.length()), heading("moment", &units.label(Dimension::MOMENT)));
    let row = |(beam, (place, x, own)): (Option<String>, (Place, Option<f64>, Bending))| {
        let [stress, limit] =
            [own.stress, girder.input.limits.allowable].map(|own| readable.stress(own));
        let (ratio, check) = (Cell::factor(own.ratio), Cell::Check(own.ratio <= 1.0));
        row![
            beam,
            place.to_string(),
            x,
            own.moment.load.name(),
            own.moment.total,
            stress,
            limit,
            ratio,
            check
        ]
    };
    Table::new(
        title,
        ["beam", "place", &x, "load", &moment, &stress, &allowable, "ratio", "check"],
        SOURCE,
    )
    .with(rows.map(row))
}

pub fn moments(beam: &BeamResults, units: Units) -> Table {
    let row = |(place, _, Bending { moment: own, .. }): (Place, Option<f64>, Bending)| {
        row![place.to_string(), own.dead_steel, own.dead_composite, own.live, own.impact, own.total]
    };
    let title = heading("The parts of those moments", &units.label(Dimension::MOMENT));
    Table::new(
        title,
        ["place", "dead, on steel", "dead, composite", "live", "impact", "total"],
        SOURCE,
    )
    .with(checks(beam).into_iter().map(row))
}

pub fn plates(beam: &BeamResults, units: Units) -> Table {
    let readable = Readable::new(units);
    let [width, thickness] = ["width", "thickness"].map(|name| heading(name, readable.size_unit()));
    let [from, to, length, needed] =
        ["from", "to", "length", "needed"].map(|name| heading(name, units.length()));
    let headings = ["place", "layer", "extent", &width, &thickness, &from, &to, &length, &needed];
    let rows = beam.plates.iter().map(|own| {
        let (how, [from, to]) = (if own.found { "found" } else { "given" }, own.positions);
        let [width, thickness] = [own.width, own.thickness].map(|size| readable.size(size));
        row![
            own.place.to_string(),
            own.layer,
            how,
            width,
            thickness,
            from,
            to,
            own.extent.length(),
            own.cutoff.length()
        ]
    });
    Table::new("Plates, from support 1", headings, SOURCE).with(rows)
}

pub fn reactions(beam: &BeamResults, units: Units) -> Table {
    let rows = beam.supports.iter().map(|support| {
        let (own, least) = (
            support.reaction_max.governing,
            support.reaction_min.as_ref().map(|own| own.governing.total),
        );
        row![
            support.support,
            own.load.name(),
            own.dead_steel + own.dead_composite,
            own.live + own.impact,
            own.total,
            least
        ]
    });
    Table::new(
        heading("Reactions", units.force()),
        ["support", "load", "dead", "live + impact", "greatest", "least"],
        SOURCE,
    )
    .with(rows)
}

pub fn stations(beam: &BeamResults, units: Units) -> Table {
    let (readable, moment) = (Readable::new(units), units.label(Dimension::MOMENT));
    let forces = [
        ("max M", &*moment),
        ("min M", &moment),
        ("max V", units.force()),
        ("min V", units.force()),
    ];
    let headings = [("span", ""), ("at", "")]
        .into_iter()
        .chain(forces)
        .chain([("connector pitch", readable.size_unit())]);
    let rows = beam
        .spans
        .iter()
        .flat_map(|span| span.stations.iter().map(move |own| (span.span, own)))
        .map(|(span, own)| {
            let mut cells = row![span, own.at];
            cells.extend(
                [own.moment_max, own.moment_min, own.shear_max, own.shear_min]
                    .map(|parts| parts.map(|own| own.total).into()),
            );
            cells.push(own.pitch.map(|pitch| readable.size(pitch)).into());
            cells
        });
    Table::new("Along the beam", headings.map(|(name, unit)| heading(name, unit)), SOURCE)
        .with(rows)
}

pub fn camber(stepped: &Stepped, units: Units) -> Table {
    let readable = Readable::new(units);
    let rows = stepped.deflections.iter().map(|own| {
        let [steel, composite, camber] = [own.dead_steel, own.dead_composite, Some(-own.total)]
            .map(|own| own.map(|own| readable.size(own)));
        row![own.span, own.x, steel, composite, camber]
    });
    let title = heading("Dead-load deflections and camber, upward positive", readable.size_unit());
    Table::new(
        title,
        ["span", &heading("x", units.length()), "steel", "composite", "camber"],
        SOURCE,
    )
    .with(rows)
}
