//! Gathers what a page shows of the resources that point at a term.

use super::browser::Browser;
use super::language_text::LanguageText;
use super::link_target::LinkTarget;
use super::referrers::{self, PROPERTIES, RELATIONS, Relation, VALUE_OF};
use super::values::{self, ResolvedValue};
use super::{links, texts};
use crate::error::Result;
use crate::model::labels::TextKind;
use crate::rdf::nested::Nesting;
use crate::rdf::{Graph, Id};
use std::rc::Rc;

/// One page of the resources that point at a term in one way.
pub struct ReferrerList {
    pub relation: &'static Relation,
    pub referrers: Vec<Referrer>,
    /// How many referrers there are on all the pages together.
    pub total: usize,
    /// Where the whole list can be read, if a term's page shows only the start of the list.
    pub continuation: Option<ListContinuation>,
}

pub struct Referrer {
    pub target: Rc<LinkTarget>,
    /// If the referrer is a property, its ranges. In a list of the properties that take a class as
    /// a value, these are the property's domains instead.
    pub classes: Vec<ResolvedValue>,
    /// The start of a property's definition.
    pub definition: Option<LanguageText>,
}

pub enum ListContinuation {
    /// The list has pages of its own, under the term of this name in the browser's vocabulary.
    OwnTerm(String),
    /// The list belongs to a superclass from another vocabulary, and is on that class's page.
    ForeignClass(Rc<LinkTarget>),
}

/// The first page of each list of what points at a term. Empty lists are left out.
#[derive(Default)]
pub struct IncomingLists {
    /// The properties that are used on a class.
    pub properties: Option<ReferrerList>,
    /// Each superclass that has properties, with those properties.
    pub inherited: Vec<(Rc<LinkTarget>, ReferrerList)>,
    pub others: Vec<ReferrerList>,
}

/// Whether a list of properties has their definitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PropertyDefinitions {
    Included,
    Omitted,
}

impl IncomingLists {
    pub(super) fn gather(browser: &mut Browser<'_>, term: Id) -> Result<Self> {
        use PropertyDefinitions::{Included, Omitted};
        let properties = start_of_list(browser, term, &PROPERTIES, Included)?;
        let mut inherited = Vec::new();
        for class in referrers::superclasses(browser, term)? {
            if let Some(list) = start_of_list(browser, class, &PROPERTIES, Omitted)? {
                inherited.push((links::target(browser, class)?, list));
            }
        }
        let mut others = Vec::new();
        for relation in RELATIONS.iter().filter(|&relation| *relation != PROPERTIES) {
            others.extend(start_of_list(browser, term, relation, Omitted)?);
        }
        Ok(Self { properties, inherited, others })
    }
}

impl ReferrerList {
    pub fn gather(
        browser: &mut Browser<'_>,
        term: Id,
        relation: &'static Relation,
        page: usize,
        definitions: PropertyDefinitions,
    ) -> Result<Self> {
        let found = referrers::page(browser, term, relation, page)?;
        let class_properties = match relation {
            _ if *relation == PROPERTIES => Some(referrers::properties_of(browser, &VALUE_OF)),
            _ if *relation == VALUE_OF => Some(referrers::properties_of(browser, &PROPERTIES)),
            _ => None,
        };
        let mut referrers = Vec::new();
        for &subject in &found.terms {
            let target = links::target(browser, subject)?;
            let mut referrer = Referrer { target, classes: Vec::new(), definition: None };
            if let Some(class_properties) = &class_properties {
                let graph = referrers::description(browser, subject)?;
                if definitions == PropertyDefinitions::Included {
                    referrer.definition = start_of_definition(browser, &graph, subject);
                }
                referrer.classes = classes(browser, &graph, subject, class_properties)?;
            }
            referrers.push(referrer);
        }
        Ok(Self { relation, referrers, total: found.total, continuation: None })
    }
}

fn start_of_definition(browser: &Browser<'_>, graph: &Graph, subject: Id) -> Option<LanguageText> {
    let literal = texts::best(browser, graph, subject, TextKind::Definition)?;
    Some(texts::opening(browser.dictionary(), browser.vocabulary.settings(), literal))
}

/// Returns the classes to which a property points by the `class_properties`, such as `rdfs:range`.
fn classes(
    browser: &mut Browser<'_>,
    graph: &Graph,
    property: Id,
    class_properties: &[Id],
) -> Result<Vec<ResolvedValue>> {
    let dictionary = browser.dictionary();
    let about = graph.about(property);
    let mut classes = Vec::from_iter(class_properties.iter().flat_map(|&by| about.objects(by)));
    dictionary.sort(&mut classes);
    classes.dedup();
    let mut nesting = Nesting::new(dictionary, graph);
    let nested = Vec::from_iter(classes.into_iter().map(|class| nesting.value(class)));
    nested.iter().map(|class| values::nested(browser, class_properties[0], class)).collect()
}

/// Returns the first page of a list and where the list continues, or `None` if the list is empty.
fn start_of_list(
    browser: &mut Browser<'_>,
    term: Id,
    relation: &'static Relation,
    definitions: PropertyDefinitions,
) -> Result<Option<ReferrerList>> {
    let mut list = ReferrerList::gather(browser, term, relation, 1, definitions)?;
    if list.total == 0 {
        return Ok(None);
    }
    if list.total > list.referrers.len() {
        let name = browser.name_of(term).to_owned();
        list.continuation = Some(match browser.term_named(&name)? {
            Some(_) => ListContinuation::OwnTerm(name),
            None => ListContinuation::ForeignClass(links::target(browser, term)?),
        });
    }
    Ok(Some(list))
}
