use super::error::{CommandError, Result};
use super::{Exit, progress};
use crate::init::{Init, InitError, InitOrigin, PlannedRelease, Started};
use crate::rdf::Namespace;
use crate::settings::VocabularyName;
use crate::text::{counted, on_one_line, some_of};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Start a vocabulary's folder from its past releases, or from a git repository
#[derive(clap::Args)]
pub struct Args {
    /// The folder to write
    folder: PathBuf,
    /// A file or a folder for each release, or DATE=FILE to give it a date. With --git, the
    /// vocabulary's files in the repository, as paths or patterns. With none, a starter workbook is
    /// written
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// Make a release of each tag of this local repository
    #[arg(long, value_name = "REPOSITORY", requires = "sources")]
    git: Option<PathBuf>,
    /// Make a release of each day's last commit, in place of the tags
    #[arg(long, requires = "git")]
    commits: bool,
    /// The vocabulary's name [default: the folder's]
    #[arg(long, value_name = "NAME")]
    vocabulary: Option<VocabularyName>,
    /// What the terms' IRIs start with [default: inferred]
    #[arg(long, value_name = "IRI")]
    namespace: Option<Namespace>,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Result<Exit> {
        let origin = match (&self.git, &self.sources[..]) {
            (Some(repository), paths) => {
                InitOrigin::Git { repository, paths, by_commits: self.commits }
            }
            (None, []) => InitOrigin::Nothing,
            (None, paths) => InitOrigin::Files(paths),
        };
        let init = Init {
            folder: &self.folder,
            origin,
            name: self.vocabulary.as_ref(),
            namespace: self.namespace.as_ref(),
        };
        let started = init.run(&progress::bar()).map_err(explain)?;
        write_report(&started, &self.folder, out)?;
        Ok(Exit::Done)
    }
}

fn write_report(started: &Started, folder: &Path, out: &mut dyn Write) -> io::Result<()> {
    for vocabulary in &started.vocabularies {
        writeln!(out, "Settings of {}:", vocabulary.name)?;
        for setting in &vocabulary.settings {
            writeln!(out, "  {} = {}\n      {}", setting.key, setting.value, setting.reason)?;
        }
        writeln!(out, "Releases of {}:", vocabulary.name)?;
        for PlannedRelease { date, label, origin, .. } in &vocabulary.releases {
            let label = label.as_deref().map(|label| format!(" ({label})")).unwrap_or_default();
            writeln!(out, "  {}", on_one_line(&format!("{date}{label}: {origin}")))?;
        }
    }
    started.notes.iter().try_for_each(|note| writeln!(out, "Note: {note}"))?;
    let releases = started.vocabularies.iter().map(|vocabulary| vocabulary.releases.len()).sum();
    let folder = folder.display().to_string();
    let quoted = if folder.contains(' ') { format!("\"{folder}\"") } else { folder.clone() };
    writeln!(
        out,
        "Wrote {} to {folder}. Nothing is published yet; for that, run `verbarium publish {quoted}`.",
        counted(releases, "release")
    )
}

/// Converts an error of `init` into a command's error, and adds advice on which arguments to give
/// instead.
fn explain(error: InitError) -> CommandError {
    let remedy = match &error {
        InitError::Exists { .. } => "give the name of a new folder".to_owned(),
        InitError::NoGit(_) => "install git, or give the releases as files".to_owned(),
        InitError::Git { .. } => "give --git the folder of a clone".to_owned(),
        InitError::NoTags { .. } => "give --commits to make a release of each day's last commit, or run `git fetch --tags` if the clone lacks them".to_owned(),
        InitError::PathNowhere { files, revision, .. } => {
            let otherwise = if *revision == "tag" {
                ", or give --commits if the file came after the last tag"
            } else {
                ""
            };
            if files.is_empty() {
                format!("give the path of an RDF file or a spreadsheet, from the top of the repository{otherwise}")
            } else {
                format!("give one that the newest has, such as {}{otherwise}", some_of(files.iter().cloned(), 5))
            }
        }
        InitError::Undated { names } => format!("put the date before each such source, as in 2017-10-19={}, or put it in its name", names.first().map_or("FILE", String::as_str)),
        InitError::NoNamespace => "give --namespace, such as https://example.org/birds/".to_owned(),
        InitError::NoRelease { .. } | InitError::NotWritten { .. } | InitError::Other(_) => String::new(),
    };
    match error {
        InitError::Other(error) => error.into(),
        _ if remedy.is_empty() => {
            CommandError::WrongUsage(format!("{error}\nNothing was written."))
        }
        _ => CommandError::WrongUsage(format!("{error}; {remedy}. Nothing was written.")),
    }
}
