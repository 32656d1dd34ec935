//! The server's answers.

use super::{BROWSER, CORE, OWL_API, PARTS, PLAIN, TURTLE, fetch, modular, whole, write_modules};
use crate::harness::{Rdf, Registry, Server};

const SYNTAXES: [(&str, &str); 6] = [
    ("ttl", "text/turtle"),
    ("jsonld", "application/ld+json"),
    ("rdf", "application/rdf+xml"),
    ("nt", "application/n-triples"),
    ("nq", "application/n-quads"),
    ("trig", "application/trig"),
];

fn two_releases(settings: &str) -> Registry {
    Registry::temp()
        .settings(settings)
        .release("2020-01-01", &whole("1.0", "Old."))
        .release("2021-01-01", &whole("2.0", "New."))
}

#[track_caller]
fn assert_page(server: &Server, path: &str, page: &str) {
    server.follow(path, page, BROWSER).says("<html");
}

#[test]
fn a_version_iri_gives_its_release_in_every_syntax() {
    let registry = two_releases("");
    let server = registry.serve(&[]);
    for (extension, media_type) in SYNTAXES {
        let by_header = fetch(&server, "/v/1.0", media_type).status(200);
        assert!(by_header.header("Content-Type").starts_with(media_type));
        Rdf::parse_as(extension, &by_header.body).is(&whole("1.0", "Old."));
        assert_eq!(fetch(&server, &format!("/v/1.0.{extension}"), BROWSER).body, by_header.body);
    }
    fetch(&server, "/resolve?iri=http://example.org/v/2.0", TURTLE).rdf().is(&whole("2.0", "New."));
    fetch(&server, "/v/2.0?at=2020", TURTLE).rdf().is(&whole("2.0", "New."));
    assert_page(&server, "/v/1.0", "/vocabularies/v/releases/2020-01-01");
    server.follow("/v/1.0", "/vocabularies/v/releases/2020-01-01", "*/*");
    fetch(&server, "/v/1.0.html", TURTLE).says("<html");
}

#[test]
fn the_list_gives_the_plain_view_only_with_the_setting() {
    let versioned = two_releases("");
    versioned.serve(&[]).follow("/v/", "/vocabularies/v", TURTLE).says("hasVersion");

    let registry = two_releases(PLAIN);
    let server = registry.serve(&[]);
    for path in ["/v/", "/v"] {
        fetch(&server, path, TURTLE).rdf().is(&whole("2.0", "New."));
    }
    fetch(&server, "/v/?at=2020", TURTLE).rdf().is(&whole("1.0", "Old."));
    fetch(&server, "/v/?at=2019", TURTLE).status(404);
    assert_page(&server, "/v/", "/vocabularies/v");
    server.get("/vocabularies/v", TURTLE).says("hasVersion");
}

#[test]
fn a_plain_list_is_its_own_timegate() {
    let registry = two_releases(PLAIN);
    let server = registry.serve(&[]);
    let ask =
        |time| server.send("GET", "/v/", &[("Accept", TURTLE), ("Accept-Datetime", time)], "");
    // The answer without a time is cached first, and must not be given to the others.
    server.get("/v/", TURTLE).status(303);
    for time in ["Mon, 01 Jun 2020 00:00:00 GMT", "Sat, 01 Jan 2000 00:00:00 GMT"] {
        let redirect = ask(time).status(303);
        assert!(redirect.all_of("Vary").contains("accept-datetime"));
        let memento = server.get(redirect.header("Location"), TURTLE);
        assert_eq!(memento.header("Memento-Datetime"), "Wed, 01 Jan 2020 00:00:00 GMT");
        assert!(memento.header("Link").contains("rel=\"original timegate\""));
        memento.rdf().is(&whole("1.0", "Old."));
    }
    ask("yesterday").status(400).says("write Accept-Datetime as in");
}

#[test]
fn a_new_release_moves_the_list_and_leaves_a_version_its_tag() {
    let registry = two_releases(PLAIN);
    let server = registry.serve(&[]);
    let tag = fetch(&server, "/v/2.0", TURTLE).header("ETag").to_owned();
    fetch(&server, "/v/", TURTLE).status(200);
    registry.publish("2022-01-01", &whole("3.0", "Newer."), &[]).ok();
    fetch(&server, "/v/", TURTLE).rdf().is(&whole("3.0", "Newer."));
    let redirect = server.get("/v/2.0", TURTLE);
    let headers = [("Accept", TURTLE), ("If-None-Match", &tag)];
    server.send("GET", redirect.header("Location"), &headers, "").status(304);
}

#[test]
fn a_hash_namespace_is_one_document_and_a_version_iri_may_lie_outside_it() {
    let registry = Registry::temp();
    let settings = "namespace = 'https://w3id.example/bot#'\niri = 'https://w3id.example/bot#'
        term-version-iri = 'https://w3id.example/bot/versions#{name}-{date}'";
    registry.write("v/vocabulary.toml", format!("{PLAIN}{settings}"));
    let release = "<https://w3id.example/bot#> a owl:Ontology ;
            owl:versionIRI <https://w3id.example/bot-0.3.2> .
        <https://w3id.example/bot#Site> a owl:Class .";
    let registry = registry.release("2020-01-01", release);
    let server = registry.serve(&[]);
    for path in ["/bot", "/bot/", "/bot-0.3.2", "/resolve?iri=https://w3id.example/bot%23"] {
        Rdf::parse_as("rdf", &fetch(&server, path, OWL_API).body).is(release);
    }
    fetch(&server, "/bot/versions", TURTLE).says("Site-2020-01-01");
}

#[test]
fn a_module_comes_from_the_newest_release_and_its_version_from_the_first() {
    let registry = modular();
    let newer_parts = PARTS.replace("parts-1", "parts-2").replace("It holds.", "It pulls.");
    write_modules(&registry, "2021-01-01", &[CORE, &newer_parts]);
    registry.run(&["publish", "v"]).ok();
    let server = registry.serve(&[]);
    for (path, statements) in [
        ("/v/core", CORE),
        ("/v/core-1", CORE),
        ("/parts.owl", &newer_parts),
        ("/parts.owl?at=2020", PARTS),
        ("/parts-1.ttl", PARTS),
        ("/parts-2.ttl", &newer_parts),
    ] {
        fetch(&server, path, TURTLE).rdf().is(statements);
    }
    assert_page(&server, "/parts.owl", "/vocabularies/v");
    assert_page(&server, "/v/core", "/vocabularies/v");
    assert_page(&server, "/v/core-1", "/vocabularies/v/releases/2020-01-01");
    assert_page(&server, "/parts-2.ttl", "/vocabularies/v/releases/2021-01-01");

    let export = "/vocabularies/v/export?module=http://example.org/v/";
    server.get(&format!("{export}none"), TURTLE).status(404).says("has no module");
    server.get(&format!("{export}core&view=history"), TURTLE).status(400).says("only the plain");
}

#[test]
fn an_iri_that_looks_like_a_file_gives_that_syntax_unless_another_is_named() {
    let registry = modular();
    let server = registry.serve(&[]);
    for (path, accept, media_type) in [
        ("/parts.owl", "*/*", "application/rdf+xml"),
        ("/parts-1.ttl", "*/*", TURTLE),
        ("/parts-1.ttl", OWL_API, "application/rdf+xml"),
        ("/parts.owl", "text/html, application/rdf+xml", "application/rdf+xml"),
        ("/parts.owl.jsonld", "*/*", "application/ld+json"),
    ] {
        let answer = fetch(&server, path, accept).status(200);
        assert!(answer.header("Content-Type").starts_with(media_type), "{path} {accept}");
    }
}

#[test]
fn a_list_that_is_a_module_gives_that_module() {
    for (setting, is_plain) in [(PLAIN, true), ("", false)] {
        let settings = format!("iri = 'http://example.org/v/core'\n{setting}");
        let registry = Registry::temp().settings(&settings);
        write_modules(&registry, "2020-01-01", &[CORE, PARTS]);
        registry.run(&["publish", "v"]).ok();
        let server = registry.serve(&[]);
        fetch(&server, "/v/core-1", TURTLE).rdf().is(CORE);
        if is_plain {
            fetch(&server, "/v/core", TURTLE).rdf().is(CORE);
        } else {
            server.follow("/v/core", "/vocabularies/v", TURTLE);
        }
    }
}

#[test]
fn a_graph_that_rdf_xml_cannot_express_comes_in_another_accepted_syntax() {
    let release = whole("1.0", "Old.") + ":Kite ex:1 'odd' .";
    let registry = Registry::temp().release("2020-01-01", &release);
    let server = registry.serve(&[]);
    fetch(&server, "/v/1.0", OWL_API).rdf().is(&release);
    let refusal = fetch(&server, "/v/1.0", "application/rdf+xml").says("RDF/XML cannot hold");
    assert!((400..500).contains(&refusal.status));
}

#[test]
fn a_release_with_no_recorded_modules_gives_its_whole_plain_view() {
    let registry = modular();
    let file = rusqlite::Connection::open(registry.path("verbarium.db")).unwrap();
    let forget =
        "UPDATE releases SET details = json_remove(details, '$.modules', '$.modules-hash')";
    file.execute_batch(forget).unwrap();
    let server = registry.serve(&[]);
    fetch(&server, "/v/core-1", TURTLE).rdf().is(&format!("{CORE}{PARTS}"));
    server.follow("/v/core", "/vocabularies/v", TURTLE);

    let newer_parts = PARTS.replace("parts-1", "parts-2");
    write_modules(&registry, "2021-01-01", &[CORE, &newer_parts]);
    registry.run(&["publish", "v"]).never_says("version-iri-reused").ok();
    fetch(&server, "/v/core", TURTLE).rdf().is(CORE);
    fetch(&server, "/v/core-1", TURTLE).rdf().is(&format!("{CORE}{PARTS}"));
}
