//! Building the lines of a member or a node from joint responses and shape functions.

use std::ops::Range;

use anyhow::Result;
use foldhash::HashMap;
use spandrel_frame::member::{Bowed, SAME_POINT, SpanLoad, Straight};
use spandrel_frame::model::DeckPath;
use spandrel_frame::values::{Ends, Parts, PerFreedom, add, zeros};
use spandrel_frame::{Effect, Model, Weights};
use spandrel_search::line::{Cubic, Knot, Line};
use spandrel_units::Dimension;

use super::InfluenceLine;
use super::record::surface_nodes;
use super::responses::Responses;
use super::shapes::{Crossing, Shapes};
use super::target::{Batch, Field, Probe, Section, Target, distinct_probes};

/// Pieces under this share of a line's peak are dropped, so a viaduct costs in proportion to its length.
const NEGLIGIBLE: f64 = 1e-12;

/// Makes the influence lines of a model.
pub struct Tracer<'a> {
    model: &'a Model,
    responses: Responses<'a>,
    /// The deck's paths, and then its rows of floor beams.
    ways: Vec<DeckPath>,
    /// For each of those, its members and their positions in `shapes`. None, if traffic reaches only its nodes.
    crossings: Vec<Vec<(Crossing<'a>, usize)>>,
    shapes: Vec<Shapes>,
    /// The path and step of each deck member.
    steps: HashMap<usize, (usize, usize)>,
    surface_nodes: Vec<usize>,
}

impl<'a> Tracer<'a> {
    pub fn new(model: &'a Model, responses: Responses<'a>) -> Result<Self> {
        model.check_for_traffic()?;
        let mut tracer = Tracer {
            model,
            responses,
            ways: [model.deck.clone(), model.floor_beams()?].concat(),
            crossings: Vec::new(),
            shapes: Vec::new(),
            steps: HashMap::default(),
            surface_nodes: surface_nodes(model),
        };
        let mut distinct = HashMap::default();
        for (index, path) in tracer.ways.iter().enumerate() {
            let (mut crossings, is_loaded) =
                (Vec::new(), index >= model.deck.len() || !model.floor.loads_nodes());
            for (step, &member) in path.members.iter().enumerate().filter(|_| is_loaded) {
                let (element, run) =
                    (model.element(member), path.positions[step + 1] - path.positions[step]);
                let crossing = Crossing { element, reversed: path.is_reversed(model, step), run };
                let Parts { along, across, lateral } = element.upward();
                let sizes = [element.length, along, across, lateral, run].map(f64::to_bits);
                let key = (
                    model.members[member].section,
                    element.released,
                    crossing.reversed,
                    sizes,
                    element.thrust.map(|_| member),
                );
                let shapes = *distinct.entry(key).or_insert_with(|| {
                    tracer.shapes.push(crossing.shapes());
                    tracer.shapes.len() - 1
                });
                crossings.push((crossing, shapes));
                tracer.steps.insert(member, (index, step));
            }
            tracer.crossings.push(crossings);
        }
        Ok(tracer)
    }

    /// The line of one effect at fraction `at` of a member.
    pub fn section(&self, member: usize, at: f64, effect: Effect) -> InfluenceLine {
        self.weighted(member, at, effect, Weights::at(&self.model.element(member), effect, at))
    }

    /// The same for any sum of what the section has, which is labelled as `effect`.
    pub fn weighted(
        &self,
        member: usize,
        at: f64,
        effect: Effect,
        weights: Weights,
    ) -> InfluenceLine {
        self.trace_all(vec![Target::section(self.model, member, at, effect, weights)], true)
            .swap_remove(0)
    }

    /// Station by station, and at each in the order of the effects.
    pub fn lines(&self, batch: Batch) -> Vec<InfluenceLine> {
        self.some_lines(batch, 0..batch.line_count(), true)
    }

    /// Those at some positions in that order. A search has no use for their values at the nodes, nor for a
    /// break at a section where nothing changes; so they have those only if wanted `as_recorded`.
    pub fn some_lines(
        &self,
        batch: Batch,
        lines: impl Iterator<Item = usize>,
        as_recorded: bool,
    ) -> Vec<InfluenceLine> {
        self.trace_all(lines.map(|line| batch.target(self.model, line)).collect(), as_recorded)
    }

    /// The most that a line has, but for those at its own section.
    pub fn pieces(&self) -> usize {
        let of_way = |(way, crossings): (&DeckPath, &Vec<(Crossing, usize)>)| {
            crossings
                .iter()
                .map(|own| self.shapes[own.1].cubics.len())
                .sum::<usize>()
                .max(way.members.len())
        };
        self.ways.iter().zip(&self.crossings).map(of_way).sum()
    }

    /// The targets are all of one member, or of one node.
    fn trace_all(&self, targets: Vec<Target>, as_recorded: bool) -> Vec<InfluenceLine> {
        let (probes, structure) = (distinct_probes(&targets), self.model.structure);
        let fields = self.responses.fields(self.model, &probes);
        let own = targets.first().and_then(|own| self.steps.get(&own.section?.member).copied());
        let reaches: Vec<_> =
            (0..self.ways.len()).map(|path| self.reach(path, &fields, own)).collect();
        let on_every_way = |field: &Field| -> Vec<Line> {
            reaches
                .iter()
                .enumerate()
                .map(|(path, steps)| self.trace(path, steps.clone(), None, &|node| field[node]))
                .collect()
        };
        let of_probes: Vec<_> = fields.iter().map(on_every_way).collect();
        let line = |target: Target| {
            let position = |probe| probes.partition_point(|other| *other < probe);
            let terms: Vec<_> = target
                .terms
                .iter()
                .map(|&(probe, weight)| (&fields[position(probe)], weight))
                .collect();
            let response = |node: usize| {
                let mut total: PerFreedom = zeros(structure.size());
                terms.iter().for_each(|(field, weight)| add(&mut total, &field[node], *weight));
                total
            };
            let on_way = |path: usize| {
                let mut line = Line::blend(
                    target
                        .terms
                        .iter()
                        .map(|&(probe, weight)| (&of_probes[position(probe)][path], weight)),
                );
                if let Some((_, step)) = own.filter(|own| own.0 == path) {
                    line.splice(self.trace(
                        path,
                        step..step + 1,
                        Some((&target, as_recorded)),
                        &response,
                    ));
                }
                line
            };
            let mut paths: Vec<_> = (0..self.ways.len()).map(on_way).collect();
            let vertical = structure.vertical();
            let on_node = |node: usize| {
                -terms.iter().map(|(field, weight)| weight * field[node][vertical]).sum::<f64>()
            };
            let surface =
                self.surface_nodes.iter().copied().filter(|_| as_recorded).map(on_node).collect();
            let floor = NEGLIGIBLE
                * paths.iter().map(Line::size).fold(self.natural_size(&target), f64::max);
            paths.iter_mut().for_each(|line| line.drop_under(floor));
            let of_stress = target.section.filter(|_| target.effect.is_stress());
            let per_moment = of_stress.map(|own| own.weights.of_force(structure, Effect::M));
            let floor_beams = paths.split_off(self.model.deck.len());
            InfluenceLine {
                place: target.place,
                effect: target.effect,
                paths,
                floor_beams,
                surface,
                per_moment,
            }
        };
        targets.into_iter().map(line).collect()
    }

    /// What a unit load makes of the effect when it makes anything. A line far under this is rounding error.
    fn natural_size(&self, target: &Target) -> f64 {
        match (target.effect.dimension(), target.section) {
            (Dimension::FORCE, _) => 1.0,
            (Dimension::MOMENT, Some(own)) => self.model.element(own.member).length,
            (_, Some(own)) if target.effect.is_stress() => {
                own.weights.of_force(self.model.structure, Effect::M).abs()
                    * self.model.element(own.member).length
            }
            _ => 0.0,
        }
    }

    /// The steps of a path outside which every field is negligible, with a wide margin.
    fn reach(&self, path: usize, fields: &[Field], own: Option<(usize, usize)>) -> Range<usize> {
        let deck = &self.ways[path];
        let (count, lever) =
            (deck.members.len(), (deck.length() - deck.positions[0]) / deck.members.len() as f64);
        let own = own.filter(|own| own.0 == path).map(|own| own.1);
        let (mut first, mut end) = own.map_or((count, 0), |step| (step, step + 1));
        let freedoms = self.model.structure.freedoms().iter();
        let levers: PerFreedom =
            freedoms.map(|own| if own.is_rotation() { lever } else { 1.0 }).collect();
        for field in fields {
            let size = |node: &usize| {
                field[*node]
                    .iter()
                    .zip(&levers)
                    .map(|(value, lever)| value.abs() * lever)
                    .sum::<f64>()
            };
            let floor = NEGLIGIBLE * 1e-3 * deck.nodes.iter().map(size).fold(0.0, f64::max);
            let counts = |node: &usize| size(node) > floor;
            first = first.min(
                deck.nodes.iter().position(counts).map_or(count, |node| node.saturating_sub(1)),
            );
            end =
                end.max(deck.nodes.iter().rposition(counts).map_or(0, |node| count.min(node + 1)));
        }
        first..end
    }

    /// A `target` is given for the step of its own member, with whether it must break at its section.
    fn trace(
        &self,
        path: usize,
        steps: Range<usize>,
        target: Option<(&Target, bool)>,
        response: &impl Fn(usize) -> PerFreedom,
    ) -> Line {
        let (model, deck) = (self.model, &self.ways[path]);
        let vertical = model.structure.vertical();
        if self.crossings[path].is_empty() && !steps.is_empty() {
            let on_node =
                |step: usize| (deck.positions[step], -response(deck.nodes[step])[vertical]);
            return Line::through(&Vec::from_iter((steps.start..=steps.end).map(on_node)));
        }
        let mut knots = Vec::with_capacity(steps.len() + 2);
        for step in steps.clone() {
            let ((crossing, shapes), member) = (&self.crossings[path][step], deck.members[step]);
            let (shapes, first) = (&self.shapes[*shapes], knots.len());
            let ends = model.members[member].nodes.map(response);
            let mut weights = crossing.element.ends_to_local([&ends[0], &ends[1]]);
            for (probe, weight) in target.iter().flat_map(|own| &own.0.terms) {
                // The clamps' forces are the negatives of the joint loads.
                if let Probe::EndForce(_, force) = probe {
                    weights[*force] -= weight;
                }
            }
            knots.extend(shapes.cuts.iter().zip(&shapes.cubics).map(|(&cut, cubics)| {
                let cubic = cubics
                    .iter()
                    .zip(&weights)
                    .fold(Cubic::ZERO, |total, (&cubic, &weight)| total + cubic * weight);
                Knot { x: cut, on: cubic.0[0], curve: cubic }
            }));
            if let Some(section) = target.and_then(|(own, breaks)| {
                own.section.filter(|own| breaks || own.feels_loads(&crossing.element))
            }) {
                let pieces = with_own_response(knots.split_off(first), crossing, &section);
                knots.extend(pieces);
            }
            knots[first..]
                .iter_mut()
                .for_each(|knot| knot.x = deck.positions[step] + knot.x * crossing.run);
            knots[first].on = -ends[usize::from(crossing.reversed)][vertical];
        }
        if !steps.is_empty() {
            knots.push(Knot {
                x: deck.positions[steps.end],
                on: -response(deck.nodes[steps.end])[vertical],
                curve: Cubic::ZERO,
            });
        }
        Line { knots }
    }
}

/// Adds what a load on the section's own member does directly. Knots stand at fractions of the member's run.
fn with_own_response(
    mut knots: Vec<Knot>,
    crossing: &Crossing,
    &Section { at, weights, bowed, .. }: &Section,
) -> Vec<Knot> {
    let (station, length) = (crossing.flip(at), crossing.element.length);
    let holder = knots.partition_point(|knot| knot.x <= station + SAME_POINT) - 1;
    let split = if station > 1.0 - SAME_POINT {
        knots.len()
    } else if station - knots[holder].x <= SAME_POINT {
        holder
    } else {
        let cubic = knots[holder].curve.from((station - knots[holder].x) * crossing.run);
        knots.insert(holder + 1, Knot { x: station, on: 0.0, curve: cubic });
        holder + 1
    };
    let (element, load) = (crossing.element, crossing.element.upward().times(-1.0));
    // By reciprocity, the deflection here under a load anywhere is that everywhere under a load here.
    let cuts = || Vec::from_iter(knots.iter().map(|knot| knot.x).chain([1.0]));
    let clamped = (weights.deflection != 0.0).then(|| {
        let held: Ends = zeros(2 * element.structure.size());
        crossing.fit(&held, &Vec::from_iter(SpanLoad::point(at * length, load)), &cuts())
    });
    let bowing = (bowed != Bowed::default())
        .then(|| crossing.fit_to(|own| element.bowed_under_load(bowed, at, own), &cuts()));
    let pace = length / crossing.run * if crossing.reversed { -1.0 } else { 1.0 };
    for (index, knot) in knots.iter_mut().enumerate() {
        let is_before = (index < split) != crossing.reversed;
        let Straight { at_start, slope } = element.load_share(&weights, at, load, is_before);
        let of_forces =
            Cubic::straight(at_start + slope * crossing.flip(knot.x) * length, slope * pace);
        let of_deflection =
            clamped.as_ref().map_or(Cubic::ZERO, |own| own[index] * weights.deflection);
        knot.curve = knot.curve
            + of_forces
            + of_deflection
            + bowing.as_ref().map_or(Cubic::ZERO, |own| own[index]);
        knot.on = knot.curve.0[0];
    }
    // A section lies just beyond a load that stands on it.
    if !crossing.reversed && (1..knots.len()).contains(&split) {
        knots[split].on =
            knots[split - 1].curve.at((knots[split].x - knots[split - 1].x) * crossing.run);
    }
    knots
}

#[cfg(test)]
mod tests {
    use spandrel_frame::section::Properties;
    use spandrel_frame::{Analysis, ModelBuilder};
    use spandrel_units::Units;

    use super::*;
    use spandrel_search::line::Side;

    /// At the middle of a simple span of 8 with an EI of 1, a unit load at 2 gives a V of −1/4, an M of 1
    /// and a deflection of −22/3.
    #[test]
    fn a_weighted_sum_of_forces_and_deflection_has_its_own_line() {
        let section = Properties { bending_rigidity: Some(1.0.into()), ..Properties::default() };
        let model = ModelBuilder::beam(Units::M_KN, [(8.0, section)]).unwrap();
        let analysis = Analysis::new(&model).unwrap();
        let tracer = Tracer::new(&model, Responses::muller_breslau(&analysis)).unwrap();
        let weights = Weights { forces: [0.0, 100.0, 10.0].into_iter().collect(), deflection: 3.0 };
        let value = tracer.weighted(0, 0.5, Effect::M, weights).paths[0].value(2.0, Side::On);
        assert!((value - (-25.0 + 10.0 - 22.0)).abs() < 1e-12, "{value}");
    }
}
