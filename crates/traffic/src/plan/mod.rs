//! The deck in plan: how a load at any place on it reaches the members.

mod floor;
mod load;
mod mesh;

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use spandrel_frame::Interval;
use spandrel_search::line::{Line, Term};
use spandrel_units::number::brief;

pub use load::{PathLoad, PointLoad};
use mesh::Mesh;

use crate::deck::Deck;
use crate::live::Wheels;

/// How far out of line a path may be, as a share of the deck's length: rounded coordinates pass.
const OUT_OF_LINE: f64 = 1e-4;

#[derive(Clone)]
pub struct Plan {
    /// The offset of each path, rising, and its number in the deck.
    pub girders: Vec<(f64, usize)>,
    /// The x at which the paths' starts cross y = 0.
    origin: f64,
    /// The tangent of the skew: how far the paths' starts move in x with y.
    slope: f64,
    /// None on a deck that is *even*: straight, between parallel lines, and loaded on its paths.
    mesh: Option<Mesh>,
}

impl Plan {
    /// That of a frame: its one path takes every load.
    pub fn line() -> Plan {
        Plan { girders: vec![(0.0, 0)], origin: 0.0, slope: 0.0, mesh: None }
    }

    /// Whether a load does the same wherever it stands across the deck.
    #[inline]
    pub fn is_line(&self) -> bool {
        self.girders.len() == 1 && self.is_even()
    }

    /// Whether a position is the same on every path, so that effects are straight between girders.
    #[inline]
    pub fn is_even(&self) -> bool {
        self.mesh.is_none()
    }

    pub fn has_floor_beams(&self) -> bool {
        self.mesh.as_ref().is_some_and(|own| own.is_floor)
    }

    pub fn of(deck: &Deck) -> Result<Plan> {
        ensure!(
            !deck.paths.is_empty(),
            "the model has no `deck`: list each girder's members, end to end"
        );
        let slack = OUT_OF_LINE * deck.length();
        let stations: Vec<_> = deck.paths.iter().map(|path| path.stations(deck.radius)).collect();
        for (path, own) in deck.paths.iter().zip(&stations) {
            let is_astray = |pair: &[[f64; 2]]| {
                (pair[1][1] - own[0][1]).abs() > slack || pair[1][0] <= pair[0][0]
            };
            if let Some(step) = own.windows(2).position(is_astray) {
                let way = match deck.radius {
                    Some(_) => "to keep one offset along the `radius`, towards greater station",
                    None => "to run straight towards +x, or along a `radius`",
                };
                bail!(
                    "lanes need each `deck` path {way}, but one turns aside at node `{}`",
                    path.nodes[step + 1].id
                );
            }
        }
        let mut girders: Vec<_> =
            stations.iter().enumerate().map(|(index, own)| (own[0][1], index)).collect();
        girders.sort_by(|one, other| one.0.total_cmp(&other.0));
        if let Some(pair) =
            girders.windows(2).find(|pair| pair[1].0 - pair[0].0 <= 1e-9 * deck.length())
        {
            bail!("two `deck` paths are at y = {}", brief(pair[0].0));
        }
        let (mesh, (first, last)) =
            (Mesh::new(deck, &stations)?, (girders[0], girders[girders.len() - 1]));
        let rise = stations[last.1][0][0] - stations[first.1][0][0];
        let slope = if girders.len() > 1 { rise / (last.0 - first.0) } else { 0.0 };
        let is_parallel = |line: &Vec<f64>| {
            girders.iter().all(|&(y, path)| {
                (line[path] - line[first.1] - slope * (y - first.0)).abs() <= slack
            })
        };
        let is_even = deck.radius.is_none() && !mesh.is_floor && mesh.lines.iter().all(is_parallel);
        let origin = stations[first.1][0][0] - slope * first.0;
        Ok(Plan { girders, origin, slope, mesh: (!is_even).then_some(mesh) })
    }

    /// Keeps traffic on a deck that is not even to a `range`. On one that is, the lines are clipped instead.
    pub fn limit(&mut self, range: Option<Interval>) {
        self.mesh.iter_mut().for_each(|mesh| mesh.range = range);
    }

    /// The length of the deck along the line or circle at an offset, where that depends on the offset.
    pub fn length_at(&self, y: f64) -> Option<f64> {
        self.mesh.as_ref()?.route(self, y, y).positions.last().copied()
    }

    /// The station of a position along the line or circle at an offset.
    pub fn station(&self, y: f64, position: f64) -> f64 {
        match &self.mesh {
            Some(mesh) => mesh.station(self, y, position),
            None => self.origin + self.slope * y + position,
        }
    }

    /// Refuses a band of the deck within which its lines cross, or the curve has its centre.
    pub fn check_band(&self, band: Interval) -> Result<()> {
        self.mesh.as_ref().map_or(Ok(()), |mesh| mesh.check_band(self, band))
    }

    /// The two paths that carry a load at `y`, and their shares. Past the outer path, the outer pair's rule runs on.
    pub fn lever(&self, y: f64) -> [(usize, f64); 2] {
        if let [(_, only)] = self.girders[..] {
            return [(only, 1.0), (only, 0.0)];
        }
        let next =
            self.girders.partition_point(|girder| girder.0 <= y).clamp(1, self.girders.len() - 1);
        let ((left, first), (right, second)) = (self.girders[next - 1], self.girders[next]);
        let share = (y - left) / (right - left);
        [(first, 1.0 - share), (second, share)]
    }

    /// On an even deck, for an axle centred on `y`: each path, its share, and how far behind the axle's position it is loaded.
    pub fn wheel_shares(&self, y: f64, wheels: Wheels) -> impl Iterator<Item = (usize, f64, f64)> {
        let wheels = if self.is_line() { Wheels { count: 1, ..wheels } } else { wheels };
        let wheel = move |offset: f64| {
            self.lever(y + offset)
                .map(|(path, share)| (path, share / wheels.count as f64, self.slope * offset))
        };
        wheels.offsets().flat_map(wheel).filter(|(_, share, _)| share.abs() > 1e-13)
    }

    /// The most by which a wheel is loaded ahead of its axle's position, or behind it.
    pub fn stagger(&self, wheels: Wheels) -> f64 {
        wheels.offsets().map(|own| (self.slope * own).abs()).fold(0.0, f64::max)
    }

    /// Each path's share of a load spread evenly between two values of y.
    pub fn strip_shares(&self, Interval { start: from, end: to }: Interval) -> Vec<(usize, f64)> {
        if let [(_, only)] = self.girders[..] {
            return vec![(only, 1.0)];
        }
        if from == to {
            return self.lever(from).into();
        }
        let inside = self.girders.iter().map(|girder| girder.0).filter(|&y| from < y && y < to);
        let (mut shares, mut start) = (Vec::<(usize, f64)>::new(), from);
        for end in inside.chain([to]) {
            for (path, share) in self.lever((start + end) / 2.0) {
                let share = share * (end - start) / (to - from);
                match shares.iter_mut().find(|known| known.0 == path) {
                    Some(known) => known.1 += share,
                    None => shares.push((path, share)),
                }
            }
            start = end;
        }
        shares.retain(|(_, share)| share.abs() > 1e-13);
        shares
    }

    /// The effect of a unit axle centred on `y`, against its position, given the `lines` of the deck's carriers.
    pub fn axle_line<'a>(
        &self,
        lines: &'a [Line],
        y: f64,
        wheels: Wheels,
        tolerance: f64,
    ) -> Cow<'a, Line> {
        let Some(mesh) = &self.mesh else {
            return self.sum(lines, self.wheel_shares(y, wheels), tolerance);
        };
        let of_wheel = |offset: f64| {
            mesh.route(self, y, y + offset).line(lines, Interval::about(y + offset, 0.0))
        };
        let all: Vec<Line> = wheels.offsets().map(of_wheel).collect();
        let term = |line| Term { line, shift: 0.0, weight: 1.0 / wheels.count as f64 };
        Cow::Owned(Line::sum(&Vec::from_iter(all.iter().map(term)), tolerance))
    }

    /// The same for a unit load that is spread across a `band`, which may have no width.
    pub fn band_line<'a>(
        &self,
        lines: &'a [Line],
        band: Interval,
        tolerance: f64,
    ) -> Cow<'a, Line> {
        match &self.mesh {
            _ if self.is_line() => Cow::Borrowed(&lines[0]),
            Some(mesh) => {
                Cow::Owned(mesh.route(self, band.middle(), band.middle()).line(lines, band))
            }
            None => self.shared_line(lines, band.middle(), &self.strip_shares(band), tolerance),
        }
    }

    /// The same for any `shares` of the paths, of a load that runs at `y`.
    pub fn shared_line<'a>(
        &self,
        lines: &'a [Line],
        y: f64,
        shares: &[(usize, f64)],
        tolerance: f64,
    ) -> Cow<'a, Line> {
        match &self.mesh {
            Some(mesh) => Cow::Owned(mesh.route(self, y, y).on_paths(lines, shares)),
            None => {
                self.sum(lines, shares.iter().map(|&(path, share)| (path, share, 0.0)), tolerance)
            }
        }
    }

    fn sum<'a>(
        &self,
        lines: &'a [Line],
        shares: impl Iterator<Item = (usize, f64, f64)>,
        tolerance: f64,
    ) -> Cow<'a, Line> {
        if self.is_line() {
            return Cow::Borrowed(&lines[0]);
        }
        let term =
            |(path, weight, shift): (usize, f64, f64)| Term { line: &lines[path], shift, weight };
        Cow::Owned(Line::sum(&Vec::from_iter(shares.map(term)), tolerance))
    }

    /// Gives `visit` each carrier that the `loads` of axles centred on `y` bear on, and what it takes.
    #[inline]
    pub fn pass_axles(
        &self,
        y: f64,
        wheels: Wheels,
        loads: impl Iterator<Item = PathLoad> + Clone,
        visit: &mut impl FnMut(usize, PathLoad),
    ) {
        if let Some(mesh) = &self.mesh {
            for wheel in wheels.offsets().map(|offset| y + offset) {
                let loads = loads.clone().map(|own| own.moved(0.0, 1.0 / wheels.count as f64));
                mesh.route(self, y, wheel).pass(Interval::about(wheel, 0.0), loads, visit);
            }
            return;
        }
        if self.is_line() {
            return loads.for_each(|load| visit(0, load));
        }
        for (path, share, behind) in self.wheel_shares(y, wheels) {
            loads.clone().for_each(|load| visit(path, load.moved(-behind, share)));
        }
    }

    /// The same for loads that are spread across a `band`.
    pub fn pass_spread(
        &self,
        band: Interval,
        loads: impl Iterator<Item = PathLoad> + Clone,
        visit: &mut impl FnMut(usize, PathLoad),
    ) {
        if let Some(mesh) = &self.mesh {
            return mesh.route(self, band.middle(), band.middle()).pass(band, loads, visit);
        }
        for (path, share) in self.strip_shares(band) {
            loads.clone().for_each(|load| visit(path, load.moved(0.0, share)));
        }
    }
}
