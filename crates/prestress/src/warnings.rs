//! What a designer should know of a design that meets its limits.

use anyhow::Result;
use spandrel_stream::number::brief;

use crate::beam::{Beam, spread};
use crate::ha;
use crate::trial::Trial;

/// `secondary` has the secondary moment at each support.
pub fn of(beam: &Beam, trial: &Trial, secondary: &[f64]) -> Result<Vec<String>> {
    let (layout, design) = (beam.layout, beam.layout.design);
    let case = spread(layout, beam.analysis, |station| trial.dead_loads[station])?;
    let dead = beam.analysis.solve(&case)?.reactions;
    let shear = |span: usize| {
        design
            .spans
            .get(span)
            .map_or(0.0, |length| (secondary[span + 1] - secondary[span]) / length)
    };
    let mut warnings = Vec::new();
    for (support, [_, dead, _]) in dead.into_iter().enumerate() {
        let at_transfer = shear(support) - support.checked_sub(1).map_or(0.0, shear);
        let prestress = at_transfer.min(at_transfer * (1.0 - design.cables.loss));
        let live = ha::extreme(layout, &beam.reaction_line(support), -1.0);
        let least = dead + prestress + live.surfacing + live.ha;
        if least < 0.0 {
            warnings.push(format!(
                "support {} must hold each girder down with {} {} under dead load, prestress, \
                 surfacing and HA",
                support + 1,
                brief(-least),
                design.units.force()
            ));
        }
    }
    Ok(warnings)
}
