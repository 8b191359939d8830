//! How a load stands on a row of floor beams.

use spandrel_frame::Interval;
use spandrel_search::line::Side;

use super::{PathLoad, Plan, PointLoad};

impl Plan {
    /// A unit load that is spread across a `band`, as loads at offsets along a row. What lies beyond an outer
    /// path is shared between the outer pair's nodes.
    pub(super) fn on_floor(&self, band: Interval) -> Vec<PathLoad> {
        let count = self.girders.len();
        let [first, last] = [0, count - 1].map(|girder| self.girders[girder].0);
        let point = |y: f64, load: f64| PathLoad::Point(PointLoad(y, load, Side::On));
        let on_nodes = |y: f64, load: f64| {
            let near = if y < first { 0 } else { count - 2 };
            [0, 1].map(|own| point(self.girders[near + own].0, load * self.lever(y)[own].1))
        };
        if band.length() == 0.0 {
            let is_inside = (first..=last).contains(&band.start);
            return if is_inside {
                vec![point(band.start, 1.0)]
            } else {
                on_nodes(band.start, 1.0).into()
            };
        }
        let whole = PathLoad::Uniform(band, 1.0 / band.length());
        let mut loads = Vec::from_iter(whole.within(Interval::new(first, last), 0.0));
        for beyond in [Interval::new(f64::MIN, first), Interval::new(last, f64::MAX)] {
            if let Some(PathLoad::Uniform(own, load)) = whole.within(beyond, 0.0) {
                loads.extend(on_nodes(own.middle(), load * own.length()));
            }
        }
        loads
    }
}
