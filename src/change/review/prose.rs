//! Describes a changed value for a web page. A page shows labels and plain text, where the review
//! for a terminal shows Turtle.

use super::values::Notation;
use super::words::{self, Piece};
use crate::rdf::manchester::Manchester;
use crate::rdf::nested::NestedValue;
use crate::rdf::well_known::*;
use crate::rdf::{Id, headings};
use std::sync::Arc;

/// A removed, added or reworded value as a web page shows it, with labels and plain text in place
/// of Turtle.
#[derive(Debug, Default)]
pub struct ProseEdit {
    pub heading: String,
    /// The headings under which a summary counts the edit. For an annotation of an axiom, those are
    /// the headings of the annotating properties.
    pub topics: Arc<[String]>,
    /// The edited property. It is `None` for an edit that has no property, such as an axiom's.
    pub predicate: Option<Id>,
    /// The [position](headings::position) of the edited property, by which edits are sorted.
    pub position: usize,
    /// The language of the values. It is empty if they have none.
    pub language: String,
    pub old: Option<String>,
    pub new: Option<String>,
}

/// The way in which a page shows the difference between an old and a new value.
pub enum Marking<'a> {
    /// One text, in which the few words that changed are marked.
    Words(Vec<Piece>),
    /// The whole old text and the whole new text, shown with no words marked.
    Rewritten(&'a str, &'a str),
    /// Two long values that look the same as plain text, as when only the datatype has changed.
    /// Each is given in Turtle's notation, which shows the difference.
    Hidden(&'a str, &'a str),
    /// The old and the new value, shown whole with no words marked. This is used if a value was
    /// only removed or only added, or if both values are short.
    Values(Option<&'a str>, Option<&'a str>),
}

/// An old and a new value of up to this many bytes are short enough to be shown side by side.
pub(super) const SHORT: usize = 40;

/// How many unchanged words are kept on each side of a change when a long text is shortened.
const CONTEXT: usize = 10;

impl<'a> Marking<'a> {
    pub fn between(old: Option<&'a str>, new: Option<&'a str>) -> Self {
        match (old, new) {
            (Some(old), Some(new)) if let Some(pieces) = small_edit(old, new) => {
                Self::Words(abridged(pieces))
            }
            (Some(old), Some(new)) if old.len().max(new.len()) > SHORT => Self::Rewritten(old, new),
            (old, new) => Self::Values(old, new),
        }
    }
}

/// Compares two texts word by word. Returns `None` if so much has changed that a text with the
/// changes marked would be hard to read.
fn small_edit(old: &str, new: &str) -> Option<Vec<Piece>> {
    let (_, pieces) = words::compare(old, new)?;
    let runs = pieces.chunk_by(|a, b| !matches!(a, Piece::Same(_)) && !matches!(b, Piece::Same(_)));
    let changes = runs.filter(|run| !matches!(run, [Piece::Same(_)])).count();
    let kept: usize =
        pieces.iter().map(|piece| if let Piece::Same(text) = piece { text.len() } else { 0 }).sum();
    let share = kept as f64 / old.len().min(new.len()) as f64;
    (share >= 0.85 || share >= 0.6 && changes <= 3).then_some(pieces)
}

/// Shortens a word-by-word difference, by replacing the middle of each long unchanged stretch with
/// an ellipsis.
fn abridged(mut pieces: Vec<Piece>) -> Vec<Piece> {
    let last = pieces.len() - 1;
    for (at, piece) in pieces.iter_mut().enumerate() {
        let Piece::Same(text) = piece else { continue };
        let words = Vec::from_iter(text.split_inclusive(' '));
        if words.len() > 4 * CONTEXT {
            let kept_at_start = if at == 0 { 0 } else { CONTEXT };
            let kept_at_end = if at == last { 0 } else { CONTEXT };
            let start = &words[..kept_at_start];
            let end = &words[words.len() - kept_at_end..];
            *text = format!("{}… {}", start.concat(), end.concat());
        }
    }
    pieces
}

impl Notation<'_> {
    pub(super) fn heading(&self, property: Id) -> String {
        let label = (self.label)(property).map(|label| self.dictionary.text(label));
        headings::of(self.dictionary.text(property), label)
    }

    fn name(&self, id: Id) -> String {
        let literal = if self.dictionary.is_literal(id) { Some(id) } else { (self.label)(id) };
        match literal {
            Some(literal) => {
                // A datatype that the W3C does not define is often a unit of measurement, so it is
                // shown after the value.
                let own = self.dictionary.own_datatype(literal);
                let unit =
                    own.map(|datatype| format!(" {}", self.prefixes.show_term(datatype.into())));
                format!("{}{}", (self.words)(literal).trim(), unit.unwrap_or_default())
            }
            None => {
                let iri = self.dictionary.text(id);
                self.prefixes.curie(iri).unwrap_or_else(|| iri.to_owned())
            }
        }
    }

    pub(super) fn prose(&self, value: &NestedValue) -> String {
        let statements = match value {
            NestedValue::Term(id) => return self.name(*id),
            NestedValue::List(members) => {
                return Vec::from_iter(members.iter().map(|member| self.prose(member))).join(", ");
            }
            NestedValue::Node(statements) => statements,
        };
        let of = |wanted| {
            statements.iter().find(|(property, _)| *property == wanted).map(|(_, value)| value)
        };
        let said = |is_left_out: fn(Id) -> bool| {
            let kept = statements.iter().filter(|(property, _)| !is_left_out(*property));
            Vec::from_iter(kept.map(|(property, value)| {
                format!("{}: {}", self.heading(*property), self.prose(value))
            }))
            .join("; ")
        };
        if let Some(text) = of(LITERAL_FORM).or(of(VALUE)) {
            let said = said(|property| matches!(property, TYPE | LITERAL_FORM | VALUE));
            return if said.is_empty() {
                self.prose(text)
            } else {
                format!("{} ({said})", self.prose(text))
            };
        }
        if let (Some(NestedValue::Term(property)), Some(target)) =
            (of(ANNOTATED_PROPERTY), of(ANNOTATED_TARGET))
        {
            let said = said(frames_an_axiom);
            return format!("{said} (on {}: {})", self.heading(*property), self.prose(target));
        }
        let manchester = Manchester { dictionary: self.dictionary, name: &|id| self.name(id) };
        manchester.expression(value).unwrap_or_else(|| format!("({})", said(|_| false)))
    }
}
