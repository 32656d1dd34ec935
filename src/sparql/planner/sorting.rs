//! The order of terms in `ORDER BY`, `MIN` and `MAX`.

use super::numbers::Number;
use super::values::{Value, ValueTable};
use crate::store::StoreError;
use oxigraph::model::Term;
use rustc_hash::FxHashMap;
use spareval::ExpressionTerm as T;
use std::cmp::Ordering;

/// Compares two terms. Blank nodes come first, then IRIs, and then literals. Literals are compared
/// by value where SPARQL can do that, and otherwise by their text.
pub fn compare(a: &T, b: &T) -> Ordering {
    let by_value = match (a, b) {
        (T::BlankNode(a), T::BlankNode(b)) => Some(a.as_str().cmp(b.as_str())),
        (T::BlankNode(_), _) => Some(Ordering::Less),
        (_, T::BlankNode(_)) => Some(Ordering::Greater),
        (T::NamedNode(a), T::NamedNode(b)) => Some(a.as_str().cmp(b.as_str())),
        (T::NamedNode(_), _) => Some(Ordering::Less),
        (_, T::NamedNode(_)) => Some(Ordering::Greater),
        (T::DateTimeLiteral(a), T::DateTimeLiteral(b)) => a.partial_cmp(b),
        (T::DateLiteral(a), T::DateLiteral(b)) => a.partial_cmp(b),
        (T::TimeLiteral(a), T::TimeLiteral(b)) => a.partial_cmp(b),
        (T::GYearLiteral(a), T::GYearLiteral(b)) => a.partial_cmp(b),
        (T::GYearMonthLiteral(a), T::GYearMonthLiteral(b)) => a.partial_cmp(b),
        _ => match (text(a), text(b)) {
            (Some(a), Some(b)) => Some(a.cmp(&b)),
            _ => Number::of(a)
                .zip(Number::of(b))
                .and_then(|(a, b)| a.compare(b))
                .or_else(|| duration(a)?.partial_cmp(&duration(b)?)),
        },
    };
    by_value.unwrap_or_else(|| match (Term::from(a.clone()), Term::from(b.clone())) {
        (Term::Literal(a), Term::Literal(b)) => {
            (a.value(), a.datatype(), a.language()).cmp(&(b.value(), b.datatype(), b.language()))
        }
        _ => Ordering::Equal,
    })
}

/// Returns a string's text, and what decides between equal texts: whether it is plain, and its
/// language.
fn text(term: &T) -> Option<(&str, bool, &str)> {
    match term {
        T::StringLiteral(value) => Some((value, true, "")),
        T::LangStringLiteral { value, language } => Some((value, false, language)),
        _ => None,
    }
}

fn duration(term: &T) -> Option<oxsdatatypes::Duration> {
    match *term {
        T::DurationLiteral(duration) => Some(duration),
        T::YearMonthDurationLiteral(duration) => Some(duration.into()),
        T::DayTimeDurationLiteral(duration) => Some(duration.into()),
        _ => None,
    }
}

/// Returns each value's place in the order of them all. Values that compare as equal share a place,
/// and an unbound one has the place 0. Each distinct term is decoded and sorted only once.
pub fn places(values: &ValueTable<'_>, column: &[Value]) -> Result<Vec<u32>, StoreError> {
    let (mut places, mut terms) = (FxHashMap::default(), Vec::new());
    for &value in column {
        if places.insert(value, 0).is_none() {
            terms.extend(values.term(value)?.map(|term| (value, T::from(term))));
        }
    }
    let (mut place, mut before) = (0, None);
    for (value, term) in merge_sort(terms.iter().collect()) {
        place += u32::from(before.replace(term).is_none_or(|before| compare(before, term).is_ne()));
        places.insert(*value, place);
    }
    Ok(column.iter().map(|value| places[value]).collect())
}

/// Sorts terms. The standard library's sorts may panic if the order is not total, and this one is
/// not when numbers are mixed with text.
fn merge_sort(mut first: Vec<&(Value, T)>) -> Vec<&(Value, T)> {
    if first.len() < 2 {
        return first;
    }
    let mut merged = Vec::with_capacity(first.len());
    let mut second = merge_sort(first.split_off(first.len() / 2)).into_iter().peekable();
    for item in merge_sort(first) {
        merged.extend(std::iter::from_fn(|| {
            second.next_if(|other| compare(&other.1, &item.1).is_lt())
        }));
        merged.push(item);
    }
    merged.extend(second);
    merged
}
