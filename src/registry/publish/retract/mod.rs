//! Taking back a vocabulary's newest release, either to replace it (amending) or to remove it
//! (withdrawing).

pub mod amend;
mod groups;
mod holders;
mod withdraw;
