//! A model as CSV.

use anyhow::Result;
use spandrel_frame::Model;
use spandrel_frame::model::{Phase, Support};
use spandrel_frame::section::{Cut, Listed};
use spandrel_input::Id;
use spandrel_stream::table::Csv;

/// The rows of the model, or of one phase.
struct Rows<'a> {
    csv: &'a mut Csv,
    model: &'a Model,
    /// The last cell of each, if the table has phases.
    phase: Option<&'a str>,
}

pub fn csv(model: &Model) -> Result<Vec<u8>> {
    let has_phases = !model.phases.is_empty();
    let columns = ["item", "id", "at", "property", "value"];
    let mut csv = Csv::with_header(columns.into_iter().chain(has_phases.then_some("phase")));
    Rows { csv: &mut csv, model, phase: has_phases.then_some("") }.of_model();
    for (index, phase) in model.phases.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| &model.phases[index].structure);
        Rows { csv: &mut csv, model: &phase.structure, phase: Some(&phase.changes.name) }
            .of_phase(phase, before);
    }
    csv.finish()
}

pub fn hinges(hinged: [bool; 2]) -> &'static str {
    ["", "from", "to", "from to"][usize::from(hinged[0]) + 2 * usize::from(hinged[1])]
}

/// A section's girder. With phases, its faces stand in each one's rows instead.
pub fn girder(model: &Model, cut: Cut) -> Vec<Listed> {
    let has_faces = model.phases.is_empty() && cut.properties.is_new();
    let faces =
        cut.list_faces().map(|own| Listed { value: own.value.filter(|_| has_faces), ..own });
    cut.list_girder().into_iter().chain(cut.list_lateral()).chain(faces).collect()
}

impl Rows<'_> {
    fn row(
        &mut self,
        (item, id, at): (&str, &Id, Option<f64>),
        property: &str,
        value: impl FnOnce(&mut Csv) -> &mut Csv,
    ) {
        value(self.csv.text(item).text(id).optional(at).text(property));
        self.phase.inspect(|phase| _ = self.csv.text(phase));
        self.csv.end_row();
    }

    fn of_model(&mut self) {
        let model = self.model;
        for node in &model.nodes {
            for (name, value) in
                ["x", "y", "z"].into_iter().zip(node.place()).take(model.structure.dimensions())
            {
                self.row(("node", &node.id, None), name, |csv| csv.number(value));
            }
        }
        for (index, member) in model.members.iter().enumerate() {
            let (own, element) = (("member", &member.id, None), model.element(index));
            for (name, node) in ["from", "to"].into_iter().zip(member.nodes) {
                self.row(own, name, |csv| csv.text(&model.nodes[node].id));
            }
            for run in element.section.runs() {
                let start = model.has_runs(index).then_some(run.extent.start);
                self.row(("member", &member.id, start), "section", |csv| csv.text(&run.name));
            }
            if member.hinges.contains(&true) {
                self.row(own, "hinges", |csv| csv.text(hinges(member.hinges)));
            }
            for (name, words) in Model::FITTINGS.into_iter().zip(model.fittings_in_words(index)) {
                words.inspect(|words| self.row(own, name, |csv| csv.text(words)));
            }
            self.row(own, "length", |csv| csv.number(element.length));
        }
        model.supports.iter().for_each(|support| self.support(support, None));
        for link in &model.links {
            let own = ("link", &link.id, None);
            for (name, node) in ["from", "to"].into_iter().zip(link.nodes) {
                self.row(own, name, |csv| csv.text(&model.nodes[node].id));
            }
            self.bearing(own, &link.bearing, None);
        }
        self.sections(|cut| girder(model, cut));
    }

    fn of_phase(&mut self, Phase { changes, structure }: &Phase, before: Option<&Model>) {
        for member in structure
            .present_members()
            .filter(|&own| before.is_some_and(|model| model.members[own].is_absent))
        {
            self.row(("member", &structure.members[member].id, None), "added", |csv| {
                csv.text("yes")
            });
        }
        for &(member, hinged) in &changes.hinges {
            let ends = if hinged.contains(&true) { hinges(hinged) } else { "none" };
            self.row(("member", &structure.members[member].id, None), "hinges", |csv| {
                csv.text(ends)
            });
        }
        changes.supports.iter().for_each(|support| self.support(support, Some("free")));
        self.sections(|cut| cut.list_acting());
    }

    fn support(&mut self, support: &Support, loose: Option<&str>) {
        self.bearing(("support", &self.model.nodes[support.node].id, None), support, loose);
    }

    /// A freedom that is not held has a row only if there is a word for it.
    fn bearing(&mut self, own: (&str, &Id, Option<f64>), support: &Support, loose: Option<&str>) {
        support.angle_in_words().inspect(|angle| self.row(own, "angle", |csv| csv.text(angle)));
        for (slot, freedom) in self.model.structure.freedoms().iter().enumerate() {
            match (support.fixed[slot], support.holds(slot), loose) {
                (true, ..) => self.row(own, freedom.name(), |csv| csv.text("fixed")),
                (false, true, _) => {
                    self.row(own, freedom.name(), |csv| csv.number(support.springs[slot]))
                }
                (false, false, Some(word)) => self.row(own, freedom.name(), |csv| csv.text(word)),
                (false, false, None) => {}
            }
        }
    }

    fn sections(&mut self, list: impl Fn(Cut) -> Vec<Listed>) {
        for (id, section) in self.model.named_sections() {
            for at in section.listed_at() {
                for own in
                    list(section.cut(at.unwrap_or(0.0))).iter().filter(|own| own.value.is_some())
                {
                    self.row(("section", id, at), own.name, |csv| csv.optional(own.value));
                }
            }
        }
    }
}
