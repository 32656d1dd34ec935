//! What the rules find in a vocabulary's history.

use crate::check::{CheckJson, CheckReport};
use crate::registry::admin::audit;
use crate::settings::ListKind;
use crate::web::components::findings::Findings;
use crate::web::http::hints::for_program;
use crate::web::http::links::Links;
use crate::web::http::parameter::parameters;
use crate::web::http::shared_parameters::{PAGE_OR_JSON, PageOrJson, VOCABULARY, wants_json};
use crate::web::http::{Argument, Reply, Request, Result};
use crate::web::messages::Phrase;
use askama::Template;

#[derive(Template)]
#[template(path = "checks.html")]
struct ChecksPage<'a> {
    links: &'a Links,
    audited: &'a CheckReport,
    findings: Findings<'a>,
}

impl ChecksPage<'_> {
    /// Says what was checked.
    fn extent(&self) -> Phrase {
        let Self { links, audited, .. } = self;
        match audited.kind {
            ListKind::Defining => links.messages.all_of([
                links.say("terms-counted").count(audited.terms),
                links.say("versions-counted").count(audited.term_versions),
            ]),
            ListKind::Borrowing { .. } => links.say("borrowed-terms-counted").count(audited.terms),
            ListKind::Group { .. } => links.say("own-versions"),
        }
    }
}

parameters! {
    ChecksParameters {
        vocabulary: String = VOCABULARY,
        format: Argument<PageOrJson> = PAGE_OR_JSON,
    }
}

pub fn findings(request: &Request, parameters: ChecksParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let wants_json = wants_json(request, &parameters.format)?;
    let snapshot = &mut request.read()?;
    let audited = audit::cached_report(snapshot, name)?;
    if wants_json {
        return Ok(Reply::json(&CheckJson::new(std::slice::from_ref(&audited), for_program)));
    }
    let vocabulary = snapshot.vocabulary(name)?;
    let findings =
        Findings::of(&request.links, &audited.findings).linked(request, snapshot, &vocabulary)?;
    Reply::page(&ChecksPage { links: &request.links, audited: &audited, findings })
}
