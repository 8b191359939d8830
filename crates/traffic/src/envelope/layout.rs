//! Where a load's lanes and strips may usefully stand across a deck. It depends on the effect only in a floor beam.

use std::ops::Range;

use anyhow::{Result, ensure};
use spandrel_frame::Interval;
use spandrel_input::limits;
use spandrel_units::number::{brief, tidy};

use crate::live::{Across, Alternative, Lanes, LiveLoad, Wheels};
use crate::plan::Plan;

/// Lattice steps in a strip's width and in a girder spacing. They keep a lane load within 0.05% of its extreme.
const STEPS_IN_STRIP: f64 = 40.0;
const STEPS_IN_SPACING: f64 = 24.0;
const MOST_STEPS: f64 = 5_000.0;
/// How far beside a jump on a floor beam a wheel is tried, as a share of the floor's width.
const BESIDE: f64 = 1e-6;
/// A formula's lengths are rounded to nine digits, and a row of them must still fit.
const SAME_WIDTH: f64 = 1e-8;

pub struct Layout {
    /// For ordinary lanes, and then for the special vehicle's if there is one.
    pub kinds: Vec<Centres>,
    /// In the order of their far edges.
    pub slots: Vec<Slot>,
    /// The factor for 1, 2, ... loaded lanes, as many as fit.
    pub presence: Vec<f64>,
    /// The roadway's own, without any margin.
    pub kerbs: Option<Interval>,
}

/// Where one kind of lane may have its strip.
pub struct Centres {
    /// Each y and the strip's width there, rising.
    pub strips: Vec<(f64, f64)>,
    /// Those at which a wheel is on a girder, and the outermost.
    pub corners: Vec<usize>,
    /// For each strip, on an even deck.
    pub shares: Vec<Shares>,
}

/// The paths that carry a lane, as its `Plan` gives them.
pub struct Shares {
    pub wheels: Vec<(usize, f64, f64)>,
    pub strip: Vec<(usize, f64)>,
}

/// A place for a lane.
pub struct Slot {
    pub kind: usize,
    /// The centres that its strip may have.
    pub within: Range<usize>,
    /// How many slots lie wholly before it.
    pub before: usize,
}

/// The deck's plan, and the offsets at which a wheel's effect has a kink or a jump.
pub struct Creased<'a> {
    pub plan: &'a Plan,
    creases: Vec<f64>,
}

impl<'a> Creased<'a> {
    /// `section` is the offset of the place sought, if that is on a floor beam.
    pub fn new(plan: &'a Plan, section: Option<f64>) -> Self {
        let offsets =
            plan.girders.iter().map(|own| own.0).filter(|_| !plan.is_line()).chain(section);
        let beside = BESIDE * (plan.girders[plan.girders.len() - 1].0 - plan.girders[0].0);
        let sides: &[f64] = if plan.has_floor_beams() { &[-beside, beside] } else { &[0.0] };
        Creased {
            plan,
            creases: offsets.flat_map(|y| sides.iter().map(move |side| y + side)).collect(),
        }
    }
}

/// What tells one kind of lane from the other.
struct Kind {
    lane: f64,
    strip: f64,
    wheels: Vec<Wheels>,
}

fn sorted(mut values: Vec<f64>, tolerance: f64) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    values.dedup_by(|later, earlier| *later - *earlier <= tolerance);
    values
}

impl Across {
    /// How many lanes a roadway of this `width` has, and how wide each is.
    pub(super) fn lanes_in(&self, width: f64) -> (usize, f64) {
        let width = width - 2.0 * self.margin;
        let room = width * (1.0 + 1e-9);
        match (self.lanes, self.lane_count) {
            (Lanes::Fixed(count), _) => (count, width / count as f64),
            (Lanes::OfWidth(lane), Some(count)) => (count, lane),
            (Lanes::OfWidth(lane), _) if room >= 2.0 * lane => ((room / lane) as usize, lane),
            (Lanes::OfWidth(_), _) if room >= 2.0 * self.strip => (2, width / 2.0),
            _ => (1, self.strip),
        }
    }

    fn presence_of(&self, count: usize) -> Vec<f64> {
        let count = count.min(self.lane_count.unwrap_or(count));
        (0..count).map(|loaded| self.presence[loaded.min(self.presence.len() - 1)]).collect()
    }
}

impl Kind {
    fn all(load: &LiveLoad, lane: f64) -> Vec<Kind> {
        let Across { strip, wheels, .. } = load.across;
        let special = load.special.iter().map(|own| Kind {
            lane: own.lane_width.unwrap_or(lane),
            strip: own.strip,
            wheels: vec![wheels, own.wheels],
        });
        [Kind { lane, strip, wheels: vec![wheels] }].into_iter().chain(special).collect()
    }

    /// The centres at which a wheel is on a crease.
    fn crossings(&self, deck: &Creased) -> Vec<f64> {
        let offsets = self.wheels.iter().flat_map(|own| own.offsets());
        offsets.flat_map(|offset| deck.creases.iter().map(move |y| y - offset)).collect()
    }

    /// The centres of a strip that lies within a lane, or covers it; and is between the `kerbs`.
    fn reach(&self, lane: f64, kerbs: Interval) -> Interval {
        let range = Interval::about(lane + self.lane / 2.0, (self.lane - self.strip).abs());
        range
            .ends()
            .map(|y| y.min(kerbs.end - self.strip / 2.0).max(kerbs.start + self.strip / 2.0))
            .into()
    }
}

/// The step at which loads that are smooth in y are tried, if there are any.
fn lattice_step(plan: &Plan, load: &LiveLoad, width: f64) -> Option<f64> {
    let steps = STEPS_IN_SPACING * if plan.has_floor_beams() { 2.0 } else { 1.0 };
    let spacings = plan.girders.windows(2).map(|pair| (pair[1].0 - pair[0].0) / steps);
    let step = spacings.fold(load.across.strip / STEPS_IN_STRIP, f64::min).max(width / MOST_STEPS);
    let is_smooth =
        !plan.is_even() || load.remaining > 0.0 || load.alternatives().any(Alternative::is_spread);
    (is_smooth && !plan.is_line()).then_some(step)
}

impl Layout {
    pub fn on_roadway(deck: &Creased, load: &LiveLoad, roadway: Interval) -> Result<Layout> {
        let across = &load.across;
        let kerbs = Interval::new(roadway.start + across.margin, roadway.end - across.margin);
        let (count, lane) = across.lanes_in(roadway.length());
        let (kinds, width) = (Kind::all(load, lane), kerbs.length());
        let last = kinds[kinds.len() - 1].lane;
        let row = match across.lanes {
            Lanes::Fixed(count) => count as f64 * across.strip,
            _ => last + lane * (across.lane_count.unwrap_or(1) - 1) as f64,
        };
        let needed = kinds.iter().map(|own| own.strip).fold(row, f64::max);
        ensure!(
            needed <= width * (1.0 + SAME_WIDTH),
            "the `roadway` is {} wide, too narrow for `{}`, which needs {}",
            brief(roadway.length()),
            load.name,
            brief(needed + 2.0 * across.margin)
        );
        limits::check("lanes", count, limits::LANES)?;
        let (step, is_fixed) =
            (lattice_step(deck.plan, load, width), matches!(across.lanes, Lanes::Fixed(_)));
        let starts = match is_fixed {
            true => (0..count).map(|index| kerbs.start + lane * index as f64).collect(),
            false => useful_starts(deck, &kinds, kerbs, count, step),
        };
        let tolerance = SAME_WIDTH * width;
        let lanes = kinds.iter().enumerate().flat_map(|(index, kind)| {
            let fitting = starts.iter().filter(move |&&own| {
                own >= kerbs.start - tolerance && own + kind.lane <= kerbs.end + tolerance
            });
            fitting.map(move |&own| {
                (index, Interval::new(own, own + kind.lane), kind.reach(own, kerbs))
            })
        });
        let layout = Layout::of(deck, &kinds, lanes.collect(), (is_fixed, step), tolerance);
        Ok(Layout { presence: across.presence_of(count), kerbs: Some(roadway), ..layout })
    }

    pub fn on_tracks(deck: &Creased, load: &LiveLoad, tracks: &[f64]) -> Result<Layout> {
        let lane =
            if let Lanes::OfWidth(lane) = load.across.lanes { lane } else { load.across.strip };
        if let Some(pair) =
            tracks.windows(2).find(|pair| pair[1] - pair[0] < load.across.wheels.gauge)
        {
            anyhow::bail!(
                "the `tracks` at {} and {} are closer than the gauge of `{}`",
                pair[0],
                pair[1],
                load.name
            );
        }
        let kinds = Kind::all(load, lane);
        // Any of them may be loaded together, so each takes no width from the next.
        let lanes = (0u8..).zip(tracks).flat_map(|(number, &track)| {
            let own = Interval::new(f64::from(number), f64::from(number + 1));
            let reach = move |kind: &Kind| Interval::about(track, (kind.lane - kind.strip).abs());
            kinds.iter().enumerate().map(move |(index, kind)| {
                (index, Interval::from(own.ends().map(|end| end * lane)), reach(kind))
            })
        });
        let widest = kinds.iter().map(|own| own.lane.max(own.strip)).fold(0.0, f64::max);
        let layout = Layout::of(
            deck,
            &kinds,
            lanes.collect(),
            (true, lattice_step(deck.plan, load, widest)),
            SAME_WIDTH * lane,
        );
        Ok(Layout { presence: load.across.presence_of(tracks.len()), ..layout })
    }

    pub fn on_footways(load: &LiveLoad, footways: &[Interval]) -> Result<Layout> {
        ensure!(load.special.is_none(), "`special` does not go `on` footways");
        let gauge = load.vehicles().next().map_or(0.0, |_| load.across.wheels.gauge);
        if let Some(own) = footways.iter().find(|own| own.length() < gauge) {
            anyhow::bail!(
                "a footway is {} wide, too narrow for the `gauge` of `{}`",
                brief(own.length()),
                load.name
            );
        }
        let strips = footways.iter().map(|own| (own.middle(), own.length())).collect();
        Ok(Layout {
            kinds: vec![Centres {
                strips,
                corners: (0..footways.len()).collect(),
                shares: Vec::new(),
            }],
            slots: (0..footways.len())
                .map(|index| Slot { kind: 0, within: index..index + 1, before: index })
                .collect(),
            presence: load.across.presence_of(footways.len()),
            kerbs: None,
        })
    }

    /// Each of `lanes` has its kind, the width that it takes, and the reach of its strip's centre.
    fn of(
        deck: &Creased,
        kinds: &[Kind],
        mut lanes: Vec<(usize, Interval, Interval)>,
        (is_fixed, step): (bool, Option<f64>),
        tolerance: f64,
    ) -> Layout {
        let centres = |(index, kind): (usize, &Kind)| {
            let reaches = || lanes.iter().filter(move |own| own.0 == index).map(|own| own.2);
            let mut corners = kind.crossings(deck);
            corners.retain(|y| {
                reaches().any(|own| (own.start - tolerance..own.end + tolerance).contains(y))
            });
            let mut ys: Vec<f64> = reaches().flat_map(Interval::ends).collect();
            // A lane that moves takes its strip through the lattice.
            for reach in reaches().filter(|_| is_fixed) {
                corners.extend(reach.ends());
                let parts = step.map_or(0.0, |step| (reach.length() / step).ceil());
                ys.extend(
                    (1..parts as usize)
                        .map(|part| reach.start + reach.length() * part as f64 / parts),
                );
            }
            let ys = sorted([&ys[..], &corners].concat(), tolerance);
            let place = |corner: &f64| ys.partition_point(|y| *y < corner - 2.0 * tolerance);
            let mut corners: Vec<usize> =
                corners.iter().map(place).chain([0, ys.len() - 1]).collect();
            corners.sort_unstable();
            corners.dedup();
            Centres {
                strips: ys.into_iter().map(|y| (tidy(y), kind.strip)).collect(),
                corners,
                shares: Vec::new(),
            }
        };
        let kinds: Vec<Centres> = kinds.iter().enumerate().map(centres).collect();
        lanes.sort_by(|one, other| one.1.end.total_cmp(&other.1.end));
        let slot = |&(kind, lane, reach): &(usize, Interval, Interval)| {
            let before = |y: f64| kinds[kind].strips.partition_point(|own| own.0 < y);
            let within = before(reach.start - 2.0 * tolerance)..before(reach.end + 2.0 * tolerance);
            Slot {
                kind,
                within,
                before: lanes.partition_point(|other| other.1.end <= lane.start + 4.0 * tolerance),
            }
        };
        Layout { slots: lanes.iter().map(slot).collect(), kinds, presence: Vec::new(), kerbs: None }
    }

    /// With the `shares` of its ordinary lanes.
    pub fn shared(mut self, plan: &Plan, wheels: Wheels) -> Layout {
        let own = &mut self.kinds[0];
        let shares = |&(y, width): &(f64, f64)| Shares {
            wheels: plan.wheel_shares(y, wheels).collect(),
            strip: plan.strip_shares(Interval::about(y, width)),
        };
        own.shares =
            own.strips.iter().filter(|_| plan.is_even() && !plan.is_line()).map(shares).collect();
        self
    }

    /// From the near edge of any strip, or the kerb, to the far one.
    pub fn extent(&self) -> Interval {
        let strips = self
            .kinds
            .iter()
            .flat_map(|own| &own.strips)
            .map(|&(y, width)| Interval::about(y, width));
        let both = |one: Interval, other: Interval| {
            Interval::new(one.start.min(other.start), one.end.max(other.end))
        };
        strips.chain(self.kerbs).reduce(both).unwrap_or_default()
    }
}

/// The near edges that are worth trying for lanes that move. A lane is held by its own strip's corner,
/// or by a row of lanes that ends at one, or else stands on the lattice.
fn useful_starts(
    deck: &Creased,
    kinds: &[Kind],
    kerbs: Interval,
    count: usize,
    step: Option<f64>,
) -> Vec<f64> {
    let (lane, mut starts) = (kinds[0].lane, vec![kerbs.start]);
    for kind in kinds {
        let ends = [kerbs.start + kind.strip / 2.0, kerbs.end - kind.strip / 2.0];
        let corners =
            kind.crossings(deck).into_iter().filter(|y| (ends[0]..ends[1]).contains(y)).chain(ends);
        let held = corners.flat_map(|corner| {
            Interval::about(corner - kind.lane / 2.0, kind.lane - kind.strip).ends()
        });
        starts.extend(held.flat_map(|start| {
            (1 - count as i32..count as i32).map(move |lanes| start + lane * f64::from(lanes))
        }));
    }
    if let Some(step) = step.map(|step| lane / (lane / step - 1e-9).ceil()) {
        starts.extend(
            (0..(kerbs.length() / step) as usize).map(|index| kerbs.start + step * index as f64),
        );
    }
    if let Some(special) = kinds.get(1) {
        starts = starts
            .iter()
            .flat_map(|start| [start - special.lane, *start, start + special.lane])
            .collect();
    }
    sorted(starts, SAME_WIDTH * kerbs.length())
}
