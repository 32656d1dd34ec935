//! The last release of a vocabulary whose namespace has moved.

use super::Staging;
use crate::check::{Finding, Rule};
use crate::error::Result;
use crate::model::{Part, ScopedRelease, moves};
use crate::rdf::Graph;
use crate::registry::{RegistrySnapshot, Release};
use crate::settings::VocabularyName;

impl Staging {
    /// Returns the old vocabulary that this one's `succeeds` setting names. Returns `None` if there
    /// is none, or if this staging has no new release.
    pub fn predecessor(&self) -> Option<&VocabularyName> {
        self.pending.last()?.release.details.settings.succeeds.as_ref()
    }

    /// Returns the statements that deprecate this vocabulary's terms in favour of those of
    /// `successor`, together with the successor's first release. Returns `None` if either
    /// vocabulary has no release.
    pub fn retirements<'a>(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        successor: &'a Self,
    ) -> Result<Option<(Graph, &'a Release)>> {
        let Some(first) = successor.releases().next() else { return Ok(None) };
        let first_plain = match (&successor.published, successor.pending.first()) {
            (Some(published), _) => snapshot.load_part(published, Some(first), Part::Plain)?,
            (None, pending) => {
                pending.map(|pending| pending.deltas.plain.added.clone()).unwrap_or_default()
            }
        };
        let baseline = self.take_baseline(snapshot)?;
        let dictionary = snapshot.dictionary_mut();
        let statements = self.last().map(|last| {
            let [old, new] = [last, first].map(|release| release.scope(dictionary));
            let old = ScopedRelease { scope: &old, plain: &baseline.history.plain };
            let new = ScopedRelease { scope: &new, plain: &first_plain };
            moves::retirements(dictionary, old, new)
        });
        self.baseline = Some(baseline);
        Ok(statements.map(|statements| (statements, first)))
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
