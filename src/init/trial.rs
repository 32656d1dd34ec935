//! Publishes the new folder as a dry run, to learn which settings it needs and what would be
//! refused.

use super::folder::NewFolder;
use super::{PlannedVocabulary, Result};
use crate::check::Rule;
use crate::error::Error;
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
    /// The rule that refuses the release, if it could be read.
    pub rule: Option<Rule>,
}

/// The report of a trial, or the first release that it refuses.
pub type Trial = std::result::Result<Report, Refused>;

/// Publishes the new folder as a dry run, with any table of `successors`. If no release is refused,
/// it adds to `vocabularies` the settings that they turn out to need.
pub fn run(
    folder: &NewFolder<'_>,
    vocabularies: &mut [PlannedVocabulary],
    successors: Option<&Path>,
    progress: Progress<'_>,
) -> Result<Trial> {
    let trial_folder = folder.trial_folder();
    let request = PublishRequest {
        policy: Policy::New(Strictness { deprecate_missing: true, ..Strictness::default() }),
        storing: Storing::DryRun,
        successors: successors.map(Path::to_owned),
        ..PublishRequest::new(PublishInput::files(&trial_folder))
    };
    let on_file = |done, total, file: &str| {
        let name = Path::new(file).strip_prefix(&trial_folder).unwrap_or(Path::new(file));
        progress(done, total, &format!("trying {}", name.display()));
    };
    let result = folder.empty_registry().publish_with_progress(&request, &on_file);
    let trial = judge(folder, vocabularies, successors, result)?;
    if let Ok(report) = &trial {
        vocabularies.iter_mut().for_each(|vocabulary| add_needed_settings(vocabulary, report));
    }
    Ok(trial)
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
        let (file, source) =
            found.map(|(copy, release)| (copy, release.source.clone())).unwrap_or_default();
        Ok(Err(Refused { source, file, cause, rule }))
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
