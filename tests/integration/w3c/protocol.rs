//! The suites that are lists of requests. That in `http-rdf-update` is prose, and its manifest
//! says that `graph-store-protocol` replaces it.

use super::{Node, run};
use crate::harness::{Rdf, Registry, Response, Site};

const DIRECT: &str = "direct graph identification: graphs are named by ?graph=";

fn status_of(name: &str) -> &str {
    match name {
        "OK" => "200",
        "Created" => "201",
        "NoContent" => "204",
        "NotFound" => "404",
        class => &class["StatusCode".len()..][..1],
    }
}

fn headers(message: &Node) -> Vec<(String, String)> {
    message
        .list("headers")
        .iter()
        .map(|h| (h.get("fieldName").text(), h.get("fieldValue").text()))
        .collect()
}

fn judge(answer: Response, expected: &Node, location: &str) {
    let status = answer.status.to_string();
    assert!(
        expected.all("expectedStatus").iter().any(|s| status.starts_with(status_of(&s.name()))),
        "{answer:?}"
    );
    for (name, value) in headers(expected) {
        assert_eq!(answer.header(&name), value);
    }
    if let Some(format) = expected.find("expectedFormat") {
        let media_type =
            if format.text() == "RDF" { "text/turtle" } else { "application/sparql-results+json" };
        assert!(answer.header("Content-Type").starts_with(media_type));
    }
    if let Some(boolean) = expected.find("expectedBoolean") {
        assert!(answer.body.contains(&format!("\"boolean\":{}", boolean.text())), "{answer:?}");
    }
    if let Some(body) = expected.find("body") {
        answer.rdf().same_as(Rdf::parse(&body.get("chars").text().replace("$LOCATION$", location)));
    }
}

fn converse(site: &Site, test: &Node) {
    let dataset = site.dataset();
    let mut location = String::new();
    test.load_into(&dataset);
    for request in test.get("action").list("requests") {
        let method = request.get("methodName").text();
        let headers = headers(&request);
        let text = request.find("body").map(|body| body.get("chars").text()).unwrap_or_default();
        let is_wide = request
            .find("body")
            .is_some_and(|body| body.get("characterEncoding").text() == "UTF-16");
        let body = if is_wide {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            text.into_bytes()
        };
        let is_update = test.name().contains("update")
            && !headers.iter().any(|h| h.1 == "application/sparql-query");
        let mut path = (request.get("absolutePath").text().replace("$LOCATION$", &location))
            .replacen("/sparql/", if is_update { "/update" } else { "/query" }, 1)
            .replacen("/gsp", "/data", 1);
        if method == "GET" && path.starts_with("/data?") {
            path += "&skolemize=false";
        }
        let headers: Vec<_> =
            headers.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        let answer = site.send_bytes(&method, &format!("{}{path}", dataset.iri), &headers, &body);
        if request.get("resp").find("expectedLocation").is_some() {
            location = answer.header("Location").to_owned();
        }
        judge(answer, &request.get("resp"), &location);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn sparql_protocol() {
    let site = Registry::temp().site();
    run("protocol/manifest.ttl", 34, &[], |test| converse(&site, test));
}

#[test]
#[ignore = "needs the corpus"]
fn graph_store_protocol() {
    let site = Registry::temp().site();
    let skips = [
        "head_existing_direct",
        "post_get_post_get_direct",
        "put_delete_get_delete_direct",
        "put_get_repeat_direct",
    ]
    .map(|name| (name, DIRECT));
    run("graph-store-protocol/manifest.ttl", 13, &skips, |test| converse(&site, test));
}
