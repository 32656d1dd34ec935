//! The handlers whose usual client is a program.

pub mod assets;
pub mod datasets;
pub mod export;
pub mod health;
pub mod memento;
pub mod ontologies;
pub mod openapi;
pub mod proposals;
pub mod reconcile;
pub mod resolve;
mod service_description;
pub mod sparql;
pub mod upload;
