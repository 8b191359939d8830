//! A case's loads as a table.

use spandrel_frame::axes::Vector;
use spandrel_frame::loads::{AtNode, LoadCase};
use spandrel_frame::member::SpanLoad;
use spandrel_frame::{Axis, Model};
use spandrel_stream::row;
use spandrel_stream::table::{Cell, Table};
use spandrel_units::Dimension;

use super::{PER_LENGTH, couple_of, force_of, global, heat, spelled, strained};
use crate::structure::Projection;
use crate::text::{digits, joined};

pub fn table(model: &Model, case: &LoadCase) -> Table {
    let title =
        case.class.as_ref().map_or("Loads".to_owned(), |class| format!("Loads, of class {class}"));
    let title = case.phase.iter().fold(title, |title, phase| format!("{title}, in phase {phase}"));
    let [start, end] = ["start", "end"].map(|name| format!("{name} ({})", model.units.length()));
    let mut table = Table::excerpt(
        title,
        ["on", "type", &start, &end, "value, in global axes"],
        "the file of cases",
    );
    let structure = model.structure;
    for (kind, list, names) in [
        ("joint", &case.joints, structure.joint_forces()),
        ("settlement", &case.settlements, structure.freedoms()),
    ] {
        for AtNode { node, values } in list {
            table.row(row![
                format!("node {}", model.nodes[*node].id),
                kind,
                "",
                "",
                spelled(model, names, values)
            ]);
        }
    }
    let axes = Projection::of(structure).directions().map(Axis::name);
    for (loaded, load) in
        case.members.iter().flat_map(|own| own.loads.iter().map(move |load| (own, load)))
    {
        let element = model.element(loaded.member);
        let parts = |letter: &str, samples: &[Vector], dimension| {
            let part = |axis: usize| {
                let mut values: Vec<_> = samples.iter().map(|own| digits(own[axis], 5)).collect();
                values.dedup();
                format!(
                    "{letter}{} = {} {}",
                    axes[axis],
                    values.join(" to "),
                    model.units.label(dimension)
                )
            };
            joined((0..3).filter(|&axis| samples.iter().any(|own| own[axis] != 0.0)).map(part))
        };
        let force = |u: f64| global(&element, force_of(load, u).unwrap_or_default());
        let (kind, value) = match load.lateral().unwrap_or(load) {
            SpanLoad::Point { .. } if force(0.0) != [0.0; 3] => {
                ("point", parts("F", &[force(0.0)], Dimension::FORCE))
            }
            SpanLoad::Point { .. } | SpanLoad::Moment { .. } => {
                ("moment", spelled(model, structure.joint_forces(), &couple_of(&element, load)))
            }
            SpanLoad::Lateral(_) => continue,
            SpanLoad::Distributed { along, across, .. } => {
                let at = if along.len().max(across.len()) > 2 {
                    &[0.0, 0.5, 1.0][..]
                } else {
                    &[0.0, 1.0]
                };
                let samples = at.iter().map(|&u| force(u));
                ("distributed", parts("w", &samples.collect::<Vec<_>>(), PER_LENGTH))
            }
            SpanLoad::Temperature { .. } => ("temperature", heat(load, model)),
            SpanLoad::TemperatureProfile { profile } => {
                let point = |[depth, degrees]: &[f64; 2]| {
                    format!("{}° at {}", digits(*degrees, 5), digits(*depth, 5))
                };
                (
                    "temperature",
                    format!(
                        "{} {} from the top",
                        joined(profile.iter().map(point)),
                        model.units.length()
                    ),
                )
            }
            SpanLoad::Strain { strain, part } => ("strain", strained(*strain, *part)),
            SpanLoad::Tendon(piece) => ("tendon", super::tendons::in_words(piece, model.units)),
            SpanLoad::FixedEnd { forces } => (
                "fixed-end",
                format!("in member axes: {}", joined(forces.iter().map(|&own| digits(own, 5)))),
            ),
        };
        if value.is_empty() {
            continue;
        }
        let [start, end] =
            [0, 1].map(|end| load.extent().map(|extent| Cell::given(extent.ends()[end])));
        table.row(row![
            format!("member {}", model.members[loaded.member].id),
            kind,
            start,
            end,
            value
        ]);
    }
    table
}
