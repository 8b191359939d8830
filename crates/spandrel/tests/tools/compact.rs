//! Lines that are traced where they are used, and envelopes without their placements.

use serde_json::json;

use crate::refusals::changed;
use crate::shell::{Shell, Table, assert_near};

#[track_caller]
fn assert_same_extremes(one: &Table, other: &Table) {
    assert!(!one.0.is_empty() && one.0.len() == other.0.len());
    for (row, other) in one.0.iter().zip(&other.0) {
        assert!(
            ["live", "member", "node", "at", "effect"]
                .iter()
                .all(|own| row.text(own) == other.text(own))
        );
        let size = row.number("max") - row.number("min");
        ["max", "min"]
            .iter()
            .for_each(|own| assert_near(other.number(own), row.number(own), 1e-9 * size));
    }
}

#[test]
fn compact_lines_give_the_envelopes_and_figures_of_plain_ones() {
    let shell = Shell::new();
    let second = "loads --cases $TESTDATA/loads/dead.json | displace | forces | stiffness --second-order structure |";
    for (model, before, narrowing, flags) in [
        ("arch", "", "", "--peaks"),
        ("arch", second, "--member 2", ""),
        ("grillage", "", "--member G1-4,G3-6 --node G2-0 --stations 13", "--distribution"),
        ("composite", "", "--effect f_bottom,M --steps", "--girder interior"),
        ("tied-arch", "", "--member floor3,S-pad --at 0.5", ""),
    ] {
        let lines =
            format!("props --example {model} | props | stiffness | {before} influence {narrowing}");
        shell.output(&format!("{lines} -o plain.json; {lines} --compact --only -o compact.json"));
        assert_eq!(
            shell.output(
                "grep -c . compact.json; grep -c '\"influence\",\"version\":2' compact.json"
            ),
            "3\n1\n"
        );
        let forms = ["plain", "compact"];
        let [plain, compact] = forms.map(|own| {
            shell.table(&format!("envelope {own}.json --live hl93 --live hs20 {flags}"))
        });
        assert_same_extremes(&plain, &compact);
        let [plain, compact] =
            forms.map(|own| shell.output(&format!("report {own}.json --list | grep ^influence")));
        assert_eq!(plain, compact);
        let name = plain.lines().nth(2).unwrap();
        let [plain, compact] = forms.map(|own| {
            shell.output(&format!(
                "report {own}.json --units m,kN --figure {name} | grep -o '>[^<]*</text'"
            ))
        });
        assert_eq!(plain, compact);
    }
}

#[test]
fn the_two_forms_mix_and_a_line_in_both_counts_once() {
    let shell = Shell::new();
    shell.output("props --example beam | props | stiffness -o s.json");
    let mixed = shell.table("influence s.json --effect M,V --compact | influence --effect V,deflection | envelope --live hs20");
    assert_same_extremes(
        &shell.table("influence s.json --effect V,M,deflection | envelope --live hs20"),
        &mixed,
    );
    assert_eq!(
        shell.table("influence s.json --compact --at 0.5"),
        shell.table("influence s.json --at 0.5")
    );
}

#[test]
fn compact_lines_need_what_they_are_made_from() {
    let shell = Shell::new();
    shell.output(
        "props --example beam | props | stiffness -o s.json; influence s.json --compact -o c.json",
    );
    shell.refuses(
        "grep -v '^{\"kind\":\"stiffness' c.json | envelope --live hs20",
        &["compact", "`stiffness`"],
    );
    shell.refuses(
        "sed 's/\"members\":\\[\\]/\"members\":[\"Z\"]/' c.json | report",
        &["compact", "`Z`"],
    );
    shell.refuses("influence s.json --compact --member Z", &["`Z`"]);
    shell.warns(
        "loads s.json --influence | displace | forces | influence --compact",
        &["unit cases are not used"],
    );
}

#[test]
fn plain_lines_past_200_megabytes_draw_a_warning_that_names_the_flag() {
    let deck = changed(crate::space::example("grillage"), "/grillage/divisions", json!(40));
    let shell = Shell::new();
    shell.write("m.json", deck).output("props m.json | stiffness -o s.json");
    shell.warns("influence s.json | head -c 9", &["MB", "`--compact`"]);
    shell.quietly("influence s.json --member G1-1; influence s.json --compact");
}

#[test]
fn no_result_of_a_deck_depends_on_the_threads() {
    let (shell, chain) = (
        Shell::new(),
        "props --example grillage | props | stiffness | influence --compact --stations 2",
    );
    let [one, five] = [1, 5].map(|threads| {
        shell.output(&format!("{chain} | RAYON_NUM_THREADS={threads} envelope --live hl93"))
    });
    assert_eq!(one, five);
}

#[test]
fn without_placements_the_extremes_stay() {
    let (shell, lines) = (Shell::new(), "props --example beam | props | stiffness | influence");
    shell.quietly("envelope --example fleet > fleet.csv");
    for live in ["hs20", "type3 --factor 0.7", "fleet.csv --impact aashto", "type3s2 --peaks"] {
        let [whole, bare] = ["", "--no-placements"]
            .map(|flag| shell.table(&format!("{lines} | envelope --live {live} {flag}")));
        assert_same_extremes(&whole, &bare);
        assert!(
            bare.0
                .iter()
                .all(|row| row.text("max_V").is_empty() && row.text("max_axles").is_empty())
        );
    }
    let bare = format!("{lines} | envelope --live type3 --no-placements");
    assert!(!shell.quietly(&bare).contains("at_max"));
    assert!(shell.quietly(&format!("{bare} | report")).contains("not recorded"));
}
