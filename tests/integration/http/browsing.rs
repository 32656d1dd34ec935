//! Lists, hierarchies, timelines and feeds.

use crate::harness::{Registry, corpus};
use serde_json::Value;

#[test]
fn terms_are_filtered_and_paged() {
    let terms: String = (0..150).map(|n| format!(":t{n:03} a ex:Kind{} . ", n % 3)).collect();
    let registry = Registry::temp().release("2020-01-01", &terms);
    let server = registry.serve(&[]);
    let rows = |query| {
        server
            .get(&format!("/vocabularies/v?{query}"), "text/html")
            .status(200)
            .body
            .matches("scope=\"row\"")
            .count()
    };
    assert_eq!(
        ["", "page=2", "q=T14", "type=http://elsewhere.example/Kind1"].map(rows),
        [100, 50, 10, 50]
    );
    server.get("/vocabularies/v?page=3", "text/html").status(400).says("from 1 to 2");
}

#[test]
fn a_hierarchy_with_a_cycle_shows_every_term() {
    let terms = ":a skos:narrower :b . :b ex:p 1 . :c skos:broader :b . :x skos:broader :y . :y skos:broader :x .";
    let registry = Registry::temp().release("2020-01-01", terms);
    let page = registry.serve(&[]).get("/vocabularies/v?show=hierarchy", "text/html").body;
    let tree = page.split("<ul class=\"tree\">").nth(1).unwrap().split("<h2>").next().unwrap();
    let outline: String = (tree.split('<'))
        .filter_map(|tag| {
            tag.strip_prefix("bdi>")
                .or(tag.starts_with("ul>").then_some("("))
                .or(tag.starts_with("/ul").then_some(")"))
        })
        .collect();
    assert_eq!(outline, "a(b(c))x(y(x)))");
}

#[test]
fn a_term_shows_its_changes_and_the_end_of_its_successors() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:comment 'a small grey bird' .");
    let second = ":a rdfs:comment 'a large grey bird' .";
    registry.publish("2020-02-01", second, &["--reason", "Measured \u{7}again"]).ok();
    let third = ":a owl:deprecated true ; dct:isReplacedBy :b . :b owl:deprecated true ; dct:isReplacedBy ex:c .";
    let registry = registry.release("2020-03-01", &format!("{second} {third}"));
    let server = registry.serve(&[]);
    (server.get("/vocabularies/v/terms/a", "text/html"))
        .says("<del>small</del><ins>large</ins>")
        .says("Measured")
        .says("Deprecated on <time>2020-03-01")
        .says("use <a href=\"http://elsewhere.example/c\"");
    server
        .get("/vocabularies/v/changes?from=2020-02-01&to=2020-01-01", "text/html")
        .says("<del>large</del><ins>small</ins>");
    server.get("/vocabularies/v/releases/2020-01-01", "text/html").says("missing-label");
    server.get("/vocabularies/v/checks", "*/*").says("\"status\": \"passed\"");
    let feed = server.get("/vocabularies/v/feed", "*/*").says("Measured \u{fffd}again").body;
    assert_eq!(feed.matches("<entry>").count(), 3);
}

#[test]
fn every_described_route_answers_as_described() {
    let site = Registry::example().site();
    let registry = &site.registry;
    let server = &site.server;
    let dataset = site.dataset();
    let version = dataset.edit("INSERT DATA { :a :p 1 }");
    let revision = server.select("/query", "SELECT ?r { ?r a es:Revision }").remove(0);
    let id = |iri: &str| iri.rsplit('/').next().unwrap().to_owned();
    let description: Value =
        serde_json::from_str(&server.get("/openapi.json", "*/*").body).unwrap();
    registry.write("g/vocabulary.toml", "parts = ['herb']\niri = 'https://example.org/g/'");
    registry.write("g/2025-07-01.ttl", "<guide> a <Document> .");
    registry.run(&["publish", "g"]).ok();
    let change_set = registry
        .select("SELECT ?c { ?c cs:createdDate ?d FILTER CONTAINS(STR(?c), '2022-02-01') }", &[]);
    let values = [
        ("{vocabulary}/about", "g/about"),
        ("{vocabulary}", "herb"),
        ("{proposal}", "1"),
        ("{term}", "Specimen"),
        ("versions/{date}", "versions/2021-03-15"),
        ("{date}", "2022-02-01"),
        ("{hash}", change_set[0].rsplit('/').next().unwrap()),
        ("{name}", "release-terms"),
        ("{file}", "style.css"),
        ("{day}", "newest"),
        ("{kind}", "entity"),
        ("{dataset}", &id(&dataset.iri)),
        ("{version}", &id(&version)),
        ("{revision}", &id(&revision)),
    ];
    let manual = [
        include_str!("../../../docs/http.md"),
        include_str!("../../../docs/datasets.md"),
        include_str!("../../../docs/editing.md"),
        include_str!("../../../docs/reconciliation.md"),
    ]
    .concat();
    let propose = || {
        site.send(
            "POST",
            "/vocabularies/herb/proposals?title=T&reason=R&merge",
            &[],
            "term,label\nLoan,New",
        )
        .status(201)
    };
    propose();
    for (template, operations) in description["paths"].as_object().unwrap() {
        let last_word = template.rsplit('/').find(|part| !part.starts_with('{')).unwrap();
        assert!(manual.contains(&format!("/{last_word}")), "the manual lacks {template}");
        let path =
            values.iter().fold(template.clone(), |path, (name, value)| path.replace(name, value));
        for (method, operation) in operations.as_object().unwrap() {
            // A route that deletes its own resource gets a spare one.
            let path = match (method.as_str(), last_word) {
                ("delete", "datasets") => &site.dataset().iri,
                (_, "proposals" | "decisions" | "resolutions")
                    if template.starts_with("/vocabularies") && template.contains("{proposal}") =>
                {
                    &path.replace("/vocabularies/herb/proposals/1", propose().header("Location"))
                }
                _ => &path,
            };
            let (query, media_type, body) = match (method.as_str(), last_word) {
                ("get", "sparql" | "query") => ("?query=ASK%7B%7D", "text/plain", ""),
                ("get", "resolve") => ("?iri=https://example.org/herb/Specimen", "text/plain", ""),
                ("get", "about") => ("?iri=https://example.org/g/guide", "text/plain", ""),
                ("get", "preview") => ("?id=https://example.org/herb/Specimen", "text/plain", ""),
                ("get", _) => ("", "text/plain", ""),
                ("post" | "delete", "datasets") => ("", "text/plain", ""),
                ("post", "reconcile") => ("", "application/x-www-form-urlencoded", "queries={}"),
                ("post", "migrate") => (
                    "",
                    "multipart/form-data; boundary=x",
                    "--x\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\nid\r\n--x--\r\n",
                ),
                ("post", "proposals") => ("?title=T&reason=R", "text/plain", ""),
                ("patch" | "delete", "proposals") => ("", "text/plain", ""),
                (_, "decisions") => ("?revision=1&decision=submit", "text/plain", ""),
                (_, "resolutions") => (
                    "?revision=1&keep=release&subject=https://example.org/herb/Loan",
                    "text/plain",
                    "",
                ),
                ("patch", _) | (_, "update") => ("", "application/sparql-update", "INSERT DATA {}"),
                (_, "data") => ("?default", "text/turtle", ""),
                (_, "sparql" | "query") => ("", "application/sparql-query", "ASK {}"),
                _ => ("?merge&dry-run", "text/csv", "term,label\nSpecimen,New"),
            };
            let headers = [("Content-Type", media_type)];
            let response =
                site.send(&method.to_uppercase(), &format!("{path}{query}"), &headers, body);
            let is_described = if template.starts_with("/publish/") && method == "post"
                || matches!(last_word, "link" | "name")
            {
                response.status == 403
            } else {
                operation["responses"].get(response.status.to_string()).is_some()
            };
            assert!(is_described, "{method} {path}: {response:?}");
        }
    }
}

/// `VERBARIUM_EVERY_IRI=1` takes them all, which is for a release build.
#[test]
#[ignore = "needs the corpus"]
fn the_corpus_resolves_as_pages_and_as_turtle() {
    for name in ["coar", "dcat", "dwc", "hcrt", "ro", "schemaorg"] {
        let registry = Registry::temp();
        registry.run(&["publish", &corpus(&format!("vocabularies/{name}"))]).ok();
        let query = "SELECT DISTINCT ?iri { { ?iri dcterms:isVersionOf ?x } UNION { ?x dcterms:isVersionOf ?iri }
                     UNION { ?iri cs:createdDate ?x } } ORDER BY ?iri";
        let iris = registry.select(query, &[]);
        let server = registry.serve(&[]);
        assert!(iris.len() > 200);
        let step =
            if std::env::var_os("VERBARIUM_EVERY_IRI").is_some() { 1 } else { iris.len() / 100 };
        for iri in iris.iter().step_by(step) {
            let (_, path) = iri.split_once("://").unwrap().1.split_once('/').unwrap();
            let redirect = server.get(&format!("/{}", path.split('#').next().unwrap()), "*/*");
            // Where the path is also one of the server's routes, the host decides.
            let redirect = if redirect.status == 303 {
                redirect
            } else {
                server.get(&format!("/resolve?iri={iri}"), "*/*").status(303)
            };
            for accept in ["text/html", "text/turtle"] {
                assert!(
                    server
                        .get(redirect.header("Location"), accept)
                        .status(200)
                        .header("Content-Type")
                        .starts_with(accept)
                );
            }
        }
    }
}

#[test]
fn the_day_and_the_language_are_kept_while_browsing() {
    let registry = Registry::example();
    let server = registry.serve(&[]);
    server
        .get("/vocabularies/herb?at=2022&lang=fr", "text/html")
        .says("terms/Specimen?at=2022-12-31&#38;lang=fr");
    server
        .get("/vocabularies/herb/terms/barcode?at=2022", "text/html")
        .status(404)
        .says("See it as it is now");
    for (accept, media_type) in
        [("application/xml", "application/rdf+xml"), ("text/html;q=0, */*", "text/turtle")]
    {
        assert!(
            server
                .get("/vocabularies/herb/terms/barcode", accept)
                .header("Content-Type")
                .starts_with(media_type)
        );
    }
}
