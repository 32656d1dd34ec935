//! Publishing a vocabulary that `succeeds` another, which then gets its last release.

use super::{Batch, ReleaseOutcome, ReleaseReport, Staging, Submission, VocabularySource};
use crate::check::{Finding, Rule};
use crate::error::{InvalidRequest, Result};
use crate::settings::lock::Lock;
use crate::settings::{ReleaseNotes, VocabularyName};
use std::path::Path;

/// A vocabulary that a command has prepared. One that only gets its last release has no source.
pub struct Prepared<'a> {
    pub source: Option<&'a VocabularySource>,
    pub staging: Staging,
}

/// Returns the vocabulary that a folder succeeds, by its settings or by its lock.
fn predecessor(source: &VocabularySource) -> Option<&VocabularyName> {
    let stated = source.settings.as_ref().and_then(|file| file.settings.succeeds.as_ref());
    stated.or_else(|| source.lock.releases.last()?.settings.succeeds.as_ref())
}

pub fn is_succeeded_in(sources: &[VocabularySource], name: &VocabularyName) -> bool {
    sources.iter().any(|source| predecessor(source) == Some(name))
}

/// Returns the sources in their own order, except that each comes after the one that it succeeds.
pub fn in_order(sources: &[VocabularySource]) -> Vec<&VocabularySource> {
    let before = |source: &&VocabularySource| {
        let name = predecessor(source)?;
        sources
            .iter()
            .find(|other| other.settings.as_ref().is_some_and(|file| file.settings.name == *name))
    };
    let mut ordered: Vec<&VocabularySource> = sources.iter().collect();
    // The limit ends a cycle, whose first vocabulary is then refused for succeeding an unknown one.
    ordered.sort_by_cached_key(|&source| {
        std::iter::successors(Some(source), before).take(sources.len()).count()
    });
    ordered
}

impl Batch<'_> {
    /// Gives the vocabulary that `successor` succeeds its last release, unless it has had that. It is
    /// one of those `prepared` by this command, or else it is added to them.
    pub fn retire_predecessor(
        &mut self,
        prepared: &mut Vec<Prepared<'_>>,
        successor: &Staging,
    ) -> Result<()> {
        let Some(name) = successor.predecessor() else { return Ok(()) };
        if self.report.releases.iter().any(|release| release.outcome == ReleaseOutcome::Refused) {
            return Ok(());
        }
        let own = &successor.settings().name;
        let position =
            match prepared.iter().position(|other| other.staging.settings().name == *name) {
                Some(position) => position,
                None => {
                    let published =
                        self.registry_view.find_vocabulary(name.as_str()).filter(|_| name != own);
                    let published =
                        published.ok_or_else(|| InvalidRequest::UnknownPredecessor {
                            vocabulary: own.clone(),
                            predecessor: name.clone(),
                        })?;
                    let settings = published.settings().inherited();
                    prepared.push(Prepared {
                        source: None,
                        staging: Staging::new(Some(published), settings),
                    });
                    prepared.len() - 1
                }
            };
        let Prepared { source, staging } = &mut prepared[position];
        let no_lock = &Lock::default();
        self.retire(staging, source.map_or(no_lock, |source| &source.lock), successor)
    }

    fn retire(&mut self, old: &mut Staging, lock: &Lock, successor: &Staging) -> Result<()> {
        let new = successor.settings();
        let Some(last) = old
            .last()
            .filter(|last| last.details.succeeded_by.as_ref() != Some(&new.name))
            .cloned()
        else {
            return Ok(());
        };
        let Some((statements, first)) = old.retirements(&mut self.registry_view, successor)? else {
            return Ok(());
        };
        let (settings, origin) =
            (last.details.settings.inherited(), format!("the move to {}", new.name));
        let obstacle = match &last.details.succeeded_by {
            Some(other) => format!("which has already moved to {other}; make it succeed that"),
            // Its maintainer has already deprecated every term.
            None if statements.is_empty() => return Ok(()),
            None if last.date >= first.date => format!(
                "which has a release of {}; its own first release must be later than that",
                last.date
            ),
            None => {
                let reason = Some(format!("The namespace moved to {}", new.namespace));
                let notes = ReleaseNotes {
                    reason,
                    merge: true,
                    ..lock.notes_on(first.date).unwrap_or_default()
                };
                let mut submission =
                    Submission::of_graph((Path::new(&origin), first.date, notes), statements);
                submission.succeeded_by = Some(new.name.clone());
                let report = old.under(&settings, |old| self.take(old, submission, lock))?;
                self.report.releases.push(report);
                return Ok(());
            }
        };
        let message = format!("cannot succeed {}, {obstacle}", settings.name);
        let report =
            ReleaseReport::new(new, Path::new(&origin), first.date, ReleaseOutcome::Refused);
        self.report.releases.push(ReleaseReport {
            findings: vec![Finding::new(Rule::HistoryRewritten, &new.iri, message)],
            ..report
        });
        Ok(())
    }
}
