//! Values of a model that look like slips of unit.

use foldhash::HashMap;
use spandrel_input::Id;
use spandrel_units::number::brief;
use spandrel_units::plausible::{self, Plausible};

use super::Model;
use crate::section::{Cut, Properties, Section, Shape};

/// Of a slab's area. Real decks have up to a fifth of this.
const MOST_BARS: f64 = 0.1;
/// In degrees, along one member of a curved deck.
const MOST_TURN: f64 = 5.0;

fn range_of(key: &str, section: &Properties) -> Option<Plausible> {
    let is_one_beam =
        matches!(section.shape, Some(Shape::I | Shape::Rolled(_) | Shape::Precast(_)));
    match key {
        "E" => Some(plausible::MODULUS),
        "G" => Some(plausible::SHEAR_MODULUS),
        "density" => Some(plausible::UNIT_WEIGHT),
        "weight" | "slab.weight" => Some(plausible::MEMBER_WEIGHT),
        "alpha" | "slab.alpha" => Some(plausible::EXPANSION),
        "plate.width" => Some(plausible::COVER_PLATE_WIDTH),
        "plate.thickness" => Some(plausible::COVER_PLATE_THICKNESS),
        "slab.width" if is_one_beam => Some(plausible::SLAB_WIDTH),
        "slab.thickness" => Some(plausible::SLAB_THICKNESS),
        "slab.haunch" => Some(plausible::SLAB_HAUNCH),
        "slab.E" => Some(plausible::CONCRETE_MODULUS),
        "slab.width" | "y_top" | "y_bottom" => Some(plausible::SECTION_SIZE),
        _ => Shape::ALL_SIZES.contains(&key).then_some(plausible::SECTION_SIZE),
    }
}

impl Model {
    /// A warning for each.
    pub fn doubts(&self) -> Vec<String> {
        let (mut doubts, reaches) = (Vec::new(), self.reaches());
        for (name, section) in self.named_sections() {
            let own = reaches.get(name).map(|&reach| self.doubts_of(section, reach));
            doubts.extend(own.iter().flatten().map(|doubt| format!("section `{name}`: {doubt}")));
        }
        doubts.extend(self.doubt_of_chords());
        doubts
    }

    fn doubt_of_chords(&self) -> Option<String> {
        let radius = self.floor.radius?;
        let turn = |&member: &usize| {
            let [from, to] = self.members[member].nodes;
            let start = self.station(from, 0.0)[0];
            (member, ((self.station(to, start)[0] - start) / radius).abs().to_degrees())
        };
        let turns = self.deck.iter().flat_map(|path| &path.members).map(turn);
        let (member, most) = turns.max_by(|one, other| one.1.total_cmp(&other.1))?;
        (most > MOST_TURN * (1.0 + 1e-9)).then(|| {
            format!("member `{}` is a straight chord of {most:.1}° of the curve; divide the girders so that none passes {MOST_TURN}°", self.members[member].id)
        })
    }

    fn doubts_of(&self, section: &Section, reach: f64) -> Vec<String> {
        let given = section.properties();
        let far = given.profiles().filter_map(|(key, profile)| {
            let doubt = |value| range_of(key, given)?.doubt(&format!("`{key}`"), value, self.units);
            doubt(profile.least()).or_else(|| doubt(profile.greatest()))
        });
        let mut doubts: Vec<String> = far.collect();
        // A size that is doubted already would only be told again as its inertia.
        if doubts.is_empty() || given.shape.is_none() {
            let inertias = section.knots().iter().map(|&t| section.cut(t).geometry().inertia);
            doubts.extend(plausible::doubt_inertia(
                "`I`",
                inertias.fold(f64::MAX, f64::min),
                reach,
                self.units,
            ));
        }
        doubts.extend(doubt_of_faces(section.cut(0.5)));
        doubts.extend(self.doubts_of_slab(section.cut(0.5)));
        doubts
    }

    fn doubts_of_slab(&self, cut: Cut) -> Vec<String> {
        let Some((makeup, slab)) = cut.whole().and_then(|own| Some((own, own.slab?))) else {
            return Vec::new();
        };
        let (given, units) = (slab.given, self.units);
        let modulus = given.ratio.as_ref().map(|_| makeup.modulus * slab.ratio);
        let mut doubts: Vec<_> = [
            (plausible::CONCRETE_MODULUS, "the E that `slab.n` gives", modulus),
            (plausible::DECK_DENSITY, "`slab.density`", given.density),
            (
                plausible::BAR_MODULUS,
                "`slab.bars.E`",
                given.layers().iter().find_map(|own| own.modulus),
            ),
        ]
        .into_iter()
        .filter_map(|(range, what, value)| range.doubt(what, value?, units))
        .collect();
        let share =
            makeup.bars().map(|(_, area)| area).sum::<f64>() / (slab.width * slab.heights.length());
        doubts.extend((share > MOST_BARS).then(|| {
            format!(
                "its `bars` make {}% of the slab; look at the unit of their `area`",
                brief(100.0 * share)
            )
        }));
        // Without a shape, the top may be that of a plate which is cast into the slab.
        let is_sunk = slab.heights.start < makeup.depth && cut.properties.shape.is_some();
        doubts.extend(
            is_sunk.then(|| {
                "its `haunch` is negative, which sinks the girder into the slab".to_owned()
            }),
        );
        doubts
    }

    /// For each section that a member has, the longest length that it may be spanning.
    fn reaches(&self) -> HashMap<&Id, f64> {
        let (mut reaches, extent) = (vec![None; self.sections.len()], self.extent());
        self.members.iter().for_each(|member| reaches[member.section] = Some(extent));
        let bears = self.last().bearing_nodes();
        let longest_span = self.deck.iter().flat_map(|path| {
            let held = path.nodes.iter().zip(&path.positions).filter(|(node, _)| bears[**node]);
            let ends = held.map(|(_, &position)| position).chain([path.length()]);
            ends.scan(0.0, |start, end| Some(end - std::mem::replace(start, end)))
        });
        let longest_span = longest_span.reduce(f64::max);
        for &member in self.deck.iter().flat_map(|path| &path.members) {
            reaches[self.members[member].section] = longest_span;
        }
        let used =
            self.sections.iter().zip(reaches).filter_map(|((_, own), reach)| Some((own, reach?)));
        used.flat_map(|(section, reach)| section.runs().iter().map(move |run| (&run.name, reach)))
            .collect()
    }
}

/// No section has an I above A × `y_top` × `y_bottom`, and even a tee has a fifth of that.
fn doubt_of_faces(cut: Cut) -> Option<String> {
    let makeup = cut.makeup().filter(|_| cut.properties.shape.is_none())?;
    let girder = makeup.girder?;
    let share = girder.inertia / (girder.area * girder.centroid * (makeup.depth - girder.centroid));
    (!(0.1..=1.001).contains(&share)).then(|| {
        format!(
            "its `I` is {} times `A` × `y_top` × `y_bottom`, and a real section's is 0.1 to 1 times; look at their units",
            brief(share)
        )
    })
}
