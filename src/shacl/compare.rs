//! Orders two literals by their values, as SPARQL's `<` does.

use crate::xsd::{expected_form, integer_range};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{LiteralRef, TermRef};
use oxsdatatypes as types;
use std::cmp::Ordering;
use std::str::FromStr;

/// Returns `None` if the two cannot be compared.
pub fn compare(a: TermRef<'_>, b: TermRef<'_>) -> Option<Ordering> {
    let (TermRef::Literal(a), TermRef::Literal(b)) = (a, b) else { return None };
    let texts = [a.value(), b.value()];
    if [a, b].iter().any(|literal| expected_form(literal.datatype(), literal.value()).is_some()) {
        return None;
    }
    if is_exact_number(a) && is_exact_number(b) {
        return by_value::<types::Decimal>(texts).or_else(|| by_value::<types::Double>(texts));
    }
    if is_number(a) && is_number(b) {
        return by_value::<types::Double>(texts);
    }
    match (a.datatype(), b.datatype()) {
        (xsd::DATE_TIME | xsd::DATE_TIME_STAMP, xsd::DATE_TIME | xsd::DATE_TIME_STAMP) => {
            by_value::<types::DateTime>(texts)
        }
        (xsd::STRING, xsd::STRING) => Some(a.value().cmp(b.value())),
        (xsd::BOOLEAN, xsd::BOOLEAN) => by_value::<types::Boolean>(texts),
        (xsd::DATE, xsd::DATE) => by_value::<types::Date>(texts),
        (xsd::TIME, xsd::TIME) => by_value::<types::Time>(texts),
        (xsd::G_YEAR, xsd::G_YEAR) => by_value::<types::GYear>(texts),
        (xsd::G_YEAR_MONTH, xsd::G_YEAR_MONTH) => by_value::<types::GYearMonth>(texts),
        _ if is_duration(a) && is_duration(b) => by_value::<types::Duration>(texts),
        _ => None,
    }
}

fn by_value<T: FromStr + PartialOrd>([a, b]: [&str; 2]) -> Option<Ordering> {
    a.parse::<T>().ok()?.partial_cmp(&b.parse().ok()?)
}

fn is_exact_number(literal: LiteralRef<'_>) -> bool {
    literal.datatype() == xsd::DECIMAL || integer_range(literal.datatype()).is_some()
}

fn is_number(literal: LiteralRef<'_>) -> bool {
    is_exact_number(literal) || matches!(literal.datatype(), xsd::FLOAT | xsd::DOUBLE)
}

fn is_duration(literal: LiteralRef<'_>) -> bool {
    matches!(literal.datatype(), xsd::DURATION | xsd::DAY_TIME_DURATION | xsd::YEAR_MONTH_DURATION)
}
