//! Writes a release's terms as a sheet. Reading that sheet back changes nothing.

mod csv;
mod headers;
mod xlsx;

pub use csv::{write_records, write_table};

use super::SheetContext;
use super::grid::Cell;
use super::kinds::ValueKind;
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

/// One property in one language or type. The fields are in the order by which columns are sorted.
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
    /// The cells of each row that are not empty, each with its position, in order.
    rows: Vec<Vec<(usize, String)>>,
}

/// Writes one row for each term of `plain`. The sheet can be read without any column settings.
pub fn write(
    dictionary: &mut Dictionary,
    settings: &Settings,
    kept_terms: &KeptTerms,
    plain: &Graph,
    format: SheetFormat,
    out: &mut dyn Write,
) -> io::Result<()> {
    // The headers must suit the settings of the next release, because the sheet will be read under
    // those, whatever the edition of the exported release is.
    let settings = &settings.inherited();
    let scope = &Scope::new(settings, dictionary).keeping(kept_terms);
    let prefixes = &settings.prefixes();
    let context = &SheetContext::new(scope, plain, prefixes);
    let text = SheetText::of(dictionary, context, format);
    match format {
        SheetFormat::Csv => csv::write(&text, out),
        SheetFormat::Xlsx => {
            xlsx::write(&text, settings.sheet.name.as_deref().unwrap_or("Terms"), out)
        }
    }
}

/// Writes a workbook of the given cells, laid out as an export is.
pub fn starter_workbook(headers: &[&str], rows: &[&[&str]], out: &mut dyn Write) -> io::Result<()> {
    let owned = |cells: &[&str]| cells.iter().map(|&cell| cell.to_owned()).collect::<Vec<_>>();
    let rows = rows.iter().map(|row| (0..).zip(owned(row)).collect()).collect();
    xlsx::write(&SheetText { headers: owned(headers), rows }, "Terms", out)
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
                    // A class from elsewhere is written as a CURIE or in full. A bare name such as
                    // `Class` would be read back as the common class of that name.
                    ValueKind::Iri
                        if triple.predicate == TYPE && !inventory.is_term(triple.object) =>
                    {
                        names.prefixes.curie(value).unwrap_or_else(|| format!("<{value}>"))
                    }
                    ValueKind::Iri => names.show(value),
                    _ => Cell::new(value).text,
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

        // A property gets as many columns as any term has values of it.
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
        // A row with only the header of the names would not be recognised as a header, so an empty
        // column of labels is added.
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
