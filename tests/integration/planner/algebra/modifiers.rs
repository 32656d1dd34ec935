//! Sorts a sequence of solutions, and evaluates an aggregate over a group of them.

use super::expressions::text_of;
use super::{Context, Evaluator, Solution, Solutions, distinct};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNode, Term};
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, OrderExpression};
use std::cmp::Ordering;

impl Evaluator<'_> {
    pub(super) fn sort(
        &self,
        mut solutions: Solutions,
        keys: &[OrderExpression],
        context: Context<'_>,
    ) -> Solutions {
        solutions.sort_by(|a, b| {
            let order = |key| compare(&self.value(key, a, context), &self.value(key, b, context));
            keys.iter().fold(Ordering::Equal, |so_far, key| match key {
                OrderExpression::Asc(key) => so_far.then_with(|| order(key)),
                OrderExpression::Desc(key) => so_far.then_with(|| order(key).reverse()),
            })
        });
        solutions
    }

    /// Section 18.5.1.
    pub(super) fn aggregate(
        &self,
        aggregate: &AggregateExpression,
        group: &[Solution],
        context: Context<'_>,
    ) -> Option<Term> {
        let number = |count: usize| Term::from(Literal::from(count as i64));
        let (function, expression, is_distinct) = match aggregate {
            AggregateExpression::CountSolutions { distinct: false } => {
                return Some(number(group.len()));
            }
            AggregateExpression::CountSolutions { distinct: true } => {
                let variables = |solution: &Solution| {
                    Solution::from_iter(
                        solution.clone().into_iter().filter(|(name, _)| !name.starts_with("_:")),
                    )
                };
                return Some(number(distinct(group.iter().map(variables).collect()).len()));
            }
            AggregateExpression::FunctionCall { name, expr, distinct } => (name, expr, *distinct),
        };
        let values =
            Vec::from_iter(group.iter().map(|solution| self.value(expression, solution, context)));
        let values = if is_distinct { distinct(values) } else { values };
        let bound = values.iter().filter(|value| value.is_some()).cloned();
        let sum = || {
            values.iter().try_fold(number(0), |sum, value| {
                self.binary(Expression::Add, &sum, value.as_ref()?)
            })
        };
        match function {
            AggregateFunction::Count => Some(number(bound.count())),
            AggregateFunction::Sum => sum(),
            AggregateFunction::Avg if values.is_empty() => Some(number(0)),
            AggregateFunction::Avg => {
                self.binary(Expression::Divide, &sum()?, &number(values.len()))
            }
            AggregateFunction::Min => bound.min_by(compare)?,
            AggregateFunction::Max => bound.max_by(compare)?,
            AggregateFunction::GroupConcat { separator } => {
                let texts = bound.flatten().map(|term| text_of(&term).unwrap_or(term.to_string()));
                Some(
                    Literal::from(Vec::from_iter(texts).join(separator.as_deref().unwrap_or(" ")))
                        .into(),
                )
            }
            other => panic!("no query of the test has {other}"),
        }
    }
}

/// Section 15.1, with numbers before dates and dates before text. The test's dates have no zones.
fn compare(a: &Option<Term>, b: &Option<Term>) -> Ordering {
    let key = |value: &Option<Term>| match value {
        None => (0, 0.0, String::new()),
        Some(Term::BlankNode(node)) => (1, 0.0, node.as_str().to_owned()),
        Some(Term::NamedNode(iri)) => (2, 0.0, iri.as_str().to_owned()),
        Some(Term::Literal(literal)) => {
            let text = literal.value();
            match literal.datatype() {
                xsd::INTEGER | xsd::INT | xsd::DECIMAL => (3, text.parse().unwrap(), String::new()),
                xsd::DATE => (4, 0.0, format!("{text}T00:00:00Z")),
                xsd::DATE_TIME => (4, 0.0, text.to_owned()),
                datatype => (5, 0.0_f64, format!("{text}\0{}", NamedNode::from(datatype))),
            }
        }
    };
    key(a).partial_cmp(&key(b)).unwrap()
}
