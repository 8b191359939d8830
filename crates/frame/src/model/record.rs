//! A model written out, as a record or a file.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::json;
use serde_json::value::RawValue;
use spandrel_input::{Id, NameOr, Named, OneOrMany, Source, Typed};
use spandrel_stream::record;
use spandrel_stream::records::{Record, Stream, second_if};
use spandrel_units::Units;
use spandrel_units::number::tidy;

use super::items::AtEnds;
use super::items::End;
use super::parts::Link;
use super::phase_file::{HingesFile, SlabAction};
use super::{Changes, CrossSection, Model, ModelFile, Node, Support};
use crate::section::{Action, Properties, Run};
use crate::state::SecondOrder;
use crate::stiffness::Stiffness;
use crate::values::is_zero;
use crate::{Effect, Interval, Structure};

#[derive(Serialize)]
struct Written<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<&'a str>,
    units: Units,
    #[serde(rename = "type")]
    structure: Structure,
    sections: Named<&'a Properties>,
    nodes: &'a [Node],
    members: Vec<WrittenMember<'a>>,
    supports: Vec<WrittenSupport<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    links: Vec<WrittenLink<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    deck: Vec<OneOrMany<&'a Id>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    roadway: Option<Interval>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    tracks: &'a [f64],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    footways: &'a [Interval],
    #[serde(skip_serializing_if = "Option::is_none")]
    radius: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    support_lines: Vec<Vec<&'a Id>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stringers: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    floor_beams: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cross_section: Option<&'a CrossSection>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    phases: Vec<WrittenPhase<'a>>,
}

#[derive(Serialize)]
struct WrittenPhase<'a> {
    name: &'a Id,
    #[serde(skip_serializing_if = "Option::is_none")]
    slab: Option<SlabAction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    creep: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    members: Vec<HingesFile>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    supports: Vec<WrittenSupport<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    add: Vec<&'a Id>,
}

#[derive(Serialize)]
struct WrittenRun<'a> {
    section: &'a Id,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    over: Option<Interval>,
}

#[derive(Serialize)]
struct WrittenMember<'a> {
    id: &'a Id,
    from: &'a Id,
    to: &'a Id,
    section: NameOr<Vec<WrittenRun<'a>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hinges: Vec<End>,
    #[serde(skip_serializing_if = "Option::is_none")]
    releases: Option<AtEnds<&'a [Effect]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    offsets: Option<AtEnds<&'a [f64]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    roll: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    truss: Option<bool>,
}

#[derive(Serialize)]
struct WrittenSupport<'a> {
    node: &'a Id,
    fix: Vec<Effect>,
    #[serde(skip_serializing_if = "Option::is_none")]
    springs: Option<Named<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    angle: Option<OneOrMany<f64>>,
}

#[derive(Serialize)]
struct WrittenLink<'a> {
    id: &'a Id,
    from: &'a Id,
    to: &'a Id,
    fix: Vec<Effect>,
    #[serde(skip_serializing_if = "Option::is_none")]
    springs: Option<Named<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    angle: Option<OneOrMany<f64>>,
}

/// None, if neither end has anything.
fn at_ends<T>([from, to]: [Option<T>; 2]) -> Option<AtEnds<T>> {
    (from.is_some() || to.is_some()).then_some(AtEnds { from, to })
}

impl Model {
    /// Whether a member has runs, rather than one named section.
    pub fn has_runs(&self, member: usize) -> bool {
        self.members[member].section >= self.named
    }

    fn version(&self) -> u64 {
        let has_new_keys = self.named_sections().iter().any(|(_, own)| own.properties().is_new());
        let has_runs = self.named < self.sections.len();
        let has_ways = !(self.tracks.is_empty() && self.footways.is_empty());
        second_if(
            has_new_keys
                || has_runs
                || has_ways
                || !self.is_plain()
                || !self.phases.is_empty()
                || self.cross_section.is_some(),
        )
    }

    fn written_member(&self, index: usize) -> WrittenMember<'_> {
        let member = &self.members[index];
        let (name, section) = &self.sections[member.section];
        let distance = |fraction: f64| tidy(fraction * self.element(index).length);
        let runs = section.runs().iter().map(|Run { name, extent, over, .. }| WrittenRun {
            section: name,
            to: (extent.end < 1.0).then(|| distance(extent.end)),
            over: (over != extent).then(|| over.ends().map(distance).into()),
        });
        let (fittings, count) = (member.fittings.as_deref(), self.structure.dimensions());
        WrittenMember {
            releases: fittings.and_then(|own| {
                at_ends(
                    own.releases.each_ref().map(|end| Some(&end[..]).filter(|end| !end.is_empty())),
                )
            }),
            offsets: fittings.and_then(|own| {
                at_ends(
                    own.offsets
                        .each_ref()
                        .map(|arm| Some(&arm[..count]).filter(|arm| !is_zero(arm))),
                )
            }),
            roll: fittings.map(|own| own.roll).filter(|&own| own != 0.0),
            truss: fittings.and_then(|own| own.is_truss.then_some(true)),
            id: &member.id,
            from: &self.nodes[member.nodes[0]].id,
            to: &self.nodes[member.nodes[1]].id,
            section: if self.has_runs(index) {
                NameOr::Other(runs.collect())
            } else {
                NameOr::Name(name.clone())
            },
            hinges: End::flagged(member.hinges),
        }
    }

    /// In a phase it `is_change`, and must say so if it has no springs.
    fn written_support(&self, support: &Support, is_change: bool) -> WrittenSupport<'_> {
        let freedoms = self.structure.freedoms();
        let springs = freedoms.iter().zip(support.springs).filter(|(_, spring)| *spring > 0.0);
        let springs =
            Named(springs.map(|(freedom, spring)| (freedom.name().into(), spring)).collect());
        WrittenSupport {
            node: &self.nodes[support.node].id,
            fix: (0..freedoms.len())
                .filter(|&slot| support.fixed[slot])
                .map(|slot| freedoms[slot])
                .collect(),
            springs: (is_change || !springs.0.is_empty()).then_some(springs),
            angle: match support.angle {
                [0.0, 0.0] => None,
                [plan, 0.0] => Some(OneOrMany::One(plan)),
                both => Some(OneOrMany::Many(both.into())),
            },
        }
    }

    fn written_link<'a>(&'a self, link: &'a Link) -> WrittenLink<'a> {
        let WrittenSupport { node: to, fix, springs, angle } =
            self.written_support(&link.bearing, false);
        WrittenLink { id: &link.id, from: &self.nodes[link.nodes[0]].id, to, fix, springs, angle }
    }

    fn written_phase<'a>(&'a self, changes: &'a Changes) -> WrittenPhase<'a> {
        let (slab, creep) = match changes.action {
            None => (None, None),
            Some(Action::None) => (Some(SlabAction::None), None),
            Some(Action::ShortTerm) => (Some(SlabAction::ShortTerm), None),
            Some(Action::LongTerm(creep)) => (Some(SlabAction::LongTerm), Some(creep)),
        };
        let hinged = |&(member, hinges): &(usize, _)| HingesFile {
            id: self.members[member].id.clone(),
            hinges: End::flagged(hinges),
        };
        WrittenPhase {
            name: &changes.name,
            slab,
            creep,
            members: changes.hinges.iter().map(hinged).collect(),
            supports: changes.supports.iter().map(|own| self.written_support(own, true)).collect(),
            add: changes.added.iter().map(|&member| &self.members[member].id).collect(),
        }
    }
}

/// Writes a model file without templates or units in strings.
impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let paths = self
            .deck
            .iter()
            .map(|path| path.members.iter().map(|&member| &self.members[member].id));
        let written = Written {
            title: self.title.as_deref(),
            units: self.units,
            structure: self.structure,
            sections: Named(
                self.named_sections()
                    .iter()
                    .map(|(name, section)| (name.clone(), section.properties()))
                    .collect(),
            ),
            nodes: &self.nodes,
            members: (0..self.members.len()).map(|own| self.written_member(own)).collect(),
            supports: self.supports.iter().map(|own| self.written_support(own, false)).collect(),
            deck: match self.structure.has_surface() {
                true => paths.map(|path| OneOrMany::Many(path.collect())).collect(),
                false => paths.flatten().map(OneOrMany::One).collect(),
            },
            links: self.links.iter().map(|own| self.written_link(own)).collect(),
            radius: self.floor.radius,
            support_lines: self
                .floor
                .support_lines
                .iter()
                .map(|line| line.iter().map(|&own| &self.nodes[own].id).collect())
                .collect(),
            stringers: self.floor.has_stringers.then_some(true),
            floor_beams: self.floor.has_floor_beams.then_some(true),
            roadway: self.roadway,
            tracks: &self.tracks,
            footways: &self.footways,
            cross_section: self.cross_section.as_ref(),
            phases: self.phases.iter().map(|own| self.written_phase(&own.changes)).collect(),
        };
        written.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Model, D::Error> {
        let model = ModelFile::deserialize(deserializer)?
            .resolve(&Source::from_text("the record", ""), None);
        model.map_err(|error| de::Error::custom(format!("{error:#}")))
    }
}

record!(Model = "model", parse_large; Model::version);

impl Model {
    /// The stream's model and its fingerprint, which every other record must share. In a second-order stream it has its N₀.
    pub fn of_stream(stream: &Stream) -> Result<(Model, String)> {
        let model: Model = stream.one()?;
        let fingerprint = model.fingerprint();
        let stated = stream.fingerprint().unwrap_or(&fingerprint);
        ensure!(
            stated == fingerprint,
            "{}: two different models are mixed: the `model` record's values have the fingerprint \
             {fingerprint}, but the stream carries {stated}; a changed model goes through `props` again",
            stream.name()
        );
        let second_order = SecondOrder::of_stream(stream)?;
        if stream.state().is_some() && second_order.is_none() {
            return Err(stream
                .missing(Stiffness::KIND)
                .context("these second-order records need their axial forces"));
        }
        Ok((
            model
                .in_state(second_order)
                .with_context(|| format!("{}: the `stiffness` record", stream.name()))?,
            fingerprint,
        ))
    }

    /// Like `of_stream`, for a stage that can do without the model but not with an edited one.
    pub fn if_in(stream: &Stream) -> Result<Option<Model>> {
        stream.has(Model::KIND).then(|| Ok(Model::of_stream(stream)?.0)).transpose()
    }

    /// The files that the stream's model was read from, unless it has been changed since.
    pub fn typed_in(&self, stream: &Stream) -> Vec<Typed> {
        #[derive(Serialize, Deserialize)]
        struct Stated {
            fingerprint: Option<String>,
        }
        record!(Stated = Model::KIND);
        let stated = stream.one::<Stated>().ok().and_then(|own| own.fingerprint);
        let is_unchanged = stated.is_some_and(|stated| stated == self.fingerprint());
        stream.typed(Model::KIND).pop().filter(|_| is_unchanged).unwrap_or_default()
    }

    /// A model file that a person can read and edit: a line for each section, node, member and support.
    pub fn to_file(&self) -> Result<String> {
        let text = serde_json::to_string(self)?;
        let entry = |(key, value): &(Id, &RawValue)| {
            let (brackets, lines): (_, Vec<String>) = match &**key {
                "sections" => {
                    let sections: Named<&RawValue> = serde_json::from_str(value.get())?;
                    (
                        ["{", "}"],
                        sections
                            .0
                            .iter()
                            .map(|(name, section)| format!("{}: {section}", json!(name)))
                            .collect(),
                    )
                }
                "nodes" | "members" | "supports" | "links" | "phases" => {
                    let items: Vec<&RawValue> = serde_json::from_str(value.get())?;
                    (["[", "]"], items.iter().map(ToString::to_string).collect())
                }
                _ => return Ok(format!("  \"{key}\": {value}")),
            };
            Ok(format!(
                "  \"{key}\": {}\n    {}\n  {}",
                brackets[0],
                lines.join(",\n    "),
                brackets[1]
            ))
        };
        let entries: Result<Vec<_>> =
            serde_json::from_str::<Named<&RawValue>>(&text)?.0.iter().map(entry).collect();
        Ok(format!("{{\n{}\n}}\n", entries?.join(",\n")))
    }
}
