//! The plumbing that every route shares: requests, their parameters, replies, errors and access.
//! Nothing here knows any particular route.

pub mod access;
mod argument;
pub mod cache;
pub mod charset;
pub mod content;
mod credentials;
pub mod error;
mod form_answers;
pub mod held_files;
pub mod hints;
pub mod lanes;
pub mod links;
pub mod negotiate;
pub mod own_host;
pub mod parameter;
pub mod proxy;
pub mod query_response;
pub mod reply;
pub mod request;
pub mod route;
pub mod sent_forms;
mod server;
pub mod sessions;
pub mod shared_parameters;
pub mod streaming;
mod switcher;

pub use argument::{Argument, HeaderArgument};
pub use error::{Result, WebError};
pub use query_response::Response;
pub use reply::Reply;
pub use request::Request;
pub use server::{Config, EditLink, Server};
