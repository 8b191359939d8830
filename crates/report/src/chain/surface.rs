//! An influence surface as contours on the plan, and its line along the girder where it is largest.

use std::collections::HashSet;

use spandrel_draw::contours::{self, Corner};
use spandrel_draw::{Canvas, Chart, Label, UP, distance};
use spandrel_frame::Interval;
use spandrel_input::Id;
use spandrel_search::line::{Line, Side};
use spandrel_traffic::deck::Path;
use spandrel_traffic::influence::InfluenceLine;

use super::lines;
use crate::structure::{Outline, Stage, Track, along, on_path};
use crate::text::{self, number};

const MARGIN: f64 = 24.0;
/// About the most triangles between the girders.
const TRIANGLES: usize = 4000;

pub fn draw(canvas: &mut Canvas, outline: &Outline, nodes: &[Id], line: &InfluenceLine) {
    let heading = lines::heading(line.effect, outline.units);
    if outline.nodes.is_empty() {
        return canvas.note("Without the model or a deck, there is no plan to draw it on.");
    }
    let stage = Stage::new(canvas, outline, outline.extent(), MARGIN);
    stage.axes(canvas, MARGIN - 4.0);
    let known =
        nodes.iter().zip(&line.surface).filter_map(|(id, &value)| Some((outline.node(id)?, value)));
    // In space, other nodes would lie over the deck's.
    let joints: HashSet<&Id> =
        outline.deck.paths.iter().flat_map(|path| &path.nodes).map(|own| &own.id).collect();
    let is_seen = |&(node, _): &(usize, f64)| {
        !outline.structure.is_spatial()
            || joints.is_empty()
            || joints.contains(&outline.nodes[node].id)
    };
    let known: Vec<(usize, f64)> = known.filter(is_seen).collect();
    let (carriers, has_floor) = (outline.deck.carriers(), !line.floor_beams.is_empty());
    let (along, name) =
        if has_floor { (&line.floor_beams, "floor beams") } else { (&line.paths, "girders") };
    let mut peaks: Vec<Corner> =
        known.iter().map(|&(node, value)| (stage.node(node), value)).collect();
    let mut triangles =
        if joints.len() >= known.len() { between_carriers(&stage, along) } else { Vec::new() };
    if triangles.is_empty() {
        triangles = between_nodes(&stage, &known);
        canvas.note(
            "The surface is taken as flat between nodes, so a peak within a member may be missed.",
        );
    } else {
        canvas.note(format!("The surface is exact along the {name}, and straight between them."));
    }
    for (path, own) in carriers.iter().zip(along) {
        let own = own.peaks().each().into_iter().filter(|peak| peak.value != 0.0);
        peaks.extend(own.map(|peak| (stage.at(on_path(path, peak.x)), peak.value)));
    }
    canvas.note(format!("Values are of {heading}."));
    for (step, name) in contours::draw(canvas, &triangles)
        .into_iter()
        .zip(["Solid contours, above", "Dashed contours, below"])
    {
        step.inspect(|&step| canvas.note(format!("{name} zero, are {} apart.", number(step))));
    }
    stage.backdrop(canvas, "ghost");
    stage.mark(canvas, &line.place).inspect(|_| canvas.note("The ring marks the place."));
    let size = peaks.iter().map(|peak| peak.1.abs()).fold(0.0, f64::max);
    for sign in [1.0, -1.0] {
        let peak = peaks.iter().max_by(|one, other| (sign * one.1).total_cmp(&(sign * other.1)));
        if let Some(&(point, value)) = peak.filter(|peak| sign * peak.1 > 1e-9 * size) {
            canvas.label(Label::needed(point, UP, number(value)).dotted());
        }
    }
    let reach = |path: &usize| {
        along[*path].peaks().each().map(|peak| peak.value.abs()).into_iter().fold(0.0, f64::max)
    };
    if let Some(path) =
        (0..along.len()).rev().max_by(|one, other| reach(one).total_cmp(&reach(other)))
    {
        let (carrier, track) = (&carriers[path], &Track::of(&carriers[path], outline.structure));
        let (window, points) = lines::visible(&along[path], track, [].into_iter());
        let title = match has_floor {
            true => format!(
                "{heading} across the floor beams from node {}",
                text::id(&carrier.nodes[0].id)
            ),
            false => format!("{heading} along {}", along::girder_name(outline, path)),
        };
        let chart = Chart::new(canvas, window, points.iter().map(|point| point[1]), 110.0, &title);
        lines::plot(canvas, &chart, track, &points);
        chart.axis(canvas, &outline.length(if has_floor { "offset" } else { "deck position" }));
    }
    canvas.note("A value is the effect of a unit downward load at that point.");
}

/// Strips between neighbouring girders, or floor beams; none unless lanes can run on the deck.
fn between_carriers(stage: &Stage, lines: &[Line]) -> Vec<[Corner; 3]> {
    let (Some(plan), paths) = (&stage.outline.plan, stage.outline.deck.carriers()) else {
        return Vec::new();
    };
    let mut girders: Vec<(&Path, &Line)> = paths.iter().zip(lines).collect();
    if !plan.has_floor_beams() {
        girders = plan.girders.iter().map(|own| girders[own.1]).collect();
    }
    let ends_of = |path: &Path| Interval::new(path.nodes[0].position, path.length());
    let steps = (TRIANGLES / 2 / girders.len()).clamp(20, 120);
    let mut triangles = Vec::new();
    for pair in girders.windows(2) {
        let knots = pair.iter().flat_map(|&(path, line)| {
            // A fine grid has too many knots, and keeps those where it peaks.
            let few =
                line.knots().iter().map(|knot| knot.x).filter(move |_| line.knots().len() <= steps);
            few.chain(line.peaks().each().map(|peak| peak.x))
                .map(move |x| (x - ends_of(path).start) / ends_of(path).length())
                .filter(|share| (0.0..=1.0).contains(share))
        });
        let mut shares: Vec<f64> =
            (0..=steps).map(|step| step as f64 / steps as f64).chain(knots).collect();
        shares.sort_by(f64::total_cmp);
        shares.dedup_by(|next, one| *next - *one < 1e-12);
        for ends in shares.windows(2) {
            let corner = |girder: usize, end: usize| {
                let (path, line) = pair[girder];
                let position = ends_of(path).start + ends[end] * ends_of(path).length();
                (
                    stage.at(on_path(path, position)),
                    line.value(position, [Side::After, Side::Before][end]),
                )
            };
            triangles.extend([
                [corner(0, 0), corner(0, 1), corner(1, 1)],
                [corner(0, 0), corner(1, 1), corner(1, 0)],
            ]);
        }
    }
    triangles
}

/// A triangle with a side much longer than any member is outside the deck, as within the bend of a curved one.
fn between_nodes(stage: &Stage, known: &[(usize, f64)]) -> Vec<[Corner; 3]> {
    let outline = stage.outline;
    let point = |&(node, _): &(usize, f64)| delaunator::Point {
        x: outline.nodes[node].x,
        y: outline.nodes[node].y,
    };
    let corners = delaunator::triangulate(&known.iter().map(point).collect::<Vec<_>>()).triangles;
    let lengths = (0..outline.members.len())
        .map(|member| outline.ends(member))
        .map(|[from, to]| distance(from, to));
    let longest = 1.5 * lengths.fold(0.0, f64::max);
    let is_short =
        |one: usize, other: usize| distance(outline.point(one), outline.point(other)) <= longest;
    let triangles =
        corners.chunks_exact(3).map(|three| [0, 1, 2].map(|corner| known[three[corner]]));
    let inside =
        triangles.filter(|own| (0..3).all(|side| is_short(own[side].0, own[(side + 1) % 3].0)));
    inside.map(|own| own.map(|(node, value)| (stage.node(node), value))).collect()
}
