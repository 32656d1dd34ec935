//! Versions, headers, skolems, races and refusals.

use crate::harness::{AT, NS, Registry};

const G: &str = "graph=http://example.org/v/g";

#[test]
fn the_past_can_be_read_and_not_written() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    let other = site.dataset();
    let one = dataset.edit("INSERT DATA { :a :p 1.50 }");
    let two = dataset.edit("DELETE { ?s :p ?o } INSERT { ?s :q ?o } WHERE { ?s :p ?o }");
    let all = "SELECT ?p ?o { ?s ?p ?o }";
    assert_eq!(
        [dataset.select(all, &[(AT, &one)]), dataset.select(all, &[])],
        [[":p,1.50"], [":q,1.50"]]
    );
    let past = dataset.send("GET", "/data?default", &[(AT, &one)], "");
    assert_eq!((past.version(), past.header("Vary").contains(AT)), (one.clone(), true));
    for version in [&one, &other.first, "nonsense"] {
        assert_eq!(
            dataset.update("CLEAR ALL", &[(AT, version)]).status(409).says(&two).version(),
            two
        );
    }
    dataset
        .send("GET", "/data?default", &[(AT, &other.first)], "")
        .status(406)
        .says("has no version");
    assert_eq!(dataset.edit("INSERT DATA { :a :q 1.50 } ; DELETE DATA { :a :p 2 }"), two);
}

#[test]
fn an_emptied_graph_is_dropped_and_starts_anew() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    dataset.store("PUT", G, ":a :p 1 .").status(201);
    let emptied = dataset.edit("DELETE WHERE { GRAPH ?g { ?s ?p ?o } }");
    assert!(!site.get(&emptied, "*/*").body.contains("graph_revision"));
    assert_eq!(dataset.send("GET", &format!("/data?{G}"), &[], "").status(404).version(), emptied);
    dataset.store("POST", G, ":a :p 1 .").status(204);
    let revisions = "SELECT (COUNT(?r) AS ?n) (COUNT(?p) AS ?m) { ?r a es:Revision OPTIONAL { ?r es:previous ?p } }";
    assert_eq!(site.server.select("/query", revisions), ["2,0"]);
}

#[test]
fn each_operation_sees_those_before_it() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    dataset.edit("INSERT DATA { :old :p 0 }");
    dataset.edit(
        "INSERT DATA { GRAPH :g { [] :p 1 } } ; CREATE GRAPH :h ; DELETE DATA { :old :p 0 } ;
         INSERT { ?s :copied ?o } WHERE { { GRAPH ?g { ?s :p ?o } } UNION { ?s :p ?o } } ; DROP GRAPH :h ;
         INSERT { ?s :again ?o } USING :g WHERE { ?s :p ?o } ; DROP NAMED",
    );
    dataset.graph("default").is("[] :copied 1 ; :again 1 .");
    assert_eq!(dataset.quads(&[]).len(), 2);
}

#[test]
fn skolems_are_fresh_and_outlast_the_base_url() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    for _ in 0..2 {
        dataset.store("POST", "default", ":a :p [ :q 1 ] .").status(204);
    }
    dataset.graph("default").is(":a :p [ :q 1 ], [ :q 1 ] .");
    let nodes = dataset.select("SELECT ?o { :a :p ?o FILTER isIRI(?o) }", &[]);
    let label =
        nodes[0].strip_prefix(&format!("{}/.well-known/skolem/", site.server.origin)).unwrap();
    assert_eq!((nodes.len(), label.len()), (2, 22));
    let as_read = dataset.send("GET", "/data?default", &[], "");
    assert_eq!(
        dataset.send("PUT", "/data?default", &[], &as_read.body).status(204).version(),
        as_read.version()
    );
    dataset
        .update(&format!("INSERT DATA {{ :a <{}> 1 }}", nodes[0]), &[])
        .status(400)
        .says("cannot be a property");

    let moved = site.registry.serve(&["--base-url", "https://new.example/r"]);
    let path = dataset.iri.strip_prefix(&site.server.origin).unwrap();
    let history = moved.get(path, "*/*").says(&format!("<https://new.example/r{path}>"));
    assert!(!history.body.contains(&site.server.origin));
    let query = format!("SELECT ?s {{ VALUES ?s {{ <{}> }} ?s ?p 1 }}", nodes[0]);
    assert_eq!(
        moved.select(&format!("{path}/query"), &query),
        [format!("https://new.example/.well-known/skolem/{label}")]
    );
}

#[test]
fn bad_input_is_refused_with_its_cause_and_leaves_nothing() {
    let site = Registry::temp().release("2020-01-01", ":a ex:p 1 .").site();
    let dataset = site.dataset();
    let head = dataset.edit("INSERT DATA { GRAPH :g { :a :p 1 } }");
    let insert = "INSERT DATA { :b :p 2 }";
    for (rest, cause) in [
        ("; INSERT DATA { :c :p }", "line 1"),
        ("; LOAD <http://127.0.0.1:1/x>", "never fetches"),
        ("; INSERT { :a :p ?o } WHERE { SERVICE :x { ?s ?p ?o } }", "never fetches"),
        ("; CREATE GRAPH :g", "exists"),
        ("; DROP GRAPH :none", "does not exist"),
    ] {
        dataset.update(&format!("{insert} {rest}"), &[]).status(400).says(cause);
    }
    for (header, value, cause) in [
        ("X-EventSource-Title", "not base 64!", "Base64"),
        ("X-EventSource-Description", "/w==", "UTF-8"),
        ("X-EventSource-Creator", "Ann Other", "not a full IRI"),
    ] {
        dataset.update(insert, &[(header, value)]).status(400).says(header).says(cause);
        site.send("POST", "/datasets", &[(header, value)], "").status(400);
    }
    dataset.store("PUT", G, ":a :p").status(400).says("line 1");
    dataset.store("PUT", "graph=g", ":a :p 1 .").status(400).says("`graph`");
    dataset.store("PUT", "grph=urn:g", ":a :p 1 .").status(400).says("no parameter");
    dataset.store("PUT", "", ":a :p 1 .").status(400).says("give `graph`");
    dataset.store("PUT", G, ":g { :a :p 1 } :h { :a :p 2 }").status(400).says("several graphs");
    dataset.send("PUT", "/data?default", &[("Content-Type", "image/png")], "x").status(415);
    dataset.send("DELETE", "/data", &[], "").status(400);
    for body in ["# Birds <a:a> <a:b> <a:c> .", r#"{"message": "Not Found"}"#] {
        dataset.send("PUT", &format!("/data?{G}"), &[], body).status(400).says("no statement");
    }
    dataset.update(insert, &[("If-Match", "W/\"1\"")]).status(412).says(AT);
    dataset.update("ASK {}", &[]).status(400).says("is a query");
    dataset.update("INSERT DATA { :a :p 'open }", &[]).status(400).says("not closed");
    dataset.send("GET", "/data?default&at=2020", &[], "").status(400).says(AT);
    dataset
        .send("POST", &format!("/data?{G}&copyOf={NS}none"), &[], "")
        .status(400)
        .says("no revision");
    for source in [&format!("{}/versions/none", site.server.origin), ""] {
        site.send("POST", &format!("/datasets?copyOf={source}"), &[], "")
            .status(400)
            .says("`copyOf`");
    }
    site.send("POST", "/datasets", &[], "<a:a> <a:b> <a:c> .").status(400).says("no body");
    let path = dataset.iri.strip_prefix(&site.server.origin).unwrap();
    for (method, rest) in [
        ("POST", "/update"),
        ("PUT", "/data?default"),
        ("POST", "/data"),
        ("DELETE", "/data?default"),
        ("PATCH", ""),
    ] {
        site.server.send(method, &format!("{path}{rest}"), &[], "").status(401);
    }
    site.server.send("POST", "/datasets", &[], "").status(401);
    site.send("DELETE", "/datasets/v/data?default", &[], "").status(403).says("by a release");
    site.get("/datasets/none/data?default", "*/*").status(404);
    assert_eq!(dataset.head(), head);
    assert_eq!(site.server.select("/query", "SELECT ?d { ?d a es:Dataset }").len(), 2);
}

/// Half of them go through a second server on the same file.
#[test]
fn of_racing_writers_one_wins_or_none_is_lost() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    let second = site.registry.serve(&[]);
    let path = &format!("{}/update", dataset.iri.strip_prefix(&site.server.origin).unwrap());
    let bearer = &format!("Bearer {}", site.token);
    let race = |expected: &[(&str, &str)], update: &(dyn Fn(usize) -> String + Sync)| {
        let headers = &[
            expected,
            &[("Authorization", bearer), ("Content-Type", "application/sparql-update")],
        ]
        .concat();
        let start = &std::sync::Barrier::new(16);
        let mut statuses: Vec<u16> = std::thread::scope(|scope| {
            let writer = |n: usize| {
                let server = [&site.server, &second][n % 2];
                scope.spawn(move || {
                    start.wait();
                    server.send("POST", path, headers, &update(n)).status
                })
            };
            Vec::from_iter((0..16).map(writer)).into_iter().map(|w| w.join().unwrap()).collect()
        });
        statuses.sort_unstable();
        statuses
    };
    let statuses =
        race(&[(AT, &dataset.first)], &|n| format!("INSERT DATA {{ <a:{n}> <a:count> 0 }}"));
    assert_eq!(statuses, [&[204][..], &[409; 15]].concat());
    let count = "DELETE { ?s ?p ?n } INSERT { ?s ?p ?m } WHERE { ?s ?p ?n BIND(?n + 1 AS ?m) }";
    assert_eq!(race(&[], &|_| count.to_owned()), [204; 16]);
    assert_eq!(dataset.select("SELECT ?n { ?s ?p ?n }", &[]), ["16"]);
}
