//! Reads the settings that a maintainer has written before `init`. They may be incomplete.

use super::toml_text::TomlText;
use super::{Init, InitError, Result};
use crate::read::read_text;
use crate::settings::{CHECKS_FOLDER, SETTINGS_FILE, Settings, SettingsFile};
use std::fs;
use std::path::{Component, Path, PathBuf};

/// The keys that can be true of only one vocabulary.
pub const KEYS_OF_ONE_VOCABULARY: [&str; 6] =
    ["name", "namespace", "iri", "source", "history", "releases"];

#[derive(Clone)]
pub struct StatedSettings {
    pub file: PathBuf,
    /// Whether the file is the `vocabulary.toml` of the folder that is being started.
    pub is_in_folder: bool,
    pub text: String,
    pub table: toml::Table,
    /// The settings as they were read. The name, the namespace and the list's IRI mean nothing here
    /// unless the `table` has them.
    pub settings: Settings,
    /// The working files that the setting `source` names.
    pub source: Vec<String>,
    /// The files and folders beside the settings that publishing reads, such as successor tables and
    /// house rules. The paths are relative to the settings' folder.
    pub companions: Vec<PathBuf>,
}

impl StatedSettings {
    /// Reads the file that the maintainer has named, or else the folder's own `vocabulary.toml`.
    pub fn find(init: &Init<'_>, scratch: &Path) -> Result<Option<Self>> {
        let own = init.folder.join(SETTINGS_FILE);
        let is_in_folder = own.exists();
        let file = match init.settings {
            Some(named) if is_in_folder && !is_same_file(named, &own) => {
                return Err(InitError::Settings(format!(
                    "{} exists, and --settings names another file; keep one of them",
                    own.display()
                )));
            }
            Some(named) if !is_in_folder => named.to_owned(),
            None if !is_in_folder => return Ok(None),
            _ => own,
        };
        let text = read_text(&file)?;
        let complete = read_completed(&file, &text, scratch)?;
        let table = text.parse().map_err(|error| refusal(&file, format!("{error}")))?;
        let mut stated = Self {
            file,
            is_in_folder,
            text,
            table,
            settings: complete.settings,
            source: complete.source,
            companions: Vec::new(),
        };
        stated.refuse_other_vocabularies()?;
        stated.companions = stated.find_companions()?;
        Ok(Some(stated))
    }

    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    /// Returns the error for a setting that `init` cannot obey.
    pub fn refusal(&self, key: &str, cause: &str) -> InitError {
        refusal(&self.file, format!("setting `{key}`: {cause}"))
    }

    /// Refuses the settings that name another vocabulary, since the folder is tried out alone.
    fn refuse_other_vocabularies(&self) -> Result<()> {
        let names_another = |key: &&str| self.table.get(*key).is_some_and(|value| !value.is_bool());
        match ["succeeds", "parts", "borrows"].into_iter().find(names_another) {
            Some(key) => Err(self.refusal(
                key,
                "it names another vocabulary, and a new folder is tried out alone; add this line after init has run",
            )),
            None => Ok(()),
        }
    }

    fn find_companions(&self) -> Result<Vec<PathBuf>> {
        let mut named = Vec::from_iter(self.table.get("history").map(|path| ("history", path)));
        let releases = self.table.get("releases").and_then(toml::Value::as_table);
        for release in releases.into_iter().flat_map(toml::Table::values) {
            named.extend(release.get("successors").map(|path| ("successors", path)));
        }
        let mut companions = Vec::new();
        for (key, path) in named {
            let path = PathBuf::from(path.as_str().unwrap_or_default());
            if !self.file.with_file_name(&path).exists() {
                return Err(self.refusal(key, &format!("there is no file {}", path.display())));
            }
            if path.components().any(|part| part == Component::ParentDir) {
                let cause = "init cannot follow a path that leads out of the folder; put that file beside the settings";
                return Err(self.refusal(key, cause));
            }
            if path.is_relative() && !companions.contains(&path) {
                companions.push(path);
            }
        }
        if self.file.with_file_name(CHECKS_FOLDER).is_dir() {
            companions.push(CHECKS_FOLDER.into());
        }
        Ok(companions)
    }
}

/// Reads the settings as `publish` would, from a copy that has stand-ins for the required keys.
fn read_completed(file: &Path, text: &str, scratch: &Path) -> Result<SettingsFile> {
    let mut completed = TomlText::new(text);
    // If the text is not TOML, it is copied as it is, and reading the copy gives the error.
    if let Ok(table) = text.parse::<toml::Table>() {
        for key in ["namespace", "iri"].into_iter().filter(|&key| !table.contains_key(key)) {
            completed.add_at_top_level(&format!("{key} = \"https://example.org/not-stated/\"\n"));
        }
    }
    let place = scratch.join("stated");
    let copy = place.join(SETTINGS_FILE);
    let unwritten = |cause| InitError::NotWritten { folder: scratch.to_owned(), cause };
    fs::create_dir_all(&place).map_err(unwritten)?;
    fs::write(&copy, completed.into_text()).map_err(unwritten)?;
    SettingsFile::read(&copy).map_err(|error| {
        let message = error.to_string();
        InitError::Settings(
            message.replace(&copy.display().to_string(), &file.display().to_string()),
        )
    })
}

fn refusal(file: &Path, cause: String) -> InitError {
    InitError::Settings(format!("{}: {cause}", file.display()))
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    match (one.canonicalize(), other.canonicalize()) {
        (Ok(one), Ok(other)) => one == other,
        _ => false,
    }
}
