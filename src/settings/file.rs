//! Reading `vocabulary.toml`. Every error message says which setting is at fault.

use super::house_rules::Checks;
use super::sheet::{self, OTHER_COLUMNS, SheetSettings};
use super::{
    ColumnSetting, ContentSettings, DeprecatedWhen, Edition, IriPattern, Settings, VocabularyName,
};
use crate::date::Date;
use crate::rdf::{Iri, Prefixes};
use crate::read::{ReadError, read_text};
use crate::text::nearest;
use oxigraph::model::{Literal, NamedNode};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(super) const KEYS: [&str; 32] = [
    "edition",
    "name",
    "namespace",
    "iri",
    "source",
    "term-version-iri",
    "list-version-iri",
    "list-document",
    "missing-terms",
    "deprecated-when",
    "label-properties",
    "definition-properties",
    "successor-properties",
    "unversioned-properties",
    "versioned-languages",
    "ignore-whitespace",
    "text-format",
    "succeeds",
    "borrows",
    "parts",
    "language",
    "history",
    "accept-findings",
    "sheet",
    "title",
    "description",
    "license",
    "prefixes",
    "columns",
    "constants",
    "rules",
    "releases",
];

/// A `vocabulary.toml` that has been read: the settings, and what else the file says.
#[derive(Debug, Clone)]
pub struct SettingsFile {
    pub settings: Settings,
    /// Whether the file states the vocabulary's name. If it does not, the name is that of its
    /// folder.
    pub states_name: bool,
    /// Whether the file states the list's IRI.
    pub states_iri: bool,
    /// The edition, if the file states one.
    pub stated_edition: Option<Edition>,
    pub stated_patterns: StatedPatterns,
    /// Whether a `checks/` folder of house rules lies beside the file, or beside its folder.
    pub has_checks: bool,
    /// A note for each file in those folders that is not run.
    pub notes: Vec<String>,
    /// The working files, as paths or patterns that are relative to the folder.
    pub source: Vec<String>,
    /// The file of an existing history, which is imported before the first release.
    pub history: Option<PathBuf>,
    pub accept_findings: bool,
    pub releases: BTreeMap<Date, ReleaseNotes>,
    /// The successor table of each release that names one.
    pub successor_tables: BTreeMap<Date, PathBuf>,
}

/// A `[releases."YYYY-MM-DD"]` table.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ReleaseTable {
    creator: Option<String>,
    reason: Option<String>,
    label: Option<String>,
    merge: bool,
    add: bool,
    successors: Option<String>,
}

/// What the maintainer says about one release.
#[derive(Debug, Clone, Default)]
pub struct ReleaseNotes {
    pub creator: Option<String>,
    pub reason: Option<String>,
    pub label: Option<String>,
    pub mode: FileMode,
}

/// What a release's file does to the release before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum FileMode {
    /// The file is the whole vocabulary, unless it is a patch.
    #[default]
    Whole = 0,
    /// The file lists only changed and new terms.
    Merge = 1,
    /// The file's statements are added.
    Add = 2,
}

impl FileMode {
    /// Returns the mode that the options `merge` and `add` choose. Adding is a stricter way to merge, so it wins.
    pub fn of_options(merge: bool, add: bool) -> Self {
        if add {
            Self::Add
        } else if merge {
            Self::Merge
        } else {
            Self::Whole
        }
    }

    /// Whether the terms that the file does not mention stay as they are.
    pub fn is_partial(self) -> bool {
        self != Self::Whole
    }
}

impl ReleaseNotes {
    /// Fills in the creator, the reason and the label that these notes lack from the `others`.
    pub fn or(self, others: Self) -> Self {
        Self {
            creator: self.creator.or(others.creator),
            reason: self.reason.or(others.reason),
            label: self.label.or(others.label),
            mode: self.mode,
        }
    }
}

/// Which patterns for the IRIs of versions a settings file states.
#[derive(Debug, Clone, Copy, Default)]
pub struct StatedPatterns {
    pub term_versions: bool,
    pub list_versions: bool,
}

impl SettingsFile {
    pub fn read(file: &Path) -> Result<Self, ReadError> {
        let text = read_text(file)?;
        let table = text.parse().map_err(|error: toml::de::Error| {
            let offset = error.span().unwrap_or_default().start;
            let start = text[..text.floor_char_boundary(offset)].rfind('\n').map_or(0, |at| at + 1);
            let line = text[start..].lines().next().unwrap_or_default().trim();
            // Word processors replace straight quotation marks with curly ones as one types, and
            // TOML does not accept those.
            let cause = if line.contains(['“', '”', '„', '‘', '’', '«', '»']) {
                format!(
                    "`{line}` has curly quotation marks; type straight ones (\") in their place"
                )
            } else {
                format!("{}, in `{line}`", error.message())
            };
            ReadError::new(file, cause).at(&text, offset)
        })?;
        let keys = SettingsTable { file, text: &text, table };
        keys.refuse_unknown()?;

        let stated_name = keys.get::<VocabularyName>("name")?;
        let folder =
            std::path::absolute(file).ok().and_then(|path| path.parent()?.canonicalize().ok());
        let name = (stated_name.clone())
            .or_else(|| VocabularyName::derived_from(&folder?.file_name()?.to_string_lossy()))
            .ok_or_else(|| keys.error("name", "it is needed, since the folder gives none"))?;
        let mut settings = keys.identity(name)?;
        let stated_edition = keys.edition()?;
        settings.edition = Edition::for_new_releases(stated_edition, None);
        keys.read_options(&mut settings)?;
        let checks = Checks::read(file, &settings)?;
        settings.house_rules = checks.rules;
        let mut releases = BTreeMap::new();
        let mut successor_tables = BTreeMap::new();
        for (date, table) in keys.releases()? {
            let ReleaseTable { creator, reason, label, merge, add, successors } = table;
            let mode = FileMode::of_options(merge, add);
            releases.insert(date, ReleaseNotes { creator, reason, label, mode });
            successor_tables.extend(successors.map(|name| (date, file.with_file_name(name))));
        }
        Ok(Self {
            settings,
            states_name: stated_name.is_some(),
            states_iri: keys.table.contains_key("iri"),
            stated_edition,
            stated_patterns: StatedPatterns {
                term_versions: keys.table.contains_key("term-version-iri"),
                list_versions: keys.table.contains_key("list-version-iri"),
            },
            has_checks: checks.has_a_folder,
            notes: checks.notes,
            source: keys.texts("source")?,
            history: keys.get::<String>("history")?.map(|name| file.with_file_name(name)),
            accept_findings: keys.get("accept-findings")?.unwrap_or_default(),
            releases,
            successor_tables,
        })
    }

    /// Copies the list's IRI from the `published` settings into `settings`, so that the vocabulary
    /// keeps that IRI. Does nothing if this settings file states an IRI, or if the namespaces
    /// differ.
    pub fn default_to_list_of(&self, published: &Settings, settings: &mut Settings) {
        if !self.states_iri && settings.namespace == published.namespace {
            settings.iri = published.iri.clone();
            if !self.stated_patterns.list_versions {
                settings.list_version_iri = IriPattern::default_for_list(&settings.iri);
            }
        }
    }
}

/// The file's top-level table, with the text that it came from, so that an error can name its line.
pub(super) struct SettingsTable<'a> {
    file: &'a Path,
    text: &'a str,
    pub(super) table: toml::Table,
}

impl SettingsTable<'_> {
    pub(super) fn error(&self, key: &str, cause: impl ToString) -> ReadError {
        let cause = cause.to_string().trim().replace('\n', " ");
        let error = ReadError::new(self.file, format!("setting `{key}`: {cause}"));
        let spanned = toml::de::DeTable::parse(self.text).ok();
        let mut keys = spanned.iter().flat_map(|table| table.get_ref().keys());
        match keys.find(|spanned| spanned.get_ref() == key) {
            Some(spanned) => error.on_line_of(self.text, spanned.span().start),
            None => error,
        }
    }

    fn refuse_unknown(&self) -> Result<(), ReadError> {
        let Some(key) = self.table.keys().find(|key| !KEYS.contains(&key.as_str())) else {
            return Ok(());
        };
        Err(match nearest(key, KEYS).first() {
            Some(near) => self.error(key, format!("there is none such; did you mean `{near}`?")),
            None => self.error(key, format!("there is none such; use {}", KEYS.join(", "))),
        })
    }

    fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, ReadError> {
        let value = self.table.get(key).cloned().map(toml::Value::try_into);
        value.transpose().map_err(|error| self.error(key, error))
    }

    pub(super) fn iri(&self, key: &str) -> Result<Option<Iri>, ReadError> {
        let Some(text) = self.get::<String>(key)? else { return Ok(None) };
        match NamedNode::new(text.trim()) {
            Ok(iri) => Ok(Some(iri.into())),
            Err(error) => Err(self.error(key, format!("{text:?} is not a full IRI: {error}"))),
        }
    }

    fn edition(&self) -> Result<Option<Edition>, ReadError> {
        let number = self
            .get::<u8>("edition")
            .map_err(|_| self.error("edition", "write edition = 2, with no quotation marks"))?;
        number.map(Edition::from_number).transpose().map_err(|cause| self.error("edition", cause))
    }

    fn read_options(&self, settings: &mut Settings) -> Result<(), ReadError> {
        for (key, pattern, placeholders) in [
            ("term-version-iri", &mut settings.term_version_iri, &["{name}", "{date}"][..]),
            ("list-version-iri", &mut settings.list_version_iri, &["{date}"]),
        ] {
            if let Some(text) = self.get::<String>(key)? {
                *pattern = IriPattern::parse(text.trim(), &settings.namespace, placeholders)
                    .map_err(|cause| self.error(key, cause))?;
            }
        }
        settings.sheet = self.sheet_settings()?;
        settings.list_document = self.get("list-document")?.unwrap_or_default();
        settings.missing_terms = self.get("missing-terms")?.unwrap_or_default();
        settings.deprecated_when = self.deprecated_when(settings)?;
        settings.content = self.content_settings()?;
        settings.succeeds = self.get("succeeds")?;
        if let Some(language) = self.get::<String>("language")? {
            settings.language = self.language_tag("language", &language)?;
        }
        for (rule, level) in self.get::<toml::Table>("rules")?.into_iter().flatten() {
            let wrong =
                |_| self.error(&format!("rules.{rule}"), "write \"off\", \"warning\" or \"error\"");
            settings.rules.insert(rule.clone(), level.try_into().map_err(wrong)?);
        }
        for (header, meaning) in self.get::<toml::Table>("columns")?.into_iter().flatten() {
            let column = ColumnSetting::from_toml(meaning)
                .map_err(|cause| self.error(&format!("columns.{header}"), cause))?;
            if header.trim() == OTHER_COLUMNS && column != ColumnSetting::Ignore {
                return Err(self.error("columns.\"*\"", "it can only be \"ignore\""));
            }
            settings.columns.insert(header.trim().to_lowercase(), column);
        }
        Ok(())
    }

    fn language_tag(&self, key: &str, tag: &str) -> Result<String, ReadError> {
        match Literal::new_language_tagged_literal("", tag) {
            Ok(_) => Ok(tag.to_ascii_lowercase()),
            Err(_) => Err(self.error(key, format!("{tag:?} is not a language tag such as \"en\""))),
        }
    }

    /// Reads the setting `key` as an array of strings. A single string is accepted too, and a
    /// missing key gives an empty result.
    pub(super) fn texts(&self, key: &str) -> Result<Vec<String>, ReadError> {
        let value = self
            .table
            .get(key)
            .filter(|value| value.as_array().is_none_or(|list| !list.is_empty()));
        let texts = value.cloned().map(sheet::texts).transpose();
        let texts = texts.map_err(|cause| self.error(key, cause))?;
        Ok(texts.iter().flatten().map(|text| text.trim().to_owned()).collect())
    }

    fn content_settings(&self) -> Result<ContentSettings, ReadError> {
        const LANGUAGES: &str = "versioned-languages";
        let languages = self.texts(LANGUAGES)?;
        let languages = languages.iter().map(|tag| self.language_tag(LANGUAGES, tag));
        let mut content = ContentSettings {
            versioned_languages: languages.collect::<Result<_, _>>()?,
            ignore_whitespace: self.get("ignore-whitespace")?.unwrap_or_default(),
            text_format: self.get("text-format")?.unwrap_or_default(),
            ..ContentSettings::default()
        };
        for (key, properties) in content.properties_mut() {
            *properties = self.texts(key)?;
            if let Some(text) = properties.iter().find(|text| !text.contains(':')) {
                let cause =
                    format!("{text:?} is no property; write a CURIE, such as skos:note, or an IRI");
                return Err(self.error(key, cause));
            }
        }
        Ok(content)
    }

    fn sheet_settings(&self) -> Result<SheetSettings, ReadError> {
        let text = |key| Ok(self.get::<String>(key)?.filter(|text| !text.trim().is_empty()));
        let constant = |(header, value): (String, toml::Value)| {
            let values = sheet::texts(value)
                .map_err(|cause| self.error(&format!("constants.{header}"), cause))?;
            Ok((header, values))
        };
        Ok(SheetSettings {
            // An empty text counts as no setting.
            names: match self.table.get("sheet").and_then(toml::Value::as_str) {
                Some(_) => Vec::from_iter(text("sheet")?),
                None => self.texts("sheet")?,
            },
            prefixes: self.prefixes()?,
            constants: self
                .get::<toml::Table>("constants")?
                .into_iter()
                .flatten()
                .map(constant)
                .collect::<Result<_, _>>()?,
            title: text("title")?,
            description: text("description")?,
            license: text("license")?,
        })
    }

    fn prefixes(&self) -> Result<BTreeMap<String, String>, ReadError> {
        let mut prefixes = BTreeMap::new();
        for (name, value) in self.get::<toml::Table>("prefixes")?.into_iter().flatten() {
            let key = format!("prefixes.{name}");
            let name = name.trim_end_matches(':');
            let namespace = value.as_str().unwrap_or_default().trim();
            if NamedNode::new(namespace).is_err() {
                return Err(self.error(&key, "write a full IRI in quotation marks"));
            }
            if !Prefixes::can_define(name, namespace) {
                let cause = "this cannot be a prefix, or it has a fixed meaning; choose another word of letters and digits";
                return Err(self.error(&key, cause));
            }
            prefixes.insert(name.to_owned(), namespace.to_owned());
        }
        Ok(prefixes)
    }

    fn deprecated_when(&self, settings: &Settings) -> Result<Vec<DeprecatedWhen>, ReadError> {
        const KEY: &str = "deprecated-when";
        const SHAPE: &str = "write pairs, such as [[\"skos:editorialNote\", \"Deprecated\"]]";
        let pairs = self.get::<Vec<Vec<String>>>(KEY).map_err(|_| self.error(KEY, SHAPE))?;
        let prefixes = settings.prefixes();
        let read = |pair: Vec<String>| {
            let [property, text] = pair.try_into().map_err(|_| self.error(KEY, SHAPE))?;
            let property = prefixes.expand(&property).ok_or_else(|| {
                self.error(KEY, format!("{property:?} has no common prefix; write its full IRI"))
            })?;
            Ok(DeprecatedWhen { property, iri: prefixes.expand(&text), text })
        };
        pairs.into_iter().flatten().map(read).collect()
    }

    fn releases(&self) -> Result<BTreeMap<Date, ReleaseTable>, ReadError> {
        let tables = self.get::<toml::Table>("releases")?;
        let read = |(date, notes): (String, toml::Value)| {
            let key = format!("releases.\"{date}\"");
            let date = Date::exact(&date).ok_or_else(|| self.error(&key, "write YYYY-MM-DD"))?;
            Ok((date, notes.try_into().map_err(|error| self.error(&key, error))?))
        };
        tables.into_iter().flatten().map(read).collect()
    }
}
