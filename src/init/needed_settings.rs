//! Adds the settings that a trial of the new folder shows it to need.

use super::folder::NewFolder;
use super::trial::{self, Refused};
use super::{PlannedVocabulary, Result, successors, translations};
use crate::registry::publish::{Progress, Report};
use crate::text::counted;
use std::path::Path;

/// Publishes the new folder as a dry run, with any `table` of successors. If no release is refused,
/// it adds to `vocabularies` the settings that they turn out to need, and returns its notes.
pub fn try_out(
    folder: &NewFolder<'_>,
    vocabularies: &mut [PlannedVocabulary],
    table: Option<&Path>,
    progress: Progress<'_>,
) -> Result<std::result::Result<Vec<String>, Refused>> {
    // The releases would be refused for the lines that are missing, and must not be left out for that.
    if vocabularies.iter().any(PlannedVocabulary::has_lines_to_fill_in) {
        let note = "the table of successors is not used, because the releases cannot be tried yet; start again with the completed settings";
        return Ok(Ok(Vec::from_iter(table.map(|_| note.to_owned()))));
    }
    let report = match trial::attempt(folder, vocabularies, table, progress)? {
        Ok(report) => report,
        Err(refused) => return Ok(Err(refused)),
    };
    for vocabulary in vocabularies.iter_mut() {
        add_needed_settings(vocabulary, &report);
    }
    translations::propose(folder, vocabularies, &report, table, progress)?;
    Ok(Ok(successors::apply(folder, vocabularies, &report, table)?))
}

fn add_needed_settings(vocabulary: &mut PlannedVocabulary, report: &Report) {
    let own =
        report.releases.iter().filter(|release| release.vocabulary == vocabulary.name.as_str());
    let effects = own.filter_map(|release| release.effect.as_ref());
    let (removed, respaced) = effects.fold((0, 0), |(removed, respaced), effect| {
        (removed + effect.removed, respaced + effect.respaced)
    });
    if removed > 0 {
        let reason = format!(
            "Later releases leave out {} that earlier ones had. Such a term is kept, as deprecated. Once these releases are published with a lock, you can remove this line, so that a term that is dropped by mistake refuses its release.",
            counted(removed, "term")
        );
        vocabulary.set("missing-terms", "deprecate", reason);
    }
    if respaced > 0 {
        let reason =
            format!("Changes in white space alone would mint {}.", counted(respaced, "version"));
        vocabulary.set("ignore-whitespace", true, reason);
    }
}
