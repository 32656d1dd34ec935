//! Which of a vocabulary's newest releases a file in its folder may know nothing of.

use super::VocabularySource;
use crate::change::ParsedFile;
use crate::date::Date;
use crate::model::retiring::TermsInUse;
use crate::read::extension;
use crate::registry::Release;
use crate::registry::publish::staging::OutsideReleases;
use crate::registry::publish::submission::{Provenance, Submission};

impl VocabularySource {
    /// Returns the `releases` since the last one that the maintainer's own file made, if there are
    /// any, and if the submission is a whole file of this folder. They were made in a browser, for
    /// example, or from a patch.
    pub fn outside_releases<'a>(
        &self,
        releases: impl Iterator<Item = &'a Release>,
        submission: &Submission<'_>,
    ) -> Option<OutsideReleases> {
        let in_folder = self.in_folder.as_ref()?;
        if submission.terms_in_use() != TermsInUse::Kept || submission.provenance.is_derived() {
            return None;
        }
        let mut base = None;
        let mut dates = Vec::new();
        for release in releases.filter(|release| !release.details.is_from_parts) {
            if release.details.imported.is_some() || self.has_whole_file(release.date) {
                base = Some(release.date);
                dates.clear();
            } else {
                dates.push(release.date);
            }
        }
        let lacking = dates.iter().any(|date| !in_folder.contains_key(date));
        (!dates.is_empty()).then_some(OutsideReleases {
            base: base?,
            dates,
            lacking_folder: lacking.then(|| self.folder()),
            is_for_working_file: submission.provenance == Provenance::WorkingFiles,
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
        !locked.map(|locked| &locked.notes).or(stated).is_some_and(|notes| notes.merge)
    }
}
