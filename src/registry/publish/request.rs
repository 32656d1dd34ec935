//! What a caller asks to have published: the input, the policy by which it is judged, and who is
//! credited with it.

use crate::date::Date;
use crate::error::Result;
use crate::hint::{Hint, HintWording};
use crate::ids::VersionId;
use crate::rdf::{Graph, Namespace};
use crate::registry::core::contributions::Contribution;
use crate::registry::{Actor, RegistrySnapshot, Upload};
use crate::settings::{ChosenSettings, VocabularyName};
use crate::store::Transaction;
use crate::workers::JobControl;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// One request to publish. Every way of making a release goes through a `PublishRequest`.
///
/// A request's choices apply to that one command. What a vocabulary keeps from release to release
/// is in its [`Settings`](crate::settings::Settings).
#[derive(Clone)]
pub struct PublishRequest {
    pub input: PublishInput,
    pub destination: Destination,
    /// The release's date. By default it is the date in the file's name, or else today.
    pub date: Option<Date>,
    /// Whether the input lists only changed and new terms.
    pub merge: bool,
    /// Whether the release takes the place of the newest one.
    pub amend: bool,
    /// The policy for the input's own releases. It does not apply to a release that a lock holds,
    /// which is always [rebuilt](Policy::Rebuilt), or to a release that follows from another
    /// list's, which is always [derived](Policy::Derived).
    pub policy: Policy,
    pub credit: Credit,
    pub storing: Storing,
    pub reporting: Reporting,
}

impl PublishRequest {
    /// Asks for what `verbarium publish` does with no flags.
    pub fn new(input: PublishInput) -> Self {
        Self {
            input,
            destination: Destination::default(),
            date: None,
            merge: false,
            amend: false,
            policy: Policy::New(Strictness::default()),
            credit: Credit::default(),
            storing: Storing::Store,
            reporting: Reporting::default(),
        }
    }

    /// Returns the same request as a dry run.
    pub fn as_dry_run(&self) -> Self {
        Self { storing: Storing::DryRun, ..self.clone() }
    }

    pub fn is_dry_run(&self) -> bool {
        self.storing == Storing::DryRun
    }

    /// Whether each vocabulary's lock file is to be written.
    pub fn writes_locks(&self) -> bool {
        matches!(self.input, PublishInput::Files { write_locks: true, .. })
    }
}

/// What is to be published.
#[derive(Clone)]
pub enum PublishInput {
    /// A release's file, a vocabulary's folder, or a folder of such folders.
    Files { path: PathBuf, write_locks: bool },
    /// A release's file that came over HTTP. A worker parses it.
    Upload { upload: Upload, control: JobControl },
    /// A release's file that the caller has in memory and trusts. This process parses it.
    Bytes { name: String, bytes: Arc<[u8]> },
    /// The file of a history that was published by other means. It becomes a new vocabulary.
    History { file: PathBuf, accept_findings: bool },
    /// A file or a folder with the histories of several lists and groups, which are all adopted.
    Family { path: PathBuf, accept_findings: bool },
    /// Statements that the registry already holds, such as a draft or some proposals.
    Graph(Arc<dyn GraphSource>),
}

impl PublishInput {
    /// Makes the input for a file or a folder, without writing any lock file.
    pub fn files(path: &Path) -> Self {
        Self::Files { path: path.to_owned(), write_locks: false }
    }
}

/// Which vocabulary the input is for, and under which settings it is read. Whatever is not given
/// here is inferred.
#[derive(Debug, Clone, Default)]
pub struct Destination {
    pub vocabulary: Option<VocabularyName>,
    pub namespace: Option<Namespace>,
    /// A `vocabulary.toml` to use in place of the one beside the input.
    pub settings_file: Option<PathBuf>,
    /// The settings that were chosen in a form. They override the stored ones.
    pub chosen: ChosenSettings,
}

/// How a release is judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// The release is new, so every rule applies.
    New(Strictness),
    /// A lock holds the release, so it was judged when it was first published. It is made again
    /// under the settings in the lock, and the terms that its file leaves out are deprecated.
    Rebuilt,
    /// The release follows from a release of another list. A group gets such a release with its
    /// parts, and a vocabulary gets one when its namespace moves. The maintainer has no file in
    /// which to mend its warnings.
    Derived,
}

/// What the caller may choose about judging a new release.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Strictness {
    /// Whether the terms that the input leaves out are deprecated. Otherwise the release is refused
    /// for leaving them out.
    pub deprecate_missing: bool,
    pub fail_on_warning: bool,
    /// Whether the release may be dated after tomorrow. This is for a dry run that only looks for
    /// findings.
    pub allows_any_date: bool,
}

impl Policy {
    /// Whether the maintainer can still change the release. A release that cannot be changed takes
    /// no label from its header, gets no advice, and is not refused for a warning or by a house
    /// rule.
    pub fn is_new(self) -> bool {
        matches!(self, Self::New(_))
    }

    pub fn strictness(self) -> Strictness {
        match self {
            Self::New(strictness) => strictness,
            Self::Rebuilt => Strictness { deprecate_missing: true, ..Strictness::default() },
            Self::Derived => Strictness::default(),
        }
    }
}

/// Who is recorded with a release, and for what reason.
#[derive(Debug, Clone, Default)]
pub struct Credit {
    pub creator: Option<String>,
    pub reason: Option<String>,
    /// Who makes the request, if it came over HTTP. They must have the right to publish.
    pub actor: Option<Actor>,
}

/// Whether the releases are stored, if none of them is refused.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Storing {
    Store,
    /// The releases are stored only if their report has this
    /// [fingerprint](super::Report::fingerprint). The caller takes it from the dry run that the
    /// user has seen.
    AsPreviewed(String),
    DryRun,
}

/// What the report includes, and how its hints are worded.
#[derive(Debug, Clone, Copy)]
pub struct Reporting {
    /// Whether each new release is compared with the last one, term by term.
    pub with_differences: bool,
    /// The function that puts the hints in a sheet's notes and errors into words.
    pub wording: HintWording,
}

impl Default for Reporting {
    fn default() -> Self {
        Self { with_differences: false, wording: Hint::in_general }
    }
}

/// Something that makes a release from statements which the registry already holds, such as a draft
/// or some proposals.
pub trait GraphSource: Send + Sync {
    /// Makes the release. The ids in its graph must belong to the snapshot's dictionary. This is
    /// called again with a newer snapshot if someone else publishes before the release is stored.
    fn release(
        &self,
        snapshot: &mut RegistrySnapshot,
        request: &PublishRequest,
    ) -> Result<GraphRelease>;
}

/// A whole release that needs no parsing.
pub struct GraphRelease {
    /// What the report calls the release, in place of a file's name.
    pub name: &'static str,
    pub graph: Graph,
    pub basis: GraphBasis,
    /// The date, the creator and the reason to use where the request gives none.
    pub date: Option<Date>,
    pub creator: Option<String>,
    pub reason: Option<String>,
    /// Who changed which subject. These are credited in the ChangeSets.
    pub contributions: Vec<Contribution>,
    /// What the report should say about the graph.
    pub notes: Vec<String>,
    /// The fingerprint for the report. If this is `None`, the hash of the release's content is
    /// used.
    pub fingerprint: Option<String>,
    pub extra_write: Option<ExtraWrite>,
}

impl GraphRelease {
    pub fn new(name: &'static str, graph: Graph, basis: GraphBasis) -> Self {
        Self {
            name,
            graph,
            basis,
            date: None,
            creator: None,
            reason: None,
            contributions: Vec::new(),
            notes: Vec::new(),
            fingerprint: None,
            extra_write: None,
        }
    }
}

/// What the graph of a [`GraphRelease`] was made from.
pub enum GraphBasis {
    /// The vocabulary's newest release, with some edits made to it.
    NewestRelease,
    /// This version of a dataset, which is recorded with the release.
    Dataset(VersionId),
}

/// Something that the caller stores in the same transaction as the release, such as marking
/// proposals as published. It is given the release's id, and is not called if there is no new release.
pub type ExtraWrite = Box<dyn Fn(&mut Transaction, &VersionId) -> Result<()>>;

/// A function that is told how many steps are done, how many there are, and what is being worked
/// on.
pub type Progress<'a> = &'a dyn Fn(usize, usize, &str);
