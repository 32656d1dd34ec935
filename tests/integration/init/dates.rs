//! The dates that `init` gives to releases.

use super::{TO_DECIDE, init, published};
use crate::harness::{Registry, days_from_today, turtle};

fn with_headers(files: &[(&str, &str)]) -> Registry {
    let registry = Registry::temp();
    for (name, header) in files {
        registry.write(name, turtle(&format!(": a owl:Ontology ; {header} . :a ex:p '{name}' .")));
    }
    registry
}

#[test]
fn a_date_of_issue_gives_way_to_a_later_change() {
    let registry = with_headers(&[
        ("a.ttl", "dct:issued '2011-02-03'"),
        ("b.ttl", "dct:issued '2012-02-03' ; dct:modified '2013-04-05'"),
        ("c.ttl", "dct:issued '2012-02-03' ; dct:modified 'June 7th 2015'"),
    ]);
    init(&registry, &["a.ttl", "b.ttl", "c.ttl"]).never_says(TO_DECIDE).ok();
    assert_eq!(published(&registry), ["2011-02-03", "2013-04-05", "2015-06-07"]);
}

#[test]
fn a_tie_falls_through_to_the_next_source() {
    let date = "<http://purl.obolibrary.org/obo/date>";
    let registry = with_headers(&[
        ("a.ttl", "dct:issued '2011-02-03'"),
        ("b.ttl", "dct:issued '2012-02-03'"),
        ("c.ttl", &format!("dct:issued '2012-02-03' ; {date} '2014-01-01'")),
    ]);
    init(&registry, &["a.ttl", "b.ttl", "c.ttl"]).says("c.ttl, dated by its obo:date").ok();
    assert_eq!(published(&registry), ["2011-02-03", "2012-02-03", "2014-01-01"]);
}

#[test]
fn a_name_that_is_older_than_the_content_is_a_doubt_and_a_given_date_is_obeyed() {
    let registry = with_headers(&[("v-2020-01-01.ttl", "dct:modified '2020-03-01'")]);
    init(&registry, &["v-2020-01-01.ttl"])
        .says("It gets the later date")
        .says("2020-01-01=v-2020-01-01.ttl")
        .ok();
    assert_eq!(published(&registry), ["2020-03-01"]);
    registry
        .run(&["init", "other", "2020-01-01=v-2020-01-01.ttl"])
        .says("2020-01-01: v-2020-01-01.ttl")
        .says("but its dcterms:modified says 2020-03-01")
        .never_says(TO_DECIDE)
        .ok();
}

#[test]
fn a_single_file_with_no_date_is_of_today() {
    let registry = with_headers(&[("a.ttl", ""), ("b.ttl", "dct:created '2001-01-01'")]);
    init(&registry, &["a.ttl"]).says("its release is dated today").never_says(TO_DECIDE).ok();
    assert_eq!(published(&registry), [days_from_today(0)]);
    registry.run(&["init", "other", "b.ttl"]).says("has only its dcterms:created").ok();
}

#[test]
fn dates_that_contradict_the_version_numbers_are_a_doubt() {
    let registry = with_headers(&[
        ("a.ttl", "owl:versionInfo '1.0' ; dct:issued '2021-01-01'"),
        ("b.ttl", "owl:versionInfo '1.1' ; dct:issued '2012-01-01'"),
    ]);
    init(&registry, &["a.ttl", "b.ttl"]).says("Doubt: a.ttl seems to be older than b.ttl").ok();
}
