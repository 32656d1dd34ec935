//! The SPARQL console, as it is without JavaScript.

use super::{between, served, words};

#[test]
fn a_syntax_error_is_marked_in_its_line() {
    let (_registry, server) = served(":a rdfs:label 'A' .");
    let page =
        server.query("/sparql", "SELECT *\n{ 'é<' nope:p ?o }", "text/html").status(400).body;
    assert!(
        between(&page, "<pre class=\"fault\">", "</pre>")
            .ends_with("2</span> { &#39;é&#60;&#39; <mark>nope:p</mark> ?o }"),
        "{page}"
    );
}

#[test]
fn the_registrys_terms_are_links_with_labels() {
    let (_registry, server) =
        served(":a rdfs:label 'Heron'@en ; rdfs:seeAlso <https://example.com/x> .");
    let page = server
        .query(
            "/sparql",
            "SELECT * { ?term rdfs:seeAlso ?other FILTER(?term = v:a) } ",
            "text/html",
        )
        .body;
    let row = between(&page, "<tbody>", "</tbody>");
    assert_eq!(
        (words(row).as_str(), row.matches("<a ").count()),
        ("https://example.com/x v:a Heron", 1)
    );
}
