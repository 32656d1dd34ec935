//! Finds a sheet's header row, and judges whether its table holds terms.

use super::former::Corrections;
use super::grid::{Grid, SheetRow};
use super::header_keys::setting_for;
use super::place::RowPlace;
use super::{everyday, languages, name_column};
use crate::settings::{ColumnSetting, Settings};

/// How many rows are searched for the header row, from the top of the sheet. Only rows with more
/// than one filled cell are counted.
const SEARCHED_ROWS: usize = 50;

/// One table in a grid.
#[derive(Clone, Copy)]
pub struct HeadedGrid<'a> {
    pub grid: &'a Grid,
    /// The index of the header row.
    pub header: usize,
    /// The index of the first row of terms.
    pub start: usize,
    /// The index after the last row of terms.
    pub end: usize,
    /// The sheet's name, if several sheets are read, so that a message must say which it means.
    pub sheet: Option<&'a str>,
}

/// The signs that a sheet of a workbook is the one that holds the terms. When two sheets are
/// compared, an earlier field outweighs all the later fields.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Likeness {
    has_names: bool,
    /// False if the sheet is a legend that explains the columns of another sheet. A legend is
    /// recognised because most of its rows are named after that other sheet's headers.
    is_no_legend: bool,
    describes_terms: bool,
    has_one_word_names: bool,
}

fn filled(row: &SheetRow) -> usize {
    row.texts().count()
}

/// Returns whether a text is the header of a label or a definition.
fn describes_terms(text: &str) -> bool {
    everyday::find(languages::split(text).0).is_some_and(|(meaning, _)| meaning.describes_terms())
}

pub fn is_prefixed_name(text: &str) -> bool {
    text.split_once(':').is_some_and(|(prefix, name)| {
        !prefix.is_empty()
            && prefix.chars().all(char::is_alphanumeric)
            && name.starts_with(char::is_alphabetic)
    })
}

/// Whether a text is the CURIE of a class or a datatype, as a cell may hold but no header does.
fn is_type(text: &str) -> bool {
    let name = text.split_once(':').map_or("", |(_, name)| name);
    is_prefixed_name(text)
        && (text.starts_with("xsd:") || name.starts_with(char::is_uppercase) && !name.contains('_'))
}

/// Returns whether a row names properties by their CURIEs, after a first column for the terms. This
/// is how xls2rdf recognises its header.
pub fn is_row_of_properties(row: &SheetRow) -> bool {
    let is_property =
        |text: &&str| is_prefixed_name(text.trim_start_matches('^')) && !is_type(text);
    let Some(first) = row.texts().next().filter(|first| !first.contains(':')) else { return false };
    let needed = if name_column::holds_identifiers(first) { 1 } else { 2 };
    let others = row.texts().skip(1).filter(|text| text.contains(char::is_alphanumeric));
    let properties = others.clone().filter(is_property).count();
    properties >= needed && properties * 2 >= others.count()
}

/// Returns whether a row is clearly a header row, without consulting the settings. It must have a
/// header for the terms' names, such as `ID`, and one for a property, such as `Label`.
pub fn is_surely_header(row: &SheetRow) -> bool {
    let is_names = |text: &str| name_column::usual_rank(text).is_some();
    row.texts().any(is_names)
        && row.texts().any(|text| {
            !is_names(text)
                && (is_prefixed_name(text) || everyday::find(languages::split(text).0).is_some())
        })
}

/// Returns whether a row below the header row looks like a second header row, because it holds only
/// known headers, languages, or words such as `required`. `name` is the row's text in the column of
/// term names. The row `id, ID` does not count, because it is a term whose label repeats its name.
pub fn is_second_header(row: &SheetRow, name: &str) -> bool {
    const MARKS: [&str; 6] =
        ["required", "optional", "mandatory", "pflicht", "obligatoire", "obligatorio"];
    let is_mark = |text: &str| MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(text));
    let is_telling =
        |text: &str| describes_terms(text) || is_mark(text) || languages::of_header(text).is_some();
    let is_header = |text: &str| {
        is_telling(text)
            || name_column::usual_rank(text).is_some()
            || everyday::find(text).is_some()
    };
    (name_column::usual_rank(name).is_some() || is_mark(name))
        && row.texts().all(is_header)
        && row.texts().any(|text| is_telling(text) && !text.eq_ignore_ascii_case(name))
}

/// Finds the index of a grid's header row.
///
/// Rows above the header are not read, so they may be a title or remarks, but must not be data. A
/// row of data can look like a header, as `id, Label, Definition` does in a vocabulary of field
/// names. So a later row is chosen only if the earlier rows cannot be the header.
pub fn find(grid: &Grid, settings: &Settings) -> Option<usize> {
    let rows: Vec<(usize, &SheetRow)> = grid
        .rows
        .iter()
        .enumerate()
        .filter(|(_, row)| filled(row) > 1)
        .take(SEARCHED_ROWS)
        .collect();
    // If the list borrows its terms, its sheet is allowed to have just one column, which holds the
    // terms' names.
    if rows.is_empty() && settings.kind.borrows() {
        return grid
            .rows
            .iter()
            .position(|row| row.texts().any(|text| name_column::rank(settings, text).is_some()));
    }
    let is_stated = |row: &SheetRow| {
        row.texts().any(|text| setting_for(settings, text) == Some(&ColumnSetting::Term))
    };
    let has_names = |row: &SheetRow| {
        row.texts().any(|text| {
            name_column::rank(settings, text).is_some() || name_column::marks_level(settings, text)
        })
    };
    let is_data = |row: &SheetRow| {
        Corrections::under(settings).knows_types_from_properties() && row.texts().any(is_type)
    };
    let has_description = |row: &SheetRow| row.texts().skip(1).any(describes_terms);
    let Some(mut found) = rows.iter().position(|(_, row)| has_names(row)) else {
        return rows.iter().find(|(_, row)| has_description(row)).map(|&(index, _)| index);
    };
    // The row found so far may be only a title that looks like a header row, such as
    // `Name | Birds`. So prefer a later row that is clearly a header row, if it is the very next
    // row, or if it is among the next ten and has more filled cells.
    if !is_surely_header(rows[found].1) && !is_stated(rows[found].1) {
        let is_real = |&later: &usize| {
            let row = rows[later].1;
            has_names(row)
                && !is_data(row)
                && (is_surely_header(row) || is_stated(row))
                && (later == found + 1 || filled(row) > filled(rows[found].1))
        };
        found = (found + 1..rows.len()).take(10).find(is_real).unwrap_or(found);
    }
    let (index, header) = rows[found];
    if is_stated(header) {
        return Some(index);
    }
    let as_wide = rows[..found].iter().filter(|(_, row)| filled(row) * 2 > filled(header));
    let like_data: Vec<_> = as_wide.filter(|(_, row)| !annotates_header(row)).collect();
    let is_set_apart = index > 0 && filled(&grid.rows[index - 1]) == 0 && is_surely_header(header);
    if let Some(&&(described, _)) = like_data.iter().find(|(_, row)| has_description(row)) {
        return Some(described);
    }
    // If several rows that look like data stand above the row that was taken for the header, that
    // row is probably data too. The topmost of those rows is then the real header, unless an empty
    // row separates them from the table below.
    match like_data[..] {
        [&(first, _), _, ..] if !is_set_apart => Some(first),
        _ => Some(index),
    }
}

/// Returns whether a row above the header row annotates the columns, and so is not data. Such a row
/// is mostly CURIEs, or repeats a few words such as `Required` and `Optional`.
fn annotates_header(row: &SheetRow) -> bool {
    let distinct: std::collections::BTreeSet<&str> = row.texts().collect();
    distinct.len() * 2 <= filled(row)
        || row.texts().filter(|text| is_prefixed_name(text)).count() * 3 > filled(row) * 2
}

impl<'a> HeadedGrid<'a> {
    /// Makes the table that has all the rows below the one at the index `header`.
    pub fn new(grid: &'a Grid, header: usize) -> Self {
        Self { grid, header, start: header + 1, end: grid.rows.len(), sheet: None }
    }

    pub fn place(self, row: &SheetRow) -> RowPlace<'a> {
        RowPlace { sheet: self.sheet, number: row.number }
    }

    pub fn header_place(self) -> RowPlace<'a> {
        self.place(self.header_row())
    }

    pub fn header_row(self) -> &'a SheetRow {
        &self.grid.rows[self.header]
    }

    pub fn rows(self) -> &'a [SheetRow] {
        &self.grid.rows[self.start..self.end]
    }

    /// Scores how much the table looks like a table of terms, and not like a legend of the columns
    /// or a list of people. `tables` has the tables of all the workbook's sheets.
    pub fn likeness(self, settings: &Settings, tables: &[HeadedGrid<'_>]) -> Likeness {
        let header = self.header_row();
        let names = name_column::find(settings, header, self.rows(), |_| false);
        let texts = self
            .rows()
            .iter()
            .filter_map(|row| Some(row.cell(names?).text.as_str()))
            .filter(|text| !text.is_empty());
        let is_header_elsewhere = |text: &&str| {
            tables.iter().any(|other| {
                other.grid.name != self.grid.name
                    && other.header_row().texts().any(|header| header.eq_ignore_ascii_case(text))
            })
        };
        let is_mostly = |holds: &dyn Fn(&&str) -> bool| {
            texts.clone().filter(holds).count() * 2 > texts.clone().count()
        };
        let has_names =
            names.is_some() || header.texts().any(|text| name_column::marks_level(settings, text));
        let describes = |text: &str| {
            describes_terms(text)
                || is_prefixed_name(text)
                || matches!(setting_for(settings, text), Some(ColumnSetting::Values(_)))
        };
        Likeness {
            has_names,
            is_no_legend: !is_mostly(&is_header_elsewhere),
            describes_terms: header.texts().any(describes),
            has_one_word_names: is_mostly(&|text| !text.contains(' ')),
        }
    }
}
