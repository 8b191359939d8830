//! Putting a model together from its parts, for a file's reader and for the design tools alike.

use anyhow::{Context, Result, bail, ensure};
use foldhash::{HashMap, HashSet};
use spandrel_input::{Id, IdIndex, limits};
use spandrel_units::number::tidy;
use spandrel_units::{GREATEST_MAGNITUDE, Units};

use super::parts::{DeckPath, Fittings, Floor, Link, Member, Model, Node, Support};
use super::runs::Stretch;
use crate::axes::Vector;
use crate::section::{Action, Properties, Run, Section};
use crate::ties::Ties;
use crate::values::dot;
use crate::{Effect, Interval, Structure};

/// A member this short beside its coordinates has a length made of rounding error.
const ZERO_LENGTH: f64 = 1e-12;

/// Each part that is added is known from then on by the position that it is given.
pub struct ModelBuilder {
    model: Model,
    paths: Vec<Vec<usize>>,
    may_lack_area: bool,
    /// The sections that have been found fit to bend.
    bending: HashSet<usize>,
    /// The sections made of runs, by their runs' sections and fractions.
    spliced: HashMap<Vec<(usize, [u64; 3])>, usize>,
}

impl ModelBuilder {
    pub fn new(structure: Structure, units: Units) -> Self {
        let model = Model {
            state: None,
            title: None,
            units,
            structure,
            sections: Vec::new(),
            named: 0,
            nodes: Vec::new(),
            members: Vec::new(),
            supports: Vec::new(),
            links: Vec::new(),
            floor: Floor::default(),
            deck: Vec::new(),
            roadway: None,
            tracks: Vec::new(),
            footways: Vec::new(),
            cross_section: None,
            phases: Vec::new(),
            phase: None,
        };
        ModelBuilder {
            model,
            paths: Vec::new(),
            may_lack_area: false,
            bending: HashSet::default(),
            spliced: HashMap::default(),
        }
    }

    /// As the `beam` template has it, with a section for each span.
    pub fn beam(units: Units, spans: impl IntoIterator<Item = (f64, Properties)>) -> Result<Model> {
        let mut beam = ModelBuilder::new(Structure::Frame, units);
        let span = |(number, (length, properties))| {
            Ok((length, beam.section(format!("span-{number}"), properties)?))
        };
        let spans = (1..).zip(spans).map(span).collect::<Result<Vec<_>>>()?;
        beam.on_supports(&spans)
    }

    /// Finishes a `beam` whose sections are added, given each span's length and section.
    pub fn on_supports(mut self, spans: &[(f64, usize)]) -> Result<Model> {
        let (first, mut x) = (self.node(1, 0.0, 0.0), 0.0);
        self.fix(first, &[Effect::Ux, Effect::Uy])?;
        for (number, &(length, section)) in (1..).zip(spans) {
            x = tidy(x + length);
            let end = self.node(number + 1, x, 0.0);
            self.member(number, [end - 1, end], section, [false; 2])?;
            self.fix(end, &[Effect::Uy])?;
        }
        self.path((0..spans.len()).collect());
        self.may_lack_area().finish()
    }

    pub fn title(&mut self, title: Option<String>) {
        self.model.title = title;
    }

    /// Lets a level beam do without areas.
    pub fn may_lack_area(self) -> Self {
        ModelBuilder { may_lack_area: true, ..self }
    }

    /// All of these come before any that `runs` makes.
    pub fn section(&mut self, name: impl Into<Id>, properties: Properties) -> Result<usize> {
        let name = name.into();
        let section = Section::new(name.clone(), properties, self.model.structure)
            .with_context(|| format!("section `{name}`"))?;
        self.model.sections.push((name, section));
        self.model.named = self.model.sections.len();
        Ok(self.model.named - 1)
    }

    /// The section of a member of this `length`, which its `stretches` cover end to end.
    pub fn runs(&mut self, length: f64, stretches: &[Stretch]) -> Result<usize> {
        let (sections, mut runs) = (&self.model.sections, Vec::new());
        for stretch in stretches {
            let (name, section) = &sections[stretch.section];
            ensure!(
                !section.properties().is_slab_alone(),
                "section `{name}` is a slab alone, and cannot be a run"
            );
            let (first, other) = &sections[stretches[0].section];
            ensure!(
                section.is_stiff_along() == other.is_stiff_along(),
                "of its runs `{first}` and `{name}`, one has an area or a torsional stiffness and the other none"
            );
            let fractions =
                |own: Interval| Interval::from(own.ends().map(|distance| tidy(distance / length)));
            let (extent, over) = (fractions(stretch.extent), fractions(stretch.over));
            let over = if section.properties().is_prismatic() { extent } else { over };
            runs.push(Run { extent, over, ..section.runs()[0].clone() });
        }
        if matches!(&runs[..], [only] if only.over == only.extent) {
            return Ok(stretches[0].section);
        }
        let places =
            runs.iter().map(|run| [run.extent.end, run.over.start, run.over.end].map(f64::to_bits));
        let key: Vec<_> = stretches.iter().map(|own| own.section).zip(places).collect();
        let position = *self.spliced.entry(key).or_insert(sections.len());
        if position == sections.len() {
            let name = runs.iter().map(|run| &*run.name).collect::<Vec<_>>().join(", ");
            let section = Section::of_runs(runs, self.model.structure, Action::None)?;
            self.model.sections.push((name.into(), section));
        }
        Ok(position)
    }

    pub(super) fn structure(&self) -> Structure {
        self.model.structure
    }

    /// From one end of a member to the other.
    pub(super) fn distance(&self, nodes: [usize; 2], fittings: &Fittings) -> f64 {
        let [x, y, z] = self.model.chord(nodes, fittings.offsets);
        x.hypot(y).hypot(z)
    }

    pub fn node(&mut self, id: impl Into<Id>, x: f64, y: f64) -> usize {
        self.node_at(id, [x, y, 0.0])
    }

    pub fn node_at(&mut self, id: impl Into<Id>, [x, y, z]: Vector) -> usize {
        self.model.nodes.push(Node { id: id.into(), x, y, z });
        self.model.nodes.len() - 1
    }

    pub(super) fn link(&mut self, link: Link) {
        self.model.links.push(link);
    }

    pub(super) fn floor(&mut self, floor: Floor) {
        self.model.floor = floor;
    }

    pub fn member(
        &mut self,
        id: impl Into<Id>,
        nodes: [usize; 2],
        section: usize,
        hinges: [bool; 2],
    ) -> Result<usize> {
        self.fitted_member(id.into(), nodes, section, hinges, Fittings::default())
    }

    pub(super) fn fitted_member(
        &mut self,
        id: Id,
        nodes: [usize; 2],
        section: usize,
        hinges: [bool; 2],
        fittings: Fittings,
    ) -> Result<usize> {
        let ([from, to], chord) =
            (nodes.map(|node| &self.model.nodes[node]), self.model.chord(nodes, fittings.offsets));
        let reach = from.x.abs().max(from.y.abs()).max(from.z.abs());
        let ends = if fittings.offsets == <[Vector; 2]>::default() {
            "nodes"
        } else {
            "the `offsets` from nodes"
        };
        ensure!(
            nodes[0] != nodes[1] && dot(&chord, &chord).sqrt() > (ZERO_LENGTH * reach).max(1e-30),
            "member `{id}` has zero length: {ends} `{}` and `{}` are at one point",
            from.id,
            to.id
        );
        let (structure, (name, own)) = (self.model.structure, &self.model.sections[section]);
        // Where turning a member round turns its M over, it turns its top over too.
        let is_upside_down =
            structure.anatomy().reversible == Effect::M && chord[0] < -ZERO_LENGTH * chord[1].abs();
        ensure!(
            !is_upside_down || !own.has_slab(),
            "member `{id}` is drawn right to left, so the slab of section `{name}` would hang beneath it"
        );
        if !fittings.is_truss && self.bending.insert(section) {
            for run in own.runs() {
                run.properties
                    .check_for_bending(structure)
                    .with_context(|| format!("section `{}`", run.name))?;
            }
        }
        let fittings = (fittings != Fittings::default()).then(|| Box::new(fittings));
        self.model.members.push(Member { id, nodes, section, hinges, is_absent: false, fittings });
        Ok(self.model.members.len() - 1)
    }

    /// A support that is fixed in these freedoms, and on springs in others. A node has at most one.
    pub fn support(
        &mut self,
        node: usize,
        fixed: &[Effect],
        springs: &[(Effect, f64)],
    ) -> Result<()> {
        self.add_support(Support::new(node, self.model.structure, fixed, springs)?);
        Ok(())
    }

    pub(super) fn add_support(&mut self, support: Support) {
        let is_loose = support.held().next().is_none();
        self.model.supports.extend((!is_loose).then_some(support));
    }

    pub fn fix(&mut self, node: usize, freedoms: &[Effect]) -> Result<()> {
        self.support(node, freedoms, &[])
    }

    /// Members that traffic runs on, end to end.
    pub fn path(&mut self, members: Vec<usize>) {
        self.paths.push(members);
    }

    pub fn tracks(&mut self, mut tracks: Vec<f64>) -> Result<()> {
        self.check_surface("tracks")?;
        limits::check("tracks", tracks.len(), limits::LANES)?;
        tracks.sort_by(f64::total_cmp);
        if let Some(pair) = tracks.windows(2).find(|pair| pair[0] == pair[1]) {
            bail!("`tracks`: {} is given twice", pair[0]);
        }
        self.model.tracks = tracks;
        Ok(())
    }

    pub fn footways(&mut self, mut footways: Vec<Interval>) -> Result<()> {
        self.check_surface("footways")?;
        limits::check("footways", footways.len(), limits::LANES)?;
        footways.sort_by(|one, other| one.start.total_cmp(&other.start));
        let mut reached = f64::MIN;
        for &Interval { start, end } in &footways {
            ensure!(start < end, "`footways`: the edges are out of order: {end} follows {start}");
            ensure!(reached <= start, "`footways`: that from {start} to {end} overlaps another");
            reached = end;
        }
        self.model.footways = footways;
        Ok(())
    }

    fn check_surface(&self, key: &str) -> Result<()> {
        let structure = self.model.structure;
        ensure!(structure.has_surface(), "`{key}` has no place in a {}", structure.name());
        Ok(())
    }

    pub fn roadway(&mut self, kerbs: Interval) -> Result<()> {
        self.check_surface("roadway")?;
        let Interval { start, end } = kerbs;
        ensure!(start < end, "`roadway`: the kerbs are out of order: {end} follows {start}");
        self.model.roadway = Some(kerbs);
        Ok(())
    }

    /// Refuses what is unsound as a whole.
    pub fn finish(self) -> Result<Model> {
        let ModelBuilder { mut model, paths, may_lack_area, .. } = self;
        limits::check("nodes", model.nodes.len(), limits::NODES)?;
        limits::check("members", model.members.len(), limits::MEMBERS)?;
        model.supports.sort_by_key(|support| support.node);
        let (name, count) = (model.structure.name(), paths.len());
        ensure!(
            model.structure.has_surface() || count <= 1,
            "`deck`: a {name} has one path, not {count}"
        );
        let deck = paths.into_iter().map(|members| DeckPath::new(&model, members));
        model.deck = deck.collect::<Result<_>>().context("`deck`")?;
        check_nodes(&model)?;
        check_areas(&model, may_lack_area)?;
        model.check_floor()?;
        check_joints(&model)?;
        Ok(model)
    }
}

fn check_nodes(model: &Model) -> Result<()> {
    if let Some(far) = model.nodes.iter().find(|node| {
        !(..=2.0 * GREATEST_MAGNITUDE).contains(&(node.x.abs() + node.y.abs() + node.z.abs()))
    }) {
        bail!("the place of node `{}` is too large: the limit is 1e50", far.id);
    }
    let mut joined = vec![false; model.nodes.len()];
    model
        .members
        .iter()
        .map(|own| own.nodes)
        .chain(model.links.iter().map(|own| own.nodes))
        .flatten()
        .for_each(|node| joined[node] = true);
    let Some(loose) = joined.iter().position(|joined| !joined) else { return Ok(()) };
    let freedom = model.structure.freedoms()[model.structure.vertical()];
    bail!(
        "node `{}` is on no member, so nothing of the structure holds its `{freedom}`",
        model.nodes[loose].id
    )
}

/// Only on a level beam is bending independent of stretch, so that it can do without an area.
fn check_areas(model: &Model, may_lack_area: bool) -> Result<()> {
    let Some(member) = model.member_without_area() else { return Ok(()) };
    let is_level = model.links.is_empty()
        && model.supports.iter().all(|own| own.axes().is_none())
        && model
            .members
            .iter()
            .flat_map(|own| &own.fittings)
            .all(|own| own.offsets.iter().all(|arm| arm[1] == 0.0));
    ensure!(
        may_lack_area
            && is_level
            && !model.structure.is_spatial()
            && model.nodes.iter().all(|node| node.y == model.nodes[0].y),
        "section `{}` needs `EA`, or `E` with `A`; only a level `beam` can do without",
        model.sections[member.section].0
    );
    Ok(())
}

/// Refuses releases that let a member move between held joints, and ties that repeat others.
pub(super) fn check_joints(model: &Model) -> Result<()> {
    for index in (0..model.members.len()).filter(|&own| model.members[own].fittings.is_some()) {
        let (released, freedoms) =
            (model.element(index).released, model.structure.anatomy().member_freedoms);
        let count =
            |freedom: usize| usize::from(released[0][freedom]) + usize::from(released[1][freedom]);
        for (plane, own) in freedoms.chunks(3).enumerate() {
            let [along, across, turning] = [0, 1, 2].map(|freedom| count(3 * plane + freedom));
            let moves =
                [along == 2 && !own[0].0.is_rotation(), across == 2 || across + turning > 2];
            if let Some(freedom) = moves.iter().position(|&moves| moves) {
                bail!(
                    "member `{}`: its `releases` let it move in `{}` between its joints",
                    model.members[index].id,
                    own[freedom].0
                );
            }
        }
    }
    if !model.links.is_empty() {
        IdIndex::new(
            "member or link",
            model.members.iter().map(|own| &own.id).chain(model.links.iter().map(|own| &own.id)),
        )?;
    }
    Ties::of(model).map(drop)
}
