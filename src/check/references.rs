//! `dangling-version`, `list-members` and `inverse-link`: what the model's links point at.

use super::{Audit, Finding, Rule, Table};
use crate::model::is_described;
use crate::rdf::known::{HAS_PART, HAS_VERSION, IS_REPLACED_BY, IS_VERSION_OF, REPLACES};
use crate::rdf::{Id, Triple};
use rustc_hash::FxHashSet;

pub fn check(audit: &Audit<'_>, findings: &mut Vec<Finding>) {
    let list_versions = audit.chains.get(audit.scope.list).map_or(&[][..], Vec::as_slice);
    let own = OwnIris {
        audit,
        list_folders: list_versions.iter().map(|&id| folder(audit.dictionary.text(id))).collect(),
    };
    for (subject, about) in audit.descriptions.iter() {
        let is_list_version = list_versions.contains(&subject);
        let links = about.iter().filter(|t| audit.dictionary.is_iri(t.object));
        for triple in links.filter(|t| !(is_list_version && t.predicate == HAS_PART)) {
            findings.extend(match audit.descriptions.has(triple.object) {
                true => inverse(audit, triple),
                false => dangling(&own, triple),
            });
        }
    }
    let owners = Table::of(audit.dictionary, audit.census.versions.iter().copied());
    for &list_version in list_versions {
        members(&own, &owners, list_version, findings);
    }
}

/// The IRIs that the vocabulary answers for.
struct OwnIris<'a> {
    audit: &'a Audit<'a>,
    /// Where its list versions live, for a history whose patterns the settings do not give.
    list_folders: FxHashSet<&'a str>,
}

impl OwnIris<'_> {
    fn lack(&self, id: Id) -> bool {
        let Audit { dictionary, scope, graph, .. } = self.audit;
        let iri = dictionary.text(id);
        let is_own = || {
            scope.covers(dictionary, id)
                || scope.settings.looks_like_a_version(iri)
                || self.list_folders.contains(folder(iri))
        };
        dictionary.is_iri(id) && is_own() && !is_described(graph.about(id))
    }
}

fn folder(iri: &str) -> &str {
    iri.rsplit_once('/').map_or(iri, |(folder, _)| folder)
}

fn dangling(own: &OwnIris<'_>, triple: Triple) -> Option<Finding> {
    let audit = own.audit;
    let has_version_form =
        || audit.scope.settings.looks_like_a_version(audit.dictionary.text(triple.object));
    let names_a_version = match (audit.census.is_version(triple.subject), triple.predicate) {
        (false, HAS_VERSION) | (true, REPLACES | IS_REPLACED_BY) => true,
        (false, REPLACES | IS_REPLACED_BY) => has_version_form(),
        (false, _) => false,
        // A link that stands beside one to a term or the list is to a version of that. Any other
        // is the maintainer's content, such as an `owl:priorVersion` from before the registry.
        (true, property) => {
            has_version_form()
                && (audit.about(triple.subject).objects(property))
                    .any(|target| target == audit.scope.list || audit.census.is_term(target))
        }
    };
    (names_a_version && own.lack(triple.object)).then(|| {
        let [_, property, version] = triple.ids().map(|id| audit.show(id));
        let message = format!(
            "has {property} {version}, which is not described; describe it or mend the link"
        );
        audit.finding(Rule::DanglingVersion, triple.subject, message)
    })
}

fn inverse(audit: &Audit<'_>, triple: Triple) -> Option<Finding> {
    let inverse = match triple.predicate {
        HAS_VERSION => IS_VERSION_OF,
        IS_VERSION_OF => HAS_VERSION,
        REPLACES => IS_REPLACED_BY,
        IS_REPLACED_BY => REPLACES,
        _ => return None,
    };
    (!audit.about(triple.object).has(inverse, triple.subject)).then(|| {
        let [subject, property, object] = triple.ids().map(|id| audit.show(id));
        let inverse = audit.show(inverse);
        let message =
            format!("has {property} {object} but no link back; add {object} {inverse} {subject}");
        audit.finding(Rule::InverseLink, triple.subject, message)
    })
}

fn members(own: &OwnIris<'_>, owners: &Table<Id>, list_version: Id, findings: &mut Vec<Finding>) {
    let audit = own.audit;
    let mut report =
        |message| findings.push(audit.finding(Rule::ListMembers, list_version, message));
    let date = audit.issued.get(list_version);
    let mut held = Vec::new();
    for member in audit.about(list_version).objects(HAS_PART) {
        let Some(&term) = owners.get(member) else {
            // The list's own content may have parts too: terms, or things described elsewhere.
            if own.lack(member) {
                let member = audit.show(member);
                report(format!(
                    "holds {member}, which is no known version; describe it or mend the link"
                ));
            }
            continue;
        };
        held.push((term, member));
        if let Some(issued) =
            audit.issued.get(member).filter(|&issued| date.is_some_and(|d| issued > d))
        {
            let member = audit.show(member);
            report(format!(
                "holds {member}, issued later, on {issued}; hold the version of its day"
            ));
        }
    }
    held.sort();
    for group in held.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let (term, versions) = (audit.show(group[0].0), audit.show_all(group.iter().map(|m| m.1)));
        report(format!("holds several versions of {term} ({versions}); keep one"));
    }
}
