//! What the server has answered to recent forms, so that sending one twice does no more than sending it
//! once. The answers are kept in memory.

use super::{Reply, Request, Response, Result, WebError};
use crate::ids::ProposalId;
use crate::rdf::Digest;
use crate::registry::Cache;
use actix_web::http::StatusCode;
use std::sync::Arc;

/// The field in which each form says which showing of its page it is from.
pub const PAGE_ID: &str = "page-id";

const KEPT_BYTES: usize = 16 << 20;
const KEPT_FORMS: usize = 4096;

pub struct SentForms {
    /// The answer to each form that has stored something, under a hash of all that was sent.
    answers: Cache<Digest, Arc<Reply>>,
    /// The proposal that a page's form has started, under a hash of the session and the page.
    started: Cache<Digest, ProposalId>,
}

/// What a form has got, if it has stored nothing. Sent again, it is carried out again.
enum NotStored {
    Answer(Response),
    Failure(WebError),
}

impl Default for SentForms {
    fn default() -> Self {
        Self {
            answers: Cache::of_size(KEPT_BYTES, KEPT_FORMS, |_, reply| reply.size() + 256),
            started: Cache::of_entries(KEPT_FORMS),
        }
    }
}

impl SentForms {
    /// Answers a signed-in browser's form by calling `carry_out`, unless the same form from the same page
    /// has stored something already. It then gets the same answer. If the first is still under way,
    /// as after a double click, the second waits for it.
    pub fn once(
        &self,
        request: &Request,
        carry_out: impl FnOnce() -> Result<Response>,
    ) -> Result<Response> {
        let Some(page) = page_of(request) else { return carry_out() };
        let fields = request.parameters.iter().flat_map(|(name, value)| [name, value]);
        let files = request.files.iter().flat_map(|file| [file.name.as_bytes(), &file.bytes]);
        let parts = fields.map(String::as_bytes).chain(files);
        let form = Digest::of_parts(parts.chain([page.as_ref(), request.path.as_bytes()]));
        let has_stored =
            |reply: &Reply| [StatusCode::SEE_OTHER, StatusCode::CREATED].contains(&reply.status());
        let answer = self.answers.get_or_make(&form, || match carry_out() {
            Ok(Response::Ready(reply)) if has_stored(&reply) => Ok(Arc::new(reply)),
            Ok(answer) => Err(Box::new(NotStored::Answer(answer))),
            Err(failure) => Err(Box::new(NotStored::Failure(failure))),
        });
        match answer.map_err(|not_stored| *not_stored) {
            Ok(reply) => Ok(reply.copy().into()),
            Err(NotStored::Answer(answer)) => Ok(answer),
            Err(NotStored::Failure(failure)) => Err(failure),
        }
    }

    pub fn note_started(&self, request: &Request, proposal: ProposalId) {
        if let Some(page) = page_of(request) {
            self.started.insert(page, proposal);
        }
    }

    /// Returns the proposal that an earlier form from the same page has started. Its user has gone back
    /// to that page, and changed what they had typed.
    pub fn started_earlier(&self, request: &Request) -> Option<ProposalId> {
        self.started.get(&page_of(request)?)
    }
}

/// Identifies the showing of a page that a form comes from, together with the browser's session.
fn page_of(request: &Request) -> Option<Digest> {
    let session = request.session().ok()?;
    let page = request.values(PAGE_ID).next()?;
    Some(Digest::of_parts([&session.form_key, page]))
}
