//! Gives a new folder its successor table, and suggests successors for the terms that vanish
//! without one.

use super::decision::Decision;
use super::folder::NewFolder;
use super::{PlannedRelease, PlannedVocabulary, Result};
use crate::model::retiring::Orphan;
use crate::read::{extension, read_bytes};
use crate::registry::publish::{ReleaseEffect, ReleaseReport, Report};
use crate::sheet::write_table;
use crate::text::counted;
use std::path::Path;

const SUGGESTIONS_FILE: &str = "successors.suggested.csv";

/// Puts the `table` into the folder, and names it for each release that the `trial`
/// shows to use it. Writes the suggestions too. Returns the notes for the maintainer.
pub fn apply(
    folder: &NewFolder<'_>,
    vocabularies: &mut [PlannedVocabulary],
    trial: &Report,
    table: Option<&Path>,
) -> Result<Vec<String>> {
    // After a move, each vocabulary has a subfolder, and the tables lie above those.
    let above = if vocabularies.len() > 1 { "../" } else { "" };
    let name = table.map(|table| format!("successors.{}", extension(table)));
    if let Some((table, name)) = table.zip(name.as_ref()) {
        folder.add_file(name, &read_bytes(table)?)?;
    }
    let mut lost = Vec::new();
    let mut relabelled = Vec::new();
    for report in &trial.releases {
        let Some(effect) = &report.effect else { continue };
        let orphans = lasting_orphans(trial, effect);
        if let Some(release) = release_for(vocabularies, report, effect) {
            if effect.uses_successor_table {
                release.successors = name.as_ref().map(|name| format!("{above}{name}"));
            }
            let mut unsure = orphans.iter().copied().chain(&effect.relabelled);
            if unsure.any(|orphan| orphan.suggestion.is_some()) {
                release.suggestions = Some(format!("{above}{SUGGESTIONS_FILE}"));
            }
        }
        lost.extend(orphans);
        relabelled.extend(&effect.relabelled);
    }
    if let Some(newest) = vocabularies.last_mut() {
        newest.decisions.extend(doubt_about_namesakes(&relabelled));
    }
    let mut notes = trial.notes_on_tables.clone();
    let mut rows = Vec::from_iter(lost.iter().filter_map(|orphan| suggestion_row(orphan)));
    notes.extend(note_on_lost(lost.len(), rows.len(), table));
    rows.extend(relabelled.iter().filter_map(|orphan| suggestion_row(orphan)));
    if !rows.is_empty() {
        let mut content = Vec::new();
        folder.writing(write_table(
            &["old", "new", "label"],
            rows.iter().cloned(),
            &mut content,
        ))?;
        folder.add_file(SUGGESTIONS_FILE, &content)?;
    }
    Ok(notes)
}

/// Returns the terms that vanish in a release with no successor, and that never come back.
fn lasting_orphans<'a>(trial: &Report, effect: &'a ReleaseEffect) -> Vec<&'a Orphan> {
    let effects = trial.releases.iter().filter_map(|report| report.effect.as_ref());
    let later = effects.skip_while(|other| other.list_version != effect.list_version);
    let reinstated = Vec::from_iter(later.flat_map(|later| &later.reinstated));
    effect.orphans.iter().filter(|orphan| !reinstated.contains(&&orphan.term)).collect()
}

/// Returns the planned release whose table in the settings can name successors for a release of the
/// trial. For the last release of a move, that is the first of the next vocabulary. The count of the
/// move's successors is then added to the reason for `succeeds`.
fn release_for<'a>(
    vocabularies: &'a mut [PlannedVocabulary],
    report: &ReleaseReport,
    effect: &ReleaseEffect,
) -> Option<&'a mut PlannedRelease> {
    let own = vocabularies.iter().position(|other| other.name.as_str() == report.vocabulary)?;
    if let Some(at) = vocabularies[own].releases.iter().position(|other| other.date == report.date)
    {
        return vocabularies[own].releases.get_mut(at);
    }
    let next = vocabularies.get_mut(own + 1)?;
    let succeeds = next.settings.iter_mut().find(|setting| setting.key == "succeeds")?;
    let retired = effect.deprecated.len();
    let linked = retired.saturating_sub(effect.orphans.len());
    succeeds.reason +=
        &format!(" It gives a successor to {linked} of {}.", counted(retired, "old term"));
    next.releases.first_mut()
}

/// Returns a doubt if a move links terms of the same name whose labels differ.
fn doubt_about_namesakes(terms: &[&Orphan]) -> Option<Decision> {
    if terms.is_empty() {
        return None;
    }
    let problem = format!(
        "The move links {} to a term with the same name but another label. If the names have changed their meaning, those links are wrong.",
        counted(terms.len(), "term")
    );
    let mut remedy = "A successor table wins over equal names.".to_owned();
    let suggested = terms.iter().filter(|term| term.suggestion.is_some()).count();
    if suggested > 0 {
        remedy += &format!(
            " {SUGGESTIONS_FILE} has other successors for {suggested} of these, from equal labels."
        );
    }
    let iris = terms.iter().map(|old| old.term.to_string());
    Some(Decision::doubt(problem, remedy).with_candidates(iris).about("succeeds"))
}

fn suggestion_row(orphan: &Orphan) -> Option<Vec<String>> {
    let suggestion = orphan.suggestion.as_ref()?;
    Some(vec![orphan.term.to_string(), suggestion.term.to_string(), suggestion.label.clone()])
}

fn note_on_lost(lost: usize, suggested: usize, table: Option<&Path>) -> Option<String> {
    if lost == 0 {
        return None;
    }
    let advice = match (suggested, table) {
        (0, _) => "No equal labels suggest any. A successor table can name them".to_owned(),
        (_, None) => format!(
            "{SUGGESTIONS_FILE} suggests {suggested} from equal labels. They are not applied until you name that file, and vocabulary.toml has the line for that as a comment"
        ),
        (_, Some(_)) => format!(
            "{SUGGESTIONS_FILE} suggests {suggested} from equal labels. To apply them, add its rows to the successor table, and start again"
        ),
    };
    Some(format!("the history loses {} with no successor. {advice}", counted(lost, "term")))
}
