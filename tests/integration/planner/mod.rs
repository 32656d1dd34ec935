//! The planner against Oxigraph's engine alone and against the specification, and what it says of its plans.

mod algebra;
mod explain;
mod expressions;
mod histories;
mod queries;
mod specification;

use crate::harness::{Dice, Registry, Server};

fn serve_unplanned(registry: &Registry) -> Server {
    let mut command = registry.command(&["serve"]);
    command.env("VERBARIUM_PLANNER", "off");
    Server::start(command)
}

/// Returns an answer's lines, which are sorted unless the query itself orders them.
#[track_caller]
fn answer(server: &Server, endpoint: &str, query: &str) -> Vec<String> {
    let response =
        server.query(endpoint, query, "text/tab-separated-values, application/n-triples");
    assert_eq!(response.status, 200, "{query}\n{}", response.body);
    let mut lines: Vec<String> = response.body.lines().map(str::to_owned).collect();
    if !query.ends_with("# in order") {
        lines.sort();
    }
    // A graph is a set, and the engine writes a triple with a blank node as often as it finds it.
    if query.starts_with("CONSTRUCT") {
        lines.dedup();
    }
    lines
}

fn random_endpoint(dice: &mut Dice) -> String {
    let day = dice.pick(&["", "", "/2011-06-01", "/2012-06-01", "/2013-06-01"]);
    let view = dice.pick(&["history", "history", "history", "current", "plain"]);
    format!("/sparql{day}?view={view}")
}

/// Returns how many of the answers had a row.
fn compare_on_a_random_history(seed: u8, count: usize) -> usize {
    let dice = &mut Dice::seeded(seed);
    let registry = histories::publish_random(dice, &histories::CANONICAL_NUMBERS);
    let planned = registry.serve(&[]);
    let unplanned = serve_unplanned(&registry);
    let mut with_rows = 0;
    for _ in 0..count {
        let query = queries::random(dice, queries::Oracle::Engine);
        let endpoint = random_endpoint(dice);
        let found = answer(&planned, &endpoint, &query);
        let expected = answer(&unplanned, &endpoint, &query);
        assert!(found == expected, "seed {seed}, at {endpoint}:\n{query}\n{found:?}\n{expected:?}");
        with_rows += usize::from(found.len() > 1);
    }
    with_rows
}

#[test]
fn random_queries_have_the_same_answers_with_the_planner_as_without() {
    let with_rows: usize = (0..4).map(|seed| compare_on_a_random_history(seed, 150)).sum();
    assert!(with_rows > 150, "only {with_rows} answers had a row");
}

#[test]
#[ignore = "takes a minute"]
fn so_do_many_more() {
    let with_rows: usize = (4..24).map(|seed| compare_on_a_random_history(seed, 300)).sum();
    assert!(with_rows > 1400, "only {with_rows} answers had a row");
}

/// A program that pages with `LIMIT` and `OFFSET` relies on this, though SPARQL does not promise
/// it.
#[test]
fn rows_come_in_the_same_order_from_the_file_as_from_memory() {
    let dice = &mut Dice::seeded(0);
    let registry = histories::publish_random(dice, &histories::CANONICAL_NUMBERS);
    let warm = registry.serve(&[]);
    for _ in 0..5 {
        warm.select("/sparql", "SELECT * { ?s ?p ?o }");
    }
    for query in [
        "SELECT * { ?s ?p ?o }",
        "SELECT * { ?list dcterms:hasPart ?version . ?version skos:inScheme ?scheme }",
        "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p",
        "SELECT * { ?term skos:broader+ ?above OPTIONAL { ?other ?p ?above } }",
    ] {
        let cold = registry.serve(&[]).select("/sparql", query);
        assert!(cold.len() > 5, "{query}");
        assert_eq!(cold, warm.select("/sparql", query), "{query}");
    }
}

#[test]
fn counts_made_in_the_store_are_those_of_the_engine_from_the_file_and_from_memory() {
    let dice = &mut Dice::seeded(1);
    let registry = histories::publish_random(dice, &histories::CANONICAL_NUMBERS);
    let unplanned = serve_unplanned(&registry);
    let planned = registry.serve(&[]);
    let patterns = [
        "?s ?p ?o",
        "?s a ?o",
        "?s a skos:Concept",
        "?s dcterms:hasPart ?o",
        "?s skos:inScheme ?o",
        "?s ?p <http://example.org/v/version/2012-01-01>",
        "?s skos:inScheme <http://example.org/v/version/2012-01-01>",
        "<http://example.org/v/version/2011-01-01> ?p ?o",
        "?s skos:broader ?s",
        "?s dcterms:hasPart ?o . ?s dcterms:issued ?p",
        "?s dcterms:isVersionOf ?o ; dcterms:issued ?p",
        "?x skos:broader ?s . ?s ?p ?o",
        "?s rdfs:label ?x ; a ?o",
        "GRAPH ?g { ?s ?p ?o }",
    ];
    // The graphs are in memory after the first few queries.
    for endpoint in ["/sparql", "/sparql", "/sparql/2012-06-01", "/sparql?view=plain"] {
        for pattern in patterns {
            for key in ["", "?s", "?p", "?o"] {
                let grouping = if key.is_empty() { "" } else { "GROUP BY" };
                let query =
                    format!("SELECT {key} (COUNT(*) AS ?n) {{ {pattern} }} {grouping} {key}");
                let expected = answer(&unplanned, endpoint, &query);
                assert_eq!(answer(&planned, endpoint, &query), expected, "{endpoint}: {query}");
            }
        }
    }
}
