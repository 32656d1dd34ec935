//! Reports the candidates that cannot be releases. An old one gets a note, but the newest needs a
//! decision, because the folder would otherwise seem to be complete.

use super::dates::version_numbers;
use super::decision::{Decision, Remarks};
use super::{CandidateRelease, PlannedRelease};
use crate::date::Date;
use std::path::Path;

/// A candidate that cannot be read, or that would be refused.
pub struct LeftOut {
    pub candidate: CandidateRelease,
    /// The date that the release would have had, if that is known.
    pub date: Option<Date>,
    pub cause: String,
}

/// Where a candidate that is left out stands among the releases.
enum Age {
    Older,
    Newer,
    Unknown,
}

impl LeftOut {
    /// `cause` may name `copy`, which is a temporary copy of the candidate's files.
    pub fn new(candidate: CandidateRelease, copy: &Path, cause: &str) -> Self {
        let cause = candidate.without_path(copy, cause);
        Self { date: candidate.named_date, candidate, cause }
    }

    pub fn note(&self) -> String {
        format!("{} is left out: {}", self.candidate.name, self.cause)
    }

    /// Compares this with the newest release of the folder, which was made from the `kept` candidate.
    fn age(&self, newest: &PlannedRelease, kept: &CandidateRelease) -> Age {
        let is_newer = if self.candidate.commit_dates.is_some() {
            self.candidate.position > kept.position
        } else if let Some(date) = self.date {
            date >= newest.date
        } else {
            let own = version_numbers(&self.candidate.name);
            let other = version_numbers(&kept.name);
            if own.is_empty() || other.is_empty() || own == other {
                return Age::Unknown;
            }
            own > other
        };
        if is_newer { Age::Newer } else { Age::Older }
    }
}

/// Adds a note or a decision for each candidate that is left out.
pub fn report(
    mut left_out: Vec<LeftOut>,
    newest: &PlannedRelease,
    kept: &CandidateRelease,
    remarks: &mut Remarks,
) {
    left_out.sort_by_key(|one| one.candidate.position);
    let last_newer = left_out.iter().rposition(|one| matches!(one.age(newest, kept), Age::Newer));
    for (position, one) in left_out.iter().enumerate() {
        let LeftOut { candidate, cause, .. } = one;
        let name = &candidate.name;
        let problem = if Some(position) == last_newer {
            format!("The newest release, {name}, is left out: {cause}")
        } else if matches!(one.age(newest, kept), Age::Unknown) {
            format!("{name} may be the newest release, and is left out: {cause}")
        } else {
            remarks.notes.push(one.note());
            continue;
        };
        let next_step = if candidate.commit_dates.is_some() {
            "Mend that and start again, or add a later release that mends it with --update."
        } else {
            "Mend that and start again, or put the mended file in the folder, named by its date."
        };
        let remedy = format!("The folder ends with the release of {}. {next_step}", newest.date);
        remarks.decisions.push(Decision::left_out(problem, remedy));
    }
}
