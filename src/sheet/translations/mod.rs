//! The translator's sheet, and the Babelon table. Both have one row for each source text and its translation.

mod read;
mod write;

pub use write::{TranslationFormat, TranslationLine, write};

use super::language_tag;
use crate::language::tag_by_name;

/// Returns the tag, in lower case, of a language that someone has given by its tag or its name.
pub fn language_named(text: &str) -> Result<String, String> {
    let tag = language_tag(text.trim()).or_else(|cause| tag_by_name(text.trim()).ok_or(cause))?;
    Ok(tag.to_ascii_lowercase())
}

/// The headers of the translator's sheet. Those of the two texts end with a language tag in brackets.
const TERM: &str = "term";
const PROPERTY: &str = "property";
const SOURCE: &str = "source text";
const TRANSLATION: &str = "translation";
const CONFIRM: &str = "confirm";
const STATE: &str = "state";
const FORMER_SOURCE: &str = "former source text";
const KEY: &str = "key";

/// What a row's key starts with, so that no spreadsheet program takes the hash after it for a number.
const KEY_START: &str = "k";

/// What stands before the same hash in the comment of a Babelon row.
const BABELON_KEY: &str = "verbarium-key:";

/// The statuses of a row of a Babelon table.
const NOT_TRANSLATED: &str = "NOT_TRANSLATED";
const CANDIDATE: &str = "CANDIDATE";
const OFFICIAL: &str = "OFFICIAL";
