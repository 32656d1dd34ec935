//! Starting from OBO files whose headers say little, or are out of date.

use super::{TO_DECIDE, init, published};
use crate::harness::{Registry, Run};

const TERMS: &str =
    "[Term]\nid: EGG:1\nname: egg\ndef: \"An egg.\" []\n[Term]\nid: EGG:C2\nname: yolk\n";

fn started(header: &str, more: &str) -> (Registry, Run) {
    let registry = Registry::temp();
    let text = format!("format-version: 1.2\ndate: 05:10:2020 14:38\n{header}\n{TERMS}{more}");
    registry.write("eggs.obo", text);
    let run = init(&registry, &["eggs.obo"]);
    (registry, run)
}

#[test]
fn a_file_with_no_ontology_line_has_its_id_space_and_its_date() {
    let (registry, run) = started("", "");
    run.says("namespace = \"http://purl.obolibrary.org/obo/EGG_\"").never_says(TO_DECIDE).ok();
    assert_eq!(published(&registry), ["2020-10-05"]);
    registry.run(&["query", "term-definitions", "--param", "term=EGG:1"]).says("An egg.").ok();
}

#[test]
fn other_prefixes_a_stale_date_and_a_file_name_for_the_ontology_are_remarked_on() {
    for (header, more, words) in [
        ("ontology: egg", "[Term]\nid: NEST:1\nname: nest", "get no versions: NEST (1)"),
        ("ontology: egg", "creation_date: 2024-03-04T10:00:00Z", "2024-03-04=eggs.obo"),
        ("ontology: egg.obo", "", "--iri http://purl.obolibrary.org/obo/egg.owl"),
    ] {
        let (_, run) = started(header, more);
        run.says(words).ok();
    }
}

#[test]
fn the_form_takes_an_obo_id_as_a_link() {
    let (registry, _) = started("ontology: egg", "is_a: EGG:1");
    published(&registry);
    let site = registry.site();
    let form = site.server.sign_in(&site.token).open("/publish/birds/terms/C2").form("Save");
    form.change("egg (1)", "CELL:0000007")
        .set("reason", "Why")
        .send()
        .status(200)
        .says("CELL_0000007");
}
