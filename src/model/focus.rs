//! Finds the terms whose versions a release can affect, so that the versions of all other terms
//! need not be read.

use super::succession::successions;
use super::text_resources::takes_text_resources;
use super::{Inventory, Scope};
use crate::change::Delta;
use crate::rdf::well_known::{ANNOTATED_SOURCE, IS_REPLACED_BY};
use crate::rdf::{Dictionary, Graph, IdSet, Prefixes, Triple};

/// A changed statement may be about a blank node, a label or a note that is nested inside a term.
/// It is traced back to that term through at most this many levels. If more are needed, the release
/// is treated as if it could affect any term.
const DEEPEST: usize = 8;

/// A release and the release before it. Both must have the same settings.
pub struct ConsecutiveReleases<'a> {
    pub old: &'a Graph,
    pub new: &'a Graph,
    pub delta: &'a Delta,
    /// The `dcterms:replaces` and `dcterms:isReplacedBy` links in the history, as they stood once
    /// the old release was published.
    pub successor_links: &'a Graph,
}

/// Returns the terms that may get a new version or a new status, together with the terms whose
/// versions may be linked to their versions. Returns `None` if the release can affect any term.
pub fn terms(
    dictionary: &mut Dictionary,
    scope: &Scope<'_>,
    prefixes: &Prefixes,
    change: &ConsecutiveReleases<'_>,
) -> Option<IdSet> {
    let [before, after] = [change.old, change.new].map(|plain| scope.inventory(dictionary, plain));
    if !after.versions.is_empty() || !before.terms.iter().all(|&term| after.is_term(term)) {
        return None;
    }
    let mut changed = changed_subjects(dictionary, change)?;
    changed.extend(after.terms.iter().filter(|&&term| !before.is_term(term)));
    changed.retain(|&subject| after.is_term(subject));

    let mut focus = with_neighbours(&changed, change.new, &after);
    // Where the list links to a term, each list version links to a version of that term. So include
    // every term to which the list has gained or lost a link.
    let of_list = [&change.delta.removed, &change.delta.added].map(|side| side.about(scope.list));
    focus.extend(of_list.into_iter().flat_map(|about| about.iter()).map(|triple| triple.object));
    for (term, successor) in successions(dictionary, scope, prefixes, change.new, &after) {
        let is_new = !change.successor_links.contains(Triple::new(term, IS_REPLACED_BY, successor));
        if is_new || changed.contains(&term) || changed.contains(&successor) {
            focus.extend([term, successor]);
        }
    }
    focus.retain(|&subject| after.is_term(subject));
    Some(focus)
}

/// Returns the subjects whose statements have changed. For a changed blank node, axiom, label or
/// note, it also returns the subject that it belongs to. Returns `None` if those are nested more
/// deeply than [`DEEPEST`].
fn changed_subjects(dictionary: &Dictionary, change: &ConsecutiveReleases<'_>) -> Option<IdSet> {
    let statements = change.delta.removed.iter().chain(change.delta.added.iter());
    let mut changed: IdSet = statements.map(|triple| triple.subject).collect();
    let part_and_owner = |Triple { subject, predicate, object }| match predicate {
        ANNOTATED_SOURCE => Some((subject, object)),
        _ if dictionary.is_blank(object) => Some((object, subject)),
        _ if takes_text_resources(predicate) && dictionary.is_iri(object) => {
            Some((object, subject))
        }
        _ => None,
    };
    let ownership =
        Vec::from_iter(change.old.iter().chain(change.new.iter()).filter_map(part_and_owner));
    for _ in 0..DEEPEST {
        let count = changed.len();
        for (part, owner) in &ownership {
            if changed.contains(part) {
                changed.insert(*owner);
            }
        }
        if changed.len() == count {
            return Some(changed);
        }
    }
    None
}

/// Returns `terms` together with the terms that they link to and the terms that link to them.
fn with_neighbours(terms: &IdSet, plain: &Graph, inventory: &Inventory) -> IdSet {
    let links = plain.iter().filter(|t| terms.contains(&t.subject) || terms.contains(&t.object));
    let ends = links.flat_map(|triple| [triple.subject, triple.object]);
    ends.filter(|&end| inventory.is_term(end)).chain(terms.iter().copied()).collect()
}
