//! Decides which of a table's headers are bare names of terms, and which list has those terms. A
//! bare name is a term's name without a prefix or a namespace.
//!
//! A name of several words, such as `eventDate`, is seldom a header by chance. An ordinary word,
//! such as `area`, often is. So such a word counts as a term's name only if the other headers show
//! that the table uses that term's list.

use super::header_match::{ColumnHeader, HeaderNames, words_must_be_properties};
use super::name_counts::{ListCount, NameCounts, choose, leaders, weight_in_headers};
use super::restyled;
use crate::data_files::recognise::{Recogniser, is_compound};
use crate::data_files::uses::Uses;

/// Finds the headers that are names of terms, grouped by list. No header is given to two lists.
/// `of_part` names the table in messages, as in ` of "Sheet1"`.
pub fn find(headers: &[ColumnHeader<'_>], of_part: &str, uses: &mut Uses<'_>) -> Vec<HeaderNames> {
    let what = format!("The headers{of_part}");
    let mut rest = headers.to_vec();
    let mut found = Vec::new();
    let mut restyled = restyled::read(headers, &what, uses);
    loop {
        let evidence = Evidence {
            recogniser: uses.recogniser,
            all_headers: headers.len(),
            is_first: found.is_empty(),
        };
        let Some(names) = restyled.take().or_else(|| evidence.next_list(&rest, &what, uses)) else {
            break;
        };
        rest.retain(|(column, _)| !names.terms.contains_key(column));
        found.push(names);
    }
    note_few_names(headers, &found, of_part, uses);
    note_deprecated_words(&rest, headers.len(), &found, of_part, uses);
    found
}

/// What is known while a table's headers are matched to lists, one list at a time. It is used to
/// choose the next list.
struct Evidence<'a> {
    recogniser: &'a Recogniser<'a>,
    all_headers: usize,
    /// Whether no list has been matched to any of the table's headers yet.
    is_first: bool,
}

impl Evidence<'_> {
    /// Chooses the list whose term names best match `rest`, the headers that no earlier list has
    /// matched. Returns `None` if no list matches well enough. `what` describes the headers in
    /// messages.
    fn next_list(
        &self,
        rest: &[ColumnHeader<'_>],
        what: &str,
        uses: &mut Uses<'_>,
    ) -> Option<HeaderNames> {
        let mut counts = count(rest, self.recogniser).lists;
        counts.retain(|count| self.is_worth_taking(count, rest));
        let mut rivals = leaders(counts, weight_in_headers);
        // Several lists may match equally well. Keep only the first of them, and those that compete
        // with it for a header. A list that matches different headers does not make the choice
        // ambiguous.
        let first = self.names(rivals.first()?, rest).terms;
        rivals.retain(|other| self.names(other, rest).terms.keys().any(|c| first.contains_key(c)));
        Some(self.names(&choose(&rivals, what, uses)?, rest))
    }

    /// Whether the table clearly takes its headers from the list that `count` is for. If so, even a
    /// header of one ordinary word, such as `area`, counts as the name of a term.
    fn is_main(&self, count: &ListCount) -> bool {
        let recogniser = self.recogniser;
        let has_half = count.names * 2 >= self.all_headers;
        if recogniser.has_named_lists || count.names == self.all_headers {
            return true;
        }
        if recogniser.has_many_words(count.list) {
            has_half && (count.compounds > 0 || recogniser.table.lists.len() == 1)
        } else {
            has_half || self.is_first && count.compounds > 0
        }
    }

    /// Whether the list that `count` is for should be matched to `rest`, the headers that no other
    /// list has matched. A list that matches only one header would clutter the report. So such a
    /// list is accepted only if no list has been chosen yet, if the table clearly takes its headers
    /// from it, or if the one matched term is deprecated.
    fn is_worth_taking(&self, count: &ListCount, rest: &[ColumnHeader<'_>]) -> bool {
        let terms = self.names(count, rest).terms;
        match Vec::from_iter(terms.into_values())[..] {
            [] => false,
            [only] => {
                self.is_first || self.is_main(count) || !self.recogniser.table.is_in_use(only)
            }
            _ => true,
        }
    }

    fn names(&self, count: &ListCount, rest: &[ColumnHeader<'_>]) -> HeaderNames {
        let recogniser = self.recogniser;
        let list = count.list;
        let is_main = self.is_main(count);
        let all = Vec::from_iter(
            rest.iter().filter_map(|&(at, text)| Some((at, text, recogniser.name_in(list, text)?))),
        );
        let is_property = |term| recogniser.table.term(term).is_property;
        let terms = all.iter().map(|&(.., term)| term);
        let wants_properties = words_must_be_properties(count, terms, recogniser);
        // If no header matches a term name of several words, such as `eventDate`, then capital
        // letters are probably just the style of the headings. So in a table headed `Sample,Depth`,
        // `Sample` is not read as the name of a class.
        let doubts_capitals = !recogniser.has_named_lists
            && count.compounds == 0
            && count.names < self.all_headers
            && recogniser.has_properties(list);
        let taken = all.into_iter().filter(|&(_, text, term)| {
            let must_be_property =
                wants_properties || doubts_capitals && text.starts_with(char::is_uppercase);
            is_compound(text) || is_main && (is_property(term) || !must_be_property)
        });
        HeaderNames { list, terms: taken.map(|(at, _, term)| (at, term)).collect(), is_main }
    }
}

fn count(headers: &[ColumnHeader<'_>], recogniser: &Recogniser<'_>) -> NameCounts {
    let mut counts = NameCounts::default();
    headers.iter().for_each(|(_, text)| counts.add(recogniser, recogniser.holders_of(text)));
    counts
}

/// Adds a note if a header is to be replaced although most of the table's headers are not names of
/// terms. Such a table may follow another standard, which has a field of the same name.
fn note_few_names(
    headers: &[ColumnHeader<'_>],
    found: &[HeaderNames],
    of_part: &str,
    uses: &mut Uses<'_>,
) {
    let recogniser = uses.recogniser;
    let names: usize = found.iter().map(|names| names.terms.len()).sum();
    let has_a_successor = |(column, _): &&ColumnHeader<'_>| {
        let term = found.iter().find_map(|names| names.terms.get(column));
        term.is_some_and(|&term| recogniser.table.only_successor(term).is_some())
    };
    if names * 2 < headers.len()
        && !recogniser.has_named_lists
        && let Some((_, header)) = headers.iter().find(has_a_successor)
    {
        uses.notes.push(format!(
            "Most of the headers{of_part} are no names of terms. If {header:?} is the file's own word, or a field of another standard, ignore that column."
        ));
    }
}

/// Adds a note to the report if a header was read as an ordinary word, although a deprecated term
/// has that name. `rest` are the headers that no list has matched. Each list gets at most one note.
fn note_deprecated_words(
    rest: &[ColumnHeader<'_>],
    all_headers: usize,
    found: &[HeaderNames],
    of_part: &str,
    uses: &mut Uses<'_>,
) {
    let recogniser = uses.recogniser;
    for count in count(rest, recogniser).lists {
        // If many of a list's terms are named with ordinary words, the list matches some header of
        // nearly every table. So skip the note for such a list if it matches fewer than half of the
        // headers, and the table takes its headers only from other lists.
        if recogniser.has_many_words(count.list)
            && count.names * 2 < all_headers
            && !found.is_empty()
            && found.iter().all(|names| names.list != count.list)
        {
            continue;
        }
        let is_retired = |text: &str| {
            recogniser.name_in(count.list, text).is_some_and(|t| !recogniser.table.is_in_use(t))
        };
        if let Some((_, word)) =
            rest.iter().find(|(_, text)| !is_compound(text) && is_retired(text))
        {
            uses.notes.push(format!(
                "The header {word:?}{of_part} was taken for an ordinary word, but is also the name of a deprecated term of {}. To check it, name that vocabulary.",
                recogniser.table.lists[count.list].name
            ));
        }
    }
}
