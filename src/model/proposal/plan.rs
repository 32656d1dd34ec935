//! All that a proposal does, and how that follows a term which someone else has renamed or replaced.

use super::change::{PropertyChange, between, both_sides};
use super::copying::{copy, with_texts};
use super::step::{Step, StepKind, successors_in};
use crate::model::translations::Confirmation;
use crate::model::{Contents, Scope, is_described};
use crate::rdf::well_known::{ANNOTATED_SOURCE, NARROWER, REPLACES};
use crate::rdf::{Dictionary, Graph, Id, IdSet, Triple};
use serde::{Deserialize, Serialize};

/// What a proposal does to a release: first it takes some steps, and then it changes some properties.
#[derive(Debug, Clone, Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    pub changes: Vec<PropertyChange>,
    /// This is `None` for a proposal that was stored before format 5.
    pub seen: Option<SeenTerms>,
    /// From which source texts the proposal's translations were made, also those that it only confirms.
    pub claims: Vec<Confirmation>,
    /// The same for its other translations, which count as made from the source texts that were published when they were saved.
    pub implied_claims: Vec<Confirmation>,
}

/// What a proposer saw of the terms that their proposal mentions. All the others were in use.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct SeenTerms<Term = Id> {
    /// The terms that the proposal adds.
    pub new: Vec<Term>,
    pub deprecated: Vec<Term>,
}

/// That a term has been retired in favour of one other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Redirect {
    pub old: Id,
    pub new: Id,
    /// Whether `new` is the same term under another name, so that a change to `old` is meant for it.
    /// Otherwise only links are.
    pub is_rename: bool,
}

impl SeenTerms {
    pub fn add(&mut self, more: Self) {
        for (own, more) in [(&mut self.new, more.new), (&mut self.deprecated, more.deprecated)] {
            own.extend(more);
            own.sort_unstable();
            own.dedup();
        }
    }
}

impl<Term> SeenTerms<Term> {
    pub fn map<Other>(self, mut convert: impl FnMut(Term) -> Other) -> SeenTerms<Other> {
        SeenTerms {
            new: self.new.into_iter().map(&mut convert).collect(),
            deprecated: self.deprecated.into_iter().map(convert).collect(),
        }
    }
}

/// Returns the successor of a deprecated term, if it has exactly one, and the graph describes that.
pub fn only_successor(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    graph: &Graph,
    term: Id,
) -> Option<Id> {
    let [successor] = successors_in(dictionary, scope, graph, term)[..] else { return None };
    let is_replaced = scope.is_deprecated(dictionary, graph.about(term))
        && scope.covers(dictionary, successor)
        && is_described(graph.about(successor));
    is_replaced.then_some(successor)
}

impl Plan {
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty() && self.changes.is_empty() && self.claims.is_empty()
    }

    pub fn new_terms(&self) -> &[Id] {
        self.seen.as_ref().map_or(&[], |seen| &seen.new)
    }

    /// Returns the vocabulary's terms that the plan changes, or to which it adds or removes a link. The
    /// terms that its steps retire are left out.
    pub fn mentioned(&self, dictionary: &Dictionary, scope: &Scope<'_>) -> Vec<Id> {
        let mut terms = Vec::new();
        for change in &self.changes {
            terms.push(change.term);
            if change.property != Some(REPLACES) {
                let delta = change.delta();
                terms
                    .extend(delta.removed.iter().chain(delta.added.iter()).map(|link| link.object));
            }
        }
        for step in &self.steps {
            terms.extend(step.successors.iter().chain(step.heirs.iter().flatten()));
        }
        terms.sort_unstable();
        terms.dedup();
        terms.retain(|&term| scope.covers(dictionary, term));
        terms.retain(|&term| self.steps.iter().all(|step| step.old != term));
        terms
    }

    /// Records which of the terms that the plan mentions are new or deprecated in the `graph` that it
    /// was made from.
    pub fn note_seen_terms(&mut self, dictionary: &Dictionary, scope: &Scope<'_>, graph: &Graph) {
        let created = self.steps.iter().flat_map(Step::created).copied();
        let mut new = Vec::from_iter(self.changes.iter().map(|change| change.term).chain(created));
        new.retain(|&term| scope.covers(dictionary, term) && !is_described(graph.about(term)));
        dictionary.sort(&mut new);
        new.dedup();
        let mut deprecated = self.mentioned(dictionary, scope);
        deprecated.retain(|&term| scope.is_deprecated(dictionary, graph.about(term)));
        dictionary.sort(&mut deprecated);
        self.seen = Some(SeenTerms { new, deprecated });
    }

    /// Returns each term that the proposer saw in use, and that has one successor in `graph`, together
    /// with that successor.
    pub fn replaced_terms(
        &self,
        dictionary: &Dictionary,
        scope: &Scope<'_>,
        graph: &Graph,
    ) -> Vec<[Id; 2]> {
        let Some(seen) = &self.seen else { return Vec::new() };
        let new = IdSet::from_iter(seen.new.iter().copied());
        let deprecated = IdSet::from_iter(seen.deprecated.iter().copied());
        let replaced = |term: Id| {
            let successor = only_successor(dictionary, scope, graph, term)?;
            let was_in_use = !deprecated.contains(&term) && !new.contains(&term);
            (was_in_use && !new.contains(&successor)).then_some([term, successor])
        };
        self.mentioned(dictionary, scope).into_iter().filter_map(replaced).collect()
    }

    /// Makes the plan mean a term's successor in place of the term. `graph` is the release that the plan
    /// is to be carried onto. Returns whether that makes any difference.
    pub fn follow(
        &mut self,
        dictionary: &mut Dictionary,
        scope: &Scope<'_>,
        graph: &Graph,
        redirect: Redirect,
    ) -> bool {
        let Redirect { old, new, .. } = redirect;
        let replaced = |id| if id == old { new } else { id };
        let steps = Vec::from_iter(
            self.steps.iter().map(|step| Step { old: step.old, ..step.clone().map(replaced) }),
        );
        let mut differs = steps != self.steps;
        self.steps = steps;

        let is_affected = |change: &mut PropertyChange| {
            let mut statements = change.before.iter().chain(change.after.iter());
            [old, new].contains(&change.term) || statements.any(|link| link.object == old)
        };
        let affected = Vec::from_iter(self.changes.extract_if(.., is_affected));
        let contents = Contents::of(dictionary, graph);
        let mut context = Vec::new();
        for term in IdSet::from_iter(affected.iter().map(|change| change.term)) {
            context.extend(with_texts(dictionary, &contents, term).iter());
        }
        let sides = both_sides(dictionary, &context.into(), &affected);
        let [before, after] = sides.each_ref().map(|side| redirect.apply(dictionary, graph, side));
        differs |= after.minus(&before) != sides[1].minus(&sides[0]);
        differs |= before.minus(&after) != sides[0].minus(&sides[1]);
        self.changes.extend(between(dictionary, scope, &before, &after));
        differs
    }

    /// Takes a step out of the plan. Edits of a renamed term go back to its old name, and edits of the
    /// parts of a split term go with those parts. `graph` is the release, without the step.
    pub fn undo_step(
        &mut self,
        dictionary: &mut Dictionary,
        scope: &Scope<'_>,
        graph: &Graph,
        old: Id,
    ) {
        let Some(position) = self.steps.iter().position(|step| step.old == old) else { return };
        let step = self.steps.remove(position);
        let is_rename = step.kind == StepKind::Rename;
        for &created in step.created() {
            if !is_rename {
                self.changes
                    .retain(|change| change.term != created || change.property == Some(NARROWER));
            }
            // Another term may have taken the name, and what is said about that one must not move.
            let own_only = graph.iter().filter(|triple| !triple.ids().contains(&created)).collect();
            self.follow(
                dictionary,
                scope,
                &own_only,
                Redirect { old: created, new: old, is_rename },
            );
            if let Some(seen) = &mut self.seen {
                seen.new.retain(|&term| term != created);
            }
        }
    }
}

impl Redirect {
    /// Rewrites one side of some changes. A link that the `release` still has was not moved when the term
    /// was retired, so it is not moved here either.
    fn apply(self, dictionary: &mut Dictionary, release: &Graph, side: &Graph) -> Graph {
        let Self { old, new, is_rename } = self;
        let mut side = side.clone();
        if is_rename {
            let original = with_texts(dictionary, &Contents::of(dictionary, &side), old);
            let copied = copy(dictionary, &side, old, new, |_, _| true);
            side = side.minus(&original).union(&copied);
        }
        let redirected = |link: Triple| {
            let is_of_old_term =
                [link.subject, link.object] == [old, old] || link.predicate == ANNOTATED_SOURCE;
            if release.contains(link) || is_of_old_term {
                link
            } else if link.object == old && link.subject != new {
                Triple { object: new, ..link }
            } else if link.subject == old && link.predicate == NARROWER && link.object != new {
                Triple { subject: new, ..link }
            } else {
                link
            }
        };
        side.iter().map(redirected).collect()
    }
}
