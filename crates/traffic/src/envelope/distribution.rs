//! Distribution factors: a girder's extremes over those of the whole deck, taken as one beam.

use anyhow::{Context, Result, ensure};
use spandrel_frame::model::DeckPath;
use spandrel_frame::section::{Profile, Properties};
use spandrel_frame::{Analysis, Effect, Model, ModelBuilder, Place, Structure};

use super::bridge::Bridge;
use super::record::{Distribution, Envelope};
use super::run::Run;
use crate::bearings::Bearings;
use crate::deck::Deck;
use crate::influence::{Batch, Influence, InfluenceLine, Responses, Tracer};
use crate::plan::Plan;

/// Straight runs that stand for a curved stretch of the summed rigidity.
const RUNS: usize = 64;

/// The beam whose stiffness is the sum of a grid's girders'.
pub struct WholeDeck {
    pub header: Influence,
    model: Model,
}

impl WholeDeck {
    pub fn of(grid: &Model) -> Result<WholeDeck> {
        ensure!(
            grid.structure.has_surface(),
            "`--distribution` needs a grid; on a frame, results are for one lane already"
        );
        ensure!(!grid.deck.is_empty(), "the grid has no `deck`");
        ensure!(!grid.structure.is_spatial(), "`--distribution` needs a grid, not a space frame");
        ensure!(
            Plan::of(&Deck::outline(grid))?.is_even() && !grid.floor.loads_nodes(),
            "`--distribution` needs a straight deck between parallel support lines, without stringers or floor beams"
        );
        let slips = |&&member: &&usize| grid.element(member).released.iter().any(|end| end[1]);
        if let Some(&member) = grid.deck.iter().flat_map(|path| &path.members).find(slips) {
            anyhow::bail!(
                "`--distribution` makes one beam of the girders, but member `{}` has its shear released",
                grid.members[member].id
            );
        }
        let first = &grid.deck[0];
        let same = |path: &DeckPath| {
            let close = |(one, other): (&f64, &f64)| (one - other).abs() <= 1e-4 * first.length();
            path.positions.len() == first.positions.len()
                && path.positions.iter().zip(&first.positions).all(close)
        };
        ensure!(
            grid.deck.iter().all(same),
            "`--distribution` needs girders whose nodes stand at the same distances along them"
        );
        let (mut beam, bears) =
            (ModelBuilder::new(Structure::Frame, grid.units), Bearings::of(grid).bears);
        for (step, &x) in first.positions.iter().enumerate() {
            let node = beam.node(step, x, 0.0);
            add_support(&mut beam, node, grid, &bears)?;
        }
        let steps = 0..first.members.len();
        for step in steps.clone() {
            let is_hinged = |path: &DeckPath, end: usize| {
                grid.element(path.members[step])
                    .is_hinged(end ^ usize::from(path.is_reversed(grid, step)))
            };
            let hinges = [0, 1].map(|end| grid.deck.iter().all(|path| is_hinged(path, end)));
            let section = beam.section(step, section(grid, step)?)?;
            beam.member(step, [step, step + 1], section, hinges)?;
        }
        beam.path(steps.collect());
        let model = beam.finish()?;
        Ok(WholeDeck { header: Influence::of(&model, None), model })
    }

    /// The beam's counterpart of each of these results, where it is a girder's moment, shear or reaction.
    pub fn lines(
        &self,
        grid: &Bridge,
        results: &[(Place, Effect)],
    ) -> Result<Vec<Option<BeamLine>>> {
        let analysis = Analysis::new(&self.model)
            .context("`--distribution`: without its cross members the deck is no beam")?;
        let tracer = Tracer::new(&self.model, Responses::muller_breslau(&analysis))?;
        let line = |(place, effect): &(Place, Effect)| {
            let (path, step) = grid.roles.step(place)?;
            match (place, effect) {
                (Place::Section { at, .. }, Effect::M | Effect::V) => {
                    let is_reversed = path.members[step].reversed;
                    let line =
                        tracer.section(step, if is_reversed { 1.0 - at } else { *at }, *effect);
                    Some(BeamLine { line, is_opposite: is_reversed && *effect == Effect::V })
                }
                (Place::Node { .. }, Effect::Fz) => {
                    let line =
                        tracer.lines(Batch::Node { node: step, effects: &[Effect::Fy] }).pop()?;
                    Some(BeamLine { line, is_opposite: false })
                }
                _ => None,
            }
        };
        Ok(results.iter().map(line).collect())
    }
}

pub struct BeamLine {
    line: InfluenceLine,
    /// Whether the girder's sign for the effect is the opposite of the beam's.
    is_opposite: bool,
}

impl BeamLine {
    /// `beam` runs the same load as gave the girder's envelope, on the whole deck's beam.
    pub fn distribution(&self, beam: &Run, girder: &Envelope) -> Result<Distribution> {
        let whole = beam.envelopes(std::slice::from_ref(&self.line))?.swap_remove(0);
        let (beam_max, beam_min) =
            if self.is_opposite { (-whole.min, -whole.max) } else { (whole.max, whole.min) };
        let factor =
            |own: f64, beam: f64| (beam.abs() > 1e-9 * (beam_max - beam_min)).then(|| own / beam);
        Ok(Distribution {
            beam_max,
            beam_min,
            factor_max: factor(girder.max, beam_max),
            factor_min: factor(girder.min, beam_min),
        })
    }
}

/// The summed rigidities of the girders' members number `step`.
fn section(grid: &Model, step: usize) -> Result<Properties> {
    let girders: Vec<_> = grid
        .deck
        .iter()
        .map(|path| (grid.element(path.members[step]).section, path.is_reversed(grid, step)))
        .collect();
    let along = |t: f64, is_reversed: bool| if is_reversed { 1.0 - t } else { t };
    let mut knots: Vec<f64> = girders
        .iter()
        .flat_map(|(section, is_reversed)| section.knots().iter().map(|&t| along(t, *is_reversed)))
        .collect();
    knots.sort_by(f64::total_cmp);
    knots.dedup_by(|later, earlier| *later - *earlier < 1e-9);
    let runs = if girders.iter().all(|(section, _)| section.is_stepped()) { 1 } else { RUNS };
    let stations = |rigidity: usize| {
        let station = |ends: &[f64], run: usize| {
            let share = run as f64 / runs as f64;
            // Just inside the stretch, so as to stay on this side of a step.
            let inside = ends[0] + (ends[1] - ends[0]) * share.clamp(1e-9, 1.0 - 1e-9);
            let total = girders
                .iter()
                .map(|(section, is_reversed)| {
                    section.rigidities(along(inside, *is_reversed))[rigidity]
                })
                .sum();
            (ends[0] * (1.0 - share) + ends[1] * share, total)
        };
        let all = knots.windows(2).flat_map(|ends| (0..=runs).map(move |run| station(ends, run)));
        Profile::linear(all.collect())
    };
    let shears = girders.iter().all(|(section, _)| section.rigidities(0.5)[2] > 0.0);
    Ok(Properties {
        // Nothing stretches the beam, so any area will do.
        axial_rigidity: Some(1.0.into()),
        bending_rigidity: Some(stations(1)?),
        shear_rigidity: shears.then(|| stations(2)).transpose()?,
        ..Properties::default()
    })
}

/// Adds the support that stands for those of the girders' nodes number `step`.
fn add_support(beam: &mut ModelBuilder, step: usize, grid: &Model, bears: &[bool]) -> Result<()> {
    let nodes: Vec<_> = grid.deck.iter().map(|path| path.nodes[step]).collect();
    let own: Vec<_> =
        grid.supports.iter().filter(|support| nodes.contains(&support.node)).collect();
    let (mut fixed, mut springs) = (vec![Effect::Ux], Vec::new());
    for (of_grid, freedom) in [(Effect::Uz, Effect::Uy), (Effect::Ry, Effect::Rz)] {
        let slot = grid.structure.slot(of_grid, grid.structure.freedoms())?;
        let spring: f64 = own.iter().map(|support| support.springs[slot]).sum();
        let is_on_cap =
            of_grid == Effect::Uz && spring == 0.0 && nodes.iter().any(|&node| bears[node]);
        if is_on_cap || own.iter().any(|support| support.fixed[slot]) {
            fixed.push(freedom);
        } else if spring > 0.0 {
            springs.push((freedom, spring));
        }
    }
    beam.support(step, &fixed, &springs)
}
