//! Envelopes of live loads, with the vehicles that govern them.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context, Result};
use spandrel_draw::{Canvas, Chart};
use spandrel_frame::Effect;
use spandrel_parallel as parallel;
use spandrel_rating::Rating;
use spandrel_stream::records::{Set, Stream};
use spandrel_traffic::envelope::{Envelope, Envelopes, LoadSummary};

use super::diagrams::{Diagram, noun};
use super::governing::Governing;
use super::influence::Lines;
use super::subject::Subject;
use super::{lanes, lines, placements, tables, vehicle};
use crate::choice::{By, Picker};
use crate::document::{Document, Part};
use crate::structure::along::{self, Series};
use crate::structure::{Field, Fields, on_path};
use crate::text;

const ROOM: usize = 4;
const SOURCE: &str = "envelope --format csv";
const SIDES: [&str; 2] = ["max", "min"];

/// The envelopes of a stream, counted through all its sets. Their placements are read when they are drawn.
struct Records<'a> {
    sets: Vec<Set<'a, Envelopes>>,
    addresses: Vec<(usize, usize)>,
}

impl Records<'_> {
    /// In the units that people read.
    fn get(&self, record: usize) -> Result<Envelope> {
        let (set, index) = self.addresses[record];
        let mut envelope = self.sets[set].get(index)?;
        let (effect, units) = (envelope.effect, self.sets[set].header.units);
        for value in [&mut envelope.max, &mut envelope.min] {
            *value = effect.readable(*value, units);
        }
        for forces in [&mut envelope.at_max.concurrent, &mut envelope.at_min.concurrent] {
            *forces = forces.iter().map(|(own, value)| (own, own.readable(value, units))).collect();
        }
        Ok(envelope)
    }
}

#[derive(Clone)]
struct Live<'a> {
    load: LoadSummary,
    records: Rc<Records<'a>>,
    lines: Rc<Lines<'a>>,
    subject: Rc<Subject>,
    is_shown: bool,
}

fn read<'a>(
    stream: &'a Stream,
    subject: &Subject,
) -> Result<(Records<'a>, Vec<(LoadSummary, Fields)>)> {
    let (sets, mut addresses) = (stream.sets::<Envelopes>()?, Vec::new());
    let (mut lives, mut positions) = (Vec::<(LoadSummary, Fields)>::new(), HashMap::new());
    for (position, set) in sets.iter().enumerate() {
        for load in &set.header.loads {
            positions.entry(load.name.clone()).or_insert_with(|| {
                lives.push((load.clone(), Fields::default()));
                lives.len() - 1
            });
        }
        let job = |index| Ok((index, set.get(index)?));
        parallel::for_each(
            "envelopes",
            set.len(),
            job,
            |(index, Envelope { live, place, effect, max, min, .. })| {
                let context = || format!("{}: live load `{live}`", set.place(index));
                let own = *positions
                    .get(&live)
                    .context("it is not among its header's `loads`")
                    .with_context(context)?;
                lives[own]
                    .1
                    .add(&place, effect, [max, min], addresses.len())
                    .with_context(context)?;
                addresses.push((position, index));
                Ok(())
            },
        )?;
    }
    for (_, fields) in &mut lives {
        subject.check(fields).with_context(|| stream.name())?;
        subject.make_readable(fields, 0.0);
    }
    Ok((Records { sets, addresses }, lives))
}

pub fn add<'a>(
    document: &mut Document<'a>,
    stream: &'a Stream,
    subject: &Rc<Subject>,
    (lines, focus): (&Rc<Lines<'a>>, Option<&Rating>),
    picker: &mut Picker,
) -> Result<Lives<'a>> {
    let (records, lives) = read(stream, subject)?;
    let (units, mut governing) = (subject.outline.units, Governing::default());
    lives
        .iter()
        .enumerate()
        .for_each(|(index, (_, fields))| governing.add(&subject.outline, index, fields));
    let names: Vec<_> = lives.iter().map(|(load, _)| &load.name).collect();
    governing.show(document, subject, "Live loads", |live, _, _| text::id(names[live]));
    let room =
        match focus {
            Some(rating) => picker
                .share_room(document, (By::Live, 1), &names, |live| *names[live] == rating.live),
            None => picker
                .share_room(document, (By::Live, ROOM), &names, |live| governing.includes(live)),
        };
    let mut all = Lives(Vec::new());
    let records = Rc::new(records);
    for ((load, fields), is_shown) in
        lives.into_iter().zip(room).filter_map(|(own, room)| Some((own, room?)))
    {
        let (records, lines, subject) = (Rc::clone(&records), Rc::clone(lines), Rc::clone(subject));
        let (live, fields) =
            (Live { load, records, lines, subject, is_shown }, fields.narrowed(picker));
        document.open(Part::Results, live.title());
        let (mut causes, group) = (Vec::new(), document.figures.len());
        for (&effect, field) in fields.in_order() {
            let stations = field.at_stations(picker);
            let bears =
                focus.is_none_or(|own| [Effect::M, Effect::V, own.effect].contains(&effect));
            // A rating's sheet draws the vehicle that governs with its working.
            let with_vehicles = (focus.is_none() || effect == Effect::M).then_some(&stations);
            Live { is_shown: is_shown && bears, ..live.clone() }.add_diagrams(
                document,
                effect,
                field,
                with_vehicles,
            );
            for (side, extreme) in stations
                .extremes()
                .into_iter()
                .flatten()
                .enumerate()
                .filter(|(_, own)| own.value != 0.0)
            {
                let (effect_matters, record) = (
                    effect == Effect::M
                        || effect.is_stress()
                        || picker.is_given(By::Effect)
                        || picker.is_given(By::Node),
                    extreme.record,
                );
                let words = ["placement", &live.load.name, effect.name(), SIDES[side]];
                live.add_placement(
                    document,
                    &words,
                    (record, side),
                    is_shown && effect_matters && focus.is_none(),
                );
                causes.extend(
                    is_shown.then(|| live.records.get(record)).transpose()?.map(|own| (own, side)),
                );
            }
            document.claim(group, effect);
        }
        if is_shown && focus.is_none() {
            document.detail(placements::table(&causes, units));
            document.table(placements::distribution(&causes, units));
            tables::add(document, &fields, units, SOURCE);
        }
        all.0.push((live, fields));
    }
    Ok(all)
}

/// The live loads that were picked.
pub struct Lives<'a>(Vec<(Live<'a>, Fields)>);

impl<'a> Lives<'a> {
    /// Draws where the load of a rating stands.
    pub fn add_placement(&self, document: &mut Document<'a>, rating: &Rating) {
        let Some((live, fields)) = self.0.iter().find(|(own, _)| own.load.name == rating.live)
        else {
            return;
        };
        let record = fields.by_effect.get(&rating.effect).and_then(|field| field.at(&rating.place));
        if let Some(sample) = record.filter(|_| rating.live_effect != 0.0) {
            let side = usize::from(rating.live_effect < 0.0);
            live.add_placement(document, &["worked", &rating.live], (sample.record, side), true);
        }
    }
}

impl<'a> Live<'a> {
    fn title(&self) -> String {
        format!("Live load {}", text::shorten(&self.load.name, 60))
    }

    fn add_diagrams(
        &self,
        document: &mut Document<'a>,
        effect: Effect,
        field: &Field,
        stations: Option<&Field>,
    ) {
        let field = Rc::new(field.clone());
        for (diagram, last) in Diagram::all(&self.subject, &field, Diagram::Deck) {
            let matters = last.is_none() || Diagram::is_worth_a_second(&self.subject, effect);
            let words: Vec<_> =
                ["envelope", &self.load.name, effect.name()].into_iter().chain(last).collect();
            let (live, own) = (self.clone(), Rc::clone(&field));
            let stations = (diagram == Diagram::Deck && self.subject.outline.has_line_deck())
                .then(|| stations.cloned())
                .flatten();
            document.figure(&words, self.is_shown && matters && field.size() > 0.0, move || {
                match &stations {
                    Some(stations) => live.with_vehicles(effect, &own, stations),
                    None => Ok(diagram.draw(&live.subject, &live.title(), effect, &own)),
                }
            });
        }
    }

    /// A frame's envelope along its deck: the load for the greatest above it, and for the least below.
    fn with_vehicles(&self, effect: Effect, field: &Field, stations: &Field) -> Result<Canvas> {
        let (outline, mut canvas) =
            (&self.subject.outline, Diagram::Deck.canvas(&self.subject, &self.title(), effect));
        let (track, mut causes) = (&outline.tracks[0], [None, None]);
        let (series, candidates) =
            (Series::new(track, field, Some(effect)), Series::new(track, stations, Some(effect)));
        for (side, sign) in [(0, 1.0), (1, -1.0)] {
            let further = |best: &f64, next: f64| sign * (next - best) > 1e-9 * best.abs();
            let peak = candidates.samples().reduce(|best, next| {
                if further(&best.values[side], next.values[side]) { next } else { best }
            });
            if let Some(peak) = peak.filter(|peak| peak.values[side] != 0.0) {
                let envelope = self.records.get(peak.record)?;
                // On a member whose signs are changed, the chart's greatest is the record's least.
                let own =
                    if envelope.extremes()[side].1 == peak.values[side] { side } else { 1 - side };
                let lanes = envelope.extremes()[own].2.lanes.clone();
                let caption = format!(
                    "{} {effect} = {} {}, at {} ({})",
                    ["Greatest", "Least"][side],
                    text::number(peak.values[side]),
                    effect.unit(outline.units),
                    text::place(&envelope.place),
                    vehicle::describe(&lanes)
                );
                causes[side] = Some((caption, peak.at, lanes));
            }
        }
        let standing = causes.iter().flatten().flat_map(|(_, _, lanes)| vehicle::standing(lanes));
        let window =
            track.window(series.samples().map(|own| own.at).chain(standing.map(|axle| axle.0)));
        causes[0].iter().for_each(|(caption, _, _)| canvas.caption("tick", caption));
        let (stage, scale) = along::elevation(
            &mut canvas,
            outline,
            window,
            causes[0].as_ref().map_or(8.0, |_| vehicle::HEIGHT - 8.0),
        );
        if let Some((_, position, lanes)) = &causes[0] {
            vehicle::on_deck(&mut canvas, &stage, (scale, window), lanes);
            canvas.circle("fails", stage.at(on_path(&outline.deck.paths[0], *position)), 4.5);
        }
        let chart = Chart::under(
            &mut canvas,
            (scale, window),
            series.values(),
            160.0,
            &effect.heading(outline.units),
        );
        series.draw(&mut canvas, &chart, track, true);
        along::axis(&mut canvas, &chart, outline, track);
        if let Some((caption, position, lanes)) = &causes[1] {
            canvas.band(4.0);
            canvas.caption("tick", caption);
            let level = vehicle::on_lines(
                &mut canvas,
                outline.units,
                ((scale, window), &track.spans),
                lanes,
                0..1,
            );
            level.inspect(|&level| canvas.circle("fails", [scale.at(*position), level], 4.5));
        }
        canvas.legend(&[("max", "greatest"), ("min", "least")]);
        causes.iter().flatten().for_each(|_| canvas.note("A ring marks the section."));
        Ok(canvas)
    }

    /// The load that gives one extreme: over its influence line on a frame, and in plan on a grid.
    fn add_placement(
        &self,
        document: &mut Document<'a>,
        words: &[&str],
        (record, side): (usize, usize),
        is_shown: bool,
    ) {
        let live = self.clone();
        document.figure(words, is_shown, move || {
            let (envelope, outline) = (live.records.get(record)?, &live.subject.outline);
            let ((_, value, cause), effect) = (envelope.extremes()[side], envelope.effect);
            let mut canvas = Canvas::new(format!(
                "{}: {} {}, {} {} at {} ({})",
                live.title(),
                ["greatest", "least"][side],
                noun(effect),
                text::number(value),
                effect.unit(outline.units),
                text::place(&envelope.place),
                vehicle::describe(&cause.lanes)
            ));
            match (outline.tracks.first(), live.lines.get(&envelope.place, effect)?) {
                (None, _) => canvas.note("There is no deck for it to stand on."),
                _ if !outline.has_line_deck() => {
                    lanes::draw(&mut canvas, outline, &envelope.place, &live.load, &cause.lanes)
                }
                (_, Some(line)) => lines::draw(&mut canvas, outline, &line, &cause.lanes),
                (Some(track), None) => {
                    let window = track.window(vehicle::standing(&cause.lanes).map(|load| load.0));
                    let (stage, scale) =
                        along::elevation(&mut canvas, outline, window, vehicle::HEIGHT);
                    vehicle::on_deck(&mut canvas, &stage, (scale, window), &cause.lanes);
                    stage.mark(&mut canvas, &envelope.place);
                    let reach = ((scale, window), &track.spans[..]);
                    vehicle::on_lines(
                        &mut canvas,
                        outline.units,
                        reach,
                        &cause.lanes,
                        1..vehicle::MOST_LANES,
                    );
                    canvas.x_axis(scale, window, &outline.length("deck position"));
                }
            }
            Ok(canvas)
        });
    }
}
