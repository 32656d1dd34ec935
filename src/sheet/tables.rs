//! Divides one sheet into its preamble and its tables.

use super::former::Corrections;
use super::grid::{Grid, SheetRow};
use super::header_row::{self, HeadedGrid, is_row_of_properties};
use super::preamble::{Preamble, is_address, is_header_of_facts};
use super::{everyday, name_column, robot};
use crate::settings::Settings;

/// The fewest words that a cell needs to count as a sentence of help.
const SENTENCE: usize = 3;

/// What one sheet holds.
pub struct SheetParts<'a> {
    pub grid: &'a Grid,
    pub preamble: Option<Preamble<'a>>,
    /// The sheet's table, followed by any table of collections below it.
    pub tables: Vec<HeadedGrid<'a>>,
}

impl<'a> SheetParts<'a> {
    pub fn of(grid: &'a Grid, settings: &Settings) -> Self {
        if !Corrections::under(settings).reads_whole_workbook() {
            let table = header_row::find(grid, settings).map(|row| HeadedGrid::new(grid, row));
            return Self { grid, preamble: None, tables: Vec::from_iter(table) };
        }
        let usual = robot::template_row(grid).or_else(|| header_row::find(grid, settings));
        // A table of terms such as `title` and `creator` looks like facts, but has its header above them.
        let is_table = |preamble: &Preamble<'_>| {
            let first = grid.rows.iter().position(|row| row.texts().count() > 1);
            let is_at_top =
                usual.is_some_and(|at| Some(at) == first && !is_header_of_facts(&grid.rows[at]));
            is_at_top && preamble.header.is_none() && preamble.list().is_none()
        };
        let preamble = Preamble::of(grid, settings).filter(|preamble| !is_table(preamble));
        let header = preamble.as_ref().map_or(usual, |preamble| preamble.header);
        let tables = header.map(|header| tables_from(grid, header, settings)).unwrap_or_default();
        Self { grid, preamble, tables }
    }
}

/// Returns the tables that start with the row at the index `header`.
pub fn tables_from<'a>(grid: &'a Grid, header: usize, settings: &Settings) -> Vec<HeadedGrid<'a>> {
    // A row of captions for people may stand above the row that names the properties.
    let is_real_header = |row: &SheetRow| {
        let first = row.texts().next().unwrap_or_default();
        is_row_of_properties(row) && ["URI", "IRI"].contains(&first)
    };
    let header = header + usize::from(grid.rows.get(header + 1).is_some_and(is_real_header));
    let mut first = HeadedGrid::new(grid, header);
    let starts_collections = |&index: &usize| {
        grid.rows[index - 1].texts().next().is_none() && heads_collections(&grid.rows[index])
    };
    let second = (header + 1..grid.rows.len()).find(starts_collections);
    first.end = second.unwrap_or(first.end);
    let tables = [first].into_iter().chain(second.map(|header| HeadedGrid::new(grid, header)));
    tables.map(|table| without_help(table, settings)).collect()
}

/// Whether a header gives the names of collections, as `Collection IRI` does.
pub fn names_collections(header: &str) -> bool {
    let key = everyday::key(header);
    key.strip_prefix("collection").is_some_and(|rest| ["iri", "uri", "id"].contains(&rest))
}

/// Whether a row is the header of a table of collections.
pub fn heads_collections(row: &SheetRow) -> bool {
    row.texts().count() > 1 && row.texts().next().is_some_and(names_collections)
}

/// Whether a cell reads like an explanation, and not like a name or a label.
pub fn is_sentence(text: &str) -> bool {
    text.split_whitespace().count() >= SENTENCE && !text.contains("://")
        || text.split_whitespace().count() > 2 * SENTENCE
}

/// Returns a table without its first row, if that explains the columns. It cannot be a term with a
/// mistyped name, because every other row starts with an IRI or a CURIE.
fn without_help<'a>(table: HeadedGrid<'a>, settings: &Settings) -> HeadedGrid<'a> {
    let header = table.header_row();
    let Some((first, others)) = table.rows().split_first() else { return table };
    let names = name_column::find(settings, header, others, |_| false).unwrap_or_default();
    let name = &first.cell(names).text;
    let mut other_names =
        others.iter().map(|row| &row.cell(names).text).filter(|text| !text.is_empty());
    let is_address_or_filler =
        |text: &String| text.split(' ').next().is_some_and(is_address) || text == "0";
    let is_help = if name.is_empty() {
        first.texts().next().is_some() && first.texts().all(is_sentence)
    } else {
        let has_others = other_names.clone().next().is_some();
        let is_caption = has_others && name_column::usual_rank(name).is_some();
        let starts_with_address = name.split(' ').next().is_some_and(is_address);
        let has_sentences = first.texts().filter(|text| is_sentence(text)).count() > 1;
        (is_caption || is_sentence(name) && (has_others || has_sentences)) && !starts_with_address
    };
    if is_help && other_names.all(is_address_or_filler) {
        return HeadedGrid { start: table.start + 1, ..table };
    }
    table
}
