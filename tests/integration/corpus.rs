//! Real vocabularies and their known answers. `.ci/run` unpacks them under `target/corpus`.

use crate::changes::assert_changesets_lead_from_one_release_to_the_next;
use crate::harness::{Rdf, Registry, corpus};
use oxigraph::model::{NamedNodeRef, NamedOrBlankNodeRef};
use serde_json::Value;
use std::collections::BTreeSet;

fn published(name: &str) -> (Registry, Value) {
    let registry = Registry::temp();
    let run = registry.run(&["publish", &corpus(&format!("vocabularies/{name}")), "--json"]);
    let report = run.json();
    run.ok();
    (registry, report)
}

fn matches_its_known_answers(name: &str) {
    let folder = corpus(&format!("vocabularies/{name}"));
    let expected: Value =
        serde_json::from_slice(&std::fs::read(format!("{folder}/expected.json")).unwrap()).unwrap();
    let (registry, report) = published(name);
    let [releases, expected_releases] =
        [&report, &expected].map(|json| json["releases"].as_array().unwrap());
    assert_eq!(releases.len(), expected_releases.len());
    let mut carried = &Value::Null;
    for (release, expected) in releases.iter().zip(expected_releases) {
        assert_eq!(release["date"], expected["date"]);
        if expected["unchanged"] == true {
            assert_eq!(release["outcome"], "unchanged");
        } else {
            assert_eq!(release["minted"].as_array().unwrap().len(), expected["minted"]);
            assert_eq!(
                [&release["terms_in_use"], &release["terms_deprecated"]],
                [&expected["in_use"], &expected["deprecated"]]
            );
            carried = &release["carried_forward"];
        }
        reads_back_as_submitted(&registry, name, release, carried.as_array().unwrap());
    }

    let check = registry.run(&["check", name, "--json"]);
    assert_eq!(check.findings("error"), [""; 0]);
    let found = &check.json()["vocabularies"][0];
    let totals = &expected["totals"];
    assert_eq!([&found["terms"], &found["term_versions"]], [&totals["terms"], &totals["versions"]]);
    for status in ["recommended", "superseded", "deprecated"] {
        let query = format!(
            "SELECT ?v {{ ?v dwcattributes:status '{status}' FILTER NOT EXISTS {{ GRAPH ?v {{}} }} }}"
        );
        assert_eq!(
            registry.select(&query, &[]).len() as u64,
            totals[status].as_u64().unwrap_or(0),
            "{status}"
        );
    }

    registry.fails(0, |r| r.run(&["publish", &folder])).says("Nothing new");
    let (twin, _) = published(name);
    for command in [
        ["export", name, "--view", "history"].as_slice(),
        &["changes", name, "--from", "1900", "--format", "changeset"],
    ] {
        assert!(registry.run(command).ok() == twin.run(command).ok(), "{command:?} differs");
    }
    assert_changesets_lead_from_one_release_to_the_next(&registry, name);
}

fn reads_back_as_submitted(registry: &Registry, name: &str, release: &Value, carried: &[Value]) {
    let [file, date] = ["file", "date"].map(|key| release[key].as_str().unwrap());
    let submitted =
        Rdf::parse_as(file.rsplit('.').next().unwrap(), &std::fs::read_to_string(file).unwrap());
    let mut export =
        Rdf::parse(&registry.run(&["export", name, "--view", "plain", "--at", date]).ok());
    for term in carried {
        let term = NamedNodeRef::new(term.as_str().unwrap()).unwrap();
        assert_eq!(submitted.0.triples_for_subject(term).count(), 0);
        let whole = export.0.clone();
        let mut pending = vec![NamedOrBlankNodeRef::from(term)];
        while let Some(subject) = pending.pop() {
            for triple in whole.triples_for_subject(subject) {
                export.0.remove(triple);
                if let oxigraph::model::TermRef::BlankNode(node) = triple.object {
                    pending.push(node.into());
                }
            }
        }
    }
    export.same_as(submitted);
}

macro_rules! vocabularies {
    ($($name:ident),*) => {$(
        #[test]
        #[ignore = "needs the corpus"]
        fn $name() {
            matches_its_known_answers(stringify!($name));
        }
    )*};
}

vocabularies!(coar, dcat, dwc, hcrt, ro, schemaorg);

/// TDWG's rows of version, term, date and status.
fn tdwg_versions() -> Vec<[String; 4]> {
    let table = std::fs::read_to_string(corpus("dwc-published/versions.tsv")).unwrap();
    let rows =
        table.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect::<Vec<_>>());
    // These seven say what their predecessors say, so the model does not mint them.
    let repeats = [
        "collectionCode-2009-09-11",
        "institutionCode-2009-09-11",
        "FossilSpecimen-2017-10-06",
        "HumanObservation-2017-10-06",
        "LivingSpecimen-2017-10-06",
        "MachineObservation-2017-10-06",
        "PreservedSpecimen-2017-10-06",
    ];
    rows.filter(|row| !repeats.contains(&row[0].rsplit('/').next().unwrap()))
        .map(|row| row.try_into().unwrap())
        .collect()
}

const VERSIONS: &str = "SELECT ?version ?term ?issued ?status {
    ?version dcterms:isVersionOf ?term ; dcterms:issued ?issued ; dwcattributes:status ?status FILTER (?term != dwc:) }";

#[test]
#[ignore = "needs the corpus"]
fn darwin_core_gets_the_versions_that_tdwg_published() {
    let expected: BTreeSet<String> = tdwg_versions().iter().map(|row| row.join(",")).collect();
    assert_eq!(expected.len(), 998);
    let (registry, _) = published("dwc");
    assert_eq!(BTreeSet::from_iter(registry.select(VERSIONS, &[])), expected);
}

#[test]
#[ignore = "needs the corpus"]
fn the_competency_questions_are_answered_for_darwin_core() {
    let (registry, report) = published("dwc");
    let server = registry.serve(&[]);
    let definitions = "SELECT ?date { dwc:MaterialSample dcterms:hasVersion [ dcterms:issued ?date ; rdfs:comment [] ] } ORDER BY ?date";
    let dates = tdwg_versions()
        .into_iter()
        .filter(|row| row[1].ends_with("/MaterialSample"))
        .map(|row| row[2].clone());
    assert_eq!(server.select("/sparql", definitions), Vec::from_iter(dates));

    let members = "dwc: dcterms:hasVersion ?release . ?release dcterms:issued ?date ; dcterms:hasPart ?version . ?term dcterms:hasVersion ?version .";
    let on_the_day = members.replace("?date", "'2014-10-23'^^xsd:date");
    let in_file = |pattern: &str| {
        let query = format!(
            "SELECT ?term {{ ?term a {pattern} FILTER (?term != dwc:) FILTER NOT EXISTS {{ ?term owl:deprecated true }} }} ORDER BY ?term"
        );
        server.select("/sparql/2014-10-23?view=plain", &query)
    };
    assert_eq!(in_file("[]").len(), 187);
    assert_eq!(
        server.select("/sparql", &format!("SELECT ?term {{ {on_the_day} }} ORDER BY ?term")),
        in_file("[]")
    );
    assert_eq!(
        server.select(
            "/sparql",
            &format!("SELECT ?term {{ {on_the_day} ?term a rdf:Property }} ORDER BY ?term")
        ),
        in_file("rdf:Property")
    );

    let in_use = report["releases"]
        .as_array()
        .unwrap()
        .iter()
        .map(|release| release["terms_in_use"].as_u64().unwrap());
    let listed = server.select(
        "/sparql",
        &format!("SELECT * {{ {members} OPTIONAL {{ ?term owl:deprecated ?d }} ?term a ?kind }}"),
    );
    assert_eq!(listed.len() as u64, in_use.sum::<u64>());

    let labels = format!(
        "CONSTRUCT {{ ?term rdfs:label ?label }} {{ {on_the_day} ?version rdfs:label ?label }}"
    );
    let rebuilt = server.query("/sparql", &labels, "text/turtle").rdf();
    let file =
        Rdf::parse(&std::fs::read_to_string(corpus("vocabularies/dwc/2014-10-23.ttl")).unwrap());
    assert_eq!(rebuilt.0.iter().filter(|&triple| file.0.contains(triple)).count(), 187);

    let then = server.select("/sparql/2013-12-31", VERSIONS);
    assert_eq!(then.len(), tdwg_versions().iter().filter(|row| row[2].as_str() < "2014").count());
    let release =
        report["releases"].as_array().unwrap().iter().find(|r| r["date"] == "2013-05-25").unwrap();
    assert_eq!(
        then.iter().filter(|row| row.ends_with("recommended")).count(),
        release["terms_in_use"]
    );
    assert_eq!(
        then.iter().filter(|row| row.ends_with("deprecated")).count(),
        release["terms_deprecated"]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn awkward_releases_are_refused_with_cause_and_place() {
    let (registry, _) = published("hcrt");
    for (file, code, place, cause) in [
        ("hcrt-syntax-error.ttl", 2, "line 96", "comma"),
        ("ro-invalid-iri.owl", 2, "line 7306", "Invalid IRI code point '^'"),
        (
            "hcrt-other-namespace.ttl",
            1,
            "<https://w3id.org/dini-ag-kim/hcrt/>",
            "no term in its namespace",
        ),
    ] {
        let publish = ["publish", &corpus(&format!("awkward/{file}")), "--vocabulary", "hcrt"];
        registry.fails(code, |r| r.run(&publish)).says(file).says(place).says(cause);
    }
}
