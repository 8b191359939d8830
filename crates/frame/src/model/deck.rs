//! The path that traffic runs on.

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashMap;
use spandrel_units::number::tidy;

use super::{DeckPath, Model};
use crate::axes::Vector;

impl DeckPath {
    pub(super) fn new(model: &Model, members: Vec<usize>) -> Result<DeckPath> {
        let ends = |step: usize| members.get(step).map(|&member| model.members[member].nodes);
        let Some([from, to]) = ends(0) else { bail!("a path is empty") };
        let starts_backward =
            ends(1).is_some_and(|next| next.contains(&from) && !next.contains(&to));
        let (mut nodes, mut positions) = (vec![if starts_backward { to } else { from }], vec![0.0]);
        let mut heading = 0.0;
        for (step, &index) in members.iter().enumerate() {
            let (member, here) = (&model.members[index], &model.nodes[nodes[step]]);
            let Some(end) = member.nodes.iter().position(|&node| node == nodes[step]) else {
                bail!(
                    "the path is broken: member `{}` does not go on from node `{}`",
                    member.id,
                    here.id
                );
            };
            let next = member.nodes[1 - end];
            let element = model.element(index);
            let run = model.nodes[next].x - here.x;
            // A line runs along x alone; a path of a surface may head any way in plan.
            let (up, id) = (model.structure.anatomy().up as usize, &member.id);
            let is_upright = |arm: &Vector| (0..3).all(|axis| axis == up || arm[axis] == 0.0);
            ensure!(
                element.arms.iter().all(is_upright),
                "member `{id}` carries traffic, so its `offsets` must be vertical"
            );
            ensure!(
                !is_upright(&element.axes.0[0]),
                "member `{id}` is vertical, so traffic cannot run on it"
            );
            let run = if model.structure.has_surface() {
                let rise = model.nodes[next].y - here.y;
                (run * run + rise * rise).sqrt()
            } else {
                ensure!(
                    run * heading >= 0.0,
                    "the path turns back on itself at member `{}`",
                    member.id
                );
                heading = run;
                run.abs()
            };
            nodes.push(next);
            positions.push(tidy(positions[step] + run));
        }
        Ok(DeckPath { members, nodes, positions })
    }

    pub fn length(&self) -> f64 {
        self.positions[self.members.len()]
    }

    /// Whether the path's member number `step` is drawn against the path.
    pub fn is_reversed(&self, model: &Model, step: usize) -> bool {
        model.members[self.members[step]].nodes[0] != self.nodes[step]
    }
}

impl Model {
    pub(super) fn check_floor(&self) -> Result<()> {
        let (floor, name) = (&self.floor, self.structure.name());
        let keys = [
            ("radius", floor.radius.is_some()),
            ("support_lines", !floor.support_lines.is_empty()),
            ("floor_beams", floor.has_floor_beams),
        ];
        for (key, _) in keys.iter().filter(|own| own.1) {
            ensure!(self.structure.has_surface(), "`{key}` has no place in a {name}");
        }
        ensure!(
            floor.radius != Some(0.0),
            "`radius` may not be 0; leave it out for a straight deck"
        );
        ensure!(
            !floor.loads_nodes() || !self.deck.is_empty(),
            "`stringers` and `floor_beams` need a `deck`"
        );
        for (number, line) in (1..).zip(&floor.support_lines) {
            let fits = line.len() == self.deck.len()
                && line.iter().zip(&self.deck).all(|(node, path)| path.nodes.contains(node));
            ensure!(
                fits,
                "`support_lines`: line {number} needs a node of each path, in the order of the `deck`"
            );
        }
        self.floor_beams().map(drop)
    }

    /// A node's station along the reference line, and its offset to the left. On a curve, the station nearest `near`.
    pub fn station(&self, node: usize, near: f64) -> [f64; 2] {
        station(self.floor.radius, [self.nodes[node].x, self.nodes[node].y], near)
    }

    /// Each row of floor beams, as a path across the deck whose positions are offsets.
    pub fn floor_beams(&self) -> Result<Vec<DeckPath>> {
        if !self.floor.has_floor_beams {
            return Ok(Vec::new());
        }
        let mut paths: Vec<_> = self
            .deck
            .iter()
            .map(|path| (self.station(path.nodes[0], 0.0)[1], &path.nodes))
            .collect();
        paths.sort_by(|one, other| one.0.total_cmp(&other.0));
        ensure!(
            paths.len() > 1
                && paths
                    .windows(2)
                    .all(|pair| pair[0].1.len() == pair[1].1.len() && pair[0].0 < pair[1].0),
            "`floor_beams` need two paths or more, side by side and with equally many nodes"
        );
        let joining: HashMap<_, _> =
            self.members.iter().enumerate().map(|(index, own)| (own.nodes, index)).collect();
        let row = |step: usize| {
            let nodes: Vec<usize> = paths.iter().map(|own| own.1[step]).collect();
            let beam = |pair: &[usize]| {
                let found =
                    joining.get(&[pair[0], pair[1]]).or(joining.get(&[pair[1], pair[0]])).copied();
                let [from, to] = [0, 1].map(|end| &self.nodes[pair[end]].id);
                found.with_context(|| format!("no member joins nodes `{from}` and `{to}`"))
            };
            let members = nodes.windows(2).map(beam).collect::<Result<Vec<_>>>()?;
            DeckPath::new(self, members.clone())?;
            Ok(DeckPath { members, nodes, positions: paths.iter().map(|own| own.0).collect() })
        };
        (0..paths[0].1.len()).map(row).collect::<Result<_>>().context("`floor_beams`")
    }
}

/// Of a point in plan, as `Model::station` has it.
pub fn station(radius: Option<f64>, [x, y]: [f64; 2], near: f64) -> [f64; 2] {
    let Some(radius) = radius else { return [x, y] };
    let (angle, turn) = ((x / radius).atan2(1.0 - y / radius), std::f64::consts::TAU);
    let angle = angle + turn * ((near / radius - angle) / turn).round();
    // In this form a huge radius loses no digits.
    let offset =
        (2.0 * y - (x * x + y * y) / radius) / (1.0 + (x / radius).hypot(1.0 - y / radius));
    [radius * angle, offset]
}

/// The point in plan at a station and an offset.
pub fn in_plan(radius: Option<f64>, [station, offset]: [f64; 2]) -> [f64; 2] {
    radius.map_or([station, offset], |radius| {
        let angle = station / radius;
        [
            (radius - offset) * angle.sin(),
            offset + 2.0 * (radius - offset) * (angle / 2.0).sin().powi(2),
        ]
    })
}
