//! The static site's files.

use super::{CORE, PARTS, PLAIN, modular, whole};
use crate::harness::{Rdf, Registry};
use crate::site::assert_sound;

fn write_site(registry: &Registry) {
    registry.run(&["site", "site", "--base-url", "https://pages.example/repo/"]).ok();
    assert_sound(registry);
}

#[track_caller]
fn assert_files(registry: &Registry, path: &str, statements: &str) {
    assert!(registry.path(&format!("site/{path}/index.html")).is_file());
    for extension in ["ttl", "jsonld", "rdf"] {
        let text = registry.read(&format!("site/{path}.{extension}"));
        Rdf::parse_as(extension, &text).is(statements);
    }
}

#[test]
fn versions_and_a_plain_list_have_three_syntaxes() {
    let registry = Registry::temp()
        .settings(PLAIN)
        .release("2020-01-01", &whole("1.0", "Old."))
        .release("2021-01-01", &whole("1.0", "New."));
    write_site(&registry);
    assert_files(&registry, "v/1.0", &whole("1.0", "Old."));
    assert_files(&registry, "v", &whole("1.0", "New."));
    assert!(!registry.path("site/v/Kite.rdf").exists());
}

#[test]
fn modules_and_their_versions_have_files_and_the_list_keeps_its_own() {
    let registry = modular();
    write_site(&registry);
    assert_files(&registry, "v/core", CORE);
    assert_files(&registry, "v/core-1", CORE);
    assert_files(&registry, "parts.owl", PARTS);
    assert_files(&registry, "parts-1.ttl", PARTS);
    assert!(registry.read("site/v.ttl").contains("hasVersion"));
    assert!(!registry.path("site/v.rdf").exists());
}

#[test]
fn a_graph_that_rdf_xml_cannot_express_has_no_such_file_and_no_rule_for_one() {
    let registry = Registry::temp()
        .release("2020-01-01", &whole("1.0", "Old."))
        .release("2021-01-01", &(whole("2.0", "New.") + ":Kite ex:1 'odd' ."));
    write_site(&registry);
    assert!(registry.path("site/v/2.0.ttl").exists());
    assert!(!registry.path("site/v/2.0.rdf").exists());
    let rules = registry.read("site/w3id.htaccess");
    assert!(rules.contains(r"^/v/1\x2e0/?$"), "{rules}");
    assert!(!rules.contains("v/[0-9]") && !rules.contains("v/2"), "{rules}");
}
