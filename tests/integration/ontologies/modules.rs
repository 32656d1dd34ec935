//! The registry remembers each statement's module through every kind of release.

use super::{CORE, PARTS, modular, ontology, write_modules};
use crate::harness::{Registry, days_from_today, turtle};

#[track_caller]
fn assert_modules(registry: &Registry, core: &str, parts: &str) {
    ontology(registry, "/v/core").is(core);
    ontology(registry, "/parts.owl").is(parts);
}

fn merge(registry: &Registry, file: &str, flags: &[&str]) {
    let command = ["publish", file, "--vocabulary", "v", "--merge"];
    registry.run(&[&command, flags].concat()).ok();
}

#[test]
fn a_later_release_may_move_a_term_and_end_a_module() {
    let registry = modular();
    let tail = ":Tail a owl:Class .";
    let extras = format!(":extras a owl:Ontology . {tail}");
    write_modules(&registry, "2021-01-01", &[CORE, PARTS, &extras]);
    write_modules(&registry, "2022-01-01", &[CORE, &format!("{PARTS}{tail}")]);
    registry.run(&["publish", "v", "--lock"]).says("module-removed").ok();
    registry.assert_rebuilds("v");
    assert_modules(&registry, CORE, &format!("{PARTS}{tail}"));
    ontology(&registry, "/v/extras").is(&extras);
}

#[test]
fn a_term_that_is_left_out_is_in_no_module_until_it_is_reinstated() {
    let registry = Registry::temp().settings("missing-terms = 'deprecate'");
    write_modules(&registry, "2020-01-01", &[CORE, &format!("{PARTS} :Tail a owl:Class .")]);
    write_modules(&registry, "2021-01-01", &[CORE, PARTS]);
    registry.run(&["publish", "v"]).ok();
    assert_modules(&registry, CORE, PARTS);
    registry
        .publish("2022-01-01", ":Tail a owl:Class ; rdfs:subClassOf :Line .", &["--merge"])
        .ok();
    assert_modules(
        &registry,
        CORE,
        &format!("{PARTS} :Tail a owl:Class ; rdfs:subClassOf :Line ."),
    );
}

#[test]
fn a_patch_adds_to_the_module_that_says_most_about_the_subject_or_its_parent() {
    let registry = modular();
    let patch = "A <http://example.org/v/Kite> <http://elsewhere.example/p> \"1\" .
        A <http://example.org/v/Cord> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://example.org/v/Line> .
        D <http://example.org/v/Kite> <http://www.w3.org/2000/01/rdf-schema#seeAlso> <http://example.org/v/Line> .\n";
    registry.write("v/2021-01-01.rdfp", patch);
    registry.run(&["publish", "v", "--lock"]).ok();
    registry.assert_rebuilds("v");
    let parts = PARTS.replace(":Kite rdfs:seeAlso :Line .", ":Cord rdfs:subClassOf :Line .");
    assert_modules(&registry, &format!("{CORE} :Kite ex:p '1' ."), &parts);
    ontology(&registry, "/parts-1.ttl").is(PARTS);
}

#[test]
fn a_sheet_and_a_merged_file_keep_the_modules() {
    let registry = modular();
    registry.write("edit.csv", "term,rdfs:label\nLine,string\n");
    merge(&registry, "edit.csv", &["--date", "2021-01-01"]);
    let box_kite =
        ":Box rdfs:subClassOf :Kite, [ owl:onProperty ex:p ; owl:someValuesFrom :Line ] .";
    registry.write("edit.ttl", turtle(box_kite));
    merge(&registry, "edit.ttl", &["--date", "2022-01-01"]);
    let relabelled = PARTS.replace("'line'", "'string'");
    assert_modules(&registry, &format!("{CORE}{box_kite}"), &relabelled);
}

#[test]
fn a_form_changes_a_term_in_its_module() {
    let site = modular().site();
    let browser = site.server.sign_in(&site.token);
    let form = browser.open("/publish/v/terms/Line?proposal=new").form("Save");
    let proposal = form.set("reason", "Because").change("It holds.", "It pulls.").send();
    proposal
        .never_says("version-iri-reused")
        .press("Publish now")
        .status(200)
        .press("Publish this release")
        .says("Release of");
    let core = CORE.replace("core-1", "core-2");
    assert_modules(&site.registry, &core, &PARTS.replace("It holds.", "It pulls."));
}

#[test]
fn an_amendment_keeps_the_modules_and_a_withdrawal_restores_the_last_ones() {
    let registry = modular();
    let extras = ":extras a owl:Ontology ; owl:versionIRI :extras-1 . :Tail rdfs:label 'tial' .";
    let today = days_from_today(0);
    write_modules(&registry, &today, &[CORE, PARTS, extras]);
    registry.run(&["publish", "v"]).ok();
    registry.write("fix.ttl", turtle(":Tail rdfs:label 'tail' ."));
    merge(&registry, "fix.ttl", &["--amend", "--yes"]);
    ontology(&registry, "/v/extras-1").is(&extras.replace("tial", "tail"));
    assert_modules(&registry, CORE, PARTS);

    registry.run(&["withdraw", "v", "--date", &today, "--yes"]).ok();
    let server = registry.serve(&[]);
    for path in ["/v/extras", "/v/extras-1"] {
        server.get(path, "text/turtle").status(404);
    }
    registry.write("edit.ttl", turtle(":Cord rdfs:subClassOf :Line ."));
    merge(&registry, "edit.ttl", &[]);
    assert_modules(&registry, CORE, &format!("{PARTS} :Cord rdfs:subClassOf :Line ."));
}

#[test]
fn each_module_keeps_its_own_copy_of_a_repeated_blank_node() {
    let restriction = ":Kite rdfs:subClassOf [ owl:onProperty ex:p ; owl:someValuesFrom :Line ] .";
    let core = format!("{CORE}{restriction}");
    let parts = format!("{PARTS}{restriction}");
    let registry = Registry::temp();
    write_modules(&registry, "2020-01-01", &[&core, &parts]);
    registry.run(&["publish", "v"]).ok();
    assert_modules(&registry, &core, &parts);

    registry.write("v/2021-01-01.rdfp", "A <http://example.org/v/Line> <urn:p> \"1\" .\n");
    // The files have changed places, and the second no longer has its copy.
    let last_parts = PARTS.replace("parts-1", "parts-2");
    write_modules(&registry, "2022-01-01", &[&last_parts, &core]);
    registry.run(&["publish", "v", "--lock"]).never_says("core-1").ok();
    registry.assert_rebuilds("v");
    ontology(&registry, "/parts.owl?at=2021").is(&format!("{parts} :Line <urn:p> '1' ."));
    assert_modules(&registry, &core, &last_parts);
}

#[test]
fn a_module_is_unchanged_when_another_drops_its_copy_of_a_blank_node() {
    let restriction = ":Kite rdfs:subClassOf [ owl:onProperty ex:p ; owl:someValuesFrom :Line ] .";
    let core = format!("{CORE}{restriction}");
    let parts = format!("{PARTS}{restriction}");
    let registry = Registry::temp();
    write_modules(&registry, "2020-01-01", &[&core, &parts]);
    write_modules(&registry, "2021-01-01", &[&core, &PARTS.replace("parts-1", "parts-2")]);
    registry.run(&["publish", "v"]).never_says("version-iri-reused").ok();
}

#[test]
fn a_lock_allows_renamed_files_and_refuses_statements_that_changed_modules() {
    let registry = modular();
    registry.run(&["publish", "v", "--lock"]).ok();
    write_modules(&registry, "2020-01-01", &[PARTS, CORE]);
    registry.assert_rebuilds("v");
    assert_modules(&registry, CORE, PARTS);

    let link = ":Kite rdfs:seeAlso :Line .";
    write_modules(&registry, "2020-01-01", &[&format!("{CORE}{link}"), &PARTS.replace(link, "")]);
    std::fs::remove_file(registry.path("verbarium.db")).unwrap();
    registry.run(&["publish", "v"]).says("its modules would now have other statements");
    registry.run(&["list", "v"]).refused(2);
}
