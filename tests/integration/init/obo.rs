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
        ("ontology: egg", "[Term]\nid: EGG:hard_shell", "So 1 stanza would get no versions"),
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

#[test]
fn a_prefix_may_have_an_underscore_and_an_idspace_makes_terms_of_irregular_ids() {
    let registry = Registry::temp();
    let header = "format-version: 1.2\nidspace: CO_9 http://purl.obolibrary.org/obo/CO_9_\n";
    let terms = "[Term]\nid: CO_9:01\nname: a\nis_a: TO:5\n[Term]\nid: CO_9:02\nname: b\n[Term]\nid: CO_9:ear_size\nname: c\n";
    registry.write("crop.obo", format!("{header}{terms}"));
    let run = init(&registry, &["2020-01-01=crop.obo"]);
    run.says("obo/CO_9_\"").never_says("no versions").ok();
    registry.run(&["publish", "birds"]).says("added: 01, 02, ear_size").ok();
}
