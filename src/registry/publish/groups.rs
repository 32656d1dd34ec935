//! The releases that a group gets with those of its parts.

use super::batch::Batch;
use super::identify::FirstFile;
use super::neighbours::Prepared;
use super::sibling::{self, Siblings};
use super::sources::VocabularySource;
use super::staging::Staging;
use super::submission::{Submission, SubmissionKind};
use super::{ReleaseOutcome, ReleaseReport, locked};
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::rdf::{Graph, Prefixes};
use crate::settings::{ReleaseNotes, SETTINGS_FILE, VocabularyName};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

impl Batch<'_> {
    /// Starts the staging of a group whose folder holds nothing but its settings.
    pub(super) fn start_without_file(&mut self, source: &VocabularySource) -> Result<Staging> {
        let graph = &Graph::default();
        let prefixes = &Prefixes::default();
        self.start(
            source,
            FirstFile { file: &settings_path(source), kind: &SubmissionKind::Rdf, graph, prefixes },
        )
    }

    /// Brings a published group up to date, if this command gives one of its parts a release.
    pub(super) fn follow(
        &mut self,
        name: &VocabularyName,
        sources: &[VocabularySource],
    ) -> Result<()> {
        let group = self.snapshot.vocabulary(name.as_str())?;
        if !self.lists.has_news_of(name)
            && group.settings().kind.parts().iter().any(|part| self.lists.has_news_of(part))
        {
            let last = group.newest().date;
            let mut staging = Staging::of_published(group);
            self.follow_parts(&mut staging, &VocabularySource::default(), None)?;
            let siblings = match &mut self.siblings {
                Some(siblings) => siblings,
                none => none.insert(Siblings::of(sources)?),
            };
            if let Some(folder) = siblings.folder_of(staging.settings())? {
                self.report.add_notes(sibling::compare(folder, &staging, last, self.options)?);
            }
            staging.finish();
            self.lists.prepared.push(Prepared { source: None, staging });
        }
        Ok(())
    }

    /// Gives a group the releases that need no file, on the days after its last release and before
    /// that of its `next_file`. Returns whether all were accepted.
    pub(super) fn follow_parts(
        &mut self,
        group: &mut Staging,
        source: &VocabularySource,
        next_file: Option<Date>,
    ) -> Result<bool> {
        if !group.settings().kind.is_group() {
            return Ok(true);
        }
        let last = group.last_date();
        let origin = Path::new("the history of its parts");
        let is_due = |day: &Date| {
            last < Some(*day)
                && next_file.is_none_or(|next| *day < next)
                && source.files.iter().all(|file| file.date != *day)
        };
        for day in self.days_of_parts(group, source)?.into_iter().filter(is_due) {
            // The command's creator and reason belong to the part. With them, the group's release
            // would depend on which command happened to make it.
            let stated = || source.settings.as_ref()?.releases.get(&day).cloned();
            let notes = ReleaseNotes {
                merge: true,
                ..source.lock.notes_on(day).or_else(stated).unwrap_or_default()
            };
            let mut submission = Submission::of_graph((origin, day, notes), Graph::default());
            submission.is_from_parts = true;
            let report = ReleaseReport {
                is_from_parts: true,
                ..self.take(group, submission, &source.lock)?
            };
            self.report
                .releases
                .extend(Some(report).filter(|report| report.outcome != ReleaseOutcome::Unchanged));
            if self.has_refused(&group.settings().name) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Returns the days on which a part has a release, and those that the group's settings or its
    /// lock name.
    fn days_of_parts(
        &mut self,
        group: &Staging,
        source: &VocabularySource,
    ) -> Result<BTreeSet<Date>> {
        let settings = group.settings();
        let lock = &source.lock;
        // An imported group has already had all the versions that it had in its parts' imported
        // past.
        let is_imported = group.releases().any(|release| release.details.imported.is_some());
        let mut days = BTreeSet::new();
        for name in settings.kind.parts() {
            let releases = self.lists.named_by(&self.snapshot, settings, name)?.releases();
            let counts = |day: &Date| {
                !lock.covers(*day)
                    || lock.settings_on(*day).is_some_and(|then| then.kind.parts().contains(name))
            };
            days.extend(
                releases
                    .filter(|release| !is_imported || release.details.imported.is_none())
                    .map(|release| release.date)
                    .filter(counts),
            );
        }
        days.extend(
            lock.releases.iter().filter(|locked| locked.is_from_parts).map(|locked| locked.date),
        );
        let stated = source
            .settings
            .iter()
            .filter(|_| source.is_folder)
            .flat_map(|file| file.releases.keys());
        days.extend(stated.filter(|&&day| !lock.covers(day)));
        Ok(days)
    }

    /// Reports on a group's folder that has given no release. No file has been compared with the
    /// registry then, so its settings and its lock are.
    pub(super) fn report_idle_group(
        &mut self,
        source: &VocabularySource,
        group: &Staging,
    ) -> Result<()> {
        let settings = group.settings();
        if !settings.kind.is_group()
            || self
                .report
                .releases
                .iter()
                .any(|release| release.vocabulary == settings.name.as_str())
        {
            return Ok(());
        }
        let date = group
            .last_date()
            .ok_or_else(|| InvalidRequest::GroupWithoutRelease { group: settings.name.clone() })?;
        let findings = Vec::from_iter(group.against_fixed_settings());
        let outcome = if findings.is_empty() {
            ReleaseOutcome::AlreadyPublished
        } else {
            ReleaseOutcome::Refused
        };
        let mut report = ReleaseReport {
            findings,
            ..ReleaseReport::new(settings, &settings_path(source), date, outcome)
        };
        locked::hold_to_lock(&mut report, &source.lock, group.releases());
        self.report.releases.push(report);
        Ok(())
    }
}

fn settings_path(source: &VocabularySource) -> PathBuf {
    source.lock_file.clone().unwrap_or_default().with_file_name(SETTINGS_FILE)
}
