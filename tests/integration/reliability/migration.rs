//! A migration that is killed, or that fills the disk.

use super::cramped;
use crate::harness::{Registry, Run, turtle};
use std::process::Stdio;
use std::time::Instant;

/// Makes a registry of format 1 with many releases of the same terms, and returns its history.
fn of_format_1() -> (Registry, String) {
    let registry = Registry::temp().settings("");
    let terms: String =
        (0..400).map(|n| format!(":t{n} rdfs:label 'T{n}' ; skos:inScheme : . ")).collect();
    for year in 2000..2020 {
        registry
            .write(&format!("v/{year}-01-01.ttl"), turtle(&format!("{terms} :t0 ex:p {year} .")));
    }
    registry.run(&["publish", "v"]).ok();
    let exported = history(&registry);
    registry.downgrade();
    (registry, exported)
}

fn history(registry: &Registry) -> String {
    registry.run(&["export", "v", "--view", "history", "--format", "nt"]).ok()
}

#[test]
fn a_full_disk_leaves_the_file_whole_in_its_old_format() {
    let (registry, expected) = of_format_1();
    let write = ["token", "create", "x"];
    Run::of(cramped(&registry, &write), "")
        .refused(2)
        .says("storage format 1")
        .says("disk is full");
    assert_eq!((history(&registry) == expected, registry.format()), (true, 1));
    let size = || registry.path("verbarium.db").metadata().unwrap().len();
    let before = size();
    registry.run(&write).ok();
    assert_eq!((history(&registry) == expected, registry.format()), (true, 6));
    assert!(size() < before * 2 / 3, "{} bytes, from {before}", size());
}

#[test]
#[ignore = "takes a minute"]
fn a_kill_leaves_the_file_whole_in_one_format_or_the_other() {
    let (registry, expected) = of_format_1();
    let original = std::fs::read(registry.path("verbarium.db")).unwrap();
    let started = Instant::now();
    registry.run(&["token", "create", "x"]).ok();
    let usual = started.elapsed();
    let mut formats = Vec::new();
    for step in 0..30 {
        registry.write("verbarium.db", &original);
        let mut command = registry.command(&["token", "create", "x"]);
        let mut process = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        // The kills are spread over the time that the work takes, and the last comes after it.
        match step {
            29 => drop(process.wait()),
            _ => std::thread::sleep(usual * step / 25),
        }
        process.kill().unwrap();
        process.wait().unwrap();
        registry.run(&["check"]).ok();
        assert!(history(&registry) == expected, "after kill {step}");
        formats.push(registry.format());
        registry.run(&["token", "create", "y"]).ok();
        assert!(history(&registry) == expected, "after kill {step} and another write");
    }
    assert!(formats.contains(&1) && formats.contains(&6), "{formats:?}");
}
