//! Müller-Breslau's principle: a probe's field is the displacements under loads made of its own weights.

use std::collections::BTreeMap;

use spandrel_frame::Analysis;
use spandrel_frame::ties::{Terms, Ties};
use spandrel_frame::values::{Ends, PerFreedom, add, dot, unit, zeros};

use super::target::{Field, Probe};

/// The nodes that move, and how.
type Motion = BTreeMap<usize, PerFreedom>;

pub struct Reciprocal<'a> {
    analysis: &'a Analysis<'a>,
    meeting: Vec<Vec<(usize, usize)>>,
    ties: Ties,
}

impl<'a> Reciprocal<'a> {
    pub fn new(analysis: &'a Analysis<'a>) -> Self {
        // A model whose ties repeat each other is refused when it is made.
        let ties = Ties::of(analysis.model).unwrap_or_default();
        Reciprocal { analysis, meeting: analysis.model.members_at_nodes(), ties }
    }

    pub(super) fn fields(&self, probes: &[Probe]) -> Vec<Field> {
        let (stiffness, size) = (&self.analysis.stiffness, self.analysis.stiffness.size);
        let mut columns = vec![0.0; size * probes.len()];
        let load = |(index, &probe): (usize, &Probe)| {
            self.load(&mut columns[index * size..][..size], probe)
        };
        let motions: Vec<Motion> = probes.iter().enumerate().map(load).collect();
        self.analysis.solver.solve(&mut columns);
        let field = |(index, motion): (usize, Motion)| {
            let mut field = stiffness.by_node(&columns[index * size..][..size], |_| 0.0);
            motion.into_iter().for_each(|(node, own)| add(&mut field[node], &own, -1.0));
            field
        };
        motions.into_iter().enumerate().map(field).collect()
    }

    /// Adds a probe's loads to the equations. The force of a support or a tie is the work done through a unit slip
    /// of it; that motion is given back, since a load on what moves bears on the probe directly.
    fn load(&self, column: &mut [f64], probe: Probe) -> Motion {
        let (model, stiffness) = (self.analysis.model, &self.analysis.stiffness);
        let size = model.structure.size();
        let spring = match probe {
            Probe::Reaction(node, slot) => model.support(node).map_or(0.0, |own| own.springs[slot]),
            Probe::LinkForce(link, slot) => model.links[link].bearing.springs[slot],
            _ => 0.0,
        };
        match probe {
            Probe::EndForce(member, force) => {
                self.load_ends(column, member, &stiffness.member_matrix(member)[force])
            }
            Probe::Displacement(node, slot) => {
                stiffness.load(column, node, &unit::<[f64; 6]>(size, slot), 1.0)
            }
            Probe::Reaction(node, slot) if spring > 0.0 => stiffness.load(
                column,
                node,
                &model.out_of_support_axes(node, unit(size, slot)),
                -spring,
            ),
            Probe::LinkForce(link, slot) if spring > 0.0 => {
                let ends = model.links[link].on_nodes(model, slot);
                ends.iter().for_each(|(node, own)| stiffness.load(column, *node, own, -spring));
            }
            Probe::Reaction(node, slot) => {
                return self.impose(
                    column,
                    self.ties.motion(None, Terms::from([(node * size + slot, 1.0)])),
                );
            }
            Probe::LinkForce(link, slot) => {
                return self.impose(column, self.ties.motion(Some((link, slot)), Terms::new()));
            }
        }
        Motion::new()
    }

    fn load_ends(&self, column: &mut [f64], member: usize, forces: &[f64]) {
        let model = self.analysis.model;
        for (node, values) in model.members[member]
            .nodes
            .into_iter()
            .zip(model.element(member).ends_to_global(forces))
        {
            self.analysis.stiffness.load(column, node, &values, 1.0);
        }
    }

    /// Adds the forces that it takes to move some `coordinates`, with all others held.
    fn impose(&self, column: &mut [f64], coordinates: Terms) -> Motion {
        let (model, stiffness) = (self.analysis.model, &self.analysis.stiffness);
        let (size, mut motion) = (model.structure.size(), Motion::new());
        for (own, value) in coordinates {
            let direction = model.out_of_support_axes(own / size, unit(size, own % size));
            add(motion.entry(own / size).or_insert(zeros(size)), &direction, value);
        }
        for (&node, moved) in &motion {
            for &(member, end) in &self.meeting[node] {
                let ends = model
                    .element(member)
                    .ends_to_local([0, 1].map(|own| if own == end { &moved[..] } else { &[] }));
                let forces: Ends =
                    stiffness.member_matrix(member).iter().map(|row| dot(row, &ends)).collect();
                self.load_ends(column, member, &forces);
            }
            for spring in
                stiffness.springs.iter().chain(model.arm_springs()).filter(|own| own.node == node)
            {
                stiffness.load(
                    column,
                    node,
                    &PerFreedom::from_iter(spring.matrix.iter().map(|row| dot(row, moved))),
                    1.0,
                );
            }
        }
        for (_, link) in model
            .present_links()
            .filter(|own| own.1.nodes.iter().any(|node| motion.contains_key(node)))
        {
            for (slot, spring) in
                link.bearing.springs.into_iter().enumerate().filter(|own| own.1 > 0.0)
            {
                let ends = link.on_nodes(model, slot);
                let slip: f64 =
                    ends.iter().filter_map(|(node, own)| Some(dot(own, motion.get(node)?))).sum();
                ends.iter()
                    .for_each(|(node, own)| stiffness.load(column, *node, own, spring * slip));
            }
        }
        motion
    }
}
