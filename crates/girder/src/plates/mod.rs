//! Cover plates: where they lie on a beam, and finding the lengths that are not given.

mod cutoff;
mod fit;

use anyhow::{Result, bail};
use spandrel_stream::number::brief;
use spandrel_stream::parallel;

use crate::bridge::{Bridge, Run};
use crate::design::{Beam, Extent, Place, Plate};
use crate::loaded::Loaded;
use crate::record::{Mode, PlateResults};
use crate::section::Section;

const MOST_ROUNDS: usize = 100;
/// Lengths have settled when no end moves by this share of the longest span.
const SETTLED: f64 = 1e-6;

/// A beam, and the positions of the ends of each of its plates that has been laid.
pub struct Plated<'a> {
    pub beam: &'a Beam,
    positions: Vec<Option<[f64; 2]>>,
}

impl<'a> Plated<'a> {
    pub fn new(beam: &'a Beam, plates: &[PlateResults]) -> Self {
        Plated { beam, positions: plates.iter().map(|plate| Some(plate.positions)).collect() }
    }

    pub fn plate_ends(&self) -> impl Iterator<Item = f64> {
        self.positions.iter().flatten().flatten().copied()
    }

    /// The steel on a run that no plate ends within.
    pub fn section(&self, bridge: &Bridge, span: usize, run: &Run) -> Section {
        let middle = bridge.position(span, run.middle());
        let plates = self.beam.plates.iter().zip(&self.positions);
        let present = plates
            .filter(|(_, ends)| ends.is_some_and(|[start, end]| start < middle && middle < end));
        Section::new(&self.beam.steel[run.piece], present.map(|(plate, _)| plate))
    }
}

/// Every plate's cut-offs and extent. Found plates stiffen the beam and so move their own cut-offs; the
/// search starts without them, and repeats until they stay put.
pub fn lay(bridge: &Bridge, beam: &Beam) -> Result<Vec<PlateResults>> {
    if beam.plates.is_empty() {
        return Ok(Vec::new());
    }
    let given = |plate: &Plate| Some(bridge.positions(plate.place, plate.extent?));
    let mut plated = Plated { beam, positions: beam.plates.iter().map(given).collect() };
    fit::check(bridge, &plated)?;
    let mut rounds = 0;
    let (plates, cutoffs, unsettled) = loop {
        let cutoffs = Loaded::with(bridge, &plated, |loaded| {
            parallel::map("plates", beam.plates.len(), |index| cutoff::find(loaded, index))
        })?;
        let plates: Vec<_> = cutoffs
            .iter()
            .enumerate()
            .map(|(index, cutoff)| laid(bridge, beam, index, cutoff.extent))
            .collect();
        let unsettled = Some(greatest_move(&plated, &plates)).filter(|(moved, _)| {
            bridge.mode == Mode::Exact && *moved >= SETTLED * bridge.longest_span()
        });
        (plated, rounds) = (Plated::new(beam, &plates), rounds + 1);
        if unsettled.is_none() || rounds == MOST_ROUNDS {
            break (plates, cutoffs, unsettled);
        }
    };
    // The faults of an earlier round may go away, so only the last one's count.
    for (index, cutoff) in cutoffs.iter().enumerate() {
        if let Some(span) = cutoff.missing_in {
            bail!(
                "`plates`: {} has no cut-off in span {}, where the hogging stress never falls to \
                 `pier_cutoff`; choose a heavier section",
                describe(beam, index),
                span + 1
            );
        }
    }
    if let Some((moved, index)) = unsettled {
        bail!(
            "`plates`: the lengths have not settled after {MOST_ROUNDS} rounds, and an end of {} \
             still moves by {} {}; give its extents",
            describe(beam, index),
            brief(moved),
            bridge.design.units.length()
        );
    }
    fit::check(bridge, &plated)?;
    Ok(plates)
}

fn laid(bridge: &Bridge, beam: &Beam, index: usize, cutoff: Extent) -> PlateResults {
    let Plate { place, width, thickness, extent: given } = beam.plates[index];
    let (Place::Support(number) | Place::Span(number)) = place;
    let extension = bridge.design.plate_extension;
    let extent = given.unwrap_or_else(|| match cutoff {
        Extent::Pier { left, right } => {
            Extent::Pier { left: left + extension, right: right + extension }
        }
        Extent::Span { start, end } => Extent::Span {
            start: (start - extension).max(0.0),
            end: (end + extension).min(bridge.spans[number - 1]),
        },
    });
    PlateResults {
        place,
        layer: under(beam, index).count() + 1,
        width,
        thickness,
        found: given.is_none(),
        cutoff,
        extent,
        positions: bridge.positions(place, extent),
    }
}

/// The farthest that an end has moved, and its plate. One laid for the first time has come from afar.
fn greatest_move(before: &Plated, after: &[PlateResults]) -> (f64, usize) {
    let moves = before.positions.iter().zip(after).map(|(old, new)| {
        let [start, end] = new.positions;
        old.map_or(f64::INFINITY, |old| (old[0] - start).abs().max((old[1] - end).abs()))
    });
    moves.zip(0..).fold((0.0, 0), |most, next| if next.0 > most.0 { next } else { most })
}

/// The layers between a plate and the rolled beam, innermost first.
fn under(beam: &Beam, index: usize) -> impl Iterator<Item = &Plate> {
    beam.plates[..index].iter().filter(move |plate| plate.place == beam.plates[index].place)
}

/// What a message calls a plate.
pub fn describe(beam: &Beam, index: usize) -> String {
    format!("layer {} at {}", under(beam, index).count() + 1, beam.plates[index].place)
}
