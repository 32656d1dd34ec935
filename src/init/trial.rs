//! Publishes the new folder as a dry run, to learn which settings it needs and what would be
//! refused.

use super::folder::NewFolder;
use super::{PlannedVocabulary, Result};
use crate::error::Error;
use crate::registry::Registry;
use crate::registry::publish::{
    Policy, Progress, PublishInput, PublishRequest, ReleaseOutcome, Report, Storing, Strictness,
};
use crate::text::counted;
use std::path::{Path, PathBuf};

/// A release that cannot be published.
pub struct Refused {
    /// The file or the folder that the release was copied from.
    pub source: PathBuf,
    /// The release's copy in the temporary folder. The text of `cause` may contain this path.
    pub file: PathBuf,
    pub cause: String,
}

/// Publishes the new folder as a dry run, and returns the first release that is refused. If none
/// is, it adds to `vocabularies` the settings that they turn out to need.
pub fn run(
    folder: &NewFolder<'_>,
    vocabularies: &mut [PlannedVocabulary],
    progress: Progress<'_>,
) -> Result<Option<Refused>> {
    let trial_folder = folder.trial_folder();
    let request = PublishRequest {
        policy: Policy::New(Strictness { deprecate_missing: true, ..Strictness::default() }),
        storing: Storing::DryRun,
        ..PublishRequest::new(PublishInput::files(&trial_folder))
    };
    let on_file = |done, total, file: &str| {
        let name = Path::new(file).strip_prefix(&trial_folder).unwrap_or(Path::new(file));
        progress(done, total, &format!("trying {}", name.display()));
    };
    let refused = |at_fault: &Path, cause: String| {
        let releases = vocabularies.iter().flat_map(|vocabulary| {
            vocabulary.releases.iter().map(move |release| (vocabulary, release))
        });
        let mut copies = releases.map(|(vocabulary, release)| {
            (folder.path_of(vocabularies, vocabulary, release), release)
        });
        let found = copies.find(|(copy, _)| at_fault.starts_with(copy));
        let (file, source) =
            found.map(|(copy, release)| (copy, release.source.clone())).unwrap_or_default();
        Ok(Some(Refused { source, file, cause }))
    };
    // Run the trial against an empty registry. This file does not exist, and a dry run never
    // creates it.
    let registry = Registry::at(&folder.scratch().join("empty.db"));
    let report = match registry.publish_with_progress(&request, &on_file) {
        Ok(report) => report,
        Err(Error::Unreadable(error)) => return refused(error.file(), error.to_string()),
        Err(error) => return Err(error.into()),
    };
    if let Some(release) =
        report.releases.iter().find(|release| release.outcome == ReleaseOutcome::Refused)
    {
        let cause = release
            .findings
            .first()
            .map(|finding| format!("<{}> {}", finding.subject, finding.message));
        return refused(Path::new(&release.file), cause.unwrap_or_default());
    }
    vocabularies.iter_mut().for_each(|vocabulary| add_needed_settings(vocabulary, &report));
    Ok(None)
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
            "Later releases leave out {} that earlier ones had. Such a term is kept, as deprecated.",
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
