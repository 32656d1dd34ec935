//! Writes a release's terms as a sheet. Reading that sheet back changes nothing.

mod csv;
mod headers;
mod xlsx;

pub use csv::{write_records, write_table};

use super::SheetContext;
use super::grid::Cell;
use super::kinds::ValueKind;
use super::marks;
use super::names::Names;
use crate::model::{KeptTerms, Scope};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id};
use crate::settings::Settings;
use headers::HeaderWriter;
use std::collections::BTreeMap;
use std::io::{self, Write};

const FIRST_COLUMNS: [Id; 6] = [TYPE, LABEL, PREF_LABEL, COMMENT, DEFINITION, OBO_DEFINITION];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SheetFormat {
    Csv,
    Xlsx,
}

/// Identifies a column of an exported sheet by its property and its language or type. Columns are
/// sorted by these fields, in this order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct ColumnKey {
    /// The property's position in [`FIRST_COLUMNS`].
    rank: usize,
    property: String,
    /// Whether the values are anything other than text in the vocabulary's language.
    is_foreign: bool,
    kind: ValueKind,
}

/// The text of a sheet, before it is written in any format. The first column holds the names.
struct SheetText {
    headers: Vec<String>,
    /// For each row, its non-empty cells from left to right, as the column's index and the text.
    rows: Vec<Vec<(usize, String)>>,
}

/// Exports a release as a sheet with one row for each term. `plain` is the release's plain view.
/// The sheet can be read back without any column settings.
pub fn write(
    dictionary: &mut Dictionary,
    settings: &Settings,
    kept_terms: &KeptTerms,
    plain: &Graph,
    format: SheetFormat,
    out: &mut dyn Write,
) -> io::Result<()> {
    // The column headers are chosen for the settings that the next release will have, because the
    // exported sheet is meant to be edited and published as that release. The settings of the
    // exported release may differ, by having older readers or no recorded edition.
    let settings = &settings.inherited();
    let scope = &Scope::new(settings, dictionary).keeping(kept_terms);
    let prefixes = &settings.prefixes();
    let context = &SheetContext::new(scope, plain, prefixes);
    let text = SheetText::of(dictionary, context, format);
    match format {
        SheetFormat::Csv => csv::write(&text, out),
        SheetFormat::Xlsx => {
            let name = match &settings.sheet.names[..] {
                [only] => only,
                _ => "Terms",
            };
            xlsx::write(&text, name, out)
        }
    }
}

/// Writes an XLSX workbook with the given headers and rows, formatted like an exported release.
pub fn starter_workbook(headers: &[&str], rows: &[&[&str]], out: &mut dyn Write) -> io::Result<()> {
    let rows = rows.iter().map(|row| row.iter().map(|&cell| cell.to_owned()).collect());
    write_workbook("Terms", headers, rows, out)
}

/// Writes a table as an XLSX workbook, whose only sheet has this `name`.
pub fn write_workbook(
    name: &str,
    headers: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let headers = headers.iter().map(|&header| header.to_owned()).collect();
    let filled = |row: Vec<String>| (0..).zip(row).filter(|(_, text)| !text.is_empty()).collect();
    xlsx::write(&SheetText { headers, rows: rows.map(filled).collect() }, name, out)
}

impl SheetText {
    fn of(dictionary: &mut Dictionary, context: &SheetContext<'_>, format: SheetFormat) -> Self {
        let names = Names { settings: context.scope.settings, prefixes: context.prefixes };
        let inventory = context.scope.inventory(dictionary, context.last);
        let mut terms = inventory.terms.clone();
        dictionary.sort(&mut terms);
        let values_of = |&term: &Id| {
            let mut row = BTreeMap::<ColumnKey, Vec<String>>::new();
            for triple in context.last.about(term).iter() {
                let Some(kind) = ValueKind::of(dictionary, triple.object) else { continue };
                let value = dictionary.text(triple.object);
                let text = match kind {
                    // A type that is not one of the vocabulary's terms is written as a CURIE or a
                    // full IRI. A bare name such as `Class` would be read back as `rdfs:Class`.
                    ValueKind::Iri
                        if triple.predicate == TYPE && !inventory.is_term(triple.object) =>
                    {
                        names.prefixes.curie(value).unwrap_or_else(|| format!("<{value}>"))
                    }
                    ValueKind::Iri => names.show(value),
                    _ => marks::protected(&Cell::new(value).text, &kind, names.prefixes),
                };
                let rank = FIRST_COLUMNS
                    .iter()
                    .position(|&first| first == triple.predicate)
                    .unwrap_or(usize::MAX);
                let is_foreign = kind != ValueKind::Text(names.settings.language.clone());
                let property = dictionary.text(triple.predicate).to_owned();
                row.entry(ColumnKey { rank, property, is_foreign, kind }).or_default().push(text);
            }
            (names.show(dictionary.text(term)), row)
        };
        let rows: Vec<_> = terms.iter().map(values_of).collect();

        // Each cell holds one value, so a property needs as many columns as the most values that
        // any one term has for it.
        let mut widths = BTreeMap::<ColumnKey, usize>::new();
        for (key, values) in rows.iter().flat_map(|(_, row)| row) {
            let width = widths.entry(key.clone()).or_default();
            *width = values.len().max(*width);
        }
        let mut writer = HeaderWriter::new(dictionary, context, &terms, format);
        let mut headers = vec![writer.for_names()];
        let mut starts = BTreeMap::new();
        for (key, &width) in &widths {
            starts.insert(key, headers.len());
            headers.extend(vec![writer.for_values(&key.property, &key.kind); width]);
        }
        // The sheet reader recognises a header row only if it has at least two cells. So if the
        // terms' names are the only column, an empty `label` column is added.
        if widths.is_empty() {
            headers.push("label".to_owned());
        }
        let cells = |(name, row): (String, BTreeMap<ColumnKey, Vec<String>>)| {
            let values = row.into_iter().flat_map(|(key, mut values)| {
                values.sort();
                (starts[&key]..).zip(values)
            });
            [(0, name)].into_iter().chain(values).filter(|(_, text)| !text.is_empty()).collect()
        };
        Self { headers, rows: rows.into_iter().map(cells).collect() }
    }
}
