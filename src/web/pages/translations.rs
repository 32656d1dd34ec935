//! How far a vocabulary is translated, and the sheets for its translators.

use super::translating::LANGUAGE;
use crate::language::own_name;
use crate::model::translations::TranslationState;
use crate::registry::Vocabulary;
use crate::registry::browse::translations::{self, Coverage, Task};
use crate::registry::export::translations::TranslatorsSheet;
use crate::sheet::translations::TranslationFormat;
use crate::web::components::pager::Pager;
use crate::web::http::links::{Links, on_page, with_parameter};
use crate::web::http::parameter::{Parameter, parameters};
use crate::web::http::shared_parameters::{self, PAGE, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use crate::web::messages::Phrase;
use askama::Template;

/// How many texts one page of a language lists.
const PAGE_TASKS: usize = 100;

#[derive(Clone, Copy)]
pub enum CoverageFormat {
    Page,
    Json,
    Sheet(TranslationFormat),
}

const FORMAT: Parameter<CoverageFormat> =
    shared_parameters::format(&["html", "json", "xlsx", "csv", "babelon"], |name| match name {
        "html" => Ok(CoverageFormat::Page),
        "json" => Ok(CoverageFormat::Json),
        _ => name
            .parse()
            .map(CoverageFormat::Sheet)
            .map_err(|_| "use html, json, xlsx, csv or babelon".to_owned()),
    });

parameters! {
    CoverageParameters {
        vocabulary: String = VOCABULARY,
        language: Argument<String> = LANGUAGE,
        format: Argument<CoverageFormat> = FORMAT,
        all: Argument<bool> = Parameter::flag("all", "Give the translations that are up to date rows in the sheet too"),
        page: Argument<usize> = PAGE,
    }
}

#[derive(Template)]
#[template(path = "translations.html")]
struct CoveragePage<'a> {
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    coverage: &'a Coverage,
}

#[derive(Template)]
#[template(path = "translation_tasks.html")]
struct LanguagePage<'a> {
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    language: &'a str,
    counts: Phrase,
    /// One page of what is out of date, followed by what is missing.
    tasks: Vec<&'a Task>,
    pager: Pager,
    offers_editing: bool,
}

impl LanguagePage<'_> {
    fn link_to(&self, task: &Task) -> String {
        let list = self.vocabulary.name();
        let link = match self.vocabulary.settings().namespace.name_of(&task.term) {
            Some(name) if task.term != self.vocabulary.settings().iri.as_str() => {
                self.links.term(list, name)
            }
            _ => self.links.vocabulary(list),
        };
        self.links.not_before(self.vocabulary.newest().date).keeping(link)
    }
}

pub fn coverage(request: &Request, parameters: CoverageParameters) -> Result<Reply> {
    let snapshot = &mut request.read()?;
    let vocabulary = &snapshot.vocabulary(&parameters.vocabulary)?;
    let offers = [(CoverageFormat::Json, "application/json"), (CoverageFormat::Page, "text/html")];
    let format = (parameters.format.get()?.or(request.accept.choose(offers)))
        .ok_or_else(|| WebError::not_acceptable(offers.map(|(_, media_type)| media_type)))?;
    let links = &request.links;
    match (format, parameters.language.get()?) {
        (CoverageFormat::Json, _) => {
            Ok(Reply::json(&*translations::coverage(snapshot, vocabulary)?))
        }
        (CoverageFormat::Page, None) => Reply::page(&CoveragePage {
            links,
            vocabulary,
            coverage: &*translations::coverage(snapshot, vocabulary)?,
        }),
        (CoverageFormat::Page, Some(language)) => {
            let tasks = translations::tasks(snapshot, vocabulary, &language)?;
            language_page(
                request,
                vocabulary,
                &language,
                &tasks.0,
                parameters.page.get()?.unwrap_or(1),
            )
        }
        (CoverageFormat::Sheet(_), None) => {
            Err(WebError::bad_request("a translator's sheet needs ?language="))
        }
        (CoverageFormat::Sheet(format), Some(language)) => {
            let sheet =
                TranslatorsSheet { language: &language, format, has_all: parameters.all.is_on()? };
            let reply = Reply::written(format.media_type(), |out| {
                sheet.write(snapshot, vocabulary, out).map(drop)
            })?;
            // A vocabulary's name and a language tag have no character that needs quoting.
            let file = format!("{}-{language}.{}", vocabulary.name(), format.extension());
            Ok(reply.with_header("Content-Disposition", format!("attachment; filename=\"{file}\"")))
        }
    }
}

fn language_page(
    request: &Request,
    vocabulary: &Vocabulary,
    language: &str,
    all: &[Task],
    page: usize,
) -> Result<Reply> {
    let links = &request.links;
    let in_state = |state| all.iter().filter(move |task| task.state == state);
    let open = Vec::from_iter(
        in_state(TranslationState::Outdated).chain(in_state(TranslationState::Missing)),
    );
    let here = with_parameter(&links.translations(vocabulary.name()), "language", language);
    let link = |page| format!("{}#texts", links.keeping(on_page(here.clone(), page)));
    Reply::page(&LanguagePage {
        links,
        vocabulary,
        language,
        counts: links
            .say("language-counts")
            .number("current", all.len() - open.len())
            .number("outdated", in_state(TranslationState::Outdated).count())
            .number("missing", in_state(TranslationState::Missing).count()),
        pager: Pager::of(links, page, open.len().div_ceil(PAGE_TASKS), link)?,
        tasks: open.into_iter().skip((page - 1) * PAGE_TASKS).take(PAGE_TASKS).collect(),
        offers_editing: request.offers_editing(vocabulary)?,
    })
}
