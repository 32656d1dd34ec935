//! Terms in their hierarchy: the paths to a term, and the pieces of the tree beside its page.

use super::statements::{LanguageText, Presenter};
use crate::rdf::Id;
use crate::registry::browse::place::Browser;
use crate::web::http::Result;
use askama::Template;

/// A link to a term of the page's own vocabulary.
#[derive(Clone, Template)]
#[template(path = "tree_item.html")]
pub struct TreeItem {
    pub label: LanguageText,
    notation: Option<String>,
    href: String,
    /// The link to the list of its children. It is empty if it has none, or if that does not matter.
    pub children: String,
    is_deprecated: bool,
    /// Whether it is the term that the page is about.
    pub is_current: bool,
}

impl askama::filters::HtmlSafe for TreeItem {}

/// A term in its place.
pub struct TermInTree {
    /// Each path from a root to one of its parents.
    pub paths: Vec<Vec<TreeItem>>,
    pub has_more_paths: bool,
    /// The first path and the term itself, which is where the tree opens.
    pub branch: Vec<TreeItem>,
    pub kind_of_children: &'static str,
    /// The first page of its children, and the number of all.
    pub children: Vec<TreeItem>,
    pub child_ids: Vec<Id>,
    pub all_children: usize,
    pub children_href: String,
    pub roots_href: String,
}

impl Presenter<'_> {
    pub fn browser(&mut self) -> Browser<'_> {
        let Self { snapshot, vocabulary, release, day, languages, .. } = self;
        Browser { snapshot, vocabulary, release, day: *day, languages }
    }

    pub fn name(&self, term: Id) -> &str {
        let iri = self.snapshot.dictionary().text(term);
        self.vocabulary.settings().namespace.name_of(iri).unwrap_or(iri)
    }

    /// Returns the link to a page of a term's children, or for `None` of the terms at the top.
    pub fn children_href(&self, parent: Option<Id>, page: usize) -> String {
        let links = &self.request.links;
        links.at(
            &links.tree(self.vocabulary.name(), parent.map(|term| self.name(term)), page),
            self.day,
        )
    }

    pub fn tree_item(&mut self, term: Id, has_children: bool) -> Result<TreeItem> {
        let summary = self.browser().summary(term)?;
        let links = &self.request.links;
        Ok(TreeItem {
            label: summary
                .label
                .map_or_else(|| LanguageText::plain(self.name(term)), |id| self.words(id)),
            notation: summary.notation.map(|id| self.words(id).text),
            href: links.at(&links.term(self.vocabulary.name(), self.name(term)), self.day),
            children: if has_children { self.children_href(Some(term), 1) } else { String::new() },
            is_deprecated: summary.is_deprecated,
            is_current: false,
        })
    }

    fn tree_items(&mut self, terms: &[Id], have_children: bool) -> Result<Vec<TreeItem>> {
        terms.iter().map(|&term| self.tree_item(term, have_children)).collect()
    }

    pub fn place(&mut self, term: Id) -> Result<TermInTree> {
        let found = self.browser().paths(term)?;
        let children = self.browser().children(Some(term), 1)?;
        let mut branch = self.tree_items(found.paths.first().map_or(&[], Vec::as_slice), true)?;
        branch.push(TreeItem { is_current: true, ..self.tree_item(term, children.total > 0)? });
        Ok(TermInTree {
            paths: found
                .paths
                .iter()
                .map(|path| self.tree_items(path, false))
                .collect::<Result<_>>()?,
            has_more_paths: found.is_partial,
            branch,
            children: self.tree_items(&children.terms, false)?,
            kind_of_children: self
                .browser()
                .kind_of_children(term, children.terms.first().copied().unwrap_or(term))?,
            all_children: children.total,
            child_ids: children.terms,
            children_href: self.children_href(Some(term), 1),
            roots_href: self.children_href(None, 1),
        })
    }
}
