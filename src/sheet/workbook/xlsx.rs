//! Finds how the sheets of an XLSX workbook look.

use super::appearance::{Appearance, Feature};
use crate::read::archive::Archive;
use crate::read::xlsx::{CellAddress, Package};
use crate::read::xml::{self, Element, XmlEvent};
use crate::sheet::grid::{Area, Link, Style};
use calamine::{DataRef, Dimensions, Xlsx};
use std::io::Cursor;

const YES: [&str; 2] = ["1", "true"];

/// Reads the formatting of the XLSX sheet with the name `sheet`. Returns `None` if an XML file in
/// the workbook's archive is missing or is not well-formed.
pub fn appearance(
    reader: &mut Xlsx<Cursor<&[u8]>>,
    archive: &mut Archive<'_>,
    sheet: &str,
) -> Option<Appearance> {
    let package = Package::of(archive).ok()?;
    let entry = package.sheets.iter().find(|part| part.name == sheet)?.entry?;
    let shared_strings = match package.shared_strings {
        Some(entry) => shared_string_styles(&archive.text(entry).ok()?)?,
        None => Vec::new(),
    };
    let mut scan = SheetScan {
        shared_strings,
        awaits_calculation: package.awaits_calculation,
        ..SheetScan::default()
    };
    xml::walk(&archive.text(entry).ok()?, |event| scan.take(event))?;
    let mut appearance = scan.appearance;
    add_cell_styles(reader, sheet, &mut appearance)?;
    appearance.merged = reader.merge_cells_by_sheet_name(sheet).ok()?.iter().map(area).collect();
    for link in reader.hyperlinks_by_sheet_name(sheet).ok()? {
        let fragment = link.location.map(|location| format!("#{location}")).unwrap_or_default();
        if let Some(target) = link.target.and_then(|target| Link::to(&(target + &fragment))) {
            appearance.add(&area(&link.range), Feature::Link(target));
        }
    }
    Some(appearance)
}

pub fn area(Dimensions { start, end }: &Dimensions) -> Area {
    Area { rows: start.0 as usize..=end.0 as usize, columns: start.1 as usize..=end.1 as usize }
}

fn add_cell_styles(
    reader: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &str,
    appearance: &mut Appearance,
) -> Option<()> {
    let mut cells = reader.worksheet_cells_reader(sheet).ok()?;
    while let Some((cell, style_id)) = cells.next_cell_with_style_id().ok()? {
        let Some(style) =
            cells.styles().get(style_id).filter(|_| *cell.get_value() != DataRef::Empty)
        else {
            continue;
        };
        let (row, column) = cell.get_position();
        let area = Area::of_cell(row as usize, column as usize);
        let is_struck = style.font.as_ref().is_some_and(|font| font.strikethrough);
        let is_indented = style.alignment.as_ref().and_then(|alignment| alignment.indent) > Some(0);
        appearance.add(&area, Feature::Style(Style { is_struck, is_indented, ..Style::PLAIN }));
        if let Some(format) = &style.number_format {
            appearance.add(&area, Feature::NumberFormat(format.format_code.clone()));
        }
    }
    Some(())
}

/// Returns the style that an XLSX formatting element, such as `<strike/>`, gives to a piece of a
/// cell's text.
fn run_style(element: &Element<'_>) -> Style {
    Style {
        is_struck: element.name() == b"strike" && !element.has("val", &["0", "false"]),
        is_raised: element.name() == b"vertAlign"
            && element.has("val", &["superscript", "subscript"]),
        ..Style::PLAIN
    }
}

fn shared_string_styles(part: &str) -> Option<Vec<Style>> {
    let mut styles: Vec<Style> = Vec::new();
    xml::walk(part, |event| match (event, styles.last_mut()) {
        (XmlEvent::Open(element), _) if element.name() == b"si" => styles.push(Style::PLAIN),
        (XmlEvent::Open(element), Some(style)) => *style = style.and(run_style(&element)),
        _ => {}
    })?;
    Some(styles)
}

/// The state of a walk through a sheet's XML.
#[derive(Default)]
struct SheetScan {
    appearance: Appearance,
    shared_strings: Vec<Style>,
    awaits_calculation: bool,
    address: CellAddress,
    cell: Option<CellScan>,
}

#[derive(Default)]
struct CellScan {
    kind: Option<String>,
    has_formula: bool,
    has_inline_text: bool,
    value: Option<String>,
    is_in_value: bool,
    style: Style,
}

impl SheetScan {
    fn take(&mut self, event: XmlEvent<'_>) {
        match (event, &mut self.cell) {
            (XmlEvent::Open(element), None) => self.open(&element),
            (XmlEvent::Open(element), Some(cell)) => match element.name() {
                b"f" => cell.has_formula = true,
                b"is" => cell.has_inline_text = true,
                b"v" => {
                    cell.value = Some(String::new());
                    cell.is_in_value = true;
                }
                _ => cell.style = cell.style.and(run_style(&element)),
            },
            (
                XmlEvent::Text(text),
                Some(CellScan { value: Some(value), is_in_value: true, .. }),
            ) => value.push_str(text.trim()),
            (XmlEvent::Close(b"v"), Some(cell)) => cell.is_in_value = false,
            (XmlEvent::Close(b"c"), Some(_)) => self.close_cell(),
            _ => {}
        }
    }

    fn open(&mut self, element: &Element<'_>) {
        let is_hidden = |size| element.has("hidden", &YES) || element.has(size, &["0"]);
        match element.name() {
            b"col" if is_hidden("width") => {
                let [first, last] =
                    ["min", "max"].map(|end| element.number(end).unwrap_or(1).saturating_sub(1));
                self.appearance.hidden_columns.push(first..=last);
            }
            b"row" => {
                self.address.enter_row(element);
                let index = self.address.row.saturating_sub(1);
                if is_hidden("ht") {
                    self.appearance.hidden_rows.push(index..=index);
                }
            }
            b"c" => {
                self.address.enter_cell(element);
                self.cell = Some(CellScan { kind: element.attribute("t"), ..CellScan::default() });
            }
            _ => {}
        }
    }

    fn close_cell(&mut self) {
        let Some(cell) = self.cell.take() else { return };
        let CellAddress { row, column } = self.address;
        let area = Area::of_cell(row.saturating_sub(1), column.saturating_sub(1));
        let value = cell.value.as_deref();
        let kind = cell.kind.as_deref();
        if cell.has_formula || cell.has_inline_text || value.is_some_and(|value| !value.is_empty())
        {
            self.appearance.cover(&area);
        }
        let shared = value
            .filter(|_| kind == Some("s"))
            .and_then(|index| self.shared_strings.get(index.parse::<usize>().ok()?));
        self.appearance
            .add(&area, Feature::Style(cell.style.and(shared.copied().unwrap_or_default())));
        // Some programs write XLSX files without evaluating formulas, and save an empty result or 0
        // for each formula. Since 0 can also be a real result, it counts as missing only if the
        // workbook is marked as needing recalculation.
        let lacks_result = match value {
            None => !cell.has_inline_text,
            Some("") => kind != Some("str") || self.awaits_calculation,
            Some(value) => value == "0" && self.awaits_calculation,
        };
        if cell.has_formula && lacks_result {
            self.appearance.add(&area, Feature::NotCalculated);
        }
    }
}
