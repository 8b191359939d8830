//! A structure's place on the canvas: in elevation, in plan, or seen obliquely.

use std::collections::HashSet;

use spandrel_draw::{
    Canvas, LEFT, Label, Limits, Point, RIGHT, Scale, View, Window, between, bounds, clip,
    distance, merged, step, towards, turned,
};
use spandrel_frame::Place;

use super::Outline;
use crate::text;

const MOST_HEIGHT: f64 = 340.0;
/// An elevation over a chart is cut off at this height, so that the chart keeps its width.
const STRIP_HEIGHT: f64 = 210.0;
const PLAN_HEIGHT: f64 = 135.0;
/// Past this many members, lines are lighter, and as few as will make the picture.
const CROWD: usize = 600;
const MOST_IDS: usize = 120;

pub struct Stage<'a> {
    pub outline: &'a Outline,
    pub view: View,
    /// The ranges of x and y that are drawn.
    pub window: Window,
    /// In an oblique view, the pixels that a unit of y moves a point to the right.
    shear: f64,
}

impl<'a> Stage<'a> {
    /// An elevation or a plan of a window, with `margin` pixels all round.
    pub fn new(
        canvas: &mut Canvas,
        outline: &'a Outline,
        window: Window,
        margin: f64,
    ) -> Stage<'a> {
        let stage = Stage::at_least(canvas, outline, window, margin, PLAN_HEIGHT);
        let stretch = -stage.view.y.factor / stage.view.x.factor;
        if stretch > 1.0 {
            canvas.note(format!("The width is stretched {} times.", text::digits(stretch, 2)));
        }
        stage
    }

    /// The same, but a plan that would fall well short of `least_height` is stretched to it.
    pub fn at_least(
        canvas: &mut Canvas,
        outline: &'a Outline,
        window: Window,
        margin: f64,
        least_height: f64,
    ) -> Stage<'a> {
        let [width, height] = window.map(|[least, most]| most - least);
        let room = RIGHT - LEFT + 20.0 - 2.0 * margin;
        let factor = Some((room / width).min(MOST_HEIGHT / height)).filter(|own| own.is_finite());
        let factor = factor.unwrap_or(1.0);
        let mut across = factor;
        if outline.projection.is_plan
            && height > 1e-9 * width
            && 1.5 * height * factor < least_height
        {
            across = least_height / height;
        }
        let top = canvas.band(height * across + 2.0 * margin) + margin;
        let left = (LEFT + RIGHT + 20.0 - width * factor) / 2.0;
        let view = View {
            x: Scale::new(window[0][0], left, factor),
            y: Scale::new(window[1][1], top, -across),
        };
        Stage { outline, view, window, shear: 0.0 }
    }

    /// A view with room to draw results out of the members: a frame's elevation, or an oblique view.
    pub fn for_results(canvas: &mut Canvas, outline: &'a Outline, margin: f64) -> Stage<'a> {
        let (outline, window) = (outline.in_full_view(), outline.in_full_view().extent());
        let [width, depth] = window.map(|[least, most]| most - least);
        if !outline.projection.is_plan || depth <= 1e-9 * width {
            return Stage::new(canvas, outline, window, margin);
        }
        let height = (500.0 * depth / width).clamp(150.0, 260.0);
        // Leaning with the skew keeps the cross members from standing upright among the ordinates.
        let lean = |member: usize| {
            let [x, y] = towards(outline.ends(member)[0], outline.ends(member)[1]);
            x * y
        };
        let leans_left = (0..outline.members.len()).map(lean).sum::<f64>() < -1e-6;
        let (shift, top) = (0.55 * height, canvas.band(height + 2.0 * margin) + margin);
        let (edges, shift) = match leans_left {
            true => ([LEFT - 20.0 + shift, RIGHT - 10.0], -shift),
            false => ([LEFT - 20.0, RIGHT - 10.0 - shift], shift),
        };
        let y = Scale::fitting(window[1], [top + height, top]);
        canvas.note("The grid is seen obliquely, with y running away and z up.");
        Stage {
            outline,
            view: View { x: Scale::fitting(window[0], edges), y },
            window,
            shear: shift / depth,
        }
    }

    /// The elevation of a frame about the range `x` of its deck, as wide as a chart.
    pub fn strip(canvas: &mut Canvas, outline: &'a Outline, x: Limits, headroom: f64) -> Stage<'a> {
        let [whole, mut y] = outline.extent();
        let x = if whole[1] - whole[0] < 1.5 * (x[1] - x[0]) { whole } else { x };
        let across = Scale::fitting(x, [LEFT, RIGHT]);
        let reach = STRIP_HEIGHT / across.factor;
        if y[1] - y[0] > reach {
            let nodes = outline.deck.paths.iter().flat_map(|path| &path.nodes);
            let deck = bounds(nodes.map(|node| node.y));
            let spare = (reach - (deck[1] - deck[0])).max(0.0) / 2.0;
            y = [y[0].max(deck[0] - spare), y[1].min(deck[1] + spare)];
            canvas.note("Only the part of the frame near the deck is drawn.");
        }
        // A deck that is steeper than it is long has to be flattened.
        let upward = across.factor.min(MOST_HEIGHT / (y[1] - y[0]));
        if upward < across.factor {
            canvas.note("Heights are not to scale.");
        }
        let top = canvas.band((y[1] - y[0]) * upward + headroom + 24.0) + headroom;
        let view = View { x: across, y: Scale::new(y[1], top, -upward) };
        Stage { outline, view, window: [x, y], shear: 0.0 }
    }

    pub fn is_crowded(&self) -> bool {
        self.outline.members.len() > CROWD
    }

    pub fn is_oblique(&self) -> bool {
        self.shear != 0.0 || self.outline.projection.is_oblique
    }

    pub fn at(&self, point: Point) -> Point {
        step(self.view.at(point), [self.shear, 0.0], point[1] - self.window[1][0])
    }

    pub fn node(&self, node: usize) -> Point {
        self.at(self.outline.point(node))
    }

    pub fn ends(&self, member: usize) -> [Point; 2] {
        self.outline.ends(member).map(|end| self.at(end))
    }

    pub fn along(&self, member: usize, at: f64) -> Point {
        let [from, to] = self.ends(member);
        between(from, to, at)
    }

    /// The way of a member's local y in a frame, and of z in a grid. In space, the side of its local z.
    pub fn across(&self, member: usize) -> Point {
        let way = self.outline.projection.across(self.ends(member));
        let is_opposite =
            self.outline.up(member).is_some_and(|[right, up]| right * way[0] < up * way[1]);
        if is_opposite { way.map(|own| -own) } else { way }
    }

    /// The window, a little wider so that rounding cuts nothing from its edges.
    fn loose_window(&self) -> Window {
        let slack = 0.01 / self.view.x.factor.abs();
        self.window.map(|[least, most]| [least - slack, most + slack])
    }

    pub fn shows(&self, point: Point) -> bool {
        self.loose_window()
            .iter()
            .zip(point)
            .all(|(&[least, most], own)| (least..=most).contains(&own))
    }

    pub fn members(&self, canvas: &mut Canvas, class: &str, is_wanted: impl Fn(usize) -> bool) {
        let wanted = self.outline.present_members().filter(|&member| is_wanted(member));
        let seen = wanted.filter_map(|member| clip(self.outline.ends(member), self.loose_window()));
        let mut lines: Vec<_> = seen.map(|ends| ends.map(|end| self.at(end)).to_vec()).collect();
        if self.is_crowded() {
            lines = merged(lines);
            let (mut met, pitch) =
                (HashSet::new(), (lines.len() as f64 / 3000.0).sqrt().clamp(1.0, 6.0));
            let cell = |point: &Point| point.map(|own| (own / pitch) as i64);
            lines.retain(|line| met.insert(line.iter().map(cell).collect::<Vec<_>>()));
        }
        canvas.lines(class, lines);
    }

    /// Whether a member is long enough for an id.
    fn has_room(&self, member: usize) -> bool {
        distance(self.ends(member)[0], self.ends(member)[1]) > 22.0
    }

    /// Names the nodes, or a dozen of them if they are too many.
    pub fn name_nodes(&self, canvas: &mut Canvas) {
        let nodes = &self.outline.nodes;
        let is_short = |member: &usize| !self.has_room(*member);
        let short = (0..self.outline.members.len()).filter(is_short).count();
        let is_crowded =
            nodes.len() > MOST_IDS || (nodes.len() > 24 && 2 * short > self.outline.members.len());
        let stride = if is_crowded { nodes.len().div_ceil(12) } else { 1 };
        (stride > 1).then(|| canvas.note(Canvas::IDS_LEFT_OUT));
        for (index, node) in nodes.iter().enumerate().step_by(stride) {
            canvas.circle("dot", self.node(index), 2.2);
            canvas.label(
                Label::optional(self.node(index), [-0.6, -0.8], text::id(&node.id))
                    .styled("node-id"),
            );
        }
    }

    /// Names the members that are long enough, with an arrow along each.
    pub fn name_members(&self, canvas: &mut Canvas) {
        let members = &self.outline.members;
        let long: Vec<usize> =
            self.outline.present_members().filter(|&own| self.has_room(own)).collect();
        let stride = if long.len() <= MOST_IDS { 1 } else { long.len().div_ceil(12) };
        (stride > 1 || long.len() < self.outline.present_members().count())
            .then(|| canvas.note(Canvas::IDS_LEFT_OUT));
        for &member in long.iter().step_by(stride) {
            let ([from, to], id) = (self.ends(member), text::id(&members[member].id));
            let (way, tip) = (towards(from, to), between(from, to, 0.5));
            let barb = |side: f64| step(step(tip, way, -4.0), turned(way), 3.5 * side);
            canvas.line("thin", &[barb(1.0), step(tip, way, 2.0), barb(-1.0)]);
            canvas.label(Label::optional(tip, turned(way), id).styled("member-id"));
        }
    }

    /// Rings a place, and gives where it is if it is in view.
    pub fn mark(&self, canvas: &mut Canvas, place: &Place) -> Option<Point> {
        let point = self.at(self.outline.locate(place).ok().filter(|&point| self.shows(point))?);
        canvas.circle("fails", point, 4.5);
        Some(point)
    }

    /// Call it before adding another band, as the level axis is the next one.
    pub fn axes(&self, canvas: &mut Canvas, margin: f64) {
        if self.outline.projection.is_oblique {
            return canvas.note("In the oblique view x is to the right, y runs away and z is up.");
        }
        let [mut x, y, _] = self.outline.axes.map(|name| self.outline.length(name));
        let [least, most] = self.window[1];
        if self.is_oblique() {
            x += &format!(", along y = {}", text::number(least));
        } else if (most - least) * self.view.y.factor.abs() > 20.0 {
            canvas.y_axis(
                self.view.x.at(self.window[0][0]) - margin,
                self.view.y,
                self.window[1],
                &y,
            );
        }
        canvas.x_axis(self.view.x, self.window[0], &x);
    }
}
