//! The handlers whose usual client is a browser. Most also give the same resource as RDF or JSON.

pub mod checks;
pub mod comparison;
pub mod data_check;
pub mod documents;
pub mod drafts;
pub mod feed;
pub mod home;
pub mod long_lists;
pub mod next_release;
pub mod other_subjects;
pub mod people;
pub mod preview;
pub mod proposal_upload;
pub mod proposals;
pub mod publishing;
pub mod queries;
pub mod reference;
pub mod releases;
pub mod restructuring;
pub mod search;
pub mod settings;
pub mod sign_in;
pub mod term_changes;
pub mod term_form;
pub mod terms;
pub mod vocabularies;
