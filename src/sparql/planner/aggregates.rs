//! Evaluates the aggregate functions, such as `COUNT` and `SUM`. `COUNT` works on ids alone, and
//! never reads a term's text.

use super::memo::{self, Memo};
use super::numbers::Number;
use super::sorting::SortKey;
use super::tree::Aggregate;
use super::values::{Value, ValueTable};
use crate::store::StoreError;
use oxigraph::model::{Literal, TermRef};
use spargebra::algebra::AggregateFunction as F;
use std::cmp::Ordering;

/// The running result of one aggregate function, such as `SUM`, for one group of solutions.
pub enum Total {
    Count(i64),
    /// A sum, and the number of values in it.
    Sum(Number, i64),
    /// The value that `MIN`, `MAX` or `SAMPLE` has chosen so far.
    Chosen(Value),
    Text(Option<String>),
    /// The aggregate has no result, for example because a value to be summed was unbound or was not
    /// a number.
    Failed,
}

impl Total {
    /// Adds several solutions at once to the total of a `COUNT`.
    pub fn add_to_count(&mut self, solutions: i64) {
        if let Self::Count(count) = self {
            *count += solutions;
        }
    }
}

impl Aggregate {
    pub fn start(&self) -> Total {
        match self.function {
            F::Count => Total::Count(0),
            F::Sum | F::Avg => Total::Sum(Number::Integer(0.into()), 0),
            F::Min | F::Max | F::Sample => Total::Chosen(Value::UNBOUND),
            F::GroupConcat { .. } => Total::Text(None),
            F::Custom(_) => Total::Failed,
        }
    }

    /// Adds a value to a group's total. `orders` remembers how pairs of values have compared.
    #[inline]
    pub fn add(
        &self,
        values: &ValueTable<'_>,
        orders: &Memo<Option<Ordering>>,
        total: &mut Total,
        value: Value,
    ) -> Result<(), StoreError> {
        match (&self.function, &mut *total) {
            (_, Total::Count(count)) => *count += i64::from(value.is_bound()),
            (F::Sample, Total::Chosen(chosen)) if chosen.is_bound() => {}
            (_, Total::Chosen(_) | Total::Text(_)) if !value.is_bound() => {}
            (_, Total::Chosen(chosen)) if *chosen == value || !chosen.is_bound() => *chosen = value,
            (function, Total::Chosen(chosen)) => {
                let pair = memo::key([value, *chosen].into_iter());
                let order = orders.get_or_compute(pair, || {
                    let terms = values.parsed(value)?.zip(values.parsed(*chosen)?);
                    Ok::<_, StoreError>(
                        terms.map(|(new, old)| SortKey::of(&new).cmp(&SortKey::of(&old))),
                    )
                })?;
                let wanted = if *function == F::Min { Ordering::Less } else { Ordering::Greater };
                if order.is_none_or(|order| order == wanted) {
                    *chosen = value;
                }
            }
            (_, Total::Sum(sum, count)) => {
                let sum = values.parsed(value)?.and_then(|term| sum.plus(Number::of(&term)?));
                *total = sum.map_or(Total::Failed, |sum| Total::Sum(sum, *count + 1));
            }
            (F::GroupConcat { separator }, Total::Text(text)) => {
                let separator = separator.as_deref().unwrap_or(" ");
                values.with_term(value, |term| append(text, separator, term))?;
            }
            _ => {}
        }
        Ok(())
    }

    pub fn result(&self, values: &ValueTable<'_>, total: &Total) -> Result<Value, StoreError> {
        let literal = match *total {
            Total::Chosen(value) => return values.canonical(value),
            Total::Count(count) => Some(count.into()),
            Total::Sum(sum, count) if self.function == F::Avg && count > 0 => {
                sum.divided_by(Number::Integer(count.into())).map(Number::literal)
            }
            Total::Sum(sum, _) => Some(sum.literal()),
            Total::Text(ref text) => Some(Literal::from(text.clone().unwrap_or_default())),
            Total::Failed => None,
        };
        values.canonical(literal.map_or(Value::UNBOUND, |literal| values.computed(literal)))
    }
}

/// Appends a term's text to `text`, the result so far of a `GROUP_CONCAT`. The separator is put
/// before every term but the first.
fn append(text: &mut Option<String>, separator: &str, term: TermRef<'_>) {
    let separator = if text.is_some() { separator } else { "" };
    let text = text.get_or_insert_default();
    match term {
        TermRef::NamedNode(iri) => text.extend([separator, iri.as_str()]),
        TermRef::BlankNode(node) => text.extend([separator, "_:", node.as_str()]),
        TermRef::Literal(literal) => text.extend([separator, literal.value()]),
    }
}
