//! Finds what would make the query of a house rule pass every graph, with no sign that it has checked nothing.

use super::Query;
use super::algebra::{operands_mut, visit};
use super::planner::xpath_regex;
use spargebra::algebra::{Expression, Function, GraphPattern};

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
    let flags = match arguments.get(position_of_flags) {
        Some(Expression::Literal(flags)) => flags.value().to_owned(),
        _ => String::new(),
    };
    if let Some(Expression::Literal(pattern)) = arguments.get_mut(1)
        && (regex_syntax::parse(pattern.value()).is_err()
            || flags.contains(|flag| !"smixq".contains(flag)))
    {
        *pattern = xpath_regex::pattern(pattern.value(), &flags)?.into();
    }
    Ok(())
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

/// Fails if the query looks only at named graphs. A vocabulary is one graph, with no name.
pub fn check_graphs(query: &mut Query) -> Result<(), String> {
    if query.dataset_mut().is_some() {
        return Err("the vocabulary is a graph with no name, so take out FROM".to_owned());
    }
    let mut in_named_graphs = 0;
    visit(query.pattern_mut(), &mut |pattern| {
        if let GraphPattern::Graph { inner, .. } = pattern {
            in_named_graphs += count_triple_patterns(inner);
        }
    });
    if in_named_graphs > 0 && in_named_graphs >= count_triple_patterns(query.pattern_mut()) {
        return Err("the vocabulary is a graph with no name, so take out GRAPH".to_owned());
    }
    Ok(())
}

fn count_triple_patterns(root: &mut GraphPattern) -> usize {
    let mut count = 0;
    visit(root, &mut |pattern| match pattern {
        GraphPattern::Bgp { patterns } => count += patterns.len(),
        GraphPattern::Path { .. } => count += 1,
        _ => {}
    });
    count
}
