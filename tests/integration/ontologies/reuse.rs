//! The rule `version-iri-reused`.

use super::{CORE, PARTS, modular, ontology, whole, write_modules};
use crate::harness::{Registry, Run, turtle};

const RULE: &str = "version-iri-reused";

fn first_release(settings: &str) -> Registry {
    Registry::temp().settings(settings).release("2020-01-01", &whole("1.0", "Old."))
}

/// Returns the version IRIs that the rule warns of, in a run with `--json`.
fn reused(run: &Run) -> Vec<String> {
    let warnings = run.findings("warning");
    let subjects = warnings.iter().filter_map(|warning| warning.strip_prefix(RULE));
    subjects.map(|subject| subject.trim().to_owned()).collect()
}

#[test]
fn a_version_iri_stays_on_its_first_release() {
    let registry = first_release("");
    registry
        .publish("2021-01-01", &whole("1.0", "New."), &[])
        .says(RULE)
        .says("<http://example.org/v/1.0> was already stated on 2020-01-01 with other content")
        .ok();
    ontology(&registry, "/v/1.0").is(&whole("1.0", "Old."));
    registry.serve(&[]).follow("/v/1.0", "/vocabularies/v/releases/2020-01-01", "text/html");
    registry.publish("2022-01-01", &whole("2.0", "New."), &[]).never_says(RULE).ok();
    // This release has what the version IRI gives, so it may state that again.
    registry.publish("2023-01-01", &whole("1.0", "Old."), &[]).never_says(RULE).ok();
}

#[test]
fn a_sheet_and_a_patch_inherit_the_version_iri() {
    let registry = first_release("");
    let patch = "A <http://example.org/v/Kite> <http://elsewhere.example/p> \"1\" .\n";
    registry.write("v/2021-01-01.rdfp", patch);
    assert_eq!(reused(&registry.run(&["publish", "v", "--json"])), [":1.0"]);
    registry.write("edit.csv", "term,label\nKite,flier\n");
    let merge = ["publish", "edit.csv", "--vocabulary", "v", "--merge", "--json"];
    assert_eq!(reused(&registry.run(&merge)), [":1.0"]);
}

#[test]
fn the_first_release_may_be_pending_in_the_same_command() {
    let registry = Registry::temp();
    for (date, version, comment) in [
        ("2020-01-01", "1.0", "Old."),
        ("2021-01-01", "2.0", "New."),
        ("2022-01-01", "1.0", "Old."),
        ("2023-01-01", "2.0", "Newer."),
    ] {
        registry.write(&format!("v/{date}.ttl"), turtle(&whole(version, comment)));
    }
    assert_eq!(reused(&registry.run(&["publish", "v", "--json"])), [":2.0"]);
}

#[test]
fn only_a_module_that_has_changed_needs_a_new_version_iri() {
    let registry = modular();
    write_modules(&registry, "2021-01-01", &[CORE, &PARTS.replace("parts-1", "parts-2")]);
    let changed = PARTS.replace("parts-1", "parts-2").replace("It holds.", "It pulls.");
    write_modules(&registry, "2022-01-01", &[CORE, &changed]);
    let run = registry.run(&["publish", "v", "--json"]);
    assert_eq!(reused(&run), ["http://elsewhere.example/parts-2.ttl"]);
    write_modules(&registry, "2023-01-01", &[&CORE.replace("flies", "soars"), &changed]);
    assert_eq!(reused(&registry.run(&["publish", "v", "--json"])), [":core-1"]);
}

#[test]
fn the_level_decides_and_a_rebuild_is_never_refused() {
    let second = whole("1.0", "New.");
    let off = first_release("[rules]\nversion-iri-reused = 'off'");
    off.publish("2021-01-01", &second, &[]).never_says(RULE).ok();
    let as_error = "[rules]\nversion-iri-reused = 'error'";
    assert_eq!(first_release(as_error).refusal("2021-01-01", &second), [format!("{RULE} :1.0")]);

    let registry = first_release("");
    registry.fails(1, |r| r.publish("2021-01-01", &second, &["--fail-on", "warning"])).says(RULE);
    registry.run(&["publish", "v", "--lock"]).says(RULE).ok();
    let registry = registry.settings(as_error);
    std::fs::remove_file(registry.path("verbarium.db")).unwrap();
    registry.run(&["publish", "v", "--fail-on", "warning"]).never_says(RULE).ok();
}

#[test]
fn successors_for_a_term_that_has_left_need_no_new_version_iri() {
    let registry = Registry::temp()
        .settings("missing-terms = 'deprecate'")
        .release("2020-01-01", &format!("{} :Old a owl:Class .", whole("1", "A")))
        .release("2021-01-01", &whole("2", "A"));
    registry.write("t.csv", "old,new\nOld,Kite\n");
    registry
        .publish("2022-01-01", &whole("2", "A"), &["--successors", "t.csv"])
        .says("Published 1 release")
        .never_says(RULE)
        .ok();
}

#[test]
fn a_version_iri_cannot_be_that_of_an_earlier_list_version() {
    let registry = Registry::temp().release("2020-01-01", &whole("1", "A"));
    registry
        .fails(1, |r| r.publish("2021-01-01", &whole("version\\/2020-01-01", "B"), &[]))
        .says("already names the list version of 2020-01-01");
}

#[test]
fn an_import_that_leads_outside_the_release_is_found() {
    let files = |imports: &str, version: u8| {
        [
            format!(": a owl:Ontology ; owl:imports {imports} . :Kite a owl:Class ."),
            format!(
                ":parts a owl:Ontology ; owl:versionIRI :parts{version} . :Line ex:p {version} ."
            ),
            ":Loose a owl:Class .".to_owned(),
        ]
    };
    let registry = Registry::temp();
    let publish = |date: &str, files: [String; 3]| {
        super::write_modules(&registry, date, &files.each_ref().map(String::as_str));
        registry.run(&["publish", "v"])
    };
    publish("2020-01-01", files(":parts1", 1)).says("is no module").says("2.ttl").ok();
    publish("2021-01-01", files(":parts1, :prats", 2))
        .says("warning stray-import (2)")
        .says("is a version of 2020-01-01")
        .ok();
    publish("2022-01-01", files(":parts3, ex:other", 3)).never_says("stray-import").ok();
}

#[test]
fn a_file_that_takes_up_dropped_terms_gets_a_note() {
    let registry = Registry::temp()
        .settings("missing-terms = 'deprecate'\nlist-document = 'plain'")
        .release("2020-01-01", &format!("{} :Old a owl:Class .", whole("1", "A")))
        .release("2021-01-01", &whole("2", "A"));
    let exported = format!("{} :Old a owl:Class ; owl:deprecated true .", whole("3", "B"));
    registry
        .publish("2022-01-01", &exported, &[])
        .says("1 deprecated term that the last file left out")
        .ok();
}
