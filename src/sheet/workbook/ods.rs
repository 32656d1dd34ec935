//! Finds how the sheets of an ODS workbook look.

use super::appearance::{Appearance, Feature};
use crate::read::ReadError;
use crate::read::archive::Archive;
use crate::read::xml::{self, Element, XmlEvent};
use crate::sheet::grid::{Area, Link, Style};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// Returns each sheet's appearance by its name, or `None` if this is no well-formed ODS file.
///
/// Fails if an XML file in the workbook's ZIP archive cannot be unpacked as text, because the size
/// of the sheets is then unknown.
pub fn appearances(
    archive: &mut Archive<'_>,
) -> Result<Option<HashMap<String, Appearance>>, ReadError> {
    let Some(content) = archive.find("content.xml") else { return Ok(None) };
    let content = archive.text(content)?;
    let styles = archive.find("styles.xml").map(|entry| archive.text(entry)).transpose()?;
    let mut scan = WorkbookScan::default();
    // `styles.xml` is read before `content.xml`, because the styles in `content.xml` inherit from
    // those in `styles.xml`.
    for part in styles.iter().chain([&content]) {
        if xml::walk(part, |event| scan.take(event)).is_none() {
            return Ok(None);
        }
    }
    Ok(Some(scan.sheets))
}

/// The state of a walk through the workbook's XML.
#[derive(Default)]
struct WorkbookScan {
    styles: HashMap<String, Style>,
    /// The name of the style that is being defined.
    open_style: Option<String>,
    sheets: HashMap<String, Appearance>,
    sheet: Option<SheetScan>,
    /// Whether the walk is inside a comment on a cell, whose text is not the cell's.
    is_in_comment: bool,
}

#[derive(Default)]
struct SheetScan {
    name: String,
    appearance: Appearance,
    /// The default style of each range of columns, from left to right. It applies to a cell if
    /// neither the cell nor its row has a style.
    column_styles: Vec<(RangeInclusive<usize>, Style)>,
    row_style: Option<Style>,
    first_row: usize,
    next_row: usize,
    next_column: usize,
    cell: Option<CellScan>,
}

struct CellScan {
    area: Area,
    /// The text that a spreadsheet program displays in the cell. It is collected only if it may
    /// differ from the cell's value, which ODS then stores in an XML attribute.
    shown: Option<String>,
}

impl WorkbookScan {
    fn take(&mut self, event: XmlEvent<'_>) {
        match (event, &mut self.sheet) {
            (XmlEvent::Close(b"annotation"), _) => self.is_in_comment = false,
            _ if self.is_in_comment => {}
            (XmlEvent::Open(element), _) if element.name() == b"annotation" => {
                self.is_in_comment = true
            }
            (XmlEvent::Open(element), None) if element.name() == b"table" => {
                let name = element.attribute("name").unwrap_or_default();
                self.sheet = Some(SheetScan { name, ..SheetScan::default() });
            }
            (XmlEvent::Open(element), None) => self.define_style(&element),
            (XmlEvent::Close(b"style"), None) => self.open_style = None,
            (XmlEvent::Close(b"table"), Some(_)) => {
                self.sheets.extend(self.sheet.take().map(|sheet| (sheet.name, sheet.appearance)))
            }
            (XmlEvent::Open(element), Some(sheet)) => sheet.open(&element, &self.styles),
            (
                XmlEvent::Text(text),
                Some(SheetScan { cell: Some(CellScan { shown: Some(shown), .. }), .. }),
            ) => shown.push_str(text),
            (XmlEvent::Close(b"table-cell" | b"covered-table-cell"), Some(sheet)) => {
                sheet.close_cell()
            }
            _ => {}
        }
    }

    fn define_style(&mut self, element: &Element<'_>) {
        if element.name() == b"style" {
            let parent = element
                .attribute("parent-style-name")
                .and_then(|parent| self.styles.get(&parent).copied());
            self.open_style = element.attribute("name");
            self.styles
                .extend(self.open_style.clone().map(|name| (name, parent.unwrap_or_default())));
        } else if let Some(style) =
            self.open_style.as_ref().and_then(|name| self.styles.get_mut(name))
        {
            if let Some(line) = element
                .attribute("text-line-through-style")
                .or_else(|| element.attribute("text-line-through-type"))
            {
                style.is_struck = line != "none";
            }
            if let Some(position) = element.attribute("text-position") {
                style.is_raised = !position.starts_with('0');
            }
            if let Some(margin) = element.attribute("margin-left") {
                style.is_indented = margin.contains(|c: char| ('1'..='9').contains(&c));
            }
        }
    }
}

impl SheetScan {
    fn open(&mut self, element: &Element<'_>, styles: &HashMap<String, Style>) {
        let style_of =
            |attribute| element.attribute(attribute).and_then(|name| styles.get(&name).copied());
        let is_hidden = || element.has("visibility", &["collapse", "filter"]);
        match (element.name(), &self.cell) {
            (b"table-column", _) => {
                let first =
                    self.column_styles.last().map_or(0, |(last, _)| last.end().saturating_add(1));
                let columns = run(first, element.number("number-columns-repeated"));
                if is_hidden() {
                    self.appearance.hidden_columns.push(columns.clone());
                }
                self.column_styles
                    .push((columns, style_of("default-cell-style-name").unwrap_or_default()));
            }
            (b"table-row", _) => {
                let rows = run(self.next_row, element.number("number-rows-repeated"));
                self.first_row = self.next_row;
                self.next_row = rows.end().saturating_add(1);
                self.next_column = 0;
                self.row_style = style_of("default-cell-style-name");
                if is_hidden() {
                    self.appearance.hidden_rows.push(rows);
                }
            }
            (b"table-cell" | b"covered-table-cell", _) => {
                self.open_cell(element, style_of("style-name"))
            }
            (b"span" | b"p", Some(cell)) => self
                .appearance
                .add(&cell.area, Feature::Style(style_of("style-name").unwrap_or_default())),
            (b"a", Some(cell)) => {
                if let Some(link) = element.attribute("href").and_then(|target| Link::to(&target)) {
                    self.appearance.add(&cell.area, Feature::Link(link));
                }
            }
            _ => {}
        }
    }

    fn open_cell(&mut self, element: &Element<'_>, own_style: Option<Style>) {
        let row = self.first_row;
        let column = self.next_column;
        let columns = run(column, element.number("number-columns-repeated"));
        self.next_column = columns.end().saturating_add(1);
        let spans =
            ["number-rows-spanned", "number-columns-spanned"].map(|span| element.number(span));
        if spans.iter().any(|&span| span > Some(1)) {
            self.appearance
                .merged
                .push(Area { rows: run(row, spans[0]), columns: run(column, spans[1]) });
        }
        let kind = element.attribute("value-type");
        let has_formula = element.attribute("formula").is_some();
        if kind.is_none() && !has_formula {
            return;
        }
        let area = Area { rows: row..=self.next_row.saturating_sub(1), columns };
        self.appearance.cover(&area);
        let run_of_column =
            self.column_styles.partition_point(|(columns, _)| *columns.end() < column);
        let column_style = self.column_styles.get(run_of_column).map(|&(_, style)| style);
        self.appearance.add(
            &area,
            Feature::Style(own_style.or(self.row_style).or(column_style).unwrap_or_default()),
        );
        if matches!(kind.as_deref(), Some("percentage" | "currency")) {
            self.appearance.add(&area, Feature::NumberFormat("0%".to_owned()));
        }
        // An ODS cell with a number or a date stores both the displayed text and, in an XML
        // attribute, the actual value. A text cell has such an attribute only if its format makes
        // the displayed text differ from the value.
        let has_own_value = matches!(kind.as_deref(), Some("float" | "date"))
            || element.attribute("string-value").is_some();
        self.cell = Some(CellScan { area, shown: has_own_value.then(String::new) });
    }

    fn close_cell(&mut self) {
        if let Some(CellScan { area, shown: Some(shown) }) = self.cell.take()
            && !shown.trim().is_empty()
        {
            self.appearance.add(&area, Feature::ShownAs(shown.trim().to_owned()));
        }
    }
}

/// Returns the range of `count` rows or columns that starts at `first`. ODS omits the count for an
/// element that covers only one.
fn run(first: usize, count: Option<usize>) -> RangeInclusive<usize> {
    first..=first.saturating_add(count.unwrap_or(1).saturating_sub(1))
}

#[cfg(test)]
mod tests {
    use crate::sheet::{Sheet, unrecorded};
    use std::io::{Cursor, Write};
    use std::path::Path;

    const CONTENT: &[u8] = br#"<office:document-content><office:body><office:spreadsheet><table:table table:name="Terms"><table:table-row><table:table-cell office:value-type="string"><text:p>term</text:p></table:table-cell></table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"#;

    /// Bytes that cannot be decoded as text. They start with the byte order mark of UTF-8, but the
    /// last byte is not valid UTF-8.
    const NO_TEXT: &[u8] = b"\xef\xbb\xbf<a/>\xff";

    fn workbook(parts: &[(&str, &[u8])]) -> Vec<u8> {
        let fixed: [(&str, &[u8]); 2] = [
            ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ];
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in fixed.iter().chain(parts) {
            zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(bytes).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    #[test]
    fn a_part_that_cannot_be_unpacked_as_text_is_refused_by_both_readers() {
        let cases = [
            ("content.xml", workbook(&[("content.xml", NO_TEXT)])),
            ("styles.xml", workbook(&[("content.xml", CONTENT), ("styles.xml", NO_TEXT)])),
        ];
        for (part, bytes) in cases {
            for recognise in [Sheet::recognise, unrecorded::recognise] {
                let result = recognise(Path::new("a.ods"), &bytes, &mut Vec::new());
                let message = result.unwrap_err().to_string();
                assert!(message.contains(part) && message.contains("not valid UTF-8"), "{message}");
            }
        }
    }

    #[test]
    fn a_workbook_needs_no_styles() {
        let bytes = workbook(&[("content.xml", CONTENT)]);
        let sheets = crate::sheet::read_workbook(Path::new("a.ods"), &bytes).unwrap();
        assert_eq!(sheets.visible[0].fault, None);
        assert_eq!(sheets.visible[0].rows[0].cell(0).text, "term");
    }
}
