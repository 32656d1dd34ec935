//! Checking a vocabulary's releases against its lock file, so that rebuilding the registry cannot
//! change what was published.

use super::VocabularySource;
use crate::check::{self, Finding, Rule};
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::hint::Hint;
use crate::registry::Release;
use crate::registry::publish::folders::ReleaseChange;
use crate::registry::publish::report::{ReleaseOutcome, ReleaseReport};
use crate::registry::publish::request::PublishRequest;
use crate::registry::publish::staging::Staging;
use crate::settings::lock::{FILE_NAME, Lock, LockedExtras, LockedRelease};
use crate::settings::{FileMode, ReleaseNotes};
use std::path::PathBuf;

/// Returns the path of a source's lock file, and the lock that should be written there for the
/// vocabulary's `releases`. `from_working_file` is a release whose file is about to be
/// written.
pub fn next_lock<'a>(
    source: &VocabularySource,
    releases: impl Iterator<Item = &'a Release>,
    from_working_file: Option<&ReleaseChange<'_>>,
    request: &PublishRequest,
) -> Result<(PathBuf, Lock)> {
    let file = source.lock_file.clone().ok_or(InvalidRequest::LockWithoutFolder)?;
    let mut lock = lock_of(releases, &source.lock, |date| source.release_notes(date, request).mode);
    // When a namespace moves, the old vocabulary gets a final release at the moment when the new
    // vocabulary is published. This registry may not have the new vocabulary yet, and so may lack
    // that release. Its entry is then copied from the existing lock.
    if let Some(last) = source.lock.releases.last()
        && last.succeeded_by.is_some()
        && !lock.covers(last.date)
    {
        lock.releases.push(last.clone());
    }
    if let Some(date) = first_without_file(&lock, source)
        && from_working_file.is_none_or(|change| change.release.date != date)
    {
        return Err(InvalidRequest::LockedReleaseWithoutFile { lock: file, date }.into());
    }
    if let Some(extras) = from_working_file.and_then(|change| change.fit_entry(&mut lock)) {
        extras.is_whole = true;
    }
    Ok((file, lock))
}

/// Makes the lock that records these releases, and that takes the place of the `old` one.
/// `mode_on` says how the file of a day is applied.
pub fn lock_of<'a>(
    releases: impl Iterator<Item = &'a Release>,
    old: &Lock,
    mode_on: impl Fn(Date) -> FileMode,
) -> Lock {
    let locked = |release: &Release| {
        let Release { date, creator, reason, label, id, details, .. } = release.clone();
        let extras = match old.release_on(date) {
            Some(locked) => locked.extras.clone(),
            None => LockedExtras {
                modules: details.modules_hash,
                successors: details.successors,
                ..LockedExtras::default()
            },
        };
        LockedRelease {
            extras,
            date,
            content: id,
            minted: details.minted,
            is_imported: details.imported.is_some(),
            succeeded_by: details.succeeded_by,
            is_from_parts: details.is_from_parts,
            notes: ReleaseNotes { creator, reason, label, mode: mode_on(date) },
            settings: details.settings,
        }
    };
    Lock { releases: releases.map(locked).collect() }
}

/// Returns the date of the first locked release that cannot be rebuilt because its file is missing
/// from the folder.
fn first_without_file(lock: &Lock, source: &VocabularySource) -> Option<Date> {
    if !source.is_folder {
        return None;
    }
    let has_file = |release: &LockedRelease| {
        if release.is_imported {
            return source.history.is_some();
        }
        release.needs_no_file() || source.files.iter().any(|file| file.date == release.date)
    };
    let missing = lock.releases.iter().find(|release| !has_file(release));
    missing.map(|release| release.date)
}

/// Refuses a folder whose settings or list of files contradict its lock, before any file is read.
pub fn refusal_before_reading(source: &VocabularySource) -> Option<ReleaseReport> {
    let lock = &source.lock;
    let locked = source.lock.first_settings()?;
    let missing = first_without_file(lock, source);
    let mut findings =
        Vec::from_iter(missing.map(|date| altered(lock, date, "the folder has no file for it")));
    if let Some(stated) = &source.settings {
        let hint = |key: &str| {
            Hint::general(format!(
                "set `{key}` as it was, or if this is another vocabulary, remove the copy of the \
                 lock from its folder"
            ))
        };
        findings.extend(check::release::fixed_settings(locked, &stated.settings, hint));
    }
    let date = missing.or(source.files.first().map(|file| file.date)).unwrap_or_else(Date::today);
    let report =
        ReleaseReport::new(locked, source.lock_file.as_deref()?, date, ReleaseOutcome::Refused);
    (!findings.is_empty()).then_some(ReleaseReport { findings, ..report })
}

/// Marks a file's `report` as refused if the vocabulary's releases up to that file's date differ
/// from those in the lock. If the file's date is covered by the lock, its warnings are dropped,
/// because it was judged when it was first published.
pub fn hold_to_lock(report: &mut ReleaseReport, lock: &Lock, staging: &Staging) {
    report.is_locked = lock.covers(report.date);
    let is_reported = report.findings.iter().any(|finding| finding.rule == Rule::HistoryRewritten);
    if report.is_locked {
        report.findings.retain(Finding::blocks);
    }
    // A stored release that the lock contradicts is no fault of the file that is being published.
    let mut stored = staging.stored_releases().iter().filter(|release| lock.covers(release.date));
    let parting = stored.find(|release| {
        lock.release_on(release.date).is_none_or(|locked| locked.content != release.id)
    });
    if let Some(release) = parting.filter(|release| release.date <= report.date) {
        let message = format!(
            "has a release of {} in the registry that is not the same in {FILE_NAME}",
            release.date
        );
        report.refuse(rewritten(lock, message).with_hint(Hint::ChooseHistory));
        report.import = None;
    } else if !is_reported
        && let Some(finding) = first_departure(lock, staging.releases(), report.date, &report.file)
    {
        report.findings.insert(0, finding);
        report.outcome = ReleaseOutcome::Refused;
        report.effect = None;
        report.import = None;
    }
}

/// Compares the lock's entries with `releases`, in order of date up to the day `until`, and returns
/// a finding for the first difference. `file` is the name of the release file for `until`.
fn first_departure<'a>(
    lock: &Lock,
    releases: impl Iterator<Item = &'a Release>,
    until: Date,
    file: &str,
) -> Option<Finding> {
    let mut releases =
        releases.take_while(|release| release.date <= until && lock.covers(release.date));
    let inserted = |date: Date| {
        let message = format!(
            "has later releases in {FILE_NAME}, so it cannot gain one of {date}; give that a later date"
        );
        rewritten(lock, message)
    };
    for locked in lock.releases.iter().take_while(|locked| locked.date <= until) {
        let date = locked.date;
        let release = releases.next();
        if let Some(same) = release.filter(|r| r.date == date && r.id == locked.content) {
            if same.details.minted != locked.minted {
                return Some(altered(lock, date, "it would now mint other IRIs"));
            }
            // A lock or a registry from before modules were remembered has no hash of them.
            if let Some(modules) = &same.details.modules_hash
                && locked.extras.modules.as_ref().is_some_and(|locked| locked != modules)
            {
                return Some(altered(lock, date, "its modules would now have other statements"));
            }
            continue;
        }
        let is_skipped = release.is_none_or(|release| release.date > date);
        return Some(match release {
            _ if let Some(successor) = &locked.succeeded_by
                && release.is_none_or(|release| release.date >= date) =>
            {
                let message = format!(
                    "has its move to {successor} on {date} in {FILE_NAME}, and that has changed; restore the first release of {successor}, or if nobody has used it, delete the entry of that day from this vocabulary's lock"
                );
                rewritten(lock, message)
            }
            _ if is_skipped && date < until => {
                let message = format!(
                    "has its release of {date} in {FILE_NAME}, which the registry lacks; publish the whole folder"
                );
                rewritten(lock, message)
            }
            Some(other) if other.date != date => inserted(other.date),
            _ => {
                let giver = if date == until { file } else { "the registry" };
                altered(lock, date, &format!("{giver} now gives something else"))
            }
        });
    }
    releases.next().map(|extra| inserted(extra.date))
}

/// Makes the finding that the locked release of a day has been changed or lost.
fn altered(lock: &Lock, date: Date, cause: &str) -> Finding {
    let is_newest = lock.releases.last().is_some_and(|last| last.date == date);
    let otherwise = if is_newest {
        format!(", or if nobody has used the release, delete its entry from {FILE_NAME}")
    } else {
        String::new()
    };
    let message = format!(
        "has its release of {date} in {FILE_NAME}, and {cause}; restore it, \
         and put changes in a new release{otherwise}"
    );
    rewritten(lock, message)
}

fn rewritten(lock: &Lock, message: String) -> Finding {
    let list = lock.first_settings().map_or("", |settings| &settings.iri);
    Finding::new(Rule::HistoryRewritten, list, message)
}
