//! A vocabulary that is to be written: its settings, its releases and what needs a decision.

use super::dates::Dated;
use super::decision::{Decision, DecisionKind};
use super::stated::StatedSettings;
use super::toml_text::assignment;
use crate::date::Date;
use crate::input::ParsedInput;
use crate::settings::{Edition, VocabularyName};
use std::path::PathBuf;

pub struct PlannedVocabulary {
    pub name: VocabularyName,
    /// The settings that `init` adds to those that the maintainer has stated.
    pub settings: Vec<Setting>,
    pub releases: Vec<PlannedRelease>,
    pub decisions: Vec<Decision>,
    pub(super) stated: Option<StatedSettings>,
    /// The languages in which the vocabulary is written, if the releases have translations too.
    pub(super) translated_from: Vec<String>,
    /// The other languages in which the first release could as well be written.
    pub(super) rival_languages: Vec<String>,
}

/// One line or one table of `vocabulary.toml`, with the reason for it as a sentence.
pub struct Setting {
    pub key: &'static str,
    pub value: toml::Value,
    pub reason: String,
}

impl Setting {
    /// Writes the setting as lines of TOML. Only a table has more than one.
    pub fn lines(&self) -> Vec<String> {
        let Some(table) = self.value.as_table() else {
            return vec![assignment(self.key, &self.value)];
        };
        let entries = table.iter().map(|(key, value)| assignment(key, value));
        [format!("[{}]", self.key)].into_iter().chain(entries).collect()
    }
}

#[derive(Clone)]
pub struct PlannedRelease {
    pub date: Date,
    /// Says which file, git tag or commit the release comes from, and where its date was found.
    pub origin: String,
    pub label: Option<String>,
    pub(super) reason: Option<String>,
    /// The file or the folder to copy.
    pub(super) source: PathBuf,
    /// The content of `source`, if it has been kept since it was read.
    pub(super) parsed: Option<ParsedInput>,
    /// The successor table that the release uses, as a path from the vocabulary's folder.
    pub(super) successors: Option<String>,
    /// The table of suggested successors, if it has any for this release.
    pub(super) suggestions: Option<String>,
}

impl PlannedRelease {
    pub(super) fn of(release: &Dated<'_>) -> Self {
        let Dated { candidate, survey, date, dated_by } = release;
        Self {
            date: *date,
            origin: format!("{}, dated by {dated_by}", candidate.name),
            label: candidate.tag.clone().or_else(|| survey.label.clone()),
            reason: candidate.reason.clone(),
            parsed: survey.parsed.clone(),
            source: candidate.path.clone(),
            successors: None,
            suggestions: None,
        }
    }
}

impl PlannedVocabulary {
    /// Returns a plan with no settings and no releases.
    pub(super) fn empty(name: &VocabularyName) -> Self {
        Self {
            name: name.clone(),
            settings: Vec::new(),
            releases: Vec::new(),
            decisions: Vec::new(),
            stated: None,
            translated_from: Vec::new(),
            rival_languages: Vec::new(),
        }
    }

    pub(super) fn named(
        name: &VocabularyName,
        reason: &str,
        stated: Option<StatedSettings>,
    ) -> Self {
        let mut vocabulary = Self { stated, ..Self::empty(name) };
        vocabulary.set(
            "edition",
            Edition::NEWEST.recorded_number().unwrap_or_default(),
            "Files are read by the newest rules.",
        );
        vocabulary.set("name", name.as_str(), format!("{reason} Commands and addresses use it."));
        vocabulary
    }

    /// Adds a setting, unless the maintainer has stated it. Of a table such as `[columns]`, the
    /// entries are added that the maintainer's table lacks.
    pub(super) fn set(
        &mut self,
        key: &'static str,
        value: impl Into<toml::Value>,
        reason: impl Into<String>,
    ) {
        let mut value = value.into();
        if let Some(stated) = self.stated_value(key) {
            let (Some(entries), Some(stated)) = (value.as_table_mut(), stated.as_table()) else {
                return;
            };
            let folded = |name: &str| name.trim().to_lowercase();
            entries.retain(|name, _| stated.keys().all(|other| folded(other) != folded(name)));
            if entries.is_empty() {
                return;
            }
        }
        self.settings.push(Setting { key, value, reason: reason.into() });
    }

    /// Removes a setting that [`Self::set`] has added, and returns it.
    pub(super) fn unset(&mut self, key: &str) -> Option<Setting> {
        let position = self.settings.iter().position(|setting| setting.key == key)?;
        Some(self.settings.remove(position))
    }

    pub(super) fn setting(&self, key: &str) -> Option<&Setting> {
        self.settings.iter().find(|setting| setting.key == key)
    }

    fn stated_value(&self, key: &str) -> Option<&toml::Value> {
        self.stated.as_ref()?.table.get(key)
    }

    /// Returns the value that a setting has, whether it is stated or added.
    pub fn value(&self, key: &str) -> Option<&toml::Value> {
        self.stated_value(key).or_else(|| Some(&self.setting(key)?.value))
    }

    /// Whether the maintainer has stated this setting.
    pub(super) fn states(&self, key: &str) -> bool {
        self.stated_value(key).is_some()
    }

    /// Returns the keys of the settings that the maintainer has stated.
    pub fn stated_keys(&self) -> Vec<&str> {
        self.stated.iter().flat_map(|stated| stated.table.keys()).map(String::as_str).collect()
    }

    /// Whether the vocabulary cannot be published until the maintainer fills in some settings.
    pub(super) fn has_lines_to_fill_in(&self) -> bool {
        self.decisions.iter().any(|decision| {
            matches!(decision.kind, DecisionKind::LinesToFillIn | DecisionKind::ToMend)
        })
    }
}
