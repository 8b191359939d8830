//! Parting the members whose diagrams would lie over each other, as in a box or a tied arch.

use spandrel_draw::{Canvas, UP, Window, bounds, step};

use super::{Field, Outline, Stage, Trail};

/// With more members than this, a diagram shows a pattern, and no single one is read.
const MOST_MEMBERS: usize = 300;
/// Two diagrams cannot be told apart if so much of the smaller lies within the other.
const MOST_OVERLAP: f64 = 0.3;
/// In pixels. A diagram no wider than this hides nothing.
const SLIVER: f64 = 6.0;
const NAMES: [&str; 3] = ["The upper members", "The upright members", "The lower members"];

/// A member's position in `NAMES`.
fn group(outline: &Outline, member: usize) -> usize {
    let is_flat = |own: usize| {
        let [from, to] = outline.ends(own);
        (to[1] - from[1]).abs() <= 1.2 * (to[0] - from[0]).abs()
    };
    let [x, y] =
        [0, 1].map(|axis| outline.ends(member).iter().map(|end| end[axis] / 2.0).sum::<f64>());
    let is_above = |own: usize| {
        let [from, to] = outline.ends(own);
        let share = (x - from[0]) / (to[0] - from[0]);
        own != member
            && is_flat(own)
            && (0.0..=1.0).contains(&share)
            && from[1] + share * (to[1] - from[1]) > y
    };
    if is_flat(member) { 2 * usize::from(outline.present_members().any(is_above)) } else { 1 }
}

fn area([x, y]: Window) -> f64 {
    (x[1] - x[0]).max(0.0) * (y[1] - y[0]).max(0.0)
}

/// The parts of a field, each with its name, if it needs parting. `reach` is the pixels of its largest value.
pub fn if_crowded(
    outline: &Outline,
    field: &Field,
    upright: bool,
    (reach, margin): (f64, f64),
) -> Option<Vec<(&'static str, Field)>> {
    let outline = outline.in_full_view();
    if outline.projection.is_plan || outline.members.len() > MOST_MEMBERS {
        return None;
    }
    let (stage, size) = (Stage::for_results(&mut Canvas::new(""), outline, margin), field.size());
    let placed = |trail: &Trail| {
        let member = outline.member(&trail.member).filter(|_| trail.size() > 0.0)?;
        let way = if upright { UP } else { stage.across(member) };
        let values = trail
            .samples
            .iter()
            .flat_map(|own| [0.0, own.values[0], own.values[1]].map(|value| (own.at, value)));
        let points: Vec<_> = values
            .map(|(at, value)| step(stage.along(member, at), way, value / size * reach))
            .collect();
        let window = [0, 1].map(|axis| bounds(points.iter().map(|point| point[axis])));
        Some((group(outline, member), window, trail.size() / size * reach > SLIVER))
    };
    let all: Vec<_> =
        field.trails.iter().filter_map(|trail| Some((placed(trail)?, trail))).collect();
    let wide = || all.iter().map(|own| own.0).filter(|own| own.2);
    let is_crowded = wide().any(|(group, one, _)| {
        wide().filter(|other| other.0 != group).any(|(_, other, _)| {
            let common = [0, 1]
                .map(|axis| [one[axis][0].max(other[axis][0]), one[axis][1].min(other[axis][1])]);
            area(common) > MOST_OVERLAP * area(one).min(area(other))
        })
    });
    let part = |(group, name): (usize, &&'static str)| {
        let trails: Vec<_> =
            all.iter().filter(|own| own.0.0 == group).map(|own| own.1.clone()).collect();
        (!trails.is_empty()).then_some((*name, Field { trails, spots: Vec::new() }))
    };
    is_crowded.then(|| NAMES.iter().enumerate().filter_map(part).collect())
}
