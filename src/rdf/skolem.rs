//! Skolem IRIs, which stand for blank nodes in formats that cannot refer to a blank node.

use super::{Dictionary, Digest, Id, split_origin};

const PATH: &str = "/.well-known/skolem/";

/// The scheme and host for skolem IRIs when they cannot be taken from the list's IRI, because there
/// is no list or its IRI is a URN. The `.invalid` domain belongs to nobody.
pub const NO_ORIGIN: &str = "https://verbarium.invalid";

/// Makes and recognises skolem IRIs. A skolem IRI consists of an origin (a scheme and a host), the
/// path `/.well-known/skolem/` and a blank node's label. All the IRIs that one `Skolems` makes have
/// the same origin.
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

    /// If `id` is a skolem IRI, on any host, that ends in a canonical blank-node label, returns
    /// that label.
    pub fn label_in(dictionary: &Dictionary, id: Id) -> Option<&str> {
        if !dictionary.is_iri(id) {
            return None;
        }
        Self::last_segment(dictionary.text(id)).filter(|label| Digest::is_label(label))
    }

    /// Returns the text after `/.well-known/skolem/` in a skolem IRI, whatever its scheme and host.
    pub fn last_segment(iri: &str) -> Option<&str> {
        split_origin(iri)?.1.strip_prefix(PATH)
    }

    /// Whether an IRI is a skolem IRI with the same scheme and host as those that `self` makes.
    pub fn is_own(&self, iri: &str) -> bool {
        iri.starts_with(&self.prefix)
    }

    pub fn iri(&self, label: &str) -> String {
        format!("{}{label}", self.prefix)
    }

    /// Returns the skolem IRI of a blank node. Any other term is returned unchanged.
    pub fn name(&self, dictionary: &mut Dictionary, id: Id) -> Id {
        if !dictionary.is_blank(id) {
            return id;
        }
        dictionary.intern_iri(&self.iri(dictionary.text(id)))
    }
}
