//! Reading files: from a path to bytes, from bytes to text, and from text to RDF statements.
//!
//! Every reader of users' files starts here, so that gzip, encodings and the limits on size and
//! nesting are handled in one place. Every failure is a [`ReadError`] that points into the file.

pub mod archive;
pub mod brackets;
mod decode;
pub mod delimited;
mod detect;
mod document;
mod error;
mod file;
mod owl_syntax;
mod readers;
pub mod sparql_text;
pub mod token_ends;
pub mod xlsx;
pub mod xml;

pub use decode::{decode, formerly_misread, stated_encoding, to_utf8};
pub use detect::{detect_syntax, is_rdf_extension, syntax_of_extension};
pub use document::{
    Document, GRAPH_AND_NODE, InternedDocument, KONIG_CONTEXT, ReadOptions, XmlEntities,
    built_in_context,
};
pub use error::ReadError;
pub use file::{
    extension, file_stem, folder_entries, read_bytes, read_text, unpack, unpacked_name,
};
pub use owl_syntax::OwlSyntax;
pub use readers::{ReaderChoice, Readers};
