//! Each release is read under its own edition, whatever the vocabulary has moved on to.

use crate::harness::{Registry, Run};

const SHEET: &str = "term,label,skos:notation,dcterms:dateAccepted,broader_id\ngear,Gear,01,2019-08-07,\noar,Oar,02,2019-08-07,gear\n";
const IN_EDITION_1: &str =
    ":oar skos:notation '02'@en ; dct:dateAccepted '2019-08-07'@en ; skos:broader 'gear'@id .";

fn add(registry: &Registry, date: &str, sheet: &str) -> Run {
    registry.write(&format!("v/{date}.csv"), sheet);
    registry.run(&["publish", "v", "--lock"])
}

#[test]
fn a_vocabulary_keeps_its_edition_and_moving_up_mints_nothing() {
    let registry = Registry::temp().settings("edition = 1");
    add(&registry, "2020-01-01", SHEET).says("edition 2 would give").ok();
    registry.export("plain").has(IN_EDITION_1);

    let registry = registry.settings("");
    let longer = format!("{SHEET}sail,Sail,03,,\n");
    add(&registry, "2020-02-01", &longer).says("read under edition 1").ok();
    registry.export("plain").has(":sail skos:notation '03'@en .");

    let registry = registry.settings("edition = 2");
    add(&registry, "2020-03-01", &longer)
        .says("Nothing new")
        .says("stay so until they are edited")
        .ok();
    let edited = longer.replace("Sail,03,,", "Sail,04,2020-03-30,gear");
    add(&registry, "2020-04-01", &edited).says("1 term version minted").ok();
    (registry.export("plain").has(IN_EDITION_1))
        .has(":sail skos:notation '04' ; dct:dateAccepted '2020-03-30'^^xsd:date ; skos:broader :gear .")
        .lacks(":sail skos:notation '03'@en .");
    registry.assert_rebuilds("v");

    let registry = registry.settings("edition = 1");
    registry
        .fails(1, |r| add(r, "2020-05-01", &edited.replace("Oar", "Sweep")))
        .says("cannot go back to edition 1");
    registry.settings("edition = 3").fails(2, |r| r.run(&["publish", "v"])).says("no edition 3");
}

#[test]
fn a_new_vocabulary_is_of_edition_2() {
    let registry = Registry::temp();
    add(&registry, "2020-01-01", SHEET).ok();
    registry.export("plain").has(":oar skos:notation '02' ; skos:broader :gear .");
    assert!(
        std::fs::read_to_string(registry.path("v/verbarium.lock")).unwrap().contains("edition = 2")
    );
}

#[test]
fn a_file_that_changed_nothing_still_repeats_under_the_settings_that_it_had() {
    let registry = Registry::temp();
    add(&registry, "2020-01-01", "term,skos:altLabel,skos:altLabel\noar,sweep,scull\n").ok();
    let registry = registry.settings("columns = { 'skos:altLabel' = { separator = '|' } }");
    add(&registry, "2020-02-01", "term,skos:altLabel\noar,sweep|scull\n").says("Nothing new").ok();
    add(&registry, "2020-03-01", "term,skos:altLabel\noar,sweep|paddle\n").ok();
    registry.settings("").assert_rebuilds("v");
}

/// The sample was locked by a build that misread each of its files.
#[test]
fn a_release_that_was_misread_rebuilds_as_it_was_and_a_new_one_is_corrected() {
    let registry = Registry::temp();
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/1-misread");
    registry.copy_sample("1-misread/v", "v");
    registry.run(&["publish", "v"]).says("Rebuilt the locked releases").ok();
    let history = registry.run(&["export", "v", "--view", "history", "--format", "nt"]).ok();
    assert_eq!(history, std::fs::read_to_string(format!("{sample}/history.nt")).unwrap());
    registry.assert_rebuilds("v");

    registry.fails(2, |r| add(r, "2021-01-01", "term,label\noar,Err:502\n")).says("shows an error");
}
