//! Recognises headers that write the names of terms with different case or punctuation, as when a
//! database has `event_date` for `eventDate`.

use super::header_match::{ColumnHeader, HeaderNames, words_must_be_properties};
use super::name_counts::{NameCounts, choose, leaders, weight_in_headers};
use crate::data_files::recognise::{is_compound, is_ordinary_word};
use crate::data_files::uses::Uses;
use crate::model::term_table::TermNumber;
use rustc_hash::FxHashMap;

/// If at least this many headers match term names of several words, such as `eventDate`, the match
/// is not a coincidence, however many other headers the table has.
const ENOUGH_COMPOUNDS: usize = 3;

/// Matches headers to the term names of one list, ignoring case and punctuation, so that
/// `event_date` matches `eventDate`. `what` describes the headers in messages.
///
/// Returns `None` if too few headers match. It also returns `None` if, among the headers that match
/// a name of several words such as `eventDate`, at least half match it exactly. Such a table already
/// uses the vocabulary's spelling, so its inexact matches are probably coincidences.
pub fn read(headers: &[ColumnHeader<'_>], what: &str, uses: &mut Uses<'_>) -> Option<HeaderNames> {
    let recogniser = uses.recogniser;
    let holders_of = |text: &str| {
        // A header that starts or ends with a symbol must match a name exactly. Otherwise `area %`
        // would match `area`, and replacing it would lose the unit.
        let is_sign = |c: char| !c.is_alphanumeric();
        if text.trim_matches(is_sign) != text {
            return recogniser.holders_of(text).to_vec();
        }
        let all = recogniser.holders_of_folded(text);
        // If the header matches several terms of one list, the term that is still in use is
        // preferred, and then the term whose name it spells exactly.
        let meant = |&(list, term): &(usize, TermNumber)| {
            let exact = recogniser.name_in(list, text);
            let table = recogniser.table;
            let own = all.iter().filter(|other| other.0 == list).map(|other| other.1);
            own.min_by_key(|&other| (!table.is_in_use(other), Some(other) != exact, other))
                == Some(term)
        };
        Vec::from_iter(all.iter().copied().filter(meant))
    };
    let mut counts = NameCounts::default();
    headers.iter().for_each(|(_, text)| counts.add(recogniser, &holders_of(text)));
    let terms_of = |list: usize| {
        let term = |text| holders_of(text).into_iter().find(|holder| holder.0 == list);
        FxHashMap::from_iter(
            headers.iter().filter_map(|&(column, text)| Some((column, term(text)?.1))),
        )
    };
    let mut leaders = leaders(counts.lists, weight_in_headers);
    leaders.retain(|leader| {
        let exact =
            headers.iter().filter(|(_, text)| recogniser.name_in(leader.list, text).is_some());
        let exact = exact.filter(|(_, text)| is_compound(text)).count();
        let has_enough = leader.names * 2 >= counts.cells
            || leader.compounds >= ENOUGH_COMPOUNDS && !recogniser.has_many_words(leader.list);
        has_enough && leader.compounds > exact * 2
    });
    let chosen = choose(&leaders, what, uses)?;
    let list = chosen.list;
    let mut terms = terms_of(list);
    if words_must_be_properties(&chosen, terms.values().copied(), recogniser) {
        terms.retain(|_, &mut term| recogniser.table.term(term).is_property);
    }
    let all_terms = terms.len();
    // Many databases have columns such as `birth_date` and `branch` without following any
    // vocabulary. So a one-word header is not taken for a deprecated term if the list matches only
    // some of the headers, and many of its terms are named with ordinary words.
    if recogniser.has_many_words(list) && !recogniser.has_named_lists && chosen.names < counts.cells
    {
        let table = recogniser.table;
        terms.retain(|_, &mut term| table.is_in_use(term) || !is_ordinary_word(table.name(term)));
    }
    let advice = if terms.len() < all_terms {
        " Deprecated names of one word were left. To check them, name that vocabulary."
    } else {
        ""
    };
    uses.notes.push(format!(
        "{what} differ from the names of {} in case or spacing. They were read as those names, and a successor is spelt as the vocabulary spells it.{advice}",
        recogniser.table.lists[list].name
    ));
    Some(HeaderNames { list, terms, is_main: true })
}
