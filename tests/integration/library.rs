//! The library, as another program uses it.

use tempfile::TempDir;
use verbarium::{
    ChangeKind, ErrorKind, Limits, PublishOptions, PublishOutcome, Registry, Resource,
};

const VOCAB: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/vocab");
const GULL: &str = "term,label,definition\ngull,Gull,A seabird.\n";

fn with_limits(limits: Limits) -> (TempDir, Registry) {
    let folder = tempfile::tempdir().unwrap();
    let registry = Registry::open_with_limits(folder.path().join("test.db"), limits).unwrap();
    (folder, registry)
}

fn with_examples() -> (TempDir, Registry) {
    let (folder, registry) = with_limits(Limits::default());
    assert!(registry.publish(VOCAB).unwrap());
    (folder, registry)
}

fn birds() -> PublishOptions {
    PublishOptions::default().vocabulary("birds").namespace("https://example.org/birds/")
}

#[test]
fn a_release_from_memory_equals_the_same_file_on_disk() {
    let (_folder, from_disk) = with_limits(Limits::default());
    let (_other, from_memory) = with_limits(Limits::default());
    from_disk.publish(format!("{VOCAB}/herb")).unwrap();
    let options = PublishOptions::default().settings(format!("{VOCAB}/herb/vocabulary.toml"));
    for release in &from_disk.vocabularies().unwrap()[0].releases {
        let name = format!("{}.ttl", release.date);
        let bytes = std::fs::read(format!("{VOCAB}/herb/{name}")).unwrap();
        let report = from_memory.publish_bytes(&name, bytes, &options).unwrap();
        assert_eq!(report.outcome, PublishOutcome::Published);
    }
    assert_eq!(from_memory.vocabularies().unwrap(), from_disk.vocabularies().unwrap());
    let everything = "CONSTRUCT WHERE { ?s ?p ?o }";
    let statements = |registry: &Registry| {
        let turtle = registry.query(everything, None).unwrap();
        let mut lines = Vec::from_iter(
            turtle.lines().map(|line| line.trim_end_matches([' ', ';', ',', '.']).to_owned()),
        );
        lines.sort();
        lines
    };
    assert_eq!(statements(&from_memory), statements(&from_disk));
}

#[test]
fn the_options_apply_and_a_dry_run_or_a_refusal_stores_nothing() {
    let (_folder, registry) = with_limits(Limits::default());
    let first = birds().date("2024-01-05").creator("The list's editor").reason("A start");
    let report = registry.publish_bytes("birds.csv", GULL, &first.clone().dry_run(true)).unwrap();
    assert_eq!(report.outcome, PublishOutcome::DryRun);
    assert_eq!(report.releases[0].added, ["https://example.org/birds/gull"]);
    assert_eq!(registry.vocabularies().unwrap(), []);

    let report = registry.publish_bytes("birds.csv", GULL, &first).unwrap();
    assert_eq!(report.outcome, PublishOutcome::Published);
    let release = &registry.vocabularies().unwrap()[0].releases[0];
    assert_eq!(release.date, "2024-01-05");
    assert_eq!(release.creator.as_deref(), Some("The list's editor"));
    assert_eq!(release.reason.as_deref(), Some("A start"));
    let again = registry.publish_bytes("birds.csv", GULL, &first).unwrap();
    assert_eq!(again.outcome, PublishOutcome::Unchanged);
    assert!(!again.releases[0].is_new);

    let tern = "term,label\ntern,Tern\n";
    let refused = registry.publish_bytes("2024-02-01.csv", tern, &birds()).unwrap();
    assert_eq!(refused.outcome, PublishOutcome::Refused);
    let finding = &refused.releases[0].findings[0];
    assert_eq!((finding.rule.as_str(), finding.is_error), ("term-removed", true));
    let strict = birds().merge(true).fail_on_warning(true);
    let refused = registry.publish_bytes("2024-02-01.csv", tern, &strict).unwrap();
    assert_eq!(refused.outcome, PublishOutcome::Refused);
    assert!(refused.releases[0].findings.iter().all(|finding| !finding.is_error));
    assert_eq!(registry.vocabularies().unwrap()[0].releases.len(), 1);

    let merged = registry.publish_bytes("2024-02-01.csv", tern, &birds().merge(true)).unwrap();
    assert_eq!(merged.releases[0].added, ["https://example.org/birds/tern"]);
    assert!(merged.releases[0].deprecated.is_empty());
}

#[test]
fn each_error_has_its_kind() {
    let (folder, registry) = with_examples();
    let bad_date = registry.publish_bytes("birds.csv", GULL, &birds().date("soon")).unwrap_err();
    assert!(bad_date.to_string().starts_with("the option `date`"), "{bad_date}");
    let rewritten = folder.path().join("2021-03-15.ttl");
    std::fs::copy(format!("{VOCAB}/herb/2022-02-01.ttl"), &rewritten).unwrap();
    let no_registry = folder.path().join("notes.txt");
    std::fs::write(&no_registry, "These are only notes. ".repeat(100)).unwrap();
    for (error, kind) in [
        (bad_date, ErrorKind::InvalidInput),
        (registry.publish(folder.path().join("missing.ttl")).unwrap_err(), ErrorKind::InvalidInput),
        (registry.query("SELECT", None).unwrap_err(), ErrorKind::InvalidInput),
        (registry.changes("herb", Some("spring"), None).unwrap_err(), ErrorKind::InvalidInput),
        (registry.export("fish", None).unwrap_err(), ErrorKind::NotFound),
        (registry.export("herb", Some("1999")).unwrap_err(), ErrorKind::NotFound),
        (registry.term_history("https://example.org/herb/").unwrap_err(), ErrorKind::NotFound),
        (registry.publish(&rewritten).unwrap_err(), ErrorKind::Refused),
        (Registry::open(&no_registry).err().unwrap(), ErrorKind::Storage),
    ] {
        assert_eq!(error.kind(), kind, "{error}");
    }
}

#[test]
fn a_terms_history_names_versions_that_resolve() {
    let (_folder, registry) = with_examples();
    let history = registry.term_history("https://example.org/herb/Specimen").unwrap();
    assert_eq!((history[0].date.as_str(), history[0].kind), ("2021-03-15", ChangeKind::Added));
    assert_eq!((history[1].date.as_str(), history[1].kind), ("2022-02-01", ChangeKind::Changed));
    let comment = history[1].edits.iter().find(|edit| edit.property == "rdfs:comment").unwrap();
    assert!(comment.old.as_ref().unwrap().contains("A dried plant"), "{comment:?}");
    for event in &history {
        let version = event.version.as_deref().unwrap();
        let found = registry.resolve(version).unwrap().unwrap();
        assert_eq!(found.vocabulary, "herb");
        let expected = Resource::TermVersion { name: "Specimen".into(), date: event.date.clone() };
        assert_eq!(found.resource, expected);
        assert_eq!(registry.term_history(version).unwrap(), history);
    }
    let list = registry.resolve("https://example.org/herb/").unwrap().unwrap();
    assert_eq!(list.resource, Resource::Vocabulary);
    assert_eq!(registry.resolve("https://example.org/herb/Nothing").unwrap(), None);
}

#[test]
fn the_changes_between_two_days_are_those_of_the_releases_in_force() {
    let (_folder, registry) = with_examples();
    let changes = registry.changes("herb", Some("2021"), Some("2022-06")).unwrap();
    let specimen = changes.iter().find(|change| change.iri.ends_with("/Specimen")).unwrap();
    assert_eq!(specimen.kinds, [ChangeKind::Changed]);
    assert!(specimen.is_term && !specimen.edits.is_empty());
    assert_eq!(registry.changes("herb", Some("2022-03"), Some("2022-06")).unwrap(), []);
    let first = registry.changes("herb", Some("2000"), Some("2021")).unwrap();
    assert!(first.len() > 1 && first.iter().all(|change| change.kinds == [ChangeKind::Added]));
}

#[test]
fn limits_belong_to_one_registry() {
    let nested = "<https://example.org/birds/gull> <urn:p> [ <urn:p> [ <urn:p> [ <urn:p> 1 ] ] ] .";
    let attributes = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:a='urn:a:'>
        <rdf:Description rdf:about='https://example.org/birds/gull' a:b='1' a:c='2' a:d='3'/></rdf:RDF>";
    let ring = "<https://example.org/birds/gull> <urn:p> _:a, _:b, _:c . _:a <urn:p> _:b . _:b <urn:p> _:c . _:c <urn:p> _:a .";
    let (_folder, lenient) = with_limits(Limits::default());
    for (limits, name, text, method) in [
        (Limits::default().file_bytes(2), "birds.csv", GULL, "file_bytes"),
        (Limits::default().nesting(2), "birds.ttl", nested, "nesting"),
        (Limits::default().xml_attributes(2), "birds.rdf", attributes, "xml_attributes"),
        (Limits::default().labelling_steps(2), "birds.ttl", ring, "labelling_steps"),
    ] {
        let (_folder, strict) = with_limits(limits);
        let error = strict.publish_bytes(name, text, &birds()).unwrap_err();
        let message = error.to_string();
        assert!(message.contains("over the limit of 2 "), "{message}");
        assert!(message.contains(&format!("set Limits::{method} to raise it")), "{message}");
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert_eq!(strict.vocabularies().unwrap(), []);
        let report = lenient.publish_bytes(name, text, &birds().dry_run(true)).unwrap();
        assert_eq!(report.outcome, PublishOutcome::DryRun, "{method}");
    }
    let (_folder, strict) = with_limits(Limits::default().query_bytes(2));
    assert!(strict.query("ASK {}", None).unwrap_err().to_string().contains("Limits::query_bytes"));
    assert!(lenient.query("ASK {}", None).unwrap().contains("true"));
}

#[test]
fn the_changes_of_a_group_name_the_list_of_each() {
    let (_folder, registry) = with_examples();
    let changes = registry.changes("curation", Some("2021"), Some("2022")).unwrap();
    let loan = changes.iter().filter(|change| change.iri == "https://example.org/herb/Loan");
    assert_eq!(Vec::from_iter(loan.map(|change| &change.vocabulary)), ["herb", "loans"]);
    let own = registry.changes("herb", None, None).unwrap();
    assert!(!own.is_empty() && own.iter().all(|change| change.vocabulary == "herb"));
}

/// The environment and the working directory belong to the whole process, so the test runs itself
/// again in one of its own.
#[test]
fn a_registry_keeps_its_path_and_minds_the_environment_only_without_limits_of_its_own() {
    const NAME: &str = "library::a_registry_keeps_its_path_and_minds_the_environment_only_without_limits_of_its_own";
    const VARIABLE: &str = "VERBARIUM_MAX_FILE_BYTES";
    if std::env::var(VARIABLE).as_deref() == Ok("1MB") {
        let error = Registry::open("test.db").err().unwrap();
        assert!(error.to_string().contains("must be a whole number"), "{error}");
        let registry = Registry::open_with_limits("test.db", Limits::default()).unwrap();
        std::fs::create_dir("elsewhere").unwrap();
        std::env::set_current_dir("elsewhere").unwrap();
        assert!(registry.publish(VOCAB).unwrap());
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let mut itself = std::process::Command::new(std::env::current_exe().unwrap());
    let run =
        itself.args(["--exact", NAME]).env(VARIABLE, "1MB").current_dir(&folder).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stdout));
    assert!(folder.path().join("test.db").exists());
}
