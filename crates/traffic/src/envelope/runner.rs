//! A live load on a deck, whose formulas may give each span a load of its own.

use anyhow::{Context, Result};
use spandrel_frame::Place;
use spandrel_units::number::brief;

use super::bridge::Bridge;
use super::record::{Envelope, LoadSummary};
use super::run::Run;
use crate::influence::InfluenceLine;
use crate::live::{Conditions, Definition, Impact, Impacts, Way};

/// For a girder under a load that has none of its own (MBE 6A.4.4.3).
const RATING_IMPACT: Impact = Impact::Fraction(0.33);
const NEAR_MISS: f64 = 0.02;

pub struct Runner<'a> {
    pub(super) bridge: &'a Bridge<'a>,
    pub definition: &'a Definition,
    conditions: Conditions,
    /// For each span, rising; or one for all.
    runs: Vec<(f64, Run<'a>)>,
}

impl<'a> Runner<'a> {
    /// `spans` are those of the places that it will be asked about.
    pub fn new(bridge: &'a Bridge<'a>, definition: &'a Definition, spans: &[f64]) -> Result<Self> {
        let settings = bridge.settings;
        let conditions = Conditions {
            units: bridge.header.units,
            span: spans[0],
            width: bridge
                .kerbs()
                .filter(|_| definition.way() != Way::Tracks)
                .map_or(0.0, |own| own.length()),
            factor: settings.factor.unwrap_or(1.0),
            impacts: Impacts {
                forced: settings.impact,
                default: settings.girder.map(|_| RATING_IMPACT),
            },
        };
        // A run is large, and each load of a fleet has one.
        let mut runs = Vec::with_capacity(1);
        for &span in spans {
            let (load, uses_span) = definition.resolve(Conditions { span, ..conditions })?;
            runs.push((span, Run::new(bridge, load)?));
            if !uses_span {
                break;
            }
        }
        Ok(Runner { bridge, definition, conditions, runs })
    }

    pub fn at(&self, place: &Place) -> &Run<'a> {
        let (last, earlier) = (self.runs.len() - 1, &self.runs[..self.runs.len() - 1]);
        let span = if last > 0 { self.bridge.span(place) } else { 0.0 };
        &self.runs[earlier.partition_point(|own| own.0 < span)].1
    }

    /// The envelope of each line. The lines of one place must stand together: their forces are each
    /// other's concurrent forces.
    pub fn envelopes(&self, lines: &[InfluenceLine]) -> Result<Vec<Envelope>> {
        let mut all = Vec::with_capacity(lines.len());
        for lines in
            lines.chunk_by(|one, other| std::ptr::eq(self.at(&one.place), self.at(&other.place)))
        {
            all.extend(
                self.at(&lines[0].place)
                    .envelopes(lines)
                    .with_context(|| self.definition.place())?,
            );
        }
        Ok(all)
    }

    pub fn summary(&self) -> LoadSummary {
        LoadSummary::of(self.definition, &Vec::from_iter(self.runs.iter().map(|own| &*own.1.load)))
    }

    /// Warnings of values that look like slips of unit.
    pub fn doubts(&self) -> Vec<String> {
        self.runs[0].1.load.doubts(self.conditions.units, self.conditions.impacts.forced.is_none())
    }

    /// Those that its file asks for.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for text in self.runs.iter().flat_map(|own| &own.1.load.warnings) {
            let warning = format!("live load `{}`: {text}", self.definition.name);
            warnings.extend((!warnings.contains(&warning)).then_some(warning));
        }
        warnings
    }

    /// A warning, if the roadway only just misses another lane, as a rounded or converted width may.
    pub fn doubt_of_width(&self) -> Option<String> {
        let (width, across) = (self.conditions.width, &self.runs[0].1.load.across);
        (width > 0.0 && across.on == Way::Roadway).then_some(())?;
        let conditions = Conditions { width: width / (1.0 - NEAR_MISS), ..self.conditions };
        let wider = self.definition.resolve(conditions).ok()?.0.across.lanes_in(conditions.width).0;
        let count = across.lanes_in(width).0;
        (wider > count).then(|| {
            format!(
                "the `roadway` is {} {} wide, within 2% of room for {wider} lanes, but is loaded with \
                 at most {count}; look at its kerbs",
                brief(width),
                conditions.units.length()
            )
        })
    }
}
