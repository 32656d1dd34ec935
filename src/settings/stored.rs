//! Settings as they are stored: as JSON with each release, and as TOML in the lock file.
//!
//! The names and the order of these fields are part of the storage format, and must not change. To
//! store a new setting, add a field that has a default and is left out when it has that default.
//! Old files then still load, and the lock file of a vocabulary that does not use the setting stays
//! the same.

use super::TextFormat;
use super::{
    ColumnSetting, ContentSettings, DeprecatedWhen, Edition, HouseRule, IriPattern, ListDocument,
    ListKind, MissingTerms, RuleLevel, Settings, SheetSettings, ValueColumn, VocabularyName,
};
use crate::rdf::{Iri, Namespace};
use crate::read::Readers;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The stored form of [`Settings`]. Convert between the two with `From`.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct StoredSettings {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    edition: Option<StoredEdition>,
    /// The version of the file parsers that read the release. `None` means [`Readers::First`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    readers: Option<Readers>,
    name: VocabularyName,
    /// The namespace of the terms, or `None` for a group.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    namespace: Option<Namespace>,
    iri: Iri,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    borrows: Option<StoredLender>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    parts: Option<Vec<VocabularyName>>,
    /// The pattern for the IRIs of term versions, or `None` if the list defines no terms of its
    /// own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    term_version_iri: Option<String>,
    list_version_iri: String,
    #[serde(default, skip_serializing_if = "ListDocument::is_default")]
    list_document: ListDocument,
    missing_terms: StoredMissingTerms,
    deprecated_when: Vec<StoredDeprecatedWhen>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    label_properties: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    definition_properties: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    successor_properties: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    unversioned_properties: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    versioned_languages: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    ignore_whitespace: bool,
    #[serde(default, skip_serializing_if = "TextFormat::is_plain")]
    text_format: TextFormat,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    succeeds: Option<VocabularyName>,
    language: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sheet: Option<StoredSheets>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    description: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    license: Option<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    prefixes: BTreeMap<String, String>,
    columns: BTreeMap<String, StoredColumn>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    constants: BTreeMap<String, Vec<String>>,
    rules: BTreeMap<String, StoredRuleLevel>,
    house_rules: Vec<StoredHouseRule>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum StoredLender {
    Named(VocabularyName),
    /// The lender is not in this registry. The value is always `true`, as in `borrows = true`.
    Elsewhere(bool),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum StoredSheets {
    One(String),
    Several(Vec<String>),
}

/// An edition's number. A number that this program does not know is an error, because a release
/// must never be read under other rules than its own.
#[derive(Debug, Serialize, Deserialize)]
#[serde(try_from = "u8")]
struct StoredEdition(u8);

impl TryFrom<u8> for StoredEdition {
    type Error = String;

    fn try_from(number: u8) -> Result<Self, String> {
        Edition::from_number(number).map(|_| Self(number))
    }
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredMissingTerms {
    Refuse,
    Deprecate,
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredDeprecatedWhen {
    property: Iri,
    text: String,
    iri: Option<Iri>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredColumn {
    Ignore,
    Term,
    Language,
    Level,
    #[serde(rename_all = "kebab-case")]
    Property {
        /// The first of the properties that the column gives; the rest are in `more_properties`. It
        /// is empty if the column's own header names the property.
        property: String,
        r#type: Option<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        more_properties: Vec<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        separators: Vec<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        by: Option<String>,
    },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredRuleLevel {
    Off,
    Warning,
    Error,
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredHouseRule {
    name: String,
    text: String,
    /// This is left out for `rq`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    extension: Option<String>,
}

impl From<Settings> for StoredSettings {
    fn from(settings: Settings) -> Self {
        let column = |column| match column {
            ColumnSetting::Ignore => StoredColumn::Ignore,
            ColumnSetting::Term => StoredColumn::Term,
            ColumnSetting::Language => StoredColumn::Language,
            ColumnSetting::Level => StoredColumn::Level,
            ColumnSetting::Values(ValueColumn { properties, r#type, separators, by }) => {
                let mut properties = properties.into_iter();
                let property = properties.next().unwrap_or_default();
                StoredColumn::Property {
                    property,
                    r#type,
                    more_properties: properties.collect(),
                    separators,
                    by,
                }
            }
        };
        let level = |level| match level {
            RuleLevel::Off => StoredRuleLevel::Off,
            RuleLevel::Warning => StoredRuleLevel::Warning,
            RuleLevel::Error => StoredRuleLevel::Error,
        };
        Self {
            edition: settings.edition.recorded_number().map(StoredEdition),
            readers: Some(settings.readers).filter(|&readers| readers != Readers::First),
            namespace: settings.namespace_if_any().cloned(),
            name: settings.name,
            iri: settings.iri,
            borrows: match &settings.kind {
                ListKind::Borrowing { lender: Some(lender) } => {
                    Some(StoredLender::Named(lender.clone()))
                }
                ListKind::Borrowing { lender: None } => Some(StoredLender::Elsewhere(true)),
                ListKind::Defining | ListKind::Group { .. } => None,
            },
            parts: settings.kind.is_group().then(|| settings.kind.parts().to_vec()),
            term_version_iri: settings
                .kind
                .defines_terms()
                .then(|| settings.term_version_iri.to_string()),
            list_version_iri: settings.list_version_iri.to_string(),
            list_document: settings.list_document,
            missing_terms: match settings.missing_terms {
                MissingTerms::Refuse => StoredMissingTerms::Refuse,
                MissingTerms::Deprecate => StoredMissingTerms::Deprecate,
            },
            deprecated_when: (settings.deprecated_when.into_iter())
                .map(|DeprecatedWhen { property, text, iri }| StoredDeprecatedWhen {
                    property,
                    text,
                    iri,
                })
                .collect(),
            label_properties: settings.content.label_properties,
            definition_properties: settings.content.definition_properties,
            successor_properties: settings.content.successor_properties,
            unversioned_properties: settings.content.unversioned_properties,
            versioned_languages: settings.content.versioned_languages,
            ignore_whitespace: settings.content.ignore_whitespace,
            text_format: settings.content.text_format,
            succeeds: settings.succeeds,
            language: settings.language,
            sheet: match &settings.sheet.names[..] {
                [] => None,
                [only] => Some(StoredSheets::One(only.clone())),
                several => Some(StoredSheets::Several(several.to_vec())),
            },
            prefixes: settings.sheet.prefixes,
            title: settings.sheet.title,
            description: settings.sheet.description,
            license: settings.sheet.license,
            constants: settings.sheet.constants,
            columns: settings
                .columns
                .into_iter()
                .map(|(key, value)| (key, column(value)))
                .collect(),
            rules: settings.rules.into_iter().map(|(key, value)| (key, level(value))).collect(),
            house_rules: (settings.house_rules.into_iter())
                .map(|HouseRule { name, extension, text }| StoredHouseRule {
                    name,
                    text,
                    extension: Some(extension).filter(|extension| extension != "rq"),
                })
                .collect(),
        }
    }
}

impl From<StoredSettings> for Settings {
    fn from(stored: StoredSettings) -> Self {
        let column = |column| match column {
            StoredColumn::Ignore => ColumnSetting::Ignore,
            StoredColumn::Term => ColumnSetting::Term,
            StoredColumn::Language => ColumnSetting::Language,
            StoredColumn::Level => ColumnSetting::Level,
            StoredColumn::Property { property, r#type, more_properties, separators, by } => {
                let first = Some(property).filter(|property| !property.is_empty());
                let properties = first.into_iter().chain(more_properties).collect();
                ColumnSetting::Values(ValueColumn { properties, r#type, separators, by })
            }
        };
        let level = |level| match level {
            StoredRuleLevel::Off => RuleLevel::Off,
            StoredRuleLevel::Warning => RuleLevel::Warning,
            StoredRuleLevel::Error => RuleLevel::Error,
        };
        let namespace = stored.namespace.unwrap_or_else(Namespace::none);
        Self {
            edition: (stored.edition)
                .and_then(|StoredEdition(number)| Edition::from_number(number).ok())
                .unwrap_or(Edition::Unrecorded),
            readers: stored.readers.unwrap_or(Readers::First),
            name: stored.name,
            kind: match (stored.parts, stored.borrows) {
                (Some(parts), _) => ListKind::Group { parts },
                (None, Some(StoredLender::Named(lender))) => {
                    ListKind::Borrowing { lender: Some(lender) }
                }
                (None, Some(StoredLender::Elsewhere(_))) => ListKind::Borrowing { lender: None },
                (None, None) => ListKind::Defining,
            },
            iri: stored.iri,
            term_version_iri: stored
                .term_version_iri
                .map_or_else(|| IriPattern::default_for_terms(&namespace), IriPattern::from_stored),
            namespace,
            list_version_iri: IriPattern::from_stored(stored.list_version_iri),
            list_document: stored.list_document,
            missing_terms: match stored.missing_terms {
                StoredMissingTerms::Refuse => MissingTerms::Refuse,
                StoredMissingTerms::Deprecate => MissingTerms::Deprecate,
            },
            deprecated_when: (stored.deprecated_when.into_iter())
                .map(|StoredDeprecatedWhen { property, text, iri }| DeprecatedWhen {
                    property,
                    text,
                    iri,
                })
                .collect(),
            content: ContentSettings {
                label_properties: stored.label_properties,
                definition_properties: stored.definition_properties,
                successor_properties: stored.successor_properties,
                unversioned_properties: stored.unversioned_properties,
                versioned_languages: stored.versioned_languages,
                ignore_whitespace: stored.ignore_whitespace,
                text_format: stored.text_format,
            },
            succeeds: stored.succeeds,
            language: stored.language,
            sheet: SheetSettings {
                names: match stored.sheet {
                    None => Vec::new(),
                    Some(StoredSheets::One(only)) => vec![only],
                    Some(StoredSheets::Several(names)) => names,
                },
                prefixes: stored.prefixes,
                constants: stored.constants,
                title: stored.title,
                description: stored.description,
                license: stored.license,
            },
            columns: stored.columns.into_iter().map(|(key, value)| (key, column(value))).collect(),
            rules: stored.rules.into_iter().map(|(key, value)| (key, level(value))).collect(),
            house_rules: (stored.house_rules.into_iter())
                .map(|StoredHouseRule { name, text, extension }| HouseRule {
                    name,
                    text,
                    extension: extension.unwrap_or_else(|| "rq".to_owned()),
                })
                .collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Settings, StoredSettings};

    #[test]
    fn every_setting_of_format_1_is_stored_again_as_it_was_read() {
        let json = concat!(
            r#"{"name":"v","namespace":"urn:v:","iri":"urn:list","#,
            r#""term-version-iri":"urn:v:{name}-{date}","list-version-iri":"urn:list:{date}","#,
            r#""missing-terms":"deprecate","#,
            r#""deprecated-when":[{"property":"urn:p","text":"urn:gone","iri":"urn:gone"}],"#,
            r#""language":"fr","columns":{"a":"ignore","b":"term","#,
            r#""c":{"property":{"property":"skos:note","type":"string"}}},"#,
            r#""rules":{"x":"off","y":"warning","z":"error"},"#,
            r#""house-rules":[{"name":"x","text":"SELECT * {}"}]}"#,
        );
        let settings = Settings::from(serde_json::from_str::<StoredSettings>(json).unwrap());
        assert_eq!(serde_json::to_string(&StoredSettings::from(settings)).unwrap(), json);
    }
}
