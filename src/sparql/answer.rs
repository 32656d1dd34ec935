//! Runs a query, and writes its results as they are produced.

use super::dataset::{Dataset, Overlays};
use super::engine_dataset::EngineDataset;
use super::graph_answer::GraphAnswer;
use super::planner::{Line, Planner};
use super::solutions::TakeSolution;
use super::terms::TermConverter;
use super::{
    AnswerOutput, Explain, Preview, Query, QueryError, QueryGraphs, ResultFormat,
    engine_workarounds, solution_answer,
};
use crate::rdf::{Dictionary, Graph, IdMap, IdSet, Triple};
use crate::store::Loader;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, Term, Variable};
use oxigraph::sparql::results::QueryResultsSerializer;
use spareval::{QueryEvaluator, QueryResults};
use spargebra::algebra::GraphPattern;
use std::sync::LazyLock;
use std::time::Instant;

/// Whether the environment turns the planner off, so that Oxigraph's engine runs each query as it
/// is written. The engine alone is slow, but its answers can be compared with the planner's.
static IS_PLANNER_OFF: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("VERBARIUM_PLANNER").is_some_and(|value| value == "off"));

type Result<T> = std::result::Result<T, QueryError>;

pub fn answer(
    mut query: Query,
    mut loader: Loader,
    graphs: &QueryGraphs,
    output: AnswerOutput<'_>,
) -> Result<()> {
    let from = query.dataset_mut().take();
    let terms = TermConverter { snapshot: &loader.snapshot, skolems: graphs.skolems.as_ref() };
    let overlays = unstored(terms, &loader.dictionary, &graphs.unstored)?;
    let dataset = Dataset::new(terms, graphs, &overlays, from.as_ref())?;
    let planner =
        Planner { query: &query.algebra, pattern: query.pattern(), terms, dataset: &dataset };
    if let Some(Explain { time_limit }) = query.explain {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        return write_plan(&planner.explain(output.prefixes, deadline)?, output);
    }
    if !query.gives_graph() {
        return match &query.algebra {
            _ if *IS_PLANNER_OFF => {
                write_unplanned(unplanned(query.algebra.clone(), &dataset)?, output)
            }
            spargebra::Query::Ask { .. } => write_boolean(planner.ask()?, output),
            _ => {
                let variables = selected(planner.pattern);
                solution_answer::write(
                    &variables,
                    &mut |take| planner.select(&variables, take),
                    output,
                )
            }
        };
    }
    let layers = if query.describes_blank_nodes { &graphs.default[..] } else { &[] };
    let mut graph = GraphAnswer::new(output, layers);
    match &query.algebra {
        _ if *IS_PLANNER_OFF => {
            push_triples(unplanned(query.algebra.clone(), &dataset)?, &mut graph)?
        }
        spargebra::Query::Construct { template, .. } => {
            planner.construct(template, &mut |triple| graph.push(triple))?
        }
        _ => push_triples(describe(planner)?, &mut graph)?,
    }
    drop(dataset);
    graph.finish(&mut loader)
}

/// Returns the variables that a `SELECT` or `DESCRIBE` query names, in their order.
fn selected(pattern: &GraphPattern) -> Vec<Variable> {
    match pattern {
        GraphPattern::Project { variables, .. } => variables.clone(),
        GraphPattern::Slice { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner } => selected(inner),
        _ => Vec::new(),
    }
}

/// Runs a query in Oxigraph's engine alone.
fn unplanned<'a>(query: spargebra::Query, dataset: &'a Dataset<'a>) -> Result<QueryResults<'a>> {
    let mut query = Query::from(query);
    engine_workarounds::rewrite(query.pattern_mut(), dataset);
    let evaluator = QueryEvaluator::new();
    let evaluator = if *IS_PLANNER_OFF { evaluator.without_optimizations() } else { evaluator };
    Ok(evaluator.prepare(&query.algebra).execute(EngineDataset::of(dataset))?)
}

/// Runs a `DESCRIBE` query. The planner finds the resources that the query selects, and Oxigraph's
/// engine then gathers the statements about them.
fn describe(planner: Planner<'_>) -> Result<QueryResults<'_>> {
    let mut resources = Vec::new();
    let mut has_blank_node = false;
    planner.select(&selected(planner.pattern), &mut |solution| {
        for term in solution.iter().flatten() {
            has_blank_node |= term.is_blank_node();
            if let Term::NamedNode(iri) = term.into_owned() {
                resources.push(vec![Some(iri.into())]);
            }
        }
        Ok(())
    })?;
    // The resources to describe are given to Oxigraph's engine in a `VALUES` block, which cannot
    // hold a blank node. So if there is a blank node among them, the engine runs the whole original
    // query instead.
    if has_blank_node {
        return unplanned(planner.query.clone(), planner.dataset);
    }
    let pattern = GraphPattern::Values {
        variables: vec![Variable::new_unchecked("resource")],
        bindings: resources,
    };
    unplanned(
        spargebra::Query::Describe { dataset: None, pattern, base_iri: None },
        planner.dataset,
    )
}

fn push_triples(results: QueryResults<'_>, graph: &mut GraphAnswer<'_>) -> Result<()> {
    let QueryResults::Graph(mut triples) = results else { return Ok(()) };
    triples.try_for_each(|triple| graph.push(triple?))
}

fn write_unplanned(results: QueryResults<'_>, output: AnswerOutput<'_>) -> Result<()> {
    match results {
        QueryResults::Boolean(value) => write_boolean(value, output),
        QueryResults::Solutions(mut found) => {
            let variables = found.variables().to_vec();
            let mut produce = |take: &mut TakeSolution<'_>| {
                found.try_for_each(|solution| give(solution?.values(), take))
            };
            solution_answer::write(&variables, &mut produce, output)
        }
        QueryResults::Graph(_) => Ok(()),
    }
}

fn give(solution: &[Option<Term>], take: &mut TakeSolution<'_>) -> Result<()> {
    take(&Vec::from_iter(solution.iter().map(|term| term.as_ref().map(Term::as_ref))))
}

fn write_boolean(value: bool, output: AnswerOutput<'_>) -> Result<()> {
    let AnswerOutput { format, out, .. } = output;
    match format.standard().map(QueryResultsSerializer::from_format) {
        Some(serializer) => Ok(serializer.serialize_boolean_to_writer(out, value).map(drop)?),
        None if format == ResultFormat::Table => Ok(writeln!(out, "{value}")?),
        None => Preview { text: Some(value.to_string()), ..Preview::default() }.write(out),
    }
}

/// Writes a plan as a table of solutions, so that a plan is available in the same formats as the
/// answer to a `SELECT` query.
fn write_plan(lines: &[Line], output: AnswerOutput<'_>) -> Result<()> {
    let variables = ["step", "rows_in", "rows_out", "milliseconds"].map(Variable::new_unchecked);
    let mut produce = |take: &mut TakeSolution<'_>| {
        lines.iter().try_for_each(|Line { step, rows, time }| {
            let [rows_in, rows_out] = [0, 1].map(|side| rows.map(|rows| Literal::from(rows[side])));
            let time = time.map(|time| {
                Literal::new_typed_literal(format!("{:.3}", time.as_secs_f64() * 1e3), xsd::DECIMAL)
            });
            let cells = [Some(step.as_str().into()), rows_in, rows_out, time];
            give(&cells.map(|cell| cell.map(Term::from)), take)
        })
    };
    solution_answer::write(&variables, &mut produce, output)
}

/// Turns a graph that is not in the store into an overlay, so that a query sees its triples as
/// additions to the stored default graph.
fn unstored(terms: TermConverter<'_>, dictionary: &Dictionary, graph: &Graph) -> Result<Overlays> {
    let ids: IdSet = graph.iter().flat_map(Triple::ids).collect();
    let internalize = |id| Ok((id, terms.internalize(dictionary.term(id).into_owned())?));
    let known = ids.into_iter().map(internalize).collect::<Result<IdMap<_>>>()?;
    let mut overlays = Overlays::new();
    for triple in graph.iter() {
        overlays.entry(None).or_default().insert(triple.ids().map(|id| known[&id].clone()));
    }
    Ok(overlays)
}
