//! A release that is killed, or that cannot be written.

use super::{fails, release, with_source};
use crate::harness::turtle;
use std::process::Stdio;
use std::time::Instant;

const FIRST: &str = ":kite rdfs:label 'kite' .";
const SECOND: &str = ":kite rdfs:label 'toy kite' .";

#[test]
fn after_a_kill_between_any_two_writes_the_next_command_ends_the_same() {
    let finished = with_source();
    release(&finished, "2024-01-10", FIRST, &[]).ok();
    release(&finished, "2024-02-10", SECOND, &["--creator", "Ann"]).ok();
    let patch = finished.read("v/2024-02-10.rdfp");
    let lock = finished.read("v/verbarium.lock");
    let staged = (".verbarium.lock.next", &lock);
    let partial = (".2024-02-10.rdfp.partial", &patch);
    let written = ("2024-02-10.rdfp", &patch);
    let locked = ("verbarium.lock", &lock);
    for files in [
        &[partial][..],
        &[partial, staged],
        &[written, staged],
        &[written, staged, locked],
        &[written, locked],
    ] {
        let registry = with_source();
        release(&registry, "2024-01-10", FIRST, &[]).ok();
        files.iter().for_each(|(name, text)| registry.write(&format!("v/{name}"), text));
        registry.run(&["publish", "v"]).ok();
        // The release is there with its creator, or not at all.
        let list = registry.run(&["list", "v"]).ok();
        assert_eq!(list.contains("2024-02-10"), files.contains(&written));
        assert_eq!(list.contains("Ann"), files.contains(&written));
        release(&registry, "2024-02-10", SECOND, &["--creator", "Ann"]).ok();
        assert!(registry.files_in("v") == finished.files_in("v"), "{files:?}");
    }
}

#[test]
fn releases_that_are_killed_at_many_moments_lose_nothing() {
    let registry = with_source();
    let started = Instant::now();
    release(&registry, "2024-01-01", FIRST, &[]).ok();
    let usual = started.elapsed();
    for day in 2..22 {
        registry.write("v.ttl", turtle(&format!(":kite rdfs:label 'kite {day}' .")));
        let date = format!("2024-01-{day:02}");
        let arguments = ["release", "v", "--date", &date, "--creator", "Ann"];
        let mut process = registry.command(&arguments).stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(usual * day / 20);
        process.kill().unwrap();
        process.wait().unwrap();
        registry.run(&["publish", "v"]).ok();
        registry.run(&arguments).ok();
    }
    registry.assert_rebuilds("v");
    assert_eq!(registry.run(&["list", "v"]).ok().matches("Ann").count(), 20);
}

#[test]
fn a_folder_that_cannot_be_written_leaves_the_registry_as_it_was() {
    let registry = with_source();
    release(&registry, "2024-01-10", FIRST, &[]).ok();
    // The lock is first written under this name.
    std::fs::create_dir(registry.path("v/.verbarium.lock.partial")).unwrap();
    fails(&registry, "v", 2, |r| release(r, "2024-02-10", SECOND, &[]))
        .says("v/verbarium.lock cannot be written");
    registry.run(&["list", "v"]).never_says("2024-02-10").ok();
}
