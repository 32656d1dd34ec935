//! What the server remembers, in memory, of the forms that it has answered lately.

use super::Reply;
use crate::ids::ProposalId;
use crate::rdf::Digest;
use crate::registry::Cache;
use crate::registry::editing::TermInput;
use std::sync::Arc;

const KEPT_BYTES: usize = 16 << 20;
const KEPT_FORMS: usize = 4096;

pub struct FormAnswers {
    /// The answer to each form that has stored something, under a hash of all that was sent.
    pub(super) replies: Cache<Digest, Arc<Reply>>,
    /// The proposal that a page's form has started, under a hash of the session and the page.
    pub(super) started: Cache<Digest, ProposalId>,
    /// What a term's form has saved, and in which proposal, under the same kind of hash.
    pub(super) saves: Cache<Digest, (ProposalId, Arc<TermInput>)>,
}

impl Default for FormAnswers {
    fn default() -> Self {
        Self {
            replies: Cache::of_size(KEPT_BYTES, KEPT_FORMS, |_, reply| reply.size() + 256),
            started: Cache::of_entries(KEPT_FORMS),
            saves: Cache::of_size(KEPT_BYTES, 64, |_, (_, input)| {
                input.rows.iter().map(|row| row.text.len() + 256).sum::<usize>() + 256
            }),
        }
    }
}
