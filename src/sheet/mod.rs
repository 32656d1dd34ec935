//! Spreadsheets with one row for each term: applying one to the last release, and exporting a
//! release as one.
//!
//! Reading has three stages. `delimited` and `workbook` turn a file into grids of cells.
//! `contents` finds the tables in them, and `layout_reader` gives each column its meaning. `edit` then
//! applies the rows to the last release. What is published is permanent, so each stage refuses what
//! it cannot read for sure, and reports what it has assumed.
//!
//! The sheets of releases that record no edition have a reader of their own, in [`unrecorded`].
//! `former` lists what has been corrected since.

mod cell_text;
mod columns;
mod conflicts;
mod constants;
mod contents;
mod context;
mod curie_map;
mod damage;
mod delimited;
mod difference;
mod edit;
mod everyday;
mod facts;
mod first_headers;
mod former;
mod grid;
mod guard;
mod guess;
mod header_keys;
mod header_notes;
mod header_row;
mod inverse;
mod kinds;
mod languages;
mod layout;
mod layout_reader;
mod levels;
mod link_targets;
mod links;
mod literals;
mod local_dates;
mod lookup;
mod mappings;
mod marks;
mod name_column;
mod names;
mod nearest_property;
mod observations;
mod place;
mod preamble;
mod properties;
mod property_names;
mod robot;
mod rows;
mod subjects;
mod successors;
mod suggestions;
mod survey;
mod tables;
pub mod translations;
pub mod unrecorded;
mod values;
mod workbook;
mod write;
mod xls2rdf;

pub use context::SheetContext;
pub use curie_map::CurieMap;
pub use edit::Edited;
pub use facts::with_list_statements;
pub use grid::{Cell, Grid, Origin};
pub use guard::{guard, unguard};
pub use guess::SheetGuess;
pub use languages::{codes as language_codes, of_cell as language_tag};
pub use names::suggestion as suggested_name;
pub use properties::{DCMI_ELEMENTS, DCMI_PROPERTIES, is_identifier, takes_iris};
pub use successors::{SuccessorRow, SuccessorTable};
pub use survey::{Survey, SurveyedColumn, SurveyedTable};
pub use workbook::read as read_workbook;
pub use write::{SheetFormat, starter_workbook, write, write_records, write_table};

use crate::rdf::{Dictionary, Graph, Triple, well_known};
use crate::read::{OwlSyntax, ReadError, decode, extension, syntax_of_extension};
use grid::SheetRow;
use oxigraph::model::NamedNodeRef;
use place::RowPlace;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// A spreadsheet file, read into grids of cells but not yet interpreted.
///
/// [`Sheet::recognise`] makes one from a file's bytes, and [`Sheet::edit`] applies it to the last
/// release. The two steps are separate because the vocabulary's settings decide which grid holds
/// the terms and what its columns mean.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Sheet {
    file: PathBuf,
    grids: Vec<Grid>,
    /// True if the file is text such as CSV, and each grid is the result of trying a different
    /// separator. False if the grids are the sheets of a workbook.
    is_text: bool,
}

impl Sheet {
    pub const EXTENSIONS: [&str; 7] = ["csv", "tsv", "tab", "xlsx", "xlsm", "xls", "ods"];

    /// Makes errors name another `file`, which is a copy of the one that was read.
    pub fn rename(&mut self, file: &Path) {
        self.file = file.to_owned();
    }

    pub fn is_workbook(bytes: &[u8]) -> bool {
        workbook::is_recognised(bytes)
    }

    /// Reads a file's bytes as a spreadsheet. Returns `None` if they hold something else, such as
    /// RDF.
    pub fn recognise(
        file: &Path,
        bytes: &[u8],
        notes: &mut Vec<String>,
    ) -> Result<Option<Self>, ReadError> {
        if workbook::is_recognised(bytes) {
            return Ok(Some(Self {
                file: file.to_owned(),
                grids: workbook::read(file, bytes)?.visible,
                is_text: false,
            }));
        }
        let is_named = Self::EXTENSIONS.contains(&extension(file).as_str());
        let has_other_name =
            syntax_of_extension(file).is_some() || OwlSyntax::of_extension(file).is_some();
        if !is_named && has_other_name {
            return Ok(None);
        }
        let mut own_notes = Vec::new();
        let text = match decode(file, bytes.to_vec(), &mut own_notes) {
            Err(_) if !is_named => return Ok(None),
            text => text?,
        };
        let start = text.trim_start();
        let starts_like_rdf = start.starts_with(['<', '{', '[']);
        let starts_like_patch =
            ["@prefix", "@base", "PREFIX ", "H ", "TX"].iter().any(|word| start.starts_with(word));
        if !is_named
            && (starts_like_rdf || starts_like_patch || OwlSyntax::of_text(start).is_some())
        {
            return Ok(None);
        }
        let sheet = Self { file: file.to_owned(), grids: delimited::read(&text), is_text: true };
        let mut first_rows = sheet.grids.iter().flat_map(|grid| grid.rows.iter().take(10));
        // Text that starts with a bracket is usually RDF, but may be a sheet with a title such as
        // `[DRAFT] Birds`. It counts as a sheet only if it has a clear header row.
        let is_sheet = if sheet.has_mappings() {
            true
        } else if starts_like_rdf {
            first_rows.any(header_row::is_surely_header)
        } else {
            let has_names = |row: &SheetRow| {
                row.cells.len() > 1 && row.texts().any(first_headers::is_name_header)
            };
            is_named && !start.starts_with("@prefix") && !start.starts_with("@base")
                || first_rows.any(|row| {
                    has_names(row)
                        || !starts_like_patch
                            && header_row::is_surely_header(row)
                            && row.texts().all(|text| !text.contains(':'))
                })
        };
        if !is_sheet {
            return Ok(None);
        }
        notes.extend(own_notes);
        Ok(Some(sheet))
    }

    /// Reads bytes that are known to be a table in text, whatever the file is called.
    pub fn of_text(file: &Path, bytes: Vec<u8>) -> Result<Self, ReadError> {
        let text = decode(file, bytes, &mut Vec::new())?;
        Ok(Self { file: file.to_owned(), grids: delimited::read(&text), is_text: true })
    }

    /// Whether this has translations or mappings, which are added to the terms that there are.
    pub fn can_only_be_added(&self) -> bool {
        self.has_translations() || self.has_mappings()
    }

    pub fn is_from_workbook(&self) -> bool {
        !self.is_text
    }

    /// Returns the first non-empty cell of each row, which in most sheets is the term's name.
    pub fn leading_cells(&self) -> impl Iterator<Item = &str> {
        let widest = self
            .grids
            .iter()
            .max_by_key(|grid| grid.rows.iter().take(10).map(|row| row.cells.len()).max());
        let rows = widest.into_iter().flat_map(|grid| &grid.rows);
        rows.filter_map(|row| {
            row.cells.iter().map(|cell| cell.text.as_str()).find(|text| !text.is_empty())
        })
    }

    /// Returns a graph with one placeholder statement for each row that is named by a full IRI, so
    /// that the vocabulary's namespace can be inferred from it.
    pub fn outline(&self, dictionary: &mut Dictionary) -> Graph {
        let iris = self
            .leading_cells()
            .filter(|text| text.contains("://") && NamedNodeRef::new(text).is_ok());
        let outline: Graph = iris
            .map(|iri| Triple::new(dictionary.intern_iri(iri), well_known::LABEL, well_known::NIL))
            .collect();
        // If only a few rows have full IRIs, they are probably other people's terms, and say
        // nothing about the namespace of the rest.
        if outline.len() * 3 >= self.leading_cells().count() { outline } else { Graph::default() }
    }

    fn error<'a>(&self, row: impl Into<RowPlace<'a>>, cause: impl ToString) -> ReadError {
        let RowPlace { sheet, number } = row.into();
        let in_sheet = sheet.map(|name| format!("in the sheet {name:?}, ")).unwrap_or_default();
        ReadError::new(&self.file, in_sheet + &cause.to_string()).in_part("row", number)
    }

    /// Fails if there are any `problems`, each of which is a row and a message. One error lists them
    /// together, so that the sheet's author can correct them all at once.
    fn refuse_rows<'a>(
        &self,
        problems: impl IntoIterator<Item = (impl Into<RowPlace<'a>>, String)>,
    ) -> Result<(), ReadError> {
        const LISTED: usize = 200;
        let problems =
            BTreeSet::from_iter(problems.into_iter().map(|(row, cause)| (row.into(), cause)));
        match &Vec::from_iter(problems)[..] {
            [] => Ok(()),
            [(row, cause)] => Err(self.error(*row, cause)),
            all => {
                let lines: String = all
                    .iter()
                    .take(LISTED)
                    .map(|(row, cause)| format!("\n  {row}: {cause}"))
                    .collect();
                let unlisted = all.len().saturating_sub(LISTED);
                let more =
                    if unlisted > 0 { format!("\n  and {unlisted} more") } else { String::new() };
                Err(ReadError::new(
                    &self.file,
                    format!("it has {} problems:{lines}{more}", all.len()),
                ))
            }
        }
    }
}
