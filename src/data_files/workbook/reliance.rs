//! Finds the formulas, filters and other parts of an XLSX workbook that rely on the text of a cell,
//! and would stop working if a term in that text were replaced.

use super::rich_text;
use crate::read::ReadError;
use crate::read::archive::Archive;
use crate::read::xlsx::Package;
use crate::read::xml::{self, Element, XmlEvent};
use crate::text::{collapse_whitespace, on_one_line};
use rustc_hash::FxHashMap;

/// The texts that rewriting removes from a workbook: each replaced term, and the whole text of each
/// cell that has such a term.
#[derive(Default)]
pub struct VanishingTexts(FxHashMap<String, String>);

/// A formula, a filter or another part of a workbook that refers to one of the [`VanishingTexts`].
struct Reliance {
    what: &'static str,
    /// Where the formula is: the address of its cell, or the name under which the workbook defines
    /// it.
    holder: Option<String>,
    text: String,
}

/// The kind of XML file in the workbook that is being searched.
#[derive(Clone, Copy, PartialEq, Eq)]
enum WorkbookPart {
    /// A pivot table's copy of the cells that it summarises.
    PivotCache,
    Other,
}

impl VanishingTexts {
    pub fn add(&mut self, text: &str) {
        self.0.entry(key(text)).or_insert_with(|| text.to_owned());
    }

    /// Describes the first thing that rewriting the workbook would break. Returns `None` if nothing
    /// would break.
    pub fn first_reliance(
        &self,
        archive: &mut Archive<'_>,
        package: &Package,
    ) -> Result<Option<String>, ReadError> {
        if archive.paths.iter().any(|path| path.starts_with("_xmlsignatures/")) {
            let cause = "the workbook is signed, and a change would break its signature";
            return Ok(Some(cause.to_owned()));
        }
        for entry in 0..archive.paths.len() {
            let path = archive.paths[entry].to_ascii_lowercase();
            let is_part = path.starts_with("xl/") && path.ends_with(".xml");
            if !is_part || Some(entry) == package.shared_strings {
                continue;
            }
            let Some(Reliance { what, holder, text }) = self.first_in_part(archive, entry)? else {
                continue;
            };
            let holder = holder.map(|name| format!(" ({})", on_one_line(&name)));
            let sheet = package.sheets.iter().find(|sheet| sheet.entry == Some(entry));
            let place = sheet.map(|sheet| format!(" in the sheet {:?}", sheet.name));
            return Ok(Some(format!(
                "{what}{}{} relies on {text:?}, and would no longer find it",
                holder.unwrap_or_default(),
                place.unwrap_or_default()
            )));
        }
        Ok(None)
    }

    fn first_in_part(
        &self,
        archive: &mut Archive<'_>,
        entry: usize,
    ) -> Result<Option<Reliance>, ReadError> {
        let xml = archive.text(entry)?;
        let is_pivot_cache = archive.paths[entry].to_ascii_lowercase().contains("pivotcache");
        let part = if is_pivot_cache { WorkbookPart::PivotCache } else { WorkbookPart::Other };
        let mut found = None;
        let mut look = |written: &str, what: &'static str, holder: Option<&String>| {
            if found.is_none()
                && let Some(text) = self.named_in(&rich_text::unescape(written))
            {
                found = Some(Reliance { what, holder: holder.cloned(), text: text.clone() });
            }
        };
        let mut holder = None;
        let mut content_start = 0;
        xml::walk_tags(&archive.name_of(entry), &xml, |event, place| match event {
            XmlEvent::Open(element) => {
                content_start = place.end;
                match element.name() {
                    b"c" => holder = element.attribute("r"),
                    b"definedName" => holder = element.attribute("name"),
                    _ => {}
                }
                if let Some((attribute, what)) = repeating_attribute(&element, part)
                    && let Some(value) = element.value_place(&xml, attribute)
                {
                    look(&xml[value], what, None);
                }
            }
            XmlEvent::Close(b"c") => holder = None,
            XmlEvent::Close(name) => {
                if let Some(what) = kind_of_formula(name) {
                    look(&xml[content_start..place.start], what, holder.as_ref());
                }
            }
            XmlEvent::Text(_) => {}
        })?;
        Ok(found)
    }

    /// Returns a text that migration removes from the workbook, if `text` refers to one. `text` is
    /// a formula or an attribute's value. The match may be the whole of `text`, a word in it, a
    /// quoted string, or a column's name as in `Finds[day]`.
    fn named_in(&self, text: &str) -> Option<&String> {
        let is_in_word = |c: char| c.is_alphanumeric() || "_:/#.-".contains(c);
        let words = text.split(|c| !is_in_word(c));
        let strings = text.split('"').skip(1).step_by(2);
        // A data validation rule lists its choices in one string, with commas between them.
        let choices = strings.clone().flat_map(|string| string.split(','));
        let columns = column_names(text);
        let candidates = columns.iter().map(String::as_str).chain([text]).chain(strings);
        candidates.chain(choices).chain(words).find_map(|candidate| self.0.get(&key(candidate)))
    }
}

/// Returns the form in which texts are compared. Spreadsheet programs ignore case, and write line
/// breaks in several ways, so this form has lower case and single spaces.
fn key(text: &str) -> String {
    collapse_whitespace(text).to_lowercase()
}

/// Some XML elements, such as filters, keep a copy of a cell's text in an attribute. For such an
/// element, returns the attribute's name and a description of the element for messages, such as "a
/// filter".
fn repeating_attribute(
    element: &Element<'_>,
    part: WorkbookPart,
) -> Option<(&'static str, &'static str)> {
    match element.name() {
        b"filter" | b"customFilter" => Some(("val", "a filter")),
        b"cacheField" => Some(("name", "a pivot table")),
        b"s" if part == WorkbookPart::PivotCache => Some(("v", "a pivot table")),
        b"slicerCacheDefinition" => Some(("sourceName", "a slicer")),
        _ => None,
    }
}

/// If XML elements of this name hold formulas, returns a description of the element for messages,
/// such as "a defined name".
fn kind_of_formula(element: &[u8]) -> Option<&'static str> {
    match element {
        b"definedName" => Some("a defined name"),
        b"f" | b"formula" | b"calculatedColumnFormula" | b"totalsRowFormula" => Some("a formula"),
        b"formula1" | b"formula2" => Some("a rule for the values of cells"),
        _ => None,
    }
}

/// Returns the names of columns in a formula's structured references, such as `Finds[day]`,
/// `[@day]` and `Finds[[#Totals],[day]]`. An apostrophe in a name escapes the character after it.
fn column_names(formula: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut name: Option<String> = None;
    let mut characters = formula.chars();
    while let Some(character) = characters.next() {
        match (character, &mut name) {
            ('[', _) => name = Some(String::new()),
            (']', _) => names.extend(name.take()),
            ('\'', Some(name)) => name.extend(characters.next()),
            ('@', Some(name)) if name.is_empty() => {}
            (_, Some(name)) => name.push(character),
            (_, None) => {}
        }
    }
    names
}
