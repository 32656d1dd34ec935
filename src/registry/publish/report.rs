//! What a publishing command did, or would have done.

use super::request::Storing;
use super::successors::RowVerdict;
use crate::change::review::Review;
use crate::check::{Finding, FindingJson};
use crate::date::Date;
use crate::hint::{Hint, HintWording};
use crate::model::next_version::VersionChange;
use crate::model::retiring::Orphan;
use crate::rdf::{Iri, Namespace};
use crate::settings::{ListKind, Settings, VocabularyName};
use crate::sorting::SharedSort;
use schemars::JsonSchema;
use serde::Serialize;
use std::path::Path;

/// Everything that one publishing command did, or would have done, for all of its vocabularies.
///
/// A refused release also gives a report, and not an `Err`. The command line and the web each
/// render the report in their own way.
#[derive(Debug, Default)]
pub struct Report {
    pub verdict: CommandOutcome,
    pub inferred: Vec<Inference>,
    pub notes: Vec<Note>,
    pub releases: Vec<ReleaseReport>,
    /// Those of the `notes` that are about the rows of successor tables.
    pub notes_on_tables: Vec<String>,
    pub amended: Option<Amendment>,
    /// How many translations the command confirms as they stand.
    pub confirmed: usize,
    /// A hash of the releases that come from the command's own input. It shows whether publishing
    /// would still do what a dry run showed. Changes to other vocabularies do not affect it.
    pub fingerprint: String,
    /// Whether the command has tried only [a part](super::GraphRelease::edited_part) of a release.
    pub is_of_a_part: bool,
}

/// Something that the maintainer should know, but that is no reason to refuse a release.
#[derive(Debug, PartialEq)]
pub enum Note {
    Text(String),
    /// A note that the report shows before all other notes.
    Leading(String),
    Hint(Hint),
}

impl Note {
    pub fn explain(&self, wording: HintWording) -> String {
        match self {
            Self::Text(text) | Self::Leading(text) => text.clone(),
            Self::Hint(hint) => wording(hint),
        }
    }
}

/// What a publishing command did, or would have done.
#[derive(Serialize, JsonSchema)]
pub struct ReportJson<'a> {
    status: CommandOutcome,
    inferred: &'a [Inference],
    notes: Vec<String>,
    releases: &'a [ReleaseReport],
    findings: Vec<FindingJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    amended: Option<&'a Amendment>,
    /// How many translations are confirmed as they stand, if any are.
    #[serde(skip_serializing_if = "Option::is_none")]
    confirmed: Option<usize>,
}

impl Report {
    pub fn json(&self, wording: HintWording) -> ReportJson<'_> {
        let findings = self.releases.iter().flat_map(|release| {
            let vocabulary = release.vocabulary.as_str();
            let date = Some(release.date);
            release
                .findings
                .iter()
                .map(move |finding| FindingJson::new(finding, vocabulary, date, wording))
        });
        ReportJson {
            status: self.verdict,
            inferred: &self.inferred,
            notes: self.notes.iter().map(|note| note.explain(wording)).collect(),
            releases: &self.releases,
            findings: findings.collect(),
            amended: self.amended.as_ref(),
            confirmed: Some(self.confirmed).filter(|&count| count > 0),
        }
    }

    /// Returns the report on the command's first file. This skips any release that a group gets
    /// without a file, only because one of its parts has a release.
    pub fn of_first_file(&self) -> Option<&ReleaseReport> {
        self.releases.iter().find(|release| !release.is_from_parts)
    }

    /// Returns the report on the command's first file, if the command has stored its releases.
    pub fn published(&self) -> Option<&ReleaseReport> {
        if self.verdict != CommandOutcome::Published {
            return None;
        }
        self.of_first_file()
    }

    /// Whether the report has any release of a vocabulary.
    pub(super) fn mentions(&self, name: &VocabularyName) -> bool {
        self.releases.iter().any(|release| release.vocabulary == name.as_str())
    }

    /// Whether the report's last entry is for the vocabulary `name`, and says that its release was
    /// refused.
    pub(super) fn has_just_refused(&self, name: &VocabularyName) -> bool {
        self.releases.last().is_some_and(|last| {
            last.outcome == ReleaseOutcome::Refused && last.vocabulary == name.as_str()
        })
    }

    pub(super) fn has_any_refusal(&self) -> bool {
        self.releases.iter().any(|release| release.outcome == ReleaseOutcome::Refused)
    }

    /// Sets the verdict of the whole command from the outcome of each release, and moves any
    /// [`Note::Leading`] to the front of the notes.
    pub(super) fn conclude(&mut self, storing: &Storing) {
        self.notes.shared_sort_by_key(|note| !matches!(note, Note::Leading(_)));
        let has = |outcome| self.releases.iter().any(|release| release.outcome == outcome);
        self.verdict = if has(ReleaseOutcome::Refused) {
            CommandOutcome::Refused
        } else if !has(ReleaseOutcome::New) && !has(ReleaseOutcome::Imported) && self.confirmed == 0
        {
            CommandOutcome::Unchanged
        } else if *storing == Storing::DryRun {
            CommandOutcome::DryRun
        } else {
            CommandOutcome::Published
        };
    }

    pub(super) fn add_notes(&mut self, notes: impl IntoIterator<Item = String>) {
        self.notes.extend(notes.into_iter().map(Note::Text));
    }
}

/// How a command ended. The registry has changed only if it is published.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CommandOutcome {
    Published,
    #[default]
    Unchanged,
    DryRun,
    Refused,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Inference {
    /// The list that it is about, if the command found several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vocabulary: Option<String>,
    pub what: &'static str,
    pub value: String,
    pub origin: String,
}

impl Inference {
    pub(super) fn new(what: &'static str, value: &dyn ToString, origin: &str) -> Self {
        Self { vocabulary: None, what, value: value.to_string(), origin: origin.to_owned() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ReleaseOutcome {
    New,
    /// An existing history was adopted.
    Imported,
    /// The file is equal to the last release.
    Unchanged,
    /// The file is equal to what the registry has for that date.
    AlreadyPublished,
    Refused,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct ReleaseReport {
    pub vocabulary: String,
    /// A group has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub namespace: Option<Namespace>,
    #[serde(skip)]
    pub kind: ListKind,
    pub date: Date,
    pub file: String,
    pub outcome: ReleaseOutcome,
    /// Whether a lock file already holds this release.
    #[serde(rename = "locked", skip_serializing_if = "std::ops::Not::not")]
    pub is_locked: bool,
    /// Whether this is a release that a group gets with its parts, and so has no file.
    #[serde(skip)]
    pub is_from_parts: bool,
    /// Whether the file is a history to adopt, and no release.
    #[serde(skip)]
    pub is_import: bool,
    #[serde(flatten)]
    pub effect: Option<ReleaseEffect>,
    #[serde(flatten)]
    pub import: Option<ImportSummary>,
    /// Errors, and the warnings that this release introduces.
    #[serde(skip)]
    pub findings: Vec<Finding>,
    /// What the release made of each row of its successor table, if it has one.
    #[serde(skip)]
    pub(super) successor_rows: Vec<RowVerdict>,
}

impl ReleaseReport {
    pub(super) fn new(
        settings: &Settings,
        file: &Path,
        date: Date,
        outcome: ReleaseOutcome,
    ) -> Self {
        Self {
            vocabulary: settings.name.to_string(),
            namespace: settings.namespace_if_any().cloned(),
            kind: settings.kind.clone(),
            date,
            file: file.display().to_string(),
            outcome,
            is_locked: false,
            is_from_parts: false,
            is_import: false,
            effect: None,
            import: None,
            findings: Vec::new(),
            successor_rows: Vec::new(),
        }
    }

    /// Turns the report on an accepted release into a refusal with this one finding.
    pub(super) fn refuse(&mut self, finding: Finding) {
        self.outcome = ReleaseOutcome::Refused;
        self.effect = None;
        self.findings = vec![finding];
    }
}

/// What a new release does. Each list holds IRIs, in sorted order.
#[derive(Debug, Serialize, JsonSchema)]
pub struct ReleaseEffect {
    pub list_version: Iri,
    pub added: Vec<Iri>,
    pub changed: Vec<Iri>,
    pub deprecated: Vec<Iri>,
    pub reinstated: Vec<Iri>,
    /// The terms that the list no longer borrows.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dropped: Vec<Iri>,
    /// What the new version holds, if the list borrows its terms or is a group.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub holds: Vec<Iri>,
    /// The terms that the file leaves out, which keep their last description.
    pub carried_forward: Vec<Iri>,
    /// The terms that this file is the first to leave out. The report lists only these, so that a
    /// term that left long ago is not named at every release.
    #[serde(skip)]
    pub newly_left_out: Vec<Iri>,
    /// How many terms in use the file leaves out, apart from those that a successor table retires.
    #[serde(skip)]
    pub removed: usize,
    /// The terms that vanish with no successor, because the file leaves them out or the namespace
    /// moves.
    #[serde(skip)]
    pub orphans: Vec<Orphan>,
    /// The terms that a move links to a term of the same name, though their labels differ.
    #[serde(skip)]
    pub relabelled: Vec<Orphan>,
    /// Whether the release takes anything from a successor table.
    #[serde(skip)]
    pub uses_successor_table: bool,
    /// How many of the changed terms differ in nothing but white space.
    #[serde(skip)]
    pub respaced: usize,
    /// The term versions that the release mints.
    pub minted: Vec<Iri>,
    /// How many values a spreadsheet removes with none in their place.
    pub cleared: usize,
    pub change_sets: usize,
    pub terms_in_use: usize,
    pub terms_deprecated: usize,
    /// How many of the warnings and inherited errors the last release had too.
    pub earlier_warnings: usize,
    /// The differences from the last release, if the request asks for them.
    #[serde(skip)]
    pub review: Option<Review>,
    /// What has become of the version that the release's header inherits.
    #[serde(skip)]
    pub version: VersionChange,
}

/// What an adopted history holds.
#[derive(Debug, Serialize, JsonSchema)]
pub struct ImportSummary {
    pub first_date: Date,
    pub terms: usize,
    pub term_versions: usize,
    pub list_versions: usize,
    /// How many links were added because the history stated only their inverse.
    pub inverse_links: usize,
}

/// What amending does, besides publishing a release.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Amendment {
    pub vocabulary: String,
    pub date: Date,
    /// The IRIs that stop resolving, in order.
    pub gone: Vec<Iri>,
}
