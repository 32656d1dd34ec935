//! Gives successors to the terms that a release retires, and suggests some for those that have none.

use super::labels::{TextKind, Texts};
use super::{Scope, ScopedRelease};
use crate::rdf::well_known::{DEPRECATED, IS_REPLACED_BY, TRUE};
use crate::rdf::{Dictionary, Graph, Id, Iri, Triple};
use crate::settings::Successors;
use crate::text::collapse_whitespace;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// What a successor table does to an old term that the release still describes as in use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TermsInUse {
    /// The term stays in use. A whole release says for itself which terms are.
    Kept,
    /// The term is deprecated. A patch or a file to be merged cannot leave a term out.
    Retired,
}

/// Whether a release describes a term and does not deprecate it.
pub fn is_in_use(dictionary: &Dictionary, release: ScopedRelease<'_>, term: Id) -> bool {
    let about = release.plain.about(term);
    release.scope.describes(dictionary, about) && !release.scope.is_deprecated(dictionary, about)
}

/// Returns a `submitted` release with a link from each old term to its successors. A term that the
/// release leaves out gets only those links, and [`complete`](super::complete()) then restores it.
pub fn with_successors(
    dictionary: &mut Dictionary,
    scope: &Scope<'_>,
    submitted: Graph,
    successors: &Successors,
    in_use: TermsInUse,
) -> Graph {
    let mut removed = Vec::new();
    let mut added = Vec::new();
    for (old, news) in successors {
        let term = dictionary.intern_iri(old);
        if is_in_use(dictionary, ScopedRelease { scope, plain: &submitted }, term) {
            if in_use == TermsInUse::Kept {
                continue;
            }
            let statements = submitted.about(term).iter();
            removed.extend(statements.filter(|triple| triple.predicate == DEPRECATED));
            added.push(Triple::new(term, DEPRECATED, TRUE));
        }
        for new in news {
            added.push(Triple::new(term, IS_REPLACED_BY, dictionary.intern_iri(new)));
        }
    }
    submitted.minus(&removed.into()).union(&added.into())
}

/// A term that has vanished, and whose successor is not known.
#[derive(Debug, Clone)]
pub struct Orphan {
    pub term: Iri,
    pub suggestion: Option<SuggestedSuccessor>,
}

/// The only term in use that has the same label as an [`Orphan`].
#[derive(Debug, Clone)]
pub struct SuggestedSuccessor {
    pub term: Iri,
    pub label: String,
}

/// Returns an [`Orphan`] for each of the `terms` of the `old` release, in order of IRI. Their
/// suggestions are terms of the `new` release. Labels count as equal if they differ only in letter
/// case, white space or language. A term that `table` retires on purpose gets no suggestion.
pub fn orphans(
    dictionary: &Dictionary,
    terms: &[Id],
    table: &Successors,
    old: ScopedRelease<'_>,
    new: ScopedRelease<'_>,
) -> Vec<Orphan> {
    if terms.is_empty() {
        return Vec::new();
    }
    let folded = |label: Id| collapse_whitespace(dictionary.text(label)).to_lowercase();
    let new_labels = Texts::new(dictionary, new.scope.settings, new.plain, TextKind::Label);
    let mut by_label = FxHashMap::<String, BTreeSet<Id>>::default();
    for term in new.scope.inventory(dictionary, new.plain).terms {
        if is_in_use(dictionary, new, term) {
            for label in new_labels.of(term) {
                by_label.entry(folded(label)).or_default().insert(term);
            }
        }
    }
    let old_labels = Texts::new(dictionary, old.scope.settings, old.plain, TextKind::Label);
    let suggestion = |term: Id| {
        if table.contains_key(&dictionary.iri(term)) {
            return None;
        }
        let mut shared = Vec::from_iter(old_labels.of(term));
        shared.retain(|&label| by_label.contains_key(&folded(label)));
        let namesakes = BTreeSet::from_iter(shared.iter().flat_map(|&id| &by_label[&folded(id)]));
        let [&only] = Vec::from_iter(namesakes)[..] else { return None };
        let label = shared.iter().map(|&label| dictionary.text(label)).min()?;
        Some(SuggestedSuccessor { term: dictionary.iri(only), label: label.to_owned() })
    };
    let mut terms = terms.to_vec();
    dictionary.sort(&mut terms);
    let orphan = |term| Orphan { term: dictionary.iri(term), suggestion: suggestion(term) };
    terms.into_iter().map(orphan).collect()
}
