//! Converts between RDF terms and the form in which the query engine holds them.

use crate::rdf::skolem::Skolems;
use crate::rdf::{key_of, term_of};
use crate::store::{Snapshot, StoreError, TermId};
use oxigraph::model::{NamedNode, Term, TermRef};
use std::rc::Rc;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum QueryTerm {
    Stored(TermId),
    /// A term that the store lacks.
    Other(Rc<Term>),
}

pub type QueryTriple = [QueryTerm; 3];

#[derive(Clone, Copy)]
pub struct TermConverter<'a> {
    pub snapshot: &'a Snapshot,
    /// The skolem IRIs to show in place of stored blank nodes. With `None`, they stay blank nodes.
    pub skolems: Option<&'a Skolems>,
}

impl TermConverter<'_> {
    pub fn internalize(self, term: Term) -> Result<QueryTerm, StoreError> {
        Ok(self.find(&term)?.map_or_else(|| QueryTerm::Other(Rc::new(term)), QueryTerm::Stored))
    }

    /// Returns a term's id, if the store has the term.
    pub fn find(self, term: &Term) -> Result<Option<TermId>, StoreError> {
        let label = match (term, self.skolems) {
            (Term::NamedNode(iri), Some(skolems)) => {
                self.snapshot.skolem_label(skolems, iri.as_str())?
            }
            _ => None,
        };
        let key = label.map_or_else(|| key_of(term), |label| format!("_{label}"));
        self.snapshot.find_term(&key)
    }

    pub fn externalize(self, term: QueryTerm) -> Result<Term, StoreError> {
        let of_key = |key: &str| match (term_of(key), self.skolems) {
            (TermRef::BlankNode(node), Some(skolems)) => {
                NamedNode::new_unchecked(skolems.iri(node.as_str())).into()
            }
            (term, _) => term.into_owned(),
        };
        match term {
            QueryTerm::Stored(id) => self.snapshot.with_key(id, of_key),
            QueryTerm::Other(term) => Ok(Rc::unwrap_or_clone(term)),
        }
    }
}
