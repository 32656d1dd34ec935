//! The way out of an error, kept apart from its cause.
//!
//! The core says what is wrong. What to do about it depends on where the user is: a flag on the
//! command line is a field in the browser and a parameter over HTTP. So an error or a finding
//! carries a [`Hint`], and `cli::hints` and `web::hints` each put it into their own words.

use crate::date::Date;
use serde::{Deserialize, Serialize};

/// A function that puts a hint into the words of one surface, such as the command line.
pub type HintWording = fn(&Hint) -> String;

/// What the user can do about an error.
///
/// To add one, give it a wording in [`Hint::in_general`], which must name no flag, field or route.
/// Then add a more exact wording to each surface that has a way to do it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Hint {
    /// Advice that reads the same everywhere.
    General(String),
    /// A file has a relative IRI, and nothing says what it is relative to.
    GiveBaseIri,
    /// A file's name looks like a date, but is not one.
    GiveDate,
    /// A date was given for a folder.
    LeaveOutDate,
    /// Files are not yet arranged as a vocabulary's folder.
    StartFolder,
    /// A lock file was asked for where there is no folder to keep it.
    LeaveOutLock,
    /// An option contradicts the settings file. It is `vocabulary` or `namespace`.
    FollowSettings { option: String },
    /// A change file does not show which vocabulary it is for.
    NameVocabulary,
    /// A sheet has names, and nothing says which namespace they are in.
    GiveNamespaceOrVocabulary,
    /// Sheets are compared as a patch, which needs whole IRIs.
    GiveNamespaceOrSettings,
    /// A patch was given where a vocabulary was expected.
    ApplyPatch,
    /// The registry has a release that the folder has no file for.
    AddFileOrWithdraw { date: Date },
    /// A setting that can never change has changed.
    KeepSetting { key: String, or_withdraw: Option<Withdrawable> },
    /// A history was imported into a vocabulary that has one.
    PublishOrImportElsewhere,
    /// An imported history has errors.
    AcceptFindings,
    /// A file that is imported as one list describes several.
    ImportAll,
    /// A release describes versions of its own.
    ImportInstead,
    /// A file gives the release that is published for its date only if it is merged.
    Merge { date: Date },
    /// A file differs from what is published for its date.
    PublishLater { after: Date, or_withdraw: Option<Withdrawable> },
    /// An amendment would undo the whole release.
    Withdraw(Withdrawable),
    /// A release leaves out a term that is in use.
    RestoreTerm { is_sheet: bool, or_withdraw: Option<Withdrawable> },
    /// A vocabulary was edited directly, or a draft can no longer be published.
    MakeDraft { vocabulary: String },
    /// No row of a sheet has a header that is known.
    GiveHeaders,
    /// No column of a sheet gives the terms' names. This is the first header, as a key in TOML.
    ChooseNameColumn { key: String },
    /// Some columns have no known meaning. These are their headers, and the settings for them.
    MapColumns { headers: Vec<String>, lines: Vec<String> },
    /// A column may have been read in another way than was meant.
    ChangeColumns,
    /// A hidden column is published.
    IgnoreColumn,
    /// The cells under a header seem to hold several values. Both are written as in TOML.
    SplitCells { key: String, separator: String },
    /// A workbook has several sheets that could be the one. This is the first of them, if one must
    /// be chosen.
    ChooseSheet { name: Option<String> },
    /// A sheet seems to be in another language than its vocabulary.
    SetLanguage { tag: String },
    /// A file changes what its proposal already changes in another way.
    Overwrite,
    /// Several graphs were sent to one.
    SendOneGraph,
    /// An update was sent as a query.
    SendAsUpdate,
    /// A query was sent as an update.
    SendAsQuery,
}

/// The newest release of a vocabulary, where withdrawing it would also mend the error.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Withdrawable {
    pub vocabulary: String,
    pub date: Date,
}

impl Hint {
    pub fn general(advice: impl Into<String>) -> Self {
        Self::General(advice.into())
    }

    /// The hint in words that are true on every surface. The library uses these.
    pub fn in_general(&self) -> String {
        let advice = match self {
            Self::General(advice) => advice,
            Self::GiveBaseIri => "write it in full, or give the vocabulary's namespace",
            Self::GiveDate => "name it YYYY-MM-DD",
            Self::LeaveOutDate => "give a date only for a single file",
            Self::StartFolder => "Verbarium can also make such a folder from your files",
            Self::LeaveOutLock => "publish without a lock",
            Self::FollowSettings { .. } => "leave it to the settings",
            Self::NameVocabulary => "say which vocabulary it changes",
            Self::GiveNamespaceOrVocabulary | Self::GiveNamespaceOrSettings => {
                "put a vocabulary.toml with the namespace beside it"
            }
            Self::ApplyPatch => "apply it to a file instead",
            Self::AddFileOrWithdraw { .. } => "add a file for that release, or withdraw it",
            Self::KeepSetting { key, .. } => &format!(
                "set `{key}` as it was, or if this is another vocabulary, give it a name of its own"
            ),
            Self::PublishOrImportElsewhere => {
                "publish changes as a new release, or import the history under another name"
            }
            Self::AcceptFindings => {
                "to adopt the history with its errors, put accept-findings = true in the settings"
            }
            Self::ImportAll => {
                "the file describes several lists or groups, and is taken as the history of only one"
            }
            Self::ImportInstead => "submit the plain vocabulary, without versions",
            Self::Merge { date } => {
                &format!("put merge = true under [releases.\"{date}\"] in the settings")
            }
            Self::PublishLater { after, .. } => {
                &format!("publish the change under a date after {after}")
            }
            Self::RestoreTerm { .. } => {
                &format!("{}, or change the setting `missing-terms`", self.putting_back())
            }
            Self::MakeDraft { vocabulary } => {
                &format!("make a new draft of {vocabulary}, and make the changes there")
            }
            Self::Withdraw(_) => "withdraw it instead",
            Self::ChooseNameColumn { key } => &format!(
                "Call that column \"term\", or say in vocabulary.toml which it is:\n\n[columns]\n{key} = \"term\""
            ),
            Self::MapColumns { lines, .. } => &format!(
                "In vocabulary.toml, give each its property, or \"ignore\" to leave it out:\n\n[columns]\n{}",
                lines.join("\n")
            ),
            Self::GiveHeaders => {
                "one needs a column named term, name, id or term_localName, and others such as label and definition"
            }
            Self::ChangeColumns => "use [columns] in vocabulary.toml",
            Self::IgnoreColumn => "set it to \"ignore\" under [columns]",
            Self::SplitCells { key, separator } => &format!(
                "put {key} = {{ separator = {separator} }} under [columns] in vocabulary.toml"
            ),
            Self::ChooseSheet { name: Some(name) } => {
                &format!("say which to read with sheet = {name:?} in vocabulary.toml")
            }
            Self::ChooseSheet { name: None } => "set `sheet` in vocabulary.toml",
            Self::SetLanguage { tag } => &format!("put language = \"{tag}\" in vocabulary.toml"),
            Self::Overwrite => "take that change out of the proposal first",
            Self::SendOneGraph => "send one graph at a time",
            Self::SendAsUpdate => "only a dataset can take an update",
            Self::SendAsQuery => "send it as one",
        };
        advice.to_owned()
    }

    /// How to mend the file itself when it leaves out a term, which is the same on every surface.
    pub fn putting_back(&self) -> String {
        let is_sheet = matches!(self, Self::RestoreTerm { is_sheet: true, .. });
        let mark = if is_sheet { "yes under \"deprecated\"" } else { "owl:deprecated true" };
        format!("put it back as it was, adding {mark} to retire it")
    }
}

/// A cause followed by its hint, as one message.
pub fn with_hint(
    cause: impl std::fmt::Display,
    hint: Option<&Hint>,
    wording: HintWording,
) -> String {
    match hint {
        Some(hint) => format!("{cause}; {}", wording(hint)),
        None => cause.to_string(),
    }
}
