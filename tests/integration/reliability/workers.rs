//! The lives of workers, and the end of the server's.

use super::{ENDLESS, TORRENT, connect, eventually, open_query, signal, status, workers};
use crate::harness::{Rdf, Registry, Run, Server};
use std::io::{Read, Write};
use std::net::TcpStream;

/// The query's connection, and its worker.
fn busy(server: &Server) -> (TcpStream, u32) {
    let stream = open_query(server, ENDLESS);
    eventually(|| workers(server).len() == 1);
    (stream, workers(server)[0])
}

#[test]
fn a_worker_is_reused_until_its_client_leaves_and_is_then_replaced() {
    let registry = Registry::example();
    let server = registry.serve(&["--query-timeout", "600"]);
    let (stream, first) = busy(&server);
    drop(stream);
    eventually(|| status(first).is_none());
    let ask = || {
        server.query("/sparql", "ASK {}", "*/*").status(200);
        workers(&server)
    };
    let second = ask();
    assert_eq!((second.len(), ask()), (1, second.clone()));
    signal("KILL", second[0]);
    eventually(|| status(second[0]).is_none());
    assert_ne!(ask(), second);
}

#[test]
fn a_busy_worker_ends_with_a_killed_server() {
    let registry = Registry::example();
    let mut server = registry.serve(&["--query-timeout", "600"]);
    let (_stream, worker) = busy(&server);
    std::thread::sleep(std::time::Duration::from_millis(200));
    server.process.kill().unwrap();
    eventually(|| status(worker).is_none());
}

#[test]
fn a_full_queue_is_told_to_come_back() {
    let site =
        Registry::example().site_with(&[], &[("RUNNING_QUERIES", 1), ("WAITING_QUERIES", 0)]);
    let _running = busy(&site.server);
    let answer =
        site.server.query("/sparql", "ASK {}", "*/*").status(503).says("MAX_WAITING_QUERIES");
    assert_eq!(answer.header("Retry-After"), "5");
}

#[test]
fn a_long_answer_streams_whole_or_visibly_broken() {
    let site = Registry::example().site_with(&[], &[("RESULT_BYTES", 8 << 20)]);
    let whole =
        site.server.query("/sparql", &format!("{TORRENT} LIMIT 8000"), "text/tab-separated-values");
    assert_eq!((whole.header("Transfer-Encoding"), whole.body.lines().count()), ("chunked", 8001));
    let graph = "CONSTRUCT { [] rdf:value ?c } { ?a ?b ?c . ?d ?e ?f } LIMIT 6000";
    for (accept, extension) in [("text/turtle", "ttl"), ("application/ld+json", "jsonld")] {
        assert_eq!(
            Rdf::parse_as(extension, &site.server.query("/sparql", graph, accept).body).0.len(),
            6000
        );
    }
    let headers = [("Content-Type", "application/sparql-query"), ("Accept", "text/csv")];
    assert!(site.server.try_send("POST", "/sparql", &headers, TORRENT.as_bytes()).is_err());

    let mut command = site.registry.command(&["query", "-", "--format", "csv"]);
    command.env("VERBARIUM_MAX_RESULT_BYTES", "2000000");
    let run = Run::of(command, TORRENT);
    assert!(run.code == 2 && run.err.contains("MAX_RESULT_BYTES"), "{}", run.err);
}

#[test]
fn a_house_rule_that_runs_on_is_stopped() {
    let registry = Registry::temp();
    let values: String =
        (0..12).map(|n| format!("VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }} ")).collect();
    registry.write("v/checks/slow.rq", format!("SELECT (COUNT(*) AS ?n) {{ {values} }}"));
    registry.write("v/2020-01-01.ttl", crate::harness::turtle(":a :p 1 ."));
    let mut command = registry.command(&["publish", "v"]);
    command.env("VERBARIUM_MAX_RULE_SECONDS", "1");
    registry.fails(2, |_| Run::of(command, "")).says("checks/slow.rq").says("MAX_RULE_SECONDS");
}

#[test]
fn sigterm_lets_a_request_finish_and_the_log_holds_no_token() {
    let mut site = Registry::example().site_with(&["--log", "debug"], &[]);
    let path = site.dataset().iri.replace(&site.server.origin, "");
    let token = site.token.clone();
    site.send("POST", &format!("/publish/sign-in?token={token}"), &[], "").status(303);
    let update = "INSERT DATA { <a:a> <a:b> 1 }";
    let head = format!(
        "POST {path}/update HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {token}\r\nExpect: 100-continue\r\n\
         Content-Type: application/sparql-update\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
        update.len()
    );
    let mut stream = connect(&site.server, &head);
    stream.peek(&mut [0]).unwrap();
    signal("TERM", site.server.process.id());
    eventually(|| TcpStream::connect(site.server.origin.trim_start_matches("http://")).is_err());
    stream.write_all(update.as_bytes()).unwrap();
    let mut answer = String::new();
    let mut log = String::new();
    stream.read_to_string(&mut answer).unwrap();
    assert!(answer.contains("HTTP/1.1 204"), "{answer}");

    site.server.process.stderr.take().unwrap().read_to_string(&mut log).unwrap();
    assert!(site.server.process.wait().unwrap().success());
    let lines: Vec<serde_json::Value> =
        log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(
        lines.iter().any(|line| line["status"] == 204 && line["path"] == format!("{path}/update"))
    );
    assert!(!log.contains(&token) && !site.registry.path("verbarium.db-wal").exists());
}
