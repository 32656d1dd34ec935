//! Keeps a file from undoing, unnoticed, the releases that were made without it.

use super::Staging;
use super::next::NextRelease;
use crate::check::{self, Finding, Rule, Severity};
use crate::date::Date;
use crate::error::Result;
use crate::hint::Hint;
use crate::model::undoing::{UndoneSubject, undone};
use crate::model::{Completed, Part};
use crate::rdf::{Dictionary, Graph};
use crate::registry::RegistrySnapshot;
use crate::registry::publish::submission::content::Remarks;
use crate::settings::as_table;
use crate::text::{comma_separated, some_of};
use std::path::PathBuf;

/// The newest releases of a vocabulary, which were not made from the maintainer's own file.
pub struct OutsideReleases {
    /// The date of the release before them.
    pub base: Date,
    /// The vocabulary's folder, if it has no file for one of these releases.
    pub lacking_folder: Option<PathBuf>,
    /// Whether undoing them refuses the next release. If not, it gets a note, because a file that is
    /// handed in by itself, or that follows those releases in their own folder, may be meant to.
    pub are_guarded: bool,
}

impl NextRelease<'_> {
    /// Returns a finding if the `completed` release undoes changes of the outside releases.
    pub(super) fn against_outside_releases(
        &self,
        snapshot: &mut RegistrySnapshot,
        completed: &Completed,
        remarks: &mut Remarks,
    ) -> Result<Vec<Finding>> {
        let Some(outside) = self.context.outside else { return Ok(Vec::new()) };
        let base = self.staging.plain_on(snapshot, outside.base)?;
        let dictionary = snapshot.dictionary_mut();
        let plain = self.submission.relabelled(dictionary, completed.plain.clone())?;
        let new = Completed { plain, removed: completed.removed.clone(), carried: Vec::new() };
        let undone = undone(dictionary, &self.scope, &base, &self.baseline.history.plain, &new);
        let releases = self.staging.releases_in_words(outside.base);
        remarks.notes.extend(self.note_on_undone_settings(outside, &releases)?);

        let settings = self.scope.settings;
        let mut findings = Vec::new();
        if !undone.reverted.is_empty() {
            let what = format!(
                "what {releases} changed in {}",
                self.in_words(dictionary, &undone.reverted)
            );
            if !outside.are_guarded {
                remarks.notes.push(format!("it undoes {what}"));
                return Ok(findings);
            }
            let hint = Hint::CatchUp {
                vocabulary: settings.name.to_string(),
                since: outside.base,
                lacking_folder: outside
                    .lacking_folder
                    .as_ref()
                    .map(|path| path.display().to_string()),
            };
            let finding =
                Finding::new(Rule::ReleaseUndone, &settings.iri, format!("would lose {what}"));
            findings.push(finding.with_hint(hint));
        } else if !undone.rewritten.is_empty() && outside.are_guarded {
            let message = format!(
                "gets other values than {releases} gave to {}; if you have not seen those, compare them first",
                self.in_words(dictionary, &undone.rewritten)
            );
            let finding = Finding::new(Rule::ReleaseUndone, &settings.iri, message);
            findings.push(Finding { severity: Severity::Warning, ..finding });
        }
        check::apply_levels(settings, &mut findings);
        Ok(findings)
    }

    fn in_words(&self, dictionary: &Dictionary, subjects: &[UndoneSubject]) -> String {
        let prefixes = self.scope.settings.prefixes_with(&self.prefixes);
        let named = subjects.iter().map(|UndoneSubject { subject, property }| {
            let name = prefixes.show(dictionary, *subject);
            match property {
                Some(property) => format!("{name} ({})", prefixes.show(dictionary, *property)),
                None => name,
            }
        });
        some_of(named, 5)
    }

    /// Returns a note if the outside `releases` have changed some settings, and the next release has
    /// them as they were before.
    fn note_on_undone_settings(
        &self,
        outside: &OutsideReleases,
        releases: &str,
    ) -> Result<Option<String>> {
        let base = self.staging.releases().find(|release| release.date == outside.base);
        let Some((base, last)) = base.zip(self.staging.last()) else { return Ok(None) };
        let before = as_table(&base.details.settings.inherited())?;
        let changed = as_table(&last.details.settings.inherited())?;
        let next = as_table(self.scope.settings)?;
        let mut keys = Vec::from_iter(before.keys().chain(changed.keys()));
        keys.retain(|&key| changed.get(key) != before.get(key) && next.get(key) == before.get(key));
        keys.sort();
        keys.dedup();
        Ok((!keys.is_empty()).then(|| {
            format!("the settings file undoes what {releases} set for {}", comma_separated(&keys))
        }))
    }
}

impl Staging {
    /// Names the releases after the day `base`, each with its creator.
    fn releases_in_words(&self, base: Date) -> String {
        let later =
            self.releases().filter(|release| release.date > base && !release.details.is_from_parts);
        let named = Vec::from_iter(later.map(|release| match &release.creator {
            Some(creator) => format!("{} by {creator}", release.date),
            None => release.date.to_string(),
        }));
        let noun = if named.len() == 1 { "release" } else { "releases" };
        format!("the {noun} of {}", some_of(named.into_iter(), 5))
    }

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
