//! The dead and live results of a stream, matched place by place.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use foldhash::{HashMap, HashSet};
use serde::Deserialize;
use spandrel_frame::results::Forces;
use spandrel_frame::{Effect, Place};
use spandrel_input::Id;
use spandrel_parallel as parallel;
use spandrel_search::{Extreme, Extremes};
use spandrel_stream::records::{Record, Set, Sources, Stamp, Stream};
use spandrel_traffic::envelope::Envelopes;
use spandrel_units::Units;

use crate::basis::{Basis, CaseBasis, LiveBasis};

/// An effect under this share of its kind's largest is rounding error.
pub const NOTHING: f64 = 1e-9;

/// An envelope without its placements, which are most of its record.
#[derive(Deserialize)]
struct Bare {
    live: Id,
    place: Place,
    effect: Effect,
    max: f64,
    min: f64,
    peak: Option<Extreme>,
    factor_max: Option<f64>,
    factor_min: Option<f64>,
    in_traffic: Option<Extremes>,
}

/// A case or a live load, with its value on each row that it has.
pub struct Column<T> {
    pub name: Id,
    values: Vec<Option<T>>,
}

impl<T: Copy> Column<T> {
    pub fn get(&self, row: usize) -> Option<T> {
        self.values.get(row).copied().flatten()
    }
}

pub struct Results {
    pub units: Units,
    /// The sets that they came from.
    pub sources: Sources,
    /// With a case for each of `cases`, and no factors yet.
    pub basis: Basis,
    /// The header of a set of the envelopes, for its deck.
    pub(crate) traffic: Option<Envelopes>,
    pub(crate) is_second_order: bool,
    /// Each place and effect, once.
    pub rows: Vec<(Place, Effect)>,
    pub cases: Vec<Column<f64>>,
    pub lives: Vec<Column<Extremes>>,
    /// By live load, the moments of `envelope --peaks`. They stand at no station, and so on no row.
    pub(crate) peaks: HashMap<Id, Vec<(Place, Extremes)>>,
    /// By live load and row, what an envelope of `--one-lane` would be with other lanes loaded.
    in_traffic: HashMap<(Id, usize), Extremes>,
    /// By live load.
    classes: HashMap<Id, Id>,
}

/// One effect of one member or node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Owner {
    pub id: Id,
    /// A link goes by `member`.
    pub is_node: bool,
    pub effect: Effect,
}

#[derive(Default)]
struct Rows {
    rows: Vec<(Place, Effect)>,
    positions: HashMap<((Id, Option<i64>), Effect), usize>,
}

impl Rows {
    fn position(&mut self, place: Place, effect: Effect) -> usize {
        *self.positions.entry((place.key(), effect)).or_insert_with(|| {
            self.rows.push((place, effect));
            self.rows.len() - 1
        })
    }
}

/// Columns by name. One name may come in several sets, as long as they agree where they overlap.
struct Columns<T>(Vec<Column<T>>, HashMap<Id, usize>);

impl<T: Copy> Columns<T> {
    /// Sets a value, and gives the one that it replaces.
    fn set(&mut self, name: &Id, row: usize, value: T) -> Option<T> {
        let position = self.1.get(name).copied().unwrap_or_else(|| {
            self.1.insert(name.clone(), self.0.len());
            self.0.push(Column { name: name.clone(), values: Vec::new() });
            self.0.len() - 1
        });
        let values = &mut self.0[position].values;
        values.resize(values.len().max(row + 1), None);
        values[row].replace(value)
    }
}

fn agree(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-9 * (1.0 + one.abs())
}

/// Results of two phases are of two structures, and do not add up.
fn common_phase(forces: &[Set<Forces>], envelopes: &[Set<Envelopes>]) -> Result<Option<Id>> {
    let dead = forces.iter().map(|set| ("forces", &set.header.phase));
    let all = dead.chain(envelopes.iter().map(|set| ("envelopes", &set.header.phase)));
    let mut named = all.filter_map(|(kind, phase)| Some((kind, phase.as_ref()?)));
    let Some((kind, phase)) = named.next() else { return Ok(None) };
    if let Some((other_kind, other)) = named.find(|(_, other)| *other != phase) {
        bail!(
            "there are {kind} of phase `{phase}` and {other_kind} of phase `{other}`; give `forces` and \
             `influence` the same `--phase`"
        );
    }
    Ok(Some(phase.clone()))
}

impl Results {
    /// Like `of_stream`, but neither the dead nor the live results may be missing.
    pub fn with_envelopes(stream: &Stream) -> Result<Results> {
        stream.required_sets::<Forces>()?;
        stream.required_sets::<Envelopes>()?;
        Results::of_stream(stream)
    }

    pub fn of_stream(stream: &Stream) -> Result<Results> {
        let (forces, envelopes) = (stream.sets::<Forces>()?, stream.sets::<Envelopes>()?);
        let mut all_units = forces
            .iter()
            .map(|set| set.header.units)
            .chain(envelopes.iter().map(|set| set.header.units));
        let units = all_units.next().ok_or_else(|| stream.missing(Forces::KIND))?;
        ensure!(
            all_units.all(|other| other == units),
            "{}: results of two models are mixed: their units differ",
            stream.name()
        );
        let mut rows = Rows::default();
        let (mut cases, mut lives) =
            (Columns(Vec::new(), HashMap::default()), Columns(Vec::new(), HashMap::default()));
        let (mut basis, mut peaks) = (Basis::default(), HashMap::<Id, Vec<_>>::default());
        let mut in_traffic = HashMap::default();
        basis.phase = common_phase(&forces, &envelopes).with_context(|| stream.name())?;
        basis.later = forces.iter().flat_map(|set| set.header.later.clone()).collect();
        for set in &envelopes {
            let own = |load: &_| LiveBasis {
                load: Clone::clone(load),
                settings: set.header.settings.clone(),
            };
            let mut new: Vec<_> = set.header.loads.iter().map(own).collect();
            new.retain(|live| !basis.lives.contains(live));
            basis.lives.extend(new);
            parallel::for_each(
                "envelopes",
                set.len(),
                |index| set.peek::<Bare>(index),
                |Bare {
                     live,
                     place,
                     effect,
                     max,
                     min,
                     peak,
                     factor_max,
                     factor_min,
                     in_traffic: all_lanes,
                 }| {
                    let values = Extremes { max, min };
                    if peak.is_some() {
                        peaks.entry(live).or_default().push((place, values));
                        return Ok(());
                    }
                    let row = rows.position(place, effect);
                    if let (Some(all), Some(of_max), Some(of_min)) =
                        (all_lanes, factor_max, factor_min)
                    {
                        let own =
                            Extremes { max: max * all.max / of_max, min: min * all.min / of_min };
                        in_traffic.insert((live.clone(), row), own);
                    }
                    let earlier = lives.set(&live, row, values);
                    let is_same =
                        earlier.is_none_or(|own| agree(own.max, max) && agree(own.min, min));
                    ensure!(
                        is_same,
                        "{}: there are two different live loads named `{live}`",
                        stream.name()
                    );
                    Ok(())
                },
            )?;
        }
        for set in &forces {
            for (index, case) in set.items().enumerate() {
                let case = case?;
                case.check().with_context(|| set.place(index))?;
                let mut is_same = true;
                case.for_each_value(|place, effect, value| {
                    let earlier =
                        cases.set(&case.name, rows.position(place.clone(), effect), value);
                    is_same &= earlier.is_none_or(|earlier| agree(earlier, value));
                });
                ensure!(
                    is_same,
                    "{}: there are two different cases named `{}`",
                    set.place(index),
                    case.name
                );
                if basis.cases.len() < cases.0.len() {
                    basis.cases.push(CaseBasis {
                        name: case.name,
                        class: case.class,
                        digest: case.digest,
                    });
                }
            }
        }
        let Stamp { sources, .. } =
            Stamp::new(None, String::new()).made_from(&forces).made_from(&envelopes);
        let traffic = envelopes.into_iter().next().map(|set: Set<_>| set.header);
        let loads = basis.lives.iter().map(|own| &own.load);
        let classes =
            loads.filter_map(|own| Some((own.name.clone(), own.standing.class.clone()?))).collect();
        Ok(Results {
            is_second_order: stream.state().is_some(),
            classes,
            units,
            sources,
            basis,
            traffic,
            rows: rows.rows,
            cases: cases.0,
            lives: lives.0,
            peaks,
            in_traffic,
        })
    }

    /// A live load's extremes on a row; `in_traffic`, with other lanes loaded even if it was run alone.
    pub(crate) fn live(&self, live: usize, row: usize, in_traffic: bool) -> Extremes {
        let column = &self.lives[live];
        let beside_others =
            in_traffic.then(|| self.in_traffic.get(&(column.name.clone(), row))).flatten();
        beside_others.copied().or(column.get(row)).unwrap_or_default()
    }

    pub(crate) fn class_of(&self, live: &Id) -> Option<&Id> {
        self.classes.get(live)
    }

    pub(crate) fn live_basis(&self, name: &Id) -> Result<&LiveBasis> {
        let mut all = self.basis.lives.iter().filter(|own| own.load.name == *name);
        let first = all
            .next()
            .with_context(|| format!("live load `{name}` is not among its header's `loads`"))?;
        let girder = |own: &LiveBasis| own.settings.as_ref().and_then(|settings| settings.girder);
        ensure!(
            all.all(|own| girder(own) == girder(first)),
            "live load `{name}` was run for two different girders"
        );
        Ok(first)
    }

    /// The largest size of each effect, given its extremes on each row.
    pub fn largest(&self, of_row: impl Fn(usize) -> Extremes) -> BTreeMap<Effect, f64> {
        let mut largest = BTreeMap::new();
        for (row, (_, effect)) in self.rows.iter().enumerate() {
            let most: &mut f64 = largest.entry(*effect).or_default();
            *most = most.max(of_row(row).size());
        }
        largest
    }

    /// The largest dead or live value on a row, unfactored.
    pub(crate) fn size(&self, row: usize) -> f64 {
        let dead = self.cases.iter().filter_map(|case| case.get(row)).map(f64::abs);
        dead.chain(self.lives.iter().filter_map(|live| Some(live.get(row)?.size())))
            .fold(0.0, f64::max)
    }

    pub(crate) fn owner(&self, row: usize) -> Owner {
        let (place, effect) = &self.rows[row];
        Owner { id: place.key().0, is_node: matches!(place, Place::Node { .. }), effect: *effect }
    }

    fn is_live(&self, row: usize) -> bool {
        self.lives.iter().any(|live| live.get(row).is_some())
    }

    /// The rows that can be combined, and a warning if others are left out.
    ///
    /// A member or effect that `influence` was told to leave out is left out. Anything else that one
    /// result has and another lacks is refused.
    pub fn matched_rows(
        &self,
        with_live: bool,
        counts: impl Fn(usize) -> bool,
    ) -> Result<(Vec<usize>, Option<String>)> {
        let (kept, left): (Vec<usize>, Vec<usize>) =
            (0..self.rows.len()).partition(|&row| match with_live {
                true => self.is_live(row),
                false => self.cases.iter().any(|case| case.get(row).is_some()),
            });
        let advice = "give `forces` and `influence` the same stations";
        for &row in &kept {
            let (place, effect) = &self.rows[row];
            if let Some((_, case)) = self
                .cases
                .iter()
                .enumerate()
                .find(|(index, case)| counts(*index) && case.get(row).is_none())
            {
                bail!(
                    "dead and live results are at different stations: case `{}` has no {effect} at {place}; {advice}",
                    case.name
                );
            }
            if let Some(live) = self.lives.iter().find(|live| with_live && live.get(row).is_none())
            {
                bail!(
                    "the live loads' results are at different stations: `{}` has no {effect} at {place}",
                    live.name
                );
            }
        }
        let owner = |row: &usize| self.owner(*row);
        let covered: HashSet<_> = kept.iter().map(owner).collect();
        if let Some(&row) = left.iter().find(|row| with_live && covered.contains(&owner(row))) {
            let (place, effect) = &self.rows[row];
            bail!(
                "dead and live results are at different stations: there is no envelope of {effect} at {place}; {advice}"
            );
        }
        let warning = left.first().filter(|_| with_live).map(|&row| {
            let (place, effect) = &self.rows[row];
            format!("{} dead results have no envelope and are left out, the first being {effect} at {place}", left.len())
        });
        Ok((kept, warning))
    }
}
