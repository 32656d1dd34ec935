//! Chooses the date of each release from its name, its header or its git commit.

use super::survey::Surveyed;
use super::{CandidateRelease, CommitDates, InitError, Result};
use crate::date::Date;
use crate::model::header::DATE_PROPERTIES;
use crate::sorting::SharedSort;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

pub struct Dated<'a> {
    pub candidate: &'a CandidateRelease,
    pub survey: &'a Surveyed,
    pub date: Date,
    /// Where the release's date came from, in words for a message, such as "its dcterms:issued".
    pub dated_by: String,
}

impl Dated<'_> {
    /// Gives the release the date of its commit, if its own is not after the `last` release and that
    /// one is. Its header has then not been kept up.
    pub fn fall_back_to_commit(&mut self, last: Option<Date>) {
        if let Some(CommitDates { committed, .. }) = self.candidate.commit_dates
            && Some(self.date) <= last
            && Some(committed) > last
        {
            self.date = committed;
            self.dated_by = "its commit".to_owned();
        }
    }
}

/// One source of dates, such as `dcterms:issued` or the commit, with the date that it gives to each
/// release.
struct DateSource {
    name: String,
    dates: Vec<Option<Date>>,
    is_commit: bool,
}

/// Returns the releases in order of date. If several have the same date, only the last is kept.
///
/// A date in a release's file name or git tag is always used. The other releases all take their
/// dates from the same source, such as `dcterms:issued` or the commit, if they can. Dates from
/// different sources might put them in the wrong order.
pub fn assign<'a>(
    releases: &'a [(CandidateRelease, Surveyed)],
    notes: &mut Vec<String>,
) -> Result<Vec<Dated<'a>>> {
    let sources = sources(releases);
    let unnamed: Vec<usize> =
        (0..releases.len()).filter(|&at| releases[at].0.named_date.is_none()).collect();
    let common = common_source(&sources, &unnamed);
    let mut dated = Vec::new();
    let mut undated = Vec::new();
    for (at, (candidate, survey)) in releases.iter().enumerate() {
        let named = candidate
            .named_date
            .map(|date| (date, if candidate.tag.is_some() { "its tag" } else { "its name" }));
        let source = common.or_else(|| sources.iter().find(|source| source.is_its_own(at)));
        match named.or_else(|| Some((source?.dates[at]?, &source?.name))) {
            Some((date, by)) => {
                dated.push(Dated { candidate, survey, date, dated_by: by.to_owned() })
            }
            None => undated.push(candidate.name.clone()),
        }
    }
    if !undated.is_empty() {
        return Err(InitError::Undated { names: undated });
    }
    Ok(one_a_day(dated, notes))
}

/// Puts releases in order of date, and keeps only the last of each day.
pub fn one_a_day<'a>(mut dated: Vec<Dated<'a>>, notes: &mut Vec<String>) -> Vec<Dated<'a>> {
    // Sort by date, and then by the version numbers that the files state. The order of file names
    // would put 1.10 before 1.9. Releases from git are already in order, so their version numbers
    // are ignored.
    dated.shared_sort_by_key(|release| {
        let label = match &release.survey.label {
            Some(label) if release.candidate.commit_dates.is_none() => label.as_str(),
            _ => "",
        };
        (release.date, version_numbers(label))
    });
    let mut kept: Vec<Dated<'_>> = Vec::new();
    for release in dated {
        if let Some(earlier) = kept.pop_if(|last| last.date == release.date) {
            notes.push(format!(
                "{} is left out: {} is also of {}, and a day can have only one release",
                earlier.candidate.name, release.candidate.name, release.date
            ));
        }
        kept.push(release);
    }
    kept
}

/// Returns the numbers in a release's label or git tag, such as `[1, 10]` for `v1.10`, for use as a
/// sort key.
pub fn version_numbers(name: &str) -> Vec<u64> {
    name.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse().ok()).collect()
}

/// Returns the possible sources of the releases' dates, the most trusted first: the date properties
/// of their headers, and then their git commits.
fn sources(releases: &[(CandidateRelease, Surveyed)]) -> Vec<DateSource> {
    let stated = DATE_PROPERTIES.iter().enumerate().map(|(at, (_, name))| DateSource {
        name: format!("its {name}"),
        dates: releases.iter().map(|(_, survey)| survey.stated_dates[at]).collect(),
        is_commit: false,
    });
    let of_commits = |name: &str, date: fn(CommitDates) -> Date| DateSource {
        name: name.to_owned(),
        dates: releases.iter().map(|(candidate, _)| candidate.commit_dates.map(date)).collect(),
        is_commit: true,
    };
    // Rewriting a git history, as a rebase does, changes each commit's date but keeps its author
    // date. So either of the two may be the better source of the releases' dates.
    let commits = [
        of_commits("its commit", |dates| dates.committed),
        of_commits("the author's date of its commit", |dates| dates.authored),
    ];
    stated.chain(commits).collect()
}

/// Chooses one source of dates for the releases at the positions in `wanted`. The source must have
/// a date for each of them, and the one with the most distinct dates wins. A header property whose
/// dates are mostly repeats is skipped, because nobody has kept it up to date. In a tie, a
/// property loses if it gives one date to releases that were committed on different days.
fn common_source<'a>(sources: &'a [DateSource], wanted: &[usize]) -> Option<&'a DateSource> {
    let days = |source: &DateSource| {
        let dates: Option<FxHashSet<Date>> = wanted.iter().map(|&at| source.dates[at]).collect();
        dates.map(|dates| dates.len())
    };
    let is_kept_up = |source: &DateSource| {
        let all = source.dates.iter().flatten();
        source.is_commit || all.clone().collect::<FxHashSet<_>>().len() * 2 > all.count()
    };
    let complete = sources
        .iter()
        .filter(|source| is_kept_up(source))
        .filter_map(|source| Some((days(source)?, source)));
    // Two sources can have equally many distinct dates, and still repeat them for different releases.
    let commits = sources.iter().find(|source| source.is_commit);
    let is_stale = |source: &DateSource| {
        let pairs = wanted
            .iter()
            .map(|&at| (source.dates[at], commits.and_then(|commits| commits.dates[at])));
        !source.is_commit && days(source) < Some(pairs.collect::<FxHashSet<_>>().len())
    };
    let best = complete.min_by_key(|&(days, source)| (Reverse(days), is_stale(source)));
    best.map(|(_, source)| source)
}

impl DateSource {
    /// Whether this source gives the release at this position a date that it gives to no other
    /// release.
    fn is_its_own(&self, at: usize) -> bool {
        self.dates[at].is_some()
            && self.dates.iter().filter(|&&date| date == self.dates[at]).count() == 1
    }
}
