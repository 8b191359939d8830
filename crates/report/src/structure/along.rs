//! A result charted along a track.

use std::collections::HashSet;

use spandrel_draw::{Anchor, Canvas, Chart, Limits, Point, Scale, bounds};
use spandrel_frame::Effect;
use spandrel_frame::model::station;

use super::{Field, Outline, Sample, Stage, Track};
use crate::text;

/// The most girders of a grid in one figure.
const MOST_TRACKS: usize = 8;
/// A member with fewer samples has a dot on each, to show how little is known between.
const FEW_SAMPLES: usize = 6;

/// A field as a track has it: each sample's `at` is a position, and its signs are the track's.
pub struct Series {
    /// The samples that lines may join.
    pub runs: Vec<Vec<Sample>>,
    pub dots: Vec<Sample>,
    /// The members whose signs were changed.
    pub reversed: Vec<String>,
}

impl Series {
    pub fn new(track: &Track, field: &Field, effect: Option<Effect>) -> Series {
        let mut series = Series { runs: Vec::new(), dots: Vec::new(), reversed: Vec::new() };
        for (trail, ends @ [from, to]) in track.carried(&field.trails) {
            let reverses = effect.is_some_and(|effect| track.reverses(effect, ends));
            let placed = |&Sample { at, values: [max, min], record }: &Sample| Sample {
                at: if at == 1.0 { to } else { from + at * (to - from) },
                values: if reverses { [-min, -max] } else { [max, min] },
                record,
            };
            let mut samples: Vec<Sample> = trail.samples.iter().map(placed).collect();
            (from > to).then(|| samples.reverse());
            series.reversed.extend(reverses.then(|| trail.member.to_string()));
            if samples.len() < FEW_SAMPLES || !trail.is_joined() {
                series.dots.extend(&samples);
            }
            match series.runs.last_mut() {
                _ if !trail.is_joined() => {}
                Some(run) if track.is_path() && run[run.len() - 1].at == samples[0].at => {
                    run.extend(samples)
                }
                _ => series.runs.push(samples),
            }
        }
        series
    }

    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.runs.iter().flatten().chain(&self.dots)
    }

    pub fn points(&self, side: usize) -> Vec<Point> {
        self.samples().map(|sample| [sample.at, sample.values[side]]).collect()
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.samples().flat_map(|sample| sample.values)
    }

    /// Draws one side's lines and dots, with no more than one dot to a pixel.
    pub fn plot(&self, canvas: &mut Canvas, chart: &Chart, side: usize, [line, dot]: [&str; 2]) {
        let point = |sample: &Sample| chart.view.at([sample.at, sample.values[side]]);
        canvas.lines(line, self.runs.iter().map(|run| run.iter().map(point).collect::<Vec<_>>()));
        let mut met = HashSet::new();
        for centre in
            self.dots.iter().map(point).filter(|own| met.insert(own.map(|at| (at / 2.0) as i64)))
        {
            canvas.circle(dot, centre, 2.4);
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, chart: &Chart, track: &Track, is_envelope: bool) {
        chart.divide(canvas, &track.spans);
        for run in self.runs.iter().filter(|_| self.runs.len() <= 200) {
            for side in 0..2 {
                let points: Vec<_> = run.iter().map(|own| [own.at, own.values[side]]).collect();
                chart.shade(canvas, &points, [side == 0, side == 1]);
            }
        }
        self.plot(canvas, chart, 0, ["max", "max-dot"]);
        is_envelope.then(|| self.plot(canvas, chart, 1, ["min", "min-dot"]));
        chart.peaks(canvas, &self.points(0), 1.0, &track.spans, text::number);
        chart.peaks(canvas, &self.points(1), -1.0, &track.spans, text::number);
        if !self.reversed.is_empty() {
            let members = text::listed(&self.reversed);
            canvas.note(format!(
                "Members drawn the other way ({members}) have their signs changed to match; tables keep their own."
            ));
        }
    }
}

/// A frame's elevation over a range of its deck, and the scale of deck positions under it.
pub fn elevation<'a>(
    canvas: &mut Canvas,
    outline: &'a Outline,
    window: Limits,
    headroom: f64,
) -> (Stage<'a>, Scale) {
    let path = &outline.deck.paths[0];
    let (start, sign) = (path.nodes[0].x, if path.runs_left_to_right() { 1.0 } else { -1.0 });
    let stage =
        Stage::strip(canvas, outline, bounds(window.map(|end| start + sign * end)), headroom);
    stage.structure(canvas);
    if window[1] - window[0] < 0.999 * path.length() {
        canvas.note("Only these spans of the deck are drawn.");
    }
    let scale = Scale::new(0.0, stage.view.x.at(start), sign * stage.view.x.factor);
    (stage, scale)
}

/// The axis under a track's chart: deck positions, or else the members' ids.
pub fn axis(canvas: &mut Canvas, chart: &Chart, outline: &Outline, track: &Track) {
    if track.is_path() {
        return chart.axis(canvas, &outline.length("deck position"));
    }
    let y = canvas.band(18.0) + 9.0;
    for (id, [from, to]) in track.members() {
        canvas.text("tick", [chart.view.x.at((from + to) / 2.0), y], Anchor::Middle, &text::id(id));
    }
    canvas.note(
        "The members are set side by side, each from its start to its end, and not to scale.",
    );
}

/// The tracks on which any of `fields` has values, with their names. If the deck has none, there is one
/// of the members end to end.
pub fn tracks(
    canvas: &mut Canvas,
    outline: &Outline,
    fields: &[&Field],
    rank: impl Fn(&Series) -> f64,
) -> Vec<(String, Track)> {
    let trails = || fields.iter().flat_map(|field| &field.trails);
    let mut used: Vec<usize> = (0..outline.tracks.len())
        .filter(|&path| trails().any(|trail| outline.tracks[path].ends(&trail.member).is_some()))
        .collect();
    if used.is_empty() {
        return vec![(String::new(), Track::end_to_end(trails().map(|trail| &trail.member)))];
    }
    if used.len() > MOST_TRACKS {
        canvas.note(format!(
            "Of {} girders, the {MOST_TRACKS} that matter most are drawn; --member picks others.",
            used.len()
        ));
        let rank = |&path: &usize| {
            let ranks =
                fields.iter().map(|field| rank(&Series::new(&outline.tracks[path], field, None)));
            (ranks.fold(f64::MIN, f64::max), path)
        };
        let mut ranked: Vec<_> = used.iter().map(rank).collect();
        ranked.sort_by(|one, other| other.0.total_cmp(&one.0));
        used = ranked.into_iter().take(MOST_TRACKS).map(|(_, path)| path).collect();
        used.sort_unstable();
    }
    let name = |path: usize| match outline.has_line_deck() {
        true => String::new(),
        false => format!(", {}", girder_name(outline, path)),
    };
    used.into_iter().map(|path| (name(path), outline.tracks[path].clone())).collect()
}

pub fn girder_name(outline: &Outline, path: usize) -> String {
    let (start, radius) = (&outline.deck.paths[path].nodes[0], outline.deck.radius);
    let offset = text::number(station(radius, [start.x, start.y], 0.0)[1]);
    let place = radius.map_or(format!("y = {offset}"), |_| format!("offset {offset}, unrolled"));
    format!("girder {}, from node {} at {place}", path + 1, text::id(&start.id))
}

/// A chart of `values` over a `window`: under the deck's elevation at the first height, or else alone.
pub fn chart(
    canvas: &mut Canvas,
    outline: &Outline,
    track: &Track,
    (window, values): (Limits, Limits),
    [under, alone]: [f64; 2],
    title: &str,
) -> Chart {
    if !(track.is_path() && outline.has_line_deck()) {
        return Chart::new(canvas, window, values, alone, title);
    }
    let (_, scale) = elevation(canvas, outline, window, 8.0);
    Chart::under(canvas, (scale, window), values, under, title)
}

/// A chart for each track, all to one scale, under the elevation if it is a frame's deck.
pub fn draw(canvas: &mut Canvas, outline: &Outline, field: &Field, effect: Effect) {
    let tracks =
        tracks(canvas, outline, &[field], |own| own.values().map(f64::abs).fold(0.0, f64::max));
    let series: Vec<_> =
        tracks.iter().map(|(_, track)| Series::new(track, field, Some(effect))).collect();
    let values = bounds(series.iter().flat_map(Series::values));
    let windows = tracks
        .iter()
        .zip(&series)
        .map(|((_, track), own)| track.window(own.samples().map(|own| own.at)));
    let window = bounds(windows.flatten());
    let height = if tracks.len() > 2 { 76.0 } else { 170.0 };
    for (index, ((name, track), own)) in tracks.iter().zip(&series).enumerate() {
        let title = effect.heading(outline.units) + name;
        let chart = chart(canvas, outline, track, (window, values), [height; 2], &title);
        own.draw(canvas, &chart, track, field.is_envelope());
        (index + 1 == tracks.len()).then(|| axis(canvas, &chart, outline, track));
    }
    if field.is_envelope() {
        canvas.legend(&[("max", "greatest"), ("min", "least")]);
    }
    if values == [0.0; 2] {
        canvas.note("It is zero throughout.");
    }
}
