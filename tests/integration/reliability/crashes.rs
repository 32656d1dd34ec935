//! Kills at random moments, and a disk that takes no more.

use super::{cramped, numbered, signal};
use crate::harness::{Registry, Run, Server, turtle};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// What the registry has said is stored: the numbers of releases, and of a dataset's writes.
#[derive(Default)]
struct Acknowledged {
    releases: Vec<usize>,
    writes: Vec<usize>,
}

struct Subject {
    registry: Registry,
    bearer: String,
    dataset: String,
    next: usize,
    acknowledged: Acknowledged,
}

impl Subject {
    fn new() -> Self {
        let site = Registry::temp().site();
        let (date, release) = numbered(0);
        site.send("POST", &format!("/vocabularies/v/releases?date={date}"), &[], &release)
            .status(201);
        let dataset = site.copy("v").iri.replace(&site.server.origin, "");
        Self {
            bearer: format!("Bearer {}", site.token),
            registry: site.registry,
            dataset,
            next: 1,
            acknowledged: Acknowledged::default(),
        }
    }

    /// Returns the status, if there was an answer.
    fn write(&mut self, server: &Server) -> Option<u16> {
        let number = self.next;
        self.next += 1;
        let (date, release) = numbered(number);
        let (path, body, list) = match number % 3 {
            0 => (
                format!("/vocabularies/v/releases?date={date}"),
                release,
                &mut self.acknowledged.releases,
            ),
            _ => (
                format!("{}/data", self.dataset),
                format!("<a:{number}> <a:p> {number} . <a:g> {{ <a:{number}> <a:p> {number} }}"),
                &mut self.acknowledged.writes,
            ),
        };
        let status = server
            .try_send("POST", &path, &[("Authorization", &self.bearer)], body.as_bytes())
            .ok()?
            .status;
        list.extend((status < 300).then_some(number));
        Some(status)
    }

    fn publish_command(&mut self) -> (usize, Command) {
        let (date, release) = numbered(self.next);
        self.registry.write(&format!("v/{date}.ttl"), release);
        self.next += 1;
        (self.next - 1, self.registry.command(&["publish", &format!("v/{date}.ttl")]))
    }

    fn verify(&self, server: &Server) {
        self.registry.run(&["check"]).ok();
        let releases = server.select("/sparql", "SELECT ?n (COUNT(*) AS ?terms) { GRAPH ?g { ?s <http://elsewhere.example/number> ?n } } GROUP BY ?g ?n");
        assert!(releases.iter().all(|row| row.ends_with(",40")), "{releases:?}");
        assert!(self.acknowledged.releases.iter().all(|n| releases.contains(&format!("{n},40"))));
        let query = "SELECT ?n (COUNT(*) AS ?graphs) { { ?s <a:p> ?n } UNION { GRAPH <a:g> { ?s ?p ?n } } } GROUP BY ?n";
        let writes = server.select(&format!("{}/query", self.dataset), query);
        assert!(writes.iter().all(|row| row.ends_with(",2")), "{writes:?}");
        assert!(self.acknowledged.writes.iter().all(|n| writes.contains(&format!("{n},2"))));
    }
}

#[test]
#[ignore = "takes minutes"]
fn two_hundred_kills_lose_nothing() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut interrupted = 0;
    let mut acknowledged = 0;
    for _ in 0..20 {
        let mut subject = Subject::new();
        let mut server = subject.registry.serve(&[]);
        // Kills are spread over the time that the work takes on this machine.
        let started = Instant::now();
        Run::of(subject.publish_command().1, "").ok();
        let usual = started.elapsed();
        for round in 0..10 {
            let delay = usual.mul_f64(random.random_range(0.0..1.5));
            if round % 2 == 0 {
                let (number, mut command) = subject.publish_command();
                let mut process =
                    command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
                std::thread::sleep(delay);
                process.kill().unwrap();
                if process.wait().unwrap().success() {
                    subject.acknowledged.releases.push(number)
                } else {
                    interrupted += 1
                }
            } else {
                let pid = server.process.id();
                std::thread::scope(|scope| {
                    scope.spawn(move || {
                        std::thread::sleep(delay * 3 + Duration::from_millis(5));
                        signal("KILL", pid);
                    });
                    while let Some(status) = subject.write(&server) {
                        assert!(status < 300);
                    }
                });
                server = subject.registry.serve(&[]);
            }
            subject.verify(&server);
        }
        acknowledged += subject.acknowledged.releases.len() + subject.acknowledged.writes.len();
    }
    eprintln!("{interrupted} commands were interrupted, and {acknowledged} writes acknowledged");
    assert!(interrupted > 20 && acknowledged > 50);
}

#[test]
fn a_full_disk_loses_nothing() {
    let mut subject = Subject::new();
    let server = Server::start(cramped(&subject.registry, &["serve"]));
    let refusals = (0..300).filter(|_| subject.write(&server).unwrap() == 507).take(6).count();
    assert_eq!(refusals, 6);
    subject.verify(&server);
    drop(server);

    let large: String = (0..2000).map(|n| format!(":u{n} rdfs:label 'U{n}' . ")).collect();
    subject.registry.write("v/2020-01-01.ttl", turtle(&large));
    let arguments = ["publish", "v/2020-01-01.ttl", "--merge"];
    Run::of(cramped(&subject.registry, &arguments), "").refused(2).says("disk is full");
    subject.verify(&subject.registry.serve(&[]));
    subject.registry.run(&arguments).says("Published").ok();
}

#[test]
fn a_disk_with_no_room_at_all_is_called_full() {
    let registry = crate::harness::Registry::temp().release("2020-01-01", ":a rdfs:label 'A' .");
    registry.write("v/2021-01-01.ttl", turtle(":a rdfs:label 'B' ."));
    for arguments in
        [&["publish", "v"][..], &["token", "create", "x"], &["--db", "new.db", "publish", "v"]]
    {
        Run::of(super::with_room_for(0, &registry, arguments), "")
            .refused(2)
            .says("the disk is full")
            .says("free some space");
    }
    registry.export("plain").is(":a rdfs:label 'A' .");
}
