//! A deflected shape, magnified, over the structure at rest.

use spandrel_draw::{Canvas, Label, Scale, merged, step, towards};
use spandrel_frame::axes::Vector;
use spandrel_frame::values::dot;
use spandrel_units::Readable;

use super::{Outline, Projection, Stage};
use crate::text::{digits, number};

/// The most pixels of the largest displacement.
const REACH: f64 = 36.0;
const MARGIN: f64 = REACH + 16.0;
const MOST_MEMBERS: usize = 20_000;

/// A member, and at rising fractions of it the displacements to the right, upward and away.
pub type Bent = (usize, Vec<(f64, Vector)>);

pub fn draw(canvas: &mut Canvas, outline: &Outline, members: Vec<Bent>) {
    let readable = Readable::new(outline.units);
    let size = |value| format!("{} {}", number(readable.size(value)), readable.size_unit());
    if let Some(times) = magnified(canvas, outline, members, &size) {
        canvas.note(format!("Displacements are drawn {} times their size.", digits(times, 3)));
    }
}

/// For a shape that has no size of its own.
pub fn draw_mode(canvas: &mut Canvas, outline: &Outline, members: Vec<Bent>) {
    magnified(canvas, outline, members, &number);
}

/// Says by how much, if anything moves.
fn magnified(
    canvas: &mut Canvas,
    outline: &Outline,
    mut members: Vec<Bent>,
    written: &dyn Fn(f64) -> String,
) -> Option<f64> {
    let stage = Stage::for_results(canvas, outline, MARGIN);
    stage.axes(canvas, MARGIN - 2.0);
    stage.backdrop(canvas, "ghost");
    let size =
        |(_, points): &Bent| points.iter().map(|(_, own)| dot(own, own).sqrt()).fold(0.0, f64::max);
    members.sort_by(|one, other| size(other).total_cmp(&size(one)));
    let largest = members.first().map_or(0.0, size);
    if largest < 1e-100 {
        canvas.note("Nothing moves.");
        return None;
    }
    if members.len() > MOST_MEMBERS {
        canvas.note(format!(
            "Of {} members, the {MOST_MEMBERS} that move most are drawn.",
            members.len()
        ));
        members.truncate(MOST_MEMBERS);
    }
    members.sort_by_key(|&(member, _)| member);
    let most = REACH / largest / stage.view.x.factor;
    let times =
        Scale::new(0.0, 0.0, 1.0).ticks([0.0, most], most / 10.0).last().copied().unwrap_or(most);
    let moved = |member: usize, &(at, own): &(f64, Vector)| {
        let [x, y] = Projection::flattened(own);
        step(stage.along(member, at), [x, -y], times * stage.view.x.factor)
    };
    let line =
        |(member, points): &Bent| points.iter().map(|own| moved(*member, own)).collect::<Vec<_>>();
    match stage.is_crowded() {
        true => canvas.lines("above", merged(members.iter().map(line))),
        false => canvas.lines("max", members.iter().map(line)),
    }
    for (axis, sign) in [(1, -1.0), (1, 1.0), (0, 1.0), (0, -1.0), (2, 1.0), (2, -1.0)] {
        let all = members
            .iter()
            .flat_map(|(member, points)| points.iter().map(move |own| (*member, own)));
        let peak =
            all.max_by(|one, other| (sign * one.1.1[axis]).total_cmp(&(sign * other.1.1[axis])));
        if let Some((member, own)) = peak.filter(|(_, own)| sign * own.1[axis] > 0.03 * largest) {
            let (point, value) = (moved(member, own), written(own.1[axis]));
            let text = format!(
                "u{} = {value}",
                outline.axes[outline.projection.directions()[axis] as usize]
            );
            canvas.label(
                Label::needed(point, towards(stage.along(member, own.0), point), text).dotted(),
            );
        }
    }
    Some(times)
}
