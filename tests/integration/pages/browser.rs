//! The pages in a real browser.

use crate::harness::Registry;

/// Its image is on a port of this machine that serves nothing.
const HOSTILE: &str = r#"<img src="http://127.0.0.1:9/i" onerror="alert(1)"><script>alert(2)</script>"><a href="javascript:alert(3)">x</a> [y](javascript:alert(4)) ![z](http://127.0.0.1:9/z)"#;

fn release(more: &str) -> String {
    let kinds: String = (1..=120)
        .map(|n| format!(":c{n} rdfs:label 'kind {n}'@en, 'Art {n}'@de ; skos:broader :many . "))
        .collect();
    format!(
        ": a skos:ConceptScheme ; dct:title '{HOSTILE}' ; dct:description '{HOSTILE}' ; dct:publisher '{HOSTILE}' ; dct:license <javascript:alert(5)> .
         :top rdfs:label 'bird'@en, 'Vogel'@de . :many rdfs:label 'many'@en ; skos:broader :top .
         :left skos:notation 'K1' ; rdfs:label 'egret'@en, 'Silberreiher'@de ; skos:broader :top .
         :right skos:notation 'K2' ; rdfs:label 'heron'@en, 'Reiher'@de ; skos:broader :top .
         :low rdfs:label 'night bird'@en, 'Nachtvogel'@de ; skos:broader :left, :right ; rdfs:comment 'It hunts **after dark**.'@en .
         :bad a owl:Class ; rdfs:label '{HOSTILE}'@en, '{HOSTILE}'@ar ; skos:notation '{HOSTILE}' ; skos:altLabel '{HOSTILE}' ;
             rdfs:comment '{HOSTILE}{more}'^^rdf:HTML ; skos:example '{HOSTILE}' ; :worse '{HOSTILE}{more}'^^<javascript:alert(6)> ;
             <javascript:alert(7)> <javascript:alert(8)> ; dct:replaces :old .
         :worse rdfs:label '{HOSTILE}' ; rdfs:domain :bad ; skos:broader :bad ; rdfs:comment '{HOSTILE}' .
         :old rdfs:label '{HOSTILE}' ; owl:deprecated true . {kinds}"
    )
}

#[test]
#[ignore = "needs Chromium and the Python peers"]
fn a_reader_uses_the_tree_the_switcher_the_search_and_the_console() {
    let registry = Registry::temp()
        .settings("text-format = 'markdown'")
        .release("2020-01-01", &release(""))
        .release("2021-01-01", &release(" again"));
    registry
        .write("theme.toml", format!("title = '{HOSTILE}'\nfooter = '{HOSTILE}'\naccent = '#fd0'"));
    registry
        .run(&["site", "out", "--base-url", "http://example.org", "--theme", "theme.toml"])
        .ok();
    let server = registry.serve(&["--theme", "theme.toml"]);
    registry.peer("reading.py", &[&server.origin, "out"]);
}

#[test]
#[ignore = "needs Chromium and the Python peers"]
fn a_reader_keeps_their_language_and_uses_the_keyboard_also_from_right_to_left() {
    let release = |definition: &str| {
        format!(
            ":bird a owl:Class ; rdfs:label 'bird'@en, 'طائر'@ar, '鳥'@ja ; rdfs:comment '{definition}'@en, 'يطير.'@ar .
             :heron a owl:Class ; rdfs:subClassOf :bird ; rdfs:label 'heron bird'@en, 'بلشون'@ar, '鷺'@ja .
             :wing a rdf:Property ; attr:organizedInClass :bird ; rdfs:label 'wing'@en . :free a rdf:Property .
             :old rdfs:label 'bird'@en ; owl:deprecated true ; dct:isReplacedBy :bird ."
        )
    };
    let registry = Registry::temp()
        .release("2020-01-01", &release("It flies."))
        .release("2021-01-01", &release("It has wings."));
    registry.write("theme.toml", "messages = 'words'");
    registry.write("words/ar.ftl", include_str!("messages/ar.ftl"));
    registry
        .run(&["site", "out", "--base-url", "http://example.org", "--theme", "theme.toml"])
        .ok();
    let server = registry.serve(&["--theme", "theme.toml"]);
    registry.peer("languages.py", &[&server.origin, "out"]);
}
