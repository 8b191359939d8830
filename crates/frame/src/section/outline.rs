//! The edge of a cross-section, and integrals over what it encloses.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};
use spandrel_input::limits;

use super::figure::Figure;
use crate::Interval;
use crate::gauss::FOUR_POINTS;

const MOST_POINTS: usize = 2_000;
/// With the circle's area, so many sides give its inertia to 1e-9.
const SIDES_OF_A_CIRCLE: u16 = 360;

/// Across, and up.
pub type Point = [f64; 2];

/// Closed rings. Those round material run anticlockwise, and those round holes clockwise.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub rings: Vec<Vec<Point>>,
}

fn edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Twice the area of a triangle, positive if it runs anticlockwise.
fn turn([from, to]: [Point; 2], point: Point) -> f64 {
    (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0])
}

/// Where an edge is at a height.
fn across([from, to]: [Point; 2], height: f64) -> f64 {
    from[0] + (to[0] - from[0]) * (height - from[1]) / (to[1] - from[1])
}

impl Outline {
    /// Mirrored about the upright axis, from the corners on its right, going up.
    pub fn symmetric(corners: &[Point]) -> Outline {
        let left = corners.iter().rev().map(|&[x, y]| [-x, y]);
        Outline { rings: vec![corners.iter().copied().chain(left).collect()] }
    }

    pub fn rectangle(width: f64, Interval { start, end }: Interval) -> Outline {
        Outline::symmetric(&[[width / 2.0, start], [width / 2.0, end]])
    }

    pub fn circle(diameter: f64) -> Outline {
        let angle = TAU / f64::from(SIDES_OF_A_CIRCLE);
        let radius = diameter / 2.0 * (angle / angle.sin()).sqrt();
        let corner = |side: u16| {
            let (sin, cos) = (angle * (f64::from(side) + 0.5)).sin_cos();
            [radius * cos, diameter / 2.0 + radius * sin]
        };
        Outline { rings: vec![(0..SIDES_OF_A_CIRCLE).map(corner).collect()] }
    }

    /// From points that run either way round. Its lowest is put at height 0, and its middle on the axis.
    pub fn polygon(points: &[Point], holes: &[Vec<Point>]) -> Outline {
        let range = |axis: usize| {
            let values = || points.iter().map(|point| point[axis]);
            (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max))
        };
        let ((left, right), (bottom, _)) = (range(0), range(1));
        let ring = |(given, is_hole): (&[Point], bool)| {
            let mut ring: Vec<_> =
                given.iter().map(|[x, y]| [x - (left + right) / 2.0, y - bottom]).collect();
            ring.dedup();
            ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
            if (edges(&ring).map(|edge| turn(edge, [0.0; 2])).sum::<f64>() < 0.0) != is_hole {
                ring.reverse();
            }
            ring
        };
        let holes = holes.iter().map(|hole| (&hole[..], true));
        Outline { rings: [(points, false)].into_iter().chain(holes).map(ring).collect() }
    }

    /// Refuses a polygon whose rings are not one simple one and separate holes within that.
    pub(super) fn check(&self) -> Result<()> {
        limits::check("points of a polygon", self.rings.iter().map(Vec::len).sum(), MOST_POINTS)?;
        for (index, ring) in self.rings.iter().enumerate() {
            let name = if index == 0 { "the polygon".to_owned() } else { format!("hole {index}") };
            ensure!(ring.len() >= 3, "{name} needs three points or more");
            ensure!(!crosses_itself(ring), "{name} crosses itself");
            for (earlier, other) in self.rings[..index].iter().enumerate() {
                let is_apart = edges(ring).all(|own| edges(other).all(|edge| !meet(own, edge)));
                match earlier {
                    0 => ensure!(
                        is_apart && encloses(other, ring[0]),
                        "{name} is outside the polygon, or on its edge"
                    ),
                    _ => ensure!(
                        is_apart && !encloses(other, ring[0]) && !encloses(ring, other[0]),
                        "{name} overlaps hole {earlier}"
                    ),
                }
            }
        }
        Ok(())
    }

    pub fn with(mut self, other: Outline) -> Outline {
        self.rings.extend(other.rings);
        self
    }

    pub fn without(self, mut hole: Outline) -> Outline {
        hole.rings.iter_mut().for_each(|ring| ring.reverse());
        self.with(hole)
    }

    pub fn raised(mut self, height: f64) -> Outline {
        self.rings.iter_mut().flatten().for_each(|point| point[1] += height);
        self
    }

    pub fn heights(&self) -> impl Iterator<Item = f64> {
        self.rings.iter().flatten().map(|point| point[1])
    }

    pub fn top(&self) -> f64 {
        self.heights().fold(0.0, f64::max)
    }

    /// The width of material just under a height.
    pub fn width_under(&self, height: f64) -> f64 {
        let all = self.rings.iter().flat_map(|ring| edges(ring));
        let crossing = all.filter(|[from, to]| (from[1] < height) != (to[1] < height));
        crossing.map(|edge| across(edge, height) * (edge[1][1] - edge[0][1]).signum()).sum()
    }

    /// Calls `add` with the heights and areas that integrate a polynomial between two heights. By Green's
    /// theorem, they lie on the edges.
    pub fn integrate(&self, between: Interval, mut add: impl FnMut(f64, f64)) {
        for edge in self.rings.iter().flat_map(|ring| edges(ring)) {
            let [from, to] = edge.map(|point| point[1].max(between.start).min(between.end));
            if from != to {
                FOUR_POINTS
                    .apply(from, to, |height, weight| add(height, weight * across(edge, height)));
            }
        }
    }

    /// About the upright axis through its centroid.
    pub fn lateral_inertia(&self) -> f64 {
        let (mut area, mut first, mut second) = (0.0, 0.0, 0.0);
        for [[x0, y0], [x1, y1]] in self.rings.iter().flat_map(|ring| edges(ring)) {
            let twice = x0 * y1 - x1 * y0;
            area += twice / 2.0;
            first += twice * (x0 + x1) / 6.0;
            second += twice * (x0 * x0 + x0 * x1 + x1 * x1) / 12.0;
        }
        second - first * first / area
    }

    pub fn figure(&self) -> Figure {
        let (mut area, mut first, mut second) = (0.0, 0.0, 0.0);
        self.integrate(Interval::new(f64::MIN, f64::MAX), |height, part| {
            (area, first, second) =
                (area + part, first + part * height, second + part * height * height)
        });
        Figure { area, centroid: first / area, inertia: second - first * first / area }
    }
}

fn meet(one: [Point; 2], other: [Point; 2]) -> bool {
    let straddles = |edge, [from, to]: [Point; 2]| turn(edge, from) * turn(edge, to) <= 0.0;
    let overlap = |axis: usize| {
        let reaches = |one: [Point; 2], other: [Point; 2]| {
            one[0][axis].max(one[1][axis]) >= other[0][axis].min(other[1][axis])
        };
        reaches(one, other) && reaches(other, one)
    };
    overlap(0) && overlap(1) && straddles(one, other) && straddles(other, one)
}

fn crosses_itself(ring: &[Point]) -> bool {
    let all: Vec<_> = edges(ring).collect();
    let is_flat = all.iter().all(|&edge| turn(edge, ring[0]) == 0.0);
    // Each edge meets its two neighbours, and must meet no other.
    let others = |edge: usize| all[..all.len() - usize::from(edge == 0)].iter().skip(edge + 2);
    is_flat || (0..all.len()).any(|edge| others(edge).any(|&other| meet(all[edge], other)))
}

fn encloses(ring: &[Point], [x, y]: Point) -> bool {
    let level = edges(ring).filter(|[from, to]| (from[1] < y) != (to[1] < y));
    level.filter(|&edge| across(edge, y) > x).count() % 2 == 1
}
