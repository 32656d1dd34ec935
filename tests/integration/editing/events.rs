//! The events that `serve --on-event` delivers, and their feed.
#![cfg(unix)]

use super::{Team, send};
use crate::harness::{Registry, days_from_today, turtle};
use serde_json::Value;
use std::os::unix::fs::PermissionsExt;
use std::time::Duration;

const FIRST: &str = ":a rdfs:label 'A' .";
const RECORDS: &str = "cat >> events.jsonl";
const DELIVERING: [&str; 1] = ["--on-event=./program"];

impl Registry {
    /// Makes a shell script the program that gets the events. It replaces the old one in one step.
    fn set_event_program(&self, commands: &str) {
        self.write("next", format!("#!/bin/sh\n{commands}\n"));
        std::fs::set_permissions(self.path("next"), PermissionsExt::from_mode(0o755)).unwrap();
        std::fs::rename(self.path("next"), self.path("program")).unwrap();
    }

    /// Waits until a file has so many whole lines, and returns them.
    #[track_caller]
    fn await_lines(&self, file: &str, count: usize) -> Vec<String> {
        let read = || std::fs::read_to_string(self.path(file)).unwrap_or_default();
        for _ in 0..2400 {
            if read().matches('\n').count() >= count {
                return read().lines().map(str::to_owned).collect();
            }
            std::thread::sleep(Duration::from_millis(25));
        }
        panic!("{file} never got {count} lines: {}", read());
    }

    #[track_caller]
    fn await_events(&self, count: usize) -> Vec<Value> {
        let lines = self.await_lines("events.jsonl", count);
        lines.iter().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn registry_with(program: &str) -> Registry {
    let registry = Registry::temp().release("2020-01-01", FIRST);
    registry.set_event_program(program);
    registry
}

fn field_of<'a>(events: &'a [Value], key: &str) -> Vec<&'a str> {
    events.iter().map(|event| event[key].as_str().unwrap()).collect()
}

#[test]
fn the_program_and_the_feed_get_every_event_in_order() {
    let team = Team::served_with(registry_with(RECORDS), &DELIVERING);
    let reason = "%24(touch+run)+%3Cb%3E";
    let id = team.propose(&team.ann, reason, ":a rdfs:label 'B' .");
    team.post(&team.ann, id, "decisions?decision=submit").status(200);
    team.accept(id);
    team.publish("proposals=accepted").status(201);
    let registry = &team.site.registry;
    registry.await_events(5);
    registry.run(&["withdraw", "v", "--date", &days_from_today(0), "--yes"]).ok();

    let events = registry.await_events(7);
    let today = days_from_today(0);
    let mut summaries = field_of(&events, "summary");
    assert_eq!(
        summaries,
        [
            "Proposal 1 of v was edited by Ann: Title",
            "Proposal 1 of v was submitted by Ann: Title",
            "Proposal 1 of v was accepted by tests: Title",
            "Proposal 1 of v was published by tests: Title",
            &format!("Release {today} of v was published by tests"),
            &format!("Release {today} of v was withdrawn"),
            "Proposal 1 of v was unpublished: Title",
        ]
    );
    assert_eq!(events[1]["proposal"]["reason"], "$(touch run) <b>");
    assert_eq!(events[2]["note"], "Agreed");
    assert_eq!(events[2]["url"], format!("{}/vocabularies/v/proposals/1", team.site.server.origin));
    assert!(!registry.path("run").exists());

    let feed = team.site.get("/vocabularies/v/proposals/feed", "*/*").status(200);
    assert!(feed.header("Content-Type").starts_with("application/atom+xml"));
    let titles = feed.body.split("<title>").skip(2).map(|rest| rest.split('<').next().unwrap());
    summaries.insert(0, "Release 2020-01-01 of v was published");
    summaries.reverse();
    assert_eq!(Vec::from_iter(titles), summaries);
}

#[test]
fn events_survive_a_kill_between_the_write_and_the_delivery() {
    let registry =
        registry_with("echo >> started; while [ -e program ] && [ ! -e go ]; do sleep 0.05; done");
    let token = registry.token("Pat", &[]);
    let server = registry.serve(&DELIVERING);
    let proposal = "/vocabularies/v/proposals?title=Title&reason=Why";
    send(&server, &token, "POST", proposal, &turtle(":a rdfs:label 'B' .")).status(201);
    registry.await_lines("started", 1);
    drop(server);
    registry.write("go", "");
    let registry = registry.release("2021-01-01", ":a rdfs:label 'C' .");

    registry.set_event_program(RECORDS);
    let _server = registry.serve(&DELIVERING);
    assert_eq!(field_of(&registry.await_events(2), "type"), ["proposal", "release"]);
}

#[test]
fn the_event_of_a_withdrawn_release_lacks_the_reason_of_the_one_that_takes_its_day() {
    let registry = registry_with(RECORDS);
    drop(registry.serve(&DELIVERING));
    registry.publish("2021-01-01", ":a rdfs:label 'B' .", &["--reason", "First"]).ok();
    registry.run(&["withdraw", "v", "--date", "2021-01-01", "--yes"]).ok();
    registry.publish("2021-01-01", ":a rdfs:label 'C' .", &["--reason", "Second"]).ok();
    let _server = registry.serve(&DELIVERING);
    let notes =
        Vec::from_iter(registry.await_events(3).iter().map(|event| event["note"] == "Second"));
    assert_eq!(notes, [false, false, true]);
}

#[test]
fn the_events_that_wait_in_a_registry_of_format_5_are_delivered() {
    let registry = Registry::temp();
    registry.unpack_sample("5.db.gz");
    registry.set_event_program(RECORDS);
    let _server = registry.serve(&DELIVERING);
    assert_eq!(field_of(&registry.await_events(3), "by"), ["Ann"; 3]);
}

#[test]
fn a_program_that_fails_hangs_or_floods_holds_up_no_request_and_loses_no_event() {
    for misdeed in ["exit 1", "sleep 600", "yes & yes >&2"] {
        let registry = registry_with(&format!("echo >> started; {misdeed}"));
        let site = registry.site_with(&DELIVERING, &[("EVENT_SECONDS", 1)]);
        let publish = |date: &str| {
            let address = format!("/vocabularies/v/releases?date={date}");
            site.send("POST", &address, &[], &turtle(&format!(":a rdfs:label '{date}' .")))
        };
        publish("2021-01-01").status(201);
        site.registry.await_lines("started", 1);
        publish("2022-01-01").status(201);
        site.registry.await_lines("started", 2);

        site.registry.set_event_program(RECORDS);
        let events = site.registry.await_events(2);
        assert_eq!(field_of(&events, "release"), ["2021-01-01", "2022-01-01"], "{misdeed}");
    }
}

#[test]
fn a_program_that_cannot_be_run_is_refused_at_the_start() {
    let registry = registry_with(RECORDS);
    registry.run(&["serve", "--on-event", "./program --to me"]).refused(2).says("no arguments");
    registry.write("text", "");
    registry.run(&["serve", "--on-event", "./text"]).refused(2).says("chmod +x");
}

#[test]
#[ignore = "needs Python"]
fn the_example_program_mails_the_events_that_people_wait_for() {
    let team = Team::served_with(registry_with(RECORDS), &DELIVERING);
    let address =
        "/vocabularies/v/proposals?reason=Gr%C3%B6%C3%9Fer&title=T%0ABcc:+eve@example.org";
    send(&team.site.server, &team.ann, "POST", address, &turtle(":a rdfs:label 'B' .")).status(201);
    team.post(&team.ann, 1, "decisions?decision=submit").status(200);
    team.site.registry.await_events(2);
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples/send-mail.py");
    team.site.registry.peer("mail.py", &[example, "events.jsonl"]);
}
