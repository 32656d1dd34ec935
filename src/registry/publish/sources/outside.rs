//! Which of a vocabulary's newest releases a file in its folder may know nothing of.

use super::VocabularySource;
use crate::change::ParsedFile;
use crate::date::Date;
use crate::hint::Hint;
use crate::read::extension;
use crate::registry::Release;
use crate::registry::publish::report::Note;
use crate::registry::publish::staging::OutsideReleases;
use crate::registry::publish::submission::{Provenance, Submission};

impl VocabularySource {
    /// Returns the `releases` since the last one that a whole file of the maintainer's made, if there
    /// are any, and if the submission is such a file too. They were made in a browser, for example, or
    /// from a patch. For a working file, the last release counts in any case, though it is not guarded,
    /// because a colleague may have made it from another copy of that file.
    pub fn outside_releases<'a>(
        &self,
        releases: impl Iterator<Item = &'a Release>,
        submission: &Submission<'_>,
    ) -> Option<OutsideReleases> {
        if submission.is_partial() {
            return None;
        }
        let mut base = None;
        let mut before_base = None;
        let mut has_own_release = false;
        let mut dates = Vec::new();
        for release in releases.filter(|release| !release.details.is_from_parts) {
            let is_own = match self.in_folder {
                Some(_) => release.details.imported.is_some() || self.has_whole_file(release.date),
                None => !release.details.is_edit,
            };
            has_own_release |= is_own;
            if is_own || base.is_none() {
                before_base = dates.last().copied().or(base);
                base = Some(release.date);
                dates.clear();
            } else {
                dates.push(release.date);
            }
        }
        let is_working = submission.provenance == Provenance::WorkingFiles;
        if dates.is_empty() {
            let base = before_base.filter(|_| is_working)?;
            return Some(OutsideReleases { base, lacking_folder: None, are_guarded: false });
        }
        let is_lacking =
            |date| self.in_folder.as_ref().is_some_and(|files| !files.contains_key(date));
        // A single file may lie beside its settings although the releases are not kept there.
        let keeps_releases = self.is_folder || has_own_release;
        let lacks_one = keeps_releases && dates.iter().any(is_lacking);
        Some(OutsideReleases {
            base: base?,
            lacking_folder: lacks_one.then(|| self.folder()),
            are_guarded: lacks_one || is_working,
        })
    }

    /// Returns the hint for a folder that has no file for one of its vocabulary's `releases`.
    pub fn note_on_lacking<'a>(&self, releases: impl Iterator<Item = &'a Release>) -> Option<Note> {
        let files = self.in_folder.as_ref().filter(|_| self.is_folder && self.working.is_none())?;
        let needs_file = |release: &&Release| {
            let details = &release.details;
            details.imported.is_none() && details.succeeded_by.is_none() && !details.is_from_parts
        };
        let lacking =
            releases.filter(needs_file).filter(|release| !files.contains_key(&release.date));
        let dates = Vec::from_iter(lacking.map(|release| release.date));
        (!dates.is_empty()).then(|| {
            Note::Hint(Hint::FolderLacks { folder: self.folder().display().to_string(), dates })
        })
    }

    /// Whether the folder's release of a day was the maintainer's whole vocabulary, and not a change
    /// that came from elsewhere.
    fn has_whole_file(&self, date: Date) -> bool {
        let Some(file) = self.in_folder.as_ref().and_then(|files| files.get(&date)) else {
            return false;
        };
        let locked = self.lock.release_on(date);
        if ParsedFile::EXTENSIONS.contains(&extension(file).as_str()) {
            return locked.is_some_and(|locked| locked.extras.is_whole);
        }
        let stated = self.settings.as_ref().and_then(|file| file.releases.get(&date));
        !locked.map(|locked| &locked.notes).or(stated).is_some_and(|notes| notes.mode.is_partial())
    }
}
