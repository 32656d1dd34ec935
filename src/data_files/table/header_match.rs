//! What the two ways of matching a table's headers to the names of terms have in common.
//! `header_names` matches exact names, and `restyled` ignores case and punctuation.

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

/// Whether a header of one word may name only a property, and not a class or another kind of term.
/// `terms` are the terms of one list that the table's headers match, and `count` has the totals of
/// those matches.
///
/// This is so if some of the matched names have several words, and all of those are properties. For
/// example, in a table that has `eventDate`, the header `Sample` is an ordinary word even if a
/// class has that name. The rule does not apply if the user has named the lists to look for.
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
