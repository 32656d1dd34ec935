//! The order of terms in `ORDER BY`, `MIN` and `MAX`.
//!
//! SPARQL defines an order only for some pairs of literals, such as two numbers or two plain
//! strings. The order here agrees with SPARQL on those pairs and also orders all others, so no
//! answer depends on the order in which rows are found.

use super::numbers::Number;
use super::values::{Value, ValueTable};
use crate::store::StoreError;
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{Literal, Term};
use oxsdatatypes::{DateTime, Decimal, Double, Duration, Time, TimezoneOffset};
use rustc_hash::FxHashMap;
use spareval::ExpressionTerm as T;
use std::borrow::Cow;

/// The length of an average month of the Gregorian calendar.
const SECONDS_IN_A_MONTH: f64 = 2_629_746.0;

/// A key by which RDF terms are sorted for `ORDER BY`. Terms of different kinds sort in the order
/// of these variants, so blank nodes come first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum SortKey<'a> {
    BlankNode(&'a str),
    Iri(&'a str),
    Number((Decimal, i64)),
    /// A year, a month, a date or a date with a time, as the seconds from 2000-01-01 to its start.
    Moment(Decimal),
    /// A time of day, as the seconds since midnight in UTC.
    Time(Decimal),
    /// A length of time in microseconds.
    Duration(i128),
    /// Any other literal.
    Text {
        text: Cow<'a, str>,
        datatype: Cow<'a, str>,
        language: &'a str,
    },
}

impl<'a> SortKey<'a> {
    pub fn of(term: &'a T) -> Self {
        let by_value = match term {
            T::BlankNode(node) => Some(Self::BlankNode(node.as_str())),
            T::NamedNode(iri) => Some(Self::Iri(iri.as_str())),
            T::StringLiteral(text) => Some(Self::of_string(text, xsd::STRING.as_str(), "")),
            T::LangStringLiteral { value, language } => {
                Some(Self::of_string(value, rdf::LANG_STRING.as_str(), language))
            }
            T::DateTimeLiteral(moment) => Self::of_moment(*moment),
            T::DateLiteral(day) => DateTime::try_from(*day).ok().and_then(Self::of_moment),
            T::GYearMonthLiteral(month) => Self::of_month(month.year(), month.month()),
            T::GYearLiteral(year) => Self::of_month(year.year(), 1),
            T::TimeLiteral(time) => Self::of_time(*time),
            T::DurationLiteral(length) => Some(Self::of_duration(*length)),
            T::YearMonthDurationLiteral(length) => Some(Self::of_duration((*length).into())),
            T::DayTimeDurationLiteral(length) => Some(Self::of_duration((*length).into())),
            _ => Number::of(term).map(|number| Self::Number(number.sort_key())),
        };
        by_value.unwrap_or_else(|| Self::of_other_literal(term))
    }

    fn of_string(text: &'a str, datatype: &'static str, language: &'a str) -> Self {
        Self::Text { text: text.into(), datatype: datatype.into(), language }
    }

    fn of_other_literal(term: &T) -> Self {
        let literal = Literal::try_from(Term::from(term.clone())).unwrap_or_else(|_| "".into());
        Self::Text {
            text: literal.value().to_owned().into(),
            datatype: literal.datatype().as_str().to_owned().into(),
            language: "",
        }
    }

    /// Returns the sort key of an `xsd:dateTime`. One without a time zone is taken to be in UTC.
    fn of_moment(moment: DateTime) -> Option<Self> {
        thread_local! {
            static ORIGIN: Option<DateTime> = "2000-01-01T00:00:00Z".parse().ok();
        }
        let since =
            moment.adjust(Some(TimezoneOffset::UTC))?.checked_sub(ORIGIN.with(|it| *it)?)?;
        Some(Self::Moment(since.as_seconds()))
    }

    fn of_month(year: i64, month: u8) -> Option<Self> {
        let sign = if year < 0 { "-" } else { "" };
        let start = format!("{sign}{:04}-{month:02}-01T00:00:00Z", year.unsigned_abs());
        Self::of_moment(start.parse().ok()?)
    }

    fn of_time(time: Time) -> Option<Self> {
        let time = match time.timezone_offset() {
            Some(_) => time,
            None => time.adjust(Some(TimezoneOffset::UTC))?,
        };
        Some(Self::Time(time.checked_sub("00:00:00Z".parse::<Time>().ok()?)?.as_seconds()))
    }

    fn of_duration(length: Duration) -> Self {
        let months = length.years() as f64 * 12.0 + length.months() as f64;
        let hours = length.days() as f64 * 24.0 + length.hours() as f64;
        let minutes = hours * 60.0 + length.minutes() as f64;
        let seconds = minutes * 60.0 + f64::from(Double::from(length.seconds()));
        Self::Duration(((months * SECONDS_IN_A_MONTH + seconds) * 1e6).round() as i128)
    }
}

/// Returns the rank of each value of a column, in the order of `ORDER BY`. Values that compare as
/// equal share a rank, and an unbound value has the rank 0. Each distinct term is decoded and
/// sorted only once.
pub fn places(values: &ValueTable<'_>, column: &[Value]) -> Result<Vec<u32>, StoreError> {
    let mut places = FxHashMap::default();
    let mut terms = Vec::new();
    for &value in column {
        let is_new = places.insert(value, 0).is_none();
        if is_new && let Some(term) = values.term(value)? {
            terms.push((value, T::from(term)));
        }
    }
    let mut keys = Vec::from_iter(terms.iter().map(|(value, term)| (SortKey::of(term), *value)));
    keys.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
    for (place, equals) in (1..).zip(keys.chunk_by(|(a, _), (b, _)| a == b)) {
        places.extend(equals.iter().map(|&(_, value)| (value, place)));
    }
    Ok(column.iter().map(|value| places[value]).collect())
}
