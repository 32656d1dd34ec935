//! Tries out the vocabularies of one folder together. Each can be published alone, but two of them
//! may claim the same namespace, list or term.

use super::{Outcome, StartedEach};
use crate::init::decision::Decision;
use crate::init::folder::NewFolder;
use crate::init::{InitError, PlannedVocabulary, Result};
use crate::registry::publish::{Progress, PublishInput, PublishRequest, ReleaseOutcome};
use std::fs;

const REMEDY: &str = "If the files are parts or releases of one vocabulary, start that by itself, without --each. Otherwise remove from each file what belongs to the other, and start again.";

/// Removes each new vocabulary that would be refused beside the others, and says why.
pub fn leave_out_rivals(
    each: &mut StartedEach,
    folder: &NewFolder<'_>,
    progress: Progress<'_>,
) -> Result<()> {
    let trial_folder = folder.trial_folder();
    // A vocabulary with lines to fill in cannot be tried, so it waits outside the folder.
    let waiting = Vec::from_iter(each.outcomes.iter().filter_map(|(name, outcome)| {
        let waits = vocabularies_of(outcome).iter().any(PlannedVocabulary::has_lines_to_fill_in);
        waits.then(|| name.to_string())
    }));
    let waiting_room = folder.scratch().join("waiting");
    folder.writing(fs::create_dir_all(&waiting_room))?;
    for name in &waiting {
        folder.writing(fs::rename(trial_folder.join(name), waiting_room.join(name)))?;
    }
    while each.count_started() > waiting.len() + 1 {
        let request = PublishRequest::new(PublishInput::files(&trial_folder)).as_dry_run();
        let on_file = |done, total, _: &str| progress(done, total, "trying them together");
        let report = folder.empty_registry().publish_with_progress(&request, &on_file)?;
        let mut releases = report.releases.iter();
        let Some(refused) = releases.find(|release| release.outcome == ReleaseOutcome::Refused)
        else {
            break;
        };
        let finding = refused.findings.first();
        let cause = finding.map(|finding| format!("<{}> {}", finding.subject, finding.message));
        let cause = cause.unwrap_or_default();
        let is_refused = |planned: &PlannedVocabulary| planned.name.as_str() == refused.vocabulary;
        let mut outcomes = each.outcomes.iter();
        let Some(position) =
            outcomes.position(|(_, outcome)| vocabularies_of(outcome).iter().any(is_refused))
        else {
            return Err(InitError::NoRelease { notes: vec![cause] });
        };
        let (name, _) = each.outcomes.remove(position);
        folder.writing(fs::remove_dir_all(trial_folder.join(name.as_str())))?;
        let problem = format!("{name} is left out, because it clashes with another file: {cause}");
        each.decisions.push(Decision::left_out(problem, REMEDY));
    }
    for name in &waiting {
        folder.writing(fs::rename(waiting_room.join(name), trial_folder.join(name)))?;
    }
    Ok(())
}

/// Returns a doubt for each namespace that several of the new vocabularies have.
pub fn doubts_about_shared_namespaces(each: &StartedEach) -> Vec<Decision> {
    let mut users = std::collections::BTreeMap::<&str, Vec<String>>::new();
    for vocabulary in each.outcomes.iter().flat_map(|(_, outcome)| vocabularies_of(outcome)) {
        if let Some(namespace) = vocabulary.value("namespace").and_then(toml::Value::as_str) {
            users.entry(namespace).or_default().push(vocabulary.name.to_string());
        }
    }
    users.retain(|_, names| names.len() > 1);
    let doubt = |(namespace, names): (&str, Vec<String>)| {
        let names = crate::text::some_of(names.into_iter(), 8);
        let problem = format!("These vocabularies share the namespace {namespace}: {names}.");
        let remedy = "If their files are modules of one vocabulary, start that from their folder, without --each.";
        Decision::doubt(problem, remedy)
    };
    users.into_iter().map(doubt).collect()
}

fn vocabularies_of(outcome: &Outcome) -> &[PlannedVocabulary] {
    match outcome {
        Outcome::Started(started) => &started.vocabularies,
        Outcome::Updated(_) => &[],
    }
}
