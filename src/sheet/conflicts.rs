//! Refuses cells that are each readable, but that conflict with a published value or with another
//! row.

use super::cell_text::CellText;
use super::damage;
use super::properties::DEFINITIONS;
use super::rows::RowEditor;
use super::values::PlacedCell;
use crate::rdf::Id;
use crate::rdf::well_known::{DEPRECATED, LABEL, PREF_LABEL};
use std::collections::BTreeSet;

impl<'a> RowEditor<'a> {
    /// Refuses a new value that looks like a spreadsheet program's rewriting of the stored value
    /// that it replaces, such as `7` in place of `007`. `read` pairs each cell with its values,
    /// `old` has the property's stored values, and `values` has all its new ones.
    pub fn refuse_conversions(
        &mut self,
        read: &[(PlacedCell<'a>, Vec<Id>)],
        old: &[Id],
        values: &[Id],
    ) {
        let dictionary = &*self.values.dictionary;
        let namespace = &self.context.scope.settings.namespace;
        let text = |id: Id| namespace.name_of(dictionary.text(id)).unwrap_or(dictionary.text(id));
        let lost: Vec<&str> =
            old.iter().filter(|id| values.binary_search(id).is_err()).map(|&id| text(id)).collect();
        let doubtful = read
            .iter()
            .filter(|(placed, _)| !lost.is_empty() && !CellText::of(placed.cell).is_surely_text);
        let mut refusals = Vec::new();
        for (placed, values) in doubtful {
            for new in values
                .iter()
                .filter(|&&id| !old.contains(&id) && !self.values.links.targets.is_own(id))
                .map(|&id| text(id))
            {
                let Some(stored) = lost
                    .iter()
                    .find(|&&stored| stored != new && damage::is_conversion(stored, new))
                else {
                    continue;
                };
                refusals.push((*placed, format!("{new:?} looks like the published {stored:?} as a spreadsheet program rewrites it; restore it, and edit an XLSX export, whose cells are text. If the change is meant, format the cell as text, or in a CSV file write =\"{new}\"")));
            }
        }
        for (placed, cause) in refusals {
            self.refuse(placed, &cause);
        }
    }

    /// Refuses rows that have the same term name but differ in the label, the definition or the
    /// deprecation. Such rows are probably two terms that were given one name by mistake. For any
    /// other `property`, the rows' values are simply combined.
    pub fn refuse_contradictions(&mut self, property: Id, read: &[(PlacedCell<'a>, Vec<Id>)]) {
        if !matches!(property, LABEL | PREF_LABEL | DEPRECATED) && !DEFINITIONS.contains(&property)
        {
            return;
        }
        let filled: Vec<_> = read
            .iter()
            .filter(|(placed, _)| !placed.is_empty() && placed.column.constant.is_none())
            .collect();
        let mut by_row = filled.chunk_by(|a, b| a.0.row.place() == b.0.row.place()).map(|cells| {
            let (first_cell, _) = cells[0];
            let values: BTreeSet<&Id> = cells.iter().flat_map(|(_, values)| values).collect();
            (*first_cell, values)
        });
        let Some((first, expected)) = by_row.next() else { return };
        for (placed, _) in by_row.filter(|(_, values)| *values != expected) {
            let name = placed.row.name();
            let header = &placed.column.header;
            let cause = format!(
                "{name:?} is also the name in {}, which has another value under {header:?}; make them agree, or give each term its own name",
                first.row.place()
            );
            self.problems.push((placed.row.place(), cause));
        }
    }
}
