//! Reads the cell that names a row's subject. A published name can never be changed, so a name that
//! a spreadsheet program seems to have altered is refused.

use super::cell_text::{CellText, refuse_if_converted};
use super::grid::Cell;
use super::layout::SheetLayout;
use super::names::{self, NameFault, Names};
use super::{damage, header_row, tables};
use crate::model::Inventory;
use crate::rdf::{Dictionary, Id};
use rustc_hash::{FxHashMap, FxHashSet};

const TOTALS: &str = "total totals sum count subtotal summe gesamt anzahl somme totaux suma";

pub struct SubjectReader<'a> {
    names: Names<'a>,
    inventory: &'a Inventory,
    /// The published names that look like numbers and that have no row in the sheet, such as `007`.
    /// The key is the number's value as the bits of an `f64`, so that a new name `7` finds `007`.
    missing_numbers: FxHashMap<u64, String>,
}

impl<'a> SubjectReader<'a> {
    pub fn new(
        dictionary: &Dictionary,
        names: Names<'a>,
        inventory: &'a Inventory,
        layouts: &[SheetLayout<'_>],
    ) -> Self {
        let mut in_sheet = FxHashSet::default();
        for layout in layouts {
            in_sheet.extend(layout.rows.iter().map(|row| row.cell(layout.names).text.as_str()));
        }
        let published = inventory
            .terms
            .iter()
            .filter_map(|&term| names.settings.namespace.name_of(dictionary.text(term)));
        let missing = published.filter(|name| !in_sheet.contains(name));
        let missing_numbers = missing
            .filter_map(|name| Some((damage::number(name)?.to_bits(), name.to_owned())))
            .collect();
        Self { names, inventory, missing_numbers }
    }

    /// Returns the subject that the row at `index` names. A new name is refused if its row looks
    /// like something other than a term, such as a row of totals or a second header row.
    pub fn read_row(
        &self,
        dictionary: &mut Dictionary,
        layout: &SheetLayout<'_>,
        index: usize,
    ) -> Result<Id, String> {
        let row = &layout.rows[index];
        let name = row.cell(layout.names);
        let subject = self.read(dictionary, name);
        if subject.as_ref().is_ok_and(|&subject| self.inventory.is_term(subject)) {
            return subject;
        }
        // A row of totals has a word such as `Total` or `Count` in place of a term's name, and
        // otherwise only numbers. This test is skipped for a list that borrows, because its rows
        // often hold only a name, and `count` may well be the name of a term.
        let is_total = !self.names.settings.kind.borrows()
            && TOTALS.split(' ').any(|word| word.eq_ignore_ascii_case(&name.text))
            && row.texts().filter(|text| text.contains(char::is_alphabetic)).count() == 1;
        let starts_block = index == 0 || layout.rows[index - 1].texts().next().is_none();
        let likeness = if is_total {
            "a row of totals"
        } else if starts_block && header_row::is_second_header(row, &name.text) {
            "a second header, and a sheet can have only one"
        } else if index == 0
            && subject.is_err()
            && row.texts().all(|text| text.contains(' '))
            && tables::is_sentence(&name.text)
        {
            "help on how to fill in the columns"
        } else if name.text.ends_with(':') && subject.is_err() {
            "a remark below the table"
        } else {
            return subject;
        };
        Err(format!(
            "the row of {:?} looks like {likeness}; delete it, or if it is a term, write its full IRI",
            name.text
        ))
    }

    pub fn read(&self, dictionary: &mut Dictionary, cell: &Cell) -> Result<Id, String> {
        let CellText { text, is_surely_text } = CellText::of(cell);
        // A label in brackets is dropped only after a CURIE or an IRI, as in `ex:wing (Wing)`. A
        // text such as `Wing (left)` is more likely a label in the wrong column, so it is kept
        // whole and refused.
        let text =
            Some(names::without_label(&text)).filter(|name| name.contains(':')).unwrap_or(&text);
        refuse_if_converted(cell)?;
        let iri = self.names.read(text).map_err(|fault| match fault {
            NameFault::NotOne if text.contains("://") => format!("{text:?} is not one name or IRI; an IRI has no spaces"),
            NameFault::NotOne => format!("{text:?} is not one name, because a name becomes part of an IRI and has no spaces, commas or bars; write {}, and keep the words for the label", names::suggestion(text)),
            NameFault::Other(cause) => cause,
        })?;
        let subject = dictionary.intern_iri(&iri);
        if self.inventory.is_term(subject) {
            return Ok(subject);
        }
        let lost_zeros =
            damage::number(text).and_then(|number| self.missing_numbers.get(&number.to_bits()));
        match lost_zeros.filter(|known| known.len() > text.len() && !is_surely_text) {
            Some(known) => Err(format!(
                "{text:?} looks like the term {known:?} turned into a number; format the column as text, and restore the name"
            )),
            None if damage::is_mangled(text) => Err(format!(
                "{text:?} looks like a name turned into a number or a date; restore it, or if it is meant, write the term's full IRI"
            )),
            None if names::is_no_name(text) || names::is_joined(text) => Err(format!(
                "{text:?} does not look like one name; if it is meant, write the term's full IRI between < and >"
            )),
            None => Ok(subject),
        }
    }
}
