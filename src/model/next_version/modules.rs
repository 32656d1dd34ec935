//! Carries the change of version in a release's main header over to its modules.

use super::InheritedValue;
use super::step::{Step, VersionText};
use crate::date::Date;

/// How the version in the main header changes.
pub struct MainChange {
    /// The last release's version IRI. It is empty if the header has none.
    pub old_iri: String,
    /// The version IRI that takes its place, if any does.
    pub new_iri: Option<String>,
    /// Whether the publisher has typed the new version IRI.
    pub is_typed: bool,
    pub info: Option<InheritedValue>,
    pub step: Step,
}

impl MainChange {
    /// Returns the version IRI that follows `old` for a `module`, if one can be worked out.
    pub fn iri_of_module(&self, module: &str, old: &str) -> Option<String> {
        let new_iri = self.new_iri.as_deref()?;
        if let Some(iri) = self.with_new_start(old, new_iri) {
            return Some(iri);
        }
        if self.is_of_another_ontology(old) {
            return None;
        }
        let known = self.step.old_number.as_deref();
        self.step.applied_to(&VersionText::of_iri(old, module, known))
    }

    /// The old and the new main IRI may end in the same segments, which name the ontology. If a
    /// module's IRI starts with what comes before those, this gives it the same new start.
    fn with_new_start(&self, old: &str, new_iri: &str) -> Option<String> {
        let segments = self.old_iri.rsplit('/').zip(new_iri.rsplit('/'));
        let same_segments = segments.take_while(|(old, new)| old == new);
        let same_end: usize = same_segments.map(|(segment, _)| segment.len() + 1).sum();
        let old_start = &self.old_iri[..self.old_iri.len().checked_sub(same_end)?];
        let new_start = &new_iri[..new_iri.len().checked_sub(same_end)?];
        let rest = old.strip_prefix(old_start)?;
        rest.starts_with('/').then(|| format!("{new_start}{rest}"))
    }

    /// On a shared host, a dated IRI with another start and another date than the main one belongs
    /// to an ontology that is only imported.
    fn is_of_another_ontology(&self, iri: &str) -> bool {
        let Some((date, at)) = Date::find_in(iri) else { return false };
        let Some((main_date, main_at)) = Date::find_in(&self.old_iri) else { return false };
        date != main_date && iri[..at] != self.old_iri[..main_at]
    }
}
