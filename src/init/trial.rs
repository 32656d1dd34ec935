//! Publishes the new folder as a dry run, to learn what it would mint and what would be refused.

use super::folder::NewFolder;
use super::{PlannedVocabulary, Result};
use crate::check::Rule;
use crate::date::Date;
use crate::error::Error;
use crate::registry::publish::{
    Policy, Progress, PublishInput, PublishRequest, ReleaseOutcome, Report, Storing, Strictness,
};
use std::path::{Path, PathBuf};

/// A release that cannot be published.
pub struct Refused {
    /// The file or the folder that the release was copied from.
    pub source: PathBuf,
    /// The release's copy in the temporary folder. The text of `cause` may contain this path.
    pub file: PathBuf,
    pub date: Option<Date>,
    pub cause: String,
    /// The rule that refuses the release, if it could be read.
    pub rule: Option<Rule>,
}

/// The report of a trial, or the first release that it refuses.
pub type Trial = std::result::Result<Report, Refused>;

/// Publishes the new folder as a dry run, with the settings that it has now.
pub fn attempt(
    folder: &NewFolder<'_>,
    vocabularies: &[PlannedVocabulary],
    successors: Option<&Path>,
    progress: Progress<'_>,
) -> Result<Trial> {
    let trial_folder = folder.trial_folder();
    // Terms may vanish in the trial, unless the maintainer has said what is to happen then.
    let deprecate_missing = !vocabularies.iter().any(|planned| planned.states("missing-terms"));
    let request = PublishRequest {
        policy: Policy::New(Strictness { deprecate_missing, ..Strictness::default() }),
        storing: Storing::DryRun,
        parsed: folder.parsed_copies(vocabularies),
        successors: successors.map(Path::to_owned),
        ..PublishRequest::new(PublishInput::files(&trial_folder))
    };
    let on_file = |done, total, file: &str| {
        let name = Path::new(file).strip_prefix(&trial_folder).unwrap_or(Path::new(file));
        progress(done, total, &format!("trying {}", name.display()));
    };
    let result = folder.empty_registry().publish_with_progress(&request, &on_file);
    judge(folder, vocabularies, successors, result)
}

/// Finds the release, if any, that made a dry run fail. A fault in the table of `successors` is an
/// error, since leaving out a release would not mend it.
pub fn judge(
    folder: &NewFolder<'_>,
    vocabularies: &[PlannedVocabulary],
    successors: Option<&Path>,
    result: crate::error::Result<Report>,
) -> Result<Trial> {
    let refused = |at_fault: &Path, cause: String, rule: Option<Rule>| {
        let releases = vocabularies.iter().flat_map(|vocabulary| {
            vocabulary.releases.iter().map(move |release| (vocabulary, release))
        });
        let mut copies = releases.map(|(vocabulary, release)| {
            (folder.path_of(vocabularies, vocabulary, release), release)
        });
        let found = copies.find(|(copy, _)| at_fault.starts_with(copy));
        let date = found.as_ref().map(|(_, release)| release.date);
        let (file, source) =
            found.map(|(copy, release)| (copy, release.source.clone())).unwrap_or_default();
        Ok(Err(Refused { source, file, date, cause, rule }))
    };
    let report = match result {
        Ok(report) => report,
        Err(Error::Unreadable(error)) if successors != Some(error.file()) => {
            return refused(error.file(), error.to_string(), None);
        }
        Err(error) => return Err(error.into()),
    };
    let mut releases = report.releases.iter();
    let Some(release) = releases.find(|release| release.outcome == ReleaseOutcome::Refused) else {
        return Ok(Ok(report));
    };
    let finding = release.findings.first();
    let cause = finding.map(|finding| format!("<{}> {}", finding.subject, finding.message));
    let rule = finding.map(|finding| finding.rule.clone());
    refused(Path::new(&release.file), cause.unwrap_or_default(), rule)
}
