//! What every use case builds on: the open registry, a snapshot of it, and its vocabularies with
//! their releases.

mod actor;
pub(super) mod cache;
pub(super) mod contributions;
mod family;
mod group_counts;
pub mod next_settings;
pub mod proposal_file;
mod registry;
pub(super) mod release;
mod snapshot;
pub(super) mod stored_change;
pub(super) mod upload;
mod vocabulary;

pub use actor::Actor;
pub use cache::Cache;
pub use registry::Registry;
pub(super) use registry::retrying;
pub use release::Release;
pub use snapshot::RegistrySnapshot;
pub use upload::Upload;
pub use vocabulary::Vocabulary;
