use super::error::{CommandError, Result};
use super::{Exit, init_report, progress};
use crate::init::{Init, InitError, InitOrigin};
use crate::rdf::{Iri, Namespace};
use crate::settings::VocabularyName;
use crate::text::some_of;
use std::io::Write;
use std::path::PathBuf;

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
    #[arg(long, requires = "git", conflicts_with_all = ["namespace", "iri"])]
    update: bool,
    /// Make a vocabulary of each file, in a subfolder of its own. A sheet that states no namespace
    /// gets one under --namespace
    #[arg(long, requires = "sources", conflicts_with_all = ["vocabulary", "iri", "successors"])]
    each: bool,
    /// A sheet or an SSSOM file of old terms and their successors
    #[arg(long, value_name = "FILE", requires = "sources")]
    successors: Option<PathBuf>,
    /// The vocabulary's name [default: the folder's]
    #[arg(long, value_name = "NAME")]
    vocabulary: Option<VocabularyName>,
    /// What the terms' IRIs start with [default: inferred]
    #[arg(long, value_name = "IRI")]
    namespace: Option<Namespace>,
    /// The IRI of the term list [default: inferred]
    #[arg(long, value_name = "IRI")]
    iri: Option<Iri>,
    /// Settings to obey and to complete [default: the folder's vocabulary.toml, if it has one]
    #[arg(long, value_name = "FILE", conflicts_with = "update")]
    settings: Option<PathBuf>,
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
            iri: self.iri.as_ref(),
            settings: self.settings.as_deref(),
            successors: self.successors.as_deref(),
        };
        if self.each && self.update {
            let updated = init.update_each(&progress::bar()).map_err(explain)?;
            return Ok(init_report::write_each(&updated, &self.folder, out)?);
        }
        if self.each {
            let started = init.run_each(&progress::bar()).map_err(explain)?;
            return Ok(init_report::write_each(&started, &self.folder, out)?);
        }
        if self.update {
            let updated = init.update(&progress::bar()).map_err(explain)?;
            let revision = if self.commits { "commit" } else { "tag" };
            return Ok(init_report::write_update(&updated, &self.folder, revision, out)?);
        }
        let started = init.run(&progress::bar()).map_err(explain)?;
        Ok(init_report::write_start(&started, &self.folder, out)?)
    }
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
        InitError::PartialClone { .. } => "give --git a full clone, which is one that is made without --filter".to_owned(),
        InitError::PathNotInNewest { .. } => "give a path or a pattern from the top of the repository, or give --commits if the files came after the last tag".to_owned(),
        InitError::UnrelatedReleases { .. } => "give --each to make a vocabulary of each file. If they are modules of one release, give their folder. If they are releases after all, put the date before each, as in 2017-10-19=FILE".to_owned(),
        InitError::UnrelatedModules { .. } => "give --each to make a vocabulary of each file, or give --namespace if they do belong to one".to_owned(),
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
        InitError::NotTrusted { .. } | InitError::Settings(_) | InitError::NoRelease { .. } | InitError::NotWritten { .. } | InitError::Other(_) => String::new(),
    };
    match error {
        InitError::Other(error) => error.into(),
        _ if remedy.is_empty() => {
            CommandError::WrongUsage(format!("{error}\nNothing was written."))
        }
        _ => CommandError::WrongUsage(format!("{error}; {remedy}. Nothing was written.")),
    }
}
