//! Starting a folder from the history that a maintainer has.

mod files;
mod git;

use crate::harness::{Registry, Run};

fn init(registry: &Registry, arguments: &[&str]) -> Run {
    registry.run(&[&["init", "birds"], arguments].concat())
}

/// Publishes the new folder, and returns each release's date and notes.
#[track_caller]
fn published(registry: &Registry) -> Vec<String> {
    assert!(!registry.path("verbarium.db").exists());
    registry.run(&["publish", "birds"]).ok();
    registry.run(&["check"]).ok();
    let row = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        [&words[..1], &words[4..]].concat().join(" ")
    };
    registry.run(&["list", "birds"]).ok().lines().skip(1).map(row).collect()
}

/// Asserts that `init` fails with these words, and leaves no file behind.
#[track_caller]
fn fails(registry: &Registry, arguments: &[&str], words: &[&str]) {
    let entries = || std::fs::read_dir(registry.path("")).unwrap().count();
    let before = entries();
    let run = init(registry, arguments).refused(2);
    words.iter().fold(run, |run, words| run.says(words));
    assert_eq!(entries(), before);
}
