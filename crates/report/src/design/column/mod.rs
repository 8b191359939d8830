//! The `column` and `reinforcement` records: their checks and their tables.

mod figures;

use std::rc::Rc;

use anyhow::{Result, ensure};
use spandrel_bent::column::{Label as Name, LoadSet, LoadTable};
use spandrel_bent::design::Check;
use spandrel_bent::{Column, Design};
use spandrel_stream::table::heading;
use spandrel_stream::units::{Dimension, Readable, Units};

use crate::document::{Document, Part};
use crate::echo;
use crate::table::{Cell, Table, row};
use crate::text::{self, digits};
use figures::{cross_section, interaction};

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
    type Size = fn(&LoadSet) -> f64;
    let sizes: [(&str, Size); 4] = [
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
