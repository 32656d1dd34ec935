//! Finds how the sheets of an XLS workbook look.
//!
//! The file is a sequence of records, each with a type and a length. Their layouts are in
//! Microsoft's specification [MS-XLS], under the names that the constants here have.
//!
//! [MS-XLS]: https://learn.microsoft.com/en-us/openspecs/office_file_formats/ms-xls/

use super::appearance::{Appearance, Feature};
use crate::sheet::grid::{Area, Link, Style};
use calamine::Xls;
use std::collections::HashMap;
use std::io::{Cursor, Read};

const BOF: usize = 0x809;
const EOF: usize = 0x00a;
const BOUND_SHEET: usize = 0x085;
const FONT: usize = 0x031;
const FORMAT: usize = 0x41e;
const XF: usize = 0x0e0;
const SST: usize = 0x0fc;
const CONTINUE: usize = 0x03c;
const ROW: usize = 0x208;
const COL_INFO: usize = 0x07d;
const LABEL: usize = 0x204;
const LABEL_SST: usize = 0x0fd;
const NUMBER: usize = 0x203;
const RK: usize = 0x27e;
const MUL_RK: usize = 0x0bd;
const FORMULA: usize = 0x006;
const HLINK: usize = 0x1b8;

/// Reads the formatting of the XLS sheet with this `index`. Returns `None` if the file is damaged
/// or cut short.
pub fn appearance(reader: &Xls<Cursor<&[u8]>>, bytes: &[u8], index: usize) -> Option<Appearance> {
    let mut container = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let mut stream = Vec::new();
    let name = if container.is_stream("Workbook") { "Workbook" } else { "Book" };
    container.open_stream(name).ok()?.read_to_end(&mut stream).ok()?;
    let globals = Globals::read(&stream)?;
    let mut appearance = Appearance::default();
    for (kind, record) in records(stream.get(*globals.sheet_offsets.get(index)?..)?) {
        globals.add_record(kind, record, &mut appearance)?;
    }
    appearance.merged =
        reader.merge_cells_by_sheet_id(index).ok()?.iter().map(super::xlsx::area).collect();
    Some(appearance)
}

/// Reads a little-endian number of `length` bytes.
fn number(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
    let bytes = bytes.get(at..at.checked_add(length)?)?;
    Some(bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

/// Reads UTF-16 text as far as its first NUL.
fn utf16(bytes: &[u8]) -> String {
    let text = encoding_rs::UTF_16LE.decode_without_bom_handling(bytes).0;
    text.split('\0').next().unwrap_or_default().to_owned()
}

/// Iterates over the binary records of one section of an XLS file, giving each record's type and
/// content. A section runs from a `BOF` record to its `EOF` record. A section that is nested in it,
/// such as a chart inside a sheet, is skipped.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        loop {
            let kind = number(stream, 0, 2)?;
            let length = number(stream, 2, 2)?;
            let (record, rest) = stream[4..].split_at_checked(length)?;
            stream = rest;
            match kind {
                EOF if depth <= 1 => return None,
                EOF => depth -= 1,
                BOF => depth += 1,
                _ => {}
            }
            if depth == 1 {
                return Some((kind, record));
            }
        }
    })
}

/// The fonts, formats and strings that the first section of an XLS file defines for all of its
/// sheets.
#[derive(Default)]
struct Globals {
    /// Whether the file is in the format of Excel 97 and later, and not that of Excel 95.
    is_biff8: bool,
    sheet_offsets: Vec<usize>,
    fonts: Vec<Style>,
    number_formats: HashMap<usize, String>,
    /// For each cell format that the file defines, its style and its key in `number_formats`. A
    /// cell refers to its format by an index into this list.
    cell_formats: Vec<(Style, usize)>,
    shared_strings: Vec<Style>,
}

impl Globals {
    fn read(stream: &[u8]) -> Option<Self> {
        let built_in = [
            (0, "General"),
            (1, "0"),
            (2, "0.00"),
            (3, "#,##0"),
            (4, "#,##0.00"),
            (16, "d-mmm"),
            (17, "mmm-yy"),
            (49, "@"),
        ];
        let number_formats = built_in.into_iter().map(|(id, code)| (id, code.to_owned())).collect();
        let mut globals = Self { number_formats, ..Self::default() };
        let mut records = records(stream).peekable();
        while let Some((kind, record)) = records.next() {
            match kind {
                BOF => globals.is_biff8 = number(record, 0, 2)? == 0x600,
                BOUND_SHEET => globals.sheet_offsets.push(number(record, 0, 4)?),
                FONT => {
                    let is_struck = number(record, 2, 2)? & 0x08 != 0;
                    let is_raised = number(record, 8, 2)? != 0;
                    globals.fonts.push(Style { is_struck, is_raised, ..Style::PLAIN });
                }
                FORMAT => {
                    let code = if !globals.is_biff8 {
                        String::from_utf8_lossy(record.get(3..)?).into_owned()
                    } else if number(record, 4, 1)? & 1 != 0 {
                        utf16(record.get(5..)?)
                    } else {
                        String::from_utf8_lossy(record.get(5..)?).into_owned()
                    };
                    globals.number_formats.insert(number(record, 0, 2)?, code);
                }
                XF => {
                    let is_indented = globals.is_biff8 && number(record, 8, 1)? & 0x0f != 0;
                    let style = Style { is_indented, ..globals.font(number(record, 0, 2)?) };
                    globals.cell_formats.push((style, number(record, 2, 2)?));
                }
                SST => {
                    let continued =
                        std::iter::from_fn(|| records.next_if(|&(kind, _)| kind == CONTINUE));
                    let more: Vec<&[u8]> = continued.map(|(_, record)| record).collect();
                    let mut table = StringTable { record: record.get(8..)?, more: &more };
                    globals.shared_strings =
                        std::iter::from_fn(|| table.next_style(&globals)).collect();
                }
                _ => {}
            }
        }
        Some(globals)
    }

    /// Returns the style of the font with this `index`. XLS skips the number 4 when it numbers
    /// fonts, so 1 is subtracted from a higher index to find the font in `fonts`.
    fn font(&self, index: usize) -> Style {
        self.fonts.get(if index > 4 { index - 1 } else { index }).copied().unwrap_or_default()
    }

    fn add_record(&self, kind: usize, record: &[u8], appearance: &mut Appearance) -> Option<()> {
        let field = |at| number(record, at, 2);
        match kind {
            ROW if field(12)? & 0x20 != 0 => appearance.hidden_rows.push(field(0)?..=field(0)?),
            COL_INFO if field(8)? & 1 != 0 || field(4)? == 0 => {
                appearance.hidden_columns.push(field(0)?..=field(2)?)
            }
            LABEL | NUMBER | RK | FORMULA | LABEL_SST => {
                let area = self.add_cell(field(0)?, field(2)?, field(4)?, appearance);
                if kind == LABEL_SST {
                    let style = self.shared_strings.get(number(record, 6, 4)?);
                    appearance.add(&area, Feature::Style(style.copied().unwrap_or_default()));
                }
            }
            MUL_RK => {
                for (column, cell) in (field(2)?..).zip(record[4..].chunks_exact(6)) {
                    self.add_cell(field(0)?, column, number(cell, 0, 2)?, appearance);
                }
            }
            HLINK => {
                let area = Area { rows: field(0)?..=field(2)?, columns: field(4)?..=field(6)? };
                if let Some(link) = link_target(record).and_then(|target| Link::to(&target)) {
                    appearance.add(&area, Feature::Link(link));
                }
            }
            _ => {}
        }
        Some(())
    }

    fn add_cell(
        &self,
        row: usize,
        column: usize,
        format: usize,
        appearance: &mut Appearance,
    ) -> Area {
        let area = Area::of_cell(row, column);
        appearance.cover(&area);
        if let Some((style, id)) = self.cell_formats.get(format) {
            // A number format whose id is not in `number_formats` is one that is built into Excel.
            // All such formats show a number as something other than its plain digits, which is all
            // that matters here. So any of them is recorded as `0%`.
            let code = self.number_formats.get(id).map_or("0%", String::as_str);
            appearance.add(&area, Feature::Style(*style));
            appearance.add(&area, Feature::NumberFormat(code.to_owned()));
        }
        area
    }
}

/// A cursor in an XLS file's table of shared strings, which holds the texts of the cells. The table
/// may be split across several of the file's binary records.
struct StringTable<'a> {
    /// The unread bytes of the XLS record that is being read.
    record: &'a [u8],
    more: &'a [&'a [u8]],
}

impl StringTable<'_> {
    fn next_record(&mut self) -> Option<()> {
        let (&record, more) = self.more.split_first()?;
        *self = Self { record, more };
        Some(())
    }

    fn take_number(&mut self, length: usize) -> Option<usize> {
        let mut value = 0;
        for shift in (0..length).map(|byte| byte * 8) {
            while self.record.is_empty() {
                self.next_record()?;
            }
            value |= usize::from(*self.record.split_off_first()?) << shift;
        }
        Some(value)
    }

    /// Advances past one string of an XLS file's table of shared strings. Returns the combined
    /// style of the pieces of that string that have a font of their own.
    fn next_style(&mut self, globals: &Globals) -> Option<Style> {
        let mut characters = self.take_number(2)?;
        let mut flags = self.take_number(1)?;
        let runs = if flags & 0x08 != 0 { self.take_number(2)? } else { 0 };
        let phonetic_bytes = if flags & 0x04 != 0 { self.take_number(4)? } else { 0 };
        loop {
            let width = 1 + (flags & 1);
            let here = characters.min(self.record.len() / width);
            self.record = &self.record[here * width..];
            characters -= here;
            if characters == 0 {
                break;
            }
            // A string may be split across two XLS records. The second then starts with a byte of
            // flags, which says whether the remaining characters take one byte each or two.
            self.next_record()?;
            flags = self.take_number(1)?;
        }
        let style = (0..runs).try_fold(Style::PLAIN, |style, _| {
            Some(style.and(globals.font(self.take_number(4)? >> 16)))
        })?;
        (0..phonetic_bytes).try_for_each(|_| self.take_number(1).map(drop))?;
        Some(style)
    }
}

/// Reads the target of a hyperlink from its `HLink` record in an XLS file. Returns `None` for a
/// link to a place in the workbook.
fn link_target(record: &[u8]) -> Option<String> {
    const HAS_MONIKER: usize = 0x01;
    const HAS_LOCATION: usize = 0x08;
    const HAS_DISPLAY_NAME: usize = 0x10;
    const HAS_FRAME_NAME: usize = 0x80;
    const MONIKER_IS_STRING: usize = 0x100;
    const URL_MONIKER: [u8; 4] = [0xe0, 0xc9, 0xea, 0x79];
    /// Reads a 4-byte length and then that much UTF-16 text, and advances `rest` past both. The
    /// length is counted in units of `unit` bytes.
    fn take_text(rest: &mut &[u8], unit: usize) -> Option<String> {
        let length = number(rest, 0, 4)?.checked_mul(unit)?;
        let (text, after) = rest[4..].split_at_checked(length)?;
        *rest = after;
        Some(utf16(text))
    }
    let flags = number(record, 28, 4)?;
    let mut rest = record.get(32..)?;
    for _ in [HAS_DISPLAY_NAME, HAS_FRAME_NAME].iter().filter(|&flag| flags & flag != 0) {
        take_text(&mut rest, 2)?;
    }
    let address = match (flags & HAS_MONIKER != 0, flags & MONIKER_IS_STRING != 0) {
        (false, _) => return None,
        (true, true) => take_text(&mut rest, 2)?,
        (true, false) => {
            rest = rest.get(16..).filter(|_| rest.starts_with(&URL_MONIKER))?;
            take_text(&mut rest, 1)?
        }
    };
    Some(if flags & HAS_LOCATION != 0 {
        format!("{address}#{}", take_text(&mut rest, 2)?)
    } else {
        address
    })
}
