//! Live loads in plan, in their lanes.

use spandrel_draw::{Canvas, Label, Limits, Point, UP, Window, bounds, rectangle, step};
use spandrel_frame::model::in_plan;
use spandrel_frame::{Interval, Place};
use spandrel_traffic::deck::Deck;
use spandrel_traffic::envelope::{LoadSummary, Placement};
use spandrel_traffic::live::Wheels;
use spandrel_units::Stress;

use crate::structure::{Outline, Stage};
use crate::text::{self, number};

const MARGIN: f64 = 26.0;
const MOST_WHEELS: usize = 64;

/// The straight pieces in which a whole curved deck's edge is drawn.
const CHORDS: f64 = 60.0;

/// The point at a position along the line or circle at `y`, and `aside` from it along the radius.
fn point(outline: &Outline, position: f64, y: f64, aside: f64) -> Point {
    let station = outline.plan.as_ref().map_or(position, |plan| plan.station(y, position));
    in_plan(outline.deck.radius, [station, y + aside])
}

/// The deck's, at an offset.
fn length(outline: &Outline, y: f64) -> f64 {
    outline.plan.as_ref().and_then(|plan| plan.length_at(y)).unwrap_or(outline.deck.length())
}

/// The line at `y`, between two shares of its length.
fn edge(outline: &Outline, [from, to]: Limits, y: f64) -> impl DoubleEndedIterator<Item = Point> {
    let chords = outline.deck.radius.map_or(1.0, |_| (CHORDS * (to - from).abs()).ceil().max(1.0));
    let share = move |step: u32| from + (to - from) * f64::from(step) / chords;
    (0..=chords as u32).map(move |step| point(outline, share(step) * length(outline, y), y, 0.0))
}

/// A window that holds the kerbs too.
pub fn with_kerbs(outline: &Outline, [x, y]: Window) -> Window {
    let kerbs = edges(&outline.deck)
        .filter(|_| outline.plan.is_some())
        .flat_map(|y| edge(outline, [0.0, 1.0], y));
    let corners: Vec<Point> = kerbs.chain([[x[0], y[0]], [x[1], y[1]]]).collect();
    [0, 1].map(|axis| bounds(corners.iter().map(|corner| corner[axis])))
}

/// The y of every kerb, footway's edge and track.
fn edges(deck: &Deck) -> impl Iterator<Item = f64> {
    deck.roadway
        .iter()
        .chain(&deck.footways)
        .flat_map(|own| own.ends())
        .chain(deck.tracks.iter().copied())
}

pub fn kerbs(canvas: &mut Canvas, stage: &Stage) {
    let (outline, deck) = (stage.outline, &stage.outline.deck);
    if outline.plan.is_none() {
        return;
    }
    let line = |y| edge(outline, [0.0, 1.0], y).map(|own| stage.at(own)).collect::<Vec<_>>();
    canvas.lines("limit", edges(deck).map(line));
    let names = [
        deck.roadway.map(|_| "the kerbs"),
        deck.footways.first().map(|_| "the footways' edges"),
        deck.tracks.first().map(|_| "the tracks' centre lines"),
    ];
    let names: Vec<_> = names.into_iter().flatten().collect();
    (!names.is_empty()).then(|| canvas.note(format!("Dashes are {}.", names.join(" and "))));
}

pub fn draw(
    canvas: &mut Canvas,
    outline: &Outline,
    place: &Place,
    load: &LoadSummary,
    lanes: &[Placement],
) {
    let stage = Stage::new(canvas, outline, with_kerbs(outline, outline.extent()), MARGIN);
    stage.axes(canvas, MARGIN - 6.0);
    lanes.iter().for_each(|lane| pressures(canvas, &stage, lane));
    stage.backdrop(canvas, "ghost");
    kerbs(canvas, &stage);
    for lane in lanes.iter().filter(|own| own.y.is_some()) {
        strip(canvas, &stage, lane, lane.strip.unwrap_or(load.strip));
        vehicle(
            canvas,
            &stage,
            lane,
            Wheels { gauge: load.gauge, count: load.wheels.unwrap_or(2) },
        );
        if let Some((own, wheels)) = lane.special.as_ref().zip(load.special) {
            vehicle(canvas, &stage, own, Wheels { gauge: wheels.gauge, count: wheels.wheels });
        }
    }
    if let Some(point) = stage.mark(canvas, place) {
        canvas.label(Label::needed(point, UP, text::place(place)).styled("remark"));
    }
    canvas.note(format!(
        "Dots bound each loaded strip. Axle and point loads are in {}, with any \
         impact and factors; an open wheel is dropped.",
        outline.units.force()
    ));
}

/// A band of the deck, cut to its length.
fn band(stage: &Stage, along: Limits, y: Interval) -> Vec<Point> {
    let shares = along.map(|own| (own / length(stage.outline, y.middle())).clamp(0.0, 1.0));
    let [near, far] = y.ends().map(|y| edge(stage.outline, shares, y));
    near.chain(far.rev()).map(|own| stage.at(own)).collect()
}

fn pressures(canvas: &mut Canvas, stage: &Stage, lane: &Placement) {
    let areas = || lane.areas.iter().filter(|own| own.pressure > 0.0);
    let bands =
        areas().flat_map(|own| own.loaded.iter().map(|length| band(stage, length.ends(), own.y)));
    canvas.polygons(if lane.y.is_some() { "pressure" } else { "remaining" }, bands);
    if let Some(area) = areas().next() {
        let (unit, name) =
            (stage.outline.units.label(Stress::DIMENSION), super::vehicle::name(lane));
        canvas.note(format!("Pressure, {name}: {} {unit}.", number(area.pressure)));
    }
}

fn strip(canvas: &mut Canvas, stage: &Stage, lane: &Placement, width: f64) {
    let (units, centre) = (stage.outline.units, lane.y.unwrap_or_default());
    let (y, whole) = (Interval::about(centre, width), length(stage.outline, centre));
    let at = |position: f64, y: f64| {
        stage.at(point(stage.outline, position / whole * length(stage.outline, y), y, 0.0))
    };
    canvas.polygon("bound", &band(stage, [0.0, whole], y));
    canvas.polygons(
        "lane",
        lane.loaded.iter().filter(|_| lane.lane != 0.0).map(|own| band(stage, own.ends(), y)),
    );
    canvas.lines("fails", lane.points.iter().map(|own| y.ends().map(|y| at(own.0, y))));
    let number_of = lane.number.map(|own| format!("lane {own}, ")).unwrap_or_default();
    let label = if lane.number.is_some() { Label::needed } else { Label::optional };
    canvas.label(
        label(at(whole, centre), [-1.0, 0.0], format!("{number_of}y = {}", number(centre)))
            .styled("remark"),
    );
    if lane.lane != 0.0 && !lane.loaded.is_empty() {
        let of = lane.number.map(|own| format!(" in lane {own}")).unwrap_or_default();
        canvas.note(format!(
            "Shading{of} is a lane load of {} {}/{}.",
            number(lane.lane),
            units.force(),
            units.length()
        ));
    }
}

fn vehicle(canvas: &mut Canvas, stage: &Stage, lane: &Placement, wheels: Wheels) {
    let (units, centre) = (stage.outline.units, lane.y.unwrap_or_default());
    // An axle is square to the road, whatever the skew.
    let wheel =
        |position: f64, offset: f64| stage.at(point(stage.outline, position, centre, offset));
    for patch in &lane.patches {
        canvas.polygon(
            "vehicle",
            &band(stage, [patch.0, patch.1], Interval::about(centre, wheels.gauge)),
        );
        canvas.note(format!(
            "A bar is a patch of {} {}/{}.",
            number(patch.2),
            units.force(),
            units.length()
        ));
    }
    let axles: Vec<_> = lane
        .axles
        .iter()
        .filter(|axle| stage.shows(point(stage.outline, axle.0, centre, 0.0)))
        .collect();
    canvas.lines(
        "thin",
        axles.iter().map(|axle| [-0.5, 0.5].map(|side| wheel(axle.0, side * wheels.gauge))),
    );
    for (class, is_dropped) in [("wheel", false), ("symbol", true)] {
        let own = axles.iter().filter(|axle| (axle.1 == 0.0) == is_dropped);
        let centres = own.flat_map(|axle| {
            wheels.offsets().take(MOST_WHEELS).map(|offset| wheel(axle.0, offset))
        });
        canvas.polygons(
            class,
            centres.map(|own| rectangle(step(own, [3.5, 2.0], -1.0), step(own, [3.5, 2.0], 1.0))),
        );
    }
    for own in axles.iter().copied().chain(&lane.points).filter(|own| own.1 != 0.0) {
        canvas.label(Label::optional(wheel(own.0, 0.0), [1.0, 0.0], text::digits(own.1, 3)));
    }
    if axles.len() < lane.axles.len() {
        canvas.note("Axles beyond the plan are not drawn.");
    }
}
