//! Adds notes to the report about a table that seems to map terms to other terms, since replacing
//! its deprecated terms may be a mistake.

use super::TableReading;
use super::headers::TopRow;
use crate::data_files::recognise::Recogniser;
use crate::data_files::uses::Uses;
use crate::model::term_table::TermNumber;
use crate::sheet::CurieMap;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Adds a note to the report for each column in which every deprecated term has its successor in
/// the same row. Such a table probably maps old terms to new ones, and replacing the old terms
/// would spoil it. `rows` are the table's first rows below the headers.
pub(super) fn note(rows: &[TopRow], table: &TableReading<'_>, uses: &mut Uses<'_>) {
    let recogniser = uses.recogniser;
    let mut is_mapping = BTreeMap::new();
    for row in rows {
        let terms = Vec::from_iter(row.cells.iter().filter_map(|(column, text)| {
            Some((*column, term_in(text, *column, table, recogniser)?))
        }));
        let iris =
            FxHashSet::from_iter(terms.iter().map(|&(_, term)| &recogniser.table.term(term).iri));
        for (column, term) in terms {
            if let Some(successor) = recogniser.table.only_successor(term) {
                *is_mapping.entry(column).or_insert(true) &= iris.contains(successor);
            }
        }
    }
    is_mapping.retain(|column, is_one| *is_one && !table.ignored_columns.contains(column));
    for column in is_mapping.into_keys() {
        uses.notes.push(format!(
            "The deprecated terms in {} stand beside their successors, as in a table of replacements. If they are meant to stay, ignore that column.",
            table.place_of_column(column)
        ));
    }
}

/// Adds a note if a table has the headers of SSSOM, a format for mappings between terms, but its
/// prefix declarations (the `curie_map`) were not read. That happens in a workbook. The user must
/// then declare a successor's new prefix by hand.
pub(super) fn note_sssom(table: &TableReading<'_>, uses: &mut Uses<'_>) {
    let has_header = |name: &str| table.has_header(|header| header == name);
    if uses.curie_map.is_none() && CurieMap::goes_with(has_header) {
        uses.notes.push(format!(
            "The headers{} are those of SSSOM. If a successor has a new prefix, add that to the curie_map.",
            table.of_part()
        ));
    }
}

fn term_in(
    text: &str,
    column: usize,
    table: &TableReading<'_>,
    recogniser: &Recogniser<'_>,
) -> Option<TermNumber> {
    match recogniser.identifier(text) {
        Some(mention) => mention.term(),
        None => recogniser.name_in((*table.lists_of_names.get(column)?)?, text),
    }
}
