//! Bounds on what a lane can do anywhere across an even deck, without a search.

use spandrel_frame::Interval;
use spandrel_search::line::Line;
use spandrel_search::{Ceiling, Cells, Extreme, Extremes};

use super::layout::Shares;
use super::surface::Surface;
use crate::live::LiveLoad;

/// Cells for each piece of a line, within these limits. More are tighter, and slower.
const CELLS_IN_A_PIECE: usize = 9;
const CELLS: [usize; 2] = [64, 2048];

/// Those of one surface along each path.
pub struct Ceilings {
    paths: Vec<Extremes<Ceiling>>,
}

impl Ceilings {
    /// There are none unless the load is of axles, and of intensities that do not depend on their length.
    pub fn of(Surface { plan, paths, .. }: Surface, load: &LiveLoad) -> Option<Self> {
        let extents = paths.iter().filter(|own| !own.knots.is_empty()).map(Line::extent);
        let extent = extents.reduce(|one, other| {
            Interval::new(one.start.min(other.start), one.end.max(other.end))
        })?;
        let is_bounded = load
            .vehicles()
            .all(|own| own.as_train().is_some_and(|own| own.is_bounded(extent.length())));
        let size = paths.iter().map(Line::size).fold(0.0, f64::max);
        // Numbered lanes take longer to arrange than to search, and looser bounds would have them arranged more often.
        let is_plain = load.lanes.len() == 1
            && load.special.is_none()
            && !load.alternatives().any(|own| own.is_by_length());
        (plan.is_even()
            && !plan.is_line()
            && is_plain
            && is_bounded
            && size > 0.0
            && extent.length() > 0.0)
            .then_some(())?;
        let (stagger, pieces) =
            (plan.stagger(load.across.wheels), paths.iter().map(|own| own.knots.len()).max()?);
        let room = Interval::new(extent.start - stagger, extent.end + stagger);
        let gaps = load.vehicles().flat_map(|own| &own.gaps).flat_map(|own| [own.least, own.most]);
        let cells =
            Cells::over(room, (CELLS_IN_A_PIECE * pieces).clamp(CELLS[0], CELLS[1]), size, gaps);
        Some(Ceilings { paths: paths.iter().map(|own| cells.ceilings(own)).collect() })
    }

    /// Each of the `shares` is a path, its weight and its shift.
    fn sum(
        &self,
        shares: impl Iterator<Item = (usize, f64, f64)>,
        extreme: Extreme,
    ) -> Option<Ceiling> {
        Ceiling::sum(shares.map(|(path, share, shift)| {
            (&self.paths[path][Extreme::of_sign(share * extreme.sign())], shift, share.abs())
        }))
    }

    pub fn of_axle(&self, shares: &Shares, extreme: Extreme) -> Option<Ceiling> {
        self.sum(shares.wheels.iter().copied(), extreme)
    }

    pub fn of_strip(&self, shares: &Shares, extreme: Extreme) -> Option<Ceiling> {
        self.sum(shares.strip.iter().map(|&(path, share)| (path, share, 0.0)), extreme)
    }
}
