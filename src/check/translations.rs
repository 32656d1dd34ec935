//! The warning about translations that are out of date.

use super::{Finding, Rule, apply_levels};
use crate::rdf::{Dictionary, Id, headings};
use crate::settings::Settings;
use std::collections::{BTreeMap, BTreeSet};

/// Returns one finding for each subject among the `outdated` translations. Each of those is a subject, a property and
/// a language.
pub fn findings(
    dictionary: &Dictionary,
    settings: &Settings,
    outdated: impl IntoIterator<Item = (Id, Id, String)>,
) -> Vec<Finding> {
    let mut subjects = BTreeMap::<&str, BTreeMap<String, BTreeSet<String>>>::new();
    for (subject, property, language) in outdated {
        let heading = headings::of(dictionary.text(property), None);
        subjects
            .entry(dictionary.text(subject))
            .or_default()
            .entry(heading)
            .or_default()
            .insert(language);
    }
    let mut findings = Vec::new();
    for (subject, properties) in subjects {
        let in_words = |(heading, languages): (String, BTreeSet<String>)| {
            format!("{heading} ({})", Vec::from_iter(languages).join(", "))
        };
        let places = Vec::from_iter(properties.into_iter().map(in_words)).join(" and ");
        let message = format!(
            "has translations of a text that has since changed, in {places}; have a translator correct or confirm them"
        );
        findings.push(Finding::new(Rule::OutdatedTranslation, subject, message));
    }
    apply_levels(settings, &mut findings);
    findings
}
