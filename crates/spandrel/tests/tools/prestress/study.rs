//! The least-weight study, under make.

use crate::shell::{Shell, Table, assert_near};

fn study() -> Shell {
    let shell = Shell::new();
    shell.output("cp -r $TESTDATA/studies/least-weight/. .; make clean");
    shell
}

/// Runs make, and gives the designs that it ran.
fn redone(shell: &Shell, flags: &str) -> Vec<String> {
    let log = shell.output(&format!("make -j2 {flags}"));
    let inputs = log.lines().filter_map(|line| line.strip_prefix("prestress inputs/"));
    let mut names: Vec<_> =
        inputs.map(|line| line.split_once(".json").unwrap().0.to_owned()).collect();
    names.sort();
    names
}

fn weights(shell: &Shell) -> Table {
    Table::parse(&shell.output("cat weights.csv"))
}

#[test]
fn the_28_weights_stand_beside_the_published_ones() {
    let shell = study();
    assert_eq!(redone(&shell, "").len(), 28);
    let table = weights(&shell);
    assert_eq!(table.0.len(), 28);
    // A separate calculation gives these weights, and all 28 as 2% to 16% over the thesis's.
    for (design, weight, published) in [
        ("span_ratio=0.275 haunch=1", 7341.0, 6820.0),
        ("span_ratio=0.30 haunch=1", 7021.0, 6630.0),
        ("span_ratio=0.33 haunch=1", 7196.0, 6530.0),
    ] {
        assert_near(table.row(design).number("weight"), weight, 0.5);
        assert_eq!(table.row(design).number("published_weight"), published);
    }
    table.0.iter().for_each(|row| assert_near(row.number("excess_percent").round(), 9.0, 7.0));
}

#[test]
fn only_what_changed_is_redone() {
    const FEW: &str = "RATIOS='0.25 0.30' HAUNCHES='0 1'";
    let shell = study();
    // The wait is for a coarse clock, under which a change could seem no newer than a result.
    let change = |script: &str| {
        shell.output(&format!(
            "until touch now; [ now -nt weights.csv ]; do sleep 0.01; done; {script}"
        ))
    };
    assert_eq!(redone(&shell, FEW).len(), 4);
    let date = "stat -c %y weights.csv";
    let before = change(date);
    assert_eq!((redone(&shell, FEW).len(), shell.output(date)), (0, before));
    let old = weights(&shell);
    change("echo '[140, 220, 140]' > spans/0.30.json");
    assert_eq!(redone(&shell, FEW), ["0.30_0", "0.30_1"]);
    let new = weights(&shell);
    assert!(new.0[..2] == old.0[..2] && new.0[2] != old.0[2] && new.0[3] != old.0[3]);
    assert_eq!(redone(&shell, "RATIOS=0.25 HAUNCHES='0.75 1'"), ["0.25_0.75"]);
    assert_eq!(weights(&shell).0.len(), 2);
    assert_eq!(weights(&shell).row("haunch=0.75").text("published_weight"), "");
    change("sed -i s/0.15/0.2/ deck.json.in");
    assert_eq!(redone(&shell, FEW).len(), 4);
}

#[test]
fn a_refused_design_fails_the_run_and_leaves_no_result() {
    let shell = study();
    let run = shell.run("make -k RATIOS=0.25 HAUNCHES='101 1'");
    assert!(run.code != 0 && run.stderr.contains("inputs/0.25_101.json: `haunch`"), "{run:?}");
    assert_eq!(shell.output("ls results; [ ! -e weights.csv ]"), "0.25_1.csv\n");
}
