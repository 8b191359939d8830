//! Placements as static load cases, so that a run without influence lines can confirm them.

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use spandrel_frame::Interval;
use spandrel_units::number::tidy;

use super::record::Envelope;
use super::run::Run;
use crate::deck::Path;
use crate::plan::{PathLoad, PointLoad};

/// How far beside a jump a load is put, as a share of its member: past rounding, yet too little to show.
const BESIDE: f64 = 1e-9;

impl Run<'_> {
    /// The cases of the greatest and the least extreme, as a file of cases holds them.
    pub fn cases(&self, envelope: &Envelope) -> Result<[Value; 2]> {
        ensure!(
            (envelope.max - envelope.min).is_finite(),
            "the extremes of {} at {} overflow",
            envelope.effect,
            envelope.place
        );
        Ok(envelope.extremes().map(|(extreme, _, cause)| {
            let mut loads = Vec::new();
            for lane in &cause.lanes {
                lane.for_each_load(self.spread(), &mut |path, load| {
                    self.add(&mut loads, path, load)
                });
            }
            let name =
                format!("{}: {extreme} {} at {}", envelope.live, envelope.effect, envelope.place);
            let mut case = json!({"name": name, "loads": loads});
            self.bridge.header.phase.iter().for_each(|phase| case["phase"] = json!(phase));
            case
        }))
    }

    /// Adds nothing for a load off the deck or outside the range of travel.
    fn add(&self, loads: &mut Vec<Value>, carrier: usize, load: PathLoad) {
        let (deck, plan) = (&self.bridge.header.deck, &self.bridge.plan);
        let (path, range) =
            (&deck.carriers()[carrier], self.bridge.settings.range.filter(|_| plan.is_even()));
        let Interval { start, end } =
            range.unwrap_or(Interval::new(path.nodes[0].position, f64::MAX));
        match load.within(Interval::new(start, end.min(path.length())), self.tolerance) {
            Some(load) if deck.stringers && !plan.has_floor_beams() => {
                let positions = Vec::from_iter(path.nodes.iter().map(|own| own.position));
                load.share_among(&positions, self.tolerance, &mut |step, force| {
                    loads.extend((force != 0.0).then(|| self.on_node(path, step, force)))
                });
            }
            Some(PathLoad::Point(point)) => loads.push(self.point(path, point)),
            Some(PathLoad::Uniform(length, load)) => loads.extend(self.uniform(path, length, load)),
            None => {}
        }
    }

    fn on_node(&self, path: &Path, step: usize, load: f64) -> Value {
        let force = self.bridge.header.structure.vertical_force().name();
        json!({"type": "joint", "node": path.nodes[step].id, force: tidy(-load)})
    }

    fn point(&self, path: &Path, PointLoad(position, load, side): PointLoad) -> Value {
        let nudge = side.sign();
        let probe = position + 2.0 * nudge * self.tolerance;
        let reached =
            path.nodes.partition_point(|node| node.position <= probe + self.tolerance).max(1) - 1;
        if probe - path.nodes[reached].position <= self.tolerance || reached == path.members.len() {
            return self.on_node(path, reached, load);
        }
        let member = &path.members[reached];
        let beside = nudge * BESIDE * member.length * if member.reversed { -1.0 } else { 1.0 };
        let x = (path.distance_along(reached, position) + beside).clamp(0.0, member.length);
        json!({"type": "point", "member": member.id, "x": tidy(x), "P": tidy(-load)})
    }

    fn uniform<'a>(
        &'a self,
        path: &'a Path,
        Interval { start, end }: Interval,
        load: f64,
    ) -> impl Iterator<Item = Value> + 'a {
        let first = path.nodes.partition_point(|node| node.position <= start).max(1) - 1;
        let steps =
            (first..path.members.len()).take_while(move |&step| path.nodes[step].position < end);
        steps.filter_map(move |step| {
            let member = &path.members[step];
            let [one, other] = [start, end].map(|position| tidy(path.distance_along(step, position).clamp(0.0, member.length)));
            let mut uniform = json!({"type": "uniform", "member": member.id, "w": tidy(-load), "start": one.min(other), "end": one.max(other)});
            let run = path.nodes[step + 1].position - path.nodes[step].position;
            match self.bridge.header.structure.has_surface() {
                true => uniform["w"] = tidy(-load * run / member.length).into(),
                false => uniform["projected"] = true.into(),
            }
            ((one - other).abs() > BESIDE * member.length).then_some(uniform)
        })
    }
}
