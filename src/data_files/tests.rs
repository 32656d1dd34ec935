//! Tests the verification of a migrated file. The tests use a faulty output file, which reads back
//! different bytes from those that were written to it.

use super::{DataFile, Recogniser, Target, Uses, migrate};
use crate::limits::file_bytes;
use crate::model::term_table::{KnownList, Standing, TermTable};
use crate::rdf::{Iri, Prefixes};
use rust_xlsxwriter::{Formula, Table, TableColumn, Workbook, Worksheet};
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

const NAMESPACE: &str = "http://example.org/v/";

/// A file that ignores what is written to it, and returns the `given` bytes when it is read.
struct Faulty {
    written: Cursor<Vec<u8>>,
    given: Cursor<Vec<u8>>,
}

impl Write for Faulty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.written.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Faulty {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.given.read(buffer)
    }
}

impl Seek for Faulty {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match to {
            SeekFrom::Start(_) => self.given.seek(to).and(self.written.seek(to)),
            // The ZIP writer and the ZIP reader both seek in this file. A request for the current
            // position, before anything has been read, comes from the writer. Any other relative
            // seek comes from the reader, and so applies to `given`.
            _ if self.given.position() == 0 && to == SeekFrom::Current(0) => self.written.seek(to),
            _ => self.given.seek(to),
        }
    }
}

/// Returns a table of terms with one list, in which `oldName` is deprecated and has the successor
/// `newName`.
fn terms() -> TermTable {
    let mut table = TermTable::default();
    let namespace = Iri::new_unchecked(NAMESPACE).into();
    table.lists.push(KnownList {
        name: "v".to_owned(),
        namespace,
        is_complete: true,
        moved_to: None,
    });
    let old = table.add(0, &format!("{NAMESPACE}oldName"), Standing::Deprecated);
    let new = table.add(0, &format!("{NAMESPACE}newName"), Standing::InUse);
    table.term_mut(old).successors = vec![table.term(new).iri.clone()];
    table
}

/// Migrates `input` into a faulty output file, which returns the bytes `given` when it is read
/// back. Returns the reason why verification refuses the output, or an empty string if it passes.
/// `name` is the input's file name, and `output` is the output's.
fn refusal(name: &str, output: &str, input: &[u8], given: &[u8]) -> String {
    let table = terms();
    let prefixes = Prefixes::common_with([("v", NAMESPACE)]);
    let recogniser = Recogniser::new(&table, &prefixes, None);
    let file = &mut DataFile {
        name: Path::new(name),
        input: &mut Cursor::new(input),
        limit: file_bytes(),
    };
    let out = &mut Faulty { written: Cursor::default(), given: Cursor::new(given.to_vec()) };
    let target = Target { name: Path::new(output), out };
    let outcome = migrate(file, &mut Uses::new(&recogniser), Some(target)).unwrap();
    outcome.refusal.map(|refusal| refusal.cause).unwrap_or_default()
}

#[track_caller]
fn assert_refusal(cause: &str, expected: &str) {
    assert!(cause.contains(expected) && cause.is_empty() == expected.is_empty(), "{cause:?}");
}

#[test]
fn text_is_refused_unless_it_differs_in_exactly_the_reported_places() {
    let input = "id,kind\n1,v:oldName\n2,was v:oldName once\n";
    for (given, expected) in [
        ("id,kind\n1,v:newName\n2,was v:oldName once\n", ""),
        (
            "id,kind\n1,v:oldName\n2,was v:oldName once\n",
            "v:oldName is replaced in 0 places, and not in 1",
        ),
        ("id,kind\n1,v:newName\n2,was v:newName once\n", "at or after row 3"),
        ("id,kind\n1,v:newName v:newName\n2,was v:oldName once\n", "at row 2, column 2"),
        (
            "id,kind\n1,v:oldName\n2,was v:newName once\n",
            "first replaced at row 3, column 2, and not at row 2",
        ),
        (
            "v:newName,kind\n1,v:newName\n2,was v:oldName once\n",
            "does not give, at row 1, column 1",
        ),
        ("id,kind\n1,v:newNames\n2,was v:oldName once\n", "at row 2, column 2"),
        ("id,kind\n1,v:newName,\n2,was v:oldName once\n", "at row 2"),
        ("id,kind\r\n1,v:newName\n2,was v:oldName once\n", "at row 1"),
        ("id,kind\n1,v:newName\n", "at or after row 3"),
        ("id,kind\n1,v:newName\n2,was v:oldName once\n3,\n", "at or after row 3"),
    ] {
        assert_refusal(&refusal("a.csv", "b.csv", input.as_bytes(), given.as_bytes()), expected);
    }
}

#[test]
fn a_text_that_was_replaced_as_another_term_is_refused() {
    let table = terms();
    let prefixes = Prefixes::default();
    let recogniser = Recogniser::new(&table, &prefixes, None);
    let mut uses = Uses::new(&recogniser);
    let mention = recogniser.iri(&format!("{NAMESPACE}oldName")).unwrap();
    uses.note_spelling(&mention, "catalogueNumber", "newName");
    let discrepancy = super::verification::FileComparison::new(&uses).err().unwrap();
    assert!(discrepancy.0.starts_with("\"catalogueNumber\" was taken for"), "{discrepancy:?}");
}

#[test]
fn rdf_a_descriptor_and_a_plain_copy_are_checked_too() {
    let descriptor = |term, index| {
        format!(
            "<archive><core>\n<field index='{index}' term='{NAMESPACE}{term}'/></core></archive>"
        )
    };
    let statement = |term, value| format!("<urn:a> <{NAMESPACE}{term}> {value} .");
    for (name, input, given, expected) in [
        ("meta.xml", descriptor("oldName", 1), descriptor("newName", 1), ""),
        ("meta.xml", descriptor("oldName", 1), descriptor("newName", 2), "at line 2"),
        ("a.ttl", statement("oldName", 1), statement("newName", 1), ""),
        (
            "a.ttl",
            statement("oldName", 1),
            statement("newName", 2),
            "not have exactly the statements",
        ),
        ("a.ttl", statement("newName", 1), statement("newName", 12), "has nothing to replace"),
    ] {
        assert_refusal(&refusal(name, name, input.as_bytes(), given.as_bytes()), expected);
    }
}

fn workbook(header: &str, edit: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let columns = ["id", header].map(|name| TableColumn::new().set_header(name));
    sheet.add_table(0, 0, 1, 1, &Table::new().set_columns(&columns)).unwrap();
    sheet.write(1, 0, 7).unwrap().write(1, 1, Formula::new("=A2")).unwrap();
    edit(sheet);
    workbook.save_to_buffer().unwrap()
}

/// Returns a copy of an archive with a replacement made in the entries whose paths end in `path`.
fn with_replaced(archive: &[u8], path: &str, old: &str, new: &str) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    let mut copy = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let entry = archive.by_index(index).unwrap();
        let name = entry.name().unwrap().to_string();
        let text = io::read_to_string(entry).unwrap();
        let text = if name.ends_with(path) { text.replace(old, new) } else { text };
        copy.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        copy.write_all(text.as_bytes()).unwrap();
    }
    copy.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_is_refused_if_a_cell_a_formula_a_table_or_another_part_is_wrong() {
    let input = workbook("v:oldName", |_| {});
    let right = with_replaced(&input, ".xml", "v:oldName", "v:newName");
    for (path, old, new, expected) in [
        ("", "", "", ""),
        ("sheet1.xml", "<v>7</v>", "<v>8</v>", "at Sheet1, row 2, column 1"),
        ("sheet1.xml", "<f>A2</f>", "<f>A1</f>", "at Sheet1, row 2, column 2"),
        ("sharedStrings.xml", ">id<", ">v:newName<", "at Sheet1, row 1, column 1"),
        (
            "table1.xml",
            "v:newName",
            "v:oldName",
            "does not follow its cell at Sheet1, row 1, column 2",
        ),
        ("table1.xml", "v:newName", "ID", "two columns of one name"),
        ("styles.xml", "Calibri", "Arial", "at xl/styles.xml"),
    ] {
        let given = with_replaced(&right, path, old, new);
        assert_refusal(&refusal("a.xlsx", "b.xlsx", &input, &given), expected);
    }
    let input = workbook("v:oldName", |sheet| _ = sheet.write(1, 1, "x"));
    assert_refusal(&refusal("a.xlsx", "b.csv", &input, b"id,v:newName\n7,x\n"), "");
    assert_refusal(
        &refusal("a.xlsx", "b.csv", &input, b"v:newName,v:oldName\n7,x\n"),
        "row 1, column 1",
    );
}
