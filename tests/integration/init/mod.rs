//! Starting a folder from the history that a maintainer has.

mod corpus;
mod dates;
mod decisions;
mod each;
mod files;
mod git;
mod guesses;
mod obo;
mod repositories;
pub mod sheets;
mod stated;

use crate::harness::{Registry, Run, turtle};

fn init(registry: &Registry, arguments: &[&str]) -> Run {
    registry.run(&[&["init", "birds"], arguments].concat())
}

/// The line with which the output's last part starts.
const TO_DECIDE: &str = "To decide before you publish";

impl Run {
    /// Asserts that `init` has written its folder, but ends with a problem and the status 1.
    #[track_caller]
    fn has_a_problem(self) {
        assert_eq!(self.code, 1, "{}{}", self.out, self.err);
        self.says("Wrote ").says("\nProblem: ");
    }
}

/// Returns a concept scheme of its own namespace, with a concept for each of the `labels`.
fn scheme(name: &str, labels: &[&str]) -> String {
    let scheme = format!("https://terms.example/{name}");
    let mut text = format!("<{scheme}> a skos:ConceptScheme .");
    for label in labels {
        text += &format!(
            " <{scheme}/{label}> a skos:Concept ; skos:prefLabel '{label}'@en ; skos:inScheme <{scheme}> ."
        );
    }
    turtle(&text)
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
