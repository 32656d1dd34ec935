//! Finds what would make the query of a house rule pass every graph, with no sign that it has checked nothing.

use super::Query;
use super::algebra::{operands_mut, visit};
use super::planner::xpath_regex;
use oxigraph::model::{Literal, NamedNodeRef, Term};
use spareval::QueryEvaluator;
use spargebra::algebra::{Expression, Function, GraphPattern};
use std::sync::{Arc, OnceLock};

/// The function that a regular expression is passed through if it is no constant.
const CHECKED_PATTERN: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("urn:verbarium:checked-pattern");

/// Fails if a regular expression cannot be run, since the engine would take that for no match. One that only XPath
/// can read is translated.
pub fn check_patterns(query: &mut Query) -> Result<(), String> {
    let mut outcome = Ok(());
    visit(query.pattern_mut(), &mut |pattern| {
        let mut pending = match pattern {
            GraphPattern::Filter { expr: expression, .. }
            | GraphPattern::Extend { expression, .. } => vec![expression],
            GraphPattern::LeftJoin { expression, .. } => expression.iter_mut().collect(),
            _ => Vec::new(),
        };
        while let Some(expression) = pending.pop().filter(|_| outcome.is_ok()) {
            outcome = check_pattern(expression);
            pending.extend(operands_mut(expression));
        }
    });
    outcome
}

fn check_pattern(expression: &mut Expression) -> Result<(), String> {
    let (arguments, position_of_flags) = match expression {
        Expression::FunctionCall(Function::Regex, arguments) => (arguments, 2),
        Expression::FunctionCall(Function::Replace, arguments) => (arguments, 3),
        _ => return Ok(()),
    };
    let flags =
        arguments.get(position_of_flags).cloned().unwrap_or_else(|| Literal::from("").into());
    let Some(pattern) = arguments.get_mut(1) else { return Ok(()) };
    match (&*pattern, flags) {
        (Expression::Literal(text), Expression::Literal(flags)) => {
            *pattern = usable(text, flags.value())?.into()
        }
        (_, flags) => {
            let check = Function::Custom(CHECKED_PATTERN.into_owned());
            *pattern = Expression::FunctionCall(check, vec![pattern.clone(), flags]);
        }
    }
    Ok(())
}

/// Returns a regular expression in a form that the engine can run.
fn usable(pattern: &Literal, flags: &str) -> Result<Literal, String> {
    if regex_syntax::parse(pattern.value()).is_ok()
        && flags.chars().all(|flag| "smixq".contains(flag))
    {
        return Ok(pattern.clone());
    }
    xpath_regex::pattern(pattern.value(), flags).map(Literal::from)
}

/// Keeps the first fault in a regular expression that is known only while a query runs.
#[derive(Default)]
pub struct PatternWatch(Arc<OnceLock<String>>);

impl PatternWatch {
    /// Returns an evaluator for queries that have been through [`check_patterns`].
    pub fn evaluator(&self) -> QueryEvaluator {
        let fault = Arc::clone(&self.0);
        QueryEvaluator::new().with_custom_function(CHECKED_PATTERN.into_owned(), move |arguments| {
            let [Term::Literal(pattern), Term::Literal(flags)] = arguments else { return None };
            usable(pattern, flags.value()).map_err(|cause| fault.set(cause)).ok().map(Term::from)
        })
    }

    pub fn fault(&self) -> Option<&str> {
        self.0.get().map(String::as_str)
    }
}

/// Fails if the query has one of Jena's property functions. Here that would be an ordinary property, which nothing has.
pub fn check_properties(query: &mut Query) -> Result<(), String> {
    let mut outcome = Ok(());
    visit(query.pattern_mut(), &mut |pattern| {
        let GraphPattern::Bgp { patterns } = pattern else { return };
        let mut properties = patterns.iter().map(|triple| triple.predicate.to_string());
        if let Some(function) =
            properties.find(|property| property.starts_with("<http://jena.apache.org/"))
        {
            outcome = Err(format!("{function} is an extension of Jena, and no part of SPARQL"));
        }
    });
    outcome
}

/// Fails if the query needs a named graph. A vocabulary is one graph, with no name.
pub fn check_graphs(query: &mut Query) -> Result<(), String> {
    if query.dataset_mut().is_some() {
        return Err("the vocabulary is a graph with no name, so take out FROM".to_owned());
    }
    if needs_a_named_graph(query.pattern()) {
        return Err("the vocabulary is a graph with no name, so take out GRAPH".to_owned());
    }
    Ok(())
}

/// Whether a pattern can match nothing unless there is a named graph.
fn needs_a_named_graph(pattern: &GraphPattern) -> bool {
    use GraphPattern as P;
    match pattern {
        P::Graph { .. } => true,
        P::Join { left, right } | P::Lateral { left, right } => {
            needs_a_named_graph(left) || needs_a_named_graph(right)
        }
        P::Union { left, right } => needs_a_named_graph(left) && needs_a_named_graph(right),
        P::LeftJoin { left: inner, .. }
        | P::Minus { left: inner, .. }
        | P::Filter { inner, .. }
        | P::Extend { inner, .. }
        | P::OrderBy { inner, .. }
        | P::Project { inner, .. }
        | P::Distinct { inner }
        | P::Reduced { inner }
        | P::Slice { inner, .. }
        | P::Group { inner, .. } => needs_a_named_graph(inner),
        P::Bgp { .. } | P::Path { .. } | P::Values { .. } | P::Service { .. } => false,
    }
}
