//! What has become of the terms of other vocabularies that a vocabulary links to.

use crate::change::review::{Marking, Piece};
use crate::registry::Vocabulary;
use crate::registry::links::{self, JudgedLink, LinksReport, Verdict};
use crate::registry::migrate::ShownTerm;
use crate::registry::proposals::WriteTarget;
use crate::web::components::term_links::TermLinks;
use crate::web::http::links::Links;
use crate::web::http::parameter::parameters;
use crate::web::http::sessions::Session;
use crate::web::http::shared_parameters::{PAGE_OR_JSON, PageOrJson, VOCABULARY, wants_json};
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;

/// The most links that the page shows under one verdict.
const MOST_SHOWN: usize = 500;

parameters! {
    ReportParameters {
        vocabulary: String = VOCABULARY,
        format: Argument<PageOrJson> = PAGE_OR_JSON,
    }
}

parameters! {
    ReplacementParameters { vocabulary: String = VOCABULARY }
}

#[derive(Template)]
#[template(path = "outgoing_links.html")]
struct ReportPage<'a> {
    links: &'a Links,
    report: &'a LinksReport,
    sections: Vec<Section<'a>>,
    terms: TermLinks,
    offers_editing: bool,
}

/// The links that have one verdict.
struct Section<'a> {
    verdict: Verdict,
    count: usize,
    /// The links that are shown, in a group for each target.
    targets: Vec<Vec<&'a JudgedLink>>,
}

#[derive(Template)]
#[template(path = "relinking.html")]
struct ReplacementPage<'a> {
    links: &'a Links,
    session: &'a Session,
    vocabulary: &'a Vocabulary,
    /// The links that have a clear replacement.
    clear: Vec<&'a JudgedLink>,
}

impl<'a> Section<'a> {
    fn of(report: &'a LinksReport, verdict: Verdict) -> Self {
        let shown = Vec::from_iter(report.with_verdict(verdict).take(MOST_SHOWN));
        let targets = shown.chunk_by(|a, b| a.is_judged_like(b)).map(<[_]>::to_vec).collect();
        Self { verdict, count: report.with_verdict(verdict).count(), targets }
    }

    fn terms(&self) -> impl Iterator<Item = &ShownTerm> {
        let links = self.targets.iter().flatten();
        links.flat_map(|link| {
            [&link.subject, &link.target]
                .into_iter()
                .chain(&link.successors)
                .chain(&link.suggestions)
        })
    }
}

pub fn report(request: &Request, parameters: ReportParameters) -> Result<Reply> {
    let wants_json = wants_json(request, &parameters.format)?;
    let snapshot = &mut request.read()?;
    let report = links::report(snapshot, &parameters.vocabulary)?;
    if wants_json {
        return Ok(Reply::json(&*report));
    }
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let verdicts = [Verdict::Unknown, Verdict::Deprecated, Verdict::Announced, Verdict::Changed];
    let sections = Vec::from(verdicts.map(|verdict| Section::of(&report, verdict)));
    let iris = sections.iter().flat_map(Section::terms).map(|term| term.iri.as_str());
    let terms = TermLinks::of(request, snapshot, &vocabulary, iris)?;
    let offers_editing = !vocabulary.is_group() && request.offers_editing(&vocabulary)?;
    Reply::page(&ReportPage {
        links: &request.links,
        report: &report,
        sections,
        terms,
        offers_editing,
    })
}

pub fn form_for_replacements(
    request: &Request,
    parameters: ReplacementParameters,
) -> Result<Reply> {
    super::sign_in::required(request, |session| {
        let snapshot = &mut request.read()?;
        let vocabulary = &snapshot.vocabulary(&parameters.vocabulary)?;
        session.actor.require_vocabulary(vocabulary.name())?;
        let report = links::report(snapshot, vocabulary.name())?;
        let clear = report.links.iter().filter(|link| link.is_clear).collect();
        Reply::page(&ReplacementPage { links: &request.links, session, vocabulary, clear })
    })
}

pub fn propose_replacements(request: &Request, parameters: ReplacementParameters) -> Result<Reply> {
    let actor = &request.session()?.actor;
    let target =
        WriteTarget { vocabulary: &parameters.vocabulary, id: None, revision: None, actor };
    let proposal = request.server.registry.propose_replacements(target)?;
    Ok(request.see_other(&request.links.proposal(&parameters.vocabulary, proposal.id)))
}
