//! The pages that list a term's children, and the resources that refer to the term. The term's own
//! page shows only the start of these lists.

use crate::date::Date;
use crate::registry::browse::browser::Browser;
use crate::registry::browse::incoming::{PropertyDefinitions, ReferrerList};
use crate::registry::browse::kinds::TermKind;
use crate::registry::browse::paging::PAGE_TERMS;
use crate::registry::browse::referrers::{PROPERTIES, RELATIONS, Relation};
use crate::registry::browse::tree::{TreeChild, TreeLevel, TreeTerm};
use crate::registry::lookup::describe;
use crate::web::components::pager::Pager;
use crate::web::components::presenter::Presenter;
use crate::web::components::referrers::{Referrers, page_href};
use crate::web::components::tree::{TreeItem, children_href};
use crate::web::http::links::Links;
use crate::web::http::parameter::{Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::{AT, PAGE, TERM, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result};
use askama::Template;

#[derive(Template)]
#[template(path = "long_list.html")]
struct LongListPage<'a> {
    links: &'a Links,
    vocabulary: &'a str,
    day: Option<Date>,
    /// The term whose children or referrers the page lists. This is `None` if the page lists the
    /// terms at the top of the hierarchy.
    term: Option<TreeItem>,
    heading: String,
    /// The kinds of terms that the top of the hierarchy sets apart, each with its link and its number of terms.
    groups: Vec<(TermKind, String, usize)>,
    children: Vec<TreeItem>,
    referrers: Option<Referrers>,
    /// How many terms there are on all the pages together.
    total: usize,
    pager: Pager,
}

const UNDER: Parameter<String> = Parameter::text(
    "under",
    "The name of the term whose children to list. By default, the terms at the top are listed.",
);
const KIND: Parameter<TermKind> = Parameter::new(
    "kind",
    ValueType::OneOf(&TermKind::NAMES),
    |name| {
        let kind = TermKind::ALL.into_iter().find(|kind| kind.name() == name);
        kind.ok_or_else(|| format!("use one of {}", TermKind::NAMES.join(", ")))
    },
    "The only kind of terms at the top to list",
);
const RELATION: Parameter<&Relation> = Parameter::new(
    "as",
    ValueType::Text,
    |name| {
        let names = || RELATIONS.each_ref().map(|relation| relation.name).join(", ");
        RELATIONS
            .iter()
            .find(|relation| relation.name == name)
            .ok_or_else(|| format!("use one of {}", names()))
    },
    "How they point at the term, such as value-of, instances or collections. By default it is properties.",
);

parameters! {
    TreeParameters {
        vocabulary: String = VOCABULARY,
        under: Argument<String> = UNDER,
        kind: Argument<TermKind> = KIND,
        at: Argument<Date> = AT,
        page: Argument<usize> = PAGE,
    }
}

/// Answers with one page of a term's children. `tree.js` fetches it when the reader expands the
/// term in the tree, and a browser with no JavaScript shows it as a page.
pub fn tree(request: &Request, parameters: TreeParameters) -> Result<Reply> {
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let day = parameters.at.get()?;
    let release = vocabulary.at(day)?;
    let page = parameters.page.get()?.unwrap_or(1);
    let parent = parameters
        .under
        .text()?
        .map(|name| describe::existing_term(&mut snapshot, &vocabulary, release, name))
        .transpose()?;
    let browser =
        &mut Browser::new(&mut snapshot, &vocabulary, release, day, request.own_languages());
    let kind = parameters.kind.get()?.filter(|_| parent.is_none());
    let level = match parent {
        Some(parent) => TreeLevel::under(browser, parent, page)?,
        None => TreeLevel::at_top(browser, kind, page)?,
    };

    let presenter = &Presenter { links: &request.links, vocabulary: vocabulary.name(), day };
    let links = &request.links;
    let of_kind = |kind, page| links.keeping(links.tree_group(vocabulary.name(), kind, page));
    let (parent, kind_of_children) = level.parent.unzip();
    let item = |child: &TreeChild| {
        if child.has_children {
            TreeItem::with_children(presenter, &child.term)
        } else {
            TreeItem::plain(presenter, &child.term)
        }
    };
    Reply::page(&LongListPage {
        links: &request.links,
        vocabulary: vocabulary.name(),
        day,
        term: parent.as_ref().map(|parent| TreeItem::plain(presenter, parent)),
        heading: match kind {
            Some(kind) => links.messages.word("kind", kind.name()),
            None => links.messages.heading(kind_of_children.unwrap_or("Terms at the top")),
        },
        groups: level.groups.iter().map(|&(kind, count)| (kind, of_kind(kind, 1), count)).collect(),
        children: level.children.iter().map(item).collect(),
        referrers: None,
        total: level.total,
        pager: Pager::of(&request.links, page, level.total.div_ceil(PAGE_TERMS), |page| {
            kind.map_or_else(
                || children_href(presenter, parent.as_ref(), page),
                |kind| of_kind(kind, page),
            )
        })?,
    })
}

parameters! {
    ReferrersParameters {
        vocabulary: String = VOCABULARY,
        term: String = TERM,
        relation: Argument<&'static Relation> = RELATION,
        at: Argument<Date> = AT,
        page: Argument<usize> = PAGE,
    }
}

pub fn referrers(request: &Request, parameters: ReferrersParameters) -> Result<Reply> {
    let mut snapshot = request.read()?;
    let links = &request.links;
    let name = &parameters.term;
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let day = parameters.at.get()?;
    let release = vocabulary.at(day)?;
    let page = parameters.page.get()?.unwrap_or(1);
    let term = describe::existing_term(&mut snapshot, &vocabulary, release, name)?;
    let relation = parameters.relation.get()?.unwrap_or(&PROPERTIES);
    let browser =
        &mut Browser::new(&mut snapshot, &vocabulary, release, day, request.own_languages());
    let list = ReferrerList::gather(browser, term, relation, page, PropertyDefinitions::Included)?;
    let term = TreeTerm::gather(browser, term)?;

    let presenter = &Presenter { links, vocabulary: vocabulary.name(), day };
    let referrers = Referrers::of(presenter, list);
    let link = |page| page_href(presenter, name, relation, page);
    Reply::page(&LongListPage {
        links,
        vocabulary: vocabulary.name(),
        day,
        term: Some(TreeItem::plain(presenter, &term)),
        heading: links.messages.heading(relation.heading),
        groups: Vec::new(),
        children: Vec::new(),
        total: referrers.total,
        pager: Pager::of(&request.links, page, referrers.total.div_ceil(PAGE_TERMS), link)?,
        referrers: Some(referrers),
    })
}
