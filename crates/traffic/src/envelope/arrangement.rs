//! The best arrangement of lanes, given what each is worth at each place.
//!
//! Lanes are added from one kerb to the other. A state says which numbers have been used, and whether the
//! special vehicle has been placed.

use anyhow::{Result, ensure};
use spandrel_search::line::SAME_VALUE;

use super::layout::{Layout, Slot};

/// States times slots, which bounds the memory of one search.
const MOST_CELLS: usize = 10_000_000;

/// One loaded lane.
#[derive(Clone, Copy)]
pub struct Pick {
    /// Which of the load's `lanes` it carries, from 0.
    pub load: usize,
    pub kind: usize,
    pub centre: usize,
}

pub struct Arrangement {
    /// Rising in y.
    pub picks: Vec<Pick>,
    pub presence: f64,
}

/// The states of one layout, each after those that lead to it.
pub struct States {
    /// How many different loads its lanes may carry.
    pub loads: usize,
    states: Vec<State>,
}

struct State {
    /// For each way in: the earlier state, and the load and kind of the lane that is added.
    ways: Vec<(usize, usize, usize)>,
    /// The presence factor, if its lanes are numbered from 1 and lack nothing.
    presence: Option<f64>,
}

/// Unlike `f64::max`, this is one instruction.
fn greater(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

/// The most that a lane is worth in each slot, given its `worth` for each kind and centre.
///
/// A slot's centres are mostly the last one's. They are parted in two: the near part's greatest from each centre
/// on is worked out once, and the far part only grows.
fn best_within(slots: &[Slot], worth: &[Vec<f64>]) -> Vec<f64> {
    let mut bests = vec![f64::NEG_INFINITY; slots.len()];
    for (kind, worth) in worth.iter().enumerate() {
        let mut onward = vec![f64::NEG_INFINITY; worth.len() + 1];
        let (mut near, mut reached, mut far) = (0..0, 0, f64::NEG_INFINITY);
        for (best, Slot { within, .. }) in
            bests.iter_mut().zip(slots).filter(|own| own.1.kind == kind)
        {
            if !near.contains(&within.start) || within.end < reached {
                (near, reached, far) = (within.clone(), within.end, f64::NEG_INFINITY);
                onward[near.end] = far;
                for centre in near.clone().rev() {
                    onward[centre] = greater(worth[centre], onward[centre + 1]);
                }
            }
            while reached < within.end {
                (far, reached) = (greater(worth[reached], far), reached + 1);
            }
            *best = greater(onward[within.start], far);
        }
    }
    bests
}

impl States {
    pub fn new(layout: &Layout, loads: usize) -> Result<Self> {
        let (most, kinds) = (layout.presence.len(), layout.kinds.len());
        let loads = loads.min(most);
        // Each load but the last has a bit. The last is counted.
        let (last, sets) = (loads - 1, 1usize << (loads - 1));
        let count = (most - last + 1) * sets * kinds;
        ensure!(
            count * layout.slots.len() <= MOST_CELLS,
            "it has too many `lanes` to arrange on a roadway so wide"
        );
        let state = |index: usize| {
            let (has_special, set, repeats) =
                (index % kinds, index / kinds % sets, index / kinds / sets);
            let numbered =
                (0..last).filter(|load| set >> load & 1 == 1).map(|load| (load, kinds << load));
            let added = numbered.chain((repeats > 0).then_some((last, kinds * sets)));
            let ways = added.flat_map(|(load, step)| {
                (0..=has_special).map(move |kind| (index - step - kind, load, kind))
            });
            let is_in_order =
                if repeats > 0 { set + 1 == sets } else { (set + 1).is_power_of_two() };
            let lanes = (repeats + set.count_ones() as usize).checked_sub(1);
            let presence = lanes
                .filter(|_| is_in_order && has_special + 1 == kinds)
                .map(|own| layout.presence[own]);
            State { ways: ways.collect(), presence }
        };
        Ok(States { loads, states: (0..count).map(state).collect() })
    }

    /// `worth` has a value for each load, kind and centre. `base` is that of the remaining area with no lane on it.
    pub fn best(&self, slots: &[Slot], worth: &[Vec<Vec<f64>>], base: f64) -> Arrangement {
        let width = slots.len() + 1;
        let lanes = Vec::from_iter(worth.iter().map(|own| best_within(slots, own)));
        // For each state, its worth among the first so many slots.
        let mut cells = vec![f64::NEG_INFINITY; self.states.len() * width];
        cells[..width].fill(0.0);
        let (mut end, mut most, mut presence) = (0, base, 1.0);
        for (index, state) in self.states.iter().enumerate().skip(1) {
            let (known, own) = cells.split_at_mut(index * width);
            let mut best = f64::NEG_INFINITY;
            for &(earlier, load, kind) in &state.ways {
                let (earlier, lanes) =
                    (&known[earlier * width..][..width], slots.iter().zip(&lanes[load]));
                best = f64::NEG_INFINITY;
                for (cell, (slot, lane)) in own[1..width].iter_mut().zip(lanes) {
                    let total = if kind == slot.kind {
                        earlier[slot.before] + lane
                    } else {
                        f64::NEG_INFINITY
                    };
                    best = greater(greater(total, *cell), best);
                    *cell = best;
                }
            }
            if let Some(own) =
                state.presence.filter(|own| own * (best + base) > most * (1.0 + SAME_VALUE))
            {
                (end, most, presence) = (index, own * (best + base), own);
            }
        }
        let (mut picks, mut among) = (Vec::new(), slots.len());
        while end > 0 {
            // The lane is in the first slot, and came by the first way, that gives the state its worth.
            let own = &cells[end * width..][..width];
            let number = own[1..].partition_point(|&cell| cell < own[among]);
            let (slot, total) = (&slots[number], own[among]);
            let gives = |&&(earlier, load, kind): &&(usize, usize, usize)| {
                kind == slot.kind
                    && cells[earlier * width + slot.before] + lanes[load][number] == total
            };
            let &(earlier, load, kind) =
                self.states[end].ways.iter().find(gives).expect("its worth came by some way");
            let is_best = |&centre: &usize| worth[load][kind][centre] == lanes[load][number];
            let centre = slot.within.clone().find(is_best).expect("its worth is some centre's");
            picks.push(Pick { load, kind, centre });
            (end, among) = (earlier, slot.before);
        }
        picks.reverse();
        Arrangement { picks, presence }
    }
}
