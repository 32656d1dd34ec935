//! What an operator does to a registry: checking it, backing it up and managing its tokens and users.

pub mod audit;
mod backup;
pub mod events;
pub mod sessions;
mod stored_history;
mod suspects;
pub mod tokens;
pub mod users;
