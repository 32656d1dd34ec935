//! Editions: the sets of rules by which a release's file is read.
//!
//! Reading files better can change what a file means, and so which IRIs are minted. A published
//! history must never change, so each release records its edition, and is always read again under
//! that edition. Every difference between editions is a method here, and each difference between
//! numbered editions is also a row of the table in `docs/settings.md`. Code elsewhere asks these
//! methods, and never compares editions.

/// The rules by which a release's file is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edition {
    /// Edition 1 as it was before releases recorded their edition, with its misreads. No new
    /// release is read this way.
    Unrecorded,
    One,
    Two,
}

impl Edition {
    pub const NEWEST: Self = Self::Two;

    pub fn from_number(number: u8) -> Result<Self, String> {
        match number {
            1 => Ok(Self::One),
            2 => Ok(Self::Two),
            _ => Err(format!("this Verbarium knows the editions 1 and 2, and no edition {number}")),
        }
    }

    /// Returns the number to store, which an unrecorded edition does not have.
    pub fn recorded_number(self) -> Option<u8> {
        match self {
            Self::Unrecorded => None,
            Self::One => Some(1),
            Self::Two => Some(2),
        }
    }

    /// Chooses the edition of new releases. A vocabulary keeps the edition of its `last` release
    /// until its settings state another, and a new vocabulary gets the newest.
    pub fn for_new_releases(stated: Option<Self>, last: Option<Self>) -> Self {
        stated.or(last).unwrap_or(Self::NEWEST).max(Self::One)
    }

    /// Whether releases of this edition record it. Every new release does. A release that does not
    /// has [readers of its own](crate::read::ReaderChoice::Unrecorded).
    pub fn is_recorded(self) -> bool {
        self >= Self::One
    }

    /// Whether a dated subfolder of a vocabulary's folder is a release, and is not passed over.
    pub fn reads_folders_as_releases(self) -> bool {
        self >= Self::One
    }

    /// Whether a comment inside a house rule's query is only a comment, even if it looks like one
    /// of the rule's headers.
    pub fn ignores_headers_inside_queries(self) -> bool {
        self >= Self::One
    }

    /// Whether `rdfs:isDefinedBy` or `dcterms:isPartOf` with the value `{namespace}version/` counts
    /// as a link to the list, and so not as part of what a version says.
    pub fn knows_list_of_versions(self) -> bool {
        self >= Self::One
    }

    /// Whether a subject of a history is no term if it only claims to be part of some list
    /// versions, and has nothing else but links to successors or predecessors.
    pub fn tells_members_from_terms(self) -> bool {
        self >= Self::One
    }

    /// Whether the past of an imported history leaves out a version's successor in another list,
    /// for the days on which that version was still recommended.
    pub fn hides_future_successors(self) -> bool {
        self >= Self::One
    }

    /// Whether a well-known property decides the type of a sheet's column: an identifier has no
    /// language, a date is typed, and a link holds IRIs whatever its header's suffix.
    pub fn types_columns_by_property(self) -> bool {
        self >= Self::Two
    }

    /// Whether a label or a note that is a resource belongs to its owner's content, and is no term.
    pub fn has_text_resources(self) -> bool {
        self >= Self::Two
    }

    /// Whether an `owl:Ontology` is never a term. If its IRI is not the list's, its statements can
    /// then become the list's content.
    pub fn knows_ontology_headers(self) -> bool {
        self >= Self::Two
    }

    /// Whether a successor can be named in a literal, or by the properties of `oboInOwl`.
    pub fn reads_obo_successors(self) -> bool {
        self >= Self::Two
    }

    /// Whether `dcterms:isVersionOf` is an ordinary statement on a subject that has no date of
    /// issue.
    pub fn allows_undated_is_version_of(self) -> bool {
        self >= Self::Two
    }
}

impl std::fmt::Display for Edition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "edition {}", self.recorded_number().unwrap_or(1))
    }
}
