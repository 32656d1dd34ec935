//! Makes sense of a form that is saved a second time from the same page.
//!
//! After Back, a browser shows the form as it was first sent, and its boxes still stand for the values from
//! before that. So a box that is put back as it was would not count as an edit, and a corrected value would be
//! added beside the wrong one.

use super::TermEditor;
use super::typed::TypedRow;
use super::values::{TermValue, digest_of_box};
use crate::error::Result;

impl TermEditor<'_> {
    /// Makes each of the `rows` stand for the value that the same box has saved among the `earlier` rows. `values`
    /// are those that the term has now. Returns a remark on each saved text that the term no longer has.
    pub(super) fn continue_from(
        &mut self,
        earlier: &[TypedRow],
        values: &[TermValue],
        rows: &mut [TypedRow],
    ) -> Result<Vec<String>> {
        let mut earlier = Vec::from_iter(earlier);
        let mut remarks = Vec::new();
        for row in rows {
            let is_same_box =
                |other: &&TypedRow| other.property == row.property && other.id == row.id;
            let Some(position) = earlier.iter().position(is_same_box) else { continue };
            let saved = earlier.remove(position);
            let is_original = |value: &TermValue| value.id(self.dictionary()) == row.value_id();
            if saved.is_untouched() || values.iter().any(is_original) {
                continue;
            }
            let text = saved.text.trim();
            if text.is_empty() {
                row.id.clear();
                continue;
            }
            let shown = digest_of_box(&saved.text, &saved.language);
            match self.value_typed_in(saved, values)? {
                Some(value) => row.id = format!("{}.{shown}", value.id(self.dictionary())),
                None if row.text == saved.text && row.language == saved.language => {
                    remarks.push(format!("This page has saved “{text}” before. That has since been changed or taken out, so it is not saved again."));
                    row.id.clear();
                    row.text.clear();
                }
                None => {}
            }
        }
        Ok(remarks)
    }

    /// Returns the one among a term's `values` that a box's text gives.
    fn value_typed_in(
        &mut self,
        row: &TypedRow,
        values: &[TermValue],
    ) -> Result<Option<TermValue>> {
        let Some(iri) = self.iri_in(&format!("<{}>", row.property)) else { return Ok(None) };
        let property = self.intern(&iri);
        for &value in values.iter().filter(|value| value.statement.predicate == property) {
            let typed = if self.dictionary().is_iri(value.shown()) {
                self.resolve(row.text.trim(), property, None)?
            } else {
                self.read_value(property, Some(value), row)?
            };
            if typed.is_ok_and(|typed| typed == value.shown()) {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }
}
