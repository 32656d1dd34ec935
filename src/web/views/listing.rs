//! A vocabulary's terms: filtered and paged, or as a hierarchy.

use super::statements::{LanguageText, Presenter};
use crate::date::Date;
use crate::rdf::{Graph, Id, well_known};
use crate::registry::Vocabulary;
use crate::registry::browse::hierarchy::Branch;
use crate::registry::browse::listing::TermList;
use crate::registry::search::SearchWords;
use crate::web::http::links::{Links, with_parameter};
use crate::web::http::parameter::{Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::count_up_to;
use crate::web::http::{Argument, Request, Result};
use askama::Template;

const PAGE_TERMS: usize = 100;

const WORDS: Parameter<String> = Parameter::text("q", "Words that the listed terms must have");
const TYPE: Parameter<String> =
    Parameter::text("type", "The class whose members to list").of_type(ValueType::Iri);
const SHOW: Parameter<String> =
    Parameter::text("show", "Shows the terms as a tree").of_type(ValueType::OneOf(&["hierarchy"]));
const PAGE: Parameter<String> =
    Parameter::text("page", "The number of the page of terms").of_type(ValueType::Count);

parameters! {
    ListingParameters {
        words: Argument<String> = WORDS,
        class: Argument<String> = TYPE,
        show: Argument<String> = SHOW,
        page: Argument<String> = PAGE,
    }
}

#[derive(Template)]
#[template(path = "listing.html")]
pub struct Listing<'a> {
    links: &'a Links,
    vocabulary: String,
    day: Option<Date>,
    words: &'a str,
    chosen_type: &'a str,
    /// The classes that the list can be filtered by, each with its IRI, short name and number of
    /// terms.
    types: Vec<(String, String, usize)>,
    is_hierarchy: bool,
    total: usize,
    rows: Vec<ListedTerm>,
    page: usize,
    /// The link to each page, if there are several.
    pages: Vec<String>,
}

impl askama::filters::HtmlSafe for Listing<'_> {}

struct ListedTerm {
    name: String,
    href: String,
    /// In a hash namespace, the fragment of the term's IRI.
    anchor: Option<String>,
    /// In a hash namespace, the fragment of each of the term's versions, with the link to its page.
    version_anchors: Vec<(String, String)>,
    label: LanguageText,
    definition: Option<LanguageText>,
    is_deprecated: bool,
    branch: Branch,
}

impl<'a> Listing<'a> {
    pub fn of(
        request: &'a Request,
        parameters: &'a ListingParameters,
        presenter: &Presenter<'_>,
        vocabulary: &Vocabulary,
        graph: &Graph,
        list: Id,
    ) -> Result<Self> {
        let (dictionary, settings, day) =
            (presenter.registry_view.dictionary(), vocabulary.settings(), presenter.day);

        let (words, chosen_type) = (
            parameters.words.text()?.unwrap_or_default(),
            parameters.class.text()?.unwrap_or_default(),
        );
        let is_hierarchy = parameters.show.text()? == Some("hierarchy");

        let mut terms = TermList::of(dictionary, presenter.scope(list), graph);
        let mut types: Vec<_> = (terms.count_by_type().into_iter())
            .map(|(class, count)| {
                (dictionary.text(class).to_owned(), presenter.short(class), count)
            })
            .collect();
        types.sort_by(|a, b| b.2.cmp(&a.2).then(a.1.cmp(&b.1)));

        if !chosen_type.is_empty() {
            terms.keep_type(chosen_type);
        }
        terms.keep_matching(&SearchWords::of(words));
        let name = |term| terms.name(term);
        let label = |term| presenter.label(graph, term, if is_hierarchy { name(term) } else { "" });

        // In a hash namespace this page is every term's document, so it must hold them all.
        let size = if is_hierarchy || settings.namespace.is_hash() {
            terms.count().max(1)
        } else if request.links.is_live() {
            PAGE_TERMS
        } else {
            site_page_terms(terms.count())
        };
        let count = terms.count().div_ceil(size).max(1);
        let page = parameters.page.get_with(|text| count_up_to(count, text))?.unwrap_or(1);
        let shown = match is_hierarchy {
            true => terms.as_hierarchy(&request.languages(vocabulary)),
            false => (terms.by_name().iter())
                .skip((page - 1) * size)
                .take(size)
                .map(|&term| Branch { term, opens: false, closes: 0 })
                .collect(),
        };
        let fragment = |id| Some(dictionary.text(id).split_once('#')?.1.to_owned());
        let row = |branch: Branch| {
            let (term, about) = (branch.term, graph.about(branch.term));
            let versions = about.objects(well_known::HAS_VERSION);
            ListedTerm {
                name: name(term).to_owned(),
                href: request.links.at(&request.links.term(vocabulary.name(), name(term)), day),
                anchor: fragment(term),
                version_anchors: versions
                    .filter_map(|id| {
                        Some((fragment(id)?, request.links.resolve(dictionary.text(id))))
                    })
                    .collect(),
                label: label(term),
                definition: presenter.definition(graph, term).map(opening),
                is_deprecated: terms.is_deprecated(term),
                branch,
            }
        };
        let filters = [("q", words), ("type", chosen_type)]
            .into_iter()
            .filter(|(_, value)| !value.is_empty());
        let link_to = |page| {
            let link = request.links.at(&request.links.listing(vocabulary.name(), page), day);
            filters.clone().fold(link, |link, (key, value)| with_parameter(&link, key, value))
        };
        let pages = (1..=count).filter(|_| count > 1).map(link_to);
        Ok(Self {
            links: &request.links,
            vocabulary: vocabulary.name().to_owned(),
            day,
            words,
            chosen_type,
            types,
            is_hierarchy,
            total: terms.count(),
            rows: shown.into_iter().map(row).collect(),
            page,
            pages: pages.collect(),
        })
    }
}

/// Returns how many terms go on each page of a static site's list. Making a page reads all the
/// terms, so a list gets no more than twenty pages.
pub fn site_page_terms(terms: usize) -> usize {
    terms.div_ceil(20).max(5 * PAGE_TERMS)
}

/// Cuts a text down to as much as a row can show.
fn opening(mut words: LanguageText) -> LanguageText {
    if let Some((end, _)) = words.text.char_indices().nth(400) {
        words.text.replace_range(end.., "…");
    }
    words
}
