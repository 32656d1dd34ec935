//! Finds the version number and the date in an `owl:versionInfo` or an `owl:versionIRI`, and
//! replaces them with the next ones.

use crate::date::Date;
use crate::rdf::{shared_start, split_origin};
use std::ops::Range;

/// A longer `owl:versionInfo` than this many bytes is prose, whose numbers and dates may be about
/// anything.
const LONGEST_INFO: usize = 48;

/// A text that names a version, with the place of its version number if it has one.
pub struct VersionText<'a> {
    text: &'a str,
    number: Option<Range<usize>>,
    date: Option<Date>,
}

impl<'a> VersionText<'a> {
    /// Reads an `owl:versionInfo`, whose first number is taken to be its version number.
    pub fn of_info(text: &'a str) -> Self {
        if text.trim().len() > LONGEST_INFO {
            return Self { text, number: None, date: None };
        }
        Self { text, number: numbers(text).into_iter().next(), date: date_in(text) }
    }

    /// Reads the `owl:versionIRI` of an `ontology`. Its version number is the `known` one, if it
    /// has that. Otherwise it is the last number that is not also in the ontology's own IRI.
    pub fn of_iri(text: &'a str, ontology: &str, known: Option<&str>) -> Self {
        let path_start = split_origin(text).map_or(0, |(origin, _)| origin.len());
        let mut candidates = numbers(text);
        candidates.retain(|place| place.start >= path_start);
        let date = date_in(text);
        let is_known = |place: &&Range<usize>| Some(&text[(*place).clone()]) == known;
        // Beside a date, a number without a dot is more likely a part of a name.
        let is_own = |place: &&Range<usize>| {
            place.end > shared_start(text, ontology)
                && (date.is_none() || text[(*place).clone()].contains('.'))
        };
        let number = candidates.iter().rfind(is_known).or(candidates.iter().rfind(is_own));
        Self { text, number: number.cloned(), date }
    }

    pub fn number(&self) -> Option<&'a str> {
        self.number.clone().map(|place| &self.text[place])
    }

    pub fn date(&self) -> Option<Date> {
        self.date
    }

    /// Returns the text with another version number and another date, as far as it has those.
    /// Returns `None` if that changes nothing.
    pub fn with(&self, number: Option<&str>, date: Date) -> Option<String> {
        let mut text = self.text.to_owned();
        if let (Some(place), Some(number)) = (self.number.clone(), number) {
            text.replace_range(place, number);
        }
        if self.date.is_some() {
            text = date.written_into(&text).unwrap_or(text);
        }
        (text != self.text).then_some(text)
    }
}

/// One change of version, which all the texts that name the version are to follow.
pub struct Step {
    pub old_number: Option<String>,
    pub new_number: Option<String>,
    pub date: Date,
}

impl Step {
    /// Returns the text that follows `old`, or `None` if it has nothing to change. A text with a
    /// version number of its own gets the next one after that.
    pub fn applied_to(&self, old: &VersionText<'_>) -> Option<String> {
        let number = if old.number() == self.old_number.as_deref() {
            self.new_number.clone()
        } else {
            old.number().and_then(next_number)
        };
        old.with(number.as_deref(), self.date)
    }
}

/// Adds one to the last part of a version number, and keeps any leading zeros.
pub fn next_number(number: &str) -> Option<String> {
    let last_start = number.rfind('.').map_or(0, |dot| dot + 1);
    let (start, last) = number.split_at(last_start);
    let next = last.parse::<u64>().ok()?.checked_add(1)?;
    Some(format!("{start}{next:0width$}", width = last.len()))
}

fn date_in(text: &str) -> Option<Date> {
    Date::find_in(text).map(|(date, _)| date)
}

/// Returns the places of the numbers in a text, such as `3` and `0.3.2`. It leaves out a date, the
/// time after it, and a year with its month, because counting those up would give a wrong time.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let date = Date::place_in(text);
    let mut places: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.match_indices(|c: char| c.is_ascii_digit()) {
        if date.as_ref().is_some_and(|date| date.contains(&at)) {
            continue;
        }
        match places.last_mut() {
            Some(last) if matches!(&text[last.end..at], "" | ".") => last.end = at + 1,
            _ => places.push(at..at + 1),
        }
    }
    let mut end_of_time = None;
    places.retain(|place| {
        let number = &text[place.clone()];
        let follows = |end: usize| {
            end <= place.start
                && matches!(&text[end..place.start], "-" | "/" | "_" | ":" | "T" | " ")
        };
        let follows_a_date = date.as_ref().is_some_and(|date| follows(date.end));
        let continues_a_time = follows_a_date || end_of_time.is_some_and(follows);
        let is_time = starts_with_a_year(number) || continues_a_time && !number.contains('.');
        if is_time {
            end_of_time = Some(place.end);
        }
        !is_time
    });
    places
}

fn starts_with_a_year(number: &str) -> bool {
    let first_part = number.split('.').next().unwrap_or(number);
    first_part.parse().is_ok_and(|year: u32| (1970..2100).contains(&year))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn next(old: &VersionText<'_>) -> Option<String> {
        let date = Date::exact("2030-06-07")?;
        Step { old_number: None, new_number: None, date }.applied_to(old)
    }

    #[test]
    fn the_next_info_counts_up_and_takes_the_date() {
        for (old, new) in [
            ("1.0", Some("1.1")),
            ("0.3.9", Some("0.3.10")),
            ("v07", Some("v08")),
            ("Version 1.0.2 - 2024-09-04.", Some("Version 1.0.3 - 2030-06-07.")),
            ("04.09.2024 19:43", Some("07.06.2030 19:43")),
            ("1.25-20200618T0915Z", Some("1.26-20300607T0915Z")),
            ("2024-09", None),
            ("spring", None),
            ("This edition has 3 new modules, which were split off the core.", None),
        ] {
            assert_eq!(next(&VersionText::of_info(old)).as_deref(), new, "{old}");
        }
    }

    #[test]
    fn the_next_iri_changes_only_what_names_the_version() {
        for (old, new) in [
            ("https://w3id.org/v2/bot-0.3.2", Some("https://w3id.org/v2/bot-0.3.3")),
            ("https://w3id.org/2024/09/04/h2o.owl", Some("https://w3id.org/2030/06/07/h2o.owl")),
            ("https://w3id.org/v2/bot/latest", None),
        ] {
            let old = VersionText::of_iri(old, "https://w3id.org/v2/bot", None);
            assert_eq!(next(&old).as_deref(), new);
        }
    }
}
