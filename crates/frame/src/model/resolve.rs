//! From a model file to a model: expanding it, following its names, and refusing what is unsound.

use anyhow::{Context, Result, anyhow, bail, ensure};
use spandrel_input::Resolve;
use spandrel_input::{Id, IdIndex, InlineOrFile, NameOr, Named, OneOrMany, Source};
use spandrel_stream::records::VERSION;
use spandrel_units::{Scale, Units};

use super::file::ModelFile;
use super::items::{End, MemberFile};
use super::lists::{Layout, Origin, rows};
use super::parts::Floor;
use super::runs::{RunFile, Stretch, stretches};
use super::{Model, ModelBuilder};
use crate::Structure;
use crate::section::SectionFile;

impl Model {
    /// Reads a model file.
    pub fn read(source: &Source) -> Result<Model> {
        source.json::<ModelFile>()?.resolve(source, None).with_context(|| source.name.clone())
    }
}

impl Model {
    /// The same structure, with its numbers in other units.
    pub fn in_units(&self, units: Units) -> Result<Model> {
        let mut file: ModelFile = serde_json::from_str(&serde_json::to_string(self)?)?;
        file.kind = Some("model".into());
        file.resolve_to(&Source::from_text("the model", ""), Some(units))
    }
}

impl ModelFile {
    /// Files that it names are sought beside `source`. `default_units` serve if it has none.
    pub fn resolve(self, source: &Source, default_units: Option<Units>) -> Result<Model> {
        let units = self.units.or(default_units);
        self.resolve_to(source, units)
    }

    /// Like `resolve`, for a part of a larger input: the model is put in `units`, whatever its own.
    pub fn resolve_in(self, source: &Source, units: Units) -> Result<Model> {
        let model = self.resolve_to(source, Some(units))?;
        ensure!(model.phases.is_empty(), "it has phases or slabs, which only `props` takes");
        Ok(model)
    }

    fn resolve_to(mut self, source: &Source, units: Option<Units>) -> Result<Model> {
        if let Some(kind) = self.kind.as_ref().filter(|kind| *kind != "model") {
            bail!("this is a `{kind}` record, not a model");
        }
        if let Some(version) = self.version.filter(|&version| version > VERSION) {
            bail!(
                "the `model` record is of version {version}, newer than this release reads ({VERSION}); upgrade Spandrel"
            );
        }
        let units =
            units.context(r#"missing key `units`, such as {"length": "ft", "force": "kip"}"#)?;
        let scale = Scale::of_side_file(self.units, units);
        let is_beam = self.beam.is_some() || self.kind.is_some();
        let has_template = self.nodes.is_none();
        // A template makes lists in the file's own units.
        let (structure, layout) = self.layout(source, self.units.unwrap_or(units).scale())?;
        ensure!(!layout.members.is_empty(), "there are no members");
        let mut builder = ModelBuilder::new(structure, units);
        builder.title(self.title);
        let sections = add_sections(&mut builder, self.sections, source, scale)?;
        add_layout(
            &mut builder,
            (&layout, structure),
            &IdIndex::new("section", &sections)?,
            scale,
        )?;
        let nodes = (self.links.is_some()
            || self.support_lines.is_some()
            || layout.support_lines.is_some())
        .then(|| IdIndex::new("node", layout.nodes.iter().map(|node| &node.id)));
        let nodes = nodes.unwrap_or_else(|| IdIndex::new("node", []))?;
        let (links, origin) = rows(self.links.unwrap_or(InlineOrFile::Inline(Vec::new())), source)?;
        for (index, given) in links.iter().enumerate() {
            let link = given
                .resolve(&nodes, structure, scale)
                .with_context(|| format!("link `{}`", given.id));
            builder.link(origin.locate(index, link)?);
        }
        ensure!(self.radius.is_none() || !has_template, "give the `radius` in the `grillage`");
        let line = |ids: &Vec<Id>| ids.iter().map(|id| nodes.find(id)).collect();
        let lines = self.support_lines.or(layout.support_lines).unwrap_or_default();
        builder.floor(Floor {
            radius: self.radius.or(layout.radius).map(|own| scale.of(own)),
            support_lines: lines
                .iter()
                .map(line)
                .collect::<Result<_>>()
                .context("`support_lines`")?,
            has_stringers: self.stringers.unwrap_or(layout.has_stringers),
            has_floor_beams: self.floor_beams == Some(true),
        });
        if let Some(tracks) = &self.tracks {
            builder.tracks(tracks.iter().map(|&y| scale.of(y)).collect())?;
        }
        if let Some(footways) = &self.footways {
            builder
                .footways(footways.iter().map(|own| own.map(|y| scale.of(y)).into()).collect())?;
        }
        if let Some(kerbs) = self.roadway {
            builder.roadway(kerbs.map(|y| scale.of(y)).into())?;
        }
        let cross_section = self.cross_section.map(|own| own.resolve(scale)?.checked());
        let cross_section = cross_section.transpose().context("`cross_section`")?;
        let model = if is_beam { builder.may_lack_area() } else { builder }.finish()?;
        Model { cross_section, ..model }.with_phases(self.phases, scale)
    }

    fn layout(&mut self, source: &Source, scale: Scale) -> Result<(Structure, Layout)> {
        let templates = [
            self.beam.as_ref().map(|beam| ("beam", Structure::Frame, beam.expand(scale))),
            self.arch.as_ref().map(|arch| ("arch", Structure::Frame, arch.expand(scale))),
            self.grillage.as_ref().map(|own| ("grillage", Structure::Grid, own.expand(scale))),
            self.truss.as_ref().map(|own| ("truss", Structure::Frame, own.expand(scale))),
        ];
        let mut templates = templates.into_iter().flatten();
        let Some((name, structure, layout)) = templates.next() else {
            return self.written_layout(source);
        };
        if let Some((second, ..)) = templates.next() {
            bail!("give `{name}` or `{second}`, not both");
        }
        let lists = [
            ("nodes", self.nodes.is_some()),
            ("members", self.members.is_some()),
            ("supports", self.supports.is_some()),
            ("deck", self.deck.is_some()),
        ];
        if let Some((key, _)) = lists.iter().find(|(_, given)| *given) {
            bail!("`{name}` stands in place of `{key}`; use `overrides` to change single items");
        }
        ensure!(
            self.structure.is_none_or(|given| given == structure),
            "`type`: `{name}` makes a {}",
            structure.name()
        );
        let mut layout = layout.with_context(|| format!("`{name}`"))?;
        if let Some(overrides) = self.overrides.take() {
            overrides.apply(&mut layout).context("`overrides`")?;
        }
        Ok((structure, layout))
    }

    fn written_layout(&mut self, source: &Source) -> Result<(Structure, Layout)> {
        ensure!(
            self.overrides.is_none(),
            "`overrides` needs a template: `beam`, `arch`, `grillage` or `truss`"
        );
        let missing = |key| {
            anyhow!(
                "missing key `{key}`, or a template in its place: `beam`, `arch`, `grillage` or `truss`"
            )
        };
        let structure = self.structure.unwrap_or_default();
        let deck = self.deck.take().unwrap_or_default();
        let is_one_path = deck.iter().all(|item| matches!(item, OneOrMany::One(_)));
        let is_paths = deck.iter().all(|item| matches!(item, OneOrMany::Many(_)));
        ensure!(is_one_path || is_paths, "`deck` is a list of members, or a list of such lists");
        let paths = deck.iter().map(|item| item.as_slice().to_vec());
        let deck = if is_paths { paths.collect() } else { vec![paths.flatten().collect()] };
        let (nodes, _) = rows(self.nodes.take().ok_or_else(|| missing("nodes"))?, source)?;
        let (members, members_origin) =
            rows(self.members.take().ok_or_else(|| missing("members"))?, source)?;
        let (supports, supports_origin) =
            rows(self.supports.take().unwrap_or(InlineOrFile::Inline(Vec::new())), source)?;
        let layout = Layout {
            nodes,
            members,
            supports,
            deck,
            members_origin,
            supports_origin,
            ..Layout::default()
        };
        Ok((structure, layout))
    }
}

/// Gives their names.
fn add_sections(
    builder: &mut ModelBuilder,
    given: InlineOrFile<Named<SectionFile>>,
    source: &Source,
    scale: Scale,
) -> Result<Vec<Id>> {
    let (named, origin) = match given {
        InlineOrFile::Inline(named) => (named.0, Origin::default()),
        InlineOrFile::File(name) => {
            let (rows, origin) = rows::<SectionFile>(InlineOrFile::File(name), source)?;
            (
                rows.into_iter()
                    .map(|mut row| (row.name.take().unwrap_or_default(), row))
                    .collect(),
                origin,
            )
        }
    };
    let mut add = |(name, given): (Id, SectionFile)| {
        ensure!(
            given.name.is_none(),
            "section `{name}`: its name is its key, and is not given again"
        );
        builder.section(
            name.clone(),
            given.resolve(scale).with_context(|| format!("section `{name}`"))?,
        )?;
        Ok(name)
    };
    named.into_iter().enumerate().map(|(index, given)| origin.locate(index, add(given))).collect()
}

fn add_layout(
    builder: &mut ModelBuilder,
    (layout, structure): (&Layout, Structure),
    sections: &IdIndex,
    scale: Scale,
) -> Result<()> {
    let nodes = IdIndex::new("node", layout.nodes.iter().map(|node| &node.id))?;
    for node in &layout.nodes {
        ensure!(
            node.z.is_none() || structure.is_spatial(),
            "node `{}`: `z` has no place in a {}",
            node.id,
            structure.name()
        );
        builder.node_at(
            node.id.clone(),
            [node.x, node.y, node.z.unwrap_or_default()].map(|own| scale.of(own)),
        );
    }
    for (index, given) in layout.members.iter().enumerate() {
        layout.members_origin.locate(index, add_member(builder, given, &nodes, sections, scale))?;
    }
    IdIndex::new("the support of node", layout.supports.iter().map(|support| &support.node))?;
    for (index, given) in layout.supports.iter().enumerate() {
        let support =
            nodes.find(&given.node).and_then(|node| given.resolve(node, structure, scale));
        let added = support.map(|support| builder.add_support(support));
        layout.supports_origin.locate(
            index,
            added.with_context(|| format!("the support of node `{}`", given.node)),
        )?;
    }
    let members = IdIndex::new("member", layout.members.iter().map(|member| &member.id))?;
    IdIndex::new("member", layout.deck.iter().flatten()).context("`deck`")?;
    for path in &layout.deck {
        builder
            .path(path.iter().map(|id| members.find(id)).collect::<Result<_>>().context("`deck`")?);
    }
    Ok(())
}

fn add_member(
    builder: &mut ModelBuilder,
    given: &MemberFile,
    nodes: &IdIndex,
    sections: &IdIndex,
    scale: Scale,
) -> Result<usize> {
    let member = || format!("member `{}`", given.id);
    let ends = [
        nodes.find(&given.from).with_context(member)?,
        nodes.find(&given.to).with_context(member)?,
    ];
    let fittings = given.fittings(builder.structure(), scale).with_context(member)?;
    let section = match &given.section {
        NameOr::Name(name) => sections.find(name),
        NameOr::Other(runs) => {
            add_runs(builder, runs, builder.distance(ends, &fittings), sections, scale)
        }
    };
    builder.fitted_member(
        given.id.clone(),
        ends,
        section.with_context(member)?,
        End::flags(&given.hinges),
        fittings,
    )
}

fn add_runs(
    builder: &mut ModelBuilder,
    runs: &[RunFile],
    length: f64,
    sections: &IdIndex,
    scale: Scale,
) -> Result<usize> {
    ensure!(length > 0.0, "it has zero length");
    let found = |Stretch { section, extent, over }: Stretch<Id>| {
        Ok(Stretch { section: sections.find(&section)?, extent, over })
    };
    let all = stretches(runs, length, scale)?.into_iter().map(found).collect::<Result<Vec<_>>>()?;
    builder.runs(length, &all)
}
