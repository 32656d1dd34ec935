//! Taking back a vocabulary's newest release, either to replace it (amending) or to remove it
//! (withdrawing).

pub mod amend;
pub mod erasing;
mod groups;
mod holders;
pub mod withdraw;
