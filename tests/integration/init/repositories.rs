//! Clones and configurations of git that are out of the ordinary.

use super::{fails, init, published};
use crate::harness::{Registry, Run, turtle};

fn with_two_tags() -> Registry {
    let registry = Registry::temp();
    registry.commit("2020-01-01", "v1", &[("v.ttl", &turtle(":a ex:p 1 ."))]);
    registry.commit("2021-01-01", "v2", &[("v.ttl", &turtle(":a ex:p 2 ."))]);
    registry
}

#[test]
#[ignore = "needs git"]
fn a_partial_clone_is_refused() {
    let registry = with_two_tags();
    registry.git("2022-01-01", &["config", "uploadpack.allowFilter", "true"]);
    let clone = ["clone", "--quiet", "--no-local", "--filter=blob:none", ".", "../partial"];
    registry.git("2022-01-01", &clone);
    fails(&registry, &["--git", "partial", "v.ttl"], &["is a partial clone", "a full clone"]);
}

#[test]
#[ignore = "needs git"]
fn a_rename_in_a_merge_is_followed_and_the_reason_is_the_title_of_the_pull_request() {
    let registry = with_two_tags();
    let git = |arguments: &[&str]| registry.git("2022-01-01", arguments);
    git(&["checkout", "--quiet", "-b", "side"]);
    registry.write("repository/v.ttl", turtle(":a ex:p 3 ."));
    git(&["commit", "--all", "--message", "Side"]);
    git(&["checkout", "--quiet", "-"]);
    git(&["merge", "--no-ff", "--no-commit", "side"]);
    git(&["mv", "v.ttl", "birds.ttl"]);
    git(&["commit", "--message", "Merge pull request #4 from ann/side\n\nMöwen ergänzt"]);
    git(&["tag", "v3"]);
    git(&["config", "i18n.logOutputEncoding", "ISO-8859-1"]);
    init(&registry, &["--git", "repository", "birds.ttl"]).says("Wrote 3 releases").ok();
    registry.run(&["init", "other", "--git", "repository", "birds.ttl", "--commits"]).ok();
    assert!(registry.read("other/vocabulary.toml").contains("reason = \"Möwen ergänzt\""));
}

#[test]
#[ignore = "needs git"]
fn a_git_lfs_pointer_is_followed_or_named() {
    let registry = with_two_tags();
    let hash = "ab".repeat(32);
    let pointer =
        format!("version https://git-lfs.github.com/spec/v1\noid sha256:{hash}\nsize 9\n");
    registry.commit("2022-01-01", "v3", &[("v.ttl", &pointer)]);
    registry
        .run(&["init", "other", "--git", "repository", "v.ttl"])
        .says("The newest release, tag v3, is left out: v.ttl: it is a Git LFS pointer")
        .has_a_problem();
    registry.write(&format!("repository/.git/lfs/objects/ab/ab/{hash}"), turtle(":a ex:p 3 ."));
    init(&registry, &["--git", "repository", "v.ttl"]).ok();
    assert_eq!(published(&registry).len(), 3);
}

#[test]
#[ignore = "needs git"]
fn gits_own_remedy_for_another_owner_is_shown() {
    let registry = with_two_tags();
    let mut command = registry.command(&["init", "birds", "--git", "repository", "v.ttl"]);
    command.env("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1");
    command.env("GIT_CONFIG_GLOBAL", registry.path("none")).env("GIT_CONFIG_NOSYSTEM", "1");
    Run::of(command, "").says("git config --global --add safe.directory").refused(2);
}

#[test]
#[ignore = "needs git"]
fn a_file_is_followed_to_another_version_number_and_syntax() {
    let registry = Registry::temp();
    let old = "<http://example.org/v/a> <http://elsewhere.example/p> \"old\" .\n";
    registry.commit("2020-01-01", "v1", &[("birds-1.0.nt", old)]);
    registry.git("2021-01-01", &["rm", "birds-1.0.nt"]);
    registry.commit("2021-01-01", "v2", &[("birds-2.0.ttl", &turtle(":a ex:p 2 ."))]);
    init(&registry, &["--git", "repository", "birds-2.0.ttl"]).says("Wrote 2 releases").ok();
}
