//! The files with which Verbarium is installed and deployed.

use crate::harness::{Registry, turtle};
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

/// Runs the shell steps of the example's job `publish` in a fresh clone, as GitHub would for a push.
fn run_publishing_job(registry: &Registry, clone: &str, pushed: &str) {
    let job = WORKFLOW.split_once("\n  publish:").unwrap().1;
    let checkout = if job.contains("ref: ${{ github.ref }}") { "origin/main" } else { pushed };
    let mut script =
        format!("git clone -q remote.git {clone}; cd {clone}; git reset -q --hard {checkout}\n");
    for step in job.split("run: |\n").skip(1) {
        script += &format!("(\n{}\n)\n", step.split("\n      - ").next().unwrap());
    }
    let programs = Path::new(env!("CARGO_BIN_EXE_verbarium")).parent().unwrap();
    let output = Command::new("bash")
        .args(["-e", "-c", &script])
        .current_dir(registry.path(""))
        .env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()))
        .envs([
            ("FOLDER", "vocab"),
            ("BASE_URL", "https://example.org/"),
            ("GITHUB_ACTOR", "tests"),
        ])
        .envs([("GIT_CONFIG_GLOBAL", "/dev/null"), ("VERBARIUM_DB", "verbarium.db")])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
#[ignore = "needs git and bash"]
fn the_example_workflow_can_be_run_again_after_it_has_pushed_the_lock() {
    let registry = Registry::temp();
    let release = turtle(":a rdfs:label 'A' .");
    let settings = "namespace = 'http://example.org/v/'";
    let files = [("vocab/vocabulary.toml", settings), ("vocab/2020-01-01.ttl", &release)];
    registry.commit("2020-01-01", "pushed", &files);
    registry.git("2020-01-01", &["branch", "-M", "main"]);
    registry.git("2020-01-01", &["clone", "--bare", ".", "../remote.git"]);
    run_publishing_job(&registry, "first", "pushed");
    // A commit of the same second would be the same commit, and so could be pushed twice.
    std::thread::sleep(std::time::Duration::from_millis(1100));
    run_publishing_job(&registry, "second", "pushed");
    assert!(registry.path("second/public/index.html").exists());
    assert_eq!(
        registry.read("second/vocab/verbarium.lock"),
        registry.read("first/vocab/verbarium.lock")
    );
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
