//! Envelopes and traces as tables.

use std::collections::BTreeMap;

use anyhow::Result;
use spandrel::{ByPlace, Tabular};
use spandrel_frame::{Effect, Place};
use spandrel_search::train::Direction;
use spandrel_search::{Extreme, Extremes};
use spandrel_stream::table::{Csv, Table, heading};
use spandrel_traffic::envelope::{Cause, Envelope, Envelopes, Placement, Trace};
use spandrel_traffic::girder::Region;
use spandrel_units::Units;
use spandrel_units::number::brief;

#[derive(Clone, Copy)]
pub struct EnvelopeTable<'a> {
    pub header: &'a Envelopes,
    pub has_distribution: bool,
    pub has_peaks: bool,
}

impl EnvelopeTable<'_> {
    fn is_of_girder(&self) -> bool {
        !self.header.regions.is_empty()
    }

    fn concurrent(&self) -> impl Iterator<Item = Effect> {
        let structure = self.header.structure;
        structure.section_forces().iter().chain(structure.joint_forces()).copied()
    }

    fn write_placement(&self, lanes: &[Placement], csv: &mut Csv) {
        let all = || lanes.iter().flat_map(Placement::with_special);
        match lanes {
            // Most of a fleet's rows, which are much quicker written as a plain list.
            [Placement { special: None, .. }] => self.write_lanes(|| lanes.iter(), csv),
            _ => self.write_lanes(all, csv),
        }
    }

    fn write_lanes<'a, L: Iterator<Item = &'a Placement>>(
        &self,
        all: impl Fn() -> L,
        csv: &mut Csv,
    ) {
        let words = |csv: &mut Csv, word: fn(&Placement) -> &str| {
            match (all().next(), all().nth(1)) {
                (Some(only), None) => csv.text(word(only)),
                _ => csv.text(&all().map(word).collect::<Vec<_>>().join(" | ")),
            };
        };
        words(csv, |lane| &lane.alternative);
        words(csv, |lane| lane.direction.map_or("", Direction::name));
        csv.lists(all().map(|lane| lane.axles.iter().map(|axle| axle.0)));
        csv.lists(all().map(|lane| lane.points.iter().map(|point| point.0)));
        csv.lists(all().map(|lane| lane.loaded.iter().flat_map(|own| own.ends())));
        if self.header.structure.has_surface() {
            csv.numbers(all().filter_map(|lane| lane.y));
        }
    }

    /// The greatest and least of each effect, with what causes it.
    fn governing(&self, envelopes: &[Envelope]) -> Table {
        let units = self.header.units;
        let mut worst: BTreeMap<(Effect, &str), (f64, &Place, &Cause)> = BTreeMap::new();
        for envelope in envelopes {
            for (extreme, value, cause) in
                envelope.extremes().into_iter().filter(|extreme| extreme.1 != 0.0)
            {
                let known = worst.entry((envelope.effect, extreme)).or_insert((
                    value,
                    &envelope.place,
                    cause,
                ));
                if value.abs() > known.0.abs() * (1.0 + 1e-9) {
                    *known = (value, &envelope.place, cause);
                }
            }
        }
        let title = format!("Live load {}: the worst of each effect", envelopes[0].live);
        let mut table = Table::new(
            title,
            ["effect", "", "value", "place", &heading("placement", units.length())],
        );
        for ((effect, extreme), (value, place, cause)) in worst {
            let placement = cause
                .lanes
                .iter()
                .flat_map(Placement::with_special)
                .map(describe)
                .collect::<Vec<_>>()
                .join("; ");
            table.row(
                [
                    effect.heading(units),
                    extreme.to_owned(),
                    brief(effect.readable(value, units)),
                    place.to_string(),
                    placement,
                ]
                .map(Into::into),
            );
        }
        table
    }
}

fn describe(lane: &Placement) -> String {
    let rounded = |position: f64| brief((position * 100.0).round() / 100.0);
    let list = |label: &str, items: Vec<String>| {
        (!items.is_empty()).then(|| format!("{label} {}", items.join(", ")))
    };
    let parts = [
        lane.number.map(|number| format!("in lane {number}")),
        lane.y.map(|y| format!("at y = {}", rounded(y))),
        lane.direction.map(|direction| direction.name().to_owned()),
        list("with axles at", lane.axles.iter().map(|axle| rounded(axle.0)).collect()),
        list(
            "with patches on",
            lane.patches
                .iter()
                .map(|own| format!("{}–{}", rounded(own.0), rounded(own.1)))
                .collect(),
        ),
        (!lane.areas.is_empty()).then(|| "with its pressure".to_owned()),
        list("with point loads at", lane.points.iter().map(|point| rounded(point.0)).collect()),
        list(
            "over",
            lane.loaded
                .iter()
                .map(|own| format!("{}–{}", rounded(own.start), rounded(own.end)))
                .collect(),
        ),
    ];
    [lane.alternative.to_string()]
        .into_iter()
        .chain(parts.into_iter().flatten())
        .collect::<Vec<_>>()
        .join(" ")
}

impl Tabular for EnvelopeTable<'_> {
    type Item = Envelope;

    fn columns(&self) -> Vec<String> {
        let both = |names: Vec<&str>| {
            ["max", "min"]
                .map(|extreme| {
                    names.iter().map(|name| format!("{extreme}_{name}")).collect::<Vec<_>>()
                })
                .concat()
        };
        let placement = ["alternative", "direction", "axles", "points", "loaded"]
            .into_iter()
            .chain(self.header.structure.has_surface().then_some("lanes"));
        let distribution =
            ["beam_max", "beam_min", "factor_max", "factor_min"].into_iter().filter(|name| {
                self.has_distribution || (self.is_of_girder() && name.starts_with("factor"))
            });
        let first = ["live"]
            .into_iter()
            .chain(Place::COLUMNS)
            .chain(["effect", "max", "min"])
            .map(String::from);
        first
            .chain(both(placement.collect()))
            .chain(both(self.concurrent().map(Effect::name).collect()))
            .chain(distribution.chain(self.has_peaks.then_some("peak")).map(String::from))
            .chain(both(vec!["patches"]))
            .collect()
    }

    fn rows(&self, envelope: &Envelope, csv: &mut Csv) {
        envelope
            .place
            .write(csv.text(&envelope.live))
            .text(envelope.effect.name())
            .number(envelope.max)
            .number(envelope.min);
        let causes = [&envelope.at_max, &envelope.at_min];
        for cause in causes {
            self.write_placement(&cause.lanes, csv);
        }
        for cause in causes {
            for effect in self.concurrent() {
                csv.optional(cause.concurrent.get(effect));
            }
        }
        if self.has_distribution {
            let values = envelope.distribution.as_ref().map(|own| {
                [Some(own.beam_max), Some(own.beam_min), own.factor_max, own.factor_min]
            });
            for value in values.unwrap_or_default() {
                csv.optional(value);
            }
        }
        if self.is_of_girder() {
            csv.optional(envelope.factor_max).optional(envelope.factor_min);
        }
        if self.has_peaks {
            csv.text(envelope.peak.map_or("", Extreme::name));
        }
        for cause in causes {
            let all = cause.lanes.iter().flat_map(Placement::with_special);
            csv.lists(all.map(|lane| lane.patches.iter().flat_map(|own| [own.0, own.1, own.2])));
        }
        csv.end_row();
    }

    fn text(&self, envelopes: &[Envelope]) -> Result<String> {
        let tables = |envelopes: &[Envelope]| {
            let [mut extremes, mut factors] = [(); 2].map(|()| ByPlace::new(self.header.units));
            for Envelope { place, effect, max, min, distribution, .. } in envelopes {
                extremes.extremes(place, *effect, Extremes { max: *max, min: *min });
                let given = distribution
                    .iter()
                    .flat_map(|own| [(0, "max", own.factor_max), (1, "min", own.factor_min)]);
                for (order, extreme, factor) in given {
                    factor.inspect(|&factor| {
                        factors.set(
                            place,
                            (*effect, order),
                            || format!("{effect} {extreme}"),
                            factor,
                        )
                    });
                }
            }
            let title = format!("Live load {}", envelopes[0].live);
            Ok([
                extremes.render(&title)?,
                factors.render(&format!("{title}, distribution factors"))?,
                self.governing(envelopes).render()?,
            ]
            .concat())
        };
        let factors = Region::table(&self.header.regions, self.header.units).render();
        [factors]
            .into_iter()
            .chain(envelopes.chunk_by(|one, other| one.live == other.live).map(tables))
            .collect()
    }
}

pub struct TraceTable(pub Units);

impl Tabular for TraceTable {
    type Item = Trace;

    fn columns(&self) -> Vec<String> {
        let last = ["effect", "position", "value", "extreme", "alternative", "direction"];
        ["live"].into_iter().chain(Place::COLUMNS).chain(last).map(String::from).collect()
    }

    fn rows(&self, trace: &Trace, csv: &mut Csv) {
        for (&position, &value) in trace.positions.iter().zip(&trace.values) {
            trace
                .place
                .write(csv.text(&trace.live))
                .text(trace.effect.name())
                .number(position)
                .number(value)
                .text(&trace.extreme);
            csv.text(trace.alternative.as_deref().unwrap_or_default())
                .text(trace.direction.map_or("", Direction::name))
                .end_row();
        }
    }

    fn text(&self, traces: &[Trace]) -> Result<String> {
        let table = |trace: &Trace| {
            let title = format!(
                "Live load {}: {} at {}, through its {}",
                trace.live, trace.effect, trace.place, trace.extreme
            );
            let mut table = Table::new(
                title,
                [heading("position", self.0.length()), trace.effect.heading(self.0)],
            );
            for (&position, &value) in trace.positions.iter().zip(&trace.values) {
                table.row([position.into(), trace.effect.readable(value, self.0).into()]);
            }
            table.render()
        };
        traces.iter().map(table).collect()
    }
}
