//! Replaces the deprecated terms in an XLSX workbook. A workbook is a ZIP archive of XML files, and
//! only the files that must change are rewritten.

use super::cells::{self, ChangedCell, ChangedCells, SharedStrings, XlsxCell};
use super::regions::Regions;
use super::reliance::VanishingTexts;
use super::tables::DefinedTable;
use super::verify::verify;
use super::{comments, links};
use crate::data_files::edit::{self, Edit};
use crate::data_files::table::TableReading;
use crate::data_files::text::WholeText;
use crate::data_files::{DataFile, Outcome, Target, Uses, WriteRefusal};
use crate::error::Result;
use crate::progress::{self, Activity};
use crate::read::ReadError;
use crate::read::archive::Archive;
use crate::read::xlsx::{CellAddress, Package, Relationships};
use std::collections::{BTreeMap, BTreeSet};

/// What is to change in a workbook.
#[derive(Default)]
struct WorkbookPlan {
    vanishing: VanishingTexts,
    shared_strings: SharedStrings,
    /// The edits to make in each XML file of the workbook, by the file's index in the ZIP archive.
    edits: BTreeMap<usize, Vec<Edit>>,
    changed_sheets: usize,
    has_formulas: bool,
    /// The first reason found why rewriting would damage the workbook. If this is set, the workbook
    /// is not written.
    loss: Option<String>,
}

/// What is to change in one sheet.
#[derive(Default)]
struct SheetChanges {
    cells: ChangedCells,
    /// The edits of the sheet's XML.
    edits: Vec<Edit>,
}

pub fn migrate(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let mut archive = file.archive()?;
    let package = Package::of(&mut archive)?;
    let mut plan = WorkbookPlan::default();
    if let Some(entry) = package.shared_strings {
        plan.shared_strings = SharedStrings::read(WholeText::of_entry(&mut archive.entry(entry))?)?;
    }
    let mut entries = BTreeSet::new();
    for sheet in package.sheets.iter().filter(|sheet| sheet.is_worksheet) {
        let Some(entry) = sheet.entry.filter(|&entry| entries.insert(entry)) else {
            let cause = format!("the workbook is damaged: it lacks the sheet {:?}", sheet.name);
            return Err(ReadError::new(archive.name, cause).into());
        };
        plan.add_sheet(&mut archive, &sheet.name, entry, uses)?;
    }
    if plan.changed_sheets > 0 && plan.loss.is_none() {
        plan.loss = plan.vanishing.first_reliance(&mut archive, &package)?;
    }
    if let Some(cause) = plan.loss {
        let refusal = WriteRefusal { cause, offers_csv: plan.changed_sheets == 1 };
        return Ok(Outcome { refusal: Some(refusal), ..Outcome::of("XLSX") });
    }
    if plan.changed_sheets > 0 && plan.has_formulas {
        let note = "No formula names a replaced term, but one may find it through another cell or a wildcard. Check the results of the formulas in the mended workbook.";
        uses.notes.push(note.to_owned());
    }
    let Some(mut target) = target else { return Ok(Outcome::of("XLSX")) };
    let mut edits = plan.edits;
    if let Some(entry) = package.shared_strings {
        edits.insert(entry, plan.shared_strings.into_edits());
    }
    edits.retain(|_, edits| !edits.is_empty());
    let changed = Vec::from_iter(edits.keys().copied());
    if changed.is_empty() {
        return Ok(Outcome::verified("XLSX", target.copy(file)?));
    }
    let verdict = target.write_archive(&mut archive, &changed, |entry, out| {
        Ok(WholeText::of_entry(entry)?.write_edited(&edits[&entry.index], out)?)
    })?;
    let verdict = verdict.and_then(|()| verify(file, &mut target.written(), uses));
    Ok(Outcome::verified("XLSX", verdict))
}

impl WorkbookPlan {
    fn add_sheet(
        &mut self,
        archive: &mut Archive<'_>,
        name: &str,
        entry: usize,
        uses: &mut Uses<'_>,
    ) -> Result<()> {
        let sheet = WholeText::of_entry(&mut archive.entry(entry))?;
        let relationships = Relationships::of(archive, &archive.paths[entry].clone())?;
        let defined_tables = DefinedTable::all_of(archive, &relationships)?;

        let mut regions = Regions::of(name, &sheet, &self.shared_strings, &defined_tables, uses)?;
        for defined in &defined_tables {
            let Some(first) = defined.headers.first() else { continue };
            let table = regions.table_at(first.address);
            let colliding = defined.colliding_headers(|header| {
                let CellAddress { row, column } = header.address;
                table.preview(row, column.saturating_sub(1), &header.text, uses.recogniser)
            });
            for CellAddress { row, column } in colliding {
                table.keep_header(row, column.saturating_sub(1));
            }
        }

        let mut changes = SheetChanges::default();
        cells::each_row(&sheet, |cells| {
            for cell in cells {
                self.add_cell(
                    cell,
                    &sheet.text,
                    regions.table_at(cell.address()),
                    &mut changes,
                    uses,
                );
            }
            progress::note(Activity::CheckingRows(cells[0].row), cells[0].row);
        })?;
        links::note_other_links(&sheet, &relationships, &changes.cells, regions.rest(), uses)?;
        comments::note_mentions(archive, &relationships, regions.rest(), uses)?;
        if changes.cells.is_empty() {
            return Ok(());
        }
        self.changed_sheets += 1;
        for defined in &defined_tables {
            self.edits.insert(defined.entry, defined.edits(&changes.cells));
        }
        let link_edits =
            links::follow_links(&sheet, &relationships, &changes.cells, uses.recogniser)?;
        if let Some(entry) = relationships.entry {
            self.edits.insert(entry, link_edits.in_relationships);
        }
        self.edits.insert(entry, [changes.edits, link_edits.in_sheet].concat());
        Ok(())
    }

    /// Records the terms of one cell in `uses`, and adds the edits that replace its deprecated
    /// terms to `changes`. `sheet` is the XML of the cell's sheet.
    fn add_cell(
        &mut self,
        cell: &XlsxCell,
        sheet: &str,
        table: &mut TableReading<'_>,
        changes: &mut SheetChanges,
        uses: &mut Uses<'_>,
    ) {
        let text = self.shared_strings.text_of(cell, sheet);
        let edits = table.edits(cell.row, cell.column, &text, uses).to_vec();
        self.has_formulas |= cell.formula.is_some();
        // A program that generates a workbook seldom stores the results of its formulas. If a
        // result is missing, the terms are looked for in the formula itself.
        if text.is_empty()
            && let Some(formula) = cell.formula.clone()
        {
            let formula = sheet[formula].replace("&quot;", "\"");
            table.note_mentions(cell.row, cell.column, &formula, uses);
        }
        if edits.is_empty() {
            return;
        }
        self.vanishing.add(&text);
        for edit in &edits {
            self.vanishing.add(&text[edit.range.clone()]);
        }
        let mut lose = |cause: &str| {
            let place = table.place(cell.row, cell.column);
            self.loss.get_or_insert_with(|| format!("the term in {place} {cause}"));
        };
        match self.shared_strings.edits_of_sheet(cell, sheet, &edits) {
            _ if cell.formula.is_some() => {
                lose("is the result of a formula, which would bring it back")
            }
            None => lose("is formatted in several ways, which its successor cannot keep"),
            Some(edits) => changes.edits.extend(edits),
        }
        changes
            .cells
            .insert(cell.address(), ChangedCell { new: edit::apply(&text, &edits), old: text });
    }
}
