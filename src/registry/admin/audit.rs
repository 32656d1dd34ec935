//! Checking the whole stored history of a vocabulary.

use super::stored_history::VersionRows;
use super::suspects;
use crate::change::Delta;
use crate::check::{self, CheckReport, Finding};
use crate::date::Date;
use crate::error::Result;
use crate::hint::Hint;
use crate::model::{Part, ScopedRelease, complete};
use crate::rdf::Graph;
use crate::registry::core::cache::Cached;
use crate::registry::lookup::{announcements, translations};
use crate::registry::publish::lists::{self, Lists, foreign_successors};
use crate::registry::{Cache, RegistrySnapshot, Release, Vocabulary};
use std::sync::Arc;

const KEPT_REPORTS: usize = 256;

impl Cached for CheckReport {
    /// A report is cached under the name of its vocabulary and the day, on which its reminders depend.
    type Key = (String, Date);

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_REPORTS)
    }
}

/// Returns the report of [`vocabulary_history`], which checks a vocabulary's whole history. The
/// report is cached until any vocabulary changes.
pub fn cached_report(snapshot: &mut RegistrySnapshot, name: &str) -> Result<Arc<CheckReport>> {
    let vocabulary = snapshot.vocabulary(name)?;
    let reports = snapshot.cache::<CheckReport>();
    reports.get_or_make(&(name.to_owned(), Date::today()), || {
        vocabulary_history(snapshot, &vocabulary).map(Arc::new)
    })
}

/// Runs the rules on the vocabulary's history as of its newest release.
pub fn newest_history(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<CheckReport> {
    let versions = VersionRows::load(snapshot, vocabulary)?;
    check_newest(snapshot, vocabulary, &versions)
}

fn check_newest(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    versions: &VersionRows,
) -> Result<CheckReport> {
    let neighbours = lists::neighbours_of_published(snapshot, vocabulary)?;
    let history = versions.history(snapshot, vocabulary, &neighbours)?;
    let plain = if vocabulary.settings().house_rules.is_empty() {
        Graph::default()
    } else {
        snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?
    };
    let mut audited = CheckReport::of(
        snapshot.dictionary_mut(),
        vocabulary.settings(),
        &vocabulary.newest().details.prefixes,
        check::Views { history: history.clone(), plain },
        Some(&neighbours),
    )?;
    audited.findings =
        audited.findings.into_iter().map(|finding| finding.among(vocabulary.inherited())).collect();
    let mut elsewhere = foreign_successors::undefined(
        snapshot,
        &mut Lists::default(),
        vocabulary.settings(),
        &history,
    )?;
    check::apply_levels(vocabulary.settings(), &mut elsewhere);
    audited.findings.extend(elsewhere);
    Ok(audited)
}

/// Runs the rules on a vocabulary's history, as [`newest_history`] does, and also compares each
/// release with the one before it. It reports any release that left out a term in use, or altered a
/// published version.
pub fn vocabulary_history(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<CheckReport> {
    let versions = VersionRows::load(snapshot, vocabulary)?;
    let mut audited = check_newest(snapshot, vocabulary, &versions)?;
    let suspects = suspects::releases(snapshot, vocabulary, &versions)?;
    drop(versions);
    // In an imported history, the releases before the last were reconstructed from the versions,
    // and were never published as such. So releases are compared with each other only from the last
    // imported one onwards.
    let imported = vocabulary.last_imported().map(|release| release.date);
    for [last, release] in vocabulary.releases.array_windows() {
        if Some(last.date) >= imported && suspects.contains(&release.version) {
            audited.findings.extend(compare(snapshot, vocabulary, last, release)?);
        }
    }
    audited.findings.extend(outdated_translations(snapshot, vocabulary)?);
    let announced = announcements::descriptions(snapshot, vocabulary, vocabulary.newest())?;
    let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
    audited.findings.extend(check::announcements::due(
        snapshot.dictionary(),
        &scope,
        &announced,
        Date::today(),
    ));
    audited.findings.sort();
    Ok(audited)
}

fn outdated_translations(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<Vec<Finding>> {
    if vocabulary.releases.len() == 1
        && translations::confirmations(snapshot, vocabulary, None)?.is_empty()
    {
        return Ok(Vec::new());
    }
    let plain = snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?;
    let subjects = translations::subjects(snapshot, vocabulary, &plain);
    let outdated = translations::outdated(snapshot, vocabulary, &plain, &subjects)?.into_iter();
    let places = outdated.map(|one| (one.subject, one.property, one.language));
    Ok(check::translations::findings(snapshot.dictionary(), vocabulary.settings(), places))
}

/// Returns a finding for each term in use that a `release` leaves out, and for each version of the
/// `last` release that it alters.
fn compare(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    last: &Release,
    release: &Release,
) -> Result<Vec<Finding>> {
    let mut load = |release, part| snapshot.load_part(vocabulary, Some(release), part);
    let last_plain = &load(last, Part::Plain)?;
    let plain = load(release, Part::Plain)?;
    let last_versions = &load(last, Part::Versions)?;
    let versions = &load(release, Part::Versions)?;

    let dictionary = snapshot.dictionary_mut();
    let scope = release.scope(dictionary);
    let previous = ScopedRelease { scope: &last.scope(dictionary), plain: last_plain };
    let delta = Delta::between(last_versions, versions);
    let mut findings = check::release::past_versions(dictionary, last_versions, versions, &delta);
    for term in complete(dictionary, &scope, plain, Some(previous)).removed {
        let hint = Hint::RestoreTerm { is_sheet: false, or_withdraw: None };
        findings.push(check::release::term_removed(dictionary.text(term), hint));
    }
    Ok(findings)
}

#[cfg(test)]
mod tests;
