//! Builds a whole release from a submission that leaves some terms out.

use super::{Contents, Role, Scope, ScopedRelease, is_described};
use crate::rdf::{Dictionary, Graph, Id, IdBits, IdSet, Iri, Triple, well_known};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Returns the last release with each subject that `changes` describes replaced by its new
/// description. If `changes` only deprecates or reinstates a subject, or links it to a successor,
/// those statements are added to the old description instead.
///
/// Both graphs must have canonical blank-node labels, so that a node in both is not duplicated.
pub fn merge(dictionary: &Dictionary, scope: &Scope<'_>, last: &Graph, changes: &Graph) -> Graph {
    let contents = Contents::of(dictionary, last);
    let is_lifecycle = |t| matches!(scope.role(dictionary, t), Role::Deprecation | Role::Lifecycle);
    // Returns the statements about `subject` that must be removed from the last release, because
    // `changes` replaces them.
    let replaced_of = |subject: Id| -> Graph {
        let about = changes.about(subject);
        if !about.iter().all(is_lifecycle) {
            return contents.description(dictionary, subject);
        }
        if about.object(well_known::DEPRECATED).is_none() {
            return Graph::default();
        }
        last.about(subject).iter().filter(|t| t.predicate == well_known::DEPRECATED).collect()
    };
    let mut replaced = Vec::new();
    for (subject, _) in changes.descriptions().filter(|&(id, _)| dictionary.is_iri(id)) {
        if !last.about(subject).is_empty() {
            replaced.extend(replaced_of(subject).iter());
        }
    }
    let mut replaced = Graph::from(replaced);
    // A blank node may belong both to a description that is replaced and to one that is kept. Its
    // statements must then stay.
    if replaced.iter().any(|triple| dictionary.is_blank(triple.subject)) {
        let mut kept = Vec::new();
        for (subject, _) in last.descriptions().filter(|&(id, _)| dictionary.is_iri(id)) {
            let description = contents.description(dictionary, subject);
            let gone = replaced_of(subject);
            kept.extend(description.iter().filter(|&triple| !gone.contains(triple)));
        }
        replaced = replaced.minus(&kept.into());
    }
    scope.without_abandoned_resources(dictionary, last, last.minus(&replaced).union(changes))
}

/// The terms that are in a release's plain view only because [`complete`] has restored them, in that
/// release or an earlier one. A clone shares them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PutBack(Arc<BTreeSet<Iri>>);

impl FromIterator<Iri> for PutBack {
    fn from_iter<I: IntoIterator<Item = Iri>>(terms: I) -> Self {
        Self(Arc::new(terms.into_iter().collect()))
    }
}

impl PutBack {
    pub fn iter(&self) -> impl Iterator<Item = &Iri> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns those of these terms that are not among the `others`.
    pub fn without(&self, others: &Self) -> Vec<Iri> {
        self.0.difference(&others.0).cloned().collect()
    }

    /// Returns a `plain` view without these terms, which is what its maintainer released.
    pub fn removed_from(&self, dictionary: &Dictionary, scope: &Scope<'_>, plain: &Graph) -> Graph {
        let terms: IdSet = self.iter().filter_map(|iri| dictionary.find_iri(iri)).collect();
        let contents = Contents::of(dictionary, plain);
        let mut restored = Vec::new();
        let mut released = Vec::new();
        for (subject, _) in plain.descriptions().filter(|&(id, _)| dictionary.is_iri(id)) {
            let side = if terms.contains(&subject) { &mut restored } else { &mut released };
            side.extend(contents.description(dictionary, subject).iter());
        }
        // A blank node may belong to a restored term and to a released one. It then stays.
        let gone = Graph::from(restored).minus(&released.into());
        scope.without_abandoned_resources(dictionary, plain, plain.minus(&gone))
    }
}

/// A release after [`complete`] has restored the terms that the submission left out.
pub struct Completed {
    /// The submitted statements together with those of the restored terms.
    pub plain: Graph,
    /// The terms that were in use and were left out. They are deprecated in `plain`.
    pub removed: Vec<Id>,
    /// The terms that were already deprecated and were left out. They stay deprecated in `plain`.
    pub carried: Vec<Id>,
}

/// Restores, as a deprecated term, each term of the last release that `submitted` leaves out.
/// `last` is the scope and the plain graph of the last release, if there is one.
pub fn complete(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    submitted: Graph,
    last: Option<ScopedRelease<'_>>,
) -> Completed {
    let mut completed = Completed { plain: submitted, removed: Vec::new(), carried: Vec::new() };
    // Leaving out a borrowed term deprecates nothing. The list just stops borrowing it.
    if !scope.settings.kind.defines_terms() {
        return completed;
    }
    let Some(ScopedRelease { scope: last_scope, plain: last }) = last else { return completed };
    let submitted = &completed.plain;
    let old = Contents::of(dictionary, last);
    let new = Contents::of(dictionary, submitted);
    let present: IdBits = submitted
        .descriptions()
        // A term counts as present if the submission has any statement about it besides links to
        // its predecessors and successors. A term that had only such links in the last release too
        // is judged less strictly. For it, a link also counts if its property is one that the
        // vocabulary's edition or settings add to the built-in ones.
        .filter(|&(id, about)| {
            scope.describes(dictionary, about)
                || is_described(about) && !scope.describes(dictionary, last.about(id))
        })
        .map(|(id, _)| id)
        .collect();

    let mut restored = Vec::new();
    let mut resources = IdSet::default();
    let last_terms = last_scope.inventory(dictionary, last);
    for &term in &last_terms.terms {
        if present.has(term) {
            continue;
        }
        // Although the submission does not describe the term, it may give successors or axioms for
        // it. Those are newer, so they replace the ones in the last release.
        let has_links = !submitted.about(term).is_empty();
        let axioms = if new.axioms(term).is_empty() { old.axioms(term) } else { &[] };
        let mut statements: Vec<Triple> = (last.about(term).iter())
            .filter(|triple| {
                !(has_links && scope.is_replacement_link(dictionary, triple.predicate))
            })
            .collect();

        let was_deprecated = last_scope.is_deprecated(dictionary, last.about(term));
        let says_so = statements.iter().any(|&t| scope.role(dictionary, t) == Role::Deprecation);
        if !was_deprecated || !says_so {
            statements.retain(|triple| triple.predicate != well_known::DEPRECATED);
            statements.push(Triple::new(term, well_known::DEPRECATED, well_known::TRUE));
        }
        // A label or a note may be a resource with statements of its own, as in SKOS-XL. Those
        // statements are restored with the term, unless the submission still describes that
        // resource.
        let mut next = 0;
        while let Some(&link) = statements.get(next) {
            if scope.leads_to_text_resource(dictionary, last, link)
                && submitted.about(link.object).is_empty()
                && !last_terms.is_term(link.object)
                && resources.insert(link.object)
            {
                statements.extend(last.about(link.object).iter());
            }
            next += 1;
        }
        restored.extend(old.reach(dictionary, statements, axioms).iter());
        if was_deprecated {
            completed.carried.push(term);
        } else {
            completed.removed.push(term);
        }
    }
    if !restored.is_empty() {
        completed.plain = submitted.union(&restored.into());
    }
    completed
}
