//! Publishing a vocabulary that `succeeds` another, because the namespace has moved. The old
//! vocabulary then gets a last release, which deprecates its terms.

use super::preparation::Preparation;
use super::report::{ReleaseOutcome, ReleaseReport};
use super::sources::VocabularySource;
use super::staging::Staging;
use super::submission::content::SubmittedContent;
use super::submission::{Provenance, Submission};
use super::successors::{SuccessorSource, note_on_orphans};
use crate::check::{Finding, Rule};
use crate::error::{InvalidRequest, Result};
use crate::model::moves::Retirements;
use crate::model::retiring::Orphan;
use crate::settings::{FileMode, ReleaseNotes, Settings};
use crate::text::{counted, some_of};
use std::path::Path;

/// If the `succeeds` setting of `successor` names an old vocabulary, prepares that vocabulary's
/// final release, which deprecates its terms. Does nothing if it has already had that release.
/// `source` is the input for `successor`.
pub fn retire_predecessor(
    preparation: &mut Preparation<'_>,
    source: &VocabularySource,
    successor: &mut Staging,
) -> Result<()> {
    let Some(name) = &successor.predecessor().cloned() else { return Ok(()) };
    if preparation.report().has_any_refusal() {
        return Ok(());
    }
    let vocabulary = successor.settings().name.clone();
    let predecessor = name.clone();
    let Some(position) = preparation.position_of(name).filter(|_| *name != vocabulary) else {
        return Err(InvalidRequest::UnknownPredecessor { vocabulary, predecessor }.into());
    };
    let mut old = preparation.lists_mut().prepared.remove(position);
    let kind = &old.staging.settings().kind;
    if !kind.defines_terms() {
        let kind = kind.in_words();
        return Err(
            InvalidRequest::PredecessorWithoutTerms { vocabulary, predecessor, kind }.into()
        );
    }
    let no_input = &VocabularySource::default();
    let old_source = old.source.unwrap_or(no_input);
    let report = retire(preparation, &mut old.staging, old_source, source, successor)?;
    preparation.report_mut().releases.extend(report);
    preparation.lists_mut().prepared.insert(position, old);
    Ok(())
}

/// Prepares the final release of the `old` vocabulary, which deprecates its terms because its
/// namespace has moved to `successor`. Returns the report on that release, or a refusal that says
/// why it cannot be made. Returns `None` if no such release is needed.
fn retire(
    preparation: &mut Preparation<'_>,
    old: &mut Staging,
    old_source: &VocabularySource,
    source: &VocabularySource,
    successor: &mut Staging,
) -> Result<Option<ReleaseReport>> {
    let new = &successor.settings().clone();
    let Some(last) = old.last().cloned() else { return Ok(None) };
    if last.details.succeeded_by.as_ref() == Some(&new.name) {
        return Ok(None);
    }
    let Some(first) = successor.releases().next().cloned() else { return Ok(None) };
    let successors = preparation.successors_of(source, successor, first.date)?;
    let Some((Retirements { statements, orphans, relabelled }, selection)) =
        old.retirements(preparation.snapshot(), successor, &successors)?
    else {
        return Ok(None);
    };
    if let SuccessorSource::Table(table) = &successors {
        preparation.record_rows(table, selection.verdicts);
    }
    let uses_successor_table = !selection.successors.is_empty();
    successor.record_move(selection.successors);
    let settings = last.details.settings.inherited();
    let name = format!("the move to {}", new.name);
    let refusal = |obstacle: String| {
        let message = format!("cannot succeed {}, {obstacle}", settings.name);
        let report = ReleaseReport::new(new, Path::new(&name), first.date, ReleaseOutcome::Refused);
        let findings = vec![Finding::new(Rule::HistoryRewritten, &new.iri, message)];
        Ok(Some(ReleaseReport { findings, ..report }))
    };
    if let Some(other) = &last.details.succeeded_by {
        return refusal(format!("which has already moved to {other}; make it succeed that"));
    }
    if statements.is_empty() {
        // The old vocabulary needs no final release, since all its terms are deprecated already.
        return Ok(None);
    }
    if last.date >= first.date {
        return refusal(format!(
            "which has a release of {}; its own first release must be later than that",
            last.date
        ));
    }
    let notes = ReleaseNotes {
        reason: Some(format!("The namespace moved to {}", new.namespace)),
        mode: FileMode::Merge,
        ..old_source.lock.notes_on(first.date).unwrap_or_default()
    };
    let content = SubmittedContent::of_graph(Path::new(&name), statements);
    let submission =
        Submission::new(content, first.date, notes, Provenance::Move(new.name.clone()));
    let mut report = old.under(&settings, |old| preparation.take(old, &submission, old_source))?;
    if !report.is_locked {
        preparation.report_mut().add_notes(note_on_orphans(&settings, &orphans));
        preparation.report_mut().add_notes(note_on_relabelled(&settings, &relabelled));
    }
    if let Some(effect) = &mut report.effect {
        effect.orphans = orphans;
        effect.relabelled = relabelled;
        effect.uses_successor_table = uses_successor_table;
    }
    Ok(Some(report))
}

fn note_on_relabelled(settings: &Settings, terms: &[Orphan]) -> Option<String> {
    let name = |old: &Orphan| settings.namespace.name_of(&old.term).unwrap_or(&old.term).to_owned();
    (!terms.is_empty()).then(|| {
        format!(
            "the move links {} of {} to a term with the same name but another label: {}; if the names have changed their meaning, give a successor table",
            counted(terms.len(), "term"),
            settings.name,
            some_of(terms.iter().map(name), 5)
        )
    })
}
