//! The part of a vocabulary's history that is held in memory, so that the next release can be
//! minted from it.

use crate::check::KnownFindings;
use crate::error::Result;
use crate::model::modules::{ModularRelease, Modules};
use crate::model::{ChangeLog, History, MintedChangeSets, Part};
use crate::rdf::{Graph, Id, IdSet, Triple, blank, well_known};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::store::is_range;
use std::sync::Arc;

/// A vocabulary's history after its last release, as far as it is held in memory.
///
/// The content and the members of earlier list versions are left out, because they grow with every
/// release and can never change. At first only the plain view is loaded, since a small change needs
/// no more than an [`Excerpt`] of the rest.
#[derive(Default)]
pub struct Baseline {
    pub history: History,
    pub modules: Modules,
    pub log: ChangeLog,
    /// What the rules found in this history, if they have been run on it. The next release does not
    /// report these findings again.
    pub warnings: Option<KnownFindings>,
    /// The stored vocabulary, from which the rest of the history can be loaded. This is `None` once
    /// the links, the versions and the ChangeSets are all in memory.
    pub unloaded: Option<Arc<Vocabulary>>,
    /// The result of minting a release from an [`Excerpt`] before the full history was loaded. It
    /// is kept here, and applied to the full history once that is loaded.
    deferred: Option<Advance>,
    /// Whether the plain view has only some of the release's subjects.
    pub is_partial: bool,
    extent: Extent,
}

/// How much of a history a [`Baseline`] holds once it is loaded.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Extent {
    /// The history is held without the statements of earlier list versions, including their links
    /// to term versions. Minting does not need them.
    #[default]
    WhatMintingNeeds,
    /// The whole history is held, because a house rule may query any part of it.
    Everything,
}

/// A history that has every term, but the links and the versions of only some terms. A small change
/// is minted from an excerpt.
pub struct Excerpt {
    pub history: History,
    /// The terms for which the excerpt has the versions and the links that minting adds, such as
    /// `dcterms:hasVersion`.
    pub terms: IdSet,
}

impl Excerpt {
    /// Returns some of the excerpt's statements about the `last` list version, with the IRI of the
    /// `next` list version in its place. They are those that the store does not repeat for each
    /// release, but keeps in one row for as long as they hold, such as the `dcterms:hasPart` links
    /// to term versions.
    pub fn restated(&self, last: Id, next: Id) -> Graph {
        let ranges = self.history.versions.iter().filter(|&triple| is_range(last, triple));
        ranges.map(|triple| triple.map(|id| if id == last { next } else { id })).collect()
    }
}

/// The result of minting one release, with which a [`Baseline`] is brought up to date.
pub struct Advance {
    /// The excerpt that the release was minted from, or `None` if it was minted from the whole
    /// history.
    pub excerpt: Option<Excerpt>,
    pub history: History,
    pub change_sets: MintedChangeSets,
    /// The list version of the previous release, unless that release was imported.
    pub last_list_version: Option<Id>,
    pub list_version: Id,
}

impl Baseline {
    /// Starts from a history that is wholly in memory.
    pub fn of(history: History, log: ChangeLog, warnings: KnownFindings, extent: Extent) -> Self {
        Self { history, log, warnings: Some(warnings), extent, ..Self::default() }
    }

    /// Starts from a stored vocabulary, and loads its plain view and its modules.
    pub fn read(
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Arc<Vocabulary>,
        extent: Extent,
    ) -> Result<Self> {
        let mut part = |part| snapshot.load_part(vocabulary, Some(vocabulary.newest()), part);
        let history = History {
            plain: part(Part::Plain)?,
            plain_only: part(Part::PlainOnly)?,
            ..History::default()
        };
        let modules = snapshot.load_modules(vocabulary, vocabulary.newest())?;
        let unloaded = Some(Arc::clone(vocabulary));
        Ok(Self { history, modules, unloaded, extent, ..Self::default() })
    }

    /// Starts from a `part` of a stored vocabulary's plain view, as if that were the whole. Only an
    /// [`Excerpt`] fits such a baseline.
    pub fn of_part(
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Arc<Vocabulary>,
        part: &Graph,
    ) -> Result<Self> {
        let layers = vocabulary.layers(vocabulary.newest(), &[Part::PlainOnly]);
        let mut plain_only = Vec::new();
        for (subject, _) in part.descriptions() {
            if snapshot.dictionary().is_iri(subject) {
                plain_only.extend(snapshot.matching(&layers, [Some(subject), None, None])?.iter());
            }
        }
        // A blank node's label can depend on a subject that the part lacks.
        let plain = blank::relabel(snapshot.dictionary_mut(), part.clone())?;
        let history = History { plain, plain_only: plain_only.into(), ..History::default() };
        let unloaded = Some(Arc::clone(vocabulary));
        Ok(Self { history, unloaded, is_partial: true, ..Self::default() })
    }

    /// Returns the plain view and the modules of the last release.
    pub fn release(&self) -> ModularRelease {
        ModularRelease { plain: self.history.plain.clone(), modules: self.modules.clone() }
    }

    /// Whether a release has been minted from an excerpt and is not stored yet. The store is then
    /// out of date, so the next excerpt cannot be read from it.
    pub fn is_ahead_of_store(&self) -> bool {
        self.deferred.is_some()
    }

    /// Loads the rest of the history from the store: the derived links, the versions and the
    /// ChangeSets. Does nothing if they are loaded already.
    pub fn load(&mut self, snapshot: &mut RegistrySnapshot) -> Result<()> {
        let Some(vocabulary) = self.unloaded.take() else { return Ok(()) };
        let mut part = |part| snapshot.load_part(&vocabulary, Some(vocabulary.newest()), part);
        self.history.links = part(Part::Links)?;
        self.history.imported_links = part(Part::ImportedLinks)?;
        self.history.versions = if self.extent == Extent::Everything {
            part(Part::Versions)?
        } else {
            snapshot.matching_current_versions(&vocabulary, [None; 3])?
        };
        let layers = vocabulary.layers(vocabulary.newest(), &[Part::ChangeSets]);
        let mut with = |property| snapshot.matching(&layers, [None, Some(property), None]);
        let log =
            with(well_known::SUBJECT_OF_CHANGE)?.union(&with(well_known::PRECEDING_CHANGE_SET)?);
        self.log = ChangeLog::read(&log);
        if let Some(advance) = self.deferred.take() {
            self.apply(advance);
        }
        Ok(())
    }

    /// Loads the ChangeSets of some subjects into `self.log`, so that new ChangeSets can be linked
    /// to them. Does nothing if the whole history is loaded.
    pub fn load_log_of(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        subjects: impl Iterator<Item = Id>,
    ) -> Result<()> {
        let Some(vocabulary) = &self.unloaded else { return Ok(()) };
        let layers = vocabulary.layers(vocabulary.newest(), &[Part::ChangeSets]);
        let mut log = Vec::new();
        for subject in subjects {
            let about_subject = [None, Some(well_known::SUBJECT_OF_CHANGE), Some(subject)];
            for about in snapshot.matching(&layers, about_subject)?.iter() {
                let preceding = [Some(about.subject), Some(well_known::PRECEDING_CHANGE_SET), None];
                log.extend(snapshot.matching(&layers, preceding)?.iter().chain([about]));
            }
        }
        self.log = ChangeLog::read(&log.into());
        Ok(())
    }

    /// Returns those `iris` that name a version or a ChangeSet which is in the store but not in
    /// memory. The result is empty once the whole history has been loaded.
    pub fn unloaded_among(
        &self,
        snapshot: &mut RegistrySnapshot,
        iris: impl Iterator<Item = Id>,
    ) -> Result<IdSet> {
        let mut found = IdSet::default();
        let Some(vocabulary) = &self.unloaded else { return Ok(found) };
        let layers = vocabulary.layers(vocabulary.newest(), &[Part::Versions, Part::ChangeSets]);
        for iri in iris {
            for property in [well_known::IS_VERSION_OF, well_known::SUBJECT_OF_CHANGE] {
                let statements = snapshot.matching(&layers, [Some(iri), Some(property), None])?;
                found.extend(statements.iter().map(|triple| triple.subject));
            }
        }
        Ok(found)
    }

    /// Brings the baseline up to date with a release that has just been accepted. `warnings` has
    /// the findings of the rules in that release.
    pub fn advance(&mut self, mut advance: Advance, warnings: KnownFindings) {
        self.warnings = Some(warnings);
        self.history.plain = std::mem::take(&mut advance.history.plain);
        self.history.plain_only = std::mem::take(&mut advance.history.plain_only);
        if self.unloaded.is_some() { self.deferred = Some(advance) } else { self.apply(advance) }
    }

    fn apply(&mut self, advance: Advance) {
        let Advance { excerpt, history, change_sets, last_list_version, list_version } = advance;
        self.log.record(&change_sets);
        let last = match self.extent {
            Extent::WhatMintingNeeds => last_list_version,
            Extent::Everything => None,
        };
        let is_past = |triple: &Triple| last.is_some_and(|last| is_range(last, *triple));
        let History { links, mut versions, .. } = history;
        versions.retain(|triple| !is_past(triple));
        let Some(Excerpt { history: before, .. }) = excerpt else {
            self.history.links = links;
            self.history.versions = versions;
            return;
        };
        let renamed = |id| if Some(id) == last { list_version } else { id };
        let others = std::mem::take(&mut self.history.versions).minus(&before.versions);
        let carried_on =
            others.iter().map(|triple| if is_past(&triple) { triple.map(renamed) } else { triple });
        self.history.links = self.history.links.minus(&before.links).union(&links);
        self.history.versions = Graph::from_iter(carried_on.chain(versions.iter()));
    }
}
