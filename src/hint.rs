//! Advice on what to do about an error, kept apart from the error's cause.
//!
//! An error says only what is wrong. What to do about it depends on the *surface* that the user is
//! on: a flag on the command line is a field in the browser and a parameter over HTTP. So an error
//! or a finding carries a [`Hint`], and `cli::hints` and `web::http::hints` each put it into their
//! own words.

use crate::date::Date;
use crate::text::{counted, some_of};
use serde::{Deserialize, Serialize};

/// A function that words a hint for one interface, such as the command line or the browser.
pub type HintWording = fn(&Hint) -> String;

/// What the user can do about an error. The comment on each variant says which error it is for.
///
/// To add a hint, give it a wording in [`Hint::in_general`], which must name no flag, field or
/// route. Then add a more exact wording to `cli::hints` or `web::http::hints`, if the command line
/// or the server has its own way to follow the advice.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Hint {
    /// Advice whose wording is the same on the command line, in a browser and over HTTP.
    General(String),
    /// A file has a relative IRI, and nothing says what it is relative to.
    GiveBaseIri,
    /// A file's name looks like a date, but is not one.
    GiveDate,
    /// A date was given for publishing a folder, although the names of its files give the dates.
    LeaveOutDate,
    /// A folder cannot be published, because it has no `vocabulary.toml`, or its files are not
    /// named after their dates.
    StartFolder,
    /// The user asked for a lock file, but is not publishing a folder in which it could be kept.
    LeaveOutLock,
    /// An option contradicts the settings file. `option` is its name, which is `vocabulary` or
    /// `namespace`.
    FollowSettings { option: String },
    /// A change file does not show which vocabulary it is for.
    NameVocabulary,
    /// A sheet gives its terms' names, but nothing says which namespace they are in.
    GiveNamespaceOrVocabulary,
    /// The difference between two sheets was asked for as a patch. A patch needs whole IRIs, and
    /// nothing gives the terms' namespace.
    GiveNamespaceOrSettings,
    /// A patch file was given where a file with a whole vocabulary was expected.
    ApplyPatch,
    /// The registry has a release that the folder has no file for.
    DumpOrWithdraw { folder: String },
    /// A file lacks the changes of the releases after `since`. `lacking_folder` is the vocabulary's
    /// folder, if that lacks one of those releases too.
    CatchUp { vocabulary: String, since: Date, lacking_folder: Option<String> },
    /// A folder has been published, but the registry has releases of these days that it lacks.
    FolderLacks { folder: String, dates: Vec<Date> },
    /// A folder and the registry each have a release that the other lacks, or has in another form.
    ChooseHistory,
    /// A folder has a working file, but no release.
    MakeRelease,
    /// A working file leaves out a term that is in use. `putting_back` says how to restore it.
    RestoreWorkingTerm { putting_back: String },
    /// The setting `key` differs from what was published, although it must never change.
    KeepSetting { key: String, or_withdraw: Option<Withdrawable> },
    /// Someone tried to import a history into a vocabulary that already has releases.
    PublishOrImportElsewhere,
    /// An imported history has errors.
    AcceptFindings,
    /// A file is imported as the history of one list, but it describes several lists.
    ImportAll,
    /// A submitted release describes versions itself, although only the registry may mint them.
    ImportInstead,
    /// A file matches the release that was published on `date` only when it is merged with the
    /// previous release, but the user did not ask for a merge.
    Merge { date: Date },
    /// A file differs from the release that is already published with the same date.
    PublishLater { after: Date, or_withdraw: Option<Withdrawable> },
    /// Amending a release would make it equal to the previous release, so it should be withdrawn
    /// instead.
    Withdraw(Withdrawable),
    /// A release leaves out a term that is in use. `is_sheet` says whether its file is a
    /// spreadsheet.
    RestoreTerm { is_sheet: bool, or_withdraw: Option<Withdrawable> },
    /// Someone tried to edit a vocabulary without a draft, or their draft can no longer be
    /// published.
    MakeDraft { vocabulary: String },
    /// A sheet has no row with column headers that Verbarium recognises.
    GiveHeaders,
    /// No column of a sheet gives the terms' names. `key` is the sheet's first header, written as a
    /// TOML key, which the hint uses as its example.
    ChooseNameColumn { key: String },
    /// Some columns of a sheet have no known meaning. `headers` names them, and `lines` has a
    /// suggested line for each, to put under `[columns]` in `vocabulary.toml`.
    MapColumns { headers: Vec<String>, lines: Vec<String> },
    /// The meaning of a sheet's column was guessed from its header, and the guess may be wrong.
    ChangeColumns,
    /// A sheet has a hidden column. It is published like any other column, which the maintainer may
    /// not intend.
    IgnoreColumn,
    /// The cells of a column seem to hold several values each. `key` is the column's header and
    /// `separator` is what stands between the values, both written as in TOML.
    SplitCells { key: String, separator: String },
    /// A column of links gives labels in place of names. `key` is its header, written as in TOML.
    LinkByLabel { key: String },
    /// A workbook has several sheets that could hold the terms. If the user must choose one, `name`
    /// is the first of them.
    ChooseSheet { name: Option<String> },
    /// A sheet seems to be in another language than its vocabulary.
    SetLanguage { tag: String },
    /// A file that is added to a proposal changes a property that the proposal already changes in
    /// another way.
    Overwrite,
    /// A request that writes one graph has a body with several graphs.
    SendOneGraph,
    /// An update was sent as a query.
    SendAsUpdate,
    /// A query was sent as an update.
    SendAsQuery,
}

/// A vocabulary's newest release. A hint names it if withdrawing that release is another way to fix
/// the error.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Withdrawable {
    pub vocabulary: String,
    pub date: Date,
}

impl Hint {
    pub fn general(advice: impl Into<String>) -> Self {
        Self::General(advice.into())
    }

    /// Returns the hint in words that name no flag, field or route, and so suit the command line, a
    /// browser and HTTP alike. The Rust library uses this wording.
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
            Self::DumpOrWithdraw { .. } => {
                "dump the registry into the folder, or withdraw that release"
            }
            Self::CatchUp { lacking_folder: Some(_), .. } => {
                "dump the registry into the folder, and make the same changes in the file"
            }
            Self::CatchUp { .. } => "make the same changes in the file",
            Self::FolderLacks { folder, dates } => &format!(
                "{folder} lacks {} that the registry has: {}",
                counted(dates.len(), "release"),
                some_of(dates.iter().map(Date::to_string), 5)
            ),
            Self::ChooseHistory => {
                "the folder and the registry have gone different ways, so one of them must give up its releases from there on"
            }
            Self::MakeRelease => "make a release from the working file",
            Self::RestoreWorkingTerm { putting_back } => putting_back,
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
                lines_for_columns(lines).join("\n")
            ),
            Self::GiveHeaders => {
                "one needs a column named term, name, id or term_localName, and others such as label and definition"
            }
            Self::ChangeColumns => "use [columns] in vocabulary.toml",
            Self::IgnoreColumn => "set it to \"ignore\" under [columns]",
            Self::SplitCells { key, separator } => &format!(
                "put {key} = {{ separator = {separator} }} under [columns] in vocabulary.toml"
            ),
            Self::LinkByLabel { key } => &format!(
                "if the whole column has labels, add by = \"label\" to its entry under [columns] in vocabulary.toml, as in {key} = {{ by = \"label\" }}"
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

    /// For a [`Hint::RestoreTerm`], says how to put the missing term back into the file. The
    /// command line and the server share this part of the advice.
    pub fn putting_back(&self) -> String {
        let is_sheet = matches!(self, Self::RestoreTerm { is_sheet: true, .. });
        let mark = if is_sheet { "yes under \"deprecated\"" } else { "owl:deprecated true" };
        format!("put it back as it was, adding {mark} to retire it")
    }
}

/// Joins an error's message (`cause`) and its hint, if it has one, into one message.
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

/// Returns the suggested `lines` for unknown columns. If there are many, it returns the first few, and the
/// line that ignores all the others.
pub fn lines_for_columns(lines: &[String]) -> Vec<String> {
    const SHOWN: usize = 6;
    if lines.len() <= SHOWN {
        return lines.to_vec();
    }
    let others = lines.len() - (SHOWN - 1);
    let for_others =
        format!("\"*\" = \"ignore\"   # leaves out the other {others}, and any that come later");
    lines[..SHOWN - 1].iter().cloned().chain([for_others]).collect()
}
