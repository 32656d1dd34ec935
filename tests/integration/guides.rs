//! The manual's commands, run as a reader would. A block that is marked `file=PATH` is saved there,
//! and one that is marked `sh` is run; `console` is for what needs a machine of its own.

use crate::harness::{Registry, Server};
use std::process::Command;

/// Failures must show, and `diff` finding differences is none.
const PRELUDE: &str = r#"set -euo pipefail
curl() { command curl --fail --silent --show-error "$@"; }
verbarium() { "$VERBARIUM" "$@" || [ "$1 $?" = "diff 1" ]; }
"#;

/// What a page takes for granted.
fn setting_of(page: &str) -> &'static str {
    match page {
        "README.md" | "folders.md" | "starting.md" | "adopting.md" | "families.md" | "successors.md" => "",
        "git.md" => {
            "rm -r vocab; git init -q; git config user.name CI; git config user.email ci@example.org
             echo '@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
                   <https://w3id.org/birds> a owl:Ontology ; owl:versionIRI <https://w3id.org/birds/1.0> .
                   <https://w3id.org/birds#Wing> a owl:Class .' > birds.ttl
             git add birds.ttl; GIT_COMMITTER_DATE=2020-01-01T12:00:00Z git commit -qm First; git tag v1.0"
        }
        "changes.md" => {
            "verbarium publish vocab; cp vocab/herb/2024-09-09.ttl birds.ttl; git init -q; git add birds.ttl
             git -c user.name=CI -c user.email=ci@example.org commit -qm Old; git update-ref refs/remotes/origin/main HEAD
             cp vocab/herb/2025-06-30.ttl birds.ttl"
        }
        _ => "verbarium publish vocab; TOKEN=$(verbarium token create guide)",
    }
}

#[test]
#[ignore = "needs bash, curl and git"]
fn every_command_in_the_manual_runs() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages
        .filter(|page| page.extension().is_some_and(|e| e == "md"))
        .chain([root.join("README.md")])
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let registry = Registry::temp();
        assert!(
            Command::new("cp")
                .arg("-r")
                .args([root.join("vocab"), registry.path("")])
                .status()
                .unwrap()
                .success()
        );
        // The README's first command starts the server that its others ask.
        let first = text.lines().find_map(|line| line.strip_prefix("cargo run --release -- "));
        let arguments: Vec<&str> =
            first.unwrap_or("serve").split('#').next().unwrap().split_whitespace().collect();
        let server = Server::start(registry.command(&arguments));
        let mut script =
            format!("{PRELUDE}{}\n", setting_of(page.file_name().unwrap().to_str().unwrap()));
        for (info, block) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            if let Some((_, file)) = info.split_once(" file=") {
                script +=
                    &format!("mkdir -p \"$(dirname {file})\"; cat > {file} <<'END'\n{block}END\n");
            } else if info == "sh" {
                script
                    .extend(block.split_inclusive('\n').filter(|line| !line.starts_with("cargo ")));
                commands += block.matches("verbarium ").count() + block.matches("curl ").count();
            }
        }
        let mut bash = Command::new("bash");
        bash.args(["-c", &script.replace("http://127.0.0.1:8080", &server.origin)])
            .current_dir(registry.path(""));
        let output = bash
            .env("VERBARIUM", env!("CARGO_BIN_EXE_verbarium"))
            .env_remove("VERBARIUM_DB")
            .output()
            .unwrap();
        let [out, err] =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(
            output.status.success(),
            "{page:?}:\n{}\n{err}",
            &out[out.floor_char_boundary(out.len().saturating_sub(600))..]
        );
    }
    assert!(commands > 30, "{commands}");
}
