//! What else in an XLSX workbook repeats the text of a cell, or relies on it.

use super::parts::{Relationship, Relationships, each_element};
use super::xlsx::Plan;
use crate::data_files::archive::Archive;
use crate::data_files::edit::Edit;
use crate::data_files::table::Table;
use crate::data_files::text::WholeText;
use crate::data_files::{Recogniser, Uses};
use crate::read::ReadError;
use crate::read::xml::{self, Element, Step};
use crate::sheet::cell_numbers;
use crate::text::on_one_line;
use quick_xml::escape::escape;
use rustc_hash::{FxHashMap, FxHashSet};

/// The old and the new text of each changed cell of a sheet, by its row and column, counted from 1.
pub type ChangedCells = FxHashMap<(usize, usize), (String, String)>;

/// A table repeats its headers in a part of its own, and Excel calls the workbook damaged if the
/// two differ.
pub fn rename_columns(part: &WholeText, changed: &ChangedCells) -> Result<Vec<Edit>, ReadError> {
    let (mut next, mut edits) = (None, Vec::new());
    each_element(part, |element| match (element.name(), &mut next) {
        (b"table", _) if !element.has("headerRowCount", &["0"]) => {
            next = element.attribute("ref").and_then(|area| cell_numbers(area.split(':').next()?))
        }
        (b"tableColumn", Some(cell)) => {
            if let Some(((_, new), range)) =
                changed.get(cell).zip(element.value_place(&part.text, "name"))
            {
                edits.push(Edit { range, text: escape(new).replace('\n', "_x000a_") });
            }
            cell.1 = cell.1.saturating_add(1);
        }
        _ => {}
    })?;
    Ok(edits)
}

/// Calls `visit` for each link of a sheet that leads out of the workbook.
fn each_link<'l>(
    sheet: &WholeText,
    links: &'l Relationships,
    mut visit: impl FnMut(&Element<'_>, &'l Relationship),
) -> Result<(), ReadError> {
    let links = FxHashMap::from_iter(links.all.iter().map(|link| (link.id.as_str(), link)));
    if links.values().all(|link| link.kind != "hyperlink") {
        return Ok(());
    }
    each_element(sheet, |element| {
        let id = element.attribute("id").filter(|_| element.name() == b"hyperlink");
        if let Some(link) = id.and_then(|id| links.get(id.as_str())) {
            visit(element, link);
        }
    })
}

/// A workbook keeps the fragment of an address apart from the rest.
fn address(link: &Relationship, element: &Element<'_>) -> String {
    let fragment = element.attribute("location").map(|location| format!("#{location}"));
    [link.target.as_str(), fragment.as_deref().unwrap_or_default()].concat()
}

/// Notes the deprecated terms in the links of the cells that do not change.
pub fn note_other_links(
    sheet: &WholeText,
    links: &Relationships,
    changed: &ChangedCells,
    table: &Table<'_>,
    uses: &mut Uses<'_>,
) -> Result<(), ReadError> {
    each_link(sheet, links, |element, link| {
        let cell = element.attribute("ref").and_then(|area| cell_numbers(area.split(':').next()?));
        if let Some((row, column)) = cell.filter(|cell| !changed.contains_key(cell)) {
            table.note_mentions(row, column.saturating_sub(1), &address(link, element), uses);
        }
    })
}

/// Lets the link of a changed cell follow its term. Returns the edits of the sheet, and those of
/// its relationships.
pub fn follow_links(
    sheet: &WholeText,
    links: &Relationships,
    changed: &ChangedCells,
    recogniser: &Recogniser<'_>,
) -> Result<[Vec<Edit>; 2], ReadError> {
    let (mut in_sheet, mut moved, mut staying) =
        (Vec::new(), FxHashMap::default(), FxHashSet::default());
    each_link(sheet, links, |element, link| {
        let cell = element.attribute("ref").and_then(|cell| changed.get(&cell_numbers(&cell)?));
        let Some((old, new)) = cell else { return staying.extend([&link.id]) };
        let edit = |attribute: &str, text: &str| {
            let range = element.value_place(&sheet.text, attribute)?;
            Some(Edit { range, text: escape(text).into_owned() })
        };
        let (address, has_fragment) =
            (address(link, element), element.attribute("location").is_some());
        let successor = recogniser.iri(&address).and_then(|mention| {
            let successor = recogniser.table.only_successor(mention.term()?)?;
            Some(recogniser.respell(&address, &mention, successor))
        });
        let shown = if element.has("display", &[old]) {
            Some(new)
        } else {
            successor.as_ref().filter(|_| element.has("display", &[&address]))
        };
        let Some(successor) = &successor else {
            return in_sheet.extend(shown.and_then(|text| edit("display", text)));
        };
        let (target, location) =
            successor.split_once('#').filter(|_| has_fragment).unwrap_or((successor, ""));
        in_sheet.extend(
            shown
                .and_then(|text| edit("display", text))
                .into_iter()
                .chain(edit("location", location)),
        );
        let text = escape(target).into_owned();
        moved.insert(&link.id, Edit { range: link.target_place.clone(), text });
    })?;
    moved.retain(|id, _| !staying.contains(id));
    Ok([in_sheet, moved.into_values().collect()])
}

/// Returns what would stop working if the old terms were gone, if anything would.
pub fn first_reliance(archive: &mut Archive<'_>, plan: &Plan) -> Result<Option<String>, ReadError> {
    if archive.paths.iter().any(|path| path.starts_with("_xmlsignatures/")) {
        return Ok(Some(
            "the workbook is signed, and a change would break its signature".to_owned(),
        ));
    }
    for entry in 0..archive.paths.len() {
        let path = archive.paths[entry].to_ascii_lowercase();
        if !path.ends_with(".xml")
            || !path.starts_with("xl/")
            || Some(entry) == plan.workbook.shared_strings
        {
            continue;
        }
        let (part, mut found, mut start) = (archive.text(entry)?, None, 0);
        // This is the address of the cell, or the defined name, that is being read.
        let mut holder = None;
        let mut look = |text: &str, what: &'static str, holder: Option<&String>| {
            let is_in_word = |c: char| c.is_alphanumeric() || "_:/#.-".contains(c);
            let mut words = text.split(|c| !is_in_word(c)).map(str::to_lowercase);
            if found.is_none() {
                let term = words.find_map(|word| plan.old_terms.get(&word));
                found = term.map(|term| (what, holder.cloned(), term));
            }
        };
        xml::walk_tags(&part.name, &part.text, |step, place| match step {
            Step::Open(element) => {
                start = place.end;
                match element.name() {
                    b"c" => holder = element.attribute("r"),
                    b"definedName" => holder = element.attribute("name"),
                    b"filter" | b"customFilter" => element
                        .attribute("val")
                        .iter()
                        .for_each(|text| look(text, "a filter", None)),
                    b"cacheField" => element
                        .attribute("name")
                        .iter()
                        .for_each(|text| look(text, "a pivot table", None)),
                    b"s" if path.contains("pivotcache") => element
                        .attribute("v")
                        .iter()
                        .for_each(|text| look(text, "a pivot table", None)),
                    _ => {}
                }
            }
            Step::Close(b"c") => holder = None,
            Step::Close(b"definedName") => {
                look(&part.text[start..place.start], "a defined name", holder.as_ref())
            }
            Step::Close(b"f" | b"formula" | b"calculatedColumnFormula" | b"totalsRowFormula") => {
                look(&part.text[start..place.start], "a formula", holder.as_ref())
            }
            Step::Close(b"formula1" | b"formula2") => {
                look(&part.text[start..place.start], "a rule for the values of cells", None)
            }
            _ => {}
        })?;
        if let Some((what, holder, term)) = found {
            let holder =
                holder.map(|name| format!(" ({})", on_one_line(&name))).unwrap_or_default();
            let sheet = plan.workbook.sheets.iter().find(|sheet| sheet.1 == entry);
            let place =
                sheet.map(|(name, _)| format!(" in the sheet {name:?}")).unwrap_or_default();
            return Ok(Some(format!(
                "{what}{holder}{place} relies on {term:?}, and would no longer find it"
            )));
        }
    }
    Ok(None)
}
