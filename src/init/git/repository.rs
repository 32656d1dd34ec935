//! Reads a local git repository, by running the program `git`.

use super::paths::Tree;
use super::reason::reason_in;
use crate::date::Date;
use crate::init::{CommitDates, InitError, Result, lfs};
use crate::limits::file_bytes;
use crate::read::ReadError;
use crate::sorting::SharedSort;
use crate::text::printable;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// What `git log` is to print of each commit, for [`GitRevision::parse`].
const COMMIT_FORMAT: &str = "--format=%H %ct %cs %as %s%n%b";

/// The options of `git log` that keep the user's configuration from changing what it prints.
const PLAIN_LOG: [&str; 4] = ["log", "--no-show-signature", "--encoding=UTF-8", "-z"];

pub struct Repository<'a> {
    path: &'a Path,
    /// Whether the clone was made with `--filter`, and so may lack the content of past files.
    is_partial: bool,
}

/// Whether a git repository's tags or its commits become releases.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RevisionKind {
    Tag,
    /// The last commit of each day.
    Commit,
}

impl RevisionKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Tag => "tag",
            Self::Commit => "commit",
        }
    }
}

#[derive(Clone)]
pub struct GitRevision {
    commit: String,
    seconds: i64,
    pub dates: CommitDates,
    /// What the commit's message says was done, on one line.
    pub reason: String,
    pub tag: Option<String>,
}

impl GitRevision {
    fn parse(entry: &str) -> Option<Self> {
        let mut fields = entry.trim_end_matches('\0').splitn(5, ' ');
        let commit = fields.next()?.to_owned();
        let seconds = fields.next()?.parse().ok()?;
        let committed = Date::exact(fields.next()?)?;
        let authored = Date::exact(fields.next()?)?;
        Some(Self {
            commit,
            seconds,
            dates: CommitDates { committed, authored },
            reason: reason_in(fields.next().unwrap_or_default()),
            tag: None,
        })
    }

    pub fn name(&self) -> String {
        match &self.tag {
            Some(tag) => format!("tag {tag}"),
            None => format!("commit {}", &self.commit[..self.commit.len().min(8)]),
        }
    }
}

impl<'a> Repository<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        if !path.is_dir() {
            let cause = "it is no folder on this machine".to_owned();
            return Err(InitError::Git { repository: path.to_owned(), cause });
        }
        let mut repository = Self { path, is_partial: false };
        repository.text(&["rev-parse", "--git-dir"])?;
        // This command fails if the configuration has no such key.
        let keys = r"^(remote\..*\.promisor|extensions\.partialclone)$";
        repository.is_partial = repository.run(&["config", "--get-regexp", keys]).is_ok();
        Ok(repository)
    }

    /// Returns the path of the folder that the user named as the repository, relative to the root
    /// of its git work tree. The path is empty if the folder is that root.
    pub fn prefix(&self) -> Result<String> {
        Ok(self.text(&["rev-parse", "--show-prefix"])?.trim_end_matches('\n').to_owned())
    }

    /// Returns the root of the work tree, or `None` if there is no work tree.
    pub fn top(&self) -> Result<Option<PathBuf>> {
        if self.text(&["rev-parse", "--is-inside-work-tree"])?.trim() != "true" {
            return Ok(None);
        }
        Ok(Some(self.text(&["rev-parse", "--show-toplevel"])?.trim_end_matches('\n').into()))
    }

    pub fn is_shallow(&self) -> Result<bool> {
        Ok(self.text(&["rev-parse", "--is-shallow-repository"])?.trim() == "true")
    }

    pub fn descends_from(&self, revision: &GitRevision, ancestor: &GitRevision) -> bool {
        self.run(&["merge-base", "--is-ancestor", &ancestor.commit, &revision.commit]).is_ok()
    }

    /// Returns the tags, in the order of their commits.
    pub fn tags(&self, notes: &mut Vec<String>) -> Result<Vec<GitRevision>> {
        let mut tags = Vec::new();
        let names = self.text(&[
            "for-each-ref",
            "--sort=version:refname",
            "--format=%(refname:strip=2)",
            "refs/tags",
        ])?;
        for tag in names.lines() {
            let commit = &format!("refs/tags/{tag}^{{commit}}");
            let entry = self.log(&["-1", COMMIT_FORMAT, commit, "--"]);
            let Some(revision) = entry.ok().and_then(|entry| GitRevision::parse(&entry)) else {
                notes.push(format!("tag {tag} is left out: it names no commit"));
                continue;
            };
            let ancestors: usize = self
                .text(&["rev-list", "--count", &revision.commit, "--"])?
                .trim()
                .parse()
                .unwrap_or_default();
            tags.push((ancestors, GitRevision { tag: Some(tag.to_owned()), ..revision }));
        }
        if tags.is_empty() {
            return Err(InitError::NoTags { repository: self.path.to_owned() });
        }
        tags.shared_sort_by_key(|(ancestors, revision)| (revision.seconds, *ancestors));
        Ok(tags.into_iter().map(|(_, revision)| revision).collect())
    }

    /// Returns each day's last commit on the present branch, oldest first.
    pub fn last_commits_of_days(&self) -> Result<Vec<GitRevision>> {
        let log = self.log(&["--first-parent", "--reverse", COMMIT_FORMAT, "HEAD", "--"]);
        let log = log.map_err(|_| InitError::Git {
            repository: self.path.to_owned(),
            cause: "its branch has no commit".to_owned(),
        })?;
        let commits: Vec<GitRevision> = log.split('\0').filter_map(GitRevision::parse).collect();
        let committed = BTreeSet::from_iter(commits.iter().map(|commit| commit.dates.committed));
        let authored = BTreeSet::from_iter(commits.iter().map(|commit| commit.dates.authored));
        // If a history has been rewritten, all its commits may have the same commit date. They are
        // then grouped by their author dates, which rewriting does not change.
        let is_rewritten = committed.len() == 1 && authored.len() > 1;
        let mut by_day = BTreeMap::new();
        for commit in commits {
            let day = if is_rewritten { commit.dates.authored } else { commit.dates.committed };
            by_day.insert(day, commit);
        }
        Ok(by_day.into_values().collect())
    }

    /// Returns the old and the new path of every file that was renamed in the repository's history.
    pub fn renames(&self, kind: RevisionKind) -> Result<Vec<(String, String)>> {
        let history = match kind {
            RevisionKind::Commit => "HEAD",
            RevisionKind::Tag => "--tags",
        };
        let mut arguments = vec![
            // Without `-m`, git shows nothing of what a merge commit itself has changed.
            "-m",
            "--diff-filter=R",
            "--name-status",
            "--no-relative",
            "--format=",
            history,
        ];
        // The user may give a file's present path although the file has moved since the last tag.
        // So the renames up to `HEAD` are read too.
        if self.text(&["rev-parse", "--verify", "HEAD"]).is_ok() {
            arguments.push("HEAD");
        }
        arguments.push("--");
        // To compare contents, git needs every file that was ever added or removed. If the clone lacks
        // one, it can still find the files that were renamed with no change.
        let renames = |option: &str| self.log(&[&[option], &arguments[..]].concat());
        let output = renames("--find-renames").or_else(|_| renames("--find-renames=100%"))?;
        let fields: Vec<&str> =
            output.split('\0').filter(|field| !field.trim().is_empty()).collect();
        Ok(fields
            .chunks_exact(3)
            .map(|rename| (rename[1].to_owned(), rename[2].to_owned()))
            .collect())
    }

    pub fn tree(&self, revision: &GitRevision) -> Result<Tree> {
        self.tree_of(&revision.commit)
    }

    /// Returns the files of the present branch. There are none if it has no commit.
    pub fn present_tree(&self) -> Result<Tree> {
        if self.text(&["rev-parse", "--verify", "HEAD"]).is_err() {
            return Ok(Tree::new());
        }
        self.tree_of("HEAD")
    }

    fn tree_of(&self, commit: &str) -> Result<Tree> {
        let listing = self.text(&["ls-tree", "-r", "-z", "--full-tree", commit])?;
        let file = |entry: &str| {
            let (about, path) = entry.split_once('\t')?;
            // An ordinary file's mode starts with 100. Symbolic links and submodules have others.
            if !about.starts_with("100") {
                return None;
            }
            let blob = about.rsplit(' ').next().unwrap_or_default();
            Some((path.to_owned(), blob.to_owned()))
        };
        Ok(listing.split('\0').filter_map(file).collect())
    }

    /// Writes a revision's files into a folder. Returns the path of the release, which is the file
    /// itself if there is only one.
    pub fn copy(&self, files: &Tree, folder: &Path) -> Result<PathBuf> {
        let unwritten = |cause| InitError::NotWritten { folder: folder.to_owned(), cause };
        std::fs::create_dir_all(folder).map_err(unwritten)?;
        let mut release = folder.to_owned();
        for (path, blob) in files {
            let content = self.content(Path::new(path), blob)?;
            // Only the file's name is kept from its path in git, so that nothing can be written
            // outside `folder`.
            let name = path
                .rsplit(['/', '\\', ':'])
                .next()
                .unwrap_or_default()
                .trim_start_matches(['.', '~']);
            let names =
                [name.to_owned()].into_iter().chain((2..).map(|number| format!("{number}-{name}")));
            let copy =
                names.map(|name| folder.join(name)).find(|copy| !copy.exists()).unwrap_or_default();
            std::fs::write(&copy, content).map_err(unwritten)?;
            if files.len() == 1 {
                release = copy;
            }
        }
        Ok(release)
    }

    /// Returns the content of a file. For a file that Git LFS keeps, git has only a pointer, and the
    /// content is taken from the clone's store of such files.
    fn content(&self, path: &Path, blob: &str) -> Result<Vec<u8>> {
        let size = self.text(&["cat-file", "-s", blob])?.trim().parse().unwrap_or_default();
        file_bytes().admit(size).map_err(|error| ReadError::new(path, error))?;
        let content = self.run(&["cat-file", "blob", blob])?;
        if !lfs::is_pointer(&content) {
            return Ok(content);
        }
        let git_folder = self.text(&["rev-parse", "--git-common-dir"])?;
        let git_folder = self.path.join(git_folder.trim_end_matches('\n'));
        Ok(lfs::content(path, &content, &git_folder)?)
    }

    fn log(&self, arguments: &[&str]) -> Result<String> {
        self.text(&[&PLAIN_LOG, arguments].concat())
    }

    fn text(&self, arguments: &[&str]) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.run(arguments)?).into_owned())
    }

    fn run(&self, arguments: &[&str]) -> Result<Vec<u8>> {
        let mut git = Command::new("git");
        git.arg("-C").arg(self.path).args(arguments).stdin(Stdio::null());
        // Stop git from using the network, as it would to fetch the objects that a partial clone
        // lacks. Also remove `GIT_DIR` and `GIT_WORK_TREE`. If Verbarium runs inside a git hook,
        // they point at the hook's repository and not at this one.
        git.env("GIT_NO_LAZY_FETCH", "1")
            .env("GIT_ALLOW_PROTOCOL", "")
            .env_remove("GIT_DIR")
            .env_remove("GIT_WORK_TREE");
        let output = git.output().map_err(InitError::NoGit)?;
        if output.status.success() {
            return Ok(output.stdout);
        }
        let message = String::from_utf8_lossy(&output.stderr);
        if message.contains("safe.directory") {
            // Git's own message has several lines, and the last is the command that mends this.
            let message = printable(message.trim().trim_start_matches("fatal: "));
            return Err(InitError::NotTrusted { message });
        }
        if self.is_partial {
            return Err(InitError::PartialClone { repository: self.path.to_owned() });
        }
        let cause =
            message.lines().next().unwrap_or_default().trim_start_matches("fatal: ").to_owned();
        Err(InitError::Git { repository: self.path.to_owned(), cause })
    }
}
