//! Sees to it that sending a form twice does no more than sending it once.

use super::{Reply, Request, Response, Result, WebError};
use crate::ids::ProposalId;
use crate::rdf::Digest;
use crate::registry::editing::TermInput;
use actix_web::http::StatusCode;
use std::sync::Arc;

/// The field in which each form says which showing of its page it is from.
pub const PAGE_ID: &str = "page-id";

/// What a form has got, if it has stored nothing. Sent again, it is carried out again.
enum NotStored {
    Answer(Response),
    Failure(WebError),
}

/// Answers a signed-in browser's form by calling `carry_out`, unless the same form from the same page
/// has stored something already. It then gets the same answer. If the first is still under way,
/// as after a double click, the second waits for it.
pub fn once(request: &Request, carry_out: impl FnOnce() -> Result<Response>) -> Result<Response> {
    let Some(page) = page_of(request) else { return carry_out() };
    let fields = request.parameters.iter().flat_map(|(name, value)| [name, value]);
    let files = request.files.iter().flat_map(|file| [file.name.as_bytes(), &file.bytes]);
    let parts = fields.map(String::as_bytes).chain(files);
    let form = Digest::of_parts(parts.chain([page.as_ref(), request.path.as_bytes()]));
    let has_stored =
        |reply: &Reply| [StatusCode::SEE_OTHER, StatusCode::CREATED].contains(&reply.status());
    let answer = request.server.form_answers.replies.get_or_make(&form, || match carry_out() {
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

pub fn note_started(request: &Request, proposal: ProposalId) {
    if let Some(page) = page_of(request) {
        request.server.form_answers.started.insert(page, proposal);
    }
}

/// Returns the proposal that an earlier form from the same page has started. Its user has gone back
/// to that page, and changed what they had typed.
pub fn started_earlier(request: &Request) -> Option<ProposalId> {
    request.server.form_answers.started.get(&page_of(request)?)
}

pub fn note_save(request: &Request, proposal: ProposalId, input: TermInput) {
    if let Some(page) = page_of(request) {
        request.server.form_answers.saves.insert(page, (proposal, Arc::new(input)));
    }
}

/// Returns what an earlier form from the same page has saved, and in which proposal.
pub fn earlier_save(request: &Request) -> Option<(ProposalId, Arc<TermInput>)> {
    request.server.form_answers.saves.get(&page_of(request)?)
}

/// Identifies the showing of a page that a form comes from, together with the browser's session.
fn page_of(request: &Request) -> Option<Digest> {
    let session = request.session().ok()?;
    let page = request.values(PAGE_ID).next()?;
    Some(Digest::of_parts([&session.form_key, page]))
}
