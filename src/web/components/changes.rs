//! The differences between two states of a vocabulary.

use super::pager::Pager;
use crate::change::review::{
    ChangeFilter, ChangeKind, Marking, Piece, PropertyCount, Review, SubjectChange, Transition,
};
use crate::date::Date;
use crate::registry::Vocabulary;
use crate::web::http::Result;
use crate::web::http::links::Links;
use askama::Template;
use std::sync::Arc;

/// A review with more subjects than this opens with tables that sum it up.
const FEW_SUBJECTS: usize = 12;

/// How many properties the summary lists.
const MOST_PROPERTIES: usize = 12;

/// The published releases that a review compares, from which its links are made.
pub struct Compared<'a> {
    pub links: &'a Links,
    /// The vocabulary whose changes are shown. If that is a group, its parts follow.
    pub lists: &'a [Arc<Vocabulary>],
    pub from: Option<Date>,
    pub to: Date,
}

impl Compared<'_> {
    fn page(&self, filter: &ChangeFilter, page: usize) -> String {
        self.links.changes_page(self.lists[0].name(), self.from, self.to, filter, page)
    }
}

/// The part of a page that sums up how two states of a vocabulary differ, and shows one page of the
/// differences term by term.
#[derive(Template)]
#[template(path = "changes.html")]
pub struct Changes<'a> {
    review: &'a Review,
    subjects: Vec<&'a SubjectChange>,
    filter: ChangeFilter,
    /// This is `None` if the changes are not published, so that their terms get no links.
    compared: Option<Compared<'a>>,
    /// This is `None` if the other pages have no address.
    pager: Option<Pager>,
}

impl askama::filters::HtmlSafe for Changes<'_> {}

impl<'a> Changes<'a> {
    /// Shows one `page` of the published changes that pass a `filter`. Fails if there is no such page.
    pub fn published(
        review: &'a Review,
        compared: Compared<'a>,
        filter: ChangeFilter,
        page: usize,
    ) -> Result<Self> {
        let paged = Self::paged(review, filter.clone(), page, |page| compared.page(&filter, page))?;
        Ok(Self { compared: Some(compared), ..paged })
    }

    /// Shows one `page` of changes. `link` gives the address of each. Fails if there is no such page.
    pub fn paged(
        review: &'a Review,
        filter: ChangeFilter,
        page: usize,
        link: impl Fn(usize) -> String,
    ) -> Result<Self> {
        let mut pages = review.pages(&filter);
        let pager = Pager::of(page, pages.len(), link)?;
        Ok(Self {
            review,
            subjects: pages.swap_remove(page - 1),
            filter,
            compared: None,
            pager: Some(pager),
        })
    }

    /// Shows the first page of changes that have no address, such as those of a preview.
    pub fn unlinked(review: &'a Review) -> Self {
        let filter = ChangeFilter::default();
        Self {
            review,
            subjects: review.pages(&filter).swap_remove(0),
            filter,
            compared: None,
            pager: None,
        }
    }

    fn has_summary(&self) -> bool {
        self.review.subjects.len() > FEW_SUBJECTS && !self.review.is_from_nothing
    }

    fn properties(&self) -> Vec<PropertyCount<'a>> {
        self.review.by_property().into_iter().take(MOST_PROPERTIES).collect()
    }

    /// Counts the terms that were there before and have changed.
    fn changed_terms(&self) -> usize {
        self.review.subjects.iter().filter(|subject| subject.kind().is_of_a_lasting_term()).count()
    }

    /// Returns the address of the changes of one kind. A static site has none.
    fn of_kind(&self, kind: &ChangeKind) -> Option<String> {
        self.filtered(&ChangeFilter { kind: Some(*kind), property: None })
    }

    fn of_property(&self, heading: &str) -> Option<String> {
        self.filtered(&ChangeFilter { kind: None, property: Some(heading.to_owned()) })
    }

    fn unfiltered(&self) -> Option<String> {
        let all = ChangeFilter::default();
        self.filtered(&all).filter(|_| self.filter != all)
    }

    fn filtered(&self, filter: &ChangeFilter) -> Option<String> {
        let compared = self.compared.as_ref().filter(|compared| compared.links.is_live())?;
        Some(compared.page(filter, 1))
    }

    fn link(&self, subject: &SubjectChange) -> Option<String> {
        if !subject.is_term || subject.transition == Transition::Removed {
            return None;
        }
        let Compared { links, lists, to, .. } = self.compared.as_ref()?;
        let list = lists
            .iter()
            .find(|list| subject.part.as_ref().is_none_or(|part| part == list.name()))?;
        let name = list.settings().namespace.name_of(&subject.iri)?;
        Some(links.at(&links.term(list.name(), name), Some(*to)))
    }
}
