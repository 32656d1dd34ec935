//! The places that can give a series of releases their dates, and which of them to trust.

use super::header_dates::FoundDate;
use super::survey::Surveyed;
use super::{CandidateRelease, CommitDates};
use crate::date::Date;
use crate::model::header::DATE_PROPERTIES;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// One source of dates, such as `dcterms:issued` or the commit, with the date that it gives to each
/// release.
pub struct DateSource {
    pub found: Vec<Option<FoundDate>>,
    is_commit: bool,
}

/// Returns the possible sources of the releases' dates, the most trusted first: the date properties
/// of their headers, and then their git commits.
pub fn all(releases: &[(CandidateRelease, Surveyed)]) -> Vec<DateSource> {
    let stated = (0..DATE_PROPERTIES.len()).map(|property| DateSource {
        found: releases.iter().map(|(_, survey)| stated_date(survey, property)).collect(),
        is_commit: false,
    });
    let of_commits = |place: &str, date: fn(CommitDates) -> Date| {
        let of_commit = |dates| FoundDate::new(date(dates), place);
        let found = releases.iter().map(|(candidate, _)| candidate.commit_dates.map(of_commit));
        DateSource { found: found.collect(), is_commit: true }
    };
    // Rewriting a git history, as a rebase does, changes each commit's date but keeps its author
    // date. So either of the two may be the better source of the releases' dates.
    let commits = [
        of_commits("its commit", |dates| dates.committed),
        of_commits("the author's date of its commit", |dates| dates.authored),
    ];
    stated.chain(commits).collect()
}

/// Returns the date of one of the [`DATE_PROPERTIES`]. If the file says that it was modified later,
/// that date is out of date, and the day of the change is returned in its place.
fn stated_date(survey: &Surveyed, property: usize) -> Option<FoundDate> {
    let stated = survey.dates.stated[property].as_ref()?;
    let later = survey.dates.modified.as_ref().filter(|modified| modified.date > stated.date);
    Some(later.unwrap_or(stated).clone())
}

/// Chooses one source of dates for the releases at the positions in `wanted`. The source must have
/// a date for each of them, and the one with the most distinct dates wins. A header property is
/// skipped if its dates are mostly repeats, or if they go back in time from one tag to the next. In
/// a tie, a property loses if it gives one date to releases that were committed on different days.
pub fn common<'a>(sources: &'a [DateSource], wanted: &[usize]) -> Option<&'a DateSource> {
    let days = |source: &DateSource| {
        let dates: Option<FxHashSet<Date>> = wanted.iter().map(|&at| source.date(at)).collect();
        dates.map(|dates| dates.len())
    };
    let commits = sources.iter().find(|source| source.is_commit && source.date(0).is_some());
    let is_kept_up = |source: &DateSource| {
        let all = Vec::from_iter(source.found.iter().flatten().map(|found| found.date));
        let is_varied = FxHashSet::from_iter(&all).len() * 2 > all.len();
        let follows_commits = commits.is_none() || all.is_sorted();
        source.is_commit || is_varied && follows_commits
    };
    let complete = sources
        .iter()
        .filter(|source| is_kept_up(source))
        .filter_map(|source| Some((days(source)?, source)));
    // Two sources can have equally many distinct dates, and still repeat them for different releases.
    let is_stale = |source: &DateSource| {
        let pairs = wanted
            .iter()
            .map(|&at| (source.date(at), commits.and_then(|commits| commits.date(at))));
        !source.is_commit && days(source) < Some(pairs.collect::<FxHashSet<_>>().len())
    };
    let best = complete.min_by_key(|&(days, source)| (Reverse(days), is_stale(source)));
    best.map(|(_, source)| source)
}

impl DateSource {
    fn date(&self, at: usize) -> Option<Date> {
        self.found.get(at)?.as_ref().map(|found| found.date)
    }

    /// Returns the date of the release at this position, if the source gives it to no other release.
    pub fn own_date(&self, at: usize) -> Option<&FoundDate> {
        let own = self.found[at].as_ref()?;
        let users = self.found.iter().flatten().filter(|other| other.date == own.date).count();
        (users == 1).then_some(own)
    }
}
