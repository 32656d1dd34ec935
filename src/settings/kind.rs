//! The kinds of list: one with terms of its own, one that borrows terms, and a group of lists.

use super::VocabularyName;

/// What a list holds. A list's kind can never change, but its lender or its parts may.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum ListKind {
    /// The list defines its terms, and they get versions.
    #[default]
    Defining,
    /// The list borrows terms that are defined elsewhere, and mints no versions of them. `lender`
    /// is the vocabulary that defines them, if that is in the registry.
    Borrowing { lender: Option<VocabularyName> },
    /// The list holds other lists, as a TDWG vocabulary or standard does.
    Group { parts: Vec<VocabularyName> },
}

impl ListKind {
    pub fn defines_terms(&self) -> bool {
        *self == Self::Defining
    }

    pub fn borrows(&self) -> bool {
        matches!(self, Self::Borrowing { .. })
    }

    pub fn is_group(&self) -> bool {
        matches!(self, Self::Group { .. })
    }

    pub fn lender(&self) -> Option<&VocabularyName> {
        match self {
            Self::Borrowing { lender } => lender.as_ref(),
            _ => None,
        }
    }

    pub fn parts(&self) -> &[VocabularyName] {
        match self {
            Self::Group { parts } => parts,
            _ => &[],
        }
    }

    /// Returns the other lists that this one depends on: its lender if it borrows, or its parts if
    /// it is a group. Each version of this list is made up of versions that belong to those lists.
    pub fn named_lists(&self) -> impl Iterator<Item = &VocabularyName> {
        self.lender().into_iter().chain(self.parts())
    }

    /// Returns a phrase for this kind of list, for use in a message.
    pub fn in_words(&self) -> &'static str {
        match self {
            Self::Defining => "a list with terms of its own",
            Self::Borrowing { .. } => "a list that borrows its terms",
            Self::Group { .. } => "a group",
        }
    }
}
