//! A train whose gaps are fixed. One pass along a line gives both its extremes, and one sweep serves several lines.

use super::{Direction, Stand, Train, keep_better};
use crate::line::{ABREAST, Line, Peak, SAME_VALUE, Sweep};
use crate::{Extreme, Extremes};

/// Each extreme, where the axle stands that is farthest along the deck, and which way the train runs.
pub type Found = Extremes<(Peak, Direction)>;

const NONE: Found =
    Extremes { max: (Peak::NONE, Direction::Forward), min: (Peak::NONE, Direction::Forward) };

fn raise(best: &mut Found, peaks: Extremes<Peak>, direction: Direction) {
    for extreme in Extreme::BOTH {
        if peaks[extreme].value.abs() > best[extreme].0.value.abs() * (1.0 + SAME_VALUE) {
            best[extreme] = (peaks[extreme], direction);
        }
    }
}

/// A train that is one group, and keeps all its axles.
#[derive(Clone, Copy)]
pub struct Rigid<'a>(&'a Train);

impl Train {
    pub fn as_rigid(&self) -> Option<Rigid<'_>> {
        (!self.drops_relieving && self.groups[0].len() == 1).then_some(Rigid(self))
    }
}

impl Rigid<'_> {
    fn best(self, line: &Line, directions: &[Direction]) -> Found {
        let (Rigid(train), mut best) = (self, NONE);
        for &direction in train.distinct(directions) {
            let effect = train.groups[direction as usize][0]
                .effect(&[line], line.tolerance(train.least_length));
            raise(&mut best, effect.peaks(), direction);
        }
        best
    }

    pub(super) fn extremes(self, line: &Line, directions: &[Direction]) -> Extremes<Option<Stand>> {
        self.best(line, directions).map(|own| self.stand(own))
    }

    /// It is quickest if neighbours share most of their knots.
    pub fn on_each(self, lines: &[&Line], directions: &[Direction]) -> Vec<Found> {
        let (Rigid(train), mut sweep, mut all) =
            (self, Sweep::default(), Vec::with_capacity(lines.len()));
        let axles = train
            .groups
            .each_ref()
            .map(|own| Vec::from_iter(own[0].links().map(|(behind, link)| (behind, link.weight))));
        for lines in lines.chunks(ABREAST) {
            if !sweep.take(lines, train.axles.len(), train.least_length) {
                all.extend(lines.iter().map(|own| self.best(own, directions)));
                continue;
            }
            let mut best = [NONE; ABREAST];
            for &direction in train.distinct(directions) {
                for (best, peaks) in best.iter_mut().zip(sweep.peaks(&axles[direction as usize])) {
                    raise(best, peaks, direction);
                }
            }
            all.extend(&best[..lines.len()]);
        }
        all
    }

    /// There is none for a sign that it cannot cause.
    pub fn stand(self, (peak, direction): (Peak, Direction)) -> Option<Stand> {
        let (group, mut stand) = (&self.0.groups[direction as usize][0], None);
        keep_better(&mut stand, peak.value, direction, || group.positions(peak).collect());
        stand
    }
}
