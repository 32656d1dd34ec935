//! Rewrites a query's pattern in the cases where Oxigraph's engine departs from SPARQL 1.1, so that
//! the engine gives the right answer.

use super::algebra::visit;
use super::dataset::Dataset;
use oxigraph::model::{Literal, Variable};
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern as P,
    PropertyPathExpression as Path,
};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};

pub fn rewrite<'a>(root: &mut P, dataset: &'a Dataset<'a>) {
    rewrite_concatenations(root);
    visit(root, &mut |pattern| {
        let rewritten = match pattern {
            P::Graph { name: NamedNodePattern::Variable(variable), inner } => {
                for_each_graph(variable, inner, dataset)
            }
            P::Path {
                subject: TermPattern::NamedNode(iri),
                path,
                object: TermPattern::Variable(variable),
            }
            | P::Path {
                subject: TermPattern::Variable(variable),
                path,
                object: TermPattern::NamedNode(iri),
            } if matches!(path, Path::ZeroOrMore(_) | Path::ZeroOrOne(_))
                && !dataset.has_node(iri) =>
            {
                let variable = variable.clone();
                let iri = iri.clone();
                Some(with_empty_path(pattern, variable, iri))
            }
            _ => None,
        };
        if let Some(rewritten) = rewritten {
            *pattern = rewritten;
        }
    });
}

fn values(variable: &Variable, value: Option<GroundTerm>) -> P {
    P::Values {
        variables: vec![variable.clone()],
        bindings: Vec::from_iter(value.map(|value| vec![Some(value)])),
    }
}

fn union(left: P, right: P) -> P {
    P::Union { left: Box::new(left), right: Box::new(right) }
}

/// Rewrites `GRAPH ?g { … }` as a union with one branch for each named graph, if the pattern inside
/// has a subquery, `MINUS` or `VALUES`. Returns `None` for any other pattern.
///
/// The engine evaluates `GRAPH ?g` by making `?g` a variable of each triple pattern, which gives
/// wrong answers with those three constructs.
fn for_each_graph(variable: &Variable, inner: &mut P, dataset: &Dataset<'_>) -> Option<P> {
    let mut is_affected = false;
    visit(inner, &mut |part| {
        is_affected |= matches!(part, P::Project { .. } | P::Minus { .. } | P::Values { .. })
    });
    if !is_affected {
        return None;
    }
    let branches = dataset.names().into_iter().map(|graph| P::Join {
        left: Box::new(values(variable, Some(graph.clone().into()))),
        right: Box::new(P::Graph { name: graph.into(), inner: Box::new(inner.clone()) }),
    });
    Some(branches.fold(values(variable, None), union))
}

/// Rewrites a `*` or `?` path between `iri` and `variable`, so that it also has the solution in
/// which the variable is the IRI itself. SPARQL requires this match of length zero, but Oxigraph's
/// engine misses it if the IRI does not occur in the graph.
fn with_empty_path(path: &P, variable: Variable, iri: oxigraph::model::NamedNode) -> P {
    let is_itself =
        Expression::SameTerm(Box::new(variable.clone().into()), Box::new(iri.clone().into()));
    let others =
        P::Filter { expr: Expression::Not(Box::new(is_itself)), inner: Box::new(path.clone()) };
    union(values(&variable, Some(iri.into())), others)
}

/// Rewrites each `GROUP_CONCAT` so that the engine gives the same result as the planner. Left
/// alone, the engine fails on an unbound value or on any value but a string, and keeps a language
/// tag that all the values share.
///
/// After the rewrite, each value becomes a text that starts with the separator, and an unbound
/// value becomes an empty text. These texts are joined, and the first separator is cut off.
pub fn rewrite_concatenations(root: &mut P) {
    visit(root, &mut |group| {
        let P::Group { aggregates, .. } = group else { return };
        let mut results = Vec::new();
        for (variable, aggregate) in aggregates {
            if let AggregateExpression::FunctionCall {
                name: AggregateFunction::GroupConcat { separator },
                expr,
                ..
            } = aggregate
            {
                let separator = separator.replace(String::new()).unwrap_or_else(|| " ".to_owned());
                *expr = after_separator(&separator, expr);
                let joined = Variable::new_unchecked(format!("{}_joined", variable.as_str()));
                let text = call(Function::Str, [joined.clone().into()]);
                let start = Literal::from(separator.chars().count() as i64 + 1);
                let result = call(Function::SubStr, [text, start.into()]);
                results.push((std::mem::replace(variable, joined), result));
            }
        }
        for (variable, expression) in results {
            *group = P::Extend { inner: Box::new(std::mem::take(group)), variable, expression };
        }
    });
}

/// Builds the expression for one item of a `GROUP_CONCAT`: the separator followed by the text of
/// `value`, or an empty text if `value` has no text. The result keeps the value's language tag, so
/// that `DISTINCT` still tells the same word in two languages apart.
fn after_separator(separator: &str, value: &Expression) -> Expression {
    let text = call(Function::Str, [value.clone()]);
    let part = call(Function::Concat, [Literal::from(separator).into(), text]);
    let tagged = call(Function::StrLang, [part.clone(), call(Function::Lang, [value.clone()])]);
    Expression::Coalesce(vec![tagged, part, Literal::from("").into()])
}

fn call<const N: usize>(function: Function, arguments: [Expression; N]) -> Expression {
    Expression::FunctionCall(function, arguments.into())
}
