//! Lists that relate to other lists: those that borrow terms, and groups.

mod borrowing;
mod corpus;
mod groups;
mod import;
mod pages;
mod queries;

use crate::harness::{Rdf, Registry, Run, turtle};

impl Registry {
    /// Writes the settings of a list with terms of its own, in the folder `all`.
    fn list(&self, name: &str) -> &Self {
        self.write(
            &format!("all/{name}/vocabulary.toml"),
            format!("namespace = 'http://example.org/{name}/'"),
        );
        self
    }

    /// Writes the settings of a list that borrows from the namespace of `v`.
    fn profile(&self, name: &str, borrows: &str) -> &Self {
        let settings = format!(
            "borrows = {borrows}\nnamespace = 'http://example.org/v/'\niri = 'http://example.org/{name}/'"
        );
        self.write(&format!("all/{name}/vocabulary.toml"), settings);
        self
    }

    fn group(&self, name: &str, parts: &[&str]) -> &Self {
        self.write(
            &format!("all/{name}/vocabulary.toml"),
            format!("parts = {parts:?}\niri = 'http://example.org/{name}/'\n"),
        );
        self
    }

    /// Writes a release. Its statements may use `</w/x>` for the term `x` of the list `w`.
    fn file(&self, name: &str, date: &str, statements: &str) -> &Self {
        self.write(&format!("all/{name}/{date}.ttl"), turtle(&absolute(statements)));
        self
    }

    fn publishing(&self, path: &str) -> Run {
        self.run(&["publish", path])
    }

    fn history_of(&self, name: &str) -> String {
        self.run(&["export", name, "--view", "history"]).ok()
    }

    fn graph_of(&self, name: &str) -> Rdf {
        Rdf::parse(&self.history_of(name))
    }

    /// Lists what a list's version of a day holds, by the paths of the IRIs.
    fn held(&self, name: &str, date: &str) -> Vec<String> {
        let query = format!(
            "SELECT ?part {{ <http://example.org/{name}/version/{date}> dcterms:hasPart ?part }} ORDER BY ?part"
        );
        self.select(&query, &[]).iter().map(|row| row.replace("http://example.org/", "")).collect()
    }

    fn dates(&self, name: &str) -> Vec<String> {
        self.run(&["list", name]).rows().iter().map(|row| row[..10].to_owned()).collect()
    }

    fn withdrawing(&self, name: &str, date: &str) -> Run {
        self.run(&["withdraw", name, "--date", date, "--yes"])
    }
}

fn absolute(statements: &str) -> String {
    statements.replace("</", "<http://example.org/")
}

/// The list `v` has `oar` and `raft`. It changes `oar` in 2022, and replaces `raft` in 2024.
fn with_lender() -> Registry {
    let registry = Registry::temp();
    let raft = ":raft rdfs:label 'Raft'@en ; rdfs:comment 'Logs, tied.'@en";
    (registry.list("v"))
        .file("v", "2020-01-01", &format!(":oar rdfs:label 'Oar'@en ; rdfs:comment 'A pole.'@en . {raft} ."))
        .file("v", "2022-01-01", &format!(":oar rdfs:label 'Oar'@en ; rdfs:comment 'A pole with a blade.'@en . {raft} ."))
        .file("v", "2024-01-01", &format!(":oar rdfs:label 'Oar'@en ; rdfs:comment 'A pole with a blade.'@en . {raft} ; owl:deprecated true ; dct:isReplacedBy :float . :float rdfs:label 'Float'@en ; rdfs:comment 'It floats.'@en ."));
    registry
}
