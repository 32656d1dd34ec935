//! Writing releases into a vocabulary's folder, as `release` and `dump` do.

mod release_text;
mod update;

pub use release_text::ReleaseChange;
pub use update::{FolderUpdate, NewFile};
