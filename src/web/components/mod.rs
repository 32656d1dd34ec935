//! The pieces that pages are built from. Each pairs a template with the values that it shows.

pub mod changes;
pub mod chart;
pub mod columns;
pub mod console;
pub mod datasets;
pub mod error;
pub mod findings;
pub mod lineage;
pub mod listing;
pub mod lists;
pub mod names;
pub mod pager;
pub mod presenter;
pub mod referrers;
pub mod results;
pub mod rows;
pub mod term_links;
pub mod tree;
pub mod values;
pub mod version_fields;
