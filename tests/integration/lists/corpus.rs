//! All of TDWG.

use crate::harness::{Registry, corpus, encoded};
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{NamedOrBlankNode, Term, Triple};
use std::collections::{BTreeMap, HashSet};

fn imported() -> Registry {
    let registry = Registry::temp();
    registry
        .run(&["import", &corpus("tdwg"), "--all", "--accept-findings"])
        .says("Imported 47 lists and 42 groups.")
        .ok();
    registry
}

fn parse(text: &str) -> impl Iterator<Item = Triple> {
    RdfParser::from_format(RdfFormat::NTriples).for_slice(text).map(|quad| quad.unwrap().into())
}

fn statements() -> HashSet<Triple> {
    let files = std::fs::read_dir(corpus("tdwg")).unwrap();
    let text: String =
        files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    parse(&text).collect()
}

fn findings_by_rule(registry: &Registry) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for finding in registry.run(&["check", "--json"]).json()["findings"].as_array().unwrap() {
        *counts.entry(finding["rule"].as_str().unwrap().to_owned()).or_default() += 1;
    }
    counts
}

#[test]
#[ignore = "needs the corpus"]
fn every_statement_can_be_read_and_every_iri_under_its_hosts_resolves() {
    let registry = imported();
    let given = statements();
    let server = registry.serve(&[]);
    let read: HashSet<Triple> = parse(
        &server.query("/sparql", "CONSTRUCT WHERE { ?s ?p ?o }", "application/n-triples").body,
    )
    .collect();
    assert_eq!((given.len(), given.difference(&read).count()), (94_167, 0));

    // Terms, lists, vocabularies, standards, their versions and their documents all have a type.
    let typed = given.iter().filter(|triple| {
        triple.predicate.as_str().ends_with("#type") && matches!(triple.object, Term::NamedNode(_))
    });
    let iris: HashSet<&str> = typed
        .filter_map(|triple| match &triple.subject {
            NamedOrBlankNode::NamedNode(iri) => Some(iri.as_str()),
            NamedOrBlankNode::BlankNode(_) => None,
        })
        .filter(|iri| {
            iri.starts_with("http://rs.tdwg.org/") || iri.starts_with("http://www.tdwg.org/")
        })
        .collect();
    assert!(iris.len() > 4000, "{}", iris.len());
    for iri in iris {
        let redirect = server.get(&format!("/resolve?iri={}", encoded(iri)), "text/turtle");
        assert_eq!(redirect.status, 303, "{iri}");
    }
    server
        .follow("/dwc/dwcore/Collector", "/vocabularies/dwcore/terms/Collector", "text/html")
        .says("/vocabularies/dwc/terms/recordedBy");
    server
        .follow("/dwc/terms/recordedBy", "/vocabularies/dwc/terms/recordedBy", "text/html")
        .says("/vocabularies/dwcore/terms/Collector");
}

#[test]
#[ignore = "needs the corpus"]
fn its_faults_are_found_and_one_edit_mints_one_version_at_each_level() {
    let registry = Registry::temp();
    registry
        .fails(1, |r| r.run(&["import", &corpus("tdwg"), "--all"]))
        .says("error version-links (110)")
        .says("and 105 more");

    let registry = imported();
    let mut expected = BTreeMap::from(
        [
            ("dangling-version", 20),
            ("duplicate-label", 2),
            ("group-members", 20),
            ("ill-typed-literal", 28),
            ("issued", 1),
            ("latest-matches-current", 11),
            ("list-members", 51),
            ("padded-label", 5),
            ("replaced-but-in-use", 2),
            ("replacement-cycle", 1),
            ("replaces-chain", 205),
            ("status", 5),
            ("unconnected-concept", 1),
            ("version-links", 110),
        ]
        .map(|(rule, count)| (rule.to_owned(), count)),
    );
    assert_eq!(findings_by_rule(&registry), expected);

    registry.write("edit.csv", "term,label\ncaption,Caption text\n");
    let report = registry
        .run(&[
            "publish",
            "edit.csv",
            "--vocabulary",
            "ac",
            "--merge",
            "--date",
            "2026-06-01",
            "--json",
        ])
        .json();
    let releases = report["releases"].as_array().unwrap();
    assert_eq!(
        releases[0]["minted"],
        serde_json::json!(["http://rs.tdwg.org/ac/terms/version/caption-2026-06-01"])
    );
    assert_eq!(
        releases
            .iter()
            .map(|release| release["list_version"].as_str().unwrap())
            .collect::<Vec<_>>(),
        [
            "http://rs.tdwg.org/ac/version/terms/2026-06-01",
            "http://rs.tdwg.org/version/ac/2026-06-01",
            "http://www.tdwg.org/standards/638/version/2026-06-01",
        ]
    );
    // The standard's newest version no longer leaves out parts.
    expected.insert("group-members".to_owned(), 19);
    assert_eq!(findings_by_rule(&registry), expected);
}

#[test]
#[ignore = "needs the corpus"]
fn the_order_of_its_files_does_not_change_the_result() {
    let registry = imported();
    let reversed = Registry::temp();
    let mut files: Vec<_> =
        std::fs::read_dir(corpus("tdwg")).unwrap().map(|file| file.unwrap().path()).collect();
    files.sort();
    for (position, file) in files.iter().rev().enumerate() {
        let text = std::fs::read_to_string(file).unwrap();
        reversed.write(
            &format!("tdwg/{position:03}.nt"),
            text.lines().rev().collect::<Vec<_>>().join("\n"),
        );
    }
    reversed.run(&["import", "tdwg", "--all", "--accept-findings"]).ok();
    let lists = registry.run(&["list"]).ok();
    assert_eq!(reversed.run(&["list"]).ok(), lists);
    for name in lists.lines().filter_map(|line| line.split(' ').next()) {
        assert!(reversed.history_of(name) == registry.history_of(name), "{name}");
    }
}
