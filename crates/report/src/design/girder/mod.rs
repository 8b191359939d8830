//! The `girder` record: what governs, and what is shown of each beam.

mod figures;
mod tables;

use std::rc::Rc;

use anyhow::{Result, ensure};

use spandrel_girder::record::{BeamResults, Station};
use spandrel_girder::{Girder, Mode};

use crate::choice::{By, Picker};
use crate::document::{Document, Part};
use crate::table::{Cell, Table, row};
use crate::{echo, text};
use tables::{camber, checks, moments, plates, reactions, stations, stresses};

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
        let any_station =
            |has: fn(&Station) -> bool| beam.spans.iter().flat_map(|span| &span.stations).any(has);
        let all = [
            ("elevation", figures::elevation as figures::Draw, true),
            ("stress", figures::stress, true),
            ("M", figures::moment, any_station(|own| own.moment_max.is_some())),
            ("V", figures::shear, any_station(|own| own.shear_max.or(own.shear_min).is_some())),
            ("deflection", figures::deflection, beam.stepped.is_some()),
        ];
        for (word, draw, _) in all.into_iter().filter(|(_, _, is_known)| *is_known) {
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
