//! What a release does to translations: which it makes out of date, and which it confirms.

use super::Staging;
use crate::check;
use crate::error::Result;
use crate::model::Part;
use crate::model::Scope;
use crate::model::translations::{Confirmation, Judgement, PropertyTexts, judge};
use crate::rdf::{Graph, Prefixes};
use crate::registry::lookup::translations;
use crate::registry::publish::submission::content::Remarks;
use crate::registry::publish::submission::{Base, Submission};
use crate::registry::{RegistrySnapshot, Vocabulary};
use std::collections::BTreeSet;

impl Staging {
    /// Compares the translations of the last and of a new plain view, which are the two `graphs`. It adds warnings to
    /// `remarks`, and returns the confirmations that are worth storing.
    pub(super) fn judge_translations(
        &self,
        snapshot: &mut RegistrySnapshot,
        graphs: [&Graph; 2],
        remarks: &mut Remarks,
    ) -> Result<Vec<Confirmation>> {
        if !self.settings.kind.defines_terms() {
            return Ok(Vec::new());
        }
        let scope = Scope::new(&self.settings, snapshot.dictionary_mut());
        let Judgement { mut confirmations, outdated } =
            judge(snapshot.dictionary(), &scope, graphs, &remarks.claims);
        remarks.warnings.extend(check::translations::findings(
            snapshot.dictionary(),
            &self.settings,
            outdated,
        ));
        if let Some(published) = self.published.as_ref().filter(|_| self.pending.is_empty()) {
            drop_needless(snapshot, published, graphs, &mut confirmations)?;
        }
        Ok(confirmations)
    }

    /// Takes the confirmations of a table of translations that changes nothing in the newest release. That needs no
    /// release, so it may come on a day that has one. Returns whether the submission is such a table.
    pub(super) fn takes_only_confirmations(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        submission: &Submission<'_>,
        remarks: &mut Remarks,
    ) -> Result<bool> {
        let Some(published) =
            self.published.clone().filter(|_| submission.content.has_translations())
        else {
            return Ok(false);
        };
        let newest = published.newest();
        let plain = &snapshot.load_part(&published, Some(newest), Part::Plain)?;
        let scope = &newest.scope(snapshot.dictionary_mut());
        let prefixes: &Prefixes = &newest.details.prefixes;
        let applied =
            submission.onto(snapshot.dictionary_mut(), Base { scope, plain, prefixes })?;
        let Some(whole) = applied.ok().filter(|whole| whole.graph == *plain) else {
            return Ok(false);
        };
        remarks.add(whole.remarks);
        let confirmations = self.judge_translations(snapshot, [plain, plain], remarks)?;
        self.confirm(snapshot, confirmations)?;
        Ok(true)
    }

    /// Queues those `confirmations` that the registry lacks.
    pub fn confirm(
        &mut self,
        snapshot: &RegistrySnapshot,
        mut confirmations: Vec<Confirmation>,
    ) -> Result<()> {
        if let Some(published) = self.published.as_ref().filter(|_| !confirmations.is_empty()) {
            let stored = translations::confirmations(snapshot, published, None)?;
            confirmations.retain(|confirmation| stored.binary_search(confirmation).is_err());
        }
        self.confirmations.extend(confirmations);
        Ok(())
    }

    /// Counts the queued confirmations of translations that are up to date.
    pub fn confirmed(&self) -> usize {
        self.confirmations.iter().filter(|confirmation| !confirmation.was_outdated).count()
    }
}

/// Drops the confirmations of translations that are up to date in the newest release of a vocabulary, if the new
/// release leaves their source text as it is.
fn drop_needless(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    [last, new]: [&Graph; 2],
    confirmations: &mut Vec<Confirmation>,
) -> Result<()> {
    let terms = confirmations
        .iter()
        .filter_map(|confirmation| snapshot.dictionary().find_iri(&confirmation.term));
    let terms = Vec::from_iter(BTreeSet::from_iter(terms));
    let outdated = translations::outdated(snapshot, vocabulary, last, &terms)?;
    let outdated =
        BTreeSet::from_iter(outdated.iter().map(|one| (one.subject, one.property, &one.language)));
    let dictionary = snapshot.dictionary();
    confirmations.retain(|confirmation| {
        let ids = dictionary
            .find_iri(&confirmation.term)
            .zip(dictionary.find_iri(&confirmation.property));
        ids.is_some_and(|(subject, property)| {
            let [before, after] = [last, new].map(|graph| {
                PropertyTexts::of(dictionary, vocabulary.settings(), graph, subject, property)
                    .sources
            });
            confirmation.was_outdated
                || before != after
                || outdated.contains(&(subject, property, &confirmation.language))
        })
    });
    Ok(())
}
