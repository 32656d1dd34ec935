//! Corners of HTTP and of the SPARQL protocols that real clients reach.

use crate::harness::{Registry, encoded, turtle};

#[test]
fn an_empty_flag_is_absent_unless_it_guards() {
    let site = Registry::temp().release("2020-01-01", ":a ex:p 1 . :b ex:p 1 .").site();
    let post = |flags: &str| {
        site.send(
            "POST",
            &format!("/vocabularies/v/releases?date=2020-02-01&{flags}"),
            &[],
            &turtle(":a ex:p 2 ."),
        )
    };
    post("deprecate-missing=&merge=").status(422).says("term-removed");
    post("deprecate-missing&dry-run=").status(200).says("dry-run");
}

#[test]
fn a_declared_charset_is_honoured() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    let polish = encoding_rs::ISO_8859_2;
    let send = |method, target: &str, media_type: &str, text: &str| {
        site.send_bytes(method, target, &[("Content-Type", media_type)], &polish.encode(text).0)
    };
    let data = format!("{}/data?default", dataset.iri);
    let update = format!("{}/update", dataset.iri);
    send("PUT", &data, "text/turtle; charset=ISO-8859-2", "<a:a> <a:p> 'łódź' .").status(204);
    send(
        "POST",
        &update,
        "application/sparql-update;charset=\"latin2\"",
        "INSERT DATA { <a:a> <a:p> 'wiosło' }",
    )
    .status(204);
    let form = format!("update={}%B3{}", encoded("INSERT DATA { <a:a> <a:p> '"), encoded("' }"));
    send("POST", &update, "application/x-www-form-urlencoded; charset=ISO-8859-2", &form)
        .status(204);
    send("POST", &update, "application/x-www-form-urlencoded", &form)
        .status(400)
        .says("not in UTF-8");
    send("PUT", &data, "text/turtle; charset=utf-8", "<a:a> <a:p> 'ó' .")
        .status(400)
        .says("declared charset");
    send("PUT", &data, "text/turtle; charset=klingon", "<a:a> <a:p> 1 .").status(415);
    dataset.graph("default").is("<a:a> <a:p> 'łódź', 'wiosło', 'ł' .");

    let release = "/vocabularies/v/releases?namespace=http://example.org/v/";
    send("POST", release, "text/csv; charset=ISO-8859-2", "term,label\na,łódź\n").status(201);
    site.registry.export("plain").has(":a rdfs:label 'łódź'@en .");
}

#[test]
fn a_part_of_a_graph_never_replaces_the_whole() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    dataset.edit("INSERT DATA { :a :p 1 }");
    dataset
        .send("PUT", "/data?default", &[("Content-Range", "bytes 0-14/99")], "<a:a> <a:p> 2 .")
        .status(400)
        .says("Content-Range");
    dataset.graph("default").is(":a :p 1 .");
    dataset.edit("CLEAR GRAPH <urn:x-rdflib:default>");
    dataset.graph("default").is("");
}

#[test]
fn every_error_about_a_dataset_names_its_version() {
    let site = Registry::temp().site();
    let dataset = site.dataset();
    let path = dataset.iri.strip_prefix(&site.server.origin).unwrap();
    assert_eq!(
        site.server.send("POST", &format!("{path}/update"), &[], "x").status(401).version(),
        dataset.head()
    );
    assert_eq!(dataset.send("PUT", "", &[], "").status(405).version(), dataset.head());
}

#[test]
fn an_endpoint_describes_itself_and_gives_java_data() {
    let site = Registry::temp().release("2020-01-01", ":a ex:p 1 .").site();
    let origin = &site.server.origin;
    let java = "text/html, image/gif, image/jpeg, */*; q=0.2";
    for (path, language) in [
        ("/sparql", "Query"),
        ("/sparql/2020", "Query"),
        ("/query", "Query"),
        ("/datasets/v/query", "Query"),
        ("/datasets/v/update", "Update"),
    ] {
        site.get(path, java).status(200).rdf().has(&format!(
            "@prefix sd: <http://www.w3.org/ns/sparql-service-description#> . <{origin}{path}> a sd:Service ; sd:endpoint <{origin}{path}> ; sd:supportedLanguage sd:SPARQL11{language} ."
        ));
    }
    site.get("/datasets/v/update?update=CLEAR+ALL", "*/*").status(405);
    assert_eq!(
        site.server.query("/sparql", "ASK {}", java).header("Content-Type"),
        "application/sparql-results+json"
    );
}

#[test]
fn a_skolemized_export_stays_in_step_with_the_patches() {
    let registry = Registry::temp()
        .release("2020-01-01", ":a ex:p [ ex:q 1 ] .")
        .release("2020-02-01", ":a ex:p [ ex:q 2 ] .");
    let server = registry.serve(&[]);
    let export = |at| {
        server
            .get(&format!("/vocabularies/v/export?skolemize=true&at={at}"), "text/turtle")
            .says("/.well-known/skolem/")
    };
    registry.write("copy.ttl", export("2020-01-01").body);
    registry.write(
        "change.ru",
        server.get("/vocabularies/v/changes?from=2020-01-01&format=turtle-patch", "*/*").body,
    );
    registry.run(&["apply", "copy.ttl", "change.ru"]).rdf().same_as(export("2020-02-01").rdf());
}
