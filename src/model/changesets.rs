//! Mints a release's ChangeSets, and links each to the previous ChangeSet of its subject.

use super::Scope;
use crate::change::Delta;
use crate::change::changeset::{ChangeSet, ChangeSetContext};
use crate::date::Date;
use crate::rdf::skolem::Skolems;
use crate::rdf::{Dictionary, Digest, Graph, Id, IdMap, IdSet, Triple, well_known};
use crate::settings::Settings;

/// Who made a release, when and why.
#[derive(Debug, Clone, Copy)]
pub struct ReleaseCredit<'a> {
    pub date: Date,
    pub creator: Option<&'a str>,
    pub reason: Option<&'a str>,
    /// The creator and the reason of each subject that a proposal changed. They are used for that
    /// subject in place of the release's own.
    pub of_subjects: &'a IdMap<(String, String)>,
}

/// An index of the ChangeSets that a vocabulary already has.
///
/// The ChangeSets of each subject form a chain. [`Self::mint`] uses the index to link each new
/// ChangeSet to the end of its chain, and [`Self::record`] then adds the new ones to the index.
#[derive(Debug, Default)]
pub struct ChangeLog {
    all: IdSet,
    /// The newest ChangeSet of each subject, keyed by the subject.
    newest: IdMap<Id>,
}

/// The ChangeSets of one release.
#[derive(Debug, Default)]
pub struct MintedChangeSets {
    pub iris: Vec<Id>,
    /// The subject of each ChangeSet, in the same order as `iris`.
    subjects: Vec<Id>,
}

impl ChangeLog {
    /// Builds the index from stored ChangeSets. Only their `cs:subjectOfChange` and
    /// `cs:precedingChangeSet` statements are needed.
    pub fn read(statements: &Graph) -> Self {
        let with = |predicate| statements.iter().filter(move |t| t.predicate == predicate);
        let followed: IdSet = with(well_known::PRECEDING_CHANGE_SET).map(|t| t.object).collect();
        let mut log = Self::default();
        for Triple { subject: change_set, object: subject, .. } in
            with(well_known::SUBJECT_OF_CHANGE)
        {
            log.all.insert(change_set);
            if !followed.contains(&change_set) {
                log.newest.insert(subject, change_set);
            }
        }
        log
    }

    pub fn contains(&self, iri: Id) -> bool {
        self.all.contains(&iri)
    }

    /// Adds a release's ChangeSets, so that those of the next release follow them.
    pub fn record(&mut self, minted: &MintedChangeSets) {
        self.all.extend(&minted.iris);
        self.newest.extend(minted.subjects.iter().copied().zip(minted.iris.iter().copied()));
    }

    /// Mints one ChangeSet for each subject that `delta` changes. Returns the statements of the new
    /// ChangeSets, and the list of them to pass to [`Self::record`].
    pub fn mint(
        &self,
        dictionary: &mut Dictionary,
        scope: &Scope<'_>,
        list_version: Id,
        credit: ReleaseCredit<'_>,
        delta: &Delta,
    ) -> (Graph, MintedChangeSets) {
        let (creator, reason) =
            &credit_of_release(scope.settings, credit.date, credit.creator, credit.reason);
        let of_release = (creator, reason);
        let created = dictionary.intern(&credit.date.midnight_literal());
        let skolems = &Skolems::at_origin_of(&scope.settings.iri);
        let mut statements = Vec::new();
        let mut minted = MintedChangeSets::default();
        for (subject, delta) in delta.by_subject(dictionary, scope.list) {
            let own = credit.of_subjects.get(&subject);
            let (creator, reason) = own.map_or(of_release, |(creator, reason)| (creator, reason));
            let credit = &[
                (well_known::CREATED_DATE, created),
                (well_known::CREATOR_NAME, dictionary.intern_string(creator)),
                (well_known::CHANGE_REASON, dictionary.intern_string(reason)),
            ];
            let hash = Digest::of(dictionary.text(subject)).short();
            let iri = format!("{}/changes/{hash:016x}", dictionary.text(list_version));
            let iri = dictionary.intern_iri(&iri);
            let preceding = self.newest.get(&subject).copied();
            let change_set = ChangeSet { node: iri, subject, preceding, delta: &delta };
            change_set.describe(dictionary, &ChangeSetContext { credit, skolems }, &mut statements);
            minted.iris.push(iri);
            minted.subjects.push(subject);
        }
        (statements.into(), minted)
    }
}

/// Returns the creator and the reason that a release's ChangeSets get, unless a proposal gives them
/// their own. The ChangeSet vocabulary requires both, so each has a default. The defaults must not
/// depend on who runs the command.
pub fn credit_of_release(
    settings: &Settings,
    date: Date,
    creator: Option<&str>,
    reason: Option<&str>,
) -> (String, String) {
    let creator =
        creator.map_or_else(|| format!("The maintainers of {}", settings.name), str::to_owned);
    let reason = reason.map_or_else(|| format!("Release of {date}"), str::to_owned);
    (creator, reason)
}
