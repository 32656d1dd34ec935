//! The home page, and a vocabulary's document.

use super::documents;
use super::documents::{DOCUMENT_FORMAT, DocumentFormat};
use crate::date::Date;
use crate::model::View;
use crate::rdf::Syntax;
use crate::registry::browse::describe;
use crate::registry::{Release, Vocabulary};
use crate::web::api::memento;
use crate::web::http::links::{DOWNLOADS, Links};
use crate::web::http::parameter::{Nested, parameters};
use crate::web::http::shared_parameters::{AT, VIEW, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result};
use crate::web::views::chart::Chart;
use crate::web::views::listing::{Listing, ListingParameters};
use crate::web::views::statements::{LanguageText, Presenter, Tables};
use askama::Template;
use std::sync::Arc;

#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    links: &'a Links,
    cards: Vec<(&'a Vocabulary, LanguageText, Option<LanguageText>)>,
}

#[derive(Template)]
#[template(path = "vocabulary.html")]
struct VocabularyPage<'a> {
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    release: &'a Release,
    day: Option<Date>,
    first: Date,
    /// The vocabulary that this one has moved from, and the one that it had moved to by the day shown.
    predecessor: Option<Arc<Vocabulary>>,
    successor: Option<Arc<Vocabulary>>,
    label: LanguageText,
    definition: Option<LanguageText>,
    listing: Listing<'a>,
    tables: Tables,
    alternatives: Vec<(Syntax, String)>,
}

pub fn home(request: &Request, (): ()) -> Result<Reply> {
    let mut registry_view = request.read()?;
    let vocabularies = registry_view.vocabularies().to_vec();
    let mut cards = Vec::new();
    for vocabulary in &vocabularies {
        let list = describe::list(&mut registry_view, vocabulary, vocabulary.newest())?;
        let presenter =
            Presenter::new(request, registry_view, vocabulary, vocabulary.newest(), None);
        cards.push((
            &**vocabulary,
            presenter.label(&list.graph, list.subject, vocabulary.name()),
            presenter.definition(&list.graph, list.subject),
        ));
        registry_view = presenter.registry_view;
    }
    Reply::page(&HomePage { links: &request.links, cards })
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
    let mut registry_view = request.read()?;
    let (vocabulary, day) = (registry_view.vocabulary(name)?, parameters.at.get()?);
    let release = vocabulary.at(day)?;
    let settings = vocabulary.settings();
    let memento_day = day.filter(|&day| day == release.date);
    let original =
        |reply| memento::with_links(request, &request.links.vocabulary(name), memento_day, reply);
    if let Some(syntax) = documents::syntax(request, &parameters.format)? {
        // Versions with hash IRIs have no document but this one.
        let is_hashed = settings.namespace.is_hash()
            || release.details.list_version.iter().any(|iri| iri.contains('#'));
        let view =
            parameters.view.get()?.unwrap_or(if is_hashed { View::History } else { View::Current });
        let graph = registry_view.load_view(&vocabulary, release, view)?;
        return documents::rdf(&registry_view, release, &graph, syntax).map(original);
    }
    let current = registry_view.load_view(&vocabulary, release, View::Current)?;
    let list = describe::list(&mut registry_view, &vocabulary, release)?;
    let presenter = &mut Presenter::new(request, registry_view, &vocabulary, release, day);
    Reply::page(&VocabularyPage {
        links: &request.links,
        vocabulary: &vocabulary,
        release,
        day,
        first: vocabulary.releases[0].date,
        predecessor: presenter.registry_view.predecessor(&vocabulary),
        successor: presenter
            .registry_view
            .successor(&vocabulary)
            .filter(|new| !new.until(day).is_empty()),
        label: presenter.label(&list.graph, list.subject, name),
        definition: presenter.definition(&list.graph, list.subject),
        listing: Listing::of(
            request,
            &parameters.listing,
            presenter,
            &vocabulary,
            &current,
            list.subject,
        )?,
        tables: presenter.tables(&list.graph, list.subject)?,
        alternatives: request
            .links
            .alternatives(&request.links.at(&request.links.vocabulary(name), day)),
    })
    .map(original)
}
