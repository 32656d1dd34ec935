//! A published vocabulary and its releases.

use super::Release;
use super::release::Details;
use crate::date::Date;
use crate::error::{Error, NotFound, Result};
use crate::hint::Withdrawable;
use crate::model::{Part, View};
use crate::rdf::Prefixes;
use crate::settings::Settings;
use crate::store::{GraphAt, Layer, StoreError, StoredVocabulary, VersionInfo};
use std::sync::{Arc, OnceLock};

/// A published vocabulary, with all of its releases.
///
/// Every [`RegistrySnapshot`](super::RegistrySnapshot) shares this value until any vocabulary in
/// the registry changes, when it is read from the store again. Use it to choose a release, most
/// often with [`Self::at`], and then ask the snapshot for that release's statements.
#[derive(Debug)]
pub struct Vocabulary {
    pub(in crate::registry) stored: StoredVocabulary,
    /// The releases, oldest first. There is always at least one.
    pub releases: Vec<Release>,
    /// The newest release's prefixes, which nearly every page needs.
    newest_prefixes: OnceLock<Arc<Prefixes>>,
}

impl Vocabulary {
    pub(in crate::registry) fn read(stored: StoredVocabulary) -> Result<Self> {
        let damaged = |cause: &dyn ToString| {
            StoreError::Damaged(format!("a release of {}: {}", stored.name, cause.to_string()))
        };
        let mut releases: Vec<Release> = Vec::new();
        for (version, details) in &stored.releases {
            let VersionInfo { id, date, creator, title, description, token, .. } =
                version.info.clone();
            let details = Details::from_json(details, releases.last().map(|last| &last.details));
            releases.push(Release {
                version: version.number,
                id,
                date: date.parse().map_err(|error| damaged(&error))?,
                creator,
                label: title,
                reason: description,
                token,
                details: details.map_err(|error| damaged(&error))?,
            });
        }
        if releases.is_empty() {
            return Err(damaged(&"it is missing").into());
        }
        Ok(Self { stored, releases, newest_prefixes: OnceLock::new() })
    }

    /// Returns the vocabulary as it was before its newest release, or `None` if it has only one
    /// release.
    pub(in crate::registry) fn without_newest(&self) -> Option<Self> {
        let (_, earlier) = self.releases.split_last().filter(|(_, earlier)| !earlier.is_empty())?;
        let mut stored = self.stored.clone();
        stored.releases.pop();
        Some(Self { stored, releases: earlier.to_vec(), newest_prefixes: OnceLock::new() })
    }

    pub fn name(&self) -> &str {
        &self.stored.name
    }

    pub fn newest(&self) -> &Release {
        &self.releases[self.releases.len() - 1]
    }

    /// Returns the settings of the newest release.
    pub fn settings(&self) -> &Settings {
        &self.newest().details.settings
    }

    /// Returns the prefixes with which to write one of this vocabulary's releases.
    pub fn prefixes(&self, release: &Release) -> Arc<Prefixes> {
        let make = || Arc::new(release.prefixes());
        if release.version == self.newest().version {
            Arc::clone(self.newest_prefixes.get_or_init(make))
        } else {
            make()
        }
    }

    /// Returns the date for the next release. That is today, or the day after the newest release if
    /// that day is later.
    pub fn next_date(&self) -> Date {
        Date::today().max(self.newest().date.next())
    }

    pub fn is_group(&self) -> bool {
        self.settings().kind.is_group()
    }

    /// Whether the vocabulary has terms of its own, and can still get releases because its
    /// namespace has not moved.
    pub fn has_editable_terms(&self) -> bool {
        self.settings().kind.defines_terms() && self.newest().details.succeeded_by.is_none()
    }

    /// Whether this is a borrowing list whose namespace is its own IRI. Borrowed terms get no
    /// versions, so this is a way to publish terms without versions. TDWG's list of its committee's
    /// decisions is an example.
    pub fn is_its_own_lender(&self) -> bool {
        self.settings().kind.borrows() && *self.settings().namespace == self.settings().iri
    }

    /// Returns the releases on or before a date, or all of them if no date is given.
    pub fn until(&self, date: Option<Date>) -> &[Release] {
        &self.releases[..self.releases.partition_point(|r| date.is_none_or(|date| r.date <= date))]
    }

    /// Returns the last release that is earlier than a date.
    pub fn before(&self, date: Date) -> Option<&Release> {
        self.releases.iter().rfind(|release| release.date < date)
    }

    /// Returns the release in force on a date, or the newest if no date is given.
    pub fn at(&self, date: Option<Date>) -> Result<&Release> {
        self.until(date).last().ok_or_else(|| {
            Error::from(NotFound::ReleaseByThen {
                vocabulary: self.name().to_owned(),
                first: self.releases[0].date,
                predecessor: self.settings().succeeds.clone(),
            })
        })
    }

    pub fn release_of(&self, date: Date) -> Result<&Release> {
        self.releases.iter().find(|release| release.date == date).ok_or_else(|| {
            let others = self.releases.iter().map(|release| release.date).collect();
            Error::from(NotFound::Release { vocabulary: self.name().to_owned(), date, others })
        })
    }

    /// Pairs each release with the record of the dataset version that holds it.
    pub fn dataset_versions(&self) -> impl Iterator<Item = (&Release, &VersionInfo)> {
        self.releases.iter().zip(self.stored.releases.iter().map(|(version, _)| &version.info))
    }

    /// Returns the newest release, for a hint that suggests withdrawing it. Returns `None` if that
    /// release was imported, because withdrawing it would remove the whole imported history.
    pub(in crate::registry) fn withdrawable(&self) -> Option<Withdrawable> {
        let newest = self.newest();
        if newest.details.imported.is_some() {
            return None;
        }
        Some(Withdrawable { vocabulary: self.name().to_owned(), date: newest.date })
    }

    /// Returns the name, without an extension, under which a download of one release is saved.
    pub fn file_stem(&self, date: Date) -> String {
        format!("{}-{date}", self.name())
    }

    pub fn last_imported(&self) -> Option<&Release> {
        self.releases.iter().rfind(|release| release.details.imported.is_some())
    }

    /// Returns the errors that came with an imported history, each as its rule and subject.
    pub(in crate::registry) fn inherited(&self) -> impl Iterator<Item = &(String, String)> {
        self.releases.iter().flat_map(|release| &release.details.inherited)
    }

    pub fn term_versions(&self) -> usize {
        self.releases.iter().map(|release| release.details.counts.minted).sum()
    }

    pub(in crate::registry) fn graph(&self, release: &Release, part: Part) -> Option<GraphAt> {
        self.stored.graph(part.graph_iri(), release.version)
    }

    /// Returns the stored graphs that `parts` selects, such as the graph of plain statements or the
    /// graph of versions, as they were just after `release` was published.
    pub(in crate::registry) fn layers(&self, release: &Release, parts: &[Part]) -> Vec<Layer> {
        let graphs = parts.iter().filter_map(|&part| self.graph(release, part));
        graphs.map(Layer::from).collect()
    }

    /// Returns the stored graphs that together make a `view` (plain, current or history) of the
    /// vocabulary as of `release`.
    pub(in crate::registry) fn view(&self, release: &Release, view: View) -> Vec<Layer> {
        let (except, derived) = view.parts();
        let except = except.and_then(|part| self.graph(release, part));
        let plain = self.graph(release, Part::Plain).map(|graph| Layer { graph, except });
        plain.into_iter().chain(self.layers(release, derived)).collect()
    }
}
