//! `confirmations.toml`, in which a vocabulary's folder keeps the confirmations of its translations.

use crate::confirmation::Confirmation;
use crate::read::{ReadError, read_text};
use serde::{Deserialize, Serialize};
use std::path::Path;

pub const FILE_NAME: &str = "confirmations.toml";
const HEADING: &str =
    "# The translations that have been confirmed. Commit this file; `verbarium dump` writes it.\n";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ConfirmationsFile {
    #[serde(default)]
    confirmation: Vec<Confirmation>,
}

/// Reads the confirmations in a vocabulary's `folder`, which may have none.
pub fn read(folder: &Path) -> Result<Vec<Confirmation>, ReadError> {
    let file = folder.join(FILE_NAME);
    if !file.exists() {
        return Ok(Vec::new());
    }
    let text = read_text(&file)?;
    let stored: ConfirmationsFile = toml::from_str(&text).map_err(|error| {
        let cause = format!("{}; restore it from version control", error.message().trim());
        ReadError::new(&file, cause).on_line_of(&text, error.span().unwrap_or_default().start)
    })?;
    Ok(stored.confirmation)
}

pub fn to_text(confirmations: Vec<Confirmation>) -> std::io::Result<String> {
    let stored = ConfirmationsFile { confirmation: confirmations };
    Ok(HEADING.to_owned() + &toml::to_string(&stored).map_err(std::io::Error::other)?)
}
