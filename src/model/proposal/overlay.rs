//! A proposal laid over a release: what results, and where the two conflict.

use super::change::{PropertyChange, between};
use super::copying::with_texts;
use super::merging::{Clash, carry};
use super::plan::Plan;
use super::step::{Step, StepKind};
use super::values::{Language, Values};
use crate::model::rewriting::mirror_of;
use crate::model::{Contents, Scope, is_described};
use crate::rdf::well_known::DEPRECATED;
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet};

/// Why a proposal cannot be published on a release as it is.
#[derive(Debug, Clone)]
pub enum Conflict {
    Values(Clash),
    /// The proposal adds a term, and the release has another of that name.
    NameTaken(Id),
    /// The proposal changes a term that the release does not have, because it has been taken back.
    TermGone(Id),
    /// The proposal renames, merges or splits this term, but it or the term that it is to be merged into
    /// is no longer in use.
    StepOvertaken(Id),
}

impl Conflict {
    pub fn term(&self) -> Id {
        match self {
            Self::Values(clash) => clash.change.term,
            Self::NameTaken(term) | Self::TermGone(term) | Self::StepOvertaken(term) => *term,
        }
    }

    /// Returns the subject and the property that the conflict is about. It has no property if it is
    /// about a whole term.
    pub fn place(&self) -> (Id, Option<Id>) {
        match self {
            Self::Values(clash) => clash.change.place(),
            other => (other.term(), None),
        }
    }
}

/// A release, or a part of one, with a proposal laid over it.
///
/// The proposal is edited by changing [`Self::state`]. That always has the proposal's own values, even
/// where they conflict, so an edit can never lose one that it did not see.
#[derive(Default)]
pub struct Overlay {
    /// The release, without any term whose name the proposal uses for a new one.
    pub released: Graph,
    /// What the proposal's changes start from. It is the release after the proposal's steps, with the
    /// values that the proposer saw wherever there is a conflict.
    base: Graph,
    pub state: Graph,
    pub steps: Vec<Step>,
    pub conflicts: Vec<Conflict>,
}

impl Overlay {
    /// Lays a plan over a `release`, which must have the terms that the plan mentions, and all that link
    /// to the terms that it retires or adds.
    pub fn new(
        dictionary: &mut Dictionary,
        scope: &Scope<'_>,
        release: &Graph,
        plan: &Plan,
    ) -> Self {
        let (taken_already, steps): (Vec<Step>, Vec<Step>) = plan
            .steps
            .iter()
            .cloned()
            .partition(|step| step.is_taken_in(dictionary, scope, release));
        let mut taken_names = taken_names(dictionary, scope, release, plan);
        taken_names.retain(|term| taken_already.iter().all(|step| !step.successors.contains(term)));
        let released = without_terms(dictionary, release, &taken_names);
        let mut conflicts = Vec::from_iter(taken_names.into_iter().map(Conflict::NameTaken));

        let new = IdSet::from_iter(plan.new_terms().iter().copied());
        let is_missing = |term: Id| !new.contains(&term) && !is_described(released.about(term));
        let mut stepped = released.clone();
        for step in &steps {
            let mut terms = step.successors.iter().copied().chain([step.old]);
            let is_retired = |term| scope.is_deprecated(dictionary, stepped.about(term));
            if step.successors.contains(&step.old)
                || terms.any(|term| is_missing(term) || is_retired(term))
            {
                conflicts.push(Conflict::StepOvertaken(step.old));
            }
            stepped = step.apply(dictionary, scope, &stepped);
        }
        if plan.seen.is_some() {
            let mut gone = Vec::from_iter(plan.changes.iter().map(|change| change.term));
            gone.retain(|&term| scope.covers(dictionary, term) && is_missing(term));
            dictionary.sort(&mut gone);
            gone.dedup();
            conflicts.extend(gone.into_iter().map(Conflict::TermGone));
        }
        let carried = carry(dictionary, scope, &stepped, &plan.changes);
        let whole_terms = IdSet::from_iter(conflicts.iter().map(Conflict::term));
        let mut clashes = carried.clashes;
        clashes.retain(|clash| !whole_terms.contains(&clash.change.term));
        conflicts.extend(clashes.into_iter().map(Conflict::Values));
        Self { released, base: carried.base, state: carried.state, steps, conflicts }
    }

    /// Adds more statements of the release, which the proposal does not touch.
    pub fn extend(&mut self, statements: &Graph) {
        for graph in [&mut self.released, &mut self.base, &mut self.state] {
            *graph = graph.union(statements);
        }
    }

    /// Returns the changes that the proposal makes after its steps.
    pub fn own_changes(&self, dictionary: &Dictionary, scope: &Scope<'_>) -> Vec<PropertyChange> {
        between(dictionary, scope, &self.base, &self.state)
    }

    /// Returns all that publishing the proposal would change in the release, the steps' work included.
    pub fn all_changes(&self, dictionary: &Dictionary, scope: &Scope<'_>) -> Vec<PropertyChange> {
        between(dictionary, scope, &self.released, &self.state)
    }

    /// Returns the proposal as it now is. Laid over the same release, it has the same conflicts.
    pub fn plan(&self, dictionary: &Dictionary, scope: &Scope<'_>) -> Plan {
        let changes = self.own_changes(dictionary, scope);
        let mut plan = Plan { steps: self.steps.clone(), changes, ..Plan::default() };
        plan.note_seen_terms(dictionary, scope, &self.released);
        for conflict in &self.conflicts {
            if let (Conflict::TermGone(gone), Some(seen)) = (conflict, &mut plan.seen) {
                seen.new.retain(|term| term != gone);
            }
        }
        plan
    }

    /// Adds a step to the proposal. If it renames a term, the proposal's edits of that term go to the new
    /// name, and the old one stays as it was published.
    pub fn take_step(&mut self, dictionary: &mut Dictionary, scope: &Scope<'_>, step: Step) {
        self.base = step.apply(dictionary, scope, &self.base);
        self.state = step.apply(dictionary, scope, &self.state);
        if step.kind == StepKind::Rename {
            let [published, edited] = [&self.base, &self.state]
                .map(|graph| with_texts(dictionary, &Contents::of(dictionary, graph), step.old));
            self.state = self.state.minus(&edited).union(&published);
        }
        self.steps.push(step);
    }

    /// Gives another name to a term that the proposal adds. Nothing is left under its first name.
    pub fn rename_new_term(&mut self, old: Id, new: Id) {
        let renamed = |id| if id == old { new } else { id };
        self.state = self.state.renamed(renamed);
        if self.steps.iter().any(|step| step.successors.contains(&old)) {
            self.base = self.base.renamed(renamed);
        }
        self.steps = self.steps.iter().map(|step| step.clone().map(renamed)).collect();
        self.conflicts.retain(|conflict| conflict.term() != old);
    }

    /// Makes the proposal add a term that it only changed, and that the release no longer has.
    pub fn add_gone_term(&mut self, dictionary: &Dictionary, term: Id) {
        let former = with_texts(dictionary, &Contents::of(dictionary, &self.base), term);
        self.base = self.base.minus(&former);
        self.conflicts.retain(|conflict| conflict.term() != term);
    }

    /// Ends a conflict of values, so that the property has the `kept` ones. The terms that any of the
    /// values link to must be in the overlay.
    pub fn settle(&mut self, clash: &Clash, kept: &Graph) {
        self.base = self.base.minus(&clash.change.before).union(&clash.now);
        self.replace_values(&clash.change.after.union(&clash.now), kept);
    }

    /// Takes a change out of the proposal.
    pub fn undo(&mut self, change: &PropertyChange) {
        self.replace_values(&change.after, &change.before);
    }

    /// Takes out the part of a change that is in some `languages`.
    pub fn undo_in(
        &mut self,
        dictionary: &Dictionary,
        change: &PropertyChange,
        languages: &[Language],
    ) {
        let Some(property) = change.property else { return self.undo(change) };
        let [before, after] = [&change.before, &change.after]
            .map(|statements| Values::of(dictionary, statements, change.subject, property));
        for language in languages {
            let [before, after] =
                [&before, &after].map(|side| side.in_language(language).statements());
            self.replace_values(&after, &before);
        }
    }

    /// Takes out the links that the proposal makes to a term which it no longer adds. A change that does
    /// nothing but move a link there is undone whole, and so is a deprecation in that term's favour.
    pub fn undo_links_to(&mut self, dictionary: &Dictionary, scope: &Scope<'_>, term: Id) {
        let changes = self.own_changes(dictionary, scope);
        for change in &changes {
            let Some(property) = change.property else { continue };
            let added = change.delta().added;
            let links = Graph::from_iter(
                added.about(change.subject).iter().filter(|link| link.object == term),
            );
            if links.is_empty()
                || added.about(change.subject).iter().any(|link| link.object != term)
            {
                self.replace_values(&links, &Graph::default());
                continue;
            }
            self.undo(change);
            let deprecation =
                changes.iter().find(|other| other.place() == (change.subject, Some(DEPRECATED)));
            if let Some(deprecation) = deprecation
                && scope.is_replacement_link(dictionary, property)
            {
                self.undo(deprecation);
            }
        }
    }

    /// Puts `kept` statements in the place of `dropped` ones. A link that the vocabulary states from both
    /// ends goes or comes back at both.
    fn replace_values(&mut self, dropped: &Graph, kept: &Graph) {
        let lost_mirrors = dropped.minus(kept).iter().filter_map(mirror_of).collect();
        let mut restored = Graph::from_iter(kept.minus(&self.state).iter().filter_map(mirror_of));
        restored.retain(|&mirror| self.base.contains(mirror) || self.released.contains(mirror));
        self.state = self.state.minus(dropped).minus(&lost_mirrors).union(kept).union(&restored);
    }
}

/// Returns the terms that a plan adds, and that the release has too. One is left out if the release says
/// all that the plan says of it, because it is then the same term.
fn taken_names(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    release: &Graph,
    plan: &Plan,
) -> Vec<Id> {
    let mut taken = plan.new_terms().to_vec();
    taken.retain(|&term| is_described(release.about(term)));
    if taken.is_empty() {
        return taken;
    }
    let mut by_term = IdMap::<Vec<PropertyChange>>::default();
    for change in &plan.changes {
        by_term.entry(change.term).or_default().push(change.clone());
    }
    let contents = Contents::of(dictionary, release);
    taken.retain(|term| {
        let published = with_texts(dictionary, &contents, *term);
        let changes = by_term.remove(term).unwrap_or_default();
        plan.steps.iter().any(|step| step.created().contains(term))
            || carry(dictionary, scope, &published, &changes).state != published
    });
    taken
}

/// Returns a graph without some terms, and without the links to them.
fn without_terms(dictionary: &Dictionary, graph: &Graph, terms: &[Id]) -> Graph {
    if terms.is_empty() {
        return graph.clone();
    }
    let contents = Contents::of(dictionary, graph);
    let mut hidden = Vec::new();
    for &term in terms {
        hidden.extend(with_texts(dictionary, &contents, term).iter());
    }
    let terms = IdSet::from_iter(terms.iter().copied());
    let links =
        graph.iter().filter(|link| terms.contains(&link.object) && dictionary.is_iri(link.subject));
    hidden.extend(links);
    graph.minus(&hidden.into())
}
