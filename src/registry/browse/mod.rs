//! What a reader sees on a page: a term's timeline and its neighbours, and a vocabulary's terms as a
//! list or a tree. Nothing here knows about HTML or URLs.

pub mod borrowing;
pub mod groups;
pub mod hierarchy;
mod kept_list;
pub mod languages;
pub mod listing;
pub mod long_lists;
pub mod moves;
pub mod place;
pub mod reference;
pub mod referrers;
pub mod summary;
pub mod timeline;
