//! Everything that is done with a registry, in four layers. The top layer has the use cases that
//! read or edit. Below it are those that write (`proposals`, `datasets` and `publish`), then
//! `lookup`, and then `core`. `docs/architecture.md` gives the order in which they may import each
//! other.

pub mod admin;
pub mod browse;
mod core;
pub mod datasets;
pub mod dump;
pub mod editing;
pub mod export;
pub mod links;
pub mod lookup;
pub mod migrate;
pub mod proposals;
pub mod publish;
pub mod query;
pub mod reconcile;
pub mod search;
pub mod worker;

pub use self::core::{
    Actor, Cache, Registry, RegistrySnapshot, Release, Upload, Vocabulary, next_settings,
};
pub use crate::store::{Account, CheckDepth, Generation, TokenRole};
