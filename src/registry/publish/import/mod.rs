//! Adopting histories that were published by other means.

pub mod family;
pub mod history;
