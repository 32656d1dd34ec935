//! Takes the files and folders that a maintainer names as candidates for releases.

use super::given::Given;
use super::survey::Surveyed;
use super::{CandidateRelease, Result};
use crate::date::Date;
use crate::input::{is_named_as_data, module_files};
use crate::read::{ReadError, folder_entries};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};

pub fn candidates(
    sources: &[PathBuf],
    given: &Given,
    notes: &mut Vec<String>,
) -> Result<Vec<CandidateRelease>> {
    let mut candidates = Vec::new();
    for source in sources {
        let (date, path) = split_date(source);
        std::fs::metadata(path).map_err(|error| ReadError::io(path, &error))?;
        candidates.push(candidate_on(date, path));
    }
    // Releases may all have the same file name, with the date in the name of the folder, as in
    // `2024-03-28/pato.owl`. The folders' dates are used only if they are not all the same.
    let day_of_folder = |candidate: &CandidateRelease| {
        Some(Date::find_in(&candidate.path.parent()?.file_name()?.to_string_lossy())?.0)
    };
    if candidates.iter().filter_map(day_of_folder).collect::<FxHashSet<_>>().len() > 1 {
        for candidate in &mut candidates {
            candidate.named_date = candidate.named_date.or(day_of_folder(candidate));
        }
    }
    if let [only] = &candidates[..]
        && only.path.is_dir()
        && !only.is_date_given
        && let Some((inner, reason)) = releases_in(only, given)?
    {
        notes.push(format!(
            "each file or folder in {} is taken as one release, because {reason}",
            only.name
        ));
        return Ok(inner);
    }
    Ok(candidates)
}

/// Splits an argument of the form `2017-10-19=FILE` into its date and its path. There is no date if
/// it has another form, or if a file has that whole text as its name.
pub fn split_date(source: &Path) -> (Option<Date>, &Path) {
    if !source.exists()
        && let Some((date, path)) = source.to_str().and_then(|text| text.split_once('='))
        && let Some(date) = Date::exact(date)
    {
        return (Some(date), Path::new(path));
    }
    (None, source)
}

/// Makes a candidate with the date that the user has given, or else with the one in its name.
pub fn candidate_on(date: Option<Date>, path: &Path) -> CandidateRelease {
    let own = candidate(path);
    CandidateRelease { named_date: date.or(own.named_date), is_date_given: date.is_some(), ..own }
}

fn candidate(path: &Path) -> CandidateRelease {
    let named_date =
        path.file_name().and_then(|name| Some(Date::find_in(&name.to_string_lossy())?.0));
    CandidateRelease {
        name: path.display().to_string(),
        path: path.to_owned(),
        named_date,
        ..CandidateRelease::default()
    }
}

/// Decides whether a folder holds several releases, or one release that is split into several files
/// (modules). In the first case it returns the releases, with the reason for thinking so. Modules
/// are joined into one graph, so mistaking releases for modules would publish nonsense.
fn releases_in(
    folder: &CandidateRelease,
    given: &Given,
) -> Result<Option<(Vec<CandidateRelease>, &'static str)>> {
    let mut inner = Vec::new();
    for path in folder_entries(&folder.path)? {
        let holds_data =
            if path.is_dir() { !module_files(&path)?.is_empty() } else { is_named_as_data(&path) };
        if holds_data {
            inner.push(candidate(&path));
        }
    }
    if inner.len() > usize::from(folder.named_date.is_some())
        && inner.iter().all(|entry| entry.named_date.is_some())
    {
        return Ok(Some((inner, "their names have dates")));
    }
    if inner.len() < 2 {
        return Ok(None);
    }
    let surveys = inner.iter().filter_map(|entry| Surveyed::read(entry, given).ok());
    let mut headers = FxHashMap::default();
    let mut repeats_a_header = false;
    for Surveyed { sheet, list, dates, label, .. } in surveys {
        let version = (dates.stated, label);
        // Two files whose headers have the same IRI are normally separate releases. But they are
        // pieces of one release if the folder's name has a date, and both headers give the same
        // dates and version label.
        let earlier_version = list.and_then(|list| headers.insert(list, version.clone()));
        let is_repeated =
            earlier_version.is_some_and(|other| folder.named_date.is_none() || other != version);
        repeats_a_header |= is_repeated || sheet.is_some();
    }
    Ok(repeats_a_header.then_some((inner, "they are not modules of one release")))
}
