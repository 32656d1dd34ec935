//! The errors for a request that its token or its user has no right to make.

use crate::hint::Hint;
use crate::text::comma_separated;

#[derive(Debug, thiserror::Error)]
pub enum Forbidden {
    #[error("{who} may propose changes, but only a publisher may do this")]
    OnlyProposes { who: String },
    #[error("{who} is only for {}", comma_separated(vocabularies))]
    OtherVocabulary { who: String, vocabularies: Vec<String> },
    #[error("{who} may write only the drafts and proposals that it has made")]
    NotTheOwner { who: String },
    #[error("{who} may write only drafts of a vocabulary")]
    NotADraft { who: String },
    #[error("your id is {user:?}, but nobody has let that user edit here")]
    NoGrant { user: String },
}

impl Forbidden {
    pub fn hint(&self) -> Hint {
        Hint::general(match self {
            Self::OnlyProposes { .. } => "make a proposal, or ask a publisher",
            Self::OtherVocabulary { .. } => "ask whoever runs the registry for wider rights",
            Self::NotTheOwner { .. } => "make one of your own",
            Self::NoGrant { .. } => "send that id to a publisher, and ask for a grant",
            Self::NotADraft { .. } => "start from a copy of one",
        })
    }
}
