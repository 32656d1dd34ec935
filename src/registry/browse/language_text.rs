//! A text together with its language tag.

use crate::rdf::{Dictionary, Id};

#[derive(Debug, Clone, Default)]
pub struct LanguageText {
    pub text: String,
    /// The language tag, which is empty if the text has no language.
    pub language: String,
}

impl LanguageText {
    pub fn of(dictionary: &Dictionary, literal: Id) -> Self {
        Self {
            text: dictionary.text(literal).to_owned(),
            language: dictionary.language(literal).unwrap_or_default().to_owned(),
        }
    }

    /// Makes a text with no language, such as a name.
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), language: String::new() }
    }
}
