//! Builds the new folder in a hidden temporary place, and then moves it to the target without
//! overwriting anything.

use super::stated::StatedSettings;
use super::{InitError, PlannedRelease, PlannedVocabulary, Result};
use crate::date::Date;
use crate::input::{ParsedInputs, has_release_extension, is_named_as_data, module_files};
use crate::read::{extension, file_stem, folder_entries, unpacked_name};
use crate::registry::Registry;
use crate::settings::{SETTINGS_FILE, lock, write_atomically};
use std::path::{Path, PathBuf};
use std::{fs, io};
use tempfile::TempDir;

pub struct NewFolder<'a> {
    target: &'a Path,
    /// A hidden folder on the target's disk, which is removed when this is dropped.
    temporary: TempDir,
}

impl<'a> NewFolder<'a> {
    /// Makes the temporary folder in which the contents of `target` are built. Fails if `target` is
    /// a file, or has a lock or files named after dates, since those are a vocabulary's releases.
    pub fn beside(target: &'a Path) -> Result<Self> {
        let in_the_way = |path: &PathBuf| {
            path.ends_with(lock::FILE_NAME)
                || Date::exact(&file_stem(path)).is_some() && has_release_extension(path)
        };
        let entries = if target.is_dir() { folder_entries(target)? } else { Vec::new() };
        if let Some(file) = entries.into_iter().find(in_the_way) {
            return Err(InitError::Exists { file });
        }
        if target.is_file() {
            return Err(InitError::Exists { file: target.to_owned() });
        }
        Self::for_adding_to(target)
    }

    /// Makes the temporary folder in which files for `target` are built, whatever that holds.
    pub fn for_adding_to(target: &'a Path) -> Result<Self> {
        let existing = target.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new("."));
        let temporary = tempfile::Builder::new().prefix(".verbarium-init-").tempdir_in(existing);
        let temporary = temporary
            .map_err(|cause| InitError::NotWritten { folder: target.to_owned(), cause })?;
        Ok(Self { target, temporary })
    }

    /// Returns a folder for temporary files that do not become part of the result.
    pub fn scratch(&self) -> PathBuf {
        self.temporary.path().join("scratch")
    }

    /// Returns an empty registry for dry runs. Its file does not exist, and a dry run never creates
    /// it.
    pub fn empty_registry(&self) -> Registry {
        Registry::at(&self.scratch().join("empty.db"))
    }

    /// Returns the temporary folder in which the result is built and tried out, before it is moved
    /// to the target.
    pub fn trial_folder(&self) -> PathBuf {
        self.temporary.path().join("draft")
    }

    /// Returns the folder in which one vocabulary is built. If `all` has several vocabularies, each
    /// gets a subfolder.
    fn folder_of(&self, all: &[PlannedVocabulary], vocabulary: &PlannedVocabulary) -> PathBuf {
        if all.len() > 1 {
            self.trial_folder().join(vocabulary.name.as_str())
        } else {
            self.trial_folder()
        }
    }

    /// Returns the path to which a release's file or folder is copied. It is named after the
    /// release's date.
    pub fn path_of(
        &self,
        all: &[PlannedVocabulary],
        vocabulary: &PlannedVocabulary,
        release: &PlannedRelease,
    ) -> PathBuf {
        let source = &release.source;
        let mut name = release.date.to_string();
        // Keep the extension only if Verbarium knows it. A file with no extension can still be a
        // release, because its format is then recognised from its content.
        if source.is_file() && is_named_as_data(source) {
            let is_packed = source.file_name() != Some(unpacked_name(source).as_os_str());
            name = format!("{name}.{}{}", extension(source), if is_packed { ".gz" } else { "" });
        }
        self.folder_of(all, vocabulary).join(name)
    }

    /// Returns the content of the releases that have been parsed, under the paths of their copies.
    pub fn parsed_copies(&self, vocabularies: &[PlannedVocabulary]) -> ParsedInputs {
        let mut copies = ParsedInputs::default();
        for vocabulary in vocabularies {
            for release in &vocabulary.releases {
                if let Some(parsed) = &release.parsed {
                    copies.insert(self.path_of(vocabularies, vocabulary, release), parsed.clone());
                }
            }
        }
        copies
    }

    /// Fills the temporary folder with each vocabulary's release files and settings, replacing
    /// whatever an earlier attempt put there.
    pub fn fill(&self, vocabularies: &[PlannedVocabulary]) -> Result<()> {
        self.copy_releases(vocabularies)?;
        for vocabulary in vocabularies {
            let Some(stated) = &vocabulary.stated else { continue };
            for path in &stated.companions {
                let to = self.folder_of(vocabularies, vocabulary).join(path);
                self.copy_all(&stated.file.with_file_name(path), &to)?;
            }
        }
        self.write_settings(vocabularies)
    }

    /// Copies a file, or a folder with the files in it.
    pub fn copy_all(&self, from: &Path, to: &Path) -> Result<()> {
        if !from.is_dir() {
            return self.writing(copy(from, to));
        }
        for entry in folder_entries(from)? {
            // A symbolic link to a folder is not followed, because it could lead back here.
            if !(entry.is_symlink() && entry.is_dir()) {
                self.copy_all(&entry, &to.join(entry.file_name().unwrap_or_default()))?;
            }
        }
        Ok(())
    }

    /// Does the same as [`Self::fill`] without the settings.
    pub fn copy_releases(&self, vocabularies: &[PlannedVocabulary]) -> Result<()> {
        if self.trial_folder().exists() {
            self.writing(fs::remove_dir_all(self.trial_folder()))?;
        }
        for vocabulary in vocabularies {
            for release in &vocabulary.releases {
                let from = &release.source;
                let to = self.path_of(vocabularies, vocabulary, release);
                if from.is_file() {
                    self.writing(copy(from, &to))?;
                    continue;
                }
                for file in module_files(from)? {
                    self.writing(copy(&file, &to.join(file.strip_prefix(from).unwrap_or(&file))))?;
                }
            }
        }
        Ok(())
    }

    /// Adds a file at the top of the folder.
    pub fn add_file(&self, name: &str, content: &[u8]) -> Result<()> {
        self.writing(fs::write(self.trial_folder().join(name), content))
    }

    pub fn write_settings(&self, vocabularies: &[PlannedVocabulary]) -> Result<()> {
        vocabularies.iter().try_for_each(|vocabulary| {
            let file = self.folder_of(vocabularies, vocabulary).join(SETTINGS_FILE);
            self.writing(fs::write(file, vocabulary.settings_text()?))
        })
    }

    pub fn put_in_place(self) -> Result<()> {
        if !self.target.exists() {
            self.writing(fs::create_dir_all(self.target.parent().unwrap_or(self.target)))?;
            return self.writing(fs::rename(self.trial_folder(), self.target));
        }
        let entries = folder_entries(&self.trial_folder())?;
        self.require_room_for(&entries)?;
        self.move_in(&entries)
    }

    /// Does the same as [`Self::put_in_place`]. If the `stated` settings are the target's own
    /// `vocabulary.toml`, that file gets the completed text.
    pub fn put_in_place_with(self, stated: Option<&StatedSettings>) -> Result<()> {
        let Some(stated) = stated.filter(|stated| stated.is_in_folder) else {
            return self.put_in_place();
        };
        let mut entries = folder_entries(&self.trial_folder())?;
        entries.retain(|entry| {
            let name = entry.file_name().unwrap_or_default();
            let is_copy = |path: &PathBuf| path.iter().find(|part| *part != ".") == Some(name);
            name != SETTINGS_FILE && !stated.companions.iter().any(is_copy)
        });
        self.require_room_for(&entries)?;
        // The settings go first. If the program is killed then, `init` can be run again.
        let text = self.writing(fs::read(self.trial_folder().join(SETTINGS_FILE)))?;
        let file = self.writing(stated.file.canonicalize())?;
        self.writing(write_atomically(&file, &text))?;
        self.move_in(&entries)
    }

    fn place_of(&self, entry: &Path) -> PathBuf {
        self.target.join(entry.file_name().unwrap_or_default())
    }

    fn require_room_for(&self, entries: &[PathBuf]) -> Result<()> {
        let mut places = entries.iter().map(|entry| self.place_of(entry));
        match places.find(|place| place.symlink_metadata().is_ok()) {
            Some(file) => Err(InitError::Exists { file }),
            None => Ok(()),
        }
    }

    fn move_in(&self, entries: &[PathBuf]) -> Result<()> {
        entries.iter().try_for_each(|entry| self.writing(fs::rename(entry, self.place_of(entry))))
    }

    pub fn writing<T>(&self, result: io::Result<T>) -> Result<T> {
        result.map_err(|cause| InitError::NotWritten { folder: self.target.to_owned(), cause })
    }
}

/// Copies a file's content but not its permissions, since the original may be read-only.
fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    io::copy(&mut fs::File::open(from)?, &mut fs::File::create_new(to)?).map(drop)
}
