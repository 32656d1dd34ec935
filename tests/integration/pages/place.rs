//! A term in its hierarchy, and what points at it.

use super::{between, html, served, words};
use crate::harness::{Registry, Server, turtle};

fn paths(server: &Server, term: &str) -> Vec<String> {
    let page = html(server, &format!("/terms/{term}"));
    between(&page, "<nav class=\"paths\"", "</nav>")
        .split("<ol>")
        .skip(1)
        .map(|path| words(between(path, "", "</ol>")))
        .collect()
}

fn piece(server: &Server, query: &str) -> String {
    words(between(&html(server, &format!("/tree{query}")), "id=\"piece\">", "</ul>"))
}

fn section(page: &str, heading: &str) -> String {
    words(between(page, &format!("<h2>{heading}</h2>"), "<h2"))
}

#[test]
fn a_term_has_a_path_through_each_parent_and_a_cycle_ends() {
    let (_registry, server) = served(
        ":top skos:narrower :left . :left a skos:Concept . :right skos:broader :top . :low skos:broader :left, :right, ex:other .
         :x skos:broader :y . :y skos:broader :x . :z skos:broader :y .",
    );
    assert_eq!(paths(&server, "low"), ["top left low", "top right low"]);
    assert_eq!(paths(&server, "z"), ["x y z"]);
    assert_eq!(section(&html(&server, "/terms/top"), "Narrower terms"), "left right");
    assert_eq!(piece(&server, ""), "top x");
    assert_eq!(piece(&server, "?under=y"), "x z");
}

#[test]
fn very_many_paths_are_cut_short() {
    let level =
        |n| format!(":a{n} skos:broader :a{0}, :b{0} . :b{n} skos:broader :a{0}, :b{0} . ", n + 1);
    let (_registry, server) = served(&String::from_iter((0..60).map(level)));
    assert_eq!(paths(&server, "a0").len(), 12);
    assert!(html(&server, "/terms/a0").contains("Some of its other paths"));
}

#[test]
fn the_tree_comes_in_pages_and_for_any_day() {
    let children: String = (1..=250).map(|n| format!(":c{n} skos:broader :top . ")).collect();
    let registry = Registry::temp()
        .release("2020-01-01", ":top a skos:Concept . :c1 skos:broader :top .")
        .release("2021-01-01", &format!(":top a skos:Concept . {children}"));
    let server = registry.serve(&[]);
    let pieces = [1, 2, 3].map(|page| piece(&server, &format!("?under=top&page={page}")));
    assert_eq!(pieces.join(" "), Vec::from_iter((1..=250).map(|n| format!("c{n}"))).join(" "));
    assert!(section(&html(&server, "/terms/top"), "Narrower terms").ends_with("See all 250."));
    assert_eq!(piece(&server, "?under=top&at=2020-06-01"), "c1");
    assert!(html(&server, "/terms/c1?at=2020-06-01").contains("/tree?under=top&#38;at=2020-06-01"));
    server.get("/vocabularies/v/tree?under=top&page=4", "*/*").status(400).says("from 1 to 3");
    server.get("/vocabularies/v/tree?under=tip", "*/*").status(404).says("did you mean top");
}

#[test]
fn a_class_shows_its_properties_and_what_else_points_at_it() {
    let (_registry, server) = served(
        ":Thing a owl:Class . :Boat rdfs:subClassOf :Thing . :Port a owl:Class . :argo a :Boat .
         :name rdfs:domain :Thing ; rdfs:range xsd:string .
         :home <https://schema.org/domainIncludes> :Boat ; rdfs:range :Port ; rdfs:comment 'Where it lies.' .
         :depth rdfs:domain [ owl:unionOf (:Port :Boat) ] . :shelters rdfs:domain :Port ; rdfs:range :Boat .",
    );
    let page = html(&server, "/terms/Boat");
    assert_eq!(
        section(&page, "Properties"),
        "Property Values Definition v:depth v:home v:Port Where it lies. Inherited from v:Thing 1 property Property Values v:name xsd:string"
    );
    assert_eq!(
        section(&page, "Properties that take it as a value"),
        "Property Used on v:shelters v:Port"
    );
    assert_eq!(section(&page, "Instances"), "v:argo");
}

#[test]
fn a_concept_shows_its_collections_and_the_mappings_of_other_vocabularies() {
    let registry = Registry::temp().release("2020-01-01", ":a a skos:Concept . :b a skos:Concept . :set skos:member :a . :list skos:memberList (:b :a) .");
    registry.write("w/vocabulary.toml", "namespace = 'http://example.org/w/'");
    registry.write(
        "w/2021-01-01.ttl",
        turtle("<http://example.org/w/x> rdfs:label 'Ex' ; skos:closeMatch :a ."),
    );
    registry.run(&["publish", "w"]).ok();
    let server = registry.serve(&[]);
    let page = html(&server, "/terms/a");
    assert_eq!(section(&page, "In collections"), "v:list v:set");
    assert_eq!(section(&page, "Close match of"), "Ex in w");
    assert!(!html(&server, "/terms/a?at=2020-06-01").contains("Close match of"));
}

#[test]
fn a_long_list_is_paged_on_the_server_and_in_a_site() {
    let instances: String = (1..=120).map(|n| format!(":i{n} a :Boat . ")).collect();
    let (registry, server) = served(&format!(":Boat a owl:Class . {instances}"));
    let second = words(between(
        &html(&server, "/terms/Boat/referrers?as=instances&page=2"),
        "<ul class=\"names\">",
        "</ul>",
    ));
    assert!(second.starts_with("v:i101 ") && second.ends_with(" v:i120"), "{second}");
    registry.run(&["site", "out", "--base-url", "http://example.org"]).ok();
    assert!(
        registry.read("out/v/Boat/index.html").contains("lists/instances/Boat/1/\">See all 120")
    );
    assert!(
        registry.read("out/vocabularies/v/lists/instances/Boat/2/index.html").contains("v:i120")
    );
}

#[test]
fn a_link_that_holds_both_ways_is_seen_from_either_end_once() {
    let (_registry, server) =
        served(":a skos:related :b . :b skos:related :a . :c skos:related :a .");
    assert_eq!(section(&html(&server, "/terms/a"), "Related"), "v:c");
}
