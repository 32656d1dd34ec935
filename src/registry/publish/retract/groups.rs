//! What withdrawing a release does to the groups that hold its list. Each group becomes what it
//! would have been if the release had never been published.

use super::holders::held_by;
use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::registry::publish::lists::Lists;
use crate::registry::publish::lists::order::GroupParts;
use crate::registry::publish::report::ReleaseOutcome;
use crate::registry::publish::request::Policy;
use crate::registry::publish::staging::iri_owners::IriOwners;
use crate::registry::publish::staging::{ReleaseContext, Staging};
use crate::registry::publish::submission::content::SubmittedContent;
use crate::registry::publish::submission::{Provenance, Submission};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::{FileMode, ReleaseNotes, VocabularyName};
use std::path::Path;
use std::sync::Arc;

/// A list that loses its newest release, or all of its releases, in a withdrawal.
struct Altered {
    name: VocabularyName,
    date: Date,
    /// Whether no release of the list is left.
    is_removed: bool,
}

/// The effect of one withdrawal on all the groups in the registry.
#[derive(Default)]
pub struct GroupEffect {
    /// The groups that lose their newest release.
    pub withdrawn: Vec<Arc<Vocabulary>>,
    /// The groups whose newest release is minted again, as if the withdrawn release had never
    /// existed. Such a group still needs a release on that day, because it had a file for that day
    /// or another of its parts has a release then.
    pub minted_again: Vec<Arc<Vocabulary>>,
    altered: Vec<Altered>,
    /// The lists as they will be after the withdrawal.
    lists: Lists<'static>,
}

impl GroupEffect {
    /// Records that a list loses its newest release.
    pub fn take_back_newest(&mut self, list: &Vocabulary) {
        self.record(list, list.without_newest());
    }

    /// Records that a list loses all its releases.
    pub fn take_back_all(&mut self, list: &Vocabulary) {
        self.record(list, None);
    }

    fn record(&mut self, list: &Vocabulary, remainder: Option<Vocabulary>) {
        self.altered.push(Altered {
            name: list.settings().name.clone(),
            date: list.newest().date,
            is_removed: remainder.is_none(),
        });
        self.lists.add(None, Staging::new(remainder.map(Arc::new), list.settings().clone()));
    }

    /// Works out how the withdrawal affects each group, taking inner groups before those that hold
    /// them. Fails if an affected group has a later release than the withdrawn one, or would be
    /// left with a part that does not exist.
    pub fn spread(&mut self, snapshot: &mut RegistrySnapshot) -> Result<()> {
        for name in GroupParts::of(snapshot, std::iter::empty()).innermost_first() {
            let group = snapshot.vocabulary(name.as_str())?;
            self.spread_to(snapshot, group)?;
        }
        Ok(())
    }

    fn spread_to(&mut self, snapshot: &mut RegistrySnapshot, group: Arc<Vocabulary>) -> Result<()> {
        let newest = group.newest();
        let mut cause = None;
        let mut loses_a_part = false;
        for part in &self.altered {
            let holds_it = |release: &&Release| {
                release.details.settings.kind.parts().contains(&part.name)
                    && (part.is_removed || release.date >= part.date)
            };
            let Some(first) = group.releases.iter().find(holds_it) else { continue };
            if first.date != part.date
                || newest.date != part.date
                || newest.details.imported.is_some()
            {
                return Err(held_by(part.name.as_str(), &group));
            }
            cause = Some(part.name.clone());
            loses_a_part |= part.is_removed;
        }
        let Some(cause) = cause else { return Ok(()) };

        let mut is_still_due = !newest.details.is_from_parts;
        for part in group.settings().kind.parts() {
            let mut releases = self.lists.named_by(snapshot, group.settings(), part)?.releases();
            is_still_due |= releases.any(|release| release.date == newest.date);
        }
        if !is_still_due {
            self.take_back_newest(&group);
            self.withdrawn.push(group);
        } else if !loses_a_part && self.mint_again(snapshot, &group)? {
            self.minted_again.push(group);
        } else {
            return Err(held_by(cause.as_str(), &group));
        }
        Ok(())
    }

    /// Prepares a group's newest release again, with the same statements and notes but with the
    /// versions that its parts have after the withdrawal. Returns whether the result was accepted
    /// as a new release.
    fn mint_again(&mut self, snapshot: &mut RegistrySnapshot, group: &Vocabulary) -> Result<bool> {
        let Release { date, creator, reason, label, details, .. } = group.newest().clone();
        let plain = snapshot.load_part(group, Some(group.newest()), Part::Plain)?;
        let notes = ReleaseNotes { creator, reason, label, mode: FileMode::Whole };
        let content = SubmittedContent::of_graph(Path::new(group.name()), plain)
            .with_prefixes(details.prefixes);
        let provenance = if details.is_from_parts { Provenance::Parts } else { Provenance::File };
        let submission = Submission::new(content, date, notes, provenance);
        let neighbours = self.lists.neighbours(snapshot, &details.settings, &[], Some(date))?;
        let context = ReleaseContext {
            version: None,
            neighbours: &neighbours,
            outside: None,
            policy: Policy::Derived,
            with_differences: false,
        };

        let mut staging = Staging::new(group.without_newest().map(Arc::new), details.settings);
        let report = staging.take(snapshot, &mut IriOwners::default(), &submission, context)?;
        self.lists.add(None, staging);
        Ok(report.outcome == ReleaseOutcome::New)
    }

    /// Returns the stagings of the groups whose newest release has been made again.
    pub fn into_replacements(self) -> Vec<Staging> {
        self.lists.prepared.into_iter().map(|list| list.staging).filter(Staging::has_news).collect()
    }
}
