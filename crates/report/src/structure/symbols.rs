//! The symbols of supports.

use spandrel_draw::{Canvas, DOWN, Point, distance, rectangle, step, towards, turned};
use spandrel_frame::Structure;
use spandrel_frame::model::Support;

/// Where a support is drawn.
pub struct Setting {
    pub point: Point,
    /// The sum of the ways in which members leave it, so that it can face away from them.
    pub leaving: Point,
    /// Whether down is down on the page, rather than into it.
    pub hangs_below: bool,
    pub structure: Structure,
}

/// A hatched line across `way`.
fn ground(canvas: &mut Canvas, centre: Point, way: Point) {
    let along = |offset: f64| step(centre, turned(way), offset);
    let hatch = |offset: f64| [along(offset), step(along(offset - 3.0), way, 4.0)];
    canvas.lines(
        "thin",
        [-6.0, -2.0, 2.0, 6.0, 10.0].map(hatch).into_iter().chain([[along(-10.0), along(10.0)]]),
    );
}

/// A triangle on the ground, or on rollers.
pub fn bearing(canvas: &mut Canvas, point: Point, way: Point, rolls: bool) {
    let base = step(point, way, 10.0);
    canvas.polygon("symbol", &[point, step(base, turned(way), 6.0), step(base, turned(way), -6.0)]);
    if rolls { rollers(canvas, base, way) } else { ground(canvas, base, way) }
}

fn rollers(canvas: &mut Canvas, base: Point, way: Point) {
    for side in [-3.5, 3.5] {
        canvas.circle("symbol", step(step(base, way, 2.0), turned(way), side), 2.0);
    }
    ground(canvas, step(base, way, 4.0), way);
}

pub fn clamp(canvas: &mut Canvas, point: Point, way: Point) {
    canvas.line("member", &[step(point, turned(way), 10.0), step(point, turned(way), -10.0)]);
    ground(canvas, point, way);
}

pub fn in_elevation(
    canvas: &mut Canvas,
    support: &Support,
    Setting { point, leaving, .. }: Setting,
) {
    let (sin, cos) = support.angle[0].to_radians().sin_cos();
    let (aside, down) =
        ([cos, -sin].map(|own| if leaving[0] < 0.0 { own } else { -own }), [sin, cos]);
    let away = if distance([0.0; 2], leaving) > 0.3 { towards(leaving, [0.0; 2]) } else { down };
    match [0, 1, 2].map(|slot| support.fixed[slot]) {
        [true, true, true] => clamp(canvas, point, away),
        [true, true, false] => bearing(canvas, point, down, false),
        [false, true, false] => bearing(canvas, point, down, true),
        [true, false, false] => bearing(canvas, point, aside, true),
        [false, false, true] => canvas.polygon("symbol", &square(point, 5.0)),
        [false, false, false] => {}
        [holds_x, _, true] => {
            let way = if holds_x { aside } else { down };
            canvas.line("member", &[step(point, turned(way), 8.0), step(point, turned(way), -8.0)]);
            rollers(canvas, point, way);
        }
    }
    for (spring, way) in support.springs.into_iter().zip([aside, down]) {
        (spring > 0.0).then(|| canvas.spring(point, way));
    }
    if support.springs[2] > 0.0 {
        let on_spiral = |index: u8| {
            let (sin, cos) = (f64::from(index) * 0.45).sin_cos();
            step(point, [cos, sin], 2.0 + f64::from(index) * 0.35)
        };
        canvas.line("thin", &(0..=24).map(on_spiral).collect::<Vec<_>>());
    }
}

fn square(centre: Point, half: f64) -> [Point; 4] {
    rectangle(step(centre, [half; 2], -1.0), step(centre, [half; 2], 1.0))
}

pub fn in_plan(
    canvas: &mut Canvas,
    support: &Support,
    Setting { point, hangs_below, structure, .. }: Setting,
) {
    if support.held().any(|slot| structure.freedoms()[slot].is_rotation()) {
        canvas.polygon("thin", &square(point, 6.5));
    }
    if support.holds(structure.vertical()) {
        let apex = step(point, DOWN, if hangs_below { 0.0 } else { -5.0 });
        let class = if support.fixed[structure.vertical()] { "plate" } else { "symbol" };
        canvas.polygon(class, &[apex, step(apex, [4.5, 8.0], 1.0), step(apex, [-4.5, 8.0], 1.0)]);
    }
}
