//! A model as tables for people.

use anyhow::Result;
use spandrel_frame::Model;
use spandrel_stream::table::{Cell, Table, heading};

use crate::rows::{girder, hinges};

pub fn tables(model: &Model) -> Result<String> {
    let (units, structure) = (model.units, model.structure);
    let length = |name| heading(name, units.length());
    let spring_headings =
        structure.freedoms().iter().zip(structure.joint_forces()).map(|(freedom, force)| {
            heading(
                &format!("{freedom} spring"),
                &format!("{}/{}", units.label(force.dimension()), units.label(freedom.dimension())),
            )
        });
    let mut nodes = Table::new(
        "Nodes",
        [
            "node".to_owned(),
            length("x"),
            length("y"),
            length("z"),
            "fixed".to_owned(),
            heading("angle", "degrees"),
        ]
        .into_iter()
        .chain(spring_headings),
    );
    let mut supports = model.supports.iter().peekable();
    for (index, node) in model.nodes.iter().enumerate() {
        let support = supports.next_if(|support| support.node == index);
        let fixed: Vec<_> = (0..structure.size())
            .filter(|&slot| support.is_some_and(|support| support.fixed[slot]))
            .map(|slot| structure.freedoms()[slot].name())
            .collect();
        let springs = support
            .iter()
            .flat_map(|support| support.springs)
            .map(|spring| Cell::from((spring > 0.0).then_some(spring)));
        nodes.row(
            [
                (&*node.id).into(),
                node.x.into(),
                node.y.into(),
                structure.is_spatial().then_some(node.z).into(),
                fixed.join(" ").into(),
                support.and_then(|own| own.angle_in_words()).into(),
            ]
            .into_iter()
            .chain(springs),
        );
    }
    let mut members =
        Table::new("Members", ["member", "from", "to", &length("length"), "section", "hinges"]);
    for (index, member) in model.members.iter().enumerate() {
        let [from, to] = member.nodes.map(|node| Cell::from(&*model.nodes[node].id));
        let (section, hinges) = (
            &*model.sections[member.section].0,
            Some(hinges(member.hinges)).filter(|ends| !ends.is_empty()),
        );
        members.row([
            (&*member.id).into(),
            from,
            to,
            model.element(index).length.into(),
            section.into(),
            hinges.into(),
        ]);
    }
    let sections = model.section_table("Sections", |cut| girder(model, cut));
    let title = model
        .title
        .as_ref()
        .map(|title| title.replace(char::is_control, " ") + "\n\n")
        .unwrap_or_default();
    let tables = [
        nodes,
        members,
        model.fitting_table(),
        model.link_table(),
        model.run_table(),
        sections,
        model.phase_table(),
        model.acting_table(),
    ];
    Ok(title + &tables.iter().map(Table::render).collect::<Result<String>>()?)
}
