//! Running pipelines in a scratch folder, and reading what they print.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn testdata(path: &str) -> PathBuf {
    root().join("testdata").join(path)
}

/// A scratch folder in which scripts find the tools, `$TESTDATA` and `$SCRIPTS`.
pub struct Shell(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run_in(folder: &Path, script: &str) -> Run {
    let tools = Path::new(env!("CARGO_BIN_EXE_props")).parent().unwrap();
    let output = Command::new("bash")
        .args(["-euo", "pipefail", "-c", script])
        .current_dir(folder)
        .env("PATH", format!("{}:{}", tools.display(), env::var("PATH").unwrap()))
        .env("TESTDATA", testdata(""))
        .env("SCRIPTS", root().join("scripts"))
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

impl Shell {
    pub fn new() -> Shell {
        Shell(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes text, or a JSON value.
    pub fn write(&self, name: &str, contents: impl ToString) -> &Shell {
        fs::write(self.path(name), contents.to_string()).unwrap();
        self
    }

    pub fn run(&self, script: &str) -> Run {
        run_in(self.0.path(), script)
    }

    /// The output of a script that must succeed.
    #[track_caller]
    pub fn output(&self, script: &str) -> String {
        let run = self.run(script);
        assert_eq!(run.code, 0, "{script}\n{}", run.stderr);
        run.stdout
    }

    /// The table of a pipeline, to which `--format csv` is added.
    #[track_caller]
    pub fn table(&self, pipeline: &str) -> Table {
        Table::parse(&self.output(&format!("{pipeline} --format csv")))
    }

    /// Asserts that a script succeeds with a warning that has each of `words`, and gives its output.
    #[track_caller]
    pub fn warns(&self, script: &str, words: &[&str]) -> String {
        let run = self.run(script);
        assert_eq!(run.code, 0, "{script}\n{}", run.stderr);
        let has_all =
            |line: &str| line.contains("warning") && words.iter().all(|word| line.contains(word));
        assert!(run.stderr.lines().any(has_all), "{words:?} are not in: {}", run.stderr);
        run.stdout
    }

    /// Asserts that a script succeeds without a word on standard error, and gives its output.
    #[track_caller]
    pub fn quietly(&self, script: &str) -> String {
        let run = self.run(script);
        assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{script}");
        run.stdout
    }

    /// Asserts that a script exits 1, prints no results, and says each of `words`.
    #[track_caller]
    pub fn refuses(&self, script: &str, words: &[&str]) {
        self.refusal(script, words);
    }

    /// The same, and gives the whole message.
    #[track_caller]
    pub fn refusal(&self, script: &str, words: &[&str]) -> String {
        let run = self.run(script);
        assert_eq!((run.code, run.stdout.as_str()), (1, ""), "{script}\n{}", run.stderr);
        for word in words {
            assert!(run.stderr.contains(word), "`{word}` is not in: {}", run.stderr);
        }
        run.stderr
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row(pub BTreeMap<String, String>);

#[derive(Clone, Debug, PartialEq)]
pub struct Table(pub Vec<Row>);

impl Row {
    #[track_caller]
    pub fn text(&self, column: &str) -> &str {
        self.0.get(column).unwrap_or_else(|| panic!("no column `{column}` in {self:?}"))
    }

    #[track_caller]
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or_else(|_| panic!("`{column}` is no number in {self:?}"))
    }
}

/// Equal for keys that are the same text, or the same number to six decimals.
pub fn key(text: &str) -> String {
    text.parse::<f64>()
        .map_or(text.to_owned(), |number| format!("{:.6}", (number * 1e6).round() / 1e6 + 0.0))
}

impl Table {
    pub fn parse(text: &str) -> Table {
        Table(
            csv::Reader::from_reader(text.as_bytes())
                .deserialize()
                .map(|row| Row(row.unwrap()))
                .collect(),
        )
    }

    /// The rows that match a query such as `member=1 at=0.5 effect=M`.
    pub fn rows(&self, query: &str) -> Vec<&Row> {
        let terms: Vec<_> =
            query.split_whitespace().map(|term| term.split_once('=').unwrap()).collect();
        self.0
            .iter()
            .filter(|row| terms.iter().all(|(column, value)| key(row.text(column)) == key(value)))
            .collect()
    }

    #[track_caller]
    pub fn row(&self, query: &str) -> &Row {
        let rows = self.rows(query);
        assert_eq!(rows.len(), 1, "rows that match `{query}`");
        rows[0]
    }

    /// The `value` of the one row that matches.
    #[track_caller]
    pub fn value(&self, query: &str) -> f64 {
        self.row(query).number("value")
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "found {found}, expected {expected} ± {tolerance}"
    );
}
