//! A request that cannot be carried out as it stands.

use crate::check::RuleSettingError;
use crate::date::Date;
use crate::hint::Hint;
use crate::model::family::Undescribed;
use crate::rdf::{Iri, Namespace};
use crate::settings::{UnknownPrefix, VocabularyName};
use crate::text::comma_separated;
use crate::workers::JobFailure;
use std::io;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum InvalidRequest {
    // Errors in publishing.
    #[error(transparent)]
    RuleSetting(#[from] RuleSettingError),
    #[error(transparent)]
    UnknownPrefix(#[from] UnknownPrefix),
    #[error(transparent)]
    Undescribed(#[from] Undescribed),
    #[error("in a folder, the files' names give the dates")]
    DateForFolder,
    #[error("only one vocabulary can be amended at a time")]
    AmendingSeveral,
    #[error("the {option} is given as {given}, but the settings say {stated}")]
    OptionContradictsSettings { option: &'static str, given: String, stated: String },
    #[error("{file}: another folder also has the name \"{name}\"")]
    TwoFoldersWithOneName { file: PathBuf, name: String },
    #[error(
        "{vocabulary} succeeds \"{predecessor}\", but the registry has no other vocabulary of that name"
    )]
    UnknownPredecessor { vocabulary: VocabularyName, predecessor: VocabularyName },
    #[error(
        "{group} has the part \"{part}\", but the registry has no other vocabulary of that name"
    )]
    UnknownPart { group: VocabularyName, part: VocabularyName, near: Option<String> },
    #[error("a group cannot be a part of itself, but {}", names.iter().map(VocabularyName::as_str).collect::<Vec<_>>().join(" holds "))]
    CycleOfGroups { names: Vec<VocabularyName> },
    #[error(
        "the group {group} gets a version with this release, but its folder {folder} has changes that are not published"
    )]
    GroupFolderHasNews { group: VocabularyName, folder: PathBuf },
    #[error("the group {group} has no parts and no dated file, so it has no release")]
    GroupWithoutRelease { group: VocabularyName },
    #[error("{file} is a table of terms, but {group} is a group and has no terms of its own")]
    SheetForGroup { file: PathBuf, group: VocabularyName },
    #[error(
        "{vocabulary} borrows from \"{lender}\", but the registry has no other vocabulary of that name"
    )]
    UnknownLender { vocabulary: VocabularyName, lender: VocabularyName, near: Option<String> },
    #[error("{vocabulary} borrows from {lender}, which is {kind}")]
    LenderWithoutTerms { vocabulary: VocabularyName, lender: VocabularyName, kind: &'static str },
    #[error("{vocabulary} borrows from {lender}, which has another namespace")]
    NotTheLendersNamespace {
        vocabulary: VocabularyName,
        lender: VocabularyName,
        namespace: Namespace,
    },
    #[error(
        "{vocabulary} succeeds {predecessor}, which is {kind}, so it has no namespace that could move"
    )]
    PredecessorWithoutTerms {
        vocabulary: VocabularyName,
        predecessor: VocabularyName,
        kind: &'static str,
    },
    #[error("{file} is a change, so it needs a published vocabulary")]
    ChangeWithoutVocabulary { file: PathBuf },
    #[error("{file} gives its terms' names, but not what their IRIs start with")]
    SheetWithoutNamespace { file: PathBuf },
    #[error("the `namespace` {namespace} stops short of the terms' names")]
    NamespaceTooShort { namespace: Namespace, longer: String },
    #[error("a lock file needs a vocabulary's folder, or a file in one")]
    LockWithoutFolder,
    #[error(
        "{lock} is not written: the registry has a release of {date}, and the folder has no file for it"
    )]
    LockedReleaseWithoutFile { lock: PathBuf, date: Date },
    #[error("the releases are stored, but {lock} cannot be written: {cause}")]
    LockNotWritten { lock: PathBuf, cause: io::Error },
    #[error("{file} cannot be read: {failure}")]
    UploadStoppedItsWorker { file: PathBuf, failure: JobFailure },

    // Errors in writing files.
    #[error("a spreadsheet holds the plain view only, and no blank nodes")]
    SheetOfMoreThanPlainView,
    #[error("{group} is a group, so it has no table of terms of its own")]
    SheetOfGroup { group: String },
    #[error("a patch needs the terms' IRIs")]
    PatchWithoutNamespace,
    #[error("{file} exists")]
    BackupExists { file: PathBuf },
    #[error("{file} cannot be written: {cause}")]
    FileNotWritten { file: PathBuf, cause: io::Error },
    #[error("{folder} is the folder of the vocabulary {owner}, so {name} cannot be dumped into it")]
    FolderOfAnother { folder: PathBuf, owner: String, name: String },
    #[error("{path} is in the way: it is neither empty nor a vocabulary's folder")]
    DumpInTheWay { path: PathBuf },
    #[error(
        "the vocabulary has an imported history, but the settings in {folder} name no file for it there"
    )]
    FolderWithoutHistory { folder: PathBuf },
    #[error("{file} cannot be made: {cause}")]
    SiteFileNotMade { file: String, cause: String },

    // Errors in the arguments of a query from the catalogue.
    #[error("{query} has no parameter {name:?}; it takes {}", comma_separated(known))]
    UnknownArgument { query: &'static str, name: String, known: Vec<&'static str> },
    #[error("{query} was given more than one value for `{name}` ({help})")]
    RepeatedArgument { query: &'static str, name: &'static str, help: &'static str },
    #[error("{query} needs a value for `{name}` ({help})")]
    MissingArgument { query: &'static str, name: &'static str, help: &'static str },
    #[error("`{name}`: {cause}")]
    MalformedArgument { name: &'static str, cause: String },
    #[error("give `vocabulary` one of {}", comma_separated(names))]
    AmbiguousVocabulary { names: Vec<String> },
    #[error("{text:?} could be {}", iris.iter().map(Iri::as_str).collect::<Vec<_>>().join(" or "))]
    AmbiguousTerm { text: String, iris: Vec<Iri> },

    // Errors about datasets, tokens and users.
    #[error("{property} stands for a blank node, so it cannot be a property")]
    SkolemAsProperty { property: String },
    #[error("the body holds several graphs")]
    SeveralGraphsForOne,
    #[error("a graph is named by a blank node")]
    BlankGraphName,
    #[error("{name:?} cannot be a token's name")]
    TokenName { name: String },
    #[error("{id:?} cannot be a user's id")]
    UserId { id: String },

    // Errors about proposals and editing forms.
    #[error("{field} {cause}")]
    Field { field: &'static str, cause: String },
    #[error("{vocabulary} has no terms of its own to edit")]
    NoTermsOfItsOwn { vocabulary: String },
}

impl InvalidRequest {
    pub fn hint(&self) -> Option<Hint> {
        Some(match self {
            Self::RuleSetting(RuleSettingError::BuiltInName { .. }) => Hint::general("rename it"),
            Self::UnknownPart { near: Some(near), .. }
            | Self::UnknownLender { near: Some(near), .. } => {
                Hint::general(format!("did you mean \"{near}\"?"))
            }
            Self::UnknownLender { .. } => Hint::general(
                "publish that first, or set borrows = true if the lender is not in this registry",
            ),
            Self::Undescribed(Undescribed::Terms { .. }) => {
                Hint::general("add the files of its terms to the import")
            }
            Self::Undescribed(Undescribed::Part { .. }) => {
                Hint::general("add its files to the import, or import it first")
            }
            Self::SheetOfGroup { .. } => {
                Hint::general("export one of its lists, or run the query standard-terms")
            }
            Self::GroupFolderHasNews { .. } => {
                Hint::general("publish the folder that holds both the part and the group")
            }
            Self::CycleOfGroups { .. } => Hint::general("remove one of these from `parts`"),
            Self::SheetForGroup { .. } => Hint::general("publish it in one of the group's parts"),
            Self::LenderWithoutTerms { .. } => {
                Hint::general("name the list that defines the terms")
            }
            Self::NotTheLendersNamespace { namespace, .. } => {
                Hint::general(format!("set namespace = \"{namespace}\""))
            }
            Self::UnknownPredecessor { .. } => Hint::general(
                "publish that first, or publish the folder that holds both; if it is not to be published at all, remove `succeeds` from the settings",
            ),
            Self::UnknownPart { .. } => {
                Hint::general("publish that first, or publish the folder that holds both")
            }
            Self::AmendingSeveral => Hint::general("give its own folder"),
            Self::DateForFolder => Hint::LeaveOutDate,
            Self::OptionContradictsSettings { option, .. } => {
                Hint::FollowSettings { option: (*option).to_owned() }
            }
            Self::ChangeWithoutVocabulary { .. } => Hint::NameVocabulary,
            Self::SheetWithoutNamespace { .. } => Hint::GiveNamespaceOrVocabulary,
            Self::NamespaceTooShort { longer, .. } => Hint::general(format!("make it {longer}")),
            Self::LockWithoutFolder => Hint::LeaveOutLock,
            Self::LockedReleaseWithoutFile { lock, .. } => {
                let folder = lock.parent().filter(|folder| !folder.as_os_str().is_empty());
                let folder = folder.map_or(".".into(), |folder| folder.display().to_string());
                Hint::DumpOrWithdraw { folder }
            }
            Self::PatchWithoutNamespace => Hint::GiveNamespaceOrSettings,
            Self::BackupExists { .. } => Hint::general("give the name of a new file"),
            Self::FolderOfAnother { .. } => Hint::general("give the folder above it, or a new one"),
            Self::DumpInTheWay { .. } => Hint::general("move it, or dump into another folder"),
            Self::FolderWithoutHistory { .. } => Hint::general(
                "add the lines history = \"history.ttl\" and accept-findings = true, and the dump will write that file",
            ),
            Self::SeveralGraphsForOne => Hint::SendOneGraph,
            Self::BlankGraphName => Hint::general("give it an IRI"),
            Self::NoTermsOfItsOwn { .. } => {
                Hint::general("edit a term in the list that defines it")
            }
            Self::UserId { .. } => Hint::general("give the id that the proxy sends for the user"),
            Self::TokenName { .. } => Hint::general("say who or what will use it"),
            _ => return None,
        })
    }
}
