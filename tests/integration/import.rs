//! Auditing and adopting a history that was published by other means.

use crate::harness::{Rdf, Registry, corpus, turtle};

/// With IRIs of its own pattern, no inverse links, and `STATUS` to fill in.
const HISTORY: &str = "
    : dct:hasVersion ex:list-2019-01-01, ex:list-2020-01-01 ; dct:modified '2020-01-01'^^xsd:date .
    ex:list-2019-01-01 dct:issued '2019-01-01'^^xsd:date ; attr:status 'superseded' ; dct:hasPart ex:a_2019-01-01 .
    ex:list-2020-01-01 dct:issued '2020-01-01'^^xsd:date ; attr:status 'recommended' ; dct:hasPart ex:a_2020-01-01 ;
        dct:replaces ex:list-2019-01-01 .
    :a rdfs:label 'New' ; dct:hasVersion ex:a_2019-01-01, ex:a_2020-01-01 ; dct:modified '2020-01-01'^^xsd:date .
    ex:a_2019-01-01 rdfs:label 'Old' ; dct:issued '2019-01-01'^^xsd:date ; attr:status 'STATUS' .
    ex:a_2020-01-01 rdfs:label 'New' ; dct:issued '2020-01-01'^^xsd:date ; attr:status 'recommended' ;
        dct:replaces ex:a_2019-01-01 .";

fn with_history(status: &str) -> Registry {
    let registry = Registry::temp();
    registry.write("history.ttl", turtle(&HISTORY.replace("STATUS", status)));
    registry
}

#[test]
fn a_history_is_kept_whole_and_continued() {
    let registry = with_history("superseded");
    registry.run(&["import", "history.ttl"]).says("http://elsewhere.example/{name}_{date}").ok();
    (registry.export("history").has(&HISTORY.replace("STATUS", "superseded")))
        .has("ex:a_2019-01-01 dct:isReplacedBy ex:a_2020-01-01 ; dct:isVersionOf :a .");
    registry
        .export_at("plain", "2019-06")
        .has(":a rdfs:label 'Old' .")
        .lacks(":a rdfs:label 'New' .");

    registry.publish("2021-01-01", ":a rdfs:label 'Newer' .", &[]).ok();
    registry.export("history").has(
        "ex:a_2021-01-01 dct:replaces ex:a_2020-01-01 . ex:a_2020-01-01 attr:status 'superseded' .
         ex:list-2021-01-01 dct:replaces ex:list-2020-01-01 .",
    );
    assert_eq!(registry.run(&["check", "v", "--json"]).findings("error"), [""; 0]);
}

#[test]
fn errors_refuse_a_history_unless_they_are_accepted() {
    let registry = with_history("recommended");
    registry.fails(1, |r| r.run(&["check", "history.ttl"])).says("status");
    registry.fails(1, |r| r.run(&["import", "history.ttl"])).says("--accept-findings");
    registry.run(&["import", "history.ttl", "--accept-findings"]).ok();
    registry.publish("2021-01-01", ":a rdfs:label 'New' . :b rdfs:label 'B' .", &[]).ok();
    registry.run(&["check", "v"]).says("inherited error status").ok();
}

#[test]
fn a_history_cannot_overwrite_a_vocabulary() {
    let registry = with_history("superseded").release("2018-01-01", ":a rdfs:label 'A' .");
    assert_ne!(registry.run(&["import", "history.ttl"]).code, 0);
    registry.export("plain").is(":a rdfs:label 'A' .");
}

fn assert_its_history_imports_as_it_is(registry: &Registry, name: &str) {
    let export = ["export", name, "--view", "history"];
    let history = registry.run(&export).ok();
    let twin = Registry::temp();
    twin.write("history.ttl", &history);
    twin.run(&["import", "history.ttl", "--vocabulary", name]).ok();
    twin.run(&export).rdf().same_as(Rdf::parse(&history));
}

#[test]
fn our_own_history_imports_as_it_is() {
    assert_its_history_imports_as_it_is(&Registry::example(), "herb");
}

#[test]
#[ignore = "needs the corpus"]
fn real_histories_of_our_own_import_as_they_are() {
    for name in ["coar", "dcat", "dwc", "hcrt"] {
        let registry = Registry::temp();
        registry.run(&["publish", &corpus(&format!("vocabularies/{name}"))]).ok();
        assert_its_history_imports_as_it_is(&registry, name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_known_faults_of_darwin_core_are_found() {
    let run = Registry::temp()
        .fails(1, |r| r.run(&["check", &corpus("dwc-published/history.ttl"), "--json"]));
    let findings = [run.findings("error"), run.findings("warning")].concat();
    let count = |rule: &str, subject: &str| {
        findings
            .iter()
            .filter(|f| f.starts_with(&format!("{rule} ")) && f.ends_with(subject))
            .count()
    };
    for (rule, subject, expected) in [
        ("status", "version/terms/2026-05-26", 1),
        ("list-members", "version/terms/2014-12-23", 5),
        ("dangling-version", "", 5),
        ("replaces-chain", "scientificNameID-2009-08-24", 1),
        ("replaces-chain", "taxonRank-2009-09-21", 1),
        ("latest-matches-current", "assertionBy", 1),
        ("modified", "", 87),
    ] {
        assert_eq!(count(rule, subject), expected, "{rule} {subject}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn darwin_core_is_adopted_and_continued() {
    let read = |path| std::fs::read_to_string(corpus(path)).unwrap();
    let registry = Registry::temp();
    registry.run(&["import", &corpus("dwc-published/history.ttl"), "--accept-findings"]).ok();
    let kept = registry.run(&["export", "dwc", "--view", "history"]).rdf().0;
    assert!(
        Rdf::parse(&read("dwc-published/history.ttl")).0.iter().all(|triple| kept.contains(triple))
    );

    let server = registry.serve(&[]);
    let versions = read("dwc-published/versions.tsv");
    assert_eq!(versions.lines().skip(1).count(), 1005);
    for iri in versions.lines().skip(1).map(|line| line.split('\t').next().unwrap()) {
        let path = iri.trim_start_matches("http://rs.tdwg.org");
        let redirect = server.get(path, "*/*").status(303);
        server.get(redirect.header("Location"), "application/n-triples").status(200).says(iri);
    }

    let release = read("vocabularies/dwc/2026-05-26.ttl");
    let edited = format!("{release}\ndwc:country rdfs:label 'Pays'@fr .");
    for (date, text, minted) in [("2026-07-01", release, 0), ("2026-08-01", edited, 1)] {
        registry.write("release.ttl", text);
        let run = registry.run(&[
            "publish",
            "release.ttl",
            "--vocabulary",
            "dwc",
            "--date",
            date,
            "--json",
        ]);
        assert_eq!(run.json()["releases"][0]["minted"].as_array().unwrap().len(), minted);
        run.ok();
    }
    let deprecated = "<http://rs.tdwg.org/dwc/terms/Dataset> dct:modified '2009-09-11'^^xsd:date .";
    registry.run(&["export", "dwc", "--view", "current"]).rdf().has(deprecated);
}

#[test]
#[ignore = "needs the corpus"]
fn the_models_sample_answers_its_competency_questions() {
    let registry = Registry::temp();
    registry.run(&["import", &corpus("dwc-published/model-sample.ttl"), "--accept-findings"]).ok();
    let members = "dwc: dcterms:hasVersion [ dcterms:issued ?day ; dcterms:hasPart ?v ] . ?term dcterms:hasVersion ?v";
    let on_the_day = format!("{members} FILTER (?day = '2014-10-30'^^xsd:date)");
    for (pattern, rows) in [
        (
            "dwc:MaterialSample dcterms:hasVersion [ dcterms:issued ?day ; rdfs:comment ?text ]"
                .to_owned(),
            2,
        ),
        (format!("{on_the_day} ?term a rdf:Property"), 3),
        (format!("{members} . ?term a ?kind OPTIONAL {{ ?term owl:deprecated ?flag }}"), 12),
        (format!("{on_the_day} ?v rdfs:label ?label ; rdfs:comment ?text"), 0),
    ] {
        let query =
            format!("PREFIX dwc: <http://rs.tdwg.org/dwc/terms/> SELECT ?day {{ {pattern} }}");
        assert_eq!(registry.select(&query, &[]).len(), rows, "{pattern}");
    }
}
