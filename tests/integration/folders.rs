//! A vocabulary's folder, its settings, and folders of them.

use crate::harness::{Registry, turtle};

fn folder(files: &[(&str, &str)]) -> Registry {
    let registry = Registry::temp();
    for (name, statements) in files {
        registry.write(&format!("v/{name}"), turtle(statements));
    }
    registry
}

#[test]
fn the_example_is_clean_and_gives_the_same_bytes_every_time() {
    let once = Registry::temp();
    let stepwise = Registry::temp();
    let vocab = concat!(env!("CARGO_MANIFEST_DIR"), "/vocab");
    once.run(&["publish", vocab]).ok();
    let checked = once.run(&["check"]).says("herb: 0 errors, 0 warnings in 25 terms");
    checked.says("loans: 0 errors, 0 warnings").says("curation: 0 errors, 0 warnings").ok();
    once.fails(0, |r| r.run(&["publish", vocab])).says("Nothing new");

    // Another vocabulary first and one release at a time, so that no id is the same.
    let stepwise = stepwise.release("2020-01-01", ":z rdfs:label 'Loan'@en ; a owl:Restriction .");
    for row in once.run(&["list", "herb"]).rows() {
        stepwise.run(&["publish", &format!("{vocab}/herb/{}.ttl", &row[..10])]).ok();
    }
    for format in ["ttl", "nt", "nq", "trig", "rdf", "jsonld"] {
        let export = ["export", "herb", "--view", "history", "--format", format];
        assert_eq!(once.run(&export).ok(), stepwise.run(&export).ok());
    }
    let changes = ["changes", "herb", "--from", "2000", "--format", "changeset"];
    assert_eq!(once.run(&changes).ok(), stepwise.run(&changes).ok());
}

#[test]
fn one_bad_release_stops_the_whole_command() {
    let registry = folder(&[("2020-01-01.ttl", ":a ex:p 1 ."), ("2020-02-01.ttl", ":b ex:p 1 .")]);
    registry.write("w/vocabulary.toml", "namespace = \"http://elsewhere.example/\"");
    registry.write("w/2020-01-01.ttl", turtle("ex:a ex:p 1 ."));
    registry.fails(1, |r| r.run(&["publish", "."])).says("v 2020-02-01: refused");
    registry.write("v/2020-02-01.ttl", "oops");
    registry.fails(2, |r| r.run(&["publish", "."])).says("2020-02-01.ttl, line 1");
    registry.write("v/2020-02-01.ttl", turtle(":a ex:p 2 ."));
    registry.run(&["publish", "."]).says("Published 3 releases").ok();
}

#[test]
fn two_folders_cannot_claim_the_same_terms() {
    let registry = folder(&[("2020-01-01.ttl", ":a ex:p 1 .")]);
    registry.write("w/vocabulary.toml", "namespace = \"http://example.org/\"");
    registry.write("w/2020-02-01.ttl", turtle(":a ex:p 1 ."));
    let run = registry.fails(1, |r| r.run(&["publish", ".", "--json"]));
    assert_eq!(run.findings("error"), ["iri-collision :a"]);
}

#[test]
fn a_near_miss_gets_a_message_and_is_never_shut_out() {
    let registry = folder(&[
        ("2020-01-01.ttl", ":a ex:p 1 ."),
        ("2024-1-5.ttl", ":a ex:p 2 ."),
        ("README.md", ""),
    ]);
    let out = registry.run(&["publish", "v"]).says("2024-1-5.ttl is passed over").ok();
    assert!(!out.contains("README"));
    registry.write("v/2024-06-01.ttl", turtle(":a ex:p 3 ."));
    registry.fails(2, |r| r.run(&["publish", "v"])).says("rename it 2024-01-05.ttl");
}

#[test]
fn a_folder_that_cannot_be_read_says_why() {
    for (files, words) in [
        (&[][..], "holds no release"),
        (&[("2020-01-01.ttl", ""), ("2020-01-01.nt", "")], "has the same date"),
    ] {
        folder(files).fails(2, |r| r.run(&["publish", "v"])).says(words);
    }
    let registry = Registry::temp();
    registry.write("bare/2020-01-01.ttl", "");
    registry.fails(2, |r| r.run(&["publish", "bare"])).says("vocabulary.toml");
    registry.fails(2, |r| r.run(&["publish", "absent"])).says("absent: there is no such file");
}

#[test]
fn a_wrong_setting_names_its_key() {
    for (toml, words) in [
        (
            "missing_terms = \"refuse\"",
            "line 2: setting `missing_terms`: there is none such; did you mean `missing-terms`?",
        ),
        ("missing-terms = \"ignore\"", "line 2: setting `missing-terms`: unknown variant `ignore`"),
        ("name = 3", "setting `name`: invalid type"),
        ("name = \"a b\"", "setting `name`: \"a b\" cannot name a vocabulary"),
        ("iri = \"list\"", "setting `iri`: \"list\" is not a full IRI"),
        (
            "term-version-iri = \"{namespace}{name}\"",
            "setting `term-version-iri`: it must hold {date}",
        ),
        ("list-version-iri = \"{namespace}{name}{date}\"", "setting `list-version-iri`: only"),
        ("deprecated-when = [\"a\", \"b\"]", "setting `deprecated-when`: write pairs"),
        ("deprecated-when = [[\"my:note\", \"b\"]]", "setting `deprecated-when`: \"my:note\""),
        ("language = \"en_GB\"", "setting `language`"),
        ("[releases.\"2020-1-1\"]", "setting `releases.\"2020-1-1\"`"),
        ("[releases.\"2020-01-01\"]\nauthor = \"x\"", "unknown field `author`"),
        ("language = en", "line 2, column 12"),
    ] {
        let registry = folder(&[("2020-01-01.ttl", ":a ex:p 1 .")]).settings(toml);
        registry.fails(2, |r| r.run(&["publish", "v"])).says("vocabulary.toml").says(words);
    }
    let registry = Registry::temp();
    registry.write("v/vocabulary.toml", "");
    registry.fails(2, |r| r.run(&["publish", "v"])).says("setting `namespace`: it is missing");
}

#[test]
fn a_releases_table_gives_its_notes_and_merges() {
    let registry = folder(&[("2020-01-01.ttl", ":a ex:p 1 ."), ("2020-02-01.ttl", ":b ex:p 1 .")])
        .settings("[releases.\"2020-02-01\"]\ncreator = \"Editors\"\nreason = \"Add b\"\nlabel = \"1.1\"\nmerge = true");
    registry.run(&["publish", "v"]).ok();
    registry.run(&["list", "v"]).says("1.1; Editors; Add b");
    registry.export("plain").is(":a ex:p 1 . :b ex:p 1 .");
}

#[test]
fn a_folder_that_cannot_be_read_is_never_passed_over_in_silence() {
    let registry = Registry::temp();
    let write = |folder: &str, settings: &str| {
        registry.write(&format!("all/{folder}/vocabulary.toml"), settings);
        let name = folder.rsplit('/').next().unwrap();
        let statement = format!("<urn:{name}:a> rdfs:label 'A' .");
        registry.write(&format!("all/{folder}/2020-01-01.ttl"), crate::harness::turtle(&statement));
    };
    write("one", "namespace = 'urn:one:'");
    registry.write("all/loose/2020-01-01.ttl", "");
    registry.write("all/loose/2020-01-01.csv", "");
    registry.run(&["publish", "all"]).says("loose is passed over").says("has the same date").ok();

    write("moved/old", "namespace = 'urn:old:'");
    write("moved/new", "namespace = 'urn:new:'\nsuceeds = 'old'");
    registry.fails(2, |r| r.run(&["publish", "all"])).says("moved/new/vocabulary.toml, line 2");
}
