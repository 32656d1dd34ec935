//! `query --explain`, and the plans that it shows.

use crate::harness::{Registry, Run, encoded};

/// Sixty terms in a chain, of which one has a label of its own and is then reworded.
fn registry() -> Registry {
    let terms: String =
        (1..60).map(|n| format!(":t{n} a skos:Concept ; skos:broader :t{} . ", n - 1)).collect();
    let release = |label: &str| format!("{terms} :t0 a skos:Concept ; rdfs:label '{label}' .");
    Registry::temp().release("2020-01-01", &release("Old")).release("2021-01-01", &release("New"))
}

/// Returns each step with its rows in and out.
fn plan(registry: &Registry, query: &str) -> Vec<String> {
    let run = Run::of(registry.command(&["query", "-", "--explain", "--format", "csv"]), query);
    let steps = run.rows().into_iter().skip(1);
    steps.map(|row| row.rsplit_once(',').unwrap().0.to_owned()).collect()
}

#[test]
fn a_join_starts_from_its_rarest_pattern_whatever_the_written_order() {
    let query = "SELECT * { ?child a skos:Concept ; skos:broader ?term . ?term rdfs:label 'New' ; dcterms:hasVersion ?version }";
    let plan = plan(&registry(), query);
    assert_eq!(plan.len(), 4);
    assert!(plan[0].contains("rdfs:label") && plan[0].ends_with(",1,2"), "{plan:?}");
    assert!(plan.iter().all(|step| step.rsplit(',').next().unwrap().len() == 1), "{plan:?}");
}

#[test]
fn exists_optional_and_minus_look_up_what_is_already_bound() {
    let query = "SELECT * { v:t0 dcterms:hasVersion ?version . ?version dcterms:issued ?day
        OPTIONAL { ?version dcterms:replaces ?earlier }
        MINUS { ?version skos:broader ?parent }
        FILTER NOT EXISTS { ?later dcterms:issued ?laterDay . v:t0 dcterms:hasVersion ?later FILTER (?laterDay > ?day) } }";
    let expected = [
        "match v:t0 dcterms:hasVersion ?version,1,2",
        "match ?version dcterms:issued ?day,2,2",
        "filter by NOT EXISTS,2,1",
        "│ match v:t0 dcterms:hasVersion ?later,2,4",
        "│ match ?later dcterms:issued ?laterDay,4,4",
        "│ filter by (?laterDay > ?day),4,1",
        "optional,1,1",
        "│ match ?version dcterms:replaces ?earlier,1,1",
        "\"minus, looked up for each row\",1,1",
        "│ match ?version skos:broader ?parent,1,0",
    ];
    assert_eq!(plan(&registry(), query), expected);
}

#[test]
fn the_console_explains_a_query_even_one_that_would_not_end_in_time() {
    let registry = registry();
    let server = registry.serve(&["--query-timeout", "2"]);
    server.get("/sparql", "text/html").says("name=\"explain\"");
    let explain = |query: &str| format!("/sparql?explain=true&query={}", encoded(query));
    let page = server.get(&explain("CONSTRUCT WHERE { ?s rdfs:label '<b>' }"), "text/html");
    assert!(
        !page.status(200).says("<h2>Plan</h2>").says("match ?s rdfs:label").body.contains("<b>")
    );
    let endless = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }";
    server.get(&explain(endless), "text/csv").status(200).says("stopped near the time limit");
}

#[test]
fn exists_and_minus_run_once_for_each_distinct_value() {
    let inside = "{ ?other a ?class ; skos:broader ?above FILTER (STR(?above) = 'none') }";
    for keyword in ["MINUS", "FILTER NOT EXISTS"] {
        let plan = plan(&registry(), &format!("SELECT * {{ ?term a ?class {keyword} {inside} }}"));
        let rows_in =
            |step: usize| plan[step].rsplit(',').nth(1).unwrap().parse::<usize>().unwrap();
        assert!(rows_in(1) > 100 && rows_in(2) < 5, "{plan:?}");
    }
}

#[test]
fn a_plan_names_its_aggregates_and_its_order() {
    let query =
        "SELECT ?p (COUNT(DISTINCT ?o) AS ?n) { v:t1 ?p ?o } GROUP BY ?p ORDER BY DESC(?n) ?p";
    let plan = plan(&registry(), query).join("\n");
    assert!(
        plan.contains("= COUNT(DISTINCT ?o)") && plan.contains("sort by DESC(?n) ?p"),
        "{plan}"
    );
}

#[test]
fn a_listed_value_is_counted_and_not_taken_for_an_average_one() {
    let rare: String =
        (0..60).map(|n| format!(":r{n} ex:kind {n} . :c{n} ex:kind :common . ")).collect();
    let registry = Registry::temp()
        .release("2020-01-01", &format!("{rare} :a ex:p :c1, :c2, :c3, :c4, :c5 ."));
    let query = "SELECT * { VALUES ?kind { v:common } ?term ex:kind ?kind . v:a ex:p ?term }";
    let plan = plan(&registry, query);
    assert!(plan.iter().all(|step| step.rsplit(',').next().unwrap().len() == 1), "{plan:?}");
}
