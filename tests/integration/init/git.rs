use super::{fails, init, published};
use crate::harness::{Registry, turtle};

fn terms(names: &str, edit: usize) -> String {
    turtle(
        &names
            .split(' ')
            .map(|name| format!("\n:{name} rdfs:label '{name}' ; ex:p {edit} ."))
            .collect::<String>(),
    )
}

#[test]
#[ignore = "needs git"]
fn each_tag_is_a_release_and_its_files_are_followed_through_renames() {
    let registry = Registry::temp();
    registry.commit("2019-01-01", "start", &[("README.md", "Soon.")]);
    registry.commit(
        "2020-01-01",
        "v1",
        &[("oars.ttl", &terms("a", 1)), ("examples/x.ttl", &terms("x", 1))],
    );
    registry.commit("2020-06-01", "", &[("src/birds.ttl", &terms("a", 1))]);
    registry.commit("2021-01-01", "v2", &[("src/birds.ttl", &terms("a", 2))]);
    registry.commit("2021-02-01", "v2.1", &[("src/birds.ttl", &terms("a", 2))]);
    registry.commit("2022-01-01", "broken", &[("src/birds.ttl", "not Turtle")]);
    registry.commit("2023-05-01", "r-2023-04-30", &[("src/birds.ttl", &terms("a", 3))]);
    for path in ["oars.ttl", "birds.ttl", "./src", "repository/src/birds.ttl"] {
        init(&registry, &["--git", "repository", path]).says("Wrote 3 releases").ok();
        std::fs::remove_dir_all(registry.path("birds")).unwrap();
    }
    (init(&registry, &["--git", "repository", "src/birds.ttl"])
        .says("none of the files is left out: start"))
    .says("the one next to it is left out: v2.1")
    .says("tag broken is left out: birds.ttl, line 1")
    .ok();
    assert_eq!(published(&registry), ["2020-01-01 v1", "2021-01-01 v2", "2023-04-30 r-2023-04-30"]);
    registry.run(&["list"]).says("1 term (0 deprecated), 3 term versions").ok();
}

#[test]
#[ignore = "needs git"]
fn a_pattern_follows_its_folder_and_a_stated_date_comes_before_the_commits() {
    let registry = Registry::temp();
    let core = |date| terms("a b c d", 1) + &format!("\n: a owl:Ontology ; dct:issued '{date}' .");
    registry.commit(
        "2024-01-01",
        "v1",
        &[("core.ttl", &core("2020-01-01")), ("gone.ttl", "<http://example.org/v/e> <a:p> 1 .")],
    );
    registry.commit("2024-01-02", "v2", &[("modules/core.ttl", &core("2021-01-01"))]);
    init(&registry, &["--git", "repository", "modules/*.ttl"])
        .says("from tag v1 on, the files are core.ttl, gone.ttl")
        .ok();
    assert_eq!(published(&registry), ["2020-01-01 v1", "2021-01-01 v2"]);
}

#[test]
#[ignore = "needs git"]
fn a_file_that_is_rewritten_as_it_moves_is_found_by_its_name() {
    let registry = Registry::temp();
    let kept = terms("a", 1);
    let [before, after] = ["b", "c"].map(|name| format!("<http://example.org/v/{name}> <a:p> 1 ."));
    registry.commit("2020-01-01", "v1", &[("kept.ttl", &kept), ("rewritten.ttl", &before)]);
    registry.commit("2021-01-01", "v2", &[("src/kept.ttl", &kept), ("src/rewritten.ttl", &after)]);
    init(&registry, &["--git", "repository", "src"])
        .says("from tag v1 on, the files are kept.ttl, rewritten.ttl")
        .ok();
}

#[test]
#[ignore = "needs git"]
fn with_commits_each_days_last_is_a_release() {
    let registry = Registry::temp();
    for (date, edit) in [("2020-01-01", 1), ("2020-01-01", 2), ("2020-01-02", 2), ("2020-01-03", 3)]
    {
        registry.commit(date, "", &[("birds.ttl", &terms("a", edit))]);
    }
    fails(
        &registry,
        &["--git", "repository", "birds.ttl"],
        &["repository has no tags", "--commits"],
    );
    init(&registry, &["--git", "repository", "birds.ttl", "--commits"]).ok();
    assert_eq!(
        published(&registry),
        ["2020-01-01 Work of 2020-01-01", "2020-01-03 Work of 2020-01-03"]
    );
    registry.run(&["export", "birds", "--at", "2020-01-01"]).rdf().has(":a ex:p 2 .");
}

#[test]
#[ignore = "needs git"]
fn a_wrong_path_or_repository_is_told_what_to_give() {
    let registry = Registry::temp();
    registry.commit("2020-01-01", "v1", &[("src/birds.ttl", &terms("a", 1))]);
    fails(
        &registry,
        &["--git", "repository", "src/brids.ttl"],
        &["no tag has a file at src/brids.ttl", "such as src/birds.ttl"],
    );
    fails(
        &registry,
        &["--git", "no-such-folder", "birds.ttl"],
        &["no folder on this machine", "a clone"],
    );
}

#[test]
#[ignore = "needs git"]
fn candidates_side_branches_and_split_files_do_not_spoil_the_history_in_silence() {
    let registry = Registry::temp();
    registry.commit("2020-01-01", "v1.0", &[("birds.ttl", &terms("a", 1))]);
    registry.commit("2021-01-01", "v2.0-rc1", &[("birds.ttl", &terms("a", 2))]);
    registry.commit("2021-02-01", "v2.0", &[("birds.ttl", &terms("a", 2))]);
    registry.commit(
        "2022-01-01",
        "v3.0-beta",
        &[("birds.ttl", &terms("a", 3)), ("more.ttl", &terms("b", 3))],
    );
    registry.git("2021-06-01", &["checkout", "--quiet", "v1.0"]);
    registry.commit("2021-06-01", "v1.0.1", &[("birds.ttl", &terms("a", 9))]);
    let path = registry.path("repository/birds.ttl").display().to_string();
    (init(&registry, &["--git", &registry.path("repository").display().to_string(), &path])
        .says("is left out: tag v1.0.1 (after tag v2.0)"))
    .says("before you publish: v3.0-beta")
    .says("tag v3.0-beta has new files beside them, which are not taken: more.ttl")
    .ok();
    assert_eq!(
        published(&registry),
        ["2020-01-01 v1.0", "2021-02-01 v2.0", "2022-01-01 v3.0-beta"]
    );
}
