//! Shows a term's place in the hierarchy: its chains of ancestors, and the entries of the tree of
//! terms that appears beside its page.

use super::presenter::Presenter;
use crate::registry::browse::kinds::TermKind;
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::tree::{TreePosition, TreeTerm};
use crate::web::messages::Messages;
use askama::Template;

/// One entry in the tree of a vocabulary's terms, which links to the term's page.
#[derive(Template)]
#[template(path = "tree_item.html")]
pub struct TreeItem {
    messages: Messages,
    pub label: LanguageText,
    notation: Option<String>,
    href: String,
    /// The link to the list of the term's children. It is empty if the item cannot be unfolded.
    children: String,
    is_deprecated: bool,
    /// Whether this is the term that the page is about.
    is_current: bool,
}

impl askama::filters::HtmlSafe for TreeItem {}

impl TreeItem {
    /// Makes an item that only links to the term's page.
    pub fn plain(presenter: &Presenter<'_>, term: &TreeTerm) -> Self {
        Self {
            messages: presenter.links.messages.clone(),
            label: term.label.clone(),
            notation: term.notation.clone(),
            href: presenter.term_href(presenter.vocabulary, &term.name),
            children: String::new(),
            is_deprecated: term.is_deprecated,
            is_current: false,
        }
    }

    /// Makes an item that the reader can unfold to see the term's children.
    pub fn with_children(presenter: &Presenter<'_>, term: &TreeTerm) -> Self {
        Self { children: children_href(presenter, Some(term), 1), ..Self::plain(presenter, term) }
    }
}

/// A term's place in the hierarchy, as its page shows it.
pub struct TermInTree {
    /// Each chain of ancestors, from a term at the top of the hierarchy down to a parent of this
    /// term.
    pub paths: Vec<Vec<TreeItem>>,
    pub has_more_paths: bool,
    /// The first chain of ancestors in `paths`, followed by the term itself. These are the entries
    /// that the tree beside the page shows at first.
    pub branch: Vec<TreeItem>,
    pub kind_of_children: &'static str,
    /// The first page of the term's children.
    pub children: Vec<TreeItem>,
    /// The total number of the term's children, which can be more than the page shows.
    pub all_children: usize,
    pub children_href: String,
    pub roots_href: String,
    /// The group at the top of the tree in which the `branch` starts, if the top has groups.
    pub top_kind: TermKind,
}

impl TermInTree {
    pub fn of(presenter: &Presenter<'_>, position: &TreePosition) -> Self {
        let first_path = position.paths.first().into_iter().flatten();
        let mut branch =
            Vec::from_iter(first_path.map(|ancestor| TreeItem::with_children(presenter, ancestor)));
        let own = if position.can_unfold {
            TreeItem::with_children(presenter, &position.term)
        } else {
            TreeItem::plain(presenter, &position.term)
        };
        branch.push(TreeItem { is_current: true, ..own });
        let items = |terms: &Vec<TreeTerm>| -> Vec<TreeItem> {
            terms.iter().map(|term| TreeItem::plain(presenter, term)).collect()
        };
        Self {
            paths: position.paths.iter().map(items).collect(),
            has_more_paths: position.has_more_paths,
            branch,
            kind_of_children: position.kind_of_children,
            children: items(&position.children),
            all_children: position.all_children,
            children_href: children_href(presenter, Some(&position.term), 1),
            top_kind: position.top_kind,
            roots_href: children_href(presenter, None, 1),
        }
    }
}

/// Returns the link to a page of a term's children, or to a page of the terms at the top if
/// `parent` is `None`.
pub fn children_href(presenter: &Presenter<'_>, parent: Option<&TreeTerm>, page: usize) -> String {
    let Presenter { links, vocabulary, day } = *presenter;
    let name = parent.map(|term| term.name.as_str());
    links.at(&links.tree(vocabulary, name, page), day)
}
