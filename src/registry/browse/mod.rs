//! Gathers what a reader sees on a page: a term's statements, timeline and neighbours, and a
//! vocabulary's terms as a list or a tree. The results are plain data, with no HTML and no URLs.

pub mod borrowing;
pub mod browser;
pub mod citation;
pub mod groups;
pub mod hierarchy;
pub mod incoming;
mod kept_list;
pub mod kinds;
pub mod language_text;
pub mod languages;
pub mod link_target;
mod links;
pub mod listing;
pub mod long_lists;
pub mod meaning;
pub mod moves;
pub mod paging;
mod placed;
pub mod reference;
pub mod referrers;
mod sections;
mod statement_order;
pub mod statements;
pub mod summary;
pub mod term_details;
pub mod texts;
pub mod timeline;
pub mod translations;
pub mod tree;
mod tree_top;
pub mod undated;
pub mod values;
