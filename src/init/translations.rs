//! Sets `versioned-languages`, if translations would otherwise mint most of the versions.

use super::decision::Decision;
use super::folder::NewFolder;
use super::{PlannedVocabulary, Result, trial};
use crate::registry::publish::{Progress, Report};
use crate::text::comma_separated;
use std::path::Path;

const KEY: &str = "versioned-languages";

/// Fewer versions than this are not worth a setting.
const FEWEST_SAVED: usize = 5;

/// Tries the folder again with only the main language versioned, and compares that with the `first`
/// trial. The setting stays for each vocabulary in which it saves most of the later versions.
pub fn propose(
    folder: &NewFolder<'_>,
    vocabularies: &mut [PlannedVocabulary],
    first: &Report,
    successors: Option<&Path>,
    progress: Progress<'_>,
) -> Result<()> {
    let mut is_worth_trying = false;
    for vocabulary in vocabularies.iter_mut() {
        if !vocabulary.translated_from.is_empty()
            && !vocabulary.states(KEY)
            && changes_in(first, vocabulary) >= FEWEST_SAVED
        {
            vocabulary.set(KEY, vocabulary.translated_from.clone(), "");
            is_worth_trying = true;
        }
    }
    if !is_worth_trying {
        return Ok(());
    }
    folder.write_settings(vocabularies)?;
    let second = trial::attempt(folder, vocabularies, successors, progress)?;
    for vocabulary in vocabularies {
        let Some(setting) = vocabulary.unset(KEY) else { continue };
        let Ok(second) = &second else { continue };
        let all = changes_in(first, vocabulary);
        let saved = all.saturating_sub(changes_in(second, vocabulary));
        if saved >= FEWEST_SAVED && saved * 2 > all {
            let reason = format!(
                "Translations alone would mint {saved} of the {all} versions that follow a term's first. They stay on the terms, and mint nothing. To version them too, remove this line."
            );
            vocabulary.set(KEY, setting.value, reason);
            vocabulary.decisions.extend(doubt_about_original(vocabulary));
        }
    }
    Ok(())
}

/// Returns a doubt if a language that mints nothing may be the one in which the vocabulary is written.
fn doubt_about_original(vocabulary: &PlannedVocabulary) -> Option<Decision> {
    let mut rivals = vocabulary.rival_languages.clone();
    rivals.retain(|rival| !vocabulary.translated_from.iter().any(|own| rival.starts_with(own)));
    (!rivals.is_empty() && !vocabulary.states("language")).then(|| {
        let problem = format!(
            "Only changes in {} will mint versions, but the first release is just as complete in {}.",
            comma_separated(&vocabulary.translated_from),
            comma_separated(&rivals)
        );
        let remedy = "If that is no translation, add it to `versioned-languages`.";
        Decision::doubt(problem, remedy).about(KEY)
    })
}

/// Counts the versions that a trial mints for changed terms, apart from changes in white space.
fn changes_in(trial: &Report, vocabulary: &PlannedVocabulary) -> usize {
    let own = trial.releases.iter().filter(|report| report.vocabulary == vocabulary.name.as_str());
    let effects = own.filter_map(|report| report.effect.as_ref());
    effects.map(|effect| effect.changed.len().saturating_sub(effect.respaced)).sum()
}
