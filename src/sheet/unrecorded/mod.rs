//! The sheet reader for old releases, which were published before editions were recorded. Its
//! results must never change.
//!
//! Such a release must always rebuild to the same statements, misreads included. Its sheet was
//! accepted when it was published, so this reader has no notes, no advice and no guards against
//! mistakes. It fails only where it cannot make a statement at all.
//!
//! It shares a few low-level modules with today's reader, such as `grid`, `delimited`, `names` and
//! `literals`. If one of those must come to give another result, first copy its old code to here.

mod cells;
mod headers;
mod statements;
mod table;

use super::difference::SheetDifference;
use super::link_targets::LinkTargets;
use super::names::Names;
use super::{Edited, Sheet, SheetContext, workbook};
use crate::rdf::{Dictionary, IdSet};
use crate::read::ReadError;
use headers::PropertyColumn;
use statements::{RowReader, unguard};
use std::path::Path;
use table::HeadedRows;

/// Does the work of [`Sheet::recognise`] for a release that records no edition. The two differ only
/// in how they read the cells of a workbook.
pub fn recognise(
    file: &Path,
    bytes: &[u8],
    notes: &mut Vec<String>,
) -> Result<Option<Sheet>, ReadError> {
    if !workbook::is_recognised(bytes) {
        return Sheet::recognise(file, bytes, notes);
    }
    let grids = workbook::read_with(file, bytes, cells::grid)?.visible;
    Ok(Some(Sheet { file: file.to_owned(), grids, is_text: false }))
}

/// Applies a sheet to the last release as [`Sheet::edit`] does, for a release that records no
/// edition. If the sheet is a workbook, it must have been read by this module's [`recognise`].
pub fn edit(
    sheet: &Sheet,
    dictionary: &mut Dictionary,
    context: &SheetContext<'_>,
) -> Result<Edited, ReadError> {
    let settings = context.scope.settings;
    let inventory = &context.scope.inventory(dictionary, context.last);
    let table =
        HeadedRows::find(&sheet.grids, settings).ok_or_else(|| sheet.no_header(context.wording))?;
    let columns = &headers::columns(sheet, dictionary, context, &table)?;

    // All the names are read before any value, so that a cell can refer to a term in a later row.
    let names = Names { settings, prefixes: context.prefixes };
    let mut subjects = IdSet::default();
    let mut described = Vec::new();
    let mut skipped = Vec::new();
    for row in table.rows {
        let is_as_in_header =
            |position| row.cell(position).text == table.header.cell(position).text;
        if is_as_in_header(table.names)
            && columns.iter().all(|column| is_as_in_header(column.position))
        {
            continue;
        }
        let name = &row.cell(table.names).text;
        let is_filled = |column: &PropertyColumn| !row.cell(column.position).text.is_empty();
        let has_values = columns.iter().any(is_filled);
        let iri = if name.is_empty() { None } else { names.read(unguard(name)).ok() };
        let subject = iri.map(|iri| dictionary.intern_iri(&iri));
        // A term whose row holds only its name keeps its statements, and does not count as missing
        // from the sheet.
        subjects.extend(subject);
        if has_values {
            let no_name = || sheet.error(row.number, format!("{name:?} is not one name or IRI"));
            described.push((row, subject.ok_or_else(no_name)?));
        } else if !name.is_empty() {
            skipped.push((format!("row {}", row.number), name.clone()));
        }
    }

    let targets = &LinkTargets { names, inventory, subjects };
    let mut reader = RowReader { dictionary, context, columns, targets, cleared: 0 };
    let mut difference = SheetDifference::default();
    for (row, subject) in described {
        let statements =
            reader.describe(row, subject).map_err(|cause| sheet.error(row.number, cause))?;
        difference.removed.extend(context.last.about(subject).iter());
        difference.added.extend(statements);
    }
    let cleared = reader.cleared;
    if !context.merge {
        difference.leave_out_missing_terms(dictionary, context.last, inventory, &targets.subjects);
    }
    Ok(Edited { graph: difference.applied_to(context.last), skipped, cleared, ..Edited::default() })
}
