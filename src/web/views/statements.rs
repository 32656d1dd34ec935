//! A resource's statements as a page shows them.

use super::texts::Prose;
use crate::date::Date;
use crate::language::distance;
use crate::model::Contents;
use crate::model::labels::TextKind;
use crate::model::text_resources::takes_text_resources;
use crate::rdf::nested::{Nesting, Value};
use crate::rdf::{Dictionary, Graph, Id, Prefixes, Triple, well_known};
use crate::registry::browse::describe;
use crate::registry::{RegistryView, Release, Vocabulary};
use crate::web::http::{Request, Result};
use askama::Template;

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

#[derive(Template)]
#[template(path = "value.html")]
pub enum ValueView {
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
    },
    Node(Vec<PropertyRow>),
    /// A label or a note that is a resource: its text, and what else is said about it.
    Annotated {
        text: Box<ValueView>,
        rows: Vec<PropertyRow>,
    },
    List(Vec<ValueView>),
}

impl askama::filters::HtmlSafe for ValueView {}

pub struct PropertyRow {
    pub property: String,
    pub iri: String,
    pub values: Vec<ValueView>,
}

impl PropertyRow {
    /// Returns how many values are shown at first. The rest are folded away.
    pub fn shown(&self) -> usize {
        if self.values.len() > 10 { 5 } else { self.values.len() }
    }
}

/// A resource's statements in two parts: what it says, and its place in the history.
#[derive(Default)]
pub struct Tables {
    pub content: Vec<PropertyRow>,
    pub history: Vec<PropertyRow>,
}

/// Turns the terms of one vocabulary, at one release, into what a reader sees.
pub struct Presenter<'a> {
    pub registry_view: RegistryView,
    pub(super) request: &'a Request,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) release: &'a Release,
    /// The past day that the reader is looking at. Links to other terms stay on that day.
    pub day: Option<Date>,
    pub(super) prefixes: Prefixes,
    pub(super) languages: Vec<&'a str>,
}

impl<'a> Presenter<'a> {
    pub fn new(
        request: &'a Request,
        registry_view: RegistryView,
        vocabulary: &'a Vocabulary,
        release: &'a Release,
        day: Option<Date>,
    ) -> Self {
        let (prefixes, languages) = (release.prefixes(), request.languages(vocabulary));
        Self { registry_view, request, vocabulary, release, day, prefixes, languages }
    }

    pub(super) fn words(&self, literal: Id) -> LanguageText {
        LanguageText::of(self.registry_view.dictionary(), literal)
    }

    pub fn label(&self, graph: &Graph, subject: Id, otherwise: &str) -> LanguageText {
        self.best(graph, subject, TextKind::Label)
            .map_or_else(|| LanguageText::plain(otherwise), |id| self.words(id))
    }

    /// Writes an IRI as a CURIE if it has a known prefix, and otherwise in full.
    pub fn short(&self, id: Id) -> String {
        let iri = self.registry_view.dictionary().text(id);
        self.prefixes.curie(iri).unwrap_or_else(|| iri.to_owned())
    }

    pub fn tables(&mut self, graph: &Graph, subject: Id) -> Result<Tables> {
        let dictionary = self.registry_view.dictionary();
        let mut statements: Vec<_> = graph.about(subject).iter().collect();
        let texts = [TextKind::Label, TextKind::Definition, TextKind::Synonym]
            .map(|kind| kind.properties(dictionary, self.vocabulary.settings()));
        statements.sort_by_cached_key(|t| {
            let leading = [well_known::TYPE]
                .iter()
                .chain(texts.iter().flatten())
                .position(|&p| p == t.predicate);
            let language = dictionary.language(t.object);
            let distance = distance(&self.languages, language);
            (
                leading.unwrap_or(usize::MAX),
                self.short(t.predicate),
                distance,
                dictionary.key(t.object),
            )
        });
        let mut nesting = Nesting::new(dictionary, graph);
        let value = |t: &Triple| match takes_text_resources(t.predicate)
            && !graph.about(t.object).is_empty()
        {
            true => (t.predicate, Value::Node(nesting.statements(t.object))),
            false => (t.predicate, nesting.value(t.object)),
        };
        let values: Vec<_> = statements.iter().map(value).collect();
        let mut axioms = Contents::of(dictionary, graph).axioms(subject).to_vec();
        dictionary.sort(&mut axioms);
        let axioms: Vec<_> =
            axioms.into_iter().map(|axiom| (well_known::AXIOM, nesting.value(axiom))).collect();

        let mut tables = Tables::default();
        for (property, value) in values.into_iter().chain(axioms) {
            let shown = self.show(property, &value)?;
            let is_history = matches!(&shown, ValueView::Link { note, .. } if !note.is_empty())
                || matches!(
                    property,
                    well_known::CREATED
                        | well_known::MODIFIED
                        | well_known::ISSUED
                        | well_known::STATUS
                        | well_known::IS_VERSION_OF
                );
            self.push(
                if is_history { &mut tables.history } else { &mut tables.content },
                property,
                shown,
            )?;
        }
        Ok(tables)
    }

    /// Adds a value to its property's row. The row is headed by the property's label, if the
    /// release gives it one.
    fn push(&mut self, rows: &mut Vec<PropertyRow>, property: Id, value: ValueView) -> Result<()> {
        let iri = self.registry_view.dictionary().text(property).to_owned();
        match rows.last_mut().filter(|row| row.iri == iri) {
            Some(row) => row.values.push(value),
            None => {
                let label = describe::label(
                    &mut self.registry_view,
                    self.vocabulary,
                    self.release,
                    property,
                    &self.languages,
                )?;
                let property =
                    label.map_or_else(|| self.short(property), |label| self.words(label).text);
                rows.push(PropertyRow { property, iri, values: vec![value] });
            }
        }
        Ok(())
    }

    /// Whether the values of a property are names or codes, which have no markup.
    fn gives_names(&self, property: Id) -> bool {
        let (dictionary, settings) = (self.registry_view.dictionary(), self.vocabulary.settings());
        matches!(
            property,
            well_known::NOTATION
                | well_known::LITERAL_FORM
                | well_known::STATUS
                | well_known::OBO_ID
        ) || [TextKind::Label, TextKind::Synonym]
            .iter()
            .any(|kind| kind.properties(dictionary, settings).contains(&property))
    }

    fn show(&mut self, property: Id, value: &Value) -> Result<ValueView> {
        Ok(match value {
            Value::Term(id)
                if self.registry_view.dictionary().is_literal(*id)
                    && !self.gives_names(property) =>
            {
                ValueView::Prose { text: self.prose(*id)?, note: self.note_on(*id) }
            }
            Value::Term(id) => self.term(*id)?,
            Value::List(members) => ValueView::List(
                members.iter().map(|m| self.show(property, m)).collect::<Result<_>>()?,
            ),
            Value::Node(statements) => {
                let (mut text, mut rows) = (None, Vec::new());
                for (property, value) in statements {
                    match (*property, self.show(*property, value)?) {
                        (
                            well_known::LITERAL_FORM | well_known::VALUE,
                            shown @ (ValueView::Text { .. } | ValueView::Prose { .. }),
                        ) if text.is_none() => text = Some(Box::new(shown)),
                        (_, shown) => self.push(&mut rows, *property, shown)?,
                    }
                }
                match text {
                    Some(text) => ValueView::Annotated { text, rows },
                    None => ValueView::Node(rows),
                }
            }
        })
    }
}
