//! Writes a static site into its folder. An existing file is replaced or removed only if an earlier
//! run of Verbarium wrote it.

use crate::error::{Error, InvalidRequest, Result};
use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// The name of the file that lists the files which Verbarium wrote, one on each line.
const MANIFEST: &str = ".verbarium-site";

/// The generated files that people may replace or edit, each with the delimiters of a comment in
/// its syntax. Verbarium writes [`MARK`] as a comment at the top of such a file, and overwrites the
/// file only while that comment is still there.
const MARKED: [(&str, [&str; 2]); 4] = [
    ("index.html", ["<!-- ", " -->"]),
    (".htaccess", ["# ", ""]),
    ("w3id.htaccess", ["# ", ""]),
    ("nginx.conf", ["# ", ""]),
];
const MARK: &str = "Verbarium rewrites this file. To keep your edits, delete this line.";

#[derive(Debug, Default)]
pub struct SiteSummary {
    pub written: usize,
    pub unchanged: usize,
    pub removed: usize,
    /// The existing files that the site would have replaced, but that were left alone because
    /// Verbarium did not write them.
    pub left: BTreeSet<String>,
    /// The IRIs whose pages could not be put at the IRI's own path.
    pub displaced: Vec<String>,
    /// The languages of the theme's messages that no page is in.
    pub unused_languages: Vec<String>,
}

pub struct Folder {
    root: PathBuf,
    /// The paths at which the site wants a file, but which hold a file that Verbarium must not
    /// overwrite.
    foreign: BTreeSet<String>,
    summary: Mutex<SiteSummary>,
}

fn failed(path: &Path, cause: std::io::Error) -> Error {
    Error::from(InvalidRequest::FileNotWritten { file: path.to_owned(), cause })
}

/// Writes a file unless it already has this content, and returns whether it wrote. An existing file
/// is replaced by a rename, so that a reader never sees half of it.
fn put(path: &Path, bytes: &[u8]) -> std::io::Result<bool> {
    match std::fs::read(path) {
        Ok(old) if old == bytes => return Ok(false),
        Ok(_) => {
            let partial = path.with_file_name(format!(".{}.partial", uuid::Uuid::now_v7()));
            std::fs::write(&partial, bytes).and_then(|()| std::fs::rename(&partial, path))?;
        }
        Err(_) => {
            if let Some(folder) = path.parent() {
                std::fs::create_dir_all(folder)?;
            }
            std::fs::write(path, bytes)?;
        }
    }
    Ok(true)
}

impl Folder {
    /// Prepares the folder `root` for a site whose files have the `wanted` paths. It removes the
    /// files of an earlier run that are no longer wanted, and writes the manifest, which lists the
    /// files that Verbarium owns. The manifest is written before those files, so that an
    /// interrupted run leaves none of them unlisted.
    pub fn prepare<'a>(root: &Path, wanted: impl Iterator<Item = &'a String>) -> Result<Self> {
        let manifest = root.join(MANIFEST);
        let listed = match std::fs::read_to_string(&manifest) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(failed(root, error)),
            listed => listed.unwrap_or_default(),
        };
        let is_inside = |path: &&str| {
            Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
        };
        let mut old: BTreeSet<&str> = listed.lines().filter(is_inside).collect();
        for (name, _) in MARKED {
            if std::fs::read(root.join(name))
                .is_ok_and(|bytes| !String::from_utf8_lossy(&bytes).contains(MARK))
            {
                old.remove(name);
            }
        }
        let mut ours: BTreeSet<&str> = wanted.map(String::as_str).collect();
        let mut summary = SiteSummary::default();
        for stale in old.difference(&ours).map(Path::new) {
            summary.removed += usize::from(std::fs::remove_file(root.join(stale)).is_ok());
            // The folders that held the file are removed too, from the innermost outwards, until
            // one is not empty.
            for folder in stale.ancestors().skip(1) {
                if folder.as_os_str().is_empty() || std::fs::remove_dir(root.join(folder)).is_err()
                {
                    break;
                }
            }
        }
        let is_foreign =
            |path: &&str| !old.contains(path) && root.join(path).symlink_metadata().is_ok();
        let foreign = ours.extract_if(.., is_foreign).map(str::to_owned).collect();
        let lines: String = ours.iter().flat_map(|path| [path, "\n"]).collect();
        put(&manifest, lines.as_bytes()).map_err(|error| failed(root, error))?;
        Ok(Self { root: root.to_owned(), foreign, summary: Mutex::new(summary) })
    }

    pub fn put(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let comment = MARKED.iter().find(|(marked, _)| *marked == name);
        let marked = comment.map(|(_, [open, close])| {
            [format!("{open}{MARK}{close}\n").as_bytes(), bytes].concat()
        });
        let bytes = marked.as_deref().unwrap_or(bytes);
        let path = self.root.join(name);
        let is_foreign = self.foreign.contains(name);
        let differs = if is_foreign {
            !std::fs::read(&path).is_ok_and(|theirs| theirs == bytes)
        } else {
            put(&path, bytes).map_err(|error| failed(&path, error))?
        };
        let mut summary = self.summary.lock().unwrap_or_else(PoisonError::into_inner);
        if !differs {
            summary.unchanged += 1;
        } else if is_foreign {
            summary.left.insert(name.to_owned());
        } else {
            summary.written += 1;
        }
        Ok(())
    }

    pub fn summary(self) -> SiteSummary {
        self.summary.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
