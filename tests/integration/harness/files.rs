//! Packed files and workbooks, as other programs write them.

use std::io::{Cursor, Write};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let large = options.compression_method(zip::CompressionMethod::Deflated);
    for (name, text) in files {
        archive.start_file(*name, if text.len() > 1 << 20 { large } else { options }).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Returns the name and the text of each file in a ZIP archive.
pub fn unzip(bytes: &[u8]) -> Vec<(String, String)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let file = |index| {
        let file = archive.by_index(index).unwrap();
        (file.name().unwrap().to_string(), std::io::read_to_string(file).unwrap())
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(file).collect()
}

/// Rows of XML from lines of cells between commas. A cell that starts with `#` is a number.
fn rows(table: &str, row: &str, text: fn(&str) -> String, number: fn(&str) -> String) -> String {
    let cell = |cell: &str| cell.strip_prefix('#').map_or_else(|| text(cell), number);
    let line =
        |line: &str| format!("<{row}>{}</{row}>", line.split(',').map(cell).collect::<String>());
    table.lines().map(line).collect()
}

pub fn xlsx(table: &str) -> Vec<u8> {
    const RELATIONSHIPS: &str =
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let rows = rows(
        table,
        "row",
        |text| format!("<c t='inlineStr'><is><t xml:space='preserve'>{text}</t></is></c>"),
        |number| format!("<c><v>{number}</v></c>"),
    );
    let link = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='r1' Type='{RELATIONSHIPS}/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let workbook = format!(
        "<workbook xmlns:r='{RELATIONSHIPS}'><sheets><sheet name='Terms' sheetId='1' r:id='r1'/></sheets></workbook>"
    );
    zip(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", &workbook),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ])
}

pub fn ods(table: &str) -> Vec<u8> {
    let rows = rows(
        table,
        "table:table-row",
        |text| {
            if text.is_empty() {
                return "<table:table-cell/>".to_owned();
            }
            format!(
                "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
            )
        },
        |number| format!("<table:table-cell office:value-type='float' office:value='{number}'/>"),
    );
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name='Terms'>\
         {rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    );
    zip(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

/// Writes an Excel 97 workbook with one sheet, whose cells are all text. An empty cell is left out.
pub fn xls(rows: &[Vec<String>]) -> Vec<u8> {
    fn record(kind: u16, numbers: &[u16], rest: &[u8]) -> Vec<u8> {
        let length = u16::try_from(numbers.len() * 2 + rest.len()).unwrap();
        let numbers = [kind, length].into_iter().chain(numbers.iter().copied());
        numbers.flat_map(u16::to_le_bytes).chain(rest.iter().copied()).collect()
    }
    const START: u16 = 0x0809;
    const END: u16 = 0x000a;
    const CELL_FORMAT: u16 = 0x00e0;
    const SHEET_NAME: u16 = 0x0085;
    const LABEL: u16 = 0x0204;
    let globals = |sheet_offset: usize| {
        let start = record(START, &[0x0600, 0x0005], &[0; 12]);
        let sheet = record(SHEET_NAME, &[sheet_offset as u16, 0, 0], b"\x05\0Terms");
        [start, record(CELL_FORMAT, &[], &[0; 20]), sheet, record(END, &[], &[])].concat()
    };
    let mut stream = globals(globals(0).len());
    stream.extend(record(START, &[0x0600, 0x0010], &[0; 12]));
    for (row, cells) in rows.iter().enumerate() {
        for (column, text) in cells.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            let place = [row as u16, column as u16, 0, text.encode_utf16().count() as u16];
            let utf16 = [1].into_iter().chain(text.encode_utf16().flat_map(u16::to_le_bytes));
            stream.extend(record(LABEL, &place, &Vec::from_iter(utf16)));
        }
    }
    stream.extend(record(END, &[], &[]));
    // Excel pads the stream, so that it is not stored among the small ones.
    stream.resize(stream.len().max(4096), 0);
    let file = Cursor::new(Vec::new());
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, file).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    file.into_inner().into_inner()
}

/// Makes a workbook of several sheets, each from its name and its table. A bar parts the cells, and `\\n`
/// stands for a line break inside one.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, table) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(table.lines()) {
            for (column, cell) in
                (0..).zip(line.split('|')).filter(|(_, cell)| !cell.trim().is_empty())
            {
                sheet.write_string(row, column, cell.trim().replace("\\n", "\n")).unwrap();
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}
