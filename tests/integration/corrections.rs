//! A new release is read by the newest readers, and a published one by those that first read it.

use crate::harness::{Registry, Run};

const VOCABULARIES: [&str; 5] = ["buoys", "flags", "ropes", "sails", "tack"];
const CORRECTED: &str = "a corrected reading changes";

/// Makes an empty registry with a copy of the sample folder beside it.
fn with_folder() -> Registry {
    let registry = Registry::temp();
    for name in VOCABULARIES {
        registry.copy_sample(&format!("3-misread/{name}"), &format!("folder/{name}"));
    }
    registry
}

fn stored() -> Registry {
    let registry = with_folder();
    registry.unpack_sample("3-misread.db.gz");
    registry
}

fn histories(registry: &Registry) -> Vec<String> {
    let history = |name| registry.run(&["export", name, "--view", "history"]).ok();
    VOCABULARIES.map(history).into()
}

fn locks(registry: &Registry) -> Vec<String> {
    VOCABULARIES.map(|name| registry.read(&format!("folder/{name}/verbarium.lock"))).into()
}

/// Publishes the sample's first file of RDF/XML again, with one edit and a later date.
fn publish_again(registry: &Registry, date: &str, edit: [&str; 2]) -> Run {
    let file = registry.read("folder/tack/2020-01-06.rdf").replace(edit[0], edit[1]);
    registry.write(&format!("folder/tack/{date}.rdf"), file);
    registry.run(&["publish", "folder/tack", "--lock"])
}

#[test]
fn a_folder_that_was_misread_rebuilds_from_its_locks_to_the_same_history() {
    let rebuilt = with_folder();
    let before = locks(&rebuilt);
    let run = rebuilt.run(&["publish", "folder", "--lock"]);
    run.says("Rebuilt the locked releases. Nothing is new.").never_says(CORRECTED).ok();
    assert_eq!(locks(&rebuilt), before);
    assert_eq!(histories(&rebuilt), histories(&stored()));

    let mut versions = rebuilt.select("SELECT ?version { ?version dcterms:isVersionOf [] }", &[]);
    versions.sort();
    assert_eq!(versions, Vec::from_iter(include_str!("../formats/3-misread.versions.txt").lines()));
}

#[test]
fn so_does_one_whose_declarations_and_attributes_were_misread() {
    let registry = Registry::temp();
    registry.copy_sample("3-misread-dtd", "folder");
    registry.run(&["publish", "folder"]).says("Nothing is new.").ok();
    let history = registry.run(&["export", "v", "--view", "history", "--format", "nt"]).ok();
    assert_eq!(history, include_str!("../formats/3-misread-dtd.history.nt"));
}

#[test]
fn files_that_were_misread_are_no_change_to_their_registry_however_they_come() {
    let registry = stored();
    registry.run(&["check"]).ok();
    let before = histories(&registry);
    registry.run(&["publish", "folder", "--lock"]).says("Nothing new").ok();
    for name in VOCABULARIES {
        std::fs::remove_file(registry.path(&format!("folder/{name}/verbarium.lock"))).unwrap();
    }
    registry.run(&["publish", "folder"]).says("Nothing new").ok();

    // Away from its settings, only a file's content says which vocabulary it is for.
    for name in ["2020-01-06.rdf", "2021-01-04.rdf"] {
        registry.write(name, registry.read(&format!("folder/tack/{name}")));
        registry.run(&["publish", name]).says("already published").ok();
    }
    registry.run(&["import", "folder/buoys/history.rdf"]).says("Nothing new").ok();
    registry.run(&["import", "folder/buoys/history.rdf", "--all"]).says("Nothing new").ok();

    let file = registry.read("2021-01-04.rdf");
    let site = registry.site();
    let path = "/vocabularies/tack/releases?date=2021-01-04";
    let authorization = format!("Bearer {}", site.token);
    let headers = [("Authorization", &*authorization), ("Content-Type", "application/rdf+xml")];
    let answer = site.server.send("POST", path, &headers, &file).status(200);
    assert!(answer.body.contains("already-published"), "{}", answer.body);
    assert_eq!(histories(&site.registry), before);
}

#[test]
fn the_next_release_mints_the_corrected_terms_and_names_the_cause() {
    let registry = stored();
    let run = publish_again(&registry, "2022-01-03", ["Lines an eye", "Lines a spliced eye"]);
    let iris = ["Block", "Cleat", "Shackle", "Winch"]
        .map(|name| format!("<https://example.org/tack/{name}>"));
    run.says("changed: Block, Cleat, Shackle, Thimble, Winch")
        .says(&format!("{CORRECTED} 4 subjects: {};", iris.join(", ")))
        .ok();
    registry.run(&["export", "tack"]).says("A pulley of polished bronze.").ok();
    registry.run(&["export", "tack", "--at", "2021"]).says("A pulley of painted iron.").ok();
    assert_eq!(registry.read("folder/tack/verbarium.lock").matches("readers = 2").count(), 1);

    let run = publish_again(&registry, "2023-01-02", ["Holds a line", "Holds a rope"]);
    run.says("changed: Cleat, Thimble").never_says(CORRECTED).ok();

    let before = histories(&registry);
    registry.run(&["publish", "folder"]).says("Nothing new").ok();
    std::fs::remove_file(registry.path("verbarium.db")).unwrap();
    registry.run(&["publish", "folder"]).says("Nothing is new").ok();
    assert_eq!(histories(&registry), before);
}

#[test]
fn the_cause_is_named_though_another_release_came_in_between() {
    let registry = stored();
    registry.write("cam.csv", "term,rdfs:label,rdfs:comment\nCam,cam,Grips a line.\n");
    let merge = ["publish", "cam.csv", "--vocabulary", "tack", "--merge", "--date", "2021-06-07"];
    registry.run(&merge).never_says(CORRECTED).ok();
    let publish = |file| registry.run(&["publish", file, "--merge", "--date", "2022-01-03"]);
    publish("folder/tack/2020-01-06.rdf").says(&format!("{CORRECTED} 4 subjects")).ok();
}

#[test]
fn a_new_release_is_refused_for_what_only_former_readers_took() {
    let registry = stored();
    registry.write("folder/tack/2022-01-03.rdf", registry.read("folder/tack/2021-01-04.rdf"));
    registry
        .fails(2, |registry| registry.run(&["publish", "folder/tack"]))
        .says("2022-01-03.rdf, line 31: the text of <skos:note> holds markup");

    let history = registry.read("folder/buoys/history.rdf");
    let typed = "rdf:datatype=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral\"";
    let empty = Registry::temp();
    empty.write(
        "history.rdf",
        history.replace("rdf:parseType=\"Literal\"", typed).replace(">Tall</i> and thin.", "/>"),
    );
    empty.fails(2, |registry| registry.run(&["import", "history.rdf"])).says("holds markup");
}

#[test]
fn a_lock_of_readers_that_are_not_known_yet_is_refused() {
    let registry = Registry::temp();
    registry.publish("2020-01-01", ":a rdfs:label 'A' .", &["--lock"]).ok();
    let lock = registry.read("v/verbarium.lock");
    registry.write("v/verbarium.lock", lock.replace("readers = 2", "readers = 9"));
    registry.fails(2, |registry| registry.run(&["publish", "v"])).says("need a newer Verbarium");
}
