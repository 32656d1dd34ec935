//! Rewrites an XLSX workbook in place. Only the parts that hold a replaced term are written anew.

use super::cells::{self, SharedStrings};
use super::dependents::{self, ChangedCells};
use super::parts::{Relationships, Workbook};
use crate::data_files::archive::Archive;
use crate::data_files::edit::{self, Edit};
use crate::data_files::table::Survey;
use crate::data_files::{Outcome, Target, Uses, WriteRefusal};
use crate::error::Result;
use crate::progress::{self, Activity};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// What is to change in a workbook.
pub struct Plan {
    pub workbook: Workbook,
    /// The replaced terms as the cells write them, by their text in lower case.
    pub old_terms: FxHashMap<String, String>,
    shared_strings: SharedStrings,
    /// The edits of each entry of the archive.
    edits: BTreeMap<usize, Vec<Edit>>,
    changed_sheets: usize,
    has_formulas: bool,
    /// The first thing that rewriting would lose.
    loss: Option<String>,
}

pub fn migrate(
    mut archive: Archive<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let workbook = Workbook::of(&mut archive)?;
    let shared_strings = match workbook.shared_strings {
        Some(entry) => SharedStrings::read(archive.text(entry)?)?,
        None => SharedStrings::default(),
    };
    let (old_terms, edits) = Default::default();
    let mut plan = Plan {
        workbook,
        old_terms,
        shared_strings,
        edits,
        changed_sheets: 0,
        has_formulas: false,
        loss: None,
    };
    for (name, entry) in plan.workbook.sheets.clone() {
        plan.add_sheet(&mut archive, name, entry, uses)?;
    }
    if plan.changed_sheets > 0 && plan.loss.is_none() {
        plan.loss = dependents::first_reliance(&mut archive, &plan)?;
    }
    if plan.changed_sheets > 0 && plan.loss.is_none() && plan.has_formulas {
        let note = "No formula names a replaced term, but one may find it through another cell or a wildcard. Check the results of the formulas in the mended workbook.";
        uses.notes.push(note.to_owned());
    }
    let refusal =
        plan.loss.map(|cause| WriteRefusal { cause, offers_csv: plan.changed_sheets == 1 });
    if let Some(target) = target.filter(|_| refusal.is_none()) {
        let mut edits = plan.edits;
        edits.extend(
            plan.workbook.shared_strings.map(|entry| (entry, plan.shared_strings.into_edits())),
        );
        edits.retain(|_, edits| !edits.is_empty());
        archive.rewrite(target, &Vec::from_iter(edits.keys().copied()), |entry, out| {
            Ok(entry.text()?.write_edited(&edits[&entry.index], out)?)
        })?;
    }
    Ok(Outcome { refusal, ..Outcome::of("XLSX") })
}

impl Plan {
    fn add_sheet(
        &mut self,
        archive: &mut Archive<'_>,
        name: String,
        entry: usize,
        uses: &mut Uses<'_>,
    ) -> Result<()> {
        let (sheet, mut survey) = (archive.text(entry)?, Survey::new(uses.recogniser));
        cells::each_row(&sheet, |cells| {
            let texts = Vec::from_iter(
                cells.iter().map(|cell| self.shared_strings.text_of(cell, &sheet.text)),
            );
            survey.add_row(
                cells[0].row,
                cells.iter().zip(&texts).map(|(cell, text)| (cell.column, text.as_str())),
            );
            progress::note(Activity::Surveying(cells[0].row), cells[0].row);
        })?;
        let mut table = survey.finish(Some(name), uses);
        let (mut changed, mut in_sheet) = (ChangedCells::default(), Vec::new());
        cells::each_row(&sheet, |cells| {
            for cell in cells {
                let text = self.shared_strings.text_of(cell, &sheet.text);
                let edits = table.edits(cell.row, cell.column, &text, uses).to_vec();
                self.has_formulas |= cell.formula.is_some();
                // A program that writes a formula seldom stores its result.
                if let Some(formula) = cell.formula.clone().filter(|_| text.is_empty()) {
                    let formula = sheet.text[formula].replace("&quot;", "\"");
                    table.note_mentions(cell.row, cell.column, &formula, uses);
                }
                if edits.is_empty() {
                    continue;
                }
                for old in edits.iter().map(|edit| &text[edit.range.clone()]) {
                    self.old_terms.entry(old.to_lowercase()).or_insert_with(|| old.to_owned());
                }
                let place = || table.place(cell.row, cell.column);
                let loss = match self.shared_strings.edits_of_sheet(cell, &sheet.text, &edits) {
                    _ if cell.formula.is_some() => {
                        Some("is the result of a formula, which would bring it back")
                    }
                    None => Some("is formatted in several ways, which its successor cannot keep"),
                    Some(edits) => {
                        in_sheet.extend(edits);
                        None
                    }
                };
                self.loss =
                    self.loss.take().or_else(|| Some(format!("the term in {} {}", place(), loss?)));
                changed.insert(
                    (cell.row, cell.column + 1),
                    (text.clone(), edit::apply(&text, &edits)),
                );
            }
            progress::note(Activity::CheckingRows(cells[0].row), cells[0].row);
        })?;
        let links = Relationships::of(archive, &archive.paths[entry].clone())?;
        dependents::note_other_links(&sheet, &links, &changed, &table, uses)?;
        if changed.is_empty() {
            return Ok(());
        }
        self.changed_sheets += 1;
        for table in links.entries_of_kind("table") {
            self.edits.insert(table, dependents::rename_columns(&archive.text(table)?, &changed)?);
        }
        let [of_links, of_targets] =
            dependents::follow_links(&sheet, &links, &changed, uses.recogniser)?;
        self.edits.extend(links.entry.map(|entry| (entry, of_targets)));
        self.edits.insert(entry, [in_sheet, of_links].concat());
        Ok(())
    }
}
