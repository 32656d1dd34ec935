//! What the two ways of matching headers to names have in common. `header_names` matches exact
//! names, and `restyled` ignores case and punctuation.

use super::name_counts::ListCount;
use crate::data_files::recognise::{Recogniser, is_compound};
use crate::model::term_table::TermNumber;
use rustc_hash::FxHashMap;

/// A header's column, and its text.
pub type ColumnHeader<'h> = (usize, &'h str);

/// The headers that are names of one list.
pub struct HeaderNames {
    pub list: usize,
    /// The term that each of these headers names, by its column.
    pub terms: FxHashMap<usize, TermNumber>,
    /// Whether the table is plainly written in this list's names, and does not just have a few.
    pub is_main: bool,
}

/// Whether a header of one word counts as a name only if it names a property. `terms` are the terms
/// of one list that the headers match, and `count` is the count of those matches.
///
/// This is so if all the headers of several words name properties. Beside `eventDate`, a header
/// such as `Sample` is the file's own word, even if a class has that name. The rule does not apply
/// if the user has named the lists to look for.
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
