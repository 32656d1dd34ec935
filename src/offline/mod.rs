//! The commands that work on files alone and need no registry: `diff`, `apply`, and `check` of a
//! file.

mod apply;
mod check;
mod diff;

pub use apply::Apply;
pub use check::check_file;
pub use diff::Diff;
