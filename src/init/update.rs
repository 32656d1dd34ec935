//! Adds to an existing folder the tags or commits that are later than its last release.

use super::decision::{Decision, Remarks};
use super::folder::NewFolder;
use super::given::Given;
use super::left_out::LeftOut;
use super::trial::{self, Refused};
use super::{
    CandidateRelease, Init, InitError, PlannedRelease, PlannedVocabulary, ReadCandidates, Result,
    dates, git, surveyed,
};
use crate::check::Rule;
use crate::date::Date;
use crate::input::module_files;
use crate::read::{ReadError, extension, read_bytes, read_text};
use crate::registry::publish::{
    KeptFolder, Progress, PublishInput, PublishRequest, ReleaseOutcome, Report,
};
use crate::settings::{SETTINGS_FILE, VocabularyName, write_atomically};
use crate::text::counted;
use std::path::{Path, PathBuf};

/// The result of updating a folder.
pub struct Updated {
    /// The folder of the vocabulary that was updated.
    pub folder: PathBuf,
    /// The date of the folder's last release before the update.
    pub last: Option<Date>,
    pub releases: Vec<PlannedRelease>,
    pub notes: Vec<String>,
    /// Says why the newest tag or commit could not be added, if it is new to the folder.
    pub newest_left_out: Option<Decision>,
}

impl Init<'_> {
    pub fn update(&self, progress: Progress<'_>) -> Result<Updated> {
        let kept = &chosen(self.folder, self.name)?;
        let folder = NewFolder::for_adding_to(&kept.path)?;
        let mut remarks = Remarks::default();
        let candidates = match self.candidates(&Given::default(), &folder, progress, &mut remarks) {
            Err(InitError::NoTags { .. }) => Vec::new(),
            candidates => candidates?,
        };
        self.add_later(kept, folder, candidates, remarks, progress)
    }

    /// Adds to the `kept` folder those of the `candidates` that are later than its last release.
    pub(super) fn add_later(
        &self,
        kept: &KeptFolder,
        folder: NewFolder<'_>,
        candidates: Vec<CandidateRelease>,
        mut remarks: Remarks,
        progress: Progress<'_>,
    ) -> Result<Updated> {
        let last = kept.last_date();
        let (old, new) = candidates.split_at(count_known(kept, &candidates)?);
        git::require_full_clone(new)?;
        let new_names = Vec::from_iter(new.iter().map(|candidate| candidate.name.clone()));
        let old_names = Vec::from_iter(old.iter().map(|candidate| candidate.name.clone()));

        let mut vocabulary = planned_for(kept, Vec::new());
        let mut settled = Vec::new();
        if !new_names.is_empty() {
            // The old releases are read too, because they decide where all the dates come from.
            let namespace = kept.settings.settings.namespace_if_any().cloned();
            let given = Given { namespace, ..Given::default() };
            let ReadCandidates { releases, left_out } = surveyed(candidates, &given, progress);
            remarks.notes.extend(left_out.iter().map(LeftOut::note));
            let mut later = dates::assign(&releases, &mut remarks)?;
            later.retain(|release| new_names.contains(&release.candidate.name));
            later.iter_mut().for_each(|release| release.fall_back_to_commit(last));
            let mut later = dates::one_a_day(later, &mut remarks);
            for release in later.extract_if(.., |release| Some(release.date) <= last) {
                remarks.notes.push(format!(
                    "{} is left out: it is of {}, by {}, which is not after the folder's last release. Its changes will come in with a tag or a commit of a later day",
                    release.candidate.name, release.date, release.dated_by
                ));
            }
            let mut later = Vec::from_iter(
                later.iter().map(|dated| (dated.candidate, PlannedRelease::of(dated))),
            );
            vocabulary.releases =
                self.accepted(kept, &folder, &mut later, progress, &mut remarks.notes)?;
            settled.extend(later.iter().map(|(candidate, _)| candidate.name.clone()));
        }
        let mut notes = remarks.notes;
        // The folder's choices were made when it was started, so a doubt is only a note here.
        for Decision { problem, remedy, .. } in remarks.decisions {
            notes.push(format!("{problem} {remedy}"));
        }
        notes.retain(|note| mentions_any(note, &new_names) || !mentions_any(note, &old_names));
        let is_about = |note: &str, name: &String| note.starts_with(&format!("{name} is left out"));
        notes.retain(|note| !old_names.iter().any(|name| is_about(note, name)));
        if !vocabulary.releases.is_empty() {
            self.write(kept, folder, &vocabulary)?;
        }
        let newest_left_out = new_names.last().filter(|name| !settled.contains(name)).map(|name| {
            let causes = Vec::from_iter(notes.extract_if(.., |note| is_about(note, name)));
            let problem = format!("The newest, {name}, could not be added.");
            Decision::left_out(problem, causes.join("; "))
        });
        Ok(Updated {
            folder: kept.path.clone(),
            last,
            releases: vocabulary.releases,
            notes,
            newest_left_out,
        })
    }

    /// Tries the `later` releases after those of the folder, and removes each that is refused. Returns
    /// those that change the vocabulary.
    fn accepted(
        &self,
        kept: &KeptFolder,
        folder: &NewFolder<'_>,
        later: &mut Vec<(&CandidateRelease, PlannedRelease)>,
        progress: Progress<'_>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<PlannedRelease>> {
        while !later.is_empty() {
            let releases = later.iter().map(|(_, release)| release.clone()).collect();
            let planned = [planned_for(kept, releases)];
            let Refused { source, file, cause, rule, .. } =
                match self.try_after(kept, folder, &planned, progress)? {
                    Ok(report) => {
                        let [planned] = planned;
                        return Ok(self.changing(kept, planned.releases, &report, notes));
                    }
                    Err(refused) => refused,
                };
            let Some(position) = later.iter().position(|(candidate, _)| candidate.path == source)
            else {
                return Err(InitError::FolderRefused { folder: kept.path.clone(), cause });
            };
            let (candidate, _) = later.remove(position);
            // A setting or a table would let this release in, so it must not be skipped for good.
            if rule == Some(Rule::TermRemoved) {
                return Err(InitError::TermsVanish { name: candidate.name.clone(), cause });
            }
            let cause = candidate.without_path(&file, &cause);
            notes.push(format!("{} is left out: {cause}", candidate.name));
        }
        Ok(Vec::new())
    }

    /// Publishes the folder as a dry run, with the `planned` releases after its own.
    fn try_after(
        &self,
        kept: &KeptFolder,
        folder: &NewFolder<'_>,
        planned: &[PlannedVocabulary; 1],
        progress: Progress<'_>,
    ) -> Result<trial::Trial> {
        folder.copy_releases(planned)?;
        let copy = |release| folder.path_of(planned, &planned[0], release);
        let files =
            Vec::from_iter(planned[0].releases.iter().map(|release| (release.date, copy(release))));
        let request = PublishRequest {
            successors: self.successors.map(Path::to_owned),
            parsed: folder.parsed_copies(planned),
            ..PublishRequest::new(PublishInput::files(self.folder)).as_dry_run()
        };
        let result =
            kept.try_with(&folder.empty_registry(), self.folder, &files, &request, progress);
        trial::judge(folder, planned, self.successors, result)
    }

    /// Returns those of the `releases` that the `trial` shows to change the vocabulary, each with the
    /// successor table if it uses that.
    fn changing(
        &self,
        kept: &KeptFolder,
        releases: Vec<PlannedRelease>,
        trial: &Report,
        notes: &mut Vec<String>,
    ) -> Vec<PlannedRelease> {
        notes.extend(trial.notes_on_tables.iter().cloned());
        let mut changing = Vec::new();
        for mut release in releases {
            let name = kept.settings.settings.name.as_str();
            let mut reports = trial.releases.iter().filter(|report| report.vocabulary == name);
            let report = reports.find(|report| report.date == release.date);
            let Some(effect) = report
                .filter(|report| report.outcome == ReleaseOutcome::New)
                .and_then(|report| report.effect.as_ref())
            else {
                continue;
            };
            if let Some(table) = self.successors.filter(|_| effect.uses_successor_table) {
                release.successors =
                    Some(format!("successors-{}.{}", release.date, extension(table)));
            }
            if !effect.orphans.is_empty() {
                let lost = counted(effect.orphans.len(), "term");
                notes.push(format!(
                    "the release of {} loses {lost} with no successor",
                    release.date
                ));
            }
            changing.push(release);
        }
        changing
    }

    /// Adds a table for each new release to the settings, and then puts their files in place. A table
    /// without its file does no harm, so a kill in between leaves a sound folder.
    fn write(
        &self,
        kept: &KeptFolder,
        folder: NewFolder<'_>,
        vocabulary: &PlannedVocabulary,
    ) -> Result<()> {
        folder.copy_releases(std::slice::from_ref(vocabulary))?;
        let file = kept.path.join(SETTINGS_FILE);
        let mut text = read_text(&file)?;
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        for release in &vocabulary.releases {
            if let Some((table, name)) = self.successors.zip(release.successors.as_ref()) {
                folder.writing(write_atomically(&kept.path.join(name), &read_bytes(table)?))?;
            }
            if !kept.settings.releases.contains_key(&release.date) {
                let gap = if text.ends_with('\n') { "\n" } else { "\n\n" };
                text += &format!("{gap}{}", release.table_text()).replace('\n', line_end);
            }
        }
        if text.parse::<toml::Table>().is_err() {
            let cause =
                "no release can be added to it; write each as a [releases.\"YYYY-MM-DD\"] table";
            return Err(ReadError::new(&file, cause).into());
        }
        folder.writing(write_atomically(&file, text.as_bytes()))?;
        folder.put_in_place()
    }
}

fn planned_for(kept: &KeptFolder, releases: Vec<PlannedRelease>) -> PlannedVocabulary {
    PlannedVocabulary { releases, ..PlannedVocabulary::empty(&kept.settings.settings.name) }
}

/// Returns the vocabulary in a folder that is to be updated. That is the one with the given `name`,
/// or else the only one that no other succeeds.
fn chosen(folder: &Path, name: Option<&VocabularyName>) -> Result<KeptFolder> {
    let mut all = KeptFolder::all_in(folder)?;
    let succeeded =
        Vec::from_iter(all.iter().filter_map(|kept| kept.settings.settings.succeeds.clone()));
    let names = Vec::from_iter(all.iter().map(|kept| kept.settings.settings.name.to_string()));
    all.retain(|kept| {
        let own = &kept.settings.settings.name;
        name.map_or(!succeeded.contains(own), |name| name == own)
    });
    match all.pop() {
        Some(only) if all.is_empty() => Ok(only),
        _ => Err(InitError::NoVocabularyToUpdate { folder: folder.to_owned(), names }),
    }
}

/// Counts the `candidates` up to the last one that is not new to the folder. Such a candidate has a
/// release's label as its tag, has the same files as the last release, or was committed before the
/// day of that release.
fn count_known(kept: &KeptFolder, candidates: &[CandidateRelease]) -> Result<usize> {
    let labels = kept.labels();
    let last_files = kept.last_file().map(contents_of).transpose()?;
    for (position, candidate) in candidates.iter().enumerate().rev() {
        let is_label = |tag: &String| {
            labels.iter().any(|label| label.trim_start_matches('v') == tag.trim_start_matches('v'))
        };
        let committed =
            candidate.named_date.or(candidate.commit_dates.map(|dates| dates.committed));
        let is_early = committed.is_some_and(|day| Some(day) < kept.last_date());
        if is_early || candidate.tag.iter().any(is_label) {
            return Ok(position + 1);
        }
        let is_copied = candidate.copy_error.is_none();
        if is_copied && last_files.as_ref() == Some(&contents_of(&candidate.path)?) {
            return Ok(position + 1);
        }
    }
    Ok(0)
}

/// Returns the content of each of a release's files, sorted.
fn contents_of(release: &Path) -> std::result::Result<Vec<Vec<u8>>, ReadError> {
    let files = if release.is_dir() { module_files(release)? } else { vec![release.to_owned()] };
    let mut contents =
        files.iter().map(|file| read_bytes(file)).collect::<std::result::Result<Vec<_>, _>>()?;
    contents.sort();
    Ok(contents)
}

/// Whether a note names one of these tags or commits, and not just a longer name that starts alike.
fn mentions_any(note: &str, names: &[String]) -> bool {
    names.iter().any(|name| note.contains(&format!("{name} ")))
}
