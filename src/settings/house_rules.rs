//! The files of a `checks/` folder, which hold a vocabulary's own rules.

use super::{RuleLevel, SETTINGS_FILE, Settings};
use crate::read::{ReadError, extension, folder_entries, read_text};
use crate::shacl::{self, ShapesFile};
use crate::sorting::SharedSort;
use std::path::{Path, PathBuf};

pub const CHECKS_FOLDER: &str = "checks";

const EXTENSIONS: [&str; 3] = ["rq", "sparql", "ttl"];

/// A SPARQL query, or a file of SHACL shapes.
#[derive(Debug, Clone, Eq)]
pub struct HouseRule {
    pub name: String,
    pub extension: String,
    pub text: String,
}

/// A query is the same under either of its extensions. Earlier releases did not record which it had.
impl PartialEq for HouseRule {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.text, self.is_shapes()) == (&other.name, &other.text, other.is_shapes())
    }
}

impl HouseRule {
    pub fn is_shapes(&self) -> bool {
        self.extension == "ttl"
    }

    pub fn file(&self) -> PathBuf {
        format!("{CHECKS_FOLDER}/{}.{}", self.name, self.extension).into()
    }

    fn as_shapes(&self) -> Option<ShapesFile> {
        self.is_shapes().then(|| ShapesFile { path: self.file(), text: self.text.clone() })
    }
}

impl Settings {
    /// Returns the house rules that are queries. Those may ask about any statement of the history.
    pub fn query_rules(&self) -> impl Iterator<Item = &HouseRule> {
        self.house_rules.iter().filter(|rule| !rule.is_shapes())
    }

    pub fn has_shapes(&self) -> bool {
        self.house_rules.iter().any(HouseRule::is_shapes)
    }

    pub fn switches_off(&self, rule: &HouseRule) -> bool {
        self.rules.get(&rule.name) == Some(&RuleLevel::Off)
    }

    pub fn shapes_files(&self) -> Vec<ShapesFile> {
        self.house_rules.iter().filter_map(HouseRule::as_shapes).collect()
    }
}

/// What the `checks/` folders of a vocabulary hold.
#[derive(Default)]
pub(super) struct Checks {
    /// The rules, in order of name.
    pub rules: Vec<HouseRule>,
    /// A note for each file that is not run.
    pub notes: Vec<String>,
    pub has_a_folder: bool,
}

impl Checks {
    /// Reads the folder beside a settings file, and the one that a folder of vocabularies has for all of them.
    /// A group has no terms, so the shared one does not apply to it.
    pub fn read(settings_file: &Path, settings: &Settings) -> Result<Self, ReadError> {
        let mut checks = Self::default();
        checks.add_folder(&settings_file.with_file_name(CHECKS_FOLDER))?;
        if settings_file.ends_with(SETTINGS_FILE) && !settings.kind.is_group() {
            let folder = settings_file.with_file_name("");
            let above = if folder.file_name().is_some() {
                folder.with_file_name("")
            } else {
                folder.join("..")
            };
            // The folder may be a symbolic link into a folder of vocabularies.
            let really_above = Path::new(".").join(&folder).join("..");
            let shared = [above, really_above]
                .into_iter()
                .filter(|above| !above.join(SETTINGS_FILE).exists());
            if let Some(shared) =
                shared.map(|above| above.join(CHECKS_FOLDER)).find(|shared| shared.is_dir())
            {
                checks.add_folder(&shared)?;
            }
        }
        checks.rules.shared_sort_by(|a, b| a.name.cmp(&b.name));
        checks.notes.extend(shacl::notes_on(&Vec::from_iter(
            checks.rules.iter().filter_map(HouseRule::as_shapes),
        )));
        Ok(checks)
    }

    /// Adds the rules of a folder, except those whose names an earlier folder has taken.
    fn add_folder(&mut self, folder: &Path) -> Result<(), ReadError> {
        if !folder.is_dir() {
            return Ok(());
        }
        self.has_a_folder = true;
        let earlier = self.rules.len();
        for file in folder_entries(folder)? {
            let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let extension = extension(&file);
            if name.starts_with('.') {
                continue;
            }
            if extension == "txt" && name.to_lowercase().ends_with(".rq") {
                return Err(ReadError::new(&file, format!("rename it {name}, or it is no rule")));
            }
            let cause = if file.is_dir() {
                "only the files directly in that folder are"
            } else if !EXTENSIONS.contains(&extension.as_str()) {
                "a query ends in .rq or .sparql, and SHACL shapes in .ttl"
            } else if self.rules[..earlier].iter().any(|own| own.name == name) {
                "the vocabulary has a rule of its own with that name"
            } else {
                self.rules.push(HouseRule {
                    name,
                    extension,
                    text: read_text(&file)?.replace("\r\n", "\n"),
                });
                continue;
            };
            self.notes.push(format!("{} is not run: {cause}", file.display()));
        }
        Ok(())
    }
}
