//! Keeps a file from undoing, unnoticed, the releases that were made without it.

use super::Staging;
use super::next::NextRelease;
use crate::check::{self, Finding, Rule};
use crate::date::Date;
use crate::error::Result;
use crate::hint::Hint;
use crate::model::undoing::{Undone, undone};
use crate::model::{Completed, Part};
use crate::rdf::{Graph, Id};
use crate::registry::RegistrySnapshot;
use crate::registry::publish::submission::content::Remarks;
use crate::text::some_of;
use std::path::PathBuf;

/// The newest releases of a vocabulary, which were not made from the maintainer's own file.
pub struct OutsideReleases {
    /// The date of the last release that was made from that file.
    pub base: Date,
    pub dates: Vec<Date>,
    /// The vocabulary's folder, if it has no file for one of these releases.
    pub lacking_folder: Option<PathBuf>,
    /// Whether the next release comes from a working file.
    pub is_for_working_file: bool,
}

impl NextRelease<'_> {
    /// Returns a finding if the `completed` release undoes changes of the outside releases.
    ///
    /// A dated file that follows those releases in their own folder may be meant to undo them, so
    /// it gets only a note.
    pub(super) fn against_outside_releases(
        &self,
        snapshot: &mut RegistrySnapshot,
        completed: &Completed,
        remarks: &mut Remarks,
    ) -> Result<Vec<Finding>> {
        let Some(outside) = self.context.outside else { return Ok(Vec::new()) };
        let last = &self.baseline.history.plain;
        let base = self.staging.plain_on(snapshot, outside.base)?;
        let dictionary = snapshot.dictionary_mut();
        let new = self.submission.relabelled(dictionary, completed.plain.clone())?;
        let Undone { mut reverted, rewritten } =
            undone(dictionary, self.scope.list, &base, last, &new);
        // A term that the file leaves out has been put back, so the comparison does not miss it.
        let is_outside = |term: &&Id| base.about(**term).is_empty() && !reverted.contains(term);
        let dropped = Vec::from_iter(completed.removed.iter().filter(is_outside).copied());
        reverted.extend(dropped);

        let prefixes = self.scope.settings.prefixes_with(&self.prefixes);
        let named = |ids: &[Id]| some_of(ids.iter().map(|&id| prefixes.show(dictionary, id)), 5);
        let releases = match &outside.dates[..] {
            [only] => format!("the release of {only}"),
            all => format!("the releases of {}", some_of(all.iter().map(Date::to_string), 5)),
        };
        if reverted.is_empty() {
            if !rewritten.is_empty() {
                let subjects = named(&rewritten);
                remarks
                    .notes
                    .push(format!("it replaces values that {releases} gave to {subjects}"));
            }
            return Ok(Vec::new());
        }
        let subjects = named(&reverted);
        if outside.lacking_folder.is_none() && !outside.is_for_working_file {
            remarks.notes.push(format!("it undoes what {releases} changed in {subjects}"));
            return Ok(Vec::new());
        }
        let settings = self.scope.settings;
        let message = format!("would lose what {releases} changed in {subjects}");
        let hint = Hint::CatchUp {
            vocabulary: settings.name.to_string(),
            since: outside.base,
            lacking_folder: outside.lacking_folder.as_ref().map(|path| path.display().to_string()),
        };
        let finding = Finding::new(Rule::ReleaseUndone, &settings.iri, message).with_hint(hint);
        let mut findings = vec![finding];
        check::apply_levels(settings, &mut findings);
        Ok(findings)
    }
}

impl Staging {
    /// Returns the plain view of a stored or a pending release.
    fn plain_on(&self, snapshot: &mut RegistrySnapshot, date: Date) -> Result<Graph> {
        let mut plain = match &self.published {
            Some(published) => {
                snapshot.load_part(published, published.until(Some(date)).last(), Part::Plain)?
            }
            None => Graph::default(),
        };
        for pending in self.pending.iter().filter(|pending| pending.release.date <= date) {
            plain = plain.minus(&pending.deltas.plain.removed).union(&pending.deltas.plain.added);
        }
        Ok(plain)
    }
}
