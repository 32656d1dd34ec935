//! No request takes the server down, and no crash costs it a release. Processes are read from `/proc`.

mod crashes;
mod files;
mod hostile;
mod lanes;
mod load;
mod migration;
mod read_only;
mod workers;

use crate::harness::{Registry, Server, encoded};
use std::io::Write;
use std::net::TcpStream;
use std::process::Command;
use std::time::{Duration, Instant};

const ENDLESS: &str = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }";
const TORRENT: &str = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }";

/// Its state letter, its parent and its resident bytes; `None` once it has ended.
fn status(pid: u32) -> Option<(char, u32, usize)> {
    let stat = std::fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
    let fields: Vec<&str> = stat.rsplit_once(") ")?.1.split(' ').collect();
    // A process lives for as long as any of its threads does.
    let state =
        fields[0].chars().next().filter(|state| !"ZX".contains(*state) || fields[17] != "1")?;
    Some((state, fields[1].parse().ok()?, fields[21].parse::<usize>().ok()? * 4096))
}

fn workers(server: &Server) -> Vec<u32> {
    let pids = std::fs::read_dir("/proc")
        .unwrap()
        .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
    pids.filter(|&pid| status(pid).is_some_and(|status| status.1 == server.process.id())).collect()
}

#[track_caller]
fn eventually(condition: impl Fn() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < Duration::from_secs(20), "it did not come about");
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn signal(name: &str, pid: u32) {
    let kill = format!("kill -s {name} {pid}");
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Makes a command whose disk is nearly full. A limit on the size of files stands for that, since
/// mounting a disk takes privileges.
fn cramped(registry: &Registry, arguments: &[&str]) -> Command {
    with_room_for(600, registry, arguments)
}

/// Makes a command that can write no file beyond this many blocks.
fn with_room_for(blocks: usize, registry: &Registry, arguments: &[&str]) -> Command {
    let mut command = Command::new("sh");
    let limit = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" \"$@\"");
    let script = ["-c", &limit, env!("CARGO_BIN_EXE_verbarium")];
    command.current_dir(registry.path("")).args(script).args(arguments);
    command
}

fn connect(server: &Server, request: &str) -> TcpStream {
    let mut stream = TcpStream::connect(server.origin.trim_start_matches("http://")).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    stream.write_all(request.as_bytes()).unwrap();
    stream
}

/// Sends a query, and reads nothing.
fn open_query(server: &Server, query: &str) -> TcpStream {
    let target = format!("/sparql?format=csv&query={}", encoded(query));
    connect(
        server,
        &format!("GET {target} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"),
    )
}

/// A release in which every one of forty terms has the same number.
fn numbered(number: usize) -> (String, String) {
    let date =
        format!("{}-{:02}-{:02}", 1900 + number / 336, number / 28 % 12 + 1, number % 28 + 1);
    let terms = (0..40)
        .map(|n| format!(":t{n} rdfs:label 'T{n}' ; rdfs:comment 'C' ; ex:number {number} . "));
    (date, crate::harness::turtle(&terms.collect::<String>()))
}
