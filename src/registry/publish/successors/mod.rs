//! The successor tables of one publishing command.
//!
//! A table may be tried on several releases, and each takes the rows about the terms that it
//! retires. So a row can be called faulty or unused only when the command has prepared them all.

mod verdicts;

pub use verdicts::{RowVerdict, Selection, Transition};

use crate::model::retiring::Orphan;
use crate::read::ReadError;
use crate::settings::{Settings, Successors};
use crate::sheet::{SuccessorRow, SuccessorTable};
use crate::text::{counted, some_of};
use std::path::Path;
use std::sync::Arc;

/// Where a release gets the successors that its file does not state.
#[derive(Clone)]
pub enum SuccessorSource {
    /// The release was published with these before, or it has none.
    Recorded(Successors),
    Table(Arc<SuccessorTable>),
}

impl Default for SuccessorSource {
    fn default() -> Self {
        Self::Recorded(Successors::new())
    }
}

#[derive(Default)]
pub struct SuccessorTables {
    tables: Vec<TriedTable>,
}

struct TriedTable {
    table: Arc<SuccessorTable>,
    /// The best verdict so far on each row. This is empty until a release has tried the table.
    verdicts: Vec<RowVerdict>,
}

impl SuccessorTables {
    /// Returns the table in a file, which is read only once.
    pub fn open(&mut self, file: &Path) -> Result<Arc<SuccessorTable>, ReadError> {
        if let Some(tried) = self.tables.iter().find(|tried| tried.table.file() == file) {
            return Ok(Arc::clone(&tried.table));
        }
        let table = Arc::new(SuccessorTable::read(file)?);
        self.tables.push(TriedTable { table: Arc::clone(&table), verdicts: Vec::new() });
        Ok(table)
    }

    /// Records what one release has made of the rows of a table.
    pub fn record(&mut self, table: &SuccessorTable, verdicts: Vec<RowVerdict>) {
        let Some(tried) = self.tables.iter_mut().find(|tried| tried.table.file() == table.file())
        else {
            return;
        };
        if tried.verdicts.is_empty() {
            tried.verdicts = verdicts;
            return;
        }
        for (best, verdict) in tried.verdicts.iter_mut().zip(verdicts) {
            if verdict > *best {
                *best = verdict;
            }
        }
    }

    /// Fails if a row of a table is faulty.
    pub fn refuse_faults(&self) -> Result<(), ReadError> {
        self.tables.iter().try_for_each(TriedTable::refuse_faults)
    }

    /// Returns notes on the rows that were not applied. Fails if a table was tried, and none of its
    /// rows applies.
    pub fn notes(&self) -> Result<Vec<String>, ReadError> {
        let mut notes = Vec::new();
        for tried in &self.tables {
            let file = tried.table.file().display();
            notes.extend(tried.notes()?.into_iter().map(|note| format!("{file}: {note}")));
        }
        Ok(notes)
    }

    /// Returns the notes on rows that name no term. They may explain why a release is refused for
    /// leaving out a term.
    pub fn notes_on_unknown_terms(&self) -> Vec<String> {
        let note = |tried: &TriedTable| {
            Some(format!("{}: {}", tried.table.file().display(), tried.note_on_unknown_terms()?))
        };
        self.tables.iter().filter_map(note).collect()
    }
}

impl TriedTable {
    /// Returns the rows with their verdicts, without a first row that seems to be a header.
    fn rows(&self) -> impl Iterator<Item = (&SuccessorRow, &RowVerdict)> {
        self.table.rows.iter().zip(&self.verdicts).filter(|(row, verdict)| {
            **verdict > RowVerdict::Unknown || !self.table.may_be_header(row)
        })
    }

    /// Counts the rows that have a verdict, and names the first of them.
    fn listed(&self, wanted: &RowVerdict) -> Option<String> {
        let rows = self.rows().filter(|(_, verdict)| *verdict == wanted);
        let rows = Vec::from_iter(rows.map(|(row, _)| format!("{} (row {})", row.old, row.number)));
        let count = counted(rows.len(), "row");
        (!rows.is_empty()).then(|| format!("{count}: {}", some_of(rows.into_iter(), 5)))
    }

    fn note_on_unknown_terms(&self) -> Option<String> {
        let rows = self.listed(&RowVerdict::Unknown)?;
        Some(format!("the vocabulary has no such old term, so nothing is done for {rows}"))
    }

    fn has_applied_row(&self) -> bool {
        self.verdicts.iter().any(|verdict| *verdict >= RowVerdict::AppliedUnchecked)
    }

    fn refuse_faults(&self) -> Result<(), ReadError> {
        if !self.has_applied_row()
            && let Some((row, _)) =
                self.rows().find(|(_, verdict)| **verdict == RowVerdict::Swapped)
        {
            let cause = format!(
                "its columns are swapped: {} is a term of the new release, and {} is the one that is retired; exchange the columns, or their headers",
                row.old,
                row.new.as_deref().unwrap_or_default()
            );
            return Err(ReadError::new(self.table.file(), cause).in_part("row", row.number));
        }
        let mut problems = Vec::new();
        for (row, verdict) in self.rows() {
            match verdict {
                RowVerdict::Unreadable(cause)
                | RowVerdict::Misspelt(cause)
                | RowVerdict::NoSuchSuccessor(cause) => problems.push((row.number, cause.clone())),
                RowVerdict::Swapped => {
                    problems.push((row.number, "the old and the new term are swapped".to_owned()))
                }
                _ => {}
            }
        }
        self.table.refuse_rows(problems)
    }

    fn notes(&self) -> Result<Vec<String>, ReadError> {
        if self.table.rows.is_empty() && self.table.notes.is_empty() {
            return Ok(vec!["it has no rows, so it changes nothing".to_owned()]);
        }
        if self.verdicts.is_empty() && !self.table.rows.is_empty() {
            let note = "it is not used, because no new release follows an earlier one; a published \
                        release cannot be given successors, but the next one can. For a move, give the \
                        table when you first publish the new vocabulary, with `succeeds` in its settings";
            return Ok(vec![note.to_owned()]);
        }
        let mut notes = self.table.notes.clone();
        if let Some(rows) = self.listed(&RowVerdict::InUse) {
            notes.push(format!(
                "the release still has the old term in use, so nothing is done for {rows}; to retire such a term, remove it from the file or mark it as deprecated"
            ));
        }
        notes.extend(self.note_on_unknown_terms());
        if !self.has_applied_row() {
            let cause = format!("none of its rows applies. {}", notes.join(". "));
            return Err(ReadError::new(self.table.file(), cause.trim_end()));
        }
        if let Some(rows) = self.listed(&RowVerdict::AppliedUnchecked) {
            notes.push(format!(
                "the successor is outside the vocabulary's namespace, and may not exist, in {rows}"
            ));
        }
        Ok(notes)
    }
}

/// Returns the note that says how many of a list's terms vanish with no successor, and suggests
/// successors for them.
pub fn note_on_orphans(settings: &Settings, orphans: &[Orphan]) -> Option<String> {
    if orphans.is_empty() {
        return None;
    }
    let mut suggestions = Vec::new();
    for orphan in orphans {
        if let Some(suggestion) = &orphan.suggestion {
            let [old, new] = [&orphan.term, &suggestion.term]
                .map(|iri| settings.namespace.name_of(iri).unwrap_or(iri));
            suggestions.push(format!("{old} by {new}"));
        }
    }
    let count = counted(orphans.len(), "term");
    let mut note = format!("{} loses {count} with no successor", settings.name);
    if !suggestions.is_empty() {
        let some = some_of(suggestions.into_iter(), 3);
        note += &format!("; equal labels suggest replacing {some}, which a successor table can do");
    }
    Some(note)
}
