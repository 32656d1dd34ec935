//! A vocabulary's settings, in their three forms.
//!
//! [`SettingsFile`] is what a maintainer writes in `vocabulary.toml`. [`Settings`] is the complete
//! and valid result, which the rest of the code works with. [`StoredSettings`] is what the registry
//! and the [lock file](lock) keep with each release.

mod chosen;
pub mod confirmations;
mod content;
mod edition;
mod file;
mod house_rules;
mod identity;
mod kind;
pub mod lock;
mod name;
mod partial;
mod pattern;
mod sheet;
mod stored;
mod text;

pub use chosen::{ChosenSettings, ColumnChoice};
pub use content::{ContentSettings, TextFormat, UnknownPrefix};
pub use edition::Edition;
pub use file::{FileMode, ReleaseNotes, SettingsFile, StatedPatterns};
pub use house_rules::{CHECKS_FOLDER, HouseRule};
pub use kind::ListKind;
pub use name::VocabularyName;
pub use partial::{partial_path, write_atomically, write_durably};
pub use pattern::IriPattern;
pub use sheet::{ColumnSetting, OTHER_COLUMNS, SheetSettings, ValueColumn};
pub use stored::StoredSettings;
pub use text::{as_table, as_text, column_entry};

use crate::rdf::{Iri, Namespace, Prefixes};
use crate::read::{ReaderChoice, Readers};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

pub const SETTINGS_FILE: &str = "vocabulary.toml";

/// The successors of each old term, as a successor table gave them to one release. A term's set is
/// empty if the table retires it with no successor.
pub type Successors = BTreeMap<Iri, BTreeSet<Iri>>;

/// Everything that decides how a vocabulary's files are read and which IRIs are minted.
///
/// Every field has its value here, whether it was stated, inferred or left to its default. Each
/// release remembers the settings that it was published under. This type is never serialised, so
/// a new field changes nothing on disk until it is also added to [`StoredSettings`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Settings {
    pub edition: Edition,
    /// The version of the file parsers with which the release's file is read. A maintainer cannot
    /// choose it, because a new release always gets the newest.
    pub readers: Readers,
    pub name: VocabularyName,
    pub kind: ListKind,
    /// The namespace of the terms. A list that borrows has its lender's namespace, and a group has
    /// [`Namespace::none`].
    pub namespace: Namespace,
    /// The IRI of the term list.
    pub iri: Iri,
    pub term_version_iri: IriPattern,
    pub list_version_iri: IriPattern,
    pub list_document: ListDocument,
    pub missing_terms: MissingTerms,
    pub deprecated_when: Vec<DeprecatedWhen>,
    pub content: ContentSettings,
    /// The earlier vocabulary that this one replaces, if its terms have moved to this namespace.
    pub succeeds: Option<VocabularyName>,
    pub language: String,
    /// What each spreadsheet header means. The keys are the headers in lower case.
    pub columns: BTreeMap<String, ColumnSetting>,
    pub sheet: SheetSettings,
    /// The rules whose warnings the settings switch off or turn into errors. Each key is a rule's
    /// name.
    pub rules: BTreeMap<String, RuleLevel>,
    pub house_rules: Vec<HouseRule>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RuleLevel {
    Off,
    Warning,
    Error,
}

/// What a program gets when it asks for the list's IRI as RDF.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ListDocument {
    /// The list's description, with its versions and its links to them.
    #[default]
    Versioned,
    /// The plain view of the newest release, which is what an `owl:imports` needs.
    Plain,
}

impl ListDocument {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// What to do with a release that leaves out a term in use.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MissingTerms {
    #[default]
    Refuse,
    Deprecate,
}

/// A vocabulary's own way of saying that a term is deprecated.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DeprecatedWhen {
    pub property: Iri,
    /// A term is deprecated if `property` has a literal with this text, in any language.
    pub text: String,
    /// `text` as an IRI, if it can be read as an IRI or a CURIE. A term is also deprecated if
    /// `property` has this IRI as its value.
    pub iri: Option<Iri>,
}

impl Settings {
    pub fn new(name: VocabularyName, namespace: Namespace, iri: Option<Iri>) -> Self {
        let iri = iri.unwrap_or_else(|| Iri::clone(&namespace));
        Self {
            edition: Edition::NEWEST,
            readers: Readers::NEWEST,
            name,
            kind: ListKind::Defining,
            term_version_iri: IriPattern::default_for_terms(&namespace),
            list_version_iri: IriPattern::default_for_list(&iri),
            namespace,
            iri,
            list_document: ListDocument::default(),
            missing_terms: MissingTerms::default(),
            deprecated_when: Vec::new(),
            content: ContentSettings::default(),
            succeeds: None,
            language: "en".to_owned(),
            columns: BTreeMap::new(),
            sheet: SheetSettings::default(),
            rules: BTreeMap::new(),
            house_rules: Vec::new(),
        }
    }

    pub fn for_group(name: VocabularyName, iri: Iri, parts: Vec<VocabularyName>) -> Self {
        Self { kind: ListKind::Group { parts }, ..Self::new(name, Namespace::none(), Some(iri)) }
    }

    /// Returns the namespace, unless this is a group.
    pub fn namespace_if_any(&self) -> Option<&Namespace> {
        (!self.kind.is_group()).then_some(&self.namespace)
    }

    /// Whether the list defines its terms in a hash namespace. All of their IRIs then lead to one
    /// document, which is the list's page.
    pub fn has_hash_terms(&self) -> bool {
        self.kind.defines_terms() && self.namespace.is_hash()
    }

    /// Returns the namespace if it is worth showing to a reader. Returns `None` for a group, and
    /// for a list whose terms are on several hosts, so that its namespace is only a scheme such as
    /// `http://`.
    pub fn telling_namespace(&self) -> Option<&Namespace> {
        self.namespace_if_any().filter(|namespace| !namespace.ends_with("//"))
    }

    /// Returns what the relative IRIs of a file are resolved against: the namespace, or a group's
    /// IRI.
    pub fn base(&self) -> Namespace {
        self.namespace_if_any().cloned().unwrap_or_else(|| self.iri.clone().into())
    }

    /// Returns the CURIE prefix for the list's terms, and the namespace that it stands for. The
    /// prefix is the short name of the vocabulary that defines the terms, such as `herb`. Returns
    /// `None` for a group, and for a list whose lender is not in this registry.
    pub fn term_prefix(&self) -> Option<(&str, &str)> {
        let definer = self.kind.lender().or(self.kind.defines_terms().then_some(&self.name))?;
        Some((definer.as_str(), self.namespace.as_str()))
    }

    /// Returns placeholder settings. They are used to compare graphs when no vocabulary's settings
    /// can be inferred from them.
    pub fn for_any_graph() -> Self {
        Self::new(VocabularyName::unnamed(), Iri::new_unchecked("urn:verbarium:term:").into(), None)
    }

    /// Returns the settings that a new release inherits from a stored release with these settings.
    /// The readers become the newest, and [`Edition::Unrecorded`] becomes edition 1.
    pub fn inherited(&self) -> Self {
        Self {
            edition: Edition::for_new_releases(None, Some(self.edition)),
            readers: Readers::NEWEST,
            ..self.clone()
        }
    }

    /// Returns the readers that must read a file under these settings.
    pub fn reader_choice(&self) -> ReaderChoice {
        if self.edition.is_recorded() { self.readers.into() } else { ReaderChoice::Unrecorded }
    }

    /// Returns the key and the value of each setting that can never change after the first release.
    pub fn fixed(&self) -> [(&'static str, &str); 3] {
        [("name", self.name.as_str()), ("namespace", &self.namespace), ("iri", &self.iri)]
    }

    /// Returns the common prefixes and those of the `[prefixes]` table, with the vocabulary's name
    /// as a prefix for its namespace.
    pub fn prefixes(&self) -> Prefixes {
        Prefixes::common_with(self.stated_prefixes())
    }

    fn stated_prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        let stated = self.sheet.prefixes.iter().map(|(name, iri)| (name.as_str(), iri.as_str()));
        stated.chain(self.term_prefix())
    }

    /// Returns [`Self::prefixes`], followed by the prefixes that the vocabulary's files declare.
    pub fn prefixes_with(&self, own: &Prefixes) -> Prefixes {
        self.prefixes().iter().chain(own.iter()).collect()
    }

    /// Expands the properties that the settings give as CURIEs into IRIs. `own` holds the prefixes
    /// that the vocabulary's files declare. Returns the first CURIE that could not be expanded, if
    /// there is one.
    pub fn expand_properties(&mut self, own: &Prefixes) -> Option<UnknownPrefix> {
        let prefixes = self.prefixes_for_curies(own);
        self.content.expand(&prefixes)
    }

    /// Returns the prefixes for a CURIE in a setting or in a literal. They are the common ones, the
    /// `own` ones that the vocabulary's files declare, and the vocabulary's short name as a prefix
    /// for its namespace.
    pub fn prefixes_for_curies(&self, own: &Prefixes) -> Prefixes {
        Prefixes::common_with(own.iter().chain(self.stated_prefixes()))
    }

    pub fn looks_like_a_version(&self, iri: &str) -> bool {
        self.kind.defines_terms() && self.term_version_iri.matches(iri)
            || self.list_version_iri.matches(iri)
    }
}
