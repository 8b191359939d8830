//! Which diagrams an effect gets: a chart along the deck, ordinates on the members, or both.

use spandrel_draw::Canvas;
use spandrel_frame::Effect;

use super::subject::Subject;
use crate::structure::{Field, along, ordinates};

#[derive(Clone, Copy, PartialEq)]
pub enum Diagram {
    Deck,
    Members,
}

/// An effect in words.
pub fn noun(effect: Effect) -> String {
    match effect {
        Effect::N => "axial force N".into(),
        Effect::T => "torque T".into(),
        Effect::V => "shear V".into(),
        Effect::M => "moment M".into(),
        Effect::Vh => "lateral shear Vh".into(),
        Effect::Mh => "lateral moment Mh".into(),
        Effect::Deflection => "deflection".into(),
        Effect::TopStress => "stress f_top at the girder's top".into(),
        Effect::BottomStress => "stress f_bottom at the girder's bottom".into(),
        Effect::SlabStress => "stress f_slab at the slab's top".into(),
        Effect::BarStress => "stress f_bars in the slab's bars".into(),
        Effect::TotalM => "primary and secondary moment M_total".into(),
        primary if primary.is_on_request() => format!("tendons' {primary}"),
        reaction if reaction.is_force() => format!("reaction {reaction}"),
        displacement => format!("displacement {displacement}"),
    }
}

impl Diagram {
    /// Those that a field needs, each with the last word of its name. The first has none, and is the
    /// `preferred` one if there are two.
    pub fn all(
        subject: &Subject,
        field: &Field,
        preferred: Diagram,
    ) -> Vec<(Diagram, Option<&'static str>)> {
        let outline = &subject.outline;
        let on_deck = field.trails.iter().filter(|trail| outline.is_on_deck(&trail.member)).count();
        match (on_deck, field.trails.len() - on_deck, preferred) {
            (0, 0, _) => Vec::new(),
            (0, _, _) => vec![(Diagram::Members, None)],
            (_, 0, _) => vec![(Diagram::Deck, None)],
            (_, _, Diagram::Deck) => {
                vec![(Diagram::Deck, None), (Diagram::Members, Some("members"))]
            }
            (_, _, Diagram::Members) => {
                vec![(Diagram::Members, None), (Diagram::Deck, Some("deck"))]
            }
        }
    }

    /// Whether the page has room for an envelope's second drawing of an effect. A plan of many members
    /// has it for M alone.
    pub fn is_worth_a_second(subject: &Subject, effect: Effect) -> bool {
        effect == Effect::M
            || (effect.is_force() && !subject.outline.projection.is_plan)
            || effect == Effect::N
    }

    /// A canvas with its title, for the results of `source`.
    pub fn canvas(self, subject: &Subject, source: &str, effect: Effect) -> Canvas {
        let unit = effect.unit(subject.outline.units);
        let place = if self == Diagram::Deck { "along the deck" } else { "on the members" };
        let mut canvas = Canvas::new(format!("{source}: {} ({unit}) {place}", noun(effect)));
        let on_members =
            subject.outline.projection.moment_note.filter(|_| self == Diagram::Members);
        match effect.counterpart() {
            _ if effect.is_stress() => canvas
                .note("Tension is positive. The top is a frame's local +y face, and otherwise the local +z."),
            Effect::M if on_members.is_some() => {
                canvas.note(on_members.filter(|_| subject.model.is_some()).unwrap_or(
                    "Positive M stretches the local -y face, or in a grid the underside.",
                ))
            }
            Effect::M => canvas.note("Sagging is positive."),
            Effect::N => canvas.note("Tension is positive."),
            Effect::V => canvas.note("V is dM/dx."),
            Effect::Vh => canvas.note("Vh is dMh/dx."),
            Effect::Mh => canvas.note("Positive Mh stretches the local -y face."),
            Effect::T => canvas.note("Positive T points out of the cut face."),
            _ => canvas.note("Upward is positive."),
        }
        canvas
    }

    pub fn draw(self, subject: &Subject, source: &str, effect: Effect, field: &Field) -> Canvas {
        let (mut canvas, outline) = (self.canvas(subject, source, effect), &subject.outline);
        match self {
            Diagram::Deck => along::draw(&mut canvas, outline, field, effect),
            Diagram::Members if subject.model.is_some() => {
                ordinates::draw(&mut canvas, outline, field, effect.dimension().force == 0)
            }
            Diagram::Members => {
                let mut rest = field.clone();
                rest.trails.retain(|trail| !outline.is_on_deck(&trail.member));
                along::draw(&mut canvas, outline, &rest, effect);
            }
        }
        canvas
    }
}
