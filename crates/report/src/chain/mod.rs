//! The records of the chain, from `props` to `rate`.

mod basis;
mod cases;
mod diagrams;
mod envelopes;
mod factored;
mod governing;
mod influence;
mod lanes;
mod lines;
mod loads;
pub mod model;
mod modes;
mod placements;
mod ratings;
mod samples;
mod sections;
mod solved;
mod subject;
mod surface;
mod tables;
mod traces;
mod values;
mod vehicle;
mod worked;

use std::rc::Rc;

use anyhow::Result;
use spandrel_frame::Model;
use spandrel_frame::state::SecondOrder;
use spandrel_modes::doubt_of_bars;
use spandrel_rating::provenance::{self, Checked, Purpose};
use spandrel_stream::records::Stream;

use crate::choice::Picker;
use crate::document::Document;
use subject::Subject;

pub use solved::add_record;

pub const KINDS: [&str; 14] = [
    "model",
    "stiffness",
    "flexibility",
    "loads",
    "displacements",
    "forces",
    "unit-forces",
    "modes",
    "influence",
    "envelopes",
    "traces",
    "combinations",
    "resistances",
    "ratings",
];

/// Refuses results that do not belong together, and states the model that they are of.
pub fn check(document: &mut Document, stream: &Stream) -> Result<()> {
    let Checked { model, warnings } = provenance::check(stream, Purpose::Showing)?;
    let of_bars =
        model.as_ref().and_then(|own| doubt_of_bars(own, &own.state.as_ref()?.record.forces));
    let doubts = model.iter().flat_map(Model::doubts).chain(warnings).chain(of_bars);
    document.warnings.extend(doubts.map(|warning| format!("In the analysis, {warning}.")));
    if stream.state().is_some() {
        let under = SecondOrder::of_stream(stream)?.map(|own| format!(", {own}"));
        document.second_order = Some(format!("second order{}", under.unwrap_or_default()));
    }
    let fingerprint =
        stream.fingerprint().map(String::from).or_else(|| model.as_ref().map(Model::fingerprint));
    fingerprint.into_iter().for_each(|own| document.fact("Model's fingerprint", own));
    Ok(())
}

pub fn add<'a>(document: &mut Document<'a>, stream: &'a Stream, picker: &mut Picker) -> Result<()> {
    let subject = Subject::of(stream, Model::if_in(stream)?)?.map(Rc::new);
    let model = subject.as_ref().and_then(|subject| subject.model.as_ref());
    if model.is_none() && KINDS.iter().any(|kind| stream.has(kind)) {
        document.omit(
            "The structure, its loads and its displacements, for there is no `model` record: \
             `--only` leaves it behind."
                .into(),
        );
    }
    if document.is_full && (stream.has("stiffness") || stream.has("flexibility")) {
        document.omit("The matrices, which `stiffness --format csv` writes.".into());
    }
    let Some(subject) = subject else { return Ok(()) };
    let members = subject.outline.deck.paths.iter().flat_map(|path| &path.members);
    picker.set_deck(members.map(|member| &member.id));
    let units = subject.outline.units;
    document.fact("Units", format!("{} and {}", units.length(), units.force()));
    // Without one of these, it is not known whether this is a frame or a grid.
    if ["model", "forces", "influence", "envelopes"].iter().any(|kind| stream.has(kind)) {
        document.fact("Signs", subject.outline.projection.signs.to_owned());
    }
    basis::add(document, stream, units)?;
    let decisive = ratings::add(document, stream, &subject, picker)?;
    // A rating's sheet keeps to what bears on its verdict.
    let focus = decisive
        .first()
        .filter(|_| !document.is_full && !picker.picks_any())
        .map(|own| &own.rating);
    model::add(document, stream, &subject, picker);
    modes::add(document, stream, &subject)?;
    cases::add(document, stream, &subject, focus, picker)?;
    let lines = influence::add(document, stream, &subject, picker)?;
    let lives = envelopes::add(document, stream, &subject, (&lines, focus), picker)?;
    traces::add(document, stream, units, picker)?;
    factored::add(document, stream, &subject, focus, picker)?;
    document
        .findings
        .extend(document.second_order.iter().map(|own| format!("All results are of the {own}.")));
    for (index, own) in decisive.iter().enumerate() {
        // A legal load that passes decides nothing.
        if index > 0 && own.rating.rf >= 1.0 && !document.is_full {
            continue;
        }
        worked::add(document, stream, units, own)?;
        (index == 0 || document.is_full).then(|| lives.add_placement(document, &own.rating));
    }
    Ok(())
}
