//! Definitions and notes as a page shows them, with links to the terms that they mention.

use super::statements::{LanguageText, Presenter};
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Graph, Id, OBO};
use crate::registry::lookup::resource::{self, Resource};
use crate::registry::lookup::terms;
use crate::rich_text::{Markup, RichText, words_of};
use crate::settings::Settings;
use crate::web::http::Result;
use askama::Template;

/// A text as safe HTML.
#[derive(Clone, Template)]
#[template(path = "prose.html")]
pub struct Prose {
    html: String,
    pub language: String,
}

impl askama::filters::HtmlSafe for Prose {}

/// Returns as much of a definition as a row of a list can show, with no markup.
pub fn opening(dictionary: &Dictionary, settings: &Settings, literal: Id) -> LanguageText {
    let mut text = words_of(dictionary, settings, literal);
    if let Some((end, _)) = text.char_indices().nth(400) {
        text.replace_range(end.., "…");
    }
    LanguageText { text, ..LanguageText::of(dictionary, literal) }
}

impl Presenter<'_> {
    pub fn definition(&mut self, graph: &Graph, subject: Id) -> Result<Option<Prose>> {
        let best = self.best(graph, subject, TextKind::Definition);
        best.map(|literal| self.prose(literal)).transpose()
    }

    /// Returns the literal that best gives a subject's label or definition to this reader.
    pub fn best(&self, graph: &Graph, subject: Id, kind: TextKind) -> Option<Id> {
        let dictionary = self.snapshot.dictionary();
        Texts::new(dictionary, self.vocabulary.settings(), graph, kind)
            .best(subject, &self.languages)
    }

    pub fn prose(&mut self, literal: Id) -> Result<Prose> {
        let settings = self.vocabulary.settings();
        let LanguageText { text, language } = self.words(literal);
        let markup = Markup::of(self.snapshot.dictionary(), literal, settings.content.text_format);
        let mut failure = None;
        let find = &mut |mention: &str| {
            self.page_of_term(mention).unwrap_or_else(|error| {
                failure = Some(error);
                None
            })
        };
        let html = RichText { text: &text, markup, namespace: &settings.namespace }.to_html(find);
        failure.map_or(Ok(Prose { html, language }), Err)
    }

    /// Returns the link to the term that an IRI, a CURIE or an OBO id names, if the registry has it.
    fn page_of_term(&mut self, mention: &str) -> Result<Option<String>> {
        let iri = match self
            .prefixes
            .expand(mention)
            .or_else(|| self.snapshot.prefixes().expand(mention))
        {
            Some(iri) => iri.to_string(),
            None => format!("{OBO}{}", mention.replacen(':', "_", 1)),
        };
        let links = &self.request.links;
        let day = self.day;
        let view = &mut self.snapshot;
        if let Some(name) = terms::term_name(view, self.vocabulary, self.release, &iri)? {
            return Ok(Some(links.at(&links.term(self.vocabulary.name(), name), day)));
        }
        let elsewhere = resource::resource_elsewhere(view, self.vocabulary, &iri, day)?;
        let term = elsewhere.filter(|(_, resource)| matches!(resource, Resource::Term { .. }));
        Ok(term.map(|(other, term)| links.document(other.name(), &term, day)))
    }
}
