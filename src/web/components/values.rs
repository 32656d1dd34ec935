//! The values and the rows of a table of statements, in the form in which templates show them.

use crate::date::Date;
use crate::registry::browse::language_text::LanguageText;
use crate::web::messages::Messages;
use askama::Template;

/// A definition or a note, rendered as HTML that is safe to put into a page.
#[derive(Template)]
#[template(path = "prose.html")]
pub struct Prose {
    pub(super) html: String,
    pub language: String,
}

impl askama::filters::HtmlSafe for Prose {}

#[derive(Template)]
#[template(path = "value.html")]
pub enum PresentedValue {
    /// A literal. The `note` beside it is its language or its datatype.
    Text {
        words: LanguageText,
        note: String,
    },
    /// A definition or a note, rendered as HTML. The field `note` holds its language or its
    /// datatype, which the page shows beside it.
    Prose {
        text: Prose,
        note: String,
    },
    /// An IRI. Its `href` is empty if a browser should not follow it.
    Link {
        href: String,
        iri: String,
        words: LanguageText,
        /// If the link leads to a version, that version's date.
        date: Option<Date>,
        /// The name of the term list that holds the linked resource. It is empty if that is the
        /// list that the page itself belongs to.
        list: String,
        is_deprecated: bool,
        messages: Messages,
    },
    /// An OWL expression, in which terms alternate with keywords and brackets.
    Expression(Vec<PresentedValue>),
    Syntax(String),
    Node(Vec<PropertyRow>),
    /// A value with further statements about it, which the reader can unfold. The statements have
    /// one of two sources: the `owl:Axiom` nodes that annotate the value, or the value's own
    /// description if it is a label or a note that is itself a resource, as in SKOS-XL.
    Annotated {
        text: Box<PresentedValue>,
        rows: Vec<PropertyRow>,
    },
    /// A translation of a text that has changed since.
    Outdated {
        text: Box<PresentedValue>,
        messages: Messages,
    },
    List(Vec<PresentedValue>),
}

impl askama::filters::HtmlSafe for PresentedValue {}

impl PresentedValue {
    /// Whether two plain values would look the same, as `true` does with and without its datatype.
    pub(super) fn looks_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text { words, note }, Self::Text { words: other_words, note: other_note }) => {
                words.text == other_words.text
                    && words.language == other_words.language
                    && note == other_note
            }
            (Self::Prose { text, note }, Self::Prose { text: other, note: other_note }) => {
                text.html == other.html && text.language == other.language && note == other_note
            }
            (Self::Link { iri, .. }, Self::Link { iri: other_iri, .. }) => iri == other_iri,
            _ => false,
        }
    }

    /// Removes the language tag that is shown beside a text. Call this where the page already says
    /// which language the text is in.
    pub(super) fn drop_note(&mut self) {
        match self {
            Self::Text { note, .. } | Self::Prose { note, .. } => note.clear(),
            Self::Annotated { text, .. } => text.drop_note(),
            _ => {}
        }
    }
}

pub struct PropertyRow {
    pub messages: Messages,
    pub heading: LanguageText,
    pub iri: String,
    /// The link to the property. It is empty if a browser should not follow the property's IRI.
    pub href: String,
    pub values: Vec<PresentedValue>,
}

impl PropertyRow {
    /// Returns how many values are shown at first. The rest are folded away.
    pub fn shown(&self) -> usize {
        if self.values.len() > 10 { 5 } else { self.values.len() }
    }
}
