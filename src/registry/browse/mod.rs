//! What a reader looks up: the description of one resource, what an IRI names, a term's timeline,
//! and a vocabulary's terms as a list or a tree. Nothing here knows about HTML or URLs.

pub mod aliases;
pub mod borrowing;
pub mod describe;
pub mod groups;
pub mod hierarchy;
pub mod languages;
pub mod listing;
pub mod long_lists;
pub mod moves;
pub mod other_subjects;
pub mod place;
pub mod reference;
pub mod referrers;
pub mod replacements;
pub mod resolve;
pub mod summary;
pub mod timeline;
