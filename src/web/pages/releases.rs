//! The pages of a vocabulary's releases: the list of them all, each release with its changes, and
//! each ChangeSet.

use super::documents;
use super::documents::{DOCUMENT_FORMAT, DocumentFormat};
use crate::change::review::ChangeFilter;
use crate::date::Date;
use crate::model::Status;
use crate::rdf::{Iri, Syntax};
use crate::registry::browse::browser::Browser;
use crate::registry::browse::citation::Citation;
use crate::registry::browse::groups::HeldVersions;
use crate::registry::browse::statements;
use crate::registry::export::changes;
use crate::registry::lookup::describe;
use crate::registry::{Release, Vocabulary};
use crate::web::components::changes::{Changes, Compared};
use crate::web::components::chart::Chart;
use crate::web::components::lists::HeldTree;
use crate::web::components::presenter::Presenter;
use crate::web::components::rows::GroupedRows;
use crate::web::http::links::Links;
use crate::web::http::parameter::{InPath, Parameter, parameters};
use crate::web::http::shared_parameters::{DATE, PAGE_OR_JSON, PageOrJson, VOCABULARY, wants_json};
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Template)]
#[template(path = "releases.html")]
struct ReleasesPage<'a> {
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    /// The date of the release before the newest one, if there is such a release.
    previous: Option<Date>,
}

#[derive(Template)]
#[template(path = "release.html")]
struct ReleasePage<'a> {
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    release: &'a Release,
    previous: Option<Date>,
    status: Option<Status>,
    citation: Citation,
    /// For a group, the version of each of its parts that belongs to this release.
    held: Option<HeldTree<'a>>,
    changes: Changes<'a>,
    offers_editing: bool,
    alternatives: Vec<(Syntax, String)>,
}

#[derive(Template)]
#[template(path = "changeset.html")]
struct ChangeSetPage<'a> {
    links: &'a Links,
    vocabulary: &'a str,
    date: Date,
    iri: String,
    tables: GroupedRows,
    alternatives: Vec<(Syntax, String)>,
}

/// The releases of a vocabulary, oldest first.
#[derive(Serialize, JsonSchema)]
pub struct ReleasesJson<'a> {
    releases: Vec<ReleaseJson<'a>>,
}

#[derive(Serialize, JsonSchema)]
struct ReleaseJson<'a> {
    date: Date,
    /// A day of an imported history may have no list version.
    list_version: Option<&'a Iri>,
    label: Option<&'a str>,
    creator: Option<&'a str>,
    reason: Option<&'a str>,
    /// The name of the token that published it, if it came over HTTP.
    token: Option<&'a str>,
    terms_in_use: usize,
    terms_deprecated: usize,
    /// How many term versions the release minted.
    term_versions: usize,
}

impl<'a> ReleaseJson<'a> {
    fn of(Release { date, label, creator, reason, token, details, .. }: &'a Release) -> Self {
        Self {
            date: *date,
            list_version: details.list_version.as_ref(),
            label: label.as_deref(),
            creator: creator.as_deref(),
            reason: reason.as_deref(),
            token: token.as_deref(),
            terms_in_use: details.counts.in_use,
            terms_deprecated: details.counts.deprecated,
            term_versions: details.counts.minted,
        }
    }
}

parameters! {
    ReleasesParameters {
        vocabulary: String = VOCABULARY,
        format: Argument<PageOrJson> = PAGE_OR_JSON,
    }
}

pub fn index(request: &Request, parameters: ReleasesParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let vocabulary = request.read()?.vocabulary(name)?;
    if wants_json(request, &parameters.format)? {
        let releases = vocabulary.releases.iter().map(ReleaseJson::of).collect();
        return Ok(Reply::json(&ReleasesJson { releases }));
    }
    let previous = vocabulary.before(vocabulary.newest().date).map(|release| release.date);
    Reply::page(&ReleasesPage { links: &request.links, vocabulary: &vocabulary, previous })
}

parameters! {
    ReleaseParameters {
        vocabulary: String = VOCABULARY,
        date: Date = DATE,
        format: Argument<DocumentFormat> = DOCUMENT_FORMAT,
    }
}

pub fn release(request: &Request, parameters: ReleaseParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let date = parameters.date;
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(name)?;
    let release = vocabulary.release_of(date)?;
    let version = describe::list_version(&mut snapshot, &vocabulary, release)?;

    if let Some(syntax) = documents::syntax(request, &parameters.format)? {
        return documents::rdf(&snapshot, release, &version.graph, syntax);
    }
    let previous = vocabulary.before(date).map(|release| release.date);
    let languages = Vec::from_iter(request.own_languages());
    let review = &changes::review_for_pages(
        &mut snapshot,
        vocabulary.interval(None, Some(date)),
        &languages,
    )?;
    let lists = snapshot.with_all_parts(&vocabulary, Some(date));
    let held = vocabulary
        .is_group()
        .then(|| HeldVersions::of(&snapshot, &vocabulary).tree(&mut snapshot, &vocabulary, release))
        .transpose()?;
    let citation = Citation::of(&mut snapshot, &vocabulary, release, &languages)?;
    let compared = Compared { lists: &lists, from: previous, to: date };
    let page = ReleasePage {
        links: &request.links,
        vocabulary: &vocabulary,
        release,
        previous,
        citation,
        offers_editing: request.offers_editing(&vocabulary)?,
        held: held.map(|rows| HeldTree { links: &request.links, date, rows }),
        status: Status::of(version.graph.about(version.subject)),
        changes: Changes::published(&request.links, review, compared, ChangeFilter::default(), 1)?,
        alternatives: request.links.alternatives(&request.links.release(name, date)),
    };
    Reply::page(&page)
}

const HASH: InPath<String> =
    Parameter::text("hash", "The last segment of the ChangeSet's IRI").in_path();

parameters! {
    ChangeSetParameters {
        vocabulary: String = VOCABULARY,
        date: Date = DATE,
        hash: String = HASH,
        format: Argument<DocumentFormat> = DOCUMENT_FORMAT,
    }
}

pub fn change_set(request: &Request, parameters: ChangeSetParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let date = parameters.date;
    let hash = parameters.hash.as_str();
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(name)?;
    let release = vocabulary.release_of(date)?;
    let described = describe::change_set(&mut snapshot, &vocabulary, release, hash)?;
    if let Some(syntax) = documents::syntax(request, &parameters.format)? {
        return documents::rdf(&snapshot, release, &described.graph, syntax);
    }
    let links = &request.links.not_before(date);
    let browser =
        &mut Browser::new(&mut snapshot, &vocabulary, release, links.day, request.own_languages());
    let statements = statements::all(browser, &described.graph, described.subject)?;

    let presenter = &Presenter { links, vocabulary: vocabulary.name(), day: None };
    Reply::page(&ChangeSetPage {
        links,
        vocabulary: name,
        date,
        iri: snapshot.dictionary().text(described.subject).to_owned(),
        tables: GroupedRows::of(presenter, statements),
        alternatives: request.links.alternatives(&request.links.change_set(name, date, hash)),
    })
}
