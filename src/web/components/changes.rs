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
    /// The vocabulary whose changes are shown. If that is a group, its parts follow.
    pub lists: &'a [Arc<Vocabulary>],
    pub from: Option<Date>,
    pub to: Date,
}

impl Compared<'_> {
    fn page(&self, links: &Links, filter: &ChangeFilter, page: usize) -> String {
        let link = links.changes_page(self.lists[0].name(), self.from, self.to, filter, page);
        format!("{}#changes", links.keeping(link))
    }
}

/// The part of a page that sums up how two states of a vocabulary differ, and shows one page of the
/// differences term by term.
#[derive(Template)]
#[template(path = "changes.html")]
pub struct Changes<'a> {
    links: &'a Links,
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
        links: &'a Links,
        review: &'a Review,
        compared: Compared<'a>,
        filter: ChangeFilter,
        page: usize,
    ) -> Result<Self> {
        let paged = Self::paged(links, review, filter.clone(), page, |page| {
            compared.page(links, &filter, page)
        })?;
        Ok(Self { compared: Some(compared), ..paged })
    }

    /// Shows one `page` of changes. `link` gives the address of each. Fails if there is no such page.
    pub fn paged(
        links: &'a Links,
        review: &'a Review,
        filter: ChangeFilter,
        page: usize,
        link: impl Fn(usize) -> String,
    ) -> Result<Self> {
        let mut pages = review.pages(&filter);
        let pager = Pager::of(links, page, pages.len(), link)?;
        Ok(Self {
            links,
            review,
            subjects: pages.swap_remove(page - 1),
            filter,
            compared: None,
            pager: Some(pager),
        })
    }

    /// Shows the first page of changes that have no address, such as those of a preview.
    pub fn unlinked(links: &'a Links, review: &'a Review) -> Self {
        let filter = ChangeFilter::default();
        Self {
            links,
            review,
            subjects: review.pages(&filter).swap_remove(0),
            filter,
            compared: None,
            pager: None,
        }
    }

    /// Counts the changes, as HTML.
    fn summary(&self) -> String {
        let Self { links, review, .. } = self;
        if review.subjects.is_empty() {
            return links
                .say(if review.has_respaced_text { "only-white-space" } else { "no-changes" })
                .to_string();
        }
        let counted = |(transition, count): (Transition, usize)| {
            links.say(format!("count-{transition}")).count(count).to_string()
        };
        let mut parts = vec![Vec::from_iter(review.counts().map(counted)).join(", ")];
        for (id, count) in [
            ("count-updated", review.count(Transition::Updated)),
            ("count-others", review.count_others()),
        ] {
            if count > 0 {
                parts.push(links.say(id).count(count).to_string());
            }
        }
        parts.join("; ")
    }

    /// Says which changes pass the filter, as HTML.
    fn filter_in_words(&self) -> String {
        let messages = &self.links.messages;
        let kind = self.filter.kind.map(|kind| messages.say(format!("change-{}", kind.name())));
        let of_property = |heading: &String| {
            messages.say("only-property").isolated("property", messages.heading(heading))
        };
        let phrases = kind.into_iter().chain(self.filter.property.as_ref().map(of_property));
        Vec::from_iter(phrases.map(|phrase| phrase.to_string())).join(", ")
    }

    fn breaks(&self, subject: &SubjectChange) -> String {
        Vec::from_iter(
            subject.breaks.iter().map(|reason| self.links.messages.word("break", reason)),
        )
        .join(", ")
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
        let compared = self.compared.as_ref().filter(|_| self.links.is_live())?;
        Some(compared.page(self.links, filter, 1))
    }

    fn link(&self, subject: &SubjectChange) -> Option<String> {
        if !subject.is_term || subject.transition == Transition::Removed {
            return None;
        }
        let links = self.links;
        let Compared { lists, to, .. } = self.compared.as_ref()?;
        let list = lists
            .iter()
            .find(|list| subject.part.as_ref().is_none_or(|part| part == list.name()))?;
        let name = list.settings().namespace.name_of(&subject.iri)?;
        Some(links.at(&links.term(list.name(), name), Some(*to)))
    }
}
