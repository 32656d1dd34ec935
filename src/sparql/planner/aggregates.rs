//! The aggregate functions. Counting never decodes a term.

use super::expression::string_of;
use super::numbers::Number;
use super::sorting::compare;
use super::tree::Computation;
use super::values::{Value, ValueTable};
use crate::store::StoreError;
use oxigraph::model::{Literal, Term, TermRef};
use spargebra::algebra::AggregateFunction as F;
use std::rc::Rc;

pub struct Aggregate {
    pub function: F,
    /// This is `None` for `COUNT(*)`.
    pub argument: Option<Computation>,
    pub is_distinct: bool,
}

/// What one aggregate has gathered from one group so far.
pub enum Total {
    Count(i64),
    /// A sum, and the number of values in it.
    Sum(Number, i64),
    /// The least, the greatest or the first value.
    Chosen(Value),
    Text(Option<String>),
    /// A value was unbound or of the wrong kind, so the aggregate has no result.
    Failed,
}

impl Aggregate {
    pub fn count_solutions(is_distinct: bool) -> Self {
        Self { function: F::Count, argument: None, is_distinct }
    }

    pub fn start(&self) -> Total {
        match self.function {
            F::Count => Total::Count(0),
            F::Sum | F::Avg => Total::Sum(Number::Integer(0.into()), 0),
            F::Min | F::Max | F::Sample => Total::Chosen(Value::UNBOUND),
            F::GroupConcat { .. } => Total::Text(None),
            F::Custom(_) => Total::Failed,
        }
    }

    #[inline]
    pub fn add(
        &self,
        values: &ValueTable<'_>,
        total: &mut Total,
        value: Value,
    ) -> Result<(), StoreError> {
        match (&self.function, &mut *total) {
            (_, Total::Count(count)) => *count += i64::from(value.is_bound()),
            (F::Sample, Total::Chosen(chosen)) if chosen.is_bound() || !value.is_bound() => {}
            _ if !value.is_bound() => *total = Total::Failed,
            (_, Total::Chosen(chosen)) if *chosen == value => {}
            (function, Total::Chosen(chosen)) => {
                let order = values
                    .parsed(value)?
                    .zip(values.parsed(*chosen)?)
                    .map(|(new, old)| compare(&new, &old));
                if order.is_none_or(
                    |order| if *function == F::Min { order.is_lt() } else { order.is_gt() },
                ) {
                    *chosen = value;
                }
            }
            (_, Total::Sum(sum, count)) => {
                let sum = values.parsed(value)?.and_then(|term| sum.plus(Number::of(&term)?));
                *total = sum.map_or(Total::Failed, |sum| Total::Sum(sum, *count + 1));
            }
            (F::GroupConcat { separator }, Total::Text(text)) => {
                let is_appended = values.with_term(value, |term| {
                    append(text, separator.as_deref().unwrap_or(" "), term)
                })?;
                if is_appended != Some(true) {
                    *total = Total::Failed;
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub fn result(&self, values: &ValueTable<'_>, total: &Total) -> Result<Value, StoreError> {
        let literal = match *total {
            // As in any expression, a number or a date takes its canonical form.
            Total::Chosen(value) => {
                match values.parsed(value)?.map(|term| Term::from(Rc::unwrap_or_clone(term))) {
                    Some(Term::Literal(literal)) => Some(literal),
                    _ => return values.canonical(value),
                }
            }
            Total::Count(count) => Some(count.into()),
            Total::Sum(sum, count) if self.function == F::Avg && count > 0 => {
                sum.divided_by(count).map(Number::literal)
            }
            Total::Sum(sum, _) => Some(sum.literal()),
            Total::Text(ref text) => Some(Literal::from(text.clone().unwrap_or_default())),
            Total::Failed => None,
        };
        values.canonical(literal.map_or(Value::UNBOUND, |literal| values.computed(literal)))
    }
}

/// Appends a term to a concatenation. Returns false if it is no string.
fn append(text: &mut Option<String>, separator: &str, term: TermRef<'_>) -> bool {
    let Some(part) = string_of(term) else { return false };
    match text {
        Some(text) => text.extend([separator, part]),
        None => *text = Some(part.to_owned()),
    }
    true
}
