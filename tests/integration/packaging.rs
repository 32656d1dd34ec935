//! The files with which Verbarium is installed and deployed.

use crate::harness::{Registry, Run, turtle};
use std::path::Path;
use std::process::Command;

const WORKFLOW: &str = include_str!("../../docs/examples/github-workflow.yml");

#[test]
fn the_manual_installs_the_locked_dependencies() {
    let pages = [include_str!("../../README.md"), include_str!("../../docs/installing.md")];
    for page in pages {
        let commands = Vec::from_iter(page.split("cargo install").skip(1));
        assert!(!commands.is_empty() && commands.iter().all(|rest| rest.starts_with(" --locked")));
    }
    let manifest: toml::Table = include_str!("../../Cargo.toml").parse().unwrap();
    assert!(manifest["dependencies"]["spareval"].as_str().unwrap().starts_with('='));
}

#[test]
fn the_archives_and_the_container_have_the_licences_and_the_container_has_git() {
    assert!(include_str!("../../licences/LGPL-3.0.txt").contains("LESSER GENERAL PUBLIC LICENSE"));
    let release = include_str!("../../.github/workflows/release.yml");
    assert!(release.lines().any(|line| line.contains("tar -czf") && line.contains(" licences ")));
    let image = include_str!("../../Containerfile").rsplit("\nFROM ").next().unwrap();
    let has =
        |start, word| image.lines().any(|line| line.starts_with(start) && line.contains(word));
    assert!(has("COPY", " licences/ ") && has("RUN apt-get", " git "));
}

/// Runs the shell steps of one of the example's jobs in a fresh clone of `revision`, as GitHub would.
/// `tag` is the tag that was pushed, if it was one.
fn run_job(registry: &Registry, job: &str, revision: &str, tag: Option<&str>) -> Run {
    let (_, jobs) = WORKFLOW.split_once("\n  review:").unwrap();
    let (review, publish) = jobs.split_once("\n  publish:").unwrap();
    let steps = if job == "review" { review } else { publish }.split("\n      - ");
    let mut script =
        format!("rm -rf job; git clone -q remote.git job; cd job; git checkout -q {revision}\n");
    for step in steps.filter(|step| tag.is_some() || !step.contains("ref_type == 'tag'")) {
        if let Some((_, commands)) = step.split_once("run: |\n") {
            script += &format!("(\n{commands}\n)\n");
        }
    }
    let programs = Path::new(env!("CARGO_BIN_EXE_verbarium")).parent().unwrap();
    let mut bash = Command::new("bash");
    bash.args(["-e", "-c", &script])
        .current_dir(registry.path(""))
        .env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()))
        .envs([("FOLDER", "vocab"), ("BRANCH", "main"), ("BASE_URL", "https://example.org/")])
        .envs([("GITHUB_ACTOR", "tests"), ("GITHUB_REF_NAME", tag.unwrap_or("main"))])
        .env("GITHUB_STEP_SUMMARY", registry.path("summary.md"))
        .env("RUNNER_TEMP", registry.path(""))
        .envs([("GIT_CONFIG_GLOBAL", "/dev/null"), ("VERBARIUM_DB", "verbarium.db")]);
    Run::of(bash, "")
}

#[test]
#[ignore = "needs git and bash"]
fn the_example_workflow_reports_on_a_pull_request_and_releases_a_tag() {
    let registry = Registry::temp();
    let git = |arguments: &[&str]| registry.git("2020-01-01", arguments);
    let commit_and_push = |name: &str, text: &str| {
        registry.write(&format!("repository/{name}"), text);
        git(&["add", "--all"]);
        git(&["commit", "--message", "Edit"]);
        git(&["push", "../remote.git", "HEAD"]);
    };
    let first = turtle(":a rdfs:label 'A' .");
    let settings = "namespace = 'http://example.org/v/'\nsource = '../v.ttl'";
    let files =
        [("vocab/vocabulary.toml", settings), ("vocab/2020-01-01.ttl", &first), ("v.ttl", &first)];
    registry.commit("2020-01-01", "", &files);
    git(&["branch", "-M", "main"]);
    git(&["clone", "--bare", ".", "../remote.git"]);
    run_job(&registry, "publish", "main", None).ok();
    git(&["pull", "../remote.git", "main"]);

    commit_and_push("v.ttl", &turtle(":b rdfs:label 'B' ."));
    assert_eq!(run_job(&registry, "review", "main", None).code, 1);
    assert!(registry.read("summary.md").contains("term-removed"));
    commit_and_push("successors.csv", "old,new\na,b\n");
    run_job(&registry, "review", "main", None).ok();
    assert!(registry.read("summary.md").contains("1 release would be published"));

    // The branch has moved on when the tag's job starts.
    git(&["tag", "--annotate", "--message", "Rename $(a) `to` b", "v2"]);
    git(&["push", "../remote.git", "v2"]);
    commit_and_push("v.ttl", &turtle(":b rdfs:label 'Untagged' ."));
    run_job(&registry, "publish", "main", Some("v2")).says("Published 1 release").ok();
    assert!(registry.read("job/public/v/a.ttl").contains("isReplacedBy"));
    assert!(!registry.read("job/public/v/b.ttl").contains("Untagged"));
    git(&["pull", "../remote.git", "main"]);
    let lock = registry.read("repository/vocab/verbarium.lock");
    assert!(lock.contains("reason = \"Rename $(a) `to` b\""), "{lock}");
    assert!(registry.read("repository/v.ttl").contains("Untagged"));

    // The commit of the release only adds to the lock, and the job can be run again.
    run_job(&registry, "review", "main", None).ok();
    run_job(&registry, "publish", "main", Some("v2")).says("released already").ok();
    assert_eq!(registry.read("job/vocab/verbarium.lock"), lock);
    git(&["push", "../remote.git", "v2^{}~1:refs/tags/older"]);
    assert_eq!(
        run_job(&registry, "publish", "main", Some("older")).says("not newer than v2").code,
        1
    );
    commit_and_push("vocab/verbarium.lock", &lock.replace("Rename", "Change"));
    assert_eq!(run_job(&registry, "review", "main", None).says("-reason").code, 1);
}

#[test]
#[ignore = "needs nginx and Python"]
fn the_example_proxy_limits_one_address_under_any_path() {
    Registry::temp()
        .peer("proxy.py", &[concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples/proxy.conf")]);
}

#[test]
fn the_fastest_profile_undoes_each_override_of_the_release_profile() {
    let manifest: toml::Table = include_str!("../../Cargo.toml").parse().unwrap();
    let overrides = |profile: &str| manifest["profile"][profile]["package"].as_table().unwrap();
    for package in overrides("release").keys() {
        let level = overrides("dist").get(package).map(|keys| &keys["opt-level"]);
        assert_eq!(level, Some(&manifest["profile"]["dist"]["opt-level"]), "{package}");
    }
}
