//! The exact extremes of a train of axles on a line, and of vehicles that are more than that.

mod bounded;
mod chain;
mod rigid;
mod vehicle;
mod window;

use serde::{Deserialize, Serialize};

use crate::Extremes;
use crate::line::{Line, Peak, SAME_VALUE, Side};
use chain::{Chain, Group, Link};

pub use chain::Gap;
pub use rigid::{Found, Rigid};
pub use vehicle::{Entry, Escorted, Placed, Repeat, Running, Vehicle};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// The first axle leads, towards greater deck position.
    Forward,
    Backward,
}

impl Direction {
    pub const BOTH: [Direction; 2] = [Direction::Forward, Direction::Backward];

    pub fn name(self) -> &'static str {
        match self {
            Direction::Forward => "forward",
            Direction::Backward => "backward",
        }
    }
}

const TRIED_ON_THE_PEAK: usize = 4;
/// More than rounding can be, as a share of the train's weight times the line's range.
const SURELY: f64 = 1e-6;

/// Axles from front to back, and the gaps between them.
#[derive(Clone, Debug)]
pub struct Train {
    pub axles: Vec<f64>,
    pub gaps: Vec<Gap>,
    /// Whether an axle that would lessen the effect is left out.
    pub drops_relieving: bool,
    /// From greatest deck position to least, for each direction.
    groups: [Vec<Group>; 2],
    /// The same with every gap at its least, if any varies.
    closed: Option<Box<Train>>,
    is_symmetric: bool,
    pub least_length: f64,
}

/// Where a train stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Stand {
    pub value: f64,
    pub direction: Direction,
    /// From front to back. A patch has two: its front and its back.
    pub axles: Vec<(f64, Side)>,
}

fn groups<'a>(
    axles: impl Iterator<Item = &'a f64>,
    gaps: impl Iterator<Item = &'a Gap>,
) -> Vec<Group> {
    let gaps = [Gap::default()].into_iter().chain(gaps.copied());
    Group::all(axles.zip(gaps).map(|(&weight, gap)| Link { gap, line: 0, weight }))
}

impl Train {
    /// There must be an axle, and one gap fewer than axles.
    pub fn new(axles: Vec<f64>, gaps: Vec<Gap>, drops_relieving: bool) -> Train {
        let groups =
            [groups(axles.iter(), gaps.iter()), groups(axles.iter().rev(), gaps.iter().rev())];
        let closed = (groups[0].len() > 1).then(|| {
            let gaps = gaps.iter().map(|own| Gap::fixed(own.least)).collect();
            Box::new(Train::new(axles.clone(), gaps, drops_relieving))
        });
        Train {
            groups,
            closed,
            is_symmetric: axles.iter().eq(axles.iter().rev()) && gaps.iter().eq(gaps.iter().rev()),
            least_length: gaps.iter().map(|gap| gap.least).sum(),
            axles,
            gaps,
            drops_relieving,
        }
    }

    /// Its greatest and its least effect. There is none of a sign that the train cannot cause.
    pub fn extremes(&self, line: &Line, directions: &[Direction]) -> Extremes<Option<Stand>> {
        match self.as_rigid() {
            Some(rigid) => rigid.extremes(line, directions),
            None => Extremes::from_fn(|extreme| self.extreme(line, extreme.sign(), directions)),
        }
    }

    /// Its extreme effect of one `sign`.
    pub fn extreme(&self, line: &Line, sign: f64, directions: &[Direction]) -> Option<Stand> {
        let tolerance = line.tolerance(self.least_length);
        let signed = if self.drops_relieving { line.part_of_sign(sign) } else { line.times(sign) };
        let (Extremes { max: peak, min: trough }, mut best) = (signed.peaks(), None);
        if peak.value == 0.0 {
            return None;
        }
        // What is trimmed counts as zero, though it may be far less. So this must be reached beyond all rounding.
        let known = self.quick_effect(&signed, peak, directions, tolerance)
            - SURELY * self.weight() * (peak.value - trough.value);
        for &direction in self.distinct(directions) {
            let (lines, groups) = ([&signed], &self.groups[direction as usize]);
            let mut chain = Chain::new(&lines, &groups[0], tolerance);
            let mut weight_behind = self.weight();
            for pair in groups.windows(2) {
                // Where even the peak under every axle behind would not make up what is known, nothing is sought.
                weight_behind -= pair[0].weight();
                let floor = known - weight_behind * peak.value;
                if floor > 0.0 {
                    chain.best.trim_under(floor);
                }
                chain.add(&pair[1]);
            }
            let last = chain.best.peaks().max;
            keep_better(&mut best, sign * last.value, direction, || chain.positions(last));
        }
        best
    }

    /// An effect that the train surely reaches: at its shortest, with one of its first axles on the peak.
    fn quick_effect(
        &self,
        line: &Line,
        peak: Peak,
        directions: &[Direction],
        tolerance: f64,
    ) -> f64 {
        let behind = || {
            [0.0].into_iter().chain(self.gaps.iter().scan(0.0, |total, gap| {
                *total += gap.least;
                Some(*total)
            }))
        };
        let mut most: f64 = 0.0;
        for &direction in self.distinct(directions).iter().filter(|_| self.groups[0].len() > 1) {
            let heading = if direction == Direction::Forward { 1.0 } else { -1.0 };
            for on_peak in behind().take(TRIED_ON_THE_PEAK) {
                let ordinate = |own: f64| {
                    line.values_near(peak.x + heading * (on_peak - own), tolerance)
                        [peak.side as usize]
                };
                most = most
                    .max(behind().zip(&self.axles).map(|(own, load)| load * ordinate(own)).sum());
            }
        }
        most
    }

    fn distinct<'a>(&self, directions: &'a [Direction]) -> &'a [Direction] {
        if self.is_symmetric { &directions[..1] } else { directions }
    }
}

/// `positions` run from the greatest to the least.
fn keep_better(
    best: &mut Option<Stand>,
    value: f64,
    direction: Direction,
    positions: impl FnOnce() -> Vec<(f64, Side)>,
) {
    if value.abs() > best.as_ref().map_or(0.0, |best| best.value.abs() * (1.0 + SAME_VALUE)) {
        let mut axles = positions();
        if direction == Direction::Backward {
            axles.reverse();
        }
        *best = Some(Stand { value, direction, axles });
    }
}
