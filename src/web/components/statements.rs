//! What turns the terms of a vocabulary into the values that a page shows.

use super::rows::PropertyRow;
use super::texts::Prose;
use crate::date::Date;
use crate::model::labels::TextKind;
use crate::rdf::{Dictionary, Graph, Id, IdMap, Prefixes};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::web::http::Request;
use askama::Template;
use std::sync::Arc;

/// Some text with its language.
#[derive(Debug, Clone, Default)]
pub struct LanguageText {
    pub text: String,
    pub language: String,
}

impl LanguageText {
    pub fn of(dictionary: &Dictionary, literal: Id) -> Self {
        Self {
            text: dictionary.text(literal).to_owned(),
            language: dictionary.language(literal).unwrap_or_default().to_owned(),
        }
    }

    /// Makes a text with no language, such as a name.
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), language: String::new() }
    }
}

#[derive(Clone, Template)]
#[template(path = "value.html")]
pub enum PresentedValue {
    /// A literal. The `note` beside it is its language or its datatype.
    Text {
        words: LanguageText,
        note: String,
    },
    /// A definition or a note, and its language tag.
    Prose {
        text: Prose,
        note: String,
    },
    /// An IRI. Its `href` is empty if a browser should not follow it.
    Link {
        href: String,
        iri: String,
        words: LanguageText,
        note: String,
        /// The name of the list that has the target, if that is not the page's own.
        list: String,
        is_deprecated: bool,
    },
    /// An OWL expression, in which terms alternate with its syntax.
    Expression(Vec<PresentedValue>),
    Syntax(String),
    Node(Vec<PropertyRow>),
    /// A label or a note that is a resource: its text, and what else is said about it.
    Annotated {
        text: Box<PresentedValue>,
        rows: Vec<PropertyRow>,
    },
    List(Vec<PresentedValue>),
}

impl askama::filters::HtmlSafe for PresentedValue {}

/// Turns the terms of one vocabulary, at one release, into what a reader sees.
pub struct Presenter<'a> {
    pub snapshot: RegistrySnapshot,
    pub(super) request: &'a Request,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) release: &'a Release,
    /// The past day that the reader is looking at. Links to other terms stay on that day.
    pub day: Option<Date>,
    pub(super) prefixes: Arc<Prefixes>,
    pub languages: Vec<&'a str>,
    /// The IRIs that have been shown. A page links to the same few many times.
    pub(super) shown: IdMap<PresentedValue>,
}

impl<'a> Presenter<'a> {
    pub fn new(
        request: &'a Request,
        snapshot: RegistrySnapshot,
        vocabulary: &'a Vocabulary,
        release: &'a Release,
        day: Option<Date>,
    ) -> Self {
        let prefixes = vocabulary.prefixes(release);
        let languages = request.languages(vocabulary);
        Self {
            snapshot,
            request,
            vocabulary,
            release,
            day,
            prefixes,
            languages,
            shown: IdMap::default(),
        }
    }

    /// Goes on to another list of the same group.
    pub fn for_list(self, vocabulary: &'a Vocabulary, release: &'a Release) -> Self {
        if vocabulary.name() == self.vocabulary.name() {
            return self;
        }
        Self::new(self.request, self.snapshot, vocabulary, release, self.day)
    }

    pub(super) fn words(&self, literal: Id) -> LanguageText {
        LanguageText::of(self.snapshot.dictionary(), literal)
    }

    pub fn label(&self, graph: &Graph, subject: Id, otherwise: &str) -> LanguageText {
        self.best(graph, subject, TextKind::Label)
            .map_or_else(|| LanguageText::plain(otherwise), |id| self.words(id))
    }

    /// Writes an IRI as a CURIE if it has a known prefix, and otherwise in full.
    pub fn short(&self, id: Id) -> String {
        let iri = self.snapshot.dictionary().text(id);
        self.prefixes.curie(iri).unwrap_or_else(|| iri.to_owned())
    }
}
