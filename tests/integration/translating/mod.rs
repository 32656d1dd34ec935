//! Adding statements, translations that go out of date, and the translator's sheet.

mod adding;
mod corpus;
mod freshness;
mod sheets;

use crate::harness::{Registry, Run};

const LAKE: &str = ":a skos:prefLabel 'lake'@en, 'See'@de, 'lac'@fr ;
    skos:definition 'Still water.'@en, 'Stilles Wasser.'@de, 'Eau calme.'@fr .
    :b skos:prefLabel 'river'@en ; skos:definition 'Running water.'@en .";

/// Returns a registry in which the English definition of `:a` has changed since it was translated.
fn with_outdated() -> Registry {
    Registry::temp()
        .release("2020-01-01", LAKE)
        .release("2020-02-01", &LAKE.replace("Still water", "Still fresh water"))
}

/// Returns a language's counts of texts that are up to date, out of date and missing.
#[track_caller]
fn counts(registry: &Registry, language: &str) -> String {
    let table = registry.run(&["translations", "v"]).ok();
    let row =
        table.lines().find(|row| row.contains(&format!("  {language}, "))).unwrap_or_default();
    Vec::from_iter(row.split_whitespace().take(3)).join(" ")
}

fn sheet(registry: &Registry, language: &str, flags: &[&str]) -> String {
    registry.run(&[&["translations", "v", "--language", language], flags].concat()).ok()
}

fn send_back(registry: &Registry, file: &str, content: impl AsRef<[u8]>, date: &str) -> Run {
    registry.write(file, content);
    registry.run(&["publish", file, "--vocabulary", "v", "--date", date])
}
