//! The inventory study, under make and across hosts.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command};
use std::time::Duration;

use crate::shell::{Shell, Table, assert_near};

fn study() -> Shell {
    let shell = Shell::new();
    shell.output("cp -r $TESTDATA/studies/inventory/. .; make clean");
    shell
}

fn ratings(shell: &Shell) -> Table {
    Table::parse(&shell.output("cat ratings.csv"))
}

/// Breaks a bridge, runs the study, mends it and runs again.
fn assert_one_bad_bridge_loses_nothing(shell: &Shell, make: &str) {
    shell.output("sed -i s/spans/spanz/ bridges/overpass/model.json");
    let run = shell.run(make);
    assert!(
        run.code != 0 && run.stderr.contains("overpass: props: bridges/overpass/model.json"),
        "{run:?}"
    );
    assert_eq!((ratings(shell).0.len(), ratings(shell).rows("bridge=overpass").len()), (8, 0));
    let others = "stat -c %y results/*/creek.csv results/*/river.csv";
    let before = shell.output(others);
    shell.output(&format!("sed -i s/spanz/spans/ bridges/overpass/model.json; {make}"));
    assert_eq!((ratings(shell).0.len(), shell.output(others)), (12, before));
    // With its third axle at midspan, the rig stands on ordinates of 8.75, 12.75, 15, 12.75 and 10.5.
    let live = 1.45 * 1.33 * (30.0 * 8.75 + 38.0 * 51.0);
    assert_near(
        ratings(shell).row("bridge=creek live=rig").number("rf"),
        (2900.0 - 1.25 * 495.0) / live,
        1e-9,
    );
}

#[test]
fn a_bad_bridge_fails_the_run_at_its_end() {
    assert_one_bad_bridge_loses_nothing(&study(), "make -j");
}

#[test]
fn a_stage_that_dies_after_passing_its_input_on_leaves_no_result() {
    let shell = study();
    let dying = "#!/bin/bash\n[[ $* == *'--live su7'* ]] || exec $REAL \"$@\"\ncat\nexit 137\n";
    shell
        .write("envelope", dying)
        .output("mkdir bin; install envelope bin; cp -r drawings/brook bridges");
    let run =
        shell.run("export REAL=$(command -v envelope); PATH=$PWD/bin:$PATH make -j LOADS=su7");
    assert!(run.code != 0 && run.stderr.contains("brook has no result"), "{run:?}");
    assert_eq!((ratings(&shell).0.len(), ratings(&shell).rows("bridge=brook").len()), (12, 0));
}

#[test]
fn a_killed_run_leaves_no_half_result_and_resumes() {
    let shell = study();
    // This `envelope` stops one bridge's stream half way, and kills the whole run there.
    let dying = "#!/bin/bash\n[ -f results/*/creek.csv ] || exec $REAL \"$@\"\n$REAL \"$@\" | head -c 20000\nkill -9 0\n";
    shell.write("envelope", dying);
    let killed = shell.run("mkdir bin; install envelope bin; export REAL=$(command -v envelope); PATH=$PWD/bin:$PATH setsid -w make; true");
    assert_ne!(killed.code, 0);
    assert_eq!(
        shell.output("ls results/*/*.csv; [ ! -e ratings.csv ]"),
        "results/fleet-legal/creek.csv\n"
    );
    shell.output("make -j");
    assert_eq!(ratings(&shell).0.len(), 12);
}

/// Moves the creek's section into a file outside the study's folder of bridges.
fn share_a_section(shell: &Shell) {
    shell.write("sections.csv", "name,EI,weight\ngirder,4e6,1.1\n");
    let model = r#"{"units": {"length": "ft", "force": "kip"}, "sections": "../../sections.csv",
        "beam": {"spans": [60], "section": "girder"}}"#;
    let dead =
        r#"{"cases": [{"name": "deck", "class": "DC", "loads": [{"type": "self-weight"}]}]}"#;
    shell.write("bridges/creek/model.json", model).write("bridges/creek/dead.json", dead);
}

#[test]
fn a_result_is_redone_when_the_content_of_an_input_changes_and_only_then() {
    let shell = study();
    share_a_section(&shell);
    let redone = |change: &str, settings: &str| {
        shell.output(&format!(
            "touch -c -t 200001020000 results/*/*.csv; {change}; make -s -j2 {settings}
            find results -name '*.csv' -newermt 2001-01-01 | wc -l"
        ))
    };
    let rig = || ratings(&shell).row("bridge=creek live=rig").number("rf");
    assert_eq!(redone("true", ""), "3\n");
    let moved = "mkdir new; cp fleet.csv new; touch screen sections.csv bridges/*/*";
    assert_eq!(redone(moved, "FLEET=new/fleet.csv"), "0\n");
    assert_eq!(
        redone("sed -i s/1.1/2/ sections.csv; touch -t 199901010000 sections.csv", ""),
        "1\n"
    );
    assert_near(rig(), (2900.0 - 1.25 * 900.0) / (1.45 * 1.33 * 2200.5), 1e-9);
    assert_eq!(redone("true", "IMPACT=0.1"), "3\n");
    assert_near(rig(), (2900.0 - 1.25 * 900.0) / (1.45 * 1.1 * 2200.5), 1e-9);
    assert_eq!(redone("sed -i /crane/d fleet.csv", "IMPACT=0.1"), "3\n");
    assert_eq!(redone("echo >>screen", "IMPACT=0.1"), "3\n");
}

#[test]
fn bridges_from_drawings_join_the_rest_with_their_tons_and_posting() {
    let shell = study();
    shell.output("cp -r drawings/brook bridges; make -j LOADS='type3 su7'");
    let ratings = ratings(&shell);
    assert_eq!(
        (
            ratings.rows("bridge=creek posting=").len(),
            ratings.rows("bridge=brook level=legal").len()
        ),
        (4, 6)
    );
    let alone = "props drawings/brook/model.json | stiffness | loads --cases drawings/brook/dead.json | displace | forces | \
        influence | envelope --live su7 --girder interior | resist | rate --adtt 800 --summary";
    for column in ["tons", "posting"] {
        assert_near(
            ratings.row("bridge=brook live=su7").number(column),
            shell.table(alone).0[0].number(column),
            1e-9,
        );
    }
    shell.output("make -j LEVEL=single");
    assert_eq!(self::ratings(&shell).rows("bridge=brook level=single posting=").len(), 4);
}

#[test]
#[ignore = "needs GNU Parallel: make test-hosts"]
fn this_machine_alone_serves_a_run_across_hosts() {
    let shell = study();
    shell.write("hosts.txt", "2/:\n");
    assert_one_bad_bridge_loses_nothing(&shell, "PARALLEL_HOME=$PWD make HOSTS=hosts.txt");
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

#[test]
#[ignore = "needs sshd, rsync and GNU Parallel: make test-hosts"]
fn the_same_study_runs_across_hosts() {
    let (shell, remote) = (study(), Shell::new());
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    remote.output(&format!(
        r#"for key in host user; do ssh-keygen -q -t ed25519 -N '' -f $key; done
        printf '%s\n' "ListenAddress 127.0.0.1:{port}" "HostKey $PWD/host" "AuthorizedKeysFile $PWD/user.pub" \
            "PidFile none" "StrictModes no" "PasswordAuthentication no" "UsePAM no" "SetEnv PATH=$PATH HOME=$PWD" > sshd_config
        echo "[127.0.0.1]:{port} $(cat host.pub)" > known_hosts
        printf '%s\n' "Port {port}" "IdentityFile $PWD/user" "UserKnownHostsFile $PWD/known_hosts" "BatchMode yes" > ssh_config"#
    ));
    let _server = Server(
        Command::new("/usr/sbin/sshd")
            .args(["-D", "-f"])
            .arg(remote.path("sshd_config"))
            .spawn()
            .unwrap(),
    );
    let is_up = || {
        TcpStream::connect(("127.0.0.1", port))
            .inspect_err(|_| std::thread::sleep(Duration::from_millis(100)))
            .is_ok()
    };
    assert!((0..100).any(|_| is_up()), "sshd did not start");
    shell.write(
        "hosts.txt",
        format!("2/ssh -F {} 127.0.0.1\n", remote.path("ssh_config").display()),
    );
    let make = format!(
        "PARALLEL_HOME=$PWD WORKDIR={} make HOSTS=hosts.txt",
        remote.path("work").display()
    );
    share_a_section(&shell);
    assert_one_bad_bridge_loses_nothing(&shell, &make);
    assert!(!fs::exists(remote.path("work")).unwrap(), "a job left files on its host");
    assert_eq!(shell.output("cut -f2 results/*/jobs-*.tsv | grep -c 127.0.0.1"), "3\n");
    let remote_only = ratings(&shell);
    shell.output(&format!("sed -i s,^2/,1/, hosts.txt; echo 1/: >>hosts.txt; make clean; {make}"));
    assert_eq!(ratings(&shell), remote_only);
    assert_eq!(shell.output("cut -f2 results/*/jobs-*.tsv | sed 1d | sort -u | wc -l"), "2\n");
}
