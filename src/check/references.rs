//! The rules that check the targets of links between terms, versions and the list:
//! `dangling-version`, `list-members` and `inverse-link`.

use super::members::{self, Member};
use super::{Finding, IdTable, IndexedHistory, Rule, Severity};
use crate::rdf::well_known::{HAS_PART, HAS_VERSION, IS_REPLACED_BY, IS_VERSION_OF, REPLACES};
use crate::rdf::{Id, IdSet, Triple};
use rustc_hash::FxHashSet;

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let list_versions = history.chains.from(history.scope.list);
    let own = OwnIris {
        history,
        list_folders: list_versions.iter().map(|&id| folder(history.dictionary.text(id))).collect(),
    };
    let of_list: IdSet = list_versions.iter().copied().collect();
    for (subject, about) in history.descriptions.iter() {
        let is_list_version = of_list.contains(&subject);
        let links = about.iter().filter(|t| history.dictionary.is_iri(t.object));
        for triple in links.filter(|t| !(is_list_version && t.predicate == HAS_PART)) {
            findings.extend(if history.descriptions.has(triple.object) {
                inverse(history, triple)
            } else {
                dangling(&own, triple)
            });
        }
    }
    missing_but_linked_from_elsewhere(&own, findings);
    let owners = IdTable::of(history.dictionary, history.inventory.versions.iter().copied());
    if history.scope.settings.kind.defines_terms() {
        for &list_version in list_versions {
            members(&own, &owners, list_version, findings);
        }
    }
}

/// Recognises the IRIs that belong to the vocabulary, and that its history must therefore describe.
struct OwnIris<'a> {
    history: &'a IndexedHistory<'a>,
    /// The IRIs of the list versions, each cut off at its last `/`. Any other IRI that gives the
    /// same text when it is cut off like this is taken for a list version too. This works even if
    /// the settings give no pattern for the IRIs of list versions.
    list_folders: FxHashSet<&'a str>,
}

impl OwnIris<'_> {
    /// Returns whether an IRI belongs to the vocabulary but is not described in its history.
    fn is_own_but_undescribed(&self, id: Id) -> bool {
        let IndexedHistory { dictionary, scope, graph, inventory, .. } = self.history;
        let iri = dictionary.text(id);
        let is_own = || {
            scope.settings.kind.defines_terms() && scope.covers(dictionary, id)
                || scope.settings.looks_like_a_version(iri)
                || self.list_folders.contains(folder(iri))
        };
        dictionary.is_iri(id) && is_own() && !inventory.describes(graph.about(id))
    }
}

fn folder(iri: &str) -> &str {
    iri.rsplit_once('/').map_or(iri, |(folder, _)| folder)
}

/// Reports a link that should lead to one of the vocabulary's versions, but leads to an IRI that
/// the history does not describe.
fn dangling(own: &OwnIris<'_>, triple: Triple) -> Option<Finding> {
    let history = own.history;
    let has_version_form =
        || history.scope.settings.looks_like_a_version(history.dictionary.text(triple.object));
    let names_a_version = match (history.inventory.is_version(triple.subject), triple.predicate) {
        (false, HAS_VERSION) | (true, REPLACES | IS_REPLACED_BY) => true,
        (false, REPLACES | IS_REPLACED_BY) => has_version_form(),
        (false, _) => false,
        // The subject is a version, and its link has some other property. If the subject also links
        // to a term or to the list with that property, then an object that looks like a version's
        // IRI is expected to be a real version. Any other link is the maintainer's own content and
        // is not checked, such as an `owl:priorVersion` that points to a release from before the
        // registry existed.
        (true, property) => {
            has_version_form()
                && (history.about(triple.subject).objects(property))
                    .any(|target| target == history.scope.list || history.inventory.is_term(target))
        }
    };
    if !names_a_version || !own.is_own_but_undescribed(triple.object) {
        return None;
    }
    let [_, property, version] = triple.ids().map(|id| history.show(id));
    let message =
        format!("has {property} {version}, which is not described; describe it or mend the link");
    Some(history.finding(Rule::DanglingVersion, triple.subject, message))
}

/// Warns of each IRI that looks like a version of this vocabulary but is not one, and that has a
/// `dcterms:replaces` or `dcterms:isReplacedBy` link to something in another list. This happens
/// when the other list links to a version of this vocabulary that does not exist, and the history
/// states the inverse of that link.
fn missing_but_linked_from_elsewhere(own: &OwnIris<'_>, findings: &mut Vec<Finding>) {
    let history = own.history;
    for link in
        history.graph.iter().filter(|triple| matches!(triple.predicate, REPLACES | IS_REPLACED_BY))
    {
        if !history.descriptions.has(link.subject)
            && !history.descriptions.has(link.object)
            && history.scope.settings.looks_like_a_version(history.dictionary.text(link.subject))
            && own.is_own_but_undescribed(link.subject)
        {
            let message = format!(
                "is linked with {} by {}, but is not described; describe it or mend the link",
                history.show(link.object),
                history.show(link.predicate)
            );
            findings.push(Finding {
                severity: Severity::Warning,
                ..history.finding(Rule::DanglingVersion, link.subject, message)
            });
        }
    }
}

/// Reports a link such as `dcterms:hasVersion` or `dcterms:replaces` whose target lacks the inverse
/// link.
fn inverse(history: &IndexedHistory<'_>, triple: Triple) -> Option<Finding> {
    let inverse = match triple.predicate {
        HAS_VERSION => IS_VERSION_OF,
        IS_VERSION_OF if history.inventory.is_version(triple.subject) => HAS_VERSION,
        REPLACES => IS_REPLACED_BY,
        IS_REPLACED_BY => REPLACES,
        _ => return None,
    };
    if history.about(triple.object).has(inverse, triple.subject) {
        return None;
    }
    let [subject, property, object] = triple.ids().map(|id| history.show(id));
    let inverse = history.show(inverse);
    let message =
        format!("has {property} {object} but no link back; add {object} {inverse} {subject}");
    Some(history.finding(Rule::InverseLink, triple.subject, message))
}

fn members(own: &OwnIris<'_>, owners: &IdTable<Id>, list_version: Id, findings: &mut Vec<Finding>) {
    let history = own.history;
    let identify = |member| match owners.get(member) {
        Some(&owner) => Member::Version { owner, issued: history.issued.get(member).copied() },
        None if own.is_own_but_undescribed(member) => Member::Missing,
        // The member is not meant to be a version, which is no fault. The list itself may have
        // `dcterms:hasPart` values such as terms or things described elsewhere, and each list
        // version repeats those values.
        None => Member::Other,
    };
    members::check(history, Rule::ListMembers, list_version, identify, findings);
}
