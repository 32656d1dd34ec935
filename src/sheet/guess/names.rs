//! Guesses which column gives the terms' names, from its header and from its cells.

use super::words;
use crate::settings::Settings;
use crate::sheet::header_row::HeadedGrid;
use crate::sheet::names::{is_no_name, is_placeholder, without_label};
use crate::sheet::tables::names_collections;
use crate::sheet::{header_keys, name_column};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// Returns the position of the column of names, or `None` if no column could serve, or if the levels of a
/// hierarchy give the names.
pub fn column(table: HeadedGrid<'_>, settings: &Settings) -> Option<usize> {
    let header = table.header_row();
    let usual = name_column::find(settings, header, table.rows(), |_| false);
    let stated = usual.filter(|&at| name_column::rank(settings, &header.cell(at).text) == Some(0));
    let of_collections = header.filled_cells().find(|(_, text)| names_collections(text));
    if let Some(position) = stated.or(of_collections.map(|(position, _)| position)) {
        return Some(position);
    }
    let rows = Vec::from_iter(table.rows().iter().filter(|row| row.texts().count() > 1));
    let mut candidates = Vec::new();
    for (position, text) in header.filled_cells() {
        let cells = Vec::from_iter(rows.iter().map(|row| without_label(&row.cell(position).text)));
        let is_name = |cell: &&&str| !cell.contains(char::is_whitespace) && !is_no_name(cell);
        let valid = cells.iter().filter(is_name).count();
        let distinct = FxHashSet::from_iter(cells.iter().filter(is_name)).len();
        let is_usual = Some(position) == usual;
        // A term may have a row for each language, and a few faulty names must not hide the right column.
        let fits = if is_usual {
            valid * 10 >= cells.len() * 9
        } else {
            distinct * 50 >= cells.len() * 49 && !cells.is_empty() && !mixes_forms(&cells)
        };
        let is_free = header_keys::setting_for(settings, text).is_none();
        let says_so = name_column::usual_rank(text).is_some() || words::is_identifier(text);
        // A column of addresses under a header such as `URL` may only link to web pages.
        let has_iris = words::is_iri(text) && cells.iter().all(|cell| cell.contains(':'));
        let may_be_names = says_so || position < 2 && !words::is_link(text) || position == 0;
        // Addresses that some terms lack are links, if a column of codes has every term.
        let has_gaps =
            words::is_iri(text) && cells.iter().any(|cell| cell.is_empty() || is_placeholder(cell));
        if fits && is_free && may_be_names {
            candidates.push((
                has_iris && says_so,
                is_usual && !has_gaps,
                says_so,
                Reverse(position),
            ));
        }
    }
    let has_levels = header.texts().any(|text| name_column::marks_level(settings, text));
    let best = candidates.into_iter().max().filter(|&(_, _, says_so, _)| says_so || !has_levels);
    best.map(|(.., Reverse(position))| position).or(usual)
}

/// Whether many cells have a colon and many have none. Those with one are then no CURIEs, but would be
/// read as such.
fn mixes_forms(cells: &[&str]) -> bool {
    let with_colon =
        cells.iter().filter(|cell| cell.contains(':') && !cell.contains("://")).count();
    let without = cells.iter().filter(|cell| !cell.contains(':')).count();
    with_colon.min(without) * 20 > cells.len()
}
