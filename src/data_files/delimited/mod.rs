//! CSV, TSV and similar text. It is read row by row, so its size does not matter.

mod detect;

use super::edit::{self, Edit};
use super::source::DataFile;
use super::table::{MOST_COLUMNS, Survey, Table};
use super::text::{Rest, TextEncoding, TextReader, TextWriter};
use super::uses::Uses;
use super::{Outcome, Target};
use crate::error::{Error, Result};
use crate::hint::Hint;
use crate::progress::{self, Activity};
use crate::read::archive::Rereadable;
use crate::read::delimited::{CellSpan, Dialect, Split};
use crate::read::{ReadError, extension};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// A longer row is taken for the work of a quotation mark that is never closed.
const LONGEST_ROW: usize = 32 << 20;

/// The separator is chosen from this many bytes.
const SAMPLE: u64 = 64 << 10;

pub fn migrate_file(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let mut text = Delimited::open(file.name, file)?;
    let mut table = text.survey(file, 0, uses)?.finish(None, uses);
    match target {
        None => text.migrate(file, 0, &mut table, uses, None)?,
        // Packing the same text again would give other bytes, so a packed file is first checked.
        Some(target) if file.is_gzipped()? => {
            text.migrate(file, 0, &mut table, uses, None)?;
            let again = &mut Uses::new(uses.recogniser);
            match uses.replaced() {
                0 => target.copy(file)?,
                _ => target.write(|out| text.migrate(file, 0, &mut table, again, Some(out)))?,
            }
        }
        Some(target) => target.write(|out| text.migrate(file, 0, &mut table, uses, Some(out)))?,
    }
    Ok(Outcome::of(if text.dialect.separator == b'\t' { "TSV" } else { "CSV" }))
}

/// A file of delimited text, with what is known about how it is written.
pub struct Delimited {
    file: PathBuf,
    encoding: TextEncoding,
    dialect: Dialect,
}

/// One row as the file has it, with its line end.
struct Record<'a> {
    number: usize,
    text: &'a str,
    cells: &'a [CellSpan],
}

impl<'a> Record<'a> {
    fn texts(&self) -> impl Iterator<Item = (usize, &'a str)> {
        self.cells.iter().map(|cell| &self.text[cell.range.clone()]).enumerate()
    }
}

/// Why the rows could not all be read. The first two may mean that the file was misjudged.
enum Stop {
    Encoding(usize),
    Quotation(usize),
    Other(Error),
}

impl Delimited {
    /// Judges a file by its start.
    pub fn open(file: &Path, source: &mut dyn Rereadable) -> Result<Self> {
        let mut start = Vec::new();
        let read = source.reader().and_then(|input| input.take(SAMPLE).read_to_end(&mut start));
        read.map_err(|error| ReadError::io(file, &error))?;
        let encoding = TextEncoding::stated_by(&start);
        let text = encoding.encoding.decode(&start).0;
        Ok(Self {
            file: file.to_owned(),
            dialect: Dialect {
                most_cells: MOST_COLUMNS,
                ..detect::dialect(&text, &extension(file))
            },
            encoding,
        })
    }

    /// Takes the dialect that the file is said to have, in place of the one that it seems to have.
    pub fn declare_dialect(&mut self, dialect: Dialect) {
        self.dialect = Dialect { most_cells: MOST_COLUMNS, ..dialect };
    }

    /// Gives a survey every row after the first `skipped`. If the file turns out to have another
    /// encoding or no quoting, this starts again.
    pub fn survey<'a>(
        &mut self,
        source: &mut dyn Rereadable,
        skipped: usize,
        uses: &Uses<'a>,
    ) -> Result<Survey<'a>> {
        loop {
            let mut survey = Survey::new(uses.recogniser);
            let read = self.read_records(source, Activity::Surveying, |record| {
                if record.number > skipped {
                    survey.add_row(record.number, record.texts());
                }
                Ok(())
            });
            match read {
                Ok(()) => return Ok(survey),
                Err(Stop::Encoding(_)) if let Some(other) = self.encoding.fallback() => {
                    self.encoding = other
                }
                Err(Stop::Quotation(_)) if let Some(other) = self.dialect.fallback() => {
                    self.dialect = other
                }
                Err(stop) => return Err(self.explain(stop)),
            }
        }
    }

    /// Counts the terms in every row after the first `skipped`, and writes the mended file.
    pub fn migrate(
        &self,
        source: &mut dyn Rereadable,
        skipped: usize,
        table: &mut Table<'_>,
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
            for (column, text) in record.texts().filter(|_| record.number > skipped) {
                let edits = table.edits(record.number, column, text, uses);
                if let Some(writer) = writer.as_mut().filter(|_| !edits.is_empty()) {
                    let cell = &record.cells[column];
                    writer.write(&record.text[written..cell.range.start])?;
                    self.write_cell(cell, text, edits, writer)?;
                    written = cell.range.end;
                }
            }
            Ok(writer.as_mut().map_or(Ok(()), |writer| writer.write(&record.text[written..]))?)
        });
        read.map_err(|stop| self.explain(stop))?;
        Ok(writer.map_or(Ok(()), TextWriter::finish)?)
    }

    /// Writes a cell with its edits. It gets quotation marks if it now has the separator in it.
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
    ) -> std::result::Result<(), Stop> {
        let unreadable = |error| Stop::Other(ReadError::io(&self.file, &error).into());
        let input = source.reader().and_then(|input| TextReader::new(input, &self.encoding));
        let mut reader = input.map_err(unreadable)?;
        let (mut text, mut cells, mut number) = (String::new(), Vec::new(), 1);
        loop {
            let rest = reader.read_into(&mut text).map_err(unreadable)?;
            let mut unread = text.as_str();
            while !unread.is_empty() {
                let length = match self.dialect.split(unread, rest == Rest::Nothing, &mut cells) {
                    Split::Whole(length) => length,
                    Split::Unfinished if unread.len() <= LONGEST_ROW => break,
                    Split::Unfinished | Split::BadQuotation(_) => {
                        return Err(Stop::Quotation(number));
                    }
                    Split::TooManyCells => {
                        let cause = format!("the row has more than {MOST_COLUMNS} cells");
                        return Err(Stop::Other(self.error(number, cause).into()));
                    }
                };
                let (record, after) = unread.split_at(length);
                if detect::joins_rows(&self.dialect, record, &cells) {
                    return Err(Stop::Quotation(number));
                }
                // Excel's `sep=` line is no row of the table.
                let is_row = number > 1 || !record.trim_start_matches('"').starts_with("sep=");
                let cells = if is_row { &cells[..] } else { &[] };
                visit(Record { number, text: record, cells }).map_err(Stop::Other)?;
                (unread, number) = (after, number + usize::from(is_row));
            }
            progress::note(activity(number), number);
            match rest {
                Rest::More => drop(text.drain(..text.len() - unread.len())),
                Rest::Nothing => return Ok(()),
                Rest::Malformed => return Err(Stop::Encoding(number)),
            }
        }
    }

    fn explain(&self, stop: Stop) -> Error {
        let (error, advice) = match stop {
            Stop::Other(error) => return error,
            Stop::Encoding(row) => {
                let cause = format!("the text is not valid {}", self.encoding.encoding.name());
                (self.error(row, cause), "save the file as UTF-8")
            }
            Stop::Quotation(row) => {
                let cause = "a cell opens with a quotation mark that does not close it, or the row has no end";
                (self.error(row, cause), "double the marks that belong to a cell's text")
            }
        };
        error.with_hint(Hint::general(advice)).into()
    }

    fn error(&self, row: usize, cause: impl ToString) -> ReadError {
        ReadError::new(&self.file, cause).in_part("row", row)
    }
}
