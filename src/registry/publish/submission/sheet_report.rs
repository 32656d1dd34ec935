//! The warnings about the rows of a spreadsheet that neither create nor change a term.

use crate::check::{self, Finding, Rule};
use crate::settings::Settings;
use crate::sheet::Edited;

/// Returns a warning for each row of a sheet that neither creates nor changes a term, because it
/// holds only a name or its IRI is outside the namespace. A label that leads to no term gets one too.
pub fn warnings(settings: &Settings, edited: &Edited) -> Vec<Finding> {
    let skipped = edited.skipped.iter().map(|(row, name)| {
        let message = format!("is not changed by {row}, which holds only the name {name:?}; fill the row in (a term that is back in use has \"no\" under deprecated), or delete it");
        Finding::new(Rule::SkippedRow, &settings.iri, message)
    });
    let outside = edited.outside.iter().map(|(row, iri)| {
        let message = format!("in {row} does not start with {}, so it is no term and gets no versions; correct it, or write only the term's name", settings.namespace);
        Finding::new(Rule::OutsideNamespace, iri, message)
    });
    let unlinked = edited.unlinked.iter().map(|(place, text)| {
        let message = format!("has no term that {text:?} in {place} could mean, so that link is left out; correct the cell, or add the term");
        Finding::new(Rule::UndefinedTerm, &settings.iri, message)
    });
    let mut warnings = skipped.chain(outside).chain(unlinked).collect();
    check::apply_levels(settings, &mut warnings);
    warnings
}

/// Returns a warning for each group of `skipped` rows of a table of translations or mappings.
pub fn passed_over(settings: &Settings, skipped: &[String]) -> Vec<Finding> {
    let finding =
        |rows| Finding::new(Rule::SkippedRow, &settings.iri, format!("is not changed by {rows}"));
    skipped.iter().map(finding).collect()
}
