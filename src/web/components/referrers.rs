//! The lists of a term's referrers, which are the resources whose statements have the term as their
//! value.

use super::presenter::Presenter;
use super::values::PresentedValue;
use crate::registry::browse::incoming::{IncomingLists, ListContinuation, ReferrerList};
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::referrers::{PROPERTIES, Relation};
use crate::web::messages::Messages;
use askama::Template;

/// One page of a list of the resources that refer to a term in one way, such as the properties
/// whose `rdfs:domain` it is.
#[derive(Template)]
#[template(path = "referrers.html")]
pub struct Referrers {
    messages: Messages,
    pub heading: &'static str,
    /// If the rows are properties, the heading of the column that shows each property's
    /// `rdfs:range` or `rdfs:domain`.
    column: Option<&'static str>,
    has_definitions: bool,
    rows: Vec<ReferrerRow>,
    pub total: usize,
    /// If `rows` holds only the first few referrers, the link to the page that lists them all.
    /// Otherwise this is empty.
    all_href: String,
}

impl askama::filters::HtmlSafe for Referrers {}

struct ReferrerRow {
    link: PresentedValue,
    classes: Vec<PresentedValue>,
    definition: Option<LanguageText>,
}

impl Referrers {
    pub fn of(presenter: &Presenter<'_>, list: ReferrerList) -> Self {
        let mut rows = Vec::new();
        for referrer in list.referrers {
            rows.push(ReferrerRow {
                link: presenter.link(&referrer.target),
                classes: presenter.values(referrer.classes),
                definition: referrer.definition,
            });
        }
        let has_classes = rows.iter().any(|row| !row.classes.is_empty());
        let column = if *list.relation == PROPERTIES { "Values" } else { "Used on" };
        let all_href = match &list.continuation {
            Some(ListContinuation::OwnTerm(name)) => page_href(presenter, name, list.relation, 1),
            Some(ListContinuation::ForeignClass(class)) => presenter.href(class),
            None => String::new(),
        };
        Self {
            messages: presenter.links.messages.clone(),
            heading: list.relation.heading,
            column: has_classes.then_some(column),
            has_definitions: rows.iter().any(|row| row.definition.is_some()),
            rows,
            total: list.total,
            all_href,
        }
    }
}

/// All the lists, on a term's page, of the resources that refer to that term.
pub struct Incoming {
    /// If the term is a class, the properties that describe its instances, such as those whose
    /// `rdfs:domain` is this class.
    pub properties: Option<Referrers>,
    /// The properties that the term, if it is a class, inherits from its superclasses. Each entry
    /// has the link to one superclass, and that superclass's properties.
    pub inherited: Vec<(PresentedValue, Referrers)>,
    pub others: Vec<Referrers>,
}

impl Incoming {
    pub fn of(presenter: &Presenter<'_>, lists: IncomingLists) -> Self {
        let show = |list| Referrers::of(presenter, list);
        let inherited = lists.inherited.into_iter();
        Self {
            properties: lists.properties.map(show),
            inherited: inherited
                .map(|(class, list)| (presenter.link(&class), show(list)))
                .collect(),
            others: lists.others.into_iter().map(show).collect(),
        }
    }
}

/// Returns the link to one page of the list of resources that refer to the term `name` in the way
/// that `relation` says.
pub fn page_href(
    presenter: &Presenter<'_>,
    name: &str,
    relation: &Relation,
    page: usize,
) -> String {
    let Presenter { links, vocabulary, day } = *presenter;
    links.at(&links.referrers(vocabulary, name, relation.name, page), day)
}
