//! Publishing a vocabulary that `succeeds` another, which then gets its last release.

use super::batch::Batch;
use super::sources::VocabularySource;
use super::staging::Staging;
use super::submission::Submission;
use super::{ReleaseOutcome, ReleaseReport};
use crate::check::{Finding, Rule};
use crate::error::{InvalidRequest, Result};
use crate::settings::lock::Lock;
use crate::settings::{ReleaseNotes, VocabularyName};
use std::path::Path;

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
    /// Gives the vocabulary that `successor` succeeds its last release, unless it has had that.
    pub fn retire_predecessor(&mut self, successor: &Staging) -> Result<()> {
        let Some(name) = successor.predecessor().filter(|_| !self.has_any_refusal()) else {
            return Ok(());
        };
        let vocabulary = successor.settings().name.clone();
        let predecessor = name.clone();
        let Some(position) =
            self.lists.position(&self.snapshot, name).filter(|_| *name != vocabulary)
        else {
            return Err(InvalidRequest::UnknownPredecessor { vocabulary, predecessor }.into());
        };
        let mut old = self.lists.prepared.remove(position);
        let kind = &old.staging.settings().kind;
        if !kind.defines_terms() {
            return Err(InvalidRequest::PredecessorWithoutTerms {
                vocabulary,
                predecessor,
                kind: kind.in_words(),
            }
            .into());
        }
        let no_lock = &Lock::default();
        self.retire(
            &mut old.staging,
            old.source.map_or(no_lock, |source| &source.lock),
            successor,
        )?;
        self.lists.prepared.insert(position, old);
        Ok(())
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
        let Some((statements, first)) = old.retirements(&mut self.snapshot, successor)? else {
            return Ok(());
        };
        let settings = last.details.settings.inherited();
        let origin = format!("the move to {}", new.name);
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
