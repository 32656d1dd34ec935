//! Turns one row into the statements about its subject.

use super::headers::PropertyColumn;
use crate::rdf::well_known::{CONCEPT, DEPRECATED, IS_DEFINED_BY, TRUE, TYPE};
use crate::rdf::{Description, Dictionary, Id, Triple};
use crate::sheet::SheetContext;
use crate::sheet::grid::{Cell, Link, SheetRow};
use crate::sheet::kinds::ValueKind;
use crate::sheet::link_targets::LinkTargets;
use crate::sheet::literals::{self, is_blank_text};
use oxigraph::model::vocab::xsd;

/// The error values that spreadsheet formulas show. An apostrophe before one of these marks it as
/// plain text, and is removed on reading.
const ERRORS: [&str; 8] =
    ["#NAME?", "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#ERROR!"];

/// Removes the apostrophe that keeps a cell from being taken for a formula or an error.
pub fn unguard(text: &str) -> &str {
    let is_guarded = |rest: &&str| {
        let rest = rest.trim_start_matches('\'');
        rest.starts_with(['=', '+', '-', '@']) || ERRORS.contains(&rest)
    };
    text.strip_prefix('\'').filter(is_guarded).unwrap_or(text)
}

pub struct RowReader<'a> {
    pub dictionary: &'a mut Dictionary,
    pub context: &'a SheetContext<'a>,
    pub columns: &'a [PropertyColumn],
    pub targets: &'a LinkTargets<'a>,
    /// The number of stored values that were removed without a replacement.
    pub cleared: usize,
}

/// The columns that give one property of a subject, in one language or type.
struct ColumnGroup<'a> {
    property: Id,
    kind: ValueKind,
    columns: Vec<&'a PropertyColumn>,
}

impl<'a> RowReader<'a> {
    /// Returns all the statements that a subject has once its row is applied.
    pub fn describe(&mut self, row: &SheetRow, subject: Id) -> Result<Vec<Triple>, String> {
        let scope = self.context.scope;
        let stored = self.context.last.about(subject);
        let is_term = scope.covers(self.dictionary, subject);
        let is_merged = self.context.merge || !is_term;
        let is_concept = match self.states_concept(row) {
            Some(is_stated) => is_stated,
            None => is_merged && stored.has(TYPE, CONCEPT),
        };
        let mut statements = Vec::new();
        let mut untouched: Vec<Triple> = stored.iter().collect();
        for group in self.groups(stored, |column| column.properties[usize::from(is_concept)]) {
            let is_replaced = |triple: &mut Triple| {
                triple.predicate == group.property && self.has_kind(triple.object, &group.kind)
            };
            let old: Vec<Id> =
                untouched.extract_if(.., is_replaced).map(|triple| triple.object).collect();
            let new = self.values(row, &group, &old)?;
            self.cleared += old.len().saturating_sub(new.len());
            statements.extend(new.iter().map(|&value| Triple::new(subject, group.property, value)));
        }
        let link_to_list = Triple::new(subject, IS_DEFINED_BY, scope.list);
        for triple in untouched {
            let fits_a_cell = !self.dictionary.is_blank(triple.object)
                && !is_blank_text(self.dictionary, triple.object);
            if fits_a_cell && !is_merged && triple != link_to_list {
                self.cleared += 1;
            } else {
                statements.push(triple);
            }
        }
        let is_new_term = is_term && !self.targets.inventory.is_term(subject);
        if is_new_term && statements.iter().all(|triple| triple.predicate != IS_DEFINED_BY) {
            statements.push(link_to_list);
        }
        Ok(statements)
    }

    fn has_kind(&self, value: Id, kind: &ValueKind) -> bool {
        ValueKind::of(self.dictionary, value).as_ref() == Some(kind)
    }

    /// Returns whether the row gives the type `skos:Concept`, or `None` if the sheet has no column
    /// of types. Only the text of a cell counts here, and not its hyperlink.
    fn states_concept(&mut self, row: &SheetRow) -> Option<bool> {
        let mut is_stated = None;
        for column in self.columns {
            if column.properties[0] == TYPE && column.kind == ValueKind::Iri {
                let text = unguard(&row.cell(column.position).text);
                let is_concept = self.targets.resolve(self.dictionary, TYPE, text) == Ok(CONCEPT);
                is_stated = Some(is_concept || is_stated == Some(true));
            }
        }
        is_stated
    }

    /// Groups the columns by the property and the kind of value that they give to one subject.
    fn groups(
        &self,
        stored: Description<'_>,
        property_of: impl Fn(&PropertyColumn) -> Id,
    ) -> Vec<ColumnGroup<'a>> {
        let string = ValueKind::string();
        let mut groups: Vec<ColumnGroup<'a>> = Vec::new();
        for column in self.columns {
            let property = property_of(column);
            let is_stored = |kind| stored.objects(property).any(|value| self.has_kind(value, kind));
            let gives_strings = |other: &PropertyColumn| {
                other.properties.contains(&property) && other.kind == string
            };
            // A column that states no language or type is read as plain strings if the subject's
            // values for this property in the last release are plain strings. This does not apply
            // if another column gives plain strings for the property.
            let stands_for_strings = !column.is_explicit
                && column.kind != ValueKind::Iri
                && is_stored(&string)
                && !is_stored(&column.kind)
                && !self.columns.iter().any(gives_strings);
            let kind = if stands_for_strings { &string } else { &column.kind };
            match groups.iter_mut().find(|group| group.property == property && group.kind == *kind)
            {
                Some(group) => group.columns.push(column),
                None => {
                    groups.push(ColumnGroup { property, kind: kind.clone(), columns: vec![column] })
                }
            }
        }
        groups
    }

    /// Reads the values in a row's cells for one property. `old` has the property's values in the
    /// last release. If a cell has the same text as one of them, apart from surrounding white space
    /// and line endings, that old value is kept unchanged.
    fn values(
        &mut self,
        row: &SheetRow,
        group: &ColumnGroup<'_>,
        old: &[Id],
    ) -> Result<Vec<Id>, String> {
        let mut values = old.to_vec();
        values.retain(|&value| is_blank_text(self.dictionary, value));
        for column in &group.columns {
            let cell = row.cell(column.position);
            if cell.text.is_empty() {
                continue;
            }
            let text = unguard(&cell.text);
            let is_boolean = group.kind.has_type(xsd::BOOLEAN);
            let is_deprecation =
                group.property == DEPRECATED && (is_boolean || !column.is_explicit);
            let truth = if is_boolean || is_deprecation { literals::boolean(text) } else { None };
            let reads_the_same = |value: &Id| {
                let stored = Cell::new(self.dictionary.text(*value)).text;
                stored == text || truth.is_some() && literals::boolean(&stored) == truth
            };
            let same: Vec<Id> = old.iter().copied().filter(reads_the_same).collect();
            if !same.is_empty() {
                values.extend(same);
            } else if is_deprecation {
                // In a column for `owl:deprecated`, only "yes" gives a statement. "No" gives
                // nothing, and not `owl:deprecated false`.
                if truth.ok_or_else(|| format!("{text:?} is neither yes nor no"))? {
                    values.push(TRUE);
                }
            } else if group.kind == ValueKind::Iri {
                values.push(self.link(group.property, text, cell)?);
            } else {
                let text = truth.map_or_else(|| text.to_owned(), |truth| truth.to_string());
                values.push(literals::intern(self.dictionary, &group.kind, &text));
            }
        }
        values.sort_unstable();
        values.dedup();
        Ok(values)
    }

    /// Reads a cell as an IRI. If the cell has a hyperlink, the result is the hyperlink's target,
    /// unless the cell's text is itself a term's name, a CURIE or an IRI.
    fn link(&mut self, property: Id, text: &str, cell: &Cell) -> Result<Id, String> {
        let named = self.targets.resolve(self.dictionary, property, text);
        let is_meant = |&id: &Id| text.contains(':') || self.targets.is_own(id);
        match cell.link.as_deref() {
            Some(Link::Target(target)) if !named.as_ref().is_ok_and(is_meant) => {
                self.targets.resolve(self.dictionary, property, target)
            }
            _ => named,
        }
    }
}
