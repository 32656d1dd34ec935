//! What makes a scenario a few lines long.

mod browser;
mod datasets;
mod dice;
mod dumps;
pub mod files;
mod git;
mod graph;
mod office;
mod server;

pub use browser::{Browser, Form, Page};
pub use datasets::{AT, Dataset, Site, encoded};
pub use dice::Dice;
pub use files::{gzip, ods, workbook, xlsx};
pub use graph::{Rdf, turtle};
pub use server::{Response, Server};

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub const NS: &str = "http://example.org/v/";

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats");

pub const MACHINE_FORMATS: [&str; 6] =
    ["changeset", "konig", "konig-statements", "rdf-patch", "rdf-patch-binary", "turtle-patch"];

/// A path in the corpus, which `.ci/run` unpacks.
pub fn corpus(path: &str) -> String {
    format!("{}/target/corpus/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// Returns the day in UTC that is so many days after today.
pub fn days_from_today(days: i64) -> String {
    (chrono::Utc::now().date_naive() + chrono::TimeDelta::days(days)).to_string()
}

/// A registry in a folder of its own, in which every command runs.
pub struct Registry {
    folder: TempDir,
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Registry {
    pub fn temp() -> Self {
        Self { folder: tempfile::tempdir().unwrap() }.settings("")
    }

    /// With the example vocabulary `herb` published, but not its profile and its group.
    pub fn example() -> Self {
        let registry = Self::temp();
        registry.run(&["publish", concat!(env!("CARGO_MANIFEST_DIR"), "/vocab/herb")]).ok();
        registry
    }

    /// Sets the vocabulary `v`'s settings, beyond its namespace.
    pub fn settings(self, toml: &str) -> Self {
        self.write("v/vocabulary.toml", format!("namespace = \"{NS}\"\n{toml}"));
        self
    }

    /// Publishes a release of `v` that must be accepted.
    pub fn release(self, date: &str, statements: &str) -> Self {
        self.publish(date, statements, &[]).ok();
        self
    }

    pub fn publish(&self, date: &str, statements: &str, flags: &[&str]) -> Run {
        let file = format!("v/{date}.ttl");
        self.write(&file, turtle(statements));
        self.run(&[&["publish", &file], flags].concat())
    }

    /// Runs a script of `tests/peers` in the registry's folder. It must succeed.
    #[track_caller]
    pub fn peer(&self, script: &str, arguments: &[&str]) {
        let root = env!("CARGO_MANIFEST_DIR");
        let mut python = Command::new(format!("{root}/target/peers/bin/python"));
        python.arg(format!("{root}/tests/peers/{script}")).args(arguments);
        let output = python.current_dir(self.path("")).env_remove("VERBARIUM_DB").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    /// Runs a command that must fail with `code` and leave the registry's file as it was.
    pub fn fails(&self, code: i32, command: impl FnOnce(&Self) -> Run) -> Run {
        let before = std::fs::read(self.path("verbarium.db")).ok();
        let run = command(self);
        assert_eq!(run.code, code, "{run:#?}");
        assert!(before == std::fs::read(self.path("verbarium.db")).ok(), "the registry changed");
        run
    }

    /// Publishes a release that must be refused, and returns its errors as `rule subject`.
    pub fn refusal(&self, date: &str, statements: &str) -> Vec<String> {
        self.fails(1, |registry| registry.publish(date, statements, &["--json"])).findings("error")
    }

    /// Asserts that a locked folder is no change to the registry, and rebuilds `v` from it alone.
    #[track_caller]
    pub fn assert_rebuilds(&self, folder: &str) {
        let history = || self.run(&["export", "v", "--view", "history"]).ok();
        let before = history();
        self.run(&["publish", folder]).says("Nothing new").ok();
        std::fs::remove_file(self.path("verbarium.db")).unwrap();
        self.run(&["publish", folder]).says("Rebuilt the locked releases. Nothing is new.").ok();
        assert_eq!(history(), before);
    }

    /// Publishes a release of `v` that must be accepted, and returns the versions that it mints.
    #[track_caller]
    pub fn mints(&self, date: &str, statements: &str) -> Vec<String> {
        let run = self.publish(date, statements, &["--json"]);
        let minted = run.json()["releases"][0]["minted"].as_array().cloned();
        let minted = minted.unwrap_or_else(|| panic!("{run:#?}"));
        minted
            .iter()
            .map(|iri| iri.as_str().unwrap().replace(NS, "").replace(&format!("-{date}"), ""))
            .collect()
    }

    /// Returns the storage format that the header of the registry's file gives.
    pub fn format(&self) -> u8 {
        std::fs::read(self.path("verbarium.db")).unwrap()[63]
    }

    /// Rewrites the registry's file as format 1, with an ordinary row for each statement.
    pub fn downgrade(&self) {
        let file = rusqlite::Connection::open(self.path("verbarium.db")).unwrap();
        file.execute_batch(
            "INSERT INTO quads SELECT graph, iif(s = 0, term, s), p, iif(o = 0, term, o), version, NULL
                 FROM quads JOIN anchors USING (graph)
                 WHERE 0 IN (s, o) AND version >= since AND (until IS NULL OR version < until);
             DELETE FROM quads WHERE 0 IN (s, o)").unwrap();
        file.execute_batch(include_str!("../../formats/to-format-1.sql")).unwrap();
        file.execute_batch("VACUUM").unwrap();
    }

    /// Copies the files of a folder in `tests/formats` into a folder of the registry's.
    pub fn copy_sample(&self, sample: &str, folder: &str) {
        for entry in std::fs::read_dir(Path::new(SAMPLES).join(sample)).unwrap() {
            let entry = entry.unwrap();
            let copy = format!("{folder}/{}", entry.file_name().display());
            self.write(&copy, std::fs::read(entry.path()).unwrap());
        }
    }

    /// Makes the registry's file of a packed one in `tests/formats`.
    pub fn unpack_sample(&self, sample: &str) {
        let packed = std::fs::File::open(Path::new(SAMPLES).join(sample)).unwrap();
        let mut file = std::fs::File::create(self.path("verbarium.db")).unwrap();
        std::io::copy(&mut flate2::read::GzDecoder::new(packed), &mut file).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn export(&self, view: &str) -> Rdf {
        self.export_at(view, "9999")
    }

    pub fn export_at(&self, view: &str, date: &str) -> Rdf {
        Rdf::parse(&self.run(&["export", "v", "--view", view, "--at", date]).ok())
    }

    /// The rows of a query's answer, without the header, shortened by the namespace.
    pub fn select(&self, query: &str, flags: &[&str]) -> Vec<String> {
        self.write("query.rq", query);
        self.run(&[&["query", "query.rq", "--format", "csv"], flags].concat()).rows()
    }

    /// Runs a command that must end with `code`, and keeps its output, which may be binary, in a
    /// file.
    #[track_caller]
    pub fn save(&self, file: &str, code: i32, arguments: &[&str]) {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{}", String::from_utf8_lossy(&output.stderr));
        self.write(file, output.stdout);
    }

    /// Applies changes to some statements. The changes' files are named 1, 2 and so on.
    pub fn apply(&self, statements: &str, changes: &[&str], flags: &[&str]) -> Run {
        self.write("file.ttl", turtle(statements));
        let names: Vec<String> = (1..=changes.len()).map(|n| n.to_string()).collect();
        names.iter().zip(changes).for_each(|(name, change)| self.write(name, change));
        self.run(
            &[
                &["apply", "file.ttl"],
                &names.iter().map(String::as_str).collect::<Vec<_>>()[..],
                flags,
            ]
            .concat(),
        )
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(Path::new(env!("CARGO_BIN_EXE_verbarium")));
        command.current_dir(self.folder.path()).env_remove("VERBARIUM_DB").args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(self.command(arguments), "")
    }
}

impl Run {
    pub fn of(command: Command, input: &str) -> Self {
        let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.out.contains(words) || self.err.contains(words), "no {words:?} in {self:#?}");
        self
    }

    #[track_caller]
    pub fn never_says(self, words: &str) -> Self {
        assert!(!self.out.contains(words) && !self.err.contains(words), "{words:?} in {self:#?}");
        self
    }

    #[track_caller]
    pub fn rows(self) -> Vec<String> {
        self.ok().lines().skip(1).map(|row| row.replace(NS, ":")).collect()
    }

    #[track_caller]
    pub fn rdf(self) -> Rdf {
        Rdf::parse(&self.ok())
    }

    /// Asserts that the command failed with `code` and gave no result.
    #[track_caller]
    pub fn refused(self, code: i32) -> Self {
        assert_eq!((self.code, self.out.as_str()), (code, ""), "{}", self.err);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:#?}"))
    }

    /// The findings of one severity, each as `rule subject`.
    pub fn findings(&self, severity: &str) -> Vec<String> {
        let text = |finding: &Value, key| finding[key].as_str().unwrap().replace(NS, ":");
        (self.json()["findings"].as_array().unwrap().iter())
            .filter(|finding| finding["severity"] == severity)
            .map(|finding| format!("{} {}", text(finding, "rule"), text(finding, "subject")))
            .collect()
    }
}
