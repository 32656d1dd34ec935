//! Looking things up in what is published: what an IRI names, the statements that describe it, and
//! what has replaced a term. Publishing and all the use cases that read build on this.

pub mod aliases;
pub mod announcements;
pub mod describe;
pub mod link_days;
pub mod ontologies;
pub mod other_subjects;
pub mod replacements;
pub mod resolve;
pub mod resource;
pub(super) mod term_table;
pub mod terms;
pub mod translations;
pub mod users;
