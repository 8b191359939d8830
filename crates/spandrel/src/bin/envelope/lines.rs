//! The influence lines of a stream, grouped by place.

use std::borrow::Cow;
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use foldhash::{HashMap, HashSet};
use spandrel_frame::{Effect, Model, Place};
use spandrel_input::Id;
use spandrel_parallel as parallel;
use spandrel_stream::records::{Record, Stream};
use spandrel_traffic::influence::{Influence, InfluenceLine, LineSet, Subject};

/// Up to this much text, lines are got once and kept. Past it, they are got as each is needed.
const KEPT_BYTES: usize = 96 << 20;
const PLACES_IN_A_GROUP: usize = 11;

/// A line's subject, set and index in that set.
struct Entry(Subject, usize, usize);

pub type Group<'a> = Cow<'a, [InfluenceLine]>;

pub struct Lines<'a> {
    pub header: Influence,
    pub sets: Vec<LineSet<'a>>,
    /// Those of one place stand together, and one met in two sets stands once.
    entries: Vec<Entry>,
    /// Neighbouring stations, which may share a search.
    groups: Vec<Range<usize>>,
    /// A line for each entry, or none at all.
    kept: Vec<InfluenceLine>,
}

impl<'a> Lines<'a> {
    pub fn of(stream: &'a Stream, model: Option<&Model>) -> Result<Self> {
        let sets = LineSet::all(stream)?;
        ensure!(!sets.is_empty(), stream.missing(Influence::KIND));
        let header = header(&sets, model).with_context(|| stream.name())?;
        let runs =
            Vec::from_iter(sets.iter().enumerate().flat_map(|(position, set)| {
                set.runs().into_iter().map(move |own| (position, own))
            }));
        let is_small = sets.iter().map(LineSet::bytes).sum::<usize>() <= KEPT_BYTES;
        let found = parallel::map("lines", runs.len(), |run| {
            let (set, indexes) = (runs[run].0, Vec::from_iter(runs[run].1.clone()));
            let mut lines =
                sets[set].get(if is_small { &indexes } else { &[] }, false)?.into_iter();
            let entry = |&index: &usize| {
                let line = lines.next();
                let subject = line.as_ref().map_or_else(
                    || sets[set].subject(index),
                    |own| Ok(Subject { place: own.place.clone(), effect: own.effect }),
                )?;
                Ok((0, Entry(subject, set, index), line))
            };
            indexes.iter().map(entry).collect::<Result<Vec<_>>>()
        })?;
        let mut found = Vec::from_iter(found.into_iter().flatten());
        let (mut order, mut seen) = (HashMap::default(), HashSet::default());
        found.retain_mut(|(place, Entry(subject, ..), _)| {
            let next = order.len();
            *place = *order.entry(subject.place.key()).or_insert(next);
            seen.insert((*place, subject.effect))
        });
        found.sort_by_key(|(place, entry, _)| (*place, entry.0.effect));
        let (mut groups, mut end) = (Vec::new(), 0);
        let id = |entry: &Entry| entry.0.place.key().0;
        for member in found.chunk_by(|one, other| one.0 == other.0 || id(&one.1) == id(&other.1)) {
            let places: Vec<usize> =
                member.chunk_by(|one, other| one.0 == other.0).map(<[_]>::len).collect();
            for lines in places.chunks(PLACES_IN_A_GROUP).map(|places| places.iter().sum::<usize>())
            {
                groups.push(end..end + lines);
                end += lines;
            }
        }
        let (entries, kept): (_, Vec<_>) =
            found.into_iter().map(|(_, entry, line)| (entry, line)).unzip();
        Ok(Lines { header, sets, entries, groups, kept: kept.into_iter().flatten().collect() })
    }

    pub fn set_ids(&self) -> Vec<&str> {
        self.sets.iter().map(|own| own.records.id()).collect()
    }

    pub fn groups(&self) -> usize {
        self.groups.len()
    }

    pub fn places(&self) -> impl Iterator<Item = &Place> {
        self.entries.iter().map(|entry| &entry.0.place)
    }

    /// What each line is of.
    pub fn results(&self) -> Vec<(Place, Effect)> {
        self.entries
            .iter()
            .map(|Entry(subject, ..)| (subject.place.clone(), subject.effect))
            .collect()
    }

    /// How many lines a group has.
    pub fn size(&self, group: usize) -> usize {
        self.groups[group].len()
    }

    /// Each member of the deck that has lines, and the groups that hold them.
    pub fn deck_members(&self) -> Vec<(&Id, Vec<usize>)> {
        let mut groups: HashMap<&Id, Vec<usize>> = HashMap::default();
        for (group, range) in self.groups.iter().enumerate() {
            for Entry(subject, ..) in &self.entries[range.clone()] {
                if let Place::Section { member, .. } = &subject.place {
                    let own = groups.entry(member).or_default();
                    own.extend((own.last() != Some(&group)).then_some(group));
                }
            }
        }
        let members = self.header.deck.paths.iter().flat_map(|path| &path.members);
        members.filter_map(|member| groups.remove_entry(&member.id)).collect()
    }

    /// The number of a group's first line, and its lines.
    pub fn group(&self, group: usize) -> Result<(usize, Group<'_>)> {
        let range = self.groups[group].clone();
        let lines = match self.kept.get(range.clone()) {
            Some(lines) => Cow::Borrowed(lines),
            None => {
                let mut lines = Vec::with_capacity(range.len());
                for own in self.entries[range.clone()].chunk_by(|one, next| one.1 == next.1) {
                    lines.extend(
                        self.sets[own[0].1]
                            .get(&Vec::from_iter(own.iter().map(|own| own.2)), false)?,
                    );
                }
                Cow::Owned(lines)
            }
        };
        Ok((range.start, lines))
    }
}

/// The header that all the sets share. The model, if there is one, tells what a saved header does not.
fn header(sets: &[LineSet], model: Option<&Model>) -> Result<Influence> {
    let headers = || sets.iter().map(|set| &set.records.header);
    let fullest = headers().find(|own| own.deck.substructure.is_some());
    let header = match (fullest, model) {
        (Some(header), _) => header.clone(),
        (None, Some(model)) => {
            Influence::of(model.in_phase(sets[0].records.header.phase.as_deref())?, None)
        }
        (None, None) => sets[0].records.header.clone(),
    };
    ensure!(
        headers().all(|own| own.is_of_same_deck(&header)),
        "influence lines of two different models are mixed"
    );
    if let Some(other) = headers()
        .filter_map(|own| own.phase.as_ref())
        .find(|own| header.phase.as_ref() != Some(own))
    {
        bail!(
            "influence lines of phase `{other}` are mixed with those of another; run `envelope` on each apart"
        );
    }
    Ok(header)
}
