//! Calendar days and the clock.
//!
//! This is the only module that uses `chrono`. That crate is no longer maintained, so it must stay
//! easy to replace.

use crate::rdf::{Dictionary, Id};
use chrono::{DateTime, Months, NaiveDate, NaiveDateTime, SecondsFormat, Utc};
use oxigraph::model::Literal;
use oxigraph::model::vocab::xsd;
use schemars::JsonSchema;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

/// A calendar day, written `YYYY-MM-DD`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, JsonSchema)]
#[schemars(extend("format" = "date"))]
pub struct Date(#[schemars(with = "String")] NaiveDate);

/// Which number comes first in a date such as `03/04/2020`.
#[derive(Clone, Copy)]
pub enum DayOrder {
    DayFirst,
    MonthFirst,
}

/// A date that was found in a text, with its place there and the format in which it is written.
struct WrittenDate {
    date: Date,
    place: Range<usize>,
    format: &'static str,
}

/// The present moment in UTC, as an `xsd:dateTime` with milliseconds.
pub fn timestamp() -> String {
    timestamp_after(std::time::Duration::ZERO)
}

/// The moment that lies `time` from now, in the same form as [`timestamp`]. Sorting such texts puts
/// them in order of time.
pub fn timestamp_after(time: std::time::Duration) -> String {
    (Utc::now() + time).to_rfc3339_opts(SecondsFormat::Millis, true)
}

impl Date {
    /// Today's date in UTC.
    pub fn today() -> Self {
        Self(Utc::now().date_naive())
    }

    /// Whether this is yesterday, today or tomorrow in UTC. In every time zone, the local date is
    /// one of those three.
    pub fn is_within_a_day(self) -> bool {
        Self::today().days_since(self).abs() <= 1
    }

    /// Whether the day has not begun in any time zone.
    pub fn is_to_come(self) -> bool {
        self > Self::today().next()
    }

    pub fn next(self) -> Self {
        Self(self.0.succ_opt().unwrap_or(self.0))
    }

    /// Returns the day that is so many days later, or earlier if the number is negative.
    pub fn plus_days(self, days: i64) -> Option<Self> {
        self.0.checked_add_signed(chrono::TimeDelta::try_days(days)?).map(Self)
    }

    pub fn days_since(self, earlier: Self) -> i64 {
        (self.0 - earlier.0).num_days()
    }

    pub fn year(self) -> i32 {
        chrono::Datelike::year(&self.0)
    }

    /// The number of the month, from 1 to 12.
    pub fn month(self) -> usize {
        chrono::Datelike::month(&self.0) as usize
    }

    /// The day of the month, from 1 to 31.
    pub fn day(self) -> usize {
        chrono::Datelike::day(&self.0) as usize
    }

    /// The start of the day, as HTTP writes it.
    pub fn http(self) -> String {
        self.0.format("%a, %d %b %Y 00:00:00 GMT").to_string()
    }

    /// Parses a time in the form that HTTP headers use, and returns its day in UTC.
    pub fn of_http(text: &str) -> Option<Self> {
        Some(Self(DateTime::parse_from_rfc2822(text.trim()).ok()?.to_utc().date_naive()))
    }

    /// Parses text that is exactly `YYYY-MM-DD`.
    pub fn exact(text: &str) -> Option<Self> {
        let fits = |(at, byte): (usize, u8)| match at {
            4 | 7 => byte == b'-',
            _ => byte.is_ascii_digit(),
        };
        if text.len() != 10 || !text.bytes().enumerate().all(fits) {
            return None;
        }
        let year = &text[..4];
        let month = &text[5..7];
        let day = &text[8..];
        NaiveDate::from_ymd_opt(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?)
            .map(Self)
    }

    /// Parses a day that is written with its year first, or with its month in English.
    pub fn unambiguous(text: &str) -> Option<Self> {
        const FORMATS: [&str; 7] =
            ["%Y/%m/%d", "%Y.%m.%d", "%d %B %Y", "%d-%B-%Y", "%d. %B %Y", "%B %d, %Y", "%B %d %Y"];
        Self::in_one_of(&FORMATS, text)
    }

    /// Parses a day that is written in numbers with the year last, as in `24/10/2017` or `10-24-2017`.
    pub fn with_year_last(text: &str, order: DayOrder) -> Option<Self> {
        let formats = match order {
            DayOrder::DayFirst => &["%d/%m/%Y", "%d-%m-%Y", "%d.%m.%Y"][..],
            DayOrder::MonthFirst => &["%m/%d/%Y", "%m-%d-%Y"],
        };
        Self::in_one_of(formats, text)
    }

    fn in_one_of(formats: &[&str], text: &str) -> Option<Self> {
        let day = formats.iter().find_map(|format| NaiveDate::parse_from_str(text, format).ok());
        // A year of two digits could be in either century, or could be the day.
        day.map(Self).filter(|day| day.year() >= 1000)
    }

    /// Finds the first date that is written anywhere in a text. Returns it with the byte offset at
    /// which it starts.
    ///
    /// The day of the month may come last, as in `2024-09-04`, `2024_09_04` and `20240904`. It may
    /// come first, as in `04.09.2024` and OBO's `04:09:2024`. The month may also be an English
    /// word. `04/09/2024` is not read, because it could be in April or in September.
    pub fn find_in(text: &str) -> Option<(Self, usize)> {
        Self::first_written_in(text).map(|written| (written.date, written.place.start))
    }

    /// Returns the bytes of a text that hold the date which [`Self::find_in`] finds.
    pub fn place_in(text: &str) -> Option<Range<usize>> {
        Self::first_written_in(text).map(|written| written.place)
    }

    /// Returns a text with this date in place of its first one, written in the same way. Returns
    /// `None` if the text has no date.
    pub fn written_into(self, text: &str) -> Option<String> {
        let WrittenDate { place, format, .. } = Self::first_written_in(text)?;
        Some(format!("{}{}{}", &text[..place.start], self.0.format(format), &text[place.end..]))
    }

    fn first_written_in(text: &str) -> Option<WrittenDate> {
        const FORMATS: [&str; 9] = [
            "%Y-%m-%d",
            "%Y_%m_%d",
            "%Y/%m/%d",
            "%Y.%m.%d",
            "%d.%m.%Y",
            "%d:%m:%Y",
            "%d %B %Y",
            "%B %d, %Y",
            "%Y%m%d",
        ];
        let is_digit = |c: char| c.is_ascii_digit();
        let starts = text
            .char_indices()
            .take(1000)
            .filter(|&(at, c)| c.is_ascii_alphanumeric() && !text[..at].ends_with(is_digit));
        starts.into_iter().find_map(|(at, _)| {
            let read = |&format: &&'static str| {
                let (day, rest) = NaiveDate::parse_and_remainder(&text[at..], format).ok()?;
                // A numeric date must have all its digits, with leading zeros. Otherwise a version
                // number such as 2024.1.2 would be taken for a day. Such a date is two bytes longer
                // than its format string, because the two bytes of `%Y` stand for four digits.
                let is_whole =
                    format.contains("%B") || text[at..].len() - rest.len() == format.len() + 2;
                let day = Self(day);
                let is_plausible =
                    !rest.starts_with(is_digit) && (1970..2100).contains(&day.year());
                let place = at..text.len() - rest.len();
                (is_whole && is_plausible).then_some(WrittenDate { date: day, place, format })
            };
            FORMATS.iter().find_map(read)
        })
    }

    /// Parses the day in a request to see a vocabulary as it was on that day. A year or a month
    /// alone means its last day.
    pub fn parse_at(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let end_of_month = |first: Self| first.0.checked_add_months(Months::new(1))?.pred_opt();
        Self::exact(&format!("{text}-12-31"))
            .or_else(|| Self::exact(&format!("{text}-01")).and_then(end_of_month).map(Self))
            .or_else(|| text.parse().ok())
            .ok_or_else(|| format!("{text:?} is not a date; write YYYY-MM-DD, YYYY-MM or YYYY"))
    }

    /// Parses the start of a period. A year or a month alone means its first day.
    pub fn parse_since(text: &str) -> Result<Self, String> {
        let first_day =
            ["-01-01", "-01"].iter().find_map(|end| Self::exact(&[text.trim(), end].concat()));
        first_day.map_or_else(|| Self::parse_at(text), Ok)
    }

    /// The day of an `xsd:date` literal, whatever its time zone.
    pub fn of_literal(dictionary: &Dictionary, id: Id) -> Option<Self> {
        let literal = dictionary.literal(id).filter(|literal| literal.datatype() == xsd::DATE)?;
        let (day, zone) = literal.value().split_at_checked(10)?;
        let is_zone = matches!(zone.as_bytes(), [] | [b'Z'] | [b'+' | b'-', _, _, b':', _, _]);
        if is_zone { Self::exact(day) } else { None }
    }

    pub fn literal(self) -> Literal {
        Literal::new_typed_literal(self.to_string(), xsd::DATE)
    }

    pub fn midnight_literal(self) -> Literal {
        Literal::new_typed_literal(format!("{self}T00:00:00Z"), xsd::DATE_TIME)
    }
}

/// Parses an ISO date, or an ISO date and time. The day is taken as written, whatever the time
/// zone.
impl FromStr for Date {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let has_time = || {
            DateTime::parse_from_rfc3339(text).is_ok()
                || text.parse::<NaiveDateTime>().is_ok()
                || NaiveDateTime::parse_from_str(text, "%Y-%m-%dT%H:%M").is_ok()
        };
        Self::exact(text)
            .or_else(|| Self::exact(text.get(..10)?).filter(|_| has_time()))
            .ok_or_else(|| format!("{text:?} is not a date; write YYYY-MM-DD"))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl serde::Serialize for Date {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Date {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::Date;

    #[test]
    fn a_day_is_found_in_names_iris_and_prose() {
        let found = |text| Date::find_in(text).map(|(day, _)| day.to_string());
        for text in [
            "v2024-09-04.ttl",
            "x/2024/09/04/x.owl",
            "1.25-20240904T0915Z",
            "04.09.2024 19:43 UTC",
            "04:09:2024 10:00",
            "of 4 September 2024",
            "Sep 4, 2024",
            "2024.09.04",
        ] {
            assert_eq!(found(text).as_deref(), Some("2024-09-04"), "{text}");
        }
        for text in ["2024.1.2", "04/09/2024", "PATO_0001001", "2024-02-30", "120240904", "2017"] {
            assert_eq!(found(text), None, "{text}");
        }
    }
}
