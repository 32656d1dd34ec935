//! Finds the files that are each to become a vocabulary, and gives them their names.

use crate::date::Date;
use crate::init::Result;
use crate::init::files::split_date;
use crate::init::given::ChosenName;
use crate::init::plan::GENERIC_NAMES;
use crate::input::{is_companion, is_named_as_data, module_files};
use crate::read::{ReadError, extension, file_stem, read_bytes};
use crate::settings::VocabularyName;
use crate::text::some_of;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The extensions of the syntaxes in which people edit, the likeliest first. If a vocabulary is
/// there in several syntaxes, the others are taken to be made from that one.
const EDITED_SYNTAXES: [&str; 3] = ["ttl", "owl", "rdf"];

/// A file that is to become a vocabulary.
pub struct Member {
    /// The file on the disk, or its path from the top of the git repository.
    pub path: PathBuf,
    /// The date that the user has given for it.
    pub date: Option<Date>,
    pub name: ChosenName,
}

/// The files that are to become vocabularies, each with the date that the user has given for it.
pub type Files = BTreeMap<PathBuf, Option<Date>>;

/// Returns the files that the `sources` name. Each is a file, a folder or a pattern.
pub fn on_disk(sources: &[PathBuf]) -> Result<Files> {
    let mut files = Files::new();
    for source in sources {
        let (date, path) = split_date(source);
        if path.is_file() {
            files.insert(path.to_owned(), date);
            continue;
        }
        let found = if path.is_dir() { module_files(path)? } else { matching(path)? };
        if found.is_empty() {
            return Err(
                ReadError::new(path, "there is no RDF file and no spreadsheet there").into()
            );
        }
        for file in found {
            let may_be_companion = matches!(extension(&file).as_str(), "xml" | "json");
            if !may_be_companion || !is_companion(&file, &read_bytes(&file)?) {
                files.entry(file).or_insert(date);
            }
        }
    }
    Ok(files)
}

fn matching(pattern: &Path) -> std::result::Result<Vec<PathBuf>, ReadError> {
    let paths =
        glob::glob(&pattern.to_string_lossy()).map_err(|error| ReadError::new(pattern, error))?;
    let mut files = Vec::new();
    for path in paths {
        let path = path.map_err(|error| ReadError::io(error.path(), error.error()))?;
        if path.is_file() && is_named_as_data(&path) {
            files.push(path);
        }
    }
    Ok(files)
}

/// Gives each of the `files` a name of its own. Of those that differ only in their extensions, one
/// is kept.
pub fn named(mut files: Files, notes: &mut Vec<String>) -> Vec<Member> {
    let copies = in_other_syntaxes(&files);
    if !copies.is_empty() {
        files.retain(|path, _| !copies.contains(path));
        let names = some_of(copies.iter().map(|path| path.display().to_string()), 5);
        notes.push(format!(
            "a file is passed over if another has the same name in another syntax: {names}"
        ));
    }
    let stems = Vec::from_iter(files.keys().map(|path| undated_stem(path).to_lowercase()));
    let mut members = Vec::<Member>::new();
    for (path, date) in files {
        let stem = undated_stem(&path);
        let folded = stem.to_lowercase();
        let is_shared = stems.iter().filter(|&other| *other == folded).count() > 1;
        let says_little = stem.is_empty() || folded == "index" || GENERIC_NAMES.contains(&&*folded);
        let folder = path.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let (text, reason) = if says_little && !folder.is_empty() {
            (folder.into_owned(), "It is the name of the file's folder.")
        } else if is_shared {
            (format!("{folder}-{stem}"), "It is made of the names of the file and its folder.")
        } else {
            (stem, "It is the file's name.")
        };
        let name = unused_name(&text, &members);
        members.push(Member { path, date, name: ChosenName { name, reason } });
    }
    members
}

fn in_other_syntaxes(files: &Files) -> Vec<PathBuf> {
    let rank = |path: &Path| {
        let position = EDITED_SYNTAXES.iter().position(|known| *known == extension(path));
        position.unwrap_or(EDITED_SYNTAXES.len())
    };
    let mut paths = Vec::from_iter(files.keys());
    paths.sort_by_key(|path| rank(path));
    let mut seen = std::collections::BTreeSet::new();
    paths.retain(|path| !seen.insert((path.parent(), file_stem(path))));
    paths.into_iter().cloned().collect()
}

/// Returns a file's name without its extension, and without the date of its release.
fn undated_stem(path: &Path) -> String {
    let mut stem = file_stem(path).into_owned();
    if let Some(place) = Date::place_in(&stem) {
        stem.replace_range(place, "");
    }
    stem.trim_matches(['-', '_', '.', ' ']).to_owned()
}

/// Makes a name of a text, with a number if one of the `members` has it. Names that differ only in
/// case count as the same, because on some systems they would share a folder.
fn unused_name(text: &str, members: &[Member]) -> VocabularyName {
    let first = VocabularyName::derived_from(text).unwrap_or_else(VocabularyName::unnamed);
    let is_free = |name: &VocabularyName| {
        let folded = name.as_str().to_lowercase();
        members.iter().all(|member| member.name.name.as_str().to_lowercase() != folded)
    };
    if is_free(&first) {
        return first;
    }
    let mut numbered =
        (2..).filter_map(|number| VocabularyName::derived_from(&format!("{first}-{number}")));
    numbered.find(is_free).unwrap_or(first)
}
