//! Input that is made to do harm.

use super::{ENDLESS, TORRENT, connect, open_query, status};
use crate::harness::{Registry, Site, gzip, turtle, xlsx};
use std::io::Read;
use std::sync::atomic::{AtomicBool, Ordering};

const RDF: &str =
    "xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://example.org/v/'";

/// Does the harm while another client is served, and sees that the server stays small.
fn endure(flags: &[&str], limits: &[(&str, usize)], harm: impl FnOnce(&Site) + Send) {
    let site = &Registry::example().site_with(flags, limits);
    let is_over = &AtomicBool::new(false);
    std::thread::scope(|scope| {
        let harm = scope.spawn(|| harm(site));
        while !is_over.swap(harm.is_finished(), Ordering::Relaxed) {
            site.get("/vocabularies/herb/terms/Loan", "text/html").status(200);
            site.get("/health", "*/*").status(200);
            assert!(status(site.server.process.id()).unwrap().2 < 400 << 20);
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
    });
    assert_eq!(site.server.select("/sparql", "SELECT (COUNT(*) AS ?n) { ?d a es:Dataset }"), ["0"]);
    site.get("/health", "*/*").says("\"vocabularies\": 1");
}

/// As a release, and as a graph.
#[track_caller]
fn refuse(site: &Site, file: impl AsRef<[u8]>, cause: &str) {
    let graph = format!("{}/data?default", site.dataset().iri);
    for (method, target) in [("POST", "/vocabularies/v/releases"), ("PUT", &graph)] {
        site.send_bytes(method, target, &[], file.as_ref()).status(400).says(cause);
    }
}

#[test]
fn deep_nesting_is_refused_in_every_syntax() {
    endure(&[], &[], |site| {
        let deep = |open: &str, middle: &str, close: &str| {
            open.repeat(100_000) + middle + &close.repeat(100_000)
        };
        let limit = "100 levels of nesting";
        site.server
            .query("/sparql", &format!("ASK {{ FILTER {} }}", deep("(", "1", ")")), "*/*")
            .status(400)
            .says(limit);
        site.dataset()
            .update(&format!("DELETE WHERE {}", deep("{", "", "}")), &[])
            .status(400)
            .says(limit);
        refuse(site, turtle(&format!(":a :p {} .", deep("[ :p ", "1", "]"))), limit);
        refuse(site, turtle(&format!(":a :p {} .", deep("(", "1", ")"))), limit);
        refuse(site, deep("{\"a:p\":", "1", "}"), limit);
        refuse(site, format!("<r:RDF {RDF}>{}</r:RDF>", deep("<a><p>", "", "</p></a>")), limit);

        let list = format!(":a :p ({}) .", "1 ".repeat(1000));
        site.dataset().store("PUT", "default", &list).status(204);
    });
}

#[test]
fn what_would_abort_a_parser_costs_only_a_worker() {
    endure(&[], &[("WORKER_BYTES", 150 << 20)], |site| {
        let chain: String = (0..50_000).map(|n| format!("\"t{n}\": \"t{}:x\",", n + 1)).collect();
        refuse(
            site,
            format!("{{\"@context\": {{ {chain} \"t50000\": \"a:b\" }}, \"t0\": 1 }}"),
            "chain of other terms",
        );
        let uses: String = (0..5000).map(|n| format!("p:{n} a p:{n} . ")).collect();
        refuse(
            site,
            format!("@prefix p: <a:{}> . {uses}", "x".repeat(1 << 20)),
            "MAX_WORKER_BYTES",
        );
        let sum = format!("ASK {{ FILTER({}1) }}", "1+".repeat(500_000));
        site.server.query("/sparql", &sum, "*/*").status(503).says("work");
    });
}

#[test]
fn what_unpacks_past_the_limit_is_refused() {
    endure(&[], &[("FILE_BYTES", 2 << 20), ("LABELLING_STEPS", 200_000)], |site| {
        let limit = "VERBARIUM_MAX_FILE_BYTES";
        let entities: String = (1..12)
            .map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10)))
            .collect();
        refuse(site, format!("<!DOCTYPE r [<!ENTITY e0 'ha'>{entities}]><r:RDF {RDF}/>"), limit);
        let value = "x".repeat(100_000);
        let uses = "&e;".repeat(10_000);
        refuse(
            site,
            format!("<!DOCTYPE r [<!ENTITY e '{value}'>]><r:RDF {RDF}><a p='{uses}'/></r:RDF>"),
            limit,
        );
        refuse(site, gzip(&vec![b' '; 20 << 20]), limit);
        let publish = |file: &[u8]| site.send_bytes("POST", "/vocabularies/v/releases", &[], file);
        publish(&xlsx(&format!("term,label\na,{}", "x".repeat(5 << 20)))).status(400).says(limit);
        let clique: String =
            (0..3600).map(|n| format!("_:n{} :p _:n{} . ", n / 60, n % 60)).collect();
        publish(turtle(&format!(":a :p 1 . {clique}")).as_bytes())
            .status(400)
            .says("MAX_LABELLING_STEPS");

        for (path, limit) in [("/sparql", "MAX_QUERY_BYTES"), ("/vocabularies/v/releases", limit)] {
            let head = format!(
                "POST {path} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {}\r\n",
                site.token
            );
            let mut answer = String::new();
            let mut stream =
                connect(&site.server, &format!("{head}Content-Length: 9999999999\r\n\r\n"));
            stream.read_to_string(&mut answer).unwrap();
            assert!(answer.starts_with("HTTP/1.1 413") && answer.contains(limit), "{answer}");
        }
    });
}

#[test]
fn an_upload_keeps_a_lower_limit_than_a_named_file() {
    endure(&[], &[], |site| {
        let head = format!(
            "POST /vocabularies/v/releases HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {}\r\n",
            site.token
        );
        let mut stream = connect(&site.server, &format!("{head}Content-Length: 300000000\r\n\r\n"));
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        assert!(answer.starts_with("HTTP/1.1 413") && answer.contains("268435456"), "{answer}");
    });
}

#[test]
fn cross_products_end_at_the_deadline() {
    endure(&["--query-timeout", "0.5"], &[], |site| {
        let values: String =
            (0..12).map(|n| format!("VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }} ")).collect();
        for query in [ENDLESS, &format!("SELECT (COUNT(*) AS ?n) {{ {values} }}")] {
            site.server.query("/sparql", query, "*/*").status(503).says("0.5 s (--query-timeout)");
        }
        let draft = site.copy("herb");
        draft
            .update(&format!("CLEAR NAMED ; INSERT {{ :a :p ?n }} WHERE {{ {ENDLESS} }}"), &[])
            .status(503);
        assert_eq!(draft.head(), draft.first);
    });
}

#[test]
fn sorting_and_concatenating_end_at_the_memory_limit() {
    endure(&[], &[("WORKER_BYTES", 100 << 20)], |site| {
        let long = format!(
            "{{ ?a ?b ?c . ?d ?e ?f BIND(CONCAT(STR(?b), '{}') AS ?long) }}",
            "x".repeat(10_000)
        );
        for query in [
            &format!("SELECT * {long} ORDER BY ?long"),
            &format!("SELECT (GROUP_CONCAT(?long) AS ?all) {long}"),
        ] {
            site.server.query("/sparql", query, "*/*").status(503).says("MAX_WORKER_BYTES");
        }
    });
}

#[test]
fn a_client_that_never_reads_gives_way() {
    endure(&[], &[("RUNNING_QUERIES", 1)], |site| {
        let mut stream = open_query(&site.server, TORRENT);
        stream.peek(&mut [0]).unwrap();
        site.server.query("/sparql", "ASK {}", "*/*").status(200);
        let mut answer = Vec::new();
        let _ = stream.read_to_end(&mut answer);
        let end = String::from_utf8_lossy(&answer[answer.len() - 200..]);
        assert!(end.contains("this answer is incomplete") && !end.ends_with("0\r\n\r\n"), "{end}");
    });
}

#[test]
fn nothing_is_ever_fetched() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/x", listener.local_addr().unwrap());
    endure(&[], &[], |site| {
        let never = "never fetches";
        for pattern in [
            "SERVICE <URL> {}",
            "SERVICE SILENT <URL> {}",
            "FILTER EXISTS { SERVICE <URL> {} }",
            "BIND(<URL> AS ?s) SERVICE ?s {}",
        ] {
            let pattern = pattern.replace("URL", &url);
            site.server
                .query("/sparql", &format!("SELECT * {{ {pattern} }}"), "*/*")
                .status(400)
                .says(never);
            site.dataset()
                .update(&format!("INSERT {{ :a :p 1 }} WHERE {{ {pattern} }}"), &[])
                .status(400)
                .says(never);
        }
        site.dataset().update(&format!("LOAD SILENT <{url}>"), &[]).status(400).says(never);
        assert_eq!(
            site.server.select("/sparql", &format!("SELECT * FROM <{url}> {{ ?s ?p ?o }}")),
            [""; 0]
        );
        refuse(
            site,
            format!("<!DOCTYPE r [<!ENTITY e SYSTEM '{url}'>]><r:RDF {RDF}><a p='&e;'/></r:RDF>"),
            never,
        );
        refuse(site, format!("{{\"@context\": \"{url}\"}}"), never);
        refuse(site, format!("{{\"@context\": {{\"@import\": \"{url}\"}}}}"), never);
    });
    listener.set_nonblocking(true).unwrap();
    assert_eq!(listener.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}
