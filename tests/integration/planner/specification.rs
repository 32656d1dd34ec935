//! The planner against SPARQL 1.1 itself, which shows the faults that it would share with Oxigraph.

use super::algebra::{Dataset, Evaluator, Solution};
use super::queries::Oracle;
use super::{Dice, histories, queries, random_endpoint, serve_unplanned};
use crate::harness::{Registry, Server};
use oxigraph::sparql::results::{
    QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput as Output,
};
use spargebra::{Query, SparqlParser};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

const PREFIXES: &str = "PREFIX v: <http://example.org/v/> PREFIX w: <http://example.org/w/>
    PREFIX ex: <http://elsewhere.example/> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
    PREFIX dcterms: <http://purl.org/dc/terms/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
    PREFIX dwcattributes: <http://rs.tdwg.org/dwc/terms/attributes/>";

/// A query that would take the plain evaluator more steps than this is left out.
const MOST_STEPS: usize = 100_000;

/// Numbers that are not written in their canonical form. No two have the same value.
const NUMBERS: [&str; 5] = ["1", "2.50", "04", "1, '5'^^xsd:int", "10"];

/// Returns an answer's solutions. A true `ASK` has one, and a false one has none.
#[track_caller]
fn solutions(server: &Server, endpoint: &str, query: &str) -> Vec<Solution> {
    let body = server.query(endpoint, query, "application/sparql-results+json").status(200).body;
    match QueryResultsParser::from_format(QueryResultsFormat::Json).for_slice(&body).unwrap() {
        Output::Boolean(is_true) => Vec::from_iter(is_true.then(Solution::new)),
        Output::Solutions(rows) => Vec::from_iter(rows.map(|row| {
            row.unwrap()
                .iter()
                .map(|(name, term)| (name.as_str().to_owned(), term.clone()))
                .collect()
        })),
    }
}

fn dataset(server: &Server, endpoint: &str) -> Dataset {
    let mut dataset = Dataset::default();
    for row in
        solutions(server, endpoint, "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }")
    {
        let graph = match row.get("g") {
            Some(name) => dataset.named.entry(name.clone()).or_default(),
            None => &mut dataset.default,
        };
        graph.links.entry(row["p"].clone()).or_default().push((row["s"].clone(), row["o"].clone()));
    }
    dataset
}

fn lines(solutions: &[Solution], is_ordered: bool) -> Vec<String> {
    let line = |solution: &Solution| {
        solution.iter().map(|(name, term)| format!("?{name}={term} ")).collect()
    };
    let mut lines = Vec::from_iter(solutions.iter().map(line));
    if !is_ordered {
        lines.sort();
    }
    lines
}

/// Returns how many answers were compared and had a row.
fn compare_on_a_random_history(seed: u8, count: usize) -> usize {
    let dice = &mut Dice::seeded(seed);
    let registry = histories::publish_random(dice, &NUMBERS);
    let planned = registry.serve(&[]);
    let unplanned = serve_unplanned(&registry);
    let mut datasets = HashMap::new();
    let applied = &RefCell::default();
    let mut with_rows = 0;
    for _ in 0..count {
        let query = queries::random(dice, Oracle::Algebra);
        let endpoint = random_endpoint(dice);
        let dataset =
            datasets.entry(endpoint.clone()).or_insert_with(|| dataset(&unplanned, &endpoint));
        let evaluator = Evaluator { dataset, steps_left: Cell::new(MOST_STEPS), applied };
        let expected =
            match SparqlParser::new().parse_query(&format!("{PREFIXES} {query}")).unwrap() {
                Query::Select { pattern, .. } => evaluator.evaluate(&pattern),
                Query::Ask { pattern, .. } => {
                    Vec::from_iter(evaluator.evaluate(&pattern).first().map(|_| Solution::new()))
                }
                _ => continue,
            };
        if evaluator.steps_left.get() == 0 {
            continue;
        }
        let is_ordered = query.ends_with("# in order");
        let found = lines(&solutions(&planned, &endpoint, &query), is_ordered);
        let expected = lines(&expected, is_ordered);
        assert!(found == expected, "seed {seed}, at {endpoint}:\n{query}\n{found:?}\n{expected:?}");
        with_rows += usize::from(!found.is_empty());
    }
    with_rows
}

#[test]
fn random_queries_have_the_answers_that_the_algebra_defines() {
    let with_rows: usize = (0..4).map(|seed| compare_on_a_random_history(seed, 200)).sum();
    assert!(with_rows > 150, "only {with_rows} answers had a row");
}

#[test]
#[ignore = "takes a minute"]
fn so_do_many_more() {
    let with_rows: usize = (4..24).map(|seed| compare_on_a_random_history(seed, 300)).sum();
    assert!(with_rows > 1200, "only {with_rows} answers had a row");
}

#[test]
fn literals_of_mixed_kinds_have_one_order_whatever_order_they_come_in() {
    let ordered = [
        "'-INF'^^xsd:double",
        "-10000000000000000000",
        "-3",
        "1e-30",
        "0.1234567890123456789012",
        "2",
        "2.5",
        "'9'^^xsd:int",
        "10",
        "3e1",
        "1e30",
        "'NaN'^^xsd:double",
        "'0987'^^xsd:gYear",
        "'2020-01-01T23:00:00-05:00'^^xsd:dateTime",
        "'2020-01-02T05:00:00'^^xsd:dateTime",
        "'2020-01-03'^^xsd:date",
        "'2020-02'^^xsd:gYearMonth",
        "'09:00:00'^^xsd:time",
        "'P20D'^^xsd:duration",
        "'P1M'^^xsd:duration",
        "'10a'",
        "'1b'@en",
        "'1b'",
        "false",
        "'x'^^xsd:integer",
    ];
    let server = Registry::example().serve(&[]);
    let expected = Vec::from_iter((0..ordered.len()).map(|at| at.to_string()));
    let mut rows =
        Vec::from_iter(ordered.iter().enumerate().map(|(at, value)| format!("({at} {value})")));
    let dice = &mut Dice::seeded(0);
    for _ in 0..10 {
        rows.sort_by_cached_key(|_| dice.below(1000));
        let values = format!("VALUES (?at ?value) {{ {} }}", rows.join(" "));
        assert_eq!(
            server.select("/sparql", &format!("SELECT ?at {{ {values} }} ORDER BY ?value")),
            expected
        );
        let ends = format!("SELECT (MIN(?value) AS ?least) (MAX(?value) AS ?most) {{ {values} }}");
        assert_eq!(server.select("/sparql", &ends), ["-INF,x"]);
    }
}

#[test]
fn a_path_gives_a_row_for_each_way_and_a_concatenation_takes_any_term() {
    let statements = ":a rdfs:label 'A' ; skos:prefLabel 'A' ; skos:broader :b, :c .
        :b rdfs:label 'B' ; skos:broader :d ; ex:n 7 . :c rdfs:label 'C' ; skos:broader :d . :d rdfs:label 'D' .";
    let registry = Registry::temp().release("2020-01-01", statements);
    let cases = [
        ("COUNT(*)", "v:a rdfs:label|skos:prefLabel ?x", "2"),
        ("COUNT(*)", "v:d ^(skos:broader/skos:broader)|ex:n ?x", "2"),
        ("COUNT(*)", "v:a (skos:broader|skos:broader)+ ?x", "3"),
        ("GROUP_CONCAT(DISTINCT ?x)", "?y skos:broader/skos:broader ?x", ":d"),
        ("GROUP_CONCAT(?x; separator='--')", "v:a skos:broader ?y OPTIONAL { ?y ex:n ?x }", "7"),
        ("GROUP_CONCAT(?x; separator='--')", "VALUES ?x { UNDEF 'p'@en UNDEF 'p'@en }", "p--p"),
    ];
    for server in [registry.serve(&[]), serve_unplanned(&registry)] {
        for (aggregate, pattern, expected) in cases {
            let query = format!("SELECT ({aggregate} AS ?result) {{ {pattern} }}");
            assert_eq!(server.select("/sparql?view=plain", &query), [expected], "{query}");
        }
    }
}
