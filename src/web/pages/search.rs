//! Search, as a page or as JSON.

use crate::date::Date;
use crate::registry::search::{Field, Hit, SearchScope, Successor};
use crate::web::components::pager::Pager;
use crate::web::http::links::{Links, on_page, with_parameter};
use crate::web::http::parameter::{Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::{
    AT, PAGE, PAGE_OR_JSON, PageOrJson, count_up_to, wants_json,
};
use crate::web::http::{Argument, Reply, Request, Result};
use crate::web::messages::Phrase;
use askama::Template;
use schemars::JsonSchema;
use serde::Serialize;

const USUAL_HITS: usize = 50;
const MOST_HITS: usize = 1000;

#[derive(Template)]
#[template(path = "search.html")]
struct SearchPage<'a> {
    links: &'a Links,
    query: &'a str,
    vocabulary: &'a str,
    vocabularies: Vec<String>,
    total: usize,
    hits: Vec<Hit>,
    near: Vec<String>,
    /// Whether the page has the best of the matches.
    is_first: bool,
    pager: Pager,
}

impl SearchPage<'_> {
    /// Offers the searches that are spelt much the same.
    fn near_searches(&self) -> Phrase {
        let link = |words| {
            self.links.say("link").with("words", words).link(link_to_search(
                self.links,
                words,
                self.vocabulary,
            ))
        };
        self.links.messages.one_of(self.near.iter().map(|words| link(words.as_str())))
    }

    fn link_to(&self, hit: &Hit) -> String {
        self.links.keeping(match hit.version {
            Some(date) => self.links.version(&hit.vocabulary, &hit.name, date),
            None => self.links.term(&hit.vocabulary, &hit.name),
        })
    }

    fn successors(&self, hit: &Hit) -> Phrase {
        let link = |Successor { vocabulary, name, label, .. }: &Successor| {
            let href = vocabulary
                .as_ref()
                .map(|vocabulary| self.links.keeping(self.links.term(vocabulary, name)));
            self.links
                .say("link")
                .isolated("words", label.as_ref().unwrap_or(name))
                .link(href.unwrap_or_default())
        };
        self.links.messages.all_of(hit.successors.iter().map(link))
    }

    /// Returns the message with which a search result shows the text that
    /// matched. Returns `None` if the result already shows that text as its name, label or
    /// definition.
    fn reason(&self, hit: &Hit) -> Option<&'static str> {
        let is_shown = [&hit.label, &hit.definition]
            .into_iter()
            .flatten()
            .any(|shown| shown.text == hit.matched.text);
        match hit.matched.field {
            Field::Name => None,
            _ if is_shown || hit.matched.is_hidden => None,
            Field::FormerLabel => Some("found-formerly"),
            Field::Notation => Some("found-notation"),
            Field::Label | Field::OtherLabel | Field::Definition => Some("found-also"),
        }
    }
}

fn link_to_search(links: &Links, words: &str, vocabulary: &str) -> String {
    let mut link = with_parameter(&links.search(), "q", words);
    if !vocabulary.is_empty() {
        link = with_parameter(&link, "vocabulary", vocabulary);
    }
    links.keeping(link)
}

/// The terms that match a search, the best first.
#[derive(Serialize, JsonSchema)]
pub struct SearchJson<'a> {
    query: &'a str,
    /// How many terms match, which may be more than are listed.
    total: usize,
    results: Vec<HitJson<'a>>,
    /// If no term matches, searches that are spelt much the same and do find one.
    near: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
struct HitJson<'a> {
    #[serde(flatten)]
    hit: &'a Hit,
    /// The term's document on this server.
    url: String,
}

const WORDS: Parameter<String> = Parameter::text("q", "Words to look for");
const IN_VOCABULARY: Parameter<String> =
    Parameter::text("vocabulary", "The name of the only vocabulary to search");
const LIMIT: Parameter<usize> = Parameter::new(
    "limit",
    ValueType::Count,
    |text| count_up_to(MOST_HITS, text),
    "How many terms to list",
);

parameters! {
    SearchParameters {
        words: Argument<String> = WORDS,
        vocabulary: Argument<String> = IN_VOCABULARY,
        limit: Argument<usize> = LIMIT,
        page: Argument<usize> = PAGE,
        at: Argument<Date> = AT,
        format: Argument<PageOrJson> = PAGE_OR_JSON,
    }
}

pub fn terms(request: &Request, parameters: SearchParameters) -> Result<Reply> {
    let query = parameters.words.text()?.unwrap_or_default();
    let vocabulary = parameters.vocabulary.text()?;
    let most = parameters.limit.get()?.unwrap_or(USUAL_HITS);
    let languages: Vec<&str> = request.own_languages().collect();
    let scope = SearchScope { vocabulary, day: parameters.at.get()? };
    let page = parameters.page.get()?.unwrap_or(1);
    let (total, hits) =
        request.server.registry.search(query, scope, &languages, (page - 1) * most..page * most)?;
    let finds_nothing = total == 0 && !query.trim().is_empty();
    let near = if finds_nothing {
        request.server.registry.near_spellings(query, scope)?
    } else {
        Vec::new()
    };
    if wants_json(request, &parameters.format)? {
        let url = |hit: &Hit| request.url(&request.links.term(&hit.vocabulary, &hit.name));
        let results = hits.iter().map(|hit| HitJson { hit, url: url(hit) }).collect();
        return Ok(Reply::json(&SearchJson { query, total, results, near }));
    }
    let vocabularies = request.read()?.vocabularies().iter().map(|v| v.name().to_owned()).collect();
    let mut here = link_to_search(&request.links, query, vocabulary.unwrap_or_default());
    if most != USUAL_HITS {
        here = with_parameter(&here, "limit", &most.to_string());
    }
    Reply::page(&SearchPage {
        is_first: page == 1,
        pager: Pager::of(&request.links, page, total.div_ceil(most), |page| {
            on_page(here.clone(), page)
        })?,
        links: &request.links,
        query,
        vocabulary: vocabulary.unwrap_or_default(),
        vocabularies,
        total,
        hits,
        near,
    })
}
