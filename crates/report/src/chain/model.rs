//! The model: its drawing, and its tables.

use std::rc::Rc;

use spandrel_draw::Canvas;
use spandrel_frame::Model;
use spandrel_frame::model::Changes;
use spandrel_frame::section::{Profile, Section};
use spandrel_input::Id;
use spandrel_stream::records::Stream;
use spandrel_stream::row;
use spandrel_stream::table::{Cell, Table};

use super::subject::Subject;
use crate::choice::{By, Picker};
use crate::document::{Document, Part};
use crate::echo;
use crate::structure::{Outline, Stage, haunches};
use crate::text::{self, digits};

const SOURCE: &str = "props --format csv";
const MARGIN: f64 = 34.0;
/// The phases that the page has room to draw.
const MOST_PHASES: usize = 12;

pub(super) fn add(
    document: &mut Document,
    stream: &Stream,
    subject: &Rc<Subject>,
    picker: &mut Picker,
) {
    let Some(model) = &subject.model else { return };
    document.title(model.title.as_deref().unwrap_or_default());
    document.open(Part::Input, "Input: the model");
    let own = Rc::clone(subject);
    document.figure(&["model"], true, move || {
        let mut canvas = Canvas::new(own.outline.projection.title);
        own.model.iter().for_each(|model| draw(&mut canvas, &own.outline, model.last()));
        Ok(canvas)
    });
    let (nodes_count, members_count) = (model.nodes.len(), model.members.len());
    document.text(format!(
        "A {}. Nodes: {nodes_count}; members: {members_count}; supports: {}.",
        model.structure.name(),
        model.supports.len()
    ));
    let is_typed = echo::typed(document, "The model", &model.typed_in(stream));
    if !is_typed {
        echo::units(document, model.units);
        document.table(sections(model));
    }
    super::sections::add(document, subject);
    add_phases(document, subject);
    let model = model.last();
    let is_narrowed = picker.is_given(By::Member) || picker.is_given(By::Node);
    let is_listed = document.is_full || is_narrowed || !is_typed;
    let members: Vec<usize> = (0..model.members.len())
        .filter(|&own| picker.wants_member(&model.members[own].id))
        .collect();
    let mut is_wanted: Vec<bool> =
        model.nodes.iter().map(|node| picker.wants_node(&node.id)).collect();
    for &member in members.iter().filter(|_| is_narrowed) {
        model.members[member].nodes.into_iter().for_each(|node| is_wanted[node] = true);
    }
    for table in [
        nodes(model, &subject.outline, &is_wanted),
        member_table(model, &subject.outline, &members),
        model.fitting_table(),
        model.link_table(),
    ] {
        is_listed.then(|| document.table(table));
    }
}

fn add_phases(document: &mut Document, subject: &Rc<Subject>) {
    let Some(model) = &subject.model else { return };
    document.detail(model.phase_table());
    for (index, phase) in model.phases.iter().enumerate() {
        let changes = &phase.changes;
        // A slab that comes to act does not show, so such a phase is left to the table.
        let differs = |own: &Changes| {
            !(own.hinges.is_empty() && own.supports.is_empty() && own.added.is_empty())
        };
        let is_shown = differs(changes)
            || (index == 0 && model.phases.iter().any(|own| differs(&own.changes)));
        let (subject, title) = (Rc::clone(subject), format!("Phase {}", text::id(&changes.name)));
        document.figure(&["phase", &changes.name], is_shown && index < MOST_PHASES, move || {
            let mut canvas = Canvas::new(&title);
            for structure in subject.model.iter().map(|model| &model.phases[index].structure) {
                draw(&mut canvas, &Outline::of_model(structure), structure);
            }
            Ok(canvas)
        });
    }
}

pub fn draw(canvas: &mut Canvas, outline: &Outline, model: &Model) {
    let [x, mut y] = outline.extent();
    let half = haunches::deepest(model) / 2.0;
    y = [y[0] - half, y[1] + half];
    let x = if x[1] - x[0] < y[1] - y[0] { [x[0] - half, x[1] + half] } else { x };
    let stage = Stage::new(canvas, outline, super::lanes::with_kerbs(outline, [x, y]), MARGIN);
    stage.axes(canvas, MARGIN - 2.0);
    haunches::draw(canvas, &stage, model);
    super::lanes::kerbs(canvas, &stage);
    stage.structure(canvas);
    if let Some(side) = outline.in_elevation() {
        let stage = Stage::new(canvas, &side, side.extent(), MARGIN);
        stage.axes(canvas, MARGIN - 2.0);
        stage.structure(canvas);
        // Only the oblique view shows every node and member.
        for name in [Stage::name_nodes, Stage::name_members] {
            let stage = Stage::for_results(canvas, outline, MARGIN - 14.0);
            stage.axes(canvas, MARGIN);
            stage.structure(canvas);
            name(&stage, canvas);
        }
    } else if outline.projection.is_plan && (13..=150).contains(&model.members.len()) {
        // A grid has no room for both kinds of id on one plan.
        stage.name_nodes(canvas);
        let stage = Stage::at_least(canvas, outline, outline.extent(), MARGIN, 300.0);
        stage.backdrop(canvas, "ghost");
        stage.name_members(canvas);
        canvas.note("The lower plan names the members, and is not to scale.");
    } else {
        stage.name_nodes(canvas);
        stage.name_members(canvas);
    }
    canvas.note("Members' ids are boxed, and an arrow points along local x.");
    if !model.deck.is_empty() {
        canvas.note("The deck is the heavy line.");
    }
    if outline.members.iter().any(|member| member.hinges != [false; 2]) {
        canvas.note("An open circle is a hinge.");
    }
    outline.projection.support_note.inspect(|note| canvas.note(*note));
}

fn spelled(profile: &Profile) -> String {
    match profile.constant() {
        Some(value) => digits(value, 6),
        None => echo::inline(profile),
    }
}

fn sections(model: &Model) -> Table {
    let row = |(name, section): &(Id, Section)| {
        let given = section.properties();
        let shape = given.shape.map(|shape| echo::inline(&shape));
        let values = given.given().map(|(key, profile)| format!("{key} = {}", spelled(profile)));
        let shear = given.shear.map(|shear| format!("shear = {shear}"));
        row![name, shape, values.chain(shear).collect::<Vec<_>>().join("; ")]
    };
    Table::excerpt("Sections", ["section", "shape", "properties"], SOURCE)
        .with(model.named_sections().iter().map(row))
}

fn nodes(model: &Model, outline: &Outline, is_wanted: &[bool]) -> Table {
    let mut supports = vec![None; model.nodes.len()];
    model.supports.iter().for_each(|support| supports[support.node] = Some(support));
    let freedoms = model.structure.freedoms();
    let headings = [
        "node".into(),
        outline.length("x"),
        outline.length("y"),
        outline.length("z"),
        "fixed".into(),
        "springs".into(),
        "angle".into(),
    ];
    let mut table = Table::excerpt("Nodes and supports", headings, SOURCE);
    for ((node, support), _) in
        model.nodes.iter().zip(supports).zip(is_wanted).filter(|(_, wanted)| **wanted)
    {
        let slots = || {
            support
                .into_iter()
                .flat_map(|support| (0..freedoms.len()).map(move |slot| (support, slot)))
        };
        let fixed =
            slots().filter(|(own, slot)| own.fixed[*slot]).map(|(_, slot)| freedoms[slot].name());
        let springs = slots().filter(|(own, slot)| own.springs[*slot] > 0.0);
        let springs = springs
            .map(|(own, slot)| format!("{} = {}", freedoms[slot], digits(own.springs[slot], 6)));
        let [x, y, z] = node.place().map(|coordinate| Cell::Spelled(digits(coordinate, 9)));
        table.row(row![
            &node.id,
            x,
            y,
            model.structure.is_spatial().then_some(z),
            fixed.collect::<Vec<_>>().join(" "),
            text::joined(springs),
            support.and_then(|own| own.angle_in_words())
        ]);
    }
    table
}

fn member_table(model: &Model, outline: &Outline, members: &[usize]) -> Table {
    let row = |&index: &usize| {
        let member = &model.members[index];
        let [from, to] = member.nodes.map(|node| &model.nodes[node].id);
        let hinges = ["from", "to"].into_iter().zip(member.hinges).filter(|(_, hinged)| *hinged);
        row![
            &member.id,
            from,
            to,
            &model.sections[member.section].0,
            model.element(index).length,
            text::joined(hinges.map(|(end, _)| end)),
            outline.is_on_deck(&member.id).then_some("yes")
        ]
    };
    let headings = ["member", "from", "to", "section", &outline.length("length"), "hinges", "deck"];
    Table::excerpt("Members", headings, SOURCE).with(members.iter().map(row))
}
