//! A deck that curves, whose lines across are not parallel, or that has floor beams.
//!
//! A load lies some fraction of the way from one line across to the next, and bears on each path at that same
//! fraction. Between two nodes a path's positions are thus a straight map of the vehicle's, and cubics stay cubics.

use anyhow::{Context, Result, ensure};
use spandrel_frame::Interval;
use spandrel_input::Id;
use spandrel_search::line::{Line, Stretch, Term};
use spandrel_units::number::brief;

use super::{PathLoad, Plan, PointLoad};
use crate::deck::{Deck, Path};

#[derive(Clone)]
pub struct Mesh {
    radius: Option<f64>,
    /// For each line across, in order, its station on each path.
    pub lines: Vec<Vec<f64>>,
    /// For each path's nodes: the position, the line before it, and the fraction of the way to the next.
    nodes: Vec<Vec<(f64, usize, f64)>>,
    /// Whether the lines are rows of floor beams.
    pub is_floor: bool,
    pub range: Option<Interval>,
    tolerance: f64,
}

/// The way of one wheel, or of a strip, along the deck.
pub struct Route<'a> {
    plan: &'a Plan,
    mesh: &'a Mesh,
    /// Where its vehicle is when it crosses each line.
    pub positions: Vec<f64>,
}

/// The length of a unit of station at an offset.
fn scale(radius: Option<f64>, y: f64) -> f64 {
    radius.map_or(1.0, |radius| 1.0 - y / radius)
}

/// The station of a line across at an offset.
fn crossing(plan: &Plan, line: &[f64], y: f64) -> f64 {
    plan.lever(y).iter().map(|&(path, share)| share * line[path]).sum()
}

/// For each line across, in order, the number of its node on each path.
fn steps_of_lines(deck: &Deck) -> Result<Vec<Vec<usize>>> {
    let count = deck.paths.len();
    if !deck.floor_beams.is_empty() {
        return Ok((0..deck.floor_beams.len()).map(|row| vec![row; count]).collect());
    }
    let mut lines =
        vec![vec![0; count], deck.paths.iter().map(|path| path.members.len()).collect()];
    for line in &deck.support_lines {
        let step = |(id, path): (&Id, &Path)| {
            let found = path.nodes.iter().position(|node| node.id == *id);
            found.with_context(|| format!("`support_lines`: node `{id}` is not on its path"))
        };
        lines.push(line.iter().zip(&deck.paths).map(step).collect::<Result<_>>()?);
    }
    lines.sort();
    lines.dedup();
    for pair in lines.windows(2) {
        if let Some(path) = (0..count).find(|&path| pair[0][path] >= pair[1][path]) {
            anyhow::bail!(
                "two lines across the deck meet or cross at node `{}`",
                deck.paths[path].nodes[pair[1][path]].id
            );
        }
    }
    Ok(lines)
}

impl Mesh {
    /// `stations` has each node's of each path, with its offset.
    pub fn new(deck: &Deck, stations: &[Vec<[f64; 2]>]) -> Result<Mesh> {
        let steps = steps_of_lines(deck)?;
        let of_line = |line: &Vec<usize>| {
            line.iter().zip(stations).map(|(&step, own)| own[step][0]).collect()
        };
        let lines: Vec<Vec<f64>> = steps.iter().map(of_line).collect();
        let of_path = |(index, path): (usize, &Path)| {
            let node = |step: usize| {
                let line = steps.partition_point(|own| own[index] <= step).min(steps.len() - 1) - 1;
                let [start, end] = [line, line + 1].map(|own| lines[own][index]);
                (
                    path.nodes[step].position,
                    line,
                    (stations[index][step][0] - start) / (end - start),
                )
            };
            (0..path.nodes.len()).map(node).collect()
        };
        let nodes = deck.paths.iter().enumerate().map(of_path).collect();
        let (is_floor, tolerance) = (!deck.floor_beams.is_empty(), 2e-11 * deck.length());
        Ok(Mesh { radius: deck.radius, lines, nodes, is_floor, range: None, tolerance })
    }

    pub fn station(&self, plan: &Plan, y: f64, position: f64) -> f64 {
        crossing(plan, &self.lines[0], y) + position / scale(self.radius, y)
    }

    /// Of what runs at offset `y`, as part of a vehicle that runs at `centre`.
    pub fn route<'a>(&'a self, plan: &'a Plan, centre: f64, y: f64) -> Route<'a> {
        let (origin, scale) = (self.station(plan, centre, 0.0), scale(self.radius, centre));
        let positions =
            self.lines.iter().map(|line| (crossing(plan, line, y) - origin) * scale).collect();
        Route { plan, mesh: self, positions }
    }

    pub fn check_band(&self, plan: &Plan, band: Interval) -> Result<()> {
        for y in band.ends() {
            ensure!(
                scale(self.radius, y) > 0.0,
                "traffic at offset {} would be at or past the centre of the curve",
                brief(y)
            );
            ensure!(
                self.route(plan, y, y).positions.is_sorted_by(|one, next| one < next),
                "two lines across the deck cross where traffic runs, before offset {}",
                brief(y)
            );
        }
        Ok(())
    }
}

impl Route<'_> {
    /// From a path's positions to the vehicle's.
    fn stretch(&self, path: usize) -> Stretch {
        let image = |&(position, line, share): &(f64, usize, f64)| {
            (position, self.positions[line] * (1.0 - share) + self.positions[line + 1] * share)
        };
        Stretch(self.mesh.nodes[path].iter().map(image).collect())
    }

    /// The vehicle's positions at which this is within the range, which counts from its own first line.
    fn window(&self) -> Option<Interval> {
        self.mesh.range.map(|own| own.ends().map(|end| self.positions[0] + end).into())
    }

    fn clipped(&self, line: Line) -> Line {
        self.window().map(|own| line.clipped(own)).unwrap_or(line)
    }

    pub fn on_paths(&self, lines: &[Line], shares: &[(usize, f64)]) -> Line {
        let stretched: Vec<_> =
            shares.iter().map(|&(path, _)| lines[path].stretched(&self.stretch(path))).collect();
        let terms = stretched.iter().zip(shares).map(|(line, &(_, weight))| Term {
            line,
            shift: 0.0,
            weight,
        });
        self.clipped(Line::sum(&Vec::from_iter(terms), self.mesh.tolerance / 100.0))
    }

    /// The effect of a unit load across a `band`, given the `lines` of the deck's carriers.
    pub fn line(&self, lines: &[Line], band: Interval) -> Line {
        if !self.mesh.is_floor {
            return self.on_paths(lines, &self.plan.strip_shares(band));
        }
        let loads = self.plan.on_floor(band);
        let on_row =
            |row: &Line| loads.iter().map(|own| own.effect(row, self.mesh.tolerance)).sum();
        self.clipped(Line::through(&Vec::from_iter(
            self.positions.iter().copied().zip(lines.iter().map(on_row)),
        )))
    }

    /// Gives `visit` each carrier that `loads` across a `band` bear on, and what it takes.
    pub fn pass(
        &self,
        band: Interval,
        loads: impl Iterator<Item = PathLoad> + Clone,
        visit: &mut impl FnMut(usize, PathLoad),
    ) {
        let (tolerance, window) = (self.mesh.tolerance, self.window());
        let loads =
            loads.filter_map(|load| window.map_or(Some(load), |own| load.within(own, tolerance)));
        if self.mesh.is_floor {
            let (mut forces, across) = (vec![0.0; self.positions.len()], self.plan.on_floor(band));
            loads.for_each(|own| {
                own.share_among(&self.positions, tolerance, &mut |row, force| forces[row] += force)
            });
            for (row, force) in forces.into_iter().enumerate().filter(|own| own.1 != 0.0) {
                across.iter().for_each(|own| visit(row, own.moved(0.0, force)));
            }
            return;
        }
        for (path, share) in
            self.plan.strip_shares(band).into_iter().filter(|own| own.1.abs() > 1e-13)
        {
            let onto = self.stretch(path).inverse();
            for load in loads.clone() {
                if let PathLoad::Point(PointLoad(x, load, side)) = load {
                    visit(path, PathLoad::Point(PointLoad(onto.image(x), load * share, side)));
                    continue;
                }
                for ends in onto.0.windows(2) {
                    if let Some(PathLoad::Uniform(own, load)) =
                        load.within(Interval::new(ends[0].0, ends[1].0), 0.0)
                    {
                        let pace = (ends[1].0 - ends[0].0) / (ends[1].1 - ends[0].1);
                        visit(
                            path,
                            PathLoad::Uniform(
                                own.ends().map(|x| onto.image(x)).into(),
                                load * share * pace,
                            ),
                        );
                    }
                }
            }
        }
    }
}
