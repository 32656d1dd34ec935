//! Rewrites for the cases in which the engine departs from SPARQL 1.1.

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

/// The engine evaluates `GRAPH ?g` by making `?g` a variable of each triple pattern, which goes
/// wrong around subqueries, `MINUS` and `VALUES`. Those get one branch for each graph instead.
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

/// Adds the solution in which a path of no steps leads from an IRI to itself. The engine misses it
/// if the IRI does not occur in the graph.
fn with_empty_path(path: &P, variable: Variable, iri: oxigraph::model::NamedNode) -> P {
    let is_itself =
        Expression::SameTerm(Box::new(variable.clone().into()), Box::new(iri.clone().into()));
    let others =
        P::Filter { expr: Expression::Not(Box::new(is_itself)), inner: Box::new(path.clone()) };
    union(values(&variable, Some(iri.into())), others)
}

/// Makes each `GROUP_CONCAT` give what the planner's does. The engine fails on a gap or on any value
/// but a string, and keeps a language tag that all the parts share.
///
/// So each part brings its own separator, a gap brings nothing, and the first separator is cut off.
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

/// Returns the text of a value with a separator before it, or an empty text if it has none. It keeps
/// its language, so that `DISTINCT` still tells two translations apart.
fn after_separator(separator: &str, value: &Expression) -> Expression {
    let text = call(Function::Str, [value.clone()]);
    let part = call(Function::Concat, [Literal::from(separator).into(), text]);
    let tagged = call(Function::StrLang, [part.clone(), call(Function::Lang, [value.clone()])]);
    Expression::Coalesce(vec![tagged, part, Literal::from("").into()])
}

fn call<const N: usize>(function: Function, arguments: [Expression; N]) -> Expression {
    Expression::FunctionCall(function, arguments.into())
}
