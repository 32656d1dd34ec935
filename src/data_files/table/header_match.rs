//! The code that `header_names` and `restyled` share. Both match a table's headers to the names of
//! terms: the first exactly, and the second ignoring case and punctuation.

use super::name_counts::ListCount;
use crate::data_files::recognise::{Recogniser, is_compound};
use crate::model::term_table::TermNumber;
use rustc_hash::FxHashMap;

/// A header's column, and its text.
pub type ColumnHeader<'h> = (usize, &'h str);

/// The headers of a table that are names of the terms of one list.
pub struct HeaderNames {
    pub list: usize,
    /// The term that each of these headers names, by its column.
    pub terms: FxHashMap<usize, TermNumber>,
    /// Whether the table clearly takes its headers from this list, and does not just match a few of
    /// its names.
    pub is_main: bool,
}

/// Whether one-word headers should be matched only to properties, and not to classes or other kinds
/// of term. `terms` are the terms of one list that the table's headers match, and `count` has the
/// totals of those matches.
///
/// This is true if some matched terms have names of several words, and all of those terms are
/// properties. For example, in a table that has `eventDate`, the header `Sample` is an ordinary
/// word even if a class has that name. It is never true if the user has chosen the lists to look
/// for.
pub fn words_must_be_properties(
    count: &ListCount,
    terms: impl Iterator<Item = TermNumber>,
    recogniser: &Recogniser<'_>,
) -> bool {
    let table = recogniser.table;
    let mut compounds = terms.filter(|&term| is_compound(table.name(term)));
    !recogniser.has_named_lists
        && count.compounds > 0
        && compounds.all(|term| table.term(term).is_property)
}
