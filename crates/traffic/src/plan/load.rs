//! Downward loads at positions along a line.

use serde::{Deserialize, Serialize};
use spandrel_frame::Interval;
use spandrel_search::line::{Line, Side};

/// A position, a downward load, and on which side of any jump at that position it stands.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PointLoad(pub f64, pub f64, pub Side);

#[derive(Clone, Copy)]
pub enum PathLoad {
    Point(PointLoad),
    /// Per length.
    Uniform(Interval, f64),
}

impl PathLoad {
    #[inline]
    pub(super) fn moved(self, shift: f64, factor: f64) -> PathLoad {
        match self {
            PathLoad::Point(PointLoad(x, load, side)) => {
                PathLoad::Point(PointLoad(x + shift, load * factor, side))
            }
            PathLoad::Uniform(own, load) => {
                PathLoad::Uniform(own.ends().map(|x| x + shift).into(), load * factor)
            }
        }
    }

    /// What there is of it within some `bounds`.
    pub fn within(self, bounds: Interval, tolerance: f64) -> Option<PathLoad> {
        match self {
            PathLoad::Point(PointLoad(x, _, side)) => {
                let probe = x + 2.0 * tolerance * side.sign();
                (bounds.start - tolerance..=bounds.end + tolerance).contains(&probe).then_some(self)
            }
            PathLoad::Uniform(own, load) => {
                let shared = Interval::new(own.start.max(bounds.start), own.end.min(bounds.end));
                (shared.length() > 0.0).then_some(PathLoad::Uniform(shared, load))
            }
        }
    }

    /// Gives `visit` each of the rising `points` that it reaches by the lever rule, and its force there.
    pub fn share_among(self, points: &[f64], tolerance: f64, visit: &mut impl FnMut(usize, f64)) {
        let mut share = |panel: usize, x: f64, force: f64| {
            let far = ((x - points[panel]) / (points[panel + 1] - points[panel])).clamp(0.0, 1.0);
            visit(panel, force * (1.0 - far));
            visit(panel + 1, force * far);
        };
        match self.within(Interval::new(points[0], points[points.len() - 1]), tolerance) {
            Some(PathLoad::Point(PointLoad(x, load, _))) => share(
                points.partition_point(|&own| own <= x).clamp(1, points.len() - 1) - 1,
                x,
                load,
            ),
            Some(whole) => {
                for (panel, ends) in points.windows(2).enumerate() {
                    if let Some(PathLoad::Uniform(own, load)) =
                        whole.within(Interval::new(ends[0], ends[1]), 0.0)
                    {
                        share(panel, own.middle(), load * own.length());
                    }
                }
            }
            None => {}
        }
    }

    /// Given the influence `line`.
    #[inline]
    pub fn effect(self, line: &Line, tolerance: f64) -> f64 {
        match self {
            PathLoad::Point(PointLoad(x, load, side)) => {
                load * line.values_near(x, tolerance)[side as usize]
            }
            PathLoad::Uniform(Interval { start, end }, load) => load * line.area(start, end),
        }
    }
}
