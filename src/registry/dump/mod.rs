//! Writing vocabularies out as folders, from which they can be published again.
//!
//! Everything is worked out before anything is written, so a refusal leaves the folder as it was.

mod choice;
mod proposals;
mod releases;
mod settings;
mod writing;

use super::lookup::translations;
use super::publish::{
    KeptFolder, NewFile, Progress, PublishInput, PublishRequest, ReleaseOutcome, lock_of,
};
use super::{Registry, RegistrySnapshot, Vocabulary};
use crate::date::Date;
use crate::error::Result;
use crate::settings::lock::{self, Lock};
use crate::settings::{FileMode, ReleaseNotes, confirmations};
use crate::text::counted;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use writing::PlannedFolder;

#[derive(Default)]
pub struct DumpReport {
    pub vocabularies: Vec<DumpedVocabulary>,
    pub notes: Vec<String>,
    /// Why the new folder does not rebuild the registry, if a trial has shown that it does not.
    pub fault: Option<String>,
}

pub struct DumpedVocabulary {
    pub name: String,
    pub folder: PathBuf,
    /// The dates of the releases that the folder lacked.
    pub releases: Vec<Date>,
    /// How many files of proposals were written.
    pub proposals: usize,
}

impl Registry {
    /// Writes the vocabularies with these `names`, or else all, into a `folder`. If they have folders
    /// there already, it adds what those lack.
    pub fn dump(
        &self,
        folder: &Path,
        names: &[String],
        progress: Progress<'_>,
    ) -> Result<DumpReport> {
        let mut snapshot = self.read()?;
        let mut report = DumpReport::default();
        let kept = KeptFolder::all_in(folder)?;
        let vocabularies =
            choice::vocabularies(&snapshot, folder, &kept, names, &mut report.notes)?;
        let steps = vocabularies.len() + 1;
        let mut planned = Vec::new();
        for (done, vocabulary) in vocabularies.iter().enumerate() {
            progress(done, steps, vocabulary.name());
            planned.push(match choice::folder_of(vocabulary, &kept) {
                Some(kept) => {
                    kept.compare(self, vocabulary)?;
                    plan_additions(&mut snapshot, vocabulary, kept, &mut report)?
                }
                None => plan_new(&mut snapshot, vocabulary, folder, &mut report)?,
            });
        }
        writing::write(folder, planned)?;
        report.notes.extend(left_out(&snapshot)?);
        if kept.is_empty() && !vocabularies.is_empty() {
            progress(steps - 1, steps, "trying the folder");
            report.fault = fault_in_rebuilding(folder)?;
        }
        Ok(report)
    }
}

/// Plans a new subfolder of `parent` for a vocabulary.
fn plan_new(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    parent: &Path,
    report: &mut DumpReport,
) -> Result<PlannedFolder> {
    let folder = parent.join(vocabulary.name());
    let lock = lock_of(vocabulary.releases.iter(), &Lock::default(), |_| FileMode::Whole);
    let mut planned = PlannedFolder::new(folder.join(lock::FILE_NAME), lock);
    releases::add(snapshot, vocabulary, &|_| true, &mut planned.update)?;
    // A release that came over HTTP may be unknown to whoever adds a working file to this folder.
    for (entry, release) in planned.update.lock.releases.iter_mut().zip(&vocabulary.releases) {
        let is_outside = release.details.is_edit || release.token.is_some();
        entry.extras.is_whole = !entry.needs_no_file() && !is_outside;
    }
    releases::add_history(snapshot, vocabulary, settings::HISTORY_FILE, &mut planned)?;
    planned.others.extend(settings::files(snapshot, vocabulary)?);
    planned.others.extend(confirmations_file(snapshot, vocabulary, &folder)?);
    let proposals = proposals::files(snapshot, vocabulary, &folder, &mut report.notes)?;
    report.vocabularies.push(DumpedVocabulary {
        name: vocabulary.name().to_owned(),
        folder,
        releases: vocabulary.releases.iter().map(|release| release.date).collect(),
        proposals: proposals.len(),
    });
    planned.others.extend(proposals);
    Ok(planned)
}

/// Plans what to add to a vocabulary's own folder.
fn plan_additions(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    kept: &KeptFolder,
    report: &mut DumpReport,
) -> Result<PlannedFolder> {
    let mut planned =
        PlannedFolder::new(kept.path.join(lock::FILE_NAME), kept.extended_lock(vocabulary));
    planned.exists = true;
    let is_lacking = |date| !kept.has_file(date);
    let mut added = releases::add(snapshot, vocabulary, &is_lacking, &mut planned.update)?;
    if let Some(name) = settings::lacking_history(vocabulary, kept)? {
        releases::add_history(snapshot, vocabulary, &name, &mut planned)?;
    }
    report.notes.extend(settings::note_on_changes(snapshot, vocabulary, kept, &added)?);
    if kept.last_date() > Some(vocabulary.newest().date) {
        let folder = kept.path.display();
        report.notes.push(format!("{folder} has a later release than the registry; publish it to bring the registry up to date, or if that release has been withdrawn, delete its file and its entry in the lock"));
    }
    for (locked, release) in kept.lock().releases.iter().zip(&vocabulary.releases) {
        let ReleaseNotes { creator, reason, label, .. } = &locked.notes;
        if [creator, reason, label] != [&release.creator, &release.reason, &release.label] {
            report.notes.push(format!(
                "the lock in {} gives the release of {} another creator, reason or label than the registry does, and is not overwritten; if the registry is right, correct the lock",
                kept.path.display(),
                release.date
            ));
        }
    }
    if let Some(first) = added.first().filter(|_| !kept.settings.source.is_empty()) {
        report.notes.push(format!(
            "the working file of {} lacks the changes from {first} on, and needs them before its next release",
            vocabulary.name()
        ));
    }
    // A release that needs no file is added by its entry in the lock.
    let entries = planned.update.lock.releases.iter().skip(kept.lock().releases.len());
    let derived = entries.filter(|entry| entry.needs_no_file() && !entry.is_imported);
    added.extend(derived.map(|entry| entry.date));
    added.sort_unstable();
    if let Some(file) = confirmations_file(snapshot, vocabulary, &kept.path)? {
        report
            .notes
            .push(format!("{} is written; commit it", kept.path.join(&file.name).display()));
        planned.others.push(file);
    }
    let proposals = proposals::files(snapshot, vocabulary, &kept.path, &mut report.notes)?;
    report.vocabularies.push(DumpedVocabulary {
        name: vocabulary.name().to_owned(),
        folder: kept.path.clone(),
        releases: added,
        proposals: proposals.len(),
    });
    planned.others.extend(proposals);
    Ok(planned)
}

/// Returns the file of a vocabulary's confirmed translations, unless its `folder` has them all.
fn confirmations_file(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    folder: &Path,
) -> Result<Option<NewFile>> {
    let mut all = BTreeSet::from_iter(confirmations::read(folder)?);
    let in_folder = all.len();
    all.extend(translations::confirmations(snapshot, vocabulary, None)?);
    if all.len() == in_folder {
        return Ok(None);
    }
    let content = confirmations::to_text(all.into_iter().collect())?.into_bytes();
    Ok(Some(NewFile { name: confirmations::FILE_NAME.to_owned(), content }))
}

/// Returns a note on what the registry holds and a dump does not.
fn left_out(snapshot: &RegistrySnapshot) -> Result<Option<String>> {
    let records = snapshot.records();
    let datasets = records.datasets()?.len() - snapshot.vocabularies().len();
    let counts = [(records.tokens()?.len(), "token"), (datasets, "dataset")];
    let present = counts.into_iter().filter(|&(count, _)| count > 0);
    let kinds = Vec::from_iter(present.map(|(count, noun)| counted(count, noun)));
    Ok((!kinds.is_empty()).then(|| {
        format!(
            "the dump leaves out {}, which only a backup of the registry keeps",
            kinds.join(" and ")
        )
    }))
}

/// Publishes a new dump into an empty registry as a dry run. Returns what goes wrong, if that does
/// not give exactly the releases in its locks.
fn fault_in_rebuilding(folder: &Path) -> Result<Option<String>> {
    // This file does not exist, and a dry run never creates it.
    let empty = Registry::at(&folder.join(".verbarium-trial.db"));
    let report = match empty.publish(&PublishRequest::new(PublishInput::files(folder)).as_dry_run())
    {
        Ok(report) => report,
        Err(error) => return Ok(Some(error.to_string())),
    };
    let mut releases = report.releases.iter();
    let faulty =
        releases.find(|release| release.outcome == ReleaseOutcome::Refused || !release.is_locked);
    Ok(faulty.map(|release| {
        let cause = release.findings.first().map_or("is one too many", |finding| &finding.message);
        format!("at the release of {}, {} {cause}", release.date, release.vocabulary)
    }))
}
