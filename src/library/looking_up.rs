//! What another program can look up: the vocabularies, an IRI, a term's history and the changes.

use super::{Error, Registry, date};
use crate::change::review::{self, StatementEdit, Transition};
use crate::date::Date;
use crate::error::NotFound;
use crate::model::Chains;
use crate::registry::browse::timeline;
use crate::registry::export::changes;
use crate::registry::lookup::{describe, resolve, resource};
use crate::registry::{RegistrySnapshot, Vocabulary};

/// A term list or a group in the registry.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct VocabularyInfo {
    /// The name by which the registry knows it.
    pub name: String,
    /// The IRI of the list or the group.
    pub iri: String,
    /// What its terms' IRIs start with. A group has no namespace.
    pub namespace: Option<String>,
    /// Its releases, oldest first. There is at least one.
    pub releases: Vec<ReleaseInfo>,
}

/// One published release.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReleaseInfo {
    /// The day of the release.
    pub date: String,
    /// The maintainer's name for the release, such as `2.1`.
    pub label: Option<String>,
    /// Who made the changes.
    pub creator: Option<String>,
    /// The reason for the release's changes.
    pub reason: Option<String>,
}

/// The resource that an IRI names, and the vocabulary that has it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resolved {
    /// The name of the vocabulary that has the resource.
    pub vocabulary: String,
    /// What the resource is.
    pub resource: Resource,
}

/// The kinds of thing that an IRI can name.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// The term list or the group itself.
    Vocabulary,
    /// The version of the list that one release minted.
    Release {
        /// The day of that release.
        date: String,
    },
    /// A term.
    Term {
        /// What follows the namespace in the term's IRI.
        name: String,
    },
    /// One version of a term.
    TermVersion {
        /// What follows the namespace in the term's IRI.
        name: String,
        /// The day on which the version was issued.
        date: String,
    },
    /// The ChangeSet of one subject.
    ChangeSet {
        /// The day of the release that made the change.
        date: String,
    },
    /// Something else that the vocabulary describes, such as a standard's document.
    Other,
}

/// What happened to a term, or to another subject.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChangeKind {
    /// It is new to the vocabulary.
    Added,
    /// Its content has changed.
    Changed,
    /// The subject's statements have changed, but only ones that are not recorded in versions.
    Updated,
    /// It is no longer in use.
    Deprecated,
    /// It is back in use.
    Reinstated,
    /// The subject is no longer in the vocabulary. A list never removes a term that it defines, but
    /// it may stop borrowing one.
    Removed,
}

/// One value that was removed, added or reworded. It is written for people, with CURIEs, as
/// `verbarium changes` writes it. For exact statements, use [`Registry::query`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The property whose value has changed. It is empty if the value is a blank node that no
    /// statement points to, such as an axiom.
    pub property: String,
    /// The old value, or `None` if the edit only adds a value.
    pub old: Option<String>,
    /// The new value, or `None` if the edit only removes a value.
    pub new: Option<String>,
}

/// A release in the history of a term.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TermEvent {
    /// The day of the release.
    pub date: String,
    /// What the release did to the term.
    pub kind: ChangeKind,
    /// The IRI of the version that the term got, if it got one.
    pub version: Option<String>,
    /// Who made the release's changes.
    pub creator: Option<String>,
    /// The reason for the release's changes.
    pub reason: Option<String>,
    /// The term's values that have changed since the previous event in its history.
    pub edits: Vec<Edit>,
}

/// How one subject differs between two days.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SubjectChange {
    /// The name of the list in which the subject changed. In the changes of a group, a term appears
    /// once for each list in the group that defines or borrows it.
    pub vocabulary: String,
    /// The subject's IRI.
    pub iri: String,
    /// Whether the subject is a term, as opposed to the list itself or another resource.
    pub is_term: bool,
    /// What happened to the subject. This can have several entries, as when a term was both changed
    /// and deprecated.
    pub kinds: Vec<ChangeKind>,
    /// The reasons why the change can break data that uses the term. It is empty if there are none.
    pub breaks: Vec<String>,
    /// The values that differ.
    pub edits: Vec<Edit>,
}

impl Registry {
    /// Returns the registry's vocabularies, in order of name.
    ///
    /// # Errors
    /// Fails if the registry's file cannot be read.
    pub fn vocabularies(&self) -> Result<Vec<VocabularyInfo>, Error> {
        self.call(|registry| {
            let snapshot = registry.read()?;
            Ok(snapshot
                .vocabularies()
                .iter()
                .map(|vocabulary| VocabularyInfo::of(vocabulary))
                .collect())
        })
    }

    /// Finds what an IRI names. Returns `None` if the registry has nothing with exactly that IRI,
    /// so give it with no added extension and no added percent-encoding.
    ///
    /// # Errors
    /// Fails if the registry's file cannot be read.
    pub fn resolve(&self, iri: &str) -> Result<Option<Resolved>, Error> {
        let found = self.call(|registry| resolve::resource_of(&mut registry.read()?, iri))?;
        Ok(found.map(|(vocabulary, resource)| Resolved {
            vocabulary: vocabulary.name().to_owned(),
            resource: Resource::of(resource),
        }))
    }

    /// Returns the releases that gave a term a version, deprecated it or reinstated it, oldest
    /// first. `iri` is the IRI of the term, or of one of its versions.
    ///
    /// A term that is borrowed from outside the registry has no versions, so its events are the
    /// releases that added it, changed it or dropped it. If a namespace has moved, the history
    /// before the move is that of the old IRI.
    ///
    /// # Errors
    /// Fails if the IRI names no term of the registry.
    pub fn term_history(&self, iri: &str) -> Result<Vec<TermEvent>, Error> {
        self.call(|registry| {
            let mut snapshot = registry.read()?;
            match resolve::resource_of(&mut snapshot, iri)? {
                Some((
                    vocabulary,
                    resource::Resource::Term { name }
                    | resource::Resource::TermVersion { name, .. },
                )) => events_of(&mut snapshot, &vocabulary, &name),
                _ => Err(NotFound::TermWithIri { iri: iri.to_owned() }.into()),
            }
        })
    }

    /// Returns the subjects of a vocabulary that differ between two days, with the terms first.
    /// `to` defaults to the newest release, and `from` to the release before the one at `to`.
    /// Before its first release, a vocabulary counts as empty.
    ///
    /// # Errors
    /// Fails if there is no such vocabulary, or a day is not valid.
    pub fn changes(
        &self,
        vocabulary: &str,
        from: Option<&str>,
        to: Option<&str>,
    ) -> Result<Vec<SubjectChange>, Error> {
        let from = date(from)?;
        let to = date(to)?;
        self.call(|registry| {
            let mut snapshot = registry.read()?;
            let vocabulary = snapshot.vocabulary(vocabulary)?;
            let review = changes::review(&mut snapshot, vocabulary.interval(from, to))?;
            Ok(review
                .subjects
                .into_iter()
                .map(|change| SubjectChange::of(change, &vocabulary))
                .collect())
        })
    }
}

fn events_of(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    name: &str,
) -> crate::error::Result<Vec<TermEvent>> {
    let newest = vocabulary.newest();
    let term = describe::term(snapshot, vocabulary, newest, name)?;
    let events = timeline::events(snapshot, vocabulary, newest, &term, &[])?;
    let dictionary = snapshot.dictionary();
    let chains = Chains::read(dictionary, &term.graph);
    let version_on = |date: Date| {
        let version = chains.of(term.subject).iter().find(|version| version.date == date)?;
        Some(dictionary.text(version.iri).to_owned())
    };
    let oldest_first = events.into_iter().rev().map(|event| TermEvent {
        date: event.date.to_string(),
        kind: ChangeKind::of(event.transition),
        version: version_on(event.date),
        creator: event.creator,
        reason: event.reason,
        edits: event.edits.into_iter().map(Edit::of).collect(),
    });
    Ok(oldest_first.collect())
}

impl VocabularyInfo {
    fn of(vocabulary: &Vocabulary) -> Self {
        let settings = vocabulary.settings();
        let releases = vocabulary.releases.iter().map(|release| ReleaseInfo {
            date: release.date.to_string(),
            label: release.label.clone(),
            creator: release.creator.clone(),
            reason: release.reason.clone(),
        });
        Self {
            name: vocabulary.name().to_owned(),
            iri: settings.iri.to_string(),
            namespace: settings.namespace_if_any().map(ToString::to_string),
            releases: releases.collect(),
        }
    }
}

impl Resource {
    fn of(resource: resource::Resource) -> Self {
        use resource::Resource::*;
        match resource {
            List => Self::Vocabulary,
            ListVersion { date } => Self::Release { date: date.to_string() },
            Term { name } => Self::Term { name },
            TermVersion { name, date } => Self::TermVersion { name, date: date.to_string() },
            ChangeSet { date, .. } => Self::ChangeSet { date: date.to_string() },
            Other { .. } => Self::Other,
        }
    }
}

impl ChangeKind {
    fn of(transition: Transition) -> Self {
        match transition {
            Transition::Added => Self::Added,
            Transition::Changed => Self::Changed,
            Transition::Updated => Self::Updated,
            Transition::Deprecated => Self::Deprecated,
            Transition::Reinstated => Self::Reinstated,
            Transition::Removed => Self::Removed,
        }
    }
}

impl Edit {
    fn of(edit: StatementEdit) -> Self {
        Self { property: edit.property, old: edit.old, new: edit.new }
    }
}

impl SubjectChange {
    fn of(change: review::SubjectChange, asked_for: &Vocabulary) -> Self {
        Self {
            vocabulary: change.part.unwrap_or_else(|| asked_for.name().to_owned()),
            iri: change.iri,
            is_term: change.is_term,
            kinds: [change.transition].into_iter().chain(change.also).map(ChangeKind::of).collect(),
            breaks: change.breaks.into_iter().map(str::to_owned).collect(),
            edits: change.edits.into_iter().map(Edit::of).collect(),
        }
    }
}
