//! The route `/health`, which tells load balancers and monitors whether the registry can be read.

use crate::web::http::{Reply, Request, Result};
use schemars::JsonSchema;
use serde::Serialize;

/// The state of a registry that can be read. One that cannot gives an error instead.
#[derive(Serialize, JsonSchema)]
pub struct HealthJson {
    /// It is always `ok`.
    status: &'static str,
    /// How many vocabularies the registry holds.
    vocabularies: usize,
}

pub fn check(request: &Request, (): ()) -> Result<Reply> {
    let vocabularies = request.server.registry.read_checking_file()?.vocabularies().len();
    Ok(Reply::json(&HealthJson { status: "ok", vocabularies }))
}
