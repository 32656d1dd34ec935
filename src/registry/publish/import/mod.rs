//! Importing the histories of vocabularies that were published without Verbarium.

pub mod family;
pub mod history;
