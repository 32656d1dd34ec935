//! What the server remembers, in memory, of the forms that it has answered lately.

use super::Reply;
use crate::confirmation::Confirmation;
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
    /// The form that has last stored something from a page, under a hash of the session and the page.
    pub(super) last: Cache<Digest, LastForm>,
    /// The proposal that a page's form has started, under the same kind of hash.
    pub(super) started: Cache<Digest, ProposalId>,
    /// What a term's form has saved, and in which proposal, under the same kind of hash.
    pub(super) saves: Cache<Digest, (ProposalId, Arc<TermInput>)>,
    /// What a translator's form has saved, likewise.
    pub(super) translations: Cache<Digest, (ProposalId, Arc<[Confirmation]>)>,
}

#[derive(Clone, Copy)]
pub(super) struct LastForm {
    /// A hash of all that was sent.
    pub form: Digest,
    /// How many forms the page had sent before, not counting repetitions.
    pub turn: u64,
    /// The revision that it left the proposal at, if it was saved in one.
    pub revision: Option<u32>,
}

impl Default for FormAnswers {
    fn default() -> Self {
        Self {
            replies: Cache::of_size(KEPT_BYTES, KEPT_FORMS, |_, reply| reply.size() + 256),
            last: Cache::of_entries(KEPT_FORMS),
            translations: Cache::of_entries(256),
            started: Cache::of_entries(KEPT_FORMS),
            saves: Cache::of_size(KEPT_BYTES, 64, |_, (_, input)| {
                input.rows.iter().map(|row| row.text.len() + 256).sum::<usize>() + 256
            }),
        }
    }
}
