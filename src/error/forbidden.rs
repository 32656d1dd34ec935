//! The errors for a request that its token does not permit.

use crate::hint::Hint;
use crate::text::comma_separated;

#[derive(Debug, thiserror::Error)]
pub enum Forbidden {
    #[error("the token {token:?} may propose changes, but only a publisher may do this")]
    OnlyProposes { token: String },
    #[error("the token {token:?} is only for {}", comma_separated(vocabularies))]
    OtherVocabulary { token: String, vocabularies: Vec<String> },
    #[error("the token {token:?} may write only the drafts and proposals that it has made")]
    NotTheOwner { token: String },
    #[error("the token {token:?} may write only drafts of a vocabulary")]
    NotADraft { token: String },
}

impl Forbidden {
    pub fn hint(&self) -> Hint {
        Hint::general(match self {
            Self::OnlyProposes { .. } => "make a proposal, or ask a publisher",
            Self::OtherVocabulary { .. } => "ask whoever runs the registry for another token",
            Self::NotTheOwner { .. } => "make one of your own",
            Self::NotADraft { .. } => "start from a copy of one",
        })
    }
}
