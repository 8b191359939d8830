//! From a file of load cases to loads on a model.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};
use spandrel_input::{Id, IdIndex, Source};
use spandrel_units::{AnyQuantity, Scale, plausible, suggest};

use super::file::{Direction, LoadFile, LoadType, ProfileEntry};
use super::rows::{Placed, placed_cases};
use super::tendon::{Tendon, strays};
use super::weighing::{Weighed, parts_by_member, weights};
use super::{CaseBuilder, LoadCase};
use crate::member::{Element, Part, SpanLoad, TendonPiece};
use crate::selection::{find_members, find_paths};
use crate::values::{Interval, Parts, PerFreedom};
use crate::{Axis, Effect, Model};

#[derive(Default)]
pub struct ReadCases {
    pub cases: Vec<LoadCase>,
    pub warnings: Vec<String>,
    pub weighed: Vec<Weighed>,
}

/// Reads JSON or CSV.
pub fn read_cases(source: &Source, model: &Model) -> Result<ReadCases> {
    let (units, placed) = placed_cases(source)?;
    let mut reader = Reader {
        model,
        scale: Scale::of_side_file(units, model.units),
        nodes: model.node_index()?,
        members: model.member_index()?,
        parts: parts_by_member(model),
        read: ReadCases::default(),
    };
    reader.cases(&placed).with_context(|| source.name.clone())?;
    let mut seen = BTreeSet::new();
    reader.read.warnings.retain(|warning| seen.insert(warning.clone()));
    Ok(reader.read)
}

struct Reader<'a> {
    model: &'a Model,
    scale: Scale,
    nodes: IdIndex<'a>,
    members: IdIndex<'a>,
    /// For each member, those that `self-weight` weighs.
    parts: Vec<Vec<Part>>,
    read: ReadCases,
}

/// A case as it is put together.
struct Case<'a> {
    name: &'a Id,
    /// The position of its phase, and that one's structure.
    phase: usize,
    model: &'a Model,
    own: CaseBuilder<'a>,
    /// By the positions of their phases.
    later: BTreeMap<usize, CaseBuilder<'a>>,
}

fn required<T>(value: Option<T>, key: &str) -> Result<T> {
    value.with_context(|| format!("missing key `{key}`"))
}

impl<'a> Reader<'a> {
    fn cases(&mut self, placed: &'a [Placed]) -> Result<()> {
        ensure!(!placed.is_empty(), "there are no cases");
        IdIndex::new("case", placed.iter().map(|case| &case.name))?;
        for Placed { name, class, phase, loads } in placed {
            let mut case =
                self.begin(name, phase.as_deref()).with_context(|| format!("case `{name}`"))?;
            for (place, load) in loads {
                self.add(&mut case, load).with_context(|| format!("case `{name}`, {place}"))?;
            }
            let finish = |part: CaseBuilder| {
                part.finish(name.clone()).with_context(|| format!("case `{name}`"))
            };
            let (own, later) =
                (finish(case.own)?, case.later.into_values().map(finish).collect::<Result<_>>()?);
            self.read.cases.push(LoadCase { class: class.clone(), later, ..own });
        }
        Ok(())
    }

    fn begin(&self, name: &'a Id, phase: Option<&str>) -> Result<Case<'a>> {
        let names: Vec<_> = self.model.phases.iter().map(|own| &own.changes.name).collect();
        ensure!(
            phase.is_some() || names.is_empty(),
            "it needs a `phase`, since the model has phases: {}",
            suggest::quoted(&names, "or")
        );
        let (model, phase) = (self.model.in_phase(phase)?, self.model.phase_index(phase)?);
        Ok(Case { name, phase, model, own: CaseBuilder::new(model), later: BTreeMap::new() })
    }

    fn add(&mut self, case: &mut Case<'a>, load: &LoadFile) -> Result<()> {
        let known = load.kind.keys();
        if let Some(key) = load.keys_given().find(|key| !known.contains(key)) {
            bail!("`{key}` is no key of this type of load, which takes {}", known.join(", "));
        }
        let named = || required(load.member.as_ref(), "member").map(|given| given.as_slice());
        let members = match load.kind {
            LoadType::Joint | LoadType::Settlement => return self.add_at_node(&mut case.own, load),
            LoadType::Tendon => return self.add_tendon(case, load, named()?),
            LoadType::SelfWeight if load.member.is_none() => case.model.present_members().collect(),
            _ => find_members(case.model, &self.members, named()?)?,
        };
        match load.kind {
            LoadType::SelfWeight => self.add_weight(case, load.part, &members),
            LoadType::Strain => self.add_strain(case, load, &members),
            _ => members.into_iter().try_for_each(|member| {
                let is_on_deck =
                    || named().is_ok_and(|ids| !ids.contains(&case.model.members[member].id));
                if !(matches!(load.kind, LoadType::Uniform | LoadType::Point)
                    && case.model.floor.has_stringers
                    && is_on_deck())
                {
                    return self.add_on_member(&mut case.own, load, member);
                }
                let mut stringer = CaseBuilder::new(case.model);
                self.add_on_member(&mut stringer, load, member)
                    .map(|()| case.own.through_stringer(member, stringer))
            }),
        }
    }

    fn warn(&mut self, case: &Case, warning: impl std::fmt::Display) {
        self.read.warnings.push(format!("case `{}`: {warning}", case.name));
    }

    fn add_weight(&mut self, case: &mut Case, only: Option<Part>, members: &[usize]) -> Result<()> {
        if let Some(part) = only {
            let has_part = members.iter().any(|&member| self.parts[member].contains(&part));
            ensure!(has_part, "none of its members has a {} to weigh", part.name());
        }
        let mut is_composite = false;
        for &member in members {
            let parts: Vec<_> = self.parts[member]
                .iter()
                .copied()
                .filter(|&part| only.is_none_or(|own| own == part))
                .collect();
            case.own.self_weight(member, &parts)?;
            is_composite |= !parts.is_empty() && acts_with_slab(case.model, member);
            for part in parts {
                self.read.weighed.push(Weighed { member, part, case: case.name.clone() });
                let weightless =
                    weights(self.model, member, part).filter(|(_, has_weight)| !has_weight);
                self.read.warnings.extend(weightless.map(|(section, _)| match part {
                    Part::Girder => format!("section `{section}` has no `weight`, so it weighs nothing"),
                    Part::Slab => format!("the slab of section `{section}` has no `density` or `weight`, so it weighs nothing"),
                }));
            }
        }
        if is_composite {
            let when = case.model.when();
            self.warn(case, format!("its self-weight is carried with the slab acting{when}, as if all were shored until then"));
        }
        Ok(())
    }

    fn add_strain(&mut self, case: &mut Case, load: &LoadFile, members: &[usize]) -> Result<()> {
        let (strain, part) = (self.scale.of(required(load.strain, "strain")?), load.part);
        let acts = |&member: &usize| {
            acts_with_slab(case.model, member)
                || case.model.element(member).section.properties().is_slab_alone()
        };
        ensure!(
            part != Some(Part::Slab) || members.iter().any(acts),
            "it strains the slab, but none acts on its members{}",
            case.model.when()
        );
        if let Some(doubt) = plausible::FREE_STRAIN.doubt("`strain`", strain, self.model.units) {
            self.warn(case, doubt);
        }
        members
            .iter()
            .try_for_each(|&member| case.own.span(member, SpanLoad::Strain { strain, part }))
    }

    fn add_tendon(&mut self, case: &mut Case<'a>, load: &LoadFile, ids: &[Id]) -> Result<()> {
        let tendon = Tendon::new(load, self.scale)?;
        Tendon::doubts(load, self.scale, self.model.units)
            .for_each(|doubt| self.warn(case, format!("a tendon: {doubt}")));
        let later = load.loss_phase.as_deref().map(|name| self.model.phase_index(Some(name)));
        let later = later.transpose().context("`loss_phase`")?.unwrap_or(case.phase);
        let structure = self.model.structures()[later];
        ensure!(
            later >= case.phase,
            "its `loss_phase` comes before its own, for it acts{}",
            case.model.when()
        );
        for path in find_paths(case.model, &self.members, ids)? {
            let pieces = tendon.within(case.model, &path)?;
            if let Some((member, _)) =
                pieces.iter().find(|(member, piece)| strays(case.model, *member, piece))
            {
                let id = &self.model.members[*member].id;
                self.warn(case, format!("a tendon leaves the depth of member `{id}`; look at its `datum`, and the sign and unit of `y`"));
            }
            for (member, piece) in pieces {
                case.own.span(member, SpanLoad::Tendon(piece))?;
                if tendon.loss > 0.0 {
                    let part = match later > case.phase {
                        true => {
                            case.later.entry(later).or_insert_with(|| CaseBuilder::new(structure))
                        }
                        false => &mut case.own,
                    };
                    let force = piece.force.map(|own| -tendon.loss * own);
                    part.span(member, SpanLoad::Tendon(TendonPiece { force, ..piece }))?;
                }
            }
        }
        Ok(())
    }

    fn add_at_node(&self, case: &mut CaseBuilder, load: &LoadFile) -> Result<()> {
        use Effect::*;
        let (scale, structure) = (self.scale, self.model.structure);
        let node = self.nodes.find(required(load.node.as_ref(), "node")?)?;
        let forces = [(Fx, load.fx), (Fy, load.fy), (Fz, load.fz)]
            .map(|(key, value)| (key, value.map(|value| scale.of(value))));
        let moments = [(Mx, load.mx), (My, load.my), (Mz, load.mz)]
            .map(|(key, value)| (key, value.map(|value| scale.of(value))));
        let shifts = [(Ux, load.ux), (Uy, load.uy), (Uz, load.uz)]
            .map(|(key, value)| (key, value.map(|value| scale.of(value))));
        let turns = [(Rx, load.rx), (Ry, load.ry), (Rz, load.rz)]
            .map(|(key, value)| (key, value.map(|value| scale.of(value))));
        let given: Vec<_> = [forces, moments, shifts, turns]
            .concat()
            .into_iter()
            .filter_map(|(key, value)| Some((key, value?)))
            .collect();
        let keys = if load.kind == LoadType::Joint {
            structure.joint_forces()
        } else {
            structure.freedoms()
        };
        ensure!(!given.is_empty(), "it needs {}", suggest::quoted(keys, "or"));
        for (key, value) in given {
            match load.kind {
                LoadType::Joint => case.joint(node, key, value)?,
                _ => case.settle(node, key, value)?,
            }
        }
        Ok(())
    }

    fn add_on_member(&self, case: &mut CaseBuilder, load: &LoadFile, member: usize) -> Result<()> {
        let (scale, element) = (self.scale, self.model.element(member));
        let x = || required(load.x, "x").map(|x| scale.of(x));
        match load.kind {
            LoadType::Uniform => {
                let direction = direction(&element, load.direction)?;
                let is_projected = load.projected == Some(true);
                ensure!(
                    !is_projected || load.direction != Some(Direction::LocalX),
                    "a load along its member cannot be `projected`"
                );
                let share =
                    if is_projected { direction.across.hypot(direction.lateral) } else { 1.0 };
                let w = scale.of(required(load.w, "w")?);
                let rise = load.w_end.map(|w_end| share * (scale.of(w_end) - w));
                let polynomial: Vec<f64> = [share * w].into_iter().chain(rise).collect();
                let extent = Interval::new(
                    load.start.map_or(0.0, |x| scale.of(x)),
                    load.end.map_or(element.length, |x| scale.of(x)),
                );
                case.distributed(member, extent, direction, &polynomial)
            }
            LoadType::Point => {
                let force = scale.of(required(load.force, "P")?);
                SpanLoad::point(x()?, direction(&element, load.direction)?.times(force))
                    .try_for_each(|own| case.span(member, own))
            }
            LoadType::Moment => {
                let (x, moment) = (x()?, scale.of(required(load.moment, "M")?));
                let Some(given) = load.direction else {
                    return case.span(member, SpanLoad::Moment { x, moment });
                };
                ensure!(
                    element.structure.is_spatial(),
                    "a `moment` has a `direction` only in a space frame"
                );
                let Parts { along, across, lateral } =
                    direction(&element, Some(given))?.times(moment);
                case.span(member, SpanLoad::Moment { x, moment: -lateral })?;
                case.span(member, SpanLoad::Moment { x, moment: across }.sideways())?;
                case.span(member, SpanLoad::Point { x, along, across: 0.0 }.sideways())
            }
            LoadType::FixedEnd => {
                let ends = [self.end_forces(&load.from, "from")?, self.end_forces(&load.to, "to")?];
                let in_plane = |first: usize| SpanLoad::FixedEnd {
                    forces: ends.iter().flat_map(|end| &end[first..first + 3]).copied().collect(),
                };
                case.span(member, in_plane(0))?;
                (3..ends[0].len())
                    .step_by(3)
                    .try_for_each(|first| case.span(member, in_plane(first).sideways()))
            }
            _ => self.add_temperature(case, load, member),
        }
    }

    fn add_temperature(
        &self,
        case: &mut CaseBuilder,
        load: &LoadFile,
        member: usize,
    ) -> Result<()> {
        let (scale, structure) = (self.scale, self.model.structure);
        if let Some(entries) = &load.profile {
            let profile = temperatures(entries, scale).context("`profile`")?;
            case.span(member, SpanLoad::TemperatureProfile { profile })?;
        }
        if let Some(gradient) = load.lateral_gradient.map(|own| scale.of(own)) {
            ensure!(structure.is_spatial(), "`gradient_h` has no place in a {}", structure.name());
            ensure!(
                !self.model.element(member).section.has_slab(),
                "`gradient_h` is not covered on a section with a slab"
            );
            case.span(member, SpanLoad::Temperature { change: 0.0, gradient }.sideways())?;
        }
        if load.change.is_none() && load.gradient.is_none() {
            ensure!(
                load.profile.is_some() || load.lateral_gradient.is_some(),
                "it needs `change`, `gradient` or `profile`"
            );
            return Ok(());
        }
        let change = load.change.map_or(0.0, |change| scale.of(change));
        // A slab that expands unlike its girder bends it.
        ensure!(
            change == 0.0
                || structure.carries(Effect::N)
                || self.model.has_slabs()
                || load.profile.is_some(),
            "a {} does not stretch, so it takes a `gradient` but no `change`",
            structure.name()
        );
        let gradient = load.gradient.map_or(0.0, |gradient| scale.of(gradient));
        case.span(member, SpanLoad::Temperature { change, gradient })
    }

    fn end_forces(&self, given: &Option<Vec<AnyQuantity>>, key: &str) -> Result<PerFreedom> {
        let (given, forces) =
            (required(given.as_ref(), key)?, self.model.structure.section_forces());
        ensure!(
            given.len() == forces.len(),
            "`{key}` needs {} values, not {}",
            forces.len(),
            given.len()
        );
        // In space they are given along and about x, y and z; in a plane, in the order of the member's freedoms.
        let structure = self.model.structure;
        let value = |(slot, &(freedom, sign)): (usize, &(Effect, f64))| {
            let own = structure.slot(freedom, structure.freedoms())?;
            let (place, sign) = if structure.is_spatial() { (own, sign) } else { (slot, 1.0) };
            Ok(sign * self.scale.of_any(&given[place], forces[slot].dimension())?)
        };
        structure
            .anatomy()
            .member_freedoms
            .iter()
            .enumerate()
            .map(value)
            .collect::<Result<_>>()
            .with_context(|| format!("`{key}`"))
    }
}

/// A load's direction, along and across the member.
fn direction(element: &Element, given: Option<Direction>) -> Result<Parts> {
    let Some(given) = given else { return Ok(element.upward()) };
    let local = |freedom: Effect| {
        let slot =
            element.structure.anatomy().member_freedoms.iter().position(|own| own.0 == freedom)?;
        Some(Parts {
            along: f64::from(slot == 0),
            across: f64::from(slot == 1),
            lateral: f64::from(slot == 4),
        })
    };
    // In the order of `Direction`.
    let all = [
        ("x", element.parts(Axis::X)),
        ("y", element.parts(Axis::Y)),
        ("z", element.parts(Axis::Z)),
        ("local-x", local(Effect::Ux)),
        ("local-y", local(Effect::Uy)),
        ("local-z", local(Effect::Uz).filter(|_| element.structure.is_spatial())),
    ];
    let (name, parts) = all[given as usize];
    parts.with_context(|| {
        let known: Vec<_> = all.iter().filter(|own| own.1.is_some()).map(|own| own.0).collect();
        format!(
            "`direction`: a {} has no `{name}`; its loads act along {}",
            element.structure.name(),
            suggest::quoted(&known, "or")
        )
    })
}

/// Whether a girder and a slab act together anywhere along a member.
fn acts_with_slab(model: &Model, member: usize) -> bool {
    let section = model.element(member).section;
    let makeups = section.runs().iter().filter(|run| run.properties.slab.is_some());
    let mut makeups = makeups.filter_map(|run| section.cut(run.extent.start).makeup());
    makeups.any(|own| own.girder.is_some() && own.slab.is_some())
}

/// Depths and their degrees.
fn temperatures(entries: &[ProfileEntry], scale: Scale) -> Result<Vec<[f64; 2]>> {
    let point = |entry: &ProfileEntry| match *entry {
        ProfileEntry::Degrees((depth, degrees)) => Ok([scale.of(depth), scale.of(degrees)]),
        ProfileEntry::Point(_) => bail!("a temperature's points are `[depth, degrees]`"),
    };
    let profile = entries.iter().map(point).collect::<Result<Vec<_>>>()?;
    ensure!(
        profile.first().is_some_and(|first| first[0] == 0.0)
            && profile.is_sorted_by(|one, next| one[0] <= next[0]),
        "its depths must start at 0, which is the top, and rise from there"
    );
    Ok(profile)
}
