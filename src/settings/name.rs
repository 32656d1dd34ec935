//! A vocabulary's short name, which commands, routes and prefixes use.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;
use unicode_normalization::UnicodeNormalization;

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct VocabularyName(String);

impl VocabularyName {
    /// Makes a valid name from the name of a folder or a file, by putting hyphens in place of the
    /// characters that are not allowed.
    ///
    /// macOS stores `é` as a letter followed by an accent, so such pairs are first joined into one
    /// character.
    pub fn derived_from(text: &str) -> Option<Self> {
        Self::from_words(&text.nfc().collect::<String>())
    }

    /// Returns this vocabulary name as older builds of Verbarium derived it from a folder's name on
    /// macOS. They turned each accent into a hyphen, so `métier` gave `me-tier`. A vocabulary that
    /// was published under such a name keeps it.
    pub fn with_accents_apart(&self) -> Option<Self> {
        Self::from_words(&self.0.nfd().collect::<String>())
    }

    fn from_words(text: &str) -> Option<Self> {
        let words: Vec<&str> = text.split(|c| !is_allowed(c)).filter(|w| !w.is_empty()).collect();
        words.join("-").trim_start_matches(['-', '_', '.']).parse().ok()
    }

    pub fn unnamed() -> Self {
        Self("term".to_owned())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

fn is_allowed(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '_' | '.')
}

impl FromStr for VocabularyName {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let is_valid =
            |name: &String| name.starts_with(char::is_alphanumeric) && name.chars().all(is_allowed);
        if let Some(valid) = [name.to_owned(), name.nfc().collect()].into_iter().find(is_valid) {
            return Ok(Self(valid));
        }
        Err(format!(
            "{name:?} cannot name a vocabulary; start with a letter or digit, \
             and go on with those, '-', '_' or '.'"
        ))
    }
}

impl TryFrom<String> for VocabularyName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl fmt::Display for VocabularyName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
