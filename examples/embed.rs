//! Publishes releases from memory, acts on their reports, and looks up what they changed.

use std::io::Write;
use verbarium::{
    ChangeKind, ErrorKind, Limits, PublishOptions, PublishOutcome, Registry, Resource,
};

const FIRST: &str = "term,label,definition
gull,Gull,A seabird.
tern,Tern,A slender seabird.";
const SECOND: &str = "term,label,definition
gull,Gull,A seabird with a heavy bill.";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut out = std::io::stdout();
    let folder = tempfile::tempdir()?;
    let limits = Limits::default().file_bytes(1 << 20);
    let registry = Registry::open_with_limits(folder.path().join("verbarium.db"), limits)?;
    let options =
        PublishOptions::default().vocabulary("birds").namespace("https://example.org/birds/");
    let report = registry.publish_bytes("2024-01-05.csv", FIRST, &options)?;
    assert_eq!(report.outcome, PublishOutcome::Published);

    // The second release leaves out a term. The rules refuse that, unless it is meant.
    let report = registry.publish_bytes("2025-03-01.csv", SECOND, &options)?;
    assert_eq!(report.outcome, PublishOutcome::Refused);
    for finding in &report.releases[0].findings {
        writeln!(out, "{}: <{}> {}", finding.rule, finding.subject, finding.message)?;
    }
    let options = options.deprecate_missing(true).reason("Terns have a list of their own.");
    let report = registry.publish_bytes("2025-03-01.csv", SECOND, &options)?;
    assert_eq!(report.releases[0].deprecated, ["https://example.org/birds/tern"]);

    for vocabulary in registry.vocabularies()? {
        writeln!(out, "{} has {} releases", vocabulary.name, vocabulary.releases.len())?;
    }
    let gull = "https://example.org/birds/gull";
    let found = registry.resolve(gull)?.map(|found| found.resource);
    assert_eq!(found, Some(Resource::Term { name: "gull".to_owned() }));
    for event in registry.term_history(gull)? {
        writeln!(out, "{}: {:?} as {}", event.date, event.kind, event.version.unwrap_or_default())?;
    }
    let changes = registry.changes("birds", Some("2024"), None)?;
    assert_eq!(changes[0].kinds, [ChangeKind::Changed]);
    assert_eq!(changes[1].kinds, [ChangeKind::Deprecated]);

    let missing = registry.export("fish", None).err().map(|error| error.kind());
    assert_eq!(missing, Some(ErrorKind::NotFound));
    Ok(())
}
