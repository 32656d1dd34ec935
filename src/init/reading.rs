//! Reads all the candidates for releases, several at a time.

use super::CandidateRelease;
use super::given::Given;
use super::left_out::LeftOut;
use super::survey::Surveyed;
use crate::input::ParsedInput;
use crate::parallel;
use crate::registry::publish::Progress;

/// How many bytes of parsed files are kept for the trial. Any further files are read again then.
const MOST_BYTES_KEPT: usize = 1 << 30;

/// The candidates that could be read, and those that could not.
pub struct ReadCandidates {
    pub releases: Vec<(CandidateRelease, Surveyed)>,
    pub left_out: Vec<LeftOut>,
}

/// Reads the candidates, and numbers them in their order.
pub fn surveyed(
    candidates: Vec<CandidateRelease>,
    given: &Given,
    progress: Progress<'_>,
) -> ReadCandidates {
    let survey = |candidate: &CandidateRelease| match &candidate.copy_error {
        Some(error) => Err(error.to_string()),
        None => Surveyed::read(candidate, given),
    };
    let mut surveys = Vec::new();
    let mut bytes_kept = 0;
    for batch in candidates.chunks(parallel::threads()) {
        progress(surveys.len(), candidates.len(), &format!("reading {}", batch[0].name));
        for mut survey in parallel::map(batch, survey) {
            if let Ok(survey) = &mut survey {
                bytes_kept += survey.parsed.as_ref().map_or(0, ParsedInput::size);
                survey.parsed.take_if(|_| bytes_kept > MOST_BYTES_KEPT);
            }
            surveys.push(survey);
        }
    }

    let mut read = ReadCandidates { releases: Vec::new(), left_out: Vec::new() };
    for (position, (mut candidate, survey)) in candidates.into_iter().zip(surveys).enumerate() {
        candidate.position = position;
        match survey {
            Ok(survey) => read.releases.push((candidate, survey)),
            Err(cause) => read.left_out.push(left_out(candidate, &cause)),
        }
    }
    read
}

fn left_out(candidate: CandidateRelease, cause: &str) -> LeftOut {
    // The note on a skipped candidate should not show the path `copy`, so it is stripped from the
    // start of the error. For a file copied from git, strip only the temporary folder and keep the
    // file's name. Otherwise the note would name only the tag or the commit.
    let is_file_from_git = candidate.commit_dates.is_some() && candidate.path.is_file();
    let copy = match candidate.path.parent() {
        Some(folder) if is_file_from_git => folder.to_owned(),
        _ => candidate.path.clone(),
    };
    LeftOut::new(candidate, &copy, cause)
}
