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
        let best_within = |worth: &Vec<Vec<f64>>| -> Vec<(usize, f64)> {
            // A slot's centres are mostly the last one's, so the best of those is kept while it stays within reach.
            let mut last: Option<(&Slot, (usize, f64))> = None;
            let best = |index: usize| {
                let slot @ Slot { kind, within, .. } = &slots[index];
                let goes_on = |(own, best): &(&Slot, (usize, f64))| {
                    own.kind == *kind
                        && own.within.start <= within.start
                        && own.within.end <= within.end
                        && within.contains(&best.0)
                };
                let (from, known) = last
                    .filter(goes_on)
                    .map_or((within.start, (0, f64::NEG_INFINITY)), |(own, best)| {
                        (own.within.end, best)
                    });
                let rest = (from..).zip(worth[*kind][from..within.end].iter().copied());
                let best = rest.fold(known, |best, next| if next.1 > best.1 { next } else { best });
                last = Some((slot, best));
                best
            };
            (0..slots.len()).map(best).collect()
        };
        let centres: Vec<_> = worth.iter().map(best_within).collect();
        // For each state, among the first so many slots: its worth, its last slot, and its way in.
        let mut cells = vec![(f64::NEG_INFINITY, 0u32, 0u32); self.states.len() * width];
        cells[..width].fill((0.0, 0, 0));
        let (mut end, mut most, mut presence) = (0, base, 1.0);
        for (index, state) in self.states.iter().enumerate().skip(1) {
            let (known, own) = cells.split_at_mut(index * width);
            let own = &mut own[1..width];
            for (way, &(earlier, load, kind)) in (0..).zip(&state.ways) {
                let (earlier, lanes) =
                    (&known[earlier * width..][..width], slots.iter().zip(&centres[load]));
                for ((number, cell), (slot, centre)) in (0..).zip(own.iter_mut()).zip(lanes) {
                    let total = earlier[slot.before].0 + centre.1;
                    if kind == slot.kind && total > cell.0 {
                        *cell = (total, number, way);
                    }
                }
            }
            let mut best = (f64::NEG_INFINITY, 0, 0);
            for cell in own {
                best = if cell.0 > best.0 { *cell } else { best };
                *cell = best;
            }
            if let Some(own) =
                state.presence.filter(|own| own * (best.0 + base) > most * (1.0 + SAME_VALUE))
            {
                (end, most, presence) = (index, own * (best.0 + base), own);
            }
        }
        let (mut picks, mut among) = (Vec::new(), slots.len());
        while end > 0 {
            let (_, slot, way) = cells[end * width + among];
            let (earlier, load, kind) = self.states[end].ways[way as usize];
            picks.push(Pick { load, kind, centre: centres[load][slot as usize].0 });
            (end, among) = (earlier, slots[slot as usize].before);
        }
        picks.reverse();
        Arrangement { picks, presence }
    }
}
