//! What a caller asks to have published: the input, the policy by which it is judged, and who is
//! credited with it.

use crate::date::Date;
use crate::error::Result;
use crate::hint::{Hint, HintWording};
use crate::ids::VersionId;
use crate::input::ParsedInputs;
use crate::model::next_version::VersionChoice;
use crate::model::translations::Confirmation;
use crate::rdf::{Graph, Id, Namespace};
use crate::registry::core::contributions::Contribution;
use crate::registry::{Actor, RegistrySnapshot, Upload};
use crate::settings::{ChosenSettings, FileMode, ReleaseNotes, VocabularyName};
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
    pub mode: FileMode,
    /// A successor table. Each new release takes the rows about the terms that it retires.
    pub successors: Option<PathBuf>,
    /// Whether the release replaces the vocabulary's newest release.
    pub amend: bool,
    /// What becomes of the `owl:versionIRI` and the `owl:versionInfo` that an edit inherits from
    /// the last release. If this is `None`, they stay and the report does not mention them.
    pub version: Option<VersionChoice>,
    /// How the releases in the input are judged. This does not apply to a release that is recorded
    /// in a lock, which is always [rebuilt](Policy::Rebuilt). Nor does it apply to one that is made
    /// automatically because another list has a release, which is always
    /// [derived](Policy::Derived).
    pub policy: Policy,
    pub credit: Credit,
    pub storing: Storing,
    pub reporting: Reporting,
    /// The files of the input that the caller has parsed already.
    pub parsed: ParsedInputs,
}

impl PublishRequest {
    /// Makes a request with the options that `verbarium publish` uses when it is given no flags.
    pub fn new(input: PublishInput) -> Self {
        Self {
            input,
            destination: Destination::default(),
            date: None,
            mode: FileMode::Whole,
            successors: None,
            amend: false,
            version: None,
            policy: Policy::New(Strictness::default()),
            credit: Credit::default(),
            storing: Storing::Store,
            reporting: Reporting::default(),
            parsed: ParsedInputs::default(),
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
        matches!(
            self.input,
            PublishInput::Files { write_locks: true, .. } | PublishInput::WorkingFiles { .. }
        )
    }
}

/// What is to be published.
#[derive(Clone)]
pub enum PublishInput {
    /// A release's file, a vocabulary's folder, or a folder of such folders.
    Files { path: PathBuf, write_locks: bool },
    /// A vocabulary's folder, or a folder of such folders. After the releases that are in it, each
    /// vocabulary with a `source` gets one from its working files, with these `notes`. That release
    /// is written into the folder, and so is the lock.
    WorkingFiles { folder: PathBuf, notes: ReleaseNotes },
    /// A release's file that came over HTTP. A worker parses it.
    Upload { upload: Upload, control: JobControl },
    /// A release's file that the caller has in memory and trusts, so it is parsed without a worker.
    /// `name` stands for the file's name: its extension helps to tell the format, and a date in it
    /// is the default date.
    Bytes { name: String, bytes: Arc<[u8]> },
    /// A file with the history of a vocabulary that was published without Verbarium. It is imported
    /// as a new vocabulary.
    History { file: PathBuf, accept_findings: bool },
    /// A file or a folder with the histories of several lists and groups, which are all imported.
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
    /// The settings that the user chose in a web form. They override the stored settings.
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
    /// The release is made automatically because another list has a release. A group gets such a
    /// release whenever a part has one, and an old vocabulary gets one when its namespace moves.
    /// There is no file in which the maintainer could correct the cause of a warning.
    Derived,
}

/// What the caller may choose about judging a new release.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Strictness {
    /// Whether the terms that the input leaves out are deprecated. Otherwise the release is refused
    /// for leaving them out.
    pub deprecate_missing: bool,
    pub fail_on_warning: bool,
    /// Whether this is a dry run whose release has not been given its date, so that is not judged.
    pub allows_any_date: bool,
    /// Whether this is a dry run of one change among others. Its release will get its version later, so
    /// the version IRI that it inherits is not judged.
    pub allows_any_version: bool,
}

impl Policy {
    /// Whether the release is new, so that the maintainer can still change it. A rebuilt or derived
    /// release cannot be changed. So it takes no label from its header, gets no advice, and is not
    /// refused for a warning or by a house rule.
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

/// The creator and the reason to record with a release, and who asks to publish it.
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
    /// The releases are stored only if they are the same as in a dry run that the user has seen.
    /// The text is the [fingerprint](super::Report::fingerprint) from the report of that dry run.
    AsPreviewed(String),
    DryRun,
}

/// What the report includes, and how its hints are worded.
#[derive(Debug, Clone, Copy)]
pub struct Reporting {
    /// Whether each new release is compared with the last one, term by term.
    pub with_differences: bool,
    /// Turns a `Hint` into advice that suits the caller, such as the command line. It is used for
    /// the notes and errors from reading a spreadsheet.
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

/// A whole release that is given as a graph, so that no file has to be parsed.
pub struct GraphRelease {
    /// What the report calls the release, in place of a file's name.
    pub name: &'static str,
    pub graph: Graph,
    pub basis: GraphBasis,
    /// If `graph` is only a part of the release, this is that part as the newest release has it. The
    /// release can then only be tried. It is refused, with no finding, if minting needs the rest.
    pub edited_part: Option<EditedPart>,
    /// The date, the creator and the reason to use where the request gives none.
    pub date: Option<Date>,
    pub creator: Option<String>,
    pub reason: Option<String>,
    /// Who changed which subject. Each of them is credited in the ChangeSet of that subject.
    pub contributions: Vec<Contribution>,
    /// From which source texts the release's translators have worked.
    pub claims: Vec<Confirmation>,
    /// Any notes about the graph that the report should show.
    pub notes: Vec<String>,
    /// The hash by which a preview is later matched with the real release. If this is `None`, a
    /// hash of the release's content is used.
    pub fingerprint: Option<String>,
    pub extra_write: Option<ExtraWrite>,
}

impl GraphRelease {
    pub fn new(name: &'static str, graph: Graph, basis: GraphBasis) -> Self {
        Self {
            name,
            graph,
            basis,
            edited_part: None,
            date: None,
            creator: None,
            reason: None,
            contributions: Vec::new(),
            claims: Vec::new(),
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
    /// A version of a dataset. Its id is recorded with the release.
    Dataset(VersionId),
}

/// Something that the caller stores in the same transaction as the release, such as marking
/// proposals as published. It is given the release's id, or `None` if translations are only
/// confirmed. It is not called if nothing is stored.
pub type ExtraWrite = Box<dyn Fn(&mut Transaction, Option<&VersionId>) -> Result<()>>;

/// A callback that reports progress. Its arguments are the number of steps that are done, the total
/// number of steps, and what is being worked on.
pub type Progress<'a> = &'a dyn Fn(usize, usize, &str);

/// The part of the newest release that an edit can affect.
#[derive(Clone)]
pub struct EditedPart {
    pub graph: Graph,
    /// The nodes that are to be validated against the vocabulary's shapes. The graph has all that is needed for that.
    pub focus_nodes: Vec<Id>,
}
