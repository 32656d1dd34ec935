//! Settling a proposal's conflicts, and taking changes out of it.

use super::conflicts::ConflictWriter;
use super::rivals::Comparison;
use super::{Proposal, ProposalState, Workspace, WriteTarget};
use crate::error::{ProposalRefusal, Result};
use crate::ids::ProposalId;
use crate::model::proposal::{Clash, Conflict, PropertyChange, Redirect, StepKind, only_successor};
use crate::rdf::{Graph, Id};
use crate::registry::Registry;
use crate::registry::core::retrying;
use crate::text::some_of;
use std::sync::Arc;

/// The most places or values that a note in a proposal's history names.
const NAMED: usize = 10;

/// Which values to keep when a proposal and the newest release have both changed the same thing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Proposal,
    /// The release's values are kept. This can also be used to take a change that has no conflict
    /// out of the proposal.
    Release,
    Both,
}

/// A user's choice of which values to keep for a subject that a proposal changes: the proposal's,
/// the newest release's, or both.
pub struct Resolution<'a> {
    /// The IRI of the changed subject. That is a term, or a label or a note that has an IRI of its
    /// own.
    pub subject: &'a str,
    /// The IRI of the property that the choice applies to. If this is `None`, it applies to all of
    /// the subject's changed properties.
    pub property: Option<&'a str>,
    pub keep: Keep,
    /// Another pending proposal, which then stands in the place of the release. Only its values can be
    /// kept, since the proposal that is written to has no say over the other.
    pub other: Option<ProposalId>,
}

/// The subject of a [`Resolution`], and its property if it has one.
#[derive(Clone, Copy)]
struct Place {
    subject: Id,
    property: Option<Id>,
}

impl Place {
    fn has(self, change: &PropertyChange) -> bool {
        [change.term, change.subject].contains(&self.subject)
            && self.property.is_none_or(|property| change.property == Some(property))
    }

    fn has_conflict(self, conflict: &Conflict) -> bool {
        match conflict {
            Conflict::Values(clash) => self.has(&clash.change),
            other => other.term() == self.subject,
        }
    }
}

impl Registry {
    /// Settles a conflict between a proposal and the newest release or another proposal, or removes a
    /// change from the proposal.
    pub fn resolve_conflict(
        &self,
        target: WriteTarget<'_>,
        resolution: &Resolution<'_>,
    ) -> Result<Proposal> {
        retrying(|| {
            let mut workspace = self.workspace(target)?;
            let dictionary = workspace.snapshot.dictionary_mut();
            let place = Place {
                subject: dictionary.intern_iri(resolution.subject),
                property: resolution.property.map(|iri| dictionary.intern_iri(iri)),
            };
            let notes = match resolution.other {
                None => workspace.resolve(place, resolution.keep)?,
                Some(other) if resolution.keep == Keep::Release => {
                    workspace.give_way(place, other)?
                }
                Some(_) => Vec::new(),
            };
            if notes.is_empty() {
                return Err(ProposalRefusal::NothingToResolve.into());
            }
            let plan = workspace.plan()?;
            // Giving way only takes something out, so the rest of the proposal needs no new review.
            let state = match resolution.other {
                None => ProposalState::Open,
                Some(_) if !plan.is_empty() => workspace.proposal.state,
                Some(_) if target.actor.account == workspace.proposal.owner => {
                    ProposalState::Withdrawn
                }
                Some(_) => ProposalState::Rejected,
            };
            workspace.set_plan(plan)?;
            self.save_in_state(workspace, target.actor, &notes.join("\n"), state)
        })
    }
}

/// Each of these methods returns sentences for the proposal's history, which say what was done.
impl Workspace {
    fn resolve(&mut self, place: Place, keep: Keep) -> Result<Vec<String>> {
        let mut conflicts = self.overlay.conflicts.clone();
        conflicts.retain(|conflict| place.has_conflict(conflict));
        if keep == Keep::Release && (conflicts.is_empty() || place.property.is_none()) {
            return self.undo(place);
        }
        let mut notes = Vec::new();
        for conflict in conflicts {
            let name = self.name_of(conflict.term());
            match conflict {
                Conflict::Values(clash) => notes.push(self.settle(&clash, keep)?),
                _ if keep == Keep::Release => return self.undo(Place { property: None, ..place }),
                Conflict::NameTaken(term) => {
                    if self.overlay.steps.iter().any(|step| step.created().contains(&term)) {
                        return Err(ProposalRefusal::NotCombinable { place: name }.into());
                    }
                    let mut plan = self.plan()?;
                    plan.seen.iter_mut().for_each(|seen| seen.new.retain(|&new| new != term));
                    self.set_plan(plan)?;
                    notes.push(format!("Made the proposed {name} a change to the published term."));
                }
                Conflict::TermGone(term) => {
                    self.overlay.add_gone_term(self.snapshot.dictionary(), term);
                    notes.push(format!("Made {name} a new term, with the proposed values."));
                }
                Conflict::StepOvertaken(old) => notes.push(self.take_step_on_successor(old)?),
            }
        }
        Ok(notes)
    }

    fn settle(&mut self, clash: &Clash, keep: Keep) -> Result<String> {
        let place = self.vocabulary.place_in_words(self.snapshot.dictionary(), &clash.change);
        let (kept, done) = match (keep, &clash.both) {
            (Keep::Proposal, _) => (&clash.change.after, "Kept the proposed values of"),
            (Keep::Release, _) => (&clash.now, "Kept the published values of"),
            (Keep::Both, Some(both)) => (both, "Combined the two changes to"),
            (Keep::Both, None) => return Err(ProposalRefusal::NotCombinable { place }.into()),
        };
        let all = clash.change.after.union(&clash.now);
        self.load(all.iter().map(|link| link.object))?;
        let dropped = self.values_in_words(&clash.change, &all.minus(kept));
        self.overlay.settle(clash, kept);
        if dropped.is_empty() {
            return Ok(format!("{done} {place}."));
        }
        Ok(format!("{done} {place}, and not {dropped}."))
    }

    /// Makes the step that retires `old` retire the term that has meanwhile taken its place.
    fn take_step_on_successor(&mut self, old: Id) -> Result<String> {
        let mut plan = self.plan()?;
        let scope = self.vocabulary.newest().scope(self.snapshot.dictionary_mut());
        let successor =
            only_successor(self.snapshot.dictionary(), &scope, &self.excerpt.graph, old);
        let step = plan.steps.iter_mut().find(|step| step.old == old);
        let Some((step, successor)) =
            step.zip(successor).filter(|(step, id)| !step.successors.contains(id))
        else {
            return Err(ProposalRefusal::NotCombinable { place: self.name_of(old) }.into());
        };
        step.old = successor;
        let words = self.vocabulary.step_in_words(self.snapshot.dictionary(), step);
        self.set_plan(plan)?;
        Ok(format!("Followed {} to its successor: {words}.", self.name_of(old)))
    }

    /// Takes out what the proposal does at a place. That is a whole step, if the place is a term that the
    /// step retires or that is there only for the step.
    fn undo(&mut self, place: Place) -> Result<Vec<String>> {
        let vocabulary = Arc::clone(&self.vocabulary);
        let scope = vocabulary.newest().scope(self.snapshot.dictionary_mut());
        let mut changes = self.overlay.own_changes(self.snapshot.dictionary(), &scope);
        changes.retain(|change| place.has(change));
        let is_whole_term = place.property.is_none();
        let is_new = is_whole_term
            && scope.covers(self.snapshot.dictionary(), place.subject)
            && !self.is_released(place.subject);
        let has_conflict = self.overlay.conflicts.iter().any(
            |conflict| matches!(conflict, Conflict::NameTaken(term) if *term == place.subject),
        );
        let step = self.overlay.steps.iter().find(|step| {
            let falls_with_it =
                changes.is_empty() || has_conflict || is_new && step.kind == StepKind::Merge;
            is_whole_term && step.old == place.subject
                || step.successors.contains(&place.subject) && is_whole_term && falls_with_it
        });
        if let Some(old) = step.map(|step| step.old) {
            return self.undo_step(old);
        }
        if changes.is_empty() {
            changes = self.all_changes();
            changes.retain(|change| place.has(change));
        }
        let mut notes = self.take_out(&changes, |workspace, change| workspace.overlay.undo(change));
        let iri = self.snapshot.dictionary().text(place.subject);
        let claims = self.claims.len();
        self.claims.retain(|claim| !is_whole_term || claim.term != iri);
        if self.claims.len() < claims && notes.is_empty() {
            notes.push(format!("Took out the confirmations of {}.", self.name_of(place.subject)));
        }
        let is_created =
            self.overlay.steps.iter().any(|step| step.created().contains(&place.subject));
        if is_new && !is_created && !has_conflict {
            self.overlay.undo_links_to(self.snapshot.dictionary(), &scope, place.subject);
        }
        Ok(notes)
    }

    fn undo_step(&mut self, old: Id) -> Result<Vec<String>> {
        let mut plan = self.plan()?;
        let mut notes = Vec::new();
        for step in plan.steps.iter().filter(|step| step.old == old) {
            let words = self.vocabulary.step_in_words(self.snapshot.dictionary(), step);
            notes.push(format!("Took out the step “{words}”."));
            if step.kind == StepKind::Split {
                let mut of_parts = plan.changes.clone();
                of_parts.retain(|change| step.successors.contains(&change.term));
                notes.extend(self.take_out(&of_parts, |_, _| {}));
            }
        }
        let dictionary = self.snapshot.dictionary_mut();
        let scope = self.vocabulary.newest().scope(dictionary);
        plan.undo_step(dictionary, &scope, &self.excerpt.graph, old);
        self.set_plan(plan)?;
        Ok(notes)
    }

    /// Takes out what conflicts with another pending proposal at a place.
    fn give_way(&mut self, place: Place, other: ProposalId) -> Result<Vec<String>> {
        let vocabulary = Arc::clone(&self.vocabulary);
        let other = super::find(&self.snapshot, vocabulary.name(), other)?;
        if !other.state.is_pending() || other.id == self.proposal.id {
            return Ok(Vec::new());
        }
        let plan = self.plan()?;
        let comparison = Comparison::of(&mut self.snapshot, &vocabulary, &plan, &other)?;
        // If either proposal renames the term, the two know it by different names.
        let own_renamings = plan.steps.iter().filter(|step| step.kind == StepKind::Rename);
        let own_name = |term: Id| {
            let renamed = |redirect: &&Redirect| redirect.is_rename && redirect.new == term;
            let by_other = comparison.followed.iter().find(renamed).map(|redirect| redirect.old);
            by_other.unwrap_or(term)
        };
        let renamed =
            own_renamings.filter(|step| step.old == place.subject).flat_map(|step| step.created());
        let subjects = Vec::from_iter(renamed.copied().chain([place.subject]));
        let is_meant = |conflict: &&Conflict| {
            let (subject, property) = conflict.place();
            let is_of_subject = [subject, own_name(subject)].iter().any(|id| subjects.contains(id));
            is_of_subject && (place.property.is_none() || property == place.property)
        };
        let mut notes = Vec::new();
        for conflict in comparison.overlay.conflicts.iter().filter(is_meant) {
            let (subject, property) = conflict.place();
            let own_place = Place { subject: own_name(subject), property };
            let Conflict::Values(clash) = conflict else {
                let step = self.overlay.steps.iter().find(|step| step.created().contains(&subject));
                notes.extend(
                    self.undo(Place { subject: step.map_or(subject, |step| step.old), property })?,
                );
                continue;
            };
            let mut changes = plan.changes.clone();
            changes.retain(|change| own_place.has(change));
            notes.extend(self.take_out(&changes, |workspace, change| {
                workspace.overlay.undo_in(
                    workspace.snapshot.dictionary(),
                    change,
                    &clash.languages,
                );
            }));
        }
        if !notes.is_empty() {
            notes.insert(0, format!("Gave way to proposal {}.", other.id));
        }
        Ok(notes)
    }

    /// Calls `undo` for each of some changes, and names the proposed values that are then gone.
    fn take_out(
        &mut self,
        changes: &[PropertyChange],
        undo: impl Fn(&mut Self, &PropertyChange),
    ) -> Vec<String> {
        let mut notes = Vec::new();
        for change in changes {
            let state = self.overlay.state.clone();
            undo(self, change);
            let mut gone = change.delta().added;
            if self.overlay.state != state {
                gone = gone.minus(&self.overlay.state);
            }
            let place = self.vocabulary.place_in_words(self.snapshot.dictionary(), change);
            notes.push(match self.values_in_words(change, &gone) {
                values if values.is_empty() => format!("Took out the change to {place}."),
                values => format!("Took out the change to {place}, with {values}."),
            });
        }
        notes.sort();
        notes
    }

    fn values_in_words(&mut self, change: &PropertyChange, statements: &Graph) -> String {
        let scope = self.vocabulary.newest().scope(self.snapshot.dictionary_mut());
        let writer = ConflictWriter {
            dictionary: self.snapshot.dictionary(),
            vocabulary: &self.vocabulary,
            scope,
            release: &self.excerpt.graph,
            overlay: &self.overlay,
        };
        let values = writer.values(change, statements);
        some_of(values.into_iter().map(|value| format!("“{value}”")), NAMED)
    }

    fn name_of(&self, term: Id) -> String {
        self.vocabulary.name_in_words(self.snapshot.dictionary().text(term)).to_owned()
    }
}
