//! A release in several files.

use crate::harness::{Registry, turtle};

#[test]
fn a_dated_subfolder_is_one_release_whose_blank_nodes_stay_apart() {
    let registry = Registry::temp();
    registry.write(
        "v/2020-01-01/root.ttl",
        turtle(": a owl:Ontology ; owl:imports ex:core . :a ex:p _:x . _:x ex:q 1 ."),
    );
    registry.write(
        "v/2020-01-01/parts/core.ttl",
        turtle("ex:core a owl:Ontology . :b ex:p _:x . _:x ex:q 2 ."),
    );
    registry.write("v/2020-01-01/catalog-v001.xml", "<catalog/>");
    registry.write("v/2020-01-01/LICENSE", "Free.");
    registry
        .run(&["publish", "v", "--lock"])
        .says("2 added")
        .says("catalog-v001.xml is passed over")
        .never_says("imports")
        .ok();
    registry.export("plain").is(": a owl:Ontology ; owl:imports ex:core . ex:core a owl:Ontology . :a ex:p [ ex:q 1 ] . :b ex:p [ ex:q 2 ] .");
    registry.assert_rebuilds("v");
    registry.run(&["publish", "v/2020-01-01"]).says("already published").ok();
}

#[test]
fn an_import_that_is_missing_is_the_first_note_when_terms_are() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 . :b ex:p 1 .");
    registry.write("v/draft.ttl", "");
    registry.write("v/2020-02-01.ttl", turtle(": owl:imports ex:core . :a ex:p 1 ."));
    let run = registry.fails(1, |r| r.run(&["publish", "v"])).says("draft.ttl is passed over");
    assert!(
        run.out.starts_with("Note: v/2020-02-01.ttl: it imports <http://elsewhere.example/core>"),
        "{}",
        run.out
    );
}

#[test]
fn a_fault_names_its_file_and_a_sheet_is_not_joined() {
    let registry = Registry::temp();
    registry.write("v/2020-01-01/a.ttl", turtle(":a ex:p 1 ."));
    registry.write("v/2020-01-01/b.csv", "term,label\nb,B\n");
    registry.fails(2, |r| r.run(&["publish", "v"])).says("b.csv: only RDF files can be joined");
    registry.write("v/2020-01-01/a.ttl", turtle("\n:a ex:p"));
    registry.fails(2, |r| r.run(&["publish", "v"])).says("a.ttl, line 2");
}

/// The sample was locked by a build that passed over every subfolder.
#[test]
fn a_subfolder_in_an_old_locks_past_is_still_passed_over() {
    let registry = Registry::temp();
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/1-folder/rigging");
    for entry in std::fs::read_dir(sample).unwrap().map(Result::unwrap) {
        registry.write(
            &format!("rigging/{}", entry.file_name().display()),
            std::fs::read(entry.path()).unwrap(),
        );
    }
    for folder in ["2020-01-01", "2020-05-04"] {
        registry.write(&format!("rigging/{folder}/x.ttl"), turtle(":a ex:p 1 ."));
    }
    registry
        .run(&["publish", "rigging"])
        .says("Rebuilt the locked")
        .says("2020-01-01 is passed over")
        .says("a file has the same date")
        .ok();
}

#[test]
fn one_module_in_two_syntaxes_counts_once() {
    let registry = Registry::temp();
    registry.write("v/2020-01-01/a.ttl", turtle(":a ex:p [] ."));
    registry
        .write("v/2020-01-01/a.nt", "<http://example.org/v/a> <http://elsewhere.example/p> _:x .");
    registry
        .run(&["publish", "v"])
        .says("a.ttl is passed over, because it says the same as a.nt")
        .ok();
    registry.export("plain").is(":a ex:p [] .");
}
