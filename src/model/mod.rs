//! The TDWG version model, as pure functions from graphs to graphs.

mod borrowing;
mod breaking;
mod changesets;
mod comparison;
mod complete;
mod content;
pub mod family;
pub mod focus;
mod habit;
pub mod header;
mod history;
pub mod import;
pub mod infer;
pub mod labels;
mod lifecycle;
pub mod members;
mod mint;
pub mod modules;
pub mod moves;
pub mod proposal;
mod replacement_links;
pub mod review;
mod scope;
pub mod succession;
pub mod term_table;
pub mod text_resources;
mod vocabulary_state;

pub use changesets::{ChangeLog, MintedChangeSets, ReleaseCredit};
pub use comparison::{Whitespace, same_content};
pub use complete::{Completed, complete, merge};
pub use content::Contents;
pub use history::{Chains, History, HistoryDelta, Part, Status, View, module_graph_iri};
pub use lifecycle::Role;
pub use mint::{LastHistory, Minted, NewRelease, mint};
pub use replacement_links::{is_replacement_link, replacement};
pub use scope::{Inventory, KeptTerms, Scope, ScopedRelease, is_described};
