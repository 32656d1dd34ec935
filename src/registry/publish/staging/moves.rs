//! The last release of a vocabulary whose namespace has moved.

use super::Staging;
use crate::check::{Finding, Rule};
use crate::error::Result;
use crate::model::moves::{self, Retirements};
use crate::model::retiring::TermsInUse;
use crate::model::{Part, ScopedRelease};
use crate::registry::RegistrySnapshot;
use crate::registry::publish::successors::{Selection, SuccessorSource, Transition};
use crate::settings::{Successors, VocabularyName};

impl Staging {
    /// Returns the old vocabulary that this one's `succeeds` setting names. Returns `None` if there
    /// is none, or if this staging has no new release.
    pub fn predecessor(&self) -> Option<&VocabularyName> {
        self.pending.last()?.release.details.settings.succeeds.as_ref()
    }

    /// Works out how this vocabulary's terms are deprecated in favour of those of `successor`, with
    /// the `successors` of that vocabulary's first release. Returns `None` if either vocabulary has
    /// no release.
    pub fn retirements(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        successor: &Self,
        successors: &SuccessorSource,
    ) -> Result<Option<(Retirements, Selection)>> {
        let Some(first) = successor.releases().next() else { return Ok(None) };
        let first_plain = match (&successor.published, successor.pending.first()) {
            (Some(published), _) => snapshot.load_part(published, Some(first), Part::Plain)?,
            (None, pending) => {
                pending.map(|pending| pending.deltas.plain.added.clone()).unwrap_or_default()
            }
        };
        let baseline = self.take_baseline(snapshot)?;
        let dictionary = snapshot.dictionary_mut();
        let result = self.last().map(|last| {
            let [old, new] = [last, first].map(|release| release.scope(dictionary));
            let transition = Transition {
                old: ScopedRelease { scope: &old, plain: &baseline.history.plain },
                old_prefixes: &last.details.prefixes,
                new: ScopedRelease { scope: &new, plain: &first_plain },
                new_prefixes: &first.details.prefixes,
                in_use: TermsInUse::Retired,
            };
            let selection = match successors {
                SuccessorSource::Table(table) => transition.select(dictionary, table),
                SuccessorSource::Recorded(successors) => {
                    Selection { successors: successors.clone(), verdicts: Vec::new() }
                }
            };
            let table = &selection.successors;
            (moves::retirements(dictionary, transition.old, transition.new, table), selection)
        });
        self.baseline = Some(baseline);
        Ok(result)
    }

    /// Records the successors of the old vocabulary's terms with this one's first release, unless
    /// that is stored already.
    pub fn record_move(&mut self, successors: Successors) {
        if self.published.is_none()
            && let Some(first) = self.pending.first_mut()
        {
            first.release.details.successors = successors;
        }
    }

    /// Returns a finding if a new release must be refused because of an earlier move of the
    /// namespace. After a move, the old vocabulary can have no more releases, and the new
    /// vocabulary can never change or remove its `succeeds` setting.
    pub(super) fn against_a_move(&self) -> Option<Finding> {
        let last = self.last()?;
        let message = match (&last.details.succeeded_by, &last.details.settings.succeeds) {
            (Some(successor), _) => format!(
                "moved to the vocabulary {successor} on {}, and can have no later release; publish the file there",
                last.date
            ),
            (_, Some(old)) if self.settings.succeeds.as_ref() != Some(old) => {
                format!(
                    "was published with succeeds = \"{old}\", which cannot change; set it as it was"
                )
            }
            _ => return None,
        };
        Some(Finding::new(Rule::HistoryRewritten, &self.settings.iri, message))
    }
}
