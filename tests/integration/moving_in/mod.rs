//! A vocabulary that lives here: its working file, its successor tables, and its dumps.

mod corpus;
mod dump;
#[cfg(unix)]
mod kills;
mod release;
mod starting;
mod successors;
mod year;

use crate::harness::{Registry, Run, Site, turtle};

/// A registry whose vocabulary `v` has the working file `v.ttl`.
fn with_source() -> Registry {
    Registry::temp().settings("source = '../v.ttl'")
}

/// Saves the working file, and releases it.
fn release(registry: &Registry, date: &str, statements: &str, flags: &[&str]) -> Run {
    registry.write("v.ttl", turtle(statements));
    registry.run(&[&["release", "v", "--date", date], flags].concat())
}

/// Runs a command that must fail with `code`, and leave the registry and a folder as they were.
#[track_caller]
fn fails(
    registry: &Registry,
    folder: &str,
    code: i32,
    command: impl FnOnce(&Registry) -> Run,
) -> Run {
    let before = registry.files_in(folder);
    let run = registry.fails(code, command);
    assert!(before == registry.files_in(folder), "the folder changed");
    run
}

/// Proposes new descriptions of some terms with a `token`, and returns the proposal's path.
#[track_caller]
pub fn propose(site: &Site, token: &str, vocabulary: &str, text: &str) -> String {
    let proposals = format!("/vocabularies/{vocabulary}/proposals");
    let bearer = format!("Bearer {token}");
    let address = format!("{proposals}?merge&title=Title&reason=Because+%22so%22");
    let response = site.server.send("POST", &address, &[("Authorization", &bearer)], text);
    let proposal: serde_json::Value = serde_json::from_str(&response.status(201).body).unwrap();
    format!("{proposals}/{}", proposal["id"])
}

#[track_caller]
pub fn decide(site: &Site, proposal: &str, decision: &str) {
    let body = site.get(proposal, "application/json").status(200).body;
    let revision = serde_json::from_str::<serde_json::Value>(&body).unwrap()["revision"].clone();
    let address =
        format!("{proposal}/decisions?decision={decision}&reason=Well&revision={revision}");
    site.send("POST", &address, &[], "").status(200);
}
