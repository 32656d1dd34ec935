use super::{fails, init, published};
use crate::harness::{NS, Registry, gzip, turtle};

/// Writes each file with its statements about the ontology, and one term that differs in each.
fn with_files(files: &[(&str, &str)]) -> Registry {
    let registry = Registry::temp();
    for (name, header) in files {
        registry.write(name, turtle(&format!(": a owl:Ontology ; {header} . :a ex:p '{name}' .")));
    }
    registry
}

#[test]
fn the_date_is_the_first_that_differs_and_the_label_is_the_version() {
    let registry = with_files(&[
        (
            "new.ttl",
            "dct:issued '2010-01-01' ; dct:modified ' 2021-06-10T12:00:00Z ' ; owl:versionInfo '2.0'",
        ),
        ("birds-1-4.ttl", "dct:issued '2010-01-01' ; dct:modified '2020-03-04'^^xsd:date"),
        ("birds_20190102.ttl", "dct:issued '2010-01-01' ; dct:modified '2018-01-01'"),
    ]);
    init(&registry, &["new.ttl", "birds-1-4.ttl", "birds_20190102.ttl"])
        .says("2021-06-10 (2.0): new.ttl, dated by its dcterms:modified")
        .ok();
    assert_eq!(published(&registry), ["2019-01-02", "2020-03-04 1.4", "2021-06-10 2.0"]);
    let settings = registry.read("birds/vocabulary.toml");
    assert!(settings.split("\n\n").all(|paragraph| paragraph.starts_with("# ")), "{settings}");
    assert!(!settings.contains("missing-terms") && !settings.contains("ignore-whitespace"));
}

#[test]
fn a_file_with_no_usable_date_can_be_given_one() {
    let registry =
        with_files(&[("a.ttl", "dct:issued '2010-01-01'"), ("b.ttl", "dct:issued '2010-01-01'")]);
    fails(
        &registry,
        &["a.ttl", "b.ttl"],
        &["no date can be found for a.ttl, b.ttl", "2017-10-19=a.ttl"],
    );
    fails(&registry, &["c.ttl"], &["c.ttl: there is no such file"]);
    init(&registry, &["2020-01-01=a.ttl", "2021-01-01=b.ttl"]).ok();
    assert_eq!(published(&registry), ["2020-01-01", "2021-01-01"]);
}

#[test]
fn the_settings_follow_what_happens_in_the_history() {
    let registry = Registry::temp();
    registry.write("old/2020-01-01/a.ttl", turtle(":a rdfs:label 'ein Ruder'@de ."));
    registry.write("old/2020-01-01/b.ttl", turtle(":b rdfs:label 'Mast'@de ."));
    registry
        .write("old/2021-01-01.ttl.gz", gzip(turtle(":a rdfs:label 'ein  Ruder'@de .").as_bytes()));
    (init(&registry, &["old"]).says("taken as one release, because their names have dates"))
        .says("missing-terms = \"deprecate\"")
        .says("ignore-whitespace = true")
        .says("language = \"de\"")
        .ok();
    assert_eq!(published(&registry).len(), 2);
    registry.run(&["list"]).says("2 terms (1 deprecated), 2 term versions").ok();
}

#[test]
fn what_cannot_be_a_release_is_left_out_with_its_cause() {
    let registry = with_files(&[
        ("2020-01-01-a.ttl", ""),
        ("2020-01-01-b.ttl", ""),
        ("2020-02-01.ttl", "ex:p"),
        ("2020-03-01.ttl", "dct:hasVersion :old . :old ex:p 1"),
        ("2020-04-01.ttl", ""),
    ]);
    let files = [
        "2020-01-01-a.ttl",
        "2020-01-01-b.ttl",
        "2020-02-01.ttl",
        "2020-03-01.ttl",
        "2020-04-01.ttl",
    ];
    fails(
        &registry,
        &files[2..4],
        &["nothing can be made a release", "2020-02-01.ttl is left out: line 1"],
    );
    (init(&registry, &files).says("2020-01-01-a.ttl is left out: 2020-01-01-b.ttl is also of"))
        .says("2020-03-01.ttl is left out: <http://example.org/v/old> is described as a version")
        .never_says(".verbarium-init")
        .ok();
    assert_eq!(published(&registry), ["2020-01-01", "2020-04-01"]);
}

#[test]
fn a_namespace_that_moves_gives_folders_joined_by_succeeds() {
    let registry = Registry::temp();
    for (year, namespace) in [
        (2018, NS),
        (2019, "http://example.org/slip/"),
        (2020, NS),
        (2021, "https://w3id.example/v/"),
    ] {
        registry.write(
            &format!("old/{year}-01-01.ttl"),
            turtle(&format!(": a owl:Ontology . :a ex:p {year} .")).replace(NS, namespace),
        );
    }
    init(&registry, &["old"])
        .says("2019-01-01.ttl is left out: its terms are in http://example.org/slip/")
        .ok();
    assert!(registry.read("birds/birds/vocabulary.toml").contains("succeeds = \"birds-2018\""));
    assert_eq!(published(&registry), ["2021-01-01"]);
    registry
        .run(&["export", "birds-2018"])
        .rdf()
        .has(":a dct:isReplacedBy <https://w3id.example/v/a> .");
}

#[test]
fn sheets_need_a_namespace() {
    let registry = Registry::temp();
    registry.write("Birds 2020-01-01.csv", "term,label\noar,Oar\n");
    fails(&registry, &["Birds 2020-01-01.csv"], &["give --namespace"]);
    init(&registry, &["Birds 2020-01-01.csv", "--namespace", NS]).ok();
    assert_eq!(published(&registry), ["2020-01-01"]);
}

#[test]
fn with_no_source_there_is_a_starter_workbook_and_nothing_is_overwritten() {
    let registry = Registry::temp();
    registry.write("birds/README.md", "Mine.");
    init(&registry, &[]).says("put your own namespace").ok();
    fails(&registry, &[], &["exists, and nothing is ever overwritten"]);
    registry.run(&["publish", "birds"]).says("3 added").never_says("warning").ok();
    assert_eq!(registry.read("birds/README.md"), "Mine.");
}

#[test]
fn releases_in_a_dated_folder_are_not_joined_and_the_higher_version_of_a_day_is_kept() {
    let registry = with_files(&[
        ("backup-2024-05-05/b-1.10.ttl", "dct:issued '2020-01-01'"),
        ("backup-2024-05-05/b-1.9.ttl", "dct:issued '2020-01-01'"),
        ("backup-2024-05-05/b-2.0.ttl", "dct:issued '2021-01-01'"),
    ]);
    init(&registry, &["backup-2024-05-05"]).ok();
    assert_eq!(published(&registry), ["2020-01-01 1.10", "2021-01-01 2.0"]);
}
