//! A deck, ready for any live load.

use std::borrow::Cow;

use anyhow::{Result, ensure};
use spandrel_frame::{Interval, Place};
use spandrel_search::line::Line;
use spandrel_search::train::Direction;
use spandrel_units::number::brief;

use super::record::Settings;
use super::role::Roles;
use crate::girder::GirderShares;
use crate::influence::{Influence, InfluenceLine};
use crate::plan::Plan;

pub struct Bridge<'a> {
    pub(super) header: &'a Influence,
    pub(super) settings: &'a Settings,
    pub(super) directions: Vec<Direction>,
    pub(super) roles: Roles<'a>,
    pub(super) plan: Plan,
    /// Without them, the deck takes whole lanes.
    pub(super) girder: Option<&'a GirderShares>,
    /// Without this, an envelope may lack its causes.
    pub tells_causes: bool,
    shortest_span: f64,
}

impl<'a> Bridge<'a> {
    pub fn new(header: &'a Influence, settings: &'a Settings) -> Result<Self> {
        let (deck, has_surface) = (&header.deck, header.structure.has_surface());
        deck.check()?;
        let mut plan = if has_surface { Plan::of(deck)? } else { Plan::line() };
        plan.limit(settings.range);
        ensure!(has_surface || deck.paths.len() == 1, "a frame's `deck` has one path");
        if let Some(Interval { start, end }) = settings.range {
            let at_kerbs =
                deck.roadway.iter().flat_map(|own| own.ends()).filter_map(|y| plan.length_at(y));
            let (length, range) = (
                at_kerbs.fold(deck.length(), f64::max),
                format!("the range {} to {}", brief(start), brief(end)),
            );
            ensure!(start < end, "{range} is empty");
            ensure!(
                start >= 0.0 && end <= length * (1.0 + 1e-9),
                "{range} leaves the deck, which runs from 0 to {}",
                brief(length)
            );
        }
        let [span, width] = ["span", "width"].map(|name| settings.parameters.get(name));
        ensure!(span.is_none_or(|own| own > 0.0), "`--set span` must be positive");
        ensure!(width.is_none_or(|own| own >= 0.0), "`--set width` may not be negative");
        ensure!(
            width.is_none() || !has_surface,
            "`--set width` is for a frame; a grid's width is that of its `roadway`"
        );
        ensure!(
            width.is_none() || settings.girder.is_none(),
            "`--girder` takes a share of one lane, and so does not go with `--set width`"
        );
        let spans =
            deck.paths.iter().flat_map(|path| path.spans.windows(2).map(|ends| ends[1] - ends[0]));
        Ok(Bridge {
            header,
            settings,
            directions: settings.direction.map_or(Direction::BOTH.to_vec(), |only| vec![only]),
            roles: Roles::new(header),
            plan,
            girder: None,
            tells_causes: true,
            shortest_span: spans.fold(f64::MAX, f64::min),
        })
    }

    pub fn of_girder(self, girder: Option<&'a GirderShares>) -> Self {
        Bridge { girder, ..self }
    }

    /// What formulas call `span`, for an effect at this place.
    pub(super) fn span(&self, place: &Place) -> f64 {
        let own = self.roles.step(place).map(|(path, step)| match place {
            Place::Section { .. } => path.span_of(step).length(),
            _ => path.shorter_span_at(path.nodes[step].position),
        });
        self.settings.parameters.get("span").or(own).unwrap_or(self.shortest_span)
    }

    /// The different ones among these places, rising. There is at least one.
    pub fn spans<'p>(&self, places: impl Iterator<Item = &'p Place>) -> Vec<f64> {
        let mut spans: Vec<f64> = places.map(|place| self.span(place)).collect();
        spans.extend(spans.is_empty().then_some(self.shortest_span));
        spans.sort_by(f64::total_cmp);
        spans.dedup();
        spans
    }

    /// The roadway. A frame has one only if it is given a width.
    pub(super) fn kerbs(&self) -> Option<Interval> {
        let given = self.settings.parameters.get("width").filter(|&own| own > 0.0);
        self.header.deck.roadway.or(given.map(|width| Interval::new(0.0, width)))
    }

    /// A line along each of the deck's carriers. On an even deck, they are zero outside the range of travel.
    pub(super) fn travelled<'b>(&self, line: &'b InfluenceLine) -> Cow<'b, [Line]> {
        match self.settings.range.filter(|_| self.plan.is_even()) {
            Some(range) => line.paths.iter().map(|path| path.clipped(range)).collect(),
            None if self.plan.has_floor_beams() => Cow::Borrowed(&line.floor_beams),
            None => Cow::Borrowed(&line.paths),
        }
    }
}
