//! Adding a file or a draft to a proposal.

use super::{DetailsEdit, Proposal, Workspace, WriteTarget};
use crate::error::{InvalidRequest, ProposalRefusal, Result};
use crate::input::Input;
use crate::model::proposal::{self, PropertyChange};
use crate::rdf::Graph;
use crate::registry::Registry;
use crate::registry::core::retrying;
use crate::registry::datasets::{drafts, lookup};
use crate::registry::publish::{FileReading, reading};
use rustc_hash::FxHashMap;

/// The file or the draft whose changes are added to a proposal.
#[derive(Clone, Copy)]
pub enum ChangeSource<'a> {
    /// A file's name and its content. The file is applied to the newest release, as it would be for
    /// publishing.
    File(&'a str, &'a Input),
    /// The IRI or the id of a version of a draft. The changes are the differences between that
    /// version and the release from which the draft was copied.
    Draft(&'a str),
}

pub struct FileOptions<'a> {
    /// How to read the file.
    pub reading: &'a FileReading,
    /// Whether the new changes may replace changes that the proposal already makes to the same
    /// properties.
    pub overwrite: bool,
    pub details: &'a DetailsEdit,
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
            workspace.load_all()?;
            let ([old, new], mut note) = workspace.read(source, options.reading)?;
            let added = workspace.add_changes(&old, &new, options)?;
            if let Some(caution) = workspace.caution_on_undoing(&added)? {
                note = format!("{note}\nNote: {caution}");
            }
            options.details.apply(&mut workspace.proposal, target.actor)?;
            self.save_workspace(workspace, target.actor, &note)
        })
    }
}

impl Workspace {
    /// Reads a file or a draft. Returns the vocabulary's graph before and after the changes that it
    /// makes, and a note for the proposal's log of events.
    fn read(
        &mut self,
        source: ChangeSource<'_>,
        options: &FileReading,
    ) -> Result<([Graph; 2], String)> {
        let Self { snapshot, vocabulary, released, .. } = self;
        match source {
            ChangeSource::File(name, input) => {
                let (graph, notes) =
                    reading::whole_release(snapshot, vocabulary, released, name, input, options)?;
                let notes = String::from_iter(notes.iter().map(|note| format!("\nNote: {note}")));
                Ok(([released.clone(), graph], format!("Uploaded {name}.{notes}")))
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
        }
    }

    /// Adds to the proposal the changes that turn `old` into `new`, and returns those changes.
    fn add_changes(
        &mut self,
        old: &Graph,
        new: &Graph,
        options: &FileOptions<'_>,
    ) -> Result<Vec<PropertyChange>> {
        let mut changes: FxHashMap<_, PropertyChange> =
            self.changes().into_iter().map(|change| (change.place(), change)).collect();
        let dictionary = self.snapshot.dictionary_mut();
        let scope = self.vocabulary.newest().scope(dictionary);
        let added = proposal::between(dictionary, &scope, old, new);
        let mut places = Vec::new();
        if added.is_empty() {
            return Err(ProposalRefusal::NoChange.into());
        }
        for change in added.iter().cloned() {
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
        self.set_changes(&Vec::from_iter(changes.into_values()));
        Ok(added)
    }
}
