//! The comments on an XLSX sheet's cells. They are text for people, and are never changed.

use super::rich_text::TextRuns;
use crate::data_files::Uses;
use crate::data_files::table::TableReading;
use crate::read::ReadError;
use crate::read::archive::Archive;
use crate::read::xlsx::{CellAddress, Relationships};
use crate::read::xml::{self, XmlEvent};

/// Records in `uses` the deprecated terms that a sheet's comments mention. `sheet` is the sheet's
/// XLSX relationships, which name the files that hold its comments.
pub fn note_mentions(
    archive: &mut Archive<'_>,
    sheet: &Relationships,
    table: &TableReading<'_>,
    uses: &mut Uses<'_>,
) -> Result<(), ReadError> {
    for entry in sheet.entries_of_kind("comments") {
        let part = archive.text(entry)?;
        let mut cell = CellAddress::default();
        let mut text = TextRuns::default();
        xml::walk_tags(&archive.name_of(entry), &part, |event, place| match &event {
            XmlEvent::Open(element) if element.name() == b"comment" => {
                let area = element.attribute("ref").and_then(|area| CellAddress::corners(&area));
                cell = area.unwrap_or_default()[0];
                text = TextRuns::default();
            }
            XmlEvent::Close(b"comment") => table.note_mentions(
                cell.row,
                cell.column.saturating_sub(1),
                &text.text(&part),
                uses,
            ),
            _ => text.take(&event, &place),
        })?;
    }
    Ok(())
}
