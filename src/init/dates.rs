//! Chooses the date of each release from its name, its header or its git commit.

use super::date_sources::{self, DateSource};
use super::decision::{Decision, Remarks};
use super::header_dates::FoundDate;
use super::survey::Surveyed;
use super::{CandidateRelease, CommitDates, InitError, Result};
use crate::date::Date;
use crate::sorting::SharedSort;
use std::collections::{BTreeMap, BTreeSet};

/// If the only release is dated this many days before its commit, its header may be out of date.
const DAYS_UNTIL_STALE: i64 = 365;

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
            self.take(&FoundDate::new(committed, "its commit"));
        }
    }

    fn take(&mut self, found: &FoundDate) {
        self.date = found.date;
        self.dated_by.clone_from(&found.place);
    }

    /// Returns a key that sorts releases as their maintainer made them, whatever their dates. That
    /// is the order of the commits, or for files, that of the version numbers.
    fn rank(&self) -> Vec<u64> {
        if self.candidate.commit_dates.is_some() {
            return vec![self.candidate.position as u64];
        }
        version_numbers(self.survey.label.as_deref().unwrap_or_default())
    }

    /// Returns a doubt about this release's date, which says how to give it one of the `others`.
    fn doubt(&self, problem: String, others: &[FoundDate]) -> Decision {
        let name = &self.candidate.name;
        if self.candidate.commit_dates.is_some() {
            let remedy = "To give it another date, rename its file in the new folder, and change the date of its table in vocabulary.toml.";
            let lines = others.iter().map(|other| format!("{} ({})", other.date, other.place));
            return Decision::doubt(problem, remedy).with_candidates(lines);
        }
        if others.is_empty() {
            let remedy = format!("To give it another date, start again with YYYY-MM-DD={name}.");
            return Decision::doubt(problem, remedy);
        }
        let lines = others.iter().map(|other| format!("{}={name} ({})", other.date, other.place));
        Decision::doubt(problem, "To give it another date, start again with that before the file:")
            .with_candidates(lines)
    }
}

/// Returns the releases in order of date. If several have the same date, only the last is kept.
///
/// A date in a release's file name or git tag comes first. The other releases all take their dates
/// from the same source, such as `dcterms:issued` or the commit, if they can. Dates from different
/// sources might put them in the wrong order.
pub fn assign<'a>(
    releases: &'a [(CandidateRelease, Surveyed)],
    remarks: &mut Remarks,
) -> Result<Vec<Dated<'a>>> {
    let sources = date_sources::all(releases);
    let unnamed: Vec<usize> =
        (0..releases.len()).filter(|&at| releases[at].0.named_date.is_none()).collect();
    let common = date_sources::common(&sources, &unnamed);
    let mut dated = Vec::new();
    let mut undated = Vec::new();
    for (at, (candidate, survey)) in releases.iter().enumerate() {
        let stated = match common {
            Some(source) => source.found[at].as_ref(),
            None => sources.iter().find_map(|source| source.own_date(at)),
        };
        match named_date(candidate).or_else(|| stated.cloned()) {
            Some(FoundDate { date, place }) => {
                dated.push(Dated { candidate, survey, date, dated_by: place });
            }
            None if releases.len() == 1 => dated.push(of_today(candidate, survey, remarks)),
            None => undated.push(candidate.name.clone()),
        }
    }
    if !undated.is_empty() {
        return Err(InitError::Undated { names: undated });
    }
    separate_ties(&mut dated, &sources);
    for at in 0..dated.len() {
        respect_modified(&mut dated, at, remarks);
    }
    let kept = one_a_day(dated, remarks);
    remarks.decisions.extend(doubt_about_order(&kept));
    remarks.decisions.extend(kept.iter().filter_map(doubt_about_newer_term));
    remarks.decisions.extend(doubt_about_only_release(&kept));
    Ok(kept)
}

/// Returns a doubt if a release is dated by its header, and has a term that was made later.
fn doubt_about_newer_term(release: &Dated<'_>) -> Option<Decision> {
    let Dated { candidate, survey, date, dated_by } = release;
    // A day's difference may come from time zones.
    let made = survey.dates.newest_term.filter(|&made| made > date.next())?;
    let problem = format!(
        "{} is dated {date} by {dated_by}, but has a term that was made on {made}.",
        candidate.name
    );
    let others = [FoundDate::new(made, "its newest term")];
    candidate.named_date.is_none().then(|| release.doubt(problem, &others))
}

fn named_date(candidate: &CandidateRelease) -> Option<FoundDate> {
    let place = if candidate.is_date_given {
        "the date that you gave"
    } else if candidate.tag.is_some() {
        "its tag"
    } else {
        "its name"
    };
    Some(FoundDate::new(candidate.named_date?, place))
}

/// Dates a single file that states no date for its release.
fn of_today<'a>(
    candidate: &'a CandidateRelease,
    survey: &'a Surveyed,
    remarks: &mut Remarks,
) -> Dated<'a> {
    let lack = match &survey.dates.vague {
        Some(vague) => {
            format!("the file has only {}, which may be older than its content", vague.place)
        }
        None => "the file states no date".to_owned(),
    };
    remarks.notes.push(format!(
        "{lack}, so its release is dated today; to give it another date, start again with that before the file, as in 2017-10-19=FILE"
    ));
    Dated { candidate, survey, date: Date::today(), dated_by: "today's date".to_owned() }
}

/// Where several releases have one date, gives them those of the next source that tells them apart.
/// `dated` is in the order of the `sources`' dates.
fn separate_ties(dated: &mut [Dated<'_>], sources: &[DateSource]) {
    let mut by_day = BTreeMap::<Date, Vec<usize>>::new();
    for (at, release) in dated.iter().enumerate() {
        by_day.entry(release.date).or_default().push(at);
    }
    for (day, mut tied) in by_day.into_iter().filter(|(_, tied)| tied.len() > 1) {
        tied.shared_sort_by_key(|&at| dated[at].rank());
        let before = dated.iter().map(|other| other.date).filter(|&date| date < day).max();
        let after = dated.iter().map(|other| other.date).filter(|&date| date > day).min();
        let fits = |found: &&FoundDate| {
            Some(found.date) > before && after.is_none_or(|after| found.date < after)
        };
        let is_ranked = dated[tied[0]].rank() != dated[tied[tied.len() - 1]].rank();
        for source in sources {
            let other_date = |&at: &usize| {
                let is_free = dated[at].candidate.named_date.is_none();
                source.own_date(at).filter(fits).filter(|_| is_free)
            };
            let others = Vec::from_iter(tied.iter().map(other_date));
            let days = Vec::from_iter(others.iter().map(|other| other.map_or(day, |o| o.date)));
            let separates = BTreeSet::from_iter(&days).len() > 1;
            if separates && (days.is_sorted() || !is_ranked) {
                for (&at, other) in tied.iter().zip(others) {
                    if let Some(other) = other {
                        dated[at].take(other);
                    }
                }
                break;
            }
        }
    }
}

/// Moves a release to the day on which its file says that it was last changed, if its name or its
/// commit is earlier. A date that the maintainer has given stays. So does one that could not move
/// without passing another release.
fn respect_modified(dated: &mut [Dated<'_>], at: usize, remarks: &mut Remarks) {
    let release = &dated[at];
    let survey = release.survey;
    let Some(modified) = survey.dates.modified.as_ref().filter(|found| found.date > release.date)
    else {
        return;
    };
    let earlier = FoundDate::new(release.date, &release.dated_by);
    let conflict = format!(
        "{} is of {} by {}, but {} says {}",
        release.candidate.name, earlier.date, earlier.place, modified.place, modified.date
    );
    if release.candidate.is_date_given {
        remarks.notes.push(conflict);
        return;
    }
    let is_passed = |other: &Dated<'_>| other.date > earlier.date && other.date <= modified.date;
    let is_taken = |other: &Dated<'_>| other.date == modified.date;
    if dated.iter().any(|other| is_passed(other) || is_taken(other)) {
        let problem =
            format!("{conflict}. It keeps the earlier date, since another release lies between.");
        remarks.decisions.push(release.doubt(problem, std::slice::from_ref(modified)));
        return;
    }
    if release.candidate.named_date.is_some() {
        let problem = format!("{conflict}. It gets the later date.");
        remarks.decisions.push(release.doubt(problem, &[earlier]));
    }
    dated[at].take(modified);
}

/// Puts releases in order of date, and keeps only the last of each day.
pub fn one_a_day<'a>(mut dated: Vec<Dated<'a>>, remarks: &mut Remarks) -> Vec<Dated<'a>> {
    dated.shared_sort_by_key(|release| (release.date, release.rank()));
    let mut kept: Vec<Dated<'_>> = Vec::new();
    for release in dated {
        if let Some(earlier) = kept.pop_if(|last| last.date == release.date) {
            let problem = format!(
                "{} is left out: {} is also of {}, and a day can have only one release",
                earlier.candidate.name, release.candidate.name, release.date
            );
            // Git knows which of two tags came last, but for files that is only a guess.
            if earlier.candidate.commit_dates.is_some() {
                remarks.notes.push(problem);
            } else {
                remarks.decisions.push(earlier.doubt(format!("{problem}."), &[]));
            }
        }
        kept.push(release);
    }
    kept
}

/// Returns a doubt if a header's date puts a release after one that was made later.
fn doubt_about_order(releases: &[Dated<'_>]) -> Option<Decision> {
    releases.windows(2).find_map(|pair| {
        let [first, second] = pair else { return None };
        let are_named = pair.iter().all(|release| release.candidate.named_date.is_some());
        // A label such as `2021` or `r512` is not of the same series as `1.4`.
        let are_comparable = first.candidate.commit_dates.is_some()
            || pair.iter().all(|release| release.rank().len() > 1 && release.rank()[0] < 1000);
        if are_named || !are_comparable || first.rank() <= second.rank() {
            return None;
        }
        let problem = format!(
            "{} seems to be older than {}, but {} puts it later, on {}.",
            second.candidate.name, first.candidate.name, second.dated_by, second.date
        );
        Some(second.doubt(problem, &[]))
    })
}

/// Returns a doubt if the only release is dated long before its commit. With one release, nothing
/// shows whether the header's date is kept up.
fn doubt_about_only_release(releases: &[Dated<'_>]) -> Option<Decision> {
    let [only] = releases else { return None };
    let CommitDates { authored, .. } = only.candidate.commit_dates?;
    let is_trusted = only.candidate.named_date.is_some() || only.survey.dates.modified.is_some();
    if is_trusted || authored.days_since(only.date) <= DAYS_UNTIL_STALE {
        return None;
    }
    let problem = format!(
        "{} is dated {} by {}, which is long before its commit.",
        only.candidate.name, only.date, only.dated_by
    );
    Some(only.doubt(problem, &[FoundDate::new(authored, "its commit")]))
}

/// Returns the numbers in a release's label or git tag, such as `[1, 10]` for `v1.10`, for use as a
/// sort key.
pub fn version_numbers(name: &str) -> Vec<u64> {
    name.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse().ok()).collect()
}
