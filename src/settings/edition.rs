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

    /// Returns the edition number that is stored with a release, or `None` for
    /// [`Self::Unrecorded`].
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

    /// Whether a release of this edition stores its edition number, as every new release does. An
    /// older release that stores none is read by [separate, frozen
    /// code](crate::read::ReaderChoice::Unrecorded).
    pub fn is_recorded(self) -> bool {
        self >= Self::One
    }

    /// Whether a subfolder that is named with a date, inside a vocabulary's folder, is read as a
    /// release. Otherwise it is ignored.
    pub fn reads_folders_as_releases(self) -> bool {
        self >= Self::One
    }

    /// Whether only the comments above a house rule's query can set the rule's options, such as its
    /// severity and message. If not, comments in the middle of the query can set them too.
    pub fn ignores_headers_inside_queries(self) -> bool {
        self >= Self::One
    }

    /// Whether `rdfs:isDefinedBy` or `dcterms:isPartOf` with the value `{namespace}version/` counts
    /// as a link to the term list. Such a link is not part of a version's content.
    pub fn knows_list_of_versions(self) -> bool {
        self >= Self::One
    }

    /// Whether a subject in a history needs a description of its own to count as a term. If so, a
    /// subject is not a term when its only statements say that it is part of some list versions, or
    /// link it to successors or predecessors.
    pub fn tells_members_from_terms(self) -> bool {
        self >= Self::One
    }

    /// Whether links to future successors are hidden when an imported history is shown as it was on
    /// an earlier day. Such a link is a `dcterms:isReplacedBy` from a term version to something in
    /// another list. It is hidden for the days on which that version was still recommended.
    pub fn hides_future_successors(self) -> bool {
        self >= Self::One
    }

    /// Whether a well-known property decides the type of the values in its spreadsheet column. If
    /// so, `skos:notation` gives strings without a language, `dcterms:created` gives dates, and
    /// `skos:broader` gives IRIs even if the column's header ends in a language code.
    pub fn types_columns_by_property(self) -> bool {
        self >= Self::Two
    }

    /// Whether a label or a note that has its own IRI, such as a SKOS-XL label, counts as content
    /// of the term that uses it. It is then not a term itself.
    pub fn has_text_resources(self) -> bool {
        self >= Self::Two
    }

    /// Whether a subject of the type `owl:Ontology` is excluded from the terms, even if it is in
    /// the namespace. If so, it can also serve as the vocabulary's header when its IRI differs from
    /// the list's.
    pub fn knows_ontology_headers(self) -> bool {
        self >= Self::Two
    }

    /// Whether a term's successor can also be given as text in a literal, or with the properties
    /// that OBO ontologies use for it in the `oboInOwl` namespace.
    pub fn reads_obo_successors(self) -> bool {
        self >= Self::Two
    }

    /// Whether a subject with `dcterms:isVersionOf` counts as a version only if it also has a date
    /// of issue or a status. If so, `dcterms:isVersionOf` on any other subject is an ordinary
    /// statement.
    pub fn allows_undated_is_version_of(self) -> bool {
        self >= Self::Two
    }
}

impl std::fmt::Display for Edition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "edition {}", self.recorded_number().unwrap_or(1))
    }
}
