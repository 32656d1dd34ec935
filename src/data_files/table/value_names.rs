//! Decides whether the values of a column are names of terms without a prefix, and if so, which
//! list has those terms.

use super::TableReading;
use super::name_counts::{ListCount, NameCounts, choose, leaders};
use crate::data_files::place::Place;
use crate::data_files::recognise::{Mention, Mentioned, is_ordinary_word};
use crate::data_files::uses::{BareNames, TablePart, Uses};
use crate::rdf::obo_id;
use rustc_hash::FxHashSet;

/// The values of one column.
pub(super) struct Values<'v, 't> {
    pub table: &'v TableReading<'t>,
    pub is_under_a_term: bool,
    pub place: Place,
}

impl TableReading<'_> {
    /// Returns the term that a column's default value (`text`) names, if any. A Darwin Core Archive
    /// gives such defaults in its `meta.xml`. The value is read as if it were the only cell of the
    /// column.
    pub fn name_in_default(
        &self,
        text: &str,
        place: Place,
        uses: &mut Uses<'_>,
    ) -> Option<Mention> {
        let recogniser = uses.recogniser;
        let mut counts = NameCounts::default();
        counts.add(recogniser, recogniser.holders_of(text));
        let list =
            Values { table: self, is_under_a_term: true, place }.list_of_names(&counts, uses)?;
        Some(Mention::bare(list, Mentioned::Term(recogniser.name_in(list, text)?)))
    }
}

impl Values<'_, '_> {
    /// Returns the index of the list whose terms most of the column's values name, if there is one.
    /// It also records that choice in `uses`, for the report.
    pub fn list_of_names(self, counts: &NameCounts, uses: &mut Uses<'_>) -> Option<usize> {
        let what = format!("The values of {}", self.place);
        let recogniser = uses.recogniser;
        let leaders = leaders(counts.lists.clone(), |count| count.names);
        let has_most = leaders.first()?.names * 2 > counts.cells;
        let name_of = |count: &ListCount| recogniser.table.lists[count.list].name.clone();
        let (words, mut names): (Vec<_>, Vec<_>) = leaders
            .into_iter()
            .partition(|count| !has_most || self.are_words(count, counts.cells, uses));
        if let Some(count) = words.iter().find(|count| count.has_deprecated)
            && names.is_empty()
            && (has_most || recogniser.has_named_lists)
        {
            let is_for_want_of_a_name = has_most && !self.are_values_of_a_term(count);
            let advice =
                if is_for_want_of_a_name { " To check them, name that vocabulary." } else { "" };
            uses.notes.push(format!(
                "{what} were taken for ordinary words, but some are also names of deprecated terms of {}.{advice}",
                name_of(count)
            ));
        }
        if names.iter().any(|count| self.has_header_from(count)) {
            names.retain(|count| self.has_header_from(count));
        }
        let chosen = choose(&names, &what, uses)?;
        uses.bare_names.push(BareNames {
            vocabulary: name_of(&chosen),
            found_in: TablePart::Values,
            columns: vec![self.place],
        });
        Some(chosen.list)
    }

    fn has_header_from(&self, count: &ListCount) -> bool {
        self.table.lists_of_headers.values().any(|&list| list == count.list)
    }

    /// Whether a column's values are ordinary words that match a list's term names only by chance.
    /// `cells` is the number of values in the column.
    fn are_words(&self, count: &ListCount, cells: usize, uses: &Uses<'_>) -> bool {
        // If the table's headers come from other lists, values that are ordinary words are not read
        // as terms of this list. For example, under Darwin Core headers, "tracks" and "photos" are
        // not the terms of schema.org, and "f" for female is not a term named `f`.
        let recogniser = uses.recogniser;
        let is_in_a_foreign_table = !recogniser.has_named_lists
            && !self.table.lists_of_headers.is_empty()
            && !self.has_header_from(count);
        let are_common =
            recogniser.has_many_words(count.list) || count.single_letters == count.names;
        // If all the matching cells hold the same ordinary word, that is weak evidence, however
        // often it is repeated. A column with many cells of "Sample" and a few of "Blank" does not
        // name terms, even if a deprecated term is called `Sample`.
        let is_one_old_word = count.has_deprecated
            && count.only_term.is_some_and(|term| is_ordinary_word(recogniser.table.name(term)));
        let needs_more =
            !recogniser.has_named_lists && (self.is_under_a_term || count.names < cells);
        self.are_values_of_a_term(count)
            || is_one_old_word && needs_more
            || count.compounds == 0 && are_common && is_in_a_foreign_table
    }

    /// Whether the column's header names a term, and its values match names of properties only by
    /// chance. For example, "genus" and "family" under `taxonRank` are ranks, and do not mean the
    /// properties `dwc:genus` and `dwc:family`.
    fn are_values_of_a_term(&self, count: &ListCount) -> bool {
        self.is_under_a_term
            && count.properties == count.names
            && (count.compounds == 0 || !count.has_deprecated)
    }
}

/// Warns in the report if a list has a deprecated term whose name is a number. A number in a cell
/// is never read as a term's name, so uses of that term would be missed. The warning is only for
/// lists that the user has chosen, or whose term names the table uses. It is not needed for OBO ids
/// such as `GO:0008150`, because nobody writes them without their prefix.
pub fn note_numbers(uses: &mut Uses<'_>) {
    let recogniser = uses.recogniser;
    let table = uses.recogniser.table;
    let mut seen = FxHashSet::default();
    for (term, known) in table.terms().filter(|&(term, _)| !table.is_in_use(term)) {
        let list = &table.lists[known.list].name;
        let name = table.name(term);
        let is_number = !name.contains(char::is_alphabetic) && obo_id(&known.iri).is_none();
        if is_number
            && seen.insert(known.list)
            && (recogniser.is_named(known.list)
                || uses.bare_names.iter().any(|names| names.vocabulary == *list))
        {
            uses.notes.push(format!(
                "Some deprecated names of {list} are numbers. A bare number may be a count, so none was checked. To check them, write them as {}.",
                recogniser.short_form(&known.iri)
            ));
        }
    }
}
