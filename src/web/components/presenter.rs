//! Turns the values that `registry::browse` has gathered into links, HTML and rows.

use super::values::{PresentedValue, PropertyRow, Prose};
use crate::date::Date;
use crate::language::{self, Fit};
use crate::rdf::headings;
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::link_target::{LinkTarget, ListResource};
use crate::registry::browse::texts::ResolvedText;
use crate::registry::browse::values::{ResolvedProperty, ResolvedValue, ValueDetail};
use crate::registry::lookup::resource::Resource;
use crate::rich_text::RichText;
use crate::web::http::links::Links;

/// How many of the values under a heading are searched for one that a new value repeats.
const MOST_COMPARED: usize = 20;

/// Formats the data of one of a vocabulary's pages. It asks the registry nothing.
pub struct Presenter<'a> {
    pub links: &'a Links,
    /// The name of the vocabulary that the page belongs to.
    pub vocabulary: &'a str,
    /// The past day that the reader is looking at. Links to other terms stay on that day.
    pub day: Option<Date>,
}

impl Presenter<'_> {
    /// Returns the link to the page of a term of any list.
    pub fn term_href(&self, list: &str, name: &str) -> String {
        self.links.at(&self.links.term(list, name), self.day)
    }

    fn document_href(&self, document: &ListResource) -> String {
        self.links.document(&document.list, &document.resource, self.day)
    }

    /// Returns the link to a target's document in the registry, or else to its IRI. The link is
    /// empty if that IRI is not a web address.
    pub fn href(&self, target: &LinkTarget) -> String {
        let iri = &target.iri;
        match &target.document {
            Some(document) => self.document_href(document),
            None if iri.starts_with("http://") || iri.starts_with("https://") => iri.clone(),
            None => String::new(),
        }
    }

    pub fn link(&self, target: &LinkTarget) -> PresentedValue {
        let is_own_release = target.other_list.is_none()
            && target
                .document
                .as_ref()
                .is_some_and(|own| matches!(own.resource, Resource::ListVersion { .. }));
        let mut words = target.words.clone();
        if is_own_release {
            words.text = self.links.messages.word("version-called", &words.text);
        }
        PresentedValue::Link {
            href: self.href(target),
            iri: target.iri.clone(),
            words,
            date: target.version_date(),
            list: target.other_list.clone().unwrap_or_default(),
            is_deprecated: target.is_deprecated,
            messages: self.links.messages.clone(),
        }
    }

    /// Makes HTML of a definition or a note, with a link to each term that it mentions.
    pub fn prose(&self, text: ResolvedText) -> Prose {
        let ResolvedText { source, markup, namespace, mentions } = text;
        let find = &mut |mention: &str| mentions.get(mention).map(|term| self.document_href(term));
        let html = RichText { text: &source.text, markup, namespace: &namespace }.to_html(find);
        Prose { html, language: source.language }
    }

    pub fn value(&self, value: ResolvedValue) -> PresentedValue {
        match value {
            ResolvedValue::Literal { text, datatype } => {
                let note = datatype.unwrap_or_else(|| text.language.clone());
                PresentedValue::Text { words: text, note }
            }
            ResolvedValue::Prose { text, datatype } => {
                let note = datatype.unwrap_or_else(|| text.source.language.clone());
                PresentedValue::Prose { text: self.prose(text), note }
            }
            ResolvedValue::Iri(target) => self.link(&target),
            ResolvedValue::BlankLabel(label) => {
                PresentedValue::Text { words: LanguageText::plain(label), note: String::new() }
            }
            ResolvedValue::Expression(parts) => PresentedValue::Expression(self.values(parts)),
            ResolvedValue::Syntax(words) => PresentedValue::Syntax(words),
            ResolvedValue::PropertyChain(properties) => {
                let mut parts = Vec::new();
                for property in properties {
                    if !parts.is_empty() {
                        parts.push(PresentedValue::Syntax(" o ".to_owned()));
                    }
                    parts.push(self.value(property));
                }
                PresentedValue::Expression(parts)
            }
            ResolvedValue::List(members) => PresentedValue::List(self.values(members)),
            ResolvedValue::Node(details) => PresentedValue::Node(self.rows(details)),
            ResolvedValue::TextResource { text, details } => PresentedValue::Annotated {
                text: Box::new(self.value(*text)),
                rows: self.rows(details),
            },
        }
    }

    pub fn values(&self, values: Vec<ResolvedValue>) -> Vec<PresentedValue> {
        values.into_iter().map(|value| self.value(value)).collect()
    }

    pub(super) fn rows(&self, details: Vec<ValueDetail>) -> Vec<PropertyRow> {
        let mut rows = Vec::new();
        for ValueDetail { property, value } in details {
            self.add_to_rows(&mut rows, &property, self.heading_of(&property), self.value(value));
        }
        rows
    }

    /// Adds a value to a table of statements. It joins the last row if that has the same property
    /// and heading, and otherwise starts a new row. It is left out if it would repeat one under that heading.
    pub(super) fn add_to_rows(
        &self,
        rows: &mut Vec<PropertyRow>,
        property: &ResolvedProperty,
        heading: LanguageText,
        value: PresentedValue,
    ) {
        let iri = &property.target.iri;
        let under_heading = rows.iter().filter(|row| row.heading.text == heading.text);
        let mut earlier = under_heading.flat_map(|row| &row.values).take(MOST_COMPARED);
        if earlier.any(|earlier| earlier.looks_like(&value)) {
            return;
        }
        match rows.last_mut() {
            Some(row) if row.iri == *iri && row.heading.text == heading.text => {
                row.values.push(value);
            }
            _ => rows.push(PropertyRow {
                messages: self.links.messages.clone(),
                heading,
                iri: iri.clone(),
                href: self.href(&property.target),
                values: vec![value],
            }),
        }
    }

    /// Returns one of the built-in headings in the page's language.
    pub fn heading(&self, english: &str) -> LanguageText {
        LanguageText::plain(self.links.messages.heading(english))
    }

    /// Returns the heading under which a property's values appear in a table of statements.
    pub(super) fn heading_of(&self, property: &ResolvedProperty) -> LanguageText {
        let iri = &property.target.iri;
        if let Some(LanguageText { text, language }) = &property.label {
            // A well-known property has a built-in English heading, which is normally used instead of
            // the property's label. But a label that is not in English is preferred to that heading.
            let is_translated =
                !language.is_empty() && language::fit("en", language) == Fit::OtherLanguage;
            if is_translated || headings::well_known(iri).is_none() {
                return LanguageText { text: headings::in_words(text), language: language.clone() };
            }
        }
        self.heading(&headings::of(iri, None))
    }
}
