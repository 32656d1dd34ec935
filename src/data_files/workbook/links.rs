//! The hyperlinks of an XLSX sheet's cells. When a term in a cell is replaced, the cell's link is
//! updated too.

use super::cells::{ChangedCell, ChangedCells};
use crate::data_files::edit::Edit;
use crate::data_files::table::TableReading;
use crate::data_files::text::WholeText;
use crate::data_files::{Recogniser, Uses};
use crate::read::ReadError;
use crate::read::xlsx::{CellAddress, Relationship, Relationships};
use crate::read::xml::{Element, each_element};
use quick_xml::escape::escape;
use rustc_hash::{FxHashMap, FxHashSet};

/// Calls `visit` for each hyperlink of a sheet that leads out of the workbook. It is given the
/// `<hyperlink>` element, and the XLSX relationship that holds the link's address.
fn each_link<'l>(
    sheet: &WholeText,
    links: &'l Relationships,
    mut visit: impl FnMut(&Element<'_>, &'l Relationship),
) -> Result<(), ReadError> {
    let links = FxHashMap::from_iter(links.all.iter().map(|link| (link.id.as_str(), link)));
    if links.values().all(|link| link.kind != "hyperlink") {
        return Ok(());
    }
    each_element(&sheet.name, &sheet.text, |element| {
        if element.name() == b"hyperlink"
            && let Some(id) = element.attribute("id")
            && let Some(link) = links.get(id.as_str())
        {
            visit(element, link);
        }
    })
}

/// Returns the whole address of a link. A workbook stores the fragment, which is the part after
/// `#`, apart from the rest.
fn address(link: &Relationship, element: &Element<'_>) -> String {
    let fragment = element.attribute("location").map(|location| format!("#{location}"));
    [link.target.as_str(), fragment.as_deref().unwrap_or_default()].concat()
}

/// Records in `uses` the deprecated terms in the hyperlinks of the cells that do not change.
pub fn note_other_links(
    sheet: &WholeText,
    links: &Relationships,
    changed: &ChangedCells,
    table: &TableReading<'_>,
    uses: &mut Uses<'_>,
) -> Result<(), ReadError> {
    each_link(sheet, links, |element, link| {
        let cell = element.attribute("ref").and_then(|area| Some(CellAddress::corners(&area)?[0]));
        if let Some(CellAddress { row, column }) = cell.filter(|cell| !changed.contains_key(cell)) {
            table.note_mentions(row, column.saturating_sub(1), &address(link, element), uses);
        }
    })
}

/// The edits that update the hyperlinks of changed cells. XLSX keeps a link's address in a separate
/// file, the sheet's relationships. The link's fragment and the text that it displays are in the
/// sheet's own XML.
pub struct LinkEdits {
    pub in_sheet: Vec<Edit>,
    pub in_relationships: Vec<Edit>,
}

/// Updates the hyperlinks of the changed cells, so that a link to a deprecated term leads to its
/// successor. XLSX lets several links share one stored address. Such an address is left as it is if
/// an unchanged cell uses it too.
pub fn follow_links(
    sheet: &WholeText,
    links: &Relationships,
    changed: &ChangedCells,
    recogniser: &Recogniser<'_>,
) -> Result<LinkEdits, ReadError> {
    let mut in_sheet = Vec::new();
    let mut moved = FxHashMap::default();
    let mut staying = FxHashSet::default();
    each_link(sheet, links, |element, link| {
        let cell =
            element.attribute("ref").and_then(|cell| changed.get(&CellAddress::parse(&cell)?));
        let Some(ChangedCell { old, new }) = cell else {
            staying.insert(&link.id);
            return;
        };
        let edit = |attribute: &str, text: &str| {
            let range = element.value_place(&sheet.text, attribute)?;
            Some(Edit { range, text: escape(text).into_owned() })
        };
        let address = address(link, element);
        let has_fragment = element.attribute("location").is_some();
        let successor = recogniser.iri(&address).and_then(|mention| {
            let successor = recogniser.table.only_successor(mention.term()?)?;
            Some(recogniser.respell(&address, &mention, successor))
        });
        let shown = if element.has("display", &[old]) {
            Some(new)
        } else if element.has("display", &[&address]) {
            successor.as_ref()
        } else {
            None
        };
        in_sheet.extend(shown.and_then(|text| edit("display", text)));
        let Some(successor) = &successor else { return };
        let (target, location) = match successor.split_once('#') {
            Some(parts) if has_fragment => parts,
            _ => (successor.as_str(), ""),
        };
        in_sheet.extend(edit("location", location));
        let text = escape(target).into_owned();
        moved.insert(&link.id, Edit { range: link.target_place.clone(), text });
    })?;
    moved.retain(|id, _| !staying.contains(id));
    Ok(LinkEdits { in_sheet, in_relationships: moved.into_values().collect() })
}
