//! Taking a release back in a browser: by withdrawing it, or by proposing the changes that undo it.

use super::sign_in;
use crate::date::Date;
use crate::error::Refusal;
use crate::registry::proposals::{
    self, ChangeSource, DetailsEdit, FileOptions, Proposal, WriteTarget,
};
use crate::registry::publish::{FileReading, Withdrawal};
use crate::registry::{Release, Vocabulary};
use crate::settings::{ChosenSettings, FileMode};
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, Parameter, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::shared_parameters::{DATE, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use askama::Template;

parameters! {
    ReleasePath {
        vocabulary: String = VOCABULARY,
        date: Date = DATE,
    }
}

parameters! {
    WithdrawalForm {
        path: ReleasePath = Nested,
        seen: Argument<String> = Parameter::text("seen", "The id of the release that the page showed").required(),
    }
}

parameters! {
    ReversalForm {
        path: ReleasePath = Nested,
        reason: Argument<String> = Parameter::text("reason", "Why the release is undone").required(),
    }
}

#[derive(Template)]
#[template(path = "take_back.html")]
struct TakeBackPage<'a> {
    links: &'a Links,
    request: &'a Request,
    session: &'a Session,
    vocabulary: &'a Vocabulary,
    release: &'a Release,
    /// What withdrawing the release would do, or why the user cannot withdraw it.
    withdrawal: std::result::Result<Withdrawal, String>,
    proposals: Vec<Proposal>,
    error: Option<String>,
}

fn page(
    request: &Request,
    session: &Session,
    path: &ReleasePath,
    error: Option<WebError>,
) -> Result<Reply> {
    session.actor.require_vocabulary(&path.vocabulary)?;
    let snapshot = request.read()?;
    let vocabulary = &snapshot.vocabulary(&path.vocabulary)?;
    let release = vocabulary.release_of(path.date)?;
    let mut proposals = proposals::all(&snapshot, vocabulary)?;
    proposals.retain(|proposal| proposal.release.as_ref() == Some(&release.id));
    let withdrawal =
        request.server.registry.plan_withdrawal_for(&session.actor, &path.vocabulary, path.date);
    let page = TakeBackPage {
        links: &request.links,
        request,
        session,
        vocabulary,
        release,
        withdrawal: withdrawal.map_err(|refusal| WebError::from(refusal).explain(for_browser)),
        proposals,
        error: error.as_ref().map(|error| error.explain(for_browser)),
    };
    Reply::form_page(&page, error)
}

pub fn show(request: &Request, path: ReleasePath) -> Result<Reply> {
    sign_in::required(request, |session| page(request, session, &path, None))
}

pub fn withdraw(request: &Request, WithdrawalForm { path, seen }: WithdrawalForm) -> Result<Reply> {
    let session = request.session()?;
    let registry = &request.server.registry;
    let attempt = || {
        let withdrawal =
            registry.plan_withdrawal_for(&session.actor, &path.vocabulary, path.date)?;
        if withdrawal.release.as_str() != seen.as_entered() {
            return Err(Refusal::PublishedSincePreview.into());
        }
        let next_page = match withdrawal.falls_back_to {
            Some(_) => request.links.releases(&path.vocabulary),
            None => request.links.home(),
        };
        registry.withdraw(withdrawal, Some(&session.actor)).map(|()| next_page)
    };
    match attempt() {
        Ok(next_page) => Ok(request.see_other(&next_page)),
        Err(error) => page(request, session, &path, Some(error.into())),
    }
}

pub fn propose_reversal(
    request: &Request,
    ReversalForm { path, reason }: ReversalForm,
) -> Result<Reply> {
    let session = request.session()?;
    let target = WriteTarget {
        vocabulary: &path.vocabulary,
        id: None,
        revision: None,
        actor: &session.actor,
    };
    let options = FileOptions {
        reading: &FileReading {
            mode: FileMode::Whole,
            deprecate_missing: true,
            chosen: ChosenSettings::default(),
            wording: for_browser,
        },
        overwrite: false,
        details: &DetailsEdit {
            reason: Some(reason.as_entered().to_owned()),
            ..DetailsEdit::default()
        },
        default_title: &format!("Undo the release of {}", path.date),
    };
    match request.server.registry.add_to_proposal(
        target,
        ChangeSource::Reversal(path.date),
        &options,
    ) {
        Ok(proposal) => {
            Ok(request.see_other(&request.links.proposal(&path.vocabulary, proposal.id)))
        }
        Err(error) => page(request, session, &path, Some(error.into())),
    }
}
