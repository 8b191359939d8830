//! A case's loads, in global axes, as arrows on the structure.

mod table;
pub mod tendons;

use std::collections::HashSet;

use spandrel_draw::{Canvas, DOWN, Label, Point, UP, distance, merged, step, towards, turned};
use spandrel_frame::axes::Vector;
use spandrel_frame::loads::{AtNode, LoadCase};
use spandrel_frame::member::{Element, Part, SpanLoad};
use spandrel_frame::values::{Parts, PerFreedom, dot, polynomial};
use spandrel_frame::{Effect, Interval, Model};
use spandrel_units::Dimension;

use crate::structure::{Outline, Projection, Stage};
use crate::text::{digits, joined, number};

pub use table::table;

const MARGIN: f64 = 58.0;
/// The pixels of the greatest load per length, and of any point load.
const REACH: f64 = 24.0;
const ARROW: f64 = 40.0;
const ARROW_PITCH: f64 = 16.0;
const MOST_MEMBERS: usize = 20_000;
const PER_LENGTH: Dimension = Dimension::of(-1, 1);

/// A force on a member as its parts to the right, upward and away.
fn global(element: &Element, parts: Parts) -> Vector {
    let own = Projection::of(element.structure).vector(&element.parts_to_global(parts));
    own.map(|part| if part.abs() < 1e-12 * size(own) { 0.0 } else { part })
}

fn size(vector: Vector) -> f64 {
    dot(&vector, &vector).sqrt()
}

/// A load's force, or its force per length at a share `u` of its extent.
fn force_of(load: &SpanLoad, u: f64) -> Option<Parts> {
    match load {
        SpanLoad::Point { along, across, .. } => {
            Some(Parts { along: *along, across: *across, lateral: 0.0 })
        }
        SpanLoad::Distributed { along, across, .. } => {
            Some(Parts { along: polynomial(along, u), across: polynomial(across, u), lateral: 0.0 })
        }
        SpanLoad::Lateral(own) => {
            Some(Parts { lateral: force_of(own, u)?.across, ..Parts::default() })
        }
        _ => None,
    }
}

/// A load's couple, as the moments that it would put on a node.
fn couple_of(element: &Element, load: &SpanLoad) -> PerFreedom {
    element.to_global(&match (load, load.lateral()) {
        (&SpanLoad::Moment { moment, .. }, _) => [0.0, 0.0, moment, 0.0, 0.0, 0.0],
        (_, Some(&SpanLoad::Point { along, .. })) => [0.0, 0.0, 0.0, along, 0.0, 0.0],
        (_, Some(&SpanLoad::Moment { moment, .. })) => [0.0, 0.0, 0.0, 0.0, 0.0, moment],
        _ => [0.0; 6],
    })
}

/// The sum of a member's distributed loads, between each pair of places where one starts or stops: at
/// even steps, the fraction and the load.
fn spread(element: &Element, loads: &[SpanLoad]) -> Vec<Vec<(f64, Vector)>> {
    let distributed = || {
        loads
            .iter()
            .filter(|load| matches!(load.lateral().unwrap_or(load), SpanLoad::Distributed { .. }))
    };
    let mut breaks: Vec<f64> =
        distributed().filter_map(SpanLoad::extent).flat_map(Interval::ends).collect();
    breaks.sort_by(f64::total_cmp);
    breaks.dedup();
    let piece = |pair: &[f64]| {
        let sample = |index: u8| {
            let x = pair[0] + (pair[1] - pair[0]) * f64::from(index) / 8.0;
            let here = |load: &SpanLoad| {
                let own = load.extent().filter(|own| own.start <= pair[0] && pair[1] <= own.end)?;
                force_of(load, (x - own.start) / own.length())
            };
            (
                x / element.length,
                global(element, distributed().filter_map(here).fold(Parts::default(), Parts::plus)),
            )
        };
        (0..=8).map(sample).collect::<Vec<_>>()
    };
    breaks.windows(2).map(piece).filter(|piece| piece.iter().any(|own| own.1 != [0.0; 3])).collect()
}

pub fn draw(canvas: &mut Canvas, outline: &Outline, model: &Model, case: &LoadCase) {
    let stage = Stage::for_results(canvas, outline, MARGIN);
    stage.axes(canvas, MARGIN - 6.0);
    stage.backdrop(canvas, "member");
    let members = &case.members[..case.members.len().min(MOST_MEMBERS)];
    if case.members.len().max(case.joints.len()) > MOST_MEMBERS {
        canvas.note(format!("Only the first {MOST_MEMBERS} loaded members and joints are drawn."));
    }
    let pieces = members.iter().flat_map(|own| {
        spread(&model.element(own.member), &own.loads).into_iter().map(|piece| (own.member, piece))
    });
    distributed(canvas, &stage, &pieces.collect::<Vec<_>>());
    let unit = |dimension| model.units.label(dimension);
    for (loaded, load) in
        members.iter().flat_map(|own| own.loads.iter().map(move |load| (own, load)))
    {
        let element = model.element(loaded.member);
        let at = |x: f64| stage.along(loaded.member, x / element.length);
        let mut remark = |text| canvas.label(Label::optional(at(element.length / 2.0), DOWN, text));
        match *load.lateral().unwrap_or(load) {
            SpanLoad::Moment { x, moment } if !model.structure.is_spatial() => {
                let is_reversed = outline.projection.is_plan && element.axes.0[0][0] < 0.0;
                couple(
                    canvas,
                    at(x),
                    if is_reversed { -moment } else { moment },
                    &unit(Dimension::MOMENT),
                )
            }
            SpanLoad::Point { x, .. } | SpanLoad::Moment { x, .. } => {
                force(
                    canvas,
                    at(x),
                    global(&element, force_of(load, 0.0).unwrap_or_default()),
                    &unit(Dimension::FORCE),
                );
                let moments =
                    spelled(model, model.structure.joint_forces(), &couple_of(&element, load));
                (!moments.is_empty())
                    .then(|| canvas.label(Label::optional(at(x), DOWN, moments).dotted()));
            }
            SpanLoad::Temperature { .. } => remark(heat(load, model)),
            SpanLoad::TemperatureProfile { .. } => remark("temperature profile".into()),
            SpanLoad::Strain { strain, part } => remark(strained(strain, part)),
            SpanLoad::Tendon(_) => canvas.note("Tendons are drawn in a figure of their own."),
            SpanLoad::FixedEnd { .. } => remark("fixed-end forces".into()),
            SpanLoad::Distributed { .. } | SpanLoad::Lateral(_) => {}
        }
    }
    for joint in case.joints.iter().take(MOST_MEMBERS) {
        let (point, parts) = (stage.node(joint.node), outline.projection.vector(&joint.values));
        for axis in 0..3 {
            force(
                canvas,
                point,
                std::array::from_fn(|own| if own == axis { parts[own] } else { 0.0 }),
                &unit(Dimension::FORCE),
            );
        }
        // A moment that does not turn within the page is written out.
        let (mut moments, names) = (joint.values, model.structure.joint_forces());
        if let Some(slot) = outline.projection.turn_in_page() {
            couple(canvas, point, std::mem::take(&mut moments[slot]), &unit(Dimension::MOMENT));
        }
        names
            .iter()
            .zip(&mut moments)
            .filter(|(name, _)| !name.is_moment())
            .for_each(|(_, force)| *force = 0.0);
        let moments = spelled(model, names, &moments);
        (!moments.is_empty()).then(|| canvas.label(Label::optional(point, DOWN, moments)));
    }
    for AtNode { node, values } in case.settlements.iter().take(MOST_MEMBERS) {
        canvas.circle("fails", stage.node(*node), 4.5);
        canvas.label(Label::optional(
            stage.node(*node),
            DOWN,
            spelled(model, model.structure.freedoms(), values),
        ));
    }
}

fn distributed(canvas: &mut Canvas, stage: &Stage, pieces: &[(usize, Vec<(f64, Vector)>)]) {
    let largest =
        pieces.iter().flat_map(|(_, piece)| piece).map(|own| size(own.1)).fold(0.0, f64::max);
    let (mut arrows, mut edges, mut said) = (Vec::new(), Vec::new(), Vec::new());
    for (member, piece) in pieces {
        let [from, to] = stage.ends(*member);
        let (side, middle) = (turned(towards(from, to)), piece[4]);
        // A load along its member would hide in it, and so is drawn beside it.
        let is_along = piece
            .iter()
            .map(|own| Projection::flattened(own.1))
            .all(|[x, y]| (x * side[0] - y * side[1]).abs() <= 0.2 * x.hypot(y));
        let arrow = |(at, load): (f64, Vector)| {
            let [x, y] = Projection::flattened(load);
            let tip = step(stage.along(*member, at), side, if is_along { 5.0 } else { 0.0 });
            let length = if is_along { 10.0 / x.hypot(y).max(1e-100) } else { REACH / largest };
            [step(tip, [-x, y], length), tip]
        };
        let length = distance(from, to) * (piece[8].0 - piece[0].0);
        let count = (length / ARROW_PITCH).round().max(1.0);
        for index in usize::from(is_along)..=count as usize {
            let place = 8.0 * index as f64 / count;
            let (before, share) = ((place as usize).min(7), place - (place as usize).min(7) as f64);
            let ((at, load), (next, next_load)) = (piece[before], piece[before + 1]);
            arrows.push(arrow((
                at + share * (next - at),
                std::array::from_fn(|own| load[own] + share * (next_load[own] - load[own])),
            )));
        }
        edges.extend(
            (!is_along).then(|| piece.iter().map(|&own| arrow(own)[0]).collect::<Vec<_>>()),
        );
        let is_even = piece.iter().all(|own| number(size(own.1)) == number(size(middle.1)));
        for own in if is_even { vec![middle] } else { vec![piece[0], piece[8]] } {
            let ([tail, tip], text) = (arrow(own), number(size(own.1)));
            // Among many members, each value is given once.
            if size(own.1) > 0.0 && (pieces.len() <= 24 || !said.contains(&text)) && said.len() < 60
            {
                canvas.label(
                    Label::optional(tail, if is_along { side } else { towards(tip, tail) }, &text)
                        .dotted(),
                );
                said.push(text);
            }
        }
    }
    canvas.lines("load", if stage.is_crowded() { merged(edges) } else { edges });
    // Short members share an arrow.
    let mut met = HashSet::new();
    let pitch = if stage.is_crowded() { ARROW_PITCH } else { 4.0 };
    arrows.retain(|[_, tip]| {
        met.insert(tip.map(|own| (own / pitch).round() as i64)) || pieces.len() <= 24
    });
    canvas.arrows(&arrows);
    if !pieces.is_empty() {
        let unit = stage.outline.units.label(PER_LENGTH);
        canvas.note(format!(
            "Distributed loads are summed, and are in {unit} of the member's own length."
        ));
    }
}

fn force(canvas: &mut Canvas, tip: Point, load: Vector, unit: &str) {
    let [x, y] = Projection::flattened(load);
    if x != 0.0 || y != 0.0 {
        let back = towards([x, -y], [0.0; 2]);
        canvas.arrows(&[[step(tip, back, ARROW), tip]]);
        let text = format!("{} {unit}", number(size(load)));
        canvas.label(Label::optional(step(tip, back, ARROW), back, text).styled("value"));
    }
}

fn couple(canvas: &mut Canvas, centre: Point, moment: f64, unit: &str) {
    if moment != 0.0 {
        canvas.turning_arrow(centre, moment > 0.0);
        let text = format!("{} {unit}", number(moment.abs()));
        canvas.label(Label::optional(step(centre, UP, 12.0), UP, text).styled("value"));
    }
}

fn heat(load: &SpanLoad, model: &Model) -> String {
    let SpanLoad::Temperature { change, gradient } = *load.lateral().unwrap_or(load) else {
        return String::new();
    };
    let key = load.lateral().map_or("gradient", |_| "gradient_h");
    let change = (change != 0.0).then(|| format!("change {}°", number(change)));
    let gradient =
        (gradient != 0.0).then(|| format!("{key} {}°/{}", number(gradient), model.units.length()));
    joined(change.into_iter().chain(gradient))
}

fn strained(strain: f64, part: Option<Part>) -> String {
    format!("strain {} of the {}", digits(strain, 5), part.map_or("section", Part::name))
}

/// Those of a node's values that are not zero.
fn spelled(model: &Model, names: &[Effect], values: &[f64]) -> String {
    let given = names.iter().zip(values.iter().copied()).filter(|(_, value)| *value != 0.0);
    joined(given.map(|(name, value)| {
        format!(
            "{name} = {} {}",
            digits(name.readable(value, model.units), 5),
            name.unit(model.units)
        )
    }))
}
