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

/// One page of a term's referrers for one [`Relation`], such as the instances of a class. A
/// referrer is a resource that has a statement pointing at the term.
pub struct ReferrerList {
    pub relation: &'static Relation,
    pub referrers: Vec<Referrer>,
    /// How many resources point at the term by this relation, on all the pages together.
    pub total: usize,
    /// Where to find the rest of the listing, if it is too long to be shown whole on the term's
    /// page.
    pub continuation: Option<ListContinuation>,
}

pub struct Referrer {
    pub target: Rc<LinkTarget>,
    /// If the referrer is a property whose domain is the term, these are the classes in its range.
    /// If it is a property whose range is the term, these are the classes in its domain.
    pub classes: Vec<ResolvedValue>,
    /// If the resource that points at the term is a property, the first words of its definition.
    pub definition: Option<LanguageText>,
}

pub enum ListContinuation {
    /// The listing continues on further pages under a term of the vocabulary that is being browsed.
    /// This is that term's name.
    OwnTerm(String),
    /// The listing shows the properties of a superclass that belongs to another vocabulary. This
    /// links to that superclass's page, where the remaining properties can be found.
    ForeignClass(Rc<LinkTarget>),
}

/// The resources that point at a term, grouped by relation, such as "Instances". Each group has
/// only its first page, and empty groups are left out.
#[derive(Default)]
pub struct IncomingLists {
    /// If the term is a class, the properties that have it as their domain.
    pub properties: Option<ReferrerList>,
    /// Each superclass of the term that is the domain of some properties, together with those
    /// properties.
    pub inherited: Vec<(Rc<LinkTarget>, ReferrerList)>,
    pub others: Vec<ReferrerList>,
}

/// Whether the start of each property's definition is shown where a class's page lists its
/// properties.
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

/// Returns the classes in the range or in the domain of a `property`. They are its values for any
/// of the `class_properties`, such as `rdfs:range` and `schema:rangeIncludes`.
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

/// Returns the first page of the resources that point at a term by a `relation`, with where to find
/// the rest if there are more. Returns `None` if there are no such resources.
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
