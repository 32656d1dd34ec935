//! Validation with SHACL Core and SHACL-SPARQL, on the ids of our own graphs.
//!
//! Files are parsed into one [shapes graph](shapes_graph), which is [read](read) into [shapes](shape). The
//! [validator](validate) gives results, which are then put into [words](wording). A [job](job) does all that in a worker.

mod compare;
mod footprint;
mod job;
mod path;
mod queries;
mod read;
mod shape;
mod shapes_graph;
mod validate;
mod wording;

#[cfg(test)]
mod w3c_suite;

pub use footprint::Footprint;
pub use job::{Breach, ShapesJob};
pub use path::{Direction, Links};
pub use shapes_graph::{ShapesFile, notes_on};

const SH: &str = "http://www.w3.org/ns/shacl#";
