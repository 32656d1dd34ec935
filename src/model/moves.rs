//! What becomes of a vocabulary's terms when its namespace moves.

use super::ScopedRelease;
use super::labels::{TextKind, Texts};
use super::retiring::{self, Orphan};
use crate::rdf::{Dictionary, Graph, Id, Triple, well_known};
use crate::settings::Successors;
use std::collections::BTreeSet;

/// The end of a vocabulary whose namespace has moved.
pub struct Retirements {
    /// The statements to merge with its last release.
    pub statements: Graph,
    /// The terms that these statements deprecate without giving them a successor.
    pub orphans: Vec<Orphan>,
    /// The terms whose successor has the same name, but none of their labels. A classification that
    /// is numbered afresh has such terms, and their links are then wrong.
    pub relabelled: Vec<Orphan>,
}

/// Retires a vocabulary whose namespace has moved. `old` is its last release, and `new` is the
/// first release of the vocabulary that succeeds it. Each old term that is in use is deprecated.
/// Its successors are those in `table`, or if that does not list it, the new term of the same name.
pub fn retirements(
    dictionary: &mut Dictionary,
    old: ScopedRelease<'_>,
    new: ScopedRelease<'_>,
    table: &Successors,
) -> Retirements {
    let old_terms = old.scope.inventory(dictionary, old.plain);
    let new_terms = new.scope.inventory(dictionary, new.plain);
    let mut statements = Vec::new();
    let mut without_successor = Vec::new();
    let mut namesakes = Vec::new();
    for term in old_terms.terms {
        let is_in_use = !old.scope.is_deprecated(dictionary, old.plain.about(term));
        if is_in_use {
            statements.push(Triple::new(term, well_known::DEPRECATED, well_known::TRUE));
        }
        if let Some(successors) = table.get(&dictionary.iri(term)) {
            if is_in_use && successors.is_empty() {
                without_successor.push(term);
            }
            for successor in successors {
                let successor = dictionary.intern_iri(successor);
                statements.push(Triple::new(term, well_known::IS_REPLACED_BY, successor));
            }
        } else if is_in_use {
            let name = old.scope.settings.namespace.name_of(dictionary.text(term));
            let namesake = new.scope.settings.namespace.term(name.unwrap_or_default());
            match dictionary.find_iri(&namesake).filter(|&id| new_terms.is_term(id)) {
                Some(id) => namesakes.push(Triple::new(term, well_known::IS_REPLACED_BY, id)),
                None => without_successor.push(term),
            }
        }
    }
    let orphans = retiring::orphans(dictionary, &without_successor, table, old, new);
    let relabelled = with_other_labels(dictionary, &namesakes, old, new);
    let relabelled = retiring::orphans(dictionary, &relabelled, table, old, new);
    statements.extend(namesakes);
    Retirements { statements: statements.into(), orphans, relabelled }
}

/// Returns the subjects of the `links` whose two ends have labels, but none in common.
fn with_other_labels(
    dictionary: &Dictionary,
    links: &[Triple],
    old: ScopedRelease<'_>,
    new: ScopedRelease<'_>,
) -> Vec<Id> {
    let old_labels = Texts::new(dictionary, old.scope.settings, old.plain, TextKind::Label);
    let new_labels = Texts::new(dictionary, new.scope.settings, new.plain, TextKind::Label);
    // Labels such as `hasPart` and `has part` count as the same.
    let letters = |label: Id| {
        let text = dictionary.text(label).to_lowercase();
        String::from_iter(text.chars().filter(|c| c.is_alphanumeric()))
    };
    let differ = |link: &&Triple| {
        let before = BTreeSet::from_iter(old_labels.of(link.subject).map(letters));
        let after = BTreeSet::from_iter(new_labels.of(link.object).map(letters));
        !before.is_empty() && !after.is_empty() && before.is_disjoint(&after)
    };
    links.iter().filter(differ).map(|link| link.subject).collect()
}
