//! The structure that a stream's results are of.

use anyhow::{Context, Result, ensure};
use spandrel_frame::results::Forces;
use spandrel_frame::{Model, Place, Structure};
use spandrel_modes::Modes;
use spandrel_rating::{Combinations, Ratings};
use spandrel_stream::records::Stream;
use spandrel_traffic::deck::Deck;
use spandrel_traffic::envelope::{Envelopes, Traces};
use spandrel_traffic::influence::Influence;
use spandrel_units::Units;

use crate::structure::{Fields, Outline};

/// The structure that the results are of, as far as the stream tells it.
pub struct Subject {
    pub model: Option<Model>,
    pub outline: Outline,
}

/// What a header says of its structure.
type Described = (Units, Option<Structure>, Option<Deck>);

fn descriptions(stream: &Stream) -> Result<Vec<Described>> {
    let mut all = Vec::new();
    for Influence { units, structure, deck, .. } in stream.all()? {
        all.push((units, Some(structure), Some(deck)));
    }
    for Envelopes { units, structure, deck, .. } in stream.all()? {
        all.push((units, Some(structure), Some(deck)));
    }
    all.extend(stream.all::<Forces>()?.iter().map(|own| (own.units, Some(own.structure), None)));
    all.extend(stream.all::<Modes>()?.iter().map(|own| (own.units, Some(own.structure), None)));
    all.extend(stream.all::<Traces>()?.iter().map(|own| (own.units, None, None)));
    all.extend(stream.all::<Combinations>()?.iter().map(|own| (own.units, None, None)));
    all.extend(stream.all::<Ratings>()?.iter().map(|own| (own.units, None, None)));
    Ok(all)
}

impl Subject {
    pub fn of(stream: &Stream, model: Option<Model>) -> Result<Option<Subject>> {
        let described = descriptions(stream)?;
        let outline = match (&model, described.first().cloned()) {
            (Some(model), _) => Outline::of_model(model.last()),
            (None, Some((units, structure, deck))) => {
                Outline::of_deck(structure.unwrap_or_default(), units, deck.unwrap_or_default())
                    .with_context(|| stream.name())?
            }
            (None, None) => return Ok(None),
        };
        for (units, structure, deck) in &described {
            deck.iter().try_for_each(Deck::check).with_context(|| stream.name())?;
            ensure!(
                *units == outline.units
                    && structure.is_none_or(|own| own == outline.structure)
                    && deck.as_ref().is_none_or(|own| own.is_same(&outline.deck))
                    && (!outline.has_line_deck() || outline.deck.paths.len() <= 1),
                "{}: records of two models are mixed: their units, types or decks differ",
                stream.name()
            );
        }
        Ok(Some(Subject { model, outline }))
    }

    /// Refuses results on a member or node that the model lacks.
    pub fn check(&self, fields: &Fields) -> Result<()> {
        for field in fields.by_effect.values().filter(|_| self.model.is_some()) {
            for member in field.trails.iter().map(|trail| &trail.member) {
                ensure!(
                    self.outline.member(member).is_some(),
                    "the model has no member `{member}`"
                );
            }
            for (place, _) in &field.spots {
                let (noun, id) = (
                    if matches!(place, Place::Link { .. }) { "link" } else { "node" },
                    place.key().0,
                );
                ensure!(self.outline.locate(place).is_ok(), "the model has no {noun} `{id}`");
            }
        }
        Ok(())
    }

    /// Drops what is only rounding error beside `force` or the largest results, and puts the rest in the units that people read.
    pub fn make_readable(&self, fields: &mut Fields, force: f64) {
        fields.drop_noise(force, self.size());
        for (effect, field) in &mut fields.by_effect {
            field.change(|value| effect.readable(value, self.outline.units));
        }
    }

    /// The length that makes moments comparable to forces.
    pub fn size(&self) -> f64 {
        let [width, height] =
            self.outline.in_full_view().extent().map(|[least, most]| most - least);
        width.hypot(height)
    }
}
