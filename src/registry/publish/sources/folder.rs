//! Finding the releases in a folder by their names.

use crate::date::Date;
use crate::input::{has_release_extension, module_files};
use crate::read::{ReadError, extension, folder_entries, unpacked_name};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(Debug, Default)]
pub struct FolderContents {
    pub releases: BTreeMap<Date, PathBuf>,
    pub near_misses: Vec<NearMiss>,
    /// The subfolders that are named by a date but are not taken as releases, each with the reason.
    pub passed_over: Vec<(PathBuf, &'static str)>,
}

/// A file that is not named as a release, but may have been meant as one.
#[derive(Debug)]
pub struct NearMiss {
    pub path: PathBuf,
    /// The release date that the file's name suggests. This is `None` if the name gives no clear
    /// date, or if the file is of a kind that cannot be a release.
    pub meant: Option<Date>,
}

pub fn read(folder: &Path) -> Result<FolderContents, ReadError> {
    let mut listing = FolderContents::default();
    let (folders, files): (Vec<_>, Vec<_>) =
        folder_entries(folder)?.into_iter().partition(|path| path.is_dir());
    for path in files {
        let date = unpacked_name(&path).file_stem().and_then(|stem| Date::exact(stem.to_str()?));
        match date {
            Some(date) if has_release_extension(&path) => {
                if let Some(other) = listing.releases.insert(date, path.clone()) {
                    let cause = format!("{} has the same date; keep one of them", other.display());
                    return Err(ReadError::new(&path, cause));
                }
            }
            _ => {
                listing.near_misses.extend(NearMiss::of(&path).or_else(|| NearMiss::undated(&path)))
            }
        }
    }
    for path in folders {
        match date_of_folder(&path) {
            None => listing.near_misses.extend(NearMiss::of_folder(&path)),
            Some(date) if listing.releases.contains_key(&date) => {
                listing.passed_over.push((path, "a file has the same date"))
            }
            Some(_) if module_files(&path)?.is_empty() => {
                listing.passed_over.push((path, "it holds no RDF file and no spreadsheet"))
            }
            Some(date) => {
                listing.releases.insert(date, path);
            }
        }
    }
    Ok(listing)
}

/// Returns the date in a folder's name, if the name is exactly a date. Such a folder holds the
/// files of one release.
pub fn date_of_folder(path: &Path) -> Option<Date> {
    Date::exact(path.file_name()?.to_str()?)
}

/// Finds the first `YYYY-MM-DD` anywhere in a name.
pub fn date_in(name: &str) -> Option<Date> {
    (0..name.len()).find_map(|at| Date::exact(name.get(at..at + 10)?))
}

impl NearMiss {
    /// Returns a [`NearMiss`], which is a possibly misnamed release, for a spreadsheet or an RDF
    /// file that has no date in its name. JSON and XML files do not count, because they are often
    /// something else, such as a JSON-LD context or an XML catalogue.
    fn undated(path: &Path) -> Option<Self> {
        let is_data =
            has_release_extension(path) && !["", "json", "xml"].contains(&extension(path).as_str());
        is_data.then(|| Self { path: path.to_owned(), meant: None })
    }

    /// Returns a [`NearMiss`], which is a possibly misnamed release, for a folder of RDF files
    /// whose name is nearly a date. Such folders are often archives. So `meant` is left as `None`,
    /// which means that the folder gets a note but never blocks a release.
    fn of_folder(path: &Path) -> Option<Self> {
        let near = Self::of(path)?;
        let has_modules = module_files(path).is_ok_and(|files| !files.is_empty());
        has_modules.then_some(Self { meant: None, ..near })
    }

    /// Returns a [`NearMiss`], which is a possibly misnamed release, if a file's name has something
    /// like a date in it, such as `20240105` or `2024-1-5`.
    pub fn of(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy();
        // Documents such as release notes often have a release's date in their name, but are not
        // misnamed releases.
        if [".md", ".html", ".pdf"].iter().any(|extension| name.ends_with(extension)) {
            return None;
        }
        let numbers: Vec<&str> =
            name.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty()).collect();
        let meant = match numbers[..] {
            [digits, ..] if digits.len() == 8 => {
                Some(Date::exact(&format!("{}-{}-{}", &digits[..4], &digits[4..6], &digits[6..]))?)
            }
            [year, month, day, ..] if year.len() == 4 && month.len() <= 2 && day.len() <= 2 => {
                Date::exact(&format!("{year}-{month:0>2}-{day:0>2}"))
            }
            [a, b, year, ..] if year.len() == 4 && a.len() <= 2 && b.len() <= 2 => None,
            _ => Some(date_in(&name)?),
        };
        let meant = if has_release_extension(path) { meant } else { None };
        Some(Self { path: path.to_owned(), meant })
    }
}
