//! Adding to a proposal the changes of a file or a draft, or those that undo a release.

use super::excerpt::Excerpt;
use super::{DetailsEdit, NOTE, Proposal, Workspace, WriteTarget, cautions};
use crate::date::Date;
use crate::error::{InvalidRequest, ProposalRefusal, Result};
use crate::input::Input;
use crate::model::proposal::{self, Plan, PropertyChange, Redirect, StepKind};
use crate::model::{Part, Role, ScopedRelease, complete};
use crate::rdf::well_known::{PRIOR_VERSION, REPLACES, VERSION_INFO, VERSION_IRI};
use crate::rdf::{Graph, IdSet, Triple};
use crate::registry::core::retrying;
use crate::registry::datasets::{drafts, lookup};
use crate::registry::publish::FileReading;
use crate::registry::publish::reading::{self, ReadFile};
use crate::registry::{Registry, RegistrySnapshot, Vocabulary};
use rustc_hash::FxHashMap;

/// Where the changes come from that are added to a proposal.
#[derive(Clone, Copy)]
pub enum ChangeSource<'a> {
    /// A file's name and its content. The file is applied to the newest release, as it would be for
    /// publishing.
    File(&'a str, &'a Input),
    /// The IRI or the id of a version of a draft. The changes are the differences between that
    /// version and the release from which the draft was copied.
    Draft(&'a str),
    /// The date of a release that is to be undone. The terms that it added are deprecated.
    Reversal(Date),
}

pub struct FileOptions<'a> {
    /// How to read the file.
    pub reading: &'a FileReading,
    /// Whether the new changes may replace changes that the proposal already makes to the same
    /// properties.
    pub overwrite: bool,
    pub details: &'a DetailsEdit,
    /// The title for a new proposal, if the `details` have none. If this is empty too, that is an error.
    pub default_title: &'a str,
}

impl Registry {
    pub fn add_to_proposal(
        &self,
        target: WriteTarget<'_>,
        source: ChangeSource<'_>,
        options: &FileOptions<'_>,
    ) -> Result<Proposal> {
        retrying(|| {
            let mut workspace = self.workspace(target)?;
            workspace.load_more(Excerpt::load_all)?;
            let claims = workspace.claims.clone();
            let ([old, new], mut note) = workspace.read(source, options.reading)?;
            if old == new && workspace.claims == claims {
                let notes = note.split(NOTE).skip(1).map(str::to_owned).collect();
                return Err(ProposalRefusal::NoChange { notes }.into());
            }
            let added =
                if old == new { Vec::new() } else { workspace.add_changes(&old, &new, options)? };
            let Workspace { snapshot, vocabulary, .. } = &mut workspace;
            let mut of_retraction = None;
            let of_source = match source {
                ChangeSource::File(name, _) => {
                    of_retraction = cautions::on_retracted_source(snapshot, vocabulary, name)?;
                    cautions::on_overwriting(snapshot, vocabulary, name, &added)?
                }
                ChangeSource::Reversal(date) => {
                    cautions::on_stranded_edits(snapshot, vocabulary, date, &added)?
                }
                ChangeSource::Draft(_) => None,
            };
            for caution in cautions::on_undoing(snapshot, vocabulary, &added)?
                .into_iter()
                .chain(of_source)
                .chain(of_retraction)
            {
                note = format!("{note}{NOTE}{caution}");
            }
            if workspace.proposal.title.is_empty() {
                workspace.proposal.title = options.default_title.to_owned();
            }
            options.details.apply(&mut workspace.proposal, target.actor)?;
            self.save_workspace(workspace, target.actor, &note)
        })
    }
}

impl Workspace {
    /// Reads a source of changes. Returns the vocabulary's graph before and after the changes that it
    /// makes, and a note for the proposal's log of events.
    fn read(
        &mut self,
        source: ChangeSource<'_>,
        options: &FileReading,
    ) -> Result<([Graph; 2], String)> {
        let Self { snapshot, vocabulary, excerpt, .. } = self;
        let released = &excerpt.graph;
        match source {
            ChangeSource::File(name, input) => {
                let ReadFile { graph, notes, claims } =
                    reading::whole_release(snapshot, vocabulary, released, name, input, options)?;
                let notes = String::from_iter(notes.iter().map(|note| format!("{NOTE}{note}")));
                let sides = [released.clone(), graph];
                self.add_claims(claims);
                Ok((sides, format!("Uploaded {name}.{notes}")))
            }
            ChangeSource::Draft(version) => {
                let draft = lookup::dataset_version(snapshot, version)?;
                let basis = draft.dataset.basis.as_ref();
                if basis.is_none_or(|basis| basis.vocabulary != vocabulary.name()) {
                    return Err(InvalidRequest::Field {
                        field: "that dataset",
                        cause: format!("is no draft of {}", vocabulary.name()),
                    }
                    .into());
                }
                let (_, sides) = drafts::with_its_basis(snapshot, &draft, vocabulary)?;
                Ok((sides, format!("Added the changes of the draft {}.", draft.dataset.id)))
            }
            ChangeSource::Reversal(date) => {
                let sides = reversal(snapshot, vocabulary, date)?;
                Ok((sides, format!("Added the changes that undo the release of {date}.")))
            }
        }
    }

    /// Adds to the proposal the changes that turn `old` into `new`, and returns those changes.
    fn add_changes(
        &mut self,
        old: &Graph,
        new: &Graph,
        options: &FileOptions<'_>,
    ) -> Result<Vec<PropertyChange>> {
        let mut plan = self.plan()?;
        let dictionary = self.snapshot.dictionary_mut();
        let scope = self.vocabulary.newest().scope(dictionary);
        let mut added =
            Plan { changes: proposal::between(dictionary, &scope, old, new), ..Plan::default() };
        if added.is_empty() {
            return Err(ProposalRefusal::NoChange { notes: Vec::new() }.into());
        }
        // The file knows nothing of the proposal's steps, and so has the terms that they retire.
        for step in plan.steps.iter().filter(|step| step.kind != StepKind::Split) {
            let is_rename = step.kind == StepKind::Rename;
            for &new in &step.successors {
                let redirect = Redirect { old: step.old, new, is_rename };
                added.follow(dictionary, &scope, &self.overlay.state, redirect);
            }
        }
        added.note_seen_terms(dictionary, &scope, old);
        let mut changes =
            FxHashMap::from_iter(plan.changes.drain(..).map(|change| (change.place(), change)));
        let mut places = Vec::new();
        for change in added.changes.iter().cloned() {
            if changes
                .get(&change.place())
                .is_some_and(|own| !proposal::are_the_same(dictionary, &own.after, &change.after))
            {
                places.push(self.vocabulary.place_in_words(dictionary, &change));
            }
            changes.insert(change.place(), change);
        }
        if !options.overwrite && !places.is_empty() {
            places.sort();
            return Err(ProposalRefusal::WouldOverwrite { places }.into());
        }
        plan.changes = changes.into_values().collect();
        if let Some((seen, more)) = plan.seen.as_mut().zip(added.seen) {
            seen.add(more);
        }
        self.set_plan(plan)?;
        Ok(added.changes)
    }
}

/// Returns the plain view of the release of a `date`, and what that would be if it were undone. Dates and
/// version numbers stay, because the next release is still a later one.
fn reversal(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    date: Date,
) -> Result<[Graph; 2]> {
    let release = vocabulary.release_of(date)?;
    let Some(earlier) = vocabulary.before(date) else {
        let cause = "has no release before it to go back to".to_owned();
        return Err(InvalidRequest::Field { field: "the first release", cause }.into());
    };
    let mut earlier = snapshot.load_part(vocabulary, Some(earlier), Part::Plain)?;
    let plain = snapshot.load_part(vocabulary, Some(release), Part::Plain)?;
    let dictionary = snapshot.dictionary_mut();
    let scope = &release.scope(dictionary);
    let stays = |triple: &Triple| {
        matches!(triple.predicate, VERSION_IRI | VERSION_INFO | PRIOR_VERSION)
            || scope.role(dictionary, *triple) == Role::Bookkeeping
    };
    let staying = Graph::from_iter(
        plain.iter().filter(stays).filter(|triple| !earlier.about(triple.subject).is_empty()),
    );
    earlier.retain(|triple| !stays(triple));
    let last = ScopedRelease { scope, plain: &plain };
    let undone = complete(dictionary, scope, earlier.union(&staying), Some(last));
    // A term that the release added in place of an older one gets that one as its successor.
    let added = IdSet::from_iter(undone.removed);
    let leads_to_added = |link: &Triple| {
        link.predicate != REPLACES
            && scope.is_replacement_link(dictionary, link.predicate)
            && added.contains(&link.object)
            && !scope.is_deprecated(dictionary, undone.plain.about(link.subject))
    };
    let links = plain.iter().filter(leads_to_added);
    let back = links.map(|link| Triple::new(link.object, link.predicate, link.subject)).collect();
    let undone = undone.plain.union(&back);
    Ok([plain, undone])
}
