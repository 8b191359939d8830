//! A structure's members on a stage, with its supports and hinges.

use spandrel_draw::{Canvas, DOWN, distance, step, towards};

use super::Stage;
use super::symbols::Setting;

/// Among more members, hinges would run together.
const MOST_HINGED: usize = 600;

impl Stage<'_> {
    /// The members, with the deck heavier, and their supports and hinges.
    pub fn structure(&self, canvas: &mut Canvas) {
        let is_deck = |member: usize| self.outline.is_on_deck(&self.outline.members[member].id);
        let [rest, deck] =
            if self.is_crowded() { ["ghost", "thin"] } else { self.outline.projection.lines };
        self.members(canvas, rest, |member| !is_deck(member));
        self.members(canvas, deck, is_deck);
        draw(canvas, self);
    }

    /// The same in light lines, to lie under results.
    pub fn backdrop(&self, canvas: &mut Canvas, class: &str) {
        self.members(canvas, if self.is_crowded() { "ghost" } else { class }, |_| true);
        draw(canvas, self);
    }
}

fn draw(canvas: &mut Canvas, stage: &Stage) {
    let outline = stage.outline;
    arms_and_links(canvas, stage);
    let shown: Vec<_> =
        outline.supports.iter().filter(|own| stage.shows(outline.point(own.node))).collect();
    if shown.len() > outline.projection.most_supports {
        let mut marks: Vec<_> = shown
            .iter()
            .map(|own| stage.node(own.node).map(|at| (at / 2.0).round() as i32))
            .collect();
        marks.sort_unstable();
        marks.dedup();
        let marks = marks.into_iter().map(|mark| mark.map(|at| 2.0 * f64::from(at)));
        canvas.lines("thin", marks.map(|point| [point, step(point, DOWN, 4.0)]));
        return canvas.note("Supports are too many for their symbols, and are drawn as ticks.");
    }
    let mut leaving = vec![[0.0; 2]; outline.nodes.len()];
    for (index, member) in outline.members.iter().enumerate() {
        let ends = stage.ends(index);
        for (end, &node) in member.nodes.iter().enumerate() {
            let way = towards(ends[end], ends[1 - end]);
            leaving[node] = step(leaving[node], way, 1.0);
            let has_room =
                distance(ends[0], ends[1]) > 14.0 && outline.members.len() <= MOST_HINGED;
            if member.hinges[end] && has_room && stage.shows(outline.point(node)) {
                canvas.circle("symbol hinge", step(ends[end], way, 6.0), 3.0);
            }
        }
    }
    for support in shown {
        let setting = Setting {
            point: stage.node(support.node),
            leaving: leaving[support.node],
            hangs_below: stage.is_oblique() || !outline.projection.is_plan,
            structure: outline.structure,
        };
        (outline.projection.support)(canvas, support, setting);
    }
}

fn arms_and_links(canvas: &mut Canvas, stage: &Stage) {
    let outline = stage.outline;
    let arms = outline.present_members().flat_map(|own| {
        [0, 1].map(|end| [outline.point(outline.members[own].nodes[end]), outline.ends(own)[end]])
    });
    let links = || outline.links.iter().map(|own| own.nodes.map(|node| outline.point(node)));
    let shown = arms
        .chain(links())
        .filter(|ends| ends[0] != ends[1] && ends.iter().all(|&own| stage.shows(own)));
    let lines: Vec<_> = shown.map(|ends| ends.map(|own| stage.at(own))).collect();
    if !lines.is_empty() {
        canvas.lines("bound", lines);
        canvas.note("A dotted line is a rigid arm.");
    }
    for [_, end] in
        links().filter(|ends| stage.shows(ends[1]) && outline.links.len() <= MOST_HINGED)
    {
        let corners = [[4.0, 0.0], [0.0, 4.0], [-4.0, 0.0], [0.0, -4.0]];
        canvas.polygon("symbol", &corners.map(|own| step(stage.at(end), own, 1.0)));
        canvas.note("A diamond is a link's bearing.");
    }
}
