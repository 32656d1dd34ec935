//! The rules about each term's chain of versions: `version-links`, `issued`, `modified`, `status`
//! and `replaces-chain`.

use super::{Finding, IndexedHistory, Rule, Severity, only};
use crate::date::Date;
use crate::model::Status;
use crate::rdf::{Id, well_known};

/// Checks the versions of each term and of the list: their dates, their statuses and the links
/// between them. A term with no version is a fault only if `needs_versions` returns true for it.
pub fn check(
    history: &IndexedHistory<'_>,
    needs_versions: &dyn Fn(Id) -> bool,
    findings: &mut Vec<Finding>,
) {
    if history.scope.settings.kind.defines_terms() {
        for &term in &history.inventory.terms {
            if history.chains.from(term).is_empty() && needs_versions(term) {
                let message = "has no version; give it one, linked by dcterms:hasVersion";
                findings.push(history.finding(Rule::VersionLinks, term, message));
            }
        }
    }
    for owners in history.inventory.versions.chunk_by(|a, b| a.0 == b.0) {
        let version = owners[0].0;
        let stated = history.about(version).objects(well_known::IS_VERSION_OF);
        let owners = owners.iter().map(|&(_, owner)| owner).chain(stated);
        if owners.clone().min() != owners.clone().max() {
            let message = format!("is a version of {}; keep one of them", history.show_all(owners));
            findings.push(history.finding(Rule::VersionLinks, version, message));
        }
    }
    for (owner, chain) in history.chains.iter() {
        issued(history, chain, findings);
        status(history, owner, chain, findings);
        let Some(chain) = history.ordered_chain(owner) else { continue };
        if let Some(&newest) = chain.last()
            && let Some(&date) = history.issued.get(newest)
        {
            findings.extend(modified(history, owner, date));
        }
        for pair in chain.windows(2) {
            findings.extend(replaces(history, pair[0], pair[1]));
        }
    }
}

fn issued(history: &IndexedHistory<'_>, chain: &[Id], findings: &mut Vec<Finding>) {
    for &version in chain.iter().filter(|version| !history.issued.has(**version)) {
        let found = stated(history, version, well_known::ISSUED);
        let message = format!("has {found} as dcterms:issued; give it exactly one xsd:date");
        findings.push(history.finding(Rule::Issued, version, message));
    }
    for pair in chain.windows(2) {
        if let Some(date) = history.issued.get(pair[0])
            && history.issued.get(pair[1]) == Some(date)
        {
            let sibling = history.show(pair[0]);
            let message = format!("was issued on {date}, as was {sibling}; give each its own day");
            findings.push(history.finding(Rule::Issued, pair[1], message));
        }
    }
}

fn modified(history: &IndexedHistory<'_>, owner: Id, newest: Date) -> Option<Finding> {
    let about = history.about(owner);
    let date = only(about.objects(well_known::MODIFIED))
        .and_then(|id| Date::of_literal(history.dictionary, id));
    let is_undated_list =
        owner == history.scope.list && about.object(well_known::MODIFIED).is_none();
    if date == Some(newest) || is_undated_list {
        return None;
    }
    let found = stated(history, owner, well_known::MODIFIED);
    let message = format!(
        "has {found} as dcterms:modified; make it the xsd:date of its newest version, {newest}"
    );
    let mut finding = history.finding(Rule::Modified, owner, message);
    // Publishers often set `dcterms:modified` to the day on which they deprecated a term, without
    // minting a version for that day. So on a deprecated term, a date after that of its newest
    // version is only a warning.
    if date > Some(newest) && history.deprecated.contains(&owner) {
        finding.severity = Severity::Warning;
    }
    Some(finding)
}

fn status(history: &IndexedHistory<'_>, owner: Id, chain: &[Id], findings: &mut Vec<Finding>) {
    let is_ordered = history.ordered_chain(owner).is_some();
    // TDWG gives no status to the versions of its standards, which Verbarium stores as groups. So a
    // group's earliest versions may lack a status. Once one version has a status, all later ones
    // need one.
    let is_exempt = |&&version: &&Id| {
        history.scope.settings.kind.is_group()
            && history.about(version).object(well_known::STATUS).is_none()
    };
    for &version in chain.iter().skip_while(is_exempt) {
        let about = history.about(version);
        let has_one_status = about.objects(well_known::STATUS).count() == 1;
        let found = if has_one_status { Status::of(about) } else { None };
        let expected = if chain.last() != Some(&version) {
            Status::Superseded
        } else if history.deprecated.contains(&owner) {
            Status::Deprecated
        } else {
            Status::Recommended
        };
        let remedy = match (is_ordered, found) {
            (true, found) if found != Some(expected) => format!("it must be \"{expected}\" alone"),
            (false, None) => "give it exactly one".to_owned(),
            _ => continue,
        };
        let message =
            format!("has {} as its status; {remedy}", stated(history, version, well_known::STATUS));
        findings.push(history.finding(Rule::Status, version, message));
    }
}

/// Reports a version that is not linked to its predecessor. A link in either direction is enough
/// here, because the `inverse-link` rule reports a missing link back.
fn replaces(history: &IndexedHistory<'_>, older: Id, newer: Id) -> Option<Finding> {
    let is_linked = history.about(newer).has(well_known::REPLACES, older)
        || history.about(older).has(well_known::IS_REPLACED_BY, newer);
    if is_linked {
        return None;
    }
    let older = history.show(older);
    let message = format!("does not replace its predecessor; add dcterms:replaces {older}");
    Some(history.finding(Rule::ReplacesChain, newer, message))
}

/// Formats a subject's values of a property for a message. Returns "nothing" if it has none.
fn stated(history: &IndexedHistory<'_>, subject: Id, property: Id) -> String {
    let values = history.show_all(history.about(subject).objects(property));
    if values.is_empty() { "nothing".to_owned() } else { values }
}
