//! Migrates CSV, TSV and similar text. A file is read row by row, so it need not fit in memory.

mod detect;
mod records;
mod verify;

use super::edit::{self, Edit};
use super::source::DataFile;
use super::table::{MOST_COLUMNS, TableReading, TableSurvey};
use super::text::{TextEncoding, TextWriter};
use super::uses::Uses;
use super::verification::FileComparison;
use super::{Outcome, Target};
use crate::error::{Error, Result};
use crate::hint::Hint;
use crate::progress::{self, Activity};
use crate::read::archive::Rereadable;
use crate::read::delimited::{CellSpan, Dialect};
use crate::read::{ReadError, extension};
use records::{Record, Records, RowFault};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// The separator is chosen by looking at this many bytes at the start of the file.
const SAMPLE: u64 = 64 << 10;

/// Progress is reported after this many rows.
const ROWS_FOR_A_REPORT: usize = 1000;

pub fn migrate_file(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let mut text = Delimited::open(file.name, file)?;
    if let Some(curie_map) = &uses.curie_map {
        text.declare_dialect(Dialect::with_separator(curie_map.separator));
        text.skipped_rows = curie_map.lines_above;
    }
    let mut table = text.survey(file, uses)?.finish(None, uses);
    let format = if text.dialect.separator == b'\t' { "TSV" } else { "CSV" };

    // For most files, one pass both counts the terms and writes the output. Two kinds of file need
    // a counting pass first. A gzipped file must be copied as it is if it has nothing to replace,
    // because compressing it again would give different bytes. A file in the mapping format SSSOM
    // declares its prefixes above its rows, so any new prefixes must be known before a row is
    // written.
    let counts_first = target.is_none() || file.is_gzipped()? || uses.curie_map.is_some();
    if counts_first {
        text.migrate(file, &mut table, uses, None)?;
    }
    if let Some(curie_map) = &uses.curie_map {
        text.added_lines = curie_map.added_lines();
        uses.notes.extend(curie_map.note());
        if uses.replaced() > 0 && table.has_header(|header| header.ends_with("_label")) {
            let note = "The labels beside the replaced ids are still those of the old terms. Check that each mapping holds for the successor.";
            uses.notes.push(note.to_owned());
        }
    }
    let Some(mut target) = target else { return Ok(Outcome::of(format)) };
    if !counts_first {
        target.write(|out| text.migrate(file, &mut table, uses, Some(out)))?;
    } else if uses.replaced() > 0 {
        target.write(|out| text.migrate(file, &mut table, &mut uses.for_writing(), Some(out)))?;
    } else {
        return Ok(Outcome::verified(format, target.copy(file)?));
    }
    let verdict = FileComparison::new(uses).and_then(|mut comparison| {
        text.verify(file, &mut target.written(), None, &mut comparison)?;
        comparison.finish()
    });
    Ok(Outcome::verified(format, verdict))
}

/// A file of delimited text, with what is known about how it is written.
pub struct Delimited {
    file: PathBuf,
    pub encoding: TextEncoding,
    dialect: Dialect,
    /// The number of rows at the start of the file that are not part of the table.
    pub skipped_rows: usize,
    /// Lines to insert into the migrated file, with the number of the row that they follow.
    added_lines: Option<(usize, String)>,
}

/// Why the rows could not all be read.
enum RowsError {
    Fault { fault: RowFault, row: usize },
    Other(Error),
}

impl Delimited {
    /// Guesses a file's encoding and dialect from its first bytes.
    pub fn open(file: &Path, source: &mut dyn Rereadable) -> Result<Self> {
        let mut start = Vec::new();
        let read = source.reader().and_then(|input| input.take(SAMPLE).read_to_end(&mut start));
        read.map_err(|error| ReadError::io(file, &error))?;
        let encoding = TextEncoding::stated_by(&start);
        let dialect = detect::dialect(&encoding.encoding.decode(&start).0, &extension(file));
        Ok(Self {
            file: file.to_owned(),
            encoding,
            dialect: Dialect { most_cells: MOST_COLUMNS, ..dialect },
            skipped_rows: 0,
            added_lines: None,
        })
    }

    /// Replaces the guessed CSV dialect with one that is known, such as the dialect that a Darwin
    /// Core Archive's `meta.xml` states.
    pub fn declare_dialect(&mut self, dialect: Dialect) {
        self.dialect = Dialect { most_cells: MOST_COLUMNS, ..dialect };
    }

    /// Makes the first pass over the table, which gathers what is needed to find its headers and
    /// the columns that hold terms. If the file turns out to have another encoding than was
    /// guessed, or to use no quoting, the guess is corrected and the pass starts again.
    pub fn survey<'a>(
        &mut self,
        source: &mut dyn Rereadable,
        uses: &Uses<'a>,
    ) -> Result<TableSurvey<'a>> {
        loop {
            let mut survey = TableSurvey::new(uses.recogniser);
            let read = self.read_records(source, Activity::Surveying, |record| {
                if record.number > self.skipped_rows {
                    survey.add_row(record.number, record.texts());
                }
                Ok(())
            });
            match read {
                Ok(()) => return Ok(survey),
                Err(RowsError::Fault { fault: RowFault::Encoding, .. })
                    if let Some(other) = self.encoding.fallback() =>
                {
                    self.encoding = other
                }
                Err(RowsError::Fault { fault: RowFault::Quotation, .. })
                    if let Some(other) = self.dialect.fallback() =>
                {
                    self.dialect = other
                }
                Err(stop) => return Err(self.error_for(stop)),
            }
        }
    }

    /// Counts the terms in every row of the table. If `out` is given, the migrated file is written
    /// to it.
    pub fn migrate(
        &self,
        source: &mut dyn Rereadable,
        table: &mut TableReading<'_>,
        uses: &mut Uses<'_>,
        out: Option<&mut dyn Write>,
    ) -> Result<()> {
        let encoding = self.encoding.clone();
        let dialect = self.dialect.clone();
        table.can_hold = Box::new(move |text| {
            let fits_a_cell = match dialect.quote {
                Some(quote) => !text.as_bytes().contains(&quote),
                None => !dialect.needs_quoting(text),
            };
            fits_a_cell && encoding.can_hold(text)
        });
        let mut writer = out.map(|out| TextWriter::new(out, &self.encoding));
        let read = self.read_records(source, Activity::CheckingRows, |record| {
            let mut written = 0;
            if record.number > self.skipped_rows {
                for (column, text) in record.texts() {
                    let edits = table.edits(record.number, column, text, uses);
                    if !edits.is_empty()
                        && let Some(writer) = &mut writer
                    {
                        let cell = &record.cells[column];
                        writer.write(&record.text[written..cell.range.start])?;
                        self.write_cell(cell, text, edits, writer)?;
                        written = cell.range.end;
                    }
                }
            }
            if let Some(writer) = &mut writer {
                writer.write(&record.text[written..])?;
                if let Some(lines) = self.lines_added_after(record.number) {
                    writer.write(lines)?;
                }
            }
            Ok(())
        });
        read.map_err(|stop| self.error_for(stop))?;
        if let Some(writer) = writer {
            writer.finish()?;
        }
        Ok(())
    }

    fn lines_added_after(&self, row: usize) -> Option<&str> {
        self.added_lines
            .as_ref()
            .filter(|(after, _)| *after == row)
            .map(|(_, lines)| lines.as_str())
    }

    /// Writes a cell with its edits applied. An unquoted cell gets quotation marks if its new text
    /// would otherwise be split.
    fn write_cell(
        &self,
        cell: &CellSpan,
        text: &str,
        edits: &[Edit],
        writer: &mut TextWriter<'_>,
    ) -> io::Result<()> {
        if let Some(quote) = self.dialect.quote.map(char::from)
            && !cell.is_quoted
            && edits.iter().any(|edit| self.dialect.needs_quoting(&edit.text))
        {
            let text = edit::apply(text, edits).replace(quote, &format!("{quote}{quote}"));
            return writer.write(&format!("{quote}{text}{quote}"));
        }
        edit::pieces(text, edits).try_for_each(|piece| writer.write(piece))
    }

    fn read_records(
        &self,
        source: &mut dyn Rereadable,
        activity: fn(usize) -> Activity,
        mut visit: impl FnMut(Record<'_>) -> Result<()>,
    ) -> std::result::Result<(), RowsError> {
        let mut records = Records::new(source, &self.encoding, &self.dialect)
            .map_err(|error| RowsError::Fault { fault: RowFault::Unreadable(error), row: 1 })?;
        loop {
            let row = records.number;
            if row.is_multiple_of(ROWS_FOR_A_REPORT) {
                progress::note(activity(row), row);
            }
            match records.next() {
                Ok(Some(record)) => visit(record).map_err(RowsError::Other)?,
                Ok(None) => return Ok(()),
                Err(fault) => return Err(RowsError::Fault { fault, row }),
            }
        }
    }

    fn error_for(&self, stop: RowsError) -> Error {
        match stop {
            RowsError::Fault { fault, row } => self.explain(fault, row).into(),
            RowsError::Other(error) => error,
        }
    }

    fn explain(&self, fault: RowFault, row: usize) -> ReadError {
        let in_row = |cause: &str| ReadError::new(&self.file, cause).in_part("row", row);
        match fault {
            RowFault::Unreadable(error) => ReadError::io(&self.file, &error),
            RowFault::TooManyCells => {
                in_row(&format!("the row has more than {MOST_COLUMNS} cells"))
            }
            RowFault::Encoding => {
                in_row(&format!("the text is not valid {}", self.encoding.encoding.name()))
                    .with_hint(Hint::general("save the file as UTF-8"))
            }
            RowFault::Quotation => in_row(
                "a cell opens with a quotation mark that does not close it, or the row has no end",
            )
            .with_hint(Hint::general("double the marks that belong to a cell's text")),
        }
    }
}
