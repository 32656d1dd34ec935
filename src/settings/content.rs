//! The settings that say what a vocabulary's statements mean, and which of them are versioned.

use crate::rdf::Prefixes;

/// How a vocabulary writes its definitions and notes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TextFormat {
    #[default]
    Plain,
    Markdown,
}

impl TextFormat {
    pub fn is_plain(&self) -> bool {
        *self == Self::Plain
    }
}

/// The settings that extend or change how a vocabulary's statements are interpreted, such as its
/// own label properties.
///
/// Each property is held as the maintainer wrote it until [`Self::expand`] turns it into an IRI.
/// That cannot happen before a release's file is read, because the file may declare the property's
/// prefix.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ContentSettings {
    pub label_properties: Vec<String>,
    pub definition_properties: Vec<String>,
    pub successor_properties: Vec<String>,
    pub unversioned_properties: Vec<String>,
    /// The languages whose text is versioned, in lower case. If the list is empty, text in every
    /// language is versioned.
    pub versioned_languages: Vec<String>,
    pub ignore_whitespace: bool,
    pub text_format: TextFormat,
}

impl ContentSettings {
    /// Returns each list of properties with its key in `vocabulary.toml`.
    pub fn properties_mut(&mut self) -> [(&'static str, &mut Vec<String>); 4] {
        [
            ("label-properties", &mut self.label_properties),
            ("definition-properties", &mut self.definition_properties),
            ("successor-properties", &mut self.successor_properties),
            ("unversioned-properties", &mut self.unversioned_properties),
        ]
    }

    /// Replaces each CURIE by its IRI. Returns the first CURIE whose prefix is unknown, if there is
    /// one.
    pub fn expand(&mut self, prefixes: &Prefixes) -> Option<UnknownPrefix> {
        let mut unknown = None;
        for (key, properties) in self.properties_mut() {
            for property in properties {
                match prefixes.expand(property) {
                    Some(iri) => *property = iri.into(),
                    None => {
                        unknown.get_or_insert(UnknownPrefix { key, property: property.clone() });
                    }
                }
            }
        }
        unknown
    }

    /// Whether text in this language is a translation, which means that it is not in one of the
    /// `versioned_languages`. The language `en` in the settings covers `en-GB` too.
    pub fn is_translation(&self, tag: &str) -> bool {
        let covers = |language: &String| {
            tag.strip_prefix(language).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
        };
        !self.versioned_languages.is_empty() && !self.versioned_languages.iter().any(covers)
    }

    /// Whether both settings count the same statements as a term's content.
    pub fn versions_the_same_as(&self, other: &Self) -> bool {
        self.successor_properties == other.successor_properties
            && self.unversioned_properties == other.unversioned_properties
            && self.versioned_languages == other.versioned_languages
            && self.ignore_whitespace == other.ignore_whitespace
    }
}

#[derive(Debug, thiserror::Error)]
#[error("setting `{key}`: no file declares the prefix of {property:?}; write its full IRI")]
pub struct UnknownPrefix {
    key: &'static str,
    property: String,
}
