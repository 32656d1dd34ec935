//! `init --each`, which makes a vocabulary of each file.

use super::{TO_DECIDE, fails, init, scheme};
use crate::harness::{Registry, turtle};

#[test]
fn each_file_becomes_a_vocabulary_with_the_shared_settings() {
    let registry = Registry::temp();
    registry.write("all/rocks.ttl", scheme("rocks", &["granite"]));
    registry.write("all/rocks.n3", scheme("rocks", &["granite"]));
    registry.write("all/winds/vocab.ttl", scheme("winds", &["bora"]));
    registry.write("all/catalog-v001.xml", "<catalog/>");
    registry.write("shared.toml", "text-format = 'markdown'\n");
    init(&registry, &["--each", "all", "--settings", "shared.toml"])
        .says("  rocks: https://terms.example/rocks/, 1 release")
        .says("Note: rocks, winds: the file states no date")
        .says("in another syntax: all/rocks.n3")
        .never_says(TO_DECIDE)
        .ok();
    assert!(registry.read("birds/winds/vocabulary.toml").starts_with("text-format"));
    registry.run(&["publish", "birds"]).says("Published 2 releases").ok();
    fails(&registry, &["--each", "all/*.ttl"], &["nothing is ever overwritten"]);
    registry.write("shared.toml", "name = 'one'\n");
    fails(&registry, &["--each", "all", "--settings", "shared.toml"], &["has its own"]);
}

#[test]
fn a_file_that_is_unreadable_or_clashes_does_not_stop_the_others() {
    let registry = Registry::temp();
    registry.write("all/broken.ttl", "not Turtle");
    registry.write("all/rocks.ttl", scheme("rocks", &["granite"]));
    registry.write("all/stones.ttl", scheme("rocks", &["granite", "flint"]));
    let quotes_a_rock = "<https://terms.example/rocks/granite> skos:prefLabel 'granite'@en .";
    registry.write("all/winds.ttl", scheme("winds", &["bora"]) + quotes_a_rock);
    init(&registry, &["--each", "all/*.ttl"])
        .says("Wrote 2 vocabularies")
        .says("Problem: all/broken.ttl is left out: line 1")
        .says("Problem: stones is left out, because it clashes")
        .has_a_problem();
    registry.run(&["publish", "birds"]).says("Published 2 releases").ok();
}

#[test]
fn files_that_share_a_namespace_are_a_doubt() {
    let registry = Registry::temp();
    for name in ["rocks", "winds"] {
        let text = format!(":{name} a skos:ConceptScheme . :{name}1 skos:inScheme :{name} .");
        registry.write(&format!("all/{name}.ttl"), turtle(&text));
    }
    init(&registry, &["--each", "all"]).says("Doubt: These vocabularies share the namespace").ok();
    registry.run(&["publish", "birds"]).says("Published 2 releases").ok();
}

#[test]
#[ignore = "needs git"]
fn each_file_of_a_repository_has_its_own_history_and_is_updated() {
    let registry = Registry::temp();
    let rocks = scheme("rocks", &["granite"]);
    let more_rocks = scheme("rocks", &["granite", "slate"]);
    let winds = scheme("winds", &["bora"]);
    let more_winds = scheme("winds", &["bora", "mistral"]);
    registry.commit("2020-01-01", "1", &[("rocks/v.ttl", &rocks)]);
    registry.commit("2021-01-01", "2", &[("rocks/v.ttl", &more_rocks), ("winds/v.ttl", &winds)]);
    let arguments = ["--each", "--git", "repository", "*/*.ttl"];
    init(&registry, &arguments)
        .says("rocks/, 2 releases, 2020-01-01 to 2021-01-01")
        .says("winds/, 1 release, of 2021-01-01")
        .never_says(TO_DECIDE)
        .ok();
    let update = [&arguments[..], &["--update"]].concat();
    init(&registry, &update).says("birds is up to date").ok();

    let seas = scheme("seas", &["baltic"]);
    let files = [("rocks/v.ttl", &*more_rocks), ("air/v.ttl", &more_winds), ("x/seas.ttl", &seas)];
    registry.commit("2022-01-01", "3", &files);
    init(&registry, &update)
        .says("winds-v: added 1 release, of 2022-01-01")
        .says("Wrote 1 vocabulary")
        .ok();
    registry.run(&["publish", "birds"]).says("Published 5 releases").ok();
}

#[test]
fn sheets_with_nothing_in_common_are_not_one_history_and_get_a_namespace_each() {
    let registry = Registry::temp();
    registry.write("all/rocks-2020-01-01.csv", "code,label\nr1,granite\nr2,flint\n");
    registry.write("all/winds-2021-01-01.csv", "code,label\nw1,bora\nw2,mistral\n");
    let namespace = ["--namespace", "https://codes.example/"];
    fails(
        &registry,
        &[&["all/rocks-2020-01-01.csv", "all/winds-2021-01-01.csv"], &namespace[..]].concat(),
        &["--each"],
    );
    init(&registry, &[&["--each", "all"], &namespace[..]].concat())
        .says("rocks: https://codes.example/rocks/")
        .says("winds: https://codes.example/winds/")
        .ok();
}
