//! What theory demands of any frame.

use proptest::prelude::*;
use serde_json::json;

use crate::random::{Frame, Spelling, frames, seeded, vehicles};
use crate::refusals::one_case;
use crate::shell::{Row, Shell, Table, assert_near};

const FORCES: &str = "props m.json | stiffness | loads --cases c.json | displace | forces";

fn shell_with(frame: &Frame, spelling: Spelling) -> Shell {
    let shell = Shell::new();
    shell.write("m.json", frame.model(spelling)).write("c.json", frame.cases(spelling));
    shell
}

/// Asserts that two tables hold the same rows. `convert` gives the query of a row's twin, and the factor from it.
fn assert_same(one: &Table, other: &Table, column: &str, convert: impl Fn(&Row) -> (String, f64)) {
    assert_eq!(one.0.len(), other.0.len());
    for row in &one.0 {
        let (query, factor) = convert(row);
        let size: f64 = if row.text("effect") == "deflection" { 1e-3 } else { 100.0 };
        assert_near(
            other.row(&query).number(column) * factor,
            row.number(column),
            1e-7 * size.max(row.number(column).abs()),
        );
    }
}

fn query(row: &Row, columns: &[&str]) -> String {
    columns.iter().map(|column| format!("{column}={} ", row.text(column))).collect()
}

/// Asserts that each placement that `envelope` gave, run as a static case, gives its extreme and concurrent forces.
pub fn assert_placements_give_extremes(shell: &Shell, narrowing: &str, flags: &str) {
    let envelope = format!("props m.json | stiffness | influence {narrowing} | envelope {flags}");
    shell.output(&format!("{envelope} --as-cases -o c.json"));
    let (envelopes, statics) =
        (shell.table(&envelope), shell.table(&format!("{FORCES} {narrowing}")));
    let key = |case: &str, row: &Row, effect: &str| {
        format!("{case} {} {effect}", query(row, &["member", "node", "at"]))
    };
    let statics: std::collections::HashMap<_, _> = statics
        .0
        .iter()
        .map(|row| (key(row.text("case"), row, row.text("effect")), row.number("value")))
        .collect();
    for row in &envelopes.0 {
        let place = match row.text("node") {
            "" if row.text("at").is_empty() => format!("link {}", row.text("member")),
            "" => format!("member {} at {}", row.text("member"), row.text("at")),
            node => format!("node {node}"),
        };
        for extreme in ["max", "min"] {
            let case = format!("{}: {extreme} {} at {place}", row.text("live"), row.text("effect"));
            let size: f64 = if row.text("effect") == "deflection" { 1e-2 } else { 1e3 };
            assert_near(
                statics[&key(&case, row, row.text("effect"))],
                row.number(extreme),
                1e-6 * size.max(row.number(extreme).abs()),
            );
            for effect in ["N", "T", "V", "M", "Vh", "Mh", "Fy", "Fz"] {
                if let Some(Ok(concurrent)) =
                    row.0.get(&format!("{extreme}_{effect}")).map(|text| text.parse::<f64>())
                {
                    assert_near(
                        statics[&key(&case, row, effect)],
                        concurrent,
                        1e-6 * concurrent.abs().max(1e3),
                    );
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn reactions_balance_the_loads(frame in frames()) {
        let shell = shell_with(&frame, Spelling::default());
        let (forces, model) = (shell.table(FORCES), shell.table("props m.json"));
        for (case, mut total) in [("forces", frame.resultant()), ("movements", [0.0; 3])] {
            for row in forces.rows(&format!("case={case} member=")) {
                let [x, y] = ["x", "y"].map(|axis| model.value(&format!("item=node id={} property={axis}", row.text("node"))));
                let share = match row.text("effect") { "Fx" => [1.0, 0.0, -y], "Fy" => [0.0, 1.0, x], _ => [0.0, 0.0, 1.0] };
                total = [0, 1, 2].map(|slot| total[slot] + share[slot] * row.number("value"));
            }
            total.into_iter().for_each(|sum| assert_near(sum, 0.0, 1e-4));
        }
    }

    #[test]
    fn deflections_are_reciprocal(frame in frames()) {
        let shell = shell_with(&frame, Spelling::default());
        let model = shell.table("props m.json");
        let deflection = |(loaded, at): (&str, f64), (member, station): (&str, f64)| {
            let x = at * model.value(&format!("id={loaded} property=length"));
            shell.write("c.json", one_case(json!([{"type": "point", "member": loaded, "x": x, "P": 1000}])));
            shell.table(FORCES).value(&format!("member={member} at={station} effect=deflection"))
        };
        let there = deflection(("d0", 0.3), ("d1", 0.8));
        assert_near(deflection(("d1", 0.8), ("d0", 0.3)), there, 1e-10 + 1e-8 * there.abs());
    }

    #[test]
    fn units_numbering_and_member_direction_change_nothing(frame in frames()) {
        let table = |spelling| shell_with(&frame, spelling).table(&format!("{FORCES} --at 0,0.25,0.75,1"));
        let plain = table(Spelling::default());
        let same_place = |row: &Row| query(row, &["case", "member", "node", "at", "effect"]);
        assert_same(&plain, &table(Spelling { lists_backward: true, ..Spelling::default() }), "value", |row| (same_place(row), 1.0));
        assert_same(&plain, &table(Spelling { inches_and_pounds: true, ..Spelling::default() }), "value", |row| {
            let (inch, pound) = (0.0254, 4.448_221_615_260_5e-3);
            (same_place(row), match row.text("effect") { "deflection" => inch, "M" | "Mz" => inch * pound, _ => pound })
        });
        assert_same(&plain, &table(Spelling { members_turned: true, ..Spelling::default() }), "value", |row| {
            let at = row.text("at").parse::<f64>().map_or(String::new(), |at| (1.0 - at).to_string());
            (format!("{} at={at}", query(row, &["case", "member", "node", "effect"])), if row.text("effect") == "M" { -1.0 } else { 1.0 })
        });
    }

    #[test]
    fn the_two_influence_routes_agree(frame in frames()) {
        let shell = shell_with(&frame, Spelling::default());
        let long = shell.table("props m.json | stiffness | loads --influence | displace | forces | influence --at 0,0.3,1");
        let short = shell.table("props m.json | stiffness | influence --at 0,0.3,1");
        prop_assert_eq!(long.0.len(), short.0.len());
        for (one, other) in long.0.iter().zip(&short.0) {
            let size: f64 = if one.text("effect") == "deflection" { 1e-4 } else { 10.0 };
            assert_near(one.number("value"), other.number("value"), 1e-8 * size.max(one.number("value").abs()));
        }
    }

    #[test]
    fn each_placement_as_a_static_case_gives_its_extreme(frame in frames(), vehicle in vehicles()) {
        let shell = shell_with(&frame, Spelling::default());
        shell.write("v.json", vehicle);
        assert_placements_give_extremes(&shell, "--at 0,0.5,1", "--live v.json --live hs20");
    }
}
