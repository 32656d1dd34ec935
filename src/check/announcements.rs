//! The warning `deprecation-due`, which reminds a maintainer of a deprecation that they have announced.

use super::{Finding, Rule, apply_levels};
use crate::date::Date;
use crate::model::Scope;
use crate::model::announcements::day_in;
use crate::rdf::well_known::DEPRECATE_ON;
use crate::rdf::{Dictionary, Graph};

/// Returns a finding for each term in use whose announced day has come by `today`, or is no day at all. The
/// `graph` needs only the descriptions of the terms that have an announcement.
pub fn due(dictionary: &Dictionary, scope: &Scope<'_>, graph: &Graph, today: Date) -> Vec<Finding> {
    let mut findings = Vec::new();
    for announcement in graph.iter().filter(|triple| triple.predicate == DEPRECATE_ON) {
        let term = announcement.subject;
        if !scope.settings.kind.defines_terms()
            || !scope.covers(dictionary, term)
            || scope.is_deprecated(dictionary, graph.about(term))
        {
            continue;
        }
        let message = match day_in(dictionary, announcement.object) {
            Some(day) if day > today => continue,
            Some(day) => format!(
                "was announced for deprecation on or after {day}; deprecate it, or change that day"
            ),
            None => {
                let value = scope.settings.prefixes().show(dictionary, announcement.object);
                format!(
                    "is announced for deprecation on {value}, which is no day; write YYYY-MM-DD"
                )
            }
        };
        findings.push(Finding::new(Rule::DeprecationDue, dictionary.text(term), message));
    }
    apply_levels(scope.settings, &mut findings);
    findings.sort();
    findings
}
