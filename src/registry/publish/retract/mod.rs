//! Taking a release back, either to replace it or for good.

pub mod amend;
mod groups;
mod holders;
mod withdraw;
