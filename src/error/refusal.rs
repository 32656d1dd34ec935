//! The errors for a request that is valid, but that the registry will not carry out.

use crate::change::Conflict;
use crate::date::Date;
use crate::hint::{Hint, Withdrawable};
use crate::rdf::Iri;
use crate::settings::VocabularyName;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{0}; nothing was applied")]
    ChangeConflict(Conflict),
    #[error(transparent)]
    Proposal(super::ProposalRefusal),
    #[error("someone else has published or edited since the preview")]
    PublishedSincePreview,
    #[error("{folder} has another history of {vocabulary} than the registry: {cause}")]
    OtherHistory { folder: PathBuf, vocabulary: String, cause: String },
    #[error("someone else has changed the settings since you opened them")]
    SettingsHaveChanged,
    #[error("a release came while the site was written")]
    PublishedWhileWritingSite,
    #[error("only the newest release can be withdrawn, and that of {vocabulary} is {newest}")]
    NotTheNewestRelease { vocabulary: String, newest: Date },
    #[error("that release of {vocabulary} came with its move to {successor}")]
    ReleaseOfAMove { vocabulary: String, successor: VocabularyName },
    #[error(
        "that release of {vocabulary} cannot be taken back, because the history of {holder} depends on it"
    )]
    HeldByAnother { vocabulary: String, holder: String, newest: Date },
    #[error("the release of {vocabulary} on {date} cannot be amended: {fault}")]
    CannotAmend { vocabulary: String, date: Date, fault: AmendmentFault },
    #[error("the release of {vocabulary} on {date} cannot be withdrawn in a browser: {fault}")]
    CannotWithdraw { vocabulary: String, date: Date, fault: AmendmentFault },
    #[error("there is already a token named {name:?}")]
    TokenExists { name: String },
    #[error("a vocabulary changes only by a release")]
    VocabularyIsReadOnly { vocabulary: String },
    #[error("that draft has been published, and stays as the release's record")]
    DraftIsPublished,
    #[error(
        "{who} has {most} unfinished drafts and proposals, counting withdrawn ones, and may have no more"
    )]
    TooMuchUnfinished { who: String, most: usize },
    #[error(
        "the registry holds as many proposals from the public as it may ({most}), and takes no more for now"
    )]
    TooManyOpenProposals { most: usize },
    #[error(
        "a proposer may put at most {most} bytes into one draft or proposal, counting every edit"
    )]
    EditsTooLarge { most: usize },
    #[error("the dataset's head is {head}, not {expected}")]
    HeadHasMoved { head: Iri, expected: String },
    #[error("{}", cause.describe(vocabulary))]
    StaleDraft { vocabulary: String, cause: StaleDraft },
}

/// Why a draft cannot be published as a vocabulary's next release.
#[derive(Debug)]
pub enum StaleDraft {
    NotACopy,
    Withdrawn,
    Published { release: Date },
    Outdated { copied: Date, newest: Date },
}

#[derive(Debug, thiserror::Error)]
pub enum AmendmentFault {
    #[error("it is more than a day old, so others may be using it")]
    TooOld,
    #[error("it was imported")]
    Imported,
    #[error("it is part of a move to another namespace")]
    Move,
    #[error("a folder's lock holds it")]
    Locked,
    #[error("the file is dated {0}")]
    OtherDate(Date),
    #[error("nothing would be left of it, because the result equals the release before it")]
    NothingLeft,
    #[error("the vocabulary {0}")]
    Misfit(String),
}

impl Refusal {
    pub fn hint(&self) -> Option<Hint> {
        Some(match self {
            Self::Proposal(refusal) => return refusal.hint(),
            Self::PublishedSincePreview => Hint::general("look at a new preview, and confirm that"),
            Self::SettingsHaveChanged => Hint::general(
                "open them in another tab to compare, and save again to replace them with these",
            ),
            Self::OtherHistory { .. } => Hint::ChooseHistory,
            Self::PublishedWhileWritingSite => Hint::general("write it again"),
            Self::ReleaseOfAMove { successor, .. } => Hint::general(format!(
                "withdraw the release of {successor} that made the move, and it goes too"
            )),
            Self::HeldByAnother { holder, newest, .. } => {
                Hint::general(format!("first withdraw the release of {holder} on {newest}"))
            }
            Self::CannotAmend { vocabulary, date, fault } => match fault {
                AmendmentFault::NothingLeft => {
                    Hint::Withdraw(Withdrawable { vocabulary: vocabulary.clone(), date: *date })
                }
                AmendmentFault::OtherDate(_) => Hint::general(format!("give it the date {date}")),
                AmendmentFault::Misfit(_) => return None,
                _ => Hint::general("publish the correction as a new release"),
            },
            Self::CannotWithdraw { .. } => Hint::general("undo its changes in a new release"),
            Self::TokenExists { .. } => Hint::general("revoke it, or choose another name"),
            Self::HeadHasMoved { .. } => {
                Hint::general("read it again, and make the change against that")
            }
            Self::VocabularyIsReadOnly { vocabulary } | Self::StaleDraft { vocabulary, .. } => {
                Hint::MakeDraft { vocabulary: vocabulary.clone() }
            }
            Self::TooMuchUnfinished { .. } => {
                Hint::general("delete one, or wait until a publisher has published or rejected one")
            }
            Self::TooManyOpenProposals { .. } => {
                Hint::general("try again when the publishers have decided on some of them")
            }
            Self::EditsTooLarge { .. } => {
                Hint::general("put the rest of the changes into another one")
            }
            Self::ChangeConflict(_) | Self::NotTheNewestRelease { .. } | Self::DraftIsPublished => {
                return None;
            }
        })
    }
}

impl StaleDraft {
    fn describe(&self, vocabulary: &str) -> String {
        match self {
            Self::NotACopy => format!("that dataset is not a copy of {vocabulary}"),
            Self::Withdrawn => "the release that the draft copies has been withdrawn".to_owned(),
            Self::Published { release } => {
                format!("the draft has been published, as the release of {release}")
            }
            Self::Outdated { copied, newest } => format!(
                "the draft copies the release of {copied}, and {vocabulary} has had that of {newest} since"
            ),
        }
    }
}
