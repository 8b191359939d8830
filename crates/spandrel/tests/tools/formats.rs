//! What was saved in each format version still opens.

use crate::shell::{Shell, assert_near};

fn version_1() -> Shell {
    let shell = Shell::new();
    shell.output("cp $TESTDATA/formats/1/* .");
    shell
}

#[test]
fn the_inputs_of_version_1() {
    version_1().output(
        "for model in arch haunched grillage; do props $model.json | stiffness; done
        props portal.json | loads --cases cases.json
        props beam.json | stiffness | loads --cases cases.csv | displace | forces | influence |
            envelope --live permit.json --live fleet.csv --live alternatives.json |
            combos --combo combination.json | rate --capacity capacity.csv | rate --capacity capacity.json
        bent bent.json; bent bent.dat; reinforce column.json --loads column-loads.csv
        for tool in girder plates prestress; do $tool $tool.json; done",
    );
}

#[test]
fn the_streams_of_version_1_go_on_through_the_later_stages() {
    let shell = version_1();
    // A 60 ft span under 1.65 kip/ft has 742.5 kip·ft at its middle, and HS20 adds 800.
    for stages in
        ["influence unit.stream --at 0.5 --effect M | envelope --live hs20", "cat rated.stream"]
    {
        let table = shell.table(&format!("{stages} | combos --combo service-2"));
        assert_near(table.row("at=0.5").number("max"), 742.5 + 1.3 * 800.0, 1e-9);
    }
    // A saved stream and a fresh one are of the same model.
    shell.output("props portal.json | cat - frame.stream | forces");
    shell.output("envelope grid.stream --live hl93 --distribution; reinforce bent.stream --summary --format csv");
}

#[test]
fn every_record_of_version_1_is_read_by_the_report() {
    version_1().output("for saved in *.stream; do report $saved; done");
}
