//! The `girder` record: its checks and its tables.

mod figures;

use std::rc::Rc;

use anyhow::{Result, ensure};
use spandrel_girder::design::Place;
use spandrel_girder::record::{BeamResults, Bending, Stepped};
use spandrel_girder::{Girder, Mode, Readable};
use spandrel_stream::table::heading;
use spandrel_stream::units::{Dimension, Units};

use crate::choice::{By, Picker};
use crate::document::{Document, Part};
use crate::table::{Cell, Table, row};
use crate::{echo, text};

const ROOM: usize = 6;
const SOURCE: &str = "girder --format csv";

fn check(girder: &Girder) -> Result<()> {
    let design = &girder.input;
    let length: f64 = design.spans.iter().sum();
    let is_on = |position: &f64| (0.0..=length * (1.0 + 1e-9)).contains(position);
    let is_span = |span: usize| (1..=design.spans.len()).contains(&span);
    let results_fit = |beam: &BeamResults| {
        beam.spans.iter().all(|span| is_span(span.span))
            && beam.diagram.iter().all(|point| is_on(&point.position))
            && beam
                .plates
                .iter()
                .all(|plate| plate.positions.iter().all(|end| end.abs() <= 2.0 * length))
    };
    let fits = !design.spans.is_empty()
        && design.spans.iter().all(|span| *span > 0.0)
        && design.splices.iter().all(is_on)
        && design.beams.len() == girder.beams.len()
        && design.beams.iter().all(|beam| beam.steel.len() == design.splices.len() + 1)
        && girder.beams.iter().all(results_fit);
    ensure!(fits, "the `girder` record has lists that do not fit together");
    Ok(())
}

/// Each span and pier in order, with its governing stress, and where in a span that is.
fn checks(beam: &BeamResults) -> Vec<(Place, Option<f64>, Bending)> {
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

pub fn add(document: &mut Document, girder: Girder, picker: &mut Picker) -> Result<()> {
    check(&girder)?;
    let (units, girder) = (girder.units, Rc::new(girder));
    document.title(girder.title.as_deref().unwrap_or_default());
    super::warn(document, "girder", &girder.warnings);
    document.fact(
        "Girder's method",
        if girder.mode == Mode::Exact { "exact" } else { "published" }.into(),
    );
    let worst = |beam: &BeamResults| {
        checks(beam).into_iter().max_by(|one, other| one.2.ratio.total_cmp(&other.2.ratio))
    };
    let governing =
        girder.beams.iter().filter_map(|beam| Some((Some(text::id(&beam.name)), worst(beam)?)));
    document.governing.push(stresses(
        "Girder: the greatest stress of each beam",
        &girder,
        governing,
    ));
    document.open(Part::Input, "Input: the girder");
    echo::units(document, units);
    echo::tables(document, "Design", &girder.input)?;
    let names: Vec<_> = girder.beams.iter().map(|beam| &beam.name).collect();
    let fails = |index: usize| worst(&girder.beams[index]).is_some_and(|own| own.2.ratio > 1.0);
    let room = picker.share_room(document, (By::Beam, ROOM), &names, fails);
    for (index, is_shown) in
        room.into_iter().enumerate().filter_map(|(index, own)| Some((index, own?)))
    {
        let beam = &girder.beams[index];
        document.open(Part::Results, format!("Beam {}", beam.name));
        let all = [
            ("elevation", figures::elevation as figures::Draw),
            ("stress", figures::stress),
            ("M", figures::moment),
            ("V", figures::shear),
        ];
        for (word, draw) in all.into_iter().chain(
            beam.stepped.as_ref().map(|_| ("deflection", figures::deflection as figures::Draw)),
        ) {
            let girder = Rc::clone(&girder);
            document
                .figure(&["girder", &beam.name, word], is_shown, move || Ok(draw(&girder, index)));
        }
        if is_shown {
            document.table(stresses(
                "Stresses",
                &girder,
                checks(beam).into_iter().map(|own| (None, own)),
            ));
            [moments, plates, reactions, stations]
                .iter()
                .for_each(|table| document.table(table(beam, units)));
            beam.stepped.iter().for_each(|stepped| document.table(camber(stepped, units)));
        }
    }
    if let Some(all) = &girder.all {
        document.open(Part::Results, "All beams as one");
        let own = Rc::clone(&girder);
        document.figure(&["girder", "all", "deflection"], true, move || {
            Ok(figures::deflection(&own, own.beams.len()))
        });
        let increases =
            all.increases.iter().map(|pier| row![pier.support, Cell::factor(pier.increase)]);
        document.table(
            Table::new("Increase of pier moments by the plates", ["support", "increase"], SOURCE)
                .with(increases),
        );
        document.table(camber(all, units));
    }
    Ok(())
}

fn stresses(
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

fn moments(beam: &BeamResults, units: Units) -> Table {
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

fn plates(beam: &BeamResults, units: Units) -> Table {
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

fn reactions(beam: &BeamResults, units: Units) -> Table {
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

fn stations(beam: &BeamResults, units: Units) -> Table {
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

fn camber(stepped: &Stepped, units: Units) -> Table {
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
