//! The choice of language, and the order of terms.

use super::{between, html, served, words};

#[test]
fn a_language_is_matched_by_its_script_and_then_its_region() {
    let (_registry, server) = served(
        ":a rdfs:label 'heron'@en, '苍鹭'@zh-Hans, '蒼鷺'@zh-Hant, 'čaplja'@sr-Latn, 'чапља'@sr,
         'garça'@pt, 'garça-real'@pt-BR, 'DNA بلشون'@ar .",
    );
    for (language, label) in [
        ("zh-TW", "蒼鷺"),
        ("zh-HK", "蒼鷺"),
        ("zh", "苍鹭"),
        ("zh-CN", "苍鹭"),
        ("sr-RS", "чапља"),
        ("sr-Latn-RS", "čaplja"),
        ("pt-AO", "garça"),
        ("pt-br", "garça-real"),
        ("fi", "heron"),
    ] {
        let page = html(&server, &format!("/terms/a?lang={language}"));
        assert_eq!(words(between(&page, "<h1>", "</h1>")), label, "{language}");
    }
    assert!(between(&html(&server, "/terms/a?lang=ar"), "<h1>", "</h1>").contains("dir=\"rtl\""));
}

#[test]
fn terms_are_in_the_order_of_the_readers_alphabet() {
    let (_registry, server) = served(
        ":a rdfs:label 'Zebra'@sv, 'Zebra'@de . :b rdfs:label 'Älg'@sv, 'Ähre'@de .
         :c rdfs:label 'bi 10'@sv, 'biene 10'@de . :d rdfs:label 'bi 9'@sv, 'biene 9'@de .",
    );
    let order = |query: &str| words(between(&html(&server, query), "<tbody>", "</tbody>"));
    assert_eq!(order("?lang=sv"), "bi 9 d bi 10 c Zebra a Älg b");
    assert_eq!(order("?lang=de"), "Ähre b biene 9 d biene 10 c Zebra a");
}

#[test]
fn notations_are_shown_and_give_the_order() {
    let (_registry, server) = served(
        ":n1 skos:notation 'P1' ; rdfs:label 'Water' . :n2 skos:notation 'P2' ; rdfs:label 'Land' .
         :n10 skos:notation 'P10'^^:code ; rdfs:label 'Air' .
         :n11 skos:notation 'P1.07' ; rdfs:label 'Lakes' ; skos:broader :n1 .",
    );
    let expected = "P1 Water n1 P1.07 Lakes n11 P2 Land n2 P10 Air n10";
    assert_eq!(words(between(&html(&server, ""), "<tbody>", "</tbody>")), expected);
    let tree = html(&server, "?show=hierarchy");
    assert_eq!(words(between(&tree, "<ul class=\"tree\">", "<h2>")), expected);
}

#[test]
fn the_switcher_keeps_the_page_and_the_choice_lasts() {
    let (registry, server) = served(
        ":a rdfs:label 'lake'@en, 'See'@de ; skos:broader :b . :b rdfs:label 'water'@en, 'Wasser'@de .",
    );
    let page = html(&server, "/terms/a?lang=de&at=2020-06-01");
    let switcher = between(&page, "<details class=\"switcher\">", "</details>");
    assert_eq!(words(switcher), "Deutsch Deutsch English español français");
    assert!(switcher.contains("href=\"?at=2020-06-01&#38;lang=en\""), "{switcher}");
    assert!(page.contains("/terms/b?at=2020-06-01&#38;lang=de"));
    assert!(page.contains("/versions/2020-01-01?at=2020-06-01&#38;lang=de"));
    for path in
        ["/", "/search", "/sparql", "/vocabularies/v/releases", "/queries/term-definitions?lang=de"]
    {
        server.get(path, "text/html").status(200).says("hreflang=\"de\"");
    }

    registry.run(&["site", "out", "--base-url", "http://example.org"]).ok();
    assert!(registry.read("out/v/a/index.html").contains("href=\"../../v/a/index.de.html\""));
    let german = registry.read("out/v/a/index.de.html");
    assert_eq!(words(between(&german, "<h1>", "</h1>")), "See");
    assert!(
        german.contains("href=\"../../v/b/index.de.html\"")
            && german.contains("href=\"../../v/a.ttl\"")
    );
}
