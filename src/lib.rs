//! A registry of vocabulary term versions in the TDWG version model.
//!
//! The library's whole public surface is [`run`], the `verbarium` command.

mod change;
mod check;
mod cli;
mod limits;
mod model;
mod rdf;
mod registry;
mod sheet;
mod sparql;
mod store;
mod web;
mod workers;

pub use cli::run;

/// The way in for the targets in `fuzz/`.
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
