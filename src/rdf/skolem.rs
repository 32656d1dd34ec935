//! IRIs that stand for blank nodes where a format cannot name them.

use super::{Dictionary, Digest, Id, split_origin};

const PATH: &str = "/.well-known/skolem/";

/// For graphs with no list, and lists such as `urn:…`. The `.invalid` domain belongs to nobody.
pub const NO_ORIGIN: &str = "https://verbarium.invalid";

#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Skolems {
    prefix: String,
}

impl Skolems {
    pub fn at_origin_of(iri: &str) -> Self {
        let origin = split_origin(iri).map_or(NO_ORIGIN, |(origin, _)| origin);
        Self { prefix: format!("{origin}{PATH}") }
    }

    pub fn without_origin() -> Self {
        Self::at_origin_of(NO_ORIGIN)
    }

    /// The label of the blank node that an IRI of any origin stands for.
    pub fn label_in(dictionary: &Dictionary, id: Id) -> Option<&str> {
        let iri = dictionary.is_iri(id).then(|| dictionary.text(id))?;
        Self::last_segment(iri).filter(|label| Digest::is_label(label))
    }

    /// What follows the skolem path, in an IRI of any origin.
    pub fn last_segment(iri: &str) -> Option<&str> {
        split_origin(iri)?.1.strip_prefix(PATH)
    }

    pub fn is_own(&self, iri: &str) -> bool {
        iri.starts_with(&self.prefix)
    }

    pub fn iri(&self, label: &str) -> String {
        format!("{}{label}", self.prefix)
    }

    /// The IRI for a blank node; any other term as it is.
    pub fn name(&self, dictionary: &mut Dictionary, id: Id) -> Id {
        if !dictionary.is_blank(id) {
            return id;
        }
        dictionary.intern_iri(&self.iri(dictionary.text(id)))
    }
}
