//! Releases from a working file.

use super::{fails, release, with_source};
use crate::harness::{Rdf, Registry, Server, days_from_today, turtle, xlsx};

const KITE: &str = ":kite rdfs:label 'kite'@en ; rdfs:comment 'It flies.'@en .";
const LINE: &str = ":line rdfs:label 'line'@en ; rdfs:comment 'It holds.'@en .";

fn ontology_at(server: &Server, path: &str) -> Rdf {
    let redirect = server.get(path, "text/turtle").status(303);
    server.get(&redirect.header("location").replace(&server.origin, ""), "text/turtle").rdf()
}

#[test]
fn the_iris_of_an_ontology_give_no_term_that_its_file_has_left_out() {
    let settings = "source = '../v.ttl'\nmissing-terms = 'deprecate'\nlist-document = 'plain'";
    let registry = Registry::temp().settings(settings);
    let gone =
        ":gone rdfs:subClassOf [ ex:p 1 ] ; xl:prefLabel :text . :text xl:literalForm 'gone' .";
    let file = |version: u8, more: &str| {
        format!(": a owl:Ontology ; owl:versionIRI :{version} . {KITE} {more}")
    };
    let files = [
        file(1, gone),
        file(2, ""),
        file(3, LINE),
        file(4, &format!("{LINE} {gone} :gone owl:deprecated true .")),
    ];
    for (year, statements) in (2021..).zip(&files[..3]) {
        release(&registry, &format!("{year}-01-01"), statements, &[]).ok();
    }
    registry.write("more.ttl", turtle(":more ex:p 1 ."));
    registry
        .run(&["publish", "more.ttl", "--vocabulary", "v", "--merge", "--date", "2023-06-01"])
        .ok();
    ontology_at(&registry.serve(&[]), "/v/").is(&format!("{} :more ex:p 1 .", files[2]));
    registry.run(&["dump", "v"]).ok();
    let newest = format!("{} :more ex:p 1 .", files[3]);
    release(&registry, "2024-01-01", &newest, &[]).ok();

    registry.assert_rebuilds("v");
    let server = registry.serve(&[]);
    for (version, statements) in (1..).zip(files[..3].iter().chain([&newest])) {
        ontology_at(&server, &format!("/v/{version}")).is(statements);
    }
    registry.export_at("plain", "2022").has(":gone owl:deprecated true .");
    registry.assert_dump_rebuilds();
}

#[test]
fn a_module_whose_file_is_missing_gets_a_warning() {
    let registry = Registry::temp().settings("source = '../*.ttl'");
    for (name, statements) in [
        ("root", ": a owl:Ontology ."),
        ("a", &format!(":a a owl:Ontology . {KITE}")),
        ("b", ":b a owl:Ontology ."),
    ] {
        registry.write(&format!("{name}.ttl"), turtle(statements));
    }
    registry.run(&["release", "v", "--date", "2024-01-10"]).ok();
    registry.write("b-old.ttl", registry.read("b.ttl"));
    std::fs::remove_file(registry.path("root.ttl")).unwrap();
    fails(&registry, "v", 1, |r| r.run(&["release", "v", "--fail-on", "warning"]))
        .says("module-removed")
        .says("the list's IRI would stand for all")
        .says("b-old.ttl and b.ttl both have the header");
}

#[test]
fn the_first_release_is_written_whole_and_the_next_as_a_sorted_patch() {
    let registry = with_source();
    release(&registry, "2024-01-10", KITE, &[]).says("v/2024-01-10.ttl is written").ok();
    let notes = ["--label", "1.1", "--creator", "Ann", "--reason", "A tether"];
    release(&registry, "2024-02-10", &format!("{LINE} {KITE}"), &notes)
        .says("Published 1 release.")
        .ok();

    let files = registry.files_in("v");
    let names = ["2024-01-10.ttl", "2024-02-10.rdfp", "verbarium.lock", "vocabulary.toml"];
    assert_eq!(Vec::from_iter(files.keys()), names);
    assert_eq!(
        registry.read("v/2024-02-10.rdfp"),
        "TX .\n\
         A <http://example.org/v/line> <http://www.w3.org/2000/01/rdf-schema#comment> \"It holds.\"@en .\n\
         A <http://example.org/v/line> <http://www.w3.org/2000/01/rdf-schema#label> \"line\"@en .\n\
         TC .\n"
    );
    registry.export("plain").is(&format!("{KITE} {LINE}"));

    // Publishing never reads the source.
    registry.write("v.ttl", "broken");
    registry.assert_rebuilds("v");
    registry.run(&["list", "v"]).says("1.1").says("Ann").says("A tether").ok();
}

#[test]
fn blank_nodes_texts_of_several_lines_and_left_out_terms_survive_the_patch() {
    let registry = Registry::temp().settings("source = '../v.ttl'\nmissing-terms = 'deprecate'");
    let odd = r#":odd ex:p [ ex:q (1 2) ], [ ex:q (1 2) ] ; rdfs:comment "a\r\nb\t\"c\" \u0001" ."#;
    release(&registry, "2024-01-10", &format!("{KITE} {LINE} {odd}"), &[]).ok();
    let changed = odd.replace("(1 2) ] ;", "(1 03) ] ;");
    release(&registry, "2024-02-10", &format!("{KITE} {changed}"), &[])
        .says("left out, kept: line")
        .ok();
    // A checkout on Windows may change the ends of lines.
    for name in ["v/2024-01-10.ttl", "v/2024-02-10.rdfp", "v/verbarium.lock"] {
        registry.write(name, registry.read(name).replace('\n', "\r\n"));
    }
    registry.assert_rebuilds("v");
    release(&registry, "2024-03-10", &format!("{KITE} {odd}"), &[]).never_says("left out").ok();
    registry.export("plain").is(&format!("{KITE} {odd} {LINE} :line owl:deprecated true ."));
    registry.assert_rebuilds("v");
}

#[test]
fn a_workbook_is_written_as_a_patch_too() {
    let registry = Registry::temp().settings("source = 'terms.xlsx'");
    registry.write("v/terms.xlsx", xlsx("term,label\nkite,Kite"));
    registry.run(&["release", "v", "--date", "2024-01-10"]).never_says("passed over").ok();
    registry.write("v/terms.xlsx", xlsx("term,label\nkite,Toy kite"));
    registry.run(&["release", "v", "--date", "2024-02-10"]).says("changed: kite").ok();
    assert!(registry.read("v/2024-02-10.rdfp").contains("\"Toy kite\"@en ."));
    std::fs::remove_file(registry.path("v/terms.xlsx")).unwrap();
    registry.assert_rebuilds("v");
}

#[cfg(feature = "owl")]
#[test]
fn an_obo_file_is_written_as_a_patch_too() {
    let registry = Registry::temp();
    let settings = "namespace = 'http://purl.obolibrary.org/obo/TST_'\nsource = '../tst.obo'";
    registry.write("v/vocabulary.toml", settings);
    for (date, name) in [("2024-01-10", "kite"), ("2024-02-10", "toy kite")] {
        let stanza =
            format!("[Term]\nid: TST:0000001\nname: {name}\ndef: \"It flies.\" [A:{date}]");
        registry.write("tst.obo", format!("format-version: 1.4\nontology: tst\n\n{stanza}\n"));
        registry.run(&["release", "v", "--date", date]).ok();
    }
    assert!(registry.read("v/2024-02-10.rdfp").contains("\"toy kite\""));
    registry.assert_rebuilds("v");
}

#[test]
fn modules_are_remembered_through_patches() {
    let registry = Registry::temp().settings("source = ['../modules/*.ttl', '../extra.ttl']");
    let shared = ":kite a owl:Class ; rdfs:subClassOf [ ex:p 1 ] .";
    let module = |name: &str, statements: &str| {
        let text = turtle(&format!(":{name} a owl:Ontology . {statements}"));
        registry.write(&format!("modules/{name}.ttl"), text);
    };
    let release = |date| registry.run(&["release", "v", "--date", date]).ok();
    module("air", &format!("{KITE} {shared}"));
    module("ground", &format!("{LINE} {shared}"));
    registry.write("extra.ttl", turtle(":loose rdfs:label 'loose' ."));
    release("2024-01-10");

    // One statement moves to another module, one leaves a module but stays in the release, and one
    // moves out of the modules.
    module("air", &format!("{LINE} {shared} :tail rdfs:label 'tail' ."));
    module("ground", ":loose rdfs:label 'loose' .");
    registry.write("extra.ttl", turtle(KITE));
    release("2024-02-10");
    assert!(registry.read("v/2024-02-10.rdfp").starts_with("H modules \"changes\" .\n"));
    assert!(registry.read("v/verbarium.lock").matches("\nmodules = ").count() == 2);
    registry.assert_rebuilds("v");

    let server = registry.serve(&[]);
    let follow = |name: &str| ontology_at(&server, &format!("/v/{name}"));
    follow("air").is(&format!(":air a owl:Ontology . {LINE} {shared} :tail rdfs:label 'tail' ."));
    follow("ground").is(":ground a owl:Ontology . :loose rdfs:label 'loose' .");
    registry.assert_dump_rebuilds();
}

#[test]
fn a_dry_run_needs_no_date_and_writes_nothing() {
    let registry = with_source();
    release(&registry, &days_from_today(1), KITE, &[]).ok();
    registry.write("v.ttl", turtle(&format!("{KITE} {LINE}")));
    fails(&registry, "v", 0, |r| r.run(&["release", "v", "--dry-run", "--markdown"]))
        .says("**Dry run: 1 release would be published.")
        .says("line");
}

#[test]
fn a_source_that_is_missing_unchanged_or_refused_is_named_and_changes_nothing() {
    let registry = Registry::temp();
    fails(&registry, "v", 2, |r| r.run(&["release", "v"])).says("its settings name no `source`");
    let registry = with_source();
    fails(&registry, "v", 2, |r| r.run(&["release", "v"]))
        .says("error: v.ttl: the setting `source` names this file");
    fails(&registry, "v", 2, |r| r.run(&["publish", "v"])).says("`verbarium release`");
    release(&registry, "2024-01-10", &format!("{KITE} {LINE}"), &[]).ok();

    for date in ["2024-01-10", "2024-02-10"] {
        fails(&registry, "v", 0, |r| release(r, date, &format!("{LINE} {KITE}"), &[]))
            .says("v.ttl says the same as the release of 2024-01-10");
    }
    let more = format!("{KITE} {LINE} :tail ex:p 1 .");
    fails(&registry, "v", 1, |r| release(r, "2024-01-10", &more, &[]))
        .says("make it on 2024-01-11 or later");
    fails(&registry, "v", 1, |r| release(r, "2024-02-10", &more, &["--fail-on", "warning"]))
        .says("missing-label");
    fails(&registry, "v", 1, |r| release(r, "2024-02-10", KITE, &[]))
        .says("term-removed")
        .says("--successors")
        .never_says("--deprecate-missing");
    fails(&registry, "v", 2, |r| release(r, "2024-02-10", ":kite ex:p", &[])).says("v.ttl, line 1");

    let registry = Registry::temp().settings("source = '*.ttl'").release("2024-01-10", KITE);
    fails(&registry, "v", 2, |r| r.run(&["release", "v"]))
        .says("apart from the vocabulary's own releases");
}

#[test]
fn the_flags_describe_only_the_release_from_the_source() {
    let registry = with_source();
    registry.write("v/2023-01-01.ttl", turtle(KITE));
    release(&registry, "2024-01-10", &format!("{KITE} {LINE}"), &["--creator", "Ann"])
        .says("Published 2 releases.")
        .ok();
    assert_eq!(registry.read("v/verbarium.lock").matches("Ann").count(), 1);
}

#[test]
fn a_group_in_the_same_folder_follows_and_is_locked() {
    let registry = Registry::temp();
    registry.write(
        "all/v/vocabulary.toml",
        "namespace = 'http://example.org/v/'\nsource = '../../v.ttl'",
    );
    registry.write("all/g/vocabulary.toml", "iri = 'http://example.org/g/'\nparts = ['v']");
    for (date, statements) in
        [("2024-01-10", KITE.to_owned()), ("2024-02-10", format!("{KITE} {LINE}"))]
    {
        registry.write("v.ttl", turtle(&statements));
        registry.run(&["release", "all", "--date", date]).ok();
    }
    assert!(registry.read("all/g/verbarium.lock").contains("2024-02-10"));
    registry.assert_same_when_rebuilt("all");
}

#[test]
fn a_working_file_that_undoes_the_last_release_gets_a_note() {
    let registry = with_source();
    release(&registry, "2024-01-10", ":a rdfs:label 'Apple' .", &[]).ok();
    release(&registry, "2024-02-10", ":a rdfs:label 'Apricot' .", &["--creator", "Bob"]).ok();
    release(&registry, "2024-03-10", ":a rdfs:label 'Plum' .", &["--dry-run"])
        .never_says("undoes")
        .ok();
    release(&registry, "2024-03-10", ":a rdfs:label 'Apple' . :b rdfs:label 'Pea' .", &[])
        .says("it undoes what the release of 2024-02-10 by Bob changed in v:a")
        .ok();
}

#[test]
fn a_vocabulary_that_has_moved_is_passed_over_and_a_copy_is_not_dumped_into() {
    let registry = Registry::temp();
    for (name, date, more) in [("old", "2024-01-10", ""), ("new", "2024-02-10", "succeeds = 'old'")]
    {
        let settings =
            format!("namespace = 'http://example.org/{name}/'\nsource = '../{name}.csv'\n{more}");
        registry.write(&format!("all/{name}/vocabulary.toml"), settings);
        registry.write(&format!("all/{name}.csv"), "term,label\na,Apple\n");
        registry.run(&["release", "all", "--date", date]).ok();
    }
    registry.run(&["release", "all", "--dry-run"]).never_says("history-rewritten");
    registry.run(&["dump", "all/copy"]).ok();
    fails(&registry, "all", 2, |r| r.run(&["dump", "all"]))
        .says("another folder also has the name");
}

#[test]
fn the_check_for_a_pull_request_notices_a_version_iri_that_was_not_raised() {
    let registry = with_source();
    let header = ": a owl:Ontology ; owl:versionIRI <http://example.org/v-1> .";
    release(&registry, "2024-01-10", &format!("{header} {KITE}"), &[]).ok();
    registry.write("v.ttl", turtle(&format!("{header} {KITE} {LINE}")));
    registry.run(&["release", "v", "--dry-run"]).says("version-iri-reused").ok();
}
