//! Frequencies and buckling factors, and their shapes.

use std::rc::Rc;

use anyhow::{Context, Result};
use spandrel_draw::Canvas;
use spandrel_frame::Model;
use spandrel_frame::values::PerFreedom;
use spandrel_modes::{Mode, Modes};
use spandrel_stream::records::Stream;

use super::subject::Subject;
use crate::document::{Document, Part};
use crate::structure::Projection;
use crate::structure::shape::{self, Bent};
use crate::text::number;

/// Of each set's shapes, so many are on the page without `--full`.
const SHOWN: usize = 4;

pub fn add<'a>(
    document: &mut Document<'a>,
    stream: &'a Stream,
    subject: &Rc<Subject>,
) -> Result<()> {
    for set in stream.sets::<Modes>()? {
        let (modes, header) = (set.items().collect::<Result<Vec<_>>>()?, &set.header);
        document.governing.push(header.table(&modes));
        document.open(Part::Results, header.title());
        document.text(match header.weight {
            Some(weight) => format!(
                "The mass is that of a weight of {} {}. Rotary inertia and damping are left out. Each shape is scaled to a largest translation of 1.",
                number(weight),
                header.units.force()
            ),
            None => "These are elastic factors of the structure as drawn. Lateral-torsional buckling, imperfections and yield are left out."
                .to_owned(),
        });
        for (index, mode) in modes
            .into_iter()
            .enumerate()
            .filter(|own| subject.model.is_some() && !own.1.members.is_empty())
        {
            let is_shown = document.is_full || index < SHOWN;
            (!is_shown).then(|| document.omit_details());
            let (word, title) = match mode.frequency {
                Some(frequency) => (
                    "vibration",
                    format!("Mode {} of vibration: {} Hz", mode.mode, number(frequency)),
                ),
                None => (
                    "buckling",
                    format!(
                        "Mode {} of buckling: a factor of {}",
                        mode.mode,
                        number(mode.factor.unwrap_or_default())
                    ),
                ),
            };
            let (subject, place) = (Rc::clone(subject), set.place(index));
            document.figure(&[word, &mode.mode.to_string()], is_shown, move || {
                let (mut canvas, model) = (
                    Canvas::new(title.clone()),
                    subject.model.as_ref().context("it has no model")?,
                );
                shape::draw_mode(
                    &mut canvas,
                    &subject.outline,
                    bent(model, &mode).with_context(|| place.clone())?,
                );
                Ok(canvas)
            });
        }
    }
    Ok(())
}

fn bent(model: &Model, mode: &Mode) -> Result<Vec<Bent>> {
    let (members, projection) = (model.member_index()?, Projection::of(model.structure));
    let mut all = Vec::new();
    for own in &mode.members {
        let point = |(station, &at): (usize, &f64)| {
            let value = |freedom| {
                own.effects
                    .get(freedom)
                    .and_then(|values| values.get(station))
                    .copied()
                    .unwrap_or(0.0)
            };
            (
                at,
                projection
                    .vector(&PerFreedom::from_iter(model.structure.freedoms().iter().map(value))),
            )
        };
        all.push((members.find(&own.member)?, own.at.iter().enumerate().map(point).collect()));
    }
    Ok(all)
}
