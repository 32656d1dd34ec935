//! The document of a list or of a group.

use super::documents;
use super::documents::{DOCUMENT_FORMAT, DocumentFormat};
use crate::date::Date;
use crate::model::View;
use crate::rdf::{Syntax, last_segment};
use crate::registry::browse::browser::Browser;
use crate::registry::browse::citation::Citation;
use crate::registry::browse::groups::{self, HeldVersions};
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::{statements, texts};
use crate::registry::lookup::describe;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::web::api::memento;
use crate::web::components::chart::Chart;
use crate::web::components::listing::{Listing, ListingParameters};
use crate::web::components::lists::{HeldTree, ListLink, ListTree};
use crate::web::components::presenter::Presenter;
use crate::web::components::rows::GroupedRows;
use crate::web::components::values::{PropertyRow, Prose};
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, parameters};
use crate::web::http::shared_parameters::{AT, VIEW, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;
use std::sync::Arc;

/// A group's page lists the parts of each of its versions, newest first, and stops once it has this
/// many rows. The parts of an older version can be seen on the page of its release.
const ROWS_OF_VERSIONS: usize = 1000;

#[derive(Template)]
#[template(path = "vocabulary.html")]
struct VocabularyPage<'a> {
    offers_editing: bool,
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    release: &'a Release,
    day: Option<Date>,
    first: Date,
    /// If the vocabulary's terms have moved between namespaces, `predecessor` is the vocabulary
    /// that they came from. `successor` is the one that they had moved to by the day shown.
    predecessor: Option<Arc<Vocabulary>>,
    successor: Option<Arc<Vocabulary>>,
    label: LanguageText,
    definition: Option<Prose>,
    /// The rows that give the vocabulary's publisher and licence.
    facts: Vec<PropertyRow>,
    /// The citation of the release that is shown.
    citation: Citation,
    /// How many terms were in use on the day shown, and how many were deprecated. For an imported
    /// group these can differ from the counts stored with its release, because its lists may have
    /// had later releases of their own.
    in_use: usize,
    deprecated: usize,
    /// The groups that have the vocabulary as a part.
    groups: Vec<ListLink>,
    /// The list from which the vocabulary borrows, if that is in the registry, and the lists that
    /// borrow from the vocabulary.
    lender: Option<ListLink>,
    borrowers: Vec<ListLink>,
    /// For a group, `part_tree` shows its parts, and `versions` shows which versions of those parts
    /// belong to each of the group's latest versions.
    part_tree: ListTree,
    versions: Vec<HeldTree<'a>>,
    listing: Listing<'a>,
    tables: GroupedRows,
    alternatives: Vec<(Syntax, String)>,
}

parameters! {
    VocabularyParameters {
        vocabulary: String = VOCABULARY,
        at: Argument<Date> = AT,
        view: Argument<View> = VIEW,
        format: Argument<DocumentFormat> = DOCUMENT_FORMAT,
        listing: ListingParameters = Nested,
    }
}

pub fn list(request: &Request, parameters: VocabularyParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(name)?;
    let day = parameters.at.get()?;
    let release = vocabulary.at(day)?;
    let settings = vocabulary.settings();
    let memento_day = day.filter(|&day| day == release.date);
    let original =
        |reply| memento::with_links(request, &request.links.vocabulary(name), memento_day, reply);
    if let Some(syntax) = documents::syntax(request, &parameters.format)? {
        // If the IRIs of versions contain a `#`, a client that looks one up drops the fragment and
        // gets this document. So the default view must then be one that includes the versions.
        let is_hashed = settings.has_hash_terms()
            || release.details.list_version.iter().any(|iri| iri.contains('#'));
        let view =
            parameters.view.get()?.unwrap_or(if is_hashed { View::History } else { View::Current });
        let graph = snapshot.load_view(&vocabulary, release, view)?;
        return documents::rdf(&snapshot, release, &graph, syntax).map(original);
    }
    let listing = Listing::of(request, &parameters.listing, &mut snapshot, &vocabulary, day)?;
    let groups = snapshot.groups_holding(settings, day);
    let lender = Vec::from_iter(snapshot.lender_of(settings));
    let borrowers =
        if settings.kind.defines_terms() { snapshot.borrowers_of(settings) } else { Vec::new() };
    let mut link_to = |mut lists: Vec<Arc<Vocabulary>>| {
        lists.retain(|list| !list.until(day).is_empty());
        ListLink::all(request, &mut snapshot, &lists, day)
    };
    let groups = link_to(groups)?;
    let lender = link_to(lender)?.pop();
    let borrowers = link_to(borrowers)?;
    let parts = groups::tree(&snapshot, snapshot.parts_of(&vocabulary, day), day, |_| true)?;
    let part_tree = ListTree::of(request, &mut snapshot, &parts, day)?;
    let (in_use, deprecated) = snapshot.count_terms(&vocabulary, day);
    let versions = versions_of_group(request, &mut snapshot, &vocabulary, day)?;
    let list = describe::list(&mut snapshot, &vocabulary, release)?;
    let predecessor = snapshot.predecessor(&vocabulary);
    let successor = snapshot.successor(&vocabulary).filter(|new| !new.until(day).is_empty());
    let languages = Vec::from_iter(request.own_languages());
    let citation = Citation::of(&mut snapshot, &vocabulary, release, &languages)?;
    let browser =
        &mut Browser::new(&mut snapshot, &vocabulary, release, day, request.own_languages());
    let statements = statements::below_heading(browser, &list.graph, list.subject, &[])?;
    let label = texts::label(browser, &list.graph, list.subject, name);
    let definition = texts::definition(browser, &list.graph, list.subject)?;
    let offers_editing = day.is_none() && request.offers_editing(&vocabulary)?;

    let presenter = &Presenter { links: &request.links, vocabulary: vocabulary.name(), day };
    let mut tables = GroupedRows::of(presenter, statements);
    let is_a_fact =
        |row: &mut PropertyRow| matches!(last_segment(&row.iri), "license" | "publisher");
    let facts = tables.content.extract_if(.., is_a_fact).collect();
    Reply::page(&VocabularyPage {
        offers_editing,
        links: &request.links,
        vocabulary: &vocabulary,
        release,
        day,
        first: vocabulary.releases[0].date,
        predecessor,
        successor,
        label,
        definition: definition.map(|text| presenter.prose(text)),
        in_use,
        deprecated,
        groups,
        lender,
        borrowers,
        facts,
        citation,
        part_tree,
        versions,
        listing,
        tables,
        alternatives: request
            .links
            .alternatives(&request.links.at(&request.links.vocabulary(name), day)),
    })
    .map(original)
}

/// Returns one tree for each of a group's latest versions up to `day`, newest first. A tree shows
/// which version of each part was in the group at that version of the group.
fn versions_of_group<'a>(
    request: &'a Request,
    snapshot: &mut RegistrySnapshot,
    group: &Vocabulary,
    day: Option<Date>,
) -> Result<Vec<HeldTree<'a>>> {
    if !group.is_group() {
        return Ok(Vec::new());
    }
    let held = HeldVersions::of(snapshot, group);
    let mut trees = Vec::new();
    let mut shown = 0;
    for release in
        group.until(day).iter().rev().filter(|release| release.details.list_version.is_some())
    {
        let rows = held.tree(snapshot, group, release)?;
        shown += rows.len() + 1;
        trees.push(HeldTree { links: &request.links, date: release.date, rows });
        if shown >= ROWS_OF_VERSIONS {
            break;
        }
    }
    Ok(trees)
}
