//! The state that the next release builds on.

use crate::check::{self, KnownFindings};
use crate::error::Result;
use crate::model::{ChangeLog, History, MintedChangeSets, Part};
use crate::rdf::well_known;
use crate::registry::{RegistryView, Vocabulary};

/// A vocabulary's history after its last release, held in memory.
#[derive(Default)]
pub struct Baseline {
    pub history: History,
    pub log: ChangeLog,
    /// What the rules found in this history. The next release does not report it again.
    pub warnings: KnownFindings,
}

impl Baseline {
    /// Returns the baseline after one more release.
    pub fn advance(
        mut self,
        history: History,
        change_sets: &MintedChangeSets,
        warnings: KnownFindings,
    ) -> Self {
        self.log.record(change_sets);
        Self { history, log: self.log, warnings }
    }

    pub fn read(registry_view: &mut RegistryView, vocabulary: &Vocabulary) -> Result<Self> {
        let mut part = |part| registry_view.load_part(vocabulary, Some(vocabulary.newest()), part);
        let history = History {
            plain: part(Part::Plain)?,
            plain_only: part(Part::PlainOnly)?,
            links: part(Part::Links)?,
            versions: part(Part::Versions)?,
            imported_links: part(Part::ImportedLinks)?,
        };
        let layers = vocabulary.layers(vocabulary.newest(), &[Part::ChangeSets]);
        let mut with = |property| registry_view.matching(&layers, [None, Some(property), None]);
        let log =
            with(well_known::SUBJECT_OF_CHANGE)?.union(&with(well_known::PRECEDING_CHANGE_SET)?);

        let dictionary = registry_view.dictionary_mut();
        let scope = vocabulary.newest().scope(dictionary);
        let findings = check::history(
            dictionary,
            &scope,
            &vocabulary.newest().details.prefixes,
            &history.history_view(),
        )?;
        let warnings =
            findings.into_iter().map(|finding| finding.among(vocabulary.inherited())).collect();
        Ok(Self { history, log: ChangeLog::read(&log), warnings })
    }
}
