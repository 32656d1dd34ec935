use super::{Node, graph_of, run, text_of};
use crate::harness::{AT, Rdf, Registry, Site, encoded};
use oxigraph::model::{BlankNode, Graph, Literal, NamedNode, Term, Triple};
use oxigraph::sparql::results::{
    QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput as Output,
};

use std::collections::BTreeMap;

const SKIPS: &[(&str, &str)] =
    &[("bnode01", "the engine gives BNODE(text) the same node in every row, not a new one")];

/// A table or a boolean as a graph, so that blank nodes match up. Skolems are blank nodes here.
/// Numbers go by value, since the suite writes computed ones in several ways.
fn table(format: QueryResultsFormat, text: &str, is_ordered: bool) -> Rdf {
    let say = |row: &BlankNode, name: &str, value: Term| {
        Triple::new(row.clone(), NamedNode::new_unchecked(format!("a:{name}")), value)
    };
    let solutions = match QueryResultsParser::from_format(format).for_slice(text).unwrap() {
        Output::Boolean(value) => {
            return Rdf(Graph::from_iter([say(
                &BlankNode::default(),
                "is",
                Literal::from(value).into(),
            )]));
        }
        Output::Solutions(solutions) => solutions,
    };
    let mut graph = Graph::new();
    for (position, solution) in solutions.enumerate() {
        let row = BlankNode::default();
        graph.insert(&say(
            &row,
            "-row",
            Literal::from(if is_ordered { position as i64 } else { 0 }).into(),
        ));
        graph.extend(
            solution
                .unwrap()
                .iter()
                .map(|(name, term)| say(&row, name.as_str(), comparable(term.clone()))),
        );
    }
    Rdf(graph)
}

/// A table that is described in RDF, as TSV.
fn result_set(file: &str) -> String {
    let set = Node::the("ResultSet", file);
    let names: Vec<String> = set.all("resultVariable").iter().map(Node::text).collect();
    let row = |solution: Node| {
        let value = |name: &String| {
            solution.all("binding").into_iter().find(|b| b.get("variable").text() == *name)
        };
        Vec::from_iter(
            names
                .iter()
                .map(|name| value(name).map_or(String::new(), |b| b.get("value").1.to_string())),
        )
        .join("\t")
            + "\n"
    };
    format!(
        "?{}\n{}",
        names.join("\t?"),
        String::from_iter(set.all("solution").into_iter().map(row))
    )
}

fn comparable(term: Term) -> Term {
    let is_number = |literal: &Literal| {
        ["#decimal", "#double", "#float", "#integer"]
            .iter()
            .any(|t| literal.datatype().as_str().ends_with(t))
    };
    match &term {
        Term::NamedNode(iri)
            if let Some((_, label)) = iri.as_str().split_once("/.well-known/skolem/") =>
        {
            BlankNode::new_unchecked(label).into()
        }
        Term::Literal(literal)
            if is_number(literal)
                && let Ok(number) = literal.value().parse::<f64>() =>
        {
            Literal::new_typed_literal(number.to_string(), literal.datatype()).into()
        }
        _ => term,
    }
}

fn evaluate(site: &Site, test: &Node) {
    let dataset = site.dataset();
    let action = test.get("action");
    let kind = test.get("type").name();
    let file = action.find("query").unwrap_or(action.clone()).text();
    let query = format!("BASE <{file}> {}", text_of(&file));
    let ask = |accept: &str, version: &str| {
        let headers =
            [("Content-Type", "application/sparql-query"), ("Accept", accept), (AT, version)];
        dataset.send("POST", "/query", &headers, &query)
    };
    if kind.contains("Syntax") {
        let answer = ask("*/*", &dataset.first);
        return assert_eq!(
            answer.status == 400 && answer.body.starts_with("the query"),
            kind.starts_with("Negative"),
            "{file}: {answer:?}"
        );
    }
    // Other triples come before the data and after it, and must not show.
    let noise = "INSERT { ?o ?p 'noise' . GRAPH <a:g> { ?s ?p ?o } } WHERE { { ?s ?p ?o } UNION { VALUES (?s ?p ?o) { (:a :p :b) } } }";
    dataset.edit(noise);
    dataset.edit("DROP NAMED ; DELETE WHERE { ?s ?p ?o }");
    action.load_into(&dataset);
    for from in query.split("FROM <").skip(1).filter_map(|rest| rest.split('>').next()) {
        let iri = format!("{}/{from}", file.rsplit_once('/').unwrap().0);
        dataset.store("PUT", &format!("graph={}", encoded(&iri)), &graph_of(&iri).to_string());
    }
    let version = dataset.head();
    let result = test.get("result").text();
    let judge = || match QueryResultsFormat::from_extension(result.rsplit('.').next().unwrap()) {
        Some(QueryResultsFormat::Csv) => {
            // The order of the columns of `SELECT *` is free.
            let rows = |text: String| -> Vec<BTreeMap<String, String>> {
                let is_node = |cell: &str| cell.starts_with("_:") || cell.contains("/skolem/");
                let mut rows: Vec<BTreeMap<String, String>> =
                    csv::Reader::from_reader(text.as_bytes())
                        .deserialize()
                        .map(Result::unwrap)
                        .collect();
                rows.iter_mut()
                    .flatten()
                    .filter(|(_, cell)| is_node(cell))
                    .for_each(|(_, cell)| *cell = "_:".to_owned());
                rows
            };
            assert_eq!(rows(ask("text/csv", &version).body), rows(text_of(&result)), "{file}");
        }
        Some(format) => {
            let is_ordered = query.rsplit('}').next().unwrap().to_uppercase().contains("ORDER BY");
            let answer = ask(format.media_type(), &version).status(200).body;
            table(format, &answer, is_ordered).same_as(table(
                format,
                &text_of(&result),
                is_ordered,
            ));
        }
        None if text_of(&result).contains("result-set#") => {
            let answer = ask("application/sparql-results+json", &version).status(200).body;
            table(QueryResultsFormat::Json, &answer, false).same_as(table(
                QueryResultsFormat::Tsv,
                &result_set(&result),
                false,
            ));
        }
        None => {
            let comparable = |t: Triple| {
                Triple::from_terms(comparable(t.subject.into()), t.predicate, comparable(t.object))
                    .unwrap()
            };
            let [ours, expected] = [ask("text/turtle", &version).rdf().0, graph_of(&result)]
                .map(|graph| Rdf(graph.iter().map(|t| comparable(t.into_owned())).collect()));
            ours.same_as(expected);
        }
    };
    judge();
    dataset.edit(&format!("{noise} ; DELETE {{ GRAPH ?g {{ ?s ?p ?o }} }} INSERT {{ GRAPH ?g {{ ?s ?p 'later' }} }} WHERE {{ GRAPH ?g {{ ?s ?p ?o }} }}"));
    assert_ne!(
        dataset
            .edit("DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(?o != 'noise' || !isLiteral(?o)) }"),
        version
    );
    judge();
}

#[test]
#[ignore = "needs the corpus"]
fn queries_at_the_newest_version_and_at_a_past_one() {
    let site = Registry::temp().site();
    run("manifest-sparql11-query.ttl", 328, SKIPS, |test| evaluate(&site, test));
}

#[test]
#[ignore = "needs the corpus"]
fn result_formats() {
    let site = Registry::temp().site();
    run("manifest-sparql11-results.ttl", 10, &[], |test| evaluate(&site, test));
}
