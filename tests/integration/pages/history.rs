//! How a term's changes read.

use super::{between, html, served, words};
use crate::harness::Registry;

fn three_versions() -> Registry {
    let release = |comment: &str, parent: &str| {
        format!(
            ":a rdfs:comment '{comment}' ; skos:broader :{parent} . :p1 rdfs:label 'bird' . :p2 rdfs:label 'wader' ."
        )
    };
    Registry::temp()
        .release("2020-01-01", &release(r#"A "tall" bird that wades\nin shallow water."#, "p1"))
        .release("2021-01-01", &release(r#"A "tall" bird that stands\nin shallow water."#, "p2"))
        .release(
            "2022-01-01",
            &release("Any member of a family that hunts fish in the water.", "p2"),
        )
}

#[test]
fn a_small_edit_is_marked_by_the_word_and_a_rewrite_is_shown_whole() {
    let page = html(&three_versions().serve(&[]), "/terms/a");
    assert!(
        page.contains(
            "A &#34;tall&#34; bird that <del>wades</del><ins>stands</ins>\nin shallow water."
        ),
        "{page}"
    );
    assert!(page.contains("<del>bird</del> <ins>wader</ins>"));
    assert_eq!(
        words(between(&page, "<dl class=\"rewritten\">", "</dl>")),
        "Before A &#34;tall&#34; bird that stands in shallow water. After Any member of a family that hunts fish in the water."
    );
}

#[test]
fn a_change_that_words_would_hide_is_shown_exactly() {
    let registry = Registry::temp()
        .release("2020-01-01", ":a ex:size '1' .")
        .release("2021-01-01", ":a ex:size 1 .");
    assert!(html(&registry.serve(&[]), "/terms/a").contains("<del>&#34;1&#34;</del> <ins>1</ins>"));
}

#[test]
fn any_two_versions_can_be_compared() {
    let registry = three_versions();
    let server = registry.serve(&[]);
    let differences = |page: &str| words(between(page, "<div class=\"differences\">", "</main>"));
    let whole = differences(&html(&server, "/terms/a/changes?from=2020-01-01&to=2022-01-01"));
    assert!(
        whole.contains("wades") && whole.contains("hunts") && !whole.contains("stands"),
        "{whole}"
    );
    assert_eq!(differences(&html(&server, "/terms/a/changes?from=2022&to=2020")), whole);
    assert_eq!(
        differences(&html(&server, "/terms/p1/changes")),
        "The term said the same on both days."
    );
    registry.run(&["site", "out", "--base-url", "http://example.org"]).ok();
    let path = "vocabularies/v/compare/a/2020-01-01-2022-01-01/";
    assert!(registry.read("out/v/a/index.html").contains(path));
    assert_eq!(differences(&registry.read(&format!("out/{path}index.html"))), whole);
}

#[test]
fn the_lineage_reaches_back_and_forward() {
    let (_registry, server) = served(
        ":a owl:deprecated true ; dct:isReplacedBy :b . :b owl:deprecated true ; dct:isReplacedBy :c, :d .
         :c rdfs:label 'C' . :d rdfs:label 'D' . :e rdfs:label 'E' .",
    );
    let diagram =
        between(&html(&server, "/terms/b"), "<figure class=\"lineage\">", "</figure>").to_owned();
    assert_eq!((diagram.matches("<rect").count(), diagram.matches("<path").count()), (4, 3));
    assert!(words(&diagram).contains("v:a deprecated") && words(&diagram).contains("D in use"));
    assert!(!html(&server, "/terms/e").contains("lineage"));
}

#[test]
fn a_long_text_is_compared_by_its_words_and_cut_down_to_the_change() {
    let filler = "and so on ".repeat(20);
    let release = |text: &str| format!(":a rdfs:comment 'It starts {filler}with {text}.' .");
    let registry = Registry::temp()
        .settings("text-format = 'markdown'")
        .release("2020-01-01", &release("<b>a bird</b>"))
        .release("2021-01-01", &release("**a bird**"))
        .release("2022-01-01", &release("**a heron**"));
    let page = html(&registry.serve(&[]), "/terms/a");
    assert!(
        page.contains(">… so on and so on and so on with a <del>bird</del><ins>heron</ins>.<"),
        "{page}"
    );
    assert!(page.contains("Only its markup, its spacing or a link changed."));
}

#[test]
fn a_unit_a_link_or_a_detail_that_changes_with_the_words_is_shown_too() {
    let release = |n: u8, unit: &str, who: &str| {
        format!(
            ":a ex:weight '{n}'^^:{unit} ; skos:note [ rdf:value 'Note {n}' ; dct:creator '{who}' ] ; rdfs:comment 'See [the guide](https://example.com/{unit}), part {n}.' ."
        )
    };
    let registry = Registry::temp()
        .settings("text-format = 'markdown'")
        .release("2020-01-01", &release(5, "kg", "Ann"))
        .release("2021-01-01", &release(6, "lb", "Bob"));
    let page = html(&registry.serve(&[]), "/terms/a/changes");
    let removed =
        String::from_iter(page.split("<del>").skip(1).map(|rest| between(rest, "", "</del>")));
    assert_eq!(
        (removed.matches("kg").count(), removed.matches("Ann").count()),
        (2, 1),
        "{removed}"
    );
}
