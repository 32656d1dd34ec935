//! Sees to it that sending a form twice does no more than sending it once.

use super::form_answers::LastForm;
use super::{Reply, Request, Response, Result, WebError};
use crate::confirmation::Confirmation;
use crate::ids::ProposalId;
use crate::rdf::Digest;
use crate::registry::editing::TermInput;
use crate::registry::proposals;
use actix_web::http::StatusCode;
use std::sync::Arc;

/// The field in which each form says which showing of its page it is from.
pub const PAGE_ID: &str = "page-id";

/// What a form has got, if it has stored nothing. Sent again, it is carried out again.
enum NotStored {
    Answer(Response),
    Failure(WebError),
}

/// Answers a signed-in browser's form by calling `carry_out`, unless it repeats the last form
/// that has stored something from the same page. It then gets the same answer. If the first is still under way,
/// as after a double click, the second waits for it.
pub fn once(request: &Request, carry_out: impl FnOnce() -> Result<Response>) -> Result<Response> {
    let Some(page) = page_of(request) else { return carry_out() };
    let fields = request.parameters.iter().flat_map(|(name, value)| [name, value]);
    let files = request.files.iter().flat_map(|file| [file.name.as_bytes(), &file.bytes]);
    let parts = fields.map(String::as_bytes).chain(files);
    let form = Digest::of_parts(parts.chain([page.as_ref(), request.path.as_bytes()]));
    let has_stored =
        |reply: &Reply| [StatusCode::SEE_OTHER, StatusCode::CREATED].contains(&reply.status());
    let answers = &request.server.form_answers;
    let revision = revision_saved_from(request, page);
    let turn = answers.last.get(&page).map_or(0, |last| {
        let is_repeated =
            last.form == form && revision.is_none_or(|now| Some(now) == last.revision);
        last.turn + u64::from(!is_repeated)
    });
    let key = Digest::of_parts([form.as_ref(), &turn.to_be_bytes()]);
    let answer = answers.replies.get_or_make(&key, || match carry_out() {
        Ok(Response::Ready(reply)) if has_stored(&reply) => {
            answers.last.insert(
                page,
                LastForm { form, turn, revision: revision_saved_from(request, page) },
            );
            Ok(Arc::new(reply))
        }
        Ok(answer) => Err(Box::new(NotStored::Answer(answer))),
        Err(failure) => Err(Box::new(NotStored::Failure(failure))),
    });
    match answer.map_err(|not_stored| *not_stored) {
        Ok(reply) => Ok(reply.copy().into()),
        Err(NotStored::Answer(answer)) => Ok(answer),
        Err(NotStored::Failure(failure)) => Err(failure),
    }
}

/// Returns the present revision of the open proposal in which a page's form has saved a term or translations. If
/// that has changed since, as by Undo, then saving the same again is no repetition.
fn revision_saved_from(request: &Request, page: Digest) -> Option<u32> {
    let answers = &request.server.form_answers;
    let of_term = answers.saves.get(&page).map(|(id, _)| id);
    let id = of_term.or_else(|| answers.translations.get(&page).map(|(id, _)| id))?;
    let proposal = proposals::if_pending(&request.read().ok()?, id).ok()??;
    (proposal.state == proposals::ProposalState::Open).then_some(proposal.revision)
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

pub fn note_translations(request: &Request, proposal: ProposalId, claims: Vec<Confirmation>) {
    if let Some(page) = page_of(request) {
        request.server.form_answers.translations.insert(page, (proposal, claims.into()));
    }
}

/// Returns what an earlier translator's form from the same page has saved in a `proposal`.
pub fn earlier_translations(
    request: &Request,
    proposal: Option<ProposalId>,
) -> Arc<[Confirmation]> {
    let saved =
        page_of(request).and_then(|page| request.server.form_answers.translations.get(&page));
    saved.filter(|(id, _)| Some(*id) == proposal).map(|(_, claims)| claims).unwrap_or_default()
}

/// Identifies the showing of a page that a form comes from, together with the browser's session.
fn page_of(request: &Request) -> Option<Digest> {
    let session = request.session().ok()?;
    let page = request.values(PAGE_ID).next()?;
    Some(Digest::of_parts([&session.form_key, page]))
}
