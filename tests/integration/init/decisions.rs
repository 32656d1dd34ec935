//! What `init` cannot settle, and what it refuses to join.

use super::{TO_DECIDE, fails, init, published, scheme};
use crate::harness::{Registry, turtle};

#[test]
fn an_unreadable_newest_release_is_said_last_and_the_folder_is_written() {
    let registry = Registry::temp();
    registry.write("2019-01-01.ttl", "not Turtle");
    registry.write("2020-01-01.ttl", turtle(":a rdfs:label 'oar'@en ."));
    registry.write("2021-01-01.ttl", turtle("\n:a rdfs:label 'Ruder'@de-x ."));
    init(&registry, &["2019-01-01.ttl", "2020-01-01.ttl", "2021-01-01.ttl"])
        .says("Note: 2019-01-01.ttl is left out")
        .says("publish:\nProblem: The newest release, 2021-01-01.ttl, is left out: line 2")
        .says("the language tag \"de-x\" is not valid")
        .has_a_problem();
    assert_eq!(published(&registry), ["2020-01-01"]);
}

#[test]
fn a_refused_newest_release_and_one_of_unknown_age_fail_too() {
    let registry = Registry::temp();
    registry.write("2020-01-01.ttl", turtle(":a ex:p 1 ."));
    registry.write("2021-01-01.ttl", turtle(":a dct:hasVersion :old . :old ex:p 1 ."));
    registry.write("latest.ttl", "not Turtle");
    init(&registry, &["2020-01-01.ttl", "2021-01-01.ttl"])
        .says("The newest release")
        .has_a_problem();
    registry
        .run(&["init", "other", "2020-01-01.ttl", "latest.ttl"])
        .says("latest.ttl may be the newest release")
        .has_a_problem();
}

fn with_modules(imports_of_hull: &str) -> Registry {
    let registry = Registry::temp();
    for (name, imports) in [("Hull", imports_of_hull), ("Rig", "owl:imports :Oar"), ("Oar", "")] {
        let text = format!(":{name} a owl:Ontology ; {imports} . :{name}1 rdfs:label '{name}' .");
        registry.write(&format!("2020-01-01/{name}.ttl"), turtle(&text));
    }
    registry
}

#[test]
fn the_list_is_the_module_that_imports_the_others() {
    let registry = with_modules("owl:imports :Rig");
    init(&registry, &["2020-01-01"])
        .says("iri = \"http://example.org/v/Hull\"")
        .never_says(TO_DECIDE)
        .ok();
    published(&registry);
}

#[test]
fn among_equal_modules_the_list_is_a_doubt_that_a_flag_settles() {
    let registry = with_modules("");
    init(&registry, &["2020-01-01"])
        .says("iri = \"http://example.org/v/\"")
        .says("    --iri http://example.org/v/Rig")
        .ok();
    assert!(registry.read("birds/vocabulary.toml").contains("# --iri http://example.org/v/Rig\n"));
    published(&registry);
    registry
        .run(&["init", "boats", "2020-01-01", "--iri", "http://example.org/boats"])
        .says("iri = \"http://example.org/boats\"")
        .never_says(TO_DECIDE)
        .ok();
}

#[test]
fn a_small_module_that_imports_the_core_is_not_the_list() {
    let registry = Registry::temp();
    let terms = String::from_iter((0..5).map(|n| format!(":t{n} a owl:Class ; ex:p {n} . ")));
    registry.write("2020-01-01/a.ttl", turtle(&format!(":Core a owl:Ontology . {terms}")));
    let add_on = ":Add a owl:Ontology ; owl:imports :Core . :x a owl:Class ; ex:p 1 .";
    registry.write("2020-01-01/b.ttl", turtle(add_on));
    init(&registry, &["2020-01-01"]).says("with:\n    --iri http://example.org/v/Core\n").ok();
}

#[test]
fn a_git_lfs_pointer_in_place_of_a_file_is_named() {
    let registry = Registry::temp();
    registry.write("v.ttl", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n");
    fails(&registry, &["v.ttl"], &["it is a Git LFS pointer", "git lfs pull"]);
}

#[test]
fn a_rival_namespace_is_a_doubt() {
    let registry = Registry::temp();
    let text =
        ":a ex:p 1 . :b ex:p 1 . <http://b.example/c> ex:p 1 . <http://b.example/d> ex:p 1 .";
    registry.write("2020-01-01.ttl", turtle(text));
    init(&registry, &["2020-01-01.ttl"]).says("    --namespace http://example.org/v/").ok();
}

#[test]
fn unrelated_files_are_neither_a_history_nor_one_release() {
    let registry = Registry::temp();
    registry.write("all/rocks.ttl", scheme("rocks", &["granite", "slate"]));
    registry.write("all/winds.ttl", scheme("winds", &["mistral", "bora"]));
    fails(&registry, &["all/rocks.ttl", "all/winds.ttl"], &["not releases of one", "--each"]);
    fails(
        &registry,
        &["all"],
        &["not joined", "rocks.ttl (https://terms.example/rocks)", "--each"],
    );
    init(&registry, &["2020-01-01=all/rocks.ttl", "2021-01-01=all/winds.ttl"])
        .says("Doubt: all/winds.ttl is taken as the release after all/rocks.ttl")
        .ok();
}

#[test]
fn a_move_that_gives_a_name_another_meaning_is_a_doubt() {
    let registry = Registry::temp();
    let release = |year: u16, labels: [&str; 3]| {
        let term =
            |(at, label)| format!("<http://terms.example/{year}/n{at}> rdfs:label '{label}' .");
        let text = String::from_iter(labels.into_iter().enumerate().map(term));
        registry.write(&format!("{year}-01-01.ttl"), turtle(&text));
    };
    release(2020, ["Top sail", "jib", "lug"]);
    release(2021, ["topsail", "genoa", "jib"]);
    init(&registry, &["2020-01-01.ttl", "2021-01-01.ttl"]).says("The move links 2 terms").ok();
    let suggested = registry.read("birds/successors.suggested.csv");
    assert!(suggested.contains("2020/n1,http://terms.example/2021/n2"), "{suggested}");
    registry.run(&["publish", "birds"]).says("another label: n1, n2").ok();
}

#[test]
fn a_namespace_of_something_that_the_header_only_mentions_is_a_doubt() {
    let registry = Registry::temp();
    let text = ": a owl:Ontology ; dct:isReferencedBy ex:record . ex:record a ex:Record ; rdfs:label 'A record' .";
    registry.write("2020-01-01.ttl", turtle(text));
    init(&registry, &["2020-01-01.ttl"]).says("it has hardly any terms").ok();
}
