//! The RDF building blocks: interned terms, graphs, blank-node labels, prefixes and writers.
//! Parsing is in [`crate::read`].

pub mod blank;
mod dictionary;
mod digest;
mod graph;
mod graph_name;
pub mod headings;
mod id;
mod id_bits;
mod iri;
pub mod manchester;
pub mod nested;
mod packed;
mod prefixes;
pub mod skolem;
mod syntax;
mod triple;
pub mod well_known;

mod write;

pub use dictionary::{Dictionary, key_of, term_of};
pub use digest::Digest;
pub use graph::{Description, Graph};
pub use graph_name::{GraphName, is_default_graph};
pub use id::{Id, IdMap, IdSet};
pub use id_bits::IdBits;
pub use iri::{Iri, Namespace, have_same_origin, shared_start, split_origin};
pub use packed::PackedGraph;
pub use prefixes::OBO_IN_OWL;
pub use prefixes::{OBO, OWL, Prefixes, RDF, last_segment, obo_id, obo_iri, split_obo_name};
pub use syntax::Syntax;
pub use triple::Triple;
pub use write::{
    EscapeReturns, fits_rdf_xml, in_text_order, is_forbidden_in_xml, streaming, triple_ref,
    used_prefixes, write, write_turtle_with_all,
};
