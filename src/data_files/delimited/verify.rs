//! Compares migrated delimited text with its input, record by record.

use super::Delimited;
use super::records::{Record, Records};
use crate::data_files::Place;
use crate::data_files::verification::{Discrepancy, FileComparison, Verdict};
use crate::read::archive::Rereadable;

impl Delimited {
    /// Fails unless the output differs from the input only in replaced terms and added prefixes.
    /// `part` is the file's path in its archive, if it is in an archive.
    pub fn verify(
        &self,
        input: &mut dyn Rereadable,
        output: &mut dyn Rereadable,
        part: Option<&str>,
        comparison: &mut FileComparison<'_, '_>,
    ) -> Verdict {
        let mut old_records = Records::new(input, &self.encoding, &self.dialect)?;
        let mut new_records = Records::new(output, &self.encoding, &self.dialect)?;
        loop {
            let row = old_records.number;
            let unreadable = |fault| Discrepancy::from(self.explain(fault, row));
            let place = || Place { column: None, ..Place::of_cell(part, row, 0) };
            let in_row = || Discrepancy::at(&place());
            if comparison.has_found_all() && self.added_lines.is_none() {
                let is_same = old_records.ends_like(new_records).map_err(unreadable)?;
                return if is_same { Ok(()) } else { Err(Discrepancy::at_or_after(&place())) };
            }
            let Some(old) = old_records.next().map_err(unreadable)? else {
                let has_more_rows = new_records.next().map_err(unreadable)?.is_some();
                return if has_more_rows { Err(in_row()) } else { Ok(()) };
            };
            // If the output repeats an input row exactly, the row is skipped without comparing its
            // cells. This shortcut is not taken for a last row without a line end, because the
            // migrated row might start with the same text and then go on.
            let has_end = old.cells.last().is_none_or(|cell| cell.range.end < old.text.len());
            if !has_end || !new_records.skip(old.text).map_err(unreadable)? {
                let new = new_records.next().map_err(unreadable)?.ok_or_else(in_row)?;
                if !self.have_same_layout(&old, &new) {
                    return Err(in_row());
                }
                self.compare_cells(&old, &new, part, comparison)?;
            }
            if let Some(lines) = self.lines_added_after(row)
                && !new_records.skip(lines).map_err(unreadable)?
            {
                return Err(in_row());
            }
        }
    }

    fn compare_cells(
        &self,
        old: &Record<'_>,
        new: &Record<'_>,
        part: Option<&str>,
        comparison: &mut FileComparison<'_, '_>,
    ) -> Verdict {
        for (column, (old_cell, new_cell)) in old.cells.iter().zip(new.cells).enumerate() {
            let is_untouched = old_cell.is_quoted == new_cell.is_quoted
                && old.text[old_cell.range.clone()] == new.text[new_cell.range.clone()];
            if is_untouched {
                continue;
            }
            let old_value = self.dialect.value(old.text, old_cell);
            let new_value = self.dialect.value(new.text, new_cell);
            comparison
                .texts(&old_value, &new_value, || Place::of_cell(part, old.number, column))?;
        }
        Ok(())
    }

    /// Whether two records have the same separators, padding and line end around their cells.
    /// Quotation marks are ignored, because a migrated cell may have gained some.
    fn have_same_layout(&self, old: &Record<'_>, new: &Record<'_>) -> bool {
        let is_mark = |byte: &&u8| Some(**byte) != self.dialect.quote;
        let are_alike = |(old, new): (&[u8], &[u8])| {
            old == new || old.iter().filter(is_mark).eq(new.iter().filter(is_mark))
        };
        old.cells.len() == new.cells.len() && gaps(old).zip(gaps(new)).all(are_alike)
    }
}

/// Returns what stands before each cell of a record, and after the last.
fn gaps<'a>(record: &Record<'a>) -> impl Iterator<Item = &'a [u8]> {
    let bytes = record.text.as_bytes();
    let starts = [0].into_iter().chain(record.cells.iter().map(|cell| cell.range.end));
    let ends = record.cells.iter().map(|cell| cell.range.start).chain([bytes.len()]);
    starts.zip(ends).map(move |(start, end)| &bytes[start..end])
}
