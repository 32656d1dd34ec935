//! One published release of a vocabulary, and the record that is stored with it.

use crate::check::Finding;
use crate::date::Date;
use crate::ids::{MintedHash, VersionId};
use crate::model::header::Header;
use crate::model::modules::Modules;
use crate::model::{KeptTerms, PutBack, Scope};
use crate::rdf::{Dictionary, Id, Iri, Prefixes};
use crate::settings::{Settings, StoredSettings, Successors, VocabularyName};
use crate::store::{VersionInfo, VersionNumber};
use serde::{Deserialize, Serialize};

/// One published release of a vocabulary.
///
/// A release is stored as one version of the vocabulary's dataset. This type holds what is known
/// about the release, but none of its statements. Load those with a
/// [`RegistrySnapshot`](super::RegistrySnapshot).
#[derive(Debug, Clone)]
pub struct Release {
    pub(in crate::registry) version: VersionNumber,
    /// The id of the dataset version that holds the release.
    pub id: VersionId,
    pub date: Date,
    pub creator: Option<String>,
    pub label: Option<String>,
    pub reason: Option<String>,
    /// The name of the token that published the release, if it came over HTTP.
    pub token: Option<String>,
    pub details: Details,
}

/// What the registry remembers about a release besides its statements.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(from = "StoredDetails", into = "StoredDetails")]
pub struct Details {
    /// The IRI of the release's list version. A release that was reconstructed from an imported
    /// history may have none.
    pub list_version: Option<Iri>,
    pub settings: Settings,
    /// The prefixes that the submitted files declared, in this release and the ones before it.
    pub prefixes: Prefixes,
    pub counts: Counts,
    /// A hash of the IRIs that the release mints. The lock file records it, so that a rebuild which
    /// would mint other IRIs is refused.
    pub minted: MintedHash,
    /// If the release was reconstructed from an imported history, this is a hash of that history.
    pub imported: Option<String>,
    /// The errors that came with an imported history and were first found in this release, each as
    /// its rule and its subject.
    pub inherited: Vec<(String, String)>,
    pub warnings: Warnings,
    pub kept_terms: KeptTerms,
    /// The `owl:versionIRI` that the release states for itself. The server resolves that IRI to
    /// this release.
    pub version_iri: Option<Iri>,
    /// The release's modules, in order of IRI.
    pub modules: Vec<ModuleHeader>,
    /// A hash of which statements each module has, if there are modules. The lock file records it.
    pub modules_hash: Option<String>,
    /// What the release took from a successor table. In the first release after a move, the old
    /// terms are those of the old vocabulary.
    pub successors: Successors,
    pub put_back: PutBack,
    /// Whether the release was made by changing the last one, and not from a whole file.
    pub is_edit: bool,
    /// The terms that were missing from the submitted file for the first time in this release.
    pub left_out: Vec<Iri>,
    /// The vocabulary that has taken over this one's terms under a new namespace. Only the old
    /// vocabulary's last release has this.
    pub succeeded_by: Option<VocabularyName>,
    /// Whether this release of a group was made automatically because one of the group's parts had
    /// a release, and not from a submitted file.
    pub is_from_parts: bool,
}

impl Details {
    /// Writes the details as JSON for the store. To save space, `kept_terms` and `put_back` are left
    /// out if they are the same as in `before`, which holds the details of the previous release.
    pub(in crate::registry) fn to_json(&self, before: Option<&Self>) -> serde_json::Result<String> {
        let mut stored = StoredDetails::from(self.clone());
        if before.is_some_and(|before| before.kept_terms == self.kept_terms) {
            stored.kept_terms.clear();
        }
        if before.map_or(self.put_back.is_empty(), |before| before.put_back == self.put_back) {
            stored.put_back = None;
        }
        serde_json::to_string(&stored)
    }

    /// Reads the details from their stored JSON. What [`Self::to_json`] has left out is copied from
    /// `before`, which holds the details of the previous release.
    pub(in crate::registry) fn from_json(
        json: &str,
        before: Option<&Self>,
    ) -> serde_json::Result<Self> {
        let stored: StoredDetails = serde_json::from_str(json)?;
        let has_kept_terms = !stored.kept_terms.is_empty();
        let has_put_back = stored.put_back.is_some();
        let mut details = Self::from(stored);
        if let Some(before) = before.filter(|_| !has_kept_terms) {
            details.kept_terms = before.kept_terms.clone();
        }
        if let Some(before) = before.filter(|_| !has_put_back) {
            details.put_back = before.put_back.clone();
        }
        Ok(details)
    }
}

/// [`Details`] as the JSON in the `releases` table. Its keys are part of the storage format.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct StoredDetails {
    list_version: Option<Iri>,
    settings: StoredSettings,
    prefixes: Prefixes,
    counts: Counts,
    minted: MintedHash,
    imported: Option<String>,
    inherited: Vec<(String, String)>,
    #[serde(default)]
    warnings: Warnings,
    /// The subjects that count as terms only because they were terms in an earlier release. This
    /// field is left out of the JSON if it is the same as in the previous release.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    kept_terms: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    version_iri: Option<Iri>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    modules: Vec<ModuleHeader>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    modules_hash: Option<String>,
    #[serde(default, skip_serializing_if = "Successors::is_empty")]
    successors: Successors,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    put_back: Option<Vec<Iri>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    edit: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    left_out: Vec<Iri>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    succeeded_by: Option<VocabularyName>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    from_parts: bool,
}

impl From<Details> for StoredDetails {
    fn from(details: Details) -> Self {
        Self {
            settings: details.settings.into(),
            list_version: details.list_version,
            prefixes: details.prefixes,
            counts: details.counts,
            minted: details.minted,
            imported: details.imported,
            inherited: details.inherited,
            warnings: details.warnings,
            version_iri: details.version_iri,
            modules: details.modules,
            successors: details.successors,
            put_back: Some(details.put_back.iter().cloned().collect()),
            edit: details.is_edit,
            modules_hash: details.modules_hash,
            left_out: details.left_out,
            succeeded_by: details.succeeded_by,
            from_parts: details.is_from_parts,
            kept_terms: details.kept_terms.iter().map(str::to_owned).collect(),
        }
    }
}

impl From<StoredDetails> for Details {
    fn from(stored: StoredDetails) -> Self {
        Self {
            settings: stored.settings.into(),
            list_version: stored.list_version,
            prefixes: stored.prefixes,
            counts: stored.counts,
            minted: stored.minted,
            imported: stored.imported,
            inherited: stored.inherited,
            warnings: stored.warnings,
            version_iri: stored.version_iri,
            modules: stored.modules,
            successors: stored.successors,
            put_back: stored.put_back.into_iter().flatten().collect(),
            is_edit: stored.edit,
            modules_hash: stored.modules_hash,
            left_out: stored.left_out,
            succeeded_by: stored.succeeded_by,
            is_from_parts: stored.from_parts,
            kept_terms: stored.kept_terms.iter().map(String::as_str).collect(),
        }
    }
}

/// The IRIs by which one module of a release can be imported.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct ModuleHeader {
    pub iri: Iri,
    /// The `owl:versionIRI` in the module's header. An earlier release may have stated it too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub version_iri: Option<Iri>,
}

impl ModuleHeader {
    pub(in crate::registry) fn of_each(dictionary: &Dictionary, modules: &Modules) -> Vec<Self> {
        let header = |(iri, graph): (&Iri, _)| Self {
            iri: iri.clone(),
            version_iri: Header::of(dictionary, graph, iri).version_iri(),
        };
        modules.iter().map(header).collect()
    }
}

/// The warnings that the rules found in a release and not in the release before it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Warnings {
    pub count: usize,
    /// The first few warnings of each rule, each as its rule, subject and message.
    pub first: Vec<(String, String, String)>,
}

impl Warnings {
    pub(in crate::registry) fn of<'a>(findings: impl Iterator<Item = &'a Finding>) -> Self {
        let mut warnings: Vec<&Finding> = findings.filter(|finding| !finding.is_error()).collect();
        warnings.sort();
        let first =
            warnings.chunk_by(|a, b| a.rule == b.rule).flat_map(|group| group.iter().take(10));
        let row = |f: &&Finding| (f.rule.name().to_owned(), f.subject.clone(), f.message.clone());
        Self { count: warnings.len(), first: first.map(row).collect() }
    }
}

/// How many terms a release has, and how many versions and ChangeSets it minted. A group has no
/// terms of its own, so the counts of its lists are added to its own when it is read from the
/// store.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Counts {
    pub in_use: usize,
    pub deprecated: usize,
    /// The number of term versions that this release minted.
    pub minted: usize,
    pub change_sets: usize,
}

impl Release {
    /// Returns the [`Scope`] that says which subjects are terms in this release.
    pub fn scope(&self, dictionary: &mut Dictionary) -> Scope<'_> {
        Scope::new(&self.details.settings, dictionary).keeping(&self.details.kept_terms)
    }

    /// Returns the id of the release's list version, or `None` if the release was imported.
    ///
    /// The store uses this id to save space. A statement that is repeated in consecutive list
    /// versions is stored once, with the first and last release that have it. That works only for
    /// list versions that Verbarium minted, because imported ones follow no fixed pattern.
    pub(in crate::registry) fn minted_list_version(&self, dictionary: &Dictionary) -> Option<Id> {
        if self.details.imported.is_some() {
            return None;
        }
        dictionary.find_iri(self.details.list_version.as_ref()?)
    }

    /// Returns the label that the publisher gave the release, unless the label is just the
    /// release's date.
    pub fn telling_label(&self) -> Option<&str> {
        self.label.as_deref().filter(|label| Date::exact(label) != Some(self.date))
    }

    /// Returns the prefixes to write this release with.
    pub fn prefixes(&self) -> Prefixes {
        let Details { settings, prefixes, .. } = &self.details;
        let has_own = prefixes.iter().any(|(_, iri)| iri == *settings.namespace);
        let by_name = if has_own { None } else { settings.term_prefix() };
        Prefixes::common_with(prefixes.iter().chain(by_name))
    }

    pub(in crate::registry) fn info(&self) -> VersionInfo {
        VersionInfo {
            creator: self.creator.clone(),
            title: self.label.clone(),
            description: self.reason.clone(),
            ..VersionInfo::new(self.id.clone(), self.date.to_string())
        }
    }
}
