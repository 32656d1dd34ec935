use super::error::{CommandError, Result};
use super::hints::shell_word;
use super::{Exit, progress};
use crate::init::{Init, InitError, InitOrigin, PlannedRelease, Started, Updated};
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
    /// Add the later tags or commits to a folder that exists
    #[arg(long, requires = "git", conflicts_with = "namespace")]
    update: bool,
    /// A sheet or an SSSOM file of old terms and their successors
    #[arg(long, value_name = "FILE", requires = "sources")]
    successors: Option<PathBuf>,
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
            successors: self.successors.as_deref(),
        };
        if self.update {
            let updated = init.update(&progress::bar()).map_err(explain)?;
            return self.write_update(&updated, out);
        }
        let started = init.run(&progress::bar()).map_err(explain)?;
        write_report(&started, &self.folder, out)?;
        Ok(Exit::Done)
    }

    fn write_update(&self, updated: &Updated, out: &mut dyn Write) -> Result<Exit> {
        write_releases(&updated.releases, out)?;
        updated.notes.iter().try_for_each(|note| writeln!(out, "Note: {note}"))?;
        let folder = updated.folder.display();
        if !updated.releases.is_empty() {
            let releases = counted(updated.releases.len(), "release");
            let top = shell_word(&self.folder.display().to_string());
            writeln!(
                out,
                "Added {releases} to {folder}. To publish, run `verbarium publish {top}`."
            )?;
        } else if updated.newest_left_out.is_none() {
            let revision = if self.commits { "commit" } else { "tag" };
            let since = updated.last.map(|last| format!(" since {last}")).unwrap_or_default();
            writeln!(
                out,
                "{folder} is up to date: no {revision} has changed the vocabulary{since}."
            )?;
        }
        let Some(newest) = &updated.newest_left_out else { return Ok(Exit::Done) };
        writeln!(out, "The newest, {newest}, could not be added. A note above says why.")?;
        Ok(Exit::Refused)
    }
}

fn write_releases(releases: &[PlannedRelease], out: &mut dyn Write) -> io::Result<()> {
    for PlannedRelease { date, label, origin, .. } in releases {
        let label = label.as_deref().map(|label| format!(" ({label})")).unwrap_or_default();
        writeln!(out, "  {}", on_one_line(&format!("{date}{label}: {origin}")))?;
    }
    Ok(())
}

fn write_report(started: &Started, folder: &Path, out: &mut dyn Write) -> io::Result<()> {
    for vocabulary in &started.vocabularies {
        writeln!(out, "Settings of {}:", vocabulary.name)?;
        for setting in &vocabulary.settings {
            writeln!(out, "  {} = {}\n      {}", setting.key, setting.value, setting.reason)?;
        }
        writeln!(out, "Releases of {}:", vocabulary.name)?;
        write_releases(&vocabulary.releases, out)?;
    }
    started.notes.iter().try_for_each(|note| writeln!(out, "Note: {note}"))?;
    let releases = started.vocabularies.iter().map(|vocabulary| vocabulary.releases.len()).sum();
    let folder = folder.display().to_string();
    let quoted = shell_word(&folder);
    let mut settings = started.vocabularies.iter().flat_map(|vocabulary| &vocabulary.settings);
    let lock = if settings.any(|setting| setting.key == "source") { " --lock" } else { "" };
    writeln!(
        out,
        "Wrote {} to {folder}. Nothing is published yet; for that, run `verbarium publish {quoted}{lock}`.",
        counted(releases, "release")
    )
}

/// Converts an error of `init` into a command's error, and adds advice on which arguments to give
/// instead.
fn explain(error: InitError) -> CommandError {
    let remedy = match &error {
        InitError::Exists { .. } => "give the name of a new folder, or to add later tags to this one, give --git and --update".to_owned(),
        InitError::NoVocabularyToUpdate { names, .. } if names.is_empty() => "leave out --update to start one".to_owned(),
        InitError::NoVocabularyToUpdate { names, .. } => format!("give --vocabulary one of {}", some_of(names.iter().cloned(), 20)),
        InitError::FolderRefused { .. } => "mend that first".to_owned(),
        InitError::TermsVanish { .. } => "give --successors with a table of old and new terms, or to let terms go, put missing-terms = \"deprecate\" in the settings".to_owned(),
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
