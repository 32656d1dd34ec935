//! Chooses the `source` setting of a new folder, which names the working files. If the
//! maintainer has stated that setting, the folder can be started from those files.

use super::folder::NewFolder;
use super::git;
use super::given::Given;
use super::{CandidateRelease, Init, InitOrigin, PlannedVocabulary, Result};
use crate::date::Date;
use crate::input::working_files;
use std::path::{Component, Path, PathBuf};

/// Returns the working files that the stated settings name, as the candidate for a first release.
/// `target` is the folder that is being started.
pub fn stated_candidate(
    given: &Given,
    target: &Path,
    folder: &NewFolder<'_>,
) -> Result<Option<CandidateRelease>> {
    let Some(stated) = given.stated.as_ref().filter(|stated| !stated.source.is_empty()) else {
        return Ok(None);
    };
    let files = working_files(target, &stated.source)?;
    let name = stated.source.join(", ");
    if let [only] = &files[..] {
        return Ok(Some(CandidateRelease { name, path: only.clone(), ..Default::default() }));
    }
    let path = folder.scratch().join("source");
    for (number, file) in files.iter().enumerate() {
        let mut copy = path.join(file.file_name().unwrap_or_default());
        if copy.exists() {
            copy = path.join(number.to_string()).join(file.file_name().unwrap_or_default());
        }
        folder.copy_all(file, &copy)?;
    }
    Ok(Some(CandidateRelease { name, path, ..CandidateRelease::default() }))
}

/// Gives the newest of the `vocabularies` a `source`, if it is clear where its maintainer edits it.
/// That is so if the folder lies in the git repository, or if it is started from one file or folder
/// whose name has no date.
pub fn choose(
    init: &Init<'_>,
    candidates: &[&CandidateRelease],
    vocabularies: &mut [PlannedVocabulary],
) -> Result<()> {
    let mut folder = real_path(init.folder);
    let has_subfolders = vocabularies.len() > 1;
    let Some(newest) = vocabularies.last_mut() else { return Ok(()) };
    if has_subfolders {
        folder.push(newest.name.as_str());
    }
    let targets = match (&init.origin, candidates) {
        (InitOrigin::Git { repository, paths, .. }, _) => in_work_tree(repository, paths, &folder)?,
        (InitOrigin::Files([_]), [only]) if Date::find_in(&only.name).is_none() => {
            vec![real_path(&only.path)]
        }
        _ => Vec::new(),
    };
    let mut source = Vec::from_iter(targets.iter().map(|target| relative(&folder, target)));
    let reason = "This is what you edit. `verbarium release` makes the next release from it.";
    match source.len() {
        0 => {}
        1 => newest.set("source", source.remove(0), reason),
        _ => newest.set("source", source, reason),
    }
    Ok(())
}

/// Returns those of the given `paths` and patterns that find files in the repository's work tree
/// today, as absolute paths. There are none unless `folder` lies in that tree.
fn in_work_tree(repository: &Path, paths: &[PathBuf], folder: &Path) -> Result<Vec<PathBuf>> {
    let Some((top, patterns)) = git::from_top(repository, paths)? else { return Ok(Vec::new()) };
    let top = real_path(&top);
    if !folder.starts_with(&top) {
        return Ok(Vec::new());
    }
    // A path that finds nothing today is one that the files had in the past.
    let found = |pattern: String| working_files(&top, &[pattern]).unwrap_or_default();
    let mut targets = Vec::new();
    for pattern in patterns {
        if !found(pattern.clone()).is_empty() {
            targets.push(top.join(pattern));
        } else if !pattern.contains('/') {
            let anywhere = format!("**/{pattern}");
            match &found(anywhere.clone())[..] {
                [] => {}
                [only] => targets.push(only.clone()),
                _ => targets.push(top.join(anywhere)),
            }
        }
    }
    Ok(targets)
}

/// Returns an absolute path without symbolic links. The end of the path need not exist.
fn real_path(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for start in absolute.ancestors() {
        if let (Ok(real), Ok(rest)) = (start.canonicalize(), absolute.strip_prefix(start)) {
            return real.components().chain(rest.components()).collect();
        }
    }
    absolute
}

/// Returns the path from a `folder` to a `target`, with `/` between its names. Both are absolute.
fn relative(folder: &Path, target: &Path) -> String {
    let pairs = folder.components().zip(target.components());
    let shared = pairs.take_while(|(own, other)| own == other).count();
    if shared == 0 {
        return target.display().to_string();
    }
    let upwards = folder.components().skip(shared).map(|_| Component::ParentDir);
    let parts = upwards.chain(target.components().skip(shared));
    let names = Vec::from_iter(parts.map(|part| part.as_os_str().to_string_lossy()));
    if names.is_empty() { ".".to_owned() } else { names.join("/") }
}
