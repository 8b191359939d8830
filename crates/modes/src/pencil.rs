//! K − λ·W for the whole structure. Its unknowns are the joints' equations, and then the members' inner modes.

use anyhow::{Context, Result};
use foldhash::HashMap;
use spandrel_frame::factor::{Factor, Ordered};
use spandrel_frame::member::END_SHAPES;
use spandrel_frame::stiffness::{Spring, free};
use spandrel_frame::values::{Ends, PerFreedom, add, dot, unit, zeros};
use spandrel_frame::{Analysis, Axis};
use spandrel_parallel as parallel;
use spandrel_stream::fingerprint::Digest;

use crate::member::{Acted, Demand, Motion, Problem, Way};

pub const AXES: [Axis; 3] = [Axis::X, Axis::Y, Axis::Z];

/// The members that are alike.
pub struct Kinds {
    /// The first member of each kind.
    firsts: Vec<usize>,
    /// Each member that is present, and its kind.
    pub members: Vec<(usize, usize)>,
}

pub struct Pencil<'a> {
    pub analysis: &'a Analysis<'a>,
    problem: Problem<'a>,
    /// For each kind.
    pub motions: Vec<Vec<Motion>>,
    /// One for each member that is present, and then those of nodes.
    pub blocks: Vec<Block>,
    /// W of each inner mode, whose K is 1.
    inner: Vec<f64>,
    /// For each global axis, each unknown's integral against the mass.
    pub moved: [Vec<f64>; 3],
}

/// W among some equations, and between them and some inner modes.
pub struct Block {
    equations: Vec<usize>,
    /// A row for each equation, and then for each inner mode.
    terms: Vec<f64>,
    /// The unknown of its first inner mode.
    pub first: usize,
}

impl Block {
    /// Each with its unknown.
    fn rows(&self) -> impl Iterator<Item = (usize, &[f64])> {
        self.equations
            .iter()
            .copied()
            .chain(self.first..)
            .zip(self.terms.chunks(self.equations.len().max(1)))
    }

    fn inner_rows(&self) -> impl Iterator<Item = (usize, &[f64])> {
        self.rows().skip(self.equations.len())
    }

    fn times(&self, row: &[f64], values: &[f64]) -> f64 {
        row.iter().zip(&self.equations).map(|(term, &own)| term * values[own]).sum()
    }

    fn spread(&self, row: &[f64], amount: f64, values: &mut [f64]) {
        row.iter().zip(&self.equations).for_each(|(term, &own)| values[own] += term * amount);
    }
}

fn ways<'a>(
    analysis: &Analysis<'a>,
    problem: Problem<'a>,
    member: usize,
) -> impl Iterator<Item = Acted<'a>> + use<'a> {
    let element = analysis.model.element(member);
    Way::all(&element).map(move |way| Acted::new(problem, (member, &element), way))
}

impl Kinds {
    pub fn of<'a>(analysis: &Analysis<'a>, problem: Problem<'a>) -> Kinds {
        let (model, mut known, mut firsts) = (analysis.model, HashMap::default(), Vec::new());
        let kind = |member: usize| {
            let element = model.element(member);
            let acts = Digest::default()
                .json(&Acted::new(problem, (member, &element), Way::Across).likeness())
                .finish();
            let key =
                (model.members[member].section, element.length.to_bits(), element.released, acts);
            let kind = *known.entry(key).or_insert(firsts.len());
            firsts.extend((kind == firsts.len()).then_some(member));
            (member, kind)
        };
        Kinds { members: model.present_members().map(kind).collect(), firsts }
    }
}

impl<'a> Pencil<'a> {
    pub fn new(
        analysis: &'a Analysis<'a>,
        problem: Problem<'a>,
        kinds: &Kinds,
        demand: Demand,
    ) -> Result<Self> {
        let (model, size) = (analysis.model, analysis.stiffness.size);
        let motions = parallel::map("members", kinds.firsts.len(), |kind| {
            let member = kinds.firsts[kind];
            let motions = ways(analysis, problem, member)
                .map(|own| own.motion(demand))
                .collect::<Result<Vec<_>>>();
            motions.with_context(|| format!("member `{}`", model.members[member].id))
        })?;
        let moved = AXES.map(|_| vec![0.0; size]);
        let mut pencil = Pencil {
            analysis,
            problem,
            motions: Vec::new(),
            blocks: Vec::new(),
            inner: Vec::new(),
            moved,
        };
        kinds.members.iter().for_each(|&(member, kind)| pencil.add_member(member, &motions[kind]));
        match problem {
            Problem::Vibration(masses) => masses
                .joints
                .iter()
                .enumerate()
                .filter(|own| *own.1 > 0.0)
                .for_each(|(node, &mass)| pencil.add_mass(node, mass)),
            Problem::Buckling(forces) => forces
                .arms
                .iter()
                .for_each(|own| pencil.add_at_node(&own.spring(model.structure), -1.0)),
        }
        Ok(Pencil { motions, ..pencil })
    }

    /// The equations that move some nodes, and what `seen` makes of each one's unit displacement.
    fn equations(
        &self,
        nodes: &[usize],
        seen: impl Fn(usize, &[f64]) -> Ends,
    ) -> (Vec<usize>, Vec<Ends>) {
        let (stiffness, mut equations, mut motions) =
            (&self.analysis.stiffness, Vec::new(), Vec::<Ends>::new());
        let size = stiffness.structure.size();
        for (end, slot) in (0..nodes.len()).flat_map(|end| (0..size).map(move |slot| (end, slot))) {
            let direction: PerFreedom = unit(size, slot);
            let motion = seen(end, &direction);
            stiffness.share_out(nodes[end], &direction, |equation, share| {
                let Some(equation) = free(equation).filter(|_| share != 0.0) else { return };
                let position =
                    equations.iter().position(|&own| own == equation).unwrap_or(equations.len());
                if position == equations.len() {
                    equations.push(equation);
                    motions.push(zeros(motion.len()));
                }
                add(&mut motions[position], &motion, share);
            });
        }
        (equations, motions)
    }

    fn add_member(&mut self, member: usize, motions: &[Motion]) {
        let (model, first) = (self.analysis.model, self.size());
        let element = model.element(member);
        let seen = |end: usize, own: &[f64]| {
            element.ends_to_local([0, 1].map(|other| if other == end { own } else { &[] }))
        };
        let (equations, ends) = self.equations(&model.members[member].nodes, seen);
        let (count, directions) =
            (equations.len(), AXES.map(|axis| element.parts(axis).unwrap_or_default()));
        let mut terms = vec![0.0; count * count];
        for motion in motions {
            let shares: Vec<_> =
                ends.iter().map(|own| element.in_plane(motion.way.plane(), own)).collect();
            let of_ends = |row: usize| -> [f64; END_SHAPES] {
                std::array::from_fn(|own| motion.weight[[row, own]])
            };
            let (rows, moved) =
                (std::array::from_fn::<_, END_SHAPES, _>(of_ends), motion.moved.to_vec());
            for (row, share) in shares.iter().enumerate() {
                let weighted = rows.map(|own| dot(&own, share));
                shares
                    .iter()
                    .enumerate()
                    .for_each(|(column, own)| terms[row * count + column] += dot(&weighted, own));
            }
            for row in END_SHAPES..moved.len() {
                terms.extend(shares.iter().map(|own| dot(&of_ends(row), own)));
                self.inner.push(motion.weight[[row, row]]);
            }
            for (all, part) in self.moved.iter_mut().zip(directions.map(|own| motion.way.of(own))) {
                equations
                    .iter()
                    .zip(&shares)
                    .for_each(|(&equation, own)| all[equation] += part * dot(own, &moved));
                all.extend(moved[END_SHAPES..].iter().map(|own| part * own));
            }
        }
        self.blocks.push(Block { equations, terms, first });
    }

    fn add_mass(&mut self, node: usize, mass: f64) {
        let stiffness = &self.analysis.stiffness;
        let (structure, size) = (stiffness.structure, stiffness.structure.size());
        let mut matrix = vec![zeros(size); size];
        for (all, slot) in self
            .moved
            .iter_mut()
            .zip(AXES)
            .filter_map(|(all, axis)| Some((all, structure.shift_along(axis)?)))
        {
            matrix[slot] = unit(size, slot);
            stiffness.load(all, node, &matrix[slot], mass);
        }
        self.add_at_node(&Spring { node, matrix }, mass);
    }

    fn add_at_node(&mut self, Spring { node, matrix }: &Spring, factor: f64) {
        let (equations, motions) = self.equations(&[*node], |_, own| own.iter().copied().collect());
        let term = |one: &Ends, other: &Ends| {
            factor * matrix.iter().zip(one).map(|(row, own)| own * dot(row, other)).sum::<f64>()
        };
        let terms = motions
            .iter()
            .flat_map(|one| motions.iter().map(move |other| term(one, other)))
            .collect();
        self.blocks.push(Block { equations, terms, first: 0 });
    }

    pub fn size(&self) -> usize {
        self.analysis.stiffness.size + self.inner.len()
    }

    /// A member that is not cut finely enough for a demand, if there is one.
    pub fn unserved(&self, kinds: &Kinds, demand: Demand) -> Option<usize> {
        let is_served = |member, motions: &[Motion]| {
            ways(self.analysis, self.problem, member)
                .zip(motions)
                .all(|(own, motion)| own.is_served(motion, demand))
        };
        kinds
            .firsts
            .iter()
            .zip(&self.motions)
            .find(|(member, motions)| !is_served(**member, motions))
            .map(|own| *own.0)
    }

    /// The member that first buckles in shear alone, and the factor at which it does.
    pub fn shear_limit(&self, kinds: &Kinds) -> Option<(usize, f64)> {
        let limits = kinds.firsts.iter().zip(&self.motions).flat_map(|(&member, motions)| {
            let ways = ways(self.analysis, self.problem, member).zip(motions);
            ways.map(move |(own, motion)| (member, own.shear_limit(motion)))
        });
        limits.min_by(|one, other| one.1.total_cmp(&other.1))
    }

    /// W times some values.
    pub fn weigh(&self, values: &[f64]) -> Vec<f64> {
        let joints = self.analysis.stiffness.size;
        let mut forces = vec![0.0; joints];
        forces.extend(self.inner.iter().zip(&values[joints..]).map(|(weight, own)| weight * own));
        for block in &self.blocks {
            block.rows().for_each(|(unknown, row)| forces[unknown] += block.times(row, values));
            block
                .inner_rows()
                .for_each(|(unknown, row)| block.spread(row, values[unknown], &mut forces));
        }
        forces
    }

    /// The stiffness of an inner mode at a level.
    fn pivot(&self, unknown: usize, level: f64) -> f64 {
        1.0 - level * self.inner[unknown - self.analysis.stiffness.size]
    }

    /// K − level·W, with the inner modes condensed out. There must be equations.
    fn condensed(&self, level: f64) -> Option<Ordered> {
        let mut terms: Vec<_> = self.analysis.stiffness.terms().collect();
        for block in &self.blocks {
            for (position, (row, own)) in block.rows().take(block.equations.len()).enumerate() {
                let mut own = own.to_vec();
                for (unknown, inner) in block.inner_rows() {
                    add(&mut own, inner, level * inner[position] / self.pivot(unknown, level));
                }
                let lower = block
                    .equations
                    .iter()
                    .zip(own)
                    .filter(|(column, own)| **column <= row && *own != 0.0);
                terms.extend(lower.map(|(&column, own)| (row as u32, column as u32, -level * own)));
            }
        }
        Ordered::new(&self.analysis.stiffness, &terms)
    }

    fn inner_below(&self, level: f64) -> usize {
        self.inner.iter().filter(|&&weight| level * weight >= 1.0).count()
    }

    /// How many eigenvalues lie between 0 and a level, by the signs of the pivots (Sturm; Wittrick and Williams).
    pub fn count_below(&self, level: f64) -> Option<usize> {
        let of_joints = if self.analysis.stiffness.size > 0 {
            self.condensed(level)?.negative_pivots()?
        } else {
            0
        };
        Some(self.inner_below(level) + of_joints)
    }

    pub fn unshifted(&self) -> Shifted<'_> {
        Shifted { pencil: self, level: 0.0, factor: None }
    }

    /// There is none unless the level is under every eigenvalue.
    pub fn shifted(&self, level: f64) -> Option<Shifted<'_>> {
        let size = self.analysis.stiffness.size;
        (self.inner_below(level) == 0).then_some(())?;
        let factor = if size > 0 { Some(self.condensed(level)?.factor()?) } else { None };
        Some(Shifted { pencil: self, level, factor })
    }
}

/// K − level·W, factored.
pub struct Shifted<'a> {
    pub pencil: &'a Pencil<'a>,
    pub level: f64,
    /// Without it, that of K serves.
    factor: Option<Factor>,
}

impl Shifted<'_> {
    pub fn solve(&self, forces: &[f64]) -> Vec<f64> {
        let (pencil, level, mut values) = (self.pencil, self.level, forces.to_vec());
        let joints = pencil.analysis.stiffness.size;
        let coupled = || {
            let blocks = pencil.blocks.iter().filter(|_| level != 0.0);
            blocks.flat_map(|block| {
                block.inner_rows().map(move |(unknown, row)| (block, unknown, row))
            })
        };
        (joints..values.len()).for_each(|unknown| values[unknown] /= pencil.pivot(unknown, level));
        coupled().for_each(|(block, unknown, row)| {
            block.spread(row, level * values[unknown], &mut values)
        });
        match &self.factor {
            Some(factor) => factor.solve(&mut values[..joints]),
            None => pencil.analysis.solver.solve(&mut values[..joints]),
        }
        coupled().for_each(|(block, unknown, row)| {
            values[unknown] += level * block.times(row, &values) / pencil.pivot(unknown, level)
        });
        values
    }
}
