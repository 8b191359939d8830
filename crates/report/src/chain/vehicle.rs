//! A live load in elevation, where it stands. Lengths are to scale, and heights are not.

use std::ops::Range;

use spandrel_draw::{Canvas, Label, Limits, Point, Scale, UP, between, bounds, step};
use spandrel_traffic::envelope::{Placement, PointLoad};
use spandrel_units::{Dimension, Units};

use crate::structure::{Stage, on_path};
use crate::text::{self, number};

/// The room that it needs above the deck.
pub const HEIGHT: f64 = 66.0;
const LANE_HEIGHT: f64 = 7.0;
const PATCH_HEIGHT: f64 = 14.0;
/// The lanes of a frame that a drawing has room for.
pub const MOST_LANES: usize = 6;
/// Axles further apart than this, in metres, are drawn as those of two vehicles.
const LONGEST_GAP: f64 = 14.0;

/// The scale of deck positions, and the range of them that is drawn.
pub type Reach = (Scale, Limits);

/// Which part of the load it is, in a few words.
pub fn describe(lanes: &[Placement]) -> String {
    if lanes.is_empty() {
        return "a placement that is not recorded".to_owned();
    }
    let lanes: Vec<_> = lanes.iter().filter(|own| own.y.is_some() || lanes.len() == 1).collect();
    let all = lanes.iter().flat_map(|own| own.with_special());
    let mut names: Vec<_> = all.map(|lane| text::id(&lane.alternative)).collect();
    names.sort();
    names.dedup();
    match lanes.len() {
        0 => "the remaining area".to_owned(),
        1 => text::joined(names),
        count => format!("{count} lanes of {}", text::listed(names)),
    }
}

/// Such as `lane 2`.
pub fn name(lane: &Placement) -> String {
    lane.number.map_or_else(|| text::id(&lane.alternative), |number| format!("lane {number}"))
}

/// A frame may carry several. That of the special vehicle comes first, and then they go by number.
fn in_order(lanes: &[Placement]) -> Vec<&Placement> {
    let mut lanes: Vec<_> = lanes.iter().collect();
    lanes.sort_by_key(|own| (own.special.is_none(), own.y.is_none(), own.number));
    lanes
}

/// The positions of all that moves with its vehicles.
pub fn standing(lanes: &[Placement]) -> impl Iterator<Item = &PointLoad> + Clone {
    lanes
        .iter()
        .flat_map(Placement::with_special)
        .flat_map(|own| own.axles.iter().chain(&own.points))
}

/// Its first lane.
pub fn on_deck(canvas: &mut Canvas, stage: &Stage, reach: Reach, lanes: &[Placement]) {
    let level = |position| stage.at(on_path(&stage.outline.deck.paths[0], position))[1] - 1.5;
    for lane in in_order(lanes).into_iter().take(1) {
        draw(canvas, stage.outline.units, reach, lane, &level);
        (lanes.len() > 1).then(|| canvas.note(format!("On the deck is {}.", name(lane))));
    }
}

/// Its `wanted` lanes, each in a band of its own, on a level line with a tick at each of `spans`. Gives the first level.
pub fn on_lines(
    canvas: &mut Canvas,
    units: Units,
    (reach @ (scale, window), spans): (Reach, &[f64]),
    lanes: &[Placement],
    wanted: Range<usize>,
) -> Option<f64> {
    let mut first = None;
    for lane in in_order(lanes).into_iter().take(wanted.end).skip(wanted.start) {
        (lanes.len() > 1).then(|| canvas.caption("tick", &name(lane)));
        let height = if standing(std::slice::from_ref(lane)).next().is_some() {
            HEIGHT
        } else {
            HEIGHT / 2.0
        };
        let level = canvas.band(height + 8.0) + height;
        canvas.line("deck", &window.map(|end| [scale.at(end), level]));
        let inside = spans.iter().filter(|bound| (window[0]..=window[1]).contains(bound)).take(200);
        canvas
            .lines("thin", inside.map(|&bound| [level, level + 7.0].map(|y| [scale.at(bound), y])));
        draw(canvas, units, reach, lane, &|_| level - 1.5);
        first.get_or_insert(level);
    }
    (lanes.len() > wanted.end).then(|| canvas.note("Other lanes are loaded too."));
    first
}

fn draw(
    canvas: &mut Canvas,
    units: Units,
    (scale, [start, end]): Reach,
    lane: &Placement,
    level: &dyn Fn(f64) -> f64,
) {
    let slack = 1e-9 * (end - start);
    let is_seen = |load: &&PointLoad| (start - slack..=end + slack).contains(&load.0);
    for lane in lane.with_special() {
        let at = |position: f64, height: f64| [scale.at(position), level(position) - height];
        let lengths = lane.loaded.iter().map(|own| [own.start.max(start), own.end.min(end)]);
        let lengths: Vec<_> = lengths.filter(|[from, to]| from < to && lane.lane != 0.0).collect();
        let band = |[from, to]: Limits, top: f64| {
            let edge = |height| {
                (0..=8).map(move |index| at(from + (to - from) * f64::from(index) / 8.0, height))
            };
            edge(0.0).chain(edge(top).rev()).collect::<Vec<_>>()
        };
        canvas.polygons("lane", lengths.iter().map(|&own| band(own, LANE_HEIGHT)));
        let patches = lane.patches.iter().map(|own| ([own.0.max(start), own.1.min(end)], own.2));
        for (index, (own @ [from, to], load)) in
            patches.filter(|([from, to], _)| from < to).enumerate()
        {
            canvas.polygon("vehicle", &band(own, PATCH_HEIGHT));
            let text = format!("{} {}", number(load), units.label(Dimension::of(-1, 1)));
            let label = if index == 0 { Label::needed } else { Label::optional };
            canvas.label(label(at((from + to) / 2.0, PATCH_HEIGHT), UP, text).styled("remark"));
        }
        let clearance = |position: &f64| {
            let loads = lane.axles.iter().chain(&lane.points).map(|load| (load.0 - position).abs());
            loads.fold(end - start, f64::min)
        };
        let places = lengths
            .iter()
            .flat_map(|[from, to]| [0.15, 0.85, 0.5].map(|share| from + share * (to - from)));
        if let Some(place) = places.max_by(|one, other| clearance(one).total_cmp(&clearance(other)))
        {
            let text = format!("{} {}", number(lane.lane), units.label(Dimension::of(-1, 1)));
            canvas.label(Label::needed(at(place, LANE_HEIGHT), UP, text).styled("remark"));
        }
        let lift = if lengths.is_empty() { 0.0 } else { LANE_HEIGHT };
        let gap = LONGEST_GAP * Units::M_KN.factor_to(units, Dimension::LENGTH);
        let mut arrows = Vec::new();
        for axles in lane.axles.chunk_by(|one, next| (one.0 - next.0).abs() <= gap) {
            let seen: Vec<_> = axles.iter().filter(is_seen).collect();
            let wheels: Vec<Point> = seen.iter().map(|axle| at(axle.0, lift)).collect();
            let is_leading = seen.first().is_some_and(|first| first.0 == axles[0].0);
            let heading =
                lane.direction.map_or(1.0, |own| [1.0, -1.0][own as usize]) * scale.factor.signum();
            let metre = scale.factor.abs() * gap / LONGEST_GAP;
            let roof = truck(canvas, &wheels, heading, metre, is_leading);
            arrows.extend(
                seen.iter().zip(wheels).map(|(axle, wheel)| (step(wheel, UP, roof), 12.0, axle.1)),
            );
        }
        arrows.extend(
            lane.points.iter().filter(is_seen).map(|load| (at(load.0, lift), 30.0, load.1)),
        );
        arrows.retain(|(_, _, load)| *load != 0.0);
        canvas.arrows(
            &arrows
                .iter()
                .map(|&(tip, length, _)| [step(tip, UP, length), tip])
                .collect::<Vec<_>>(),
        );
        // Loads that run together on a long deck are left to the table.
        let is_crowded = arrows.len() > 2
            && arrows.windows(2).any(|pair| (pair[0].0[0] - pair[1].0[0]).abs() < 2.5);
        for &(tip, length, load) in arrows.iter().filter(|_| !is_crowded) {
            canvas.label(Label::optional(step(tip, UP, length), UP, text::digits(load, 3)));
        }
        if !arrows.is_empty() {
            canvas.note(format!("Loads are in {}, with any impact and factors.", units.force()));
        }
        if !lane.axles.iter().all(|axle| is_seen(&axle)) {
            canvas.note("Axles off the deck are not drawn.");
        }
        if lane.axles.iter().filter(is_seen).any(|axle| axle.1 == 0.0) {
            canvas.note("An axle without an arrow would relieve the effect, and is dropped.");
        }
    }
}

/// Wheels on the `ground`, from front to back, under a body. Gives the height of its roof.
fn truck(canvas: &mut Canvas, ground: &[Point], heading: f64, metre: f64, has_cab: bool) -> f64 {
    let (Some(&front), Some(&back)) = (ground.first(), ground.last()) else { return 0.0 };
    let gaps = ground.windows(2).map(|pair| (pair[1][0] - pair[0][0]).abs() / 2.0);
    let radius = bounds(gaps.chain([0.55 * metre]))[0].clamp(1.8, 4.5);
    let (overhang, roof) = (1.8 * radius, 5.5 * radius);
    let length = (front[0] - back[0]).abs() + 2.0 * overhang;
    let [nose, tail] =
        [step(front, [heading, 0.0], overhang), step(back, [heading, 0.0], -overhang)];
    let at = |(behind, height): (f64, f64)| step(between(nose, tail, behind / length), UP, height);
    let floor = 1.3 * radius;
    let cab = if has_cab && length > 10.0 * radius { 4.2 * radius } else { 0.0 };
    if cab > 0.0 {
        let (side, high) = (cab - 0.4 * radius, 0.9 * roof);
        canvas.polygon(
            "vehicle",
            &[(0.0, floor), (0.0, 0.6 * roof), (0.25 * cab, high), (side, high), (side, floor)]
                .map(at),
        );
        canvas.polygon(
            "symbol",
            &[
                (0.15 * cab, 0.6 * roof),
                (0.33 * cab, 0.81 * roof),
                (0.65 * cab, 0.81 * roof),
                (0.65 * cab, 0.6 * roof),
            ]
            .map(at),
        );
    }
    canvas
        .polygon("vehicle", &[(cab, floor), (cab, roof), (length, roof), (length, floor)].map(at));
    ground.iter().for_each(|&point| canvas.circle("wheel", step(point, UP, radius), radius));
    roof
}
