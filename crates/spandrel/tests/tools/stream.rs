//! The stream: passing records on, any order, swapped stages, and what must never pass unseen.

use std::fs;

use serde_json::{Value, json};

use crate::shell::{Shell, assert_near};

const LOADED: &str =
    "props $TESTDATA/models/portal.json | stiffness | loads --cases $TESTDATA/loads/portal.json";
const CHAIN: &str = "props $TESTDATA/models/arch.json | stiffness | loads --influence | displace | forces | influence";

fn records(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn lines(records: &[Value]) -> String {
    records.iter().map(|record| format!("{record}\n")).collect()
}

#[test]
fn a_stage_passes_its_input_on_unless_told_not_to() {
    let shell = Shell::new();
    let input = shell.output(LOADED) + "{\"kind\":\"note\",\"version\":7,\"count\":\"many\"}\n";
    shell.write("in.json", &input);
    assert_eq!(
        shell.output("displace in.json"),
        input + &shell.output("displace --only - < in.json")
    );
}

#[test]
fn order_layout_and_repeats_change_nothing() {
    let shell = Shell::new();
    let text = shell.output(&format!("{LOADED} | displace"));
    let pretty: String = records(&text).iter().rev().map(|record| format!("{record:#}")).collect();
    shell.write("plain.json", text).write("pretty.json", pretty);
    let expected = shell.table("forces plain.json");
    assert_eq!(shell.table("forces pretty.json"), expected);
    assert_eq!(shell.table("cat pretty.json plain.json | displace | forces"), expected);
    assert_eq!(
        records(&shell.output("forces pretty.json")).len(),
        records(&shell.output("forces plain.json")).len()
    );
}

#[test]
fn cases_from_two_runs_join_unless_they_share_a_name() {
    let shell = Shell::new();
    let twice = format!("{LOADED} | displace | loads --cases c.json | displace");
    shell.write(
        "c.json",
        json!({"cases": [{"name": "more", "loads": [{"type": "joint", "node": "B", "Fx": 1}]}]}),
    );
    assert_eq!(shell.table(&format!("{twice} | forces --node A --effect Fx")).0.len(), 4);
    shell
        .write("c.json", json!({"cases": [{"name": "wind", "loads": []}]}))
        .refuses(&twice, &["two cases named `wind`"]);
}

#[test]
fn a_stage_needs_no_more_than_it_says() {
    let shell = Shell::new();
    shell.output("props $TESTDATA/models/arch.json -o m.json; stiffness m.json --only -o k.json");
    shell.output(
        "loads m.json --only --cases $TESTDATA/loads/dead.json -o l.json; displace l.json k.json",
    );
    assert_eq!(
        shell.table("influence m.json k.json --only | envelope --live hs20"),
        shell.table("influence m.json k.json | envelope --live hs20")
    );
}

#[test]
fn unit_cases_stay_out_of_tables_and_stop_at_influence() {
    let shell = Shell::new();
    assert_eq!(
        shell.table(&format!("{LOADED} --influence | displace | forces")),
        shell.table(&format!("{LOADED} | displace | forces"))
    );
    let mut kinds: Vec<_> = records(&shell.output(CHAIN))
        .iter()
        .map(|record| record["kind"].as_str().unwrap().to_owned())
        .collect();
    kinds.dedup();
    assert_eq!(kinds, ["model", "stiffness", "influence", "influence-line"]);
}

#[test]
fn the_chain_runs_through_a_displace_in_python() {
    let shell = Shell::new();
    for (before, after, column) in [
        (format!("{LOADED} |"), "| forces", "value"),
        (
            CHAIN.replace("displace | forces | influence", ""),
            "| forces | influence | envelope --live hs20",
            "max",
        ),
    ] {
        let [ours, theirs] = ["displace", "python3 $SCRIPTS/displace.py"]
            .map(|stage| shell.table(&format!("{before} {stage} {after}")));
        assert_eq!(ours.0.len(), theirs.0.len());
        ours.0.iter().zip(&theirs.0).for_each(|(ours, theirs)| {
            assert_near(theirs.number(column), ours.number(column), 1e-7)
        });
    }
}

#[test]
fn doubling_the_matrices_halves_the_displacements() {
    fn double(value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(double),
            number => *number = (2.0 * number.as_f64().unwrap()).into(),
        }
    }
    let shell = Shell::new();
    let mut stream = records(&shell.output(
        "props $TESTDATA/models/arch.json | stiffness | loads --cases $TESTDATA/loads/dead.json",
    ));
    shell.write("plain.json", lines(&stream));
    for pointer in ["/matrices", "/matrix/value", "/coupling/value"] {
        double(stream[1].pointer_mut(pointer).unwrap());
    }
    shell.write("doubled.json", lines(&stream));
    for (stages, share) in
        [("displace", 0.5), ("influence --effect uy", 0.5), ("displace | forces --effect M", 1.0)]
    {
        let [plain, doubled] =
            ["plain", "doubled"].map(|name| shell.table(&format!("cat {name}.json | {stages}")));
        plain.0.iter().zip(&doubled.0).for_each(|(plain, doubled)| {
            assert_near(doubled.number("value"), share * plain.number("value"), 1e-9)
        });
    }
}

#[test]
fn a_wrong_foreign_stage_is_caught() {
    let shell = Shell::new();
    let stream = records(&shell.output(&format!("{LOADED} | displace")));
    let faults = [
        ("/displacements/1/0", json!(0.5), "out of equilibrium"),
        ("/displacements", json!([[0, 0, 0]]), "1 nodes, but the model has 3"),
        ("/displacements/0/1", json!(0), "is held at"),
    ];
    for (pointer, value, cause) in faults {
        let mut wrong = stream.clone();
        *wrong.last_mut().unwrap().pointer_mut(pointer).unwrap() = value;
        shell
            .write("in.json", lines(&wrong))
            .refuses("forces in.json", &["in.json", "case `movement`", cause]);
    }
}

#[test]
fn a_missing_stage_is_named() {
    let shell = Shell::new();
    let model = "props $TESTDATA/models/arch.json";
    for (stages, missing) in [
        ("| loads --influence | displace", "stiffness"),
        ("| stiffness | displace", "loads"),
        ("| stiffness | loads --influence | forces", "displace"),
        ("| influence", "stiffness"),
        ("| stiffness | envelope --live hs20", "influence"),
    ] {
        shell.refuses(&format!("{model} {stages}"), &[&format!("run `{missing}` earlier")]);
    }
    shell.refuses(
        "stiffness $TESTDATA/models/arch.json",
        &["arch.json", "goes through `props` first"],
    );
    shell.refuses(
        &format!("{model} --format csv | stiffness"),
        &["line 1", "expected a JSON record"],
    );
}

#[test]
fn a_stream_cut_anywhere_is_refused() {
    let shell = Shell::new();
    let whole = shell.output(&format!("{LOADED} --influence"));
    let line_ends = whole.match_indices('\n').map(|(at, _)| at + 1).skip(2);
    for cut in line_ends.chain([whole.len() - 9]).filter(|&cut| cut < whole.len()) {
        shell
            .write("cut.json", &whole[..cut])
            .refuses("displace cut.json", &["cut.json", "cut short"]);
    }
}

#[test]
fn two_models_are_not_mixed_but_two_spellings_of_one_are() {
    let shell = Shell::new();
    let beam = |span: Value, section: Value| json!({"units": {"length": "ft", "force": "kip"}, "beam": {"spans": [span], "section": "s"}, "sections": {"s": section}});
    shell.write("a.json", beam(json!(50), json!({"EI": 4176000})));
    shell.write("b.json", beam(json!("600 in"), json!({"E": "29000 ksi", "I": "20736 in^4"})));
    shell.write("c.json", beam(json!(51), json!({"EI": 4176000})));
    let mix =
        |other| format!("cat <(props a.json) <(props {other}.json | stiffness --only) | influence");
    shell.output(&mix("b"));
    shell.refuses(&mix("c"), &["two different models"]);
    shell.refuses("props a.json | sed s/4176000/5/ | stiffness", &["goes through `props` again"]);
    shell.output("props a.json | sed s/4176000/5/ | props | stiffness");
}

#[test]
fn the_last_record_of_a_set_is_checked_as_its_first_is() {
    let shell = Shell::new();
    shell.output(&format!("{LOADED} -o in.json"));
    let faults: [(&str, &[&str]); 4] = [
        (r#"$s/"fingerprint":"/&0/"#, &["two different models"]),
        (r#"$s/"version":1/"version":3/"#, &["version 3"]),
        (r#"$s/"index":[0-9]*/"index":0/"#, &["contradicts"]),
        (r#"$s/"version":1\(.*\)}$/"version":2\1,"state":"a"}/"#, &["second-order", "mixed"]),
    ];
    for (edit, words) in faults {
        shell.refuses(&format!("sed '{edit}' in.json | displace"), words);
    }
    assert_eq!(shell.output("sed '$p' in.json | displace"), shell.output("displace in.json"));
}

#[test]
fn warnings_are_printed_and_reach_the_report() {
    let shell = Shell::new();
    // The deck's stretch is so much stiffer than its sway that few digits survive.
    let mut model: Value = serde_json::from_str(&shell.output("props --example arch")).unwrap();
    model["sections"]["deck"] = json!({"EI": 2e6, "EA": 1e16});
    shell.write("m.json", model);
    let weighed = shell.run("props m.json | loads --cases $TESTDATA/loads/dead.json | report");
    let solved = shell.run("props m.json | stiffness | influence --node 1 | report");
    for (run, warning) in [(weighed, "weighs nothing"), (solved, "nearly a mechanism")] {
        assert!(run.stderr.contains(warning) && run.stdout.contains(warning), "{}", run.stderr);
    }
}

#[test]
fn a_newer_record_is_refused_by_name() {
    let script = "props $TESTDATA/models/arch.json | stiffness | sed '2s/\"version\":1/\"version\":3/' | influence";
    Shell::new().refuses(script, &["`stiffness` record is of version 3", "upgrade"]);
}

#[test]
fn a_file_is_written_whole_or_not_at_all() {
    let shell = Shell::new();
    shell.write("out.csv", "old");
    shell.refuses(
        &format!("{LOADED} | displace | sed '$s/\\[\\[0,/[[1,/' | forces -o out.csv"),
        &["is held at"],
    );
    assert_eq!(shell.output("cat out.csv; ls -A"), "oldout.csv\n");
    shell.refuses(&format!("{LOADED} -o nowhere/out.json"), &["nowhere/out.json", "cannot write"]);
    shell.refuses(&format!("{LOADED} > /dev/full"), &["standard output", "cannot write"]);
    fs::copy(crate::shell::testdata("models/arch.json"), shell.path("m.json")).unwrap();
    shell.refuses("props m.json -o ./m.json", &["this is an input"]);
}

#[test]
fn a_closed_pipe_is_quiet_and_bad_usage_exits_2() {
    let shell = Shell::new();
    let run = shell.run(&format!("{CHAIN} --stations 100 | head -c 1"));
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    for script in [
        "loads",
        "envelope",
        "forces --stations 0",
        "props --format xml",
        "envelope --live hs20 --factor -1",
    ] {
        assert_eq!(shell.run(script).code, 2, "{script}");
    }
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let shell = Shell::new();
    let run = |threads| {
        shell.output(&format!("export RAYON_NUM_THREADS={threads}; {CHAIN} --stations 30 | envelope --live hl93 | cksum"))
    };
    assert_eq!(run(1), run(5));
}

#[test]
fn a_limit_on_address_space_costs_threads_and_not_the_run() {
    let shell = Shell::new();
    shell.output(&format!("{CHAIN} --stations 30 -o lines.json"));
    let run =
        |setting: &str| shell.output(&format!("{setting} envelope lines.json --live hl93 | cksum"));
    let unlimited = run("");
    for kilobytes in [400_000, 600_000] {
        assert_eq!(run(&format!("ulimit -v {kilobytes}; RAYON_NUM_THREADS=500")), unlimited);
    }
}

#[test]
fn tables_for_people_have_units_in_their_headings() {
    let text = Shell::new()
        .output(&format!("{LOADED} | displace | forces --member 1 --at 0 --format table"));
    assert!(text.starts_with("Case gravity: members\nmember  at  x (ft)  N (kip)  V (kip)  M (kip·ft)  deflection (in)\n"), "{text}");
}

/// The long one's lines fill the temporary file, and are parsed one place at a time.
#[test]
fn a_stream_too_large_for_memory_gives_what_a_small_one_does() {
    let shell = Shell::new();
    let middle = |spans: usize| {
        shell.write("m.json", crate::live_loads::beam(&vec![100.0; spans]));
        shell.output("props m.json | stiffness | influence --effect M,V -o lines.json");
        let table = shell.table("envelope lines.json --live ev2");
        let rows = table.rows(&format!("member={}", spans / 2));
        (
            fs::metadata(shell.path("lines.json")).unwrap().len(),
            rows.iter().map(|row| row.number("min")).collect::<Vec<_>>(),
        )
    };
    let ((bytes, long), (_, short)) = (middle(1000), middle(60));
    assert!(bytes > 50 << 20 && long.len() == 22);
    long.into_iter().zip(short).for_each(|(long, short)| assert_near(long, short, 1e-7));
}
