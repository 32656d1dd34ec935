//! The planner against Oxigraph's engine alone and against the specification, and what it says of its plans.

mod algebra;
mod explain;
mod expressions;
mod histories;
mod queries;
mod specification;

use crate::harness::{Registry, Server};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// Seeded random choices.
struct Dice(TestRng);

impl Dice {
    fn seeded(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }
}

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
        "SELECT * { ?term skos:broader+ ?above OPTIONAL { ?other ?p ?above } }",
    ] {
        let cold = registry.serve(&[]).select("/sparql", query);
        assert!(cold.len() > 5, "{query}");
        assert_eq!(cold, warm.select("/sparql", query), "{query}");
    }
}
