//! The differences between two states of a vocabulary.

use crate::change::review::{Marking, Piece, Review, SubjectChange, Transition};
use crate::date::Date;
use crate::registry::Vocabulary;
use crate::web::http::links::Links;
use askama::Template;
use std::sync::Arc;

/// The part of a page that shows, term by term, how two states of a vocabulary differ.
#[derive(Template)]
#[template(path = "changes.html")]
pub struct Changes<'a> {
    pub review: &'a Review,
    /// What is needed to link each term to its page: the maker of URLs, the lists that hold the
    /// terms, and the day on which to show them. The first list is the vocabulary whose changes are
    /// shown. If that is a group, its parts follow. This is `None` if the terms get no links.
    pub place: Option<(&'a Links, &'a [Arc<Vocabulary>], Date)>,
    pub has_edits: bool,
}

impl askama::filters::HtmlSafe for Changes<'_> {}

impl<'a> Changes<'a> {
    pub fn unlinked(review: &'a Review) -> Self {
        Self { review, place: None, has_edits: true }
    }

    fn link(&self, subject: &SubjectChange) -> Option<String> {
        if !subject.is_term || subject.transition == Transition::Removed {
            return None;
        }
        let (links, lists, day) = self.place?;
        let list = lists
            .iter()
            .find(|list| subject.part.as_ref().is_none_or(|part| part == list.name()))?;
        let name = list.settings().namespace.name_of(&subject.iri)?;
        Some(links.at(&links.term(list.name(), name), Some(day)))
    }
}
