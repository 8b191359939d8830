//! A mode's shape: scaled by its largest translation anywhere, and given at the stations.

use anyhow::{Result, bail, ensure};
use spandrel_frame::member::Curve;
use spandrel_frame::results::{MemberResults, NodeResults};
use spandrel_frame::selection::{Selection, Sites};
use spandrel_frame::values::{Parts, PerFreedom};
use spandrel_frame::{Effect, Model};
use spandrel_units::suggest;

use crate::member::Way;
use crate::pencil::AXES;
use crate::{Mode, Spectrum};

/// In each piece of a member. They miss a peak by under 0.05%.
const SAMPLES: usize = 64;
/// The first translation past this share of the largest is positive.
const NEAR_PEAK: f64 = 0.999;
/// A scaled value under this is rounding error.
const NOISE: f64 = 1e-10;

/// The places and freedoms that are wanted.
pub struct Shown {
    sites: Sites,
    members: Vec<usize>,
    nodes: Vec<usize>,
    freedoms: Vec<Effect>,
}

impl Shown {
    pub fn of(model: &Model, selection: &Selection) -> Result<Shown> {
        let all = model.structure.freedoms();
        if let Some(effect) = selection.effects.iter().find(|own| !all.contains(own)) {
            bail!("a mode has no `{effect}`; it has {}", suggest::quoted(all, "and"));
        }
        let freedoms: Vec<_> = all
            .iter()
            .copied()
            .filter(|own| selection.effects.is_empty() || selection.effects.contains(own))
            .collect();
        let sites =
            Selection { effects: [&[Effect::M], all].concat(), ..selection.clone() }.find(model)?;
        let has_shifts = freedoms.iter().any(|own| !own.is_rotation());
        ensure!(
            has_shifts || selection.members.is_empty(),
            "none of the effects asked for is a member's"
        );
        let members = if has_shifts { sites.members.clone() } else { Vec::new() };
        Ok(Shown { members, nodes: sites.nodes.iter().map(|own| own.0).collect(), sites, freedoms })
    }
}

/// A member, as a mode moves it.
struct Moved {
    rises: Vec<(Way, Curve)>,
    /// Each global axis, in its own.
    directions: [Parts; 3],
    cuts: Vec<f64>,
}

impl Moved {
    fn at(&self, x: f64) -> [f64; 3] {
        self.rises.iter().fold([0.0; 3], |total, (way, rise)| {
            let value = rise.at(x);
            std::array::from_fn(|axis| total[axis] + value * way.of(self.directions[axis]))
        })
    }

    fn translations(&self) -> impl Iterator<Item = f64> {
        let within = |pair: &[f64]| {
            let (start, length) = (pair[0], pair[1] - pair[0]);
            (0..=SAMPLES).map(move |own| start + length * own as f64 / SAMPLES as f64)
        };
        self.cuts.windows(2).flat_map(within).flat_map(|x| self.at(x))
    }
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |most, own| own.abs().max(most))
}

impl Spectrum<'_> {
    /// `position` is the member's among those that are present.
    fn moved(&self, vector: &[f64], joints: &[PerFreedom], position: usize) -> Moved {
        let (model, (member, kind)) = (self.pencil.analysis.model, self.kinds.members[position]);
        let (element, motions) = (model.element(member), &self.pencil.motions[kind]);
        let ends = element.ends_to_local(model.members[member].nodes.map(|node| &joints[node][..]));
        let (mut inner, mut rises) = (&vector[self.pencil.blocks[position].first..], Vec::new());
        for motion in motions {
            let own;
            (own, inner) = inner.split_at(motion.inner_count());
            let shape = motion
                .interior
                .sum(&[&element.in_plane(motion.way.plane(), &ends)[..], own].concat());
            rises.push((motion.way, motion.interior.mesh.bent(&shape).rise));
        }
        let mut cuts: Vec<f64> =
            motions.iter().flat_map(|own| own.interior.mesh.cuts.iter().copied()).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        Moved { rises, directions: AXES.map(|axis| element.parts(axis).unwrap_or_default()), cuts }
    }

    /// What makes the largest translation 1.
    fn scale(&self, vector: &[f64], joints: &[PerFreedom]) -> f64 {
        let freedoms = self.pencil.analysis.model.structure.freedoms();
        let of_nodes = || {
            joints
                .iter()
                .flat_map(|own| own.iter().zip(freedoms))
                .filter(|own| !own.1.is_rotation())
                .map(|own| *own.0)
        };
        let peaks: Vec<f64> = (0..self.kinds.members.len())
            .map(|own| largest(self.moved(vector, joints, own).translations()))
            .collect();
        let peak = largest(peaks.iter().copied().chain(of_nodes()));
        let is_near = |own: &f64| own.abs() > NEAR_PEAK * peak;
        let first = match peaks.iter().position(is_near) {
            Some(position) => self.moved(vector, joints, position).translations().find(is_near),
            None => of_nodes().find(is_near),
        };
        first.map_or(1.0, |own| own.signum() / peak)
    }

    pub fn mode_with_shape(&self, index: usize, shown: &Shown) -> Mode {
        let (model, stiffness) = (self.pencil.analysis.model, &self.pencil.analysis.stiffness);
        let vector = &self.pairs[index].vector;
        let joints = stiffness.by_node(vector, |_| 0.0);
        let (scale, extent) = (self.scale(vector, &joints), model.extent());
        let scaled = |freedom: Effect, value: f64| {
            let floor = NOISE / if freedom.is_rotation() { extent } else { 1.0 };
            if (value * scale).abs() > floor { value * scale } else { 0.0 }
        };
        let of_member = |&member: &usize| {
            let moved = self.moved(
                vector,
                &joints,
                self.kinds.members.partition_point(|own| own.0 < member),
            );
            let (length, at) =
                (model.element(member).length, shown.sites.stations(member).to_vec());
            let values: Vec<_> = at.iter().map(|own| moved.at(own * length)).collect();
            let shifts = shown
                .freedoms
                .iter()
                .filter(|own| !own.is_rotation())
                .filter_map(|&own| Some((own, own.axis()?)));
            let effects = shifts.map(|(freedom, axis)| {
                (freedom, values.iter().map(|own| scaled(freedom, own[axis as usize])).collect())
            });
            MemberResults {
                member: model.members[member].id.clone(),
                length,
                at,
                effects: effects.collect(),
            }
        };
        let of_node = |&node: &usize| {
            let all = model
                .structure
                .freedoms()
                .iter()
                .enumerate()
                .filter(|own| shown.freedoms.contains(own.1));
            let known =
                all.filter(|(slot, own)| !own.is_rotation() || stiffness.determines(node, *slot));
            NodeResults {
                node: model.nodes[node].id.clone(),
                effects: known.map(|(slot, &own)| (own, scaled(own, joints[node][slot]))).collect(),
            }
        };
        Mode {
            members: shown.members.iter().map(of_member).collect(),
            nodes: shown.nodes.iter().map(of_node).collect(),
            ..self.mode(index)
        }
    }
}
