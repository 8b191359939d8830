//! The `column` and `reinforcement` records: the bars, and the load sets on the interaction diagram.

use std::collections::HashSet;
use std::rc::Rc;

use anyhow::{Result, ensure};
use spandrel_bent::column::{Label as Name, LoadSet, LoadTable, Section, Shape};
use spandrel_bent::design::{Check, Curve};
use spandrel_bent::{Column, Design};
use spandrel_girder::Readable;
use spandrel_stream::table::heading;
use spandrel_stream::units::{Dimension, Units};

use crate::document::{Document, Part};
use crate::draw::{Canvas, Chart, Label, Point, Scale, UP, View, bounds, rectangle, step};
use crate::echo;
use crate::table::{Cell, Table, row};
use crate::text::{self, digits, number};

/// The most columns of the user's own beside a load set.
const OTHER_COLUMNS: usize = 5;

pub fn add(document: &mut Document, columns: Vec<Column>, designs: Vec<Design>) -> Result<()> {
    let is_designed = |column: &Column| {
        let forces =
            |table: &LoadTable| table.loads.iter().map(LoadSet::forces).collect::<Vec<_>>();
        designs.iter().any(|design| forces(&design.table) == forces(&column.table))
    };
    for column in columns.into_iter().filter(|column| !is_designed(column)) {
        add_column(document, column)?;
    }
    designs.into_iter().try_for_each(|design| add_design(document, design))
}

fn add_column(document: &mut Document, column: Column) -> Result<()> {
    let Column { title, units, section, table, .. } = column;
    document.title(&title);
    let mut governing = Table::new(
        "Column: the extremes of the factored load sets",
        [&["extreme", "set"].map(String::from)[..], &force_headings(units)].concat(),
        "",
    );
    let sizes: [(&str, fn(&LoadSet) -> f64); 4] = [
        ("greatest P", |set| set.axial),
        ("least P", |set| -set.axial),
        ("largest M_in", |set| set.in_plane.abs()),
        ("largest M_out", |set| set.out_of_plane.abs()),
    ];
    for (name, size) in sizes {
        if let Some(set) =
            table.loads.iter().rev().max_by(|one, other| size(one).total_cmp(&size(other)))
        {
            governing.row(row![
                name,
                set.set.to_string(),
                set.axial,
                set.in_plane,
                set.out_of_plane
            ]);
        }
    }
    document.governing.push(governing);
    document.open(Part::Input, "Input: the column");
    document.figure(&["column", "section"], true, move || {
        Ok(cross_section("The column's section", units, &section, None))
    });
    echo::tables(
        document,
        &format!("Section, in {} and {}", units.length(), units.force()),
        &section,
    )?;
    document.open(Part::Results, "Factored loads on the column");
    let rows = sets(
        "Load sets",
        units,
        &table,
        (0..table.loads.len()).map(|index| (index, None)),
        "bent --format csv",
    );
    document.figure(&["column", "loads"], true, move || {
        Ok(interaction("The factored load sets", units, &table.loads, None))
    });
    document.table(rows);
    Ok(())
}

fn add_design(document: &mut Document, design: Design) -> Result<()> {
    ensure!(
        design.checks.len() == design.table.loads.len(),
        "the `reinforcement` record needs a check for each load set"
    );
    let (units, readable, design) = (design.units, Readable::new(design.units), Rc::new(design));
    let Design { pattern, checks, .. } = &*design;
    document.title(&design.title);
    super::warn(document, "reinforce", &design.warnings);
    let failing = checks.iter().filter(|check| !check.ok).count();
    if failing > 0 {
        document.warnings.push(format!(
            "With {pattern}, the column fails under {failing} of its {} load sets.",
            checks.len()
        ));
    }
    if design.as_published {
        document.fact("Reinforcement's method", "as published, with the errors of 1988".into());
    }
    let spacing = heading("clear spacing", readable.size_unit());
    let summary = row![
        format!("{pattern}, {}", if design.chosen { "chosen" } else { "given" }),
        format!("{}%", digits(100.0 * pattern.steel_ratio, 3)),
        Cell::mixed(readable.size(pattern.clear_spacing)),
        design.governing.to_string(),
        Cell::factor(design.ratio),
        Cell::Check(design.ok)
    ];
    let headings = ["bars", "steel", &spacing, "governing set", "strength over load", "check"];
    document.governing.push(Table::new("Column reinforcement", headings, "").with([summary]));
    document.open(Part::Input, "Input: the column");
    echo::units(document, units);
    echo::tables(document, "Section", &design.section)?;
    echo::tables(document, "Reinforcement", &design.reinforcement)?;
    document.open(Part::Results, "Column reinforcement");
    let own = Rc::clone(&design);
    document.figure(&["column", "bars"], true, move || {
        Ok(cross_section(
            &format!("The column, with {}", own.pattern),
            units,
            &own.section,
            Some(&own),
        ))
    });
    let own = Rc::clone(&design);
    document.figure(&["column", "interaction"], true, move || {
        Ok(interaction(
            &format!("Interaction diagram for {}, with the load sets", own.pattern),
            units,
            &own.table.loads,
            Some(&own),
        ))
    });
    design.assumptions.iter().for_each(|assumption| document.text(assumption));
    let mut order: Vec<usize> = (0..checks.len()).collect();
    order.sort_by(|&one, &other| checks[one].ratio.total_cmp(&checks[other].ratio));
    let rows = order.into_iter().map(|index| (index, Some(&checks[index])));
    document.table(sets(
        "Load sets, from the nearest to failure",
        units,
        &design.table,
        rows,
        "reinforce --format csv",
    ));
    Ok(())
}

fn force_headings(units: Units) -> [String; 3] {
    let moment = units.label(Dimension::MOMENT);
    [heading("P", units.force()), heading("M_in", &moment), heading("M_out", &moment)]
}

fn sets<'c>(
    title: &str,
    units: Units,
    table: &LoadTable,
    rows: impl Iterator<Item = (usize, Option<&'c Check>)>,
    source: &'static str,
) -> Table {
    let is_other =
        |name: &&String| !["set", "method", "P", "M_in", "M_out"].contains(&name.as_str());
    let others: Vec<&String> =
        table.load_columns.iter().filter(is_other).take(OTHER_COLUMNS + 1).collect();
    let names = ["set".to_owned()]
        .into_iter()
        .chain(others.iter().map(|name| text::shorten(&name.replace('_', " "), 16)));
    let headings =
        names.chain(force_headings(units)).chain(["phi", "ratio", "check"].map(String::from));
    let cell = |name: Option<Name>| match name {
        Some(Name::Number(number)) => Cell::mixed(number),
        other => other.map(|name| text::id(&name.to_string())).into(),
    };
    let row =
        |(index, check): (usize, Option<&Check>)| {
            let set = &table.loads[index];
            let mut cells = row![Cell::Spelled(text::id(&set.set.to_string()))];
            cells.extend(
                others.iter().map(|name| cell(set.cell(name))).chain(set.forces().map(Cell::from)),
            );
            cells.extend(check.iter().flat_map(|own| {
                [Cell::mixed(own.phi), Cell::factor(own.ratio), Cell::Check(own.ok)]
            }));
            cells
        };
    Table::new(title, headings, source).with(rows.map(row))
}

fn cross_section(title: &str, units: Units, section: &Section, design: Option<&Design>) -> Canvas {
    let (mut canvas, readable, [along, across]) =
        (Canvas::new(title), Readable::new(units), section.shape.sides());
    let factor = (380.0 / along).min(210.0 / across);
    let top = canvas.band(across * factor + 44.0) + 34.0;
    let view =
        View { x: Scale::new(0.0, 330.0, factor), y: Scale::new(across / 2.0, top, -factor) };
    let [upper, lower] = [[-0.5, 0.5], [0.5, -0.5]].map(|[x, y]| view.at([x * along, y * across]));
    match section.shape {
        Shape::Round { diameter } => {
            canvas.circle("solid", view.at([0.0; 2]), diameter * factor / 2.0)
        }
        Shape::Rectangular { .. } => canvas.polygon("solid", &rectangle(upper, lower)),
    }
    let size =
        |length: f64| format!("{} {}", digits(readable.size(length), 4), readable.size_unit());
    canvas.dimension(
        [upper[0], lower[0]].map(|x| [x, top - 12.0]),
        format!("{} along the cap", size(along)),
    );
    canvas.dimension(
        [upper[1], lower[1]].map(|y| [lower[0] + 14.0, y]),
        format!("{} across it", size(across)),
    );
    if let Some(Design { pattern, positions, reinforcement, .. }) = design {
        for &position in positions.iter().take(1000) {
            canvas.circle("bar", view.at(position), (pattern.bar_diameter * factor / 2.0).max(0.8));
        }
        canvas.note(format!(
            "The bars are {} in diameter, with a clear cover of {} and a clear spacing of {}. Ties are not drawn.",
            size(pattern.bar_diameter),
            size(reinforcement.cover),
            size(pattern.clear_spacing)
        ));
    }
    canvas
}

fn interaction(title: &str, units: Units, sets: &[LoadSet], design: Option<&Design>) -> Canvas {
    let mut canvas = Canvas::new(title);
    let loads: Vec<Point> =
        sets.iter().map(|set| [set.in_plane.hypot(set.out_of_plane), set.axial]).collect();
    let all = design.map_or(&[][..], |design| &design.diagram);
    let strength =
        |curve: &Curve| curve.points.iter().map(|own| [own.moment, own.axial]).collect::<Vec<_>>();
    let mut curves = Vec::new();
    for curve in all {
        let angle = digits(curve.moment_angle, 3);
        if curve.governs {
            let slice = if all.len() > 1 { format!(", at {angle}°") } else { String::new() };
            curves.push(("max", format!("design strength{slice}"), strength(curve)));
            curves.push((
                "ghost",
                format!("nominal{slice}"),
                curve.points.iter().map(|own| [own.nominal_moment, own.nominal_axial]).collect(),
            ));
        } else if curve.moment_angle == 0.0 {
            curves.push(("third", "design, M_in alone".into(), strength(curve)));
        } else if curve.moment_angle == 90.0 {
            curves.push(("fourth", "design, M_out alone".into(), strength(curve)));
        }
    }
    let points = || curves.iter().flat_map(|(_, _, points)| points).chain(&loads);
    let range = [0.0, 1.05 * bounds(points().map(|point| point[0]))[1]];
    let chart = Chart::new(
        &mut canvas,
        range,
        points().map(|point| point[1]),
        340.0,
        &heading("P", units.force()),
    );
    chart.axis(
        &mut canvas,
        &heading("M, the resultant of M_in and M_out", &units.label(Dimension::MOMENT)),
    );
    curves.iter().for_each(|(class, _, points)| chart.curve(&mut canvas, class, points));
    let mut met = HashSet::new();
    for (index, point) in chart.view.all(loads.iter().copied()).into_iter().enumerate() {
        let fails = design.is_some_and(|design| !design.checks[index].ok);
        // Of sets that would cover each other, one is drawn.
        match (
            met.insert((
                point.map(|at| (at / if loads.len() > 2000 { 5.0 } else { 1.0 }) as i64),
                fails,
            )),
            fails,
        ) {
            (true, true) => canvas.lines(
                "fails",
                [[3.0, 3.0], [3.0, -3.0]].map(|arm| [-1.0, 1.0].map(|sign| step(point, arm, sign))),
            ),
            (true, false) => canvas.circle("symbol set", point, 2.2),
            (false, _) => {}
        }
    }
    canvas.note("Compression is positive.");
    let Some(design) = design else { return canvas };
    for (_, _, points) in curves.iter().filter(|(class, _, _)| *class == "max") {
        let widest = points.iter().max_by(|one, other| one[0].total_cmp(&other[0]));
        let marks = [
            (points.iter().rev().nth(1), "P", 1, UP),
            (points.first(), "P", 1, [1.0, 0.0]),
            (widest, "M", 0, [1.0, 0.0]),
        ];
        for (point, name, axis, side) in marks
            .into_iter()
            .filter_map(|(point, name, axis, side)| Some((*point?, name, axis, side)))
        {
            canvas.label(
                Label::needed(
                    chart.view.at(point),
                    side,
                    format!("{name} = {}", number(point[axis])),
                )
                .styled("remark"),
            );
        }
    }
    if let Some(index) = design
        .checks
        .iter()
        .position(|check| check.set == design.governing && check.ratio == design.ratio)
    {
        let (point, name) = (chart.view.at(loads[index]), text::id(&design.governing.to_string()));
        canvas.circle("member", point, 5.5);
        canvas.label(Label::needed(
            point,
            [1.0, 0.0],
            format!("set {name}: ratio {}", text::factor(design.ratio)),
        ));
    }
    canvas.legend(&curves.iter().map(|(class, name, _)| (*class, name)).collect::<Vec<_>>());
    canvas.note("A circle is a load set that is carried, and a cross one that is not.");
    if all.len() > 1 {
        canvas.note("Each set is checked in its own direction of moment; the solid curve is that of the governing set, and only that set can be read against it.");
    }
    canvas
}
