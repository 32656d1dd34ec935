//! A registry of vocabulary term versions in the TDWG version model.
//!
//! [`Registry`] publishes releases and reads them for any day. [`run`] is the whole `verbarium`
//! command. This is `cargo run --example past`:
//!
//! ```
#![doc = include_str!("../examples/past.rs")]
//! ```
//!
//! `cargo run --example embed` publishes from memory, and looks up what has changed:
//!
//! ```
#![doc = include_str!("../examples/embed.rs")]
//! ```

mod change;
mod check;
mod cli;
mod confirmation;
mod data_files;
mod date;
mod error;
mod hint;
mod ids;
mod init;
mod input;
mod language;
mod library;
mod limits;
mod model;
mod offline;
mod orcid;
mod parallel;
mod progress;
mod rdf;
mod read;
mod registry;
mod rich_text;
mod settings;
mod shacl;
mod sheet;
mod site;
mod sorting;
mod sparql;
mod store;
mod text;
mod web;
mod workers;
mod xsd;

pub use cli::run;
pub use library::{
    ChangeKind, Edit, Error, ErrorKind, Finding, Limits, PublishOptions, PublishOutcome,
    PublishReport, Registry, ReleaseInfo, ReleaseReport, Resolved, Resource, SubjectChange,
    TermEvent, VocabularyInfo,
};

/// The functions that the fuzz targets in `.ci/fuzz/` call.
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
