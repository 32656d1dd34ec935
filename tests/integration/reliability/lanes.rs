//! No one client can stall the server with heavy work or with uploads.

use super::connect;
use crate::harness::{Registry, Server, encoded};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;

const FORM: (&str, &str) = ("Content-Type", "application/x-www-form-urlencoded");

fn sentence(number: usize) -> String {
    format!("a small boat with {number} oars that carries people and goods across the river")
}

fn registry() -> Registry {
    let term = |number| format!(":t{number} rdfs:label '{}' . ", sentence(number));
    Registry::temp().release("2020-01-01", &String::from_iter((0..300).map(term)))
}

/// A batch that takes many minutes to answer.
fn endless_batch() -> String {
    let query = |number| format!("\"q{number}\":{{\"query\":\"{} and back\"}}", sentence(number));
    format!(
        "queries={}",
        encoded(&format!("{{{}}}", Vec::from_iter((0..1000).map(query)).join(",")))
    )
}

fn start_batch(server: &Server) -> TcpStream {
    let batch = endless_batch();
    let head = format!("POST /reconcile HTTP/1.1\r\nHost: x\r\n{}: {}", FORM.0, FORM.1);
    connect(server, &format!("{head}\r\nContent-Length: {}\r\n\r\n{batch}", batch.len()))
}

/// Returns the first line of the answer on a connection.
fn status_line(stream: &TcpStream) -> String {
    let mut line = String::new();
    BufReader::new(stream).read_line(&mut line).unwrap();
    line
}

fn has_no_answer_yet(stream: &TcpStream) -> bool {
    stream.set_nonblocking(true).unwrap();
    let has_none = stream.peek(&mut [0]).is_err();
    stream.set_nonblocking(false).unwrap();
    has_none
}

#[test]
fn pages_and_downloads_are_served_while_batches_run_and_a_batch_stops_when_its_client_leaves() {
    let registry = registry();
    let server = registry.serve(&["--query-timeout", "3600"]);
    let batches = Vec::from_iter((0..6).map(|_| start_batch(&server)));
    for path in ["", "/tree", "/export", "/releases/2020-01-01"] {
        assert_served(&server, &format!("/vocabularies/v{path}"));
    }
    assert!(batches.iter().all(has_no_answer_yet));

    // A check shares the batches' lane, so it is answered only once they have stopped.
    drop(batches);
    assert_served(&server, "/vocabularies/v/checks");
}

#[track_caller]
fn assert_served(server: &Server, path: &str) {
    let stream = connect(server, &format!("GET {path} HTTP/1.1\r\nHost: x\r\n\r\n"));
    assert_eq!(status_line(&stream), "HTTP/1.1 200 OK\r\n", "{path}");
}

#[test]
fn heavy_work_has_a_time_limit() {
    let registry = registry();
    let server = registry.serve(&["--query-timeout", "0.5"]);
    server
        .send("POST", "/reconcile", &[FORM], &endless_batch())
        .status(503)
        .says("set --query-timeout");

    let server = registry.serve(&["--query-timeout", "0.000001"]);
    for path in ["checks", "export", "changes", "reference"] {
        server
            .get(&format!("/vocabularies/v/{path}"), "*/*")
            .status(503)
            .says("set --query-timeout");
    }
}

/// Sends the head of an upload, and none of its body.
fn start_upload(server: &Server, length: usize) -> TcpStream {
    let head = "POST /migrate?format=json HTTP/1.1\r\nHost: x\r\nContent-Type: multipart/form-data; boundary=b";
    connect(server, &format!("{head}\r\nContent-Length: {length}\r\n\r\n"))
}

#[test]
fn an_upload_beyond_the_limit_is_refused_before_its_body_is_read() {
    let site = registry().site_with(&[], &[("UPLOADS", 2)]);
    let form = |rows: usize| {
        let head =
            "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\n";
        format!("{head}kind\n{}\r\n--b--\r\n", "v:t1\n".repeat(rows))
    };
    let large = form(20_000);
    let mut uploads = Vec::from_iter((0..3).map(|_| start_upload(&site.server, large.len())));
    let refused = loop {
        match uploads.iter().position(|upload| !has_no_answer_yet(upload)) {
            Some(position) => break uploads.remove(position),
            None => std::thread::sleep(std::time::Duration::from_millis(10)),
        }
    };
    assert!(status_line(&refused).starts_with("HTTP/1.1 503"));

    // Small files, long queries and those who have a token do not wait for these uploads.
    let multipart = [("Content-Type", "multipart/form-data; boundary=b")];
    site.server.send("POST", "/migrate?format=json", &multipart, &form(1)).status(200);
    let padding = " ".repeat(100_000);
    site.server.query("/sparql", &format!("ASK {{}}{padding}"), "*/*").status(200);
    site.dataset()
        .update(&format!("INSERT DATA {{ <urn:a> <urn:b> 1 }}{padding}"), &[])
        .status(204);

    for mut upload in uploads {
        upload.write_all(large.as_bytes()).unwrap();
        assert_eq!(status_line(&upload), "HTTP/1.1 200 OK\r\n");
    }
    site.server.send("POST", "/migrate?format=json", &multipart, &large).status(200);
}
