//! What a proposal changes, recorded so that it can still be applied after later releases.
//!
//! A [`Plan`] has some [`Step`]s, such as renaming a term, and some [`PropertyChange`]s. Laying it over
//! a release gives an [`Overlay`], which has the result and any [`Conflict`]s.

mod change;
mod copying;
mod merging;
mod overlay;
mod plan;
mod step;
mod values;

pub use change::{PropertyChange, are_the_same, between, both_sides};
pub use merging::{Clash, carry};
pub use overlay::{Conflict, Overlay};
pub use plan::{Plan, Redirect, SeenTerms, only_successor};
pub use step::{Step, StepKind, dependants, successors_in};
