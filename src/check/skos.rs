//! The integrity conditions of SKOS: `several-preferred-labels`, `label-in-two-roles`,
//! `clashing-mappings` and `repeated-notation`.

use super::{Finding, IndexedHistory, LinkTable, Rule};
use crate::model::labels::literals_of;
use crate::rdf::Id;
use crate::rdf::well_known::*;

/// The three kinds of SKOS label. Each has its property in SKOS, whose value is a literal, and in
/// the extension SKOS-XL, whose value is a resource that holds the literal.
const ROLES: [(&str, [Id; 2]); 3] = [
    ("preferred", [PREF_LABEL, XL_PREF_LABEL]),
    ("alternative", [ALT_LABEL, XL_ALT_LABEL]),
    ("hidden", [HIDDEN_LABEL, XL_HIDDEN_LABEL]),
];

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    for term in history.terms_in_use() {
        labels(history, term, findings);
        mappings(history, term, findings);
    }
    notations(history, findings);
}

impl IndexedHistory<'_> {
    /// Returns the first of `others` that shares a SKOS concept scheme with `term`. A term that
    /// names no scheme is taken to be in every scheme. Only the first hundred are tried, because
    /// comparing every term with all the others would take quadratic time.
    pub(super) fn first_in_same_scheme(&self, term: Id, others: &[Id]) -> Option<Id> {
        let schemes = self.about(term).objects(IN_SCHEME);
        others.iter().copied().take(100).find(|&other| {
            let other = self.about(other);
            schemes.clone().next().is_none()
                || other.object(IN_SCHEME).is_none()
                || schemes.clone().any(|scheme| other.has(IN_SCHEME, scheme))
        })
    }
}

/// Checks two conditions of the SKOS Reference. A term's preferred, alternative and hidden labels
/// must not overlap (S13), and it may have at most one preferred label in each language (S14).
fn labels(history: &IndexedHistory<'_>, term: Id, findings: &mut Vec<Finding>) {
    let dictionary = history.dictionary;
    let about = history.about(term);
    let by_role = ROLES.map(|(_, properties)| {
        let values = properties.into_iter().flat_map(|property| about.objects(property));
        let mut labels: Vec<Id> =
            values.flat_map(|value| literals_of(dictionary, history.graph, value)).collect();
        dictionary.sort(&mut labels);
        labels.dedup();
        labels
    });
    let language = |&label: &Id| dictionary.language(label);
    for rivals in
        by_role[0].chunk_by(|a, b| language(a) == language(b)).filter(|rivals| rivals.len() > 1)
    {
        let message = format!(
            "has the preferred labels {} in one language; keep one, and make the others alternative labels",
            history.show_all(rivals.iter().copied())
        );
        findings.push(history.finding(Rule::SeveralPreferredLabels, term, message));
    }
    for (first, second) in [(0, 1), (0, 2), (1, 2)] {
        let both = history.show_all(
            by_role[first].iter().copied().filter(|label| by_role[second].contains(label)),
        );
        if !both.is_empty() {
            let message = format!(
                "has {both} as both its {} and its {} label; keep it in one role",
                ROLES[first].0, ROLES[second].0
            );
            findings.push(history.finding(Rule::LabelInTwoRoles, term, message));
        }
    }
}

/// Checks that no two mappings to one target contradict each other. That covers the conditions S46 and S27.
fn mappings(history: &IndexedHistory<'_>, term: Id, findings: &mut Vec<Finding>) {
    const DISJOINT: [Id; 4] = [EXACT_MATCH, BROAD_MATCH, NARROW_MATCH, RELATED_MATCH];
    let mut links = Vec::from_iter(
        history.about(term).iter().filter(|link| DISJOINT.contains(&link.predicate)),
    );
    links.sort_unstable_by_key(|link| link.object);
    for clash in links.chunk_by(|a, b| a.object == b.object).filter(|links| links.len() > 1) {
        let message = format!(
            "is mapped to {} in ways that exclude each other: {}; keep one",
            history.show(clash[0].object),
            history.show_all(clash.iter().map(|link| link.predicate))
        );
        findings.push(history.finding(Rule::ClashingMappings, term, message));
    }
}

fn notations(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let held = history.terms_in_use().flat_map(|term| {
        history.about(term).objects(NOTATION).map(move |notation| (notation, term))
    });
    let mut holders = LinkTable::of(history.dictionary, held.collect());
    holders.sort_targets_by_key(|term| history.dictionary.key(term));
    for (notation, terms) in holders.iter().filter(|(_, terms)| terms.len() > 1) {
        for (at, &term) in terms.iter().enumerate() {
            if let Some(first) = history.first_in_same_scheme(term, &terms[..at]) {
                let message = format!(
                    "shares the notation {} with {}; give each its own",
                    history.show(notation),
                    history.show(first)
                );
                findings.push(history.finding(Rule::RepeatedNotation, term, message));
            }
        }
    }
}
