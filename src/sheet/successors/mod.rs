//! Reading a successor table: a sheet of old and new terms, or an SSSOM file.

mod columns;

use super::cell_text::{CellText, refuse_if_converted};
use super::grid::{SheetRow, with_line_feeds};
use super::names::{NameFault, Names, is_joined, is_no_name, without_label};
use super::{CurieMap, Sheet, delimited, read_workbook};
use crate::model::ScopedRelease;
use crate::model::succession::Identifiers;
use crate::rdf::{Dictionary, Iri, Prefixes, last_segment};
use crate::read::{ReadError, decode, read_bytes, syntax_of_extension};
use crate::text::{counted, some_of};
use columns::Columns;
pub(super) use columns::words_of;
use std::path::Path;
use unicode_normalization::UnicodeNormalization;

/// The predicates by which an SSSOM file says that its object is the successor of its subject. Each
/// is the end of a CURIE or an IRI.
const TO_SUCCESSOR: [&str; 9] = [
    "0100001",
    "IAO_0100001",
    "isReplacedBy",
    "replacedBy",
    "supersededBy",
    "exactMatch",
    "sameAs",
    "equivalentClass",
    "equivalentProperty",
];

/// A table of old terms and their successors, whose cells have not been turned into IRIs yet.
pub struct SuccessorTable {
    sheet: Sheet,
    pub rows: Vec<SuccessorRow>,
    /// The prefixes that an SSSOM file declares, each with its namespace.
    declared: Vec<(String, String)>,
    /// Whether the table has no header that was recognised, so its first row may be one.
    may_start_with_header: bool,
    pub notes: Vec<String>,
}

pub struct SuccessorRow {
    /// The row's number, as a spreadsheet program shows it.
    pub number: usize,
    pub old: String,
    /// The successor, or `None` if the old term has none.
    pub new: Option<String>,
}

impl SuccessorTable {
    pub fn read(file: &Path) -> Result<Self, ReadError> {
        let bytes = read_bytes(file)?;
        let mut notes = Vec::new();
        let mut declared = Vec::new();
        let sheet = if Sheet::is_workbook(&bytes) {
            Sheet {
                file: file.to_owned(),
                grids: read_workbook(file, &bytes)?.visible,
                is_text: false,
            }
        } else if syntax_of_extension(file).is_some() {
            let cause = "a successor table must be a spreadsheet or an SSSOM file";
            return Err(ReadError::new(file, cause));
        } else {
            let text = with_line_feeds(&decode(file, bytes, &mut notes)?);
            declared = CurieMap::declared_in(&text);
            Sheet { file: file.to_owned(), grids: delimited::read(&text), is_text: true }
        };
        let columns = Columns::find(&sheet)?;
        let may_start_with_header = columns.header.is_none();
        let rows = rows(&sheet, &columns, &mut notes)?;
        Ok(Self { sheet, rows, declared, may_start_with_header, notes })
    }

    pub fn file(&self) -> &Path {
        &self.sheet.file
    }

    /// Whether a row that names no term may be the table's header, in words that were not
    /// recognised.
    pub fn may_be_header(&self, row: &SuccessorRow) -> bool {
        self.may_start_with_header
            && self.rows.first().is_some_and(|first| first.number == row.number)
    }

    /// Fails if there are any `problems`, each of which is a row's number and a message.
    pub fn refuse_rows(&self, problems: Vec<(usize, String)>) -> Result<(), ReadError> {
        self.sheet.refuse_rows(problems)
    }

    /// Returns a function that turns a cell of this table into an IRI, or else says why it cannot.
    /// A bare name is in the namespace of `release`, whose files declare the prefixes `own`.
    pub fn reader<'a>(
        &self,
        dictionary: &'a Dictionary,
        release: ScopedRelease<'a>,
        own: &Prefixes,
    ) -> impl Fn(&str) -> Result<Iri, String> + use<'a> {
        let declared = self.declared.iter().map(|(name, iri)| (name.as_str(), iri.as_str()));
        let own: Prefixes = declared.chain(own.iter()).collect();
        let settings = release.scope.settings;
        let prefixes = settings.prefixes_for_curies(&own);
        let identifiers = Identifiers::new(dictionary, release.scope, &own, release.plain);
        move |text| {
            if is_joined(text) {
                return Err(several(text));
            }
            match (Names { settings, prefixes: &prefixes }).read(text) {
                // Some programs save an accent apart from its letter.
                Ok(iri) if dictionary.find_iri(&iri).is_none() => {
                    Ok(Iri::new_unchecked(String::from_iter(iri.nfc())))
                }
                Ok(iri) => Ok(Iri::new_unchecked(iri)),
                Err(NameFault::NotOne) => Err(several(text)),
                Err(NameFault::Other(cause)) => identifiers.iri_of(text).ok_or(cause),
            }
        }
    }
}

fn several(text: &str) -> String {
    format!("{text:?} is not one term; write its IRI or its name, and give each successor a row")
}

fn rows(
    sheet: &Sheet,
    columns: &Columns<'_>,
    notes: &mut Vec<String>,
) -> Result<Vec<SuccessorRow>, ReadError> {
    let mut rows = Vec::new();
    let mut problems = Vec::new();
    let mut other_relations = Vec::new();
    for row in columns.rows {
        match read_row(row, columns) {
            Ok(Line::Successors(more)) => rows.extend(more),
            Ok(Line::OtherRelation) => other_relations.push(row.number.to_string()),
            Err(cause) => problems.push((row.number, cause)),
        }
    }
    sheet.refuse_rows(problems)?;
    if !other_relations.is_empty() {
        notes.push(format!(
            "{} left out for naming a relation other than replacement or equality: {}",
            counted(other_relations.len(), "row"),
            some_of(other_relations.into_iter(), 10)
        ));
    }
    notes.extend(note_on_appearance(columns));
    Ok(rows)
}

/// Returns a note on the rows whose author may have meant to leave them out.
fn note_on_appearance(columns: &Columns<'_>) -> Option<String> {
    let is_set_aside = |row: &&SheetRow| {
        let mut cells = columns.old.iter().chain(&columns.new).map(|&column| row.cell(column));
        cells.any(|cell| !cell.text.is_empty() && (row.is_hidden || cell.style.is_struck))
    };
    let rows = columns.rows.iter().filter(is_set_aside);
    let rows = Vec::from_iter(rows.map(|row| format!("row {}", row.number)));
    (!rows.is_empty()).then(|| {
        format!(
            "hidden rows and struck-out terms count like the others: {}; delete any that should not",
            some_of(rows.into_iter(), 10)
        )
    })
}

/// What one row of the file turns out to be.
enum Line {
    /// The pairs that the row gives. An empty row gives none.
    Successors(Vec<SuccessorRow>),
    /// The row links two terms, but not as a term and its successor.
    OtherRelation,
}

fn read_row(row: &SheetRow, columns: &Columns<'_>) -> Result<Line, String> {
    let text_in = |column: Option<usize>| column.map_or("", |column| &row.cell(column).text);
    let terms_in = |positions: &[usize]| {
        let terms = positions.iter().filter_map(|&column| term_in(row, column).transpose());
        terms.collect::<Result<Vec<_>, _>>()
    };
    let has_no_header =
        |column: usize| columns.header.is_some_and(|header| header.cell(column).text.is_empty());
    let mut further = row.filled_cells().filter(|(column, _)| Some(column) > columns.new.first());
    if let Some((_, text)) = further.find(|&(column, _)| has_no_header(column)) {
        return Err(format!(
            "{text:?} is in a column with no header; if it is another successor, give that column the header \"new\" too, or else any other"
        ));
    }
    let mut olds = terms_in(&columns.old)?;
    let mut news = terms_in(&columns.new)?;
    if olds.is_empty() && news.is_empty() {
        return Ok(Line::Successors(Vec::new()));
    }
    // An empty cell may mean "as above", or that the term is simply new.
    if columns.old.iter().all(|&column| row.cell(column).text.is_empty()) {
        return Err("it has a successor but no old term; fill that in, or write - there if the term is simply new".to_owned());
    }
    if text_in(columns.relation) == "consider" || text_in(columns.modifier) == "Not" {
        return Ok(Line::OtherRelation);
    }
    if columns.predicate.is_some() {
        let predicate = last_segment(text_in(columns.predicate));
        let name = predicate.rsplit(':').next().unwrap_or(predicate);
        if name == "replaces" {
            std::mem::swap(&mut olds, &mut news);
        } else if !TO_SUCCESSOR.contains(&name) {
            return Ok(Line::OtherRelation);
        }
    }
    let mut successors = Vec::from_iter(news.into_iter().map(Some));
    if successors.is_empty() {
        successors.push(None);
    }
    let mut pairs = Vec::new();
    for old in olds {
        let pair = |new| SuccessorRow { number: row.number, old: old.clone(), new };
        pairs.extend(successors.iter().cloned().map(pair));
    }
    Ok(Line::Successors(pairs))
}

/// Returns the term that a cell names, or `None` if the cell is empty or says that there is none.
fn term_in(row: &SheetRow, column: usize) -> Result<Option<String>, String> {
    let cell = row.cell(column);
    refuse_if_converted(cell)?;
    let text = CellText::of(cell).text;
    let says_none = is_no_name(&text) && !text.starts_with("www.") || text == "sssom:NoTermFound";
    Ok((!says_none).then(|| without_label(&text).to_owned()))
}
