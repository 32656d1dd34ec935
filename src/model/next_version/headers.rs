//! Reads and replaces the statements in which a release's ontology headers name their version.

use crate::model::header::Header;
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, Triple, have_same_origin};
use oxigraph::model::Literal;

/// Returns the headers that name a version. The vocabulary's own header comes first, unless only
/// its modules have an `owl:versionIRI`. The others follow in order of IRI.
pub fn versioned(dictionary: &Dictionary, graph: &Graph, list: &str) -> Vec<Id> {
    let own = Header::of(dictionary, graph, list).subject();
    let has = |header: Id, property| graph.about(header).object(property).is_some();
    let is_module = |triple: &Triple| {
        triple.predicate == VERSION_IRI
            && dictionary.is_iri(triple.subject)
            && graph.about(triple.subject).has(TYPE, ONTOLOGY)
    };
    let mut headers: Vec<Id> = graph.iter().filter(is_module).map(|t| t.subject).collect();
    headers.extend(own.filter(|&own| has(own, VERSION_IRI) || has(own, VERSION_INFO)));
    let is_foreign = |id: Id| Some(id) != own && !have_same_origin(dictionary.text(id), list);
    headers.sort_by_key(|&id| {
        (is_foreign(id), !has(id, VERSION_IRI), Some(id) != own, dictionary.key(id))
    });
    headers.dedup();
    // A file may declare ontologies that it only uses. They do not give the release its version.
    if headers.iter().all(|&id| is_foreign(id)) {
        headers.clear();
    }
    headers
}

/// Returns a header's `owl:versionIRI` or `owl:versionInfo`. Of several values it takes the
/// shortest, because the others are usually prose.
pub fn value(dictionary: &Dictionary, graph: &Graph, header: Id, property: Id) -> Option<Id> {
    let values = graph.about(header).objects(property).filter(|&id| !dictionary.is_blank(id));
    values.min_by_key(|&id| (dictionary.text(id).len(), dictionary.key(id)))
}

/// Gives the headers in `plain` that still name the version of the `last` release the version that
/// they have in the release that is being `amended`.
pub fn with_version_of(
    dictionary: &Dictionary,
    plain: Graph,
    amended: &Graph,
    last: &Graph,
) -> Graph {
    let mut edits = HeaderEdits::default();
    let is_of_version = |triple: &Triple| {
        matches!(triple.predicate, VERSION_IRI | VERSION_INFO | PRIOR_VERSION | IMPORTS)
            && dictionary.is_iri(triple.subject)
            && !dictionary.is_blank(triple.object)
    };
    let is_version_iri = |id| {
        let names = |triple: Triple| triple.predicate == VERSION_IRI && triple.object == id;
        amended.iter().chain(last.iter()).any(names)
    };
    let is_inherited = |triple: &Triple| {
        let now = plain.about(triple.subject);
        let before = last.about(triple.subject);
        (now.has(TYPE, ONTOLOGY) || now.has(TYPE, CONCEPT_SCHEME) || now.has(TYPE, TERM_LIST))
            && now.objects(triple.predicate).eq(before.objects(triple.predicate))
            && (triple.predicate != IMPORTS || is_version_iri(triple.object))
    };
    edits.removed.extend(last.minus(amended).iter().filter(is_of_version).filter(is_inherited));
    edits.added.extend(amended.minus(last).iter().filter(is_of_version).filter(is_inherited));
    edits.applied_to(plain)
}

/// The statements to remove from a release's headers, and those to add.
#[derive(Default)]
pub struct HeaderEdits {
    removed: Vec<Triple>,
    added: Vec<Triple>,
}

impl HeaderEdits {
    /// Replaces a statement's value with one of the same kind that has another text.
    pub fn replace(&mut self, dictionary: &mut Dictionary, old: Triple, text: &str) {
        self.removed.push(old);
        self.add_like(dictionary, old, text);
    }

    /// Adds a statement that is like `model`, except for the text of its value.
    pub fn add_like(&mut self, dictionary: &mut Dictionary, model: Triple, text: &str) {
        let object = match dictionary.literal(model.object) {
            None => dictionary.intern_iri(text),
            Some(old) => {
                let is_numeric = text.chars().all(|c| c.is_ascii_digit() || ".-".contains(c));
                let literal = match old.language() {
                    Some(tag) => Literal::new_language_tagged_literal_unchecked(text, tag),
                    None if is_numeric => Literal::new_typed_literal(text, old.datatype()),
                    None => Literal::new_simple_literal(text),
                };
                dictionary.intern(&literal)
            }
        };
        self.added.push(Triple { object, ..model });
    }

    pub fn applied_to(self, graph: Graph) -> Graph {
        if self.added.is_empty() && self.removed.is_empty() {
            return graph;
        }
        graph.minus(&self.removed.into()).union(&self.added.into())
    }
}
